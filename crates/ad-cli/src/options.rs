//! The options that several commands share.

use std::path::{Path, PathBuf};

use ad_io::{Decimal, Delimiter, Destination, Encoding, Format, Input, Notify, OutputFormat};
use ad_io::{ReadOptions, Schema, Table, TableWriter};
use algebraic_diversity::front::words::quoted;
use clap::ValueHint;

use crate::error::{Error, Result};
use crate::terminal;

const READING: &str = "Reading";

/// A file of rows, and how to read it.
#[derive(clap::Args)]
pub(crate) struct InputArgs {
    /// A table (CSV, TSV, whitespace), .npy, Matrix Market, edge list or graph6; - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) file: Option<PathBuf>,

    /// Read only these columns, in this order: names, numbers from 1, or ranges (a,b,4-7)
    #[arg(long, value_name = "LIST", help_heading = READING)]
    columns: Vec<String>,

    /// Leave these columns out
    #[arg(long, value_name = "LIST", help_heading = READING)]
    ignore_columns: Vec<String>,

    /// Exchange rows and columns first
    #[arg(long, help_heading = READING)]
    transpose: bool,

    /// Drop rows with a missing value instead of refusing them
    #[arg(long, help_heading = READING)]
    drop_missing: bool,

    /// The format, if it is not detected: table, npy, mtx, edges or graph6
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

    /// Each line of an edge list is an edge from its first vertex to its second
    #[arg(long, help_heading = READING)]
    directed: bool,
}

fn parse_encoding(label: &str) -> std::result::Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected a label such as utf-8, utf-16le, windows-1252, latin2, gbk or shift_jis")
}

impl InputArgs {
    pub(crate) fn open(&self) -> Result<Table> {
        self.open_with(false)
    }

    /// With `graph`, a table of two or three columns is taken for an edge list.
    pub(crate) fn open_with(&self, graph: bool) -> Result<Table> {
        let options = ReadOptions {
            format: self.format,
            graph,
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
        };
        Ok(Table::open(Input::open(self.path()?)?, &options)?)
    }

    pub(crate) fn path(&self) -> Result<&Path> {
        let missing = || Error::usage("name the FILE to read, or - for standard input");
        self.file.as_deref().ok_or_else(missing)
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
        let format = self.format()?;
        Ok(TableWriter::new(Destination::create(&self.output)?, format, schema)?)
    }

    fn format(&self) -> Result<OutputFormat> {
        match (self.to, self.output.extension().map(|extension| extension.to_string_lossy())) {
            (Some(format), _) => Ok(format),
            (None, None) => Ok(OutputFormat::CSV),
            (None, Some(extension)) => extension.parse().map_err(|expected| {
                let extension = quoted(&extension);
                Error::usage(format!("cannot write the extension {extension}: {expected}, or --to"))
            }),
        }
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
