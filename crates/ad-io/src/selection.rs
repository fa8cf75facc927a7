//! Which of a file's columns are read.

use std::collections::HashMap;

use crate::error::{Origin, Place, Result};
use crate::source::Description;
use crate::{ReadOptions, listed, quoted, suggestion};

/// The columns that the options leave, in order; `None` for all. Notes each label column skipped.
pub(crate) fn choose(
    file: &Description,
    options: &ReadOptions,
    origin: &Origin,
) -> Result<Option<Vec<usize>>> {
    if options.columns.is_empty() && options.ignore_columns.is_empty() && file.labels.is_empty() {
        return Ok(None);
    }
    let mut left_out = vec![false; file.schema.columns()];
    for column in resolve(&options.ignore_columns, file, origin)? {
        left_out[column] = true;
    }
    let mut chosen = if options.columns.is_empty() {
        for label in &file.labels {
            if !std::mem::replace(&mut left_out[label.index], true) {
                let place =
                    Place::default().named_column(label.index, file.schema.names.as_deref());
                origin.note_at(place, format!("skipped: it {}", label.reason));
            }
        }
        (0..left_out.len()).collect()
    } else {
        resolve(&options.columns, file, origin)?
    };
    chosen.retain(|&column| !left_out[column]);
    if chosen.is_empty() {
        return Err(origin.error("no column of numbers is left to read"));
    }
    Ok(Some(chosen))
}

fn resolve(items: &[String], file: &Description, origin: &Origin) -> Result<Vec<usize>> {
    let names = file.schema.names.as_deref().unwrap_or_default();
    let mut columns = Vec::new();
    for item in items {
        // A name may itself hold a comma.
        let parts = if names.contains(item) { vec![&**item] } else { item.split(',').collect() };
        for part in parts {
            let found = resolve_one(part.trim(), names, file.schema.columns());
            columns.extend(found.map_err(|message| origin.error(message))?);
        }
    }
    Ok(columns)
}

fn resolve_one(
    item: &str,
    names: &[String],
    width: usize,
) -> std::result::Result<std::ops::Range<usize>, String> {
    let mut matches = (0..names.len()).filter(|&column| names[column] == item);
    if let Some(column) = matches.next() {
        return match matches.next() {
            None => Ok(column..column + 1),
            Some(other) => Err(format!(
                "columns {} and {} are both named {}; choose one by its number",
                column + 1,
                other + 1,
                quoted(item)
            )),
        };
    }
    let (first, last) = item.split_once('-').unwrap_or((item, item));
    let last = if last.is_empty() { Ok(width) } else { last.parse() };
    match (first.parse::<usize>(), last) {
        (Ok(first), Ok(last)) if 1 <= first && first <= last && last <= width => {
            Ok(first - 1..last)
        }
        (Ok(_), Ok(_)) => {
            Err(format!("there is no column {}; they count from 1 to {width}", quoted(item)))
        }
        _ if names.is_empty() => Err(format!(
            "the columns have no names, so {} selects none; use numbers from 1 to {width}",
            quoted(item)
        )),
        _ => Err(format!(
            "no column is named {} (there are {}){}",
            quoted(item),
            listed(names.iter().map(|name| quoted(name))),
            suggestion(item, names.iter().map(String::as_str))
        )),
    }
}

/// For each wanted name its position in `present`, or the names that are absent.
/// A name that occurs several times is matched in order of appearance.
pub(crate) fn match_names<'a>(
    wanted: &'a [String],
    present: &[String],
) -> std::result::Result<Vec<usize>, Vec<&'a str>> {
    let mut positions: HashMap<&str, Vec<usize>> = HashMap::new();
    for (position, name) in present.iter().enumerate().rev() {
        positions.entry(name).or_default().push(position);
    }
    let (mut found, mut absent) = (Vec::new(), Vec::new());
    for name in wanted {
        match positions.get_mut(name.as_str()).and_then(Vec::pop) {
            Some(position) => found.push(position),
            None => absent.push(name.as_str()),
        }
    }
    if absent.is_empty() { Ok(found) } else { Err(absent) }
}
