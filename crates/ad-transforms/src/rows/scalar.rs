//! Stages that go one value at a time.

use super::{BoxedStage, Stage, take};
use crate::math::reduction::{Mixing, NOWHERE, Pair, Single};
use crate::math::{helmert_weights, negations};
use crate::recipe::Dense;
use crate::simd::{Array, Real, Vector, padded};
use crate::tile::{Cells, helmert, helmert_transposed};

/// A [`Mixing`] in the working precision.
pub(super) struct Sparse<T> {
    inputs: usize,
    outputs: usize,
    pairs: Vec<Pair<T>>,
}

impl<T: Real> Sparse<T> {
    #[inline(never)]
    pub(super) fn new(mixing: &Mixing) -> Self {
        let none = Single { from: NOWHERE, to: NOWHERE, weight: 0.0 };
        let singles = mixing.singles.chunks(2).map(|two| {
            let (a, b) = (&two[0], two.get(1).unwrap_or(&none));
            ([a.from, b.from], [a.to, b.to], [[a.weight, 0.0], [0.0, b.weight]])
        });
        let pairs =
            singles.chain(mixing.pairs.iter().map(|pair| (pair.from, pair.to, pair.matrix)));
        let convert = |(from, to, matrix): (_, _, [[f64; 2]; 2])| Pair {
            from,
            to,
            matrix: matrix.map(|row| row.map(T::of)),
        };
        Self { inputs: mixing.inputs, outputs: mixing.outputs, pairs: pairs.map(convert).collect() }
    }

    fn apply(&self, input: &[T], output: &mut [T]) {
        if self.outputs > self.inputs {
            output.fill(T::zero());
        }
        for Pair { from, to, matrix } in &self.pairs {
            let [x, y] = from.map(|from| input.get(from as usize).copied().unwrap_or(T::zero()));
            for (&to, &[a, b]) in to.iter().zip(matrix) {
                if let Some(value) = output.get_mut(to as usize) {
                    *value = a * x + b * y;
                }
            }
        }
    }
}

/// A stage between two sparse maps.
pub(super) struct Reduced<T> {
    pub(super) before: Sparse<T>,
    pub(super) core: BoxedStage<T>,
    pub(super) after: Sparse<T>,
}

impl<T: Real> Stage<T> for Reduced<T> {
    fn run(&self, rows: &mut [T], scratch: &mut [T]) {
        let (middle, scratch) = take(scratch, self.before.outputs);
        for row in rows.chunks_exact_mut(self.before.inputs) {
            self.before.apply(row, middle);
            self.core.run(middle, scratch);
            self.after.apply(middle, row);
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        padded(self.before.outputs) + self.core.scratch_len(self.before.outputs)
    }
}

/// Turns the separable Hartley transform of a first axis and the rest into their joint one.
pub(super) struct JoinAxes {
    height: usize,
    negated: Vec<usize>,
}

impl JoinAxes {
    pub(super) fn new(shape: &[usize]) -> Self {
        Self { height: shape[0], negated: negations(&shape[1..]) }
    }
}

impl<T: Real> Stage<T> for JoinAxes {
    fn run(&self, rows: &mut [T], _: &mut [T]) {
        let width = self.negated.len();
        for matrix in rows.chunks_exact_mut(self.height * width) {
            for k in 1..self.height.div_ceil(2) {
                let (top, bottom) = matrix.split_at_mut((self.height - k) * width);
                let top = &mut top[k * width..];
                for (l, &minus) in self.negated.iter().enumerate().filter(|&(l, &minus)| l < minus)
                {
                    let excess = (top[l] + bottom[minus] - top[minus] - bottom[l]) * T::of(0.5);
                    (top[l], bottom[minus]) = (top[l] - excess, bottom[minus] - excess);
                    (top[minus], bottom[l]) = (top[minus] + excess, bottom[l] + excess);
                }
            }
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        0
    }
}

pub(super) struct Helmert<T> {
    weights: Vec<T>,
    inverse: bool,
}

impl<T: Real> Helmert<T> {
    #[inline(never)]
    pub(super) fn new(len: usize, inverse: bool) -> Self {
        Self { weights: helmert_weights(len).into_iter().map(T::of).collect(), inverse }
    }
}

impl<T: Real> Cells<Array<T, 1>> for &mut [T] {
    #[inline(always)]
    fn get(&self, index: usize) -> Array<T, 1> {
        Array::splat((), self[index])
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: Array<T, 1>) {
        value.store_at(self, index);
    }
}

impl<T: Real> Stage<T> for Helmert<T> {
    fn run(&self, rows: &mut [T], _: &mut [T]) {
        let (weights, _) = self.weights.as_chunks();
        for mut row in rows.chunks_exact_mut(weights.len()) {
            if self.inverse {
                helmert_transposed::<Array<T, 1>>((), &mut row, weights);
            } else {
                helmert::<Array<T, 1>>((), &mut row, weights);
            }
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        0
    }
}

/// A small matrix of its own for each run of `side` reals in a row.
pub(super) struct SmallBlocks<T> {
    side: usize,
    /// One matrix after another, row by row.
    entries: Vec<T>,
}

impl<T: Real> SmallBlocks<T> {
    pub(super) fn new(bases: &Dense, size: usize, planes: usize, inverse: bool) -> Self {
        let side = planes * size;
        let mut entries: Vec<T> = bases.forward_matrices(size, planes).map(T::of).collect();
        for matrix in entries.chunks_exact_mut(side * side).filter(|_| inverse) {
            (0..side).for_each(|i| (0..i).for_each(|j| matrix.swap(i * side + j, j * side + i)));
        }
        Self { side, entries }
    }
}

impl<T: Real> Stage<T> for SmallBlocks<T> {
    fn run(&self, rows: &mut [T], scratch: &mut [T]) {
        let (side, before) = (self.side, &mut scratch[..self.side]);
        for row in rows.chunks_exact_mut(self.entries.len() / side) {
            if side == 1 {
                row.iter_mut().zip(&self.entries).for_each(|(x, &factor)| *x = *x * factor);
                continue;
            }
            for (run, matrix) in
                row.chunks_exact_mut(side).zip(self.entries.chunks_exact(side * side))
            {
                before.copy_from_slice(run);
                for (value, line) in run.iter_mut().zip(matrix.chunks_exact(side)) {
                    *value = line.iter().zip(&*before).fold(T::zero(), |sum, (&a, &x)| sum + a * x);
                }
            }
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        self.side
    }
}
