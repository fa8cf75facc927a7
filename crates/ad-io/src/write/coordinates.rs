//! Writes a sparse matrix as Matrix Market coordinates.

use std::io;

use super::Destination;
use super::matrix_market::{append_value, field_of, flush_if_full};
use crate::number::KindTally;
use crate::{Error, Number, Value};

/// Writes a `general` Matrix Market file with these `(row, column, value)`, counted from 0.
///
/// Values get the shortest digits that read back exactly. The entries are walked twice, since the
/// file starts with their number. The caller commits the destination.
///
/// # Errors
/// If a value is not finite or lies outside `[rows, columns]`, or the destination fails.
pub fn write_coordinates<T: Value>(
    output: &mut Destination,
    [rows, columns]: [usize; 2],
    entries: impl Iterator<Item = (usize, usize, T)> + Clone,
) -> Result<(), Error> {
    let (mut count, mut tally, mut is_past_signed) = (0u64, KindTally::EMPTY, false);
    for (row, column, value) in entries.clone() {
        let number = value.to_number();
        if row >= rows || column >= columns || !number.is_finite() {
            let (row, column) = (row as u128 + 1, column as u128 + 1);
            let reason =
                format!("entry ({row}, {column}) is not a finite value within {rows} x {columns}");
            return Err(output.failure(io::Error::other(reason)));
        }
        count += 1;
        tally.add(number);
        is_past_signed |= matches!(number, Number::Unsigned(n) if n > i64::MAX as u64);
    }
    let (kind, mut digits) = (tally.kind(), itoa::Buffer::new());
    let field = if count == 0 { "real" } else { field_of(kind, is_past_signed) };
    let banner =
        format!("%%MatrixMarket matrix coordinate {field} general\n{rows} {columns} {count}\n");
    let mut text = banner.into_bytes();
    for (row, column, value) in entries {
        for index in [row, column] {
            text.extend_from_slice(digits.format(index + 1).as_bytes());
            text.push(b' ');
        }
        append_value(value.to_number().widened(kind), &mut text);
        flush_if_full(&mut text, output)?;
    }
    output.write(&text)
}
