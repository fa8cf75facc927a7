//! The generalised eigenproblem `M·c = λ·G·c`, and the matrices that its eigenvectors stand for.

use ad_groups::Permutation;
use ad_linalg::{
    Mat, Scalar, adjoint_product, generalized_eigen, hermitian_eigen, product, product_adjoint,
};

use super::Candidates;
use super::deflation::{agreements, overlap};
use crate::Error;
use crate::measures::ratio;

/// Directions of the span whose Gram eigenvalue is under this share of the largest are dependent.
const RANK_TOLERANCE: f64 = 1e-10;

/// Eigenvalues of listed candidates under this share of the largest possible are rounding.
const LISTED_ROUNDING: f64 = 1e-12;

/// The same for all matrices, whose eigenvalues are squares of accurate differences.
const FULL_ROUNDING: f64 = 1e-24;

/// Commutators are formed in panels of about this many entries, to bound the memory.
const PANEL: usize = 1 << 20;

/// The modes of the eigenproblem that commute within a tolerance, and the best one that does not.
/// They are orthonormal matrices.
pub(super) struct Pencil<'a, T> {
    /// The δ² of each mode, ascending.
    values: Vec<f64>,
    commuting: usize,
    modes: Modes<'a, T>,
}

enum Modes<'a, T> {
    /// Column `k` holds mode `k`'s coefficients on the candidates, less their multiples of `I`.
    Listed { candidates: &'a Candidates<T>, coefficients: Mat<T> },
    /// Mode `(a, b)` is `uₐ·u_bᴴ`, for eigenvectors `u` of the matrix.
    Outer { vectors: Mat<T>, pairs: Vec<(usize, usize)> },
}

impl<'a, T: Scalar> Pencil<'a, T> {
    pub(super) fn new(
        matrix: &Mat<T>,
        candidates: &'a Candidates<T>,
        tolerance: f64,
    ) -> Result<Self, Error> {
        let total = matrix.squared_norm_l2();
        // A permutation's δ is a mean over modes, so some of its modes lie above it.
        let width = (2.0 * tolerance).powi(2);
        let (mut values, modes, rounding) = if candidates.spans_everything() {
            let (values, modes) = outer_modes(matrix, total, width.max(FULL_ROUNDING))?;
            (values, modes, FULL_ROUNDING)
        } else {
            let (values, coefficients) = listed_modes(matrix, total, candidates)?;
            let rounding = LISTED_ROUNDING * values.last().unwrap_or(&0.0).max(FULL_ROUNDING);
            (values, Modes::Listed { candidates, coefficients }, rounding)
        };
        let commuting = values.partition_point(|&value| value <= width.max(rounding));
        values.truncate(commuting + 1);
        Ok(Self { values, commuting, modes })
    }

    /// The δ² of each mode, ascending.
    pub(super) fn values(&self) -> &[f64] {
        &self.values
    }

    /// How many of the modes commute within the tolerance.
    pub(super) fn commuting(&self) -> usize {
        self.commuting
    }

    /// The combination of the first modes with these weights.
    pub(super) fn combine(&self, weights: &[T]) -> Result<Mat<T>, Error> {
        match &self.modes {
            Modes::Listed { candidates, coefficients } => {
                let weight = |i: usize| {
                    weights.iter().enumerate().map(|(k, &w)| coefficients[(i, k)] * w).sum()
                };
                Ok(traceless_combination(candidates, (0..coefficients.nrows()).map(weight)))
            }
            Modes::Outer { vectors, pairs } => {
                let mut inner = Mat::zeros(vectors.nrows(), vectors.nrows());
                pairs.iter().zip(weights).for_each(|(&pair, &weight)| inner[pair] = weight);
                let half = product(vectors.as_ref(), inner.as_ref())?;
                Ok(product_adjoint(half.as_ref(), vectors.as_ref())?)
            }
        }
    }

    /// The weights of a permutation matrix on the commuting modes.
    pub(super) fn weights_of(&self, p: &Permutation) -> Result<Vec<T>, Error> {
        let n = p.degree();
        match &self.modes {
            Modes::Listed { candidates, coefficients } => {
                let overlaps = traceless_overlaps(candidates, p);
                let weight = |k: usize| {
                    overlaps.iter().enumerate().map(|(i, &x)| coefficients[(i, k)].conj() * x).sum()
                };
                Ok((0..self.commuting).map(weight).collect())
            }
            Modes::Outer { vectors, pairs } => {
                let pulled = Mat::from_fn(n, n, |i, k| vectors[(p.image(i), k)]);
                let inner = adjoint_product(pulled.as_ref(), vectors.as_ref())?;
                Ok(pairs[..self.commuting].iter().map(|&pair| inner[pair]).collect())
            }
        }
    }
}

/// `[R, [R, uₐ·u_bᴴ]] = (λₐ − λ_b)²·uₐ·u_bᴴ`. Keeps the pairs within `width`, and the next.
fn outer_modes<'a, T: Scalar>(
    matrix: &Mat<T>,
    total: f64,
    width: f64,
) -> Result<(Vec<f64>, Modes<'a, T>), Error> {
    let (spectrum, vectors) = hermitian_eigen(matrix.as_ref())?.into_parts();
    let value = |&(a, b): &(usize, usize)| ratio((spectrum[a] - spectrum[b]).powi(2), total);
    let n = spectrum.len();
    let all = || (0..n).flat_map(|a| (0..n).map(move |b| (a, b)));
    let by_value = |x: &(usize, usize), y: &(usize, usize)| value(x).total_cmp(&value(y));
    let mut pairs: Vec<_> = all().filter(|pair| value(pair) <= width).collect();
    pairs.sort_by(by_value);
    pairs.extend(all().filter(|pair| value(pair) > width).min_by(by_value));
    Ok((pairs.iter().map(value).collect(), Modes::Outer { vectors, pairs }))
}

