//! MATLAB's MAT-files of level 5, which `save` writes unless it is told `-v7.3` or `-v4`.

mod elements;

use std::io::{self, BufReader, ErrorKind, Read, Seek};

use num_complex::Complex64;

use super::parts::{Part, choose};
use crate::error::{Origin, Result};
use crate::input::Bytes;
use crate::npy::fortran_positions;
use crate::source::{Computed, Content, Description};
use crate::sparse::{self, Sparse, Triplets};
use crate::store::Store;
use crate::{Kind, MAX_COLUMNS, MAX_ENTRIES, Number, Precision, ReadOptions, Schema, quoted};
use elements::{Array, Elements, Visitor, damaged};

const SPARSE: u8 = 5;
const MAX_ARRAYS: usize = 1 << 16;

impl Array {
    /// How a class holds its numbers; `None` for text, cells and objects.
    fn format(&self) -> Option<(Kind, Precision)> {
        let (kind, precision) = match self.class {
            SPARSE if self.is_logical => (Kind::Integer, Precision::Integer),
            SPARSE | 6 => (Kind::Real, Precision::Double),
            7 => (Kind::Real, Precision::Single),
            8..=14 => (Kind::Integer, Precision::Integer),
            15 => (Kind::Unsigned, Precision::Integer),
            _ => return None,
        };
        Some((if self.is_complex { Kind::Complex } else { kind }, precision))
    }
}

pub(crate) fn open(bytes: Bytes, options: &ReadOptions, origin: &Origin) -> Result<Content> {
    let refuse = |error: io::Error| match error.kind() {
        ErrorKind::UnexpectedEof => {
            origin.error("the MAT-file is cut short; copy or save it again")
        }
        ErrorKind::InvalidData => {
            origin.error(format!("the MAT-file is damaged: {error}; save it again"))
        }
        _ => origin.unreadable(error),
    };
    let mut file = BufReader::new(bytes.into_seekable().map_err(refuse)?.0);
    let mut walk = |visit: &mut Visitor<'_>| {
        let mut header = [0; 128];
        file.rewind()?;
        file.read_exact(&mut header)?;
        Elements::new(&mut file, header[126] == b'M').walk(visit)
    };
    let mut parts = Vec::new();
    let mut list = |array: Array, _: &mut Elements<'_>| {
        let is_numeric = array.format().is_some();
        parts.push(Part::array(array.name, &array.shape, is_numeric));
        match parts.len() > MAX_ARRAYS {
            true => {
                Err(io::Error::other(format!("it has more than the limit of {MAX_ARRAYS} arrays")))
            }
            false => Ok(true),
        }
    };
    walk(&mut list).map_err(refuse)?;
    let (mut before, mut content) = (choose(&parts, "array", options, origin)?, None);
    walk(&mut |array, values| {
        if before == 0 {
            content = Some(read(&array, values, origin)?);
        }
        before = before.saturating_sub(1);
        Ok(content.is_none())
    })
    .map_err(refuse)?;
    content.unwrap_or_else(|| Err(origin.error("the file changed while it was read")))
}

/// The outer error is a fault of the bytes, and the inner one an array that is not read.
fn read(
    array: &Array,
    elements: &mut Elements<'_>,
    origin: &Origin,
) -> io::Result<Result<Content>> {
    let refuse =
        |problem: &str| Ok(Err(origin.error(format!("{}: {problem}", quoted(&array.name)))));
    let Some((kind, precision)) = array.format() else {
        return refuse(
            "it is text, a cell, a table or another object; save it as a matrix of numbers",
        );
    };
    let [rows, axes @ ..] = &array.shape.iter().map(|&len| len as usize).collect::<Vec<_>>()[..]
    else {
        return Err(damaged("an array has no size"));
    };
    let (rows, columns) =
        (*rows, axes.iter().fold(1usize, |product, &len| product.saturating_mul(len)));
    if array.class == SPARSE {
        if let Some(problem) = sparse::shape_problem(rows, columns) {
            return refuse(&problem);
        }
        let (mut entry_rows, starts) = (elements.integers()?, elements.integers()?);
        let count = starts.last().map_or(0, |&count| count as usize);
        let is_whole = starts.len() == columns + 1
            && starts[0] == 0
            && starts.is_sorted()
            && count <= entry_rows.len();
        entry_rows.truncate(count);
        if !is_whole || entry_rows.iter().any(|&row| row as usize >= rows) {
            return Err(damaged("the indices of a sparse matrix do not fit its size"));
        }
        let mut entry_columns = Vec::with_capacity(count);
        starts[1..]
            .iter()
            .zip(0..)
            .for_each(|(&end, column)| entry_columns.resize(end as usize, column));
        let mut values = Store::new();
        match array.is_logical {
            // MATLAB tags these bytes as doubles, and all are true.
            true => (0..count).for_each(|_| values.push(Number::Integer(1))),
            false => values = read_values(elements, kind, count)?,
        }
        let matrix =
            Triplets::of(entry_rows, entry_columns, values, origin).compress(rows, columns);
        return Ok(matrix.map(|matrix| Content::Sparse(Sparse::plain(matrix, precision))));
    }
    if rows == 0 || columns == 0 || axes.is_empty() {
        return refuse("the array is empty");
    } else if columns > MAX_COLUMNS || rows.saturating_mul(columns) > MAX_ENTRIES {
        return refuse(&format!(
            "it is past the limit of {MAX_ENTRIES} entries and {MAX_COLUMNS} in a row"
        ));
    }
    if axes.len() > 1 {
        origin.note(format!(
            "the first axis of {} was read as the rows: there are {rows}",
            quoted(&array.name)
        ));
    }
    let (values, positions) =
        (read_values(elements, kind, rows * columns)?, fortran_positions(axes));
    let schema = Schema { row_shape: axes.to_vec(), ..Schema::plain(0) };
    let description = Description::numeric(schema, values.kind(), Some(precision));
    let entry = move |row: usize, column: usize| values.get(positions[column] * rows + row);
    Ok(Ok(Content::Rows((description, Box::new(Computed::new(rows, columns, entry))))))
}

/// The real parts, and then any imaginary ones.
fn read_values(elements: &mut Elements<'_>, kind: Kind, count: usize) -> io::Result<Store> {
    let (mut values, mut imaginary) = (Store::at_least(kind), 0);
    elements.numbers(&mut |number| values.push(number))?;
    if kind == Kind::Complex {
        elements.numbers(&mut |number| {
            if imaginary < values.len() {
                let re = values.get(imaginary).to_complex().re;
                values.set(imaginary, Number::Complex(Complex64::new(re, number.to_complex().re)));
            }
            imaginary += 1;
        })?;
    }
    if values.len() < count || kind == Kind::Complex && imaginary < count {
        return Err(damaged("an array has fewer values than its size"));
    }
    values.truncate(count);
    Ok(values)
}
