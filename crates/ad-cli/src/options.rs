//! The options that several commands share.

use std::path::{Path, PathBuf};

use ad_io::{Decimal, Delimiter, Destination, Encoding, Format, Input, Notify, OutputFormat};
use ad_io::{Document, ParallelEdges, ReadOptions, Schema, Table, TableWriter};
use algebraic_diversity::Symmetry;
use clap::ValueHint;

use crate::error::{Error, Result};
use crate::{save, terminal};

const READING: &str = "Reading";
const GRAPHS: &str = "Reading graphs";

/// A file of rows, and how to read it.
#[derive(clap::Args)]
pub(crate) struct InputArgs {
    /// A table (text, .xlsx), an array (.npy, .npz, .mat), a sparse matrix or a graph; - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) file: Option<PathBuf>,

    #[command(flatten)]
    pub(crate) read: ReadArgs,
}

/// What a command hopes to find in a file whose format leaves that open.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    Rows,
    /// A table headed `source,target` is an edge list.
    Anything,
    /// So is any table of two or three columns.
    Graph,
}

/// How to read a file.
#[derive(clap::Args)]
pub(crate) struct ReadArgs {
    /// The array or sheet to read, where a file holds several
    #[arg(long, value_name = "NAME", visible_aliases = ["sheet", "array"], alias = "variable", help_heading = READING)]
    select: Option<String>,

    /// Read only these columns, in this order: names, numbers from 1, or ranges (a,b,4-7)
    #[arg(long, value_name = "LIST", help_heading = READING)]
    columns: Vec<String>,

    /// Leave these columns out
    #[arg(long, value_name = "LIST", help_heading = READING)]
    ignore_columns: Vec<String>,

    /// Exchange rows and columns; names of the file's columns choose before that, numbers after
    #[arg(long, help_heading = READING)]
    transpose: bool,

    /// Drop rows with a missing value instead of refusing them
    #[arg(long, help_heading = READING)]
    drop_missing: bool,

    /// A number or word that stands for a missing value, such as -99; may be repeated
    #[arg(long, value_name = "CODE", allow_hyphen_values = true, help_heading = READING)]
    missing: Vec<String>,

    /// The format, if it is not detected: table, npy, mtx, hb, edges, adjlist, graph6, graphml,
    /// gexf, gml, pajek, dimacs or metis
    #[arg(long, help_heading = READING)]
    format: Option<Format>,

    /// The first row names the columns
    #[arg(long, help_heading = READING, conflicts_with = "no_header")]
    header: bool,

    /// The first row is data
    #[arg(long, help_heading = READING)]
    no_header: bool,

    /// Pass over this many lines first
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true, help_heading = READING)]
    skip_rows: u64,

    /// What separates fields: comma, semicolon, tab, space or one character
    #[arg(long, help_heading = READING)]
    delimiter: Option<Delimiter>,

    /// The decimal mark, point or comma; the other then separates thousands
    #[arg(long, value_name = "MARK", help_heading = READING)]
    decimal: Option<Decimal>,

    /// The encoding of text, such as windows-1251 or shift_jis
    #[arg(long, value_parser = parse_encoding, help_heading = READING)]
    encoding: Option<&'static Encoding>,

    /// Read the values as complex even if the first rows are real
    #[arg(long, help_heading = READING)]
    complex: bool,

    /// Each edge points from its first vertex to its second, whatever the file says
    #[arg(long, help_heading = GRAPHS, conflicts_with = "undirected")]
    directed: bool,

    /// Each edge joins its vertices both ways, whatever the file says
    #[arg(long, help_heading = GRAPHS)]
    undirected: bool,

    /// The two columns of an edge list that hold the vertices: names, or numbers from 1
    #[arg(long, value_name = "FROM,TO", value_parser = parse_pair, help_heading = GRAPHS)]
    ends: Option<[String; 2]>,

    /// The column or attribute that holds the weights, or none
    #[arg(long, value_name = "NAME", help_heading = GRAPHS)]
    weight: Option<String>,

    /// What an edge that repeats means: once, or sum of the weights
    #[arg(long, value_name = "RULE", help_heading = GRAPHS)]
    parallel_edges: Option<ParallelEdges>,

    /// Colours that a symmetry must keep: one for each vertex, or a table of vertices and colours
    #[arg(long, value_name = "FILE", alias = "colors", value_hint = ValueHint::FilePath, help_heading = GRAPHS)]
    colours: Option<PathBuf>,

    /// The vertex attribute, or the column of --colours, that holds the colours
    #[arg(long, value_name = "NAME", alias = "color-by", help_heading = GRAPHS)]
    colour_by: Option<String>,
}

fn parse_pair(text: &str) -> std::result::Result<[String; 2], &'static str> {
    let (from, to) = text.split_once(',').ok_or("expected two columns, such as 1,3 or from,to")?;
    Ok([from, to].map(str::to_owned))
}

fn parse_encoding(label: &str) -> std::result::Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected a label such as utf-8, utf-16le, windows-1252, latin2, gbk or shift_jis")
}

impl InputArgs {
    pub(crate) fn open(&self) -> Result<Table> {
        Ok(self.read.document(self.path()?, Wanted::Rows)?.into_table()?)
    }

