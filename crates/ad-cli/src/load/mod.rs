//! From files and arguments to the library's types.

mod group;
mod square;

use std::path::Path;

use algebraic_diversity::{Model, Samples, Scalar};

use crate::error::{Context, Error, Result};
use crate::formats::{Input, Table, Value, listed, quoted};
pub(crate) use group::{group, group_on_columns};
pub(crate) use square::{Head, Square};

const MAX_MODEL_BYTES: u64 = 1 << 32;

pub(crate) fn model(path: &Path) -> Result<Model> {
    let input = Input::open(path)?;
    let name = input.name().to_owned();
    Model::from_json(&input.read_text(MAX_MODEL_BYTES)?).about(&name)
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
    if samples.count() == 1 {
        return Err(Error::failure(format!(
            "{}: one row is too few; rows are samples, and --transpose makes them of columns",
            table.name()
        )));
    }
    Ok(samples)
}

/// What the user should know about the samples, by column name.
pub(crate) fn warnings<T: Scalar>(samples: &Samples<T>, names: Option<&[String]>) -> Vec<String> {
    let name = |column: usize| {
        names.map_or_else(|| format!("variable {column}"), |names| quoted(&names[column]))
    };
    let mut warnings = Vec::new();
    let constant = samples.constant_columns();
    if !constant.is_empty() {
        warnings.push(format!(
            "these columns are constant: {}",
            listed(constant.into_iter().map(name))
        ));
    }
    let duplicates = samples.duplicate_columns();
    if !duplicates.is_empty() {
        let equal = |set: Vec<usize>| listed(set.into_iter().map(name)).replace(", ", " = ");
        warnings.push(format!(
            "these columns are duplicates: {}",
            listed(duplicates.into_iter().map(equal))
        ));
    }
    if let Some(correlation) =
        samples.serial_correlation().filter(|_| samples.is_serially_dependent())
    {
        warnings.push(format!(
            "successive rows are correlated ({correlation:.2}), so tests that assume independent rows are overconfident"
        ));
    }
    warnings
}
