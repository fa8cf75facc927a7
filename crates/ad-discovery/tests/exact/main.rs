//! Exact discovery: laws, and the line between rounding and small differences.

mod laws;
mod rounding;

use ad_discovery::exact::{ExactOptions, MatchedGroup, matched_group};
use ad_linalg::{Mat, Scalar};

fn found<T: Scalar>(matrix: &Mat<T>) -> MatchedGroup {
    matched_group(matrix.as_ref(), &ExactOptions::default()).unwrap()
}

fn order<T: Scalar>(matrix: &Mat<T>) -> String {
    found(matrix).group().order().to_string()
}

fn circulant(n: usize, at_lag: impl Fn(usize) -> f64) -> Mat<f64> {
    Mat::from_fn(n, n, |i, j| at_lag(i.abs_diff(j).min(n - i.abs_diff(j))))
}

fn ring(n: usize, correlation: f64) -> Mat<f64> {
    circulant(n, |lag| correlation.powi(lag as i32))
}

fn mapped(matrix: &Mat<f64>, mut map: impl FnMut(f64) -> f64) -> Mat<f64> {
    Mat::from_fn(matrix.nrows(), matrix.ncols(), |i, j| map(matrix[(i, j)]))
}
