//! The Fourier, Mellin, wavelet and Dunkl transforms.

use std::f64::consts::{PI, TAU};

use ad_testing::worst;
use algebraic_diversity::continuous::{
    DunklTransform, FourierTransform, MellinTransform, Transform, Wavelet, WaveletOptions,
    WaveletTransform, c64, dunkl_kernel, geometric_scales,
};

use super::{InBasis, Row, dunkl_exponential, points, relative_error};
use crate::Outcome;

pub(super) fn rows() -> Outcome<Vec<Row>> {
    Ok([fourier()?, mellin()?, wavelet()?, dunkl()?].into_iter().flatten().collect())
}

/// A finite window stands for the line once a short kernel is wrapped around it.
fn wrapped(lag: f64, window: f64) -> f64 {
    lag - window * (lag / window).round()
}

fn fourier() -> Outcome<Vec<Row>> {
    let plan = FourierTransform::new(100, -3.7, 0.1)?;
    let r = |lag: f64| c64::new(-PI * lag * lag, TAU * 0.5 * lag).exp();
    let operator = InBasis::of_kernel(&plan, |s, t| r(wrapped(s[0] - t[0], 10.0)))?;
    let density = plan.output_grid().sample(|xi| c64::from((-PI * (xi[0] - 0.5).powi(2)).exp()));
    let error = relative_error(&operator.diagonal(), &density);
    let pair = relative_error(&plan.forward(&plan.grid().sample(|t| r(t[0])))?, &density);
    Ok(vec![
        operator.row("Fourier transform, stationary kernel"),
        Row::below(
            "Fourier transform: eigenvalues against the spectral density",
            "equal",
            error,
            1e-12,
        ),
        Row::below("Fourier transform: Gaussian pair on an offset grid", "-", pair, 1e-12),
    ])
}

fn mellin() -> Outcome<Vec<Row>> {
    let plan = MellinTransform::new(65, (-8f64).exp(), 8f64.exp())?;
    let kernel = |s: f64, t: f64| (-wrapped((s / t).ln(), 16.25).powi(2)).exp() / (s * t).sqrt();
    let operator = InBasis::of_kernel(&plan, |s, t| kernel(s[0], t[0]).into())?;
    Ok(vec![operator.row("Mellin, dilation-invariant kernel")])
}

/// The wavelet transform is a redundant frame, not an eigenbasis: what can be checked is that it
/// carries the affine group's action, `W[π(a,b)f](s, t) = W[f](s/a, (t − b)/a)`, and inverts.
fn wavelet() -> Outcome<Vec<Row>> {
    const LEN: usize = 4096;
    const VOICES: usize = 8;
    const SHIFT: usize = 100;
    let burst = |t: f64| (-((t - 1000.0) / 60.0).powi(2)).exp() * (0.3 * t + 1e-4 * t * t).cos();
    let mut rows = Vec::new();
    for (name, wavelet) in [
        ("Morlet", Wavelet::default()),
        ("Mexican hat", Wavelet::mexican_hat()),
        ("Morse", Wavelet::morse(20.0, 3.0)?),
    ] {
        let scales = geometric_scales(wavelet.scale_of(0.25), wavelet.scale_of(0.015), VOICES)?;
        let plan = WaveletTransform::new(wavelet, LEN, &scales, &WaveletOptions::default())?;
        let signal = plan.grid().sample(|t| burst(t[0]));
        let plain = plan.forward(&signal)?;
        let moved = plan.grid().sample(|t| burst((t[0] - SHIFT as f64) / 2.0) / 2f64.sqrt());
        let moved = plan.forward(&moved)?;
        let (mut ours, mut expected) = (Vec::new(), Vec::new());
        for (octave_up, row) in moved.chunks(LEN).skip(VOICES).zip(plain.chunks(LEN)) {
            ours.extend(octave_up[SHIFT..].iter().step_by(2));
            expected.extend(&row[..(LEN - SHIFT) / 2]);
        }
        let law = relative_error::<c64>(&ours, &expected);
        let loss = relative_error(&plan.inverse(&plain)?, &signal);
        rows.push(Row::below(format!("Wavelet, {name}: affine group law"), "-", law, 1e-6));
        rows.push(Row::below(format!("Wavelet, {name}: in-band reconstruction"), "-", loss, 1e-3));
    }
    Ok(rows)
}

