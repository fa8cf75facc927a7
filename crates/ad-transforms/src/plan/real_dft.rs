use std::fmt;
use std::sync::Arc;

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex;
use num_traits::Float;

use super::engine::on_widest;
use super::scratch::ScratchPool;
use super::{PlanOptions, Sample, count_rows};
use crate::rows::{HalfSpectrum, RealSteps, build_real};
use crate::simd::aligned;
use crate::{Error, Kernel, Recipe};

/// A real [`Sample`]: `f32` or `f64`. The trait is sealed.
pub trait RealSample: Sample + Float + sealed::Sealed {}

mod sealed {
    use super::{HalfSpectrum, PlanOptions, RealSteps};

    /// Each impl is a plain function of this crate, so that dependants compile no kernels.
    pub trait Sealed: bytemuck::Pod {
        fn half_spectrum(steps: &RealSteps, options: &PlanOptions) -> Box<dyn HalfSpectrum<Self>>;
    }
}

macro_rules! impl_real_sample {
    ($($real:ty),*) => {$(
        impl RealSample for $real {}

        impl sealed::Sealed for $real {
            #[inline(never)]
            fn half_spectrum(steps: &RealSteps, options: &PlanOptions) -> Box<dyn HalfSpectrum<Self>> {
                on_widest!($real, options, build_real(steps, options.scaling)).1
            }
        }
    )*};
}

impl_real_sample!(f32, f64);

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
#[derive(Clone)]
pub struct RealDft<T> {
    len: usize,
    bins: usize,
    shared: Arc<Shared<T>>,
}

struct Shared<T> {
    spectrum: Box<dyn HalfSpectrum<T>>,
    scratch: ScratchPool<T>,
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
        Self::along_axes(&[len], &[0], options)
    }

    /// The transform of row-major arrays along `axes`, as NumPy's `rfftn`: the axis that is named
    /// last is halved. Each array counts as one row.
    ///
    /// ```
    /// use ad_transforms::{Complex64, PlanOptions, RealDft};
    ///
    /// let dft = RealDft::along_axes(&[4, 6, 3], &[0, 1], &PlanOptions::default())?;
    /// let mut bins = vec![Complex64::ZERO; 4 * (6 / 2 + 1) * 3];
    /// dft.forward(&[1.0; 4 * 6 * 3], &mut bins)?;
    /// assert!((bins[2].re - 24f64.sqrt()).abs() < 1e-14 && bins[3].norm() < 1e-14);
    /// # Ok::<(), ad_transforms::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Empty`] if there are no axes; otherwise as [`Recipe::along_axes`].
    pub fn along_axes(
        shape: &[usize],
        axes: &[usize],
        options: &PlanOptions,
    ) -> Result<Self, Error> {
        let steps = steps(shape, axes)?;
        let spectrum = T::half_spectrum(&steps, options);
        let scratch = ScratchPool::new(spectrum.scratch_len());
        let shared = Arc::new(Shared { spectrum, scratch });
        Ok(Self { len: steps.values, bins: steps.complex.len(), shared })
    }

    /// The number of real values in a row; never 0.
    #[expect(clippy::len_without_is_empty, reason = "a row is never empty")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The number of complex values in a row's spectrum: `len() / 2 + 1` if it has one axis.
    pub fn bins(&self) -> usize {
        self.bins
    }

    /// The values of scratch that the `*_with_scratch` calls need, for any number of rows.
    pub fn scratch_len(&self) -> usize {
        self.shared.scratch.len()
    }

    /// Writes the spectrum of each row. The first call allocates scratch, which the plan keeps.
    ///
    /// # Errors
    /// [`Error::PartialRow`] unless `rows` holds whole rows (or none); [`Error::SizeMismatch`]
    /// unless `spectra` has `bins()` values for each.
    pub fn forward(&self, rows: &[T], spectra: &mut [Complex<T>]) -> Result<(), Error> {
        self.shared.scratch.lend(|scratch| self.forward_with_scratch(rows, spectra, scratch))
    }

    /// Writes the row of each spectrum. Like NumPy's `irfft`, it ignores the imaginary part of bin
    /// 0 and, for an even length, of the last bin.
    ///
    /// # Errors
    /// As [`RealDft::forward`].
    pub fn inverse(&self, spectra: &[Complex<T>], rows: &mut [T]) -> Result<(), Error> {
        self.shared.scratch.lend(|scratch| self.inverse_with_scratch(spectra, rows, scratch))
    }

    /// [`RealDft::forward`], never allocating or locking. The scratch may hold anything.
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
        self.shared.spectrum.forward(rows, cast_slice_mut(spectra), aligned(scratch));
        Ok(())
    }

    /// [`RealDft::inverse`], never allocating or locking. The scratch may hold anything.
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
        self.shared.spectrum.inverse(cast_slice(spectra), rows, aligned(scratch));
        Ok(())
    }

    fn check(&self, rows: &[T], spectra: &[Complex<T>], scratch: &[T]) -> Result<(), Error> {
        let count = count_rows(rows.len(), self.len)?;
        Error::check_equal("values in the spectra", count * self.bins, spectra.len())?;
        Error::check_scratch(self.scratch_len(), scratch.len())
    }
}

impl<T> fmt::Debug for RealDft<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RealDft({} values, {} bins)", self.len, self.bins)
    }
}

fn steps(shape: &[usize], axes: &[usize]) -> Result<RealSteps, Error> {
    let values = Recipe::along_axes(Kernel::Dft, shape, axes)?.len();
    let (&halved, others) = axes.split_last().ok_or(Error::Empty)?;
    let (len, width) = (shape[halved], shape[halved + 1..].iter().product());
    let mut spectrum = shape.to_vec();
    spectrum[halved] = len / 2 + 1;
    let hartley = Recipe::along_axes(Kernel::Hartley, &[len, width], &[0])?;
    let complex = Recipe::along_axes(Kernel::Dft, &spectrum, others)?;
    Ok(RealSteps { len, width, hartley, values, complex })
}
