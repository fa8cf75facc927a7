//! NumPy's `.npz`: named arrays, or the parts of one SciPy sparse matrix.

use std::io::{self, BufReader, Read};

use super::package::Package;
use super::parts::{Part, choose};
use crate::error::{Error, Result};
use crate::npy::{self, Dtype, Layout};
use crate::source::Content;
use crate::sparse::{self, Sparse, Triplets};
use crate::store::Store;
use crate::{Kind, MAX_ENTRIES, Number, ReadOptions, quoted};

pub(crate) fn is_npz(package: &Package) -> bool {
    package.names.iter().all(|name| name.ends_with(".npy"))
}

pub(crate) fn open(mut package: Package, options: &ReadOptions) -> Result<Content> {
    let has = |name: &str| package.find(&format!("{name}.npy")).is_some();
    // Before `save_npz`, people saved the parts of compressed rows by themselves.
    let is_sparse =
        has("data") && has("shape") && (has("format") || has("indices") && has("indptr"));
    if is_sparse && options.select.is_none() {
        return open_sparse(Parts(package)).map(Content::Sparse);
    }
    let (origin, mut parts) = (package.origin.clone(), Vec::new());
    for index in 0..package.names.len() {
        let name = package.names[index].trim_end_matches(".npy").to_owned();
        let layout = Layout::read(&mut package.member(index)?).ok();
        let is_numeric = layout.as_ref().is_some_and(Layout::has_numbers);
        parts.push(Part::array(
            name,
            layout.as_ref().map_or(&[], |layout| &layout.shape),
            is_numeric,
        ));
    }
    let index = choose(&parts, "array", options, &origin)?;
    npy::open(package.extract(index)?, &origin).map(Content::Rows)
}

/// The arrays of a sparse matrix.
struct Parts(Package);

impl Parts {
    fn damaged(&self, problem: &str) -> Error {
        self.0.origin.error(format!("the sparse matrix is damaged: {problem}; save it again"))
    }

    fn member(&mut self, name: &str) -> Result<(Layout, impl Read + '_)> {
        let found = self.0.find(&format!("{name}.npy"));
        let (index, origin) = (
            found.ok_or_else(|| self.damaged(&format!("it has no `{name}`")))?,
            self.0.origin.clone(),
        );
        let mut reader = BufReader::new(self.0.member(index)?);
        let layout = Layout::read(&mut reader)
            .map_err(|problem| origin.error(format!("`{name}`: {problem}")))?;
        Ok((layout, reader))
    }

    /// Hands `take` each number of an array in the order stored, and gives the array's layout.
    fn read(&mut self, name: &str, mut take: impl FnMut(Number)) -> Result<(Layout, Dtype)> {
        let origin = self.0.origin.clone();
        let (layout, mut reader) = self.member(name)?;
        let count = layout.shape.iter().try_fold(1u64, |count, &len| count.checked_mul(len));
        let count = count
            .filter(|&count| count <= 2 * MAX_ENTRIES as u64)
            .ok_or_else(|| Triplets::too_many(&origin))?;
        let dtype = layout
            .plain_type()
            .ok_or_else(|| origin.error(format!("`{name}` does not hold numbers")))?;
        // Only at the end is the checksum compared.
        let read = dtype
            .read_each(&mut reader, count, &mut take)
            .and_then(|()| io::copy(&mut reader, &mut io::sink()));
        read.map_err(|error| origin.unreadable(error))?;
        Ok((layout, dtype))
    }

    /// An array of integers, to which `offset` is added, and which must then be below `limit`.
    fn indices(&mut self, name: &str, offset: usize, limit: usize) -> Result<Vec<u32>> {
        let (mut indices, mut is_in_range) = (Vec::new(), true);
        self.read(name, |number| {
            let index = number.to_integer().map(|index| index + offset as i128);
            is_in_range &= index.is_some_and(|index| (0..limit as i128).contains(&index));
            indices.push(index.unwrap_or(0) as u32);
        })?;
        if is_in_range {
            Ok(indices)
        } else {
            Err(self.damaged(&format!("a value of `{name}` is out of range")))
        }
    }

    /// Of a compressed layout with `lines` lines: the line of each entry, and its place along it.
    fn compressed(&mut self, lines: usize, len: usize) -> Result<(Vec<u32>, Vec<u32>)> {
        let mut along = self.indices("indices", 0, len)?;
        let starts = self.indices("indptr", 0, along.len() + 1)?;
        if starts.len() != lines + 1 || starts[0] != 0 || !starts.is_sorted() {
            return Err(self.damaged("`indptr` does not rise from 0 once for each line"));
        }
        along.truncate(starts[lines] as usize);
        let mut across = Vec::with_capacity(along.len());
        starts[1..].iter().zip(0..).for_each(|(&end, line)| across.resize(end as usize, line));
        Ok((across, along))
    }

