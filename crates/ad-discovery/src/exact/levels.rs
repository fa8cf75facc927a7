//! From floating-point entries to integer colours.

use std::collections::HashMap;

use ad_groups::Colouring;
use ad_linalg::{MatRef, Scalar};

use super::{Scales, part, parts};
use crate::Error;

/// Values this near, relative to their own size, are merged at any tolerance.
const LAST_BITS: f64 = 8.0 * f64::EPSILON;
/// Below this, the next tolerance is 0.
const LEAST_TOLERANCE: f64 = 1e-24;
/// Values this near belong to one clump, when the noise is too large to pass as rounding.
pub(super) const CLUMP_GAP: f64 = 1e-3;
/// A level wider than this has chained values that are plainly distinct.
const WIDEST_LEVEL: f64 = 5e-3;

/// The distinct values of some features, ascending: for a dense matrix, the real and imaginary
/// parts of the entries over their local scales.
#[derive(Default)]
pub(crate) struct Values(Vec<Vec<f64>>);

/// Remembers an answer for each of the last values seen. A symmetric matrix has few.
struct Recent(Vec<(u64, u32)>);

impl Recent {
    fn for_size(n: usize) -> Self {
        Self(vec![(f64::NAN.to_bits(), 0); (16 * n).min(1 << 17).next_power_of_two()])
    }

    #[inline]
    fn recall(&mut self, value: f64, compute: impl FnOnce() -> u32) -> u32 {
        let bits = value.to_bits();
        let hash = (bits ^ bits >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40;
        let index = hash as usize & (self.0.len() - 1);
        let slot = &mut self.0[index];
        if slot.0 != bits {
            *slot = (bits, compute());
        }
        slot.1
    }
}

/// Runs of sorted values in which each is within `tolerance` of the last.
fn levels(sorted: &[f64], tolerance: f64) -> impl Iterator<Item = &[f64]> {
    sorted.chunk_by(move |a, b| b - a <= tolerance + LAST_BITS * b.abs())
}

fn width(level: &[f64]) -> f64 {
    level[level.len() - 1] - level[0]
}

impl Values {
    pub(super) fn of<T: Scalar>(matrix: MatRef<'_, T>, scales: &Scales) -> Self {
        let of_part = |which| Self::distinct(scaled(matrix, scales, which), matrix.nrows());
        Self(parts::<T>().map(of_part).collect())
    }

    pub(crate) fn new(features: Vec<Vec<f64>>) -> Self {
        Self(features)
    }

    /// One feature of a matrix of size `n`.
    pub(crate) fn distinct(all: impl Iterator<Item = f64>, n: usize) -> Vec<f64> {
        let (mut values, mut recent) = (Vec::new(), Recent::for_size(n));
        all.for_each(|value| {
            recent.recall(value, || {
                values.push(value);
                0
            });
        });
        values.sort_unstable_by(f64::total_cmp);
        values.dedup();
        values.shrink_to_fit();
        values
    }

    /// The number of features.
    pub(crate) fn count(&self) -> usize {
        self.0.len()
    }

    /// The level of each value of a feature.
    pub(crate) fn leveller(
        &self,
        feature: usize,
        tolerance: f64,
        n: usize,
    ) -> impl FnMut(f64) -> u32 + use<> {
        let tops: Vec<f64> =
            levels(&self.0[feature], tolerance).map(|level| level[level.len() - 1]).collect();
        let mut recent = Recent::for_size(n);
        move |value| recent.recall(value, || tops.partition_point(|&top| top < value) as u32)
    }

    pub(crate) fn level_count(&self, tolerance: f64) -> usize {
        self.levels(tolerance).count()
    }

    /// The width of the widest level.
    pub(crate) fn widest(&self, tolerance: f64) -> f64 {
        self.levels(tolerance).map(width).fold(0.0, f64::max)
    }

    /// Whether gaps just over `gap` are so many that those just under it may be chance. Noise ends.
    pub(crate) fn are_crowded(&self, gap: f64) -> bool {
        const WINDOW: f64 = 30.0;
        let [finer, own, coarser] =
            [gap / WINDOW, gap, gap * WINDOW].map(|gap| self.level_count(gap));
        own - coarser > 3 * (finer - own)
    }

    fn levels(&self, tolerance: f64) -> impl Iterator<Item = &[f64]> {
        self.0.iter().flat_map(move |sorted| levels(sorted, tolerance))
    }

    /// The most generous tolerance under which a crowd of distinct values does not run together.
    pub(crate) fn loosest_tolerance(&self, mut tolerance: f64) -> f64 {
        while self.widest(tolerance) > WIDEST_LEVEL {
            tolerance /= 4.0;
        }
        tolerance
    }

    /// A tolerance of at most `wanted` that splits some level of `current`; 0 if none does.
    pub(crate) fn next_tolerance(&self, current: f64, wanted: f64) -> f64 {
        let count = self.level_count(current);
        let mut tolerance = wanted.min(current / 4.0);
        while tolerance >= LEAST_TOLERANCE && self.level_count(tolerance) == count {
            tolerance /= 4.0;
        }
        if tolerance >= LEAST_TOLERANCE { tolerance } else { 0.0 }
    }

    /// Whether the large values sit in narrow clumps that `tolerance` splits, as they do when the
    /// noise is past it.
    pub(super) fn are_clumped(&self, tolerance: f64) -> bool {
        const LARGE: f64 = 0.05;
        let large = |tolerance| self.levels(tolerance).filter(|level| level[0].abs() > LARGE);
        let clumps = large(CLUMP_GAP).count();
        clumps > 0
            && 2 * clumps <= large(tolerance).count()
            && large(CLUMP_GAP).all(|clump| width(clump) <= WIDEST_LEVEL)
    }

    /// Colours the transpose of the matrix, which has the same group, by the level of each entry.
    pub(super) fn colouring<T: Scalar>(
        &self,
        matrix: MatRef<'_, T>,
        scales: &Scales,
        tolerance: f64,
    ) -> Result<Colouring, Error> {
        let n = matrix.nrows();
        let colours_of = |which: usize| {
            let (mut level, mut colours) =
                (self.leveller(which, tolerance, n), Vec::with_capacity(n * n));
            scaled(matrix, scales, which).for_each(|value| colours.push(level(value)));
            colours
        };
        let mut colours = colours_of(0);
        if T::IS_COMPLEX {
            refine(colours.iter_mut(), colours_of(1));
        }
        refine(colours.iter_mut().step_by(n + 1), (0..n).map(|index| scales.class(index)));
        Ok(Colouring::dense(n, colours)?)
    }
}

/// One part of the entries over their local scales, column by column.
fn scaled<T: Scalar>(
    matrix: MatRef<'_, T>,
    scales: &Scales,
    which: usize,
) -> impl Iterator<Item = f64> {
    matrix.col_iter().enumerate().flat_map(move |(j, column)| {
        column.iter().enumerate().map(move |(i, &entry)| part(entry, which) * scales.factor(i, j))
    })
}

/// Replaces each colour by a number for the pair that it makes with its `second`. Two zeros stay 0.
pub(crate) fn refine<'a>(
    colours: impl Iterator<Item = &'a mut u32>,
    second: impl IntoIterator<Item = u32>,
) {
    let (mut numbers, mut last) = (HashMap::from([(0, 0)]), (0, 0));
    for (colour, second) in colours.zip(second) {
        let (pair, next) = (u64::from(*colour) << 32 | u64::from(second), numbers.len() as u32);
        if pair != last.0 {
            last = (pair, *numbers.entry(pair).or_insert(next));
        }
        *colour = last.1;
    }
}
