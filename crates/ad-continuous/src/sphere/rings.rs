//! The spherical transform of one real field `g = Σ_{m ≥ 0} Σ_l Re(c_lm·e^{imφ})·P_l^m(cos θ)`.
//!
//! A northern ring and its southern mirror image share their Legendre sums, and also one complex
//! FFT, as its real and imaginary parts.

use std::fmt;

use ad_linalg::c64;
use pulp::Arch;

use super::legendre::{Analysis, Sums, Synthesis, TOTALS_LEN};
use super::recurrence::{BAND, Lanes, Recurrence};
use crate::error::Result;
use crate::grid::Grid;
use crate::numerics::fft::{Fft, fft};

/// The pairs of rings whose FFTs run together: one cache line of each of their sums.
const BATCH: usize = 8;
const CACHE_LINE: usize = 64;

/// A ring and its mirror image, which at the equator is the same ring.
#[derive(Clone, Copy)]
pub(super) struct RingPair {
    pub(super) north: usize,
    pub(super) south: usize,
    cosine: f64,
    /// The weight of a point, times what undoes the FFT's normalisation.
    weight: f64,
}

#[derive(Clone)]
pub(super) struct RingTransform {
    arch: Arch,
    fft: Fft,
    longitudes: usize,
    /// From the equator to the poles.
    pairs: Vec<RingPair>,
    recurrence: Recurrence,
}

/// The lent scratch, cut up.
struct Workspace<'a> {
    /// For each order in turn, the sums of every band.
    sums: &'a mut [Sums],
    states: &'a mut [[Lanes; 2]],
    totals: &'a mut [Lanes],
    /// A batch of ring pairs.
    rows: &'a mut [c64],
    /// One order's coefficients by degree, with room for two more.
    column: &'a mut [c64],
    terms: &'a mut [[c64; 2]],
    fft: &'a mut [c64],
}

impl RingTransform {
    pub(super) fn new(max_degree: usize, grid: &Grid, arch: Arch) -> Result<Self> {
        let (rings, around) = (&grid.axes()[0], &grid.axes()[1]);
        let (count, longitudes) = (rings.points().len(), around.points().len());
        // A north pole without a south pole has no weight, and is paired with itself.
        let has_lone_pole =
            rings.points()[0] == 0.0 && rings.points()[count - 1] < std::f64::consts::PI;
        let last = count - usize::from(!has_lone_pole);
        let pair = |north: usize| {
            let south = (last - north) % count;
            let share = if north == south { 0.5 } else { 1.0 };
            let weight =
                share * rings.weights()[north] * around.weights()[0] * (longitudes as f64).sqrt();
            RingPair { north, south, cosine: rings.points()[north].cos(), weight }
        };
        let pairs: Vec<_> = (0..=last / 2).rev().map(pair).collect();
        let colatitudes: Vec<_> = pairs.iter().map(|pair| rings.points()[pair.north]).collect();
        let recurrence = Recurrence::new(max_degree, &colatitudes);
        Ok(Self { arch, fft: fft(longitudes)?, longitudes, pairs, recurrence })
    }

    fn bands(&self) -> usize {
        self.recurrence.squares.len()
    }

    /// The sums from one order to the next. An odd count spreads the orders over the cache's sets.
    fn stride(&self) -> usize {
        self.bands() | 1
    }

    /// The lengths of the parts of a [`Workspace`], in complex numbers.
    fn part_lens(&self) -> [usize; 7] {
        let (orders, lanes) = (self.recurrence.orders.len(), BAND / 2);
        [
            orders * self.stride() * 4 * lanes,
            self.bands() * 2 * lanes,
            TOTALS_LEN * lanes,
            BATCH * self.longitudes,
            orders + 2,
            orders.next_multiple_of(2),
            self.fft.scratch_len(),
        ]
    }

    pub(super) fn scratch_len(&self) -> usize {
        self.part_lens().iter().sum::<usize>() + CACHE_LINE / size_of::<c64>()
    }

