//! The colours of vertices, from a file of their own.

use std::collections::HashMap;

use crate::error::{Error, Origin, Place, Result};
use crate::graph::vertex_number;
use crate::text::{self, Record, Text};
use crate::{Delimiter, Input, Notify, ReadOptions, counted, listed, quoted, selection};

/// Numbers the colours as they appear. No colour at all is 0.
#[derive(Default)]
pub(crate) struct Palette(HashMap<String, u32>);

impl Palette {
    pub(crate) fn number(&mut self, colour: &str) -> u32 {
        let next = self.0.len() as u32 + 1;
        *self.0.entry(spelled_once(colour)).or_insert(next)
    }
}

/// `1.0` as `1`, and any other text as it is.
fn spelled_once(text: &str) -> String {
    vertex_number(text.as_bytes()).map_or_else(|| text.to_owned(), |number| number.to_string())
}

pub(crate) fn no_such_attribute(attribute: &str, origin: &Origin) -> Error {
    origin.error(format!(
        "this format has no vertex attribute such as {}; give the colours with --colours FILE",
        quoted(attribute)
    ))
}

/// One colour for each of `count` vertices. Without names, they go by numbers from 0 or from 1.
pub(crate) fn read(
    input: Input,
    column: Option<&str>,
    names: Option<Vec<String>>,
    count: usize,
    notify: &Notify,
) -> Result<Vec<u32>> {
    let origin = Origin { name: input.name.clone(), notify: notify.clone() };
    let mut rows = read_rows(input, &origin)?;
    let width = rows.iter().map(Record::filled_len).max().unwrap_or(0);
    let mut palette = Palette::default();
    if width <= 1 {
        if rows.len() == count + 1 {
            origin.note_at(Place::line(rows.remove(0).line), "read as a header");
        }
        if rows.len() != count {
            let (found, needed) = (counted(rows.len(), "colour"), count);
            return Err(origin
                .error(format!("it has {found}, but {needed} are needed: one for each vertex")));
        }
        return Ok(rows.iter().map(|row| palette.number(&row.name(0))).collect());
    }

    let names = names.unwrap_or_else(|| {
        let has_zero = rows.iter().any(|row| vertex_number(row.field(0)) == Some(0));
        (usize::from(!has_zero)..).take(count).map(|number| number.to_string()).collect()
    });
    let vertices: HashMap<String, usize> =
        names.iter().map(|name| spelled_once(name)).zip(0..).collect();
    let vertex_in = |row: &Record, key| vertices.get(&spelled_once(&row.name(key))).copied();
    let colours = colour_column(&rows[0], column, width, &origin)?;
    let known = |&key: &usize| rows.iter().filter(|row| vertex_in(row, key).is_some()).count();
    // An index or an identifier may stand before the names; of two that serve, the later is meant.
    let key = (0..width.min(3)).filter(|&key| key != colours).max_by_key(known).unwrap_or(0);
    let mut found = vec![0; count];
    let mut strangers = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let Some(vertex) = vertex_in(row, key) else {
            if index == 0 {
                origin.note_at(Place::line(row.line), "read as a header");
            } else {
                strangers.push(quoted(&row.name(key)));
            }
            continue;
        };
        let colour = palette.number(&row.name(colours));
        if ![0, colour].contains(&std::mem::replace(&mut found[vertex], colour)) {
            let message = format!("{} has another colour above; keep one", quoted(&names[vertex]));
            return Err(origin.error_at(Place::line(row.line), message));
        }
    }
    if !strangers.is_empty() {
        origin.note(format!("skipped names that are not vertices: {}", listed(strangers)));
    }
    let bare =
        listed(names.iter().zip(&found).filter(|pair| *pair.1 == 0).map(|pair| quoted(pair.0)));
    if !bare.is_empty() {
        return Err(
            origin.error(format!("these vertices have no colour: {bare}; add a line for each"))
        );
    }
    Ok(found)
}

fn read_rows(input: Input, origin: &Origin) -> Result<Vec<Record>> {
    let mut text = Text::of(input.bytes, &ReadOptions::default(), origin)?;
    let window = text.window()?;
    // Pajek's partitions start with `*Vertices n`, and `#ff0000` is a colour, not a comment.
    let is_row = |row: &Record| !row.is_void() && !row.field(0).starts_with(b"*");
    let divides = |&delimiter: &Delimiter| {
        window.records(delimiter).filter(is_row).take(200).all(|row| row.len() > 1)
    };
    let delimiter = text::DELIMITERS.into_iter().find(divides).unwrap_or(Delimiter::Byte(b'\t'));
    let is_hex = |row: &Record| match row.field(0) {
        [b'#', digits @ ..] => digits.len() >= 3 && digits.iter().all(u8::is_ascii_hexdigit),
        _ => false,
    };
    let (mut rows, mut record) = (Vec::new(), Record::default());
    while text.next_record(delimiter, &mut record)? {
        if is_row(&record) || is_hex(&record) {
            rows.push(record.clone());
        }
    }
    Ok(rows)
}

fn colour_column(
    header: &Record,
    wanted: Option<&str>,
    width: usize,
    origin: &Origin,
) -> Result<usize> {
    let names: Vec<String> = (0..width).map(|column| header.name(column)).collect();
    let is_colour =
        |name: &String| ["colour", "color"].iter().any(|word| name.eq_ignore_ascii_case(word));
    match wanted {
        Some(wanted) => {
            selection::one_column(wanted, &names, width).map_err(|problem| origin.error(problem))
        }
        None if width == 2 => Ok(1),
        None => names.iter().position(is_colour).ok_or_else(|| {
            let names = listed(names.iter().map(|name| quoted(name)));
            origin.error(format!(
                "it has the columns {names}; choose the colours with --colour-by NAME"
            ))
        }),
    }
}
