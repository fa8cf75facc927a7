//! The first rows of an edge list, and which of them are titles, names and edges.

use std::collections::HashMap;

use super::dictionary;
use crate::error::{Origin, Place, Result};
use crate::text::{self, Cell, Division, Record, Top, Window, classify};
use crate::{Delimiter, ReadOptions};

const SAMPLE_ROWS: usize = 500;
/// Titles fill no more rows than this.
const TOP_ROWS: usize = 20;
/// Pairs of names that only the ends of edges have, in lower case and without separators.
const END_NAMES: [(&str, &str); 12] = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("source", "destination"),
    ("origin", "destination"),
    ("tail", "head"),
    ("node1", "node2"),
    ("nodea", "nodeb"),
    ("vertex1", "vertex2"),
    ("endnodes1", "endnodes2"),
];
/// What may follow such a name, as in SNAP's `FromNodeId`.
const END_SUFFIXES: [&str; 5] = ["", "id", "node", "nodeid", "name"];

pub(super) struct Sample {
    pub(super) delimiter: Delimiter,
    pub(super) rows: Vec<Record>,
    /// The number of fields that most rows have.
    pub(super) width: usize,
    /// The last comment above the rows, as fields.
    commented: Option<Record>,
}

/// The top of an edge list.
pub(super) struct Heading {
    pub(super) header: Option<Record>,
    /// The header's names, with an empty one for row names that it omits.
    pub(super) names: Vec<String>,
    /// An index into the sample's rows.
    pub(super) first_data: usize,
}

