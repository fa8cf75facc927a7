//! Streams the rows of a delimited table.

use super::cell::{Cell, Notation, classify};
use super::header::has_number;
use super::{Layout, Record, SkippedRows, Text};
use crate::error::{Error, Place, Result};
use crate::precision::Digits;
use crate::source::{Opened, Source};
use crate::{Decimal, Delimiter, Number, ReadOptions, counted, quoted, selection};

struct Rows {
    text: Text,
    record: Record,
    delimiter: Delimiter,
    notation: Notation,
    names: Option<Vec<String>>,
    width: usize,
    first_line: u64,
    /// The column of labels that is watched for a row of totals, until one is found.
    summary_column: Option<usize>,
    /// The line of the names, or 0.
    header_line: u64,
    is_transposed: bool,
    skipped: SkippedRows,
    /// In a single column, the first and the number of the blank lines since the last row. They
    /// may be missing values, unless they end the file.
    blanks: Option<(u64, u64)>,
}

pub(crate) fn open_table(mut text: Text, options: &ReadOptions) -> Result<Opened> {
    let window = text.window()?;
    let Layout { description, rows, delimiter, notation, header_line } =
        Layout::detect(&window, options, window.origin)?;
    let source = Rows {
        text,
        record: Record::default(),
        delimiter,
        notation,
        names: description.schema.names.clone(),
        width: description.schema.columns(),
        first_line: rows[0].line,
        summary_column: description.row_labels(),
        is_transposed: options.transpose,
        header_line,
        skipped: SkippedRows::default(),
        blanks: None,
    };
    Ok((description, Box::new(source)))
}

impl Source for Rows {
    fn advance(&mut self) -> Result<bool> {
        while self.text.next_record(self.delimiter, &mut self.record)? {
            let record = &self.record;
            if record.is_void() {
                self.pass_over();
            } else if record.line >= self.first_line {
                let fits = record.len() >= self.width && record.filled_len() <= self.width;
                if let Some((line, count)) = self.blanks.take() {
                    self.skipped.add(line, count);
                }
                self.note_summary();
                return if fits { Ok(true) } else { Err(self.ragged()) };
            }
        }
        self.skipped.note(&self.text.origin);
        Ok(false)
    }

    fn values(&self, columns: Option<&[usize]>, row: &mut Vec<Number>) -> Result<()> {
        let mut push = |column| match self.notation.parse(self.record.field(column)) {
            Some(number) => {
                row.push(number);
                Ok(())
            }
            None => Err(column),
        };
        let outcome = match columns {
            Some(columns) => columns.iter().try_for_each(|&column| push(column)),
            None => (0..self.width).try_for_each(push),
        };
        outcome.map_err(|column| self.not_a_number(column))
    }

    fn plain_rows(&mut self, at_most: usize, values: &mut Vec<f64>) -> usize {
        let Delimiter::Byte(separator @ (b',' | b';' | b'\t' | b'|')) = self.delimiter else {
            return 0;
        };
        // The general path passes the header, and counts the blank lines of a single column.
        let is_under_way = self.record.line >= self.first_line && self.width > 1;
        if !is_under_way || self.notation.decimal != Decimal::Point {
            return 0;
        }
        (0..at_most).take_while(|_| self.text.plain_line(separator, self.width, values)).count()
    }

    fn tally_digits(&self, columns: Option<&[usize]>, digits: &mut Digits) {
        match columns {
            Some(columns) => {
                columns.iter().for_each(|&column| digits.add(self.record.field(column)))
            }
            None => self.record.fields().for_each(|field| digits.add(field)),
        }
    }

    fn place(&self, column: usize) -> Place {
        Place::line(self.record.line).named_column(column, self.names.as_deref())
    }

    fn label(&self, column: usize) -> Option<String> {
        Some(self.record.name(column))
    }
}

impl Rows {
    /// Counts a comment or an empty line below the names, if it could have been a row.
    fn pass_over(&mut self) {
        let (record, line) = (&self.record, self.record.line);
        if line <= self.header_line {
            return;
        }
        if record.is_comment {
            let row = record.uncommented(self.delimiter);
            if row.len() >= self.width && row.filled_len() <= self.width && has_number(&row) {
                self.skipped.add(line, 1);
            }
        } else if self.width == 1 && (self.header_line > 0 || line > self.first_line) {
            self.blanks.get_or_insert((line, 0)).1 += 1;
        } else if record.len() >= self.width.max(2) {
            self.skipped.add(line, 1);
        }
    }

    /// A spreadsheet's row of totals is no sample, but only its author can be sure.
    fn note_summary(&mut self) {
        const WORDS: [&str; 6] = ["total", "totals", "grand total", "sum", "mean", "average"];
        let Some(column) = self.summary_column else { return };
        let label = self.record.field(column);
        if WORDS.iter().any(|word| label.eq_ignore_ascii_case(word.as_bytes())) {
            let label = quoted(&self.record.name(column));
            let note =
                format!("the row {label} is read as data; delete it if it sums up the others");
            self.text.origin.note_at(Place::line(self.record.line), note);
            self.summary_column = None;
        }
    }

    #[cold]
    fn ragged(&self) -> Error {
        let column = self.record.len().min(self.width);
        let message = format!(
            "the row has {} but the table has {}; correct it, or name the separator with --delimiter",
            counted(self.record.len(), "field"),
            self.width
        );
        self.text.origin.error_at(self.place(column), message)
    }

    #[cold]
    fn not_a_number(&self, column: usize) -> Error {
        let remedy = match classify(self.record.field(column)) {
            Cell::Number => {
                "its decimal mark is not that of the other rows; correct it, or pass --decimal \
                 point or --decimal comma"
            }
            Cell::Numbers => "remove the separators in it, or pass --delimiter or --decimal",
            _ => &format!(
                "correct it, pass --missing if it stands for no value, or leave the column out with {}",
                selection::leaving_out(column, self.names.as_deref(), self.is_transposed)
                    .trim_end_matches(',')
            ),
        };
        let message = format!("{} is not a number; {remedy}", quoted(&self.record.name(column)));
        self.text.origin.error_at(self.place(column), message)
    }
}
