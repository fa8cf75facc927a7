use num_complex::Complex;
use num_traits::Float;

use super::{Plan, PlanOptions, Sample, count_rows};
use crate::{Error, Kernel, Recipe};

/// Rows are converted this many at a time, which fills any tile, unless they are long.
const ROWS: usize = 16;
/// The most values that are converted at a time, unless one row has more.
const VALUES: usize = 1 << 17;

/// A real [`Sample`]: `f32` or `f64`. The trait is sealed.
pub trait RealSample: Sample + Float {}

impl RealSample for f32 {}
impl RealSample for f64 {}

/// The DFT of real rows: `len` values give bins `0..=len/2`, as NumPy's `rfft` does.
///
/// `T` is `f32` or `f64`. The default scaling is `norm="ortho"`.
///
/// ```
/// use ad_transforms::{Complex64, RealDft};
///
/// let dft = RealDft::<f64>::new(4)?;
/// let mut bins = vec![Complex64::ZERO; dft.bins()];
/// dft.forward(&[0.0, 1.0, 0.0, -1.0], &mut bins)?;
/// assert_eq!(bins, [Complex64::ZERO, -Complex64::I, Complex64::ZERO]);
/// # Ok::<(), ad_transforms::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RealDft<T> {
    hartley: Plan<T>,
}

impl<T: RealSample> RealDft<T> {
    /// Plans the transform of `len` values.
    ///
    /// # Errors
    /// [`Error::Empty`] or [`Error::TooLarge`] for a bad length.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::with_options(len, &PlanOptions::default())
    }

    /// [`RealDft::new`] with a scaling or an instruction set. It always runs on one thread.
    ///
    /// # Errors
    /// As [`RealDft::new`].
    pub fn with_options(len: usize, options: &PlanOptions) -> Result<Self, Error> {
        Ok(Self { hartley: Plan::with_options(&Recipe::kernel(Kernel::Hartley, len)?, options)? })
    }

    /// The number of real values in a row; never 0.
    #[expect(clippy::len_without_is_empty, reason = "a row is never empty")]
    pub fn len(&self) -> usize {
        self.hartley.len()
    }

    /// The number of complex values in a row's spectrum: `len() / 2 + 1`.
    pub fn bins(&self) -> usize {
        self.len() / 2 + 1
    }

    /// The values of scratch that the `*_with_scratch` calls need, for any number of rows.
    pub fn scratch_len(&self) -> usize {
        self.group() * self.len() + self.hartley.scratch_len()
    }

    /// Writes the spectrum of each row. It allocates its scratch.
    ///
    /// # Errors
    /// [`Error::PartialRow`] unless `rows` holds whole rows (or none); [`Error::SizeMismatch`]
    /// unless `spectra` has `bins()` values for each.
    pub fn forward(&self, rows: &[T], spectra: &mut [Complex<T>]) -> Result<(), Error> {
        self.forward_with_scratch(rows, spectra, &mut vec![T::zero(); self.scratch_len()])
    }

    /// Writes the row of each spectrum. Like NumPy's `irfft`, it ignores the imaginary part of bin
    /// 0 and, for an even length, of the last bin. It allocates its scratch.
    ///
    /// # Errors
    /// As [`RealDft::forward`].
    pub fn inverse(&self, spectra: &[Complex<T>], rows: &mut [T]) -> Result<(), Error> {
        self.inverse_with_scratch(spectra, rows, &mut vec![T::zero(); self.scratch_len()])
    }

    /// [`RealDft::forward`] without allocating. The scratch may hold anything.
    ///
    /// # Errors
    /// As [`RealDft::forward`], and [`Error::ScratchTooShort`].
    pub fn forward_with_scratch(
        &self,
        rows: &[T],
        spectra: &mut [Complex<T>],
        scratch: &mut [T],
    ) -> Result<(), Error> {
        self.check(rows, spectra, scratch)?;
        let (len, bins, group) = (self.len(), self.bins(), self.group());
        let (copy, scratch) = scratch.split_at_mut(group * len);
        for (rows, spectra) in rows.chunks(group * len).zip(spectra.chunks_mut(group * bins)) {
            let copy = &mut copy[..rows.len()];
            copy.copy_from_slice(rows);
            self.hartley.forward_with_scratch(copy, scratch)?;
            copy.chunks(len)
                .zip(spectra.chunks_mut(bins))
                .for_each(|(from, to)| to_spectrum(from, to));
        }
        Ok(())
    }

    /// [`RealDft::inverse`] without allocating. The scratch may hold anything.
    ///
    /// # Errors
    /// As [`RealDft::forward_with_scratch`].
    pub fn inverse_with_scratch(
        &self,
        spectra: &[Complex<T>],
        rows: &mut [T],
        scratch: &mut [T],
    ) -> Result<(), Error> {
        self.check(rows, spectra, scratch)?;
        let (len, bins, group) = (self.len(), self.bins(), self.group());
        for (spectra, rows) in spectra.chunks(group * bins).zip(rows.chunks_mut(group * len)) {
            spectra
                .chunks(bins)
                .zip(rows.chunks_mut(len))
                .for_each(|(from, to)| to_hartley(from, to));
            self.hartley.inverse_with_scratch(rows, scratch)?;
        }
        Ok(())
    }

    fn group(&self) -> usize {
        (VALUES / self.len()).clamp(1, ROWS)
    }

    fn check(&self, rows: &[T], spectra: &[Complex<T>], scratch: &[T]) -> Result<(), Error> {
        let count = count_rows(rows.len(), self.len())?;
        Error::check_equal("values in the spectra", count * self.bins(), spectra.len())?;
        Error::check_scratch(self.scratch_len(), scratch.len())
    }
}

/// Uses `H[k] + i·H[−k] = (1 + i)·X[k]`.
fn to_spectrum<T: Float>(hartley: &[T], spectrum: &mut [Complex<T>]) {
    let half = (T::one() + T::one()).recip();
    spectrum[0] = hartley[0].into();
    for (bin, (&plus, &minus)) in
        spectrum[1..].iter_mut().zip(hartley[1..].iter().zip(hartley.iter().rev()))
    {
        *bin = Complex::new((plus + minus) * half, (minus - plus) * half);
    }
}

fn to_hartley<T: Float>(spectrum: &[Complex<T>], hartley: &mut [T]) {
    let middle = hartley.len() / 2;
    (hartley[0], hartley[middle]) = (spectrum[0].re, spectrum[middle].re);
    let (low, high) = hartley.split_at_mut(middle + 1);
    for (bin, (plus, minus)) in
        spectrum[1..].iter().zip(low[1..].iter_mut().zip(high.iter_mut().rev()))
    {
        (*plus, *minus) = (bin.re - bin.im, bin.re + bin.im);
    }
}
