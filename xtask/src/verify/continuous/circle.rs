//! Fourier and cosine series, and the Mercer expansion.

use std::f64::consts::PI;

use ad_testing::{least, worst};
use algebraic_diversity::continuous::{CosineSeries, FourierSeries, KarhunenLoeve, Transform, c64};
use algebraic_diversity::linalg::{Mat, adjoint_product, hermitian_eigen, hermitian_eigenvalues};

use super::{InBasis, Row, points, relative_error};
use crate::Outcome;

pub(super) fn rows() -> Outcome<Vec<Row>> {
    let groups = [circle_check()?, fourier_series()?, cosine_series()?, mercer()?];
    Ok(groups.into_iter().flatten().collect())
}

/// The paper's check: the eigenspaces of a circulant on 64 points, against the Fourier modes.
fn circle_check() -> Outcome<Vec<Row>> {
    const LEN: usize = 64;
    let plan = FourierSeries::new(LEN)?;
    let (angles, harmonics) = (points(plan.grid()), points(plan.output_grid()));
    let lags = plan.inverse(&plan.output_grid().sample(|n| c64::from(1.0 / (1.0 + n[0].abs()))))?;
    let covariance = Mat::from_fn(LEN, LEN, |i, j| c64::from(lags[(LEN + i - j) % LEN].re));
    let eigen = hermitian_eigen(covariance.as_ref())?;

    let (mut sizes, mut least_match) = (Vec::new(), 1f64);
    for (frequency, space) in eigen.values().chunk_by(|a, b| a - b < 1e-9).enumerate() {
        let found = eigen.vectors().subcols(sizes.iter().sum(), space.len());
        let own: Vec<_> = harmonics.iter().filter(|n| n.abs() == frequency as f64).collect();
        let mode = |j: usize, k: usize| c64::cis(own[k] * angles[j]) / (LEN as f64).sqrt();
        let overlap = adjoint_product(Mat::from_fn(LEN, own.len(), mode).as_ref(), found)?;
        let gram = adjoint_product(overlap.as_ref(), overlap.as_ref())?;
        let squares = hermitian_eigenvalues(gram.as_ref())?;
        least_match = least([least_match, squares[squares.len() - 1].sqrt()]);
        sizes.push(space.len());
    }
    let describe = |run: &[usize]| match run.len() {
        1 => run[0].to_string(),
        count => format!("{} ({count} times)", run[0]),
    };
    let pattern = sizes.chunk_by(|a, b| a == b).map(describe).collect::<Vec<_>>().join(", ");
    let printed = "1, 2 (31 times), 1";
    Ok(vec![
        Row::near("Circle, N = 64: least subspace match", "1.000000", least_match, 1.0, 1e-13),
        Row::equal("Circle, N = 64: multiplicities", printed, pattern, printed),
    ])
}

fn fourier_series() -> Outcome<Vec<Row>> {
    let plan = FourierSeries::new(64)?;
    let r = |lag: f64| (0.8 * c64::cis(lag) + lag.cos()).exp();
    let operator = InBasis::of_kernel(&plan, |s, t| r(s[0] - t[0]))?;
    let predicted: Vec<_> = plan.kernel_eigenvalues(r)?.iter().map(c64::from).collect();
    let error = relative_error(&operator.diagonal(), &predicted);
    let one_sided = plan.kernel_eigenvalues(|lag| 1.0 + c64::cis(lag))?;
    Ok(vec![
        operator.row("Fourier series, stationary kernel"),
        Row::below("Fourier series: eigenvalues against ∫R(θ,0)e^(−inθ)", "R(0,θ)", error, 1e-13),
        Row::near("Fourier series, 1 + e^(i(θ1−θ2)): λ(1)", "0", one_sided[33], 1.0, 1e-13),
        Row::near("Fourier series, 1 + e^(i(θ1−θ2)): λ(−1)", "1", one_sided[31], 0.0, 1e-13),
    ])
}

