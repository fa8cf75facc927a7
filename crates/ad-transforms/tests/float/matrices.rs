//! Recipes from matrices, and matrices through recipes.

use ad_linalg::{Mat, MatRef, adjoint_product, c64, product};
use ad_transforms::{Error, Kernel, Recipe};
use proptest::prelude::*;

use crate::checker::noise;
use crate::compositions::{cases, config};
use crate::kernel;

fn random_matrix(n: usize) -> Mat<c64> {
    let entries = noise(n * n, 9);
    Mat::from_fn(n, n, |i, j| entries[i * n + j])
}

/// Summed by halves: one long sum of like terms rounds by more than the basis may be off.
fn gram(rows: MatRef<'_, c64>) -> Mat<c64> {
    if rows.nrows() <= 16 {
        return adjoint_product(rows, rows).unwrap();
    }
    let (top, bottom) = rows.split_at_row(rows.nrows() / 2);
    gram(top) + gram(bottom)
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn the_basis_is_unitary_and_conjugates_matrices(case in cases()) {
        let (recipe, n) = (&case.recipe, case.recipe.len());
        let (u, r) = (recipe.basis::<c64>()?, random_matrix(n));
        let gram = gram(u.as_ref());
        prop_assert!(ad_testing::worst_entry(&(gram - Mat::<c64>::identity(n, n))) < 4e-15);
        let expected = adjoint_product(u.as_ref(), product(r.as_ref(), u.as_ref())?.as_ref())?;
        prop_assert!(ad_testing::worst_entry(&(recipe.transform_matrix(r.as_ref())? - &expected)) < 1e-13);
        let variances = recipe.variances(r.as_ref())?;
        prop_assert!((0..n).all(|k| (variances[k] - expected[(k, k)].re).abs() < 1e-13));
    }
}

#[test]
fn the_klt_diagonalises_with_falling_variances() {
    let factor = random_matrix(20);
    let covariance = adjoint_product(factor.as_ref(), factor.as_ref()).unwrap();
    let klt = Recipe::klt(covariance.as_ref()).unwrap();
    let variances = klt.variances(covariance.as_ref()).unwrap();
    let diagonal = Mat::from_fn(20, 20, |i, j| c64::from(if i == j { variances[i] } else { 0.0 }));
    assert!(
        ad_testing::worst_entry(&(klt.transform_matrix(covariance.as_ref()).unwrap() - diagonal))
            < 1e-12
    );
    assert!(variances.is_sorted_by(|a, b| a >= b));
    assert!(matches!(Recipe::klt(factor.as_ref()), Err(Error::Linalg(_))));
}

#[test]
fn unfit_matrices_are_refused() {
    let (dft, real) = (kernel(Kernel::Dft, 3), Mat::<f64>::identity(3, 3));
    assert_eq!(dft.basis::<f64>(), Err(Error::ComplexRecipe));
    assert_eq!(dft.transform_matrix(real.as_ref()), Err(Error::ComplexRecipe));
    assert!(matches!(dft.variances(real.subcols(0, 2)), Err(Error::SizeMismatch { .. })));
    assert!(matches!(Recipe::dense(real.subcols(0, 2)), Err(Error::SizeMismatch { .. })));
    assert!(matches!(dft.variances(Mat::full(3, 3, f64::NAN).as_ref()), Err(Error::Linalg(_))));
    assert!(matches!(kernel(Kernel::Wht, 1 << 20).basis::<f64>(), Err(Error::TooLarge { .. })));
}
