//! The cells of one sheet.

use std::io::Read;

use super::{MAX_TEXT_BYTES, Shared, dates};
use crate::error::{Place, Result};
use crate::xml::{Element, Xml};

/// The size of a sheet in Excel.
const MAX_ROWS: usize = 1 << 20;
const MAX_COLUMNS: usize = 1 << 14;

pub(super) fn check_size<R: Read>(bytes: usize, xml: &Xml<R>) -> Result<()> {
    match bytes > MAX_TEXT_BYTES {
        true => Err(xml.origin.error(format!(
            "the sheet expands past the limit of {MAX_TEXT_BYTES} bytes of text; save it as CSV"
        ))),
        false => Ok(()),
    }
}

/// Appends the text of a string's runs, without the phonetic guides.
pub(super) fn append_string<R: Read>(xml: &mut Xml<R>, text: &mut String) -> Result<()> {
    while let Some(element) = xml.child()? {
        match element.name() {
            "t" => text.push_str(&xml.text()?.replace("_x000D_", "")),
            "r" => append_string(xml, text)?,
            _ => xml.leave()?,
        }
        check_size(text.len(), xml)?;
    }
    Ok(())
}

/// Whether there is a number, or a row of several values: more than a page of remarks has.
pub(super) fn has_table<R: Read>(xml: &mut Xml<R>) -> Result<bool> {
    if xml.child_named("sheetData")?.is_some() {
        while xml.child_named("row")?.is_some() {
            let mut has_value = false;
            while let Some(cell) = xml.child_named("c")? {
                let is_number = cell.get("t").is_none_or(|kind| kind == "n");
                if !xml.text()?.is_empty() && (is_number || std::mem::replace(&mut has_value, true))
                {
                    return Ok(true);
                }
            }
        }
    }
    Ok(false)
}

pub(super) fn as_text<R: Read>(xml: &mut Xml<R>, shared: &Shared) -> Result<Vec<u8>> {
    // Each row ends with its last value; `rows` has its end in the text and its number of fields.
    let (mut text, mut rows, mut hidden) = (String::new(), Vec::<(usize, usize)>::new(), None);
    let has_data = xml.child_named("sheetData")?.is_some();
    while let Some(row) = if has_data { xml.child_named("row")? } else { None } {
        let number = row.get("r").map_or(Some(rows.len() + 1), |number| number.parse().ok());
        let number = number.filter(|number| (rows.len() + 1..=MAX_ROWS).contains(number));
        let number = number
            .ok_or_else(|| xml.origin.error("the sheet's rows are out of order; save it again"))?;
        rows.resize(number - 1, (text.len(), 0));
        let (mut fields, mut next) = (0, 0);
        while let Some(cell) = xml.child_named("c")? {
            let place = Place::line(number as u64);
            let column = cell.get("r").map_or(Some(next), |name| column_of(&name));
            let column = column.filter(|column| (next..MAX_COLUMNS).contains(column));
            let column = column.ok_or_else(|| {
                xml.origin.error_at(place.clone(), "the cells are out of order; save it again")
            })?;
            next = column + 1;
            if let Some(field) = field(xml, &cell, shared, place.column(column))? {
                text.extend(std::iter::repeat_n('\t', next - fields.max(1)));
                text.push_str(&field);
                fields = next;
                check_size(text.len(), xml)?;
            }
        }
        if fields > 0 && row.get("hidden").is_some_and(|flag| flag == "1" || flag == "true") {
            hidden.get_or_insert(number);
        }
        rows.push((text.len(), fields));
    }
    // Only at the end is the checksum compared.
    xml.leave()?;
    xml.child()?;
    if let Some(number) = hidden {
        xml.origin.note_at(
            Place::line(number as u64),
            "hidden or filtered rows, such as this one, were read too",
        );
    }
    let width = rows.iter().map(|row| row.1).max().filter(|&width| width > 0);
    let width = width.ok_or_else(|| xml.origin.error("the sheet is empty"))?;
    let padding = |fields: usize| if fields == 0 { 0 } else { width - fields };
    let len = text.len() + rows.iter().map(|row| padding(row.1) + 1).sum::<usize>();
    check_size(len, xml)?;
    let (mut lines, mut start) = (Vec::with_capacity(len), 0);
    for (end, fields) in rows {
        lines.extend_from_slice(&text.as_bytes()[std::mem::replace(&mut start, end)..end]);
        lines.resize(lines.len() + padding(fields), b'\t');
        lines.push(b'\n');
    }
    Ok(lines)
}

/// The column of a name such as `AB12`, from 0.
fn column_of(name: &str) -> Option<usize> {
    let letters = name.bytes().take_while(u8::is_ascii_alphabetic).take(4);
    letters.fold(0, |number, letter| 26 * number + usize::from(letter & 0x1f)).checked_sub(1)
}

/// A cell as a field: a number as it is stored, and anything else in quotes. `None` if it is empty.
fn field<R: Read>(
    xml: &mut Xml<R>,
    cell: &Element,
    shared: &Shared,
    place: Place,
) -> Result<Option<String>> {
    let (mut value, mut has_formula) = (String::new(), false);
    while let Some(element) = xml.child()? {
        match element.name() {
            "v" => value = xml.text()?,
            "is" => append_string(xml, &mut value)?,
            name => {
                has_formula |= name == "f";
                xml.leave()?;
            }
        }
    }
    let refuse = |message| xml.origin.error_at(place.clone(), message);
    let is_date = || {
        cell.get("s").and_then(|style| shared.date_styles.get(style.parse::<usize>().ok()?))
            == Some(&true)
    };
    let text = match cell.get("t").as_deref().unwrap_or("n") {
        kind if value.is_empty() && has_formula && kind != "str" => {
            return Err(refuse(
                "the formula was never computed; open the workbook in a spreadsheet and save it",
            ));
        }
        _ if value.is_empty() => return Ok(None),
        "s" => {
            let index =
                value.trim().parse::<usize>().ok().filter(|&index| index < shared.ends.len());
            let index = index
                .ok_or_else(|| refuse("the cell's text is missing; save the workbook again"))?;
            &shared.strings
                [index.checked_sub(1).map_or(0, |before| shared.ends[before])..shared.ends[index]]
        }
        "b" => {
            if value == "0" {
                "FALSE"
            } else {
                "TRUE"
            }
        }
        "n" => match value.trim().parse::<f64>() {
            Ok(serial) if is_date() => {
                return Ok(Some(dates::spelled(serial, shared.counts_from_1904)));
            }
            Ok(_) if shared.has_decimal_comma => return Ok(Some(value.trim().replace('.', ","))),
            Ok(_) => return Ok(Some(value.trim().to_owned())),
            Err(_) => &value,
        },
        _ => &value,
    };
    let text = text.replace(['\t', '\r', '\n', '\0'], " ").replace('"', "\"\"");
    Ok((!text.trim().is_empty()).then(|| format!("\"{text}\"")))
}
