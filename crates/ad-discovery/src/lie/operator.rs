//! Operators as sorted lists of entries, so that one on a single site costs only its own entries.

use std::cmp::Ordering;

use ad_linalg::{SparseMatrix, c64};

use crate::Error;

#[derive(Clone, Default)]
pub(super) struct Operator(Vec<([u32; 2], c64)>);

impl Operator {
    /// Adds up the entries that share a place.
    fn new(entries: impl Iterator<Item = ([u32; 2], c64)>) -> Self {
        let mut entries = Vec::from_iter(entries);
        entries.sort_by_key(|&([row, column], _)| u64::from(row) << 32 | u64::from(column));
        entries.dedup_by(|next, kept| {
            let is_shared = next.0 == kept.0;
            if is_shared {
                kept.1 += next.1;
            }
            is_shared
        });
        entries.retain(|(_, value)| *value != c64::ZERO);
        entries.shrink_to_fit();
        Self(entries)
    }

    /// The Hermitian part of `factor·matrix` without its trace, of norm 1; `None` if there is none.
    pub(super) fn hermitian(matrix: &SparseMatrix<c64>, factor: c64) -> Option<Self> {
        /// What rounding leaves of a part that is 0, relative to the largest entry.
        const ROUNDING: f64 = 1e-12;
        let (n, factor) = (matrix.size(), factor / (2.0 * matrix.largest_magnitude()));
        let both = matrix.entries().flat_map(|(i, j, x)| {
            [([i as u32, j as u32], factor * x), ([j as u32, i as u32], (factor * x).conj())]
        });
        let mean = (0..n).map(|i| 2.0 * (factor * matrix.get(i, i)).re).sum::<f64>() / n as f64;
        let shift =
            (0..if mean.abs() > ROUNDING { n as u32 } else { 0 }).map(|i| ([i, i], (-mean).into()));
        let part = Self::new(both.chain(shift));
        part.0.iter().any(|(_, x)| x.norm() > ROUNDING).then(|| part.normalised())
    }

    pub(super) fn combined<'a>(terms: impl Iterator<Item = (f64, &'a Self)>) -> Self {
        Self::new(
            terms.flat_map(|(weight, term)| term.0.iter().map(move |&(at, x)| (at, x * weight))),
        )
    }

    pub(super) fn normalised(self) -> Self {
        Self::combined([(self.norm().recip(), &self)].into_iter())
    }

    /// `factor·[self, A]`, given `A` and its adjoint.
    pub(super) fn commutator(
        &self,
        [matrix, adjoint]: [&SparseMatrix<c64>; 2],
        factor: c64,
    ) -> Self {
        Self::new(self.0.iter().flat_map(|&([i, j], x)| {
            let ((columns, after), (rows, before)) =
                (matrix.row(j as usize), adjoint.row(i as usize));
            let first = columns.iter().zip(after).map(move |(&k, a)| ([i, k], x * a * factor));
            first.chain(
                rows.iter().zip(before).map(move |(&k, a)| ([k, j], -(a.conj() * x * factor))),
            )
        }))
    }

    /// `Re tr(selfᴴ·other)`.
    pub(super) fn dot(&self, other: &Self) -> f64 {
        let (mut i, mut j, mut sum) = (0, 0, 0.0);
        while let (Some((here, x)), Some((there, y))) = (self.0.get(i), other.0.get(j)) {
            match here.cmp(there) {
                Ordering::Less => i += 1,
                Ordering::Greater => j += 1,
                Ordering::Equal => (i, j, sum) = (i + 1, j + 1, sum + x.re * y.re + x.im * y.im),
            }
        }
        sum
    }

    pub(super) fn norm(&self) -> f64 {
        self.0.iter().map(|(_, x)| x.norm_sqr()).sum::<f64>().sqrt()
    }

    pub(super) fn entry_count(&self) -> usize {
        self.0.len()
    }

    pub(super) fn to_matrix(&self, size: usize) -> Result<SparseMatrix<c64>, Error> {
        let entries = self.0.iter().map(|&([i, j], x)| (i as usize, j as usize, x));
        Ok(SparseMatrix::from_entries(size, entries)?)
    }
}
