//! Any length, by Bluestein's reduction to a convolution.
//!
//! With `T(m) = m(m - 1)/2`, `jk = T(j + k) - T(j) - T(k)`, which needs no square root of `ω`.

use super::sealed::{Engine, Residue};
use crate::integer::modular::{multiply, reciprocal};
use crate::integer::{MAX_CONVOLUTION_LEN, convolve_modulo};

/// The convolution is three times as long as the transform.
pub(super) const MAX_LEN: usize = MAX_CONVOLUTION_LEN / 4;

pub(super) struct Chirp {
    prime: u64,
    /// `ω^T(m)` for `m < 2·len - 1`.
    rising: Vec<u64>,
    /// `ω^-T(m)` for `m < len`.
    falling: Vec<u64>,
}

impl Chirp {
    pub(super) fn new(len: usize, prime: u64, root: u64) -> Self {
        let chirp = |root: u64, count: usize| {
            let next = |&(value, step): &(u64, u64)| {
                Some((multiply(value, step, prime), multiply(step, root, prime)))
            };
            std::iter::successors(Some((1, 1)), next).take(count).map(|pair| pair.0).collect()
        };
        let (rising, falling) = (chirp(root, 2 * len - 1), chirp(reciprocal(root, prime), len));
        Self { prime, rising, falling }
    }

    fn times<T: Residue>(&self, value: T, factor: u64) -> T {
        T::truncate(multiply(value.into(), factor, self.prime))
    }
}

impl<T: Residue> Engine<T> for Chirp {
    fn largest(&self, values: &[T]) -> T {
        values.iter().copied().max().unwrap_or_default()
    }

    fn forward(&self, rows: &mut [T]) {
        let len = self.falling.len();
        for row in rows.chunks_exact_mut(len) {
            let weighted = row.iter().zip(&self.falling).map(|(&x, &w)| self.times(x.into(), w));
            let reversed: Vec<u64> = weighted.rev().collect();
            let sums = convolve_modulo(&reversed, &self.rising, self.prime)
                .expect("the plan checked the length and the residues");
            for ((value, &sum), &weight) in row.iter_mut().zip(&sums[len - 1..]).zip(&self.falling)
            {
                *value = self.times(T::truncate(sum), weight);
            }
        }
    }

    fn inverse(&self, rows: &mut [T]) {
        let len = self.falling.len();
        let scale = reciprocal(len as u64, self.prime);
        self.forward(rows);
        rows.chunks_exact_mut(len).for_each(|row| row[1..].reverse());
        rows.iter_mut().for_each(|value| *value = self.times(*value, scale));
    }

    fn inverse_of_product(&self, row: &mut [T], other: &[T]) {
        row.iter_mut().zip(other).for_each(|(a, &b)| *a = self.times(*a, b.into()));
        self.inverse(row);
    }
}
