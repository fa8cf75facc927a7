use std::f64::consts::{PI, SQRT_2, TAU};

use ad_continuous::*;

use crate::support::*;

fn families() -> [Wavelet; 3] {
    [Wavelet::default(), Wavelet::mexican_hat(), Wavelet::morse(20.0, 3.0).unwrap()]
}

#[test]
fn coefficients_match_integrals_over_time() -> Outcome {
    let options = WaveletOptions::default().step(0.125).boundary(Boundary::Zero);
    for [family, scale, shift, re, im] in reference("wavelet") {
        let wavelet = [Wavelet::morlet(5.0)?, Wavelet::mexican_hat()][family as usize];
        let plan = WaveletTransform::new(wavelet, 161, &[scale], &options)?;
        let bump = |t: &[f64]| (t[0] - 9.0) * (-0.7 * (t[0] - 10.5).powi(2)).exp();
        let coefficients = plan.forward(&plan.grid().sample(bump))?;
        assert_near(coefficients[(8.0 * shift) as usize], c64::new(re, im), 1e-13);
    }
    Ok(())
}

#[test]
fn a_sinusoid_has_its_closed_form_at_scales_4_to_1024() -> Outcome {
    let root = PI.powf(0.25);
    // For Morse's (3, 2), `∫ ω⁶·e^{−2ω²} dω = 15·√(π/2)/128`.
    let morse = (TAU * 128.0 / (15.0 * (PI / 2.0).sqrt())).sqrt();
    let spectra: [(Wavelet, &dyn Fn(f64) -> f64); 3] = [
        (Wavelet::default(), &|w| SQRT_2 * root * (-(w - 6.0) * (w - 6.0) / 2.0).exp()),
        (Wavelet::mexican_hat(), &|w| (8f64 / 3.0).sqrt() * root * w * w * (-w * w / 2.0).exp()),
        (Wavelet::morse(3.0, 2.0)?, &|w| morse * w.max(0.0).powi(3) * (-w * w).exp()),
    ];
    let (len, scales) = (8192, geometric_scales(4.0, 1024.0, 1)?);
    for (wavelet, spectrum) in spectra {
        let plan = WaveletTransform::new(wavelet, len, &scales, &WaveletOptions::default())?;
        for (row, (&scale, frequency)) in scales.iter().zip(plan.frequencies()).enumerate() {
            let omega = TAU * (frequency * len as f64).round() / len as f64;
            let coefficients = plan.forward(&plan.grid().sample(|t| (omega * t[0] + 0.4).cos()))?;
            let wave = |sign: f64, t: f64| {
                spectrum(sign * scale * omega) * c64::cis(sign * (omega * t + 0.4))
            };
            let expected =
                plan.grid().sample(|t| (wave(1.0, t[0]) + wave(-1.0, t[0])) * scale.sqrt() / 2.0);
            assert_close(&coefficients[row * len..][..len], &expected, 1e-10);
        }
    }
    Ok(())
}

#[test]
fn wavelets_have_unit_energy_no_mean_and_their_stated_peak() -> Outcome {
    let others = [Wavelet::morlet(1.0)?, Wavelet::morse(3.0, 1.0)?, Wavelet::morse(1000.0, 3.0)?];
    for wavelet in families().into_iter().chain(others) {
        let energy =
            (-4000..8000).map(|j| wavelet.spectrum(f64::from(j) / 200.0).powi(2)).sum::<f64>();
        assert_near(energy / 200.0 / TAU, 1.0, 1e-10);
        assert_eq!(wavelet.spectrum(0.0), 0.0);
        let peak = TAU * wavelet.frequency_of(1.0);
        assert!(
            [0.9999, 1.0001]
                .iter()
                .all(|shift| wavelet.spectrum(shift * peak) < wavelet.spectrum(peak))
        );
        assert_near(wavelet.scale_of(wavelet.frequency_of(7.0)), 7.0, 1e-14);
    }
    Ok(())
}

#[test]
fn the_cone_is_two_standard_deviations_of_an_impulse_response() -> Outcome {
    for wavelet in families() {
        let options = WaveletOptions::default().step(0.5);
        let plan = WaveletTransform::new(wavelet, 1001, &[10.0], &options)?;
        let response = plan.forward(&plan.grid().sample(|t| f64::from(t[0] == 250.0)))?;
        let moment = |power: i32| -> f64 {
            let terms = points(plan.grid()).iter().zip(&response);
            terms.map(|(t, value)| (t - 250.0).powi(power) * value.norm_sqr()).sum()
        };
        let deviation = (moment(2) / moment(0)).sqrt() / 10.0;
        let cone = plan.cone_of_influence();
        assert_near(cone[40], 20.0 / (2.0 * deviation), 1e-6);
        assert_eq!((cone[0], cone[960]), (0.0, cone[40]));
    }
    Ok(())
}

#[test]
fn the_inverse_returns_what_lies_in_the_band() -> Outcome {
    let len = 2048;
    for wavelet in families() {
        let scales = geometric_scales(wavelet.scale_of(0.3), wavelet.scale_of(0.01), 6)?;
        let tones = |t: f64| [30.0, 111.0, 500.0].map(|k| c64::cis(TAU * k * t / len as f64 + k));
        let options = WaveletOptions::default();
        let complex = WaveletTransform::new(wavelet, len, &scales, &options)?;
        let signal = complex.grid().sample(|t| tones(t[0]).iter().sum::<c64>());
        assert_close(&complex.inverse(&complex.forward(&signal)?)?, &signal, 1e-7);

        let signal: Vec<_> = signal.iter().map(|value| value.re).collect();
        let periodic = WaveletTransform::new(wavelet, len, &scales, &options)?;
        let with_mean: Vec<_> = signal.iter().map(|value| value + 5.0).collect();
        assert_close(&periodic.inverse(&periodic.forward(&with_mean)?)?, &signal, 1e-7);

        let padded =
            WaveletTransform::new(wavelet, len, &scales, &options.boundary(Boundary::Zero))?;
        let taper = padded.grid().sample(|t| (-((t[0] - 1024.0) / 250.0).powi(2)).exp());
        let burst: Vec<_> = signal.iter().zip(taper).map(|(value, gain)| value * gain).collect();
        assert_close(&padded.inverse(&padded.forward(&burst)?)?, &burst, 1e-4);
        // Cut off abruptly, the tones spill out of the band, and that loss rings inward.
        let returned = padded.inverse(&padded.forward(&signal)?)?;
        assert_close(&returned[800..len - 800], &signal[800..len - 800], 1e-3);
    }
    Ok(())
}
