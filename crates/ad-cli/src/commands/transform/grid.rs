//! Running a continuous plan: its rows, or its grid as a table.

use algebraic_diversity::continuous::{self, Axis, Grid, Scalar, Transform, c64};

use super::job::{BATCH_VALUES, Job, unnamed};
use super::shape::Shape;
use super::unitary::appended;
use crate::error::{Context, Result};
use crate::formats::{Schema, Value};

pub(super) type Planned<T> = std::result::Result<T, continuous::Error>;

/// A number that plans transform and files hold.
pub(super) trait Sample: Scalar + Value + Default {}

impl<T: Scalar + Value + Default> Sample for T {}

/// A further column of a grid: its name, and its value given the point's index on each axis.
pub(super) type Column<'a> = (&'a str, &'a dyn Fn(&[usize]) -> f64);

/// Runs a one-dimensional transform along each chosen axis.
pub(super) fn along_axes<T: Sample, P: Transform<T>>(
    job: &mut Job,
    plan: impl Fn(usize) -> Planned<P>,
) -> Result<()> {
    let ((shape, axes), inverse) = (job.shape_and_axes()?, job.settings.inverse);
    let plans = axes.iter().map(|&axis| plan(shape.0[axis])).collect::<Planned<Vec<P>>>();
    let plans = plans.about(job.subject())?;
    if job.settings.wants_grid() {
        let axes: Vec<&Axis> =
            plans.iter().flat_map(|plan| wanted_grid(job, plan).axes()).collect();
        return write_grid(job, &axes, &[]);
    }
    let mut scratch = vec![c64::ZERO; plans.iter().map(P::scratch_len).max().unwrap_or(0)];
    let transform = if inverse { P::inverse_with_scratch } else { P::forward_with_scratch };
    let mut input = Vec::new();
    job.change_rows(|row| {
        for (&axis, plan) in axes.iter().zip(&plans) {
            shape.for_each_line(axis, row, |line| {
                line.clone_into(&mut input);
                transform(plan, &input, line, &mut scratch)
            })?;
        }
        Ok(())
    })
}

/// Runs a transform of whole rows. The columns are added to its output grid.
pub(super) fn whole_rows<S: Sample, C: Sample>(
    job: &mut Job,
    plan: &impl Transform<S, C>,
    columns: &[Column],
) -> Result<()> {
    if job.settings.wants_grid() {
        let axes: Vec<&Axis> = wanted_grid(job, plan).axes().iter().collect();
        return write_grid(job, &axes, if job.settings.grid { &[] } else { columns });
    }
    let shape_of =
        |grid: &Grid| Shape(grid.axes().iter().map(|axis| axis.points().len()).collect());
    let (samples, coefficients) = (shape_of(plan.grid()), shape_of(plan.output_grid()));
    let mut scratch = vec![c64::ZERO; plan.scratch_len()];
    if job.settings.inverse {
        job.expect_columns(plan.output_len(), &format!("the output grid of shape {coefficients}"))?;
        job.map_rows(unnamed(samples), |row, results| {
            Ok(plan.inverse_with_scratch(row, appended(results, plan.len()), &mut scratch)?)
        })
    } else {
        job.expect_columns(plan.len(), &format!("the grid of shape {samples}"))?;
        job.map_rows(unnamed(coefficients), |row, results| {
            Ok(plan.forward_with_scratch(
                row,
                appended(results, plan.output_len()),
                &mut scratch,
            )?)
        })
    }
}

fn wanted_grid<'a, S: Sample, C: Sample>(job: &Job, plan: &'a impl Transform<S, C>) -> &'a Grid {
    if job.settings.grid { plan.grid() } else { plan.output_grid() }
}

/// One row for each point, in the order of the values: its coordinates, then its weight.
fn write_grid(job: &Job, axes: &[&Axis], columns: &[Column]) -> Result<()> {
    let name = |(number, axis): (usize, &&Axis)| {
        let is_shared = axes.iter().filter(|other| other.name() == axis.name()).count() > 1;
        let name = axis.name().replace(' ', "_");
        if is_shared { format!("{name}_{number}") } else { name }
    };
    let others = std::iter::once("weight").chain(columns.iter().map(|column| column.0));
    let names: Vec<String> =
        axes.iter().enumerate().map(name).chain(others.map(String::from)).collect();
    let mut writer = job.writer(&Schema::named(names.len(), Some(names)))?;
    let (mut indices, mut rows) = (vec![0; axes.len()], Vec::new());
    for mut point in 0..axes.iter().map(|axis| axis.points().len()).product() {
        for (index, axis) in indices.iter_mut().zip(axes).rev() {
            (point, *index) = (point / axis.points().len(), point % axis.points().len());
        }
        rows.extend(axes.iter().zip(&indices).map(|(axis, &index)| axis.points()[index]));
        rows.push(axes.iter().zip(&indices).map(|(axis, &index)| axis.weights()[index]).product());
        rows.extend(columns.iter().map(|column| column.1(&indices)));
        if rows.len() >= BATCH_VALUES {
            writer.write(&rows)?;
            rows.clear();
        }
    }
    writer.write::<f64>(&rows)?;
    Ok(writer.finish()?)
}
