//! The order in which starts and climbs are tried, and when to stop.

use ad_groups::{Permutation, SeededStream};
use ad_linalg::{Cholesky, Mat, Scalar};

use super::budget::Budget;
use super::climb::{Climber, Route};
use super::pool::{Id, Pool, TRIVIAL};
use super::problem::{Goal, Problem};
use super::propose::{clusterings, skeletons, snaps};
use crate::invariance::ridge::{typical_eigenvalue, with_ridge};

/// The most restarts.
const RESTARTS: usize = 24;
/// The restarts in a row that must fail to improve on the best group.
const PATIENCE: usize = 7;
/// Fewer do if this many arrive at that very group, and it leaves little noise to hide another.
const CONFIRMATIONS: usize = 2;

/// Where a climb begins, and what it matches.
#[derive(Clone, Copy, PartialEq)]
enum Restart {
    Leader,
    Afresh,
    /// From the leader with part of it undone.
    Undone,
    /// Afresh, matching a blend of the matrix and the leader's average.
    Blended,
}

const CYCLE: [Restart; 4] = [Restart::Leader, Restart::Afresh, Restart::Undone, Restart::Blended];

/// Searches `problem`, with `candidates` among the starts, and returns all that was scored.
pub(super) fn explore<'a, T: Scalar>(
    problem: &'a Problem<T>,
    candidates: Vec<Vec<Permutation>>,
    seed: u64,
    budget: Budget<'a>,
) -> (Pool<'a, T>, Budget<'a>) {
    let (pool, stream) = (Pool::new(problem), SeededStream::new(seed));
    let mut climber = Climber { pool, budget, stream, rounds: 0 };
    climber.budget.note_parameters(problem.trivial.dimension());
    climber.try_sets(TRIVIAL, &problem.trivial, &candidates);
    climber.try_structures();
    climber.restart_until_settled();
    if problem.weight().is_some() {
        climber.approximate();
    }
    (climber.pool, climber.budget)
}

/// The group within the bound that leaves the fewest parameters; of equals, the nearest.
///
/// Order is a poor measure of size: a few swaps of neighbours outnumber the symmetries of a ring.
pub(super) fn largest<T: Scalar>(pool: &Pool<'_, T>) -> Id {
    let within = pool.ids().filter(|&id| pool.fit(id).misfit.is_finite());
    within.min_by(|&a, &b| pool.fit(a).by_size(pool.fit(b))).unwrap_or(TRIVIAL)
}

impl<T: Scalar> Climber<'_, T> {
    /// Scores whole groups that are read off the matrix at once.
    fn try_structures(&mut self) {
        let problem = self.pool.problem;
        let ridge = typical_eigenvalue(&problem.definite).map_or(1e-3, |typical| 0.1 * typical);
        let matrix = with_ridge(&problem.definite, ridge.max(1e-8));
        let Ok(inverse) = Cholesky::new(matrix.as_ref()).map(|factor| factor.inverse()) else {
            return;
        };
        let sources: [&dyn Fn() -> Vec<Vec<Permutation>>; 5] = [
            &|| snaps(&problem.definite),
            &|| skeletons(&matrix),
            &|| clusterings(&matrix, &inverse),
            &|| snaps(&inverse),
            &|| skeletons(&inverse),
        ];
        for source in sources {
            self.budget.spend(4 * problem.work_of_fit());
            if !self.budget.is_interrupted() {
                self.try_sets(TRIVIAL, &problem.trivial, &source());
            }
        }
    }

    fn leader(&mut self) -> Id {
        let leader = match self.pool.problem.weight() {
            Some(_) => self.pool.winner(Goal::Evidence, |_| true),
            None => largest(&self.pool),
        };
        self.budget.note_parameters(self.pool.fit(leader).parameters);
        leader
    }

    /// Climbs again and again, until the leader has stood for long enough.
    fn restart_until_settled(&mut self) {
        let (mut leader, mut stale, mut confirmed) = (self.leader(), 0, 0);
        for restart in 0..RESTARTS {
            let is_confirmed = confirmed >= CONFIRMATIONS && stale >= 3 && self.is_large(leader);
            if is_confirmed || stale >= PATIENCE || self.budget.is_spent() {
                break;
            }
            let (start, end) = self.restart(restart, leader, 2 + 2 * stale);
            let next = self.leader();
            if next == leader {
                stale += 1;
                confirmed += usize::from(end == leader && start != leader);
            } else {
                (leader, stale, confirmed) = (next, 0, 0);
            }
            self.budget.advance(0.8 * (1.0 - 0.8f64.powi(restart as i32 + 1)));
        }
    }

    /// Makes the climb of the given number, and returns where it began and ended.
    fn restart(&mut self, number: usize, leader: Id, width: usize) -> (Id, Id) {
        let (problem, kind) = (self.pool.problem, CYCLE[number % CYCLE.len()]);
        let goal = match problem.weight() {
            Some(_) => Goal::Evidence,
            None => Goal::Price(problem.tolerance_price() * [1e6, 2.0, 30.0][number % 3]),
        };
        let (start, guide) = match kind {
            Restart::Leader => (leader, None),
            Restart::Afresh => (TRIVIAL, None),
            Restart::Undone => (self.undone(leader), None),
            Restart::Blended => (TRIVIAL, Some(self.blend(leader))),
        };
        let is_cautious = kind != Restart::Leader && (number / CYCLE.len()).is_multiple_of(2);
        let guide = guide.as_ref().unwrap_or(&problem.definite);
        (start, self.climb(start, &Route { goal, is_cautious, guide, width }))
    }

    fn is_large(&self, id: Id) -> bool {
        4 * self.pool.fit(id).parameters < self.pool.problem.trivial.dimension()
    }

    /// Looks past the groups that fit, for those that save many parameters at little loss.
    fn approximate(&mut self) {
        let (problem, leader) = (self.pool.problem, self.leader());
        let fits = self.pool.fit(leader).misfit < 1.5 * problem.trivial.dimension() as f64;
        if fits && self.is_large(leader) {
            return;
        }
        let useful = (problem.useful_price(self.pool.fit(TRIVIAL)) - 1.0).max(2.0);
        let route = |factor: f64| Route {
            goal: Goal::Price(1.0 + useful * factor),
            is_cautious: false,
            guide: &problem.definite,
            width: 4,
        };
        // At a huge price, no point stays fixed.
        for factor in [1.0, 3.0, 1e6, 1e6, 1e6] {
            self.try_mirrors(&route(factor));
        }
        for factor in [0.4, 1.0, 2.5] {
            self.climb(TRIVIAL, &route(factor));
        }
        for route in [0.5, 1.0, 2.0, 4.0].map(route) {
            self.climb(self.pool.winner(route.goal, |_| true), &route);
        }
    }

    /// Halfway between the matrix and its average over `id`: less noisy if that group is near the
    /// truth, yet still showing where it is wrong.
    fn blend(&self, id: Id) -> Mat<T> {
        let matrix = &self.pool.problem.definite;
        let average = self.pool.pattern(id).average(matrix);
        Mat::from_fn(matrix.nrows(), matrix.ncols(), |i, j| {
            (matrix[(i, j)] + average[(i, j)]) * 0.5
        })
    }

    /// The group of a random half of the generators of `id`.
    fn undone(&mut self, id: Id) -> Id {
        let mut generators = self.pool.generators(id);
        self.stream.shuffle(&mut generators);
        generators.truncate(generators.len() / 2);
        let part = self.try_group(generators);
        if self.pool.fit(part).misfit.is_finite() { part } else { TRIVIAL }
    }
}
