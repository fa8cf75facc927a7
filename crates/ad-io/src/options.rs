use std::str::FromStr;
use std::sync::Arc;

use encoding_rs::Encoding;

use crate::Number;
use crate::text::Notation;

/// How to read a file. Whatever is left at its default is detected.
///
/// Fields will be added, so end a literal with `..ReadOptions::default()`.
#[derive(Clone, Default)]
pub struct ReadOptions {
    /// The file's format.
    pub format: Option<Format>,
    /// Whether a graph is wanted, so that a narrow table is an edge list.
    pub graph: bool,
    /// Whether a graph would do, so that a table headed `source,target` is an edge list.
    pub maybe_graph: bool,
    /// Whether each edge points from its first vertex to its second only, whatever the file says.
    pub directed: bool,
    /// Whether each edge joins its vertices both ways, whatever the file says.
    pub undirected: bool,
    /// The columns of an edge list that hold the two vertices: names, or numbers from 1.
    pub ends: Option<[String; 2]>,
    /// The column or attribute that holds an edge's weight, or `none`.
    pub weight: Option<String>,
    /// What an edge that repeats means.
    pub parallel_edges: Option<ParallelEdges>,
    /// The attribute that holds a vertex's colour.
    pub colour_by: Option<String>,
    /// The array, sheet or member to read, by name or by number from 1.
    pub select: Option<String>,
    /// The encoding of text without a byte-order mark.
    pub encoding: Option<&'static Encoding>,
    /// What separates fields.
    pub delimiter: Option<Delimiter>,
    /// The decimal mark. Naming one makes the other a thousands separator.
    pub decimal: Option<Decimal>,
    /// Whether the first row holds names.
    pub header: Option<bool>,
    /// Lines of text to pass over first.
    pub skip_rows: u64,
    /// Columns to keep, in this order: names, numbers from 1, or ranges. Empty keeps all.
    pub columns: Vec<String>,
    /// Columns to leave out, spelled in the same way.
    pub ignore_columns: Vec<String>,
    /// Whether to exchange rows and columns. Names of the file's columns choose before that, and
    /// numbers after it.
    pub transpose: bool,
    /// Whether rows with a missing value are dropped instead of refused.
    pub drop_missing: bool,
    /// Whether a missing value is handed on as NaN, unless its row is dropped.
    pub keep_missing: bool,
    /// Further numbers and words that stand for a missing value, such as `-99`.
    pub missing: Vec<String>,
    /// Whether the table is complex even though its first rows are real.
    pub complex: bool,
    /// Who hears of everything that was skipped or assumed.
    pub notify: Notify,
    /// Unlike the attribute, this allows the syntax that updates a struct.
    #[doc(hidden)]
    pub non_exhaustive: Reserved,
}

/// A type that other crates cannot name.
#[derive(Clone, Default)]
pub struct Reserved(());

impl ReadOptions {
    /// Whether edges are directed, if the user has said.
    pub(crate) fn direction(&self) -> Option<bool> {
        (self.directed || self.undirected).then_some(self.directed)
    }

    pub(crate) fn ignores_weights(&self) -> bool {
        self.weight.as_deref() == Some("none")
    }

    pub(crate) fn missing_codes(&self) -> MissingCodes {
        let mut codes = MissingCodes::default();
        for code in self.missing.iter().map(|code| code.trim().as_bytes()) {
            match Notation::PLAIN.parse(code).or_else(|| Notation::COMMA.parse(code)) {
                Some(number) => codes.numbers.push(number.to_complex().re),
                None => codes.words.push(code.to_vec()),
            }
        }
        codes
    }
}

#[derive(Clone, Default)]
pub(crate) struct MissingCodes {
    pub(crate) numbers: Vec<f64>,
    pub(crate) words: Vec<Vec<u8>>,
}

impl MissingCodes {
    /// A code such as -99.99 is another number once it has been stored in single precision.
    #[inline]
    pub(crate) fn holds(&self, number: Number) -> bool {
        let is_code = |&code: &f64| {
            [code, f64::from(code as f32)].map(Into::into).contains(&number.to_complex())
        };
        self.numbers.iter().any(is_code)
    }
}

