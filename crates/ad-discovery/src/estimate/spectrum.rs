//! Nonlinear shrinkage of the eigenvalues, for structure that no class describes.
//!
//! This is Ledoit and Wolf's quadratic-inverse shrinkage. It pulls each sample eigenvalue towards
//! its neighbours, so a few strong factors keep their size while the noise is levelled.

use ad_linalg::{Mat, Scalar, gram, hermitian_eigen};

use crate::Error;

/// Eigenvalues under this share of the largest are zeros.
const RANK_TOLERANCE: f64 = 1e-11;

/// `matrix`, a sample covariance of `freedom` degrees of freedom, with its eigenvalues shrunk.
pub(super) fn shrink_spectrum<T: Scalar>(matrix: &Mat<T>, freedom: usize) -> Result<Mat<T>, Error> {
    let (values, vectors) = hermitian_eigen(matrix.as_ref())?.into_parts();
    let roots: Vec<f64> = shrunk(&values, freedom).iter().map(|value| value.sqrt()).collect();
    let half = Mat::from_fn(roots.len(), roots.len(), |k, i| vectors[(i, k)].conj() * roots[k]);
    Ok(gram(half.as_ref()))
}

/// The shrunk values of a falling spectrum, up to a common factor.
fn shrunk(values: &[f64], freedom: usize) -> Vec<f64> {
    let positive = values.iter().take(freedom).take_while(|&&v| v > RANK_TOLERANCE * values[0]);
    let inverses: Vec<f64> = positive.map(|value| value.recip()).collect();
    let rank = inverses.len() as f64;
    // Zeros that a lack of rows does not explain are real, and stay.
    let lacks_rows = inverses.len() == freedom && freedom < values.len();
    let size = if lacks_rows { values.len() as f64 } else { rank };
    let ratio = size / freedom as f64;
    let bandwidth = (ratio.min(ratio.recip()).powi(2) / size).powf(0.35);
    let shrink = |&inverse: &f64| {
        let (mut real, mut imaginary) = (0.0, 0.0);
        for &other in &inverses {
            let (gap, width) = (other - inverse, bandwidth * other);
            let factor = other / (gap * gap + width * width) / rank;
            (real, imaginary) = (real + gap * factor, imaginary + width * factor);
        }
        let c = ratio.min(1.0);
        1.0 / (inverse * ((1.0 - c + c * real).powi(2) + (c * imaginary).powi(2)))
    };
    let mut result: Vec<f64> = inverses.iter().map(shrink).collect();
    let null = if lacks_rows { rank / ((ratio - 1.0) * inverses.iter().sum::<f64>()) } else { 0.0 };
    result.resize(values.len(), null);
    result
}
