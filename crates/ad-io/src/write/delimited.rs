//! Writes CSV, TSV and space-separated text.

use crate::text::{Cell, classify};
use crate::{Number, printable};

/// A spreadsheet takes a cell that starts with one of these for a formula.
const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];

fn needs_guard(name: &str) -> bool {
    // Spreadsheets pass over blanks and control characters before they look.
    name.trim_start_matches(|c: char| c == '\'' || c.is_whitespace() || c.is_control())
        .starts_with(FORMULA_STARTS)
        && classify(name.as_bytes()) != Cell::Number
}

/// The name without the apostrophe that [`append_header`] puts before a would-be formula.
pub(crate) fn unguarded(name: &str) -> &str {
    name.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(name)
}

/// Names are all quoted if any could be taken for a number or for more than one field.
pub(super) fn append_header(
    names: &[String],
    separator: u8,
    for_terminal: bool,
    text: &mut Vec<u8>,
) {
    let is_plain = |name: &String| {
        name.chars().all(|c| c.is_alphanumeric() || "_.".contains(c))
            && classify(name.as_bytes()) == Cell::Text
    };
    let quote = if names.iter().all(is_plain) { "" } else { "\"" };
    for (column, name) in names.iter().enumerate() {
        let guard = if needs_guard(name) { "'" } else { "" };
        let name = if for_terminal { printable(name) } else { name.clone() }.replace('"', "\"\"");
        text.extend(format!("{quote}{guard}{name}{quote}").bytes());
        text.push(if column + 1 == names.len() { b'\n' } else { separator });
    }
}

pub(super) fn append_rows(rows: &[Number], columns: usize, separator: u8, text: &mut Vec<u8>) {
    for row in rows.chunks(columns) {
        for (column, number) in row.iter().enumerate() {
            number.append_to(text);
            text.push(if column + 1 == columns { b'\n' } else { separator });
        }
    }
}