/// What an edge means that a file gives more than once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParallelEdges {
    /// One edge; its weights must agree.
    Once,
    /// One edge with the sum of the weights.
    Sum,
}

impl FromStr for ParallelEdges {
    type Err = &'static str;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        match word {
            "once" => Ok(Self::Once),
            "sum" => Ok(Self::Sum),
            _ => Err("expected once or sum"),
        }
    }
}

type Listener = dyn Fn(&str) + Send + Sync;

/// A receiver of notes; the default discards them.
#[derive(Clone, Default)]
pub struct Notify(Option<Arc<Listener>>);

impl Notify {
    /// Sends each note to `listener`.
    pub fn new(listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(listener)))
    }

    pub(crate) fn send(&self, note: &str) {
        if let Some(listener) = &self.0 {
            listener(note);
        }
    }
}

/// A format that can be read. Compression, archives and workbooks are told by their content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Delimited text: CSV, TSV or whitespace.
    Table,
    /// NumPy's `.npy`.
    Npy,
    /// Matrix Market.
    MatrixMarket,
    /// One edge on each line.
    Edges,
    /// nauty's graph6, sparse6 or digraph6.
    Graph6,
    /// Harwell-Boeing or Rutherford-Boeing.
    HarwellBoeing,
    /// NetworkX's adjacency lists, on one line or on several.
    AdjacencyList,
    /// GraphML.
    GraphMl,
    /// Gephi's GEXF.
    Gexf,
    /// The Graph Modelling Language.
    Gml,
    /// Pajek's `.net`.
    Pajek,
    /// The format of the DIMACS challenges.
    Dimacs,
    /// The format of METIS and Chaco.
    Metis,
}

impl FromStr for Format {
    type Err = &'static str;

    /// Reads a format's name or one of its file extensions.
    fn from_str(word: &str) -> Result<Self, Self::Err> {
        match word.to_ascii_lowercase().as_str() {
            "table" | "csv" | "tsv" => Ok(Self::Table),
            "npy" => Ok(Self::Npy),
            "mtx" | "mm" => Ok(Self::MatrixMarket),
            "edges" | "edgelist" | "el" | "ncol" => Ok(Self::Edges),
            "graph6" | "g6" | "s6" | "d6" => Ok(Self::Graph6),
            "hb" | "rb" => Ok(Self::HarwellBoeing),
            "adjlist" => Ok(Self::AdjacencyList),
            "graphml" => Ok(Self::GraphMl),
            "gexf" => Ok(Self::Gexf),
            "gml" => Ok(Self::Gml),
            "pajek" | "net" => Ok(Self::Pajek),
            "dimacs" | "col" => Ok(Self::Dimacs),
            "metis" | "graph" | "chaco" => Ok(Self::Metis),
            _ => Err(
                "expected table, npy, mtx, hb, edges, adjlist, graph6, graphml, gexf, gml, pajek, dimacs or metis",
            ),
        }
    }
}

/// What separates the fields of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Delimiter {
    /// One ASCII character.
    Byte(u8),
    /// Any run of spaces and tabs.
    Whitespace,
}

impl FromStr for Delimiter {
    type Err = &'static str;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        match word.as_bytes() {
            b"comma" => Ok(Self::Byte(b',')),
            b"semicolon" => Ok(Self::Byte(b';')),
            b"tab" | b"\\t" | b"\t" => Ok(Self::Byte(b'\t')),
            b"space" | b" " => Ok(Self::Whitespace),
            &[byte] if byte.is_ascii_punctuation() && !b"\".+-".contains(&byte) => {
                Ok(Self::Byte(byte))
            }
            _ => Err("expected comma, semicolon, tab, space or one punctuation mark"),
        }
    }
}

/// The mark between the whole and the fractional part of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1.5`
    Point,
    /// `1,5`
    Comma,
}

impl FromStr for Decimal {
    type Err = &'static str;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        match word {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err("expected point or comma"),
        }
    }
}
