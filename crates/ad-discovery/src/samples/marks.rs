//! The sums as they stood at evenly spaced points of a stream.
//!
//! Their differences are the moments of stretches of successive rows, which show how noisy the
//! whole is even if the rows depend on each other.

use ad_linalg::{Mat, Scalar};

use super::sums::Sums;

/// Past this many columns the marks would take too much memory, and none is kept.
const MOST_VARIABLES: usize = 1024;

/// The stretches that rows of this many columns are cut into. A wide table needs fewer, since
/// each has many entries to measure the noise by.
pub(crate) fn stretch_count(variables: usize) -> usize {
    ((1 << 20) / variables.pow(2)).clamp(8, 24)
}

#[derive(Clone, Debug)]
pub(super) struct Marks<T> {
    pub(super) sums: Vec<Sums<T>>,
    /// The fewest rows from one to the next.
    pub(super) stride: usize,
}

impl<T: Scalar> Marks<T> {
    /// `None` if the table is too wide.
    pub(super) fn new(variables: usize) -> Option<Self> {
        (variables <= MOST_VARIABLES).then_some(Self { sums: Vec::new(), stride: 1 })
    }

    /// Whether a mark after `count` rows would be kept.
    pub(super) fn is_due(&self, count: usize) -> bool {
        count >= self.sums.last().map_or(0, Sums::count) + self.stride
    }

    /// Keeps a mark that is due. When there are too many, every other one goes.
    pub(super) fn push(&mut self, sums: Sums<T>) {
        let (count, wanted) = (sums.count(), stretch_count(sums.origin().len()));
        self.sums.push(sums);
        if self.sums.len() >= 2 * wanted {
            self.stride = count / wanted;
            for sums in std::mem::take(&mut self.sums) {
                if self.is_due(sums.count()) {
                    self.sums.push(sums);
                }
            }
        }
    }

    pub(super) fn map(&self, change: impl Fn(&Sums<T>) -> Sums<T>) -> Self {
        Self { sums: self.sums.iter().map(change).collect(), ..*self }
    }

    /// The rows of each stretch of `whole`, and their second moment about its mean.
    pub(super) fn stretches(&self, whole: &Sums<T>) -> Vec<(usize, Mat<T>)> {
        let size = whole.origin().len();
        // A short remainder joins the last stretch.
        let is_inside = |sums: &&Sums<T>| sums.count() + self.stride.div_ceil(2) <= whole.count();
        let mut before = (0, Mat::<T>::zeros(size, size));
        let stretch = |sums: &Sums<T>| {
            let now = (sums.count(), sums.scatter_about(whole));
            let rows = now.0 - before.0;
            let entry = |i, j| (now.1[(i, j)] - before.1[(i, j)]) / rows as f64;
            let moment = Mat::from_fn(size, size, entry);
            before = now;
            (rows, moment)
        };
        self.sums.iter().filter(is_inside).chain([whole]).map(stretch).collect()
    }
}
