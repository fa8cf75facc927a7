//! The statistic, and its law when random elements of the group act on the samples.

use std::ops::Range;

use ad_groups::{Group, Permutation, SeededStream};
use ad_linalg::{Mat, Scalar, adjoint_product, product_adjoint};

use super::parallel::map_indices;
use super::rows::{mean_and_variance, real_dimension, without_mean};
use super::tail::{chi_squared_tail, ranked_tail};
use super::{Hypothesis, Table, Test, TestOptions};
use crate::samples::gaussian_rows;
use crate::{Error, MAX_RETAINED_ROWS};

/// Random elements of the group that the draws choose among.
const ELEMENTS: usize = 512;
/// The multiplications that the draws may take.
const DRAW_WORK: usize = 10_000_000_000;
/// The fewest draws that give a useful variance.
pub(super) const MIN_DRAWS: usize = 19;
/// The multiples of the level within which a rough p-value is made precise.
const NEAR_LEVEL: Range<f64> = 0.002..10.0;

impl<T: Scalar> Table<T> {
    /// Tests `hypothesis`, which is that of `group`.
    pub(crate) fn test(
        &self,
        hypothesis: &Hypothesis,
        group: &Group,
        options: &TestOptions,
    ) -> Result<Test, Error> {
        let constraints = hypothesis.constraints();
        if constraints == 0 {
            return Ok(Test { statistic: 0.0, constraints, p_value: 1.0 });
        }
        let white = match self.imagined_samples(options.seed)? {
            Some(samples) => self.whitened_samples(samples, hypothesis)?,
            None => self.whitened(hypothesis)?,
        };
        let departure = |moment: &Mat<T>| moment - hypothesis.average(moment);
        let (unit, scale) = (real_dimension::<T>(1) / 2.0, self.weight() / 2.0);
        let statistic = scale * departure(&white.moment).squared_norm_l2();
        let total = scale * white.moment.squared_norm_l2();
        let (noise, rounding) = (white.noise(departure)?, 1e-11 * total);
        let size = hypothesis.degree();
        let affordable = DRAW_WORK / (size * size.min(self.count)).saturating_mul(self.count);
        let p_value = match (&white.samples, noise) {
            _ if statistic <= rounding => 1.0,
            (None, None) => chi_squared_tail(statistic, constraints as f64),
            (None, Some(noise)) => noise.tail(statistic / unit),
            (_, Some(noise)) if affordable < MIN_DRAWS => noise.tail(statistic / unit),
            (Some(samples), noise) => {
                let elements: Vec<_> = group.random_elements(options.seed).take(ELEMENTS).collect();
                // The group leaves the average alone, so only the total energy need be recomputed.
                let draw = |index: usize| {
                    let mut stream = SeededStream::substream(options.seed, index as u64 + 1);
                    Ok(scale * moved_energy(samples, &elements, &mut stream)? - (total - statistic))
                };
                let draws =
                    |count| map_indices(count, draw).into_iter().collect::<Result<Vec<_>, Error>>();
                let most = options.draws.min(affordable).max(MIN_DRAWS);
                let first =
                    draws(if options.level.is_some() { most.min(2 * MIN_DRAWS) } else { most })?;
                let rough = ranked_tail(statistic, &first, rounding);
                let is_near =
                    |level: f64| NEAR_LEVEL.contains(&(rough / level)) && first.len() < most;
                match noise {
                    Some(noise)
                        if noise.exceeds(mean_and_variance(&first).0 / unit, first.len()) =>
                    {
                        noise.tail(statistic / unit)
                    }
                    _ if options.level.is_some_and(is_near) => {
                        ranked_tail(statistic, &draws(most)?, rounding)
                    }
                    _ => rough,
                }
            }
        };
        Ok(Test { statistic, constraints, p_value })
    }

    /// For a bare covariance of rows too few for the χ² law, Gaussian samples that have it.
    fn imagined_samples(&self, seed: u64) -> Result<Option<Mat<T>>, Error> {
        if self.has_rows()
            || self.count > (16 * self.covariance.nrows()).clamp(256, MAX_RETAINED_ROWS)
        {
            return Ok(None);
        }
        let (rows, is_whole) = gaussian_rows(&self.covariance, self.count, !seed)?;
        let weights = vec![1.0; self.count];
        Ok(is_whole.then(|| without_mean(&rows.transpose().to_owned(), &weights)))
    }
}

/// The squared norm of the second moment, once each sample is moved by an element of its own.
fn moved_energy<T: Scalar>(
    samples: &Mat<T>,
    elements: &[Permutation],
    stream: &mut SeededStream,
) -> Result<f64, Error> {
    let (size, count) = samples.shape();
    let mut moved = Mat::<T>::zeros(size, count);
    for k in 0..count {
        let (images, sample) = (elements[stream.below(ELEMENTS)].images(), samples.col_as_slice(k));
        for (entry, image) in moved.col_as_slice_mut(k).iter_mut().zip(images) {
            let image = *image as usize;
            *entry = if image < size { sample[image] } else { -sample[image - size] };
        }
    }
    let square = if count < size { adjoint_product } else { product_adjoint };
    Ok(square(moved.as_ref(), moved.as_ref())?.squared_norm_l2() / (count * count) as f64)
}
