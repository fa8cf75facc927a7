//! Edge lists: two vertices and perhaps a weight on each line.

use std::collections::HashMap;

use super::too_many_vertices;
use crate::error::{Origin, Place, Result};
use crate::source::{Description, Opened};
use crate::sparse::{Entry, Sparse};
use crate::text::{self, Cell, Layout, Notation, Record, SkippedRows, Text, Window, classify};
use crate::{Delimiter, Kind, MAX_ORDER, Notify, Number, ReadOptions, Schema};
use crate::{counted, listed, quoted};

const SAMPLE_ROWS: usize = 200;
const END_NAMES: [(&str, &str); 7] = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("node1", "node2"),
    ("node_1", "node_2"),
    ("vertex1", "vertex2"),
    ("tail", "head"),
];
const WEIGHT_NAMES: [&str; 3] = ["weight", "value", "w"];

/// Whether text that holds a graph lists its edges rather than its adjacency matrix.
pub(crate) fn is_edge_list(window: &Window<'_>, options: &ReadOptions) -> Result<bool> {
    let (_, rows) = first_rows(window, options);
    if rows.first().is_some_and(|row| named_ends(row).is_some()) {
        return Ok(true);
    }
    let silent = Origin { notify: Notify::default(), ..window.origin.clone() };
    let Ok(Layout { description, rows, .. }) = Layout::detect(window, options, &silent) else {
        return Ok(rows.iter().all(|row| row.len() <= 3 || has_attributes(row)));
    };
    let n = description.schema.columns() - description.labels.len();
    if n > 3 || rows.len() != n || description.labels.len() > 1 {
        return Ok(n <= 3);
    }
    let is_symmetric = (0..n).all(|i| (0..i).all(|j| rows[i].field(j) == rows[j].field(i)));
    let is_loopless = (0..n).all(|i| rows[i].field(i) == b"0");
    let could_be_edges = rows.iter().all(|row| row.fields().take(2).all(|f| integer(f).is_some()));
    if description.labels.is_empty() && could_be_edges && !is_symmetric && !is_loopless {
        return Err(window.origin.error_at(
            Place::line(rows[0].line),
            format!(
                "these {n} rows may be an adjacency matrix or {n} edges; pass --format table or \
                 --format edges"
            ),
        ));
    }
    Ok(false)
}

pub(crate) fn open_edges(mut text: Text, options: &ReadOptions) -> Result<Opened> {
    let origin = text.origin.clone();
    let (delimiter, mut rows) = first_rows(&text.window()?, options);
    let header = has_header(&rows, options).then(|| rows.remove(0));
    let columns = Columns::new(header.as_ref(), &origin);
    let weighted: Vec<_> = rows.iter().filter(|row| !has_attributes(row)).cloned().collect();
    let notation =
        text::notation(&weighted, columns.weight.as_slice(), delimiter, options, &origin)?;
    let first_line =
        rows.first().ok_or_else(|| origin.error("there are no edges in the file"))?.line;

    let mut graph = Builder::new(&origin, options.directed);
    let (mut record, mut skipped) = (Record::default(), SkippedRows::default());
    while text.next_record(delimiter, &mut record)? {
        if record.line >= first_line && !record.is_void() {
            graph.add(&record, &columns, notation)?;
        } else if record.is_comment && could_be_edge(&record, delimiter) {
            skipped.add(record.line, 1);
        }
    }
    skipped.note(&origin);
    Ok(graph.finish())
}

/// Whether a comment may be an edge from a vertex such as `#rust`.
fn could_be_edge(comment: &Record, delimiter: Delimiter) -> bool {
    !comment.field(0).get(1).is_some_and(u8::is_ascii_whitespace)
        && comment.uncommented(delimiter).len() > 1
}

