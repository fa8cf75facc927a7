//! What a draft leaves of an invariant matrix, and the dense blocks that finish it.
//!
//! The blocks are read off a random invariant matrix, so a draft is checked and never trusted.

use ad_groups::SeededStream;
use ad_linalg::{
    Mat, MatRef, Scalar, adjoint_product, hermitian_eigen, hermitian_part, largest_magnitude,
    product,
};
use ad_transforms::{Error, Plan, Recipe};

use super::draft::Draft;
use super::invariant::Invariant;
use super::probe::{Probe, transformed_times};
use super::scheme::Scheme;
use crate::Label;

/// A probe's residual under this shows a diagonal matrix, with a diagonal good to `SAME_MEAN`.
const DIAGONAL: f64 = 5e-14;
/// Relative sizes. An entry under `ZERO` is rounding; after an eigendecomposition, whose vectors
/// are only as good as its gaps, so is one under `NEARLY_ZERO`.
const ZERO: f64 = 3e-11;
const NEARLY_ZERO: f64 = 1e-9;
const SAME_MEAN: f64 = 2e-12;
/// Blocks up to this size are read with one probe per column.
const PROBED_BLOCK: usize = 64;
/// A recipe with this share of a dense product's operations is no faster than it.
const DENSE_SHARE: f64 = 0.75;

/// A draft, and the sets of its coefficients that invariant matrices couple.
pub(super) struct Blocks<T> {
    draft: Draft,
    recipe: Recipe,
    blocks: Vec<Block<T>>,
}

struct Block<T> {
    members: Vec<usize>,
    /// Separates the isotypic components within the block, if it holds several.
    rotation: Option<Mat<T>>,
    /// The columns that are still coupled after the rotation.
    pieces: Vec<Piece>,
}

struct Piece {
    columns: Vec<usize>,
    /// The mean eigenvalue of the random matrix, which is the same throughout a component.
    mean: f64,
    component: usize,
}

impl<T: Scalar> Blocks<T> {
    pub(super) fn find(scheme: &Scheme, draft: Draft, seed: u64) -> Result<Self, Error> {
        let (recipe, mut stream) = (draft.recipe()?, SeededStream::new(seed));
        let generic = Invariant::<T>::generic(scheme, &mut stream);
        let probe = Probe::new(&recipe, &generic)?;
        let mut found = Self { draft, recipe, blocks: Vec::new() };
        let scale = if probe.residual <= DIAGONAL {
            let alone = |(member, &mean)| Block::whole(vec![member], mean);
            found.blocks = probe.diagonal.iter().enumerate().map(alone).collect();
            probe.diagonal.iter().fold(0.0, |most, value| value.abs().max(most))
        } else {
            let transformed = found.recipe.transform_matrix(generic.to_matrix().as_ref())?;
            let scale = largest_magnitude(transformed.as_ref());
            let pieces = pieces(transformed.as_ref(), ZERO * scale);
            found.blocks =
                pieces.into_iter().map(|piece| Block::whole(piece.columns, piece.mean)).collect();
            if !found.draft.adapted {
                let splitter = Invariant::generic(scheme, &mut stream);
                found.split(&splitter, transformed.as_ref(), NEARLY_ZERO * scale)?;
            }
            scale
        };
        found.number_components(SAME_MEAN * scale);
        Ok(found)
    }

    /// The eigenvectors of one random matrix lie in irreducibles; another links equivalent ones.
    fn split(
        &mut self,
        splitter: &Invariant<'_, T>,
        linker: MatRef<'_, T>,
        zero: f64,
    ) -> Result<(), Error> {
        let mut constant = vec![T::ONE; self.draft.len()];
        Plan::<T>::for_scalar(&self.recipe)?.forward(&mut constant)?;
        let entries = self.entries(splitter)?;
        for (block, entries) in
            self.blocks.iter_mut().zip(entries).filter(|(b, _)| b.members.len() > 1)
        {
            let (size, members) = (block.members.len(), &block.members);
            let (_, mut vectors) = hermitian_eigen(entries.as_ref())?.into_parts();
            if members[0] == 0 {
                // A wreath looks for the constant in coefficient 0.
                let overlap = |k: usize| {
                    (0..size)
                        .map(|i| vectors[(i, k)].conj() * constant[members[i]])
                        .sum::<T>()
                        .norm()
                };
                let nearest = (0..size).max_by(|&a, &b| overlap(a).total_cmp(&overlap(b)));
                ad_linalg::faer::perm::swap_cols_idx(vectors.as_mut(), 0, nearest.unwrap_or(0));
            }
            let links = in_basis(submatrix(linker, members).as_ref(), vectors.as_ref())?;
            let pieces = pieces(links.as_ref(), zero);
            if pieces.len() > 1 {
                (block.rotation, block.pieces) = (Some(vectors), pieces);
            }
        }
        Ok(())
    }

