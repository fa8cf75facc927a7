//! The paper's verification table, its other finite figures, and our corrections to them.

mod corrections;
mod remarks;
mod table;

use algebraic_diversity::discovery::off_diagonal_energy;
use algebraic_diversity::groups::Group;
use algebraic_diversity::linalg::{Mat, Scalar};
use algebraic_diversity::transforms::{Kernel, Recipe};

use super::Row;
use crate::Outcome;

/// An off-diagonal energy (squared and relative) under this is rounding.
pub(super) const EXACT: f64 = 1e-24;

pub(super) fn rows() -> Outcome<Vec<Row>> {
    Ok([table::rows()?, remarks::rows()?, corrections::rows()?].into_iter().flatten().collect())
}

/// The share of a matrix's energy that a kernel leaves off the diagonal.
pub(super) fn off<T: Scalar>(kernel: Kernel, r: &Mat<T>) -> Outcome<f64> {
    Ok(off_diagonal_energy(&Recipe::kernel(kernel, r.nrows())?, r.as_ref())?)
}

/// The group `W_L` of a binary tree, on its leaves.
pub(super) fn binary_tree(depth: usize) -> Outcome<Group> {
    Ok(Group::iterated_wreath(&vec![Group::cyclic(2)?; depth])?)
}

/// The covariance `φ^|i − j|` of a first-order autoregression.
fn autoregression(phi: f64, n: usize) -> Mat<f64> {
    Mat::from_fn(n, n, |i, j| phi.powi(i.abs_diff(j) as i32))
}

/// `EᵀCE/2`, where `E` extends a signal evenly to twice its length.
fn folded(c: &Mat<f64>) -> Mat<f64> {
    let last = c.nrows() - 1;
    Mat::from_fn(c.nrows() / 2, c.nrows() / 2, |i, j| {
        (c[(i, j)] + c[(i, last - j)] + c[(last - i, j)] + c[(last - i, last - j)]) / 2.0
    })
}

/// The largest difference between an entry and its formula.
fn worst_entry<T: Scalar>(a: &Mat<T>, formula: impl Fn(usize, usize) -> T) -> f64 {
    let entries = (0..a.nrows()).flat_map(|i| (0..a.ncols()).map(move |j| (i, j)));
    ad_testing::worst(entries.map(|(i, j)| (a[(i, j)] - formula(i, j)).norm()))
}
