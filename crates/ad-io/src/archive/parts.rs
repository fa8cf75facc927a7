//! Chooses among the arrays, sheets or members of one file.

use crate::error::{Origin, Result};
use crate::{ReadOptions, quoted, suggestion};

pub(super) struct Part {
    pub(super) name: String,
    /// Its shape or state, for the list.
    pub(super) summary: String,
    /// Whether it could be what the user wants: not a scalar, not text, not empty.
    pub(super) is_data: bool,
}

impl Part {
    pub(super) fn array(name: String, shape: &[u64], is_numeric: bool) -> Self {
        let lengths: Vec<_> = shape.iter().take(8).map(u64::to_string).collect();
        let has_several = !shape.contains(&0) && shape.iter().any(|&len| len > 1);
        let summary = match (is_numeric, lengths.join(" x ")) {
            (false, _) => "not numbers".to_owned(),
            (_, lengths) if lengths.is_empty() => "one number".to_owned(),
            (_, lengths) => lengths,
        };
        Self { name, summary, is_data: is_numeric && has_several }
    }
}

fn list<'a>(parts: impl Iterator<Item = &'a Part>) -> String {
    const MOST: usize = 40;
    let mut entries = parts.map(|part| format!("{} ({})", quoted(&part.name), part.summary));
    let shown = entries.by_ref().take(MOST).collect::<Vec<_>>().join(", ");
    match entries.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// The part that the options name or number, or else the only one that holds data.
pub(super) fn choose(
    parts: &[Part],
    noun: &str,
    options: &ReadOptions,
    origin: &Origin,
) -> Result<usize> {
    if parts.is_empty() {
        return Err(origin.error(format!("it holds no {noun}")));
    }
    if let Some(wanted) = &options.select {
        let numbered =
            || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < parts.len());
        let exact = parts.iter().position(|part| part.name == *wanted);
        let found =
            exact.or_else(|| parts.iter().position(|part| part.name.eq_ignore_ascii_case(wanted)));
        return found.or_else(numbered).ok_or_else(|| {
            let hint = suggestion(wanted, parts.iter().map(|part| &*part.name));
            origin.error(format!(
                "no {noun} is named {} (there are {}){hint}",
                quoted(wanted),
                list(parts.iter())
            ))
        });
    }
    let mut candidates = (0..parts.len()).filter(|&index| parts[index].is_data);
    match (candidates.next(), candidates.next()) {
        _ if parts.len() == 1 => Ok(0),
        (Some(only), None) => {
            let others = list(parts.iter().filter(|part| !part.is_data));
            origin.note(format!(
                "read the {noun} {} and skipped {others}",
                quoted(&parts[only].name)
            ));
            Ok(only)
        }
        _ => Err(origin.error(format!(
            "it holds the {noun}s {}; choose one with --select NAME",
            list(parts.iter())
        ))),
    }
}
