//! Names of vertices that were typed, and may be slips. They are kept, with a note.

use std::collections::HashMap;

use super::vertices::plain_number;
use crate::error::Origin;
use crate::quoted;

pub(super) fn note(names: &[String], origin: &Origin) {
    let mut seen = HashMap::with_capacity(names.len());
    let twins = names.iter().find_map(|name| Some((seen.insert(skeleton(name)?, name)?, name)));
    if let Some((first, second)) = twins {
        let (first, second) = (quoted(first), quoted(second));
        origin.note(format!(
            "{first} and {second} are two vertices; spell them alike if they are one"
        ));
    }
    let words = || names.iter().filter(|name| plain_number(name.as_bytes()).is_none());
    if let Some(word) = words().next().filter(|_| 4 * words().count() < names.len()) {
        let word = quoted(word);
        origin.note(format!(
            "{word} is a vertex, though most are numbers; correct it if it is a slip"
        ));
    }
}

/// A name without what differs between two typings of it: case, width, a final stop or `.000`,
/// and accented letters, which have two encodings. `None` if too little is left to compare.
fn skeleton(name: &str) -> Option<String> {
    let mut kept = String::with_capacity(name.len());
    for character in name.strip_suffix(".000").unwrap_or(name).trim_end_matches('.').chars() {
        match character {
            '\u{300}'..='\u{36f}' => drop(kept.pop()),
            '\u{c0}'..='\u{24f}' | '\u{200b}'..='\u{200d}' | '\u{feff}' => {}
            '\u{ff01}'..='\u{ff5e}' => {
                kept.push(char::from((character as u32 - 0xfee0) as u8).to_ascii_lowercase())
            }
            _ => kept.extend(character.to_lowercase()),
        }
    }
    (kept.len() > 1 || plain_number(kept.as_bytes()).is_some()).then_some(kept)
}
