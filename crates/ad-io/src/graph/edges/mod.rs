//! Edge lists: two vertices and perhaps more on each line.

mod columns;
pub(super) mod dictionary;
mod preamble;
mod recognise;
mod sample;

use super::builder::{Builder, Roster};
use super::vertices::{plain_number, vertex_number};
use crate::error::{Error, Place, Result};
use crate::source::Content;
use crate::text::{self, Cell, Notation, Record, SkippedRows, Text, classify};
use crate::{Delimiter, ParallelEdges, ReadOptions, counted, listed, quoted};
use columns::{Columns, direction_in};
use preamble::Preamble;
pub(crate) use recognise::is_edge_list;
use sample::Sample;

struct Reader {
    graph: Builder,
    columns: Columns,
    notation: Notation,
    preamble: Preamble,
    /// How many lines have one field, and the first few.
    lone_vertices: (usize, Vec<String>),
    /// Whether any edge has said that it is undirected, and any that it is directed.
    ways: [bool; 2],
    /// Whether a later line mentions one of the first two vertices, and the first in particular.
    first_recurs: [bool; 2],
    rows_read: u64,
    /// Each of these is noted once: an integer written as a float, a missing value, a code page.
    noted: [bool; 3],
}

pub(crate) fn open(mut text: Text, options: &ReadOptions) -> Result<Content> {
    let origin = text.origin.clone();
    let window = text.window()?;
    let (preamble, sample) = (Preamble::of(&window), Sample::of(&window, options));
    let heading = sample.heading(options, &origin)?;
    let (delimiter, rows) = (sample.delimiter, &sample.rows[heading.first_data..]);
    let columns = Columns::choose(&heading, rows, &preamble, options, &origin)?;
    let repeats = if preamble.is_multigraph { ParallelEdges::Sum } else { ParallelEdges::Once };
    let mut reader = Reader {
        graph: Builder::new(repeats, options, &origin),
        notation: text::notation(rows, columns.weight.as_slice(), delimiter, options, &origin)?,
        columns,
        preamble,
        lone_vertices: (0, Vec::new()),
        ways: [false; 2],
        first_recurs: [false; 2],
        rows_read: 0,
        noted: [false; 3],
    };

    let header_line = heading.header.as_ref().map_or(0, |header| header.line);
    let (mut record, mut skipped, mut repeated_header) =
        (Record::default(), SkippedRows::default(), None);
    while text.next_record(delimiter, &mut record)? {
        if record.is_void() {
            if record.is_comment && record.line > header_line && could_be_edge(&record, delimiter) {
                skipped.add(record.line, 1);
            }
        } else if record.line >= rows[0].line {
            let is_header = |header: &Record| {
                header.fields().eq(record.fields()) && classify(header.field(1)) == Cell::Text
            };
            if heading.header.as_ref().is_some_and(is_header) {
                repeated_header.get_or_insert(record.line);
            } else {
                dictionary::join_brackets(&mut record, delimiter);
                reader.add(&record)?;
            }
        }
    }
    skipped.note(&origin);
    if let Some(line) = repeated_header {
        origin.note_at(Place::line(line), "skipped the header where it repeats, as here");
    }
    if heading.header.is_none() && options.header.is_none() && !reader.preamble.is_konect {
        reader.check_first_row(&sample, heading.first_data)?;
    }
    reader.finish(options)
}

/// Whether a comment may be an edge from a vertex such as `#rust`.
fn could_be_edge(comment: &Record, delimiter: Delimiter) -> bool {
    !comment.field(0).get(1).is_some_and(u8::is_ascii_whitespace)
        && comment.uncommented(delimiter).len() > 1
}