fn dunkl() -> Outcome<Vec<Row>> {
    let mut rows = Vec::new();
    for k in [0.0, 0.5, 1.0, 1.7] {
        let plan = DunklTransform::new(&[96], &[k], 1.0)?;
        let heat = heat_error(&plan, k)?;
        let claim = format!("Dunkl, k = {k}: heat kernel against multiplication by exp(−ξ²/2)");
        rows.push(Row::below(claim, "diagonal", heat, 1e-10));
        let claim =
            format!("Dunkl, k = {k}: Plancherel, inverse, F·T = iξ·F, Laguerre eigenvalues");
        rows.push(Row::below(claim, "-", worst_dunkl_law(&plan, k)?, 1e-10));
    }
    let value = dunkl_kernel(1.0, 1.0)?;
    rows.push(Row::near("Dunkl kernel, k = 1: Re E(1)", "-", value.re, 1f64.sin(), 1e-13));
    rows.push(Row::near("Dunkl kernel, k = 1: Im E(1)", "-", value.im, -0.301169, 1e-6));
    Ok(rows)
}

fn bump(x: f64) -> f64 {
    (-0.6 * (x - 0.5) * (x - 0.5)).exp()
}

/// Applies `exp(Δ/2)` through its closed-form kernel, by quadrature, and compares the spectra.
fn heat_error(plan: &DunklTransform, k: f64) -> Outcome<f64> {
    let (nodes, weights) = (points(plan.grid()), plan.grid().weights());
    let integral =
        |f: &dyn Fn(f64) -> f64| nodes.iter().zip(&weights).map(|(&y, w)| w * f(y)).sum::<f64>();
    let mass = integral(&|y| (-y * y / 2.0).exp());
    let kernel =
        |x: f64, y: f64| (-(x * x + y * y) / 2.0).exp() * dunkl_exponential(k, x * y) / mass;
    let heated = plan.grid().sample(|x| c64::from(integral(&|y| kernel(x[0], y) * bump(y))));
    let mut expected = plan.forward(&plan.grid().sample(|x| bump(x[0]).into()))?;
    for (value, xi) in expected.iter_mut().zip(points(plan.output_grid())) {
        *value *= (-xi * xi / 2.0).exp();
    }
    Ok(relative_error(&plan.forward(&heated)?, &expected))
}

fn worst_dunkl_law(plan: &DunklTransform, k: f64) -> Outcome<f64> {
    let sample = |f: &dyn Fn(f64) -> f64| plan.grid().sample(|x| c64::from(f(x[0])));
    let (samples, weights) = (sample(&bump), plan.grid().weights());
    let spectrum = plan.forward(&samples)?;
    let energy =
        |values: &[c64]| values.iter().zip(&weights).map(|(f, w)| w * f.norm_sqr()).sum::<f64>();
    let derivative = sample(&|x| -1.2 * (x - 0.5) * bump(x) + k * (bump(x) - bump(-x)) / x);
    let frequencies = points(plan.output_grid()).iter();
    let multiplied: Vec<_> = frequencies.zip(&spectrum).map(|(xi, f)| c64::I * xi * f).collect();
    // Orders 2 and 3: the Laguerre polynomials of degree 1.
    let even = sample(&|x| (k + 0.5 - x * x) * (-x * x / 2.0).exp());
    let odd = sample(&|x| x * (k + 1.5 - x * x) * (-x * x / 2.0).exp());
    let errors = [
        (energy(&spectrum) / energy(&samples) - 1.0).abs(),
        relative_error(&plan.inverse(&spectrum)?, &samples),
        relative_error(&plan.forward(&derivative)?, &multiplied),
        relative_error(&plan.forward(&even)?, &super::scaled(&even, -c64::ONE)),
        relative_error(&plan.forward(&odd)?, &super::scaled(&odd, c64::I)),
    ];
    Ok(worst(errors))
}
