//! The Gabor transform: the Heisenberg group's shifts in time and frequency, applied to a window.

mod window;

use std::ops::Range;

use ad_linalg::{Scalar, c64};
use ad_transforms::{Kernel, Plan, PlanOptions, RealDft, Recipe, Scaling};
use bytemuck::{cast_slice, cast_slice_mut};

use crate::error::{Error, Result, check_count, check_finite, check_positive};
use crate::grid::{Axis, Grid};
use crate::transform::{Layout, Rows, Transform};
pub use window::Window;

/// Slices are transformed this many at a time, so that each frequency gets whole cache lines.
const BATCH: usize = 16;

/// Options of [`GaborTransform::new`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GaborOptions {
    fft_len: Option<usize>,
    step: f64,
}

impl Default for GaborOptions {
    fn default() -> Self {
        Self { fft_len: None, step: 1.0 }
    }
}

impl GaborOptions {
    /// Pads each slice with zeros to this length, SciPy's `mfft`; by default the window's.
    #[must_use]
    pub fn fft_len(self, fft_len: usize) -> Self {
        Self { fft_len: Some(fft_len), ..self }
    }

    /// The time between samples, which sets the units of the grids and nothing else; 1 by default.
    #[must_use]
    pub fn step(self, step: f64) -> Self {
        Self { step, ..self }
    }
}

/// The windowed Fourier transform `S[q, p] = Σ_t x[p·hop + t]·conj g[t + ⌊m/2⌋]·e^{−2πiqt/N}`, for
/// a window `g` of `m` values and FFTs of `N`. It is SciPy's `ShortTimeFFT.stft`.
///
/// The result runs by frequency and then by time. Real signals have the frequencies `0..=N/2`,
/// and complex ones all `N`, ascending: SciPy's modes `onesided` and `centered`. The signal is 0
/// past its ends, and `p` takes every value at which the window meets it. The transform is
/// redundant: its inverse is the signal whose transform is nearest, by the
/// [`dual_window`](Self::dual_window), and it keeps the energy if the frame is tight.
///
/// ```
/// use ad_continuous::{GaborOptions, GaborTransform, Transform, Window};
///
/// let plan = GaborTransform::new(&Window::Hann.samples(16)?, 4, 100, &GaborOptions::default())?;
/// let signal = plan.grid().sample(|t| (0.01 * t[0] * t[0]).sin());
/// let spectrogram = plan.forward(&signal)?;
/// assert_eq!(spectrogram.len(), 9 * 28);
/// assert!((plan.inverse(&spectrogram)?[37] - signal[37]).abs() < 1e-14);
/// # Ok::<(), ad_continuous::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GaborTransform<T = f64> {
    layout: Layout,
    window: Vec<T>,
    dual: Result<Vec<T>>,
    bounds: (f64, f64),
    hop: usize,
    slices: Range<isize>,
    fft: Fft,
    fft_len: usize,
}

#[derive(Clone, Debug)]
enum Fft {
    Real(RealDft<f64>),
    Complex(Plan<c64>),
}

impl<T: Scalar> GaborTransform<T> {
    /// Plans the transform of `len` samples, with the window moving `hop` samples at a time.
    ///
    /// # Errors
    /// If the window is empty, all 0 or not finite; if the hop or `len` is 0; if the FFT is shorter
    /// than the window; if a row of either side would pass [`MAX_LEN`](crate::MAX_LEN).
    pub fn new(window: &[T], hop: usize, len: usize, options: &GaborOptions) -> Result<Self> {
        let (slices, step) = (Self::slices(window, hop, len)?, options.step);
        let fft_len = options.fft_len.unwrap_or(window.len());
        check_count("length of the FFT", fft_len, window.len()..=crate::MAX_LEN)?;
        check_positive("step", step)?;
        let bins = if T::IS_COMPLEX { fft_len } else { fft_len / 2 + 1 };
        check_count(
            "number of coefficients",
            bins.saturating_mul(slices.len()),
            1..=crate::MAX_LEN,
        )?;
        let energy = window.iter().map(|g| g.norm_sqr()).sum::<f64>();
        check_positive("energy of the window", energy)?;

        let lowest = if T::IS_COMPLEX { -((fft_len / 2) as f64) } else { 0.0 };
        let has_twin = |q: usize| !T::IS_COMPLEX && q > 0 && 2 * q < fft_len;
        let frequencies = Axis::new(
            "frequency",
            (0..bins).map(|q| (lowest + q as f64) / (fft_len as f64 * step)).collect(),
            (0..bins).map(|q| (1.0 + f64::from(has_twin(q))) / fft_len as f64).collect(),
        )?;
        let times = slices.clone().map(|p| p as f64 * hop as f64 * step).collect();
        let times = Axis::new("time", times, vec![step * hop as f64 / energy; slices.len()])?;

        let unscaled = PlanOptions::default().scaling(Scaling::Backward);
        let (fft, fft_scratch) = if T::IS_COMPLEX {
            let plan = Plan::with_options(&Recipe::kernel(Kernel::Dft, fft_len)?, &unscaled)?;
            let scratch_len = plan.scratch_len();
            (Fft::Complex(plan), scratch_len)
        } else {
            let plan = RealDft::with_options(fft_len, &unscaled)?;
            let scratch_len = plan.scratch_len().div_ceil(2);
            (Fft::Real(plan), scratch_len)
        };
        let layout = Layout {
            input: Grid::line(Axis::uniform("time", len, 0.0, step)?),
            scratch_len: 2 * BATCH.min(slices.len()) * bins + fft_scratch,
            output: Grid::new(vec![frequencies, times]),
        };
        let (dual, bounds) = dual_of(window, hop);
        Ok(Self { layout, window: window.to_vec(), dual, bounds, hop, slices, fft, fft_len })
    }

