//! Lines of words and numbers, as the formats with a fixed grammar have them.

use std::fmt::Display;

use super::{Notation, Record, Text};
use crate::error::{Error, Place, Result};
use crate::precision::Digits;
use crate::{Delimiter, Kind, Number, quoted};

pub(crate) struct Scanner {
    pub(crate) text: Text,
    /// The current line.
    pub(crate) record: Record,
    /// Those of every value read.
    pub(crate) digits: Digits,
}

impl Scanner {
    pub(crate) fn new(text: Text) -> Self {
        Self { text, record: Record::default(), digits: Digits::NONE }
    }

    /// Moves to the next line that is neither blank nor a comment; false at the end.
    #[inline]
    pub(crate) fn advance(&mut self) -> Result<bool> {
        while self.text.next_record(Delimiter::Whitespace, &mut self.record)? {
            if !self.record.is_void() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a field is this word, in either case.
    pub(crate) fn is(&self, column: usize, word: &str) -> bool {
        self.record.field(column).eq_ignore_ascii_case(word.as_bytes())
    }

    #[inline]
    pub(crate) fn count(&self, column: usize) -> Result<usize> {
        let field = self.record.field(column);
        if (1..=9).contains(&field.len()) && field.iter().all(u8::is_ascii_digit) {
            return Ok(field.iter().fold(0, |count, digit| 10 * count + usize::from(digit - b'0')));
        }
        let number = Notation::PLAIN.parse(field).and_then(Number::to_integer);
        number.and_then(|n| n.try_into().ok()).ok_or_else(|| self.not_a(column, "whole number"))
    }

    /// A field that counts from 1 to `len`, as an index from 0.
    #[inline]
    pub(crate) fn index(&self, column: usize, len: usize) -> Result<u32> {
        match self.count(column)? {
            index if (1..=len).contains(&index) => Ok(index as u32 - 1),
            index => Err(self.error_in(column, format!("index {index} is outside 1 to {len}"))),
        }
    }

    /// A number that is not complex; NaN if it is missing.
    #[inline]
    pub(crate) fn value(&mut self, column: usize) -> Result<Number> {
        let field = self.record.field(column);
        let number = Notation::PLAIN.parse(field).filter(|number| number.kind() != Kind::Complex);
        self.digits.add(field);
        number.ok_or_else(|| self.not_a(column, "number"))
    }

    pub(crate) fn real(&mut self, column: usize) -> Result<f64> {
        let value = self.value(column)?.to_complex().re;
        if value.is_finite() { Ok(value) } else { Err(self.not_a(column, "finite number")) }
    }

    pub(crate) fn place(&self) -> Place {
        Place::line(self.record.line)
    }

    pub(crate) fn note(&self, message: impl Display) {
        self.text.origin.note_at(self.place(), message);
    }

    pub(crate) fn error(&self, message: impl Display) -> Error {
        self.text.origin.error_at(self.place(), message)
    }

    pub(crate) fn cut_short(&self, found: usize, count: usize, things: &str) -> Error {
        self.text
            .origin
            .error(format!("the file is cut short: it has {found} of its {count} {things}"))
    }

    #[cold]
    fn error_in(&self, column: usize, message: String) -> Error {
        self.text.origin.error_at(self.place().column(column), message)
    }

    #[cold]
    fn not_a(&self, column: usize, what: &str) -> Error {
        self.error_in(
            column,
            match column < self.record.len() {
                true => format!("{} is not a {what}", quoted(&self.record.name(column))),
                false => format!("the line ends where a {what} is needed"),
            },
        )
    }
}
