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
    /// Gaussian, with each row 0.9 of the last plus fresh noise.
    Recording,
    /// Gaussian, with each row repeated from 1 to 11 times.
    Held,
    /// Gaussian, with each source keeping its own share, up to 0.95, of its last value.
    Drifting,
    /// Gaussian, with a size that wanders, as that of market returns does.
    Bursts,
    /// Gaussian, with each column leaking 10% into the others.
    Leaky,
    /// Gaussian, with each column negated at random.
    Signed,
}

impl Law {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Gaussian => "Gaussian",
            Self::Student => "t5",
            Self::Skewed => "skewed",
            Self::Summary => "covariance only",
            Self::Recording => "recording",
            Self::Held => "held rows",
            Self::Drifting => "unequal memories",
            Self::Bursts => "bursts",
            Self::Leaky => "10% leak",
            Self::Signed => "either polarity",
        }
    }
}

pub(super) fn draw<T: Scalar>(
    covariance: &Mat<T>,
    count: usize,
    law: Law,
    stream: &mut SeededStream,
) -> Outcome<Samples<T>> {
    let mut log_size = 0.0;
    let mut scale = || match law {
        Law::Bursts => {
            log_size = 0.98 * log_size + 0.1 * f64::standard_normal(|| stream.next_u64());
            f64::exp(log_size)
        }
        Law::Student => {
            let squares = (0..5).map(|_| f64::standard_normal(|| stream.next_u64()).powi(2));
            (3.0 / squares.sum::<f64>()).sqrt()
        }
        _ => 1.0,
    };
    let scales: Vec<f64> = (0..count).map(|_| scale()).collect();
    let mut sources = Mat::from_fn(covariance.nrows(), count, |_, row| match law {
        Law::Skewed => T::from_real(-(1.0 - stream.unit()).ln() - 1.0),
        _ => T::standard_normal(|| stream.next_u64()) * scales[row],
    });
    let (size, mut held) = (covariance.nrows(), 0);
    for row in 1..count {
        held = if held == 0 { 1 + stream.below(11) } else { held } - 1;
        for j in 0..size {
            let memory: f64 = match law {
                Law::Recording => 0.9,
                Law::Drifting => 0.95 * j as f64 / (size - 1) as f64,
                Law::Held if held > 0 => 1.0,
                _ => break,
            };
            let fresh = sources[(j, row)] * (1.0 - memory * memory).sqrt();
            sources[(j, row)] = sources[(j, row - 1)] * memory + fresh;
        }
    }
    let wiring = Mat::from_fn(size, size, |i, j| match law {
        Law::Leaky => {
            T::from_real(f64::from(i == j))
                + T::standard_normal(|| stream.next_u64()) * (0.1 / (size as f64).sqrt())
        }
        Law::Signed if i == j && stream.below(2) == 1 => -T::ONE,
        _ => T::from_real(f64::from(i == j)),
    });
    let mixing = product(wiring.as_ref(), Cholesky::new(covariance.as_ref())?.lower())?;
    let mixed = product(mixing.as_ref(), sources.as_ref())?;
    let samples = Samples::from_rows(mixed.transpose())?;
    if law == Law::Summary {
        return Ok(Samples::from_covariance(samples.covariance().as_ref(), count)?);
    }
    Ok(samples)
}
