//! The description that opens a `.npy` file.

use std::io::Read;

use super::MAGIC;
use super::dtype::Dtype;
use super::literal::{self, Literal};
use crate::{MAX_COLUMNS, Schema, quoted};

/// The most bytes before the data.
pub(super) const MAX_HEADER_BYTES: usize = 1 << 20;
const MAX_ROW_BYTES: usize = 32 * MAX_COLUMNS;
const DAMAGED: &str = "the .npy header is damaged or cut short; save the array again";

pub(super) struct Header {
    /// Where the data start.
    pub(super) offset: u64,
    pub(super) rows: u64,
    pub(super) schema: Schema,
    pub(super) items: Items,
    /// Whether the first axis varies fastest, and that matters.
    pub(super) fortran: bool,
}

pub(super) enum Items {
    Plain(Dtype),
    /// A structured array: each field is a column, at this offset in its row.
    Fields(Vec<(usize, Dtype)>),
}

/// The three entries of the header.
pub(crate) struct Layout {
    descr: Literal,
    pub(crate) fortran: bool,
    pub(crate) shape: Vec<u64>,
    /// Where the data start.
    offset: usize,
}

impl Layout {
    /// Reads up to the data.
    pub(crate) fn read(bytes: &mut dyn Read) -> Result<Self, String> {
        let (text, offset) = header_text(bytes)?;
        let Some(Literal::Items(entries)) = literal::parse(&text) else {
            return Err(DAMAGED.into());
        };
        let entry = |key: &str| {
            let is_key = |pair: &&[Literal]| matches!(&pair[0], Literal::Text(name) if name == key);
            entries.chunks_exact(2).find(is_key).map(|pair| &pair[1])
        };
        let (Some(descr), Some(&Literal::Bool(fortran)), Some(Literal::Items(shape))) =
            (entry("descr"), entry("fortran_order"), entry("shape"))
        else {
            return Err(DAMAGED.into());
        };
        let length = |axis: &Literal| if let Literal::Integer(n) = axis { Some(*n) } else { None };
        let shape: Vec<u64> = shape.iter().map(length).collect::<Option<_>>().ok_or(DAMAGED)?;
        Ok(Self { descr: descr.clone(), fortran, shape, offset })
    }

    /// The type of the numbers, unless the array is structured or holds none.
    #[cfg(feature = "zip")]
    pub(crate) fn plain_type(&self) -> Option<Dtype> {
        let Literal::Text(name) = &self.descr else { return None };
        Dtype::parse(name).filter(|dtype| dtype.kind.is_some())
    }

    #[cfg(feature = "zip")]
    pub(crate) fn has_numbers(&self) -> bool {
        matches!(self.descr, Literal::Items(_)) || self.plain_type().is_some()
    }
}

impl Header {
    /// Reads the header at the start of `bytes`, and learns from the data that follow it.
    pub(super) fn parse(mut bytes: &[u8]) -> Result<Self, String> {
        let Layout { descr, fortran, shape, offset } = Layout::read(&mut bytes)?;
        if shape.contains(&0) {
            return Err(format!("the array is empty: its shape is {shape:?}"));
        }
        let (rows, schema, items) = match &descr {
            Literal::Text(name) => plain(name, &shape)?,
            Literal::Items(fields) => structured(fields, &shape)?,
            _ => return Err(DAMAGED.into()),
        };
        let fortran = fortran && shape.len() > 1;
        let mut header = Self { offset: offset as u64, rows, schema, items, fortran };
        let row_bytes = header.row_bytes();
        let data = &bytes[..bytes.len().min(row_bytes.saturating_mul(rows as usize))];
        match &mut header.items {
            Items::Plain(dtype) => dtype.settle(data.chunks_exact(dtype.size))?,
            Items::Fields(fields) => {
                for (offset, dtype) in fields {
                    let place = *offset..*offset + dtype.size;
                    dtype.settle(data.chunks_exact(row_bytes).map(|row| &row[place.clone()]))?;
                }
            }
        }
        Ok(header)
    }

