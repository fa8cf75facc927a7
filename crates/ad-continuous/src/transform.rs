//! The interface that every plan shares.

use ad_linalg::{Scalar, c64};

use crate::error::{Error, Result, check_len};
use crate::grid::Grid;

pub(crate) use sealed::{Layout, Rows};

mod sealed {
    use super::{Grid, Result, c64};

    /// What a plan reads, writes and borrows.
    #[derive(Clone, Debug)]
    pub struct Layout {
        pub(crate) input: Grid,
        pub(crate) output: Grid,
        pub(crate) scratch_len: usize,
    }

    /// A plan's work on one row. Lengths are already checked; scratch and output hold anything.
    pub trait Rows<S, C> {
        fn layout(&self) -> &Layout;
        fn forward_row(&self, input: &[S], output: &mut [C], scratch: &mut [c64]) -> Result<()>;
        fn inverse_row(&self, input: &[C], output: &mut [S], scratch: &mut [c64]) -> Result<()>;
    }
}

/// A planned transform from samples of type `S` to coefficients of type `C`. The trait is sealed.
///
/// Every method that transforms takes a batch of whole rows, one after another. The values are
/// those of the continuous function and its transform at the points of the two grids: the plan
/// applies the quadrature weights. Except for the redundant wavelet and Gabor transforms,
/// `Σ weight·|value|²` is the same on both grids. A NaN spreads through its own row only.
///
/// ```
/// use ad_continuous::{FourierSeries, Transform, c64};
///
/// let plan = FourierSeries::new(8)?;
/// let samples = plan.grid().sample(|angle| c64::cis(3.0 * angle[0]));
/// let mut coefficients = vec![c64::ZERO; plan.output_len()];
/// let mut scratch = vec![c64::ZERO; plan.scratch_len()];
/// plan.forward_with_scratch(&samples, &mut coefficients, &mut scratch)?;
/// assert_eq!(plan.output_grid().axes()[0].points()[7], 3.0);
/// assert!((coefficients[7] - 1.0).norm() < 1e-15);
/// # Ok::<(), ad_continuous::Error>(())
/// ```
#[expect(clippy::len_without_is_empty, reason = "a plan is never empty")]
pub trait Transform<S: Scalar = c64, C: Scalar = S>: Rows<S, C> + Send + Sync {
    /// Where the samples lie, with their weights.
    fn grid(&self) -> &Grid {
        &self.layout().input
    }

    /// Where the coefficients lie, with their weights.
    fn output_grid(&self) -> &Grid {
        &self.layout().output
    }

    /// The number of samples in a row.
    fn len(&self) -> usize {
        self.grid().len()
    }

    /// The number of coefficients in a row.
    fn output_len(&self) -> usize {
        self.output_grid().len()
    }

    /// The least length of the scratch to lend. Its contents do not matter.
    fn scratch_len(&self) -> usize {
        self.layout().scratch_len
    }

    /// The coefficients of each row of `samples` (analysis).
    ///
    /// # Errors
    /// [`Error::PartialRow`]; [`Error::Overflow`] if there is no memory for the result.
    fn forward(&self, samples: &[S]) -> Result<Vec<C>> {
        let mut output = zeros(count_rows(samples.len(), self.len())?, self.output_len())?;
        self.forward_with_scratch(samples, &mut output, &mut zeros(1, self.scratch_len())?)?;
        Ok(output)
    }

    /// The samples of each row of `coefficients` (synthesis).
    ///
    /// # Errors
    /// As for [`forward`](Self::forward).
    fn inverse(&self, coefficients: &[C]) -> Result<Vec<S>> {
        let mut output = zeros(count_rows(coefficients.len(), self.output_len())?, self.len())?;
        self.inverse_with_scratch(coefficients, &mut output, &mut zeros(1, self.scratch_len())?)?;
        Ok(output)
    }

    /// [`forward`](Self::forward), without allocating.
    ///
    /// # Errors
    /// [`Error::PartialRow`], [`Error::ScratchTooShort`], or [`Error::SizeMismatch`] if the output
    /// has another number of rows. Nothing is then written.
    fn forward_with_scratch(
        &self,
        samples: &[S],
        coefficients: &mut [C],
        scratch: &mut [c64],
    ) -> Result<()> {
        let scratch = lend(scratch, self.scratch_len())?;
        paired_rows(samples, self.len(), coefficients, self.output_len())?
            .try_for_each(|(input, output)| self.forward_row(input, output, scratch))
    }

    /// [`inverse`](Self::inverse), without allocating.
    ///
    /// # Errors
    /// As for [`forward_with_scratch`](Self::forward_with_scratch).
    fn inverse_with_scratch(
        &self,
        coefficients: &[C],
        samples: &mut [S],
        scratch: &mut [c64],
    ) -> Result<()> {
        let scratch = lend(scratch, self.scratch_len())?;
        paired_rows(coefficients, self.output_len(), samples, self.len())?
            .try_for_each(|(input, output)| self.inverse_row(input, output, scratch))
    }
}

fn count_rows(values: usize, len: usize) -> Result<usize> {
    if values.is_multiple_of(len) {
        Ok(values / len)
    } else {
        Err(Error::PartialRow { values, len })
    }
}

fn zeros<T: Scalar>(rows: usize, row_len: usize) -> Result<Vec<T>> {
    let len = rows.saturating_mul(row_len);
    let mut values = Vec::new();
    values.try_reserve_exact(len).map_err(|_| Error::Overflow { name: "size of the result" })?;
    values.resize(len, T::ZERO);
    Ok(values)
}

fn lend(scratch: &mut [c64], needed: usize) -> Result<&mut [c64]> {
    let found = scratch.len();
    scratch.get_mut(..needed).ok_or(Error::ScratchTooShort { needed, found })
}

fn paired_rows<'a, A, B>(
    input: &'a [A],
    input_len: usize,
    output: &'a mut [B],
    output_len: usize,
) -> Result<impl Iterator<Item = (&'a [A], &'a mut [B])>> {
    let rows = count_rows(input.len(), input_len)?;
    check_len("output", output.len(), rows.saturating_mul(output_len))?;
    Ok(input.chunks_exact(input_len).zip(output.chunks_exact_mut(output_len)))
}

/// Implements [`Transform`] for a plan whose fields `layout` and `$engine` do all the work.
macro_rules! transform_by {
    ($engine:ident for $plan:ident $(<$generic:ident>)?, $value:ty) => {
        impl$(<$generic: ad_linalg::Scalar>)? $crate::Transform<$value> for $plan$(<$generic>)? {}

        impl$(<$generic: ad_linalg::Scalar>)? $crate::transform::Rows<$value, $value>
            for $plan$(<$generic>)?
        {
            fn layout(&self) -> &$crate::transform::Layout {
                &self.layout
            }

            fn forward_row(
                &self,
                input: &[$value],
                output: &mut [$value],
                scratch: &mut [ad_linalg::c64],
            ) -> $crate::error::Result<()> {
                self.$engine.forward(input, output, scratch)
            }

            fn inverse_row(
                &self,
                input: &[$value],
                output: &mut [$value],
                scratch: &mut [ad_linalg::c64],
            ) -> $crate::error::Result<()> {
                self.$engine.inverse(input, output, scratch)
            }
        }
    };
}
pub(crate) use transform_by;
