//! Growing a group by one round of proposals after another.

use ad_groups::{Permutation, SeededStream};
use ad_linalg::{Cholesky, Mat, Scalar};
use ad_rep::Commutant;

use super::budget::Budget;
use super::pool::{Id, Pool, TRIVIAL};
use super::problem::Goal;
use super::propose::{Style, all_permutations, matchings, polish, powers, transpositions};
use crate::invariance::parallel::map_indices;
use crate::invariance::ridge::{typical_eigenvalue, with_ridge};
use crate::invariance::tail::chi_squared_deviate;

/// Up to this degree every permutation is proposed.
const EXHAUSTIVE_DEGREE: usize = 5;
/// A cautious climb prefers steps whose misfit is within this many deviations of pure noise.
const CAUTION: f64 = 2.5;
/// The fruitless rounds in a row that end a climb.
const PATIENCE: usize = 2;

/// How to climb.
pub(super) struct Route<'a, T> {
    pub(super) goal: Goal,
    /// Whether to take the surest step first, in place of the greatest. A great step can hide a
    /// small error that no later one undoes.
    pub(super) is_cautious: bool,
    /// The matrix whose near symmetries are proposed.
    pub(super) guide: &'a Mat<T>,
    /// The branches that the matcher keeps.
    pub(super) width: usize,
}

pub(super) struct Climber<'a, T> {
    pub(super) pool: Pool<'a, T>,
    pub(super) budget: Budget<'a>,
    pub(super) stream: SeededStream,
    /// The rounds so far, which choose the style of the next.
    pub(super) rounds: usize,
}

