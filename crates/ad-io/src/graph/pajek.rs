//! Pajek: `*Vertices n`, then sections of edges, arcs, lists or a matrix.

use super::builder::{Builder, Roster};
use crate::error::Result;
use crate::source::Content;
use crate::text::{Cell, Notation, Scanner, Text, classify};
use crate::{Number, ParallelEdges, ReadOptions, quoted};

const SHAPES: [&str; 8] =
    ["ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man"];

#[derive(Clone, Copy)]
enum Section {
    Vertices,
    Pairs {
        is_directed: bool,
    },
    Lists {
        is_directed: bool,
    },
    /// With the number of entries read.
    Matrix(usize),
    /// A partition, a vector or some other part of a project.
    Other,
}

pub(crate) fn has_heading(bytes: &[u8]) -> bool {
    let mut lines = bytes.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii);
    lines.find(|line| !line.is_empty() && line[0] != b'%').is_some_and(|line| {
        let word = line.split(u8::is_ascii_whitespace).next().unwrap_or_default();
        word.eq_ignore_ascii_case(b"*vertices") || word.eq_ignore_ascii_case(b"*network")
    })
}

struct Parser {
    lines: Scanner,
    graph: Builder,
    count: usize,
    /// In a two-mode network, the vertices of the first mode; a matrix has them as its rows.
    first_mode: Option<usize>,
}

pub(crate) fn open(text: Text, options: &ReadOptions) -> Result<Content> {
    let graph = Builder::new(ParallelEdges::Sum, options, &text.origin);
    let mut lines = Scanner::new(text);
    while lines.advance()? && lines.is(0, "*network") {}
    if !lines.is(0, "*vertices") {
        return Err(lines.error(
            "a Pajek file starts with a line such as `*Vertices 5`; add it, or pass --format edges",
        ));
    }
    let count = graph.check_count(lines.count(1)?, lines.record.line)?;
    let first_mode = lines.count(2).ok().filter(|first| (1..count).contains(first));
    let mut parser = Parser { lines, graph, count, first_mode };
    let mut section = Section::Vertices;
    while parser.lines.advance()? {
        if parser.lines.record.field(0).starts_with(b"*") {
            parser.end(section)?;
            section = parser.heading(section)?;
        } else {
            parser.read(&mut section)?;
        }
    }
    parser.end(section)?;
    parser.graph.finish(Roster::Counted(count))
}

impl Parser {
    fn heading(&self, before: Section) -> Result<Section> {
        let lines = &self.lines;
        if lines.record.field(1).starts_with(b":") && self.graph.edge_count() > 0 {
            lines.note("this relation was merged with those before it");
        }
        Ok(match &*lines.record.name(0).to_ascii_lowercase() {
            "*edges" => Section::Pairs { is_directed: false },
            "*arcs" => Section::Pairs { is_directed: true },
            "*edgeslist" => Section::Lists { is_directed: false },
            "*arcslist" => Section::Lists { is_directed: true },
            "*matrix" => Section::Matrix(0),
            "*vertices" if matches!(before, Section::Other) => Section::Other,
            "*partition" | "*vector" | "*permutation" | "*cluster" | "*hierarchy" => {
                lines.note(format!("skipped {}", quoted(&lines.record.summary())));
                Section::Other
            }
            "*network" | "*vertices" => {
                return Err(lines.error("a second network starts here; save one alone"));
            }
            other => {
                return Err(lines.error(format!("{} is not a section of a network", quoted(other))));
            }
        })
    }

    fn matrix_shape(&self) -> (usize, usize) {
        self.first_mode.map_or((self.count, self.count), |first| (first, self.count - first))
    }

    fn end(&self, section: Section) -> Result<()> {
        let (rows, columns) = self.matrix_shape();
        match section {
            Section::Matrix(found) if found != rows * columns => {
                Err(self.lines.cut_short(found, rows * columns, "matrix entries"))
            }
            _ => Ok(()),
        }
    }

    fn read(&mut self, section: &mut Section) -> Result<()> {
        let (rows, columns) = self.matrix_shape();
        let Self { lines, graph, count, first_mode } = self;
        let (record, line) = (&lines.record, lines.record.line);
        let is_number = |column| classify(record.field(column)) == Cell::Number;
        match section {
            Section::Vertices => {
                let vertex = lines.index(0, *count)?;
                if record.len() > 1 {
                    graph.marks.offer(vertex, "label", &record.name(1));
                }
                // Coordinates and a shape only say how it is drawn.
                let is_drawing = |&column: &usize| {
                    is_number(column) || SHAPES.iter().any(|shape| lines.is(column, shape))
                };
                let first = 2 + (2..record.len()).take_while(is_drawing).count();
                for column in (first..record.len()).step_by(2) {
                    graph.marks.offer(vertex, &record.name(column), &record.name(column + 1));
                }
            }
            Section::Pairs { is_directed } => {
                // An attribute such as `c Blue` starts with a letter.
                let has_weight = record.len() > 2
                    && (record.len() == 3 && !record.field(2).starts_with(b"[") || is_number(2));
                if has_weight {
                    graph.weights.offer("weight", record.field(2), line)?;
                }
                for column in (2 + usize::from(has_weight)..record.len()).step_by(2) {
                    graph.weights.offer(&record.name(column), record.field(column + 1), line)?;
                }
                graph.edge(
                    [lines.index(0, *count)?, lines.index(1, *count)?],
                    *is_directed,
                    line,
                )?;
            }
            Section::Lists { is_directed } => {
                for column in 1..record.len() {
                    graph.edge(
                        [lines.index(0, *count)?, lines.index(column, *count)?],
                        *is_directed,
                        line,
                    )?;
                }
            }
            Section::Matrix(found) => {
                for field in record.fields() {
                    if *found == rows * columns {
                        return Err(lines.error(format!(
                            "the matrix has more than {rows} x {columns} entries"
                        )));
                    }
                    let ends = [*found / columns, first_mode.unwrap_or(0) + *found % columns];
                    *found += 1;
                    if !Notation::PLAIN.parse(field).is_some_and(Number::is_zero) {
                        graph.weights.offer("weight", field, line)?;
                        graph.edge(ends.map(|end| end as u32), first_mode.is_none(), line)?;
                    }
                }
            }
            Section::Other => {}
        }
        Ok(())
    }
}
