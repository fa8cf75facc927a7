//! The continuous wavelet transform.

use super::choice::Choice;
use super::error::{Context, Error, Result};
use super::job::{Job, Prepared};
use super::sampled::{Planned, Sample, whole_rows};
use super::settings::{Settings, parse_real};
use crate::continuous::{Wavelet, WaveletOptions, WaveletTransform};
use crate::continuous::{c64, geometric_scales};

const DEFAULT_VOICES: usize = 8;
/// In samples. Much shorter wavelets would reach past the highest frequency that samples hold.
const SHORTEST_PERIOD: f64 = 4.0;

pub(super) fn run(job: &Job) -> Result<Prepared> {
    let is_complex =
        if job.settings.inverse { job.settings.complex_signal } else { job.is_complex() };
    if is_complex { run_on::<c64>(job) } else { run_on::<f64>(job) }
}

fn run_on<T: Sample>(job: &Job) -> Result<Prepared> {
    let (wavelet, settings) = (family(job.choice)?, job.settings);
    // The options alone can spoil the scales, so they are checked before any length is tried.
    scales(&wavelet, settings, 1).map_err(Error::usage)?;
    let len = signal_len(job, &wavelet)?;
    let scales = scales(&wavelet, settings, len).map_err(Error::usage)?;
    if !settings.wants_grid() {
        let lines = if settings.inverse { scales.len() } else { 1 };
        job.expect_columns(lines.saturating_mul(len), &format!("an array of {lines}x{len}"))?;
    }
    let options = WaveletOptions::default().step(settings.step.unwrap_or(1.0));
    let options = options.boundary(settings.boundary.unwrap_or_default());
    let plan = WaveletTransform::<T>::new(wavelet, len, &scales, &options).about(job.subject())?;
    let (frequencies, cone) = (plan.frequencies().to_vec(), plan.cone_of_influence().to_vec());
    let frequency = move |index: &[usize]| frequencies[index[0]];
    let feels_the_ends = move |index: &[usize]| f64::from(scales[index[0]] > cone[index[1]]);
    whole_rows(job, plan, || {
        vec![("frequency", Box::new(frequency)), ("edge_effect", Box::new(feels_the_ends))]
    })
}

fn family(choice: &Choice) -> Result<Wavelet> {
    let Some((name, numbers)) = choice.parameters.split_first() else {
        return Ok(Wavelet::default());
    };
    let numbers = numbers.iter().map(|text| parse_real(text).map_err(|_| choice.malformed()));
    let wavelet = match (&*name.to_lowercase(), &numbers.collect::<Result<Vec<_>>>()?[..]) {
        ("morlet", []) => Ok(Wavelet::default()),
        ("morlet", &[centre]) => Wavelet::morlet(centre),
        ("mexican-hat" | "ricker", []) => Ok(Wavelet::mexican_hat()),
        ("morse", []) => Wavelet::morse(20.0, 3.0),
        ("morse", &[beta, gamma]) => Wavelet::morse(beta, gamma),
        _ => return Err(choice.malformed()),
    };
    wavelet.map_err(|error| choice.refused(error))
}

fn scales(wavelet: &Wavelet, settings: &Settings, len: usize) -> Planned<Vec<f64>> {
    let step = settings.step.unwrap_or(1.0);
    let periods = [SHORTEST_PERIOD, SHORTEST_PERIOD.max(len as f64 / 2.0)];
    let default = periods.map(|period| wavelet.scale_of(1.0 / (period * step)));
    let (first, last) = settings.scales.unwrap_or(default.into());
    geometric_scales(first, last, settings.voices.unwrap_or(DEFAULT_VOICES))
}

/// The number of samples in a row, which for the inverse must be told from the coefficients.
fn signal_len(job: &Job, wavelet: &Wavelet) -> Result<usize> {
    if job.settings.inverse && job.settings.shape.is_none() {
        let size = job.given_shape()?.size();
        let fits = |&len: &usize| {
            scales(wavelet, job.settings, len).is_ok_and(|all| all.len() * len == size)
        };
        let divisors = (1..=size.isqrt()).filter(|&divisor| size.is_multiple_of(divisor));
        let found = divisors.flat_map(|divisor| [divisor, size / divisor]).find(fits);
        let hint = "pass the wavelet, --scales, --voices and --step of the forward transform";
        return found
            .ok_or(format!("no signal has {size} coefficients; {hint}"))
            .about(job.subject());
    }
    job.signal_len()
}
