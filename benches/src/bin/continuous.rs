//! Spherical transforms beside ducc0, wavelets beside PyWavelets, and the STFT beside SciPy.

use std::f64::consts::TAU;

use ad_benches::{Contender, Filter, Outcome, Python, Table, json, race_for};
use algebraic_diversity::continuous::{
    Boundary, GaborOptions, GaborTransform, Sampling, SphericalTransform, Transform, Wavelet,
    WaveletOptions, WaveletTransform, Window, c64, geometric_scales,
};

/// Seconds for each contender of a race.
const SHARE: f64 = 0.3;

fn main() -> Outcome<()> {
    let (filter, python) = (Filter::from_arguments(), Python::new());
    spherical(&filter, &python)?;
    wavelets(&filter, &python)?;
    gabor(&filter, &python)
}

fn gabor(filter: &Filter, python: &Python) -> Outcome<()> {
    let method = "One real f64 signal under a Hann window. Both sides plan beforehand, and allocate their result.";
    let mut table = Table::new("Windowed Fourier transform", method);
    let cases = [
        (4096, 64, 16),
        (48000, 400, 160),
        (1 << 18, 1024, 256),
        (1 << 18, 1009, 500),
        (1 << 20, 16384, 8192),
    ];
    for (len, width, hop) in cases {
        let plan =
            GaborTransform::new(&Window::Hann.samples(width)?, hop, len, &GaborOptions::default())?;
        let signal = plan.grid().sample(|t| (t[0] * t[0]).sin());
        let spectra = plan.forward(&signal)?;
        for direction in ["stft", "istft"] {
            let label = format!("{direction}, {len} samples, window {width}, hop {hop}");
            if !filter.wants(&label) {
                continue;
            }
            let ours = match direction {
                "stft" => Contender::new("ours", || plan.forward(&signal)),
                _ => Contender::new("ours", || plan.inverse(&spectra)),
            };
            let peer = python.peer("SciPy", "continuous.stft", json!([direction, len, width, hop]));
            table.compare(
                direction,
                &format!("window {width}, hop {hop}"),
                &race_for(SHARE, [Some(ours), peer]),
            );
        }
    }
    Ok(())
}

fn spherical(filter: &Filter, python: &Python) -> Outcome<()> {
    let method = "One real f64 field on one thread; both sides write into existing arrays.";
    let mut table = Table::new("Spherical harmonic transforms", method);
    let grids = [
        ("Gauss-Legendre", Sampling::GaussLegendre, "GL"),
        ("equiangular", Sampling::Equiangular, "F1"),
    ];
    for (name, sampling, geometry) in grids {
        for degree in [63, 255, 1023] {
            let label = |direction: &str| format!("spherical {direction}, {name}, degree {degree}");
            if !filter.wants(&label("synthesis")) && !filter.wants(&label("analysis")) {
                continue;
            }
            let plan = SphericalTransform::<f64>::new(degree, sampling)?;
            let [rings, longitudes] = [0, 1].map(|axis| plan.grid().axes()[axis].points().len());
            let mut coefficients = plan.output_grid().sample(|index| (index[0] * index[0]).sin());
            let mut field = plan.inverse(&coefficients)?;
            let mut scratch = vec![c64::ZERO; plan.scratch_len()];
            for direction in ["synthesis", "analysis"] {
                if !filter.wants(&label(direction)) {
                    continue;
                }
                let ours = Contender::new("ours", || match direction {
                    "synthesis" => {
                        plan.inverse_with_scratch(&coefficients, &mut field, &mut scratch)
                    }
                    _ => plan.forward_with_scratch(&field, &mut coefficients, &mut scratch),
                });
                let arguments = json!([direction, geometry, degree, rings, longitudes]);
                let peer = python.peer("ducc0", "continuous.spherical", arguments);
                let times = race_for(SHARE, [Some(ours), peer]);
                table.compare(direction, &format!("{name}, degree {degree}"), &times);
            }
        }
    }
    Ok(())
}

fn wavelets(filter: &Filter, python: &Python) -> Outcome<()> {
    let method = "One real f64 signal, padded with zeros, at 8 scales an octave from 4. Both sides \
                  allocate their result; our plan is built beforehand.";
    let mut table = Table::new("Continuous wavelet transform", method);
    let families = [
        ("Morlet", Wavelet::default(), format!("cmor2.0-{}", 6.0 / TAU)),
        ("Mexican hat", Wavelet::mexican_hat(), "mexh".to_owned()),
    ];
    for (name, wavelet, peer_name) in families {
        for (len, last_scale) in [(1024, 64.0), (16384, 1024.0), (65536, 128.0)] {
            let scales = geometric_scales(4.0, last_scale, 8)?;
            let label = format!("wavelet, {name}, {len} samples, {} scales", scales.len());
            if !filter.wants(&label) {
                continue;
            }
            let options = WaveletOptions::default().boundary(Boundary::Zero);
            let plan = WaveletTransform::new(wavelet, len, &scales, &options)?;
            let signal = plan.grid().sample(|t| (t[0] * t[0]).sin());
            let ours = Contender::new("ours", || plan.forward(&signal));
            let peer =
                python.peer("PyWavelets", "continuous.wavelet", json!([peer_name, len, scales]));
            table.compare(name, &format!("{len} samples"), &race_for(SHARE, [Some(ours), peer]));
        }
    }
    Ok(())
}
