//! Writes a Matrix Market array. It is stored by columns, so all rows are held until the end.

use super::Destination;
use crate::store::Store;
use crate::{Error, Kind, Number, Value};

pub(super) fn write(values: &Store, columns: usize, output: &mut Destination) -> Result<(), Error> {
    const FLUSH_BYTES: usize = 1 << 16;
    let is_past_signed = |index| i64::from_number(values.get(index)).is_none();
    let field = match values.kind() {
        // Only SciPy knows this field, so it is kept for values that need it.
        Kind::Unsigned if (0..values.len()).any(is_past_signed) => "unsigned-integer",
        Kind::Integer | Kind::Unsigned => "integer",
        Kind::Real => "real",
        Kind::Complex => "complex",
    };
    let rows = values.len() / columns;
    let mut text =
        format!("%%MatrixMarket matrix array {field} general\n{rows} {columns}\n").into_bytes();
    for index in (0..columns).flat_map(|column| (0..rows).map(move |row| row * columns + column)) {
        match values.get(index) {
            Number::Complex(z) => {
                Number::Real(z.re).append_to(&mut text);
                text.push(b' ');
                Number::Real(z.im).append_to(&mut text);
            }
            number => number.append_to(&mut text),
        }
        text.push(b'\n');
        if text.len() >= FLUSH_BYTES {
            output.write(&text)?;
            text.clear();
        }
    }
    output.write(&text)
}
