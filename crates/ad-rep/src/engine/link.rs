//! Gathers equivalent irreducible subspaces into families, and aligns their bases.

use std::ops::Range;

use ad_groups::{SeededStream, strongest_forest};
use ad_linalg::{Mat, MatRef, Scalar};

use super::{Algebra, Part, division};
use crate::Error;
use crate::dense::{adjoint_times, compress, energy, times, unitary_factor};

/// A coupling under this, relative to a typical eigenvalue of the element, is rounding.
const NEGLIGIBLE: f64 = 1e-8;

/// An irreducible subspace: orthonormal columns that vanish outside `rows`.
pub(crate) struct Subspace<T> {
    pub(crate) rows: Range<usize>,
    pub(crate) basis: Mat<T>,
}

/// All the copies of one irreducible. The group has the same matrices in each copy's basis.
pub(crate) struct Family<T> {
    /// The dimension over the scalars of the maps that commute with one copy: 1, 2 or 4.
    pub(crate) units: usize,
    pub(crate) copies: Vec<Subspace<T>>,
}

struct Piece<'a, T> {
    rows: Range<usize>,
    basis: MatRef<'a, T>,
    /// The first of its columns among those of all the parts.
    offset: usize,
}

/// Sorts the pieces of `parts`, which tile the coordinates in order, into aligned families.
pub(crate) fn link<T: Scalar>(
    algebra: &dyn Algebra<T>,
    parts: &[Part<T>],
    stream: &mut SeededStream,
) -> Result<Vec<Family<T>>, Error> {
    let size = parts.last().map_or(0, |part| part.rows.end);
    let pieces: Vec<Piece<'_, T>> = parts.iter().flat_map(pieces_of).collect();
    let coupling = in_basis(algebra.sample(0..size, stream)?, parts);
    let floor = NEGLIGIBLE * (energy(coupling.as_ref()) / size as f64).sqrt();
    let block = |to: usize, from: usize| {
        let (to, from) = (&pieces[to], &pieces[from]);
        coupling.submatrix(to.offset, from.offset, to.basis.ncols(), from.basis.ncols())
    };
    let strength = |to: usize, from: usize| {
        let block = block(to, from);
        let dimension = block.ncols();
        if block.nrows() == dimension { energy(block) / dimension as f64 } else { 0.0 }
    };

    let mut second = SecondElement { algebra, drawn: None };
    let mut families = Vec::new();
    // No basis is aligned through a weak coupling.
    let forest = strongest_forest(pieces.len(), floor * floor, strength);
    let mut rotations = vec![None; pieces.len()];
    for tree in forest.chunk_by(|_, (_, parent)| parent.is_some()) {
        let root = tree[0].0;
        let units = division::imaginary_units(block(root, root), floor, || {
            second.compressed_to(&pieces[root], stream)
        })?;
        rotations[root] = division::standard_basis(&units, stream)?;
        for &(piece, parent) in &tree[1..] {
            let parent = parent.expect("only a root has no parent");
            rotations[piece] =
                Some(unitary_factor(rotated(block(piece, parent), &rotations[parent])));
        }
        let mut copies: Vec<(usize, Subspace<T>)> = (tree.iter())
            .map(|&(piece, _)| {
                let Piece { rows, basis, offset } = &pieces[piece];
                (
                    *offset,
                    Subspace { rows: rows.clone(), basis: rotated(*basis, &rotations[piece]) },
                )
            })
            .collect();
        copies.sort_by_key(|(offset, _)| *offset);
        let copies = copies.into_iter().map(|(_, copy)| copy).collect();
        families.push(Family { units: units.len() + 1, copies });
    }
    Ok(families)
}

fn pieces_of<T: Scalar>(part: &Part<T>) -> impl Iterator<Item = Piece<'_, T>> {
    part.pieces.iter().map(|columns| Piece {
        rows: part.rows.clone(),
        basis: part.basis.subcols(columns.start, columns.len()),
        offset: part.rows.start + columns.start,
    })
}

fn rotated<T: Scalar>(a: MatRef<'_, T>, rotation: &Option<Mat<T>>) -> Mat<T> {
    rotation.as_ref().map_or_else(|| a.to_owned(), |rotation| times(a, rotation.as_ref()))
}

/// `Uᴴ·A·U` for the block-diagonal `U` of the parts.
fn in_basis<T: Scalar>(mut a: Mat<T>, parts: &[Part<T>]) -> Mat<T> {
    for Part { rows, basis, .. } in parts.iter().filter(|part| part.rows.len() > 1) {
        let columns = times(a.subcols(rows.start, rows.len()), basis.as_ref());
        a.subcols_mut(rows.start, rows.len()).copy_from(&columns);
        let lines = adjoint_times(basis.as_ref(), a.subrows(rows.start, rows.len()));
        a.subrows_mut(rows.start, rows.len()).copy_from(&lines);
    }
    a
}

/// One more element, drawn only if a piece may be quaternionic and shared by a part's pieces.
struct SecondElement<'a, T> {
    algebra: &'a dyn Algebra<T>,
    drawn: Option<(Range<usize>, Mat<T>)>,
}

impl<T: Scalar> SecondElement<'_, T> {
    fn compressed_to(
        &mut self,
        piece: &Piece<'_, T>,
        stream: &mut SeededStream,
    ) -> Result<Mat<T>, Error> {
        let element = match self.drawn.take() {
            Some((rows, element)) if rows == piece.rows => element,
            _ => self.algebra.sample(piece.rows.clone(), stream)?,
        };
        let compressed = compress(element.as_ref(), piece.basis);
        self.drawn = Some((piece.rows.clone(), element));
        Ok(compressed)
    }
}
