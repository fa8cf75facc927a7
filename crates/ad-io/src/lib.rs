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
//! A [`TableWriter`] writes rows to a [`Destination`], which appears whole or not at all.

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

pub use encoding_rs::Encoding;
pub use error::{Error, Place};
pub use input::Input;
pub use number::{Kind, Number, Value};
pub use options::{Decimal, Delimiter, Format, Notify, ReadOptions};
pub use source::Schema;
pub use table::Table;
pub use write::{Destination, OutputFormat, TableWriter};

use quoting::{counted, listed, printable, quoted, suggestion};

/// The most values in one row.
pub const MAX_COLUMNS: usize = 1 << 26;
/// The most rows and columns of a square matrix, and so the most vertices of a graph.
pub const MAX_ORDER: usize = 1 << 14;
/// The most entries of a table that is held in memory or expanded from a sparse form.
pub const MAX_ENTRIES: usize = MAX_ORDER * MAX_ORDER;
/// The most bytes in one line of text.
pub const MAX_LINE_BYTES: usize = 1 << 28;
