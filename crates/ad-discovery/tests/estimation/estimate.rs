use ad_discovery::estimate::{self, Estimate, EstimateOptions};
use ad_discovery::library::Library;
use ad_discovery::{Error, Samples, group_delta};
use ad_groups::{Group, SeededStream};
use ad_linalg::{Cholesky, Mat, Scalar, c64, check_hermitian, product, product_adjoint};
use ad_rep::random_invariant_covariance;
use proptest::prelude::*;

use crate::support::{
    camera_patches, config, covariance, distance, draw, map, markov, noise, table,
};

fn without_search() -> EstimateOptions {
    EstimateOptions::default().work_limit(0)
}

fn fit<T: Scalar>(x: &Mat<T>, options: &EstimateOptions) -> Estimate<T> {
    estimate::covariance(&table(x), options).unwrap()
}

/// The Kullback-Leibler divergence per variable of real Gaussians, from the truth to the estimate.
fn risk<T: Scalar>(estimate: &Mat<T>, truth: &Mat<T>) -> f64 {
    let factor = Cholesky::new(estimate.as_ref()).unwrap();
    let ratio = product(factor.inverse().as_ref(), truth.as_ref()).unwrap();
    let size = truth.nrows();
    let trace: f64 = (0..size).map(|j| ratio[(j, j)].re()).sum();
    let volume =
        factor.log_determinant() - Cholesky::new(truth.as_ref()).unwrap().log_determinant();
    0.5 * ((trace + volume) / size as f64 - 1.0)
}

/// The least risk of any linear shrinkage to a scalar matrix, with the truth in hand.
fn best_linear_risk<T: Scalar>(x: &Mat<T>, truth: &Mat<T>) -> f64 {
    let sample = covariance(x);
    let level = (0..x.ncols()).map(|j| sample[(j, j)]).sum::<T>() / x.ncols() as f64;
    let shrunk = |share: f64| {
        map(&sample, |r, i, j| r * (1.0 - share) + level * if i == j { share } else { 0.0 })
    };
    ad_testing::least((0..30).map(|step| risk(&shrunk(0.7f64.powi(step)), truth)))
}

fn check_well_formed<T: Scalar>(rows: usize, kinds: &[u8], seed: u64) {
    let z = noise::<T>(rows, kinds.len() + 1, seed);
    let x = Mat::from_fn(rows, kinds.len() + 1, |i, j| match j.checked_sub(1).map(|k| kinds[k]) {
        Some(0) => T::from_real(0.3),
        Some(1) => z[(i, 0)],
        Some(2) => z[(i, j)] * 1e-30,
        Some(3) => z[(i, j)] * 1e12,
        Some(4) => T::from_real(f64::from(i == j % rows)),
        Some(5) => z[(i, j)] / z[(i, 0)].norm_sqr(),
        _ => z[(i, j)] + z[(i, 0)],
    });
    let found = fit(&x, &EstimateOptions::default());
    check_hermitian(found.covariance(), 0.0).unwrap();
    Cholesky::new(found.covariance()).unwrap();
    assert!(found.terms().iter().all(|term| term.weight() > 0.0));
    assert!((found.terms().iter().map(|term| term.weight()).sum::<f64>() - 1.0).abs() < 1e-12);
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn any_table_gets_a_positive_definite_estimate(
        rows in 2..30usize, kinds in prop::collection::vec(0..9u8, 0..9), seed: u64,
    ) {
        check_well_formed::<f64>(rows, &kinds, seed);
        check_well_formed::<c64>(rows, &kinds, seed);
    }
}

#[test]
fn a_stationary_signal_is_estimated_from_fewer_rows_than_columns() {
    let truth = markov(32, 0.9);
    let x = draw(&truth, 16, 1);
    let found = fit(&x, &without_search());
    assert_ne!(found.class(), "unstructured");
    assert!(risk(&found.into_covariance(), &truth) < 0.2 * best_linear_risk(&x, &truth));

    // Two plane waves between the bins of the DFT, on a line of antennas.
    let wave = |turn: f64, i: usize, j: usize| c64::cis(turn * (i as f64 - j as f64));
    let truth = Mat::from_fn(16, 16, |i, j| {
        wave(0.6, i, j) * 4.0 + wave(-1.77, i, j) + c64::from_real(f64::from(i == j))
    });
    let x = draw(&truth, 16, 2);
    let found = fit(&x, &without_search());
    assert_eq!(found.class(), "stationary");
    assert!(risk(&found.into_covariance(), &truth) < 0.5 * best_linear_risk(&x, &truth));
}

