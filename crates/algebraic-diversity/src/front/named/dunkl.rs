//! The Dunkl transform, of sign changes or of a root system.

use super::error::{Context, Error, Result};
use super::grid::{Column, Grid};
use super::job::{Job, Prepared};
use super::sampled::{Planned, whole_rows};
use super::settings::parse_real;
use crate::continuous::{DunklTransform, Mat, RootSystem, Transform, c64};
use crate::front::words::quoted;

/// For each dimension from 1.
const DEFAULT_DEGREES: [usize; DunklTransform::MAX_ROOT_DIMENSION] = [32, 32, 16, 6];
const COORDINATES: [&str; DunklTransform::MAX_ROOT_DIMENSION] = ["x_0", "x_1", "x_2", "x_3"];

pub(super) fn run(job: &Job) -> Result<Prepared> {
    let (settings, multiplicities) = (job.settings, job.choice.reals()?);
    let width = settings.width.unwrap_or(1.0);
    let Some(text) = &settings.roots else {
        let shape = job.shape()?;
        let plan = DunklTransform::new(&shape.0, &one_each(&multiplicities, shape.0.len()), width);
        return whole_rows(job, plan.about(job.subject())?, Vec::new);
    };
    let refused = |error| Error::usage(format!("--roots {}: {error}", quoted(text)));
    let Some(roots) = root_system(text, &multiplicities) else {
        return Err(Error::usage(format!(
            "--roots {} does not go with {} multiplicities; give A3 or D4 with one, B3 or I2(6) \
             with one or two, or roots such as 1,-1;0,1 with one or one for each",
            quoted(text),
            multiplicities.len()
        )));
    };
    let roots = roots.map_err(refused)?;
    let degree = settings.degree.or(DEFAULT_DEGREES.get(roots.dimension() - 1).copied());
    let plan = DunklTransform::with_roots(&roots, degree.unwrap_or(0), width).map_err(refused)?;
    if settings.wants_grid() {
        return Ok(Prepared::Grid(polar(if settings.grid {
            plan.grid()
        } else {
            plan.output_grid()
        })));
    }
    job.expect_columns(plan.len(), "the grid of these roots (see --grid)")?;
    let (inverse, mut input, mut scratch) =
        (settings.inverse, Vec::new(), vec![c64::ZERO; plan.scratch_len()]);
    job.change_rows(move |row: &mut [c64]| {
        row.clone_into(&mut input);
        Ok(match inverse {
            true => plan.inverse_with_scratch(&input, row, &mut scratch),
            false => plan.forward_with_scratch(&input, row, &mut scratch),
        }?)
    })
}

fn one_each(multiplicities: &[f64], count: usize) -> Vec<f64> {
    if let [shared] = *multiplicities { vec![shared; count] } else { multiplicities.to_vec() }
}

/// `None` if the text names none that takes so many multiplicities.
fn root_system(text: &str, multiplicities: &[f64]) -> Option<Planned<RootSystem>> {
    let name = text.trim().to_uppercase();
    let number =
        |prefix: &str| name.strip_prefix(prefix)?.trim_matches(['(', ')', '_']).parse().ok();
    let one = <[f64; 1]>::try_from(multiplicities).ok().map(|[k]| k);
    let two = one_each(multiplicities, 2).try_into().ok();
    Some(match name.chars().next()? {
        'A' => RootSystem::a(number("A")?, one?),
        'B' => RootSystem::b(number("B")?, two?),
        'D' => RootSystem::d(number("D")?, one?),
        'I' => RootSystem::dihedral(number("I2")?, two?),
        _ => {
            let row = |root: &str| root.split(',').map(|x| parse_real(x).ok()).collect();
            let rows: Vec<Vec<f64>> = text.split(';').map(row).collect::<Option<_>>()?;
            let dimension =
                Some(rows[0].len()).filter(|&len| rows.iter().all(|row| row.len() == len))?;
            let roots = Mat::from_fn(rows.len(), dimension, |i, j| rows[i][j]);
            RootSystem::new(roots.as_ref(), &one_each(multiplicities, rows.len()))
        }
    })
}

/// With the Cartesian coordinates as further columns.
fn polar(grid: &crate::continuous::Grid) -> Grid {
    let column = |(axis, name): (usize, &'static str)| -> Column {
        let radii = grid.axes()[0].points().to_vec();
        let along: Vec<f64> = grid.directions().iter().map(|direction| direction[axis]).collect();
        (name, Box::new(move |index: &[usize]| radii[index[0]] * along[index[1]]))
    };
    let names = COORDINATES.into_iter().take(grid.directions()[0].len());
    Grid::new(grid.axes().to_vec(), names.enumerate().map(column).collect())
}
