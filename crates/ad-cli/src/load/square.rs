//! Tables that may be square matrices.

use std::collections::HashMap;

use ad_io::{MAX_ORDER, Table, Value};
use algebraic_diversity::front::words::counted;
use algebraic_diversity::{MatRef, Scalar};

use crate::error::{Error, Result};
use crate::terminal;

/// The first rows of a table: all of them if it is square, and otherwise enough to tell.
pub(crate) struct Head<T> {
    pub(crate) rows: Vec<T>,
    labels: Vec<String>,
}

/// A square matrix, stored by columns.
pub(crate) struct Square<T> {
    entries: Vec<T>,
    order: usize,
}

impl<T: Scalar + Value> Head<T> {
    pub(crate) fn read(table: &mut Table) -> Result<Self> {
        let mut head = Self { rows: Vec::new(), labels: Vec::new() };
        for _ in 0..=table.numeric_columns().min(MAX_ORDER) {
            if !table.append_row(&mut head.rows)? {
                break;
            }
            head.labels.extend(table.row_label());
        }
        Ok(head)
    }

    /// The row that goes with each column, if the table is square: by label, else by position.
    fn matching_rows(&self, table: &Table) -> Option<Vec<usize>> {
        let (count, columns) = (self.rows.len() / table.columns(), table.columns());
        if count != columns && count != table.numeric_columns() {
            return None;
        }
        let rows: HashMap<&String, usize> = self.labels.iter().zip(0..).collect();
        let names = table.schema().names.as_ref().filter(|_| rows.len() == count);
        let by_label =
            names.and_then(|names| names.iter().map(|name| rows.get(name).copied()).collect());
        let by_position = || {
            if count == table.numeric_columns() {
                table.numeric_positions()
            } else {
                (0..count).collect()
            }
        };
        Some(by_label.unwrap_or_else(by_position))
            .filter(|rows| rows.iter().all(|&row| row < count))
    }

    /// The matrix, if the table is square and `accept`s it; otherwise the rows back.
    pub(crate) fn into_square_if(
        self,
        table: &Table,
        accept: impl Fn(MatRef<'_, T>) -> bool,
    ) -> std::result::Result<Square<T>, Self> {
        let Some(rows) = self.matching_rows(table) else { return Err(self) };
        let order = rows.len();
        let is_as_read = rows.iter().copied().eq(0..self.rows.len() / order);
        let picked: Option<Vec<T>> = (!is_as_read).then(|| {
            rows.iter().flat_map(|row| &self.rows[row * order..][..order]).copied().collect()
        });
        let entries = picked.as_deref().unwrap_or(&self.rows);
        if !accept(MatRef::from_row_major_slice(entries, order, order)) {
            return Err(self);
        }
        if !is_as_read && self.rows.len() == order * order {
            terminal::note(&format!(
                "{}: the rows were put in the order of the columns",
                table.name()
            ));
        }
        Ok(Square::from_rows(picked.unwrap_or(self.rows), order))
    }

    pub(crate) fn into_square(self, table: &Table) -> Result<Square<T>> {
        self.into_square_if(table, |_| true).map_err(|head| {
            let (rows, columns) = (head.rows.len() / table.columns(), table.columns());
            let rows = if rows > table.numeric_columns() {
                "more rows".to_owned()
            } else {
                counted(rows, "row")
            };
            Error::failure(format!(
                "{}: a matrix must be square, but it has {} and {rows}; pass --input samples if \
                 the rows are samples, or --format edges if they are edges",
                table.name(),
                counted(columns, "column")
            ))
        })
    }
}

impl<T: Scalar> Square<T> {
    /// Transposes in place, tile by tile, so that a large matrix is never held twice.
    fn from_rows(mut entries: Vec<T>, order: usize) -> Self {
        const TILE: usize = 16;
        for top in (0..order).step_by(TILE) {
            for left in (0..=top).step_by(TILE) {
                for i in top..order.min(top + TILE) {
                    (left..i.min(left + TILE))
                        .for_each(|j| entries.swap(i * order + j, j * order + i));
                }
            }
        }
        Self { entries, order }
    }

    pub(crate) fn view(&self) -> MatRef<'_, T> {
        MatRef::from_column_major_slice(&self.entries, self.order, self.order)
    }
}