    fn format(&mut self) -> Result<String> {
        if self.0.find("format.npy").is_none() {
            self.0.origin.note("read `data`, `indices` and `indptr` as compressed rows; if they are columns, pass --transpose");
            return Ok("csr".into());
        }
        let (origin, mut letters) = (self.0.origin.clone(), Vec::new());
        self.member("format")?
            .1
            .take(64)
            .read_to_end(&mut letters)
            .map_err(|error| origin.unreadable(error))?;
        Ok(letters.into_iter().filter(u8::is_ascii_alphabetic).map(char::from).collect())
    }
}

fn open_sparse(mut parts: Parts) -> Result<Sparse> {
    let (origin, format) = (parts.0.origin.clone(), parts.format()?);
    let shape = parts.indices("shape", 0, u32::MAX as usize)?;
    let [height, width] = match shape[..] {
        [len] => [1, len as usize],
        [height, width] => [height as usize, width as usize],
        _ => {
            return Err(origin
                .error(format!("the sparse array has {} axes; reshape it to two", shape.len())));
        }
    };
    if let Some(problem) = sparse::shape_problem(height, width) {
        return Err(origin.error(problem));
    }
    let mut values = Store::new();
    let (layout, dtype) = parts.read("data", |number| values.push(number))?;
    values.widen(dtype.kind.unwrap_or(Kind::Real));
    let lengths: Vec<usize> = layout.shape.iter().map(|&len| len as usize).collect();
    // The index of an entry of `data`, which NumPy may have saved with the first axis fastest.
    let at = |indices: &[usize]| {
        let step = |index: usize, (along, len): (&usize, &usize)| index * len + along;
        let axes = indices.iter().zip(&lengths);
        if layout.fortran { axes.rev().fold(0, step) } else { axes.fold(0, step) }
    };
    let mut expanded = Triplets::new(values.kind(), &origin);
    let positions = match (&*format, &lengths[..]) {
        ("csr", [_]) => Some(parts.compressed(height, width)?),
        ("csc", [_]) => {
            Some(parts.compressed(width, height).map(|(columns, rows)| (rows, columns))?)
        }
        ("coo", [_]) if parts.0.find("coords.npy").is_none() => {
            Some((parts.indices("row", 0, height)?, parts.indices("col", 0, width)?))
        }
        ("coo", &[count]) if shape.len() == 1 => {
            Some((vec![0; count], parts.indices("coords", 0, width)?))
        }
        ("dia", &[count, len]) => {
            let offsets = parts.indices("offsets", height + width, 2 * (height + width))?;
            if offsets.len() != count {
                return Err(parts.damaged("`offsets` and `data` differ in length"));
            }
            for (diagonal, &offset) in offsets.iter().enumerate() {
                for column in 0..len.min(width) {
                    let row = (column + height + width).checked_sub(offset as usize);
                    if let Some(row) = row.filter(|&row| row < height) {
                        expanded.push(
                            row as u32,
                            column as u32,
                            values.get(at(&[diagonal, column])),
                        )?;
                    }
                }
            }
            None
        }
        ("bsr", &[count, tall @ 1..=usize::MAX, wide @ 1..=usize::MAX]) => {
            let (tops, lefts) = parts.compressed(height / tall, width / wide)?;
            if tops.len() > count {
                return Err(parts.damaged("`indices` and `data` differ in length"));
            }
            for (block, (top, left)) in tops.into_iter().zip(lefts).enumerate() {
                for (i, j) in (0..tall).flat_map(|i| (0..wide).map(move |j| (i, j))) {
                    let (row, column) = (top as usize * tall + i, left as usize * wide + j);
                    expanded.push(row as u32, column as u32, values.get(at(&[block, i, j])))?;
                }
            }
            None
        }
        _ => {
            return Err(origin.error(format!(
                "the sparse format {} is not read with such `data`; save it with tocsr()",
                quoted(&format)
            )));
        }
    };
    let triplets = match positions {
        None => expanded,
        Some((rows, _)) if rows.len() > MAX_ENTRIES => return Err(Triplets::too_many(&origin)),
        Some((rows, columns)) if rows.len() == columns.len() && rows.len() <= values.len() => {
            values.truncate(rows.len());
            Triplets::of(rows, columns, values, &origin)
        }
        Some(_) => return Err(parts.damaged("the indices and `data` differ in length")),
    };
    let matrix = triplets.compress(height, width)?;
    Ok(Sparse { is_vector: shape.len() == 1, ..Sparse::plain(matrix, dtype.precision()) })
}
