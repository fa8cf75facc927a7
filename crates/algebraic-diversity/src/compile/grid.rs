//! Hidden reflected classes: variables that lie, in some order, on a path or a grid of paths.
//!
//! No permutation group forces a cosine or sine transform, so the order comes from the entries.

use ad_linalg::{Mat, MatRef, Scalar};
use ad_transforms::Kernel;

use super::cartesian::Factors;
use super::draft::Draft;
use super::{Probe, Transform};
use crate::Error;

/// Most likely first: a later kernel must do clearly better to be chosen.
const PATH_KERNELS: [Kernel; 8] = {
    use Kernel::*;
    [Dct2, Dst1, Dst2, Dct1, Dct4, Dst4, Dct3, Dst3]
};
const MAX_NEIGHBOURS: usize = 16;

/// The best separable transform on the grid that the strongest entries suggest, if they suggest
/// one. Entries under `floor` times the strongest in their column are ignored. The caller judges
/// how well the transform fits.
pub(crate) fn propose<T: Scalar>(
    matrix: MatRef<'_, T>,
    floor: f64,
) -> Result<Option<Transform>, Error> {
    let Some((axes, grid)) = find_grid(matrix, floor) else { return Ok(None) };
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
        let residual = Probe::new(&Draft::kernel(kernel, matrix.nrows())?.core, &matrix)?.residual;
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

fn find_grid<T: Scalar>(matrix: MatRef<'_, T>, floor: f64) -> Option<(Vec<Axis>, Vec<usize>)> {
    let graph = nearest_neighbours(matrix, floor)?;
    let corner = (0..graph.len()).min_by_key(|&vertex| graph[vertex].len())?;
    let mut factors = Factors::find(graph.len(), corner, 1, |vertex| graph[vertex].clone())?;
    let axes =
        factors.layers.iter().map(|layer| walk(&graph, layer)).collect::<Option<Vec<_>>>()?;
    factors.layers = axes.iter().map(|axis| axis.points.clone()).collect();
    Some((axes, factors.grid()?))
}

/// Links `i` to `j` unless a nearer neighbour of `i` is also nearer to `j`. On a grid whose
/// entries fall with distance, that leaves the grid's own edges.
fn nearest_neighbours<T: Scalar>(matrix: MatRef<'_, T>, floor: f64) -> Option<Vec<Vec<usize>>> {
    let n = matrix.nrows();
    // Correlations undo the larger variances at a reflecting boundary.
    let positive = (0..n).all(|i| matrix[(i, i)].re() > 0.0);
    let largest = ad_linalg::largest_magnitude(matrix).max(f64::MIN_POSITIVE);
    let weight = |i: usize| if positive { matrix[(i, i)].re() } else { largest }.sqrt().recip();
    let weights: Vec<f64> = (0..n).map(weight).collect();
    let closeness = |i: usize, j: usize| (matrix[(j, i)] * weights[i] * weights[j]).norm_sqr();

    let neighbours_of = |i: usize| {
        let mut others: Vec<(usize, f64)> =
            (0..n).filter(|&j| j != i).map(|j| (j, closeness(i, j))).collect();
        let least = floor * floor * others.iter().fold(0.0, |most, other| other.1.max(most));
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
