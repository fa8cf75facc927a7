/// Why an exact transform was refused. Indices count from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There were no values.
    #[error("there are no values to transform; give at least one")]
    Empty,
    /// The length must be a power of two.
    #[error("the length {len} is not a power of two; give one value for each of 2^n inputs")]
    NotPowerOfTwo {
        /// The length given.
        len: usize,
    },
    /// A slice does not have the length that its use dictates.
    #[error("the length is {found}; give {expected}")]
    LengthMismatch {
        /// The length needed.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// A batch ends in the middle of a row.
    #[error("{values} values are not whole rows of {len}; give a multiple of {len}")]
    PartialRow {
        /// Values given.
        values: usize,
        /// Values in a row.
        len: usize,
    },
    /// A size is past its stated limit.
    #[error("{what} is {size}, over the limit of {limit}; use a smaller input")]
    TooLarge {
        /// What was counted.
        what: &'static str,
        /// The count.
        size: usize,
        /// The most that is allowed.
        limit: usize,
    },
    /// The exact result does not fit the type of the values.
    #[error("result {index} overflows {type_name}; use a wider type or smaller values")]
    Overflow {
        /// The first result that does not fit.
        index: usize,
        /// The type, such as `i64`.
        type_name: &'static str,
    },
    /// A value is NaN or infinite.
    #[error("value {index} is NaN or infinite; replace it with a finite number")]
    NotFinite {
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
    BadPolarity {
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
    BadRoot {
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
    /// A recipe could not be built.
    #[error(transparent)]
    Recipe(#[from] crate::Error),
}

impl Error {
    pub(super) fn check_limit(what: &'static str, size: usize, limit: usize) -> Result<(), Self> {
        if size > limit { Err(Self::TooLarge { what, size, limit }) } else { Ok(()) }
    }

    pub(super) fn check_length(expected: usize, found: usize) -> Result<(), Self> {
        if found == expected { Ok(()) } else { Err(Self::LengthMismatch { expected, found }) }
    }

    pub(super) fn check_power_of_two(len: usize) -> Result<(), Self> {
        match len {
            0 => Err(Self::Empty),
            _ if len.is_power_of_two() => Ok(()),
            _ => Err(Self::NotPowerOfTwo { len }),
        }
    }
}