/// The ascending δ², and the coefficients of the modes.
fn listed_modes<T: Scalar>(
    matrix: &Mat<T>,
    total: f64,
    candidates: &Candidates<T>,
) -> Result<(Vec<f64>, Mat<T>), Error> {
    let (stiffness, gram) = (commutator_gram(matrix, candidates)?, traceless_gram(candidates));
    let eigen = generalized_eigen(stiffness.as_ref(), gram.as_ref(), RANK_TOLERANCE)?;
    let values = eigen.values().iter().rev().map(|value| ratio(value.max(0.0), total));
    Ok((values.collect(), eigen.vectors().reverse_cols().to_owned()))
}

/// `Mᵢⱼ = ⟨[R, Bᵢ], [R, Bⱼ]⟩`, which is `tr(Bᵢᴴ·[R, [R, Bⱼ]])`.
fn commutator_gram<T: Scalar>(
    matrix: &Mat<T>,
    candidates: &Candidates<T>,
) -> Result<Mat<T>, Error> {
    let (n, permutations) = (candidates.degree(), candidates.permutations());
    let count = permutations.len() + candidates.matrices().len();
    let width = (PANEL / (n * count.max(1))).clamp(1, n);
    let mut gram = Mat::<T>::zeros(count, count);
    for first in (0..n).step_by(width) {
        let width = width.min(n - first);
        let mut panel = Mat::<T>::zeros(n * width, count);
        for (k, p) in permutations.iter().enumerate() {
            for (j, column) in (first..).zip(panel.col_as_slice_mut(k).chunks_exact_mut(n)) {
                // (R·P − P·R)[p(i), j] = R[p(i), p(j)] − R[i, j]
                let (here, there) = (matrix.col_as_slice(j), matrix.col_as_slice(p.image(j)));
                for (&x, &image) in here.iter().zip(p.images()) {
                    column[image as usize] = there[image as usize] - x;
                }
            }
        }
        for (k, b) in (permutations.len()..).zip(candidates.matrices()) {
            let left = product(matrix.as_ref(), b.subcols(first, width))?;
            let right = product(b.as_ref(), matrix.subcols(first, width))?;
            for (at, entry) in panel.col_as_slice_mut(k).iter_mut().enumerate() {
                *entry = left[(at % n, at / n)] - right[(at % n, at / n)];
            }
        }
        let share = adjoint_product(panel.as_ref(), panel.as_ref())?;
        gram = Mat::from_fn(count, count, |i, j| gram[(i, j)] + share[(i, j)]);
    }
    Ok(gram)
}

/// `Gᵢⱼ = ⟨Bᵢ, Bⱼ⟩` once each candidate has lost its multiple of the identity.
fn traceless_gram<T: Scalar>(candidates: &Candidates<T>) -> Mat<T> {
    let (permutations, matrices) = (candidates.permutations(), candidates.matrices());
    let columns: Vec<Vec<T>> =
        permutations.iter().map(|p| traceless_overlaps(candidates, p)).collect();
    let n = candidates.degree();
    let means: Vec<T> = matrices.iter().map(|b| trace(b) / n as f64).collect();
    let entry = |k: usize, i: usize, j: usize| {
        matrices[k][(i, j)] - if i == j { means[k] } else { T::ZERO }
    };
    let between = |a: usize, b: usize| {
        (0..n).map(|j| (0..n).map(|i| entry(a, i, j).conj() * entry(b, i, j)).sum::<T>()).sum()
    };
    let count = permutations.len() + matrices.len();
    Mat::from_fn(count, count, |i, j| match (columns.get(i), columns.get(j)) {
        (_, Some(column)) => column[i],
        (Some(column), _) => column[j].conj(),
        _ => between(i - columns.len(), j - columns.len()),
    })
}

/// `⟨Bᵢ − I·tr(Bᵢ)/M, P⟩` for each candidate.
fn traceless_overlaps<T: Scalar>(candidates: &Candidates<T>, p: &Permutation) -> Vec<T> {
    let identity = Permutation::identity(p.degree());
    let share = agreements(p, &identity) / p.degree() as f64;
    let permutations = (candidates.permutations().iter())
        .map(|b| T::from_real(agreements(b, p) - agreements(b, &identity) * share));
    let matrices = candidates.matrices().iter().map(|b| (overlap(p, b) - trace(b) * share).conj());
    permutations.chain(matrices).collect()
}

fn traceless_combination<T: Scalar>(
    candidates: &Candidates<T>,
    mut weights: impl Iterator<Item = T>,
) -> Mat<T> {
    let n = candidates.degree();
    let mut sum = Mat::<T>::zeros(n, n);
    for (p, weight) in candidates.permutations().iter().zip(&mut weights) {
        (0..n).for_each(|j| sum[(p.image(j), j)] += weight);
    }
    for (b, weight) in candidates.matrices().iter().zip(weights) {
        sum = Mat::from_fn(n, n, |i, j| sum[(i, j)] + b[(i, j)] * weight);
    }
    let mean = trace(&sum) / n as f64;
    (0..n).for_each(|i| sum[(i, i)] -= mean);
    sum
}

fn trace<T: Scalar>(a: &Mat<T>) -> T {
    (0..a.nrows()).map(|i| a[(i, i)]).sum()
}
