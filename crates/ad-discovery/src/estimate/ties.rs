//! A guard for columns that mostly repeat one value, such as indicators and counts.
//!
//! Two such columns can agree in every row by chance. No held-out row contradicts the relation, so
//! cross-validation would trust it without limit, and the first new row to break it would be
//! judged impossible.

use ad_linalg::{Mat, Scalar};

use crate::samples::most_copies;

/// For each column, the share of its variance to add as independent noise.
///
/// A pattern seen in `k` rows fails in the next with a chance of about `1/k`, and only the rows
/// that differ from the commonest value show a pattern. The cube of the share of repeats confines
/// this to discrete columns: measurements that are merely rounded get next to nothing.
/// `rows` may be a subset of a table of `count` rows.
pub(super) fn noise_shares<T: Scalar>(rows: &Mat<T>, count: usize) -> Vec<f64> {
    let share = |j: usize| {
        let commonest = most_copies(rows.col_as_slice(j));
        let repeats = (commonest - 1) as f64 / rows.nrows() as f64;
        let differing = (rows.nrows() - commonest) as f64 * count as f64 / rows.nrows() as f64;
        repeats.powi(3) / differing.max(1.0)
    };
    (0..rows.ncols()).map(share).collect()
}

/// The factor by which a column of this noise share may understate its variance: `1 + (4/k)²` for
/// `k` rare events, since the first few say little about the size of the next.
pub(super) fn most_lift(noise_share: f64) -> f64 {
    const FEW_EVENTS: f64 = 4.0;
    1.0 + (FEW_EVENTS * noise_share).powi(2)
}
