//! A few common factors, plus noise whose level differs from column to column.
//!
//! Shrinking the spectrum levels the noise, which is wrong when some columns are far noisier than
//! others. Here the factors and the noise are fitted in turn, as in maximum-likelihood factor
//! analysis, with one step of subspace iteration per turn in place of a full eigendecomposition.

use ad_groups::SeededStream;
use ad_linalg::{
    Mat, Scalar, adjoint_product, hermitian_eigen, hermitian_part, product, product_adjoint,
};

use super::matrices::dot;
use crate::Error;

const MOST_FACTORS: usize = 16;
const TURNS: usize = 8;
/// The least share of a column's variance that is noise.
const LEAST_NOISE: f64 = 1e-3;

/// The factor model of a correlation matrix of `count` rows.
pub(super) fn factor_model<T: Scalar>(correlation: &Mat<T>, count: usize) -> Result<Mat<T>, Error> {
    let size = correlation.nrows();
    let width = (size.min(count) / 3).clamp(1, MOST_FACTORS);
    // Noise alone gives eigenvalues up to Marchenko and Pastur's edge.
    let edge = (1.0 + (size as f64 / count as f64).sqrt()).powi(2);
    let mut stream = SeededStream::new(0);
    let start = Mat::from_fn(size, width, |_, _| T::standard_normal(|| stream.next_u64()));
    let mut span = product(correlation.as_ref(), start.as_ref())? + start;
    let (mut noise, mut loadings) = (vec![0.5f64; size], Mat::new());
    for _ in 0..TURNS {
        let deviations: Vec<f64> = noise.iter().map(|noise| noise.sqrt()).collect();
        let whiten = |a: &Mat<T>| Mat::from_fn(size, width, |i, k| a[(i, k)] / deviations[i]);
        let basis = orthonormal(whiten(&span));
        let image = whiten(&product(correlation.as_ref(), whiten(&basis).as_ref())?);
        let small = hermitian_part(adjoint_product(basis.as_ref(), image.as_ref())?.as_ref());
        let (values, rotation) = hermitian_eigen(small.as_ref())?.into_parts();
        let vectors = product(basis.as_ref(), rotation.as_ref())?;
        let image = product(image.as_ref(), rotation.as_ref())?;

        let strength = |&value: &f64| if value > edge { (value - 1.0).sqrt() } else { 0.0 };
        let strengths: Vec<f64> = values.iter().map(strength).collect();
        loadings = Mat::from_fn(size, width, |i, k| vectors[(i, k)] * strengths[k] * deviations[i]);
        for (i, noise) in noise.iter_mut().enumerate() {
            let common: f64 = (0..width).map(|k| loadings[(i, k)].norm_sqr()).sum();
            *noise = (1.0 - common).max(LEAST_NOISE);
        }
        // The shift keeps the columns independent when the correlations have low rank.
        let shifted = |i: usize, k: usize| image[(i, k)] + vectors[(i, k)] * LEAST_NOISE;
        span = Mat::from_fn(size, width, |i, k| shifted(i, k) * deviations[i]);
    }
    let mut model = product_adjoint(loadings.as_ref(), loadings.as_ref())?;
    (0..size).for_each(|j| model[(j, j)] += T::from_real(noise[j]));
    Ok(hermitian_part(model.as_ref()))
}

/// Modified Gram-Schmidt on independent columns.
fn orthonormal<T: Scalar>(mut columns: Mat<T>) -> Mat<T> {
    for k in 0..columns.ncols() {
        let length = dot(columns.col_as_slice(k), columns.col_as_slice(k)).sqrt();
        let unit: Vec<T> = columns.col_as_slice(k).iter().map(|&x| x / length).collect();
        for later in k + 1..columns.ncols() {
            let column = columns.col_as_slice_mut(later);
            let overlap: T = unit.iter().zip(&*column).map(|(&u, &x)| u.conj() * x).sum();
            column.iter_mut().zip(&unit).for_each(|(x, &u)| *x -= u * overlap);
        }
        columns.col_as_slice_mut(k).copy_from_slice(&unit);
    }
    columns
}
