use std::f64::consts::{PI, TAU};

use ad_continuous::*;
use proptest::prelude::*;

use crate::support::*;

#[test]
fn kernel_eigenvalues_are_bessel_functions() -> Outcome {
    let circle = FourierSeries::new(41)?.kernel_eigenvalues(|lag| lag.cos().exp())?;
    let interval = CosineSeries::<f64>::new(20)?.kernel_eigenvalues(|lag| lag.cos().exp())?;
    for [n, expected] in reference("von_mises") {
        assert_near(circle[20 + n as usize], expected, 1e-14);
        assert_near(circle[20 - n as usize], expected, 1e-14);
        assert_near(interval[n as usize], 2.0 * expected, 1e-14);
    }
    Ok(())
}

#[test]
fn a_complex_kernel_tells_a_harmonic_from_its_mirror_image() -> Outcome {
    let eigenvalues = FourierSeries::new(4)?.kernel_eigenvalues(|lag| 1.0 + c64::cis(lag))?;
    assert_close(&eigenvalues, &[0.0, 0.0, 1.0, 1.0], 1e-15);
    Ok(())
}

#[test]
fn a_far_offset_keeps_the_phase() -> Outcome {
    // The start is a whole number of periods of every output frequency.
    let near = FourierTransform::new(96, 0.25, 3.0)?;
    let far = FourierTransform::new(96, 0.25 + 288e9, 3.0)?;
    let samples = noise(96, 3);
    assert_close(&far.forward(&samples)?, &near.forward(&samples)?, 1e-14);
    Ok(())
}

#[test]
fn spectral_density_ignores_the_start() -> Outcome {
    for len in [128, 129] {
        let plan = FourierTransform::new(len, 77.7, 0.08)?;
        let density = plan.spectral_density(|lag| c64::new(-PI * lag * lag, TAU * lag).exp())?;
        let expected = plan.output_grid().sample(|xi| (-PI * (xi[0] - 1.0).powi(2)).exp());
        assert_close(&density, &expected, 1e-13);
    }
    Ok(())
}

#[test]
fn mellin_gives_the_gamma_function() -> Outcome {
    let plan = MellinTransform::new(512, 1e-30, 60.0)?;
    let spectrum = plan.forward(&plan.grid().sample(|t| c64::from((-t[0]).exp())))?;
    for [bin, re, im] in reference("mellin") {
        assert_near(spectrum[(256.0 + bin) as usize], c64::new(re, im), 1e-12);
    }
    Ok(())
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn series_are_their_defining_sums(len in 1..70usize, seed: u64) {
        let (plan, samples) = (FourierSeries::new(len)?, noise::<c64>(len, seed));
        let angles = points(plan.grid());
        let sum = |n: &[f64]| -> c64 {
            angles.iter().zip(&samples).map(|(at, f)| f * c64::cis(-n[0] * at) / len as f64).sum()
        };
        assert_close(&plan.forward(&samples)?, &plan.output_grid().sample(sum), 1e-13);
    }

    #[test]
    fn series_pass_through_their_samples_and_stay_real(len in 1..70usize, seed: u64) {
        let real = noise::<f64>(len, seed);
        let complex: Vec<_> = real.iter().map(c64::from).collect();
        let (circle, cosine) = (FourierSeries::new(len)?, CosineSeries::new(len)?);
        let (waves, cosines) = (circle.forward(&complex)?, cosine.forward(&real)?);
        let on_circle = circle.grid().sample(|at| circle.evaluate(&waves, at[0]).unwrap());
        let on_interval = cosine.grid().sample(|at| cosine.evaluate(&cosines, at[0]).unwrap());
        assert_close(&on_circle, &complex, 1e-13);
        assert_close(&on_interval, &real, 1e-13);
        assert_near(circle.evaluate(&waves, 0.123)?.im, 0.0, 1e-14);
    }

    #[test]
    fn series_converge_between_samples(len in 40..60usize, angle in -50.0..50.0f64) {
        let f = |at: f64| at.cos().exp();
        let (circle, cosine) = (FourierSeries::new(len)?, CosineSeries::new(len)?);
        let waves = circle.forward(&circle.grid().sample(|at| c64::from(f(at[0] - 1.0))))?;
        let cosines = cosine.forward(&cosine.grid().sample(|at| f(at[0])))?;
        assert_near(circle.evaluate(&waves, angle)?, f(angle - 1.0).into(), 1e-13);
        assert_near(cosine.evaluate(&cosines, angle)?, f(angle), 1e-13);
    }

    #[test]
    fn gaussian_pairs_hold_for_any_step_and_offset(
        len in 120..300usize,
        ln_step in -12.0..12.0f64,
        offset in -300.0..300.0f64,
        carrier in -0.1..0.1f64,
    ) {
        let step = ln_step.exp();
        let plan = FourierTransform::new(len, offset * step, step)?;
        let (centre, width, carrier) = ((offset + 57.3) * step, 12.0 * step, carrier / step);
        let pulse = |t: f64| c64::new(-PI * (t / width).powi(2), TAU * carrier * t).exp();
        let spectrum = |xi: f64| {
            width * c64::new(-PI * (width * (xi - carrier)).powi(2), -TAU * xi * centre).exp()
        };
        let samples = plan.grid().sample(|t| pulse(t[0] - centre));
        assert_close(
            &plan.forward(&samples)?,
            &plan.output_grid().sample(|xi| spectrum(xi[0])),
            1e-12,
        );
    }

    #[test]
    fn mellin_turns_dilation_into_a_phase(factor in 0.2..5.0f64) {
        let plan = MellinTransform::new(201, 1e-6, 1e6)?;
        let f = |t: f64| c64::from((-t.ln().powi(2)).exp());
        let dilated = plan.forward(&plan.grid().sample(|t| f(t[0] / factor) / factor.sqrt()))?;
        let plain = plan.forward(&plan.grid().sample(|t| f(t[0])))?;
        let phases = points(plan.output_grid()).iter().map(|xi| c64::cis(-xi * factor.ln()));
        let expected: Vec<_> = phases.zip(plain).map(|(phase, value)| phase * value).collect();
        assert_close(&dilated, &expected, 1e-12);
    }
}
