//! First rows of numbers that are names all the same: positions, years, wavelengths.

use super::Record;
use super::cell::{Cell, Notation, classify};
use super::header::{Top, counts_rows};
use crate::Number;
use crate::error::{Place, Result};

/// Fewer rows than this show no habit.
const ENOUGH_ROWS: usize = 3;
const YEARS: std::ops::RangeInclusive<f64> = 1500.0..=2200.0;

impl Top<'_> {
    /// Whether a first row of numbers is nevertheless names. Says so when it is a close call.
    pub(super) fn is_numeric_header(&self, index: usize) -> Result<bool> {
        let (row, below) = (&self.rows[index], &self.rows[index + 1..]);
        if row.len() != self.width || self.numeric.is_empty() {
            return Ok(false);
        }
        let place = Place::line(row.line);
        let quotes = |row: &Record| self.numeric.iter().filter(|&&c| row.is_quoted(c)).count();
        if quotes(row) == self.numeric.len() && quotes(&below[0]) < self.numeric.len()
            || has_corner(row, below)
        {
            return Ok(true);
        }
        // pandas writes every float with a point or an exponent, and whole names without.
        let is_whole = self.values(row).all(|field| integer(field).is_some());
        let is_float = |field| classify(field) != Cell::Number || integer(field).is_none();
        let stands_out = is_whole
            && below.len() >= ENOUGH_ROWS
            && below.iter().all(|row| self.values(row).all(is_float));
        if self.numeric.len() == 1 && stands_out && row.field(self.numeric[0]) == b"0" {
            let message = "`0` may be the name that pandas gives a Series, or the first value; pass --header or --no-header";
            return Err(self.origin.error_at(place, message));
        }
        let is_fraction = |field| classify(field) == Cell::Number && integer(field).is_none();
        let has_fractions = below.iter().any(|row| self.values(row).any(is_fraction));
        let has_labels = self.numeric.first() != Some(&0);
        let counts_from_zero = self.values(row).take(2).eq([b"0", b"1"]);
        let is_numbering = is_progression(self.values(row)) && (has_labels || counts_from_zero);
        let is_year = |field| real(field).is_some_and(|value| YEARS.contains(&value));
        let is_ordered = self.numeric.len() > 1 && is_monotone(self.values(row));
        let are_years = is_whole
            && is_ordered
            && self.values(row).all(is_year)
            && !below.iter().any(|row| self.values(row).any(is_year));

        let is_square = below.len() + 1 == self.numeric.len();
        let is_header = !is_square
            && (is_numbering && has_fractions && (counts_from_zero || self.numeric.len() > 2)
                || is_ordered && stands_out && self.numeric.len() > 2
                || are_years && (has_fractions || below.len() >= ENOUGH_ROWS));
        let is_axis = |row: &Record| self.numeric.len() > 2 && is_evenly_spaced(self.values(row));
        let is_doubtful = is_numbering && self.numeric.len() > 2
            || stands_out
            || are_years
            || below.len() >= ENOUGH_ROWS && is_axis(row) && !below.iter().any(is_axis);
        if is_header {
            self.origin.note_at(place, "read as column names; pass --no-header if it is data");
        } else if is_doubtful {
            self.origin.note_at(place, "read as data; pass --header if it names the columns");
        }
        Ok(is_header)
    }

    fn values<'a>(&self, row: &'a Record) -> impl Iterator<Item = &'a [u8]> {
        self.numeric.iter().map(|&column| row.field(column))
    }
}

/// Whether the row leaves the columns of an index without names, as pandas does.
fn has_corner(row: &Record, below: &[Record]) -> bool {
    let levels = row.fields().take_while(|field| field.is_empty()).count();
    let names = || row.fields().take(row.filled_len()).skip(levels);
    let labels = |level: usize| below.iter().map(move |row| row.field(level));
    // Columns that are empty throughout are a margin, not an index.
    let Some(first) = (0..levels).find(|&level| labels(level).any(|label| !label.is_empty()))
    else {
        return false;
    };
    let has_index = below.len() > 2 && counts_rows(labels(first));
    let has_words = labels(first).all(|label| classify(label) == Cell::Text);
    has_index || has_words || names().eq(labels(levels - 1)) || is_increasing(names())
}

fn real(field: &[u8]) -> Option<f64> {
    Notation::PLAIN
        .parse(field)
        .or_else(|| Notation::COMMA.parse(field))
        .map(|number| number.to_complex().re)
}

fn steps<'a>(fields: impl Iterator<Item = &'a [u8]>) -> Option<Vec<f64>> {
    let values = fields.map(real).collect::<Option<Vec<_>>>()?;
    Some(values.windows(2).map(|pair| pair[1] - pair[0]).collect())
}

fn is_monotone<'a>(fields: impl Iterator<Item = &'a [u8]>) -> bool {
    steps(fields).is_some_and(|steps| steps.iter().all(|step| step * steps[0] > 0.0))
}

fn is_evenly_spaced<'a>(fields: impl Iterator<Item = &'a [u8]>) -> bool {
    steps(fields).is_some_and(|steps| {
        steps.iter().all(|step| (step - steps[0]).abs() < 1e-3 * steps[0].abs())
    })
}

fn integer(field: &[u8]) -> Option<i64> {
    match Notation::PLAIN.parse(field)? {
        Number::Integer(n) => Some(n),
        _ => None,
    }
}

/// Whether there are two or more integers that rise in equal steps.
pub(super) fn is_progression<'a>(fields: impl Iterator<Item = &'a [u8]>) -> bool {
    let Some(terms) = fields.map(integer).collect::<Option<Vec<_>>>() else { return false };
    let mut steps = terms.windows(2).map(|pair| pair[1].checked_sub(pair[0]));
    steps.next().is_some_and(|first| first > Some(0) && steps.all(|step| step == first))
}

/// Whether the fields rise like an axis: from 0, in equal steps, or for a long way.
fn is_increasing<'a>(fields: impl Iterator<Item = &'a [u8]>) -> bool {
    const UNLIKELY_BY_CHANCE: usize = 8;
    let fields: Vec<_> = fields.collect();
    let value = |field| Notation::PLAIN.parse(field).map(|number| number.to_complex().re);
    let rises = fields.windows(2).all(|pair| value(pair[0]) < value(pair[1]));
    rises && (fields.first() == Some(&&b"0"[..]) || fields.len() >= UNLIKELY_BY_CHANCE)
        || fields.len() > 2 && is_progression(fields.into_iter())
}
