//! What a file tells of how its numbers were rounded.

/// The format that a file's numbers were stored in. They may have been coarser before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Precision {
    /// An integer type, or text without a decimal mark or an exponent.
    Integer,
    /// IEEE binary16.
    Half,
    /// IEEE binary32.
    Single,
    /// IEEE binary64, or a wider type that was rounded to it.
    Double,
    /// Text. Zeros that end a fraction count as digits, and a value of zero does not count.
    Decimal {
        /// The most significant digits that any number has: 6 for `%.6g` and `%.5e`.
        digits: i32,
        /// The least power of ten that any number writes: -6 for `%.6f`.
        last_place: i32,
    },
}

impl Precision {
    /// The format that rounds more, of two binary ones.
    pub(crate) fn coarser(self, other: Self) -> Self {
        let either = |format: &Self| self == *format || other == *format;
        [Self::Half, Self::Single, Self::Double].into_iter().find(either).unwrap_or(self)
    }
}

/// Tallies the digits of numbers as they were written.
#[derive(Clone, Copy)]
pub(crate) struct Digits {
    most: i32,
    last_place: i32,
    has_fractions: bool,
}

impl Digits {
    pub(crate) const NONE: Self = Self { most: 0, last_place: i32::MAX, has_fractions: false };

    /// Adds a field that is known to be a real or complex number.
    #[inline]
    pub(crate) fn add(&mut self, mut field: &[u8]) {
        let is_mark = |byte: &u8| matches!(byte, b'.' | b',');
        let is_mantissa = |byte: &u8| byte.is_ascii_digit() || is_mark(byte);
        while let Some(start) = field.iter().position(is_mantissa) {
            let len = field[start..].iter().take_while(|byte| is_mantissa(byte)).count();
            let (mantissa, rest) = field[start..].split_at(len);
            let (exponent, rest) = split_exponent(rest);
            field = rest;
            let mark = mantissa.iter().rposition(is_mark);
            self.has_fractions |= mark.is_some() || exponent.is_some();
            let is_nonzero = |byte: &u8| matches!(byte, b'1'..=b'9');
            let Some(first) = mantissa.iter().position(is_nonzero) else { continue };
            let (digits, place) = match mark {
                Some(mark) => {
                    (len - first - usize::from(mark > first), mark as i32 + 1 - len as i32)
                }
                // The zeros that end an integer may only hold places.
                None => {
                    let end = mantissa.iter().rposition(is_nonzero).unwrap_or(first) + 1;
                    (end - first, (len - end) as i32)
                }
            };
            self.most = self.most.max(digits as i32);
            self.last_place = self.last_place.min(place.saturating_add(exponent.unwrap_or(0)));
        }
    }

    pub(crate) fn precision(self) -> Precision {
        match self.has_fractions && self.most > 0 {
            true => Precision::Decimal { digits: self.most, last_place: self.last_place },
            false => Precision::Integer,
        }
    }
}

#[inline]
fn split_exponent(text: &[u8]) -> (Option<i32>, &[u8]) {
    let [b'e' | b'E' | b'd' | b'D', rest @ ..] = text else { return (None, text) };
    let (sign, rest) = match rest {
        [b'-', rest @ ..] | [0xe2, 0x88, 0x92, rest @ ..] => (-1, rest),
        [b'+', rest @ ..] | rest => (1, rest),
    };
    let (digits, rest) =
        rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let append = |n: i32, byte: &u8| (10 * n + i32::from(byte - b'0')).min(9999);
    (Some(sign * digits.iter().fold(0, append)), rest)
}
