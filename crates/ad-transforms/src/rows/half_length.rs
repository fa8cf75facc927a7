//! Hartley transforms and DCTs of types II and III at even lengths, through a complex transform
//! of half the length and one vectorised pass.
//!
//! With `n = 2h` and `Z` the DFT of the row read as `h` complex values, put `A = Z[k]` and
//! `B = conj Z[h − k]`. Then `(A + B) ± t_k(A − B)`, with `t_k = −i·exp(−2πi·k/n)`, is twice the
//! row's own DFT at `k` and at `h + k`. Each of the two gives two outputs.

use std::f64::consts::FRAC_1_SQRT_2;

use super::fourier::Fourier;
use super::{Stage, take};
use crate::math::root;
use crate::simd::{Real, Split, Table, Vector, padded, push_split, steps, vectorized};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Hartley,
    Dct2,
    Dct3,
}

pub(super) struct HalfLength<V: Vector> {
    isa: V::Isa,
    kind: Kind,
    len: usize,
    /// Inverse for [`Kind::Dct3`], and unscaled.
    fourier: Box<dyn Fourier<V::Real>>,
    /// For each step, the vectors of `t_k` and, for a DCT, of its scaled quarter-sample shift.
    twiddles: Table<V::Real>,
    /// The factors on coefficients 0 and `h`.
    ends: [V::Real; 2],
}

impl<V: Vector> HalfLength<V> {
    pub(super) fn supports(len: usize) -> bool {
        len.is_multiple_of(2) && len / 4 >= V::LANES
    }

    /// `end` is a further factor on coefficient 0.
    pub(super) fn new(
        isa: V::Isa,
        kind: Kind,
        len: usize,
        fourier: Box<dyn Fourier<V::Real>>,
        [scale, end]: [f64; 2],
    ) -> Self {
        let shift_scale = (kind != Kind::Hartley).then_some(0.5 * scale);
        let twiddles = Table::new(&twiddles(len, V::LANES, shift_scale));
        let middle = if kind == Kind::Hartley { scale } else { scale * FRAC_1_SQRT_2 };
        let ends = [scale * end, middle].map(Real::of);
        Self { isa, kind, len, fourier, twiddles, ends }
    }

    #[inline(always)]
    fn untangle<const COSINE: bool>(&self, z: &[V::Real], y: &mut [V::Real]) {
        let (isa, n, h, last) = (self.isa, self.len, self.len / 2, V::LANES - 1);
        let half_scale = V::splat(isa, self.ends[1] * Real::of(0.5));
        let twiddles = self.twiddles.values().chunks_exact(V::LANES * if COSINE { 4 } else { 2 });
        for (k, twiddles) in steps(1, h / 2 + 1, V::LANES).zip(twiddles) {
            let near = Split::<V>::load_pairs(isa, z, 2 * k);
            let far = Split::<V>::load_pairs(isa, z, 2 * (h - k - last)).reverse();
            let even = Split { re: near.re + far.re, im: near.im - far.im };
            let odd =
                Split { re: near.re - far.re, im: near.im + far.im } * Split::load(isa, twiddles);
            let (low, high) = (even + odd, even - odd);
            let [low, high] = if COSINE {
                let shift = Split::load(isa, &twiddles[2 * V::LANES..]);
                [conj_product(isa, low, shift), conj_product(isa, high, eighth_turn(isa, shift))]
            } else {
                [low.add_i(low).scaled(half_scale), high.add_i(high).scaled(half_scale)]
            };
            low.re.store_at(y, k);
            low.im.reverse().store_at(y, n - k - last);
            high.re.store_at(y, h + k);
            high.im.reverse().store_at(y, h - k - last);
        }
        (y[0], y[h]) = ((z[0] + z[1]) * self.ends[0], (z[0] - z[1]) * self.ends[1]);
    }

    /// The transpose of the cosine form of [`untangle`](Self::untangle).
    #[inline(always)]
    fn tangle(&self, y: &[V::Real], z: &mut [V::Real]) {
        let (isa, n, h, last) = (self.isa, self.len, self.len / 2, V::LANES - 1);
        let twiddles = self.twiddles.values().chunks_exact(4 * V::LANES);
        for (k, twiddles) in steps(1, h / 2 + 1, V::LANES).zip(twiddles) {
            let low =
                Split { re: V::load_at(isa, y, k), im: V::load_at(isa, y, n - k - last).reverse() };
            let high = Split {
                re: V::load_at(isa, y, h + k),
                im: V::load_at(isa, y, h - k - last).reverse(),
            };
            let shift = Split::load(isa, &twiddles[2 * V::LANES..]);
            let (low, high) =
                (conj_product(isa, low, shift), conj_product(isa, high, eighth_turn(isa, shift)));
            let (even, odd) = (low + high, (low - high).mul_conj(Split::load(isa, twiddles)));
            (even + odd).store_pairs(z, 2 * k);
            let far = Split { re: even.re - odd.re, im: odd.im - even.im };
            far.reverse().store_pairs(z, 2 * (h - k - last));
        }
        let (first, middle) = (y[0] * self.ends[0], y[h] * self.ends[1]);
        (z[0], z[1]) = (first + middle, first - middle);
    }

