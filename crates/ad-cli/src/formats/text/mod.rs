//! Text files: decoding, splitting into fields, and the layout of delimited tables.

mod cell;
mod decode;
mod dialect;
mod header;
mod layout;
mod plain;
mod reader;
mod record;
mod skipped;
mod stream;

pub(super) use cell::{Cell, Notation, classify};
pub(super) use dialect::{DELIMITERS, declared_delimiter, notation};
pub(super) use layout::Layout;
pub(super) use reader::open_table;
pub(super) use record::Record;
pub(super) use skipped::SkippedRows;
pub(super) use stream::{Text, Window};
