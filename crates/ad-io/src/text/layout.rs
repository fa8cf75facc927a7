//! Everything about a delimited table that is decided from its first rows.

use super::cell::{Cell, Notation, classify};
use super::header::{Top, counts_rows, has_number};
use super::{Record, Window, dialect};
use crate::error::{Error, Origin, Place, Result, unnamed_column};
use crate::number::KindTally;
use crate::source::{Description, LabelColumn};
use crate::{Delimiter, MAX_COLUMNS, ReadOptions, Schema, quoted, selection};

/// The most rows that are judged.
const SAMPLE_ROWS: usize = 2000;

pub(crate) struct Layout {
    pub(crate) description: Description,
    /// The first rows of data.
    pub(crate) rows: Vec<Record>,
    pub(super) delimiter: Delimiter,
    pub(super) notation: Notation,
    /// The line of the names, or 0.
    pub(super) header_line: u64,
}

impl Layout {
    /// Notes go to `origin`.
    pub(crate) fn detect(
        window: &Window<'_>,
        options: &ReadOptions,
        origin: &Origin,
    ) -> Result<Self> {
        let declared = dialect::declared_delimiter(window.bytes);
        let delimiter =
            options.delimiter.or(declared).unwrap_or_else(|| dialect::delimiter(window));
        let records = || window.records(delimiter).skip(usize::from(declared.is_some()));
        let mut rows: Vec<_> = records().filter(|row| !row.is_void()).take(SAMPLE_ROWS).collect();
        let with_numbers: Vec<_> = rows.iter().filter(|row| has_number(row)).collect();
        let width = dialect::usual_width(with_numbers.iter().copied())
            .ok_or_else(|| no_numbers(&rows, origin))?;
        if width > MAX_COLUMNS {
            return Err(
                origin.error(format!("{width} columns are past the limit of {MAX_COLUMNS}"))
            );
        }
        let typical: Vec<_> = with_numbers.into_iter().filter(|row| row.len() == width).collect();
        let numeric: Vec<_> = (0..width).filter(|&c| holds(&typical, c) == Cell::Number).collect();

        let top = Top { rows: &rows, width, numeric: &numeric, delimiter, is_edges: false, origin };
        let division = top.divide(options.header)?;
        let first_line = rows.get(division.first_data).ok_or_else(|| no_numbers(&[], origin))?.line;
        let header = match division.header {
            Some(index) => Some(rows[index].clone()),
            None if options.header.is_some() => None,
            None => commented_header(records().take_while(|row| row.line < first_line), &top),
        };
        let header_line = header.as_ref().map_or(0, |header| header.line);
        let names = header.map(|header| top.names(&header)).transpose()?;
        top.note_titles(&division);
        rows.drain(..division.first_data);
        Ok(Self { header_line, ..Self::describe(rows, width, names, delimiter, options, origin)? })
    }

    fn describe(
        rows: Vec<Record>,
        width: usize,
        mut names: Option<Vec<String>>,
        delimiter: Delimiter,
        options: &ReadOptions,
        origin: &Origin,
    ) -> Result<Self> {
        // Separators at the end of each line leave columns with neither name nor values.
        let named = names.as_ref().map_or(0, Vec::len);
        let filled = rows.iter().map(|row| row.filled_len().min(width)).max().unwrap_or(0);
        let width = named.max(filled).max(1);
        if let Some(names) = &mut names {
            names.resize(width, String::new());
        }
        let whole: Vec<_> = rows.iter().filter(|row| row.len() >= width).collect();
        let (mut labels, mut numeric) = (Vec::new(), Vec::new());
        for index in 0..width {
            let name = names.as_ref().map(|names| &*names[index]);
            match label_reason(&whole, index, name, labels.len() == index) {
                Some(reason) => {
                    let is_empty = whole.iter().all(|row| row.field(index).is_empty());
                    labels.push(LabelColumn { index, reason, is_empty });
                }
                None => numeric.push(index),
            }
        }
        let notation = dialect::notation(&rows, &numeric, delimiter, options, origin)?;
        let mut tally = KindTally::EMPTY;
        let fields = whole.iter().flat_map(|row| numeric.iter().map(|&column| row.field(column)));
        fields.filter_map(|field| notation.parse(field)).for_each(|number| tally.add(number));
        for (index, name) in names.iter_mut().flatten().enumerate().filter(|(_, n)| n.is_empty()) {
            *name = unnamed_column(index);
        }
        if options.columns.is_empty() && options.ignore_columns.is_empty() && numeric.len() > 1 {
            note_bookkeeping(&rows, &numeric, names.as_deref(), options.transpose, origin);
        }
        let description = Description {
            labels,
            ..Description::numeric(Schema::named(width, names), tally.kind(), None)
        };
        Ok(Self { description, rows, delimiter, notation, header_line: 0 })
    }
}

