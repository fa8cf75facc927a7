//! The continuous transforms that keep the number of values.

use std::f64::consts::TAU;

use super::error::{Context, Result};
use super::job::{Job, Prepared};
use super::sampled::along_axes;
use crate::continuous::{
    CanonicalMatrix, CosineSeries, DiscreteFractionalFourier, FourierSeries, FourierTransform,
    HankelTransform, HermiteTransform, LinearCanonicalTransform, MAX_DENSE_LEN, MellinTransform,
    SampledFractionalFourier, c64,
};

/// [`along_axes`] for a plan that keeps real rows real.
macro_rules! real_or_complex {
    ($job:ident, $plan:expr) => {
        if $job.is_complex() {
            along_axes::<c64, _>($job, $plan)
        } else {
            along_axes::<f64, _>($job, $plan)
        }
    };
}

pub(super) fn fourier_series(job: &Job) -> Result<Prepared> {
    along_axes(job, FourierSeries::new)
}

pub(super) fn cosine_series(job: &Job) -> Result<Prepared> {
    real_or_complex!(job, CosineSeries::new)
}

pub(super) fn fourier(job: &Job) -> Result<Prepared> {
    let (start, step) = (job.settings.start, job.settings.step.unwrap_or(1.0));
    let centred = |len: usize| -((len / 2) as f64) * step;
    along_axes(job, |len| FourierTransform::new(len, start.unwrap_or(centred(len)), step))
}

pub(super) fn mellin(job: &Job) -> Result<Prepared> {
    let [first, last] = job.choice.exactly()?;
    along_axes(job, |len| MellinTransform::new(len, first, last))
}

pub(super) fn hankel(job: &Job) -> Result<Prepared> {
    let [order] = if job.choice.parameters.is_empty() { [0.0] } else { job.choice.exactly()? };
    let radius = job.settings.radius.unwrap_or(1.0);
    real_or_complex!(job, |len| HankelTransform::new(order, len, radius))
}

pub(super) fn radial(job: &Job) -> Result<Prepared> {
    let (dimension, degree) = match job.choice.counts()?[..] {
        [dimension] => (dimension, 0),
        [dimension, degree] => (dimension, degree),
        _ => return Err(job.choice.malformed()),
    };
    let radius = job.settings.radius.unwrap_or(1.0);
    real_or_complex!(job, |len| HankelTransform::radial(dimension, degree, len, radius))
}

pub(super) fn hermite(job: &Job) -> Result<Prepared> {
    let width = job.settings.width.unwrap_or(1.0);
    real_or_complex!(job, |len| HermiteTransform::new(len, width))
}

pub(super) fn frft(job: &Job) -> Result<Prepared> {
    let [order] = job.choice.exactly()?;
    let (shape, axes) = job.shape_and_axes()?;
    if let Some(len) = axes.iter().map(|&axis| shape.0[axis]).find(|&len| len > MAX_DENSE_LEN) {
        let refusal =
            format!("the length {len} is over the limit of {MAX_DENSE_LEN}; use fast-frft");
        return Err(refusal).about(job.subject());
    }
    along_axes(job, |len| DiscreteFractionalFourier::new(order, len))
}

pub(super) fn fast_frft(job: &Job) -> Result<Prepared> {
    let [order] = job.choice.exactly()?;
    along_axes(job, |len| SampledFractionalFourier::new(order, len))
}

pub(super) fn canonical(job: &Job) -> Result<Prepared> {
    let matrix = match (job.choice.name, &job.choice.reals()?[..]) {
        ("lct", &[a, b, c, d]) => CanonicalMatrix::new(a, b, c, d),
        ("fresnel", &[b]) => CanonicalMatrix::fresnel(b),
        ("chirp", &[rate]) => CanonicalMatrix::chirp(rate),
        ("dilation", &[factor]) => CanonicalMatrix::dilation(factor),
        _ => return Err(job.choice.malformed()),
    };
    let (matrix, settings) = (matrix.map_err(|error| job.choice.refused(error))?, job.settings);
    along_axes(job, |len| {
        let step = settings.step.unwrap_or((TAU / len as f64).sqrt());
        match settings.output_step {
            None => LinearCanonicalTransform::new(matrix, len, step),
            Some(output) => LinearCanonicalTransform::with_output_step(matrix, len, step, output),
        }
    })
}
