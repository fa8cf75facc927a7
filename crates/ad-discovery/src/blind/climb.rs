//! Growing a group by one round of proposals after another.

use ad_groups::{Permutation, SeededStream};
use ad_linalg::{Cholesky, Scalar};

use super::budget::Budget;
use super::pool::{Id, Pool, TRIVIAL};
use super::problem::Goal;
use super::propose::{Style, matchings, polish};
use crate::invariance::Hypothesis;
use crate::invariance::hypothesis::{best_flips, flipped};
use crate::invariance::parallel::map_indices;
use crate::invariance::ridge::{typical_eigenvalue, with_ridge};
use crate::invariance::tail::chi_squared_deviate;

/// A cautious climb prefers steps whose misfit is within this many deviations of pure noise.
const CAUTION: f64 = 2.5;

/// How to climb.
pub(super) struct Route {
    pub(super) goal: Goal,
    /// Whether to take the surest step first, in place of the greatest. A great step can hide a
    /// small error that no later one undoes.
    pub(super) is_cautious: bool,
    /// The branches that the matcher keeps.
    pub(super) width: usize,
}

pub(super) struct Climber<'a, 'b, 'c, T> {
    pub(super) pool: Pool<'a, T>,
    pub(super) budget: &'b mut Budget<'c>,
    pub(super) stream: SeededStream,
    /// The rounds so far, which choose the style of the next.
    pub(super) rounds: usize,
}