/// A name in lower case, with only its letters and digits.
pub(super) fn folded(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn folded_names(row: &Record) -> Vec<String> {
    (0..row.len().min(64)).map(|column| folded(&row.name(column))).collect()
}

/// The columns that have the customary names of an edge's ends.
pub(super) fn named_ends(names: &[String]) -> Option<[usize; 2]> {
    let find = |word: &str, suffix: &str| {
        names.iter().position(|name| name.strip_suffix(suffix) == Some(word))
    };
    let mut pairs =
        END_SUFFIXES.iter().flat_map(|suffix| END_NAMES.iter().map(move |pair| (pair, suffix)));
    let ends =
        pairs.find_map(|((from, to), suffix)| Some([find(from, suffix)?, find(to, suffix)?]));
    // `node1, node2, node3` head a matrix.
    ends.filter(|_| !names.iter().any(|name| ["node3", "nodec", "vertex3"].contains(&&**name)))
}

impl Sample {
    pub(super) fn of(window: &Window<'_>, options: &ReadOptions) -> Self {
        let declared = text::declared_delimiter(window.bytes);
        let records = |delimiter| window.records(delimiter).skip(usize::from(declared.is_some()));
        let rows = |delimiter| -> Vec<Record> {
            let mut rows: Vec<_> =
                records(delimiter).filter(|row| !row.is_void()).take(SAMPLE_ROWS).collect();
            rows.iter_mut().for_each(|row| dictionary::join_brackets(row, delimiter));
            rows
        };
        let delimiter = options.delimiter.or(declared).unwrap_or_else(|| detected_delimiter(rows));
        let rows = rows(delimiter);
        let width = text::usual_width(rows.iter().filter(|row| row.filled_len() > 1)).unwrap_or(2);
        let comment =
            records(delimiter).take_while(Record::is_void).filter(|row| row.is_comment).last();
        let commented = comment.and_then(|comment| {
            let names =
                [delimiter, Delimiter::Whitespace].map(|delimiter| comment.uncommented(delimiter));
            names
                .into_iter()
                .find(|row| row.len() == width && named_ends(&folded_names(row)).is_some())
        });
        Self { delimiter, rows, width, commented }
    }

    /// How often each field stands where a vertex may, in the rows from `first` on.
    pub(super) fn mentions(&self, first: usize) -> HashMap<&[u8], usize> {
        let mut counts = HashMap::new();
        for field in self.rows[first..].iter().flat_map(|row| row.fields().take(4)) {
            *counts.entry(field).or_insert(0) += 1;
        }
        counts
    }

    /// Whether a field is a vertex of another row, and not just in a repeat of its own row.
    fn recurs(&self, index: usize, column: usize) -> bool {
        let row = &self.rows[index];
        let mut others = self.rows.iter().filter(|other| !other.fields().eq(row.fields()));
        others.any(|other| other.fields().take(4).any(|field| field == row.field(column)))
    }

    /// The row with the customary names of the ends, and their columns.
    pub(super) fn named_row(&self) -> Option<(usize, [usize; 2])> {
        self.rows.iter().take(TOP_ROWS).enumerate().find_map(|(index, row)| {
            let ends = named_ends(&folded_names(row))?;
            let is_wide_enough = row.len() + 1 >= self.width && row.filled_len() <= self.width + 1;
            let is_edge = |above: usize| {
                (0..2).any(|end| {
                    classify(self.rows[above].field(end)) == Cell::Text && self.recurs(above, end)
                })
            };
            (is_wide_enough
                && !(0..index).any(is_edge)
                && !ends.iter().any(|&column| self.recurs(index, column)))
            .then_some((index, ends))
        })
    }

    pub(super) fn has_commented_names(&self) -> bool {
        self.commented.is_some()
    }

    /// The columns that hold only numbers, below any words at the top that name no vertex.
    fn numeric_columns(&self) -> Vec<usize> {
        let is_numeric = |&column: &usize| {
            let typical = self.rows.iter().enumerate().filter(|(_, row)| row.len() == self.width);
            let cells: Vec<_> =
                typical.map(|(index, row)| (index, classify(row.field(column)))).collect();
            let Some(first) = cells.iter().take(TOP_ROWS).position(|cell| cell.1 == Cell::Number)
            else {
                return false;
            };
            let words = || cells[..first].iter().filter(|cell| cell.1 == Cell::Text);
            2 * words().count() <= cells.len()
                && cells[first..].iter().all(|cell| cell.1 != Cell::Text)
                && !words().any(|cell| self.recurs(cell.0, column))
        };
        (0..self.width.min(64)).filter(is_numeric).collect()
    }

    /// Divides the top as a table's is, with what the names of vertices tell besides.
    pub(super) fn heading(&self, options: &ReadOptions, origin: &Origin) -> Result<Heading> {
        let (rows, numeric) = (&self.rows[..], self.numeric_columns());
        let top = Top {
            rows,
            width: self.width,
            numeric: &numeric,
            delimiter: self.delimiter,
            is_edges: true,
            origin,
        };
        let named = self.named_row().filter(|_| options.header != Some(false));
        let mut division = match named {
            Some((index, ends)) => {
                let is_units =
                    |row: &&Record| ends.iter().all(|&end| matches!(row.field(end), b"" | b"-"));
                let units = rows.get(index + 1).filter(is_units).is_some();
                Division { header: Some(index), first_data: index + 1 + usize::from(units) }
            }
            None => top.divide(options.header)?,
        };
        if division.header.is_none()
            && options.header.is_none()
            && self.commented.is_none()
            && self.is_unlike_the_rest(division.first_data)
        {
            division =
                Division { header: Some(division.first_data), first_data: division.first_data + 1 };
        }
        if division.first_data >= rows.len() {
            return Err(origin.error("there are no edges in the file"));
        }
        let header = division.header.map(|index| rows[index].clone());
        if let Some(header) =
            header.as_ref().filter(|_| named.is_none() && options.header.is_none())
        {
            origin.note_at(
                Place::line(header.line),
                "read as a header; pass --no-header if it is an edge",
            );
        }
        let header = header.or_else(|| self.commented.clone().filter(|_| options.header.is_none()));
        let names =
            header.as_ref().map(|header| top.names(header)).transpose()?.unwrap_or_default();
        top.note_titles(&division);
        Ok(Heading { header, names, first_data: division.first_data })
    }

    /// Whether a row's first two fields are no vertices, by how they and the others are spelled.
    fn is_unlike_the_rest(&self, index: usize) -> bool {
        let Some((row, below)) = self.rows.get(index..).and_then(<[_]>::split_first) else {
            return false;
        };
        if below.is_empty() || row.filled_len() < 2 {
            return false;
        }
        let is_integer = |field: &[u8]| field.iter().all(u8::is_ascii_digit);
        let others = || below.iter().flat_map(|other| other.fields().take(2));
        // pandas numbers the columns that have no names, and writes every float with a point.
        let unnamed = usize::from(row.field(0).is_empty());
        if row
            .fields()
            .skip(unnamed)
            .zip(0..)
            .all(|(field, n): (_, u32)| field == n.to_string().as_bytes())
        {
            let has_weights = row.len() == 3
                && below.len() > 2
                && below.iter().all(|other| other.field(2).contains(&b'.'));
            return unnamed == 1
                || !others().any(is_integer)
                || has_weights && self.delimiter != Delimiter::Whitespace;
        }
        if (0..2).any(|column| self.recurs(index, column))
            || row.fields().any(|field| classify(field).is_numeric() || dictionary::is_one(field))
        {
            return false;
        }
        let has_digit = |field: &[u8]| field.iter().any(u8::is_ascii_digit);
        let [from, to] = [0, 1].map(|column| folded(&row.name(column)));
        let stem = [("1", "2"), ("a", "b"), ("0", "1"), ("i", "j"), ("x", "y")]
            .into_iter()
            .find_map(|(first, second)| {
                from.strip_suffix(first)
                    .filter(|stem| !stem.is_empty() && to.strip_suffix(second) == Some(stem))
            });
        let is_stem_of_none =
            |stem| !others().any(|field| folded(&text::decode_name(field)).starts_with(stem));
        unnamed == 1
            || stem.is_some_and(is_stem_of_none)
            || !row.fields().take(2).any(has_digit) && others().all(has_digit)
    }
}

/// The first delimiter that cuts most rows into two vertices and perhaps more.
fn detected_delimiter(rows: impl Fn(Delimiter) -> Vec<Record>) -> Delimiter {
    // In `a b 2,5` the comma is a decimal mark.
    let by_blanks = rows(Delimiter::Whitespace);
    let is_weighted = |row: &&Record| {
        row.len() == 3
            && classify(row.field(2)) == Cell::Number
            && !row.fields().take(2).any(|field| field.contains(&b','))
    };
    let is_comma_taken = 2 * by_blanks.iter().filter(is_weighted).count() > by_blanks.len();
    let divides = |&delimiter: &Delimiter| {
        let rows = rows(delimiter);
        let is_joined = |field: &[u8]| classify(field) == Cell::Numbers && !field.contains(&b',');
        let is_edge = |row: &&Record| row.filled_len() > 1 && !row.fields().take(2).any(is_joined);
        let (edges, below_titles) = (
            rows.iter().filter(is_edge).count(),
            rows.iter().skip_while(|row| !is_edge(row)).count(),
        );
        let is_usual = 2 * edges >= rows.len().max(1)
            || edges > 1 && 2 * edges > below_titles && rows.len() - below_titles <= TOP_ROWS;
        is_usual && !(is_comma_taken && delimiter == Delimiter::Byte(b','))
    };
    text::DELIMITERS.into_iter().find(divides).unwrap_or(Delimiter::Whitespace)
}
