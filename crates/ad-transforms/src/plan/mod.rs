//! Plans: recipes made ready to run.

mod cache;
mod engine;
mod options;
mod real_dft;
mod scratch;

use std::fmt;
use std::sync::Arc;

pub use cache::PlanCache;
use engine::{Engine, Runner};
use num_complex::{Complex32, Complex64};
pub use options::{PlanOptions, Scaling, SimdLevel};
pub use real_dft::{RealDft, RealSample};

use crate::{Error, Recipe};

/// A value that plans transform: `f32`, `f64`, [`Complex32`] or [`Complex64`]. The trait is sealed.
///
/// `Complex64` is the type that faer, and so the matrix functions, call `c64`.
/// Code that is generic over `ad_linalg::Scalar` needs no such bound: see `Plan::for_scalar`.
pub trait Sample: sealed::Sealed + Copy + Default + Send + Sync + 'static {
    /// This value times `factor`.
    #[must_use]
    fn scaled(self, factor: f64) -> Self;

    /// This value plus `offset`, of which a real type takes the real part.
    #[must_use]
    fn shifted(self, offset: Complex64) -> Self;
}

mod sealed {
    use super::{Error, Plan, PlanOptions, Recipe};

    /// Each impl is a plain function of this crate, so that dependants compile no kernels.
    pub trait Sealed: Sized {
        fn plan(recipe: &Recipe, options: &PlanOptions) -> Result<Plan<Self>, Error>;
    }
}

macro_rules! impl_sample {
    ($($sample:ty = [$real:ty; $planes:literal]),*) => {$(
        impl Sample for $sample {
            #[inline]
            fn scaled(self, factor: f64) -> Self {
                self * factor as $real
            }

            #[inline]
            fn shifted(self, offset: Complex64) -> Self {
                let parts = [offset.re as $real, offset.im as $real];
                self + bytemuck::cast_slice::<$real, Self>(&parts)[0]
            }
        }

        impl sealed::Sealed for $sample {
            #[inline(never)]
            fn plan(recipe: &Recipe, options: &PlanOptions) -> Result<Plan<Self>, Error> {
                if $planes == 1 && !recipe.is_real() {
                    return Err(Error::ComplexRecipe);
                }
                let runner = Arc::new(Engine::<$real>::new(recipe, $planes, options));
                let scratch_len = Runner::<Self>::scratch_len(&*runner);
                Ok(Plan { recipe: recipe.clone(), scratch_len, runner })
            }
        }
    )*};
}

impl_sample!(f32 = [f32; 1], f64 = [f64; 1], Complex32 = [f32; 2], Complex64 = [f64; 2]);

/// A [`Recipe`] ready to transform rows of `S`: forward is `y = Uᴴx`, inverse `x = Uy`.
///
/// Build a plan once and use it many times; it is cheap to clone and can be shared by threads.
/// Pass many rows in one call where you can: short rows run several times faster side by side in
/// SIMD lanes. A row's last bits may therefore depend on the size of its batch, and on the
/// processor. Values are not checked: NaN and infinity spread, but only within their row.
///
/// ```
/// use ad_transforms::{Complex64, Kernel, Plan, Recipe};
///
/// let plan = Plan::new(&Recipe::kernel(Kernel::Dft, 4)?)?;
/// let mut scratch = vec![Complex64::ZERO; plan.scratch_len()];
/// let mut row = [0.0, 2.0, 0.0, 0.0].map(Complex64::from);
/// plan.forward_with_scratch(&mut row, &mut scratch)?;
/// assert_eq!(row, [Complex64::ONE, -Complex64::I, -Complex64::ONE, Complex64::I]);
/// # Ok::<(), ad_transforms::Error>(())
/// ```
#[derive(Clone)]
pub struct Plan<S> {
    recipe: Recipe,
    scratch_len: usize,
    runner: Arc<dyn Runner<S>>,
}

impl<S: Sample> Plan<S> {
    /// Plans `recipe` as a unitary map, on one thread.
    ///
    /// # Errors
    /// [`Error::ComplexRecipe`] if `S` is real and the recipe is not.
    pub fn new(recipe: &Recipe) -> Result<Self, Error> {
        S::plan(recipe, &PlanOptions::default())
    }

    /// Plans `recipe` with a scaling, threads or an instruction set.
    ///
    /// # Errors
    /// As [`Plan::new`].
    pub fn with_options(recipe: &Recipe, options: &PlanOptions) -> Result<Self, Error> {
        S::plan(recipe, options)
    }
}

#[cfg(feature = "linalg")]
impl<T: ad_linalg::Scalar> Plan<T> {
    /// [`Plan::new`] for code that knows only `T: ad_linalg::Scalar`.
    ///
    /// # Errors
    /// [`Error::ComplexRecipe`] if `T` is real and the recipe is not.
    pub fn for_scalar(recipe: &Recipe) -> Result<Self, Error> {
        let plan: Box<dyn std::any::Any> = if T::IS_COMPLEX {
            Box::new(Plan::<Complex64>::new(recipe)?)
        } else {
            Box::new(Plan::<f64>::new(recipe)?)
        };
        Ok(*plan.downcast().expect("the only scalars are f64 and c64"))
    }
}

