//! Cheap looks at a matrix that spare most candidates their full score.

use ad_groups::{Group, Permutation, SeededStream};
use ad_linalg::{MatRef, Scalar, product};
use ad_rep::Probe;
use ad_transforms::{Plan, Recipe};

use super::{Candidate, Library};
use crate::Error;
use crate::measures::{column_mismatch, ratio};

/// A shortlist is as long as the number of matrices that have this many entries in all.
const SHORTLIST_ENTRIES: usize = 1 << 23;
const SHORTEST_LIST: usize = 12;

/// Groups whose mismatch is within this factor of the least are taken to fit equally well.
const NOISE_FACTOR: f64 = 2.0;

/// Random vectors and their images under the matrix.
pub(super) fn probe<T: Scalar>(matrix: MatRef<'_, T>) -> Result<Probe<T>, Error> {
    Ok(Probe::new(matrix.nrows(), |vectors| product(matrix, vectors))?)
}

/// An estimate of the share of the probed matrix that a transform leaves off the diagonal.
pub(super) fn probed_energy<T: Scalar>(probe: &Probe<T>, recipe: &Recipe) -> Result<f64, Error> {
    let plan = Plan::<T>::for_scalar(recipe)?;
    Ok(probe.diagonal(|rows| plan.forward(rows))?.1.powi(2).min(1.0))
}

impl Library {
    /// The candidates whose transform takes rows of `T`, with that transform.
    pub(super) fn transforms<T: Scalar>(&self) -> Vec<(&Candidate, &Recipe)> {
        let with_recipe = self.candidates.iter().filter_map(|c| Some((c, c.recipe()?)));
        with_recipe.filter(|(_, recipe)| T::IS_COMPLEX || recipe.is_real()).collect()
    }

    /// The transforms that leave least of the matrix off the diagonal, in the library's order.
    pub(super) fn shortlisted_transforms<T: Scalar>(
        &self,
        matrix: MatRef<'_, T>,
    ) -> Result<Vec<(&Candidate, &Recipe)>, Error> {
        let all = self.transforms::<T>();
        if all.len() <= shortlist_len(self.variables) {
            return Ok(all);
        }
        let probe = probe(matrix)?;
        // A transform that does nothing is the baseline, so it is always scored.
        let key = |&(_, recipe): &(_, &Recipe)| match recipe.operations() {
            0 => Ok(0.0),
            _ => probed_energy(&probe, recipe),
        };
        let keys = all.iter().map(key).collect::<Result<Vec<f64>, Error>>()?;
        Ok(least(all, &keys, shortlist_len(self.variables)))
    }

    /// The groups whose generators come nearest to preserving the matrix, in the library's order.
    pub(super) fn shortlisted_groups<T: Scalar>(
        &self,
        matrix: MatRef<'_, T>,
    ) -> Vec<(&Candidate, &Group)> {
        let all = self.candidates.iter().filter_map(|c| Some((c, c.group()?))).collect();
        shortlist(all, |(_, group)| group.generators(), matrix)
    }
}

fn shortlist_len(variables: usize) -> usize {
    (SHORTLIST_ENTRIES / variables.pow(2)).max(SHORTEST_LIST)
}

/// The items whose generators come nearest to preserving the matrix, in their order.
pub(crate) fn shortlist<I, T: Scalar>(
    all: Vec<I>,
    generators: impl Fn(&I) -> &[Permutation],
    matrix: MatRef<'_, T>,
) -> Vec<I> {
    if all.len() <= shortlist_len(matrix.nrows()) {
        return all;
    }
    let worst =
        |item| generators(item).iter().map(|p| sampled_mismatch(p, matrix)).fold(0.0, f64::max);
    let mismatches: Vec<f64> = all.iter().map(worst).collect();
    let proper = all
        .iter()
        .zip(&mismatches)
        .filter(|(item, _)| !generators(item).iter().all(Permutation::is_identity));
    let noise = NOISE_FACTOR * proper.map(|(_, &value)| value).fold(f64::INFINITY, f64::min);
    let keys: Vec<f64> = mismatches.iter().map(|value| value.max(noise)).collect();
    least(all, &keys, shortlist_len(matrix.nrows()))
}

/// The mean squared change that `p` makes to an entry, over a few of the columns that it moves.
fn sampled_mismatch<T: Scalar>(p: &Permutation, matrix: MatRef<'_, T>) -> f64 {
    const COLUMNS: usize = 32;
    let mut moved = p.support();
    SeededStream::new(0).shuffle(&mut moved);
    moved.truncate(COLUMNS);
    ratio(moved.iter().map(|&j| column_mismatch(p, matrix, j)).sum(), moved.len() as f64)
}

/// The `count` items of least key, in their order; of equal keys the earlier wins.
pub(crate) fn least<I>(items: Vec<I>, keys: &[f64], count: usize) -> Vec<I> {
    let mut order: Vec<usize> = (0..items.len()).collect();
    order.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));
    order.truncate(count);
    let kept = items.into_iter().enumerate().filter(|(index, _)| order.contains(index));
    kept.map(|(_, item)| item).collect()
}
