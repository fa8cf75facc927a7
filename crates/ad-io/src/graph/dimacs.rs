//! DIMACS: `p edge n m`, then `e u v` for an edge and `a u v w` for an arc.

use super::builder::{Builder, Roster};
use crate::error::Result;
use crate::source::Content;
use crate::text::{Scanner, Text};
use crate::{Delimiter, ParallelEdges, ReadOptions, quoted};

const PROBLEMS: [&str; 9] = ["edge", "edges", "col", "sp", "max", "min", "asn", "mat", "tw"];

/// Whether the first line that is no comment states a problem.
pub(crate) fn has_problem_line(bytes: &[u8]) -> bool {
    let mut lines = bytes.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii);
    lines.find(|line| !line.is_empty() && line[0] != b'c').is_some_and(|line| {
        let mut words = str::from_utf8(line).unwrap_or_default().split_whitespace();
        words.next() == Some("p")
            && words.next().is_some_and(|word| PROBLEMS.contains(&word))
            && words.count() == 2
    })
}

pub(crate) fn open(text: Text, options: &ReadOptions) -> Result<Content> {
    // Many files give each edge in both directions.
    let mut graph = Builder::new(ParallelEdges::Once, options, &text.origin);
    let mut lines = Scanner::new(text);
    if !advance(&mut lines)? || !lines.is(0, "p") {
        return Err(lines.error(
            "a DIMACS file starts with a line such as `p edge 5 4`; add it, or pass --format edges",
        ));
    }
    let (count, announced) =
        (graph.check_count(lines.count(2)?, lines.record.line)?, lines.count(3)?);
    let names: &[&str] =
        if lines.is(1, "min") { &["low", "capacity", "cost"] } else { &["weight"] };
    let (mut found, mut is_coloured) = (0, false);
    while advance(&mut lines)? {
        let line = lines.record.line;
        if lines.is(0, "n") {
            let colour = lines.record.name(2);
            graph.marks.paint(lines.index(1, count)?, &colour);
            if !std::mem::replace(&mut is_coloured, true) {
                lines.note("the `n` lines, as here, give the vertices their colours");
            }
            continue;
        }
        // The PACE challenges leave out the letter.
        let first = usize::from(lines.is(0, "e") || lines.is(0, "a"));
        if first == 0 && lines.count(0).is_err() || lines.record.len() > first + 2 + names.len() {
            let message = format!(
                "{} is not a line of a graph: expected `e u v`, `a u v w` or `n v colour`",
                quoted(&lines.record.summary())
            );
            return Err(lines.error(message));
        }
        for (name, value) in names.iter().zip(lines.record.fields().skip(first + 2)) {
            graph.weights.offer(name, value, line)?;
        }
        graph.edge(
            [lines.index(first, count)?, lines.index(first + 1, count)?],
            lines.is(0, "a"),
            line,
        )?;
        found += 1;
    }
    // Some writers count each edge in both directions.
    if found < announced && 2 * found != announced {
        return Err(lines.cut_short(found, announced, "edges"));
    } else if found != announced {
        graph
            .origin
            .note(format!("it announces {announced} edges and lists {found}, which were read"));
    }
    graph.finish(Roster::Counted(count))
}

/// Moves past the comments, whose quotes need not be closed.
fn advance(lines: &mut Scanner) -> Result<bool> {
    loop {
        if lines.text.next_starts_with(b'c')? {
            lines.text.next_line()?;
        } else if !lines.text.next_record(Delimiter::Whitespace, &mut lines.record)? {
            return Ok(false);
        } else if !lines.record.is_void() && !lines.is(0, "c") {
            return Ok(true);
        }
    }
}
