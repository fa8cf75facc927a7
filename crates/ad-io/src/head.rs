//! Tables that may be square matrices.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::error::Result;
use crate::precision::Digits;
use crate::{MAX_ORDER, Precision, Table, Value, counted};

/// The first rows of a table: all of them if it is square, and otherwise enough to tell.
pub struct Head<T> {
    rows: Vec<T>,
    columns: usize,
    /// The row that goes with each column, if the table is square.
    matching: Option<Vec<usize>>,
    precision: Precision,
}

impl<T: Value> Head<T> {
    /// Reads at most one row more than a square table has.
    ///
    /// # Errors
    /// As [`Table::append_row`], and past [`MAX_ORDER`] columns.
    pub fn read(table: &mut Table) -> Result<Self> {
        let columns = table.columns();
        if columns > MAX_ORDER {
            let message =
                format!("{columns} columns are past the limit of {MAX_ORDER} for a dense matrix");
            return Err(table.origin.error(message));
        }
        let (mut rows, mut labels, mut digits) = (Vec::new(), Vec::new(), Digits::NONE);
        for _ in 0..=table.numeric_columns().min(MAX_ORDER) {
            if !table.append_row(&mut rows)? {
                break;
            }
            table.tally_digits(&mut digits);
            labels.extend(table.row_label());
        }
        let matching = matching_rows(rows.len() / columns, &labels, table);
        Ok(Self {
            rows,
            columns,
            matching,
            precision: table.file.precision.unwrap_or(digits.precision()),
        })
    }

    /// How these rows were stored.
    pub fn precision(&self) -> Precision {
        self.precision
    }

    /// The matrix, row by row, if the table is square. Each column gets the row with its label, or
    /// else the row in its position, so choosing columns chooses rows too.
    pub fn square(&self) -> Option<Cow<'_, [T]>> {
        let (matching, order) = (self.matching.as_ref()?, self.columns);
        if matching.iter().copied().eq(0..self.rows.len() / order) {
            return Some(Cow::Borrowed(&self.rows));
        }
        Some(matching.iter().flat_map(|row| &self.rows[row * order..][..order]).copied().collect())
    }

    /// [`Head::square`], with a note if rows were moved. `table` is the one that was read.
    ///
    /// # Errors
    /// If it is not square.
    pub fn into_square(self, table: &Table) -> Result<Vec<T>> {
        let count = self.rows.len() / self.columns;
        match self.square() {
            Some(Cow::Borrowed(_)) => Ok(self.rows),
            Some(Cow::Owned(entries)) => {
                if count == self.columns {
                    table.origin.note("the rows were put in the order of the columns");
                }
                Ok(entries)
            }
            None => {
                let is_longer = count > table.numeric_columns();
                Err(table.origin.error(format!(
                    "a matrix must be square, but it has {} and {}; pass --input samples if the \
                     rows are samples, or --format edges if they are edges",
                    counted(self.columns, "column"),
                    if is_longer { "more rows".to_owned() } else { counted(count, "row") }
                )))
            }
        }
    }

    /// The rows as they were read.
    pub fn into_rows(self) -> Vec<T> {
        self.rows
    }
}

fn matching_rows(count: usize, labels: &[String], table: &Table) -> Option<Vec<usize>> {
    if count != table.columns() && count != table.numeric_columns() {
        return None;
    }
    let rows: HashMap<&String, usize> = labels.iter().zip(0..).collect();
    let names = table.schema().names.as_ref().filter(|_| rows.len() == count);
    let by_label =
        names.and_then(|names| names.iter().map(|name| rows.get(name).copied()).collect());
    let by_position = || match count == table.numeric_columns() {
        true => table.numeric_positions(),
        false => (0..count).collect(),
    };
    Some(by_label.unwrap_or_else(by_position)).filter(|rows| rows.iter().all(|&row| row < count))
}
