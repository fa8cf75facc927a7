//! What the tests and the search know of a table, and how noisy it is.

use ad_groups::SeededStream;
use ad_linalg::{
    Cholesky, Mat, MatRef, Scalar, c64, hermitian_eigen, hermitian_part, product, product_adjoint,
};

use super::Hypothesis;
use super::noise::{LEAST_ROWS, Noise, Stretches, stretches_of};
use super::ridge::{crowding, stabilized};
use super::rows::{real_dimension, squared_norms, tame};
use crate::estimate::matrices::inner;
use crate::samples::{second_moment, stretch_count};
use crate::{Error, Samples};

/// A table, scaled so that fourth powers are safe.
pub(crate) struct Table<T> {
    pub(crate) count: usize,
    pub(crate) covariance: Mat<T>,
    pub(crate) is_standardized: bool,
    /// The retained samples, centred, one in each column.
    samples: Option<Mat<T>>,
    /// Stretches of all the rows, if only some are retained.
    stretches: Stretches<T>,
}

/// A table of either scalar type. What takes one is compiled here, and not again by each caller.
pub(crate) enum AnyTable {
    Real(Table<f64>),
    Complex(Table<c64>),
}

impl AnyTable {
    /// Complex samples with no imaginary part count as real: they have fewer parameters.
    pub(crate) fn new<T: Scalar>(samples: &Samples<T>) -> Self {
        let samples = samples.normalized();
        let (covariance, rows) = (samples.covariance(), samples.retained());
        let is_real = |m: &Mat<T>| m.col_iter().all(|column| column.iter().all(|x| x.im() == 0.0));
        if is_real(&covariance) && rows.as_ref().is_none_or(is_real) {
            Self::Real(Table::new(&samples, &covariance, rows))
        } else {
            Self::Complex(Table::new(&samples, &covariance, rows))
        }
    }

    /// The real part of the [scatter](Table::scatter).
    pub(crate) fn real_scatter(&self) -> Result<Mat<f64>, Error> {
        fn of<T: Scalar>(table: &Table<T>) -> Result<Mat<f64>, Error> {
            let size = table.covariance.nrows();
            let scatter = table.scatter(&Hypothesis::trivial::<T>(size, false))?.0;
            Ok(Mat::from_fn(size, size, |i, j| scatter[(i, j)].re()))
        }
        match self {
            Self::Real(table) => of(table),
            Self::Complex(table) => of(table),
        }
    }
}

/// A table as one hypothesis sees it: tamed, and whitened by its average.
pub(super) struct Whitened<'a, T> {
    table: &'a Table<T>,
    whitener: Mat<T>,
    pub(super) moment: Mat<T>,
    /// Uncorrelated samples with that second moment, if all are at hand.
    pub(super) samples: Option<Mat<T>>,
}

