use ad_discovery::Error;
use ad_groups::{Group, Permutation, SeededStream};
use ad_linalg::c64;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// Entries from a small palette, so that symmetries are common.
fn palette_matrix(n: usize, seed: u64, hermitian: bool) -> Mat<c64> {
    let mut stream = SeededStream::new(seed);
    let palette = [c64::new(0.3, 0.0), c64::new(-0.7, 0.0), c64::new(0.3, 0.2)];
    let mut draw = || palette[stream.below(9).saturating_sub(5).div_ceil(2)];
    let raw = Mat::from_fn(n, n, |_, _| draw());
    if hermitian { &raw + raw.adjoint() } else { raw }
}

fn preserves(p: &Permutation, matrix: &Mat<c64>) -> bool {
    let n = matrix.nrows();
    (0..n * n).all(|k| matrix[(p.image(k / n), p.image(k % n))] == matrix[(k / n, k % n)])
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(4), ..Default::default() })]

    #[test]
    fn the_order_equals_brute_force(n in 1usize..=7, seed: u64, hermitian: bool) {
        let matrix = palette_matrix(n, seed, hermitian);
        let all = Group::symmetric(n).unwrap().elements().unwrap();
        let count = all.iter().filter(|p| preserves(p, &matrix)).count();
        let found = found(&matrix);
        prop_assert_eq!(found.group().order(), count.into());
        prop_assert!(found.is_complete());
        prop_assert!(found.group().generators().iter().all(|p| preserves(p, &matrix)));
    }

    #[test]
    fn relabelling_conjugates_the_group(n in 1usize..=10, seed: u64) {
        let matrix = palette_matrix(n, seed, true);
        let p = SeededStream::new(seed ^ 1).permutation(n);
        let back = p.inverse();
        let relabelled = Mat::from_fn(n, n, |i, j| matrix[(back.image(i), back.image(j))]);
        let expected = found(&matrix).group().relabelled(&p).unwrap();
        prop_assert_eq!(found(&relabelled).group().clone(), expected);
    }

    #[test]
    fn scaling_changes_nothing(n in 1usize..=10, seed: u64, scale in prop::sample::select(&[1e-200, 1e-12, 1e12, 1e200])) {
        let matrix = palette_matrix(n, seed, true);
        let scaled = Mat::from_fn(n, n, |i, j| matrix[(i, j)] * scale);
        prop_assert_eq!(found(&scaled).group().clone(), found(&matrix).group().clone());
    }
}

#[test]
fn a_work_limit_gives_a_verified_subgroup() {
    let cube = Mat::from_fn(256, 256, |i, j| f64::from((i ^ j).count_ones() == 1));
    let cut = matched_group(cube.as_ref(), &ExactOptions::default().work_limit(10)).unwrap();
    assert!(!cut.is_complete());
    assert!(cut.group().is_subgroup_of(found(&cube).group()));
    assert_eq!(cut.residual(), 0.0);
}

#[test]
fn bad_input_is_refused() {
    let refusal = |matrix: Mat<f64>, options| matched_group(matrix.as_ref(), &options).unwrap_err();
    let default = ExactOptions::default;
    assert!(matches!(refusal(Mat::zeros(0, 0), default()), Error::NoVariables));
    assert!(matches!(refusal(Mat::zeros(2, 3), default()), Error::Linalg(_)));
    assert!(matches!(refusal(mapped(&ring(3, 0.5), |_| f64::NAN), default()), Error::Linalg(_)));
    let unusable = default().tolerance(f64::NAN);
    assert!(matches!(refusal(ring(3, 0.5), unusable), Error::InvalidArgument { .. }));
}
