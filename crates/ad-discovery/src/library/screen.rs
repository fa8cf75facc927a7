//! Cheap looks at a matrix that spare most candidates their full score.

use ad_groups::{Group, Permutation, SeededStream};
use ad_linalg::{MatRef, Scalar, product};
use ad_transforms::{Plan, Recipe};

use super::{Candidate, Library};
use crate::Error;
use crate::measures::{column_mismatch, energy, ratio};

const PROBES: usize = 8;

/// A shortlist is as long as the number of matrices that have this many entries in all.
const SHORTLIST_ENTRIES: usize = 1 << 23;
const SHORTEST_LIST: usize = 12;

/// Groups whose mismatch is within this factor of the least are taken to fit equally well.
const NOISE_FACTOR: f64 = 2.0;

/// Random vectors `z` and their images `Rz`.
pub(super) struct Probes<T> {
    /// The vectors, then the images, each a row.
    rows: Vec<T>,
    /// `‖R‖²`.
    pub(super) energy: f64,
}

impl<T: Scalar> Probes<T> {
    pub(super) fn new(matrix: MatRef<'_, T>) -> Result<Self, Error> {
        let size = matrix.nrows();
        let mut stream = SeededStream::new(0);
        let mut rows: Vec<T> =
            (0..size * PROBES).map(|_| T::standard_normal(|| stream.next_u64())).collect();
        let images = product(matrix, MatRef::from_column_major_slice(&rows, size, PROBES))?;
        (0..PROBES).for_each(|probe| rows.extend_from_slice(images.col_as_slice(probe)));
        Ok(Self { rows, energy: energy(matrix, |x, _, _| x) })
    }

    /// An estimate of the off-diagonal energy: the part of `UᴴRz` that no diagonal matrix makes
    /// from `Uᴴz`.
    pub(super) fn off_diagonal_energy(&self, recipe: &Recipe) -> Result<f64, Error> {
        let mut rows = self.rows.clone();
        Plan::<T>::for_scalar(recipe)?.forward(&mut rows)?;
        let size = recipe.len();
        let (vectors, images) = rows.split_at(size * PROBES);
        let unexplained = |k: usize| -> f64 {
            let pairs = || (0..PROBES).map(|p| (vectors[p * size + k], images[p * size + k]));
            let length: f64 = pairs().map(|(z, _)| z.norm_sqr()).sum();
            let slope = pairs().map(|(z, image)| z.conj() * image).sum::<T>() / length;
            pairs().map(|(z, image)| (image - slope * z).norm_sqr()).sum()
        };
        // Fitting the slope takes up one probe.
        let off = (0..size).map(unexplained).sum::<f64>() * PROBES as f64 / (PROBES - 1) as f64;
        Ok(ratio(off, PROBES as f64 * self.energy).min(1.0))
    }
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
        if all.len() <= self.shortlist_len() {
            return Ok(all);
        }
        let probes = Probes::new(matrix)?;
        // A transform that does nothing is the baseline, so it is always scored.
        let key = |&(_, recipe): &(_, &Recipe)| match recipe.operations() {
            0 => Ok(0.0),
            _ => probes.off_diagonal_energy(recipe),
        };
        let keys = all.iter().map(key).collect::<Result<Vec<f64>, Error>>()?;
        Ok(least(all, &keys, self.shortlist_len()))
    }

    /// The groups whose generators come nearest to preserving the matrix, in the library's order.
    pub(super) fn shortlisted_groups<T: Scalar>(
        &self,
        matrix: MatRef<'_, T>,
    ) -> Vec<(&Candidate, &Group)> {
        let all: Vec<_> = self.candidates.iter().filter_map(|c| Some((c, c.group()?))).collect();
        if all.len() <= self.shortlist_len() {
            return all;
        }
        let worst = |group: &Group| {
            group.generators().iter().map(|p| sampled_mismatch(p, matrix)).fold(0.0, f64::max)
        };
        let mismatches: Vec<f64> = all.iter().map(|(_, group)| worst(group)).collect();
        let proper = all.iter().zip(&mismatches).filter(|((_, group), _)| !group.is_trivial());
        let noise = NOISE_FACTOR * proper.map(|(_, &value)| value).fold(f64::INFINITY, f64::min);
        let keys: Vec<f64> = mismatches.iter().map(|value| value.max(noise)).collect();
        least(all, &keys, self.shortlist_len())
    }

    fn shortlist_len(&self) -> usize {
        (SHORTLIST_ENTRIES / self.variables.pow(2)).max(SHORTEST_LIST)
    }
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
