//! Plans: recipes made ready to run.

mod simple;

use std::fmt;
use std::sync::Arc;

use num_complex::{Complex32, Complex64};

use crate::{Error, Recipe};

/// A value that plans transform: `f32`, `f64`, [`Complex32`] or [`Complex64`]. The trait is sealed.
///
/// Code that is generic over `ad_linalg::Scalar` needs no such bound: see `Plan::for_scalar`.
pub trait Sample: sealed::Sealed + Copy + Default + Send + Sync + 'static {
    /// This value times `factor`.
    #[must_use]
    fn scaled(self, factor: f64) -> Self;
}

mod sealed {
    use super::{Error, Plan, Recipe};

    /// Each impl is a plain function of this crate, so that dependants compile no kernels.
    pub trait Sealed: Sized {
        fn plan(recipe: &Recipe) -> Result<Plan<Self>, Error>;
    }
}

macro_rules! impl_sample {
    ($($sample:ty: $complex:expr, $widen:expr, $narrow:expr;)*) => {$(
        impl Sample for $sample {
            #[inline]
            fn scaled(self, factor: f64) -> Self {
                let (widen, narrow): (fn(Self) -> Complex64, fn(Complex64) -> Self) = ($widen, $narrow);
                narrow(widen(self) * factor)
            }
        }
        impl sealed::Sealed for $sample {
            #[inline(never)]
            fn plan(recipe: &Recipe) -> Result<Plan<Self>, Error> {
                if !$complex && !recipe.is_real() {
                    return Err(Error::ComplexRecipe);
                }
                let runner = simple::Simple::<$sample>::new(recipe, $widen, $narrow);
                Ok(Plan { recipe: recipe.clone(), runner: Arc::new(runner) })
            }
        }
    )*};
}

impl_sample! {
    f32: false, |x| f64::from(x).into(), |z| z.re as f32;
    f64: false, |x| x.into(), |z| z.re;
    Complex32: true, |z| Complex64::new(z.re.into(), z.im.into()), |z| Complex32::new(z.re as f32, z.im as f32);
    Complex64: true, |z| z, |z| z;
}

trait Runner<S>: Send + Sync {
    fn run(&self, rows: &mut [S], inverse: bool);
}

/// A [`Recipe`] ready to transform rows of `S` in place: forward is `y = Uᴴx`, inverse `x = Uy`.
#[derive(Clone)]
pub struct Plan<S> {
    recipe: Recipe,
    runner: Arc<dyn Runner<S>>,
}

impl<S: Sample> Plan<S> {
    /// Plans `recipe`.
    ///
    /// # Errors
    /// [`Error::ComplexRecipe`] if `S` is real and the recipe is not.
    pub fn new(recipe: &Recipe) -> Result<Self, Error> {
        S::plan(recipe)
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

    /// The values of scratch that the `*_with_scratch` calls need, for any number of rows.
    pub fn scratch_len(&self) -> usize {
        0
    }

    /// Replaces each row `x` by `Uᴴx`.
    ///
    /// # Errors
    /// [`Error::PartialRow`] unless `rows` holds one or more whole rows.
    pub fn forward(&self, rows: &mut [S]) -> Result<(), Error> {
        self.run(rows, false)
    }

    /// Replaces each row `y` by `Uy`.
    ///
    /// # Errors
    /// As [`Plan::forward`].
    pub fn inverse(&self, rows: &mut [S]) -> Result<(), Error> {
        self.run(rows, true)
    }

    /// [`Plan::forward`] with lent scratch.
    ///
    /// # Errors
    /// As [`Plan::forward`].
    pub fn forward_with_scratch(&self, rows: &mut [S], _scratch: &mut [S]) -> Result<(), Error> {
        self.run(rows, false)
    }

    /// [`Plan::inverse`] with lent scratch.
    ///
    /// # Errors
    /// As [`Plan::forward`].
    pub fn inverse_with_scratch(&self, rows: &mut [S], _scratch: &mut [S]) -> Result<(), Error> {
        self.run(rows, true)
    }

    fn run(&self, rows: &mut [S], inverse: bool) -> Result<(), Error> {
        if rows.is_empty() || !rows.len().is_multiple_of(self.len()) {
            return Err(Error::PartialRow { values: rows.len(), len: self.len() });
        }
        self.runner.run(rows, inverse);
        Ok(())
    }
}

impl<S> fmt::Debug for Plan<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Plan({})", self.recipe)
    }
}
