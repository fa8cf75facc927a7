//! A wavelet's scales as filters on the bins of an FFT.

use std::f64::consts::TAU;

use ad_linalg::c64;

use super::Wavelet;
use crate::numerics::fft::wrapped_indices;

/// Gains under this share of a filter's largest are dropped.
const NEGLIGIBLE: f64 = 1e-17;
/// The inverse keeps all but `e^{−FADE}`, or 1e-7, of the worst-covered frequency in the band. A
/// sharper edge would ring for longer wherever the signal has content outside the band.
const FADE: f64 = 16.0;
/// However far apart the scales are, the inverse fades where the cover is this share of its best.
const LEAST_EDGE: f64 = 1e-3;

/// `√scale·Ψ(scale·ω)`, kept only on the bins where it matters: the first few and the last few.
#[derive(Clone, Debug)]
pub(super) struct Filter {
    head: Vec<f64>,
    tail: Vec<f64>,
    /// The bin of the peak, not rounded.
    peak: f64,
}

impl Filter {
    pub(super) fn new(wavelet: &Wavelet, scale: f64, step: f64, len: usize) -> Self {
        let rate = TAU * (scale / step) / len as f64;
        let gain = |bin: f64| scale.sqrt() * wavelet.spectrum(rate * bin);
        // The Nyquist bin is a cosine: half a positive frequency and half a negative one.
        let nyquist = |bin: f64| -2.0 * bin == len as f64;
        let mut head: Vec<_> = wrapped_indices(len)
            .map(|bin| if nyquist(bin) { (gain(bin) + gain(-bin)) / 2.0 } else { gain(bin) })
            .collect();
        let floor = NEGLIGIBLE * head.iter().fold(0.0, |most, gain| gain.abs().max(most));
        let negative = head.split_off(len / 2 + 1);
        let tail = negative.into_iter().skip_while(|gain| gain.abs() <= floor).collect();
        head.truncate(head.iter().rposition(|gain| gain.abs() > floor).map_or(0, |last| last + 1));
        head.shrink_to_fit();
        Self { head, tail, peak: wavelet.frequency_of(scale / step) * len as f64 }
    }

    /// Each run of gains, after the index of its first bin among `len`.
    fn runs(&self, len: usize) -> [(usize, &[f64]); 2] {
        [(0, &self.head), (len - self.tail.len(), &self.tail)]
    }

    /// `filtered = filter·spectrum`.
    pub(super) fn apply(&self, spectrum: &[c64], filtered: &mut [c64]) {
        let len = spectrum.len();
        filtered[self.head.len()..len - self.tail.len()].fill(c64::ZERO);
        for (first, gains) in self.runs(len) {
            let bins = filtered[first..].iter_mut().zip(&spectrum[first..]);
            bins.zip(gains).for_each(|((slot, bin), gain)| *slot = bin * gain);
        }
    }

    /// `sum += factor·filter·spectrum`.
    pub(super) fn accumulate(&self, factor: f64, spectrum: &[c64], sum: &mut [c64]) {
        for (first, gains) in self.runs(spectrum.len()) {
            let bins = sum[first..].iter_mut().zip(&spectrum[first..]);
            bins.zip(gains).for_each(|((slot, bin), gain)| *slot += bin * (factor * gain));
        }
    }
}

/// What turns the weighted sum of the filtered coefficients back into the signal: one over how
/// well the filters cover each bin (the canonical dual frame), fading smoothly to 0 out of band.
///
/// A real signal is known once either sign of a frequency is, so its two signs are pooled.
pub(super) fn dual_gains(filters: &[Filter], weights: &[f64], len: usize, real: bool) -> Vec<f64> {
    let mut cover = vec![0.0; len];
    for (filter, weight) in filters.iter().zip(weights) {
        for (first, gains) in filter.runs(len) {
            cover[first..]
                .iter_mut()
                .zip(gains)
                .for_each(|(sum, gain)| *sum += weight * gain * gain);
        }
    }
    if real {
        cover = (0..len).map(|bin| (cover[bin] + cover[(len - bin) % len]) / 2.0).collect();
    }
    let band = filters[filters.len() - 1].peak..=filters[0].peak;
    let in_band = (1..len.div_ceil(2)).filter(|&bin| band.contains(&(bin as f64)));
    let best = cover.iter().copied().fold(0.0, f64::max);
    let edge = (in_band.map(|bin| cover[bin]).fold(best, f64::min) / FADE).max(LEAST_EDGE * best);
    let gain =
        |&cover: &f64| if cover.is_normal() { -(-cover / edge).exp_m1() / cover } else { 0.0 };
    cover.iter().map(gain).collect()
}
