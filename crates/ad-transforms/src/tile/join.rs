//! Joins the transforms of a row's interleaved subsequences, which lie in the lanes of a tile.
//!
//! A step transposes the slots of `LANES` frequencies `k`, multiplies subsequence `l` by
//! `root(l·k)`, and takes a DFT over `l`. That gives the row's frequencies `k + q·n/LANES`.

use num_complex::Complex64;

use super::codelets;
use super::slots::SlotTable;
use crate::math::root;
use crate::simd::{Real, Split, Table, Vector, push_split, steps};

/// Past this size, twiddles are multiplied up from two short tables to spare the cache.
const LARGEST_TABLE_BYTES: usize = 64 << 10;

pub(super) struct Join<T> {
    /// The slots of each step's frequencies, in loose order.
    slots: SlotTable,
    scale: T,
    /// The scaled vectors of `root(l·k)` for each `l > 0`: for each step, or for the first alone if
    /// there are `step_twiddles`.
    twiddles: Table<T>,
    /// `root(l·k)` at each step's first `k`.
    step_twiddles: Option<Table<T>>,
}

impl<T: Real> Join<T> {
    /// For a row of `len` values, given the place of each frequency that is wanted.
    #[inline(never)]
    pub(super) fn new(
        len: usize,
        places: &[u32],
        (lanes, loose): (usize, fn(usize) -> usize),
        inverse: bool,
        scale: f64,
    ) -> Self {
        let twiddle = |power: usize| -> Complex64 {
            if inverse { root(power, len).conj() } else { root(power, len) }
        };
        let firsts = || steps(0, places.len(), lanes);
        let slots = firsts()
            .flat_map(|k| (0..lanes).map(move |lane| places[k + loose(lane)] / lanes as u32));
        let is_factored = 2 * (lanes - 1) * places.len() * size_of::<T>() > LARGEST_TABLE_BYTES;
        let mut twiddles = Vec::new();
        for k in firsts().take(if is_factored { 1 } else { usize::MAX }) {
            (1..lanes).for_each(|l| {
                push_split(&mut twiddles, 0, lanes, &|lane| twiddle(l * (k + loose(lane))) * scale)
            });
        }
        let step_twiddles = is_factored.then(|| {
            let roots = firsts().flat_map(|k| (1..lanes).map(move |l| twiddle(l * k)));
            Table::new(&Vec::from_iter(roots.flat_map(|w| [w.re, w.im])))
        });
        Self {
            slots: SlotTable::new(slots, lanes),
            scale: T::of(scale),
            twiddles: Table::new(&twiddles),
            step_twiddles,
        }
    }

    /// The result for each `q`, with the step's frequencies in loose order. `N` is `LANES`, and
    /// `IS_LOOSE` says whether the subsequences are in that order too.
    #[inline(always)]
    pub(super) fn step<V: Vector<Real = T>, const N: usize, const IS_LOOSE: bool>(
        &self,
        isa: V::Isa,
        tile: &[T],
        step: usize,
    ) -> [Split<V>; N] {
        let re = self.slots.square::<V>(isa, tile, N * step, 1);
        let im = self.slots.square::<V>(isa, &tile[N..], N * step, 1);
        let mut x = [Split { re: re.get(0), im: im.get(0) }.scaled(V::splat(isa, self.scale)); N];
        let (per_step, own) =
            (2 * N * (N - 1), if self.step_twiddles.is_some() { 0 } else { step });
        let vectors = &self.twiddles.values()[own * per_step..][..per_step];
        for l in 1..N {
            let lane = if IS_LOOSE { V::loose(l) } else { l };
            x[l] = Split { re: re.get(lane), im: im.get(lane) }
                * Split::load(isa, &vectors[2 * N * (l - 1)..]);
        }
        if let Some(factors) = &self.step_twiddles {
            let factors = &factors.values()[2 * (N - 1) * step..][..2 * (N - 1)];
            for l in 1..N {
                x[l] = x[l] * Split::splat(isa, factors[2 * l - 2], factors[2 * l - 1]);
            }
        }
        codelets::dft(isa, &mut x);
        x
    }
}
