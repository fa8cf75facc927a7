//! The noise of a covariance, measured by how stretches of successive rows differ.
//!
//! That needs no model of how the rows depend on each other, nor of their tails.

use ad_linalg::{Mat, Scalar, adjoint_product};
use statrs::distribution::{ContinuousCDF, FisherSnedecor};

use crate::Error;
use crate::samples::{second_moment, stretch_count};

/// Fewer rows than this are taken to be independent.
pub(super) const LEAST_ROWS: usize = 64;
/// The chance that independent rows are taken for dependent ones, which costs only some power.
const FALSE_ALARMS: f64 = 0.01;

/// The number of rows and the second moment of each stretch.
pub(crate) type Stretches<T> = Vec<(usize, Mat<T>)>;

/// The stretches of samples that lie one in each column.
pub(super) fn stretches_of<T: Scalar>(samples: &Mat<T>) -> Stretches<T> {
    let count = stretch_count(samples.nrows());
    let start = |stretch: usize| stretch * samples.ncols() / count;
    let of = |stretch: usize| {
        let length = start(stretch + 1) - start(stretch);
        (length, second_moment(samples.subcols(start(stretch), length).transpose()))
    };
    (0..count).map(of).collect()
}

/// The noise in one linear part of a second moment.
pub(super) struct Noise {
    /// The mean of the part's squared error, times the number of rows.
    pub(super) size: f64,
    /// The number of equally noisy directions that would vary as this does.
    pub(super) directions: f64,
    /// The degrees of freedom with which the size is known.
    freedom: f64,
}

impl Noise {
    /// Measures it on four or more stretches. The part is a square matrix.
    pub(super) fn of<T: Scalar>(
        stretches: Stretches<T>,
        part: impl Fn(&Mat<T>) -> Mat<T>,
    ) -> Result<Self, Error> {
        let (count, lengths) =
            (stretches.len(), Vec::from_iter(stretches.iter().map(|stretch| stretch.0 as f64)));
        let total: f64 = lengths.iter().sum();
        let (mut parts, mut mean) = (Mat::<T>::new(), Vec::new());
        for (k, (_, moment)) in stretches.into_iter().enumerate() {
            let part = part(&moment);
            let side = part.nrows();
            if k == 0 {
                (parts, mean) = (Mat::zeros(side * side, count), vec![T::ZERO; side * side]);
            }
            for (j, column) in parts.col_as_slice_mut(k).chunks_mut(side).enumerate() {
                column.copy_from_slice(part.col_as_slice(j));
            }
            mean.iter_mut()
                .zip(parts.col_as_slice(k))
                .for_each(|(m, &x)| *m += x * (lengths[k] / total));
        }
        for (k, root) in lengths.iter().map(|length| length.sqrt()).enumerate() {
            parts
                .col_as_slice_mut(k)
                .iter_mut()
                .zip(&mean)
                .for_each(|(x, &m)| *x = (*x - m) * root);
        }
        let gram = adjoint_product(parts.as_ref(), parts.as_ref())?;
        let (free, length) = ((count - 1) as f64, |k: usize| gram[(k, k)].re().sqrt().max(1e-150));
        // Centring makes any two stretches slightly opposed.
        let cosine = |k: usize, l: usize| gram[(k, l)].re() / length(k) / length(l) + 1.0 / free;
        let pairs = (0..count).flat_map(|k| (0..k).map(move |l| (k, l)));
        let overlap =
            pairs.map(|(k, l)| cosine(k, l).powi(2)).sum::<f64>() * 2.0 / (free * (free - 2.0));
        let directions = overlap.max(1e-12).recip().max(1.0);
        // Dependence across the cuts shows as a likeness of neighbours. Counting it in removes
        // the bias of short stretches, and costs two thirds of the degrees of freedom.
        let neighbours = (1..count).map(|k| cosine(k, k - 1)).sum::<f64>() / (free - 1.0);
        let spread = (0..count).map(|k| gram[(k, k)].re()).sum::<f64>() / free;
        let size = spread * (1.0 + 2.0 * neighbours).max(0.5);
        Ok(Self { size, directions, freedom: directions * free / 3.0 })
    }

    /// The chance that this noise alone gives a squared error, times the rows, of `observed`.
    pub(super) fn tail(&self, observed: f64) -> f64 {
        fisher_tail(observed / self.size, self.directions, self.freedom)
    }

    /// Whether the noise is plainly over that of independent rows, which is a mean of `draws`.
    pub(super) fn exceeds(&self, independent: f64, draws: usize) -> bool {
        let freedom = self.directions * draws as f64;
        fisher_tail(self.size / independent, self.freedom, freedom) < FALSE_ALARMS
    }
}

fn fisher_tail(ratio: f64, above: f64, below: f64) -> f64 {
    match FisherSnedecor::new(above.min(1e7), below.min(1e7)) {
        Ok(law) if ratio > 0.0 => law.sf(ratio.min(1e100)),
        _ => 1.0,
    }
}
