//! Partitions into exchangeable sets, by agglomeration.

use ad_groups::{Classes, Permutation};
use ad_linalg::{Cholesky, Mat, Scalar};

use super::swaps::swap_loss;

/// The cuts kept of the dendrogram.
const CUTS: usize = 16;

/// Generators for the most distinct cuts of the dendrogram that joins the points of a definite
/// `matrix` by how little their exchange costs.
pub(in crate::blind) fn clusterings<T: Scalar>(matrix: &Mat<T>) -> Vec<Vec<Permutation>> {
    let Ok(factor) = Cholesky::new(matrix.as_ref()) else { return Vec::new() };
    let (size, inverse) = (matrix.nrows(), factor.inverse());
    let merges = average_linkage(size, |i, j| swap_loss(matrix, &inverse, i, j));
    let gap =
        |&cut: &usize| merges.get(cut).map_or(f64::INFINITY, |next| next.0 - merges[cut - 1].0);
    let mut cuts: Vec<usize> = (1..=merges.len()).collect();
    cuts.sort_by(|a, b| gap(b).total_cmp(&gap(a)));
    cuts.iter().take(CUTS).map(|&cut| generators(size, &merges[..cut])).collect()
}

/// The height and one point of each side of every merge, lowest first, by nearest-neighbour chains.
fn average_linkage(
    size: usize,
    distance: impl Fn(usize, usize) -> f64,
) -> Vec<(f64, usize, usize)> {
    let mut distances = Mat::from_fn(size, size, |i, j| distance(i.min(j), i.max(j)));
    let mut weights = vec![1.0; size];
    let mut alive: Vec<usize> = (0..size).collect();
    let (mut chain, mut merges) = (Vec::new(), Vec::new());
    while alive.len() > 1 {
        let top = chain.pop().unwrap_or(alive[0]);
        // Of equally near clusters the previous one wins, or the chain could run in a circle.
        let others = chain.last().into_iter().chain(&alive).copied().filter(|&other| other != top);
        let by_distance =
            |a: &usize, b: &usize| distances[(*a, top)].total_cmp(&distances[(*b, top)]);
        let near = others.min_by(by_distance).expect("two clusters are alive");
        if chain.last() != Some(&near) {
            chain.extend([top, near]);
            continue;
        }
        chain.pop();
        merges.push((distances[(near, top)], near, top));
        alive.retain(|&cluster| cluster != top);
        let share = weights[top] / (weights[top] + weights[near]);
        for &other in &alive {
            let (kept, joined) = (distances[(other, near)], distances[(other, top)]);
            let mean = kept + share * (joined - kept);
            (distances[(other, near)], distances[(near, other)]) = (mean, mean);
        }
        weights[near] += weights[top];
    }
    merges.sort_by(|a, b| a.0.total_cmp(&b.0));
    merges
}

/// Generators of the product of the symmetric groups on the clusters that `merges` make.
fn generators(size: usize, merges: &[(f64, usize, usize)]) -> Vec<Permutation> {
    let mut parts = Classes::singletons(size);
    for &(_, a, b) in merges {
        parts.merge(a as u32, b as u32);
    }
    let cycle =
        |points: &[usize]| Permutation::from_cycles(size, &[points]).expect("distinct points");
    let clusters = parts.lists().into_iter().filter(|cluster| cluster.len() > 1);
    let mut generators = Vec::from_iter(clusters.flat_map(|all| [cycle(&all[..2]), cycle(&all)]));
    generators.dedup();
    generators
}
