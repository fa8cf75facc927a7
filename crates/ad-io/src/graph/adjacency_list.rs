//! NetworkX's adjacency lists: a vertex and its neighbours on one line, or on several.

use super::builder::{Builder, Roster};
use super::edges::dictionary;
use crate::error::{Place, Result};
use crate::source::Content;
use crate::text::{self, Notation, Record, Text};
use crate::{Delimiter, Number, ParallelEdges, ReadOptions};

/// NetworkX starts both kinds, and nothing else, with the program's name and `# GMT` and the time.
pub(crate) fn has_stamp(bytes: &[u8]) -> bool {
    let mut lines = bytes.split(|&byte| byte == b'\n');
    lines.next().is_some_and(|line| line.starts_with(b"#"))
        && lines.next().is_some_and(|line| line.starts_with(b"# GMT "))
}

pub(crate) fn open(mut text: Text, options: &ReadOptions) -> Result<Content> {
    let mut graph = Builder::new(ParallelEdges::Once, options, &text.origin);
    let window = text.window()?;
    let rows = |delimiter| {
        let rows = window.records(delimiter).filter(|row| !row.is_void()).take(200);
        rows.map(move |mut row| {
            dictionary::join_brackets(&mut row, delimiter);
            row
        })
    };
    let divides = |&delimiter: &Delimiter| rows(delimiter).any(|row| row.filled_len() > 1);
    let detected = || text::DELIMITERS.into_iter().find(divides).unwrap_or(Delimiter::Whitespace);
    let delimiter = options.delimiter.unwrap_or_else(detected);
    let is_multiline = rows(delimiter).any(|row| dictionary::is_one(row.field(1)));

    let mut record = Record::default();
    let mut advance = |record: &mut Record| -> Result<bool> {
        while text.next_record(delimiter, record)? {
            if !record.is_void() {
                dictionary::join_brackets(record, delimiter);
                return Ok(true);
            }
        }
        Ok(false)
    };
    while advance(&mut record)? {
        let line = record.line;
        let from = graph.vertex(record.field(0), line)?;
        if !is_multiline {
            for name in record.fields().skip(1).filter(|name| !name.is_empty()) {
                let to = graph.vertex(name, line)?;
                graph.edge([from, to], false, line)?;
            }
            continue;
        }
        let degree = Notation::PLAIN.parse(record.field(1)).and_then(Number::to_integer);
        let origin = graph.origin.clone();
        let misfit = || {
            origin.error_at(
                Place::line(line),
                "expected a vertex, its number of neighbours, and a line for each",
            )
        };
        for _ in 0..degree.filter(|_| record.filled_len() == 2).ok_or_else(misfit)? {
            if !advance(&mut record)?
                || record.filled_len() != 2
                || !dictionary::is_one(record.field(1))
            {
                return Err(misfit());
            }
            let to = graph.vertex(record.field(0), record.line)?;
            dictionary::offer(record.field(1), &mut graph.weights, record.line)?;
            graph.edge([from, to], false, record.line)?;
        }
    }
    if options.direction().is_none() {
        graph.origin.note("read as undirected adjacency lists; --directed keeps the directions");
    }
    graph.finish(Roster::Mentioned)
}