    /// The table, with NaN for each missing value unless its row is to be dropped.
    pub(crate) fn open_with_gaps(&self) -> Result<Table> {
        let options = ReadOptions { keep_missing: true, ..self.read.options(Wanted::Rows) };
        Ok(Document::open(Input::open(self.path()?)?, &options)?.into_table()?)
    }

    pub(crate) fn path(&self) -> Result<&Path> {
        let missing = || Error::usage("name the FILE to read, or - for standard input");
        self.file.as_deref().ok_or_else(missing)
    }
}

impl ReadArgs {
    pub(crate) fn document(&self, path: &Path, wanted: Wanted) -> Result<Document> {
        let document = Document::open(Input::open(path)?, &self.options(wanted))?;
        let Some(colours) = &self.colours else { return Ok(document) };
        Ok(document.with_colours(Input::open(colours)?, self.colour_by.as_deref())?)
    }

    pub(crate) fn has_colours(&self) -> bool {
        self.colours.is_some() || self.colour_by.is_some()
    }

    pub(crate) fn is_transposed(&self) -> bool {
        self.transpose
    }

    pub(crate) fn options(&self, wanted: Wanted) -> ReadOptions {
        ReadOptions {
            format: self.format,
            graph: wanted == Wanted::Graph || self.colours.is_some(),
            maybe_graph: wanted == Wanted::Anything,
            undirected: self.undirected,
            ends: self.ends.clone(),
            weight: self.weight.clone(),
            parallel_edges: self.parallel_edges,
            colour_by: self.colour_by.clone().filter(|_| self.colours.is_none()),
            select: self.select.clone(),
            missing: self.missing.clone(),
            directed: self.directed,
            encoding: self.encoding,
            delimiter: self.delimiter,
            decimal: self.decimal,
            header: (self.header || self.no_header).then_some(self.header),
            skip_rows: self.skip_rows,
            columns: self.columns.clone(),
            ignore_columns: self.ignore_columns.clone(),
            transpose: self.transpose,
            drop_missing: self.drop_missing,
            complex: self.complex,
            notify: Notify::new(terminal::note),
            ..ReadOptions::default()
        }
    }
}

/// Where a table of results goes.
#[derive(clap::Args)]
pub(crate) struct OutputArgs {
    /// The file to write (.npy, .csv, .tsv, .txt, .mtx); - for standard output
    #[arg(short, long, value_name = "OUT", default_value = "-", value_hint = ValueHint::FilePath)]
    output: PathBuf,

    /// The format to write, whatever the extension: npy, csv, tsv, txt or mtx
    #[arg(long, value_name = "FORMAT")]
    to: Option<OutputFormat>,
}

impl OutputArgs {
    pub(crate) fn create(&self, schema: &Schema) -> Result<TableWriter> {
        let format = match self.to {
            Some(format) => format,
            None => save::format_of(&self.output)
                .map_err(|error| Error::usage(format!("{error}, or --to")))?,
        };
        Ok(TableWriter::new(Destination::create(&self.output)?, format, schema)?)
    }
}

/// What a symmetry may do.
#[derive(clap::Args)]
pub(crate) struct ActionArgs {
    /// What a symmetry may do [default: signed for `blocks`, permutation for `discover`]
    #[arg(long, value_name = "KIND", help_heading = "Searching")]
    symmetry: Option<SymmetryName>,

    /// The variables that move together, such as an atom's x, y and z: one size for all sites, or
    /// each site's size in order
    #[arg(long, value_name = "N[,N…]", value_delimiter = ',', help_heading = "Searching")]
    sites: Vec<usize>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum SymmetryName {
    /// Only permute the sites
    Permutation,
    /// Also give each a sign, a phase or a rotation
    Signed,
    /// Any change of basis: the finest blocks that the matrices share (`blocks` only)
    Any,
}

impl ActionArgs {
    pub(crate) fn symmetry(&self) -> Option<Symmetry> {
        self.symmetry.map(|name| match name {
            SymmetryName::Permutation => Symmetry::Permutation,
            SymmetryName::Signed => Symmetry::Signed,
            SymmetryName::Any => Symmetry::Any,
        })
    }

    pub(crate) fn sites(&self) -> Option<&[usize]> {
        Some(&self.sites[..]).filter(|sites| !sites.is_empty())
    }
}

/// How many threads search.
#[derive(clap::Args)]
pub(crate) struct ThreadArgs {
    /// Threads to use; the result does not depend on it [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl ThreadArgs {
    /// Does the work on a pool of its own, since the global one can be set only once.
    pub(crate) fn run(&self, work: impl FnOnce() -> Result<()> + Send) -> Result<()> {
        /// As much as a main thread has.
        const STACK_BYTES: usize = 8 << 20;
        let Some(threads) = self.threads else { return work() };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        let refused = |error| Error::failure(format!("cannot start {threads} threads: {error}"));
        pool.stack_size(STACK_BYTES).build().map_err(refused)?.install(work)
    }
}

/// A whole number, also as `1e9`.
pub(crate) fn parse_count(text: &str) -> std::result::Result<u64, &'static str> {
    let from_float =
        || text.parse().ok().filter(|x: &f64| *x >= 0.0 && x.fract() == 0.0).map(|x| x as u64);
    text.parse().ok().or_else(from_float).ok_or("expected a whole number such as 1000 or 1e9")
}

pub(crate) fn parse_share(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse().ok().filter(|x| (0.0..=1.0).contains(x)).ok_or("expected a number from 0 to 1")
}
