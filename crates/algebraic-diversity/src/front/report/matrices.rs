//! The matrix as given, reordered, averaged and transformed.

use super::heat::{Axis, HeatMap};
use super::markup::number;
use super::raster::Scale;
use crate::front::words::figure;
use crate::linalg::{Mat, largest_magnitude};
use crate::transforms::Recipe;
use crate::{Error, Fit, Input, MatRef, Scalar, c64};

const WIDTH: f64 = 320.0;
const DECADES: i32 = 6;
/// A diagonal this many times the largest other entry would leave them all pale.
const DOMINANCE: f64 = 2.9;

pub(super) fn figures<T: Scalar>(
    fit: &Fit<T>,
    averaged: Mat<T>,
    order: &[usize],
    names: Option<&[String]>,
) -> Result<String, Error> {
    let given: Vec<usize> = (0..order.len()).collect();
    let (scale, is_clipped) = scale_of(fit.matrix());
    let draw = |title: &str, caption: &str, matrix: MatRef<'_, T>, order: &[usize]| {
        let axis = Axis::variables(order, names);
        let value = |i: usize, j: usize| shown(matrix[(order[i], order[j])], i, j);
        HeatMap { rows: &axis, columns: &axis, scale, value: &value }
            .figure(title, caption, WIDTH, None)
    };
    let what = match fit.input() {
        Input::Samples => "The covariance of the samples.",
        Input::Matrix => "The matrix.",
        _ => "The graph’s operator: its Laplacian, unless another was chosen.",
    };
    let parts = if T::IS_COMPLEX { " Imaginary parts are below the diagonal." } else { "" };
    let clipped = if is_clipped { " The diagonal is off the scale." } else { "" };
    let reordering = match fit.group().is_trivial() {
        true => "Each variable follows the one most like it.",
        false => "Orbit by orbit, each variable following the one most like it.",
    };
    let averaging = match 100.0 * (1.0 - fit.alpha()).max(0.0).sqrt() {
        _ if fit.group().is_trivial() => "The group is trivial, so nothing changes.".to_owned(),
        0.0 => "The matrix is invariant, so nothing changes.".to_owned(),
        change => format!("Averaging moves the matrix by {}% of its norm.", number(change)),
    };
    let mut page = draw("As given", &format!("{what}{parts}{clipped}"), fit.matrix(), &given);
    if order != given {
        page += &draw("Reordered", reordering, fit.matrix(), order);
    }
    page += &draw("Averaged over the group", &averaging, averaged.as_ref(), order);
    drop(averaged);

    let (recipe, matrix) = (fit.model().recipe(), fit.matrix());
    let off = figure(fit.transform().off_diagonal_energy());
    let caption = format!("Magnitudes of UᴴRU over the largest. Off-diagonal energy: {off}.");
    page += &if T::IS_COMPLEX || recipe.is_real() {
        transformed(recipe, matrix, &caption)?
    } else {
        let complex = Mat::<c64>::from_fn(order.len(), order.len(), |i, j| matrix[(i, j)].to_c64());
        transformed(recipe, complex.as_ref(), &caption)?
    };
    Ok(page)
}

fn transformed<T: Scalar>(
    recipe: &Recipe,
    matrix: MatRef<'_, T>,
    caption: &str,
) -> Result<String, Error> {
    let result = recipe.transform_matrix(matrix)?;
    let largest = largest_magnitude(result.as_ref()).max(f64::MIN_POSITIVE);
    let axis = Axis::counting("coefficient", recipe.len());
    let value = |i: usize, j: usize| (result[(i, j)] / largest).norm();
    let map =
        HeatMap { rows: &axis, columns: &axis, scale: Scale::Decades(DECADES), value: &value };
    Ok(map.figure("Transformed", caption, WIDTH, None))
}

/// A Hermitian matrix repeats itself, so one triangle has room for the imaginary parts.
fn shown<T: Scalar>(entry: T, row: usize, column: usize) -> f64 {
    if T::IS_COMPLEX && row > column { entry.im() } else { entry.re() }
}

/// A scale for the entries, and whether it leaves the diagonal out.
fn scale_of<T: Scalar>(matrix: MatRef<'_, T>) -> (Scale, bool) {
    let widened = |(low, high): (f64, f64), x: f64| (low.min(x), high.max(x));
    let empty = (f64::INFINITY, f64::NEG_INFINITY);
    let (mut on, mut off) = (empty, empty);
    for (j, column) in matrix.col_iter().enumerate() {
        for (i, &entry) in column.iter().enumerate() {
            let range = if i == j { &mut on } else { &mut off };
            *range = widened(*range, entry.re());
            if T::IS_COMPLEX {
                *range = widened(widened(*range, entry.im()), -entry.im());
            }
        }
    }
    let reach = |(low, high): (f64, f64)| high.max(-low).max(0.0);
    let is_clipped = reach(off) > 1e-9 * reach(on) && reach(on) > DOMINANCE * reach(off);
    let (low, high) = if is_clipped { off } else { widened(widened(off, on.0), on.1) };
    let is_one_sided = low >= 0.0 && high - low > 1e-9 * high;
    (
        if is_one_sided { Scale::Linear(low, high) } else { Scale::Signed(reach((low, high))) },
        is_clipped,
    )
}
