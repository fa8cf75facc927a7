//! The loops that run each kind of pass over its items.

#![expect(clippy::needless_range_loop, reason = "counted loops unroll where adaptors may not")]

use std::sync::Arc;

use super::codelets;
use super::program::Op;
use super::slots::{Items, SlotTable};
use crate::simd::{Split, Vector, vectorized};

/// Matrices up to this side are multiplied in registers; larger ones this many rows at a time.
pub(super) const MATRIX_BLOCK: usize = 8;
/// Helmert sums restart this often, which bounds their rounding error and their latency.
const SUM_BLOCK: usize = 32;

/// A pass in its final form. Matrices are already transposed, and large ones packed.
pub(super) struct ReadyPass<V: Vector> {
    pub(super) op: Op,
    pub(super) transposed: bool,
    pub(super) slots: SlotTable,
    pub(super) constants: Arc<[V::Real]>,
}

/// Constants that start again when they run out.
struct Cycle<'a, T> {
    all: &'a [T],
    rest: &'a [T],
}

impl<'a, T> Cycle<'a, T> {
    #[inline(always)]
    fn take(&mut self, count: usize) -> &'a [T] {
        if self.rest.len() < count {
            self.rest = self.all;
        }
        let (taken, rest) = self.rest.split_at(count);
        self.rest = rest;
        taken
    }
}

impl<V: Vector> ReadyPass<V> {
    /// `spare` has room for the inputs of a large matrix.
    pub(super) fn run(&self, isa: V::Isa, tile: &mut [V::Real], spare: &mut [V::Real]) {
        macro_rules! run {
            ($method:ident $(::<$constant:literal>)?) => {
                vectorized!(V, isa, self.$method$(::<$constant>)?(isa, tile))
            };
            ($method:ident, $size:expr, $($each:literal)*) => {
                match $size {
                    $($each => run!($method::<$each>),)*
                    size => unreachable!("no codelet of size {size}"),
                }
            };
        }
        match (self.op, self.transposed) {
            (Op::Zero, _) => run!(zero),
            (Op::Matrix(n @ ..=MATRIX_BLOCK), _) => run!(small_matrix, n, 1 2 3 4 5 6 7 8),
            (Op::Matrix(n), _) => vectorized!(V, isa, self.large_matrix(isa, tile, spare, n)),
            (Op::Dct8, false) => run!(dct8::<false>),
            (Op::Dct8, true) => run!(dct8::<true>),
            (Op::Walsh(n), _) => run!(walsh, n, 2 4 8 16),
            (Op::Hartley(n), _) => run!(hartley, n, 8 16),
            (Op::Haar8, false) => run!(haar8::<false>),
            (Op::Haar8, true) => run!(haar8::<true>),
            (Op::Helmert(n), _) => vectorized!(V, isa, self.helmert(isa, tile, n)),
            (Op::Dft(n), _) => run!(dft, n, 2 3 4 5 6 7 8 9 10 16),
            (Op::Twiddled(n), false) => run!(twiddle_then_dft, n, 2 3 4 5 7 8 9),
            (Op::Twiddled(n), true) => run!(dft_then_twiddle, n, 2 3 4 5 7 8 9),
        }
    }

