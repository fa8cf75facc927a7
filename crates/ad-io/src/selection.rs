//! Which of a file's columns are read.

use std::collections::HashMap;

use crate::error::{Origin, Place, Result};
use crate::source::Description;
use crate::{ReadOptions, listed, printable, quoted, suggestion};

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
        let mut empty = Vec::new();
        for label in &file.labels {
            if std::mem::replace(&mut left_out[label.index], true) {
                continue;
            } else if label.is_empty {
                empty.push((label.index + 1).to_string());
            } else {
                let place =
                    Place::default().named_column(label.index, file.schema.names.as_deref());
                origin.note_at(place, format!("skipped: it {}", label.reason));
            }
        }
        if !empty.is_empty() {
            origin.note(format!("skipped the empty columns: {}", listed(empty)));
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

/// The items that are among these names, and the others. A number or a range is never the former.
pub(crate) fn split_names(items: &[String], names: &[String]) -> (Vec<String>, Vec<String>) {
    let parts = items.iter().flat_map(|item| parts(item, names)).map(str::to_owned);
    parts.partition(|part| names.contains(part) && !is_numbers(part))
}

fn is_numbers(item: &str) -> bool {
    item.starts_with(|c: char| c.is_ascii_digit())
        && item.chars().all(|c| c.is_ascii_digit() || c == '-')
}

/// A name may itself hold a comma.
fn parts<'a>(item: &'a String, names: &[String]) -> Vec<&'a str> {
    if names.contains(item) { vec![item] } else { item.split(',').map(str::trim).collect() }
}

/// How to choose a column on a command line: by its number, unless that is the name of another.
pub(crate) fn spelled(column: usize, names: Option<&[String]>) -> String {
    let number = (column + 1).to_string();
    match names.is_some_and(|names| names.contains(&number)) {
        true => format!("{number}-{number}"),
        false => number,
    }
}

/// The advice that leaves out a column of the file, which only a name can do under `--transpose`.
pub(crate) fn leaving_out(column: usize, names: Option<&[String]>, is_transposed: bool) -> String {
    let by_number = format!("--ignore-columns {}", spelled(column, names));
    if !is_transposed {
        return by_number;
    }
    let is_usable = |name: &&String| {
        let is_own = names.into_iter().flatten().filter(|other| other == name).count() == 1;
        is_own
            && !is_numbers(name)
            && name.starts_with(char::is_alphanumeric)
            && **name == printable(name)
    };
    match names.and_then(|names| names.get(column)).filter(is_usable) {
        Some(name) if name.chars().all(|c| c.is_alphanumeric() || "_.-".contains(c)) => {
            format!("--ignore-columns {name}")
        }
        Some(name) => format!("--ignore-columns '{}'", name.replace('\'', r"'\''")),
        None => format!("`algdiv convert FILE {by_number}`, before transposing,"),
    }
}

/// The one column that a name or a number chooses.
pub(crate) fn one_column(
    item: &str,
    names: &[String],
    width: usize,
) -> std::result::Result<usize, String> {
    let columns = resolve_one(item.trim(), names, width)?;
    if columns.len() == 1 {
        Ok(columns.start)
    } else {
        Err(format!("{} is several columns; choose one", quoted(item)))
    }
}

fn resolve(items: &[String], file: &Description, origin: &Origin) -> Result<Vec<usize>> {
    let names = file.schema.names.as_deref().unwrap_or_default();
    let mut columns = Vec::new();
    for item in items {
        for part in parts(item, names) {
            let found = resolve_one(part, names, file.schema.columns());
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
