use ad_discovery::invariance::{TestOptions, test};
use ad_discovery::{Error, MAX_RETAINED_ROWS, Samples};
use ad_groups::Group;
use ad_linalg::{Mat, c64};

use crate::{mirror, planted, ring, rows, samples};

fn quick(seed: u64) -> TestOptions {
    TestOptions::default().seed(seed).draws(39)
}

/// Of 400 p-values, a tenth should be under 0.1 and half under 0.5, within 3.3 deviations.
fn assert_uniform(case: &str, p_value: impl Fn(u64) -> f64) {
    let p_values: Vec<f64> = (0..400).map(p_value).collect();
    let under = |level: f64| p_values.iter().filter(|&&p| p <= level).count();
    assert!((20..=60).contains(&under(0.1)), "{case}: {} under 0.1", under(0.1));
    assert!((167..=233).contains(&under(0.5)), "{case}: {} under 0.5", under(0.5));
}

#[test]
fn p_values_are_uniform_for_light_and_heavy_tails_and_few_rows() {
    for group in [mirror(8), Group::dihedral(16).unwrap()] {
        let (group, covariance) = planted::<f64>(&group, 1);
        for (count, is_heavy) in [(8, false), (8, true), (80, false), (80, true)] {
            assert_uniform(&format!("{group}, {count} rows, heavy {is_heavy}"), |seed| {
                let table = Samples::from_rows(rows(&covariance, count, is_heavy, seed).as_ref());
                test(&table.unwrap(), &group, &quick(seed)).unwrap().p_value()
            });
        }
    }
}

#[test]
fn p_values_are_uniform_for_a_complex_covariance_with_a_count() {
    let (group, covariance) = planted::<c64>(&Group::cyclic(6).unwrap(), 2);
    for count in [4, 40, 300] {
        assert_uniform(&format!("{count} rows"), |seed| {
            let estimate = samples(&covariance, count, seed).covariance();
            let summary = Samples::from_covariance(estimate.as_ref(), count).unwrap();
            test(&summary, &group, &quick(seed)).unwrap().p_value()
        });
    }
}

#[test]
fn standardizing_heavy_tails_does_not_break_a_symmetry() {
    let group = Group::dihedral(10).unwrap();
    let is_rejected = |&seed: &u64| {
        let table = Samples::from_rows(rows(&ring(10), 300, true, seed).as_ref()).unwrap();
        test(&table.standardized(), &group, &quick(seed)).unwrap().p_value() <= 0.05
    };
    assert!((0..100).filter(is_rejected).count() <= 10);
}

#[test]
fn the_statistic_of_two_variables_is_pitman_and_morgans() {
    // Equal variances mean that the sum and the difference are uncorrelated.
    let covariance = Mat::from_fn(2, 2, |i, j| [[2.0, 0.5], [0.5, 1.8]][i][j]);
    let squared_correlation = 0.2f64.powi(2) / (4.8 * 2.8);
    let summary = Samples::from_covariance(covariance.as_ref(), 1001).unwrap();
    let outcome = test(&summary, &mirror(1), &TestOptions::default()).unwrap();
    assert_eq!(outcome.constraints(), 1);
    assert!((outcome.statistic() / (1000.0 * squared_correlation) - 1.0).abs() < 1e-5);
    assert!((outcome.p_value() - 0.0845).abs() < 1e-4);
}

#[test]
fn rows_that_are_not_retained_still_count() {
    let mut covariance = ring(6);
    let group = Group::dihedral(6).unwrap();
    let p_value = |covariance: &Mat<f64>, count| {
        test(&samples(covariance, count, 3), &group, &quick(0)).unwrap().p_value()
    };
    assert!(p_value(&covariance, 40 * MAX_RETAINED_ROWS) > 0.01);
    covariance[(0, 0)] += 0.02;
    assert!(p_value(&covariance, MAX_RETAINED_ROWS) > 0.01);
    assert!(p_value(&covariance, 40 * MAX_RETAINED_ROWS) < 1e-6);
}

#[test]
fn a_false_symmetry_is_rejected_whatever_the_scale_and_mean() {
    let table = rows(&ring(10), 60, true, 4);
    let p_value = |scale: f64, shift: f64| {
        let moved = Mat::from_fn(60, 10, |i, j| scale * (table[(i, j)] + shift * j as f64));
        let samples = Samples::from_rows(moved.as_ref()).unwrap();
        test(&samples, &Group::symmetric(10).unwrap(), &quick(0)).unwrap().p_value()
    };
    assert!(p_value(1.0, 0.0) < 1e-6);
    for (scale, shift) in [(1e-120, 0.0), (3e120, 50.0)] {
        assert!((p_value(scale, shift) / p_value(1.0, 0.0) - 1.0).abs() < 1e-6);
    }
}

#[test]
fn degenerate_input_gets_an_answer_or_an_error() {
    let options = TestOptions::default();
    let two_rows = samples(&ring(4), 2, 0);
    assert_eq!(test(&two_rows, &mirror(2), &options).unwrap().p_value(), 1.0);
    assert_eq!(test(&two_rows, &Group::trivial(4).unwrap(), &options).unwrap().constraints(), 0);
    assert!(matches!(test(&two_rows, &mirror(3), &options), Err(Error::SizeMismatch { .. })));

    let noise = rows(&ring(4), 50, false, 0);
    let copies = Mat::from_fn(50, 4, |i, j| if j < 2 { noise[(i, 0)] } else { 7.0 });
    let copies = Samples::from_rows(copies.as_ref()).unwrap();
    assert_eq!(test(&copies, &mirror(2), &options).unwrap().p_value(), 1.0);
    assert!(test(&copies, &Group::cyclic(4).unwrap(), &options).unwrap().p_value() < 1e-6);
}
