//! The order in which starts and climbs are tried, and when to stop.

use ad_groups::{Permutation, SeededStream};
use ad_linalg::Scalar;

use super::budget::Budget;
use super::climb::{Climber, Route};
use super::evidence::Evidence;
use super::pool::{Id, Pool, TRIVIAL};
use super::problem::{Goal, Problem};
use super::propose::{clusterings, ring, skeletons, snaps};
use crate::library::shortlist;

/// The most restarts.
const RESTARTS: usize = 24;
/// The restarts in a row that must fail to improve on the best group.
const PATIENCE: usize = 7;
/// Fewer do if this many arrive at that very group, and it leaves little noise to hide another.
const CONFIRMATIONS: usize = 2;
/// Or if so many multiplications have not improved on such a group.
const AMPLE_WORK: u64 = 3_000_000_000;
/// The random subgroups that challenge the best group.
const SUBGROUPS: usize = 16;
/// The factor from one level of departures that is climbed at to the next.
const LEVEL_STEP: f64 = 4.0;
/// One restart in this many goes on from the best group. The others begin afresh.
const CYCLE: usize = 4;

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
    climber.try_structures(&candidates);
    climber.restart_until_settled();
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
    fn try_structures(&mut self, candidates: &[Vec<Permutation>]) {
        let problem = self.pool.problem;
        let matrix = &problem.definite;
        let sources: [&dyn Fn() -> Vec<Vec<Permutation>>; 5] = [
            &|| vec![ring(matrix)],
            &|| shortlist(candidates.to_vec(), |set| set, matrix.as_ref()),
            &|| skeletons(matrix),
            &|| snaps(matrix),
            &|| shortlist(clusterings(matrix), |set| set, matrix.as_ref()),
        ];
        for (number, source) in sources.into_iter().enumerate() {
            // Even a search that is cut short at once scores the caller's candidates.
            if self.needs_no_more() || number > 1 && self.budget.is_interrupted() {
                break;
            }
            self.try_plain(source());
            self.budget.spend(4 * problem.work_of_fit());
        }
    }

    /// The best group, as an exact symmetry or within the bound.
    fn leader(&mut self) -> Id {
        let leader = match self.pool.problem.evidence() {
            Some(_) => self.pool.winner(Goal::Level(1.0), |_| true),
            None => largest(&self.pool),
        };
        self.budget.note_parameters(self.pool.fit(leader).parameters);
        leader
    }

    /// Climbs again and again, until the leader has stood for long enough.
    fn restart_until_settled(&mut self) {
        let (mut leader, mut stale, mut confirmed) = (self.leader(), 0, 0);
        let mut since = self.budget.spent();
        for restart in 0..RESTARTS {
            let has_stood = confirmed >= CONFIRMATIONS && stale >= 3
                || stale > 0 && self.budget.spent() - since > AMPLE_WORK;
            let is_confirmed = has_stood && self.is_large(leader);
            if is_confirmed || stale >= PATIENCE || self.budget.is_spent() {
                break;
            }
            let (start, end) = self.restart(restart, leader, 2 + 2 * stale);
            let next = self.leader();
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
    fn restart(&mut self, number: usize, leader: Id, width: usize) -> (Id, Id) {
        let (problem, is_fresh) = (self.pool.problem, !number.is_multiple_of(CYCLE));
        let goal = match problem.evidence() {
            Some(_) => Goal::Level(1.0),
            None => Goal::Price(problem.tolerance_price() * [1e6, 2.0, 30.0][number % 3]),
        };
        let start = if is_fresh { TRIVIAL } else { leader };
        let is_cautious = is_fresh && (number / CYCLE).is_multiple_of(2);
        (start, self.climb(start, &Route { goal, is_cautious, width }))
    }

    /// Whether further starts are not worth their time. The best one is still climbed from.
    fn needs_no_more(&mut self) -> bool {
        let leader = self.leader();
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
        let mut elements = self.pool.closure(id).group.random_elements(self.stream.next_u64());
        let sets: Vec<Vec<_>> =
            (0..SUBGROUPS).map(|k| elements.by_ref().take(1 + k % 2).collect()).collect();
        drop(elements);
        self.try_sets(TRIVIAL, &self.pool.problem.trivial, &sets);
    }

    fn is_large(&self, id: Id) -> bool {
        4 * self.pool.fit(id).parameters < self.pool.problem.trivial.dimension()
    }

    /// Climbs on with ever larger departures taken for noise.
    fn look_past_exact(&mut self, evidence: &Evidence) {
        let exact = self.leader();
        let route = |goal| Route { goal, is_cautious: false, width: 4 };
        let is_open = !self.explains_all(exact);
        if self.budget.is_spent() || !is_open && self.budget.spent() > AMPLE_WORK {
            return;
        }
        self.challenge(exact);
        let mut level = 1.0;
        while level < 2.0 * evidence.highest_level() {
            level *= LEVEL_STEP;
            let route = route(Goal::Level(level));
            self.climb(self.pool.winner(route.goal, |_| true), &route);
        }
        // At a huge price, no point stays fixed.
        (0..if is_open { 3 } else { 0 })
            .for_each(|_| self.try_mirrors(&route(Goal::Price(1e6 * level))));
    }
}
