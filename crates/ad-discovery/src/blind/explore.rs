//! The order in which starts and climbs are tried, and when to stop.

use ad_groups::{Permutation, SeededStream};
use ad_linalg::{Cholesky, Mat, Scalar};

use super::budget::Budget;
use super::climb::{Climber, Route};
use super::evidence::Evidence;
use super::pool::{Id, Pool, TRIVIAL};
use super::problem::{Goal, Problem};
use super::propose::{clusterings, skeletons, snaps, tour};
use super::standings::Standings;
use crate::invariance::ridge::{typical_eigenvalue, with_ridge};
use crate::library::shortlist;

/// The most restarts.
const RESTARTS: usize = 24;
/// The restarts in a row that must fail to improve on the best group.
const PATIENCE: usize = 7;
/// Fewer do if this many arrive at that very group, and it leaves little noise to hide another.
const CONFIRMATIONS: usize = 2;
/// Or if so many multiplications have not improved on such a group.
const AMPLE_WORK: u64 = 3_000_000_000;
/// The subgroups of each kind that challenge the best group.
const SUBGROUPS: usize = 16;
/// The factor from one level of departures that is climbed at to the next.
const LEVEL_STEP: f64 = 4.0;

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
    budget: &mut Budget<'_>,
) -> Pool<'a, T> {
    let (pool, stream) = (Pool::new(problem), SeededStream::new(seed));
    let mut climber = Climber { pool, budget, stream, rounds: 0 };
    climber.budget.note_parameters(problem.trivial.dimension());
    climber.try_structures(candidates);
    climber.restart_until_settled(1.0);
    if let Some(evidence) = problem.evidence() {
        climber.look_past_exact(evidence);
    }
    climber.pool
}

/// The group within the bound that leaves the fewest parameters; of equals, the nearest.
///
/// Order is a poor measure of size: a few swaps of neighbours outnumber the symmetries of a ring.
pub(super) fn largest<T: Scalar>(pool: &Pool<'_, T>) -> Id {
    let within = pool.ids().filter(|&id| pool.fit(id).misfit.is_finite());
    within.min_by(|&a, &b| pool.fit(a).by_size(pool.fit(b))).unwrap_or(TRIVIAL)
}

