use algebraic_diversity::linalg::Cholesky;
use algebraic_diversity::rep::random_invariant_covariance;
use algebraic_diversity::{Error, Method, Samples, Verdict};

use super::*;

fn draw<T: Scalar>(covariance: &Mat<T>, rows: usize) -> Mat<T> {
    let mut stream = SeededStream::new(7);
    let white =
        Mat::from_fn(covariance.nrows(), rows, |_, _| T::standard_normal(|| stream.next_u64()));
    let factor = Cholesky::new(covariance.as_ref()).unwrap();
    product(factor.lower(), white.as_ref()).unwrap().transpose().to_owned()
}

fn fit_rows<T: Scalar>(rows: &Mat<T>, options: FitOptions) -> Fit<T> {
    Fit::from_rows(rows.as_ref(), &options).unwrap()
}

fn markov(n: usize, correlation: f64) -> Mat<f64> {
    Mat::from_fn(n, n, |i, j| correlation.powi(i.abs_diff(j) as i32))
}

#[test]
fn a_supported_group_gives_the_eigenbasis_of_the_population() {
    let population = shuffled(&ring(12, 0.7), 1);
    let fit = fit_rows(&draw(&population, 1500), FitOptions::default());
    assert_eq!((fit.group().order(), fit.verdict()), (24u32.into(), Verdict::Supported));
    assert!(!fit.is_complete() && fit.p_value().unwrap() > 0.0);
    assert!(
        algebraic_diversity::discovery::off_diagonal_energy(
            fit.model().recipe(),
            population.as_ref()
        )
        .unwrap()
            < 1e-24
    );
    assert_eq!(fit.alternatives().iter().filter(|score| score.name() == "klt").count(), 1);
}

#[test]
fn complex_samples_get_the_dft() {
    let population =
        random_invariant_covariance::<c64>(&shuffled_group(&group("Z7"), 2), 3).unwrap();
    let fit = fit_rows(&draw(&population, 4000), FitOptions::default());
    assert_eq!((fit.group().order(), fit.transform().name()), (7u32.into(), "dft"));
}

#[test]
fn a_markov_chain_gets_the_dct_in_any_order() {
    for population in [markov(16, 0.9), shuffled(&markov(16, 0.9), 3)] {
        let fit = fit_rows(&draw(&population, 2000), FitOptions::default());
        assert_eq!((fit.group().order(), fit.transform().name()), (2u32.into(), "dct2"));
        assert_eq!(fit.model().labels()[5].frequency(), [5]);
    }
}

#[test]
fn a_gain_share_of_one_asks_for_the_best() {
    let rows = draw(&markov(8, 0.6), 50_000);
    assert_ne!(fit_rows(&rows, FitOptions::default()).transform().name(), "wht + block klt");
    assert_eq!(
        fit_rows(&rows, FitOptions::default().gain_share(1.0)).transform().name(),
        "wht + block klt"
    );
}

#[test]
fn no_symmetry_gives_the_klt() {
    let population = random_invariant_covariance::<f64>(&Group::trivial(10).unwrap(), 4).unwrap();
    let fit = fit_rows(&draw(&population, 3000), FitOptions::default());
    assert_eq!((fit.verdict(), fit.transform().name()), (Verdict::NoSymmetry, "klt"));
    assert_eigendecomposition(fit.model(), &fit.matrix().to_owned());
}

#[test]
fn a_given_group_is_tested() {
    let rows = draw(&markov(8, 0.8), 2000);
    let verdict =
        |expression| fit_rows(&rows, FitOptions::default().group(group(expression))).verdict();
    assert_eq!(verdict("(0 7)(1 6)(2 5)(3 4)"), Verdict::Supported);
    assert_eq!(verdict("D8"), Verdict::Approximate);
}

#[test]
fn standardising_finds_a_symmetry_hidden_by_units() {
    let rows = draw(&ring(8, 0.6), 2000);
    let in_units = Mat::from_fn(2000, 8, |row, j| rows[(row, j)] * 3f64.powi(j as i32));
    let fit = fit_rows(&in_units, FitOptions::default().standardize(true));
    assert_eq!(fit.group().order(), 16u32.into());
    assert!((fit.model().standard_deviations().unwrap()[4] / 81.0 - 1.0).abs() < 0.1);
}

#[test]
fn a_covariance_with_its_count_serves_as_samples() {
    let covariance = Samples::from_rows(draw(&ring(8, 0.6), 1000).as_ref()).unwrap().covariance();
    let samples = Samples::from_covariance(covariance.as_ref(), 1000).unwrap();
    for method in [Method::Auto, Method::Library] {
        let fit = Fit::from_samples(&samples, &FitOptions::default().method(method)).unwrap();
        assert_eq!((fit.group().order(), fit.samples()), (16u32.into(), Some(1000)));
    }
}

#[test]
fn a_covariance_that_underflows_is_refused() {
    let tiny = draw(&ring(4, 0.5), 40) * 1e-170;
    let refusal = Fit::from_rows(tiny.as_ref(), &FitOptions::default()).unwrap_err();
    assert!(matches!(refusal, Error::InvalidArgument { .. }));
}

