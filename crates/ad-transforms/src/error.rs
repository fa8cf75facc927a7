use crate::Kernel;

/// Why a recipe, a plan or a buffer was refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A length of 0, or a list with no parts.
    #[error("a transform of no values was asked for; give at least one value or part")]
    Empty,
    /// The kernel is not defined at this length.
    #[error("{kernel} is not defined for {len} value(s); {}", kernel.length_rule())]
    UnsupportedLength {
        /// The kernel.
        kernel: Kernel,
        /// The length given.
        len: usize,
    },
    /// No kernel has this name.
    #[error("no kernel is named {name:?}; choose from {}", crate::kernel::all_names())]
    UnknownKernel {
        /// The name given.
        name: String,
    },
    /// A size is past one of the `MAX_*` limits of [`Recipe`](crate::Recipe).
    #[error("the {what} would be {size}, over the limit of {limit}; use a smaller transform")]
    TooLarge {
        /// What was measured.
        what: &'static str,
        /// Its size, or `usize::MAX` if that overflows.
        size: usize,
        /// The limit.
        limit: usize,
    },
    /// A Haar transform has fewer levels than were asked for.
    #[error("haar({len}) has {levels} level(s), not {depth}; ask for at most {levels}")]
    TooManyLevels {
        /// The length.
        len: usize,
        /// The depth given.
        depth: usize,
        /// The greatest depth at this length.
        levels: usize,
    },
    /// A list of indices is not a permutation.
    #[error("index {index} is repeated or out of range; list each index below {len} once")]
    NotAPermutation {
        /// The first offending index.
        index: usize,
        /// The length of the list.
        len: usize,
    },
    /// Two sizes that must agree do not.
    #[error("{what}: expected {expected}, found {found}; make the sizes agree")]
    LengthMismatch {
        /// What was counted.
        what: &'static str,
        /// The size needed.
        expected: usize,
        /// The size given.
        found: usize,
    },
    /// A buffer does not hold whole rows.
    #[error("{values} value(s) do not make whole rows of {len}; give a positive multiple of {len}")]
    PartialRow {
        /// Values given.
        values: usize,
        /// Values in a row.
        len: usize,
    },
    /// The scratch buffer is too short.
    #[error("the scratch holds {found} value(s) but {needed} are needed; size it by scratch_len()")]
    ScratchTooShort {
        /// Values needed.
        needed: usize,
        /// Values given.
        found: usize,
    },
    /// An axis is repeated, or the array has no such axis.
    #[error("axis {axis} is repeated or out of range; list axes below {dimensions} at most once")]
    InvalidAxis {
        /// The offending axis.
        axis: usize,
        /// The array's number of axes.
        dimensions: usize,
    },
    /// A matrix entry is NaN or infinite.
    #[error("entry [{row}, {column}] is NaN or infinite; replace it with a finite number")]
    NotFinite {
        /// The entry's row.
        row: usize,
        /// The entry's column.
        column: usize,
    },
    /// The columns of a dense basis are not orthonormal.
    #[error("the basis is not unitary (residual {residual:.1e}); orthonormalise its columns")]
    NotUnitary {
        /// `‖UᴴUz − z‖ / ‖z‖` for a dense probe `z`.
        residual: f64,
    },
    /// The first basis vector of a level of a hierarchy is not the constant.
    #[error(
        "the first basis vector of level {level} is not constant; use a transform that starts \
         with the mean, such as helmert, hartley or dft"
    )]
    NotConstantFirst {
        /// The level, counted from 0 at the leaves.
        level: usize,
    },
    /// A complex recipe was asked to act on, or to produce, real numbers.
    #[error("the transform is complex but the values are real; use a complex type")]
    ComplexRecipe,
    /// The eigensolver refused the matrix.
    #[cfg(feature = "linalg")]
    #[error(transparent)]
    Linalg(#[from] ad_linalg::Error),
}

impl Error {
    #[inline]
    pub(crate) fn check_scratch(needed: usize, found: usize) -> Result<(), Self> {
        if found >= needed { Ok(()) } else { Err(Self::ScratchTooShort { needed, found }) }
    }

    pub(crate) fn check_limit(what: &'static str, size: usize, limit: usize) -> Result<(), Self> {
        if size <= limit { Ok(()) } else { Err(Self::TooLarge { what, size, limit }) }
    }

    pub(crate) fn check_equal(
        what: &'static str,
        expected: usize,
        found: usize,
    ) -> Result<(), Self> {
        if expected == found { Ok(()) } else { Err(Self::LengthMismatch { what, expected, found }) }
    }
}
