//! Seeded tables and slow, obvious references.

use ad_linalg::{Mat, Scalar, largest_magnitude};
use proptest::test_runner::{Config, RngSeed};

pub(crate) fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Independent standard Gaussian entries.
pub(crate) fn noise<T: Scalar>(rows: usize, columns: usize, seed: u64) -> Mat<T> {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
    let mut next = || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        state.wrapping_mul(0x2545_f491_4f6c_dd1d)
    };
    Mat::from_fn(rows, columns, |_, _| T::standard_normal(&mut next))
}

pub(crate) fn map<T: Scalar>(a: &Mat<T>, entry: impl Fn(T, usize, usize) -> T) -> Mat<T> {
    Mat::from_fn(a.nrows(), a.ncols(), |i, j| entry(a[(i, j)], i, j))
}

pub(crate) fn row_major<T: Scalar>(a: &Mat<T>) -> Vec<T> {
    a.row_iter().flat_map(|row| row.iter().copied()).collect()
}

/// The two-pass covariance.
pub(crate) fn covariance<T: Scalar>(x: &Mat<T>) -> Mat<T> {
    let (n, m) = x.shape();
    let mean: Vec<T> = (0..m).map(|j| x.col(j).iter().copied().sum::<T>() / n as f64).collect();
    Mat::from_fn(m, m, |i, j| {
        (0..n).map(|t| (x[(t, i)] - mean[i]) * (x[(t, j)] - mean[j]).conj()).sum::<T>() / n as f64
    })
}

/// The largest difference, relative to the largest entry of `expected`.
pub(crate) fn distance<T: Scalar>(found: &Mat<T>, expected: &Mat<T>) -> f64 {
    assert_eq!(found.shape(), expected.shape());
    ad_linalg::check_finite(found.as_ref()).unwrap();
    let difference = map(found, |x, i, j| x - expected[(i, j)]);
    largest_magnitude(difference.as_ref()) / largest_magnitude(expected.as_ref())
}
