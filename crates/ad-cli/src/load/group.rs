//! Groups from the command line.

use std::path::Path;

use ad_io::{Input, Table};
use algebraic_diversity::front::spec_on_variables;
use algebraic_diversity::front::words::{counted, quoted};
use algebraic_diversity::{Group, Model};

use crate::error::{Context, Error, Result};

const MAX_GROUP_BYTES: u64 = 1 << 29;

/// An expression, or else the path of a file that holds one or JSON.
pub(crate) fn group(spec: &str) -> Result<Group> {
    let path = Path::new(spec);
    let is_path =
        || spec == "-" || path.exists() || path.extension().is_some_and(|end| end == "json");
    match spec.parse() {
        Ok(group) => Ok(group),
        Err(error) if !is_path() => Err(error).about(&quoted(spec)),
        Err(_) => {
            let input = Input::open(path)?;
            let name = input.name().to_owned();
            group_of_file(&input.read_text(MAX_GROUP_BYTES)?, &name)
        }
    }
}

/// The JSON of `group` is a group; that of `discover`, and a model, hold one.
fn group_of_file(text: &str, name: &str) -> Result<Group> {
    #[derive(serde::Deserialize)]
    struct Holder {
        group: Option<Group>,
        recipe: Option<serde::de::IgnoredAny>,
    }
    if !text.trim_start().starts_with('{') {
        return text.trim().parse().about(name);
    }
    let holder: Holder = serde_json::from_str(text).about(name)?;
    if holder.recipe.is_some() {
        return Ok(Model::from_json(text).about(name)?.group().clone());
    }
    holder.group.map_or_else(|| serde_json::from_str(text).about(name), Ok)
}

pub(crate) fn group_on_columns(spec: &str, table: &Table) -> Result<Group> {
    group_on(spec, (table.columns(), "column"), table.schema().names.as_deref(), table.name())
}

/// A group on a file's columns or sites. Cycles may name them, and need not mention the last ones.
pub(crate) fn group_on(
    spec: &str,
    (count, noun): (usize, &str),
    names: Option<&[String]>,
    file: &str,
) -> Result<Group> {
    let group = group(&spec_on_variables(spec, count, names))?;
    if group.degree() != count {
        return Err(Error::failure(format!(
            "{file}: it has {} but --group acts on {}; give a group of that degree",
            counted(count, noun),
            counted(group.degree(), "point")
        )));
    }
    Ok(group)
}
