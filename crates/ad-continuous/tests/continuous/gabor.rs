//! The Gabor transform against its definition and SciPy.

use std::f64::consts::TAU;

use ad_continuous::{Error, GaborOptions, GaborTransform, Scalar, Transform, Window, c64};
use proptest::prelude::*;

use crate::support::{Outcome, assert_close, assert_near, cases, energy, noise, reference};

fn check<T: Scalar>(m: usize, hop: usize, padding: usize, len: usize, seed: u64) -> Outcome {
    let (window, signal) = (noise::<T>(m, seed), noise::<T>(len, seed + 1));
    let plan =
        GaborTransform::new(&window, hop, len, &GaborOptions::default().fft_len(m + padding))?;
    let expected = plan.output_grid().sample(|at| {
        let term = |(j, g): (usize, &T)| {
            let lag = j as f64 - (m / 2) as f64;
            let x = signal.get((at[1] + lag) as isize as usize)?;
            Some((*x * g.conj()).to_c64() * c64::cis(-TAU * at[0] * lag))
        };
        window.iter().enumerate().filter_map(term).sum::<c64>()
    });
    let (mut found, mut scratch) =
        (noise(expected.len(), 1), vec![c64::from(f64::NAN); plan.scratch_len()]);
    plan.forward_with_scratch(&signal, &mut found, &mut scratch)?;
    assert_close(&found, &expected, 1e-12);

    let (gain, (least, most)) =
        (energy(plan.output_grid(), &found) / energy(plan.grid(), &signal), plan.frame_bounds());
    assert!(least - 1e-12 <= gain && gain <= most + 1e-12);
    match plan.inverse(&found) {
        Ok(back) => assert_close(&back, &signal, 1e-13 * (most / least).sqrt()),
        Err(error) => assert!(hop > m && matches!(error, Error::NoFrame { .. })),
    }
    assert_eq!(plan.dual_window().is_ok(), hop <= m);
    Ok(())
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn any_window_and_hop_match_the_definition(
        m in 1..20usize, hop in 1..22usize, padding in 0..7usize, len in 1..120usize, seed in 0..1000u64,
    ) {
        check::<f64>(m, hop, padding, len, seed)?;
        check::<c64>(m, hop, padding, len, seed)?;
    }
}

#[test]
fn it_is_scipys_short_time_fft() -> Outcome {
    let options = GaborOptions::default().fft_len(9).step(0.25);
    let plan = GaborTransform::new(&Window::Hann.samples(7)?, 3, 14, &options)?;
    let found = plan.forward(&Vec::from_iter((0..14).map(|t| f64::from(t * t).sin())))?;
    let (points, table) = (plan.output_grid().sample(<[f64]>::to_vec), reference("short_time_fft"));
    assert_eq!(found.len(), table.len());
    for ((value, point), [frequency, time, re, im]) in found.into_iter().zip(points).zip(table) {
        assert_close(&point, &[frequency, time], 1e-15);
        assert_near(value, c64::new(re, im), 1e-15);
    }
    Ok(())
}

#[test]
fn a_gap_between_windows_is_named() -> Outcome {
    let plan = GaborTransform::new(&Window::Hann.samples(8)?, 8, 40, &GaborOptions::default())?;
    assert_eq!(plan.dual_window(), Err(Error::NoFrame { hop: 8, sample: 4 }));
    let mut impulse = [0.0; 40];
    impulse[4] = 1.0;
    assert!(plan.forward(&impulse)?.iter().all(|value| *value == c64::ZERO));
    Ok(())
}

#[test]
fn bad_plans_are_refused_before_allocating() {
    let refused = |window: &[f64], hop: usize, len: usize, fft_len: usize| {
        GaborTransform::new(window, hop, len, &GaborOptions::default().fft_len(fft_len))
            .unwrap_err()
            .to_string()
    };
    assert!(refused(&[], 1, 9, 4).contains("window"));
    assert!(refused(&[0.0; 4], 1, 9, 4).contains("energy"));
    assert!(refused(&[f64::NAN; 4], 1, 9, 4).contains("NaN"));
    assert!(refused(&[1.0; 4], 0, 9, 4).contains("hop"));
    assert!(refused(&[1.0; 4], 1, 9, 3).contains("FFT"));
    assert!(refused(&[1.0; 4], 1, 1 << 26, 1 << 26).contains("number of coefficients"));
}