impl<T: Scalar> Table<T> {
    fn new<U: Scalar>(samples: &Samples<U>, covariance: &Mat<U>, rows: Option<Mat<U>>) -> Self {
        let converted = |matrix: MatRef<'_, U>| {
            let entry = |i, j| T::from_parts(matrix[(i, j)].re(), matrix[(i, j)].im());
            Mat::from_fn(matrix.nrows(), matrix.ncols(), entry)
        };
        Self {
            count: samples.count(),
            covariance: converted(covariance.as_ref()),
            is_standardized: samples.is_standardized(),
            samples: rows.map(|rows| converted(rows.transpose())),
            stretches: samples.stretches().map(|(rows, m)| (rows, converted(m.as_ref()))).collect(),
        }
    }

    /// Twice the Gaussian log-likelihood per unit of log-determinant.
    pub(crate) fn weight(&self) -> f64 {
        real_dimension::<T>(self.count - 1)
    }

    pub(super) fn has_rows(&self) -> bool {
        self.samples.is_some()
    }

    fn all_samples(&self) -> Option<&Mat<T>> {
        self.samples.as_ref().filter(|samples| samples.ncols() == self.count)
    }

    /// A positive definite scatter with every symmetry of the rows' law, and the factor by which
    /// it is noisier than the covariance of as many independent Gaussian rows.
    pub(crate) fn scatter(&self, trivial: &Hypothesis) -> Result<(Mat<T>, f64), Error> {
        let tamed =
            self.all_samples().map(|all| tame(all, trivial, self.is_standardized)).transpose()?;
        let moment = match &tamed {
            Some(tamed) => second_moment(tamed.columns.transpose()),
            None => self.covariance.clone(),
        };
        // A ridge hides misfit, so it is kept slight until the covariance is close to singular.
        let definite = stabilized(&moment, crowding(trivial, self.count - 1).powi(2))?;
        let (size, tails) = (moment.nrows(), tamed.as_ref().map_or(1.0, |tamed| tamed.noise));
        let whitener =
            Cholesky::new(definite.as_ref())?.whiten(Mat::identity(size, size).as_ref())?;
        let white = self.whitened_by(whitener, &moment, tamed.map(|tamed| tamed.columns))?;
        // Every group keeps the overall size, so its noise, as from bursts of volatility, is left out.
        let trace = |moment: &Mat<T>| (0..size).map(|i| moment[(i, i)].re()).sum::<f64>();
        let shape = |moment: &Mat<T>| {
            let (mean, mut shape) = (T::from_real(trace(moment) / size as f64), moment.clone());
            (0..size).for_each(|i| shape[(i, i)] -= mean);
            shape
        };
        let Some(noise) = white.noise(shape)?.filter(|_| size > 1) else {
            return Ok((definite, tails));
        };
        let factor = if let Some(samples) = &white.samples {
            let fourth: f64 = squared_norms(samples).iter().map(|norm| norm * norm).sum();
            let independent = fourth / samples.ncols() as f64 * (1.0 - 1.0 / size as f64)
                - shape(&white.moment).squared_norm_l2();
            if noise.exceeds(independent, self.count) {
                tails * noise.size / independent
            } else {
                tails
            }
        } else {
            let energy = white.moment.squared_norm_l2();
            let mirrored = if T::IS_COMPLEX { 0.0 } else { energy };
            noise.size
                / (trace(&white.moment).powi(2) + mirrored - (energy + mirrored) / size as f64)
        };
        Ok((definite, factor.clamp(1.0, self.count as f64)))
    }

    /// The misfit of just the differences that `coarse` forbids and `fine` allows, in units of their
    /// own noise, if the rows can tell that.
    pub(crate) fn misfit_between(
        &self,
        fine: &Hypothesis,
        coarse: &Hypothesis,
    ) -> Result<Option<f64>, Error> {
        let white = self.whitened(coarse)?;
        let between = |moment: &Mat<T>| fine.average(moment) - coarse.average(moment);
        let seen = between(&white.moment);
        let length = seen.norm_l2().max(1e-150);
        let along = |moment: &Mat<T>| Mat::full(1, 1, T::from_real(inner(&seen, moment) / length));
        // One noisy direction among several may hold all that was seen.
        let count = (fine.dimension() - coarse.dimension()) as f64;
        let sizes = white.noise(between)?.zip(white.noise(along)?);
        let size = sizes.map(|(all, one)| (all.size / count).max(one.size));
        Ok(size.map(|size| self.count as f64 * length * length / size))
    }

    /// How much more a random leak between the columns disturbs those differences than it does
    /// the ones that `fine` forbids.
    pub(crate) fn leak_between(
        &self,
        fine: &Hypothesis,
        coarse: &Hypothesis,
    ) -> Result<f64, Error> {
        let (size, mut stream) = (fine.degree(), SeededStream::new(0));
        let average = stabilized(&coarse.average(&self.covariance), crowding(coarse, self.count))?;
        let units: Vec<f64> = (0..size).map(|i| average[(i, i)].re().sqrt()).collect();
        let correlation = Mat::from_fn(size, size, |i, j| average[(i, j)] / units[i] / units[j]);
        let whitener = whitener(coarse, &correlation, self.count)?;
        let root = product(correlation.as_ref(), whitener.as_ref())?;
        let (mut between, mut beyond) = (0.0, 0.0);
        for _ in 0..stretch_count(size) {
            let leak = Mat::from_fn(size, size, |_, _| T::standard_normal(|| stream.next_u64()));
            let half = product(product(whitener.as_ref(), leak.as_ref())?.as_ref(), root.as_ref())?;
            let change = hermitian_part(half.as_ref());
            let kept = fine.average(&change);
            between += (&kept - coarse.average(&change)).squared_norm_l2();
            beyond += (change - kept).squared_norm_l2();
        }
        Ok(between / beyond * fine.constraints() as f64
            / (fine.dimension() - coarse.dimension()) as f64)
    }

    pub(super) fn whitened(&self, hypothesis: &Hypothesis) -> Result<Whitened<'_, T>, Error> {
        match self.all_samples() {
            Some(all) => self
                .whitened_samples(tame(all, hypothesis, self.is_standardized)?.columns, hypothesis),
            None => self.whitened_by(
                whitener(hypothesis, &self.covariance, self.count - 1)?,
                &self.covariance,
                None,
            ),
        }
    }

    /// The same with `samples`, which are uncorrelated and of mean zero, in place of the rows.
    pub(super) fn whitened_samples(
        &self,
        samples: Mat<T>,
        hypothesis: &Hypothesis,
    ) -> Result<Whitened<'_, T>, Error> {
        let moment = second_moment(samples.transpose());
        self.whitened_by(whitener(hypothesis, &moment, samples.ncols())?, &moment, Some(samples))
    }

    fn whitened_by(
        &self,
        whitener: Mat<T>,
        moment: &Mat<T>,
        samples: Option<Mat<T>>,
    ) -> Result<Whitened<'_, T>, Error> {
        let samples =
            samples.map(|samples| product(whitener.as_ref(), samples.as_ref())).transpose()?;
        Ok(Whitened { table: self, moment: congruent(moment, &whitener)?, samples, whitener })
    }
}

