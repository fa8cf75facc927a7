//! One forward DFT in each lane, from the vectors of a row into a tile, by decimation in time.
//!
//! Unlike a [`Program`](super::Program) it finds its slots by strides, so that it is quick to plan
//! and can finish each part of a long transform while that is in the cache.

#![expect(clippy::needless_range_loop, reason = "counted loops unroll where adaptors may not")]

use super::codelets;
use crate::math::{prime_factors, root};
use crate::simd::{Real, Split, Table, Vector, vectorized};

/// A part of up to this size goes through all its passes in the L1 cache.
const CACHED_BYTES: usize = 16 << 10;
/// Slots this far apart would share a set of that cache.
const ALIASING_BYTES: usize = 2 << 10;

/// A slot is a vector of real parts and one of imaginary parts. Places count reals.
pub(super) struct Lanes<T> {
    first_radix: usize,
    /// Where each butterfly of the first pass writes.
    targets: Vec<u32>,
    passes: Vec<Pass<T>>,
    /// Where each frequency ends up. Those of a part are the start of the list.
    pub(super) places: Vec<u32>,
    pub(super) tile_len: usize,
}

/// Joins `radix` transforms that lie `stride` apart.
struct Pass<T> {
    radix: usize,
    stride: usize,
    /// Where it does so within a cached part; none if its result is larger than one.
    starts: Vec<u32>,
    twiddles: Table<T>,
}

/// Innermost first; `None` if there is a prime past 7, or no butterfly to start with.
pub(super) fn radices(len: usize) -> Option<Vec<usize>> {
    let bits = len.trailing_zeros();
    let first = match bits {
        0..=1 => [9, 5].into_iter().find(|&radix| len.is_multiple_of(radix))?,
        2..=4 => 1 << bits,
        _ if bits % 3 == 1 => 16,
        _ => 8,
    };
    let mut bits = (len / first).trailing_zeros();
    let mut odd = prime_factors((len / first) >> bits);
    let nines = odd.iter().filter(|&&prime| prime == 3).count() / 2;
    odd.splice(..2 * nines, vec![9; nines]);
    let mut radices = Vec::from_iter([first].into_iter().chain(odd));
    while bits > 0 {
        let step = bits.div_ceil(bits.div_ceil(3));
        radices.push(1 << step);
        bits -= step;
    }
    radices[1..].iter().all(|&radix| radix <= 9).then_some(radices)
}

impl<T: Real> Lanes<T> {
    /// For a length that has [`radices`].
    #[inline(never)]
    pub(super) fn new(len: usize, lanes: usize) -> Self {
        let (radices, slot) = (radices(len).expect("the length is supported"), 2 * lanes);
        let mut places = Vec::from_iter((0..radices[0] * slot).step_by(slot).map(|at| at as u32));
        let (mut targets, mut passes, mut span) =
            (vec![0], Vec::<Pass<T>>::new(), radices[0] * slot);
        for &radix in &radices[1..] {
            let stride = span
                + if (span * size_of::<T>()).is_multiple_of(ALIASING_BYTES) { slot } else { 0 };
            let parts = (0..radix).map(|part| (part * stride) as u32);
            let repeated = |starts: &[u32]| {
                Vec::from_iter(
                    parts.clone().flat_map(|part| starts.iter().map(move |at| part + at)),
                )
            };
            let (m, is_cached) =
                (places.len(), radix * places.len() * slot * size_of::<T>() <= CACHED_BYTES);
            let roots = (0..m).flat_map(|k| (1..radix).map(move |j| root(j * k, m * radix)));
            let twiddles = Table::new(&Vec::from_iter(roots.flat_map(|w| [w.re, w.im])));
            if is_cached {
                passes.iter_mut().for_each(|pass| pass.starts = repeated(&pass.starts));
            }
            passes.push(Pass { radix, stride, starts: vec![0; usize::from(is_cached)], twiddles });
            targets =
                targets.iter().flat_map(|at| parts.clone().map(move |part| at + part)).collect();
            (places, span) = (repeated(&places), radix * stride);
        }
        Self { first_radix: radices[0], targets, passes, places, tile_len: span }
    }

