//! Tells titles, column names and data apart at the top of a table.

use std::collections::HashSet;

use super::Record;
use super::cell::{Cell, Notation, classify};
use crate::error::{Origin, Place, Result};
use crate::{Delimiter, Number, counted, quoted};

/// The first rows of a file, without comments and blank lines, and what its columns hold.
pub(super) struct Top<'a> {
    pub(super) rows: &'a [Record],
    /// The number of fields in a row of data.
    pub(super) width: usize,
    /// The columns that hold numbers.
    pub(super) numeric: &'a [usize],
    pub(super) delimiter: Delimiter,
    pub(super) origin: &'a Origin,
}

/// Indices into [`Top::rows`].
pub(super) struct Division {
    pub(super) header: Option<usize>,
    pub(super) first_data: usize,
}

impl Top<'_> {
    /// `header` is the user's word on whether the first row holds names.
    pub(super) fn divide(&self, header: Option<bool>) -> Result<Division> {
        match header {
            Some(true) => return Ok(Division { header: Some(0), first_data: 1 }),
            Some(false) => return Ok(Division { header: None, first_data: 0 }),
            None => {}
        }
        let start = self.rows.iter().position(|row| self.is_data(row)).unwrap_or(self.rows.len());
        if let Some(last) = self.rows[..start].iter().rposition(|row| self.is_names(row)) {
            // A faulty row below the names is data to be refused, not a title to be skipped.
            let first_data =
                (last + 1..start).find(|&i| has_number(&self.rows[i])).unwrap_or(start);
            return Ok(Division { header: Some(self.best_names(last)), first_data });
        }
        if let Some(above) = start.checked_sub(1) {
            if self.has_numbered_names(above) {
                return Ok(Division { header: Some(above), first_data: start });
            }
            self.check_title(&self.rows[above])?;
        }
        Ok(if start + 1 < self.rows.len() && self.is_numeric_header(start) {
            Division { header: Some(start), first_data: start + 1 }
        } else {
            Division { header: None, first_data: start }
        })
    }

    /// Whether a row is one name short because the first column holds row names, as R writes it.
    pub(super) fn omits_row_names(&self, names: &Record) -> bool {
        let below = || self.rows.iter().filter(|row| row.line > names.line && has_number(row));
        names.len() + 1 == self.width
            && below().any(|row| row.filled_len() == self.width)
            && (self.numeric.first() != Some(&0)
                || below().all(|row| row.is_quoted(0) && !row.is_quoted(self.width - 1))
                || counts_rows(below().map(|row| row.field(0))))
    }

    /// Whether a row has a field for each column that is in use.
    pub(super) fn fits(&self, row: &Record) -> bool {
        let needed = self.numeric.last().map_or(0, |last| last + 1);
        row.len() >= needed && row.filled_len() <= self.width || self.omits_row_names(row)
    }

    fn count(&self, row: &Record, wanted: Cell) -> usize {
        self.numeric.iter().filter(|&&column| classify(row.field(column)) == wanted).count()
    }

    fn is_data(&self, row: &Record) -> bool {
        // A row of units has dashes for pure numbers.
        if self.numeric.iter().all(|&column| row.field(column) == b"-") {
            return false;
        }
        let has_text = row.fields().any(|field| classify(field) == Cell::Text);
        let holds_values = self.numeric.iter().any(|&column| !row.field(column).is_empty());
        !has_text || row.len() == self.width && holds_values && self.count(row, Cell::Text) == 0
    }

    /// Whether most fields above the numbers are words.
    fn is_names(&self, row: &Record) -> bool {
        let words = self.count(row, Cell::Text);
        let lone_word = self.omits_row_names(row) && !has_number(row) && self.width == 2;
        let is_full = words + 1 >= self.numeric.len() && row.filled_len() > 1 && !has_number(row);
        self.fits(row) && (2 * words > self.numeric.len() || is_full || lone_word)
    }

    /// Among adjacent rows of words, the names are the first that are all different: group
    /// headings above them repeat or leave gaps, and units come below.
    fn best_names(&self, last: usize) -> usize {
        let continues = |i: &usize| {
            self.is_names(&self.rows[*i]) && self.rows[*i].line + 1 == self.rows[*i + 1].line
        };
        let first = (0..last).rev().take_while(continues).last().unwrap_or(last);
        let is_distinct = |i: &usize| {
            let mut seen = HashSet::new();
            let mut names = self.rows[*i].fields().take(self.rows[*i].filled_len()).enumerate();
            names.all(|(column, name)| (column == 0 || !name.is_empty()) && seen.insert(name))
        };
        (first..=last).find(is_distinct).unwrap_or(last)
    }

    /// `time,400,410,420`: one word, then evenly spaced integers.
    fn has_numbered_names(&self, index: usize) -> bool {
        let row = &self.rows[index];
        row.len() == self.width && row.len() > 3 && is_progression(row.fields().skip(1))
    }

    /// Refuses a row just above the data that may be a faulty header or faulty data.
    fn check_title(&self, row: &Record) -> Result<()> {
        let place = Place::line(row.line);
        if row.len() == self.width && has_number(row) {
            let is_word = |&&column: &&usize| classify(row.field(column)) == Cell::Text;
            if let Some(&column) = self.numeric.iter().find(is_word) {
                let message = format!(
                    "{} stands among numbers, so this may be names or faulty data; pass --header \
                     if it is names, or --skip-rows {} to pass over it",
                    quoted(&row.name(column)),
                    row.line
                );
                return Err(self.origin.error_at(place.column(column), message));
            }
        }
        if row.filled_len() > 1 && !self.fits(row) && self.delimiter != Delimiter::Whitespace {
            let message = format!(
                "it has {} but the rows below have {}; correct it, or pass --skip-rows {} if it \
                 is a title",
                counted(row.len(), "field"),
                self.width,
                row.line
            );
            return Err(self.origin.error_at(place, message));
        }
        Ok(())
    }

    /// Whether a first row of numbers is nevertheless names. Says so when it is a close call.
    fn is_numeric_header(&self, index: usize) -> bool {
        let (row, below) = (&self.rows[index], &self.rows[index + 1..]);
        if row.len() != self.width {
            return false;
        }
        let quotes = |row: &Record| self.numeric.iter().filter(|&&c| row.is_quoted(c)).count();
        let names = || row.fields().take(row.filled_len()).skip(1);
        let has_index = below.len() > 2 && counts_rows(below.iter().map(|row| row.field(0)));
        let repeats_labels = names().eq(below.iter().map(|row| row.field(0)));
        if quotes(row) == self.numeric.len() && quotes(&below[0]) < self.numeric.len()
            || row.field(0).is_empty() && (repeats_labels || has_index || is_increasing(names()))
        {
            return true;
        }
        let values = || self.numeric.iter().map(|&column| row.field(column));
        let has_labels = self.numeric.first() != Some(&0);
        let counts_from_zero = values().take(2).eq([b"0", b"1"]);
        if !is_progression(values()) || !(has_labels || counts_from_zero) {
            return false;
        }
        let has_fractions = below.iter().any(|row| {
            let is_fraction = |field| classify(field) == Cell::Number && integer(field).is_none();
            self.numeric.iter().any(|&column| is_fraction(row.field(column)))
        });
        let is_square = below.len() + 1 == self.numeric.len();
        let is_header = has_fractions && !is_square && (counts_from_zero || self.numeric.len() > 2);
        let place = Place::line(row.line);
        if is_header {
            self.origin.note_at(place, "read as column names; pass --no-header if it is data");
        } else if self.numeric.len() > 2 {
            self.origin.note_at(place, "read as data; pass --header if it names the columns");
        }
        is_header
    }
}

pub(super) fn has_number(row: &Record) -> bool {
    row.fields().any(|field| classify(field).is_numeric())
}

/// Whether the fields are 0, 1, 2, … or 1, 2, 3, ….
pub(super) fn counts_rows<'a>(fields: impl Iterator<Item = &'a [u8]>) -> bool {
    let offset =
        |(field, row): (&[u8], i128)| Some(Notation::PLAIN.parse(field)?.to_integer()? - row);
    let mut offsets = fields.zip(0..).map(offset);
    offsets.next().is_some_and(|first| matches!(first, Some(0 | 1)) && offsets.all(|o| o == first))
}

fn integer(field: &[u8]) -> Option<i64> {
    match Notation::PLAIN.parse(field)? {
        Number::Integer(n) => Some(n),
        _ => None,
    }
}

/// Whether there are two or more integers that rise in equal steps.
fn is_progression<'a>(fields: impl Iterator<Item = &'a [u8]>) -> bool {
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
