//! From the library's types to files.

use std::path::{Path, PathBuf};

use ad_io::{Destination, OutputFormat, Schema, TableWriter, Value, write_coordinates};
use algebraic_diversity::front::words::quoted;
use algebraic_diversity::{Group, Mat, MatRef, SparseMatrix, c64};

use crate::error::{Error, Result};

/// A file that is created before the work, so that a bad path costs no time, and filled after it.
/// The caller commits, so that several files can be written before any is replaced.
pub(crate) struct PendingFile {
    destination: Destination,
    path: PathBuf,
}

impl PendingFile {
    pub(crate) fn create(path: Option<&Path>) -> Result<Option<Self>> {
        let Some(path) = path else { return Ok(None) };
        Ok(Some(Self { destination: Destination::create(path)?, path: path.to_owned() }))
    }

    pub(crate) fn fill(mut self, text: &str) -> Result<Destination> {
        self.destination.write(text.as_bytes())?;
        Ok(self.destination)
    }

    /// The index of each point's orbit, one to a line.
    pub(crate) fn fill_orbits(self, group: &Group) -> Result<Destination> {
        let mut orbit_of = vec![0; group.degree()];
        for (index, orbit) in group.orbits().iter().enumerate() {
            orbit.iter().for_each(|&point| orbit_of[point] = index);
        }
        self.fill(&orbit_of.iter().map(|orbit| orbit.to_string() + "\n").collect::<String>())
    }

    /// In the format of the file's extension, and real if every value is.
    pub(crate) fn fill_table(self, table: MatRef<'_, c64>, is_vector: bool) -> Result<Destination> {
        let mut schema = Schema::plain(table.ncols());
        schema.is_vector = is_vector;
        let mut writer = TableWriter::new(self.destination, format_of(&self.path)?, &schema)?;
        if table.col_iter().all(|column| column.iter().all(|value| value.im == 0.0)) {
            let real = Mat::from_fn(table.nrows(), table.ncols(), |i, j| table[(i, j)].re);
            write_rows(&mut writer, real.as_ref())?;
        } else {
            write_rows(&mut writer, table)?;
        }
        Ok(writer.into_destination()?)
    }

    /// The matrices down the diagonal of one, in Matrix Market's coordinates, and real if all are.
    pub(crate) fn fill_diagonal(mut self, parts: &[SparseMatrix<c64>]) -> Result<Destination> {
        let placed = parts
            .iter()
            .scan(0, |end, part| Some((std::mem::replace(end, *end + part.size()), part)));
        let entries = placed.flat_map(|(at, part)| {
            part.entries().map(move |(i, j, value)| (at + i, at + j, value))
        });
        let shape = [parts.iter().map(SparseMatrix::size).sum(); 2];
        if entries.clone().all(|(.., value)| value.im == 0.0) {
            write_coordinates(
                &mut self.destination,
                shape,
                entries.map(|(i, j, value)| (i, j, value.re)),
            )?;
        } else {
            write_coordinates(&mut self.destination, shape, entries)?;
        }
        Ok(self.destination)
    }
}

/// The format that a path's extension names, and CSV if it has none.
pub(crate) fn format_of(path: &Path) -> Result<OutputFormat> {
    let Some(extension) = path.extension().map(|extension| extension.to_string_lossy()) else {
        return Ok(OutputFormat::CSV);
    };
    extension.parse().map_err(|expected| {
        Error::usage(format!("cannot write the extension {}: {expected}", quoted(&extension)))
    })
}

/// Refuses outputs that would replace each other, or an input.
pub(crate) fn check_distinct<'a>(
    outputs: impl Iterator<Item = &'a PathBuf>,
    inputs: impl Iterator<Item = &'a PathBuf>,
) -> Result<()> {
    let inputs: Vec<_> = inputs.filter_map(|path| path.canonicalize().ok()).collect();
    let mut earlier = Vec::new();
    for path in outputs {
        let (name, resolved) = (quoted(&path.to_string_lossy()), path.canonicalize().ok());
        if resolved.as_ref().is_some_and(|resolved| inputs.contains(resolved)) {
            return Err(Error::usage(format!(
                "{name} would replace the input; give it another name"
            )));
        }
        let resolved = resolved.or_else(|| std::path::absolute(path).ok());
        if earlier.contains(&resolved) {
            return Err(Error::usage(format!(
                "two outputs name the same file, {name}; rename one"
            )));
        }
        earlier.push(resolved);
    }
    Ok(())
}

pub(crate) fn write_matrix<T: Value>(mut writer: TableWriter, matrix: MatRef<'_, T>) -> Result<()> {
    write_rows(&mut writer, matrix)?;
    Ok(writer.finish()?)
}

fn write_rows<T: Value>(writer: &mut TableWriter, matrix: MatRef<'_, T>) -> Result<()> {
    // Several rows at a time use each cache line of a matrix that is stored by columns.
    const ROWS: usize = 16;
    let (mut rows, columns) = (Vec::new(), matrix.ncols());
    for top in (0..matrix.nrows()).step_by(ROWS).filter(|_| columns > 0) {
        let band = matrix.subrows(top, ROWS.min(matrix.nrows() - top));
        rows.resize(band.nrows() * columns, band[(0, 0)]);
        for (j, column) in band.col_iter().enumerate() {
            column.iter().enumerate().for_each(|(i, &entry)| rows[i * columns + j] = entry);
        }
        writer.write(&rows)?;
    }
    Ok(())
}
