//! A dense unitary matrix between two weighted grids.

use std::fmt;
use std::ops::Mul;

use ad_linalg::{Scalar, c64};

use crate::error::Result;

/// The map `y = V^{−1/2}·Q·W^{1/2}·x`, for a unitary `Q` and the weights `W` of `x` and `V` of `y`.
#[derive(Clone)]
pub(crate) struct DenseMap<E> {
    /// `Q·W^{1/2}`, row by row.
    entries: Vec<E>,
    input_weights: Vec<f64>,
    output_roots: Vec<f64>,
}

impl<E: Scalar> DenseMap<E> {
    pub(crate) fn new(
        input_weights: &[f64],
        output_weights: &[f64],
        unitary: impl Fn(usize, usize) -> E,
    ) -> Self {
        let roots = |weights: &[f64]| weights.iter().map(|w| w.sqrt()).collect::<Vec<_>>();
        let input_roots = roots(input_weights);
        let mut entries = Vec::with_capacity(input_weights.len() * output_weights.len());
        for row in 0..output_weights.len() {
            entries.extend(input_roots.iter().enumerate().map(|(j, &root)| unitary(row, j) * root));
        }
        Self { entries, input_weights: input_weights.to_vec(), output_roots: roots(output_weights) }
    }

    /// The same unitary matrix, for input weights `factor` times as large.
    pub(crate) fn with_input_mass(mut self, factor: f64) -> Self {
        let root = factor.sqrt();
        self.entries.iter_mut().for_each(|entry| *entry = *entry * root);
        self.input_weights.iter_mut().for_each(|weight| *weight *= factor);
        self
    }

    /// The function on the input grid whose only coefficient is a 1 at `index`.
    pub(crate) fn basis_function(&self, index: usize) -> impl Iterator<Item = E> {
        let scale = self.output_roots[index];
        let entries = self.entries[index * self.input_weights.len()..].iter();
        entries.zip(&self.input_weights).map(move |(&entry, &w)| entry.conj() * scale / w)
    }

    pub(crate) fn apply<T: Scalar + Mul<E, Output = T>>(&self, input: &[T], output: &mut [T]) {
        for ((row, &root), value) in self.rows().zip(output) {
            *value = dot(row, input) / root;
        }
    }

    pub(crate) fn undo<T: Scalar + Mul<E, Output = T>>(&self, input: &[T], output: &mut [T]) {
        output.fill(T::ZERO);
        for ((row, &root), &coefficient) in self.rows().zip(input) {
            let amount: T = Mul::<f64>::mul(coefficient, root);
            for (value, &entry) in output.iter_mut().zip(row) {
                *value += Mul::<E>::mul(amount, entry.conj());
            }
        }
        output.iter_mut().zip(&self.input_weights).for_each(|(value, &w)| *value = *value / w);
    }

    /// [`apply`](Self::apply), in the shape that a plan's engine has.
    pub(crate) fn forward<T>(&self, input: &[T], output: &mut [T], _: &mut [c64]) -> Result<()>
    where
        T: Scalar + Mul<E, Output = T>,
    {
        self.apply(input, output);
        Ok(())
    }

    /// [`undo`](Self::undo), in the shape that a plan's engine has.
    pub(crate) fn inverse<T>(&self, input: &[T], output: &mut [T], _: &mut [c64]) -> Result<()>
    where
        T: Scalar + Mul<E, Output = T>,
    {
        self.undo(input, output);
        Ok(())
    }

    fn rows(&self) -> impl Iterator<Item = (&[E], &f64)> {
        self.entries.chunks_exact(self.input_weights.len().max(1)).zip(&self.output_roots)
    }
}

impl<E> fmt::Debug for DenseMap<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "DenseMap({} x {})", self.output_roots.len(), self.input_weights.len())
    }
}

/// Several running sums, so that the additions overlap.
fn dot<E: Copy, T: Scalar + Mul<E, Output = T>>(row: &[E], values: &[T]) -> T {
    const SUMS: usize = 8;
    let term = |value: T, entry: E| Mul::<E>::mul(value, entry);
    let (row_blocks, row_rest) = row.as_chunks::<SUMS>();
    let (value_blocks, value_rest) = values.as_chunks::<SUMS>();
    let mut sums = [T::ZERO; SUMS];
    for (entries, values) in row_blocks.iter().zip(value_blocks) {
        for lane in 0..SUMS {
            sums[lane] += term(values[lane], entries[lane]);
        }
    }
    let rest = value_rest.iter().zip(row_rest).map(|(&value, &entry)| term(value, entry));
    sums.into_iter().chain(rest).sum()
}
