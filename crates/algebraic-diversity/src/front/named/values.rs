//! The numbers that go in and come out.

use crate::c64;

/// Whole rows, one after another.
#[derive(Clone, Debug, PartialEq)]
pub enum Values {
    /// Integers. Results lie between `i64::MIN` and `u64::MAX`, and only residues pass `i64::MAX`.
    Integer(Vec<i128>),
    /// Real numbers.
    Real(Vec<f64>),
    /// Complex numbers.
    Complex(Vec<c64>),
}

/// What a plan computes in. Other [`Values`] are converted, or refused if that would lose anything
/// but the last digits of an integer that becomes a float.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// `i64`.
    Signed,
    /// `u64`.
    Unsigned,
    /// `f64`.
    Real,
    /// Pairs of `f64`.
    Complex,
    /// Integers exactly, and real numbers in floating point.
    AsGiven,
}

impl Values {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Integer(values) => values.len(),
            Self::Real(values) => values.len(),
            Self::Complex(values) => values.len(),
        }
    }

    /// The integers that the values are. A large float may have been rounded, so it is none.
    pub(super) fn into_integers(self) -> Result<Vec<i128>, String> {
        const FIRST_GAP: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
        let whole = |x: f64| match x.abs() < FIRST_GAP && x.fract() == 0.0 {
            true => Ok(x as i128),
            false => Err(format!("`{x:?}` is not an exact integer")),
        };
        match self {
            Self::Integer(values) => Ok(values),
            other => f64::unwrap(other)?.into_iter().map(whole).collect(),
        }
    }
}

/// A type that a plan computes in.
pub(super) trait Element: Copy + Default + Send + 'static {
    const DOMAIN: Domain;

    fn unwrap(values: Values) -> Result<Vec<Self>, String>;

    fn wrap(values: Vec<Self>) -> Values;
}

impl Element for f64 {
    const DOMAIN: Domain = Domain::Real;

    fn unwrap(values: Values) -> Result<Vec<Self>, String> {
        let real = |z: c64| match z.im == 0.0 {
            true => Ok(z.re),
            false => Err(format!("`{z}` is complex; transform the two parts separately")),
        };
        match values {
            Values::Integer(values) => Ok(values.into_iter().map(|n| n as f64).collect()),
            Values::Real(values) => Ok(values),
            Values::Complex(values) => values.into_iter().map(real).collect(),
        }
    }

    fn wrap(values: Vec<Self>) -> Values {
        Values::Real(values)
    }
}

impl Element for c64 {
    const DOMAIN: Domain = Domain::Complex;

    fn unwrap(values: Values) -> Result<Vec<Self>, String> {
        match values {
            Values::Complex(values) => Ok(values),
            other => Ok(f64::unwrap(other)?.into_iter().map(Self::from).collect()),
        }
    }

    fn wrap(values: Vec<Self>) -> Values {
        Values::Complex(values)
    }
}

macro_rules! integer_element {
    ($type:ty, $domain:ident, $range:literal) => {
        impl Element for $type {
            const DOMAIN: Domain = Domain::$domain;

            fn unwrap(values: Values) -> Result<Vec<Self>, String> {
                let misfit = |n| format!("`{n}` is not an exact integer from {}", $range);
                let narrow = |n: i128| Self::try_from(n).map_err(|_| misfit(n));
                values.into_integers()?.into_iter().map(narrow).collect()
            }

            fn wrap(values: Vec<Self>) -> Values {
                Values::Integer(values.into_iter().map(i128::from).collect())
            }
        }
    };
}

integer_element!(i64, Signed, "-2^63 to 2^63 - 1");
integer_element!(u64, Unsigned, "0 to 2^64 - 1");
