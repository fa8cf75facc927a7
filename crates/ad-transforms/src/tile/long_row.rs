//! The DFT of one row, whose `LANES` interleaved subsequences take the place of a tile's rows.
//!
//! With `n = LANES·m`, the vectors of the row are already a tile of transforms of length `m`. The
//! first pass of those reads the row itself, and a last pass joins the lanes on the way out, so no
//! pass only moves data, and the scale costs one multiplication in the first.

#![expect(clippy::needless_range_loop, reason = "counted loops unroll where adaptors may not")]

use super::codelets;
use super::fourier::{dft, dft_radices};
use super::machine::Machine;
use super::passes::write_complex;
use super::program::{Op, Program, lines, parts};
use crate::math::{has_factors_up_to, root};
use crate::simd::{Real, Split, Table, Vector, push_split, steps, vectorized};

/// Past this length of a lane's transform, its tables cost more to build than they save.
const LONGEST_LANE: usize = 1 << 18;
/// Past this length, twiddles are multiplied up from two short tables to spare the cache.
const LONGEST_TWIDDLE_TABLE: usize = 4096;
/// Short rows go through each pass in groups of about this many bytes.
const GROUP_BYTES: usize = 8 << 10;

pub(crate) struct LongRow<V: Vector> {
    isa: V::Isa,
    inverse: bool,
    radix: usize,
    /// The rows in a group.
    group: usize,
    scale: V::Real,
    /// The lanes' transform after its first pass. Its inputs are in the order of that pass.
    machine: Machine<V>,
    /// Vectors of `root(lane·k)` over `k`, for each lane but the first: for each step of the last
    /// pass, or for the first alone if there are `step_twiddles`.
    twiddles: Table<V::Real>,
    /// `root(lane·k)` at each step's first `k`.
    step_twiddles: Option<Table<V::Real>>,
}

impl<V: Vector> LongRow<V> {
    pub(crate) fn supports(len: usize) -> bool {
        let m = len / V::LANES;
        V::IS_NATIVE
            && len.is_multiple_of(V::LANES)
            && (V::LANES..=LONGEST_LANE).contains(&m)
            && has_factors_up_to(m, 7)
            && matches!(dft_radices(m)[0], 4 | 5 | 8 | 16)
    }

    pub(crate) fn new(isa: V::Isa, len: usize, inverse: bool, scale: f64) -> Self {
        let m = len / V::LANES;
        let (radix, program) = lane_program(m, inverse);
        let machine = Machine::with_passes(isa, &program, |op| !matches!(op, Op::Dft(_)));
        let (twiddles, step_twiddles) = joining_twiddles(len, V::LANES, inverse);
        let (twiddles, step_twiddles) =
            (Table::new(&twiddles), step_twiddles.as_deref().map(Table::new));
        let group = (GROUP_BYTES / (2 * len * size_of::<V::Real>())).max(1);
        Self {
            isa,
            inverse,
            radix,
            group,
            scale: Real::of(scale),
            machine,
            twiddles,
            step_twiddles,
        }
    }

    /// The reals in a row.
    fn len(&self) -> usize {
        V::LANES * self.machine.len()
    }

    /// The reals in the rows that are transformed together.
    pub(crate) fn group_len(&self) -> usize {
        self.group * self.len()
    }

    /// The reals in their tiles.
    pub(crate) fn tiles_len(&self) -> usize {
        self.group * self.machine.tile_len()
    }

    /// All passes but the last, on up to a group of rows.
    pub(crate) fn start(&self, rows: &[V::Real], tiles: &mut [V::Real]) {
        if const { V::IS_NATIVE } {
            match self.radix {
                4 => self.first_passes::<4>(rows, tiles),
                5 => self.first_passes::<5>(rows, tiles),
                8 => self.first_passes::<8>(rows, tiles),
                _ => self.first_passes::<16>(rows, tiles),
            }
            if self.machine.len() > 2 * self.radix {
                let pairs = tiles.chunks_mut(self.machine.tile_len()).zip(rows.chunks(self.len()));
                pairs.for_each(|(tile, _)| self.machine.run(tile));
            }
        }
    }

    pub(crate) fn finish(&self, tiles: &[V::Real], rows: &mut [V::Real]) {
        if const { V::IS_NATIVE && V::LANES == 4 } {
            self.last_passes::<4>(tiles, rows);
        } else if const { V::LANES == 8 } {
            self.last_passes::<8>(tiles, rows);
        } else if const { V::LANES == 16 } {
            self.last_passes::<16>(tiles, rows);
        }
    }

    fn first_passes<const RADIX: usize>(&self, rows: &[V::Real], tiles: &mut [V::Real]) {
        let (len, tile_len) = (self.len(), self.machine.tile_len());
        vectorized!(V, self.isa, {
            let mut tiles = tiles.chunks_mut(tile_len);
            for row in rows.chunks(len) {
                self.first_pass::<RADIX>(row, tiles.next().expect("a tile for each row"));
            }
        });
    }