impl<S> Plan<S> {
    /// The number of values in a row; never 0.
    #[expect(clippy::len_without_is_empty, reason = "a plan is never empty")]
    pub fn len(&self) -> usize {
        self.recipe.len()
    }

    /// The recipe that this plan runs.
    pub fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    /// The instruction set that was chosen.
    pub fn simd_level(&self) -> SimdLevel {
        self.runner.simd_level()
    }

    /// The values of scratch that the `*_with_scratch` calls need, for any number of rows.
    pub fn scratch_len(&self) -> usize {
        self.scratch_len
    }

    /// Replaces each row `x` by `Uᴴx`. The first call allocates scratch, which the plan keeps.
    ///
    /// # Errors
    /// [`Error::PartialRow`] unless `rows` holds whole rows (or none); they are left as they were.
    pub fn forward(&self, rows: &mut [S]) -> Result<(), Error> {
        self.run(false, None, rows, None)
    }

    /// Replaces each row `y` by `Uy`.
    ///
    /// # Errors
    /// As [`Plan::forward`].
    pub fn inverse(&self, rows: &mut [S]) -> Result<(), Error> {
        self.run(true, None, rows, None)
    }

    /// [`Plan::forward`] on this thread, never allocating or locking. The scratch may hold anything.
    ///
    /// # Errors
    /// As [`Plan::forward`], and [`Error::ScratchTooShort`].
    pub fn forward_with_scratch(&self, rows: &mut [S], scratch: &mut [S]) -> Result<(), Error> {
        self.run(false, None, rows, Some(scratch))
    }

    /// [`Plan::inverse`] on this thread, never allocating or locking. The scratch may hold anything.
    ///
    /// # Errors
    /// As [`Plan::forward_with_scratch`].
    pub fn inverse_with_scratch(&self, rows: &mut [S], scratch: &mut [S]) -> Result<(), Error> {
        self.run(true, None, rows, Some(scratch))
    }

    /// [`Plan::forward`] from `input` into `output`, which may hold anything.
    ///
    /// ```
    /// use ad_transforms::{Kernel, Plan, Recipe};
    ///
    /// let (row, mut coefficients) = ([1.0, 1.0, 1.0, 1.0], [f64::NAN; 4]);
    /// Plan::new(&Recipe::kernel(Kernel::Wht, 4)?)?.forward_into(&row, &mut coefficients)?;
    /// assert_eq!(coefficients, [2.0, 0.0, 0.0, 0.0]);
    /// # Ok::<(), ad_transforms::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Plan::forward`], and [`Error::SizeMismatch`] if the two differ in length.
    pub fn forward_into(&self, input: &[S], output: &mut [S]) -> Result<(), Error> {
        self.run(false, Some(input), output, None)
    }

    /// [`Plan::inverse`] from `input` into `output`, which may hold anything.
    ///
    /// # Errors
    /// As [`Plan::forward_into`].
    pub fn inverse_into(&self, input: &[S], output: &mut [S]) -> Result<(), Error> {
        self.run(true, Some(input), output, None)
    }

    /// [`Plan::forward_into`] on this thread, never allocating or locking.
    ///
    /// # Errors
    /// As [`Plan::forward_into`], and [`Error::ScratchTooShort`].
    pub fn forward_into_with_scratch(
        &self,
        input: &[S],
        output: &mut [S],
        scratch: &mut [S],
    ) -> Result<(), Error> {
        self.run(false, Some(input), output, Some(scratch))
    }

    /// [`Plan::inverse_into`] on this thread, never allocating or locking.
    ///
    /// # Errors
    /// As [`Plan::forward_into_with_scratch`].
    pub fn inverse_into_with_scratch(
        &self,
        input: &[S],
        output: &mut [S],
        scratch: &mut [S],
    ) -> Result<(), Error> {
        self.run(true, Some(input), output, Some(scratch))
    }

    fn run(
        &self,
        inverse: bool,
        input: Option<&[S]>,
        rows: &mut [S],
        scratch: Option<&mut [S]>,
    ) -> Result<(), Error> {
        let values = input.map_or(rows.len(), <[S]>::len);
        count_rows(values, self.len())?;
        Error::check_equal("values in the output", values, rows.len())?;
        if let Some(scratch) = &scratch {
            Error::check_scratch(self.scratch_len, scratch.len())?;
        }
        self.runner.run(inverse, input, rows, scratch);
        Ok(())
    }
}

impl<S> fmt::Debug for Plan<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Plan({})", self.recipe)
    }
}

#[inline]
fn count_rows(values: usize, len: usize) -> Result<usize, Error> {
    // One short row would feel the division.
    if values == len {
        return Ok(1);
    } else if !values.is_multiple_of(len) {
        return Err(Error::PartialRow { values, len });
    }
    Ok(values / len)
}