    #[inline(always)]
    fn cycle(&self) -> Cycle<'_, V::Real> {
        Cycle { all: &self.constants, rest: &self.constants }
    }

    #[inline(always)]
    fn zero(&self, isa: V::Isa, tile: &mut [V::Real]) {
        let mut items = self.slots.items::<V>(isa, tile, 1);
        while items.advance() {
            items.set(0, V::constant(isa, 0.0));
        }
    }

    #[inline(always)]
    fn small_matrix<const N: usize>(&self, isa: V::Isa, tile: &mut [V::Real]) {
        let (mut items, mut constants) = (self.slots.items::<V>(isa, tile, N), self.cycle());
        while items.advance() {
            let (x, entries) = (items.read::<N>(), constants.take(N * N));
            for k in 0..N {
                let mut sum = x[0] * V::splat(isa, entries[k * N]);
                for j in 1..N {
                    sum = x[j].mul_add(V::splat(isa, entries[k * N + j]), sum);
                }
                items.set(k, sum);
            }
        }
    }

    #[inline(always)]
    fn large_matrix(&self, isa: V::Isa, tile: &mut [V::Real], spare: &mut [V::Real], n: usize) {
        let (mut items, mut constants) = (self.slots.items::<V>(isa, tile, n), self.cycle());
        let inputs = &mut spare[..n * V::LANES];
        while items.advance() {
            for (j, input) in inputs.chunks_exact_mut(V::LANES).enumerate() {
                items.get(j).store(input);
            }
            for top in (0..n).step_by(MATRIX_BLOCK) {
                let (columns, _) = constants.take(n * MATRIX_BLOCK).as_chunks::<MATRIX_BLOCK>();
                let mut sums = [V::constant(isa, 0.0); MATRIX_BLOCK];
                for (column, input) in columns.iter().zip(inputs.chunks_exact(V::LANES)) {
                    let x = V::load(isa, input);
                    for k in 0..MATRIX_BLOCK {
                        sums[k] = x.mul_add(V::splat(isa, column[k]), sums[k]);
                    }
                }
                for k in 0..MATRIX_BLOCK {
                    if top + k < n {
                        items.set(top + k, sums[k]);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn dct8<const TRANSPOSED: bool>(&self, isa: V::Isa, tile: &mut [V::Real]) {
        let (mut items, mut cosines) =
            (self.slots.items::<V>(isa, tile, 8), [V::constant(isa, 0.0); 8]);
        for k in 0..8 {
            cosines[k] = V::splat(isa, self.constants[k]);
        }
        while items.advance() {
            items.write(codelets::dct8::<V, TRANSPOSED>(items.read(), &cosines));
        }
    }

    #[inline(always)]
    fn walsh<const N: usize>(&self, isa: V::Isa, tile: &mut [V::Real]) {
        let (mut items, scale) = (self.slots.items(isa, tile, N), V::splat(isa, self.constants[0]));
        while items.advance() {
            let mut x = read_scaled::<V, N>(&items, scale);
            codelets::walsh(&mut x);
            items.write(x);
        }
    }

    #[inline(always)]
    fn hartley<const N: usize>(&self, isa: V::Isa, tile: &mut [V::Real]) {
        let (mut items, scale) = (self.slots.items(isa, tile, N), V::splat(isa, self.constants[0]));
        while items.advance() {
            let mut x = read_scaled::<V, N>(&items, scale);
            codelets::hartley(isa, &mut x);
            items.write(x);
        }
    }

    #[inline(always)]
    fn haar8<const INVERSE: bool>(&self, isa: V::Isa, tile: &mut [V::Real]) {
        let mut items = self.slots.items::<V>(isa, tile, 8);
        while items.advance() {
            let mut x = items.read();
            codelets::haar8::<V, INVERSE>(isa, &mut x);
            items.write(x);
        }
    }

    #[inline(always)]
    fn helmert(&self, isa: V::Isa, tile: &mut [V::Real], n: usize) {
        let (mut items, weights) = (self.slots.items::<V>(isa, tile, n), &self.constants[..2 * n]);
        while items.advance() {
            if self.transposed {
                helmert_transposed(isa, &mut items, weights.as_chunks().0);
            } else {
                helmert(isa, &mut items, weights.as_chunks().0);
            }
        }
    }

    #[inline(always)]
    fn dft<const N: usize>(&self, isa: V::Isa, tile: &mut [V::Real]) {
        let (mut items, scale) = (self.slots.items(isa, tile, 2 * N), self.constants[0]);
        while items.advance() {
            let mut x = read_complex::<V, N>(&items);
            for j in 0..N {
                x[j] = x[j].scaled(V::splat(isa, scale));
            }
            codelets::dft(isa, &mut x);
            write_complex(&mut items, x);
        }
    }

    #[inline(always)]
    fn twiddle_then_dft<const N: usize>(&self, isa: V::Isa, tile: &mut [V::Real]) {
        let (mut items, mut constants) = (self.slots.items(isa, tile, 2 * N), self.cycle());
        while items.advance() {
            let mut x = read_complex::<V, N>(&items);
            twiddle(isa, &mut x, constants.take(2 * N - 2));
            codelets::dft(isa, &mut x);
            write_complex(&mut items, x);
        }
    }

    #[inline(always)]
    fn dft_then_twiddle<const N: usize>(&self, isa: V::Isa, tile: &mut [V::Real]) {
        let (mut items, mut constants) = (self.slots.items(isa, tile, 2 * N), self.cycle());
        while items.advance() {
            let mut x = read_complex::<V, N>(&items);
            codelets::dft(isa, &mut x);
            twiddle(isa, &mut x, constants.take(2 * N - 2));
            write_complex(&mut items, x);
        }
    }
}

#[inline(always)]
fn read_scaled<V: Vector, const N: usize>(items: &Items<'_, V>, scale: V) -> [V; N] {
    let mut x = items.read();
    for j in 0..N {
        x[j] = x[j] * scale;
    }
    x
}

#[inline(always)]
fn read_complex<V: Vector, const N: usize>(items: &Items<'_, V>) -> [Split<V>; N] {
    let mut x = [Split { re: items.get(0), im: items.get(1) }; N];
    for j in 1..N {
        x[j] = Split { re: items.get(2 * j), im: items.get(2 * j + 1) };
    }
    x
}

#[inline(always)]
fn write_complex<V: Vector, const N: usize>(items: &mut Items<'_, V>, x: [Split<V>; N]) {
    for j in 0..N {
        items.set(2 * j, x[j].re);
        items.set(2 * j + 1, x[j].im);
    }
}

#[inline(always)]
fn twiddle<V: Vector, const N: usize>(isa: V::Isa, x: &mut [Split<V>; N], factors: &[V::Real]) {
    for j in 1..N {
        x[j] = x[j] * Split::splat(isa, factors[2 * j - 2], factors[2 * j - 1]);
    }
}

/// A line of vectors, wherever they are kept.
pub(crate) trait Cells<V> {
    fn get(&self, index: usize) -> V;
    fn set(&mut self, index: usize, value: V);
}

impl<V: Vector> Cells<V> for Items<'_, V> {
    #[inline(always)]
    fn get(&self, index: usize) -> V {
        Items::get(self, index)
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: V) {
        Items::set(self, index, value);
    }
}

/// The Helmert transform with these weights, one pair for each cell.
#[inline(always)]
pub(crate) fn helmert<V: Vector>(isa: V::Isa, cells: &mut impl Cells<V>, weights: &[[V::Real; 2]]) {
    let (mut total, mut recent) = (cells.get(0), V::constant(isa, 0.0));
    for k in 1..weights.len() {
        let (x, [a, b]) = (cells.get(k), weights[k]);
        cells.set(k, x.neg_mul_add(V::splat(isa, b), (total + recent) * V::splat(isa, a)));
        recent = recent + x;
        if k % SUM_BLOCK == 0 {
            (total, recent) = (total + recent, V::constant(isa, 0.0));
        }
    }
    cells.set(0, (total + recent) * V::splat(isa, weights[0][0]));
}

/// The inverse of [`helmert`].
#[inline(always)]
pub(crate) fn helmert_transposed<V: Vector>(
    isa: V::Isa,
    cells: &mut impl Cells<V>,
    weights: &[[V::Real; 2]],
) {
    let mut total = cells.get(0) * V::splat(isa, weights[0][0]);
    let mut recent = V::constant(isa, 0.0);
    for k in (1..weights.len()).rev() {
        let (y, [a, b]) = (cells.get(k), weights[k]);
        cells.set(k, y.neg_mul_add(V::splat(isa, b), total + recent));
        recent = y.mul_add(V::splat(isa, a), recent);
        if k % SUM_BLOCK == 0 {
            (total, recent) = (total + recent, V::constant(isa, 0.0));
        }
    }
    cells.set(0, total + recent);
}