    fn number_components(&mut self, tolerance: f64) {
        let mut pieces: Vec<&mut Piece> =
            self.blocks.iter_mut().flat_map(|b| &mut b.pieces).collect();
        pieces.sort_by(|a, b| a.mean.total_cmp(&b.mean));
        for (component, run) in pieces.chunk_by_mut(|a, b| b.mean - a.mean <= tolerance).enumerate()
        {
            run.iter_mut().for_each(|piece| piece.component = component);
        }
    }

    /// Whether one transform diagonalises every invariant matrix.
    pub(super) fn is_fixed(&self) -> bool {
        self.blocks.iter().flat_map(|block| &block.pieces).all(|piece| piece.columns.len() == 1)
    }

    /// The operations per row in dense blocks, once a matrix has completed them.
    pub(super) fn dense_operations(&self) -> u64 {
        let sizes = self.blocks.iter().map(|block| block.members.len() as u64);
        sizes.filter(|&size| size > 1).map(|size| 2 * size * size).sum()
    }

    pub(super) fn fast_operations(&self) -> u64 {
        self.recipe.operations() / if self.recipe.is_real() { 1 } else { 4 }
    }

    /// The blocks of `UᴴRU`. As they do not overlap, one probe reads a column of each.
    fn entries(&self, matrix: &Invariant<'_, T>) -> Result<Vec<Mat<T>>, Error> {
        let n = self.draft.len();
        let widest = self.blocks.iter().map(|block| block.members.len()).max().unwrap_or(1);
        if widest > PROBED_BLOCK {
            let whole = self.recipe.transform_matrix(matrix.to_matrix().as_ref())?;
            return Ok(self
                .blocks
                .iter()
                .map(|block| submatrix(whole.as_ref(), &block.members))
                .collect());
        }
        let mut probes = vec![T::ZERO; widest * n];
        for (column, &member) in
            self.blocks.iter().flat_map(|block| block.members.iter().enumerate())
        {
            probes[column * n + member] = T::ONE;
        }
        let images = transformed_times(&self.recipe, matrix, probes)?;
        let read = |members: &[usize]| {
            hermitian_part(
                Mat::from_fn(members.len(), members.len(), |i, j| images[j * n + members[i]])
                    .as_ref(),
            )
        };
        Ok(self.blocks.iter().map(|block| read(&block.members)).collect())
    }

    /// The finished draft: adapted to the group and, given a matrix, diagonalising it.
    pub(super) fn draft(&self, matrix: Option<&Invariant<'_, T>>) -> Result<Draft, Error> {
        let entries = matrix.filter(|_| !self.is_fixed()).map(|m| self.entries(m)).transpose()?;
        let mut labels = self.draft.labels.clone();
        let (mut gathered, mut parts, mut untouched) =
            (Vec::new(), Vec::new(), Vec::<usize>::new());
        for (index, block) in self.blocks.iter().enumerate() {
            let rotation =
                block.completed(entries.as_ref().map(|entries| entries[index].as_ref()))?;
            if let Some(rotation) = rotation {
                let shared = Label::of_mixture(block.members.iter().map(|&member| &labels[member]));
                block.members.iter().for_each(|&member| labels[member] = shared.clone());
                parts.push(Recipe::dense(rotation.as_ref())?);
                gathered.extend(&block.members);
            } else {
                untouched.extend(&block.members);
            }
            for piece in &block.pieces {
                piece
                    .columns
                    .iter()
                    .for_each(|&k| labels[block.members[k]].component = piece.component);
            }
        }
        let mut draft = Draft { labels, adapted: true, ..self.draft.clone() };
        if parts.is_empty() {
            return Ok(draft);
        }
        if !untouched.is_empty() {
            untouched.sort_unstable();
            parts.push(Recipe::identity(untouched.len())?);
            gathered.extend(untouched);
        }
        draft.labels =
            gathered.iter().map(|&member: &usize| draft.labels[member].clone()).collect();
        let steps = vec![draft.core, Recipe::permutation(gathered)?, Recipe::direct_sum(parts)?];
        draft.core = Recipe::sequence(steps)?;
        dense_if_faster::<T>(draft)
    }
}

