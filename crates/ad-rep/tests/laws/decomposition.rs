use ad_groups::Group;
use ad_linalg::{Mat, Scalar, c64, hermitian_eigenvalues};
use ad_rep::{Decomposition, Error, Kind, MAX_DEGREE, random_invariant_covariance, reynolds};
use proptest::prelude::*;

use crate::support::*;

fn check_eigen<T: Scalar>(group: &Group, seed: u64) {
    let r = random_invariant_covariance::<T>(group, seed).unwrap();
    let spectrum = Decomposition::<T>::new(group, seed).unwrap().eigen(r.as_ref()).unwrap();
    let dense = hermitian_eigenvalues(r.as_ref()).unwrap();
    assert!(spectrum.values().iter().zip(&dense).all(|(a, b)| (a - b).abs() < 1e-12 * dense[0]));
    let diagonal = |i: usize, j| T::from_real(if i == j { dense[i] } else { 0.0 });
    assert!(error(in_basis(&r, spectrum.vectors()).as_ref(), diagonal) < 1e-12);
    assert!(spectrum.residual() < 1e-12);
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn invariant_matrices_become_repeated_blocks(group in any_group(), seed: u64) {
        assert_decomposes(&Decomposition::<f64>::new(&group, seed).unwrap(), &group);
        assert_decomposes(&Decomposition::<c64>::new(&group, seed).unwrap(), &group);
    }

    #[test]
    fn small_blocks_give_the_dense_eigendecomposition(group in any_group(), seed: u64) {
        check_eigen::<f64>(&group, seed);
        check_eigen::<c64>(&group, seed);
    }

    #[test]
    fn any_matrix_has_the_blocks_of_its_projection(group in any_group(), seed: u64) {
        let found = Decomposition::<f64>::new(&group, seed).unwrap();
        let a = random_matrix::<f64>(group.degree(), group.degree(), seed);
        let projected = found.blocks(reynolds(&group, a.as_ref()).unwrap().as_ref()).unwrap();
        for (block, expected) in found.blocks(a.as_ref()).unwrap().iter().zip(projected) {
            prop_assert!(error(block.as_ref(), |i, j| expected[(i, j)]) < 1e-11);
        }
    }
}

#[test]
fn components_do_not_depend_on_the_seed() {
    for group in [cyclic(157), quaternions().diagonal(2).unwrap()] {
        let real = |seed| Decomposition::<f64>::new(&group, seed).unwrap().components().to_vec();
        let complex = |seed| Decomposition::<c64>::new(&group, seed).unwrap().components().to_vec();
        let first = (real(0), complex(0));
        (1..100).for_each(|seed| assert_eq!((real(seed), complex(seed)), first));
    }
}

#[test]
fn the_three_real_types_are_told_apart() {
    let largest = |group: Group| {
        let found = Decomposition::<f64>::new(&group, 0).unwrap();
        let c = found.components().iter().max_by_key(|c| c.dimension()).unwrap();
        (c.kind(), c.dimension(), c.multiplicity(), c.block_size(), c.repeats())
    };
    assert_eq!(largest(symmetric(5).diagonal(3).unwrap()), (Kind::Real, 4, 3, 3, 4));
    assert_eq!(largest(affine(83, 4)), (Kind::Complex, 82, 1, 2, 41));
    assert_eq!(
        largest(quaternions().wreath(&cyclic(3)).unwrap()),
        (Kind::Quaternionic, 12, 1, 4, 3)
    );
}

#[test]
fn a_cycle_gives_the_fourier_basis_by_rising_frequency() {
    let found = Decomposition::<c64>::new(&cyclic(5), 9).unwrap();
    let wave = |i: usize, k: usize| {
        let frequency = [0, 1, 4, 2, 3][k];
        c64::cis(std::f64::consts::TAU * (i * frequency) as f64 / 5.0) / 5f64.sqrt()
    };
    assert!(error(found.basis(), wave) < 1e-13);
}

#[test]
fn degenerate_generators_work() {
    assert_eq!(shapes(&Decomposition::<f64>::new(&group(1, &[]), 0).unwrap()), [(1, 1)]);
    assert_eq!(shapes(&Decomposition::<c64>::new(&group(3, &[&[0, 1, 2]]), 0).unwrap()), [(1, 3)]);
    let repeated = group(3, &[&[1, 0, 2], &[0, 1, 2], &[1, 0, 2]]);
    assert_eq!(shapes(&Decomposition::<f64>::new(&repeated, 0).unwrap()), [(1, 1), (1, 2)]);
}

#[test]
fn the_residual_is_the_distance_from_invariance_at_any_scale() {
    let found = Decomposition::<f64>::new(&cyclic(2), 0).unwrap();
    for scale in [1e-200, 1.0, 1e200] {
        let r = Mat::from_fn(2, 2, |i, j| scale * [[3.0, 0.0], [0.0, 1.0]][i][j]);
        let spectrum = found.eigen(r.as_ref()).unwrap();
        assert!((spectrum.values()[0] / scale - 2.0).abs() < 1e-14);
        assert!((spectrum.residual() - 0.2f64.sqrt()).abs() < 1e-14);
    }
}

#[test]
fn bad_requests_are_refused() {
    let huge = Decomposition::<f64>::new(&cyclic(MAX_DEGREE + 1), 0);
    assert!(matches!(huge, Err(Error::TooLarge { limit: MAX_DEGREE, .. })));
    let found = Decomposition::<f64>::new(&cyclic(3), 0).unwrap();
    assert!(matches!(found.blocks(Mat::zeros(4, 4).as_ref()), Err(Error::SizeMismatch { .. })));
    let skewed = found.eigen(random_matrix(3, 3, 0).as_ref());
    assert!(matches!(skewed, Err(Error::Linalg(ad_linalg::Error::NotHermitian { .. }))));
}
