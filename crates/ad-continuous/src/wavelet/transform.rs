use std::f64::consts::LN_2;
use std::marker::PhantomData;

use ad_linalg::{Scalar, c64};

use super::filters::{Filter, dual_gains};
use super::{Boundary, Wavelet, WaveletOptions};
use crate::error::{Result, check_ascending, check_count, check_positive};
use crate::grid::{Axis, Grid};
use crate::numerics::fft::{Fft, fast_len, fft};
use crate::transform::{Layout, Rows, Transform};

/// The zeros added, in durations of the widest wavelet: a Gaussian envelope falls to 2e-16.
const PADDING: f64 = 12.0;

/// The continuous wavelet transform: `W(s, b) = s^{−1/2} ∫ f(t)·conj ψ((t − b)/s) dt`.
///
/// The samples lie at `t_j = j·step`, and scales are in the unit of time. A row of the result
/// holds every time `b` of the first scale, then of the second, and so on; the weights are those
/// of `ds·db/s²`. The samples stand for a band-limited function, so `e^{iωt}` gives exactly
/// `√s·Ψ(sω)·e^{iωb}`.
///
/// The inverse returns the part of the signal in the band between the first and last of the
/// [`frequencies`](Self::frequencies), to 1e-7 if neighbouring scales overlap well. Outside the
/// band it fades smoothly to 0, so the mean is lost. Morlet and Morse wavelets see only positive
/// frequencies: that is all of a real signal, but half of a complex one, whose conjugate shows the
/// other half.
///
/// ```
/// use std::f64::consts::TAU;
/// use ad_continuous::{Transform, Wavelet, WaveletOptions, WaveletTransform, geometric_scales};
///
/// let scales = geometric_scales(4.0, 64.0, 8)?;
/// let plan = WaveletTransform::new(Wavelet::default(), 256, &scales, &WaveletOptions::default())?;
/// let tone = plan.grid().sample(|t| (TAU * t[0] / 16.0).cos());
/// let coefficients = plan.forward(&tone)?;
/// assert_eq!(coefficients.len(), scales.len() * 256);
/// assert!(plan.inverse(&coefficients)?.iter().zip(tone).all(|(x, t)| (x - t).abs() < 1e-7));
/// # Ok::<(), ad_continuous::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WaveletTransform<T = f64> {
    layout: Layout,
    wavelet: Wavelet,
    fft: Fft,
    filters: Vec<Filter>,
    /// One for each bin of the FFT, which is longer than the signal if that is padded.
    dual_gains: Vec<f64>,
    values: PhantomData<T>,
}

impl<T: Scalar> WaveletTransform<T> {
    /// Plans for `len` samples and the given ascending scales.
    ///
    /// # Errors
    /// If the step or a scale is not positive, the scales are none or do not ascend, `len` is 0, or
    /// the padded length times the number of scales is past [`MAX_LEN`](crate::MAX_LEN).
    pub fn new(
        wavelet: Wavelet,
        len: usize,
        scales: &[f64],
        options: &WaveletOptions,
    ) -> Result<Self> {
        check_count("length", len, 1..=crate::MAX_LEN)?;
        check_count("number of scales", scales.len(), 1..=crate::MAX_LEN / len)?;
        check_positive("step", options.step)?;
        check_positive("scale", scales[0])?;
        check_ascending("scale", scales)?;
        let padded = match options.boundary {
            Boundary::Periodic => len,
            Boundary::Zero => {
                let reach = PADDING * wavelet.duration() * scales[scales.len() - 1] / options.step;
                let least = len.saturating_add(reach.ceil() as usize);
                let name = "length with zeros added for the largest scale";
                check_count(name, least, 1..=crate::MAX_LEN / scales.len())?;
                fast_len(least)
            }
        };
        let times = Axis::uniform("time", len, 0.0, options.step)?;
        let scale_axis = Axis::new("scale", scales.to_vec(), scale_weights(scales))?;
        let filter = |&scale: &f64| Filter::new(&wavelet, scale, options.step, padded);
        let filters: Vec<_> = scales.iter().map(filter).collect();
        let dual_gains = dual_gains(&filters, scale_axis.weights(), padded, !T::IS_COMPLEX);
        let fft = fft(padded)?;
        let layout = Layout {
            input: Grid::line(times.clone()),
            output: Grid::new(vec![scale_axis, times]),
            scratch_len: 2 * padded + fft.scratch_len(),
        };
        Ok(Self { layout, wavelet, fft, filters, dual_gains, values: PhantomData })
    }

