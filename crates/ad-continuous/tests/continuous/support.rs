use ad_continuous::{Grid, Scalar};
use ad_testing::worst;
use proptest::test_runner::{Config, RngSeed};

pub(crate) type Outcome = Result<(), ad_continuous::Error>;

pub(crate) fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..Config::default() }
}

/// The rows of a table written by `fixtures/make.py`.
pub(crate) fn reference<const COLUMNS: usize>(table: &str) -> Vec<[f64; COLUMNS]> {
    let tables: serde_json::Value =
        serde_json::from_str(include_str!("../fixtures/reference.json")).unwrap();
    let rows: Vec<Vec<f64>> = serde_json::from_value(tables[table].clone()).unwrap();
    assert!(!rows.is_empty());
    rows.into_iter().map(|row| row.try_into().unwrap()).collect()
}

/// Seeded Gaussian values, from SplitMix64.
pub(crate) fn noise<T: Scalar>(len: usize, mut seed: u64) -> Vec<T> {
    let mut word = move || {
        seed = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (seed ^ (seed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    };
    (0..len).map(|_| T::standard_normal(&mut word)).collect()
}

pub(crate) fn points(grid: &Grid) -> &[f64] {
    grid.axes()[0].points()
}

pub(crate) fn scaled<T: Scalar>(values: &[T], factor: T) -> Vec<T> {
    values.iter().map(|&value| value * factor).collect()
}

/// `Σ weight·|value|²`.
pub(crate) fn energy<T: Scalar>(grid: &Grid, values: &[T]) -> f64 {
    grid.weights().iter().zip(values).map(|(weight, value)| weight * value.norm_sqr()).sum()
}

/// The largest difference must be under `tolerance` times the largest expected value.
#[track_caller]
pub(crate) fn assert_close<T: Scalar>(ours: &[T], expected: &[T], tolerance: f64) {
    assert_eq!(ours.len(), expected.len());
    let scale = worst(expected.iter().map(|value| value.norm()));
    let error = worst(ours.iter().zip(expected).map(|(&a, &b)| (a - b).norm()));
    assert!(error <= tolerance * scale, "relative error {:e} is past {tolerance:e}", error / scale);
}

/// The same in the norm of the grid's weights.
#[track_caller]
pub(crate) fn assert_close_on<T: Scalar>(grid: &Grid, ours: &[T], expected: &[T], tolerance: f64) {
    assert_eq!(ours.len(), expected.len());
    let difference: Vec<T> = ours.iter().zip(expected).map(|(&a, &b)| a - b).collect();
    let error = (energy(grid, &difference) / energy(grid, expected)).sqrt();
    assert!(error <= tolerance, "relative error {error:e} is past {tolerance:e}");
}

#[track_caller]
pub(crate) fn assert_near<T: Scalar>(ours: T, expected: T, tolerance: f64) {
    let error = (ours - expected).norm();
    assert!(error <= tolerance, "{ours:?} is {error:e} from {expected:?}, past {tolerance:e}");
}
