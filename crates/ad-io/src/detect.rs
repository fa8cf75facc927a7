//! Chooses a file's reader: by the option, else by content, else by extension.

use std::path::Path;

use crate::error::{Origin, Result};
use crate::input::Bytes;
use crate::source::Opened;
use crate::text::{self, Text};
use crate::{Format, ReadOptions, graph, matrix_market, npy};

/// Signatures of files that people bring and we do not read, with what to do about each.
const FOREIGN: [(&[u8], &str); 9] = [
    (b"\x1f\x8b", "it is compressed with gzip; pipe it in: gunzip -c FILE | algdiv COMMAND -"),
    (b"\xfd7zXZ\0", "it is compressed with xz; pipe it in: xz -dc FILE | algdiv COMMAND -"),
    (
        b"\x28\xb5\x2f\xfd",
        "it is compressed with zstd; pipe it in: zstd -dc FILE | algdiv COMMAND -",
    ),
    (b"PK\x03\x04", "it is a zip archive; save an .xlsx sheet as CSV, or unzip an .npz"),
    (b"\xd0\xcf\x11\xe0", "it is an Excel workbook; save the sheet as CSV"),
    (b"MATLAB 5.0 MAT", "it is a MAT-file; export the matrix with writematrix"),
    (b"MATLAB 7.3 MAT", "it is a MAT-file; export the matrix with writematrix"),
    (b"\x89HDF", "it is an HDF5 file; export the array as .npy or CSV"),
    (b"PAR1\x15", "it is a Parquet file; export the table as CSV"),
];

pub(crate) fn open(mut bytes: Bytes, options: &ReadOptions, origin: &Origin) -> Result<Opened> {
    let head = bytes.peek(256).map_err(|error| origin.unreadable(error))?;
    if head.is_empty() {
        return Err(origin.error("the file is empty"));
    }
    if let Some((_, remedy)) = FOREIGN.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(origin.error(remedy));
    }
    let by_content = head.starts_with(npy::MAGIC).then_some(Format::Npy);
    let by_name = format_of_name(&origin.name);
    if options.format.or(by_content).or(by_name) == Some(Format::Npy) {
        return npy::open(bytes, origin);
    }
    let mut text = Text::open(bytes.into_reader(), &head, options, origin)?;
    let format = match options.format {
        Some(format) => format,
        None => format_of_text(&mut text, by_name, options)?,
    };
    match format {
        Format::MatrixMarket => matrix_market::open(text),
        Format::Edges => graph::open_edges(text, options),
        Format::Graph6 => graph::open_graph6(text),
        Format::Table | Format::Npy => text::open_table(text, options),
    }
}

/// The format that an extension settles; `.csv` does not, as edge lists use it too.
fn format_of_name(name: &str) -> Option<Format> {
    let format = Path::new(name).extension()?.to_str()?.parse().ok()?;
    (format != Format::Table).then_some(format)
}

fn format_of_text(text: &mut Text, named: Option<Format>, options: &ReadOptions) -> Result<Format> {
    let window = text.window()?;
    Ok(if matrix_market::has_banner(window.bytes) {
        Format::MatrixMarket
    } else if let Some(format) = named {
        format
    } else if graph::is_graph6(window.bytes) {
        Format::Graph6
    } else if options.directed || options.graph && graph::is_edge_list(&window, options)? {
        Format::Edges
    } else {
        Format::Table
    })
}
