//! What each format's reader provides.

use crate::error::{Place, Result};
use crate::{Kind, Number};

/// The names and shape of a table's rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schema {
    /// One name for each column.
    pub names: Option<Vec<String>>,
    /// The axes of one row, slowest first: `[8, 8]` for an array of shape `(n, 8, 8)`.
    pub row_shape: Vec<usize>,
    /// Whether the table is a one-dimensional array, which counts as a single row.
    pub is_vector: bool,
}

impl Schema {
    /// Flat rows without names.
    pub fn plain(columns: usize) -> Self {
        Self { names: None, row_shape: vec![columns], is_vector: false }
    }

    /// Flat rows, with names if there are any.
    pub fn named(columns: usize, names: Option<Vec<String>>) -> Self {
        Self { names, ..Self::plain(columns) }
    }

    /// The number of values in a row.
    pub fn columns(&self) -> usize {
        self.row_shape.iter().product()
    }
}

/// What is known of a file before its first row is read.
pub(crate) struct Description {
    /// All of the file's columns, those of labels included.
    pub(crate) schema: Schema,
    /// For text, the kind of the first rows.
    pub(crate) kind: Kind,
    /// Columns that hold no data, in ascending order.
    pub(crate) labels: Vec<LabelColumn>,
    /// Whether the format is one that only graphs use.
    pub(crate) is_graph: bool,
}

impl Description {
    pub(crate) fn numeric(schema: Schema, kind: Kind) -> Self {
        Self { schema, kind, labels: Vec::new(), is_graph: false }
    }
}

/// A column that is left out unless it is asked for.
pub(crate) struct LabelColumn {
    pub(crate) index: usize,
    /// Completes "skipped: it …".
    pub(crate) reason: String,
}

/// A stream of rows.
pub(crate) trait Source {
    /// Moves to the next row; false at the end.
    fn advance(&mut self) -> Result<bool>;

    /// Appends the given columns of the current row, or all of them; NaN marks a missing value.
    fn values(&self, columns: Option<&[usize]>, row: &mut Vec<Number>) -> Result<()>;

    /// Appends any next rows that the source can give as finite real numbers faster than through
    /// [`Source::advance`], and counts them. They do not become the current row.
    fn plain_rows(&mut self, _at_most: usize, _values: &mut Vec<f64>) -> usize {
        0
    }

    /// Where a column of the current row stands in the file.
    fn place(&self, column: usize) -> Place;

    /// The text in a label column of the current row.
    fn label(&self, _column: usize) -> Option<String> {
        None
    }
}

pub(crate) type Opened = (Description, Box<dyn Source>);

/// Implements [`Source::values`] for a row of `width` entries that cannot fail.
#[inline]
pub(crate) fn gather(
    width: usize,
    columns: Option<&[usize]>,
    row: &mut Vec<Number>,
    entry: impl Fn(usize) -> Number,
) {
    match columns {
        Some(columns) => row.extend(columns.iter().map(|&column| entry(column))),
        None => row.extend((0..width).map(entry)),
    }
}

/// A matrix whose entries come from a function of the row and the column.
pub(crate) struct Computed<F> {
    rows: usize,
    columns: usize,
    next_row: usize,
    entry: F,
}

impl<F: Fn(usize, usize) -> Number> Computed<F> {
    pub(crate) fn new(rows: usize, columns: usize, entry: F) -> Self {
        Self { rows, columns, next_row: 0, entry }
    }
}

impl<F: Fn(usize, usize) -> Number> Source for Computed<F> {
    fn advance(&mut self) -> Result<bool> {
        self.next_row += 1;
        Ok(self.next_row <= self.rows)
    }

    fn values(&self, columns: Option<&[usize]>, row: &mut Vec<Number>) -> Result<()> {
        gather(self.columns, columns, row, |column| (self.entry)(self.next_row - 1, column));
        Ok(())
    }

    fn place(&self, column: usize) -> Place {
        Place::row(self.next_row as u64 - 1).column(column)
    }
}