#[test]
fn shuffled_columns_gain_from_the_group_that_is_discovered() {
    let shuffle = SeededStream::new(3).permutation(16);
    let group = Group::dihedral(16).unwrap().relabelled(&shuffle).unwrap();
    let truth = random_invariant_covariance::<f64>(&group, 3).unwrap();
    let x = draw(&truth, 400, 3);
    let found = fit(&x, &EstimateOptions::default());
    assert_eq!((found.class(), found.group()), ("discovered group", Some(&group)));
    let unaided = risk(&fit(&x, &without_search()).into_covariance(), &truth);
    assert!(risk(&found.into_covariance(), &truth) < 0.4 * unaided);
}

#[test]
fn without_structure_nothing_is_lost() {
    let loadings = noise::<f64>(20, 30, 4);
    let truth = product_adjoint(loadings.as_ref(), loadings.as_ref()).unwrap();
    for rows in [10, 40, 200] {
        let x = draw(&truth, rows, 4);
        let found = fit(&x, &EstimateOptions::default()).into_covariance();
        assert!(risk(&found, &truth) < 1.1 * best_linear_risk(&x, &truth), "{rows} rows");
    }
    let long = draw(&truth, 60_000, 5);
    let found = fit(&long, &without_search()).into_covariance();
    assert!(risk(&found, &truth) < 1.2 * risk(&covariance(&long), &truth));
}

#[test]
fn heavy_tails_are_weighted_down() {
    let loadings = noise::<f64>(12, 14, 6);
    let shape = product_adjoint(loadings.as_ref(), loadings.as_ref()).unwrap();
    let sizes = noise::<f64>(150, 1, 7);
    let x = map(&draw(&shape, 150, 8), |x, i, _| x * sizes[(i, 0)].exp());
    let at_best_scale = |r: Mat<f64>| {
        let scaled = |step| risk(&map(&r, |x, _, _| x * 0.95f64.powi(step)), &shape);
        ad_testing::least((0..80).map(scaled))
    };
    let found = fit(&x, &without_search()).into_covariance();
    assert!(at_best_scale(found) < 0.4 * at_best_scale(covariance(&x)));
}

#[test]
fn columns_in_different_units_keep_their_class() {
    let unit = |j: usize| 10f64.powi((j * 5 % 7) as i32);
    let truth = map(&Mat::<f64>::identity(12, 12), |r, i, j| (r + 2.0) * unit(i) * unit(j));
    let found = fit(&draw(&truth, 24, 9), &without_search());
    assert!(found.class().ends_with("(standardized)"), "{:?}", found.terms());
    assert!(risk(&found.into_covariance(), &truth) < 0.08);
}

#[test]
fn a_known_group_is_imposed() {
    let group = Group::cyclic(4).unwrap().diagonal(3).unwrap();
    let truth = random_invariant_covariance::<c64>(&group, 10).unwrap();
    let x = draw(&truth, 30, 10);
    let found = fit(&x, &EstimateOptions::default().group(group.clone()));
    assert_eq!(group_delta(&group, found.covariance()).unwrap(), 0.0);
    assert_eq!(found.group(), Some(&group));
    assert!(risk(&found.into_covariance(), &truth) < 0.7 * best_linear_risk(&x, &truth));
}