    /// The values of `p` for a signal of `len` samples: SciPy's `p_min..p_max`.
    ///
    /// # Errors
    /// If a length or the hop is 0 or past [`MAX_LEN`](crate::MAX_LEN), or the window is not finite.
    pub fn slices(window: &[T], hop: usize, len: usize) -> Result<Range<isize>> {
        check_count("length of the window", window.len(), 1..=crate::MAX_LEN)?;
        check_count("hop", hop, 1..=crate::MAX_LEN)?;
        check_count("length", len, 1..=crate::MAX_LEN)?;
        window.iter().try_for_each(|g| check_finite("value of the window", g.norm()))?;
        let is_zero = |g: &&T| g.norm_sqr() == 0.0;
        let (leading, trailing) = (
            window.iter().take_while(is_zero).count(),
            window.iter().rev().take_while(is_zero).count(),
        );
        let (m, middle) = (window.len(), window.len() / 2);
        // SciPy leaves out the early slices only if the window is 0 from before its middle on.
        let before = if trailing >= middle + hop { 0 } else { (m - middle - 1) / hop };
        let last = ((len + middle).saturating_sub(leading + 1) / hop).max(len / hop);
        Ok(-(before as isize)..last as isize + 1)
    }

    /// The window.
    pub fn window(&self) -> &[T] {
        &self.window
    }

    /// The canonical dual, `g[t] / Σ_p |g[t + p·hop]|²`, by which the inverse adds up the slices.
    ///
    /// # Errors
    /// [`Error::NoFrame`] if that sum is 0, or lost in rounding, for some `t`. The inverse then
    /// fails in the same way.
    pub fn dual_window(&self) -> Result<&[T]> {
        self.dual.as_deref().map_err(Error::clone)
    }

    /// The least and the most that the transform can multiply the energy by, in the weights of the
    /// two grids. Both are 1 for a tight frame.
    pub fn frame_bounds(&self) -> (f64, f64) {
        self.bounds
    }

    /// For a slice's two halves, which the FFT sees in swapped order: the place in its input, in
    /// the window and in the signal, and the length of what lies within the signal.
    fn overlaps(&self, slice: usize) -> [[usize; 4]; 2] {
        let (m, middle) = (self.window.len() as isize, self.window.len() as isize / 2);
        let start = (self.slices.start + slice as isize) * self.hop as isize - middle;
        let len = self.layout.input.len() as isize;
        [(0, middle, self.fft_len as isize - middle), (middle, m, -middle)].map(
            |(from, to, shift)| {
                let first = (-start).clamp(from, to);
                let count = (len - start).clamp(first, to) - first;
                [first + shift, first, (start + first).clamp(0, len), count].map(|n| n as usize)
            },
        )
    }

    /// Each batch of slices, with the scratch cut into their samples, their spectra and the rest.
    fn batches(
        &self,
        scratch: &mut [c64],
        mut work: impl FnMut(Range<usize>, &mut [T], &mut [c64], &mut [c64]) -> Result<()>,
    ) -> Result<()> {
        let (count, bins) = (self.slices.len(), self.bins());
        let (frames, rest) = scratch.split_at_mut(BATCH.min(count) * bins);
        let (spectra, rest) = rest.split_at_mut(frames.len());
        (0..count).step_by(BATCH).try_for_each(|first| {
            let batch = first..count.min(first + BATCH);
            let frames = &mut cast_slice_mut(frames)[..batch.len() * self.fft_len];
            work(batch.clone(), frames, &mut spectra[..batch.len() * bins], rest)
        })
    }

