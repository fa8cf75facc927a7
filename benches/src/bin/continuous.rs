//! Spherical transforms beside ducc0, and the wavelet transform beside PyWavelets.

use std::f64::consts::TAU;

use ad_benches::{Contender, Filter, Outcome, Python, Table, Target, json, race_for};
use algebraic_diversity::continuous::{
    Boundary, Sampling, SphericalTransform, Transform, Wavelet, WaveletOptions, WaveletTransform,
    c64, geometric_scales,
};

/// Seconds for each contender of a race.
const SHARE: f64 = 0.3;

fn main() -> Outcome<()> {
    let (filter, python) = (Filter::from_arguments(), Python::new());
    spherical(&filter, &python)?;
    wavelets(&filter, &python)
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
                table.compare(&label(direction), &times, Target::Within(1.5));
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
            table.compare(&label, &race_for(SHARE, [Some(ours), peer]), Target::Speedup(3.0));
        }
    }
    Ok(())
}
