use ad_groups::Group;
use ad_linalg::{Mat, c64, hermitian_eigen};
use ad_rep::{Error, commutant_basis, random_invariant_covariance, reynolds, subspace_match};
use proptest::prelude::*;

use crate::support::*;

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn the_orbital_mean_is_the_mean_over_the_group(group in transitive_group(), seed: u64) {
        let group = group.diagonal(2).unwrap();
        let (n, elements) = (group.degree(), group.elements().unwrap());
        let a = random_matrix::<c64>(n, n, seed);
        let mean = |i, j| {
            elements.iter().map(|g| a[(g.image(i), g.image(j))]).sum::<c64>() / elements.len() as f64
        };
        prop_assert!(error(reynolds(&group, a.as_ref()).unwrap().as_ref(), mean) < 1e-14);
    }

    #[test]
    fn random_covariances_are_exactly_invariant_and_positive(group in any_group(), seed: u64) {
        let r = random_invariant_covariance::<c64>(&group, seed).unwrap();
        prop_assert_eq!(&reynolds(&group, r.as_ref()).unwrap(), &r);
        prop_assert_eq!(error(r.as_ref(), |i, j| r[(j, i)].conj()), 0.0);
        let values = hermitian_eigen(r.as_ref()).unwrap().into_parts().0;
        prop_assert!(values[values.len() - 1] > 0.049);
        prop_assert!((values.iter().sum::<f64>() / values.len() as f64 - 1.0).abs() < 1e-12);
    }

    #[test]
    fn the_commutant_basis_expands_the_projection(group in transitive_group(), seed: u64) {
        let n = group.degree();
        let a = random_matrix::<f64>(n, n, seed);
        let orbitals = group.orbitals().unwrap();
        let basis: Vec<Mat<f64>> = commutant_basis(&orbitals).collect();
        let along = |b: &Mat<f64>| (0..n * n).map(|k| b[(k / n, k % n)] * a[(k / n, k % n)]).sum::<f64>();
        let expansion = |i, j| basis.iter().map(|b| along(b) * b[(i, j)]).sum();
        prop_assert!(error(reynolds(&group, a.as_ref()).unwrap().as_ref(), expansion) < 1e-14);
    }
}

#[test]
fn the_match_ignores_order_and_scale_but_not_a_wrong_basis() {
    let r = random_invariant_covariance::<f64>(&dihedral(9), 1).unwrap();
    let hartley = Mat::from_fn(9, 9, |i, k| {
        let (sin, cos) = (std::f64::consts::TAU * (i * k) as f64 / 9.0).sin_cos();
        (sin + cos) / 3.0
    });
    for scale in [1e-20, 1.0, 1e20] {
        let scaled = Mat::from_fn(9, 9, |i, j| r[(i, j)] * scale);
        let matched = subspace_match(scaled.as_ref(), hartley.reverse_cols()).unwrap();
        assert!((matched - 1.0).abs() < 1e-13);
        assert!(subspace_match(scaled.as_ref(), Mat::identity(9, 9).as_ref()).unwrap() < 0.5);
    }
}

#[test]
fn bad_matrices_are_refused() {
    let group = Group::cyclic(3).unwrap();
    let refusal = |a: Mat<f64>| reynolds(&group, a.as_ref()).unwrap_err();
    assert!(matches!(refusal(Mat::zeros(2, 2)), Error::SizeMismatch { found: 2, expected: 3, .. }));
    assert!(matches!(refusal(Mat::zeros(3, 2)), Error::Linalg(ad_linalg::Error::NotSquare { .. })));
    let with_nan = Mat::from_fn(3, 3, |i, j| if (i, j) == (1, 2) { f64::NAN } else { 0.0 });
    let found = refusal(with_nan);
    assert!(matches!(found, Error::Linalg(ad_linalg::Error::NotFinite { row: 1, column: 2 })));
    let empty = Mat::<f64>::zeros(0, 0);
    assert!(matches!(subspace_match(empty.as_ref(), empty.as_ref()), Err(Error::Empty)));
}
