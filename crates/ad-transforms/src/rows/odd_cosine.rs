//! DCTs of types II and III at odd lengths, through the Hartley transform of the same length.
//!
//! With `H` that of the row in Makhoul's order, coefficients `k` and `n − k` of type II are a
//! reflection of `H[k]` and `H[n − k]`. Both maps are symmetric, so type III only reverses the steps.

use super::{BoxedStage, Stage, take};
use crate::math::root;
use crate::simd::{Real, Table, Vector, padded, vectorized};

pub(super) struct OddCosine<V: Vector> {
    isa: V::Isa,
    is_type_2: bool,
    /// Unscaled.
    hartley: BoxedStage<V::Real>,
    first: V::Real,
    /// The scaled `(cos ∓ sin)(πk/2n)/2`, for each `k` from 1 to `n/2`.
    factors: [Table<V::Real>; 2],
}

impl<V: Vector> OddCosine<V> {
    /// `end` is a further factor on coefficient 0.
    pub(super) fn new(
        isa: V::Isa,
        is_type_2: bool,
        len: usize,
        hartley: BoxedStage<V::Real>,
        [scale, end]: [f64; 2],
    ) -> Self {
        let shifts = Vec::from_iter((1..=len / 2).map(|k| root(k, 4 * len) * (0.5 * scale)));
        let factors = [1.0, -1.0]
            .map(|sign| Table::new(&Vec::from_iter(shifts.iter().map(|w| w.re + sign * w.im))));
        Self { isa, is_type_2, hartley, first: Real::of(scale * end), factors }
    }

    fn len(&self) -> usize {
        2 * self.factors[0].values().len() + 1
    }

    /// Like the two below, it is left to the compiler to vectorise.
    #[inline(always)]
    fn reflect(&self, from: &[V::Real], to: &mut [V::Real]) {
        let [minus, plus] = [self.factors[0].values(), &self.factors[1].values()[..self.len() / 2]];
        let half = minus.len();
        to[0] = from[0] * self.first;
        let ((near, far), (low, high)) =
            (from[1..=2 * half].split_at(half), to[1..=2 * half].split_at_mut(half));
        for k in 0..half {
            let (a, b) = (near[k], far[half - 1 - k]);
            (low[k], high[half - 1 - k]) = (a * minus[k] + b * plus[k], a * plus[k] - b * minus[k]);
        }
    }
}

/// Makhoul's order: the even values going up, then the odd ones coming down.
#[inline(always)]
fn fold<T: Copy>(row: &[T], folded: &mut [T]) {
    let (pairs, half) = (row.as_chunks::<2>().0, row.len() / 2);
    folded[half] = row[2 * half];
    let (up, down) = folded[..=2 * half].split_at_mut(half + 1);
    for j in 0..half {
        [up[j], down[half - 1 - j]] = pairs[j];
    }
}

#[inline(always)]
fn unfold<T: Copy>(folded: &[T], row: &mut [T]) {
    let half = row.len() / 2;
    row[2 * half] = folded[half];
    let (up, down) = folded[..=2 * half].split_at(half + 1);
    for (j, pair) in row.as_chunks_mut().0.iter_mut().enumerate() {
        *pair = [up[j], down[half - 1 - j]];
    }
}

impl<V: Vector> Stage<V::Real> for OddCosine<V> {
    fn run(&self, rows: &mut [V::Real], scratch: &mut [V::Real]) {
        let (middle, scratch) = take(scratch, self.len());
        for row in rows.chunks_mut(self.len()) {
            if self.is_type_2 {
                vectorized!(V, self.isa, fold(row, middle));
                self.hartley.run(middle, scratch);
                vectorized!(V, self.isa, self.reflect(middle, row));
            } else {
                vectorized!(V, self.isa, self.reflect(row, middle));
                self.hartley.run(middle, scratch);
                vectorized!(V, self.isa, unfold(middle, row));
            }
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        padded(self.len()) + self.hartley.scratch_len(self.len())
    }
}
