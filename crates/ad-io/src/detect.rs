//! Chooses a file's reader: by the option, else by content, else by extension.

use std::path::Path;

use crate::error::{Origin, Result};
use crate::graph::{adjacency_list, dimacs, edges, gml, graph6, metis, pajek};
use crate::input::Bytes;
use crate::source::Content;
use crate::text::{self, Text, Window};
use crate::{Format, ReadOptions, archive, harwell_boeing, matrix_market, npy};

const ZIP_MAGIC: &[u8] = b"PK\x03\x04";

/// Signatures of files that people bring and we do not read, with what to do about each.
const FOREIGN: [(&[u8], &str); 13] = [
    (b"\x1f\x8b", "it is compressed twice; pipe it in: gunzip -c FILE | algdiv COMMAND -"),
    (b"\xfd7zXZ\0", "it is compressed with xz; pipe it in: xz -dc FILE | algdiv COMMAND -"),
    (b"BZh91AY&SY", "it is compressed with bzip2; pipe it in: bzip2 -dc FILE | algdiv COMMAND -"),
    (
        b"\x28\xb5\x2f\xfd",
        "it is compressed with zstd; pipe it in: zstd -dc FILE | algdiv COMMAND -",
    ),
    (
        b"\xd0\xcf\x11\xe0",
        "it is an old or an encrypted workbook; save it as .xlsx without a password, or as CSV",
    ),
    (b"MATLAB 7.3 MAT", "it is a MAT-file of version 7.3; save it with -v7"),
    (b"\x89HDF", "it is an HDF5 file; export the array as .npy or CSV"),
    (b"PAR1\x15", "it is a Parquet file; export the table as CSV"),
    (b"X\n\0\0\0", "it is a file of R; export the table with write.csv"),
    (b"RDX3\nX\n", "it is a file of R; export the table with write.csv"),
    (b"RDX2\nX\n", "it is a file of R; export the table with write.csv"),
    (
        b"\x80\x04\x95",
        "it is a Python pickle, which is never loaded; export it as .npy, CSV or GraphML",
    ),
    (
        b"\x80\x05\x95",
        "it is a Python pickle, which is never loaded; export it as .npy, CSV or GraphML",
    ),
];

pub(crate) fn open(bytes: Bytes, options: &ReadOptions, origin: &Origin) -> Result<Content> {
    open_as(bytes, &origin.name, false, options, origin)
}

/// `name` has the extension; `is_member` tells whether the bytes came out of a zip archive.
fn open_as(
    bytes: Bytes,
    name: &str,
    is_member: bool,
    options: &ReadOptions,
    origin: &Origin,
) -> Result<Content> {
    let (mut bytes, was_gzip) = archive::inflated(bytes, origin)?;
    let head = bytes.peek(512).map_err(|error| origin.unreadable(error))?;
    if head.is_empty() {
        return Err(origin.error("the file is empty"));
    } else if let Some((_, remedy)) = FOREIGN.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(origin.error(remedy));
    } else if head.get(257..262) == Some(b"ustar") && head.contains(&0) {
        return Err(origin.error("it is a tar archive; unpack it: tar -xf FILE"));
    } else if head.starts_with(ZIP_MAGIC) && is_member {
        return Err(origin.error("it is an archive within an archive; unzip it first"));
    } else if head.starts_with(ZIP_MAGIC) {
        return open_zip(bytes, options, origin);
    } else if matches!(head.get(124..128), Some(b"\0\x01IM" | b"\x01\0MI")) {
        #[cfg(feature = "mat")]
        return archive::mat::open(bytes, options, origin);
        #[cfg(not(feature = "mat"))]
        return Err(archive::lacks_feature("a MAT-file", "mat", origin));
    }
    if options.select.is_some() && !is_member {
        return Err(origin
            .error("it holds a single table, so leave out --select; --columns chooses columns"));
    }
    let by_content = head.starts_with(npy::MAGIC).then_some(Format::Npy);
    let by_name = format_of_name(name, was_gzip);
    if options.format.or(by_content).or(by_name) == Some(Format::Npy) {
        return npy::open(bytes, origin).map(Content::Rows);
    }
    open_text(Text::of(bytes, options, origin)?, by_name, options)
}

#[cfg(not(feature = "zip"))]
fn open_zip(_: Bytes, _: &ReadOptions, origin: &Origin) -> Result<Content> {
    Err(archive::lacks_feature("a zip archive, such as .npz or .xlsx", "zip", origin))
}

