use ad_discovery::{Error, Samples, alpha, coding_gain_db, delta, group_delta};
use ad_discovery::{held_out_coding_gain_db, off_diagonal_energy};
use ad_groups::{Group, Permutation, SeededStream};
use ad_linalg::{Mat, Scalar, c64, hermitian_eigenvalues, product};
use ad_transforms::{Kernel, Recipe};
use proptest::prelude::*;

use crate::support::{config, covariance, draw, map, markov, noise, row_major, table};

fn norm(a: &Mat<c64>) -> f64 {
    row_major(a).iter().map(|x| x.norm_sqr()).sum::<f64>().sqrt()
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn delta_is_the_scaled_commutator(m in 1..9usize, seed: u64, exponent in -300..300) {
        let (p, r) = (SeededStream::new(seed).permutation(m), noise::<c64>(m, m, seed));
        let matrix = Mat::from_fn(m, m, |i, j| c64::from_real(f64::from(p.image(j) == i)));
        let left = product(matrix.as_ref(), r.as_ref()).unwrap();
        let right = product(r.as_ref(), matrix.as_ref()).unwrap();
        let expected = norm(&map(&left, |x, i, j| x - right[(i, j)])) / norm(&matrix) / norm(&r);
        let scaled = map(&r, |x, _, _| x * 10f64.powi(exponent));
        prop_assert!((delta(&p, scaled.as_ref()).unwrap() - expected).abs() < 1e-14);
    }

    #[test]
    fn alpha_falls_as_a_group_grows(m in 3..12usize, seed: u64) {
        let r = covariance(&noise::<c64>(2 * m, m, seed));
        let chain = [Group::trivial(m), Group::cyclic(m), Group::dihedral(m), Group::symmetric(m)];
        let values = chain.map(|group| alpha(&group.unwrap(), r.as_ref()).unwrap());
        prop_assert_eq!(values[0], 1.0);
        prop_assert!(values.is_sorted_by(|a, b| a + 1e-14 >= *b));
    }
}

#[test]
fn the_markov_matrix_has_its_known_figures() {
    let (r, cyclic) = (markov(8, 0.9), Group::cyclic(8).unwrap());
    assert!((group_delta(&cyclic, r.as_ref()).unwrap() - 0.05884652).abs() < 1e-8);
    assert!((alpha(&cyclic, r.as_ref()).unwrap() - 0.984466).abs() < 1e-6);
    let off =
        |kernel| off_diagonal_energy(&Recipe::kernel(kernel, 8).unwrap(), r.as_ref()).unwrap();
    assert!((off(Kernel::Dct2) - 0.005234203).abs() < 1e-9);
    assert!((off(Kernel::Dft) - 0.01553411).abs() < 1e-8);
}

#[test]
fn the_klt_gains_less_on_rows_it_has_not_seen() {
    let truth = markov(24, 0.8);
    let gain = |r: &Mat<f64>| coding_gain_db(&hermitian_eigenvalues(r.as_ref()).unwrap()).unwrap();
    let samples = table(&draw(&truth, 60, 1));
    let held_out = held_out_coding_gain_db(&samples, Recipe::klt).unwrap();
    assert!(held_out < gain(&truth) && held_out + 1.0 < gain(&samples.covariance()));

    let bare = Samples::from_covariance(samples.covariance().as_ref(), 60).unwrap();
    assert!((held_out_coding_gain_db(&bare, Recipe::klt).unwrap() - held_out).abs() < 0.3);
    let long = Samples::from_covariance(truth.as_ref(), 1_000_000).unwrap();
    assert!((held_out_coding_gain_db(&long, Recipe::klt).unwrap() - gain(&truth)).abs() < 0.01);
}

#[test]
fn bad_arguments_are_refused() {
    let p = Permutation::identity(3);
    assert!(matches!(delta(&p, markov(4, 0.5).as_ref()), Err(Error::SizeMismatch { .. })));
    assert!(matches!(delta(&p, markov(3, f64::NAN).as_ref()), Err(Error::Linalg(_))));
    assert_eq!(delta(&p, Mat::<f64>::zeros(3, 3).as_ref()).unwrap(), 0.0);
    assert!(matches!(coding_gain_db(&[1.0, -1.0]), Err(Error::InvalidArgument { .. })));
    assert!(matches!(coding_gain_db(&[0.0]), Err(Error::NoVariance)));
    assert!(coding_gain_db(&[1.0, 0.0]).unwrap().is_finite());
}
