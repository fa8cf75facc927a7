//! Seeded tables and slow, obvious references.

use ad_discovery::Samples;
use ad_linalg::{Cholesky, Mat, Scalar, product, product_adjoint};
use ad_transforms::Recipe;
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
    ad_testing::worst_entry(&difference) / ad_testing::worst_entry(expected)
}

pub(crate) fn table<T: Scalar>(x: &Mat<T>) -> Samples<T> {
    Samples::from_rows(x.as_ref()).unwrap()
}

/// Gaussian rows of the given covariance.
pub(crate) fn draw<T: Scalar>(covariance: &Mat<T>, rows: usize, seed: u64) -> Mat<T> {
    let factor = Cholesky::new(covariance.as_ref()).unwrap();
    product(noise::<T>(rows, covariance.nrows(), seed).as_ref(), factor.lower().transpose())
        .unwrap()
}

/// The covariance of a first-order autoregression.
pub(crate) fn markov(size: usize, correlation: f64) -> Mat<f64> {
    Mat::from_fn(size, size, |i, j| correlation.powi(i.abs_diff(j) as i32))
}

/// The same around a ring.
pub(crate) fn ring(size: usize, correlation: f64) -> Mat<f64> {
    let steps = |i: usize, j: usize| i.abs_diff(j).min(size - i.abs_diff(j));
    Mat::from_fn(size, size, |i, j| correlation.powi(steps(i, j) as i32))
}

/// A generic covariance that `recipe` diagonalises.
pub(crate) fn diagonal_in<T: Scalar>(recipe: &Recipe, seed: u64) -> Mat<T> {
    let (basis, levels) = (recipe.basis::<T>().unwrap(), noise::<f64>(recipe.len(), 1, seed));
    let half = map(&basis, |u, _, k| u * (0.5 * levels[(k, 0)]).exp());
    product_adjoint(half.as_ref(), half.as_ref()).unwrap()
}

fn example(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../../examples/data/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The 4096 patches of 8x8 bytes that end the `.npy` file.
pub(crate) fn camera_patches() -> Mat<f64> {
    let file = example("camera_8x8.npy");
    let pixels = &file[file.len() - 4096 * 64..];
    Mat::from_fn(4096, 64, |i, j| f64::from(pixels[i * 64 + j]))
}

pub(crate) fn frets_heads() -> Mat<f64> {
    let text = String::from_utf8(example("frets_heads.csv")).unwrap();
    let values: Vec<f64> = text.split([',', '\n']).filter_map(|x| x.trim().parse().ok()).collect();
    Mat::from_fn(25, 4, |i, j| values[i * 4 + j])
}
