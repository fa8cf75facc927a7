//! Real rows to their half spectra and back.

use super::packed::Packed;
use super::{BoxedStage, take};
use crate::simd::{Real, Split, Vector, padded, steps, vectorized};

/// Both directions of a real DFT, on any number of whole rows. A spectrum is interleaved reals.
#[allow(unreachable_pub, reason = "the sealed part of a public trait names it")]
pub trait HalfSpectrum<T>: Send + Sync {
    fn forward(&self, rows: &[T], spectra: &mut [T], scratch: &mut [T]);
    /// The imaginary parts of the bins that are their own mirror images are ignored.
    fn inverse(&self, spectra: &[T], rows: &mut [T], scratch: &mut [T]);
    fn scratch_len(&self) -> usize;
}

/// Any length, down the columns of matrices `width` wide, by `H[k] + i·H[−k] = (1 + i)·X[k]`.
pub(super) struct ViaHartley<V: Vector> {
    pub(super) isa: V::Isa,
    pub(super) len: usize,
    pub(super) width: usize,
    /// The matrices that are transformed at a time.
    pub(super) group: usize,
    pub(super) stages: [BoxedStage<V::Real>; 2],
    /// Takes a batch that would fill too little of a tile.
    pub(super) few_rows: Option<Packed<V>>,
}

impl<V: Vector> ViaHartley<V> {
    /// The reals in a matrix and in its spectrum.
    fn sizes(&self) -> (usize, usize) {
        (self.len * self.width, 2 * (self.len / 2 + 1) * self.width)
    }

    fn for_few(&self, values: usize) -> Option<&Packed<V>> {
        self.few_rows.as_ref().filter(|_| 2 * values <= V::LANES * self.len)
    }

    #[inline(always)]
    fn row_to_spectrum(&self, hartley: &[V::Real], spectrum: &mut [V::Real]) {
        let (isa, n, half) = (self.isa, self.len, V::constant(self.isa, 0.5));
        (spectrum[0], spectrum[1]) = (hartley[0], Real::of(0.0));
        for k in steps(1, n / 2 + 1, V::LANES) {
            let plus = V::load_at(isa, hartley, k);
            let minus = V::load_at(isa, hartley, n + 1 - k - V::LANES).reverse();
            Split { re: plus + minus, im: minus - plus }.scaled(half).store_pairs(spectrum, 2 * k);
        }
    }

    #[inline(always)]
    fn row_to_hartley(&self, spectrum: &[V::Real], hartley: &mut [V::Real]) {
        let n = self.len;
        (hartley[0], hartley[n / 2]) = (spectrum[0], spectrum[n / 2 * 2]);
        for k in steps(1, n.div_ceil(2), V::LANES) {
            let bin = Split::<V>::load_pairs(self.isa, spectrum, 2 * k);
            (bin.re - bin.im).store_at(hartley, k);
            (bin.re + bin.im).reverse().store_at(hartley, n + 1 - k - V::LANES);
        }
    }

    fn has_long_rows(&self) -> bool {
        self.width == 1 && self.len > 2 * V::LANES
    }
}

impl<V: Vector> HalfSpectrum<V::Real> for ViaHartley<V> {
    fn forward(&self, rows: &[V::Real], spectra: &mut [V::Real], scratch: &mut [V::Real]) {
        if let Some(packed) = self.for_few(rows.len()) {
            return packed.forward(rows, spectra, scratch);
        }
        let (size, bins) = self.sizes();
        for (rows, spectra) in
            rows.chunks(self.group * size).zip(spectra.chunks_mut(self.group * bins))
        {
            let (hartley, scratch) = take(scratch, rows.len());
            self.stages[0].run_from(rows, hartley, scratch);
            for (from, to) in hartley.chunks_exact(size).zip(spectra.chunks_exact_mut(bins)) {
                if self.has_long_rows() {
                    vectorized!(V, self.isa, self.row_to_spectrum(from, to));
                } else {
                    columns_to_spectra(from, to, self.len, self.width);
                }
            }
        }
    }

