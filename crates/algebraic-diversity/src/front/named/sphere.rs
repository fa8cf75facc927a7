//! The spherical harmonic transform.

use super::choice::Choice;
use super::error::{Context, Error, Result};
use super::job::{Job, Prepared, appended};
use super::plan::Notes;
use super::sampled::{Sample, whole_rows};
use super::settings::Settings;
use super::shape::Shape;
use crate::continuous::{
    MAX_DEGREE, Sampling, SphericalTransform, Transform, c64, degree_and_order,
};

pub(super) fn run(job: &Job) -> Result<Prepared> {
    if job.is_complex() { run_on::<c64>(job) } else { run_on::<f64>(job) }
}

/// The number of samples on the default grid of the degree that was typed.
pub(super) fn default_size(choice: &Choice, settings: &Settings) -> Option<usize> {
    let [degree @ 0..=MAX_DEGREE] = choice.counts().ok()?[..] else { return None };
    let (rings, longitudes) = settings.sampling.unwrap_or_default().shape(degree);
    Some(rings * longitudes)
}

fn run_on<T: Sample>(job: &Job) -> Result<Prepared> {
    let (settings, grid) = (job.settings, grid_shape(job)?);
    let sampling = settings.sampling.unwrap_or_default();
    let spare = usize::from(settings.is_closed == Some(true));
    if spare == 1
        && (settings.inverse
            || settings.wants_grid()
            || grid.is_none_or(|[_, longitudes]| longitudes < 2))
    {
        return Err(Error::usage(
            "--last-longitude repeated describes a map of RINGSxLONGITUDES that is to be transformed",
        ));
    }
    let degree = match (&job.choice.counts()?[..], grid) {
        (&[degree], _) => degree,
        ([], _) if settings.inverse => job.given_shape()?.size().isqrt() - 1,
        ([], Some([rings, longitudes])) => {
            resolved(sampling, rings).min((longitudes - spare - 1) / 2)
        }
        ([], None) => {
            return Err(Error::usage("give spherical:DEGREE, or --shape RINGSxLONGITUDES"));
        }
        _ => return Err(job.choice.malformed()),
    };
    // A degree past the limit is left for the plan to refuse.
    let (default_rings, default_longitudes) = sampling.shape(degree.min(MAX_DEGREE));
    let [rings, longitudes] = grid.unwrap_or([default_rings, default_longitudes]);
    if degree <= MAX_DEGREE && !settings.wants_grid() {
        match settings.inverse {
            true => job.expect_columns((degree + 1).pow(2), &format!("the degree {degree}"))?,
            false => job.expect_columns(
                rings * longitudes,
                &format!("the grid of shape {rings}x{longitudes}"),
            )?,
        }
    }
    if settings.sampling.is_none() && grid.is_some() {
        job.notes.add(format!(
            "the {rings} rings were taken to lie at Gauss-Legendre nodes. For equally spaced latitudes \
             pass --sampling equiangular-with-poles (both poles), driscoll-healy (the north pole) or \
             equiangular (neither); gauss-legendre confirms it"
        ));
    }
    let plan = SphericalTransform::<T>::with_shape(degree, sampling, rings, longitudes - spare)
        .about(job.subject())?;
    if settings.inverse || settings.wants_grid() || grid.is_none() {
        let degree = |index: &[usize]| degree_and_order(index[0]).0 as f64;
        let order = |index: &[usize]| degree_and_order(index[0]).1 as f64;
        return whole_rows(job, plan, || {
            vec![("degree", Box::new(degree)), ("order", Box::new(order))]
        });
    }

    let (is_closed, output) = (settings.is_closed, Shape(vec![plan.output_len()]));
    let mut seam = Seam { longitudes, notes: job.notes.clone(), has_noted: [false; 2] };
    // The plan without the last longitude, where only the rows can tell that it is needed.
    let (mut shorter, mut scratch) = (None, Vec::new());
    job.map_rows(output, move |row: &mut [T], results| {
        let (mut plan, mut len) = (&plan, row.len());
        if is_closed.unwrap_or_else(|| seam.is_repeated(row)) {
            (1..rings).for_each(|ring| {
                row.copy_within(
                    ring * longitudes..(ring + 1) * longitudes - 1,
                    ring * (longitudes - 1),
                )
            });
            len -= rings;
            if is_closed.is_none() {
                if shorter.is_none() {
                    let planned = SphericalTransform::<T>::with_shape(
                        degree,
                        sampling,
                        rings,
                        longitudes - 1,
                    );
                    shorter = Some(planned.map_err(
                        |_| "the last longitude repeats the first; pass --last-longitude repeated",
                    )?);
                }
                plan = shorter.as_ref().unwrap_or(plan);
            }
        }
        scratch.resize(plan.scratch_len(), c64::ZERO);
        Ok(plan.forward_with_scratch(
            &row[..len],
            appended(results, plan.output_len()),
            &mut scratch,
        )?)
    })
}

/// The highest degree that so many rings resolve.
fn resolved(sampling: Sampling, rings: usize) -> usize {
    match sampling {
        Sampling::GaussLegendre => rings - 1,
        Sampling::DriscollHealy => rings.saturating_sub(2) / 2,
        _ => (rings - 1) / 2,
    }
}

/// Watches for maps that run from 0° to 360°, both included.
struct Seam {
    longitudes: usize,
    notes: Notes,
    /// Whether a last longitude that was kept has been noted, and one that was dropped.
    has_noted: [bool; 2],
}

impl Seam {
    fn is_repeated<T: Sample>(&mut self, map: &[T]) -> bool {
        /// Neighbours differ little on a fine grid, so equal means this much closer than they are.
        const CLOSER: f64 = 1e-3;
        /// A map that varies less than this share along its rings is zonal, and has no seam.
        const ZONAL: f64 = 1e-10;
        let last = self.longitudes - 1;
        let gap = |[a, b]: [usize; 2]| {
            map.chunks_exact(last + 1).map(|ring| (ring[a] - ring[b]).norm()).fold(0.0, f64::max)
        };
        let close = || CLOSER * gap([0, 1]).max(gap([last - 1, last]));
        let largest = || map.iter().map(|value| value.norm()).fold(0.0, f64::max);
        if last < 3 || gap([0, last]) >= close() || close() < ZONAL * largest() {
            return false;
        }
        // An even function of longitude has equal ends on cells' centres too, whose number is even.
        let is_repeated = last.is_multiple_of(2) || gap([1, last - 1]) >= close();
        if !std::mem::replace(&mut self.has_noted[usize::from(is_repeated)], true) {
            self.notes.add(match is_repeated {
                true => "the last longitude repeats the first, as 360° does 0°, and was dropped; --last-longitude distinct keeps it".into(),
                false => "the last longitude equals the first and was kept; if it is 360°, pass --last-longitude repeated".into(),
            });
        }
        is_repeated
    }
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