#[test]
fn the_estimate_follows_the_scale_and_ignores_the_mean() {
    let x = draw(&markov(8, 0.6), 20, 11);
    let options = EstimateOptions::default();
    let plain = fit(&x, &options).into_covariance();
    assert_eq!(fit(&x, &options).into_covariance(), plain);
    for scale in [1e-150, 3.0, 1e150] {
        let scaled = fit(&map(&x, |x, _, _| (x + 1e3) * scale), &options).into_covariance();
        assert!(distance(&map(&scaled, |r, _, _| r / scale / scale), &plain) < 1e-7);
    }
    let too_small = estimate::covariance(&table(&map(&x, |x, _, _| x * 1e-200)), &options);
    assert!(matches!(too_small, Err(Error::InvalidArgument { .. })));
}

#[test]
fn a_covariance_and_its_row_count_do_as_well_as_gaussian_rows() {
    let truth = markov(20, 0.8);
    let x = draw(&truth, 15, 12);
    let bare = Samples::from_covariance(covariance(&x).as_ref(), 15).unwrap();
    let found = estimate::covariance(&bare, &without_search()).unwrap().into_covariance();
    assert!(risk(&found, &truth) < 0.3 * best_linear_risk(&x, &truth));
}

#[test]
fn a_few_camera_patches_predict_the_rest() {
    let (patches, order) = (camera_patches(), SeededStream::new(13).permutation(4096));
    let x = Mat::from_fn(128, 64, |i, j| patches[(order.image(i), j)]);
    let (found, truth) = (fit(&x, &without_search()), covariance(&patches));
    assert!(found.class().contains("8x8"), "{}", found.class());
    assert!(risk(&found.into_covariance(), &truth) + 0.08 < best_linear_risk(&x, &truth));
}

#[test]
fn options_of_another_size_are_refused() {
    let samples = table(&noise::<f64>(9, 4, 14));
    let group = EstimateOptions::default().group(Group::cyclic(5).unwrap());
    let library = EstimateOptions::default().library(Library::new(5).unwrap());
    for options in [group, library] {
        let outcome = estimate::covariance(&samples, &options);
        assert!(matches!(outcome, Err(Error::SizeMismatch { found: 5, expected: 4, .. })));
    }
    let empty = EstimateOptions::default().library(Library::new(4).unwrap());
    assert!(estimate::covariance(&samples, &empty).is_ok());
}

#[test]
fn a_chain_in_any_order_is_found_as_a_tree() {
    // Links of one strength would make it a stationary signal.
    let (link, shuffle) =
        (|k: usize| [0.9, 0.6, -0.85][k % 3], SeededStream::new(15).permutation(24));
    let chain = Mat::from_fn(24, 24, |i, j| (i.min(j)..i.max(j)).map(link).product::<f64>());
    let truth = Mat::from_fn(24, 24, |i, j| chain[(shuffle.image(i), shuffle.image(j))]);
    let x = draw(&truth, 100, 15);
    let found = fit(&x, &without_search());
    assert_eq!(found.terms()[0].name(), "markov tree");
    assert!(risk(&found.into_covariance(), &truth) < 0.4 * best_linear_risk(&x, &truth));
}

#[test]
fn a_few_strong_factors_survive_while_the_noise_is_levelled() {
    let loadings = noise::<f64>(40, 3, 16);
    let factors = product_adjoint(loadings.as_ref(), loadings.as_ref()).unwrap();
    let truth = map(&factors, |r, i, j| r + if i == j { 3.0 } else { 0.0 });
    let x = draw(&truth, 80, 16);
    let found = fit(&x, &without_search());
    assert_eq!(found.terms()[0].name(), "shrunk spectrum");
    assert!(risk(&found.into_covariance(), &truth) < 0.8 * best_linear_risk(&x, &truth));
}

fn check_uneven_noise<T: Scalar>() {
    let loadings = noise::<T>(30, 3, 17);
    let factors = product_adjoint(loadings.as_ref(), loadings.as_ref()).unwrap();
    let level = |j: usize| 0.1 * 1.6f64.powi((j * 7 % 11) as i32);
    let truth = map(&factors, |r, i, j| r + T::from_real(if i == j { level(j) } else { 0.0 }));
    let x = draw(&truth, 90, 17);
    let found = fit(&x, &without_search());
    assert_eq!(found.terms()[0].name(), "common factors");
    assert!(risk(&found.into_covariance(), &truth) < 0.5 * best_linear_risk(&x, &truth));
}

