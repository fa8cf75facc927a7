//! The transforms that are recipes, the real DFT, and the closed-form spectra.

use super::error::{Context, Error, Result};
use super::job::{Job, Prepared, Rows, appended};
use super::shape::Shape;
use super::values::{Element, Values};
use crate::linalg::{MatRef, Scalar};
use crate::transforms::integer::vilenkin_chrestenson;
use crate::transforms::{self, Complex64, Kernel, Plan, PlanOptions};
use crate::transforms::{RealDft, Recipe, Sample, Scaling, spectra};

type Planned<T> = std::result::Result<T, transforms::Error>;

/// The kernel that has the transform's name.
pub(super) fn kernel(job: &Job) -> Result<Prepared> {
    let kernel = job.choice.name.parse().about(job.subject())?;
    along_axes(job, kernel)
}

pub(super) fn along_axes(job: &Job, kernel: Kernel) -> Result<Prepared> {
    let (shape, axes) = job.shape_and_axes()?;
    apply(job, Recipe::along_axes(kernel, &shape.0, &axes))
}

pub(super) fn haar(job: &Job) -> Result<Prepared> {
    let Some(depth) = job.settings.depth else { return along_axes(job, Kernel::Haar) };
    let (shape, axes) = job.shape_and_axes()?;
    let factors = shape.0.iter().enumerate().map(|(axis, &len)| match axes.contains(&axis) {
        true => Recipe::haar_to_depth(len, depth),
        false => Recipe::identity(len),
    });
    apply(job, factors.collect::<Planned<_>>().and_then(Recipe::kronecker))
}

pub(super) fn hartley(job: &Job) -> Result<Prepared> {
    let shape = job.shape()?;
    apply(job, Recipe::abelian_hartley(&shape.0))
}

pub(super) fn vilenkin(job: &Job) -> Result<Prepared> {
    let [field_size] = job.choice.counts()?[..] else { return Err(job.choice.malformed()) };
    let dimension = job.shape()?.size().checked_ilog(field_size).unwrap_or(0).max(1);
    let recipe = vilenkin_chrestenson(field_size, dimension as usize)
        .map_err(|error| job.choice.refused(error))?;
    job.expect_columns(recipe.len(), &format!("F_{field_size}^{dimension}"))?;
    apply(job, Ok(recipe))
}

pub(super) fn klt(job: &Job) -> Result<Prepared> {
    fn eigenbasis<T: Element + Scalar>(rows: &Rows, values: &Values) -> Result<Recipe> {
        let (entries, columns) = (T::unwrap(values.clone()).about(&rows.name)?, rows.shape.size());
        let covariance = MatRef::from_row_major_slice(&entries, entries.len() / columns, columns);
        Recipe::klt(covariance).about(&rows.name)
    }
    let (rows, values) = job.operand("the covariance")?;
    job.expect_columns(rows.shape.size(), "the covariance")?;
    let recipe = match values {
        Values::Complex(_) => eigenbasis::<Complex64>(rows, values)?,
        _ => eigenbasis::<f64>(rows, values)?,
    };
    apply(job, Ok(recipe))
}

fn apply(job: &Job, recipe: Planned<Recipe>) -> Result<Prepared> {
    fn stream<S: Sample + Element>(job: &Job, recipe: &Recipe) -> Result<Prepared> {
        let (plan, inverse) = (plan::<S>(job, recipe)?, job.settings.inverse);
        job.change_batches(move |rows| {
            Ok(if inverse { plan.inverse(rows) } else { plan.forward(rows) }?)
        })
    }
    let recipe = recipe.about(job.subject())?;
    // A DFT of one or two values happens to be real, but its type must not depend on its length.
    let is_real = recipe.is_real() && job.choice.name != "dft" && !job.is_complex();
    if is_real { stream::<f64>(job, &recipe) } else { stream::<Complex64>(job, &recipe) }
}

fn options(job: &Job) -> PlanOptions {
    let unscaled = job.settings.exact.then_some(Scaling::Backward);
    PlanOptions::default().scaling(unscaled.or(job.settings.scaling).unwrap_or_default())
}

pub(super) fn plan<S: Sample>(job: &Job, recipe: &Recipe) -> Result<Plan<S>> {
    Plan::with_options(recipe, &options(job)).about(job.subject())
}

/// As NumPy's `rfftn`: a real DFT along the last axis, and complex ones along the others.
pub(super) fn real_dft(job: &Job) -> Result<Prepared> {
    let inverse = job.settings.inverse;
    let shape = match &job.settings.shape {
        Some(shape) if inverse => shape.clone(),
        None if inverse => with_last(job.given_shape()?, |bins| (2 * bins - 2).max(1)),
        _ => job.shape()?,
    };
    let mut axes = shape.resolve(job.settings.axes.as_deref())?;
    let Some(last) = axes.pop().filter(|&axis| axis + 1 == shape.0.len()) else {
        return Err(Error::usage("rdft halves the last axis; add -1 to --axes, or use dft"));
    };
    let half = halved(&shape);
    if inverse {
        job.expect_columns(half.size(), &format!("the spectrum of the shape {shape}"))?;
    }
    let real = RealDft::<f64>::with_options(shape.0[last], &options(job)).about(job.subject())?;
    let others = Recipe::along_axes(Kernel::Dft, &half.0, &axes).about(job.subject())?;
    let others = plan::<Complex64>(job, &others)?;
    if inverse {
        job.map_rows(shape.clone(), move |row, results| {
            others.inverse(row)?;
            Ok(real.inverse(row, appended(results, shape.size()))?)
        })
    } else {
        job.map_rows(half.clone(), move |row: &mut [f64], results| {
            let spectrum = appended(results, half.size());
            real.forward(row, spectrum)?;
            Ok(others.forward(spectrum)?)
        })
    }
}

/// The shape of the spectrum of real samples.
pub(super) fn halved(shape: &Shape) -> Shape {
    with_last(shape.clone(), |len| len / 2 + 1)
}

fn with_last(mut shape: Shape, change: impl Fn(usize) -> usize) -> Shape {
    shape.0.last_mut().into_iter().for_each(|len| *len = change(*len));
    shape
}

pub(super) fn circulant_spectrum(job: &Job) -> Result<Prepared> {
    spectrum(job, 0, spectra::circulant)
}

pub(super) fn dct_spectrum(job: &Job) -> Result<Prepared> {
    spectrum(job, 1, spectra::dct_class)
}

pub(super) fn haar_spectrum(job: &Job) -> Result<Prepared> {
    spectrum(job, 0, spectra::haar)
}

/// A spectrum that has `fewer` values than the row that defines its matrix.
fn spectrum<T: Element>(
    job: &Job,
    fewer: usize,
    of: fn(&[T]) -> Planned<Vec<T>>,
) -> Result<Prepared> {
    let len = (job.shape()?.size() - fewer).max(1);
    job.map_rows(Shape(vec![len]), move |row, results| {
        results.extend(of(row)?);
        Ok(())
    })
}
