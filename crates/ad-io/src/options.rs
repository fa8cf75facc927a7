use std::str::FromStr;
use std::sync::Arc;

use encoding_rs::Encoding;

/// How to read a file. Whatever is left at its default is detected.
///
/// Fields will be added, so end a literal with `..ReadOptions::default()`.
#[derive(Clone, Default)]
pub struct ReadOptions {
    /// The file's format.
    pub format: Option<Format>,
    /// Whether a graph is wanted, so that a narrow table is an edge list.
    pub graph: bool,
    /// Whether an edge list's edges point from the first vertex to the second only.
    pub directed: bool,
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
    /// Whether to exchange rows and columns before anything else.
    pub transpose: bool,
    /// Whether rows with a missing value are dropped instead of refused.
    pub drop_missing: bool,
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

/// A format that can be read.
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
            _ => Err("expected table, npy, mtx, edges or graph6"),
        }
    }
}

/// What separates the fields of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
