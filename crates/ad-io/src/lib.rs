//! Reads tables, matrices and graphs as people save them, and writes tables without loss.
//!
//! The format, encoding, delimiter, decimal mark, titles and header are detected. Whatever is
//! guessed or skipped is sent to a [`Notify`], and what is ambiguous is refused with an [`Error`]
//! that names the place and the remedy. Messages call an option by its flag in the `algdiv`
//! command: `--skip-rows` is [`ReadOptions::skip_rows`].
//!
//! Every format can be read as a [`Table`]: a stream of rows of finite numbers.
//!
//! ```
//! use ad_io::{Input, ReadOptions, Table};
//!
//! let export = b"Readings\nday;left;right\nMon;1,5;2\nTue;2,5;3\n";
//! let input = Input::from_bytes("export.csv", export.to_vec());
//! let mut table = Table::open(input, &ReadOptions::default())?;
//! assert_eq!(table.schema().names.as_deref().unwrap(), ["left", "right"]);
//! assert_eq!(table.read_all::<f64>()?, [1.5, 2.0, 2.5, 3.0]);
//! # Ok::<(), ad_io::Error>(())
//! ```
//!
//! A [`Matrix`] is a square matrix or a graph as it is stored, dense or sparse, with the
//! [`Precision`] of its numbers. [`Points`] are coordinates. A [`TableWriter`] or
//! [`write_coordinates`] writes to a [`Destination`], which appears whole or not at all.
//!
//! # Formats and features
//! Delimited text, `.npy`, Matrix Market, Harwell-Boeing, Rutherford-Boeing, edge and adjacency
//! lists, graph6, GML, Pajek, DIMACS, METIS and XYZ need no feature. None of these is on by default:
//! - `gzip`: `.gz` of any format.
//! - `zip`: `.npz`, dense or SciPy's sparse, and a file in a zip archive.
//! - `mat`: MAT-files of level 5.
//! - `xml`: GraphML and GEXF.
//! - `xlsx`: Excel's workbooks.
//! - `all-formats`: all of them.

mod archive;
mod colours;
mod detect;
mod document;
mod error;
mod graph;
mod harwell_boeing;
mod head;
mod input;
mod matrix;
mod matrix_market;
mod npy;
mod number;
mod options;
mod points;
mod precision;
mod quoting;
mod selection;
mod source;
mod sparse;
mod store;
mod table;
mod text;
mod transposed;
mod write;
#[cfg(feature = "xml")]
mod xml;

pub use document::Document;
pub use encoding_rs::Encoding;
pub use error::{Error, Place};
pub use head::Head;
pub use input::Input;
pub use matrix::{Entries, Matrix, Pattern};
pub use number::{Kind, Number, Value};
pub use options::{Decimal, Delimiter, Format, Notify, ParallelEdges, ReadOptions};
pub use points::Points;
pub use precision::Precision;
pub use source::Schema;
pub use table::Table;
pub use write::{Destination, OutputFormat, TableWriter, write_coordinates};

use quoting::{counted, listed, printable, quoted, suggestion};

/// The most values in one row.
pub const MAX_COLUMNS: usize = 1 << 26;
/// The most rows and columns of a dense square matrix.
pub const MAX_ORDER: usize = 1 << 14;
/// The most rows and columns of a sparse matrix, and so the most vertices of a graph.
pub const MAX_SPARSE_ORDER: usize = 1 << 24;
/// The most entries that are held in memory or expanded from a sparse form.
pub const MAX_ENTRIES: usize = MAX_ORDER * MAX_ORDER;
/// The most bytes in one line of text.
pub const MAX_LINE_BYTES: usize = 1 << 28;
/// The most bytes that a compressed file, or one member of an archive, may expand to.
pub const MAX_EXPANDED_BYTES: u64 = 1 << 33;