    fn workspace<'a>(&self, scratch: &'a mut [c64]) -> Workspace<'a> {
        let floats: &mut [f64] = bytemuck::cast_slice_mut(scratch);
        let misalignment = floats.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<f64>();
        let mut rest = &mut floats[misalignment..];
        let [sums, states, totals, rows, column, terms, fft] = self.part_lens().map(|len| {
            let (part, after) = std::mem::take(&mut rest).split_at_mut(2 * len);
            rest = after;
            part
        });
        Workspace {
            sums: bytemuck::cast_slice_mut(sums),
            states: bytemuck::cast_slice_mut(states),
            totals: bytemuck::cast_slice_mut(totals),
            rows: bytemuck::cast_slice_mut(rows),
            column: bytemuck::cast_slice_mut(column),
            terms: bytemuck::cast_slice_mut(terms),
            fft: bytemuck::cast_slice_mut(fft),
        }
    }

    /// `read(m, column)` supplies `c_lm` for `l = m, m + 1, …`; `write(pair, values)` receives the
    /// northern ring as real parts and the southern as imaginary parts.
    pub(super) fn synthesise(
        &self,
        read: &dyn Fn(usize, &mut [c64]),
        write: &mut dyn FnMut(&RingPair, &[c64]),
        scratch: &mut [c64],
    ) -> Result<()> {
        let Workspace { sums, rows, column, terms, fft, .. } = self.workspace(scratch);
        let Recurrence { orders, squares } = &self.recurrence;
        for ((m, order), sums) in orders.iter().enumerate().zip(sums.chunks_mut(self.stride())) {
            let degrees = orders.len() - m;
            read(m, &mut column[..degrees]);
            column[degrees..degrees + 2].fill(c64::ZERO);
            order.to_terms(column, terms);
            self.arch.dispatch(Synthesis { order, squares, terms, sums });
        }
        for (batch, pairs) in self.pairs.chunks(BATCH).enumerate() {
            let rows = &mut rows[..pairs.len() * self.longitudes];
            self.sums_to_spectra(batch, pairs, sums, rows);
            self.fft.inverse_with_scratch(rows, fft)?;
            pairs
                .iter()
                .zip(rows.chunks_exact(self.longitudes))
                .for_each(|(pair, row)| write(pair, row));
        }
        Ok(())
    }

    /// `read(pair, values)` supplies two rings as [`synthesise`](Self::synthesise) writes them;
    /// `write(m, column)` receives `∫ g·P_l^m·e^{−imφ}` for `l = m, m + 1, …`.
    pub(super) fn analyse(
        &self,
        read: &dyn Fn(&RingPair, &mut [c64]),
        write: &mut dyn FnMut(usize, &[c64]),
        scratch: &mut [c64],
    ) -> Result<()> {
        let Workspace { sums, states, totals, rows, column, terms, fft } = self.workspace(scratch);
        let Recurrence { orders, squares } = &self.recurrence;
        // A last band that is partly empty still needs zeros in all its lanes.
        for batch in 0..self.bands() * BAND / BATCH {
            let pairs = self.pairs.chunks(BATCH).nth(batch).unwrap_or_default();
            let rows = &mut rows[..pairs.len() * self.longitudes];
            pairs
                .iter()
                .zip(rows.chunks_exact_mut(self.longitudes))
                .for_each(|(pair, row)| read(pair, row));
            if !rows.is_empty() {
                self.fft.forward_with_scratch(rows, fft)?;
            }
            self.spectra_to_sums(batch, pairs, rows, sums);
        }
        for ((m, order), sums) in orders.iter().enumerate().zip(sums.chunks(self.stride())) {
            self.arch.dispatch(Analysis { order, squares, sums, terms, states, totals });
            order.to_column(terms, column);
            write(m, &column[..orders.len() - m]);
        }
        Ok(())
    }

    /// The band of a batch, its first lane there, and the orders that reach it.
    fn locate(&self, batch: usize) -> (usize, usize, impl Iterator<Item = usize>) {
        let (band, first) = (batch * BATCH / BAND, batch * BATCH % BAND);
        let orders = self.recurrence.orders.iter().enumerate();
        (band, first, orders.filter(move |(_, order)| band < order.starts.len()).map(|(m, _)| m))
    }

    fn sums_to_spectra(&self, batch: usize, pairs: &[RingPair], sums: &[Sums], rows: &mut [c64]) {
        let (band, first, orders) = self.locate(batch);
        let gain = (self.longitudes as f64).sqrt() / 2.0;
        rows.fill(c64::ZERO);
        for m in orders {
            let [even_re, even_im, odd_re, odd_im] = &sums[m * self.stride() + band];
            let mirror = if m == 0 { 0 } else { self.longitudes - m };
            let lanes = pairs.iter().zip(rows.chunks_exact_mut(self.longitudes));
            for (lane, (pair, row)) in (first..BAND).zip(lanes) {
                let even = c64::new(even_re[lane], even_im[lane]) * gain;
                let odd = c64::new(odd_re[lane], odd_im[lane]) * (gain * pair.cosine);
                let (north, south) = (even + odd, even - odd);
                row[m] = c64::new(north.re - south.im, north.im + south.re);
                row[mirror] += c64::new(north.re + south.im, south.re - north.im);
            }
        }
    }

    fn spectra_to_sums(&self, batch: usize, pairs: &[RingPair], rows: &[c64], sums: &mut [Sums]) {
        let (band, first, orders) = self.locate(batch);
        for m in orders {
            let sums = &mut sums[m * self.stride() + band];
            if pairs.len() < BATCH {
                sums.iter_mut().for_each(|lanes| lanes[first..first + BATCH].fill(0.0));
            }
            let [even_re, even_im, odd_re, odd_im] = sums;
            let mirror = if m == 0 { 0 } else { self.longitudes - m };
            let lanes = pairs.iter().zip(rows.chunks_exact(self.longitudes));
            for (lane, (pair, row)) in (first..BAND).zip(lanes) {
                let (own, mirrored) = (row[m], row[mirror]);
                let north = c64::new(own.re + mirrored.re, own.im - mirrored.im);
                let south = c64::new(own.im + mirrored.im, mirrored.re - own.re);
                let even = (north + south) * (pair.weight / 2.0);
                let odd = (north - south) * (pair.weight / 2.0 * pair.cosine);
                (even_re[lane], even_im[lane]) = (even.re, even.im);
                (odd_re[lane], odd_im[lane]) = (odd.re, odd.im);
            }
        }
    }
}

impl fmt::Debug for RingTransform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RingTransform").field("arch", &self.arch).finish_non_exhaustive()
    }
}
