//! The permutation matrix nearest to a given matrix.

use ad_groups::Permutation;
use ad_linalg::{Mat, Scalar, largest_magnitude};
use pathfinding::kuhn_munkres::{Weights, kuhn_munkres};

/// Entries become integers up to this size, so that no sum of them overflows.
const RESOLUTION: f64 = (1u64 << 40) as f64;

/// The `P` with the largest `⟨P, A⟩`.
pub(crate) fn nearest_permutation(a: &Mat<f64>) -> Option<Permutation> {
    Rounder::new(u64::MAX).nearest(a, 1.0)
}

/// Rounds matrices until its budget is spent.
pub(super) struct Rounder {
    work_left: u64,
    is_spent: bool,
}

impl Rounder {
    pub(super) fn new(work_limit: u64) -> Self {
        Self { work_left: work_limit, is_spent: false }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.is_spent
    }

    /// The `P` with the largest `sign·Re⟨P, A⟩`; none if the budget does not cover it.
    pub(super) fn nearest<T: Scalar>(&mut self, a: &Mat<T>, sign: f64) -> Option<Permutation> {
        // What a step's few passes over a matrix cost beside one step of the assignment.
        const PASSES: u64 = 32;
        let n = a.nrows();
        self.spend(PASSES * (n * n) as u64)?;
        let factor = sign * RESOLUTION / largest_magnitude(a.as_ref()).max(1e-200);
        let entries = (0..n).flat_map(|j| a.col_as_slice(j));
        let gains = Gains { size: n, values: entries.map(|x| (x.re() * factor) as i64).collect() };
        let favourite = |gains: &[i64]| (0..n).max_by_key(|&i| gains[i]).unwrap_or(0);
        if let Ok(p) = Permutation::from_images(gains.values.chunks(n).map(favourite).collect()) {
            return Some(p);
        }
        self.spend((n as u64).pow(3))?;
        Permutation::from_images(kuhn_munkres(&gains).1).ok()
    }

    fn spend(&mut self, work: u64) -> Option<()> {
        self.is_spent |= work > self.work_left;
        self.work_left = self.work_left.saturating_sub(work);
        (!self.is_spent).then_some(())
    }
}

/// The gain of sending each point to each image, point by point.
struct Gains {
    size: usize,
    values: Vec<i64>,
}

impl Weights<i64> for Gains {
    fn rows(&self) -> usize {
        self.size
    }

    fn columns(&self) -> usize {
        self.size
    }

    fn at(&self, point: usize, image: usize) -> i64 {
        self.values[point * self.size + image]
    }

    fn neg(&self) -> Self {
        Self { size: self.size, values: self.values.iter().map(|gain| -gain).collect() }
    }
}

#[cfg(test)]
mod tests {
    use ad_groups::{Group, SeededStream};

    use super::super::deflation::overlap;
    use super::*;

    #[test]
    fn rounding_is_the_best_of_all_permutations() {
        let all = Group::symmetric(5).unwrap().elements().unwrap();
        let mut stream = SeededStream::new(1);
        for sign in [1.0, -1.0].repeat(20) {
            let a = Mat::from_fn(5, 5, |_, _| stream.unit() - 0.5);
            let gain = |p: &&Permutation| sign * overlap(p, &a);
            let best = all.iter().max_by(|p, q| gain(p).total_cmp(&gain(q)));
            assert_eq!(Rounder::new(u64::MAX).nearest(&a, sign).as_ref(), best);
        }
    }
}
