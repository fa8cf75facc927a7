//! One checker for what every plan promises.

use ad_continuous::*;

use crate::support::*;

/// Batches, dirty buffers, exact scratch and wrong lengths.
fn check_running<S: Scalar, C: Scalar>(plan: &dyn Transform<S, C>) -> Outcome {
    let (len, output_len) = (plan.len(), plan.output_len());
    let dirt = c64::new(f64::NAN, f64::NAN);
    let mut scratch = vec![dirt; plan.scratch_len()];
    let mut samples = noise::<S>(3 * len, 1);
    samples[0] = S::from_real(f64::NAN);

    let mut coefficients = vec![C::from_parts(dirt.re, dirt.im); 3 * output_len];
    plan.forward_with_scratch(&samples, &mut coefficients, &mut scratch)?;
    assert_eq!(coefficients[2 * output_len..], plan.forward(&samples[2 * len..])?);
    scratch.fill(dirt);
    samples.fill(S::from_parts(dirt.re, dirt.im));
    plan.inverse_with_scratch(&coefficients, &mut samples, &mut scratch)?;
    assert_eq!(samples[2 * len..], plan.inverse(&coefficients[2 * output_len..])?);

    assert!(plan.forward(&[])?.is_empty());
    assert!(len == 1 || matches!(plan.forward(&samples[1..]), Err(Error::PartialRow { .. })));
    let short = plan.forward_with_scratch(&samples, &mut coefficients[1..], &mut scratch);
    assert!(matches!(short, Err(Error::SizeMismatch { what: "output", .. })));
    if scratch.pop().is_some() {
        let short = plan.inverse_with_scratch(&coefficients, &mut samples, &mut scratch);
        assert!(matches!(short, Err(Error::ScratchTooShort { .. })));
    }
    let axes = plan.grid().axes().iter().chain(plan.output_grid().axes());
    axes.for_each(|axis| assert!(axis.points().is_sorted_by(|a, b| a < b), "{}", axis.name()));
    Ok(())
}

/// Also Plancherel's identity and the round trip, for arbitrary coefficients.
fn check_unitary<T: Scalar>(plan: &dyn Transform<T>) -> Outcome {
    let weights = plan.output_grid().weights();
    let draws = noise::<T>(plan.output_len(), 2).into_iter();
    let coefficients: Vec<T> = draws.zip(weights).map(|(draw, w)| draw / w.sqrt()).collect();
    let samples = plan.inverse(&coefficients)?;
    let ratio = energy(plan.grid(), &samples) / energy(plan.output_grid(), &coefficients);
    assert_near(ratio, 1.0, 1e-12);
    assert_close_on(plan.output_grid(), &plan.forward(&samples)?, &coefficients, 1e-12);
    check_running(plan)
}

#[test]
fn every_plan_keeps_energy_and_inverts() -> Outcome {
    let matrix = CanonicalMatrix::new(0.5, -2.0, 0.75, -1.0)?;
    for len in [1, 2, 3, 4, 17, 50] {
        check_unitary(&FourierSeries::new(len)?)?;
        check_unitary(&CosineSeries::<f64>::new(len)?)?;
        check_unitary(&CosineSeries::<c64>::new(len)?)?;
        check_unitary(&FourierTransform::new(len, 3.3, 0.07)?)?;
        check_unitary(&MellinTransform::new(len + 1, 0.01, 40.0)?)?;
        check_unitary(&HankelTransform::<f64>::new(0.0, len, 3.0)?)?;
        check_unitary(&HankelTransform::<f64>::new(1000.0, len, 3.0)?)?;
        check_unitary(&HankelTransform::<c64>::radial(5, 2, len, 0.1)?)?;
        check_unitary(&HermiteTransform::<f64>::new(len, 2.5)?)?;
        check_unitary(&HermiteTransform::<c64>::new(len, 1.0)?)?;
        check_unitary(&DiscreteFractionalFourier::new(-2.7, len)?)?;
        check_unitary(&SampledFractionalFourier::new(-2.7, len)?)?;
        check_unitary(&LinearCanonicalTransform::new(matrix, len, 0.3)?)?;
        check_unitary(&DunklTransform::new(&[len], &[100.0], 1.0)?)?;
        check_unitary(&DunklTransform::new(&[3, len, 2], &[0.0, 1.7, 0.4], 0.6)?)?;
        check_unitary(&KarhunenLoeve::on_interval(0.0, 2.0, len, f64::min)?)?;
        check_unitary(&KarhunenLoeve::on_circle(len, |s, t| c64::cis(s - t).exp())?)?;
        check_unitary(&FunkHecke::new(4, len - 1, Measure::Surface)?)?;
        check_running(&LinearCanonicalTransform::with_output_step(matrix, len, 0.3, 0.2)?)?;
    }
    Ok(())
}

#[test]
fn spherical_plans_keep_energy_on_every_grid() -> Outcome {
    use Sampling::*;
    for sampling in [GaussLegendre, Equiangular, EquiangularWithPoles] {
        for degree in [0, 1, 2, 15, 32, 70] {
            check_unitary(&SphericalTransform::<f64>::new(degree, sampling)?)?;
            let rings = (2 * degree + 1).max(2);
            check_unitary(&SphericalTransform::<c64>::with_shape(degree, sampling, rings, rings)?)?;
        }
    }
    Ok(())
}

#[test]
fn wavelet_plans_run_on_batches() -> Outcome {
    for boundary in [Boundary::Periodic, Boundary::Zero] {
        let options = WaveletOptions::default().boundary(boundary);
        for wavelet in [Wavelet::default(), Wavelet::mexican_hat()] {
            for len in [1, 2, 33] {
                let scales = [1.0, 2.5, 9.0];
                check_running(&WaveletTransform::<f64>::new(wavelet, len, &scales, &options)?)?;
                check_running(&WaveletTransform::<c64>::new(wavelet, len, &[3.0], &options)?)?;
            }
        }
    }
    Ok(())
}
