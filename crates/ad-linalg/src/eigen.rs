use faer::{Mat, MatRef};

use crate::checks::{ROUNDING_ASYMMETRY, check_hermitian, largest_magnitude, shape_mismatch};
use crate::products::scaled_hermitian_part;
use crate::{Error, Scalar, adjoint_product, hermitian_part, product};

/// Far above rounding, and far below the errors that bad scaling causes.
const RESIDUAL_LIMIT: f64 = 1e-11;

/// Eigenvalues, largest first, with their eigenvectors as columns.
#[derive(Clone, Debug)]
pub struct Eigen<T> {
    values: Vec<f64>,
    vectors: Mat<T>,
    residual: f64,
}

impl<T: Scalar> Eigen<T> {
    /// The eigenvalues, largest first.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Column `k` is the eigenvector of `values()[k]`.
    pub fn vectors(&self) -> MatRef<'_, T> {
        self.vectors.as_ref()
    }

    /// `‖(AV − VΛ)z‖ / (‖A‖₂‖z‖)` for one fixed, dense probe `z`.
    pub fn residual(&self) -> f64 {
        self.residual
    }

    /// The eigenvalues and eigenvectors, without a copy.
    pub fn into_parts(self) -> (Vec<f64>, Mat<T>) {
        (self.values, self.vectors)
    }
}

/// The eigenvalues, largest first, and orthonormal eigenvectors of a Hermitian matrix of any scale.
///
/// An asymmetry under 1e-8 of the largest entry counts as rounding and is averaged away.
///
/// # Errors
/// Those of [`check_hermitian`], and [`Error::NoConvergence`].
pub fn hermitian_eigen<T: Scalar>(a: MatRef<'_, T>) -> Result<Eigen<T>, Error> {
    let (scaled, scale) = rescaled(a)?;
    let n = a.nrows();
    let failure = Error::NoConvergence { size: n };
    let mut ascending = Mat::zeros(n, n);
    let Some(values) = T::backend_eigen(scaled.as_ref(), Some(ascending.as_mut())) else {
        return Err(failure);
    };
    let residual = probe_residual(scaled.as_ref(), &values, ascending.as_ref())?;
    if residual.is_nan() || residual > RESIDUAL_LIMIT {
        return Err(failure);
    }
    drop(scaled);
    let vectors = ascending.reverse_cols().to_owned();
    Ok(Eigen { values: descending(&values, scale), vectors, residual })
}

/// The eigenvalues alone, largest first, as from [`hermitian_eigen`].
///
/// # Errors
/// Those of [`check_hermitian`], and [`Error::NoConvergence`].
pub fn hermitian_eigenvalues<T: Scalar>(a: MatRef<'_, T>) -> Result<Vec<f64>, Error> {
    let (scaled, scale) = rescaled(a)?;
    let values = T::backend_eigen(scaled.as_ref(), None);
    Ok(descending(&values.ok_or(Error::NoConvergence { size: a.nrows() })?, scale))
}

/// Solves `A·v = λ·B·v` on the range of a positive semidefinite `B`, with `vᴴBv = 1`.
///
/// Directions where `B` is under `rank_tolerance` times its largest eigenvalue are left out, so
/// there are as many pairs as `B` has rank. The residual is that of the whitened problem.
///
/// # Errors
/// Those of [`hermitian_eigen`]; [`Error::ShapeMismatch`]; and [`Error::NotPositiveDefinite`] if
/// `B` has a negative eigenvalue past the tolerance.
pub fn generalized_eigen<T: Scalar>(
    a: MatRef<'_, T>,
    b: MatRef<'_, T>,
    rank_tolerance: f64,
) -> Result<Eigen<T>, Error> {
    check_hermitian(a, ROUNDING_ASYMMETRY)?;
    if a.shape() != b.shape() {
        return Err(shape_mismatch(a, b));
    }
    let metric = hermitian_eigen(b)?;
    let floor = rank_tolerance.max(0.0) * spectral_norm(&metric.values);
    if metric.values.last().is_some_and(|&least| least < -floor) {
        return Err(Error::NotPositiveDefinite);
    }
    let rank = metric.values.iter().take_while(|&&value| value > floor).count();
    let whitener =
        Mat::from_fn(b.nrows(), rank, |i, k| metric.vectors[(i, k)] / metric.values[k].sqrt());
    let whitened = adjoint_product(whitener.as_ref(), product(a, whitener.as_ref())?.as_ref())?;
    let eigen = hermitian_eigen(hermitian_part(whitened.as_ref()).as_ref())?;
    Ok(Eigen { vectors: product(whitener.as_ref(), eigen.vectors())?, ..eigen })
}

/// The Hermitian part of `a` over a power of two near its largest entry, and that power.
fn rescaled<T: Scalar>(a: MatRef<'_, T>) -> Result<(Mat<T>, f64), Error> {
    const EXPONENT_BITS: u64 = 0x7ff << 52;
    check_hermitian(a, ROUNDING_ASYMMETRY)?;
    let scale = f64::from_bits(largest_magnitude(a).to_bits() & EXPONENT_BITS);
    let scale = scale.max(f64::MIN_POSITIVE);
    Ok((scaled_hermitian_part(a, scale.recip()), scale))
}

fn descending(ascending: &[f64], scale: f64) -> Vec<f64> {
    ascending.iter().rev().map(|value| value * scale).collect()
}

fn spectral_norm(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

fn probe_residual<T: Scalar>(
    a: MatRef<'_, T>,
    values: &[f64],
    vectors: MatRef<'_, T>,
) -> Result<f64, Error> {
    let weight = |k: usize| 1.5 + (k as f64 * 2.4).sin();
    let probes = Mat::from_fn(values.len(), 2, |k, column| {
        T::from_real(if column == 0 { weight(k) } else { weight(k) * values[k] })
    });
    let images = product(vectors, probes.as_ref())?;
    let mapped = product(a, images.subcols(0, 1))?;
    let rows = 0..values.len();
    let error: f64 = rows.clone().map(|i| (mapped[(i, 0)] - images[(i, 1)]).norm_sqr()).sum();
    let length: f64 = rows.map(|k| weight(k).powi(2)).sum();
    Ok(if error == 0.0 { 0.0 } else { (error / length).sqrt() / spectral_norm(values) })
}
