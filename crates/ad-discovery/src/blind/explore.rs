//! The order in which starts and climbs are tried, and when to stop.

use ad_groups::{Permutation, SeededStream};
use ad_linalg::{Cholesky, Mat, Scalar};

use super::budget::Budget;
use super::climb::{Climber, Route};
use super::pool::{Id, Pool, TRIVIAL};
use super::problem::{Goal, Problem};
use super::propose::{clusterings, snaps};
use crate::invariance::ridge::{typical_eigenvalue, with_ridge};

/// The most restarts.
const RESTARTS: usize = 24;
/// The restarts in a row that must fail to improve on the best group.
const PATIENCE: usize = 6;
/// Fewer do if this many of them arrive at that very group.
const CONFIRMATIONS: usize = 2;
/// How many of the groups with the fewest parameters are compared by order.
const LARGEST_SHORTLIST: usize = 12;

/// Searches `problem`, with `candidates` among the starts, and returns all that was scored.
pub(super) fn explore<'a, T: Scalar>(
    problem: &'a Problem<T>,
    candidates: Vec<Vec<Permutation>>,
    seed: u64,
    budget: Budget<'a>,
) -> (Pool<'a, T>, Budget<'a>) {
    let (pool, stream) = (Pool::new(problem), SeededStream::new(seed));
    let mut climber = Climber { pool, budget, stream, rounds: 0 };
    climber.budget.note_parameters(problem.trivial.parameters());
    climber.try_sets(TRIVIAL, &problem.trivial, &candidates);
    climber.try_structures();
    climber.restart_until_settled();
    if problem.weight().is_some() {
        climber.approximate();
    }
    (climber.pool, climber.budget)
}

/// The group of greatest order within the bound; of equals, the nearest.
pub(super) fn largest<T: Scalar>(pool: &Pool<'_, T>) -> Id {
    let mut within: Vec<Id> = pool.ids().filter(|&id| pool.fit(id).misfit.is_finite()).collect();
    within.sort_by(|&a, &b| {
        let (a, b) = (pool.fit(a), pool.fit(b));
        a.parameters.cmp(&b.parameters).then(a.misfit.total_cmp(&b.misfit))
    });
    let shortlist = within.into_iter().take(LARGEST_SHORTLIST);
    let smallness = |&id: &Id| -pool.closure(id).log_order;
    shortlist.min_by(|a, b| smallness(a).total_cmp(&smallness(b))).unwrap_or(TRIVIAL)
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
        let sources: [&dyn Fn() -> Vec<Vec<Permutation>>; 3] =
            [&|| snaps(&problem.definite), &|| snaps(&inverse), &|| clusterings(&matrix, &inverse)];
        for source in sources {
            self.budget.spend(4 * problem.work_of_fit());
            if !self.budget.is_interrupted() {
                self.try_sets(TRIVIAL, &problem.trivial, &source());
            }
        }
    }

    fn leader(&mut self) -> Id {
        let leader = match self.pool.problem.weight() {
            Some(_) => {
                self.pool.best(1, Goal::Evidence, |_| true).first().map_or(TRIVIAL, |&id| id)
            }
            None => largest(&self.pool),
        };
        self.budget.note_parameters(self.pool.fit(leader).parameters);
        leader
    }

    /// Climbs from the leader, from nothing, and from the leader with part of it undone.
    fn restart_until_settled(&mut self) {
        let problem = self.pool.problem;
        let (mut leader, mut stale, mut confirmed) = (self.leader(), 0, 0);
        for restart in 0..RESTARTS {
            let is_settled = stale >= PATIENCE || confirmed >= CONFIRMATIONS && stale >= 3;
            if is_settled || self.budget.is_spent() {
                break;
            }
            let goal = match problem.weight() {
                Some(_) => Goal::Evidence,
                None => Goal::Price(problem.tolerance_price() * [1e6, 2.0, 30.0][restart % 3]),
            };
            let blend = (restart % 4 == 3).then(|| self.blend(leader));
            let start = match restart % 4 {
                0 => leader,
                2 => self.undone(leader),
                _ => TRIVIAL,
            };
            let route = Route {
                goal,
                is_cautious: restart % 4 != 0 && restart % 8 < 5,
                guide: blend.as_ref().unwrap_or(&problem.definite),
                width: 2 + 2 * stale,
                patience: 2,
            };
            let end = self.climb(start, &route);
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

    /// Looks past the groups that fit, for those that save many parameters at little loss.
    fn approximate(&mut self) {
        let problem = self.pool.problem;
        let useful = problem.useful_price(self.pool.fit(TRIVIAL));
        let leader = self.leader();
        // A leader that fits and leaves few parameters is the answer: a short look will do.
        let is_clear = 4 * self.pool.fit(leader).parameters < problem.trivial.parameters()
            && self.pool.fit(leader).misfit < 1.5 * problem.trivial.parameters() as f64;
        let factors: &[f64] = if is_clear { &[] } else { &[0.5, 1.0, 0.25, 1.0, 2.0] };
        for (index, factor) in factors.iter().enumerate() {
            let goal = Goal::Price(1.0 + (useful - 1.0).max(2.0) * factor);
            let best = self.pool.best(1, goal, |_| true).first().map_or(TRIVIAL, |&id| id);
            let guide = &problem.definite;
            let route = Route { goal, is_cautious: false, guide, width: 4, patience: 2 };
            self.climb(if index < 3 { TRIVIAL } else { best }, &route);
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
