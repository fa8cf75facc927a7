use ad_discovery::blind::{BlindOptions, Verdict, search, search_matrix};
use ad_discovery::{Error, alpha, group_delta};
use ad_groups::{Group, SeededStream};
use ad_linalg::{Mat, c64};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{planted, ring, samples};

fn within(tolerance: f64) -> BlindOptions {
    BlindOptions::default().tolerance(tolerance)
}

#[test]
fn a_shuffled_torus_with_wrong_edges_keeps_its_group_within_a_tolerance() {
    let shuffle = SeededStream::new(1).permutation(35);
    let is_step = |a: usize, b: usize, size| (a + 1) % size == b || (b + 1) % size == a;
    let graph = Mat::from_fn(35, 35, |i, j| {
        let (i, j) = (shuffle.image(i), shuffle.image(j));
        let is_edge = i / 7 == j / 7 && is_step(i % 7, j % 7, 7)
            || i % 7 == j % 7 && is_step(i / 7, j / 7, 5);
        f64::from(is_edge != [(0, 1), (3, 19), (9, 32)].contains(&(i.min(j), i.max(j))))
    });
    let finding = search_matrix(graph.as_ref(), &within(0.25)).unwrap();
    assert_eq!((finding.verdict(), finding.p_value()), (Verdict::Approximate, None));
    assert_eq!(finding.group().order(), 140u32.into());
    assert_eq!(
        search_matrix(graph.as_ref(), &within(0.01)).unwrap().verdict(),
        Verdict::NoSymmetry
    );
}

#[test]
fn a_directed_cycle_has_no_reflection() {
    let graph = Mat::from_fn(9, 9, |i, j| f64::from((i + 1) % 9 == j || (i, j) == (2, 6)));
    let finding = search_matrix(graph.as_ref(), &within(0.35)).unwrap();
    assert_eq!(finding.group(), &Group::cyclic(9).unwrap());
}

#[test]
fn tolerance_zero_gives_the_exact_group() {
    let (truth, matrix) = planted::<c64>(&Group::abelian(&[3, 6]).unwrap(), 2);
    let finding = search_matrix(matrix.as_ref(), &within(0.0)).unwrap();
    assert_eq!((finding.verdict(), finding.group()), (Verdict::Supported, &truth));
    let zero = search_matrix(Mat::<f64>::zeros(6, 6).as_ref(), &within(0.0)).unwrap();
    assert_eq!(zero.group().order(), 720u32.into());
}

#[test]
fn the_threshold_on_delta_bounds_every_generator() {
    let table = samples(&ring(10), 3000, 3);
    let finding = search(&table, &BlindOptions::default().delta_threshold(0.03)).unwrap();
    assert_eq!(finding.group(), &Group::dihedral(10).unwrap());
    let delta = group_delta(finding.group(), table.covariance().as_ref()).unwrap();
    assert!(delta < 0.03 && (delta - finding.chosen().delta()).abs() < 1e-12);
    let strict = search(&table, &BlindOptions::default().delta_threshold(1e-4)).unwrap();
    assert_eq!(strict.verdict(), Verdict::NoSymmetry);
}

#[test]
fn bad_matrices_and_bounds_are_refused() {
    let refusal = |matrix: Mat<f64>, options| search_matrix(matrix.as_ref(), &options).unwrap_err();
    assert!(matches!(refusal(ring(4), BlindOptions::default()), Error::InvalidArgument { .. }));
    assert!(matches!(refusal(ring(4), within(f64::NAN)), Error::InvalidArgument { .. }));
    assert!(matches!(refusal(Mat::zeros(0, 0), within(0.1)), Error::NoVariables));
    assert!(matches!(refusal(Mat::zeros(2, 3), within(0.1)), Error::Linalg(_)));
    assert!(matches!(refusal(Mat::full(2, 2, f64::NAN), within(0.1)), Error::Linalg(_)));
    let candidates = within(0.1).candidates(vec![Group::cyclic(5).unwrap()]);
    assert!(matches!(refusal(ring(4), candidates), Error::SizeMismatch { .. }));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn any_graph_gets_a_group_within_the_tolerance(
        size in 1usize..12, seed: u64, tolerance in 0.0..0.8, exponent in -200i32..200,
    ) {
        let mut stream = SeededStream::new(seed);
        let arcs = Mat::from_fn(size, size, |_, _| stream.below(2) as f64);
        let graph = Mat::from_fn(size, size, |i, j| 1.0 + arcs[(i, j)] + arcs[(j, i)]);
        let scaled = Mat::from_fn(size, size, |i, j| graph[(i, j)] * 10f64.powi(exponent));
        let finding = search_matrix(scaled.as_ref(), &within(tolerance)).unwrap();
        let kept = alpha(finding.group(), graph.as_ref()).unwrap();
        prop_assert!(1.0 - kept <= tolerance * tolerance + 1e-12);
        prop_assert!((kept - finding.chosen().alpha()).abs() < 1e-12);
    }
}