#[test]
fn factors_are_found_under_uneven_noise() {
    check_uneven_noise::<f64>();
    check_uneven_noise::<c64>();
}

fn check_sparse_dependence<T: Scalar>() {
    let (size, weights) = (30, noise::<T>(30, 30, 18));
    let filters = Mat::from_fn(size, size, |i, j| match j.checked_sub(i) {
        Some(0) => T::from_real(1.0),
        Some(1 | 4 | 9) => weights[(i, j)] * 0.6,
        _ => T::ZERO,
    });
    let precision = product_adjoint(filters.as_ref(), filters.as_ref()).unwrap();
    let truth = Cholesky::new(precision.as_ref()).unwrap().inverse();
    let x = draw(&truth, 150, 18);
    let found = fit(&x, &without_search());
    assert_eq!(found.terms()[0].name(), "sparse precision");
    assert!(risk(&found.into_covariance(), &truth) < 0.7 * best_linear_risk(&x, &truth));
}

#[test]
fn columns_that_depend_on_a_few_others_get_a_sparse_precision() {
    check_sparse_dependence::<f64>();
    check_sparse_dependence::<c64>();
}

#[test]
fn two_rare_events_that_coincide_once_are_not_taken_for_one() {
    let x = map(&noise::<f64>(60, 8, 19), |x, i, j| if j < 2 { f64::from(i == 5) } else { x });
    let r = fit(&x, &without_search()).into_covariance();
    assert!(r[(0, 1)] < 0.7 * (r[(0, 0)] * r[(1, 1)]).sqrt());
}

#[test]
fn a_measurement_that_is_repeated_in_two_columns_is_taken_for_one() {
    let z = noise::<f64>(60, 8, 20);
    let r = fit(&map(&z, |_, i, j| z[(i, j.max(1))]), &without_search()).into_covariance();
    assert!(r[(0, 1)] > 0.999 * (r[(0, 0)] * r[(1, 1)]).sqrt());
}

#[test]
fn one_small_event_does_not_settle_the_size_of_the_next() {
    let rare = |i: usize| 0.01 * f64::from(i == 5);
    let x = map(&noise::<f64>(400, 8, 21), |x, i, j| if j == 0 { rare(i) } else { x });
    assert!(fit(&x, &without_search()).covariance()[(0, 0)] > 10.0 * covariance(&x)[(0, 0)]);
}

#[test]
fn shuffling_a_grid_changes_the_estimate_little() {
    let (side, shuffle) = (markov(5, 0.8), SeededStream::new(22).permutation(25));
    let truth = Mat::from_fn(25, 25, |i, j| side[(i / 5, j / 5)] * side[(i % 5, j % 5)]);
    let x = draw(&truth, 100, 22);
    let plain = risk(&fit(&x, &without_search()).into_covariance(), &truth);
    let found = fit(&map(&x, |_, i, j| x[(i, shuffle.image(j))]), &without_search());
    assert!(found.class().contains("5x5, reordered"), "{}", found.class());
    let truth = map(&truth, |_, i, j| truth[(shuffle.image(i), shuffle.image(j))]);
    assert!(risk(&found.into_covariance(), &truth) < plain + 0.01);
}

#[test]
fn a_shuffled_path_is_found_though_a_hum_makes_far_columns_alike() {
    let hum = |i: usize, j: usize| 0.6 * (0.7 * (i as f64 - j as f64)).cos();
    let truth = map(&markov(32, 0.9), |r, i, j| r + hum(i, j));
    for seed in 0..3 {
        let (x, shuffle) = (draw(&truth, 128, seed), SeededStream::new(seed).permutation(32));
        let plain = risk(&fit(&x, &without_search()).into_covariance(), &truth);
        let found = fit(&map(&x, |_, i, j| x[(i, shuffle.image(j))]), &without_search());
        let truth = map(&truth, |_, i, j| truth[(shuffle.image(i), shuffle.image(j))]);
        assert!(risk(&found.into_covariance(), &truth) < plain + 0.01);
    }
}

