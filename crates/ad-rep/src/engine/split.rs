//! Splits an invariant subspace into irreducible ones.

use std::ops::Range;

use ad_linalg::{Mat, MatRef, Scalar, hermitian_eigen, hermitian_part};

use crate::Error;
use crate::dense::{adjoint_times, clusters, energy, times};

/// Eigenvalues this close, relative to the element's Frobenius norm, are equal.
const EQUAL: f64 = 1e-11;

/// Eigenvectors mix by rounding error over the gap between their eigenvalues. So values closer
/// than this, relative to the largest, stay together until another element parts them.
const SAFE_GAP: f64 = 4e-3;

const MAX_ROUNDS: usize = 40;

/// A range of coordinates that the group keeps, with a basis made of irreducible pieces.
pub(crate) struct Part<T> {
    pub(crate) rows: Range<usize>,
    /// Unitary, and of the size of `rows`.
    pub(crate) basis: Mat<T>,
    /// The columns of each piece.
    pub(crate) pieces: Vec<Range<usize>>,
}

impl<T: Scalar> Part<T> {
    /// Splits all of `rows`. Each call of `sample` gives a new element of the commutant on them.
    pub(crate) fn split(
        rows: Range<usize>,
        mut sample: impl FnMut() -> Result<Mat<T>, Error>,
    ) -> Result<Self, Error> {
        if rows.len() == 1 {
            return Ok(Self { rows, basis: Mat::identity(1, 1), pieces: vec![0..1; 1] });
        }
        let element = hermitian_part(sample()?.as_ref());
        let (values, basis) = hermitian_eigen(element.as_ref())?.into_parts();
        let mut part = Self { rows, basis, pieces: Vec::new() };
        let pending = part.settle(&[(0, values)], element);
        part.split_further(pending, sample)
    }

    /// Splits each of the invariant subspaces that the given column ranges of `basis` span.
    pub(crate) fn split_within(
        basis: Mat<T>,
        subspaces: Vec<Range<usize>>,
        sample: impl FnMut() -> Result<Mat<T>, Error>,
    ) -> Result<Self, Error> {
        Self { rows: 0..basis.nrows(), basis, pieces: Vec::new() }.split_further(subspaces, sample)
    }

    fn split_further(
        mut self,
        mut pending: Vec<Range<usize>>,
        mut sample: impl FnMut() -> Result<Mat<T>, Error>,
    ) -> Result<Self, Error> {
        for _ in 0..MAX_ROUNDS {
            if pending.is_empty() {
                self.pieces.sort_by_key(|piece| piece.start);
                return Ok(self);
            }
            let element = hermitian_part(sample()?.as_ref());
            let spectra = self.diagonalise(&pending, element.as_ref())?;
            pending = self.settle(&spectra, element);
        }
        Err(Error::Unverified { what: "the split into irreducible subspaces" })
    }

    /// Rotates each range of columns onto eigenvectors of the element's compression to it.
    /// Returns the first column and the eigenvalues of each.
    fn diagonalise(
        &mut self,
        ranges: &[Range<usize>],
        element: MatRef<'_, T>,
    ) -> Result<Vec<(usize, Vec<f64>)>, Error> {
        let columns: Vec<usize> = ranges.iter().cloned().flatten().collect();
        let chosen =
            Mat::from_fn(self.rows.len(), columns.len(), |i, k| self.basis[(i, columns[k])]);
        let images = times(element, chosen.as_ref());
        let mut spectra = Vec::with_capacity(ranges.len());
        let mut at = 0;
        for range in ranges {
            let vectors = chosen.subcols(at, range.len());
            let compressed = adjoint_times(vectors, images.subcols(at, range.len()));
            let eigen = hermitian_eigen(hermitian_part(compressed.as_ref()).as_ref())?;
            let rotated = times(vectors, eigen.vectors());
            self.basis.subcols_mut(range.start, range.len()).copy_from(&rotated);
            spectra.push((range.start, eigen.into_parts().0));
            at += range.len();
        }
        Ok(spectra)
    }

    /// Records the eigenspaces that stand clear as pieces, and returns the crowded ranges.
    fn settle(&mut self, spectra: &[(usize, Vec<f64>)], element: Mat<T>) -> Vec<Range<usize>> {
        let norm = energy(element.as_ref()).sqrt();
        let typical = norm / (self.rows.len() as f64).sqrt();
        let all_values = spectra.iter().flat_map(|(_, values)| values);
        let largest = all_values.fold(typical, |most, value| value.abs().max(most));
        let mut crowded = Vec::new();
        for (start, values) in spectra {
            // A long spectrum has few safe gaps: ask for about its mean gap instead.
            for run in clusters(values, largest * SAFE_GAP.min(1.5 / values.len() as f64)) {
                let is_single = values[run.start] - values[run.end - 1] <= EQUAL * norm;
                let list = if is_single { &mut self.pieces } else { &mut crowded };
                list.push(start + run.start..start + run.end);
            }
        }
        crowded
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_near_coincidence_is_parted_by_the_next_element() {
        let (sin, cos) = 0.3f64.sin_cos();
        let axes = Mat::from_fn(2, 2, |i, j| [[cos, -sin], [sin, cos]][i][j]);
        let mut spectra = [[1.0 + 1e-9, 1.0], [2.0, -1.0]].into_iter();
        let part = Part::split(0..2, || {
            let values = spectra.next().unwrap();
            let entry = |i, j| (0..2).map(|k| axes[(i, k)] * values[k] * axes[(j, k)]).sum();
            Ok(Mat::<f64>::from_fn(2, 2, entry))
        })
        .unwrap();
        assert_eq!(part.pieces, [0..1, 1..2]);
        assert!(adjoint_times(axes.as_ref(), part.basis.as_ref())[(0, 1)].abs() < 1e-15);
    }
}
