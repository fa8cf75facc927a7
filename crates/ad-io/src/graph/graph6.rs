//! nauty's graph6, digraph6 and sparse6: one graph on a line, six bits in each character.

use super::builder::{Builder, Roster};
use super::too_many_vertices;
use crate::error::{Place, Result};
use crate::source::{Computed, Content, Description};
use crate::sparse::Sparse;
use crate::text::Text;
use crate::{Kind, MAX_SPARSE_ORDER, Number, ParallelEdges, Precision, ReadOptions, Schema};

const HEADERS: [&[u8]; 3] = [b">>graph6<<", b">>digraph6<<", b">>sparse6<<"];

#[derive(Clone, Copy, PartialEq)]
enum Variant {
    Graph,
    Digraph,
    Sparse,
}

struct Encoded {
    variant: Variant,
    vertices: usize,
    /// Six bits in each byte, the first bit highest.
    sextets: Vec<u8>,
}

/// Whether the text announces one of the three formats, or is a single valid line of one.
pub(crate) fn is_graph6(bytes: &[u8]) -> bool {
    let bytes = bytes.trim_ascii();
    HEADERS.iter().any(|header| bytes.starts_with(header))
        || bytes.len() > 1 && Encoded::parse(bytes).is_ok()
}

pub(crate) fn open(mut text: Text, options: &ReadOptions) -> Result<Content> {
    let origin = text.origin.clone();
    let mut graph = None;
    while let Some((line, bytes)) = text.next_line()? {
        let bytes = without_header(bytes.trim_ascii());
        if bytes.is_empty() {
            continue;
        }
        let place = Place::line(line);
        if graph.is_some() {
            let message = "a second graph starts here; pick one: sed -n 1p FILE | algdiv COMMAND -";
            return Err(origin.error_at(place, message));
        }
        graph =
            Some((Encoded::parse(bytes).map_err(|message| origin.error_at(place, message))?, line));
    }
    let (graph, line) = graph.ok_or_else(|| origin.error("there is no graph in the file"))?;
    if graph.variant != Variant::Sparse {
        return Ok(graph.into_rows(options.undirected));
    }
    let mut builder = Builder::new(
        ParallelEdges::Sum,
        &ReadOptions { directed: false, ..options.clone() },
        &origin,
    );
    graph.add_edges(&mut builder, line)?;
    Ok(match builder.finish(Roster::Counted(graph.vertices))? {
        // nauty counts from 0, as nameless variables do.
        Content::Sparse(sparse) => Content::Sparse(Sparse { names: None, ..sparse }),
        rows => rows,
    })
}

fn without_header(line: &[u8]) -> &[u8] {
    HEADERS.iter().find_map(|header| line.strip_prefix(*header)).unwrap_or(line)
}

impl Encoded {
    fn parse(line: &[u8]) -> std::result::Result<Self, String> {
        let (variant, body) = match line {
            [b'&', body @ ..] => (Variant::Digraph, body),
            [b':', body @ ..] => (Variant::Sparse, body),
            body => (Variant::Graph, body),
        };
        if let Some(index) = body.iter().position(|byte| !(b'?'..=b'~').contains(byte)) {
            let (position, byte) =
                (line.len() - body.len() + index + 1, body[index].escape_ascii());
            return Err(format!(
                "character {position} is `{byte}`, but graph6 uses only `?` to `~`"
            ));
        }
        let (size, data) = match body {
            [b'~', b'~', rest @ ..] => rest.split_at_checked(6),
            [b'~', rest @ ..] => rest.split_at_checked(3),
            _ => body.split_at_checked(1),
        }
        .ok_or("the line ends inside the number of vertices")?;
        let vertices = match size.iter().fold(0u64, |n, byte| n << 6 | u64::from(byte - b'?')) {
            0 => return Err("the graph has no vertices".into()),
            n if n > MAX_SPARSE_ORDER as u64 => return Err(too_many_vertices()),
            n => n as usize,
        };
        let needed = match variant {
            Variant::Graph => (vertices * (vertices - 1) / 2).div_ceil(6),
            Variant::Digraph => (vertices * vertices).div_ceil(6),
            Variant::Sparse => data.len(),
        };
        if data.len() != needed {
            let found = data.len();
            return Err(format!(
                "{vertices} vertices need {needed} characters of edges, not {found}"
            ));
        }
        Ok(Self { variant, vertices, sextets: data.iter().map(|byte| byte - b'?').collect() })
    }

    fn bit(&self, index: usize) -> u8 {
        self.sextets[index / 6] >> (5 - index % 6) & 1
    }

    fn into_rows(self, is_undirected: bool) -> Content {
        let n = self.vertices;
        let entry = move |row: usize, column: usize| {
            let (low, high) = (row.min(column), row.max(column));
            let bit = match self.variant {
                Variant::Digraph if is_undirected => {
                    self.bit(low * n + high) | self.bit(high * n + low)
                }
                Variant::Digraph => self.bit(row * n + column),
                _ if low == high => 0,
                _ => self.bit(high * (high - 1) / 2 + low),
            };
            Number::Integer(bit.into())
        };
        let description =
            Description::numeric(Schema::plain(n), Kind::Integer, Some(Precision::Integer));
        Content::Rows((
            Description { is_graph: true, ..description },
            Box::new(Computed::new(n, n, entry)),
        ))
    }

    /// Each item is a bit that steps the current vertex, then a vertex: a later one to jump to,
    /// or an earlier one to join.
    fn add_edges(&self, graph: &mut Builder, line: u64) -> Result<()> {
        let width = (usize::BITS - (self.vertices - 1).leading_zeros()) as usize;
        let mut current = 0;
        for start in (0..6 * self.sextets.len() / (width + 1)).map(|item| item * (width + 1)) {
            current += u32::from(self.bit(start));
            let other =
                (1..=width).fold(0, |x, offset| x << 1 | u32::from(self.bit(start + offset)));
            if current.max(other) as usize >= self.vertices {
                break;
            }
            if other > current {
                current = other;
                continue;
            }
            graph.edge([other, current], false, line)?;
        }
        Ok(())
    }
}
