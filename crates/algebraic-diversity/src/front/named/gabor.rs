//! The windowed Fourier transform.

use super::choice::Choice;
use super::error::{Context, Error, Result};
use super::job::{Job, Prepared};
use super::sampled::{Sample, whole_rows};
use super::settings::parse_real;
use super::values::Values;
use crate::continuous::{GaborOptions, GaborTransform, MAX_LEN, Window, c64};

const DEFAULT_LEN: usize = 256;

pub(super) fn run(job: &Job) -> Result<Prepared> {
    let is_complex = job.settings.complex_signal
        || (!job.settings.inverse && job.is_complex())
        || matches!(job.given_operand(), Some((_, Values::Complex(_))));
    if is_complex { run_on::<c64>(job) } else { run_on::<f64>(job) }
}

fn run_on<T: Sample>(job: &Job) -> Result<Prepared> {
    let (window, settings) = (window::<T>(job)?, job.settings);
    let hop = settings.hop.unwrap_or(window.len().div_ceil(2));
    let fft_len = settings.fft_length.unwrap_or(window.len());
    let len = match settings.inverse && settings.shape.is_none() {
        true => longest_signal(job, &window, hop, fft_len)?,
        false => job.signal_len()?,
    };
    let options = GaborOptions::default().fft_len(fft_len).step(settings.step.unwrap_or(1.0));
    let plan = GaborTransform::new(&window, hop, len, &options).about(job.subject())?;
    if settings.inverse {
        plan.dual_window().about(job.subject())?;
    }
    whole_rows(job, plan, Vec::new)
}

fn window<T: Sample>(job: &Job) -> Result<Vec<T>> {
    let Some((rows, values)) = job.given_operand() else {
        let samples = shape(job.choice)?.samples(job.settings.window_length.unwrap_or(DEFAULT_LEN));
        return Ok(samples.map_err(Error::usage)?.into_iter().map(T::from_real).collect());
    };
    if !job.choice.parameters.is_empty() || job.settings.window_length.is_some() {
        return Err(Error::usage(
            "--with gives the window; leave out its name and --window-length",
        ));
    }
    if ![1, values.len()].contains(&rows.shape.size()) {
        return Err("a window is one row or one column").about(&rows.name);
    }
    T::unwrap(values.clone()).about(&rows.name)
}

fn shape(choice: &Choice) -> Result<Window> {
    let Some((name, numbers)) = choice.parameters.split_first() else { return Ok(Window::Hann) };
    match (&*name.to_lowercase(), numbers) {
        ("hann", []) => Ok(Window::Hann),
        ("hamming", []) => Ok(Window::Hamming),
        ("blackman", []) => Ok(Window::Blackman),
        ("boxcar", []) => Ok(Window::Boxcar),
        ("gaussian", [deviation]) => {
            parse_real(deviation).map(Window::Gaussian).map_err(|_| choice.malformed())
        }
        _ => Err(choice
            .refused("give hann, hamming, blackman, boxcar or gaussian,SD, or a file by --with")),
    }
}

/// Several lengths have as many slices, and the longest loses nothing.
fn longest_signal<T: Sample>(job: &Job, window: &[T], hop: usize, fft_len: usize) -> Result<usize> {
    let (size, bins) =
        (job.given_shape()?.size(), if T::IS_COMPLEX { fft_len } else { fft_len / 2 + 1 });
    let values = |len: usize| {
        GaborTransform::slices(window, hop, len).map(|all| all.len().saturating_mul(bins))
    };
    let (mut fits, mut too_long) = (1, MAX_LEN + 1);
    while too_long - fits > 1 {
        let middle = fits.midpoint(too_long);
        *if values(middle).about(job.subject())? <= size { &mut fits } else { &mut too_long } =
            middle;
    }
    if values(fits) != Ok(size) {
        let hint = "pass the window, --hop and --fft-length of the forward transform, and \
                    --complex-signal if the signal was complex";
        return Err(format!("no signal has {size} coefficients; {hint}")).about(job.subject());
    }
    job.notes
        .add(format!("the signal is taken to have {fits} samples; --shape gives its own length"));
    Ok(fits)
}
