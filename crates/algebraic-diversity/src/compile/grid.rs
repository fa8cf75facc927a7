//! Hidden reflected classes: variables that lie, in some order, on a path or a grid of paths.
//!
//! No permutation group forces a cosine or sine transform, so the order comes from the entries.

use std::collections::HashMap;

use ad_linalg::{Mat, MatRef, Scalar, SparseMatrix, product};
use ad_rep::Probe;
use ad_transforms::{Kernel, Plan, Recipe};

use super::Transform;
use super::cartesian::Factors;
use super::draft::Draft;
use super::probe::inverse_deviations;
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
    let Some(graph) = graph_of(matrix, nearness) else { return Ok(None) };
    on_graph::<T>(&graph, |points| {
        let along = Mat::from_fn(points.len(), points.len(), |i, j| matrix[(points[i], points[j])]);
        Ok(Probe::new(points.len(), |vectors| product(along.as_ref(), vectors))?)
    })
}

/// The graphs that a sparse matrix suggests: all its entries, and then the nearest neighbours alone.
pub(crate) fn sparse_readings<T: Scalar>(matrix: &SparseMatrix<T>) -> impl Iterator<Item = Graph> {
    /// The most neighbours in a stencil or a hypercube. Hubs belong to no grid.
    const MAX_STENCIL: usize = 128;
    let n = matrix.size();
    let others =
        move |i: usize| matrix.row(i).0.iter().map(|&j| j as usize).filter(move |&j| j != i);
    let nearest = move || nearest_neighbours(n, 0.0, others, |i, j| matrix.get(i, j).norm_sqr());
    let readings = if (0..n).all(|i| matrix.row(i).0.len() <= MAX_STENCIL) { 2 } else { 0 };
    (0..readings)
        .filter_map(move |k| if k == 0 { Some(Graph::new((0..n).map(others))) } else { nearest() })
}

/// [`propose`] for a sparse matrix and one of its [`sparse_readings`].
pub(crate) fn propose_sparse<T: Scalar>(
    matrix: &SparseMatrix<T>,
    graph: &Graph,
) -> Result<Option<Transform>, Error> {
    on_graph(graph, |points| {
        let positions: HashMap<u32, usize> =
            points.iter().map(|&point| point as u32).zip(0..).collect();
        let row = |(i, &point): (usize, &usize)| {
            let (positions, (columns, values)) = (&positions, matrix.row(point));
            columns
                .iter()
                .zip(values)
                .filter_map(move |(j, &value)| Some((i, *positions.get(j)?, value)))
        };
        let along =
            SparseMatrix::from_entries(points.len(), points.iter().enumerate().flat_map(row))?;
        Ok(Probe::new(points.len(), |vectors| along.times(vectors))?)
    })
}