    fn inverse(&self, spectra: &[V::Real], rows: &mut [V::Real], scratch: &mut [V::Real]) {
        if let Some(packed) = self.for_few(rows.len()) {
            return packed.inverse(spectra, rows, scratch);
        }
        let (size, bins) = self.sizes();
        for (spectra, rows) in
            spectra.chunks(self.group * bins).zip(rows.chunks_mut(self.group * size))
        {
            for (from, to) in spectra.chunks_exact(bins).zip(rows.chunks_exact_mut(size)) {
                if self.has_long_rows() {
                    vectorized!(V, self.isa, self.row_to_hartley(from, to));
                } else {
                    columns_to_hartley(from, to, self.len, self.width);
                }
            }
            self.stages[1].run(rows, scratch);
        }
    }

    fn scratch_len(&self) -> usize {
        let values = self.group * self.sizes().0;
        let stages = self.stages[0].scratch_len(values).max(self.stages[1].scratch_len(values));
        (padded(values) + stages).max(self.few_rows.as_ref().map_or(0, Packed::scratch_len))
    }
}

#[inline(never)]
fn columns_to_spectra<T: Real>(hartley: &[T], spectra: &mut [T], len: usize, width: usize) {
    let (half, line) = (T::of(0.5), |k: usize| &hartley[k * width..][..width]);
    for (k, bins) in spectra.as_chunks_mut().0.chunks_exact_mut(width).enumerate() {
        let mirrored = line(k).iter().zip(line(if k == 0 { 0 } else { len - k }));
        for (bin, (&plus, &minus)) in bins.iter_mut().zip(mirrored) {
            *bin = [(plus + minus) * half, (minus - plus) * half];
        }
    }
}

#[inline(never)]
fn columns_to_hartley<T: Real>(spectra: &[T], hartley: &mut [T], len: usize, width: usize) {
    for (k, bins) in spectra.as_chunks::<2>().0.chunks_exact(width).enumerate() {
        let (low, high) = hartley[k * width..].split_at_mut(width);
        if k == 0 || 2 * k == len {
            low.iter_mut().zip(bins).for_each(|(value, &[re, _])| *value = re);
        } else {
            let mirrored = low.iter_mut().zip(&mut high[(len - 2 * k - 1) * width..]);
            for ((plus, minus), &[re, im]) in mirrored.zip(bins) {
                (*plus, *minus) = (re - im, re + im);
            }
        }
    }
}

/// A real DFT along one axis of an array, then complex ones along others.
pub(super) struct WithAxes<T> {
    pub(super) real: Box<dyn HalfSpectrum<T>>,
    /// On whole spectra: forward, then inverse.
    pub(super) stages: [BoxedStage<T>; 2],
    /// The reals in the arrays that are transformed at a time, and in their spectra.
    pub(super) chunks: (usize, usize),
}

impl<T: Real> HalfSpectrum<T> for WithAxes<T> {
    fn forward(&self, rows: &[T], spectra: &mut [T], scratch: &mut [T]) {
        for (rows, spectra) in rows.chunks(self.chunks.0).zip(spectra.chunks_mut(self.chunks.1)) {
            self.real.forward(rows, spectra, scratch);
            self.stages[0].run(spectra, scratch);
        }
    }

    fn inverse(&self, spectra: &[T], rows: &mut [T], scratch: &mut [T]) {
        for (spectra, rows) in spectra.chunks(self.chunks.1).zip(rows.chunks_mut(self.chunks.0)) {
            let (partial, scratch) = take(scratch, spectra.len());
            self.stages[1].run_from(spectra, partial, scratch);
            self.real.inverse(partial, rows, scratch);
        }
    }

    fn scratch_len(&self) -> usize {
        let values = self.chunks.1;
        let stages = self.stages[0].scratch_len(values).max(self.stages[1].scratch_len(values));
        padded(values) + stages.max(self.real.scratch_len())
    }
}
