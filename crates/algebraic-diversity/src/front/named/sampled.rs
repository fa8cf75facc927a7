//! From a continuous plan to its rows or its grid.

use super::error::{Context, Result};
use super::grid::{Column, Grid};
use super::job::{Job, Prepared, appended};
use super::shape::Shape;
use super::values::Element;
use crate::continuous::{self, Axis, Scalar, Transform, c64};

pub(super) type Planned<T> = std::result::Result<T, continuous::Error>;

/// A number that continuous plans transform.
pub(super) trait Sample: Scalar + Element {}

impl<T: Scalar + Element> Sample for T {}

/// A one-dimensional transform along each chosen axis.
pub(super) fn along_axes<T: Sample, P: Transform<T> + 'static>(
    job: &Job,
    plan: impl Fn(usize) -> Planned<P>,
) -> Result<Prepared> {
    let ((shape, axes), inverse) = (job.shape_and_axes()?, job.settings.inverse);
    let plans = axes.iter().map(|&axis| plan(shape.0[axis])).collect::<Planned<Vec<P>>>();
    let plans = plans.about(job.subject())?;
    if job.settings.wants_grid() {
        let axes = plans.iter().flat_map(|plan| wanted_axes(job, plan)).cloned().collect();
        return Ok(Prepared::Grid(Grid::new(axes, Vec::new())));
    }
    let mut scratch = vec![c64::ZERO; plans.iter().map(P::scratch_len).max().unwrap_or(0)];
    let transform = if inverse { P::inverse_with_scratch } else { P::forward_with_scratch };
    let mut input = Vec::new();
    job.change_rows(move |row| {
        for (&axis, plan) in axes.iter().zip(&plans) {
            shape.for_each_line(axis, row, |line| {
                line.clone_into(&mut input);
                transform(plan, &input, line, &mut scratch)
            })?;
        }
        Ok(())
    })
}

/// A transform of whole rows. The columns are added to its output grid.
pub(super) fn whole_rows<S: Sample, C: Sample>(
    job: &Job,
    plan: impl Transform<S, C> + 'static,
    columns: impl FnOnce() -> Vec<Column>,
) -> Result<Prepared> {
    if job.settings.wants_grid() {
        let columns = if job.settings.grid { Vec::new() } else { columns() };
        return Ok(Prepared::Grid(Grid::new(wanted_axes(job, &plan).to_vec(), columns)));
    }
    let shape_of = |axes: &[Axis]| Shape(axes.iter().map(|axis| axis.points().len()).collect());
    let (samples, coefficients) =
        (shape_of(plan.grid().axes()), shape_of(plan.output_grid().axes()));
    let mut scratch = vec![c64::ZERO; plan.scratch_len()];
    if job.settings.inverse {
        job.expect_columns(plan.output_len(), &format!("the output grid of shape {coefficients}"))?;
        job.map_rows(samples, move |row, results| {
            Ok(plan.inverse_with_scratch(row, appended(results, plan.len()), &mut scratch)?)
        })
    } else {
        job.expect_columns(plan.len(), &format!("the grid of shape {samples}"))?;
        job.map_rows(coefficients, move |row, results| {
            let output = appended(results, plan.output_len());
            Ok(plan.forward_with_scratch(row, output, &mut scratch)?)
        })
    }
}

fn wanted_axes<'a, S: Sample, C: Sample>(job: &Job, plan: &'a impl Transform<S, C>) -> &'a [Axis] {
    if job.settings.grid { plan.grid() } else { plan.output_grid() }.axes()
}
