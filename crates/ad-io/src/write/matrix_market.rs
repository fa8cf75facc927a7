//! Writes a Matrix Market array. It is stored by columns, so all rows are held until the end.

use super::Destination;
use crate::store::Store;
use crate::{Error, Kind, Number, Value};

pub(super) fn write(values: &Store, columns: usize, output: &mut Destination) -> Result<(), Error> {
    let is_past_signed = values.kind() == Kind::Unsigned
        && (0..values.len()).any(|index| i64::from_number(values.get(index)).is_none());
    let (field, rows) = (field_of(values.kind(), is_past_signed), values.len() / columns);
    let mut text =
        format!("%%MatrixMarket matrix array {field} general\n{rows} {columns}\n").into_bytes();
    for index in (0..columns).flat_map(|column| (0..rows).map(move |row| row * columns + column)) {
        append_value(values.get(index), &mut text);
        flush_if_full(&mut text, output)?;
    }
    output.write(&text)
}

pub(super) fn field_of(kind: Kind, is_past_signed: bool) -> &'static str {
    match kind {
        // Only SciPy knows this field, so it is kept for values that need it.
        Kind::Unsigned if is_past_signed => "unsigned-integer",
        Kind::Integer | Kind::Unsigned => "integer",
        Kind::Real => "real",
        Kind::Complex => "complex",
    }
}

/// Appends a value and ends its line.
pub(super) fn append_value(value: Number, text: &mut Vec<u8>) {
    match value {
        Number::Complex(z) => {
            Number::Real(z.re).append_to(text);
            text.push(b' ');
            Number::Real(z.im).append_to(text);
        }
        number => number.append_to(text),
    }
    text.push(b'\n');
}

pub(super) fn flush_if_full(text: &mut Vec<u8>, output: &mut Destination) -> Result<(), Error> {
    const FLUSH_BYTES: usize = 1 << 16;
    if text.len() >= FLUSH_BYTES {
        output.write(text)?;
        text.clear();
    }
    Ok(())
}
