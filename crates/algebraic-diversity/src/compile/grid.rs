//! Hidden reflected classes: variables that lie, in some order, on a path or a grid of paths.
//!
//! No permutation group forces a cosine or sine transform, so the order comes from the entries.

use ad_linalg::{Mat, MatRef, Scalar};
use ad_transforms::Kernel;

use super::Transform;
use super::cartesian::Factors;
use super::draft::Draft;
use super::probe::{inverse_deviations, residual};
use crate::Error;

/// Most likely first: a later kernel must do clearly better to be chosen.
const PATH_KERNELS: [Kernel; 8] = {
    use Kernel::*;
    [Dct2, Dst1, Dst2, Dct1, Dct4, Dst4, Dct3, Dst3]
};
const MAX_NEIGHBOURS: usize = 16;
const LEAST_DEPARTURE: f64 = 1e-4;

/// A way to read from a matrix which variables are neighbours.
#[derive(Clone, Copy)]
pub(crate) enum Nearness {
    /// By the size of the correlation, down to this share of the strongest in the column.
    Correlation(f64),
    /// By the variance of the difference, which a shared constant or a pseudo-inverse keeps.
    Difference,
    /// By the distance from the median entry of a column, as for a sparse matrix plus a constant.
    Departure,
}

/// The best separable transform on the grid that the entries suggest, if they suggest one. The
/// caller judges how well it fits.
pub(crate) fn propose<T: Scalar>(
    matrix: MatRef<'_, T>,
    nearness: Nearness,
) -> Result<Option<Transform>, Error> {
    let Some((axes, grid)) = graph_of(matrix, nearness).and_then(|graph| find_grid(&graph)) else {
        return Ok(None);
    };
    let mut drafts = Vec::new();
    for axis in &axes {
        let len = axis.points.len();
        let along = Mat::from_fn(len, len, |i, j| matrix[(axis.points[i], axis.points[j])]);
        let around = [if T::IS_COMPLEX { Kernel::Dft } else { Kernel::Hartley }];
        drafts
            .push(best_kernel(along.as_ref(), if axis.closed { &around } else { &PATH_KERNELS })?);
    }
    let draft = Draft::kronecker(&drafts)?.on(&grid);
    let recipe = draft.recipe()?;
    let shape: Vec<usize> = drafts.iter().map(Draft::len).collect();
    let sides: Vec<String> = shape.iter().map(usize::to_string).collect();
    let mut name = recipe.kernel_names().join(" + ");
    if sides.len() > 1 {
        name = format!("{name} {}", sides.join("x"));
    }
    let own_shape = if grid.is_sorted() { &shape[..] } else { &[] };
    Ok(Some(Transform::fixed(name, recipe, draft.labels, own_shape)))
}

fn best_kernel<T: Scalar>(matrix: MatRef<'_, T>, kernels: &[Kernel]) -> Result<Draft, Error> {
    const CLEARLY_BETTER: f64 = 0.8;
    const ROUNDING: f64 = 1e-13;
    let (mut best, mut least) = (kernels[0], f64::INFINITY);
    for &kernel in kernels {
        let residual = residual(&Draft::kernel(kernel, matrix.nrows())?.core, matrix)?;
        if residual + ROUNDING < CLEARLY_BETTER * least {
            (best, least) = (kernel, residual);
        }
    }
    Draft::kernel(best, matrix.nrows())
}

/// A path from one end, or a ring.
struct Axis {
    points: Vec<usize>,
    closed: bool,
}

fn graph_of<T: Scalar>(matrix: MatRef<'_, T>, nearness: Nearness) -> Option<Vec<Vec<usize>>> {
    let n = matrix.nrows();
    match nearness {
        Nearness::Correlation(floor) => {
            // Correlations undo the larger variances at a reflecting boundary.
            let units = inverse_deviations(matrix);
            nearest_neighbours(n, floor * floor, |i, j| {
                (matrix[(j, i)] * units[i] * units[j]).norm_sqr()
            })
        }
        Nearness::Difference => {
            let variances: Vec<f64> = (0..n).map(|i| matrix[(i, i)].re()).collect();
            let apart =
                |i: usize, j: usize| variances[i] + variances[j] - 2.0 * matrix[(j, i)].re();
            nearest_neighbours(n, 0.0, |i, j| apart(i, j).recip())
        }
        Nearness::Departure => {
            let mut column: Vec<f64> = matrix.col(0).iter().map(|entry| entry.re()).collect();
            let median = *column.select_nth_unstable_by(n / 2, f64::total_cmp).1;
            nearest_neighbours(n, LEAST_DEPARTURE, |i, j| (matrix[(j, i)].re() - median).abs())
        }
    }
}

fn find_grid(graph: &[Vec<usize>]) -> Option<(Vec<Axis>, Vec<usize>)> {
    let corner = (0..graph.len()).min_by_key(|&vertex| graph[vertex].len())?;
    let mut factors = Factors::find(graph.len(), corner, 1, |vertex| graph[vertex].clone())?;
    let axes = factors.layers.iter().map(|layer| walk(graph, layer)).collect::<Option<Vec<_>>>()?;
    factors.layers = axes.iter().map(|axis| axis.points.clone()).collect();
    Some((axes, factors.grid()?))
}

/// Links `i` to `j` unless a nearer neighbour of `i` is also nearer to `j`. On a grid whose
/// entries fall with distance, that leaves the grid's own edges.
/// A closeness under `floor` times the greatest that `i` has is ignored.
fn nearest_neighbours(
    n: usize,
    floor: f64,
    closeness: impl Fn(usize, usize) -> f64,
) -> Option<Vec<Vec<usize>>> {
    let neighbours_of = |i: usize| {
        let mut others: Vec<(usize, f64)> =
            (0..n).filter(|&j| j != i).map(|j| (j, closeness(i, j))).collect();
        let least = floor * others.iter().fold(0.0, |most, other| other.1.max(most));
        others.retain(|other| other.1 > least);
        let mut kept = Vec::new();
        while let Some(&(nearest, _)) = others.iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
            kept.push(nearest);
            if kept.len() > MAX_NEIGHBOURS {
                return None;
            }
            others.retain(|&(j, from_i)| j != nearest && closeness(nearest, j) < from_i);
        }
        kept.sort_unstable();
        Some(kept)
    };
    let chosen = (0..n).map(neighbours_of).collect::<Option<Vec<_>>>()?;
    let mutual = |i: usize| chosen[i].iter().copied().filter(|&j| chosen[j].contains(&i)).collect();
    Some((0..n).map(mutual).collect())
}

/// The layer in order from its first vertex, if it is a path that starts there or a ring.
fn walk(graph: &[Vec<usize>], layer: &[usize]) -> Option<Axis> {
    let mut unvisited = vec![false; graph.len()];
    layer[1..].iter().for_each(|&vertex| unvisited[vertex] = true);
    let mut points = vec![layer[0]];
    while points.len() < layer.len() {
        let next = *graph[points[points.len() - 1]].iter().find(|&&vertex| unvisited[vertex])?;
        unvisited[next] = false;
        points.push(next);
    }
    let closed = points.len() > 2 && graph[layer[0]].contains(&points[points.len() - 1]);
    Some(Axis { points, closed })
}
