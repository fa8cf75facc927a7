//! The dense blocks that finish a draft.

use ad_linalg::{Mat, MatRef, Scalar, adjoint_product, hermitian_eigen, hermitian_part, product};
use ad_rep::{Basis, Coupled, Invariant};
use ad_transforms::{Error, Plan, Recipe};

use super::draft::Draft;
use super::scheme::Scheme;
use crate::Label;

/// A recipe with this share of a dense product's operations is no faster than it.
const DENSE_SHARE: f64 = 0.75;

/// A draft, and the sets of its coefficients that invariant matrices couple.
pub(super) struct Finish<T> {
    draft: Draft,
    planned: Planned<T>,
    sets: Vec<Coupled<T>>,
}

struct Planned<T>(Plan<T>);

const FITS: &str = "invariant matrices are finite, and of the plan's size";

impl<T: Scalar> Basis<T> for Planned<T> {
    fn forward(&self, vectors: &mut [T]) {
        self.0.forward(vectors).expect(FITS);
    }

    fn inverse(&self, vectors: &mut [T]) {
        self.0.inverse(vectors).expect(FITS);
    }

    fn transform_matrix(&self, matrix: MatRef<'_, T>) -> Mat<T> {
        self.0.recipe().transform_matrix(matrix).expect(FITS)
    }
}

impl<T: Scalar> Finish<T> {
    pub(super) fn find(scheme: &Scheme, draft: Draft, seed: u64) -> Result<Self, crate::Error> {
        let planned = Planned(Plan::for_scalar(&draft.recipe()?)?);
        Ok(Self { sets: scheme.components(&planned, draft.adapted, seed)?, draft, planned })
    }

    /// Whether one transform diagonalises every invariant matrix.
    pub(super) fn is_fixed(&self) -> bool {
        self.sets.iter().flat_map(Coupled::pieces).all(|(columns, _)| columns.len() == 1)
    }

    /// The operations per row in dense blocks, once a matrix has completed them.
    pub(super) fn dense_operations(&self) -> u64 {
        let sizes = self.sets.iter().map(|set| set.members().len() as u64);
        sizes.filter(|&size| size > 1).map(|size| 2 * size * size).sum()
    }

    pub(super) fn fast_operations(&self) -> u64 {
        let recipe = self.planned.0.recipe();
        recipe.operations() / if recipe.is_real() { 1 } else { 4 }
    }

    /// The finished draft: adapted to the group and, given a matrix, diagonalising it.
    pub(super) fn draft(&self, matrix: Option<&Invariant<'_, T>>) -> Result<Draft, Error> {
        let matrix = matrix.filter(|_| !self.is_fixed());
        let entries = matrix.map(|m| m.blocks(&self.planned, &self.sets)).transpose()?;
        let mut labels = self.draft.labels.clone();
        let (mut gathered, mut parts, mut untouched) =
            (Vec::new(), Vec::new(), Vec::<usize>::new());
        for (index, set) in self.sets.iter().enumerate() {
            let members = set.members();
            let rotation = completed(set, entries.as_ref().map(|entries| entries[index].as_ref()))?;
            if let Some(rotation) = rotation {
                let shared = Label::of_mixture(members.iter().map(|&member| &labels[member]));
                members.iter().for_each(|&member| labels[member] = shared.clone());
                parts.push(Recipe::dense(rotation.as_ref())?);
                gathered.extend(members);
            } else {
                untouched.extend(members);
            }
            for (columns, component) in set.pieces() {
                columns.iter().for_each(|&k| labels[members[k]].component = component);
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

/// The set's rotation followed by the KLT of `entries` within each piece; `None` for the identity.
fn completed<T: Scalar>(
    set: &Coupled<T>,
    entries: Option<MatRef<'_, T>>,
) -> Result<Option<Mat<T>>, Error> {
    let rotation = set.rotation().map(|rotation| rotation.to_owned());
    let Some(entries) = entries.filter(|entries| entries.nrows() > 1) else { return Ok(rotation) };
    let Some(mut rotation) = rotation else {
        return Ok(Some(hermitian_eigen(entries)?.into_parts().1));
    };
    for (columns, _) in set.pieces().filter(|(columns, _)| columns.len() > 1) {
        let span = Mat::from_fn(rotation.nrows(), columns.len(), |i, k| rotation[(i, columns[k])]);
        let within = adjoint_product(span.as_ref(), product(entries, span.as_ref())?.as_ref())?;
        let eigen = hermitian_eigen(hermitian_part(within.as_ref()).as_ref())?;
        let vectors = product(span.as_ref(), eigen.vectors())?;
        for (k, &column) in columns.iter().enumerate() {
            rotation.col_mut(column).copy_from(vectors.col(k));
        }
    }
    Ok(Some(rotation))
}

fn dense_if_faster<T: Scalar>(draft: Draft) -> Result<Draft, Error> {
    let per_entry = if draft.core.is_real() { 2.0 } else { 8.0 };
    if (draft.core.operations() as f64) < DENSE_SHARE * per_entry * draft.len().pow(2) as f64 {
        return Ok(draft);
    }
    let core = Recipe::dense(draft.recipe()?.basis::<T>()?.as_ref())?;
    Ok(Draft { order: (0..draft.len()).collect(), core, ..draft })
}