    fn bins(&self) -> usize {
        self.layout.output.len() / self.slices.len()
    }

    /// The FFT's bin of each frequency, ascending.
    fn bin_order(&self) -> impl Iterator<Item = usize> {
        let lowest = if T::IS_COMPLEX { self.fft_len.div_ceil(2) } else { 0 };
        (lowest..self.bins()).chain(0..lowest)
    }
}

/// The dual window, and the frame's bounds.
fn dual_of<T: Scalar>(window: &[T], hop: usize) -> (Result<Vec<T>>, (f64, f64)) {
    let mut cover = vec![0.0; hop.min(window.len() + 1)];
    window.iter().enumerate().for_each(|(t, g)| cover[t % hop] += g.norm_sqr());
    let mean = cover.iter().sum::<f64>() / hop as f64;
    let (least, most) = cover.iter().fold((f64::INFINITY, 0.0), |(a, b), c| (c.min(a), c.max(b)));
    let dual = match cover.iter().position(|&c| c <= f64::EPSILON * most) {
        Some(t) => Err(Error::NoFrame { hop, sample: (t + hop - window.len() / 2 % hop) % hop }),
        None => Ok(window.iter().enumerate().map(|(t, &g)| g / cover[t % hop]).collect()),
    };
    (dual, (least / mean, most / mean))
}

impl<T: Scalar> Transform<T, c64> for GaborTransform<T> {}

impl<T: Scalar> Rows<T, c64> for GaborTransform<T> {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn forward_row(&self, input: &[T], output: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        let (count, bins) = (self.slices.len(), self.bins());
        self.batches(scratch, |batch, frames, spectra, rest| {
            for (slice, frame) in batch.clone().zip(frames.chunks_exact_mut(self.fft_len)) {
                let halves = self.overlaps(slice);
                if halves[0][3] + halves[1][3] < self.fft_len {
                    frame.fill(T::ZERO);
                }
                for [to, within, from, len] in halves {
                    let pairs = self.window[within..][..len].iter().zip(&input[from..]);
                    frame[to..].iter_mut().zip(pairs).for_each(|(y, (&g, &x))| *y = x * g.conj());
                }
            }
            match &self.fft {
                Fft::Real(plan) => {
                    plan.forward_with_scratch(cast_slice(frames), spectra, cast_slice_mut(rest))
                }
                Fft::Complex(plan) => {
                    plan.forward_into_with_scratch(cast_slice(frames), spectra, rest)
                }
            }?;
            for (line, bin) in output.chunks_exact_mut(count).zip(self.bin_order()) {
                let column = spectra.chunks_exact(bins).map(|spectrum| spectrum[bin]);
                line[batch.clone()].iter_mut().zip(column).for_each(|(y, x)| *y = x);
            }
            Ok(())
        })
    }

    fn inverse_row(&self, input: &[c64], output: &mut [T], scratch: &mut [c64]) -> Result<()> {
        let (dual, count, bins) = (self.dual_window()?, self.slices.len(), self.bins());
        output.fill(T::ZERO);
        self.batches(scratch, |batch, frames, spectra, rest| {
            for (line, bin) in input.chunks_exact(count).zip(self.bin_order()) {
                let column = spectra.chunks_exact_mut(bins);
                column.zip(&line[batch.clone()]).for_each(|(spectrum, &x)| spectrum[bin] = x);
            }
            match &self.fft {
                Fft::Real(plan) => {
                    plan.inverse_with_scratch(spectra, cast_slice_mut(frames), cast_slice_mut(rest))
                }
                Fft::Complex(plan) => {
                    plan.inverse_into_with_scratch(spectra, cast_slice_mut(frames), rest)
                }
            }?;
            for (slice, frame) in batch.zip(frames.chunks_exact(self.fft_len)) {
                for [from, within, to, len] in self.overlaps(slice) {
                    let pairs = dual[within..][..len].iter().zip(&frame[from..]);
                    output[to..].iter_mut().zip(pairs).for_each(|(x, (&g, &y))| *x += y * g);
                }
            }
            Ok(())
        })
    }
}
