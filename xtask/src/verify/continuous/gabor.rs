//! The Heisenberg group.

use std::f64::consts::TAU;

use ad_testing::worst;
use algebraic_diversity::continuous::{GaborOptions, GaborTransform, Transform, Window, c64};

use super::relative_error;
use crate::Outcome;
use crate::verify::Row;

pub(super) fn rows() -> Outcome<Vec<Row>> {
    const HOP: usize = 8;
    let window = Vec::from_iter(Window::Gaussian(5.0).samples(32)?.into_iter().map(c64::from));
    let plan = GaborTransform::new(&window, HOP, 400, &GaborOptions::default())?;
    let pulse = |t: f64| c64::cis(0.004 * t * t) * (-((t - 180.0) / 20.0).powi(2)).exp();
    let signal = plan.grid().sample(|t| pulse(t[0]));
    let (found, slices) = (plan.forward(&signal)?, plan.output_len() / 32);

    // Against a move of the picture by 3 slices and 5 bins, with the phase that the group dictates.
    let covariance = |delay: f64| -> Outcome<f64> {
        let moved = plan.grid().sample(|t| c64::cis(TAU * 5.0 / 32.0 * t[0]) * pulse(t[0] - delay));
        let (moved, times) = (plan.forward(&moved)?, plan.output_grid().axes()[1].points());
        let errors = (0..32).flat_map(|q| (3..slices).map(move |p| (q, p))).map(|(q, p)| {
            let expected = c64::cis(TAU * 5.0 / 32.0 * times[p]) * found[q * slices + p - 3];
            (moved[(q + 5) % 32 * slices + p] - expected).norm()
        });
        Ok(worst(errors))
    };
    let gapped = GaborTransform::new(&window, 33, 400, &GaborOptions::default())?;
    let is_inverted = gapped.inverse(&gapped.forward(&signal)?).is_ok();
    Ok(vec![
        Row::below(
            "Gabor: a shift in time and frequency moves the picture",
            "open",
            covariance(3.0 * HOP as f64)?,
            1e-12,
        ),
        Row::above(
            "Gabor: control, a shift off the lattice",
            "-",
            covariance(3.5 * HOP as f64)?,
            1e-2,
        ),
        Row::below(
            "Gabor: the dual window inverts",
            "-",
            relative_error(&plan.inverse(&found)?, &signal),
            1e-14,
        ),
        Row::equal("Gabor: control, windows with gaps are inverted", "-", is_inverted, false),
    ])
}
