//! Rows with a given covariance.

use algebraic_diversity::discovery::Samples;
use algebraic_diversity::groups::SeededStream;
use algebraic_diversity::linalg::{Cholesky, Mat, Scalar, product};

use crate::Outcome;

/// The law of the rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Law {
    Gaussian,
    /// Multivariate Student with 5 degrees of freedom.
    Student,
    /// Independent centred exponentials, mixed by the Cholesky factor. Only the covariance is
    /// symmetric, and not the law.
    Skewed,
    /// Gaussian, with only the sample covariance and the count kept.
    Summary,
}

impl Law {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Gaussian => "Gaussian",
            Self::Student => "t5",
            Self::Skewed => "skewed",
            Self::Summary => "covariance only",
        }
    }
}

pub(super) fn draw<T: Scalar>(
    covariance: &Mat<T>,
    count: usize,
    law: Law,
    stream: &mut SeededStream,
) -> Outcome<Samples<T>> {
    let mut scale = || match law {
        Law::Student => {
            let squares = (0..5).map(|_| f64::standard_normal(|| stream.next_u64()).powi(2));
            (3.0 / squares.sum::<f64>()).sqrt()
        }
        _ => 1.0,
    };
    let scales: Vec<f64> = (0..count).map(|_| scale()).collect();
    let sources = Mat::from_fn(covariance.nrows(), count, |_, row| match law {
        Law::Skewed => T::from_real(-(1.0 - stream.unit()).ln() - 1.0),
        _ => T::standard_normal(|| stream.next_u64()) * scales[row],
    });
    let mixed = product(Cholesky::new(covariance.as_ref())?.lower(), sources.as_ref())?;
    let samples = Samples::from_rows(mixed.transpose())?;
    if law == Law::Summary {
        return Ok(Samples::from_covariance(samples.covariance().as_ref(), count)?);
    }
    Ok(samples)
}