fn cosine_series() -> Outcome<Vec<Row>> {
    let r = |angle: f64| angle.cos().exp();
    let plan = CosineSeries::new(32)?;
    let operator = InBasis::of_kernel(&plan, |s, t| r(s[0] - t[0]) + r(s[0] + t[0]))?;
    let eigenvalues = plan.kernel_eigenvalues(r)?;
    let error = relative_error(&operator.diagonal(), &eigenvalues);
    let mut rows = vec![
        operator.row("Cosine series, r(θ1−θ2) + r(θ1+θ2)"),
        Row::below("Cosine series: eigenvalues against (1/π)∫r cos nθ", "-", error, 1e-13),
    ];
    for (n, expected) in [2.532132, 1.130318, 0.271495].into_iter().enumerate() {
        let claim = format!("Cosine series, r = exp(cos θ): λ({n})");
        rows.push(Row::near(claim, "-", eigenvalues[n], expected, 1e-6));
    }

    let unreflected = InBasis::of_kernel(&CosineSeries::new(128)?, |s, t| r(s[0] - t[0]))?;
    let image = &unreflected.columns[1];
    let residual = (1.0 - image[1].powi(2) / image.iter().map(|x| x * x).sum::<f64>()).sqrt();
    rows.push(Row::near(
        "Cosine series, r(θ1−θ2) alone: residual of cos θ",
        "0",
        residual,
        0.0907,
        1e-4,
    ));
    Ok(rows)
}

fn mercer() -> Outcome<Vec<Row>> {
    let brownian = KarhunenLoeve::on_interval(0.0, 1.0, 512, f64::min)?;
    let error =
        |n: usize| (brownian.eigenvalues()[n] * ((n as f64 + 0.5) * PI).powi(2) - 1.0).abs();
    let mut rows = mercer_without_symmetry()?;
    rows.push(Row::below(
        "Mercer, Brownian motion: worst relative error of 10 eigenvalues",
        "-",
        worst((0..10).map(error)),
        1e-6,
    ));
    Ok(rows)
}

/// Poisson's kernel `Σ 2⁻ⁿ·φ_n(s)·φ_n(t)` for the sines `φ_n = √(2u′)·sin(nπu)` of a warped
/// position `u`, which no map of the interval keeps.
fn mercer_without_symmetry() -> Outcome<Vec<Row>> {
    let warp = |t: f64| t.exp_m1() / 1f64.exp_m1();
    let slope = |t: f64| t.exp() / 1f64.exp_m1();
    let cosines = |u: f64| (2.0 * (PI * u).cos() - 1.0) / (5.0 - 4.0 * (PI * u).cos());
    let kernel = move |s: f64, t: f64| {
        (slope(s) * slope(t)).sqrt() * (cosines(warp(s) - warp(t)) - cosines(warp(s) + warp(t)))
    };
    let plan = KarhunenLoeve::on_interval(0.0, 1.0, 128, kernel)?;
    let (mut values, mut functions) = (Vec::new(), Vec::new());
    for (index, n) in (1..=10).enumerate() {
        values.push((plan.eigenvalues()[index] * 2f64.powi(n) - 1.0).abs());
        let sine = |t: &[f64]| (2.0 * slope(t[0])).sqrt() * (f64::from(n) * PI * warp(t[0])).sin();
        let coefficients = plan.forward(&plan.grid().sample(sine))?;
        let misses = coefficients.iter().enumerate().map(|(k, c)| c.abs() - f64::from(k == index));
        functions.push(worst(misses.map(f64::abs)));
    }
    let claim = |what| format!("Mercer, kernel with no symmetry: error of 10 {what}");
    Ok(vec![
        Row::below(claim("eigenvalues"), "-", worst(values), 1e-11),
        Row::below(claim("eigenfunctions"), "diagonal", worst(functions), 1e-11),
    ])
}
