//! An order of the variables that shows the structure of a matrix.
//!
//! It is a walk from each variable to the likest one left, an orbit at a time. That lays out rings,
//! clusters and trees. Once a first run closes, later runs copy it, which lays out products.

use crate::{MatRef, Scalar};

/// Likenesses this close are equal but for rounding.
const TIE: f64 = 1.0 - 1e-9;
/// Past this many equally good steps, none is straighter than another.
const MOST_TIES: usize = 16;

/// The variables in their new order. `matrix` is invariant under a group with these orbits.
pub(super) fn arrangement<T: Scalar>(matrix: MatRef<'_, T>, orbits: &[Vec<usize>]) -> Vec<usize> {
    let size = matrix.nrows();
    let root = |j: usize| Some(matrix[(j, j)].norm().sqrt()).filter(|&root| root > 0.0);
    let roots: Vec<f64> = (0..size).map(|j| root(j).unwrap_or(1.0)).collect();
    let likeness = |from: usize, to: usize| matrix[(to, from)].norm() / roots[from] / roots[to];
    Walk { size, likeness: &likeness }.through(orbits)
}

struct Walk<'a> {
    size: usize,
    likeness: &'a dyn Fn(usize, usize) -> f64,
}

impl Walk<'_> {
    fn through(&self, orbits: &[Vec<usize>]) -> Vec<usize> {
        let mut left: Vec<usize> = (0..self.size).collect();
        // The least connected variable is at an end, if the data has one.
        let total = |point: usize| (0..self.size).map(|to| (self.likeness)(point, to)).sum::<f64>();
        let mut start = best(&left, |point| total(point).recip())[0];
        let mut order = Vec::with_capacity(self.size);
        loop {
            let orbit = orbits.iter().find(|orbit| orbit.contains(&start)).expect("orbits cover");
            order.extend(self.within(orbit, start));
            left.retain(|point| !orbit.contains(point));
            let Some(&next) = best(&left, |point| (self.likeness)(start, point)).first() else {
                return order;
            };
            start = next;
        }
    }

    fn within(&self, orbit: &[usize], start: usize) -> Vec<usize> {
        let mut left: Vec<usize> = orbit.iter().copied().filter(|&point| point != start).collect();
        let (mut path, mut period) = (vec![start], None);
        while !left.is_empty() {
            let len = path.len();
            let back = period.filter(|&period| len.is_multiple_of(period)).unwrap_or(1);
            let ties = best(&left, |point| (self.likeness)(path[len - back], point));
            let next = match period {
                Some(period) => best(&ties, |point| (self.likeness)(path[len - period], point))[0],
                None if len < 2 => ties[0],
                None if self.run_ends(&path, ties[0]) => {
                    period = Some(len);
                    continue;
                }
                None => self.straightest(&ties, path[len - 2]),
            };
            left.retain(|&point| point != next);
            path.push(next);
        }
        path
    }

    /// Whether `next` is a longer step than the first was, or leaves a ring that has closed.
    fn run_ends(&self, path: &[usize], next: usize) -> bool {
        let (first, last) = (path[0], path[path.len() - 1]);
        let is_step = |from, to| (self.likeness)(from, to) >= TIE * (self.likeness)(first, path[1]);
        !is_step(last, next) || (path.len() > 2 && is_step(last, first) && !is_step(first, next))
    }

    /// The step that has least in common with the point before last.
    fn straightest(&self, ties: &[usize], behind: usize) -> usize {
        if ties.len() == 1 || ties.len() > MOST_TIES {
            return ties[0];
        }
        let shared = |point: usize| -> f64 {
            (0..self.size).map(|to| (self.likeness)(point, to) * (self.likeness)(behind, to)).sum()
        };
        best(ties, |point| shared(point).recip())[0]
    }
}

/// The points that tie for the greatest score, which is not negative; all of them if none has one.
fn best(points: &[usize], score: impl Fn(usize) -> f64) -> Vec<usize> {
    let scores: Vec<f64> = points.iter().map(|&point| score(point).max(0.0)).collect();
    let least = TIE * scores.iter().copied().fold(0.0, f64::max);
    points
        .iter()
        .zip(scores)
        .filter(|(_, score)| *score >= least)
        .map(|(&point, _)| point)
        .collect()
}

#[cfg(test)]
mod tests {
    use crate::groups::SeededStream;
    use crate::linalg::Mat;

    use super::*;

    /// Whether arranging a shuffled transitive matrix gives back the very same matrix.
    fn is_restored(size: usize, entry: impl Fn(usize, usize) -> f64) -> bool {
        let shuffle = SeededStream::new(1).permutation(size);
        let shuffled = Mat::from_fn(size, size, |i, j| entry(shuffle.image(i), shuffle.image(j)));
        let order = arrangement(shuffled.as_ref(), &[(0..size).collect()]);
        (0..size).all(|i| (0..size).all(|j| shuffled[(order[i], order[j])] == entry(i, j)))
    }

    fn steps(i: usize, j: usize, len: usize) -> i32 {
        i.abs_diff(j).min(len - i.abs_diff(j)) as i32
    }

    #[test]
    fn rings_trees_and_tori_are_laid_out_in_their_natural_order() {
        assert!(is_restored(17, |i, j| 0.8f64.powi(steps(i, j, 17))));
        let depth = |i: usize, j: usize| [1, 3, 6].iter().filter(|&&k| i / k == j / k).count();
        assert!(is_restored(24, |i, j| depth(i, j) as f64));
        let apart = |i: usize, j: usize| (steps(i / 7, j / 7, 7), steps(i % 7, j % 7, 7));
        assert!(is_restored(49, |i, j| 0.5f64.powi(apart(i, j).0) * 0.7f64.powi(apart(i, j).1)));
        let laplacian = |i, j| [4.0, -1.0, 0.0][(apart(i, j).0 + apart(i, j).1).min(2) as usize];
        assert!(is_restored(49, laplacian));
    }
}