#[test]
fn odd_columns_of_a_long_table_do_not_disturb_the_others() {
    let z = noise::<f64>(200_000, 8, 24);
    let x = map(&z, |x, i, j| match j {
        0 => 100.0 * f64::from(i % 40_000 == 7),
        1 => 3.0,
        2 | 3 => f64::from((i % 3 == 0) == (j == 2)),
        4 => 2.0 * (z[(i, 5)] + z[(i, 0)]),
        _ => x + z[(i, 0)],
    });
    let (found, sample) = (fit(&x, &EstimateOptions::default()).into_covariance(), covariance(&x));
    let ratio = |j: usize| found[(j, j)] / sample[(j, j)];
    // The standard error of a variance is 0.003.
    assert!((2..8).all(|j| (ratio(j) - 1.0).abs() < 0.01), "{:?}", [2, 4, 7].map(ratio));
    assert!(ratio(0) >= 1.0, "a rare event that no retained row shows must not be lost");
}

#[test]
fn indicators_that_sum_to_one_do_not_shrink_the_other_columns() {
    let indicator = |i: usize, j: usize| f64::from(i.is_multiple_of(3) == (j == 0));
    let x = map(&noise::<f64>(3000, 5, 25), |x, i, j| if j < 2 { indicator(i, j) } else { x });
    let ratio = fit(&x, &without_search()).covariance()[(4, 4)] / covariance(&x)[(4, 4)];
    assert!((ratio - 1.0).abs() < 0.05, "{ratio}");
}

#[test]
fn a_quiet_column_is_raised_no_further_than_the_manual_says() {
    for seed in 0..6 {
        let z = noise::<f64>(60, 9, seed);
        let x = Mat::from_fn(
            60,
            8,
            |i, j| if j == 7 { 0.1 * z[(i, j)] } else { z[(i, j)] + z[(i, 8)] },
        );
        let raised =
            fit(&x, &EstimateOptions::default()).covariance()[(7, 7)] / covariance(&x)[(7, 7)];
        assert!(raised <= 1.0 + (48.0f64 / 60.0).powi(4), "{raised}");
    }
}

fn check_gaps<T: Scalar>(rows: usize, is_gap: impl Fn(usize, usize) -> bool) {
    let truth = Mat::from_fn(8, 8, |i, j| {
        T::from_real(0.9f64.powi(i.abs_diff(j) as i32) + 0.3 * f64::from(i == j))
    });
    let (mut with_gaps, mut without, mut whole) = (0.0, 0.0, 0.0);
    for seed in 0..4 {
        let x = draw(&truth, rows, seed);
        let (patchy, complete): (Vec<usize>, Vec<usize>) =
            (0..rows).partition(|&i| (0..8).any(|j| is_gap(i, j)));
        let value = |i, j| if is_gap(i, j) { T::from_real(f64::NAN) } else { x[(i, j)] };
        let [patchy, complete] =
            [patchy, complete].map(|some| Mat::from_fn(some.len(), 8, |i, j| value(some[i], j)));
        let found =
            estimate::covariance_with_gaps(&table(&complete), patchy.as_ref(), &without_search());
        with_gaps += risk(&found.unwrap().into_covariance(), &truth);
        without += risk(&fit(&complete, &without_search()).into_covariance(), &truth);
        whole += risk(&fit(&x, &without_search()).into_covariance(), &truth);
    }
    assert!(with_gaps < 0.5 * (without + whole), "{whole}, {with_gaps}, {without}");
}

#[test]
fn incomplete_rows_win_back_most_of_what_dropping_them_loses() {
    check_gaps::<f64>(60, |i, j| j == 3 && i < 50);
    check_gaps::<c64>(200, |i, j| (i * 7 + j * 3) % 11 == 0);
}

#[test]
fn a_column_with_one_value_is_refused() {
    let x = map(&noise::<f64>(9, 3, 23), |x, i, j| if j == 1 && i > 0 { f64::NAN } else { x });
    let outcome =
        estimate::covariance_with_gaps(&Samples::new(3).unwrap(), x.as_ref(), &without_search());
    assert!(matches!(outcome, Err(Error::InvalidArgument { .. })));
}
