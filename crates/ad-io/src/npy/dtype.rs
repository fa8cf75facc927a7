//! NumPy's scalar types.

use num_complex::Complex64;

use super::long_double::LongDouble;
use crate::{Kind, Number, Precision};

#[derive(Clone, Copy)]
pub(crate) struct Dtype {
    /// `None` for text, dates and padding.
    pub(crate) kind: Option<Kind>,
    pub(crate) size: usize,
    /// NumPy's letter for the type.
    code: char,
    big_endian: bool,
    /// Where it is unknown, each value is judged alone.
    long_double: Option<LongDouble>,
}

impl Dtype {
    /// Reads a type string such as `<f8`; `None` for objects and unknown types.
    pub(crate) fn parse(text: &str) -> Option<Self> {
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
        Some(Self { kind, size, code, big_endian, long_double: None })
    }

    /// The bytes of one real number.
    fn part_size(self) -> usize {
        if self.kind == Some(Kind::Complex) { self.size / 2 } else { self.size }
    }

    pub(crate) fn precision(self) -> Precision {
        match (self.kind, self.part_size()) {
            (None | Some(Kind::Integer | Kind::Unsigned), _) => Precision::Integer,
            (_, 2) => Precision::Half,
            (_, 4) => Precision::Single,
            _ => Precision::Double,
        }
    }

    /// Settles the layout of a `longdouble` by some of its values, given as their bytes.
    pub(super) fn settle<'a>(
        &mut self,
        values: impl Iterator<Item = &'a [u8]> + Clone,
    ) -> Result<(), String> {
        if self.kind.is_some() && self.part_size() == 16 {
            let dtype = *self;
            let parts =
                values.flat_map(|value| value.chunks_exact(16)).map(|part| dtype.bits(part));
            self.long_double = LongDouble::of(parts).map_err(|()| {
                "its longdouble is neither x86's nor IEEE's; convert the array with astype(float) where it was made"
            })?;
        }
        Ok(())
    }

    /// Hands `take` each of the next `count` numbers.
    #[cfg(any(feature = "mat", feature = "zip"))]
    pub(crate) fn read_each(
        mut self,
        bytes: &mut dyn std::io::Read,
        mut count: u64,
        take: &mut (impl FnMut(Number) + ?Sized),
    ) -> std::io::Result<()> {
        let mut block = Vec::new();
        while count > 0 {
            let len = count.min(1 << 13);
            block.resize(len as usize * self.size, 0);
            bytes.read_exact(&mut block)?;
            if self.long_double.is_none() {
                self.settle(block.chunks_exact(self.size)).map_err(std::io::Error::other)?;
            }
            block.chunks_exact(self.size).for_each(|value| take(self.decode(value)));
            count -= len;
        }
        Ok(())
    }

    /// The number at the start of `bytes`.
    #[inline]
    pub(crate) fn decode(self, bytes: &[u8]) -> Number {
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
        if let (Ok(word), false) = (bytes.try_into(), self.big_endian) {
            return u32::from_le_bytes(word).into();
        }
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
            _ => {
                let bits = self.bits(bytes);
                let alone = || {
                    LongDouble::of(std::iter::once(bits))
                        .ok()
                        .map(|found| found.unwrap_or(LongDouble::Extended))
                };
                self.long_double.or_else(alone).map_or(f64::NAN, |layout| layout.decode(bits))
            }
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
