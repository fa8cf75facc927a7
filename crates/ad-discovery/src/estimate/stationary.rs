//! The covariance of a window on a stationary signal: Toeplitz along each axis.
//!
//! Averaging along diagonals is not positive definite and loses the weak frequencies. So the matrix
//! is a corner of a circulant of twice the size, whose spectrum starts as the periodogram and takes
//! a few multiplicative steps towards the greatest likelihood.

use ad_linalg::{Cholesky, Mat, Scalar, c64, hermitian_part, product};
use ad_transforms::{Kernel, Plan, Recipe};

use crate::Error;

/// Later steps fit the noise.
const STEPS: usize = 2;
/// The least power, as a share of the greatest, that keeps the matrix safe to invert.
const LEAST_POWER: f64 = 1e-11;

pub(super) struct Stationary {
    shape: Vec<usize>,
    /// For each entry `(i, j)` in column order, where `i − j` falls on the doubled grid.
    lags: Vec<u32>,
    fourier: Plan<c64>,
}

impl Stationary {
    pub(super) fn new(shape: &[usize]) -> Result<Self, Error> {
        let size: usize = shape.iter().product();
        let lag = |entry: usize| {
            let (mut i, mut j, mut lag, mut stride) = (entry % size, entry / size, 0, 1);
            for &side in shape.iter().rev() {
                lag += stride * ((2 * side + i % side - j % side) % (2 * side));
                (i, j, stride) = (i / side, j / side, stride * 2 * side);
            }
            lag as u32
        };
        let axes = shape.iter().map(|side| Recipe::kernel(Kernel::Dft, 2 * side));
        let fourier = Plan::new(&Recipe::kronecker(axes.collect::<Result<_, _>>()?)?)?;
        Ok(Self { shape: shape.to_vec(), lags: (0..size * size).map(lag).collect(), fourier })
    }

    pub(super) fn name(&self) -> String {
        let sides: Vec<String> = self.shape.iter().map(usize::to_string).collect();
        if sides.len() == 1 {
            "stationary".into()
        } else {
            format!("stationary {}", sides.join("x"))
        }
    }

    /// A multiple of the fitted covariance.
    pub(super) fn fit<T: Scalar>(&self, covariance: &Mat<T>) -> Result<Mat<T>, Error> {
        let mut powers = self.periodogram(covariance)?;
        for _ in 0..STEPS {
            let precision = Cholesky::new(self.synthesize::<T>(&powers)?.as_ref())?.inverse();
            let half = product(covariance.as_ref(), precision.as_ref())?;
            let seen = self.periodogram(&product(precision.as_ref(), half.as_ref())?)?;
            for ((power, seen), expected) in
                powers.iter_mut().zip(seen).zip(self.periodogram(&precision)?)
            {
                *power *= (seen / expected).max(1e-3);
            }
            raise_to_floor(&mut powers);
        }
        self.synthesize(&powers)
    }

    /// A multiple of `aᴴ·matrix·a` for each sinusoid `a` of the doubled grid.
    fn periodogram<T: Scalar>(&self, matrix: &Mat<T>) -> Result<Vec<f64>, Error> {
        let mut sums = vec![c64::ZERO; self.fourier.len()];
        for (j, lags) in self.lags.chunks_exact(matrix.nrows()).enumerate() {
            for (x, &lag) in matrix.col_as_slice(j).iter().zip(lags) {
                sums[lag as usize] += x.to_c64();
            }
        }
        self.fourier.forward(&mut sums)?;
        let mut powers: Vec<f64> = sums.iter().map(|sum| sum.re).collect();
        raise_to_floor(&mut powers);
        Ok(powers)
    }

    fn synthesize<T: Scalar>(&self, powers: &[f64]) -> Result<Mat<T>, Error> {
        let mut by_lag: Vec<c64> = powers.iter().map(|&power| c64::new(power, 0.0)).collect();
        self.fourier.inverse(&mut by_lag)?;
        let size = self.shape.iter().product();
        let entry = |i: usize, j: usize| {
            let value = by_lag[self.lags[j * size + i] as usize];
            T::from_parts(value.re, value.im)
        };
        Ok(hermitian_part(Mat::from_fn(size, size, entry).as_ref()))
    }
}

fn raise_to_floor(powers: &mut [f64]) {
    let floor = LEAST_POWER * powers.iter().copied().fold(0.0, f64::max);
    powers.iter_mut().for_each(|power| *power = power.max(floor));
}
