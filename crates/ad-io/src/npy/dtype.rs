//! NumPy's scalar types.

use num_complex::Complex64;

use crate::{Kind, Number};

#[derive(Clone, Copy)]
pub(super) struct Dtype {
    /// `None` for text, dates and padding.
    pub(super) kind: Option<Kind>,
    pub(super) size: usize,
    /// NumPy's letter for the type.
    code: char,
    big_endian: bool,
}

impl Dtype {
    /// Reads a type string such as `<f8`; `None` for objects and unknown types.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let big_endian = text.starts_with('>');
        let mut chars = text.strip_prefix(['<', '>', '|', '=']).unwrap_or(text).chars();
        let code = chars.next()?;
        let size = usize::from(chars.as_str().split('[').next()?.parse::<u16>().ok()?);
        let kind = match (code, size) {
            ('b', 1) | ('i', 1 | 2 | 4 | 8) | ('u', 1 | 2 | 4) => Some(Kind::Integer),
            ('u', 8) => Some(Kind::Unsigned),
            ('f', 2 | 4 | 8 | 16) => Some(Kind::Real),
            ('c', 8 | 16 | 32) => Some(Kind::Complex),
            ('S' | 'U' | 'V' | 'M' | 'm', _) => None,
            _ => return None,
        };
        let size = if code == 'U' { 4 * size } else { size };
        Some(Self { kind, size, code, big_endian })
    }

    /// The number at the start of `bytes`.
    #[inline]
    pub(super) fn decode(self, bytes: &[u8]) -> Number {
        let bytes = &bytes[..self.size];
        match self.kind {
            Some(Kind::Real) => Number::Real(self.float(bytes)),
            Some(Kind::Complex) => {
                let (re, im) = bytes.split_at(self.size / 2);
                Number::Complex(Complex64::new(self.float(re), self.float(im)))
            }
            Some(Kind::Unsigned) => Number::Unsigned(self.bits(bytes) as u64),
            Some(Kind::Integer) if self.code == 'b' => Number::Integer((bytes[0] != 0).into()),
            Some(Kind::Integer) => {
                let spare = if self.code == 'i' { 64 - 8 * self.size } else { 0 };
                Number::Integer((self.bits(bytes) as i64) << spare >> spare)
            }
            None => Number::MISSING,
        }
    }

    #[inline]
    fn bits(self, bytes: &[u8]) -> u128 {
        let append = |bits: u128, &byte: &u8| bits << 8 | u128::from(byte);
        if self.big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) }
    }

    #[inline]
    fn float(self, bytes: &[u8]) -> f64 {
        match (bytes.len(), self.big_endian) {
            (8, false) => f64::from_le_bytes(bytes.try_into().expect("eight bytes")),
            (4, false) => f32::from_le_bytes(bytes.try_into().expect("four bytes")).into(),
            (8, true) => f64::from_bits(self.bits(bytes) as u64),
            (4, true) => f32::from_bits(self.bits(bytes) as u32).into(),
            (2, _) => half(self.bits(bytes) as u16),
            _ => extended(self.bits(bytes)),
        }
    }
}

/// IEEE binary16.
fn half(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 0x1f), f64::from(bits & 0x3ff));
    let magnitude = match exponent {
        0 => fraction * 2f64.powi(-24),
        0x1f if fraction == 0.0 => f64::INFINITY,
        0x1f => f64::NAN,
        _ => (1024.0 + fraction) * 2f64.powi(exponent - 25),
    };
    if bits >> 15 == 0 { magnitude } else { -magnitude }
}

/// The 80-bit long double of x86, padded to 16 bytes.
fn extended(bits: u128) -> f64 {
    let (significand, exponent) = (bits as u64, (bits >> 64) as i32 & 0x7fff);
    let magnitude = match exponent {
        0 => 0.0,
        // The leading bit of a valid number is set, so this is another machine's long double.
        _ if significand >> 63 == 0 => f64::NAN,
        0x7fff if significand << 1 != 0 => f64::NAN,
        // Two steps, because the power alone may underflow where the product does not.
        _ => {
            let power = exponent - 16383 - 63;
            significand as f64 * 2f64.powi(power / 2) * 2f64.powi(power - power / 2)
        }
    };
    if bits >> 79 & 1 == 0 { magnitude } else { -magnitude }
}