impl<T: Scalar> Climber<'_, '_, '_, T> {
    /// Scores the group of each set of permutations, with the signs that suit them if it may have any.
    fn try_plain(&mut self, sets: Vec<Vec<Permutation>>) {
        let Problem { trivial, definite, .. } = self.pool.problem;
        let lifted =
            |set: Vec<Permutation>| set.into_iter().map(|g| trivial.lifted(g, definite)).collect();
        self.try_sets(TRIVIAL, trivial, &sets.into_iter().map(lifted).collect::<Vec<_>>());
    }

    /// Scores the candidates, and whole groups that are read off the matrix at once.
    fn try_structures(&mut self, candidates: Vec<Vec<Permutation>>) {
        let problem = self.pool.problem;
        let ring = tour(&problem.definite)
            .into_iter()
            .map(|g| problem.trivial.lifted(g, &problem.definite));
        let ring = self.try_group(ring.collect());
        if self.needs_no_more() {
            return;
        }
        self.relabel(ring, Goal::Price(0.0));
        self.try_plain(shortlist(candidates, |set| set, problem.definite.as_ref()));
        let ridge = typical_eigenvalue(&problem.definite).map_or(1e-3, |typical| 0.1 * typical);
        let matrix = with_ridge(&problem.definite, ridge.max(1e-8));
        let Ok(inverse) = Cholesky::new(matrix.as_ref()).map(|factor| factor.inverse()) else {
            return;
        };
        let sources: [&dyn Fn() -> Vec<Vec<Permutation>>; 5] = [
            &|| skeletons(&matrix),
            &|| snaps(&problem.definite),
            &|| shortlist(clusterings(&matrix, &inverse), |set| set, matrix.as_ref()),
            &|| snaps(&inverse),
            &|| skeletons(&inverse),
        ];
        for source in sources {
            self.budget.spend(4 * problem.work_of_fit());
            if !self.budget.is_interrupted() {
                self.try_plain(source());
            }
            if self.needs_no_more() {
                break;
            }
        }
    }

    /// The best group, if departures of this level are noise.
    fn leader(&mut self, level: f64) -> Id {
        let leader = match self.pool.problem.evidence() {
            Some(_) => self.pool.winner(Goal::Level(level), |_| true),
            None => largest(&self.pool),
        };
        self.budget.note_parameters(self.pool.fit(leader).parameters);
        leader
    }

    /// Climbs again and again, until the leader has stood for long enough.
    fn restart_until_settled(&mut self, level: f64) {
        let (mut leader, mut stale, mut confirmed) = (self.leader(level), 0, 0);
        let mut since = self.budget.spent();
        for restart in 0..RESTARTS {
            let has_stood = confirmed >= CONFIRMATIONS && stale >= 3
                || stale > 0 && self.budget.spent() - since > AMPLE_WORK;
            let is_confirmed = has_stood && self.is_large(leader);
            if is_confirmed || stale >= PATIENCE || self.budget.is_spent() {
                break;
            }
            let (start, end) = self.restart(restart, leader, 2 + 2 * stale, level);
            let next = self.leader(level);
            if next == leader {
                stale += 1;
                confirmed += usize::from(end == leader && start != leader);
            } else {
                (leader, stale, confirmed, since) = (next, 0, 0, self.budget.spent());
            }
            self.budget.advance(0.8 * (1.0 - 0.8f64.powi(restart as i32 + 1)));
        }
    }

    /// Makes the climb of the given number, and returns where it began and ended.
    fn restart(&mut self, number: usize, leader: Id, width: usize, level: f64) -> (Id, Id) {
        let (problem, kind) = (self.pool.problem, CYCLE[number % CYCLE.len()]);
        let goal = match problem.evidence() {
            Some(_) => Goal::Level(level),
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

    /// Whether further starts are not worth their time. The best one is still climbed from.
    fn needs_no_more(&mut self) -> bool {
        let leader = self.leader(1.0);
        self.pool.problem.is_wide() && self.explains_all(leader)
    }

    /// Whether a group is large, and leaves little more than noise.
    fn explains_all(&self, id: Id) -> bool {
        self.pool.problem.evidence().is_some()
            && self.is_large(id)
            && self.pool.fit(id).misfit < 1.5 * self.pool.saved(id)
    }

    /// Scores subgroups of `id`, so that a part of it that is only nearly true meets its rival.
    fn challenge(&mut self, id: Id) {
        let generators = self.pool.closure(id).group.generators().to_vec();
        let mut elements = self.pool.closure(id).group.random_elements(self.stream.next_u64());
        let mut sets: Vec<Vec<_>> =
            (0..SUBGROUPS).map(|k| elements.by_ref().take(1 + k % 2).collect()).collect();
        for all in [generators, self.pool.generators(id)] {
            sets.extend(
                (0..all.len()).rev().take(SUBGROUPS).map(|k| [&all[..k], &all[k + 1..]].concat()),
            );
        }
        drop(elements);
        self.try_sets(TRIVIAL, &self.pool.problem.trivial, &sets);
    }

    fn is_large(&self, id: Id) -> bool {
        4 * self.pool.fit(id).parameters < self.pool.problem.trivial.dimension()
    }

    /// Climbs with ever larger departures taken for noise, and searches in full at the level of
    /// the likeliest group, if that is an approximate one.
    fn look_past_exact(&mut self, evidence: &Evidence) {
        let (guide, exact) = (&self.pool.problem.definite, self.leader(1.0));
        let route = |goal| Route { goal, is_cautious: false, guide, width: 4 };
        let is_open = !self.explains_all(exact);
        if self.budget.is_spent() || !is_open && self.budget.spent() > AMPLE_WORK {
            return;
        }
        self.challenge(exact);
        let mut level = 1.0;
        while level < 2.0 * evidence.highest_level() {
            level *= LEVEL_STEP;
            let route = route(Goal::Level(level));
            if is_open {
                self.try_mirrors(&route);
                self.climb(TRIVIAL, &route);
            }
            self.climb(self.pool.winner(route.goal, |_| true), &route);
        }
        // At a huge price, no point stays fixed.
        (0..if is_open { 3 } else { 0 })
            .for_each(|_| self.try_mirrors(&route(Goal::Price(1e6 * level))));
        let mut settled = 1.0;
        while !self.budget.is_spent() {
            let best = Standings::new(&self.pool, evidence).ranked()[0];
            let level = evidence.level(self.pool.fit(best));
            if level < 1.5 || settled > 1.0 && level > settled / 1.5 {
                break;
            }
            self.restart_until_settled(level);
            settled = level;
        }
    }

    /// Halfway between the matrix and its average over `id`: less noisy if that group is near the
    /// truth, yet still showing where it is wrong.
    fn blend(&self, id: Id) -> Mat<T> {
        let matrix = &self.pool.problem.definite;
        let average = self.pool.hypothesis(id).average(matrix);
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
