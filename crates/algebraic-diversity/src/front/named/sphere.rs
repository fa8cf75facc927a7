//! The spherical harmonic transform.

use super::error::{Context, Error, Result};
use super::job::{Job, Prepared};
use super::sampled::{Sample, whole_rows};
use crate::continuous::{Sampling, SphericalTransform, c64, degree_and_order};

pub(super) fn run(job: &Job) -> Result<Prepared> {
    if job.is_complex() { run_on::<c64>(job) } else { run_on::<f64>(job) }
}

fn run_on<T: Sample>(job: &Job) -> Result<Prepared> {
    let sampling = job.settings.sampling.unwrap_or_default();
    let grid = grid_shape(job)?;
    let degree = match (&job.choice.counts()?[..], grid) {
        (&[degree], _) => degree,
        ([], _) if job.settings.inverse => job.given_shape()?.size().isqrt() - 1,
        ([], Some([rings, longitudes])) => {
            let is_gauss = sampling == Sampling::GaussLegendre;
            (if is_gauss { rings - 1 } else { (rings - 1) / 2 }).min((longitudes - 1) / 2)
        }
        ([], None) => {
            return Err(Error::usage("give spherical:DEGREE, or --shape RINGSxLONGITUDES"));
        }
        _ => return Err(job.choice.malformed()),
    };
    let plan = match grid {
        None => SphericalTransform::<T>::new(degree, sampling),
        Some([rings, longitudes]) => {
            SphericalTransform::with_shape(degree, sampling, rings, longitudes)
        }
    };
    let degree = |index: &[usize]| degree_and_order(index[0]).0 as f64;
    let order = |index: &[usize]| degree_and_order(index[0]).1 as f64;
    whole_rows(job, plan.about(job.subject())?, || {
        vec![("degree", Box::new(degree)), ("order", Box::new(order))]
    })
}

/// The rings and longitudes, if `--shape` or the file's own shape tells them.
fn grid_shape(job: &Job) -> Result<Option<[usize; 2]>> {
    let Some(shape) = &job.settings.shape else {
        let of_samples = job.given_shape().ok().filter(|_| !job.settings.inverse);
        return Ok(of_samples.and_then(|shape| shape.0.try_into().ok()));
    };
    let wrong =
        |_| Error::usage(format!("--shape {shape} is no spherical grid; give RINGSxLONGITUDES"));
    shape.0[..].try_into().map(Some).map_err(wrong)
}
