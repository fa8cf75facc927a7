use std::ops::RangeInclusive;

/// Why a plan could not be built or run.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A real parameter is outside its range, or is not a number.
    #[error("the {name} is {value:?}; give {expected}")]
    InvalidArgument {
        /// What the parameter is.
        name: &'static str,
        /// The value given.
        value: f64,
        /// What would be accepted.
        expected: String,
    },
    /// A count or an index is outside its range.
    #[error("the {name} is {value}; give one from {least} to {most}")]
    OutOfRange {
        /// What was counted.
        name: &'static str,
        /// The value given.
        value: usize,
        /// The least accepted.
        least: usize,
        /// The most accepted.
        most: usize,
    },
    /// A slice has the wrong length.
    #[error("the {what} has {found} values; give {expected}")]
    SizeMismatch {
        /// Which slice.
        what: &'static str,
        /// Its length.
        found: usize,
        /// The length needed.
        expected: usize,
    },
    /// The input does not divide into rows of the plan's length.
    #[error("{values} values do not make whole rows; give a multiple of {len}")]
    PartialRow {
        /// The length of the input.
        values: usize,
        /// The length of one row.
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
    /// A spherical harmonic with `|order| > degree` was asked for.
    #[error("degree {degree} has no order {order}; give an order from -{degree} to {degree}")]
    OrderExceedsDegree {
        /// The degree, `l`.
        degree: usize,
        /// The order, `m`.
        order: isize,
    },
    /// The matrix of a linear canonical transform is not in SL(2, R).
    #[error("the determinant ad - bc is {determinant:?}; give a matrix of determinant 1")]
    Determinant {
        /// The determinant found.
        determinant: f64,
    },
    /// A covariance kernel is not finite, or is not the conjugate of its mirror image.
    #[error("the kernel is not finite and Hermitian at {at:?}; give one with r(-t) = conj r(t)")]
    InvalidKernel {
        /// The argument at which it fails.
        at: f64,
    },
    /// The reflections in some vectors generate no finite group, or too large a one.
    #[error(
        "the reflections make more than {limit} mirrors; give the roots of a finite group, to full precision"
    )]
    InfiniteGroup {
        /// The most mirrors accepted.
        limit: usize,
    },
    /// Rounding would spoil a Dunkl transform.
    #[error(
        "degree {degree} cannot be resolved to 1e-10 with these multiplicities; give a lower degree"
    )]
    Unresolved {
        /// The degree asked for.
        degree: usize,
    },
    /// The windows of a Gabor transform miss some samples, so that it has no inverse.
    #[error(
        "the windows are no frame: at a hop of {hop} none covers sample {sample}; give a shorter hop or a wider window"
    )]
    NoFrame {
        /// The hop.
        hop: usize,
        /// The first sample that is missed.
        sample: usize,
    },
    /// The parameters lead to numbers too large or too small to hold.
    #[error("the {name} leaves the range of numbers; give less extreme sizes or units")]
    Overflow {
        /// What could not be held.
        name: &'static str,
    },
    /// A discretised kernel was refused, or its eigenproblem failed.
    #[error(transparent)]
    Linalg(#[from] ad_linalg::Error),
    /// The underlying fast transform was refused.
    #[error(transparent)]
    Transforms(#[from] ad_transforms::Error),
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

pub(crate) fn invalid(name: &'static str, value: f64, expected: impl Into<String>) -> Error {
    Error::InvalidArgument { name, value, expected: expected.into() }
}

pub(crate) fn check_finite(name: &'static str, value: f64) -> Result<()> {
    if value.is_finite() { Ok(()) } else { Err(invalid(name, value, "a finite number")) }
}

pub(crate) fn check_positive(name: &'static str, value: f64) -> Result<()> {
    let holds = value.is_finite() && value > 0.0;
    if holds { Ok(()) } else { Err(invalid(name, value, "a finite number above 0")) }
}

pub(crate) fn check_within(name: &'static str, value: f64, least: f64, most: f64) -> Result<()> {
    let holds = (least..=most).contains(&value);
    if holds { Ok(()) } else { Err(invalid(name, value, format!("one from {least} to {most}"))) }
}

/// The values must be finite, and each must exceed the one before it.
pub(crate) fn check_ascending(name: &'static str, values: &[f64]) -> Result<()> {
    values.iter().try_for_each(|&value| check_finite(name, value))?;
    match values.windows(2).find(|pair| pair[0] >= pair[1]) {
        Some(pair) => Err(invalid(name, pair[1], format!("one above {:?}", pair[0]))),
        None => Ok(()),
    }
}

pub(crate) fn check_count(
    name: &'static str,
    value: usize,
    range: RangeInclusive<usize>,
) -> Result<()> {
    let (least, most) = (*range.start(), *range.end());
    if range.contains(&value) {
        Ok(())
    } else {
        Err(Error::OutOfRange { name, value, least, most })
    }
}

pub(crate) fn check_len(what: &'static str, found: usize, expected: usize) -> Result<()> {
    if found == expected { Ok(()) } else { Err(Error::SizeMismatch { what, found, expected }) }
}
