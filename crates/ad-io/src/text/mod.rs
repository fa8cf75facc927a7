//! Text files: decoding, splitting into fields, and the layout of delimited tables.

mod cell;
mod decode;
mod dialect;
mod header;
mod layout;
mod numeric_header;
mod plain;
mod reader;
mod record;
mod scanner;
mod skipped;
mod stream;

pub(crate) use cell::{Cell, Notation, classify};
pub(crate) use decode::decode_name;
pub(crate) use dialect::{DELIMITERS, declared_delimiter, notation, usual_width};
pub(crate) use header::{Division, Top, counts_rows};
pub(crate) use layout::Layout;
pub(crate) use reader::open_table;
pub(crate) use record::Record;
pub(crate) use scanner::Scanner;
pub(crate) use skipped::SkippedRows;
pub(crate) use stream::{Text, Window};