impl<T: Scalar> Climber<'_, T> {
    /// Grows `start` while that lowers its cost, and returns where it ends.
    pub(super) fn climb(&mut self, start: Id, route: &Route<'_, T>) -> Id {
        let (mut current, mut misses) = (start, 0);
        while misses < PATIENCE && !self.budget.is_spent() {
            let pattern = self.pool.pattern(current);
            if pattern.dimension() <= 2 {
                break;
            }
            let proposals = self.proposals(&pattern, route, self.rounds % 2 == 1);
            let next = self.accept(current, pattern, &proposals, route);
            misses = if next == current { misses + 1 } else { 0 };
            current = next;
        }
        self.relabel(current, route.goal)
    }

    /// Scores one round of permutations of order 2, and takes none.
    pub(super) fn try_mirrors(&mut self, route: &Route<'_, T>) {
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
        pattern: &Commutant,
        sets: &[Vec<Permutation>],
    ) -> Vec<(Id, usize)> {
        let work = self.pool.problem.work_of_fit();
        let batch = (400_000_000 / work).max(2) as usize;
        let mut results = Vec::new();
        for (number, sets) in sets.chunks(batch).enumerate() {
            if number > 0 && self.budget.is_interrupted() {
                break;
            }
            let scored = self.pool.extend(parent, pattern, sets);
            results.extend(scored.into_iter().map(|(id, index)| (id, number * batch + index)));
            self.budget.spend(work * sets.len() as u64);
        }
        results
    }

    /// Scores the group of `generators`.
    pub(super) fn try_group(&mut self, generators: Vec<Permutation>) -> Id {
        let trivial = &self.pool.problem.trivial;
        self.try_sets(TRIVIAL, trivial, &[generators]).first().map_or(TRIVIAL, |&(id, _)| id)
    }

    /// Exchanges points between their places in the group while that improves the fit.
    fn relabel(&mut self, id: Id, goal: Goal) -> Id {
        if id == TRIVIAL || self.budget.is_interrupted() {
            return id;
        }
        let matrix = &self.pool.problem.definite;
        let identity = Permutation::identity(matrix.nrows());
        let moves = Cholesky::new(self.pool.pattern(id).average(matrix).as_ref())
            .ok()
            .and_then(|factor| polish(&factor.inverse(), matrix, &identity));
        let Some(moves) = moves else { return id };
        let generators = self.pool.generators(id).iter().map(|g| g.conjugated_by(&moves)).collect();
        let relabelled = self.try_group(generators);
        if self.pool.cost(relabelled, goal) < self.pool.cost(id, goal) { relabelled } else { id }
    }

    /// Takes the best of `proposals`, then each other one that still lowers the cost.
    fn accept(
        &mut self,
        start: Id,
        mut pattern: Commutant,
        proposals: &[Vec<Permutation>],
        route: &Route<'_, T>,
    ) -> Id {
        let goal = route.goal;
        let mut trials = self.try_sets(start, &pattern, proposals);
        trials.retain(|&(id, _)| self.pool.cost(id, goal) < self.pool.cost(start, goal));
        let is_cautious =
            route.is_cautious && trials.iter().any(|&(id, _)| self.doubt(start, id) < CAUTION);
        let key = |id| if is_cautious { self.doubt(start, id) } else { self.pool.cost(id, goal) };
        trials.sort_by(|a, b| key(a.0).total_cmp(&key(b.0)));
        let mut current = start;
        for (id, index) in trials {
            let set = &proposals[index..=index];
            let next = if current == start {
                id
            } else if pattern.is_kept_by(&set[0][0]) || self.budget.is_interrupted() {
                continue;
            } else {
                self.try_sets(current, &pattern, set).first().map_or(current, |&(id, _)| id)
            };
            let is_cheaper = self.pool.cost(next, goal) < self.pool.cost(current, goal);
            if is_cheaper && (!is_cautious || self.doubt(current, next) < CAUTION) {
                (current, pattern) = (next, pattern.joined(&set[0]));
            }
        }
        current
    }

    /// How unlike noise the loss of a step is: in deviations, or under a bound per parameter.
    fn doubt(&self, from: Id, to: Id) -> f64 {
        let (from, to) = (self.pool.fit(from), self.pool.fit(to));
        let (loss, saved) = (to.misfit - from.misfit, (from.parameters - to.parameters) as f64);
        match self.pool.problem.weight() {
            Some(_) => chi_squared_deviate(loss.max(0.0), saved),
            None => loss / saved,
        }
    }

    /// Single permutations that may extend the group of `pattern`.
    fn proposals(
        &mut self,
        pattern: &Commutant,
        route: &Route<'_, T>,
        involutions: bool,
    ) -> Vec<Vec<Permutation>> {
        let mut found = if pattern.degree() <= EXHAUSTIVE_DEGREE {
            all_permutations(pattern.degree())
        } else {
            self.matches(pattern, route, involutions).unwrap_or_default()
        };
        self.rounds += 1;
        found.sort();
        found.dedup();
        found.into_iter().filter(|g| !pattern.is_kept_by(g)).map(|g| vec![g]).collect()
    }

    /// One round of matching. Rounds differ in style, so that what one misses another finds.
    fn matches(
        &mut self,
        pattern: &Commutant,
        route: &Route<'_, T>,
        involutions: bool,
    ) -> Option<Vec<Permutation>> {
        let (size, round) = (pattern.degree(), self.rounds);
        let average = pattern.average(route.guide);
        let ridge = [0.1, 0.02, 0.5, 0.1, 2.0][round % 5] * typical_eigenvalue(&average).ok()?;
        let matrix = with_ridge(&average, ridge.max(1e-8));
        let inverse = pattern.average(&Cholesky::new(matrix.as_ref()).ok()?.inverse());
        let price = if let Goal::Price(price) = route.goal { price } else { 1.5 };
        let entry_cost = self.pool.problem.weight().map_or(0.0, |weight| 2.0 * price / weight);
        let style = Style {
            width: route.width,
            finishers: if size > 400 { 4 } else { 6 },
            idle_cost: entry_cost * [0.5, 0.01, 1.0, 0.25][self.stream.below(4)],
            involutions,
        };
        // The inverse has the same symmetries, and other entries stand out in it.
        let matched = if round % 3 == 2 { &inverse } else { &matrix };
        let is_late = || self.budget.is_late();
        let (mut found, work) = matchings(matched, pattern, style, &mut self.stream, &is_late);
        let polished = map_indices(found.len(), |index| polish(&inverse, &matrix, &found[index]));
        self.budget.spend(work + 3 * (found.len() as u64 + 1) * self.pool.problem.work_of_fit());
        found.extend(polished.into_iter().flatten());
        found.extend(found.iter().flat_map(powers).collect::<Vec<_>>());
        found.extend(transpositions(&matrix, &inverse, pattern, 4));
        Some(found)
    }
}