/// The delimiter, and the first rows that have content.
fn first_rows(window: &Window<'_>, options: &ReadOptions) -> (Delimiter, Vec<Record>) {
    let declared = text::declared_delimiter(window.bytes);
    let rows = |delimiter| -> Vec<Record> {
        let records = window.records(delimiter).skip(usize::from(declared.is_some()));
        records.filter(|row| !row.is_void()).take(SAMPLE_ROWS).collect()
    };
    let divides = |&delimiter: &Delimiter| {
        let rows = rows(delimiter);
        let is_edge = |row: &&Record| row.len() > 1 && !row.field(0).contains(&b'{');
        2 * rows.iter().filter(is_edge).count() >= rows.len().max(1)
    };
    let detected = || text::DELIMITERS.into_iter().find(divides).unwrap_or(Delimiter::Whitespace);
    let delimiter = options.delimiter.or(declared).unwrap_or_else(detected);
    (delimiter, rows(delimiter))
}

fn find_name(row: &Record, name: &str) -> Option<usize> {
    row.fields().position(|field| field.eq_ignore_ascii_case(name.as_bytes()))
}

fn named_ends(row: &Record) -> Option<[usize; 2]> {
    END_NAMES.iter().find_map(|(from, to)| Some([find_name(row, from)?, find_name(row, to)?]))
}

/// Known names make a header, and so does a word above a column of numbers.
fn has_header(rows: &[Record], options: &ReadOptions) -> bool {
    let Some((first, below)) = rows.split_first() else { return false };
    let heads_numbers = |column| {
        classify(first.field(column)) == Cell::Text
            && !below.is_empty()
            && below.iter().all(|row| classify(row.field(column)) == Cell::Number)
    };
    let detected = || named_ends(first).is_some() || heads_numbers(2) || (0..2).all(heads_numbers);
    options.header.unwrap_or_else(detected)
}

/// Whether the line ends in a Python dictionary, as NetworkX writes it: `a b {'weight': 2}`.
fn has_attributes(row: &Record) -> bool {
    row.field(2).starts_with(b"{")
}

fn integer(field: &[u8]) -> Option<i128> {
    Notation::PLAIN.parse(field)?.to_integer()
}

/// Which fields hold what.
struct Columns {
    ends: [usize; 2],
    weight: Option<usize>,
    width: usize,
}

impl Columns {
    fn new(header: Option<&Record>, origin: &Origin) -> Self {
        let Some(header) = header else { return Self { ends: [0, 1], weight: Some(2), width: 3 } };
        let (named, width) = (named_ends(header), header.filled_len().max(2));
        let ends = named.unwrap_or([0, 1]);
        let third = (width == 3 && !ends.contains(&2)).then_some(2);
        let weight = WEIGHT_NAMES.iter().find_map(|name| find_name(header, name)).or(third);
        if named.is_none() {
            let note = "read as a header; pass --no-header if it is an edge";
            origin.note_at(Place::line(header.line), note);
        }
        let unused = (0..width).filter(|column| !ends.contains(column) && weight != Some(*column));
        let unused = listed(unused.map(|column| quoted(&header.name(column))));
        if !unused.is_empty() {
            origin.note(format!("skipped columns that are neither vertices nor weights: {unused}"));
        }
        Self { ends, weight, width }
    }
}

struct Builder {
    origin: Origin,
    directed: bool,
    names: Vec<String>,
    indices: HashMap<String, u32>,
    /// The weight and the line of each edge, as it was given.
    edges: HashMap<(u32, u32), (Number, u64)>,
    first_repeat: Option<u64>,
    lone_vertices: Vec<u32>,
}

impl Builder {
    fn new(origin: &Origin, directed: bool) -> Self {
        Self {
            origin: origin.clone(),
            directed,
            names: Vec::new(),
            indices: HashMap::new(),
            edges: HashMap::new(),
            first_repeat: None,
            lone_vertices: Vec::new(),
        }
    }

