//! Tells titles, column names and data apart at the top of a table.

use std::collections::HashSet;

use super::Record;
use super::cell::{Cell, Notation, classify};
use super::numeric_header::is_progression;
use crate::error::{Origin, Place, Result};
use crate::write::unguarded;
use crate::{Delimiter, counted, quoted};

/// The first rows of a file, without comments and blank lines, and what its columns hold.
pub(crate) struct Top<'a> {
    pub(crate) rows: &'a [Record],
    /// The number of fields in a row of data.
    pub(crate) width: usize,
    /// The columns that hold numbers.
    pub(crate) numeric: &'a [usize],
    pub(crate) delimiter: Delimiter,
    /// Whether the rows are edges, in which words and numbers alike are data.
    pub(crate) is_edges: bool,
    pub(crate) origin: &'a Origin,
}

/// Indices into [`Top::rows`].
pub(crate) struct Division {
    pub(crate) header: Option<usize>,
    pub(crate) first_data: usize,
}

impl Top<'_> {
    /// `header` is the user's word on whether the first row holds names.
    pub(crate) fn divide(&self, header: Option<bool>) -> Result<Division> {
        if let Some(has_names) = header {
            let first = (0..self.rows.len())
                .find(|&index| !self.is_plain_title(index, has_names))
                .unwrap_or(0);
            return Ok(Division {
                header: has_names.then_some(first),
                first_data: first + usize::from(has_names),
            });
        }
        let start = self.rows.iter().position(|row| self.is_data(row)).unwrap_or(self.rows.len());
        if let Some(last) = self.rows[..start].iter().rposition(|row| self.is_names(row)) {
            // A faulty row below the names is data to be refused, not a title to be skipped.
            let first_data =
                (last + 1..start).find(|&i| has_number(&self.rows[i])).unwrap_or(start);
            let levels = (first_data..self.rows.len())
                .take_while(|&i| self.is_level_of_names(last, i))
                .count();
            let is_index_name = |&i: &usize| levels > 0 && self.rows[i].filled_len() == 1;
            let first_data = (first_data + levels..self.rows.len())
                .find(|i| !is_index_name(i))
                .unwrap_or(first_data);
            return Ok(Division { header: Some(self.best_names(last)), first_data });
        }
        if let Some(above) = start.checked_sub(1) {
            if !self.is_edges && self.has_numbered_names(above) {
                return Ok(Division { header: Some(above), first_data: start });
            }
            self.check_title(&self.rows[above])?;
        }
        Ok(if start + 1 < self.rows.len() && !self.is_edges && self.is_numeric_header(start)? {
            Division { header: Some(start), first_data: start + 1 }
        } else {
            Division { header: None, first_data: start }
        })
    }

    /// Whether a row is one name short because the first column holds row names, as R writes it.
    pub(crate) fn omits_row_names(&self, names: &Record) -> bool {
        let below = || self.rows.iter().filter(|row| row.line > names.line && has_number(row));
        let last = self.width - 1;
        let are_counted = || counts_rows(below().map(|row| row.field(0)));
        let are_labels = || match self.is_edges {
            // The field too many may as well be a weight.
            true => {
                let is_weight = |field: &[u8]| {
                    field.starts_with(b"{")
                        || classify(field) == Cell::Number && field.contains(&b'.')
                };
                let has_weights = names.len() == 2 && below().any(|row| is_weight(row.field(last)));
                let are_quoted = || {
                    below().all(|row| row.is_quoted(0) && classify(row.field(0)) == Cell::Number)
                };
                names.len() > 1 && !has_weights && (are_quoted() || are_counted())
            }
            false => {
                self.numeric.first() != Some(&0)
                    || below().all(|row| row.is_quoted(0) && !row.is_quoted(last))
                    || are_counted()
            }
        };
        names.len() == last && below().any(|row| row.filled_len() == self.width) && are_labels()
    }

    /// Whether a row has a field for each column that is in use.
    pub(crate) fn fits(&self, row: &Record) -> bool {
        let needed = self.numeric.last().map_or(0, |last| last + 1);
        row.len() >= needed && row.filled_len() <= self.width || self.omits_row_names(row)
    }

    /// The header's names, without empty ones at the end.
    pub(crate) fn names(&self, header: &Record) -> Result<Vec<String>> {
        let place = Place::line(header.line);
        if !self.fits(header) {
            let found = counted(header.len(), "name");
            let message = format!(
                "the header has {found} but the rows have {} fields; name each",
                self.width
            );
            return Err(self.origin.error_at(place, message));
        }
        if !header.is_utf8() {
            let note =
                "the names are not UTF-8 and were read as Windows-1252; --encoding chooses another";
            self.origin.note_at(place, note);
        }
        let row_names = self.omits_row_names(header).then(String::new);
        let given =
            (0..header.filled_len()).map(|column| unguarded(&header.name(column)).to_owned());
        Ok(row_names.into_iter().chain(given).collect())
    }

    pub(crate) fn note_titles(&self, division: &Division) {
        const MOST: usize = 5;
        let (rows, origin) = (self.rows, self.origin);
        let skipped = (0..division.first_data).filter(|&index| Some(index) != division.header);
        for row in skipped.clone().take(MOST).map(|index| &rows[index]) {
            let note =
                format!("skipped {}: it is neither the names nor data", quoted(&row.summary()));
            origin.note_at(Place::line(row.line), note);
        }
        if let more @ 1.. = skipped.skip(MOST).count() {
            origin.note(format!("skipped {} of that kind", counted(more, "more line")));
        }
    }

    /// Whether a row is neither names nor data, even where the user has said which comes first.
    fn is_plain_title(&self, index: usize, has_names: bool) -> bool {
        let is_words = |row: &Record| row.fields().any(|field| classify(field) == Cell::Text);
        let row = &self.rows[index];
        let is_misfit = row.filled_len() == 1 && self.width > 1
            || self.delimiter == Delimiter::Whitespace && !self.fits(row);
        let is_short = row.len() == 1 && !self.omits_row_names(row);
        let has_names_below = || {
            self.rows[index + 1..].iter().take(20).any(|next| {
                self.fits(next) && next.filled_len() > 1 && (self.is_edges || self.is_names(next))
            })
        };
        is_words(row)
            && is_misfit
            && if has_names { is_short || has_names_below() } else { !self.is_data(row) }
    }

    /// Whether a row of numbers under the names lacks the label that the rows below it have, as
    /// the second level of pandas' columns does.
    fn is_level_of_names(&self, names: usize, index: usize) -> bool {
        let (row, below) = (&self.rows[index], &self.rows[index + 1..]);
        let is_corner = |row: &Record| row.field(0).is_empty();
        let labelled = below.iter().skip_while(|next| is_corner(next));
        let is_adjacent =
            row.line == self.rows[names].line + (index - names) as u64 && index < names + 4;
        is_adjacent
            && !self.is_edges
            && is_corner(&self.rows[names])
            && is_corner(row)
            && labelled.clone().count() > 0
            && !labelled.clone().any(is_corner)
    }

    fn count(&self, row: &Record, wanted: Cell) -> usize {
        self.numeric.iter().filter(|&&column| classify(row.field(column)) == wanted).count()
    }

    fn is_data(&self, row: &Record) -> bool {
        if self.is_edges {
            return self.is_edge(row);
        }
        // A row of units has dashes for pure numbers.
        if self.numeric.iter().all(|&column| row.field(column) == b"-") {
            return false;
        }
        let has_text = row.fields().any(|field| classify(field) == Cell::Text);
        let holds_values = self.numeric.iter().any(|&column| !row.field(column).is_empty());
        !has_text || row.len() == self.width && holds_values && self.count(row, Cell::Text) == 0
    }

    /// An edge may lack its weight, and a vertex may stand alone.
    fn is_edge(&self, row: &Record) -> bool {
        let is_weight = |field: &[u8]| field.starts_with(b"{") || classify(field) == Cell::Number;
        let has_shape = match row.filled_len() {
            // A title has spaces, a cell's worth of separators, a gap below it, or names to follow.
            1 => {
                let is_next = |next: &&Record| next.line == row.line + 1;
                let recurs = self.rows.iter().any(|other| {
                    other.line != row.line && other.fields().any(|field| field == row.field(0))
                });
                let is_bare = row.len() == 1
                    && !row.field(0).contains(&b' ')
                    && self.rows.iter().any(|next| is_next(&next));
                recurs || is_bare || has_number(row)
            }
            len => {
                len <= self.width
                    || len == 3 && is_weight(row.field(2))
                    || has_number(row) && row.fields().all(is_weight)
            }
        };
        has_shape && self.count(row, Cell::Text) == 0
    }

    /// Whether most fields above the numbers are words.
    fn is_names(&self, row: &Record) -> bool {
        let words = self.count(row, Cell::Text);
        let lone_word = self.omits_row_names(row) && !has_number(row) && self.width == 2;
        // Each level of an index leaves its column without a name.
        let unnamed =
            self.numeric.iter().take_while(|&&column| row.field(column).is_empty()).count();
        let is_full = words + unnamed.max(1) >= self.numeric.len()
            && row.filled_len() > 1
            && !has_number(row);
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
                     if it is names, {}or --skip-rows {} to pass over it",
                    quoted(&row.name(column)),
                    if self.is_edges { "--no-header if it is an edge, " } else { "" },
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
}

pub(crate) fn has_number(row: &Record) -> bool {
    row.fields().any(|field| classify(field).is_numeric())
}

/// Whether the fields are 0, 1, 2, … or 1, 2, 3, ….
pub(crate) fn counts_rows<'a>(fields: impl Iterator<Item = &'a [u8]>) -> bool {
    let offset =
        |(field, row): (&[u8], i128)| Some(Notation::PLAIN.parse(field)?.to_integer()? - row);
    let mut offsets = fields.zip(0..).map(offset);
    offsets.next().is_some_and(|first| matches!(first, Some(0 | 1)) && offsets.all(|o| o == first))
}
