//! Splits an invariant subspace into irreducible ones.

use std::ops::Range;

use ad_linalg::{Mat, Scalar, hermitian_eigen, hermitian_part};

use crate::Error;
use crate::dense::{adjoint_times, energy, times};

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
        Ok(Self::of(rows, Stack::split(|| Ok(vec![sample()?]), 0.0)?))
    }

    /// Splits each of the invariant subspaces that the given column ranges of `basis` span.
    pub(crate) fn split_within(
        basis: Mat<T>,
        subspaces: Vec<Range<usize>>,
        mut sample: impl FnMut() -> Result<Mat<T>, Error>,
    ) -> Result<Self, Error> {
        let (rows, stack) = (0..basis.nrows(), Stack { bases: vec![basis], pieces: Vec::new() });
        let pending = subspaces.into_iter().map(|columns| vec![(0, columns)]).collect();
        Ok(Self::of(rows, stack.split_further(pending, || Ok(vec![sample()?]), 0.0)?))
    }

    fn of(rows: Range<usize>, mut stack: Stack<T>) -> Self {
        let pieces = stack.pieces.into_iter().flatten().map(|(_, columns)| columns).collect();
        Self { rows, basis: stack.bases.swap_remove(0), pieces }
    }
}

/// Some columns of each of some members of a [`Stack`], by ascending member.
pub(crate) type Piece = Vec<(usize, Range<usize>)>;

/// The eigenvalues on a [`Piece`]: for each member, its first column and its values, descending.
type Spectrum = Vec<(usize, usize, Vec<f64>)>;

/// The smallest common eigenspaces of a block-diagonal algebra, with a basis for each block.
pub(crate) struct Stack<T> {
    pub(crate) bases: Vec<Mat<T>>,
    pub(crate) pieces: Vec<Piece>,
}

impl<T: Scalar> Stack<T> {
    /// Each call of `sample` gives the blocks of a new element, right to a relative `slack`.
    pub(crate) fn split(
        mut sample: impl FnMut() -> Result<Vec<Mat<T>>, Error>,
        slack: f64,
    ) -> Result<Self, Error> {
        let (element, mut spectrum) = (sample()?, Vec::new());
        let mut stack = Self { bases: Vec::new(), pieces: Vec::new() };
        for (member, block) in element.iter().enumerate() {
            let (values, basis) =
                hermitian_eigen(hermitian_part(block.as_ref()).as_ref())?.into_parts();
            stack.bases.push(basis);
            spectrum.push((member, 0, values));
        }
        let pending = stack.settle(&[spectrum], element, slack);
        stack.split_further(pending, sample, slack)
    }

    fn split_further(
        mut self,
        mut pending: Vec<Piece>,
        mut sample: impl FnMut() -> Result<Vec<Mat<T>>, Error>,
        slack: f64,
    ) -> Result<Self, Error> {
        for _ in 0..MAX_ROUNDS {
            if pending.is_empty() {
                self.pieces.sort_by_key(|piece| (piece[0].0, piece[0].1.start));
                return Ok(self);
            }
            let element = sample()?;
            let spectra = self.diagonalise(&pending, &element)?;
            pending = self.settle(&spectra, element, slack);
        }
        Err(Error::Unverified { what: "the split into irreducible subspaces" })
    }

    /// Rotates the columns of each piece onto eigenvectors of the element's compression to them.
    fn diagonalise(
        &mut self,
        pieces: &[Piece],
        element: &[Mat<T>],
    ) -> Result<Vec<Spectrum>, Error> {
        let mut by_member = vec![Vec::new(); self.bases.len()];
        for (index, piece) in pieces.iter().enumerate() {
            piece.iter().for_each(|(member, range)| by_member[*member].push((index, range)));
        }
        let mut spectra = vec![Spectrum::new(); pieces.len()];
        for (member, (basis, ranges)) in self.bases.iter_mut().zip(by_member).enumerate() {
            let columns: Vec<usize> = ranges.iter().flat_map(|&(_, range)| range.clone()).collect();
            let chosen = Mat::from_fn(basis.nrows(), columns.len(), |i, k| basis[(i, columns[k])]);
            let (images, mut at) = (times(element[member].as_ref(), chosen.as_ref()), 0);
            for (index, range) in ranges {
                let vectors = chosen.subcols(at, range.len());
                let compressed = adjoint_times(vectors, images.subcols(at, range.len()));
                let eigen = hermitian_eigen(hermitian_part(compressed.as_ref()).as_ref())?;
                basis
                    .subcols_mut(range.start, range.len())
                    .copy_from(times(vectors, eigen.vectors()));
                spectra[index].push((member, range.start, eigen.into_parts().0));
                at += range.len();
            }
        }
        Ok(spectra)
    }

    /// Records the eigenspaces that stand clear as pieces, and returns the crowded ones.
    fn settle(&mut self, spectra: &[Spectrum], element: Vec<Mat<T>>, slack: f64) -> Vec<Piece> {
        let norms = element.iter().map(|block| (energy(block.as_ref()), block.nrows() as f64));
        let (norm, typical) = norms.fold((0.0, 0.0), |(norm, typical), (energy, size)| {
            (energy.sqrt().max(norm), (energy / size).sqrt().max(typical))
        });
        let all_values = spectra.iter().flatten().flat_map(|(_, _, values)| values);
        let largest = all_values.fold(typical, |most, value| value.abs().max(most));
        let mut crowded = Vec::new();
        for spectrum in spectra {
            let mut merged: Vec<(f64, usize, usize)> = Vec::new();
            for (member, start, values) in spectrum {
                merged.extend(values.iter().zip(*start..).map(|(&x, column)| (x, *member, column)));
            }
            merged.sort_by(|a, b| b.0.total_cmp(&a.0));
            let equal = EQUAL * norm + slack * largest;
            // A long spectrum has few safe gaps: ask for about its mean gap instead.
            let distinct = merged.chunk_by(|a, b| a.0 - b.0 <= equal).count();
            let gap = largest * SAFE_GAP.min(1.5 / distinct as f64);
            for run in merged.chunk_by_mut(|above, below| above.0 - below.0 <= gap) {
                let is_single = run[0].0 - run[run.len() - 1].0 <= equal;
                run.sort_by_key(|&(_, member, column)| (member, column));
                let members = run.chunk_by(|a, b| a.1 == b.1);
                let piece = members.map(|own| (own[0].1, own[0].2..own[0].2 + own.len()));
                if is_single { &mut self.pieces } else { &mut crowded }.push(piece.collect());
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
