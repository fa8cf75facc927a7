//! Readers and writers of tables, matrices and graphs.
//!
//! Every format is read as a [`Table`]: a stream of rows of numbers. This module uses nothing
//! else in the crate, so that the fuzz targets can compile it alone.

mod detect;
mod error;
mod graph;
mod input;
mod matrix_market;
mod npy;
mod number;
mod options;
mod quoting;
mod selection;
mod source;
mod sparse;
mod store;
mod table;
mod text;
mod transposed;
mod write;

pub use error::Error;
pub use input::Input;
pub use number::{Kind, Number, Value};
pub use options::{Decimal, Delimiter, Format, Notify, ReadOptions};
pub use quoting::{counted, is_unprintable, listed, printable, quoted, suggestion};
pub use source::Schema;
pub use table::Table;
pub use write::{Destination, OutputFormat, TableWriter};

/// The most values in one row.
pub const MAX_COLUMNS: usize = 1 << 26;
/// The most rows and columns of a square matrix, and so the most vertices of a graph.
pub const MAX_ORDER: usize = 1 << 14;
/// The most entries of a table that is held in memory or expanded from a sparse form.
pub const MAX_ENTRIES: usize = MAX_ORDER * MAX_ORDER;
/// The most bytes in one line of text.
pub const MAX_LINE_BYTES: usize = 1 << 28;
