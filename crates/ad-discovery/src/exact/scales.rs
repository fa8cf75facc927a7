//! The local scale of each entry, so that variables in small units keep their differences.

use ad_linalg::{MatRef, Scalar};

/// Magnitudes nearer than this share a scale, so that rounding never separates them.
const SAME_SCALE: f64 = 1e-3;

/// Indices in classes of like magnitude. Entries with the same two classes get exactly the same
/// factor, so equal entries stay equal.
pub(crate) struct Scales {
    classes: Vec<u32>,
    /// One over the square root of the class's magnitude, for each index.
    factors: Vec<f64>,
}

impl Scales {
    pub(crate) fn of<T: Scalar>(matrix: MatRef<'_, T>, tolerance: f64) -> Self {
        let n = matrix.nrows();
        let mut magnitudes = vec![0.0f64; n];
        for (j, column) in matrix.col_iter().enumerate() {
            let mut largest = 0.0f64;
            for (magnitude, entry) in magnitudes.iter_mut().zip(column.iter()) {
                let size = entry.re().abs().max(entry.im().abs());
                *magnitude = magnitude.max(size);
                largest = largest.max(size);
            }
            magnitudes[j] = magnitudes[j].max(largest);
        }
        Self::of_magnitudes(&magnitudes, tolerance)
    }

    pub(crate) fn of_magnitudes(magnitudes: &[f64], tolerance: f64) -> Self {
        let n = magnitudes.len();
        let mut descending: Vec<usize> = (0..n).collect();
        descending.sort_by(|&a, &b| magnitudes[b].total_cmp(&magnitudes[a]));
        let least_ratio = 1.0 - SAME_SCALE.max(tolerance);
        let alike = |&a: &usize, &b: &usize| magnitudes[b] >= least_ratio * magnitudes[a];
        let mut scales = Self { classes: vec![0; n], factors: vec![0.0; n] };
        for (class, members) in descending.chunk_by(alike).enumerate() {
            let factor = magnitudes[members[0]].max(f64::MIN_POSITIVE).sqrt().recip();
            for &index in members {
                (scales.classes[index], scales.factors[index]) = (class as u32, factor);
            }
        }
        scales
    }

    pub(crate) fn class(&self, index: usize) -> u32 {
        self.classes[index]
    }

    /// One over the local scale of entry `[i, j]`.
    #[inline]
    pub(crate) fn factor(&self, i: usize, j: usize) -> f64 {
        self.factors[i] * self.factors[j]
    }
}
