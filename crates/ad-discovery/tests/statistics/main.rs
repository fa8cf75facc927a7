//! The invariance test and the blind search, on planted symmetries.

mod bounds;
mod control;
mod invariance;
mod real;
mod recovery;
mod signs;

use ad_discovery::Samples;
use ad_groups::{Group, SeededStream};
use ad_linalg::{Cholesky, Mat, Scalar, product};
use ad_rep::random_invariant_covariance;

/// Gaussian rows, or if `is_heavy` Student rows with 5 degrees of freedom.
fn rows<T: Scalar>(covariance: &Mat<T>, count: usize, is_heavy: bool, seed: u64) -> Mat<T> {
    let mut stream = SeededStream::new(seed);
    let mut scale = || {
        let squares = (0..5).map(|_| f64::standard_normal(|| stream.next_u64()).powi(2));
        if is_heavy { (3.0 / squares.sum::<f64>()).sqrt() } else { 1.0 }
    };
    let scales: Vec<f64> = (0..count).map(|_| scale()).collect();
    let noise = |_, row: usize| T::standard_normal(|| stream.next_u64()) * scales[row];
    let sources = Mat::from_fn(covariance.nrows(), count, noise);
    let factor = Cholesky::new(covariance.as_ref()).unwrap();
    product(factor.lower(), sources.as_ref()).unwrap().transpose().to_owned()
}

fn samples<T: Scalar>(covariance: &Mat<T>, count: usize, seed: u64) -> Samples<T> {
    Samples::from_rows(rows(covariance, count, false, seed).as_ref()).unwrap()
}

/// `group` with its points shuffled, and a generic covariance that it leaves unchanged.
fn planted<T: Scalar>(group: &Group, seed: u64) -> (Group, Mat<T>) {
    let group = group.relabelled(&SeededStream::new(seed).permutation(group.degree())).unwrap();
    let covariance = random_invariant_covariance(&group, seed).unwrap();
    (group, covariance)
}

fn ring(size: usize) -> Mat<f64> {
    Mat::from_fn(size, size, |i, j| 0.7f64.powi(i.abs_diff(j).min(size - i.abs_diff(j)) as i32))
}

fn mirror(pairs: usize) -> Group {
    Group::cyclic(2).unwrap().diagonal(pairs).unwrap()
}
