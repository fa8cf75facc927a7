//! Families whose size and kind of covariance are drawn anew for each run.

use algebraic_diversity::discovery::exact::{ExactOptions, matched_group};
use algebraic_diversity::groups::SeededStream;
use algebraic_diversity::linalg::Cholesky;
use algebraic_diversity::rep::reynolds;

use super::families::{Family, Matrix, diffusion, families, laplacian, square, wishart};
use crate::Outcome;

/// The families on which each rule of the search was removed, to see what it earns.
pub(super) const THIRD: &[Family] = families! {
    "prism", |stream| petersen_like(5 + stream.below(8), 1, stream)?;
    "dodecahedron", |stream| petersen_like(10, 2, stream)?;
    "moebius", |stream| {
        let half = 5 + stream.below(8);
        on_graph(2 * half, |i, j| [1, half, 2 * half - 1].contains(&(j - i)), stream)?
    };
    "wheel", |stream| {
        let rim = 9 + stream.below(20);
        on_graph(rim + 1, |i, j| j == rim || j - i == 1 || j - i == rim - 1, stream)?
    };
    "bipartite", |stream| {
        let left = 3 + stream.below(5);
        on_graph(left + 8 + stream.below(5), |i, j| i < left && j >= left, stream)?
    };
    "johnson", |stream| {
        let pairs = Vec::from_iter((0..1u32 << (6 + stream.below(2))).filter(|set| set.count_ones() == 2));
        on_graph(pairs.len(), |i, j| pairs[i] & pairs[j] != 0, stream)?
    };
    "spider", |stream| {
        let (legs, length) = (3 + stream.below(3), 3 + stream.below(3));
        on_graph(legs * length + 1, |i, j| i == j.saturating_sub(legs), stream)?
    };
    "windmill", |stream| {
        let blade = 2 + stream.below(3);
        let size = blade * (3 + stream.below(3)) + 1;
        on_graph(size, |i, j| j == size - 1 || i / blade == j / blade, stream)?
    };
    "box", |stream| {
        let sides = [2, 3, 4 + stream.below(2)];
        let place = |i: usize| [i % 2, i / 2 % 3, i / 6];
        let steps = |i, j| (0..3).map(|k| place(i)[k].abs_diff(place(j)[k])).sum::<usize>();
        on_graph(sides.iter().product(), |i, j| steps(i, j) == 1, stream)?
    };
    "triangle", |stream| {
        let side = 4 + stream.below(3);
        let cells = Vec::from_iter((0..side).flat_map(|a| (0..side - a).map(move |b| [a, b, side - a - b])));
        let steps = |i: usize, j: usize| (0..3).map(|k| cells[i][k].abs_diff(cells[j][k])).sum::<usize>();
        on_graph(cells.len(), |i, j| steps(i, j) == 2, stream)?
    };
    // Two copies of a random graph, joined at a third of their vertices.
    "twins", |stream| {
        let half = 6 + stream.below(9);
        let is_edge = random_edges(half, stream);
        let is_link = |i: usize, j: usize| j == i + half && i.is_multiple_of(3);
        on_graph(2 * half, |i, j| is_link(i, j) || i / half == j / half && is_edge(i % half, j % half), stream)?
    };
    // A ring with the same short tail on each point.
    "sun", |stream| {
        let rim = 5 + stream.below(5);
        let is_rim = |i: usize, j: usize| j < rim && (j - i == 1 || j - i == rim - 1);
        on_graph(3 * rim, |i, j| is_rim(i, j) || j == i + rim, stream)?
    };
    "few", |stream| {
        let size = 4 + stream.below(2);
        on_graph(size, |i, j| j - i == 1, stream)?
    };
    // Sensors scattered in a square, which have no symmetry.
    "scattered", |stream| {
        let points = Vec::from_iter((0..12 + stream.below(16)).map(|_| [stream.unit(), stream.unit()]));
        let apart = |i: usize, j: usize| (points[i][0] - points[j][0]).hypot(points[i][1] - points[j][1]);
        square(points.len(), |i, j| (-3.0 * apart(i, j)).exp())
    };
    // One factor with unequal loadings and noise, which has none either.
    "loadings", |stream| {
        let columns = Vec::from_iter((0..10 + stream.below(12)).map(|_| [0.3, 0.3].map(|least| least + 2.0 * stream.unit())));
        square(columns.len(), |i, j| columns[i][0] * columns[j][0] + f64::from(i == j) * columns[i][1])
    };
};

/// A covariance with the symmetries of a graph, whose edges are asked for with `i < j`: a
/// diffusion, a Markov field, or a few random factors averaged over the graph's group.
fn on_graph(
    size: usize,
    is_edge: impl Fn(usize, usize) -> bool,
    stream: &mut SeededStream,
) -> Outcome<Matrix> {
    let is_edge = |i: usize, j: usize| i != j && is_edge(i.min(j), i.max(j));
    let laplacian = laplacian(size, is_edge);
    let degree = laplacian.diagonal().column_vector().sum() / size as f64;
    let reach = (1.0 + 2.0 * stream.unit()) / degree;
    let shifted = |matrix: &Matrix, weight: f64| {
        square(size, |i, j| weight * matrix[(i, j)] + f64::from(i == j))
    };
    match stream.below(3) {
        0 => diffusion(size, is_edge, reach / 2.0),
        1 => Ok(Cholesky::new(shifted(&laplacian, 3.0 * reach).as_ref())?.inverse()),
        _ => {
            let found = matched_group(laplacian.as_ref(), &ExactOptions::default())?;
            let factors = wishart(size, 3, 1.0, stream)?;
            Ok(shifted(&reynolds(found.group(), factors.as_ref())?, 2.0))
        }
    }
}

/// An outer ring, spokes, and an inner ring that skips by `step`.
fn petersen_like(rim: usize, step: usize, stream: &mut SeededStream) -> Outcome<Matrix> {
    let is_edge = |i: usize, j: usize| {
        let skip = if j < rim { 1 } else { step };
        j == i + rim || i / rim == j / rim && [skip, rim - skip].contains(&(j - i))
    };
    on_graph(2 * rim, is_edge, stream)
}

/// A path with about as many random chords.
fn random_edges(size: usize, stream: &mut SeededStream) -> impl Fn(usize, usize) -> bool + use<> {
    let chords = Vec::from_iter((0..size * size).map(|_| stream.below(size) < 2));
    move |i, j| j - i == 1 || chords[i * size + j]
}