impl Reader {
    fn add(&mut self, record: &Record) -> Result<()> {
        let Columns { ends, weight, direction, width, has_weights, .. } = self.columns;
        let (line, len) = (record.line, record.filled_len());
        let dictionary = Some(record.field(len.saturating_sub(1)))
            .filter(|field| len > 2 && dictionary::is_one(field));
        let len = len - usize::from(dictionary.is_some());
        if len > width {
            return Err(self.too_wide(record));
        }
        self.rows_read += 1;
        let is_lone = len == ends[0] + 1 && ends[0] < ends[1];
        let from = self.vertex(record, 0)?;
        if is_lone {
            self.lone_vertices.0 += 1;
            if self.lone_vertices.1.len() < 8 {
                self.lone_vertices.1.push(quoted(&record.name(ends[0])));
            }
            return Ok(());
        }
        let to = self.vertex(record, 1)?;
        if self.rows_read > 1 {
            self.first_recurs[0] |= from.min(to) < 2;
            self.first_recurs[1] |= from.min(to) == 0;
        }
        if let Some(dictionary) = dictionary {
            dictionary::offer(dictionary, &mut self.graph.weights, line)?;
        }
        let is_given = |&column: &usize| {
            column < len || dictionary.is_none() && column < record.len() && has_weights
        };
        if let Some(column) = weight.filter(is_given) {
            self.graph
                .weights
                .set(record.field(column), self.notation, || Place::line(line).column(column))?;
        }
        let own = direction.filter(|&column| !record.field(column).is_empty()).map(|column| {
            let message = || {
                format!(
                    "{} is neither Directed nor Undirected; correct it",
                    quoted(&record.name(column))
                )
            };
            direction_in(record.field(column)).ok_or_else(|| {
                self.graph.origin.error_at(Place::line(line).column(column), message())
            })
        });
        let own =
            own.transpose()?.inspect(|&is_directed| self.ways[usize::from(is_directed)] = true);
        self.graph.edge(
            [from, to],
            own.or(self.preamble.direction.map(|said| said.0)).unwrap_or(false),
            line,
        )
    }

    #[inline]
    fn vertex(&mut self, record: &Record, end: usize) -> Result<u32> {
        let column = self.columns.ends[end];
        let (field, place) = (record.field(column), || Place::line(record.line).column(column));
        let found = match (
            plain_number(field).or_else(|| self.unusual_number(record, column)),
            self.preamble.is_bipartite,
        ) {
            (Some(number @ 1..), true) => {
                self.graph.vertices.by_number(if end == 0 { number } else { -number })
            }
            (_, true) => {
                Err("the vertices of each side must be numbered from 1; correct it".to_owned())
            }
            (Some(number), false) => self.graph.vertices.by_number(number),
            (None, false) => self.graph.vertices.by_name(field),
        };
        found.map_err(|problem| self.graph.origin.error_at(place(), problem))
    }

    /// The integer that a field is in another spelling. Notes what is odd about a name.
    fn unusual_number(&mut self, record: &Record, column: usize) -> Option<i64> {
        let field = record.field(column);
        let number = vertex_number(field);
        let is_missing =
            matches!(field, b"NA" | b"NaN" | b"nan" | b"<NA>" | b"None" | b"NULL" | b"#N/A");
        let oddities =
            [number.is_some(), is_missing, !field.is_ascii() && str::from_utf8(field).is_err()];
        if let Some(index) = (0..3)
            .find(|&index| oddities[index] && !std::mem::replace(&mut self.noted[index], true))
        {
            let name = quoted(&record.name(column));
            self.graph.origin.note_at(Place::line(record.line).column(column), match (number, is_missing) {
                (Some(number), _) if index == 0 => format!("whole numbers are one vertex however they are written: {name} is {number}"),
                (_, true) => format!("{name} was read as a vertex; delete such lines if it is a missing value"),
                _ => "the names are not UTF-8 and were read as Windows-1252; --encoding chooses another".to_owned(),
            });
        }
        number
    }

    #[cold]
    fn too_wide(&self, record: &Record) -> Error {
        let found = counted(record.filled_len(), "field");
        let message = match self.columns.is_named {
            true => format!(
                "it has {found} but the header has {}; correct it, or pass --delimiter",
                self.columns.width
            ),
            false => format!(
                "it has {found}, but an edge is two vertices and perhaps a weight; choose with \
                 --weight 3 or --weight none, or pass --delimiter if names hold spaces"
            ),
        };
        self.graph.origin.error_at(Place::line(record.line).column(self.columns.width), message)
    }

