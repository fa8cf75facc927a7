//! Representations given by generator matrices.

use ad_linalg::{Mat, Scalar, c64, hermitian_eigen};
use ad_rep::{Decomposition, Error, Representation, reynolds};
use proptest::prelude::*;

use crate::support::*;

fn decomposed<T: Scalar>(generators: Vec<Mat<T>>) -> Decomposition<T> {
    let representation = Representation::new(generators).unwrap();
    let n = representation.degree();
    let invariant = representation.reynolds(random_matrix(n, n, 1).as_ref()).unwrap();
    for g in representation.generators() {
        assert!(error(in_basis(&invariant, g.as_ref()).as_ref(), |i, j| invariant[(i, j)]) < 1e-12);
    }
    let found = representation.decompose(0).unwrap();
    assert_block_form(&found, &invariant, 1e-11);
    found
}

/// A permutation group in a random unitary basis has the same irreducibles.
fn check_disguised<T: Scalar>(group: &ad_groups::Group, seed: u64) {
    let n = group.degree();
    let noise = random_matrix::<T>(n, n, seed);
    let hermitian = Mat::from_fn(n, n, |i, j| noise[(i, j)] + noise[(j, i)].conj());
    let turn = hermitian_eigen(hermitian.as_ref()).unwrap().into_parts().1;
    let turned = |a: &Mat<T>| in_basis(a, turn.as_ref());
    let mut generators = vec![Mat::identity(n, n)];
    generators.extend(group.generators().iter().map(|p| turned(&permutation_matrix(p))));

    let mean = Representation::new(generators.clone()).unwrap().reynolds(turned(&noise).as_ref());
    let expected = turned(&reynolds(group, noise.as_ref()).unwrap());
    assert!(error(mean.unwrap().as_ref(), |i, j| expected[(i, j)]) < 1e-11);
    let expected = shapes(&Decomposition::<T>::new(group, 0).unwrap());
    assert_eq!(shapes(&decomposed(generators)), expected);
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn a_change_of_basis_changes_nothing(group in any_group(), seed: u64) {
        check_disguised::<f64>(&group, seed);
        check_disguised::<c64>(&group, seed);
    }
}

#[test]
fn a_long_cycle_converges() {
    check_disguised::<f64>(&dihedral(200), 0);
}

#[test]
fn signed_permutations() {
    let negacyclic = |i: usize, j: usize| f64::from(i == j + 1) - f64::from((i, j) == (0, 5));
    assert_eq!(shapes(&decomposed(vec![Mat::from_fn(6, 6, negacyclic)])), [(2, 1); 3]);
    let flip = Mat::from_fn(6, 6, |i, j| f64::from(i == j) * if i == 0 { -1.0 } else { 1.0 });
    assert_eq!(shapes(&decomposed(vec![Mat::from_fn(6, 6, negacyclic), flip])), [(6, 1)]);
}

#[test]
fn pauli_matrices_on_two_of_three_qubits() {
    let x = |bit: usize| Mat::from_fn(8, 8, |i, j| c64::from_real(f64::from(i == j ^ bit)));
    let y = |bit: usize| {
        let sign = |j: usize| if j & bit == 0 { 1.0 } else { -1.0 };
        Mat::from_fn(8, 8, |i, j| c64::new(0.0, f64::from(i == j ^ bit) * sign(j)))
    };
    assert_eq!(shapes(&decomposed(vec![x(1), y(1), x(2), y(2)])), [(4, 2)]);
    assert_eq!(shapes(&decomposed(vec![times(&x(1), &x(2)), times(&y(1), &y(2))])), [(1, 2); 4]);
}

#[test]
fn bad_generators_are_refused() {
    let refusal = |generators: Vec<Mat<f64>>| Representation::new(generators).unwrap_err();
    assert!(matches!(refusal(vec![]), Error::Empty));
    assert!(matches!(refusal(vec![Mat::zeros(2, 2)]), Error::NotUnitary { index: 0, .. }));
    assert!(matches!(refusal(vec![Mat::from_fn(1, 1, |_, _| f64::NAN)]), Error::Linalg(_)));
    let mixed = vec![Mat::identity(2, 2), Mat::identity(3, 3)];
    assert!(matches!(refusal(mixed), Error::SizeMismatch { .. }));
}
