use std::fmt::{self, Display};

use num_complex::Complex64;

/// The sort of number that a table holds, narrowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// `i64`.
    Integer,
    /// `u64`.
    Unsigned,
    /// `f64`.
    Real,
    /// A pair of `f64`.
    Complex,
}

/// One entry, as exact as its file had it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    /// A signed integer.
    Integer(i64),
    /// An unsigned integer.
    Unsigned(u64),
    /// A real number.
    Real(f64),
    /// A complex number.
    Complex(Complex64),
}

impl Number {
    /// How sources report a missing value.
    pub(crate) const MISSING: Self = Self::Real(f64::NAN);

    /// The kind of this number.
    #[inline]
    pub fn kind(self) -> Kind {
        match self {
            Self::Integer(_) => Kind::Integer,
            Self::Unsigned(_) => Kind::Unsigned,
            Self::Real(_) => Kind::Real,
            Self::Complex(_) => Kind::Complex,
        }
    }

    /// The nearest complex number.
    #[inline]
    pub fn to_complex(self) -> Complex64 {
        match self {
            Self::Integer(n) => Complex64::new(n as f64, 0.0),
            Self::Unsigned(n) => Complex64::new(n as f64, 0.0),
            Self::Real(x) => Complex64::new(x, 0.0),
            Self::Complex(z) => z,
        }
    }

    /// The integer that this number is, unless it is so large a float that it may be rounded.
    #[inline]
    pub(crate) fn to_integer(self) -> Option<i128> {
        const FIRST_GAP: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
        match self {
            Self::Integer(n) => Some(n.into()),
            Self::Unsigned(n) => Some(n.into()),
            _ => f64::from_number(self)
                .filter(|x| x.abs() < FIRST_GAP && x.fract() == 0.0)
                .map(|x| x as i128),
        }
    }

    #[inline]
    pub(crate) fn is_finite(self) -> bool {
        match self {
            Self::Integer(_) | Self::Unsigned(_) => true,
            Self::Real(x) => x.is_finite(),
            Self::Complex(z) => z.is_finite(),
        }
    }

    pub(crate) fn is_missing(self) -> bool {
        self.to_complex().is_nan()
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.to_complex() == Complex64::ZERO
    }

    /// The sum, exact for integers while it fits.
    pub(crate) fn plus(self, other: Self) -> Self {
        if let (Self::Integer(a), Self::Integer(b)) = (self, other)
            && let Some(total) = a.checked_add(b)
        {
            return Self::Integer(total);
        }
        let kind = self.kind().max(other.kind()).max(Kind::Real);
        Self::Complex(self.to_complex() + other.to_complex()).widened(kind)
    }

    /// The same number as a wider kind. Integers must be representable in it.
    #[inline]
    pub(crate) fn widened(self, kind: Kind) -> Self {
        match (kind, self) {
            (Kind::Unsigned, Self::Integer(n)) => Self::Unsigned(n as u64),
            (Kind::Integer | Kind::Unsigned, _) => self,
            (Kind::Real, _) => Self::Real(self.to_complex().re),
            (Kind::Complex, _) => Self::Complex(self.to_complex()),
        }
    }

    /// Appends the shortest text that reads back as the same number; `1.0+2.0j` if complex.
    pub(crate) fn append_to(self, text: &mut Vec<u8>) {
        match self {
            Self::Integer(n) => text.extend(itoa::Buffer::new().format(n).as_bytes()),
            Self::Unsigned(n) => text.extend(itoa::Buffer::new().format(n).as_bytes()),
            Self::Real(x) => text.extend(ryu::Buffer::new().format(x).as_bytes()),
            Self::Complex(z) => {
                Self::Real(z.re).append_to(text);
                text.push(if z.im.is_sign_negative() { b'-' } else { b'+' });
                Self::Real(z.im.abs()).append_to(text);
                text.push(b'j');
            }
        }
    }
}

impl Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.append_to(&mut text);
        f.write_str(&String::from_utf8_lossy(&text))
    }
}

/// Finds the narrowest kind that holds every number shown to it.
#[derive(Clone, Copy)]
pub(crate) struct KindTally {
    widest: Kind,
    negative: bool,
}

impl KindTally {
    pub(crate) const EMPTY: Self = Self { widest: Kind::Integer, negative: false };

    pub(crate) fn widen(&mut self, kind: Kind) {
        self.widest = self.widest.max(kind);
    }

    #[inline]
    pub(crate) fn add(&mut self, number: Number) {
        self.widest = self.widest.max(number.kind());
        self.negative |= matches!(number, Number::Integer(..0));
    }

    #[inline]
    pub(crate) fn kind(self) -> Kind {
        if self.widest == Kind::Unsigned && self.negative { Kind::Real } else { self.widest }
    }
}

/// A type that rows can be read into and written from.
pub trait Value: Copy {
    /// Completes "`1.5` is …" for a number that [`Value::from_number`] refuses.
    const MISFIT: &'static str = "out of range";

    /// Whether an integer and the nearest `f64` give the same value.
    const IS_FLOAT: bool = false;

    /// The number as this type; integers are converted exactly or not at all.
    fn from_number(number: Number) -> Option<Self>;

    /// This value as a number.
    fn to_number(self) -> Number;
}

impl Value for Number {
    #[inline]
    fn from_number(number: Number) -> Option<Self> {
        Some(number)
    }
    #[inline]
    fn to_number(self) -> Number {
        self
    }
}

impl Value for i64 {
    const MISFIT: &'static str =
        "not an exact integer from -2^63 to 2^63 - 1, which is needed here";

    #[inline]
    fn from_number(number: Number) -> Option<Self> {
        number.to_integer()?.try_into().ok()
    }
    #[inline]
    fn to_number(self) -> Number {
        Number::Integer(self)
    }
}

impl Value for u64 {
    const MISFIT: &'static str = "not an exact integer from 0 to 2^64 - 1, which is needed here";

    #[inline]
    fn from_number(number: Number) -> Option<Self> {
        number.to_integer()?.try_into().ok()
    }
    #[inline]
    fn to_number(self) -> Number {
        Number::Unsigned(self)
    }
}

impl Value for f64 {
    const IS_FLOAT: bool = true;
    const MISFIT: &'static str =
        "complex where a real number was expected; if only the first rows are real, pass --complex";

    #[inline]
    fn from_number(number: Number) -> Option<Self> {
        let z = number.to_complex();
        (z.im == 0.0).then_some(z.re)
    }
    #[inline]
    fn to_number(self) -> Number {
        Number::Real(self)
    }
}

impl Value for Complex64 {
    const IS_FLOAT: bool = true;

    #[inline]
    fn from_number(number: Number) -> Option<Self> {
        Some(number.to_complex())
    }
    #[inline]
    fn to_number(self) -> Number {
        Number::Complex(self)
    }
}
