//! Rows that stand in for those that a table does not hold.

use ad_groups::SeededStream;
use ad_linalg::{Cholesky, Mat, Scalar, hermitian_eigen, product};

use super::folds::{centre_columns, second_moment};
use super::{MAX_RETAINED_ROWS, Samples};
use crate::Error;
use crate::invariance::ridge::stabilized;

impl<T: Scalar> Samples<T> {
    /// The retained rows, or else centred Gaussian rows that have exactly this covariance.
    ///
    /// The covariance is a sufficient statistic of Gaussian rows, so these are as good as the lost
    /// ones.
    pub(crate) fn matched_rows(&self) -> Result<Mat<T>, Error> {
        self.retained().map_or_else(|| self.gaussian_rows(), Ok)
    }

    fn gaussian_rows(&self) -> Result<Mat<T>, Error> {
        let (count, deviations) =
            (self.count().min(MAX_RETAINED_ROWS), self.moments.sums().deviations());
        let rows = gaussian_rows(&self.standardized().covariance(), count, 0)?.0;
        Ok(Mat::from_fn(count, self.variables(), |i, j| rows[(i, j)] * deviations[j]))
    }
}

/// Some rows of a long table, centred and mixed so that they have its definite `covariance`. They
/// keep the spread of the real rows, and lose the error of a subset.
pub(crate) fn recoloured<T: Scalar>(rows: &Mat<T>, covariance: &Mat<T>) -> Result<Mat<T>, Error> {
    let (factor, mut stream) = (Cholesky::new(covariance.as_ref())?, SeededStream::new(1));
    let white = factor.whiten(rows.transpose())?;
    // A trace of noise fills the directions that these rows do not show.
    let noisy = |i, j| white[(j, i)] + T::standard_normal(|| stream.next_u64()) * 0.01;
    let mut white = Mat::from_fn(rows.nrows(), rows.ncols(), noisy);
    centre_columns(&mut white);
    let moment = stabilized(&second_moment(white.as_ref()), 0.0)?;
    let white = Cholesky::new(moment.as_ref())?.whiten(white.transpose())?;
    Ok(product(white.transpose(), factor.lower().transpose())?)
}

/// `count` centred Gaussian rows that have this very covariance, and whether its rank is low enough
/// for so few.
pub(crate) fn gaussian_rows<T: Scalar>(
    covariance: &Mat<T>,
    count: usize,
    seed: u64,
) -> Result<(Mat<T>, bool), Error> {
    let (size, mut stream) = (covariance.nrows(), SeededStream::new(seed));
    let rank = size.min(count - 1);
    let mut white = Mat::from_fn(count, rank, |_, _| T::standard_normal(|| stream.next_u64()));
    centre_columns(&mut white);
    let white = Cholesky::new(second_moment(white.as_ref()).as_ref())?.whiten(white.transpose())?;
    let unit = |j: usize| covariance[(j, j)].re().max(f64::MIN_POSITIVE).sqrt();
    let correlation = Mat::from_fn(size, size, |i, j| covariance[(i, j)] / unit(i) / unit(j));
    let (values, vectors) = hermitian_eigen(correlation.as_ref())?.into_parts();
    let loading = |k: usize, j| vectors[(j, k)] * (values[k].max(0.0).sqrt() * unit(j));
    let is_whole = values.get(rank).is_none_or(|&value| value <= 1e-3 * values[rank - 1]);
    Ok((product(white.transpose(), Mat::from_fn(rank, size, loading).as_ref())?, is_whole))
}