    /// Makhoul's order: the even values going up, then the odd ones coming down.
    #[inline(always)]
    fn fold(&self, x: &[V::Real], folded: &mut [V::Real]) {
        for j in steps(0, self.len / 2, V::LANES) {
            let Split { re: even, im: odd } = Split::<V>::load_pairs(self.isa, x, 2 * j);
            even.store_at(folded, j);
            odd.reverse().store_at(folded, self.len - j - V::LANES);
        }
    }

    #[inline(always)]
    fn unfold(&self, folded: &[V::Real], x: &mut [V::Real]) {
        for j in steps(0, self.len / 2, V::LANES) {
            let odd = V::load_at(self.isa, folded, self.len - j - V::LANES).reverse();
            Split { re: V::load_at(self.isa, folded, j), im: odd }.store_pairs(x, 2 * j);
        }
    }

    /// Without an `input`, works in place.
    fn run_row(&self, input: Option<&[V::Real]>, row: &mut [V::Real], scratch: &mut [V::Real]) {
        let (z, scratch) = take(scratch, self.len);
        match self.kind {
            Kind::Hartley => {
                if let Some(input) = input {
                    row.copy_from_slice(input);
                }
                self.fourier.run_into(row, z, scratch);
            }
            Kind::Dct2 => vectorized!(V, self.isa, self.fold(input.unwrap_or(row), z)),
            Kind::Dct3 => vectorized!(V, self.isa, self.tangle(input.unwrap_or(row), z)),
        }
        if self.kind != Kind::Hartley {
            self.fourier.run(z, if self.row_is_scratch() { row } else { scratch });
        }
        match self.kind {
            Kind::Hartley => vectorized!(V, self.isa, self.untangle::<false>(z, row)),
            Kind::Dct2 => vectorized!(V, self.isa, self.untangle::<true>(z, row)),
            Kind::Dct3 => vectorized!(V, self.isa, self.unfold(z, row)),
        }
    }

    /// Whether a DCT's Fourier transform can use the row itself as scratch.
    fn row_is_scratch(&self) -> bool {
        self.fourier.scratch_len(self.len) <= self.len
    }
}

/// For each step, the vectors of `t_k` and, given its scale, of the quarter-sample shift.
#[inline(never)]
pub(super) fn twiddles(len: usize, lanes: usize, shift_scale: Option<f64>) -> Vec<f64> {
    let mut entries = Vec::new();
    for first in steps(1, len / 4 + 1, lanes) {
        push_split(&mut entries, first, lanes, &|k| root(4 * k + len, 4 * len));
        if let Some(scale) = shift_scale {
            push_split(&mut entries, first, lanes, &|k| root(k, 4 * len) * scale);
        }
    }
    entries
}

/// `conj(a·b)`.
#[inline(always)]
fn conj_product<V: Vector>(isa: V::Isa, a: Split<V>, b: Split<V>) -> Split<V> {
    let product = a * b;
    Split { re: product.re, im: V::constant(isa, -0.0) - product.im }
}

/// `z·exp(−iπ/4)`.
#[inline(always)]
fn eighth_turn<V: Vector>(isa: V::Isa, z: Split<V>) -> Split<V> {
    z.sub_i(z).scaled(V::constant(isa, FRAC_1_SQRT_2))
}

impl<V: Vector> Stage<V::Real> for HalfLength<V> {
    fn run(&self, rows: &mut [V::Real], scratch: &mut [V::Real]) {
        rows.chunks_exact_mut(self.len).for_each(|row| self.run_row(None, row, scratch));
    }

    fn run_from(&self, input: &[V::Real], output: &mut [V::Real], scratch: &mut [V::Real]) {
        let rows = input.chunks_exact(self.len).zip(output.chunks_exact_mut(self.len));
        rows.for_each(|(input, output)| self.run_row(Some(input), output, scratch));
    }

    fn scratch_len(&self, _: usize) -> usize {
        padded(self.len)
            + match self.kind {
                Kind::Hartley => self.fourier.scratch_len_into(),
                _ if self.row_is_scratch() => 0,
                _ => self.fourier.scratch_len(self.len),
            }
    }
}
