//! Splits of a table into training and held-out rows.

use ad_linalg::{Mat, MatRef, Scalar, gram};

use super::Samples;
use super::reservoir::scramble;

pub(crate) const FOLDS: usize = 5;

/// Subtracting the held-out rows is trusted while it leaves this share of every variance.
const LEAST_REMAINDER: f64 = 1e-6;

impl<T: Scalar> Samples<T> {
    /// The training and the held-out covariance of each of five folds (one per row under five).
    ///
    /// Each retained row is held out once, in a fixed scrambled order, and all other rows train.
    /// Both matrices are centred with the training mean. There is no fold for a covariance or for
    /// under 3 rows.
    pub fn folds(&self) -> impl Iterator<Item = (Mat<T>, Mat<T>)> + use<T> {
        self.folds_of(self.retained().filter(|rows| rows.nrows() > 2).unwrap_or_else(Mat::new))
    }

    /// The folds that hold out `rows`, which are some or all of the centred rows.
    pub(crate) fn folds_of(&self, rows: Mat<T>) -> impl Iterator<Item = (Mat<T>, Mat<T>)> + use<T> {
        let (covariance, count) = (self.covariance(), self.count());
        partition(rows.nrows(), FOLDS).into_iter().map(move |held_out| {
            let (train, test) = split(covariance.as_ref(), count, rows.as_ref(), &held_out);
            (train, second_moment(test.as_ref()))
        })
    }
}

/// Deals the rows `0..count`, in a fixed scrambled order, into at most `folds` ascending sets.
pub(crate) fn partition(count: usize, folds: usize) -> Vec<Vec<usize>> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_unstable_by_key(|&row| scramble(!row));
    let deal = |fold| {
        let mut rows: Vec<usize> = order.iter().copied().skip(fold).step_by(folds).collect();
        rows.sort_unstable();
        rows
    };
    (0..folds.min(count)).map(deal).collect()
}

/// The covariance without the `held_out` rows, and those rows less the mean without them.
///
/// `rows` are some or all of the `count` centred rows whose covariance is given.
pub(crate) fn split<T: Scalar>(
    covariance: MatRef<'_, T>,
    count: usize,
    rows: MatRef<'_, T>,
    held_out: &[usize],
) -> (Mat<T>, Mat<T>) {
    let (m, size) = (rows.ncols(), held_out.len());
    let remaining = (count - size) as f64;
    let mean: Vec<T> =
        (0..m).map(|j| -held_out.iter().map(|&i| rows[(i, j)]).sum::<T>() / remaining).collect();
    let removed = Mat::from_fn(size, m, |i, j| rows[(held_out[i], j)]);
    let moment = second_moment(removed.as_ref());
    let (whole, part) = (count as f64 / remaining, size as f64 / remaining);
    let mut train = Mat::from_fn(m, m, |i, j| {
        covariance[(i, j)] * whole - moment[(i, j)] * part - mean[i] * mean[j].conj()
    });
    let cancelled = |j: usize| train[(j, j)].re() < LEAST_REMAINDER * covariance[(j, j)].re();
    if (0..m).any(cancelled) {
        train = covariance_without(rows, held_out);
    }
    (train, Mat::from_fn(size, m, |i, j| removed[(i, j)] - mean[j]))
}

/// The slow way, for a column whose variance lies all in the held-out rows.
fn covariance_without<T: Scalar>(rows: MatRef<'_, T>, held_out: &[usize]) -> Mat<T> {
    let kept: Vec<usize> = (0..rows.nrows()).filter(|i| !held_out.contains(i)).collect();
    let mut table =
        Mat::from_fn(kept.len(), rows.ncols(), |i, j| rows[(kept[i], j)] - rows[(kept[0], j)]);
    centre_columns(&mut table);
    second_moment(table.as_ref())
}

/// Subtracts from each column its mean.
pub(crate) fn centre_columns<T: Scalar>(table: &mut Mat<T>) {
    for j in 0..table.ncols() {
        let column = table.col_as_slice_mut(j);
        let mean = column.iter().copied().sum::<T>() / column.len() as f64;
        column.iter_mut().for_each(|x| *x -= mean);
    }
}

/// `mean(x_i · conj(x_j))` over the rows, exactly Hermitian.
pub(crate) fn second_moment<T: Scalar>(rows: MatRef<'_, T>) -> Mat<T> {
    let (count, m) = rows.shape();
    // Dividing first keeps the sums finite whenever the mean is.
    let factor = (count as f64).sqrt().recip();
    gram(Mat::from_fn(count, m, |i, j| rows[(i, j)].conj() * factor).as_ref())
}