/// `probe` looks at the submatrix on some points.
fn on_graph<T: Scalar>(
    graph: &Graph,
    probe: impl Fn(&[usize]) -> Result<Probe<T>, Error>,
) -> Result<Option<Transform>, Error> {
    /// More axes than this, of two points each, run faster as one Walsh-Hadamard transform.
    const FEW_AXES: usize = 4;
    let Some((axes, grid)) = find_grid(graph) else { return Ok(None) };
    let mut drafts = Vec::new();
    for Axis { points, closed } in &axes {
        let kernels: &[Kernel] = match closed {
            true if T::IS_COMPLEX => &[Kernel::Dft],
            true => &[Kernel::Hartley],
            false if points.len() == 2 && axes.len() > FEW_AXES => {
                &[Kernel::Wht, Kernel::Dct4, Kernel::Dst4]
            }
            false => &PATH_KERNELS,
        };
        drafts.push(best_kernel(&probe(points)?, points.len(), kernels)?);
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

fn best_kernel<T: Scalar>(
    probe: &Probe<T>,
    len: usize,
    kernels: &[Kernel],
) -> Result<Draft, Error> {
    const CLEARLY_BETTER: f64 = 0.8;
    const ROUNDING: f64 = 1e-13;
    let (mut best, mut least) = (kernels[0], f64::INFINITY);
    for &kernel in kernels {
        let plan = Plan::<T>::for_scalar(&Recipe::kernel(kernel, len)?)?;
        let (_, residual) = probe.diagonal(|vectors| plan.forward(vectors))?;
        if residual + ROUNDING < CLEARLY_BETTER * least {
            (best, least) = (kernel, residual);
        }
    }
    Draft::kernel(best, len)
}

/// The neighbours of one vertex after another.
pub(crate) struct Graph {
    starts: Vec<usize>,
    targets: Vec<u32>,
}

impl Graph {
    fn new(lists: impl Iterator<Item = impl Iterator<Item = usize>>) -> Self {
        let mut graph = Self { starts: vec![0], targets: Vec::new() };
        for list in lists {
            graph.targets.extend(list.map(|vertex| vertex as u32));
            graph.starts.push(graph.targets.len());
        }
        graph
    }

    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    fn neighbours(&self, vertex: usize) -> impl ExactSizeIterator<Item = usize> {
        self.targets[self.starts[vertex]..self.starts[vertex + 1]]
            .iter()
            .map(|&other| other as usize)
    }
}

/// A path from one end, or a ring.
struct Axis {
    points: Vec<usize>,
    closed: bool,
}

fn graph_of<T: Scalar>(matrix: MatRef<'_, T>, nearness: Nearness) -> Option<Graph> {
    let n = matrix.nrows();
    let others = |i: usize| (0..n).filter(move |&j| j != i);
    match nearness {
        Nearness::Correlation(floor) => {
            // Correlations undo the larger variances at a reflecting boundary.
            let units = inverse_deviations(matrix);
            nearest_neighbours(n, floor * floor, others, |i, j| {
                (matrix[(j, i)] * units[i] * units[j]).norm_sqr()
            })
        }
        Nearness::Difference => {
            let variances: Vec<f64> = (0..n).map(|i| matrix[(i, i)].re()).collect();
            let apart =
                |i: usize, j: usize| variances[i] + variances[j] - 2.0 * matrix[(j, i)].re();
            nearest_neighbours(n, 0.0, others, |i, j| apart(i, j).recip())
        }
        Nearness::Departure => {
            let mut column: Vec<f64> = matrix.col(0).iter().map(|entry| entry.re()).collect();
            let median = *column.select_nth_unstable_by(n / 2, f64::total_cmp).1;
            nearest_neighbours(n, LEAST_DEPARTURE, others, |i, j| {
                (matrix[(j, i)].re() - median).abs()
            })
        }
    }
}

fn find_grid(graph: &Graph) -> Option<(Vec<Axis>, Vec<usize>)> {
    let corner = (0..graph.len()).min_by_key(|&vertex| graph.neighbours(vertex).len())?;
    let mut factors =
        Factors::find(graph.len(), corner, 1, |vertex| graph.neighbours(vertex).collect())?;
    let axes = factors.layers.iter().map(|layer| walk(graph, layer)).collect::<Option<Vec<_>>>()?;
    factors.layers = axes.iter().map(|axis| axis.points.clone()).collect();
    Some((axes, factors.grid()?))
}

/// Links `i` to `j` unless a nearer neighbour of `i` is also nearer to `j`. On a grid whose
/// entries fall with distance, that leaves the grid's own edges.
/// A closeness under `floor` times the greatest that `i` has is ignored.
fn nearest_neighbours<I: Iterator<Item = usize>>(
    n: usize,
    floor: f64,
    candidates: impl Fn(usize) -> I,
    closeness: impl Fn(usize, usize) -> f64,
) -> Option<Graph> {
    let neighbours_of = |i: usize| {
        let mut others: Vec<(usize, f64)> = candidates(i).map(|j| (j, closeness(i, j))).collect();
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
    let chosen = &chosen;
    let mutual = |i: usize| chosen[i].iter().copied().filter(move |&j| chosen[j].contains(&i));
    Some(Graph::new((0..n).map(mutual)))
}

/// The layer in order from its first vertex, if it is a path that starts there or a ring.
fn walk(graph: &Graph, layer: &[usize]) -> Option<Axis> {
    let mut unvisited = vec![false; graph.len()];
    layer[1..].iter().for_each(|&vertex| unvisited[vertex] = true);
    let mut points = vec![layer[0]];
    while points.len() < layer.len() {
        let next = graph.neighbours(points[points.len() - 1]).find(|&vertex| unvisited[vertex])?;
        unvisited[next] = false;
        points.push(next);
    }
    let closed =
        points.len() > 2 && graph.neighbours(layer[0]).any(|vertex| Some(&vertex) == points.last());
    Some(Axis { points, closed })
}
