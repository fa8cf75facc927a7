//! The text of one field as a number.

use num_complex::Complex64;

use crate::{Decimal, Number};

/// What R, pandas, MATLAB, SAS and spreadsheets write for no value, in lower case.
const MISSING: [&str; 22] = [
    "", "na", "n/a", "<na>", "nan", "null", "none", "missing", "?", ".", "-", "+", "#n/a", "#na",
    "#div/0!", "#value!", "#num!", "#ref!", "#name?", "#null!", "#spill!", "#calc!",
];

pub(super) fn is_missing(field: &[u8]) -> bool {
    MISSING.iter().any(|word| field.eq_ignore_ascii_case(word.as_bytes()))
}

/// How a file spells its numbers.
#[derive(Clone, Copy)]
pub(crate) struct Notation {
    pub(super) decimal: Decimal,
    /// Whether `1,234` (or `1.234` beside decimal commas) is known to be an integer.
    pub(super) grouped: bool,
}

impl Notation {
    pub(crate) const PLAIN: Self = Self { decimal: Decimal::Point, grouped: false };
    pub(crate) const COMMA: Self = Self { decimal: Decimal::Comma, grouped: false };

    /// The field's number, NaN if it is missing, or `None` if it is something else.
    #[inline]
    pub(crate) fn parse(self, field: &[u8]) -> Option<Number> {
        if self.decimal == Decimal::Point
            && let Some(number) = parse_plain(field)
        {
            return Some(number);
        }
        self.parse_unusual(field)
    }

    fn parse_unusual(self, field: &[u8]) -> Option<Number> {
        const LONGEST: usize = 128;
        if is_missing(field) {
            return Some(Number::MISSING);
        }
        let mut buffer = [0; LONGEST];
        let spelled = self.respell(field, &mut buffer)?;
        parse_plain(spelled).or_else(|| parse_complex(spelled))
    }

    /// Copies the field with a decimal point, an ASCII minus, an `e` for Fortran's `D`, and no
    /// thousands separators.
    fn respell<'a>(self, field: &[u8], buffer: &'a mut [u8]) -> Option<&'a [u8]> {
        const MINUS: &[u8] = "\u{2212}".as_bytes();
        const NO_BREAK_SPACE: &[u8] = "\u{a0}".as_bytes();
        let (mark, group) =
            if self.decimal == Decimal::Point { (b'.', b',') } else { (b',', b'.') };
        let field = field.strip_prefix(NO_BREAK_SPACE).unwrap_or(field);
        let mut rest = field.strip_suffix(NO_BREAK_SPACE).unwrap_or(field);
        if rest.contains(&group) {
            let whole = rest.split(|&byte| byte == mark).next()?;
            let has_fraction = whole.len() < rest.len();
            let is_certain = self.grouped || has_fraction;
            if !is_certain || !is_grouped(whole, group) || rest[whole.len()..].contains(&group) {
                return None;
            }
        }
        let mut len = 0;
        while let Some(&byte) = rest.first() {
            let is_minus = rest.starts_with(MINUS);
            rest = &rest[if is_minus { MINUS.len() } else { 1 }..];
            *buffer.get_mut(len)? = match byte {
                _ if is_minus => b'-',
                _ if byte == group => continue,
                _ if byte == mark => b'.',
                // `1D2` is more likely a label.
                b'D' | b'd' if field.contains(&mark) || matches!(rest, [b'+' | b'-', ..]) => b'e',
                _ => byte,
            };
            len += 1;
        }
        Some(&buffer[..len])
    }
}

/// Whether the text is an integer with `separator` between groups of three digits.
pub(super) fn is_grouped(text: &[u8], separator: u8) -> bool {
    let mut groups = text.strip_prefix(b"-").unwrap_or(text).split(|&byte| byte == separator);
    let digits = |group: &[u8]| group.iter().all(u8::is_ascii_digit);
    groups.next().is_some_and(|first| {
        matches!(first, [b'1'..=b'9', ..]) && first.len() <= 3 && digits(first)
    }) && groups.all(|group| group.len() == 3 && digits(group))
}

#[inline]
fn parse_plain(field: &[u8]) -> Option<Number> {
    parse_integer(field).or_else(|| fast_float2::parse(field).ok().map(Number::Real))
}

#[inline]
fn parse_integer(field: &[u8]) -> Option<Number> {
    let (negative, digits) = match field {
        [b'-', digits @ ..] => (true, digits),
        [b'+', digits @ ..] => (false, digits),
        digits => (false, digits),
    };
    let mut magnitude = 0u64;
    for &byte in digits {
        let digit = byte.wrapping_sub(b'0');
        if digit > 9 {
            return None;
        }
        magnitude = magnitude.checked_mul(10)?.checked_add(digit.into())?;
    }
    match (digits.is_empty(), negative) {
        (true, _) => None,
        (_, true) => 0i64.checked_sub_unsigned(magnitude).map(Number::Integer),
        _ => Some(magnitude.try_into().map_or(Number::Unsigned(magnitude), Number::Integer)),
    }
}

/// `(1+2j)` from NumPy, `1+2i` and `1+-2i` from MATLAB and R, `1 + 2im` from Julia, or `2j`.
fn parse_complex(field: &[u8]) -> Option<Number> {
    let bare = field.strip_prefix(b"(").and_then(|inner| inner.strip_suffix(b")")).unwrap_or(field);
    let body = match bare.trim_ascii() {
        [body @ .., b'i', b'm'] | [body @ .., b'i' | b'j' | b'I' | b'J'] => body,
        _ => return None,
    };
    let (first, used) = fast_float2::parse_partial::<f64, _>(body).ok()?;
    let second = |text: &[u8]| fast_float2::parse::<f64, _>(text.trim_ascii_start()).ok();
    let (re, im) = match body[used..].trim_ascii_start() {
        [] => (0.0, first),
        [b'+', rest @ ..] => (first, second(rest)?),
        [b'-', rest @ ..] => (first, -second(rest)?),
        _ => return None,
    };
    Some(Number::Complex(Complex64::new(re, im)))
}

/// What a field looks like before the file's notation is known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cell {
    Missing,
    Number,
    /// Numbers with separators among them, as a wrong delimiter or digit grouping leaves.
    Numbers,
    Text,
}

impl Cell {
    pub(crate) fn is_numeric(self) -> bool {
        matches!(self, Self::Number | Self::Numbers)
    }
}

pub(crate) fn classify(field: &[u8]) -> Cell {
    let parse = |text| Notation::PLAIN.parse(text).or_else(|| Notation::COMMA.parse(text));
    match parse(field) {
        Some(number) if number.is_missing() => Cell::Missing,
        // `1,` is a number by a decimal comma, but far more often a field and its separator.
        Some(_) if !field.ends_with(b",") => Cell::Number,
        _ => {
            let pieces = field.split(|byte| b",;|\t ".contains(byte));
            let mut pieces = pieces.filter(|piece| !piece.is_empty());
            if pieces.all(|piece| parse(piece).is_some()) { Cell::Numbers } else { Cell::Text }
        }
    }
}
