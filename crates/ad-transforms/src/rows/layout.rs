//! Stages that only move values about and call other stages.

use super::{BoxedStage, Stage, take};
use crate::simd::{Real, Vector, padded, steps, vectorized};

pub(super) struct Sequence<T>(pub(super) Vec<BoxedStage<T>>);

impl<T: Copy> Stage<T> for Sequence<T> {
    fn run(&self, rows: &mut [T], scratch: &mut [T]) {
        self.0.iter().for_each(|stage| stage.run(rows, scratch));
    }

    fn run_from(&self, input: &[T], output: &mut [T], scratch: &mut [T]) {
        let Some((first, rest)) = self.0.split_first() else {
            return output.copy_from_slice(input);
        };
        first.run_from(input, output, scratch);
        rest.iter().for_each(|stage| stage.run(output, scratch));
    }

    fn scratch_len(&self, values: usize) -> usize {
        self.0.iter().map(|stage| stage.scratch_len(values)).max().unwrap_or(0)
    }
}

/// Runs a stage on one stretch of every row.
pub(super) struct Stretch<T> {
    pub(super) row_len: usize,
    pub(super) span: std::ops::Range<usize>,
    pub(super) stage: BoxedStage<T>,
}

impl<T: Real> Stage<T> for Stretch<T> {
    fn run(&self, rows: &mut [T], scratch: &mut [T]) {
        if rows.len() == self.row_len {
            return self.stage.run(&mut rows[self.span.clone()], scratch);
        }
        let len = self.span.len();
        let (batch, scratch) = take(scratch, rows.len() / self.row_len * len);
        for (part, row) in batch.chunks_exact_mut(len).zip(rows.chunks_exact(self.row_len)) {
            part.copy_from_slice(&row[self.span.clone()]);
        }
        self.stage.run(batch, scratch);
        for (part, row) in batch.chunks_exact(len).zip(rows.chunks_exact_mut(self.row_len)) {
            row[self.span.clone()].copy_from_slice(part);
        }
    }

    fn scratch_len(&self, values: usize) -> usize {
        let batch = values / self.row_len * self.span.len();
        self.stage.scratch_len(batch) + if values > self.row_len { padded(batch) } else { 0 }
    }
}

/// Runs a stage down the columns of matrices, by transposing them.
pub(super) struct Transposed<T> {
    pub(super) height: usize,
    pub(super) width: usize,
    /// The reals in a value: 1 or 2.
    pub(super) planes: usize,
    pub(super) stage: BoxedStage<T>,
}

impl<T: Real> Transposed<T> {
    fn transpose(&self, from: &[T], to: &mut [T], height: usize, width: usize) {
        match self.planes {
            1 => transpose(from, to, height, width),
            _ => transpose::<[T; 2]>(from.as_chunks().0, to.as_chunks_mut().0, height, width),
        }
    }
}

impl<T: Real> Stage<T> for Transposed<T> {
    fn run(&self, rows: &mut [T], scratch: &mut [T]) {
        let (columns, scratch) = take(scratch, rows.len());
        self.transpose(rows, columns, self.height, self.width);
        self.stage.run(columns, scratch);
        self.transpose(columns, rows, self.width, self.height);
    }

    fn scratch_len(&self, values: usize) -> usize {
        padded(values) + self.stage.scratch_len(values)
    }
}

/// Transposes each `height` by `width` matrix.
fn transpose<T: Copy>(from: &[T], to: &mut [T], height: usize, width: usize) {
    const BLOCK: usize = 8;
    let size = height * width;
    for (from, to) in from.chunks_exact(size).zip(to.chunks_exact_mut(size)) {
        if width == 2 {
            let (left, right) = to.split_at_mut(height);
            let columns = left.iter_mut().zip(right);
            columns.zip(from.as_chunks().0).for_each(|((x, y), &[a, b])| (*x, *y) = (a, b));
        } else if height == 2 {
            let columns = from[..width].iter().zip(&from[width..]);
            to.as_chunks_mut().0.iter_mut().zip(columns).for_each(|(to, (&a, &b))| *to = [a, b]);
        } else {
            for top in (0..height).step_by(BLOCK) {
                for (j, column) in to.chunks_exact_mut(height).enumerate() {
                    for i in top..height.min(top + BLOCK) {
                        column[i] = from[i * width + j];
                    }
                }
            }
        }
    }
}

/// `y[i] = x[source[i]]`, on reals.
pub(super) struct Permute<V: Vector> {
    isa: V::Isa,
    pub(super) source: Vec<u32>,
}

impl<V: Vector> Permute<V> {
    /// The reordering of values of `planes` reals with this source, or its inverse.
    pub(super) fn new(
        isa: V::Isa,
        source: &mut dyn Iterator<Item = usize>,
        planes: usize,
        inverse: bool,
    ) -> Self {
        Self { isa, source: source_of_reals(source, planes, inverse) }
    }

    /// Reorders one row.
    pub(super) fn run_into(&self, input: &[V::Real], output: &mut [V::Real]) {
        if self.source.len() < V::LANES {
            output.iter_mut().zip(&self.source).for_each(|(y, &from)| *y = input[from as usize]);
        } else {
            vectorized!(V, self.isa, gather::<V>(self.isa, input, &self.source, output));
        }
    }
}

#[inline(never)]
fn source_of_reals(
    source: &mut dyn Iterator<Item = usize>,
    planes: usize,
    inverse: bool,
) -> Vec<u32> {
    let mut reals = Vec::with_capacity(planes * source.size_hint().0);
    source.for_each(|i| (planes * i..planes * (i + 1)).for_each(|real| reals.push(real as u32)));
    if !inverse {
        return reals;
    }
    let mut inverted = vec![0; reals.len()];
    reals.iter().zip(0..).for_each(|(&from, to)| inverted[from as usize] = to);
    inverted
}

#[inline(always)]
fn gather<V: Vector>(isa: V::Isa, input: &[V::Real], source: &[u32], output: &mut [V::Real]) {
    for i in steps(0, source.len(), V::LANES) {
        V::gather(isa, input, &source[i..i + V::LANES]).store_at(output, i);
    }
}

impl<V: Vector> Stage<V::Real> for Permute<V> {
    fn run(&self, rows: &mut [V::Real], scratch: &mut [V::Real]) {
        let copy = &mut scratch[..self.source.len()];
        for row in rows.chunks_exact_mut(copy.len()) {
            copy.copy_from_slice(row);
            self.run_into(copy, row);
        }
    }

    fn run_from(&self, input: &[V::Real], output: &mut [V::Real], _: &mut [V::Real]) {
        let len = self.source.len();
        let rows = input.chunks_exact(len).zip(output.chunks_exact_mut(len));
        rows.for_each(|(input, output)| self.run_into(input, output));
    }

    fn scratch_len(&self, _: usize) -> usize {
        self.source.len()
    }
}