#[cfg(feature = "zip")]
fn open_zip(bytes: Bytes, options: &ReadOptions, origin: &Origin) -> Result<Content> {
    let package = archive::package::Package::open(bytes, origin)?;
    if package.find("xl/workbook.xml").is_some() {
        #[cfg(not(feature = "xlsx"))]
        return Err(archive::lacks_feature("a workbook", "xlsx", origin));
        #[cfg(feature = "xlsx")]
        {
            let lines = archive::xlsx::sheet_as_text(package, options)?;
            let delimiter = Some(crate::Delimiter::Byte(b'\t'));
            let options = ReadOptions { delimiter, encoding: None, ..options.clone() };
            let lines = Bytes::Stream(Box::new(std::io::Cursor::new(lines)));
            return open_text(Text::of(lines, &options, origin)?, None, &options);
        }
    }
    if package.find("[Content_Types].xml").or(package.find("mimetype")).is_some() {
        return Err(origin.error(
            "it is an office document of another kind; save the sheet as .xlsx, or as CSV",
        ));
    } else if archive::npz::is_npz(&package) {
        return archive::npz::open(package, options);
    }
    let (bytes, name) = package.into_chosen_file(options)?;
    open_as(bytes, &name, true, options, origin)
}

fn open_text(mut text: Text, by_name: Option<Format>, options: &ReadOptions) -> Result<Content> {
    let format = match options.format {
        Some(format) => format,
        None => format_of_text(&text.window()?, by_name, options)?,
    };
    match format {
        Format::MatrixMarket => matrix_market::open(text),
        Format::HarwellBoeing => harwell_boeing::open(text),
        Format::Edges => edges::open(text, options),
        Format::AdjacencyList => adjacency_list::open(text, options),
        Format::Graph6 => graph6::open(text, options),
        Format::Gml => gml::open(text, options),
        Format::Pajek => pajek::open(text, options),
        Format::Dimacs => dimacs::open(text, options),
        Format::Metis => metis::open(text, options),
        #[cfg(feature = "xml")]
        Format::GraphMl => crate::graph::graphml::open(text, options),
        #[cfg(feature = "xml")]
        Format::Gexf => crate::graph::gexf::open(text, options),
        #[cfg(not(feature = "xml"))]
        Format::GraphMl | Format::Gexf => Err(archive::lacks_feature("XML", "xml", &text.origin)),
        Format::Table | Format::Npy => text::open_table(text, options).map(Content::Rows),
    }
}

/// The format that an extension settles; `.csv` does not, as edge lists use it too.
fn format_of_name(name: &str, was_gzip: bool) -> Option<Format> {
    let name = name.to_ascii_lowercase();
    let name = name.strip_suffix(".gz").filter(|_| was_gzip).unwrap_or(&name);
    let format = Path::new(name).extension()?.to_str()?.parse().ok()?;
    // These tell themselves by their content, and their extensions have other uses.
    (![Format::Table, Format::Pajek, Format::Dimacs].contains(&format)).then_some(format)
}

fn format_of_text(
    window: &Window<'_>,
    named: Option<Format>,
    options: &ReadOptions,
) -> Result<Format> {
    let (bytes, start) = (window.bytes, window.bytes.trim_ascii_start());
    let holds =
        |word: &[u8]| memchr::memmem::find(&bytes[..bytes.len().min(1 << 12)], word).is_some();
    let marks = [
        (matrix_market::has_banner(bytes), Format::MatrixMarket),
        (start.starts_with(b"<") && holds(b"<graphml"), Format::GraphMl),
        (start.starts_with(b"<") && holds(b"<gexf"), Format::Gexf),
        (gml::has_graph(bytes), Format::Gml),
        (pajek::has_heading(bytes), Format::Pajek),
        (dimacs::has_problem_line(bytes), Format::Dimacs),
        (harwell_boeing::has_header(bytes), Format::HarwellBoeing),
        (adjacency_list::has_stamp(bytes), Format::AdjacencyList),
    ];
    if let Some(format) = marks.into_iter().find(|mark| mark.0).map(|mark| mark.1).or(named) {
        return Ok(format);
    } else if graph6::is_graph6(bytes) {
        return Ok(Format::Graph6);
    }
    let starts = |words: &[&[u8]]| words.iter().any(|word| start.starts_with(word));
    let remedy = if starts(&[b"digraph", b"graph ", b"graph{", b"strict "])
        && holds(b"{")
        && (holds(b"->") || holds(b"--"))
    {
        "it is a Graphviz file; export the graph as GraphML or as a list of edges"
    } else if starts(&[b"{\"", b"[{\"", b"[[", b"{\n", b"{\r", b"[\n", b"[\r"]) {
        "it is JSON or a printed array; export a table as CSV or .npy, and a graph as GraphML"
    } else if starts(&[b"<?xml", b"<!DOCTYPE", b"<html"]) {
        "it is XML or HTML, but neither GraphML nor GEXF; export the table as CSV"
    } else if starts(&[b"LEDA.GRAPH", b"DL n=", b"dl n=", b"DL N=", b"nodedef>"]) {
        "it is a LEDA, UCINET or GDF file; export the graph as GraphML or as a list of edges"
    } else if starts(&[b"# Created by Octave"]) && holds(b"# type: sparse") {
        "it is a sparse matrix in Octave's text; save it with -v7"
    } else if edges::is_edge_list(window, options)? {
        return Ok(Format::Edges);
    } else {
        return Ok(Format::Table);
    };
    Err(window.origin.error(remedy))
}
