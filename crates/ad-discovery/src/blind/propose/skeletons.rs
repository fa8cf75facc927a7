//! The symmetries of sparse graphs of the strongest links.
//!
//! Which neighbours are nearest survives noise that blurs how near they are, so these find rings,
//! paths and tori from samples too few for the matcher.

use ad_groups::{Colouring, Permutation};
use ad_linalg::{Mat, Scalar};

/// That of a torus.
const HIGHEST_DEGREE: usize = 4;

type Edge = (usize, usize);

/// Sets of generators from the graphs of the largest normalised entries of a definite `matrix`.
pub(in crate::blind) fn skeletons<T: Scalar>(matrix: &Mat<T>) -> Vec<Vec<Permutation>> {
    let size = matrix.nrows();
    let variances: Vec<f64> = (0..size).map(|i| matrix[(i, i)].re()).collect();
    let strength = |i: usize, j: usize| matrix[(i, j)].norm_sqr() / variances[i] / variances[j];
    let links = strongest_links(size, strength);
    let pairs: Vec<[usize; 2]> = bounded(size, &links, 1).into_iter().map(Into::into).collect();
    let mut sets = vec![vec![Permutation::from_cycles(size, &pairs).expect("disjoint pairs")]];
    for degree in 2..=HIGHEST_DEGREE {
        let edges = bounded(size, &links, degree);
        let graph = Colouring::from_edges(size, edges).expect("the edges join distinct points");
        let generators = super::symmetries(&graph);
        // The graph may be more symmetric than the matrix, as a ring is than its rotations.
        if let [a, b] = &generators[..] {
            sets.extend([a.clone(), b.clone(), a.compose(b)].map(|g| vec![g]));
        }
        sets.push(generators);
    }
    sets
}

fn strongest_links(size: usize, strength: impl Fn(usize, usize) -> f64) -> Vec<Edge> {
    let link = |i: usize, j: usize| (strength(i, j), i, j);
    let mut links: Vec<_> = (0..size).flat_map(|j| (0..j).map(move |i| link(i, j))).collect();
    links.sort_by(|a, b| b.0.total_cmp(&a.0));
    links.into_iter().map(|(_, i, j)| (i, j)).collect()
}

/// Takes each link in turn, unless one of its ends has `degree` already.
fn bounded(size: usize, links: &[Edge], degree: usize) -> Vec<Edge> {
    let mut room = vec![degree; size];
    let take = |&(i, j): &Edge| {
        let is_free = room[i] > 0 && room[j] > 0;
        if is_free {
            room[i] -= 1;
            room[j] -= 1;
        }
        is_free
    };
    links.iter().copied().filter(take).collect()
}