    /// The first row was taken for an edge, but the whole file may hint that it is names or counts.
    fn check_first_row(&self, sample: &Sample, index: usize) -> Result<()> {
        let (row, origin) = (&sample.rows[index], &self.graph.origin);
        let (place, others) = (Place::line(row.line), self.rows_read - 1);
        let counts: Option<Vec<i64>> =
            row.fields().take(row.filled_len()).map(plain_number).collect();
        if let Some([vertices, .., edges]) = counts.as_deref() {
            let largest =
                self.graph.vertices.numbers().and_then(|numbers| numbers.iter().skip(2).max());
            if *edges as u64 == others
                && others > 2
                && largest.is_some_and(|largest| largest <= vertices)
            {
                let line = row.line;
                origin.note_at(place, format!("read as an edge; if it counts the vertices and edges, pass --skip-rows {line}"));
            } else if [*vertices, *edges] == [0, row.len() as i64 - 1]
                && !self.first_recurs[1]
                && sample.delimiter == Delimiter::Byte(b',')
            {
                origin.note_at(place, "read as an edge; pass --header if it numbers the columns");
            }
            return Ok(());
        }
        let is_words = row.filled_len() > 1
            && row
                .fields()
                .take(row.filled_len())
                .all(|field| classify(field) == Cell::Text && !dictionary::is_one(field));
        if !is_words || self.first_recurs[0] || others == 0 {
            return Ok(());
        }
        let mentions = sample.mentions(index);
        let is_apart =
            |other: &Record| other.fields().take(2).all(|field| mentions.get(field) == Some(&1));
        // Lists with spaces hardly ever have a header, and a graph in pieces explains a piece.
        if sample.delimiter == Delimiter::Whitespace
            || sample.rows[index + 1..].iter().any(is_apart)
        {
            origin.note_at(
                place,
                "read as an edge that touches no other; pass --header if it names the columns",
            );
            return Ok(());
        }
        Err(origin.error_at(place, format!(
            "{} may name the columns or be an edge that touches no other; pass --header or --no-header",
            quoted(&row.summary())
        )))
    }

    fn finish(mut self, options: &ReadOptions) -> Result<Content> {
        let (origin, preamble) = (self.graph.origin.clone(), &self.preamble);
        if let (count @ 1.., first) = self.lone_vertices {
            let names_hold_separators =
                first.iter().any(|name| name.contains([',', ';', ':', '|', '>']));
            let names =
                listed(first.into_iter().chain(std::iter::repeat(String::new())).take(count));
            if self.graph.edge_count() == 0 && names_hold_separators {
                return Err(origin.error(format!(
                    "no line has two vertices: {names}; fill them in, or pass --delimiter"
                )));
            }
            origin.note(format!("lines with one field were read as vertices: {names}"));
        }
        match (options.direction(), self.ways, preamble.direction) {
            (None, [false, true], _) => {
                origin.note("the edges say that they are directed; --undirected joins both ways")
            }
            (None, [true, true], _) => {
                origin.note("each edge is directed or not, as its line says")
            }
            (None, [false, false], Some((true, line))) => {
                origin.note_at(
                    Place::line(line),
                    "this makes the edges directed; --undirected joins both ways",
                );
            }
            _ => {}
        }
        if preamble.is_bipartite {
            origin.note("it is bipartite, so each side has its own numbers: the vertices are L1, L2, … and R1, R2, …");
        }
        for (count, sign) in preamble
            .sides
            .into_iter()
            .flatten()
            .zip([1, -1])
            .filter(|side| side.1 == 1 || preamble.is_bipartite)
        {
            for number in 1..=self.graph.check_count(count, 2)? as i64 {
                self.graph
                    .vertices
                    .by_number(sign * number)
                    .map_err(|problem| origin.error(problem))?;
            }
        }
        if let Some(count) = preamble.vertices.filter(|&count| count != self.graph.vertices.len()) {
            let found = self.graph.vertices.len();
            origin.note(format!("its comment counts {count} vertices, but the {found} that its lines mention were read"));
        }
        self.graph.finish(if preamble.is_bipartite { Roster::TwoSided } else { Roster::Mentioned })
    }
}
