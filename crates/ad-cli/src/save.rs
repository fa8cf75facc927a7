//! From the library's types to files.

use std::path::Path;

use ad_io::{Destination, TableWriter, Value};
use algebraic_diversity::linalg::MatRef;

use crate::error::Result;

/// A file that is created before the work, so that a bad path costs no time, and filled after it.
pub(crate) struct PendingFile(Destination);

impl PendingFile {
    pub(crate) fn create(path: Option<&Path>) -> Result<Option<Self>> {
        Ok(path.map(Destination::create).transpose()?.map(Self))
    }

    /// The caller commits, so that several files can be written before any is replaced.
    pub(crate) fn fill(mut self, text: &str) -> Result<Destination> {
        self.0.write(text.as_bytes())?;
        Ok(self.0)
    }
}

pub(crate) fn write_matrix<T: Value>(mut writer: TableWriter, matrix: MatRef<'_, T>) -> Result<()> {
    // Several rows at a time use each cache line of a matrix that is stored by columns.
    const ROWS: usize = 16;
    let (mut rows, columns) = (Vec::new(), matrix.ncols());
    for top in (0..matrix.nrows()).step_by(ROWS) {
        let band = matrix.subrows(top, ROWS.min(matrix.nrows() - top));
        rows.resize(band.nrows() * columns, band[(0, 0)]);
        for (j, column) in band.col_iter().enumerate() {
            column.iter().enumerate().for_each(|(i, &entry)| rows[i * columns + j] = entry);
        }
        writer.write(&rows)?;
    }
    Ok(writer.finish()?)
}
