//! Excel's workbooks. A sheet becomes lines of text, one for each row, so that its titles, header
//! and labels are read as any table's are.

mod dates;
mod sheet;

use std::collections::HashMap;
use std::io::Read;

use super::package::Package;
use super::parts::{Part, choose};
use crate::error::Result;
use crate::xml::Xml;
use crate::{Decimal, ReadOptions};

/// The most text that a sheet, or the strings that the sheets share, may come to.
const MAX_TEXT_BYTES: usize = 1 << 30;

/// What the cells of every sheet refer to.
#[derive(Default)]
struct Shared {
    /// The strings one after another, and where each ends.
    strings: String,
    ends: Vec<usize>,
    /// For each style, whether it shows a date.
    date_styles: Vec<bool>,
    counts_from_1904: bool,
    has_decimal_comma: bool,
}

/// Enters the root of a member, if there is such a member.
fn enter<'a>(package: &'a mut Package, name: &str) -> Result<Option<Xml<impl Read + use<'a>>>> {
    let (origin, Some(index)) = (package.origin.clone(), package.find(name)) else {
        return Ok(None);
    };
    let mut xml = Xml::new(package.member(index)?, &origin);
    Ok(xml.child()?.map(|_| xml))
}

/// The chosen sheet, with tabs between its cells.
pub(crate) fn sheet_as_text(mut package: Package, options: &ReadOptions) -> Result<Vec<u8>> {
    let origin = package.origin.clone();
    let mut shared =
        Shared { has_decimal_comma: options.decimal == Some(Decimal::Comma), ..Shared::default() };
    let (mut parts, members): (Vec<Part>, Vec<String>) =
        sheets(&mut package, &mut shared)?.into_iter().unzip();
    if parts.len() > 1 && options.select.is_none() {
        for (part, member) in parts.iter_mut().zip(&members).filter(|pair| pair.0.is_data) {
            part.is_data = enter(&mut package, member)?
                .map_or(Ok(false), |mut xml| sheet::has_table(&mut xml))?;
            part.summary = if part.is_data { "a table" } else { "no table" }.into();
        }
    }
    let member = &members[choose(&parts, "sheet", options, &origin)?];
    read_strings(&mut package, &mut shared)?;
    shared.date_styles = date_styles(&mut package)?;
    let absent = || origin.error("the workbook lacks the sheet that it lists; save it again");
    sheet::as_text(&mut enter(&mut package, member)?.ok_or_else(absent)?, &shared)
}

/// The sheets of cells, each with the name of its member.
fn sheets(package: &mut Package, shared: &mut Shared) -> Result<Vec<(Part, String)>> {
    const MOST: usize = 1 << 12;
    let mut members = HashMap::new();
    if let Some(mut xml) = enter(package, "xl/_rels/workbook.xml.rels")? {
        while let Some(link) = xml.child_named("Relationship")? {
            let is_sheet = link.get("Type").is_some_and(|kind| kind.ends_with("/worksheet"));
            if let (Some(id), Some(target), true) =
                (link.get("Id"), link.get("Target"), is_sheet && members.len() < MOST)
            {
                let member =
                    target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned);
                members.insert(id.into_owned(), member);
            }
            xml.leave()?;
        }
    }
    let mut sheets = Vec::new();
    let Some(mut xml) = enter(package, "xl/workbook.xml")? else { return Ok(sheets) };
    while let Some(element) = xml.child()? {
        shared.counts_from_1904 |=
            element.get("date1904").is_some_and(|flag| flag == "1" || flag == "true");
        while let Some(sheet) = xml.child_named("sheet")? {
            if let Some(member) = sheet.get("id").and_then(|id| members.remove(&*id)) {
                let is_data = sheet.get("state").is_none_or(|state| state == "visible");
                let summary = if is_data { "shown" } else { "hidden" }.into();
                sheets.push((
                    Part {
                        name: sheet.get("name").unwrap_or_default().into_owned(),
                        summary,
                        is_data,
                    },
                    member,
                ));
            }
            xml.leave()?;
        }
    }
    Ok(sheets)
}

fn read_strings(package: &mut Package, shared: &mut Shared) -> Result<()> {
    let Some(mut xml) = enter(package, "xl/sharedStrings.xml")? else { return Ok(()) };
    while xml.child_named("si")?.is_some() {
        sheet::append_string(&mut xml, &mut shared.strings)?;
        shared.ends.push(shared.strings.len());
        sheet::check_size(size_of_val(&shared.ends[..]), &xml)?;
    }
    Ok(())
}

fn date_styles(package: &mut Package) -> Result<Vec<bool>> {
    /// Excel allows 64000 styles.
    const MOST: usize = 1 << 17;
    let (mut custom, mut styles) = (HashMap::new(), Vec::new());
    let Some(mut xml) = enter(package, "xl/styles.xml")? else { return Ok(styles) };
    while let Some(list) = xml.child()? {
        while let Some(item) = xml.child()? {
            let id = item.get("numFmtId").and_then(|id| id.parse().ok()).unwrap_or(0);
            match list.name() {
                "numFmts" if custom.len() < MOST => {
                    custom.insert(id, dates::is_date_format(id, item.get("formatCode").as_deref()));
                }
                "cellXfs" if styles.len() < MOST => {
                    styles
                        .push(custom.get(&id).copied().unwrap_or(dates::is_date_format(id, None)));
                }
                _ => {}
            }
            xml.leave()?;
        }
    }
    Ok(styles)
}
