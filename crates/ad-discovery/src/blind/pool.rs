//! Every group that has been scored, and the charge for having searched for it.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::OnceLock;

use ad_groups::{Colouring, Group, Permutation, SearchOptions, automorphisms};
use ad_linalg::Scalar;
use ad_rep::Commutant;
use statrs::function::factorial::ln_factorial;

use super::evidence::Fit;
use super::problem::{Goal, Problem};
use crate::invariance::Hypothesis;
use crate::invariance::hypothesis::unsigned;
use crate::invariance::parallel::map_indices;
use crate::library::fingerprint;

/// The index of a group in the [`Pool`].
pub(super) type Id = usize;

/// The trivial group comes first.
pub(super) const TRIVIAL: Id = 0;

/// Hypotheses take `M²` words each, so a model keeps only what rebuilds its own.
struct Model {
    parent: Id,
    added: Vec<Permutation>,
    fit: Fit,
    closure: OnceLock<Closure>,
}

/// The largest group with a model's hypothesis.
pub(super) struct Closure {
    /// With signs, it acts on the columns and their negatives.
    pub(super) group: Group,
    /// Of its permutations of the columns.
    pub(super) log_order: f64,
    /// With signs, a fingerprint of those permutations.
    moves: u64,
    /// Twice the logarithm of the number of its relabellings, all of which the search could have
    /// picked in its place.
    pub(super) charge: f64,
}

pub(super) struct Pool<'a, T> {
    pub(super) problem: &'a Problem<T>,
    models: Vec<Model>,
    by_fingerprint: HashMap<u64, Id>,
}

impl<'a, T: Scalar> Pool<'a, T> {
    pub(super) fn new(problem: &'a Problem<T>) -> Self {
        let fit = problem.fit(&problem.trivial);
        let trivial = Model { parent: TRIVIAL, added: Vec::new(), fit, closure: OnceLock::new() };
        let by_fingerprint = HashMap::from([(fingerprint(problem.trivial.acted_on()), TRIVIAL)]);
        Self { problem, models: vec![trivial], by_fingerprint }
    }

    /// Scores the group that each set of generators makes with `parent`, whose hypothesis is
    /// `hypothesis`. Returns each resulting model with the index of its set.
    pub(super) fn extend(
        &mut self,
        parent: Id,
        hypothesis: &Hypothesis,
        sets: &[Vec<Permutation>],
    ) -> Vec<(Id, usize)> {
        let scored = map_indices(sets.len(), |index| {
            let joined =
                self.problem.admits(&sets[index]).then(|| hypothesis.joined(&sets[index]))?;
            let key = fingerprint(joined.acted_on());
            let known = self.by_fingerprint.get(&key).map(|&id| self.models[id].fit);
            Some((key, known.unwrap_or_else(|| self.problem.fit(&joined))))
        });
        let mut results = Vec::new();
        for (index, score) in scored.into_iter().enumerate() {
            let Some((key, fit)) = score else { continue };
            let id = *self.by_fingerprint.entry(key).or_insert(self.models.len());
            if id == self.models.len() {
                let added = sets[index].clone();
                self.models.push(Model { parent, added, fit, closure: OnceLock::new() });
            }
            if id != parent && results.iter().all(|&(other, _)| other != id) {
                results.push((id, index));
            }
        }
        results
    }

    pub(super) fn ids(&self) -> std::ops::Range<Id> {
        0..self.models.len()
    }

    pub(super) fn fit(&self, id: Id) -> &Fit {
        &self.models[id].fit
    }

    /// Whether two models permute the columns alike, whatever their signs.
    pub(super) fn move_alike(&self, a: Id, b: Id) -> bool {
        a == b || self.problem.trivial.is_signed() && self.closure(a).moves == self.closure(b).moves
    }

    /// The parameters that a group removes.
    pub(super) fn saved(&self, id: Id) -> f64 {
        (self.fit(TRIVIAL).parameters - self.fit(id).parameters) as f64
    }

    pub(super) fn cost(&self, id: Id, goal: Goal) -> f64 {
        self.problem.cost(self.fit(id), goal)
    }

    /// The cost with the charge for the search.
    pub(super) fn score(&self, id: Id, goal: Goal) -> f64 {
        self.cost(id, goal) + self.closure(id).charge
    }

    /// The `count` models of least score among those that `keep` accepts, best first.
    pub(super) fn best(&self, count: usize, goal: Goal, keep: impl Fn(Id) -> bool) -> Vec<Id> {
        let mut by_cost: Vec<(f64, Id)> = self.ids().map(|id| (self.cost(id, goal), id)).collect();
        by_cost.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut best: Vec<(f64, Id)> = Vec::new();
        // Charges are dear to find and never negative, so the cost tells when to stop.
        for (cost, id) in by_cost {
            if cost >= best.get(count - 1).map_or(f64::INFINITY, |last| last.0) {
                break;
            }
            if keep(id) {
                let score = self.score(id, goal);
                best.insert(best.partition_point(|other| other.0 <= score), (score, id));
                best.truncate(count);
            }
        }
        best.into_iter().map(|(_, id)| id).collect()
    }

    /// The model of least score among those that `keep` accepts, or else the trivial one.
    pub(super) fn winner(&self, goal: Goal, keep: impl Fn(Id) -> bool) -> Id {
        self.best(1, goal, keep).first().map_or(TRIVIAL, |&id| id)
    }

    /// The models from which `id` grew, ending with it and without the trivial one.
    pub(super) fn lineage(&self, mut id: Id) -> Vec<Id> {
        let mut lineage = Vec::new();
        while id != TRIVIAL {
            lineage.push(id);
            id = self.models[id].parent;
        }
        lineage.reverse();
        lineage
    }