    pub(super) fn row_bytes(&self) -> usize {
        match &self.items {
            Items::Plain(dtype) => dtype.size * self.schema.columns(),
            Items::Fields(fields) => fields.last().map_or(0, |(offset, dtype)| offset + dtype.size),
        }
    }
}

fn header_text(bytes: &mut dyn Read) -> Result<(String, usize), String> {
    let mut next = |len: usize| {
        let mut part = Vec::new();
        bytes
            .take(len as u64)
            .read_to_end(&mut part)
            .map(|_| part)
            .map_err(|error| error.to_string())
    };
    let start = next(MAGIC.len() + 2)?;
    let version = start.strip_prefix(MAGIC).ok_or(
        "it does not start as a .npy file does; save it with numpy.save, or name its real format \
         with --format",
    )?;
    let (start, len) = match (version, &next(if version.starts_with(&[1]) { 2 } else { 4 })?[..]) {
        ([1, _], &[a, b]) => (10, u16::from_le_bytes([a, b]).into()),
        ([2 | 3, _], &[a, b, c, d]) => (12, u32::from_le_bytes([a, b, c, d]) as usize),
        ([version @ 4..=255, ..], _) => {
            return Err(format!(".npy version {version} is newer than 3"));
        }
        _ => return Err(DAMAGED.into()),
    };
    if len > MAX_HEADER_BYTES - start {
        return Err(format!("the .npy header is past the limit of {MAX_HEADER_BYTES} bytes"));
    }
    let text = Some(next(len)?).filter(|text| text.len() == len).ok_or(DAMAGED)?;
    let text = match version[0] {
        3 => String::from_utf8_lossy(&text),
        _ => encoding_rs::mem::decode_latin1(&text),
    };
    Ok((text.into_owned(), start + len))
}

fn plain(name: &str, shape: &[u64]) -> Result<(u64, Schema, Items), String> {
    let dtype =
        Dtype::parse(name).filter(|dtype| dtype.kind.is_some()).ok_or_else(|| not_numeric(name))?;
    let (rows, axes) = match shape {
        [] => (1, &[1][..]),
        [_] => (1, shape),
        [rows, axes @ ..] => (*rows, axes),
    };
    let columns = axes.iter().try_fold(1u64, |product, &axis| product.checked_mul(axis));
    if columns.is_none_or(|columns| columns > MAX_COLUMNS as u64) {
        return Err(format!("rows of shape {axes:?} are past the limit of {MAX_COLUMNS} values"));
    }
    let row_shape = axes.iter().map(|&axis| axis as usize).collect();
    Ok((rows, Schema { names: None, row_shape, is_vector: shape.len() < 2 }, Items::Plain(dtype)))
}

fn structured(descr: &[Literal], shape: &[u64]) -> Result<(u64, Schema, Items), String> {
    const FLAT_ONLY: &str = "a structured array must have one axis and plain fields; convert it \
                             with numpy.lib.recfunctions.structured_to_unstructured";
    let (mut names, mut fields, mut offset) = (Vec::new(), Vec::new(), 0);
    for field in descr {
        let Literal::Items(field) = field else { return Err(DAMAGED.into()) };
        let [Literal::Text(name), Literal::Text(code)] = &field[..] else {
            return Err(FLAT_ONLY.into());
        };
        let dtype = Dtype::parse(code).ok_or_else(|| not_numeric(code))?;
        names.push(name.clone());
        fields.push((offset, dtype));
        offset += dtype.size;
        if offset > MAX_ROW_BYTES {
            return Err(format!("a row is past the limit of {MAX_ROW_BYTES} bytes"));
        }
    }
    match shape {
        &[rows] if offset > 0 => {
            Ok((rows, Schema::named(fields.len(), Some(names)), Items::Fields(fields)))
        }
        _ => Err(FLAT_ONLY.into()),
    }
}

fn not_numeric(code: &str) -> String {
    format!("the type {} is not numeric; convert the array with astype(float)", quoted(code))
}
