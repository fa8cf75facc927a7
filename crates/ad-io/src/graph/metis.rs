//! METIS: a line of counts, then the neighbours of each vertex on a line of its own.

use super::builder::{Builder, Roster};
use crate::error::Result;
use crate::source::Content;
use crate::text::{Scanner, Text};
use crate::{Delimiter, ParallelEdges, ReadOptions};

const ADVICE: &str = "correct it, or pass --format edges if it is a list of edges";

pub(crate) fn open(text: Text, options: &ReadOptions) -> Result<Content> {
    let mut graph = Builder::new(ParallelEdges::Once, options, &text.origin);
    let mut lines = Scanner::new(text);
    let has_header = lines.advance()? && (2..=4).contains(&lines.record.len());
    let field = |column, default| {
        if column < lines.record.len() { lines.count(column).ok() } else { Some(default) }
    };
    let (
        true,
        Some(count),
        Some(edges),
        Some(code @ (0 | 1 | 10 | 11 | 100 | 101 | 110 | 111)),
        Some(constraints),
    ) = (has_header, field(0, 0), field(1, 0), field(2, 0), field(3, 1))
    else {
        return Err(lines.error(format!(
            "a METIS file starts with its numbers of vertices and edges; {ADVICE}"
        )));
    };
    let count = graph.check_count(count, lines.record.line)?;
    let sizes = code / 100;
    let first = (code / 10 % 10 * constraints.max(1)).saturating_add(sizes);
    let step = 1 + code % 10;

    // Each edge is listed from both ends, so these hashes of the two halves must cancel.
    let (mut vertex, mut listed, mut balance) = (0, 0usize, 0u64);
    while lines.text.next_record(Delimiter::Whitespace, &mut lines.record)? {
        let (record, line) = (&lines.record, lines.record.line);
        if record.is_comment || vertex as usize == count && record.is_void() {
            continue;
        }
        let len = record.filled_len();
        if vertex as usize == count {
            return Err(lines
                .error(format!("it announces {count} vertices, but more lines follow; {ADVICE}")));
        } else if len < first || (len - first) % step != 0 {
            return Err(lines.error(format!(
                "the weights that the first line announces are missing; {ADVICE}"
            )));
        }
        for (name, columns) in [("size", 0..sizes), ("weight", sizes..first)] {
            if !columns.is_empty() {
                let value: Vec<_> = columns.map(|column| record.name(column)).collect();
                graph.marks.offer(vertex, name, &value.join(" "));
            }
        }
        for column in (first..len).step_by(step) {
            let other = lines.index(column, count).map_err(|_| {
                lines.error(format!(
                    "neighbour {} is not a number from 1 to {count}; {ADVICE}",
                    (column - first) / step + 1
                ))
            })?;
            if step == 2 {
                graph.weights.offer("weight", record.field(column + 1), line)?;
            }
            graph.edge([vertex, other], false, line)?;
            balance = balance.wrapping_add(mixed(vertex, other)).wrapping_sub(mixed(other, vertex));
            listed += if vertex == other { 2 } else { 1 };
        }
        vertex += 1;
    }
    // Editors trim the empty lines of isolated vertices from the end.
    if listed != edges.saturating_mul(2) || balance != 0 {
        return Err(graph.origin.error(format!(
            "a METIS file lists each of its {edges} edges from both ends, but these {listed} neighbours \
             do not pair up so; {ADVICE}"
        )));
    }
    graph.finish(Roster::Counted(count))
}

fn mixed(from: u32, to: u32) -> u64 {
    let product = (u64::from(from) << 32 | u64::from(to)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (product ^ product >> 29).wrapping_mul(product | 1)
}
