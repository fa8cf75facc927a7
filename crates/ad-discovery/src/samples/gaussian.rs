//! Rows for a table of which only the covariance is known.

use ad_groups::SeededStream;
use ad_linalg::{Cholesky, Mat, Scalar, hermitian_eigen, product};

use super::folds::{centre_columns, second_moment};
use super::{MAX_RETAINED_ROWS, Samples};
use crate::Error;

impl<T: Scalar> Samples<T> {
    /// The retained rows, or else centred Gaussian rows that have exactly this covariance.
    ///
    /// The covariance is a sufficient statistic of Gaussian rows, so these are as good as the lost
    /// ones.
    pub(crate) fn matched_rows(&self) -> Result<Mat<T>, Error> {
        self.retained().map_or_else(|| self.gaussian_rows(true), Ok)
    }

    /// As [`matched_rows`](Self::matched_rows), but rows that stand for a subset of a longer table
    /// have the sampling noise of a subset.
    pub(crate) fn representative_rows(&self) -> Result<Mat<T>, Error> {
        self.retained().map_or_else(|| self.gaussian_rows(self.count() <= MAX_RETAINED_ROWS), Ok)
    }

    fn gaussian_rows(&self, matched: bool) -> Result<Mat<T>, Error> {
        let count = self.count().min(MAX_RETAINED_ROWS);
        let rank = self.variables().min(count - 1);
        let mut stream = SeededStream::new(0);
        let mut white = Mat::from_fn(count, rank, |_, _| T::standard_normal(|| stream.next_u64()));
        centre_columns(&mut white);
        if matched {
            let factor = Cholesky::new(second_moment(white.as_ref()).as_ref())?;
            white = factor.whiten(white.transpose())?.transpose().to_owned();
        }
        let deviations = self.moments.sums().deviations();
        let eigen = hermitian_eigen(self.standardized().covariance().as_ref())?;
        let loadings = Mat::from_fn(rank, self.variables(), |k, j| {
            eigen.vectors()[(j, k)] * (eigen.values()[k].max(0.0).sqrt() * deviations[j])
        });
        Ok(product(white.as_ref(), loadings.as_ref())?)
    }
}
