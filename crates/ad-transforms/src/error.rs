use crate::Kernel;

/// Why a recipe, a plan, a buffer or an exact transform was refused. Indices count from 0.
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
    /// A size is past a `MAX_*` limit of [`Recipe`](crate::Recipe) or [`integer`](crate::integer).
    #[error("the {what} would be {found}, over the limit of {limit}; use a smaller transform")]
    TooLarge {
        /// What was measured.
        what: &'static str,
        /// Its size, or `usize::MAX` if that overflows.
        found: usize,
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
    SizeMismatch {
        /// What was counted.
        what: &'static str,
        /// The size needed.
        expected: usize,
        /// The size given.
        found: usize,
    },
    /// A buffer does not hold whole rows.
    #[error("{values} value(s) do not make whole rows of {len}; give a multiple of {len}")]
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
    /// The length must be a power of two.
    #[error("the length {len} is not a power of two; give one value for each of 2^n inputs")]
    NotPowerOfTwo {
        /// The length given.
        len: usize,
    },
    /// The exact result does not fit the type of the values.
    #[error("result {index} overflows {type_name}; use a wider type or smaller values")]
    Overflow {
        /// The first result that does not fit.
        index: usize,
        /// The type, such as `i64`.
        type_name: &'static str,
    },
    /// A value of a list is NaN or infinite.
    #[error("value {index} is NaN or infinite; replace it with a finite number")]
    NotFiniteValue {
        /// The first such value.
        index: usize,
    },
    /// The inverse Walsh-Hadamard transform has fractions in it.
    #[error(
        "these {len} values are not the Walsh-Hadamard spectrum of integers; \
         check their order, or invert them in floating point"
    )]
    NotIntegral {
        /// The length of the spectrum.
        len: usize,
    },
    /// A polarity complements a variable that does not exist.
    #[error("polarity {polarity} does not fit {variables} variables; give one below 2^{variables}")]
    InvalidPolarity {
        /// The polarity given.
        polarity: u64,
        /// The number of variables.
        variables: usize,
    },
    /// The word of a truth table with fewer than 64 entries has a bit set past the last entry.
    #[error("the word {word:#x} has bits set past its {len} entries; clear them")]
    StrayBits {
        /// The word given.
        word: u64,
        /// The number of entries.
        len: usize,
    },
    /// The modulus is zero.
    #[error("the modulus is 0; give a positive one")]
    ZeroModulus,
    /// The modulus must be prime.
    #[error("the modulus {modulus} is not prime; give a prime such as 998244353")]
    NotPrime {
        /// The modulus given.
        modulus: u64,
    },
    /// No finite field has this many elements.
    #[error("no field has {size} elements; give a prime or a power of one")]
    NotPrimePower {
        /// The size given.
        size: usize,
    },
    /// The field has no root of unity of this order.
    #[error(
        "the length {len} does not divide {modulus} - 1; \
         give a prime that is one more than a multiple of the length"
    )]
    NoRootOfUnity {
        /// The length given.
        len: usize,
        /// The modulus given.
        modulus: u64,
    },
    /// The root that was asked for does not have the length as its order.
    #[error(
        "{root} is not a primitive root of unity of order {len} modulo {modulus}; \
         give one that is, or take the default"
    )]
    InvalidRoot {
        /// The root given.
        root: u64,
        /// The length given.
        len: usize,
        /// The modulus given.
        modulus: u64,
    },
    /// A residue is not below the modulus.
    #[error("value {index} is {value}; reduce it to below the modulus {modulus}")]
    NotReduced {
        /// The first such value's index.
        index: usize,
        /// That value.
        value: u64,
        /// The modulus.
        modulus: u64,
    },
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

    pub(crate) fn check_limit(what: &'static str, found: usize, limit: usize) -> Result<(), Self> {
        if found <= limit { Ok(()) } else { Err(Self::TooLarge { what, found, limit }) }
    }

    #[inline]
    pub(crate) fn check_equal(
        what: &'static str,
        expected: usize,
        found: usize,
    ) -> Result<(), Self> {
        if expected == found { Ok(()) } else { Err(Self::SizeMismatch { what, expected, found }) }
    }

    pub(crate) fn check_power_of_two(len: usize) -> Result<(), Self> {
        match len {
            0 => Err(Self::Empty),
            _ if len.is_power_of_two() => Ok(()),
            _ => Err(Self::NotPowerOfTwo { len }),
        }
    }
}