impl<T: Scalar> Climber<'_, '_, '_, T> {
    /// Grows `start` while that lowers its cost, and returns where it ends.
    pub(super) fn climb(&mut self, start: Id, route: &Route) -> Id {
        let (mut current, mut misses) = (start, 0);
        while misses < self.patience() && !self.budget.is_spent() {
            let hypothesis = self.pool.hypothesis(current);
            if hypothesis.dimension() <= 2 {
                break;
            }
            let proposals = self.proposals(&hypothesis, route, self.rounds % 2 == 1);
            let next = self.accept(current, hypothesis, &proposals, route);
            misses = if next == current { misses + 1 } else { 0 };
            current = next;
        }
        current
    }

    /// The fruitless rounds in a row that end a climb.
    fn patience(&self) -> usize {
        if self.pool.problem.is_wide() { 1 } else { 2 }
    }

    /// Scores one round of permutations of order 2, and takes none.
    pub(super) fn try_mirrors(&mut self, route: &Route) {
        if !self.budget.is_spent() {
            let trivial = &self.pool.problem.trivial;
            let proposals = self.proposals(trivial, route, true);
            self.try_sets(TRIVIAL, trivial, &proposals);
        }
    }

    /// Scores `sets` of generators on top of `parent`, in batches that the budget can stop.
    pub(super) fn try_sets(
        &mut self,
        parent: Id,
        hypothesis: &Hypothesis,
        sets: &[Vec<Permutation>],
    ) -> Vec<(Id, usize)> {
        let work = self.pool.problem.work_of_fit();
        let batch = (400_000_000 / work).max(2) as usize;
        let mut results = Vec::new();
        for (number, sets) in sets.chunks(batch).enumerate() {
            if number > 0 && self.budget.is_interrupted() {
                break;
            }
            let scored = self.pool.extend(parent, hypothesis, sets);
            results.extend(scored.into_iter().map(|(id, index)| (id, number * batch + index)));
            self.budget.spend(work * sets.len() as u64);
        }
        results
    }

    /// Takes the best of `proposals`, then each other one that still lowers the cost.
    fn accept(
        &mut self,
        start: Id,
        mut hypothesis: Hypothesis,
        proposals: &[Vec<Permutation>],
        route: &Route,
    ) -> Id {
        let goal = route.goal;
        let mut trials = self.try_sets(start, &hypothesis, proposals);
        trials.retain(|&(id, _)| self.pool.cost(id, goal) < self.pool.cost(start, goal));
        let is_cautious = route.is_cautious
            && trials.iter().any(|&(id, _)| self.doubt(start, id, goal) < CAUTION);
        let key =
            |id| if is_cautious { self.doubt(start, id, goal) } else { self.pool.cost(id, goal) };
        trials.sort_by(|a, b| key(a.0).total_cmp(&key(b.0)));
        let mut current = start;
        for (id, index) in trials {
            let set = &proposals[index..=index];
            let next = if current == start {
                id
            } else if hypothesis.is_kept_by(&set[0][0]) || self.budget.is_interrupted() {
                continue;
            } else {
                self.try_sets(current, &hypothesis, set).first().map_or(current, |&(id, _)| id)
            };
            let is_cheaper = self.pool.cost(next, goal) < self.pool.cost(current, goal);
            if is_cheaper && (!is_cautious || self.doubt(current, next, goal) < CAUTION) {
                (current, hypothesis) = (next, hypothesis.joined(&set[0]));
            }
        }
        current
    }

    /// How unlike noise the loss of a step is: in deviations, or under a bound per parameter.
    fn doubt(&self, from: Id, to: Id, goal: Goal) -> f64 {
        let (from, to) = (self.pool.fit(from), self.pool.fit(to));
        let (loss, saved) =
            (to.misfit - from.misfit, from.parameters.saturating_sub(to.parameters) as f64);
        match goal {
            Goal::Level(level) => chi_squared_deviate(loss.max(0.0) / level, saved.max(1.0)),
            _ => loss / saved.max(1.0),
        }
    }

    /// Single permutations that may extend the group of `hypothesis`.
    fn proposals(
        &mut self,
        hypothesis: &Hypothesis,
        route: &Route,
        involutions: bool,
    ) -> Vec<Vec<Permutation>> {
        let mut found = self.matches(hypothesis, route, involutions).unwrap_or_default();
        self.rounds += 1;
        found.sort();
        found.dedup();
        found.retain(|g| !hypothesis.plain().is_kept_by(g));
        let guide = hypothesis.is_signed().then(|| hypothesis.average(&self.pool.problem.definite));
        let guide = guide.as_ref().unwrap_or(&self.pool.problem.definite);
        found.into_iter().map(|g| vec![hypothesis.lifted(g, guide)]).collect()
    }

    /// One round of matching. Rounds differ in style, so that what one misses another finds.
    fn matches(
        &mut self,
        hypothesis: &Hypothesis,
        route: &Route,
        involutions: bool,
    ) -> Option<Vec<Permutation>> {
        let round = self.rounds;
        let average = hypothesis.average(&self.pool.problem.definite);
        let ridge = [0.1, 0.02, 0.5, 0.1, 2.0][round % 5] * typical_eigenvalue(&average).ok()?;
        let matrix = with_ridge(&average, ridge.max(1e-8));
        let inverse = hypothesis.average(&Cholesky::new(matrix.as_ref()).ok()?.inverse());
        let price = match route.goal {
            Goal::Price(price) | Goal::Level(price) => price,
            Goal::Evidence => 1.0,
        };
        let style = Style {
            width: route.width,
            finishers: if self.pool.problem.is_wide() { 3 } else { 6 },
            idle_cost: self.pool.problem.evidence().map_or(0.0, |model| price / model.weight),
            involutions,
            is_signed: hypothesis.is_signed(),
        };
        // The inverse has the same symmetries, and other entries stand out in it.
        let matched = if round % 3 == 2 { &inverse } else { &matrix };
        let is_late = || self.budget.is_late();
        let (mut found, work) =
            matchings(matched, hypothesis.plain(), style, &mut self.stream, &is_late);
        let polished = map_indices(found.len(), |index| {
            let start = &found[index];
            if !style.is_signed {
                return polish(&inverse, &matrix, start);
            }
            polish(&flipped(&inverse, &best_flips(start, &matrix)), &matrix, start)
        });
        self.budget.spend(work + 3 * (found.len() as u64 + 1) * self.pool.problem.work_of_fit());
        found.extend(polished.into_iter().flatten());
        Some(found)
    }
}
