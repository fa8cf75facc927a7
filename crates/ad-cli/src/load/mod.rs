//! From files and arguments to the library's types.

mod group;
mod sparse;
mod square;

use std::path::Path;

use ad_io::{Input, Table, Value};
use algebraic_diversity::discovery::exact::Precision;
use algebraic_diversity::{Model, Samples, Scalar};

use crate::error::{Context, Error, Result};
pub(crate) use group::{group, group_on, group_on_columns};
pub(crate) use sparse::sparse;
pub(crate) use square::Square;

const MAX_MODEL_BYTES: u64 = 1 << 32;

pub(crate) fn model(path: &Path) -> Result<Model> {
    let input = Input::open(path)?;
    let name = input.name().to_owned();
    Model::from_json(&input.read_text(MAX_MODEL_BYTES)?).about(&name)
}

/// What a file's format tells the library about rounding.
pub(crate) fn precision(stored: ad_io::Precision) -> Precision {
    match stored {
        ad_io::Precision::Integer => Precision::Integer,
        ad_io::Precision::Single => Precision::Single,
        ad_io::Precision::Decimal { digits, last_place } => {
            Precision::Decimal { digits, last_place }
        }
        // Half precision has fewer digits than the library takes for rounding.
        _ => Precision::Double,
    }
}

/// Refuses a table that is too wide before any row is read.
pub(crate) fn check_columns(table: &Table, limit: usize) -> Result<()> {
    if table.columns() <= limit {
        return Ok(());
    }
    Err(Error::failure(format!(
        "{}: {} columns are past the limit of {limit}; choose some with --columns, or pass \
         --transpose if the variables are rows",
        table.name(),
        table.columns()
    )))
}

/// Streams the rest of a table into a summary, after the rows that were `read` already.
pub(crate) fn samples<T: Scalar + Value>(
    table: &mut Table,
    mut read: Vec<T>,
) -> Result<Samples<T>> {
    let mut samples = Samples::new(table.columns()).about(table.name())?;
    while !read.is_empty() || table.read(&mut read)? {
        samples.push_rows(&read).about(table.name())?;
        read.clear();
    }
    check_rows(&samples, table)?;
    Ok(samples)
}

/// Refuses a single row, which is more likely a column.
pub(crate) fn check_rows<T: Scalar>(samples: &Samples<T>, table: &Table) -> Result<()> {
    if samples.count() == 1 {
        return Err(Error::failure(format!(
            "{}: one row is too few; rows are samples, and --transpose makes them of columns",
            table.name()
        )));
    }
    Ok(())
}