/// What most of a column's values are. A tie goes to numbers, so that the words are refused.
fn holds(rows: &[&Record], column: usize) -> Cell {
    let (mut numbers, mut words) = (0, 0);
    for row in rows {
        let cell = classify(row.field(column));
        numbers += usize::from(cell.is_numeric());
        words += usize::from(cell == Cell::Text);
    }
    match (numbers, words) {
        (0, 0) => Cell::Missing,
        _ if numbers >= words => Cell::Number,
        _ => Cell::Text,
    }
}

/// Why a column is not data, if it is not. `is_leading` tells that none before it is data.
fn label_reason(
    rows: &[&Record],
    column: usize,
    name: Option<&str>,
    is_leading: bool,
) -> Option<String> {
    let is_index = || is_leading || counts_rows(rows.iter().map(|row| row.field(column)));
    // pandas gives these names to an index that it has read back as a column.
    let is_nameless = |name: &str| name.is_empty() || name.starts_with("Unnamed: ");
    if name.is_some_and(is_nameless) && is_index() {
        return Some("has no name, so it labels the rows".to_owned());
    }
    match holds(rows, column) {
        Cell::Text => {
            let example = rows.iter().find(|row| classify(row.field(column)) == Cell::Text)?;
            Some(format!("holds text such as {}", quoted(&example.name(column))))
        }
        Cell::Missing if name.is_none_or(str::is_empty) => {
            rows.iter().all(|row| row.field(column).is_empty()).then(|| "is empty".to_owned())
        }
        _ => None,
    }
}

/// The last comment above the data, if it has a word for each column.
fn commented_header(above: impl Iterator<Item = Record>, top: &Top<'_>) -> Option<Record> {
    let header = above.filter(|record| record.is_comment).last()?.uncommented(top.delimiter);
    let is_prose = top.width == 1 && header.field(0).contains(&b' ');
    let is_fence = header.field(0).starts_with(b"```");
    let fits = header.len() == top.width && !header.is_void() && !has_number(&header);
    (fits && !is_prose && !is_fence).then_some(header)
}

/// A column of row numbers, identifiers or serial dates may yet be data: it is kept, with a word.
fn note_bookkeeping(
    rows: &[Record],
    numeric: &[usize],
    names: Option<&[String]>,
    is_transposed: bool,
    origin: &Origin,
) {
    const UNLIKELY_BY_CHANCE: usize = 5;
    const NAMES: [&str; 8] =
        ["id", "index", "level_0", "level_1", "date", "time", "datetime", "timestamp"];
    let counts =
        rows.len() >= UNLIKELY_BY_CHANCE && counts_rows(rows.iter().map(|row| row.field(0)));
    let levels = index_levels(rows, numeric.len());
    for &column in numeric {
        let name = names.map_or("", |names| &names[column]);
        if column < levels
            || column == 0 && counts
            || NAMES.iter().any(|known| name.eq_ignore_ascii_case(known))
        {
            let note = format!(
                "read as data, though it looks like a label; {} leaves it out",
                selection::leaving_out(column, names, is_transposed)
            );
            origin.note_at(Place::default().named_column(column, names), note);
        }
    }
}

/// How many leading columns look like the named levels of an index: two or more of integers, the
/// first of which repeats, that put the rows in strict order, before a column with fractions.
fn index_levels(rows: &[Record], numeric: usize) -> usize {
    const UNLIKELY_BY_CHANCE: usize = 4;
    let key = |row: &Record, levels: usize| -> Option<Vec<u64>> {
        row.fields().take(levels).map(|field| str::from_utf8(field).ok()?.parse().ok()).collect()
    };
    let is_index = |&levels: &usize| {
        let Some(keys) = rows.iter().map(|row| key(row, levels)).collect::<Option<Vec<_>>>() else {
            return false;
        };
        keys.is_sorted_by(|a, b| a < b)
            && keys.windows(2).any(|pair| pair[0][0] == pair[1][0])
            && rows.iter().any(|row| key(row, levels + 1).is_none())
    };
    (2..numeric.min(5)).filter(|_| rows.len() >= UNLIKELY_BY_CHANCE).find(is_index).unwrap_or(0)
}

fn no_numbers(rows: &[Record], origin: &Origin) -> Error {
    match rows {
        [] => origin.error("there are no rows of numbers"),
        [header] => {
            origin.error_at(Place::line(header.line), "no rows of numbers follow this line")
        }
        [_, second, ..] => origin.error_at(
            Place::line(second.line),
            format!(
                "there is no number in {} or the lines around it; name the separator with \
                 --delimiter, or pass --format edges for a list of edges",
                quoted(&second.summary())
            ),
        ),
    }
}