    fn add(&mut self, record: &Record, columns: &Columns, notation: Notation) -> Result<()> {
        let place = Place::line(record.line);
        if record.filled_len() > columns.width && !has_attributes(record) {
            let message = format!(
                "it has {}, but an edge is two vertices and perhaps a weight; add a header with \
                 source, target and weight, or pass --delimiter",
                counted(record.len(), "field")
            );
            return Err(self.origin.error_at(place.column(columns.width), message));
        }
        let from = self.vertex(record, columns.ends[0])?;
        if record.filled_len() == 1 {
            self.lone_vertices.push(from);
            return Ok(());
        }
        let (to, weight) =
            (self.vertex(record, columns.ends[1])?, self.weight(record, columns, notation)?);
        let same = self.edges.get(&(from, to));
        let opposite = self.edges.get(&(to, from)).filter(|_| !self.directed);
        if let Some((earlier, line)) = same.or(opposite)
            && earlier.to_complex() != weight.to_complex()
        {
            let remedy =
                if same.is_some() { "keep one" } else { "pass --directed if that is meant" };
            let message =
                format!("the edge weighs {weight} here but {earlier} on line {line}; {remedy}");
            return Err(self.origin.error_at(place, message));
        }
        if self.edges.insert((from, to), (weight, record.line)).is_some() {
            self.first_repeat.get_or_insert(record.line);
        }
        Ok(())
    }

    fn vertex(&mut self, record: &Record, column: usize) -> Result<u32> {
        let name = record.name(column);
        if let Some(&index) = self.indices.get(&name) {
            return Ok(index);
        }
        let place = Place::line(record.line).column(column);
        if name.is_empty() {
            return Err(self.origin.error_at(place, "the vertex has no name; fill it in"));
        }
        if self.names.len() == MAX_ORDER {
            return Err(self.origin.error_at(place, too_many_vertices()));
        }
        let index = self.names.len() as u32;
        self.indices.insert(name.clone(), index);
        self.names.push(name);
        Ok(index)
    }

    fn weight(&self, record: &Record, columns: &Columns, notation: Notation) -> Result<Number> {
        let column = if has_attributes(record) {
            record.fields().position(|field| field.ends_with(b"'weight':")).map(|key| key + 1)
        } else {
            columns.weight.filter(|&column| column < record.len())
        };
        let Some(column) = column else { return Ok(Number::Integer(1)) };
        let field = record.field(column);
        let field = field.strip_suffix(b"}").or_else(|| field.strip_suffix(b",")).unwrap_or(field);
        notation.parse(field).filter(|weight| weight.is_finite()).ok_or_else(|| {
            let message = format!(
                "the weight {} is not a finite number; correct it, or pass --header if the line \
                 names the columns",
                quoted(&record.name(column))
            );
            self.origin.error_at(Place::line(record.line).column(column), message)
        })
    }

    /// Vertices in ascending order if all are integers, else in order of appearance.
    fn order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.names.len()).collect();
        let numbers: Option<Vec<_>> =
            self.names.iter().map(|name| integer(name.as_bytes())).collect();
        if let Some(numbers) = numbers {
            order.sort_by_key(|&vertex| numbers[vertex]);
            if let Some(gap) = order.windows(2).find(|pair| numbers[pair[1]] > numbers[pair[0]] + 1)
            {
                self.origin.note(format!(
                    "numbers that no line mentions, such as {}, are not vertices; put an isolated \
                     vertex on a line of its own",
                    numbers[gap[0]] + 1
                ));
            }
        }
        order
    }

    fn finish(self) -> Opened {
        if let Some(line) = self.first_repeat {
            self.origin.note_at(Place::line(line), "edges that repeat, as here, count once");
        }
        if !self.lone_vertices.is_empty() {
            let names = listed(self.lone_vertices.iter().map(|&v| quoted(&self.names[v as usize])));
            self.origin.note(format!("lines with one field were read as vertices: {names}"));
        }
        let order = self.order();
        let mut position = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&vertex, rank)| position[vertex] = rank);
        let mut entries = Vec::new();
        for (&(from, to), &(value, _)) in &self.edges {
            let (row, column) = (position[from as usize], position[to as usize]);
            entries.push(Entry { row, column, value });
            if !self.directed && !self.edges.contains_key(&(to, from)) {
                entries.push(Entry { row: column, column: row, value });
            }
        }
        let n = order.len();
        let matrix = Sparse::new(n, n, Kind::Integer, entries);
        let names = order.into_iter().map(|vertex| self.names[vertex].clone()).collect();
        let description = Description::numeric(Schema::named(n, Some(names)), matrix.kind());
        (Description { is_graph: true, ..description }, Box::new(matrix))
    }
}