#[test]
fn degenerate_tables_fit_or_are_refused() {
    let rows = draw(&ring(6, 0.5), 40);
    let awkward = Mat::from_fn(40, 8, |row, j| if j == 7 { 2.0 } else { rows[(row, j % 6)] });
    for table in [
        awkward,
        rows.subrows(0, 2).to_owned(),
        rows.subrows(0, 3).to_owned(),
        rows.subcols(0, 1).to_owned(),
    ] {
        let fit = fit_rows(&table, FitOptions::default());
        let total: f64 = (0..table.ncols()).map(|j| fit.matrix()[(j, j)]).sum();
        assert!(
            (fit.model().eigenvalues().unwrap().iter().sum::<f64>() / total - 1.0).abs() < 1e-12
        );
    }
    for table in [rows.subrows(0, 1).to_owned(), Mat::zeros(9, 3)] {
        assert!(matches!(
            Fit::from_rows(table.as_ref(), &FitOptions::default()),
            Err(Error::Discovery(_))
        ));
    }
}

#[test]
fn a_noisy_grid_gets_the_dct_in_any_order() {
    // Correlation that falls with the straight distance makes diagonal neighbours nearly as close.
    let apart =
        |i: usize, j: usize| ((i / 7).abs_diff(j / 7) as f64).hypot((i % 7).abs_diff(j % 7) as f64);
    let patch = Mat::from_fn(42, 42, |i, j| 0.93f64.powf(apart(i, j)) + 0.05 * f64::from(i == j));
    let fit = fit_rows(&draw(&shuffled(&patch, 5), 800), FitOptions::default());
    assert_eq!(fit.transform().name(), "dct2 6x7");
}

#[test]
fn dead_directions_and_unequal_variances_earn_a_transform_nothing() {
    let population = random_invariant_covariance::<f64>(&Group::trivial(8).unwrap(), 6).unwrap();
    let rows = draw(&population, 3000);
    let mean = |row: usize| (0..8).map(|j| rows[(row, j)]).sum::<f64>() / 8.0;
    let referenced = Mat::from_fn(3000, 8, |row, j| rows[(row, j)] - mean(row));
    let dead =
        Mat::from_fn(3000, 12, |row, j| if j % 3 == 2 { 0.0 } else { rows[(row, j - j / 3)] });
    let unequal = Mat::from_fn(3000, 8, |row, j| rows[(row, j)] * if j < 3 { 1e-4 } else { 1.0 });
    for table in [referenced, dead, unequal] {
        let fit = fit_rows(&table, FitOptions::default());
        assert_eq!(fit.transform().name(), "klt");
        assert!(fit.transform().decorrelation_db().unwrap() < 3.0);
    }
}

#[test]
fn a_singular_model_whitens_the_directions_that_are_alive() {
    let rows = draw(&markov(3, 0.5), 500);
    let table = Mat::from_fn(500, 4, |row, j| {
        if j < 3 { rows[(row, j)] } else { rows[(row, 0)] + 2.0 * rows[(row, 1)] }
    });
    let options = algebraic_diversity::ModelPlanOptions::default().live_only(true).center(true);
    let plan =
        fit_rows(&table, FitOptions::default()).model().plan_with_options::<f64>(&options).unwrap();
    let mut values: Vec<f64> = (0..2000).map(|k| table[(k / 4, k % 4)]).collect();
    plan.whiten(&mut values).unwrap();
    assert!((values.iter().map(|x| x * x).sum::<f64>() / 500.0 - 3.0).abs() < 1e-9);
}

#[test]
fn a_rung_of_the_ladder_brings_its_transform() {
    let rows = draw(&markov(8, 0.8), 2000);
    let rung = fit_rows(&rows, FitOptions::default()).ladder().len() - 1;
    let fit = fit_rows(&rows, FitOptions::default().rung(rung));
    assert_eq!((fit.group(), fit.verdict()), (fit.ladder()[rung].group(), Verdict::Approximate));
    assert_ne!(fit.transform().name(), "dct2");
    assert!(
        Fit::from_rows(rows.as_ref(), &FitOptions::default().method(Method::Library).rung(0))
            .is_err()
    );
}

#[test]
fn sensors_of_either_polarity_get_the_transform_of_their_ring() {
    let (ring, sign) =
        (shuffled(&ring(12, 0.7), 8), |i: usize| if i % 3 == 1 { -1.0 } else { 1.0 });
    let population = Mat::from_fn(12, 12, |i, j| ring[(i, j)] * sign(i) * sign(j));
    let fit = fit_rows(
        &draw(&population, 1500),
        FitOptions::default().symmetry(algebraic_diversity::Symmetry::Signed),
    );
    assert_eq!((fit.group().order(), fit.negated()), (24u32.into(), &[1, 4, 7, 10][..]));
    let left = algebraic_diversity::discovery::off_diagonal_energy(
        fit.model().recipe(),
        population.as_ref(),
    );
    assert!(left.unwrap() < 1e-24);
}