    pub(super) fn generators(&self, id: Id) -> Vec<Permutation> {
        self.lineage(id).iter().flat_map(|&step| self.models[step].added.clone()).collect()
    }

    /// Whether the model is that of one permutation of order 2.
    pub(super) fn is_involution(&self, id: Id) -> bool {
        let Model { parent, added, .. } = &self.models[id];
        let size = self.problem.degree();
        let undoes = |g: &Permutation| (0..size).all(|i| g.image(g.image(i)) % size == i);
        *parent == TRIVIAL && matches!(&added[..], [g] if undoes(g))
    }

    pub(super) fn hypothesis(&self, id: Id) -> Hypothesis {
        self.problem.trivial.joined(&self.generators(id))
    }

    /// A test of whether a model lies within the closure of `whole`. Models share most of their
    /// generators, so it remembers its answers.
    pub(super) fn within(&self, whole: Id) -> impl Fn(Id) -> bool {
        let (hypothesis, known) = (OnceCell::new(), vec![OnceCell::new(); self.models.len()]);
        move |id| {
            let hypothesis = hypothesis.get_or_init(|| self.hypothesis(whole));
            let is_kept =
                |step: Id| self.models[step].added.iter().all(|g| hypothesis.is_kept_by(g));
            self.lineage(id).into_iter().all(|step| *known[step].get_or_init(|| is_kept(step)))
        }
    }

    /// The group of the permutations that were accepted, which may be less than the closure.
    pub(super) fn generated(&self, id: Id) -> Group {
        Group::new(self.problem.trivial.acted_on().degree(), self.generators(id))
            .expect("the degrees agree")
    }

    pub(super) fn closure(&self, id: Id) -> &Closure {
        self.models[id].closure.get_or_init(|| {
            let (hypothesis, degree) = (self.hypothesis(id), self.problem.degree());
            let colouring = Colouring::dense(hypothesis.acted_on().degree(), hypothesis.colours())
                .expect("a hypothesis is square and within the limits");
            let found = automorphisms(&colouring, &SearchOptions::default());
            let group =
                if found.is_complete() { found.group().clone() } else { self.generated(id) };
            let (mut log_order, mut relabellings, mut moves) =
                (log_order(&group), ln_factorial(degree as u64), 0);
            let mut plain = Cow::Borrowed(hypothesis.plain());
            if hypothesis.is_signed() {
                let permutations: Vec<_> =
                    group.generators().iter().map(|g| unsigned(g).0).collect();
                plain = Cow::Owned(plain.joined(&permutations));
                moves = fingerprint(&plain);
                log_order =
                    self::log_order(&Group::new(degree, permutations).expect("the degrees agree"));
                relabellings += (degree - plain.orbits().len()) as f64 * std::f64::consts::LN_2;
            }
            let charge = 2.0 * (relabellings - log_normalizer(&plain, log_order)).max(0.0);
            Closure { group, log_order, moves, charge }
        })
    }
}

fn log_order(group: &Group) -> f64 {
    let order = group.order();
    let dropped = order.bits().saturating_sub(64);
    let leading = (order >> dropped).iter_u64_digits().next().unwrap_or(1);
    (leading as f64).ln() + dropped as f64 * std::f64::consts::LN_2
}

/// An estimate of the order of the normaliser, as that of the group times its centraliser.
///
/// The centraliser permutes orbits on which the group acts alike, and moves a point to any other
/// with the same stabiliser. Such points are those with a label of their own in its row.
fn log_normalizer(pattern: &Commutant, log_order: f64) -> f64 {
    let orbits = pattern.orbits();
    let diagonal = |point: usize| pattern.row(point)[point];
    let orbit_of = |point| orbits.partition_point(|&(least, _)| diagonal(least) < diagonal(point));
    let mut is_counted = vec![false; orbits.len()];
    let (mut centralizer, mut centre) = (0.0, 0.0);
    for (orbit, &(point, size)) in orbits.iter().enumerate() {
        if is_counted[orbit] {
            continue;
        }
        let mut row: Vec<(u32, usize)> = pattern.row(point).iter().copied().zip(0..).collect();
        row.sort_unstable();
        let mut twins = vec![0u32; orbits.len()];
        for class in row.chunk_by(|a, b| a.0 == b.0).filter(|class| class.len() == 1) {
            twins[orbit_of(class[0].1)] += 1;
        }
        let alike: Vec<usize> = (0..orbits.len())
            .filter(|&other| twins[other] > 0 && orbits[other].1 == size)
            .collect();
        let moves = f64::from(alike.iter().map(|&other| twins[other]).max().unwrap_or(1)).ln();
        alike.iter().for_each(|&other| is_counted[other] = true);
        centralizer += ln_factorial(alike.len() as u64) + alike.len() as f64 * moves;
        centre += moves;
    }
    log_order + centralizer - f64::min(centre, log_order)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn normalizers_of_common_groups_are_exact() {
        let check = |degree: usize, cycles: &[&[&[usize]]], expected: f64| {
            let generators: Vec<_> =
                cycles.iter().map(|g| Permutation::from_cycles(degree, g).unwrap()).collect();
            let pattern = Commutant::trivial::<f64>(degree).joined(&generators);
            let order = log_order(&Group::new(degree, generators).unwrap());
            assert!((log_normalizer(&pattern, order).exp() / expected - 1.0).abs() < 1e-9);
        };
        check(5, &[], 120.0);
        check(6, &[&[&[1, 4]]], 2.0 * 24.0);
        check(6, &[&[&[0, 1], &[2, 3], &[4, 5]]], 8.0 * 6.0);
        check(7, &[&[&[0, 1]], &[&[0, 1, 2]], &[&[3, 4]], &[&[3, 4, 5, 6]]], 6.0 * 24.0);
    }
}