impl<T: Scalar> Block<T> {
    fn whole(members: Vec<usize>, mean: f64) -> Self {
        let piece = Piece { columns: (0..members.len()).collect(), mean, component: 0 };
        Self { members, rotation: None, pieces: vec![piece] }
    }

    /// The rotation followed by the KLT of `entries` within each piece; `None` for the identity.
    fn completed(&self, entries: Option<MatRef<'_, T>>) -> Result<Option<Mat<T>>, Error> {
        let Some(entries) = entries.filter(|entries| entries.nrows() > 1) else {
            return Ok(self.rotation.clone());
        };
        let Some(mut rotation) = self.rotation.clone() else {
            return Ok(Some(hermitian_eigen(entries)?.into_parts().1));
        };
        for Piece { columns, .. } in self.pieces.iter().filter(|piece| piece.columns.len() > 1) {
            let span =
                Mat::from_fn(rotation.nrows(), columns.len(), |i, k| rotation[(i, columns[k])]);
            let eigen = hermitian_eigen(in_basis(entries, span.as_ref())?.as_ref())?;
            let vectors = product(span.as_ref(), eigen.vectors())?;
            for (k, &column) in columns.iter().enumerate() {
                rotation.col_mut(column).copy_from(vectors.col(k));
            }
        }
        Ok(Some(rotation))
    }
}

fn dense_if_faster<T: Scalar>(draft: Draft) -> Result<Draft, Error> {
    let per_entry = if draft.core.is_real() { 2.0 } else { 8.0 };
    if (draft.core.operations() as f64) < DENSE_SHARE * per_entry * draft.len().pow(2) as f64 {
        return Ok(draft);
    }
    let core = Recipe::dense(draft.recipe()?.basis::<T>()?.as_ref())?;
    Ok(Draft { order: (0..draft.len()).collect(), core, ..draft })
}

/// The sets of indices that entries above `zero` connect, by their least members.
fn pieces<T: Scalar>(matrix: MatRef<'_, T>, zero: f64) -> Vec<Piece> {
    let mut unplaced: Vec<usize> = (0..matrix.nrows()).rev().collect();
    let mut pieces = Vec::new();
    while let Some(first) = unplaced.pop() {
        let (mut columns, mut next) = (vec![first], 0);
        while let Some(&j) = columns.get(next) {
            columns
                .extend(unplaced.extract_if(.., |&mut i| matrix[(i, j)].norm_sqr() > zero * zero));
            next += 1;
        }
        columns.sort_unstable();
        let mean = columns.iter().map(|&i| matrix[(i, i)].re()).sum::<f64>() / columns.len() as f64;
        pieces.push(Piece { columns, mean, component: 0 });
    }
    pieces
}

/// Rounding can leave a small block of a large matrix less Hermitian than the eigensolver accepts.
fn submatrix<T: Scalar>(matrix: MatRef<'_, T>, indices: &[usize]) -> Mat<T> {
    let size = indices.len();
    hermitian_part(Mat::from_fn(size, size, |i, j| matrix[(indices[i], indices[j])]).as_ref())
}

fn in_basis<T: Scalar>(matrix: MatRef<'_, T>, basis: MatRef<'_, T>) -> Result<Mat<T>, Error> {
    let result = adjoint_product(basis, product(matrix, basis)?.as_ref())?;
    Ok(hermitian_part(result.as_ref()))
}
