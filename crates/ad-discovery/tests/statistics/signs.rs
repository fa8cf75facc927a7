//! Symmetries that change the signs of columns.

use ad_discovery::blind::{BlindOptions, Step, Verdict, search, search_matrix};
use ad_groups::{Group, SeededStream};
use ad_linalg::{Mat, Scalar, c64};

use crate::{mirror, planted, samples};

fn signed() -> BlindOptions {
    BlindOptions::default().signed(true)
}

fn assert_signs_keep<T: Scalar>(step: &Step, matrix: &Mat<T>) {
    assert_eq!(step.signs().len(), step.group().generators().len());
    for (g, signs) in step.group().generators().iter().zip(step.signs()) {
        let moved =
            |i: usize, j: usize| matrix[(g.image(i), g.image(j))] * f64::from(signs[i] * signs[j]);
        assert!((Mat::from_fn(g.degree(), g.degree(), moved) - matrix).norm_l2() < 1e-12);
    }
}

fn check_polarity<T: Scalar>(group: &Group, seed: u64) {
    let ((truth, covariance), size) = (planted::<T>(group, seed), group.degree());
    let mut stream = SeededStream::new(seed);
    let wired: Vec<f64> = (0..size).map(|_| [1.0, -1.0][stream.below(2)]).collect();
    let covariance = Mat::from_fn(size, size, |i, j| covariance[(i, j)] * wired[i] * wired[j]);
    let finding = search(&samples(&covariance, 3000, seed), &signed()).unwrap();
    assert_eq!(finding.group(), &truth);
    assert_signs_keep(finding.chosen(), &covariance);
    let sign = |i: usize| if finding.chosen().negated().contains(&i) { -1.0 } else { 1.0 };
    let mended = Mat::from_fn(size, size, |i, j| covariance[(i, j)] * sign(i) * sign(j));
    assert_eq!(ad_discovery::group_delta(&truth, mended.as_ref()).unwrap(), 0.0);
}

#[test]
fn columns_of_either_polarity_keep_their_group() {
    check_polarity::<f64>(&mirror(7), 1);
    check_polarity::<f64>(&Group::cyclic(5).unwrap().diagonal(3).unwrap(), 2);
    check_polarity::<c64>(&Group::cyclic(9).unwrap(), 3);
}

#[test]
fn a_ring_that_closes_with_a_change_of_sign_has_signs_that_no_polarity_removes() {
    let twisted = Mat::from_fn(10, 10, |i, j| match i.abs_diff(j) {
        0 => 1.0,
        1 => 0.4,
        9 => -0.4,
        _ => 0.0,
    });
    let noisy = search(&samples(&twisted, 2000, 4), &signed()).unwrap();
    let exact = search_matrix(twisted.as_ref(), &signed().tolerance(0.0)).unwrap();
    for finding in [noisy, exact] {
        assert_eq!(
            (finding.verdict(), finding.group()),
            (Verdict::Supported, &Group::dihedral(10).unwrap())
        );
        assert_eq!(finding.chosen().parameters(), 5);
        assert_signs_keep(finding.chosen(), &twisted);
    }
}

#[test]
fn signs_find_nothing_in_generic_samples() {
    let (_, covariance) = planted::<f64>(&Group::trivial(12).unwrap(), 5);
    assert!(search(&samples(&covariance, 800, 5), &signed()).unwrap().group().is_trivial());
}