    fn last_passes<const N: usize>(&self, tiles: &[V::Real], rows: &mut [V::Real]) {
        let (len, tile_len) = (self.len(), self.machine.tile_len());
        vectorized!(V, self.isa, {
            let mut tiles = tiles.chunks(tile_len);
            for row in rows.chunks_mut(len) {
                self.last_pass::<N>(tiles.next().expect("a tile for each row"), row);
            }
        });
    }

    #[inline(always)]
    fn first_pass<const RADIX: usize>(&self, row: &[V::Real], tile: &mut [V::Real]) {
        let (isa, scale, stride) = (self.isa, V::splat(self.isa, self.scale), row.len() / RADIX);
        let (mut items, mut start) = (self.machine.inputs.items::<V>(isa, tile, 2 * RADIX), 0);
        while items.advance() {
            let mut x = [Split::constant(isa, 0.0, 0.0); RADIX];
            for j in 0..RADIX {
                x[j] = Split::<V>::load_pairs(isa, row, start + j * stride).scaled(scale);
            }
            codelets::dft(isa, &mut x);
            write_complex(&mut items, x);
            start += 2 * V::LANES;
        }
    }

    /// `N` is `LANES`.
    #[inline(always)]
    fn last_pass<const N: usize>(&self, tile: &[V::Real], row: &mut [V::Real]) {
        let (isa, outputs, m) = (self.isa, &self.machine.outputs, self.machine.len() / 2);
        let (per_step, inverse) = (2 * N * (N - 1), self.inverse);
        let (twiddles, step_twiddles) =
            (self.twiddles.values(), self.step_twiddles.as_ref().map(Table::values));
        for (step, k) in steps(0, m, N).enumerate() {
            let re = outputs.square::<V>(isa, tile, 2 * k, 2);
            let im = outputs.square::<V>(isa, tile, 2 * k + 1, 2);
            let mut x = [Split::constant(isa, 0.0, 0.0); N];
            let vectors =
                &twiddles[if step_twiddles.is_some() { 0 } else { step * per_step }..][..per_step];
            x[0] = Split { re: re.get(0), im: im.get(0) };
            for lane in 1..N {
                let factor = Split::load(isa, &vectors[2 * N * (lane - 1)..]);
                x[lane] = Split { re: re.get(lane), im: im.get(lane) } * factor;
            }
            if let Some(factors) = step_twiddles {
                let factors = &factors[2 * N * step..][..2 * N];
                for lane in 1..N {
                    x[lane] = x[lane] * Split::splat(isa, factors[2 * lane], factors[2 * lane + 1]);
                }
            }
            codelets::dft(isa, &mut x);
            for q in 0..N {
                x[q].store_pairs(row, 2 * (k + opposite(inverse, q, N) * m));
            }
        }
    }
}

/// The radix of the first pass of a lane's transform of `m` values, and its program.
#[inline(never)]
fn lane_program(m: usize, inverse: bool) -> (usize, Program) {
    let (radix, mut program) = (dft_radices(m)[0], dft(m, 1.0));
    // The inverse exchanges real and imaginary parts in the middle passes, and in the first and
    // the last it uses the forward butterfly with its outputs in the opposite order.
    let first_pass: Vec<usize> = lines(m, radix, m / radix).collect();
    let order = (0..m).map(|i| first_pass[i - i % radix + opposite(inverse, i % radix, radix)]);
    let part = |slots: &[u32], position: usize| slots[position ^ usize::from(inverse)];
    program.inputs = parts(order).map(|position| part(&program.inputs, position)).collect();
    program.outputs = (0..2 * m).map(|position| part(&program.outputs, position)).collect();
    (radix, program)
}

/// [`LongRow::twiddles`] and [`LongRow::step_twiddles`].
#[inline(never)]
fn joining_twiddles(len: usize, lanes: usize, inverse: bool) -> (Vec<f64>, Option<Vec<f64>>) {
    let twiddle = |power: usize| if inverse { root(power, len).conj() } else { root(power, len) };
    let (m, is_factored) = (len / lanes, len > LONGEST_TWIDDLE_TABLE);
    let mut twiddles = Vec::new();
    for first in steps(0, if is_factored { lanes } else { m }, lanes) {
        (1..lanes).for_each(|lane| push_split(&mut twiddles, first, lanes, &|k| twiddle(lane * k)));
    }
    let step_twiddles = is_factored.then(|| {
        let mut entries = Vec::new();
        for k in steps(0, m, lanes) {
            (0..lanes)
                .for_each(|lane| push_split(&mut entries, lane, 1, &|lane| twiddle(lane * k)));
        }
        entries
    });
    (twiddles, step_twiddles)
}

/// `−k` modulo `n` if `negate`, otherwise `k`.
#[inline(always)]
fn opposite(negate: bool, k: usize, n: usize) -> usize {
    if negate { (n - k) % n } else { k }
}
