//! What each format's reader provides.

use crate::error::{Place, Result};
use crate::precision::Digits;
use crate::sparse::Sparse;
use crate::{Kind, Number, Precision};

/// The names and shape of a table's rows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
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
    /// `None` for text, whose digits are tallied as it is read.
    pub(crate) precision: Option<Precision>,
    /// The colour of each column of numbers.
    pub(crate) colours: Option<Vec<u32>>,
}

impl Description {
    pub(crate) fn numeric(schema: Schema, kind: Kind, precision: Option<Precision>) -> Self {
        Self { schema, kind, labels: Vec::new(), is_graph: false, precision, colours: None }
    }

    /// The column that labels the rows.
    pub(crate) fn row_labels(&self) -> Option<usize> {
        self.labels.iter().find(|label| !label.is_empty).map(|label| label.index)
    }

    /// The names of the columns of numbers.
    pub(crate) fn numeric_names(&self) -> Option<Vec<String>> {
        let is_label =
            |column| self.labels.binary_search_by_key(&column, |label| label.index).is_ok();
        let names = self.schema.names.as_ref()?.iter().enumerate();
        Some(names.filter(|pair| !is_label(pair.0)).map(|pair| pair.1.clone()).collect())
    }
}

/// A column that is left out unless it is asked for.
pub(crate) struct LabelColumn {
    pub(crate) index: usize,
    /// Completes "skipped: it …".
    pub(crate) reason: String,
    pub(crate) is_empty: bool,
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

    /// Tallies how the given columns of the current row, or all of them, were written.
    fn tally_digits(&self, _columns: Option<&[usize]>, _digits: &mut Digits) {}

    /// Where a column of the current row stands in the file.
    fn place(&self, column: usize) -> Place;

    /// The text in a label column of the current row.
    fn label(&self, _column: usize) -> Option<String> {
        None
    }
}

pub(crate) type Opened = (Description, Box<dyn Source>);

/// What a format's reader makes of a file.
pub(crate) enum Content {
    Rows(Opened),
    Sparse(Sparse),
}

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
