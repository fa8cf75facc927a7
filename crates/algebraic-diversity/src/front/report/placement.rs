//! Places in the plane for a graph's vertices or a figure's points.

use crate::linalg::{Mat, hermitian_eigen};
use crate::{MatRef, groups::SeededStream};

pub(super) type Point = [f64; 2];

/// The places whose distances are nearest to those along the edges, by stress majorisation.
pub(super) fn of_graph(n: usize, edges: &[(usize, usize)]) -> Vec<Point> {
    const SWEEPS: usize = 80;
    let mut hops = Mat::from_fn(n, n, |i, j| if i == j { 0.0 } else { f64::INFINITY });
    edges.iter().for_each(|&(i, j)| (hops[(i, j)], hops[(j, i)]) = (1.0, 1.0));
    for (k, j) in (0..n).flat_map(|k| (0..n).map(move |j| (k, j))) {
        (0..n).for_each(|i| hops[(i, j)] = f64::min(hops[(i, j)], hops[(i, k)] + hops[(k, j)]));
    }
    let finite =
        hops.col_iter().flat_map(|column| column.iter().copied()).filter(|d| d.is_finite());
    let apart = finite.fold(0.0, f64::max) + 1.0;
    let hops = Mat::from_fn(n, n, |i, j| hops[(i, j)].min(apart));

    // Twins start at one place, and only a nudge parts them.
    let (mut places, mut stream) = (principal(hops.as_ref(), 0.0), SeededStream::new(0));
    places.iter_mut().flatten().for_each(|x| *x += 0.1 * stream.unit());
    for i in (0..SWEEPS * n).map(|step| step % n).filter(|_| n > 1) {
        let (mut sum, mut total) = ([0.0; 2], 0.0);
        for j in (0..n).filter(|&j| j != i) {
            let (away, weight) =
                ([0, 1].map(|k| places[i][k] - places[j][k]), hops[(i, j)].powi(-2));
            let stretch = hops[(i, j)] / away[0].hypot(away[1]).max(1e-9);
            (0..2).for_each(|k| sum[k] += weight * (places[j][k] + stretch * away[k]));
            total += weight;
        }
        places[i] = sum.map(|x| x / total);
    }
    places
}

/// The points seen from nearly their flattest side, and the pairs that are neighbours.
pub(super) fn of_figure(points: MatRef<'_, f64>) -> (Vec<Point>, Vec<(usize, usize)>) {
    /// A bond between heavy atoms is up to this many times as long as one to hydrogen.
    const BOND: f64 = 1.45;
    let n = points.nrows();
    let distances = Mat::from_fn(n, n, |i, j| {
        (0..points.ncols())
            .fold(0.0, |length: f64, k| length.hypot(points[(i, k)] - points[(j, k)]))
    });
    let nearest = |i: usize| {
        (0..n).filter(|&j| j != i).map(|j| distances[(i, j)]).fold(f64::INFINITY, f64::min)
    };
    let nearest = Vec::from_iter((0..n).map(nearest));
    let pairs = (0..n).flat_map(|j| (0..j).map(move |i| (i, j)));
    let bonds =
        pairs.filter(|&(i, j)| distances[(i, j)] <= BOND * nearest[i].max(nearest[j])).collect();
    (principal(distances.as_ref(), 0.25), bonds)
}

/// Classical scaling. The view is tilted so that points above each other stay apart.
fn principal(distances: MatRef<'_, f64>, tilt: f64) -> Vec<Point> {
    let n = distances.nrows();
    let mean = |i: usize| (0..n).map(|j| distances[(i, j)].powi(2)).sum::<f64>() / n as f64;
    let means = Vec::from_iter((0..n).map(mean));
    let all = means.iter().sum::<f64>() / n as f64;
    let gram =
        Mat::from_fn(n, n, |i, j| (means[i] + means[j] - all - distances[(i, j)].powi(2)) / 2.0);
    let Ok(eigen) = hermitian_eigen(gram.as_ref()) else { return vec![[0.0; 2]; n] };
    let along = |i: usize, k: usize| {
        eigen.values().get(k).map_or(0.0, |value| value.max(0.0).sqrt() * eigen.vectors()[(i, k)])
    };
    (0..n)
        .map(|i| [along(i, 0) + tilt * along(i, 2), along(i, 1) + tilt / 2.0 * along(i, 2)])
        .collect()
}
