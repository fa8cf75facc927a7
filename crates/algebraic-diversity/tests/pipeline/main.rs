//! From a group, a matrix, a graph or samples to a model, against dense linear algebra.

mod compiler;
mod exact;
mod operations;
mod samples;
#[cfg(feature = "serde")]
mod saved;

use algebraic_diversity::groups::SeededStream;
use algebraic_diversity::linalg::{adjoint_product, product};
use algebraic_diversity::{Fit, FitOptions, Group, Mat, Model, Scalar, c64};

fn group(expression: &str) -> Group {
    expression.parse().unwrap()
}

fn shuffled_group(group: &Group, seed: u64) -> Group {
    group.relabelled(&SeededStream::new(seed).permutation(group.degree())).unwrap()
}

fn shuffled<T: Scalar>(matrix: &Mat<T>, seed: u64) -> Mat<T> {
    let p = SeededStream::new(seed).permutation(matrix.nrows());
    Mat::from_fn(matrix.nrows(), matrix.ncols(), |i, j| matrix[(p.image(i), p.image(j))])
}

fn ring(n: usize, correlation: f64) -> Mat<f64> {
    Mat::from_fn(n, n, |i, j| correlation.powi(i.abs_diff(j).min(n - i.abs_diff(j)) as i32))
}

fn fit_matrix<T: Scalar>(matrix: &Mat<T>) -> Fit<T> {
    Fit::from_matrix(matrix.as_ref(), &FitOptions::default()).unwrap()
}

/// `UᴴRU` by dense products, once `U` is seen to be unitary.
fn transformed<T: Scalar>(model: &Model, matrix: &Mat<T>) -> Mat<c64> {
    let n = model.len();
    let basis = model.recipe().basis::<c64>().unwrap();
    let gram = adjoint_product(basis.as_ref(), basis.as_ref()).unwrap();
    assert!(
        ad_testing::worst_entry(&(gram - Mat::<c64>::identity(n, n))) < 1e-12,
        "{:?}",
        model.recipe()
    );
    let complex = Mat::from_fn(n, n, |i, j| matrix[(i, j)].to_c64());
    adjoint_product(basis.as_ref(), product(complex.as_ref(), basis.as_ref()).unwrap().as_ref())
        .unwrap()
}

#[track_caller]
fn assert_eigendecomposition<T: Scalar>(model: &Model, matrix: &Mat<T>) {
    let (n, eigenvalues) = (model.len(), model.eigenvalues().unwrap());
    let diagonal = Mat::from_fn(n, n, |i, j| c64::from(if i == j { eigenvalues[i] } else { 0.0 }));
    let error = (transformed(model, matrix) - diagonal).norm_l2();
    assert!(error <= 5e-11 * matrix.norm_l2(), "{error:e} under {:?}", model.recipe());
}