impl<T: Scalar> Whitened<'_, T> {
    /// The noise in a linear `part` of the moment. `None` with no rows, or too few.
    pub(super) fn noise(&self, part: impl Fn(&Mat<T>) -> Mat<T>) -> Result<Option<Noise>, Error> {
        let Table { count, samples, stretches, .. } = self.table;
        let whiten =
            |(rows, moment): &(usize, Mat<T>)| Ok((*rows, congruent(moment, &self.whitener)?));
        let stretches = match (samples.as_ref().filter(|_| *count >= LEAST_ROWS), &self.samples) {
            (None, _) => return Ok(None),
            (_, Some(all)) => stretches_of(all),
            // A table too wide to keep stretches has only its retained rows.
            (Some(some), _) if stretches.is_empty() => {
                stretches_of(&product(self.whitener.as_ref(), some.as_ref())?)
            }
            _ => stretches.iter().map(whiten).collect::<Result<_, Error>>()?,
        };
        Noise::of(stretches, part).map(Some)
    }
}

/// A matrix that commutes with the group and whitens the average of `covariance`.
fn whitener<T: Scalar>(
    hypothesis: &Hypothesis,
    covariance: &Mat<T>,
    count: usize,
) -> Result<Mat<T>, Error> {
    let average = stabilized(&hypothesis.average(covariance), crowding(hypothesis, count))?;
    let size = average.nrows();
    let units: Vec<f64> = (0..size).map(|i| average[(i, i)].re().sqrt()).collect();
    let correlation = Mat::from_fn(size, size, |i, j| average[(i, j)] / units[i] / units[j]);
    let (values, vectors) = hermitian_eigen(correlation.as_ref())?.into_parts();
    let roots: Vec<f64> = values.iter().map(|value| value.max(1e-12).sqrt()).collect();
    let scaled = Mat::from_fn(size, size, |i, k| vectors[(i, k)] / roots[k]);
    // Averaging removes the asymmetry that rounding leaves along tiny eigenvalues.
    let root = hypothesis.average(&product_adjoint(scaled.as_ref(), vectors.as_ref())?);
    Ok(Mat::from_fn(size, size, |i, j| root[(i, j)] / units[j]))
}

/// `W·matrix·Wᴴ`.
fn congruent<T: Scalar>(matrix: &Mat<T>, whitener: &Mat<T>) -> Result<Mat<T>, Error> {
    let half = product(whitener.as_ref(), matrix.as_ref())?;
    Ok(product_adjoint(half.as_ref(), whitener.as_ref())?)
}