    /// The frequency to which each scale responds most, in cycles per unit of time.
    pub fn frequencies(&self) -> Vec<f64> {
        let scales = self.layout.output.axes()[0].points();
        scales.iter().map(|&scale| self.wavelet.frequency_of(scale)).collect()
    }

    /// For each time, the scale above which the ends of the signal matter: that whose wavelet
    /// reaches the nearer end in two standard deviations of its energy (`√2·s` for Morlet's).
    pub fn cone_of_influence(&self) -> Vec<f64> {
        let times = self.layout.input.axes()[0].points();
        let last = times[times.len() - 1];
        times.iter().map(|&time| time.min(last - time) / (2.0 * self.wavelet.duration())).collect()
    }

    /// Two rows of the FFT's length, and the FFT's own scratch.
    fn split<'a>(&self, scratch: &'a mut [c64]) -> [&'a mut [c64]; 3] {
        let (spectrum, rest) = scratch.split_at_mut(self.dual_gains.len());
        let (row, rest) = rest.split_at_mut(self.dual_gains.len());
        [spectrum, row, rest]
    }

    fn padded_spectrum<V: Scalar>(
        &self,
        x: &[V],
        y: &mut [c64],
        scratch: &mut [c64],
    ) -> Result<()> {
        y.iter_mut().zip(x).for_each(|(slot, value)| *slot = value.to_c64());
        y[x.len()..].fill(c64::ZERO);
        Ok(self.fft.forward_with_scratch(y, scratch)?)
    }
}

/// `ds/s²`, from each scale's share of the axis of `ln s`. A lone scale gets one octave.
fn scale_weights(scales: &[f64]) -> Vec<f64> {
    let share = |j: usize| {
        let (below, above) = (j.saturating_sub(1), (j + 1).min(scales.len() - 1));
        let span = (scales[above] / scales[below]).ln();
        if above == below { LN_2 } else { span / (above - below) as f64 }
    };
    (0..scales.len()).map(|j| share(j) / scales[j]).collect()
}

impl<T: Scalar> Transform<T, c64> for WaveletTransform<T> {}

impl<T: Scalar> Rows<T, c64> for WaveletTransform<T> {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn forward_row(&self, input: &[T], output: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        let [spectrum, padded, scratch] = self.split(scratch);
        self.padded_spectrum(input, spectrum, scratch)?;
        for (filter, row) in self.filters.iter().zip(output.chunks_exact_mut(input.len())) {
            filter.apply(spectrum, padded);
            self.fft.inverse_with_scratch(padded, scratch)?;
            row.copy_from_slice(&padded[..input.len()]);
        }
        Ok(())
    }

    fn inverse_row(&self, input: &[c64], output: &mut [T], scratch: &mut [c64]) -> Result<()> {
        let [sum, spectrum, scratch] = self.split(scratch);
        sum.fill(c64::ZERO);
        let filters = self.filters.iter().zip(self.layout.output.axes()[0].weights());
        for ((filter, &weight), row) in filters.zip(input.chunks_exact(output.len())) {
            self.padded_spectrum(row, spectrum, scratch)?;
            filter.accumulate(weight, spectrum, sum);
        }
        sum.iter_mut().zip(&self.dual_gains).for_each(|(bin, gain)| *bin *= gain);
        self.fft.inverse_with_scratch(sum, scratch)?;
        output.iter_mut().zip(&*sum).for_each(|(value, z)| *value = T::from_parts(z.re, z.im));
        Ok(())
    }
}
