//! Writers of tables.

mod coordinates;
mod delimited;
mod destination;
mod matrix_market;
mod npy;

use std::io;
use std::str::FromStr;

pub use coordinates::write_coordinates;
pub(crate) use delimited::unguarded;
pub use destination::Destination;

use crate::store::Store;
use crate::{Error, MAX_ENTRIES, Number, Schema, Value};
use npy::NpyWriter;

/// A format that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputFormat {
    /// Text with this separator.
    Delimited(u8),
    /// NumPy's `.npy`.
    Npy,
    /// A Matrix Market array.
    MatrixMarket,
}

impl OutputFormat {
    /// Text with commas.
    pub const CSV: Self = Self::Delimited(b',');
}

impl FromStr for OutputFormat {
    type Err = &'static str;

    /// Reads a file extension.
    fn from_str(word: &str) -> Result<Self, Self::Err> {
        match word.to_ascii_lowercase().as_str() {
            "csv" => Ok(Self::CSV),
            "tsv" => Ok(Self::Delimited(b'\t')),
            "txt" => Ok(Self::Delimited(b' ')),
            "npy" => Ok(Self::Npy),
            "mtx" => Ok(Self::MatrixMarket),
            _ => Err("expected csv, tsv, txt, npy or mtx"),
        }
    }
}

enum Encoder {
    /// With the text that is still to be written.
    Delimited(u8, Vec<u8>),
    Npy(NpyWriter),
    MatrixMarket(Store),
}

/// Writes rows without loss. Dropped before [`TableWriter::finish`], it leaves no file.
pub struct TableWriter {
    destination: Destination,
    encoder: Encoder,
    columns: usize,
    rows_written: u64,
    batch: Vec<Number>,
}

impl TableWriter {
    /// Text keeps the schema's names, and `.npy` its shape.
    ///
    /// # Errors
    /// If rows would be empty, or binary output would go to a terminal.
    pub fn new(
        destination: Destination,
        format: OutputFormat,
        schema: &Schema,
    ) -> Result<Self, Error> {
        let refuse = |reason: &str| Err(destination.failure(io::Error::other(reason)));
        let encoder = match format {
            _ if schema.columns() == 0 => return refuse("the result has no columns"),
            OutputFormat::Npy if destination.is_terminal() => {
                return refuse(".npy is binary and this is a terminal; name a file with -o");
            }
            OutputFormat::Npy => Encoder::Npy(NpyWriter::new(schema)),
            OutputFormat::MatrixMarket => Encoder::MatrixMarket(Store::new()),
            OutputFormat::Delimited(separator) => {
                let (names, mut text) = (schema.names.as_deref().unwrap_or_default(), Vec::new());
                delimited::append_header(names, separator, destination.is_terminal(), &mut text);
                Encoder::Delimited(separator, text)
            }
        };
        Ok(Self {
            destination,
            encoder,
            columns: schema.columns(),
            rows_written: 0,
            batch: Vec::new(),
        })
    }

    /// Appends whole rows, given one after another.
    ///
    /// # Errors
    /// If a value is not finite, or the destination fails.
    pub fn write<T: Value>(&mut self, rows: &[T]) -> Result<(), Error> {
        const BATCH_VALUES: usize = 1 << 14;
        assert!(rows.len().is_multiple_of(self.columns), "only whole rows can be written");
        for batch in rows.chunks(BATCH_VALUES.next_multiple_of(self.columns)) {
            self.batch.clear();
            self.batch.extend(batch.iter().map(|value| value.to_number()));
            self.write_batch()?;
        }
        Ok(())
    }

    fn write_batch(&mut self) -> Result<(), Error> {
        let Self { destination, batch, columns, .. } = self;
        if let Some(index) = batch.iter().position(|number| !number.is_finite()) {
            let row = self.rows_written + (index / *columns) as u64 + 1;
            let reason = format!("row {row} of the result overflows; scale the input down");
            return Err(destination.failure(io::Error::other(reason)));
        }
        self.rows_written += (batch.len() / *columns) as u64;
        match &mut self.encoder {
            Encoder::Delimited(separator, text) => {
                delimited::append_rows(batch, *columns, *separator, text);
                destination.write(text)?;
                text.clear();
            }
            Encoder::Npy(writer) => {
                let written = destination.file().and_then(|file| writer.write(batch, file));
                written.map_err(|source| destination.failure(source))?;
            }
            Encoder::MatrixMarket(values) if values.len() + batch.len() > MAX_ENTRIES => {
                let reason =
                    format!("Matrix Market output is limited to {MAX_ENTRIES} entries; use .npy");
                return Err(destination.failure(io::Error::other(reason)));
            }
            Encoder::MatrixMarket(values) => batch.iter().for_each(|&number| values.push(number)),
        }
        Ok(())
    }

    /// Completes the file and puts it in place.
    ///
    /// # Errors
    /// If the destination fails.
    pub fn finish(self) -> Result<(), Error> {
        self.into_destination()?.commit()
    }

    /// Completes the table and leaves the commit to the caller, who may have other files to write.
    ///
    /// # Errors
    /// If the output cannot be written.
    pub fn into_destination(self) -> Result<Destination, Error> {
        let mut destination = self.destination;
        match self.encoder {
            Encoder::Delimited(_, text) => destination.write(&text)?,
            Encoder::Npy(writer) => {
                let written = destination.file().and_then(|file| writer.finish(file));
                written.map_err(|source| destination.failure(source))?;
            }
            Encoder::MatrixMarket(values) => {
                matrix_market::write(&values, self.columns, &mut destination)?;
            }
        }
        Ok(destination)
    }
}
