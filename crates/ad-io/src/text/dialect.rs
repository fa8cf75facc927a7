//! Works out a table's delimiter and decimal mark.

use std::collections::BTreeMap;

use super::cell::{Cell, Notation, classify, is_grouped};
use super::record::is_line_end;
use super::{Record, Window};
use crate::error::{Origin, Place, Result};
use crate::{Decimal, Delimiter, ReadOptions, quoted};

/// In order of preference: the rarer a character is inside fields, the earlier.
pub(crate) const DELIMITERS: [Delimiter; 5] = [
    Delimiter::Byte(b'\t'),
    Delimiter::Byte(b';'),
    Delimiter::Byte(b'|'),
    Delimiter::Byte(b','),
    Delimiter::Whitespace,
];

/// The delimiter that a first line such as `sep=;` announces to Excel.
pub(crate) fn declared_delimiter(bytes: &[u8]) -> Option<Delimiter> {
    match bytes.split(|&byte| is_line_end(byte)).next()? {
        [b's', b'e', b'p', b'=', byte] => char::from(*byte).to_string().parse().ok(),
        _ => None,
    }
}

/// The first delimiter that cuts most rows into several fields and leaves no numbers joined.
pub(super) fn delimiter(window: &Window<'_>) -> Delimiter {
    const ROWS: usize = 200;
    const FIELDS: usize = 64;
    let mut best = (0, Delimiter::Byte(b','));
    for delimiter in DELIMITERS {
        let (mut numeric, mut divided, mut clean) = (0, 0, 0);
        for record in window.records(delimiter).filter(|record| !record.is_void()).take(ROWS) {
            let cells: Vec<Cell> = record.fields().take(FIELDS).map(classify).collect();
            if cells.iter().any(|cell| cell.is_numeric()) {
                numeric += 1;
                divided += usize::from(record.filled_len() > 1);
                clean += usize::from(record.len() > 1 && !cells.contains(&Cell::Numbers));
            }
        }
        let rows = window.records(delimiter).filter(|record| !record.is_void()).take(ROWS).count();
        // A title such as `Run 7` must not decide for a file whose rows it does not describe.
        let is_typical = |count: usize| 2 * count > numeric && 4 * count >= rows;
        let merit = match (is_typical(clean), is_typical(divided)) {
            (true, _) => return delimiter,
            (_, true) => 2,
            _ => usize::from(2 * clean > numeric),
        };
        if merit > best.0 {
            best = (merit, delimiter);
        }
    }
    best.1
}

/// The commonest number of fields; the larger of two that tie.
pub(crate) fn usual_width<'a>(records: impl Iterator<Item = &'a Record>) -> Option<usize> {
    let mut counts = BTreeMap::new();
    for record in records {
        *counts.entry(record.len()).or_insert(0usize) += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(width, _)| width)
}

/// The notation of the given columns, unless `1,234` could mean either of two numbers.
pub(crate) fn notation(
    rows: &[Record],
    columns: &[usize],
    delimiter: Delimiter,
    options: &ReadOptions,
    origin: &Origin,
) -> Result<Notation> {
    if let Some(decimal) = options.decimal {
        return Ok(Notation { decimal, grouped: true });
    }
    let (mut points, mut commas, mut doubtful) = (0usize, 0usize, None);
    let (mut dotted, mut dots) = (None, 0usize);
    for (row, &column) in rows.iter().flat_map(|row| columns.iter().map(move |c| (row, c))) {
        let field = row.field(column);
        match field.iter().rfind(|byte| matches!(byte, b'.' | b',')) {
            // Where the comma is taken, a point may well separate thousands.
            Some(b'.')
                if is_grouped(field, b'.')
                    && matches!(delimiter, Delimiter::Byte(b';' | b'\t')) =>
            {
                dotted = dotted.or(Some((row, column)));
                dots += 1;
            }
            Some(b'.') => points += usize::from(Notation::PLAIN.parse(field).is_some()),
            // Whoever separates fields by semicolons does so because the comma is taken.
            Some(_) if is_grouped(field, b',') && delimiter != Delimiter::Byte(b';') => {
                doubtful = doubtful.or(Some((row, column)));
            }
            Some(_) => commas += usize::from(Notation::COMMA.parse(field).is_some()),
            None => {}
        }
    }
    if let (Some((row, column)), 0, 0) = (dotted, points, commas) {
        let message = format!(
            "{} may have a decimal point or a thousands separator; pass --decimal point for the \
             first, or --decimal comma for the second",
            quoted(&row.name(column))
        );
        let place = Place::line(row.line).column(column);
        if delimiter == Delimiter::Byte(b';') {
            return Err(origin.error_at(place, message));
        }
        origin.note_at(place, format!("{message}; the first was assumed"));
    }
    match doubtful {
        _ if commas > points + if delimiter == Delimiter::Byte(b';') { 0 } else { dots } => {
            Ok(Notation::COMMA)
        }
        Some((row, column)) => Err(origin.error_at(
            Place::line(row.line).column(column),
            format!(
                "{} may have a decimal comma or a thousands separator; pass --decimal comma for \
                 the first, or --decimal point for the second",
                quoted(&row.name(column))
            ),
        )),
        None => Ok(Notation { decimal: Decimal::Point, grouped: false }),
    }
}