    /// A complex row is unzipped loosely. Of a real one, successive vectors are the two parts.
    #[inline(always)]
    pub(super) fn run<V: Vector<Real = T>, const IS_COMPLEX: bool>(
        &self,
        isa: V::Isa,
        row: &[T],
        tile: &mut [T],
    ) {
        macro_rules! first_pass {
            ($($radix:literal)*) => {
                match self.first_radix {
                    $($radix => vectorized!(V, isa, self.first_pass::<V, $radix, IS_COMPLEX>(isa, row, tile)),)*
                    radix => unreachable!("no first pass of radix {radix}"),
                }
            };
        }
        first_pass!(4 5 8 9 16);
        if !self.passes.is_empty() {
            self.later_passes::<V>(isa, &self.passes, tile);
        }
    }

    #[inline(always)]
    fn first_pass<V: Vector<Real = T>, const RADIX: usize, const IS_COMPLEX: bool>(
        &self,
        isa: V::Isa,
        row: &[T],
        tile: &mut [T],
    ) {
        let (slot, stride) = (2 * V::LANES, 2 * V::LANES * self.targets.len());
        for (index, &target) in self.targets.iter().enumerate() {
            let mut x = read::<V, RADIX>(isa, &row[index * slot..], stride);
            if IS_COMPLEX {
                for j in 0..RADIX {
                    [x[j].re, x[j].im] = x[j].re.unzip_loosely(x[j].im);
                }
            }
            codelets::dft(isa, &mut x);
            write(x, &mut tile[target as usize..], slot);
        }
    }

    fn later_passes<V: Vector<Real = T>>(&self, isa: V::Isa, passes: &[Pass<T>], tile: &mut [T]) {
        let mut now = passes;
        if let Some((last, inner)) = passes.split_last().filter(|(last, _)| last.starts.is_empty())
        {
            (0..last.radix).for_each(|part| {
                self.later_passes::<V>(isa, inner, &mut tile[part * last.stride..])
            });
            now = std::slice::from_ref(last);
        }
        for pass in now {
            macro_rules! pass {
                ($($radix:literal)*) => {
                    match pass.radix {
                        $($radix => vectorized!(V, isa, pass.run::<V, $radix>(isa, &self.places, tile)),)*
                        radix => unreachable!("no pass of radix {radix}"),
                    }
                };
            }
            pass!(2 3 4 5 7 8 9);
        }
    }
}

impl<T: Real> Pass<T> {
    #[inline(always)]
    fn run<V: Vector<Real = T>, const RADIX: usize>(
        &self,
        isa: V::Isa,
        places: &[u32],
        tile: &mut [T],
    ) {
        let (stride, starts) =
            (self.stride, if self.starts.is_empty() { &[0] } else { &self.starts[..] });
        for &start in starts {
            let (part, mut places) = (&mut tile[start as usize..], places.iter());
            for twiddles in self.twiddles.values().chunks_exact(2 * (RADIX - 1)) {
                let slots =
                    &mut part[*places.next().expect("a place for each frequency") as usize..];
                let mut x = read::<V, RADIX>(isa, slots, stride);
                for j in 1..RADIX {
                    x[j] = x[j] * Split::splat(isa, twiddles[2 * j - 2], twiddles[2 * j - 1]);
                }
                codelets::dft(isa, &mut x);
                write(x, slots, stride);
            }
        }
    }
}

/// `N` slots that lie `stride` apart. After the first bound, the others do not change in a loop.
#[inline(always)]
fn read<V: Vector, const N: usize>(
    isa: V::Isa,
    values: &[V::Real],
    stride: usize,
) -> [Split<V>; N] {
    let values = &values[..(N - 1) * stride + 2 * V::LANES];
    let mut x = [Split::constant(isa, 0.0, 0.0); N];
    for j in 0..N {
        x[j] = Split::load(isa, &values[j * stride..][..2 * V::LANES]);
    }
    x
}

#[inline(always)]
fn write<V: Vector, const N: usize>(x: [Split<V>; N], values: &mut [V::Real], stride: usize) {
    let values = &mut values[..(N - 1) * stride + 2 * V::LANES];
    for j in 0..N {
        x[j].store(&mut values[j * stride..][..2 * V::LANES]);
    }
}
