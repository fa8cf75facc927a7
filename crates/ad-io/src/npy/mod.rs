//! NumPy's `.npy`: every numeric type, either byte order, C or Fortran layout.

mod dtype;
mod header;
mod literal;
mod long_double;

use std::io::{self, Read, Seek, SeekFrom};

use crate::error::{Error, Origin, Place, Result};
use crate::input::{Bytes, ReadSeek};
use crate::source::{Description, LabelColumn, Opened, Source, gather};
use crate::{Kind, Number, Precision};
#[cfg(any(feature = "mat", feature = "zip"))]
pub(crate) use dtype::Dtype;
#[cfg(feature = "zip")]
pub(crate) use header::Layout;
use header::{Header, Items, MAX_HEADER_BYTES};

pub(crate) const MAGIC: &[u8] = b"\x93NUMPY";

/// A Fortran-ordered block costs a seek for each column, so it is larger.
const C_BLOCK_BYTES: usize = 1 << 18;
const FORTRAN_BLOCK_BYTES: usize = 1 << 25;

enum Data {
    C(Box<dyn Read>),
    /// With, for each of our columns, its position in Fortran order.
    Fortran(Box<dyn ReadSeek>, Vec<usize>),
}

struct Array {
    origin: Origin,
    header: Header,
    data: Data,
    /// Some rows, laid out as in the file.
    block: Vec<u8>,
    block_start: u64,
    block_rows: usize,
    next_row: u64,
}

pub(crate) fn open(mut bytes: Bytes, origin: &Origin) -> Result<Opened> {
    let unreadable = |error| origin.unreadable(error);
    let head = bytes.peek(MAX_HEADER_BYTES as u64).map_err(unreadable)?;
    let header = Header::parse(&head).map_err(|message| origin.error(message))?;
    let data = if header.fortran {
        let (reader, len) = bytes.into_seekable().map_err(unreadable)?;
        check_length(&header, len, origin)?;
        Data::Fortran(reader, fortran_positions(&header.schema.row_shape))
    } else {
        if let Bytes::Seekable(_, len) = bytes {
            check_length(&header, len, origin)?;
        }
        let mut reader = bytes.into_reader();
        io::copy(&mut reader.by_ref().take(header.offset), &mut io::sink()).map_err(unreadable)?;
        Data::C(reader)
    };
    let description = describe(&header);
    let (origin, block) = (origin.clone(), Vec::new());
    let mut array =
        Array { origin, header, data, block, block_start: 0, block_rows: 0, next_row: 0 };
    // A pipe may announce more than it has, and that must show before anything is planned for it.
    array.read_block().map_err(|error| array.failure(error))?;
    Ok((description, Box::new(array)))
}

fn describe(header: &Header) -> Description {
    let dtypes = match &header.items {
        Items::Plain(dtype) => vec![*dtype],
        Items::Fields(fields) => fields.iter().map(|field| field.1).collect(),
    };
    let label = |index| LabelColumn { index, reason: "is not numeric".into(), is_empty: false };
    let labels =
        (0..dtypes.len()).filter(|&index| dtypes[index].kind.is_none()).map(label).collect();
    let kind = dtypes.iter().filter_map(|dtype| dtype.kind).max().unwrap_or(Kind::Real);
    let precision = dtypes.iter().map(|dtype| dtype.precision()).reduce(Precision::coarser);
    Description { labels, ..Description::numeric(header.schema.clone(), kind, precision) }
}

fn check_length(header: &Header, len: u64, origin: &Origin) -> Result<()> {
    let needed = u128::from(header.offset) + u128::from(header.rows) * header.row_bytes() as u128;
    if u128::from(len) < needed {
        return Err(origin.error(format!(
            "the file is cut short: it has {len} of the {needed} bytes that its header announces; \
             copy or save it again"
        )));
    }
    Ok(())
}

/// For each entry of a row in C order, its position in Fortran order.
pub(crate) fn fortran_positions(axes: &[usize]) -> Vec<usize> {
    let (mut positions, mut stride) = (vec![0], 1);
    for &axis in axes.iter().filter(|&&axis| axis > 1) {
        let along = |start: usize| (0..axis).map(move |index| start + index * stride);
        positions = positions.into_iter().flat_map(along).collect();
        stride *= axis;
    }
    positions
}

impl Array {
    fn read_block(&mut self) -> io::Result<()> {
        let header = &self.header;
        let budget = if header.fortran { FORTRAN_BLOCK_BYTES } else { C_BLOCK_BYTES };
        let rows = (budget / header.row_bytes()).max(1) as u64;
        self.block_start = self.next_row;
        self.block_rows = rows.min(header.rows - self.next_row) as usize;
        let len = self.block_rows * header.row_bytes();
        self.block.clear();
        match &mut self.data {
            // A pipe's length is unknown, so the block grows only as bytes arrive.
            Data::C(reader) => {
                if reader.take(len as u64).read_to_end(&mut self.block)? < len {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Data::Fortran(reader, positions) => {
                let size = header.row_bytes() / positions.len();
                self.block.resize(len, 0);
                for (column, part) in self.block.chunks_mut(self.block_rows * size).enumerate() {
                    let first = column as u64 * header.rows + self.block_start;
                    reader.seek(SeekFrom::Start(header.offset + first * size as u64))?;
                    reader.read_exact(part)?;
                }
            }
        }
        Ok(())
    }

    /// Repeated `numpy.save` to one handle leaves further arrays after the first.
    fn note_surplus(&mut self) {
        if let Data::C(reader) = &mut self.data
            && reader.read(&mut [0]).is_ok_and(|count| count > 0)
        {
            self.origin.note("more bytes follow the array; only the first array was read");
        }
    }

    fn failure(&self, error: io::Error) -> Error {
        if error.kind() != io::ErrorKind::UnexpectedEof {
            return self.origin.unreadable(error);
        }
        let row = self.block_start + (self.block.len() / self.header.row_bytes()) as u64;
        let message =
            format!("the data are cut short; the header announces {} rows", self.header.rows);
        self.origin.error_at(Place::row(row), message)
    }
}

impl Source for Array {
    fn advance(&mut self) -> Result<bool> {
        if self.next_row == self.header.rows {
            self.note_surplus();
            return Ok(false);
        }
        if self.next_row == self.block_start + self.block_rows as u64 {
            self.read_block().map_err(|error| self.failure(error))?;
        }
        self.next_row += 1;
        Ok(true)
    }

    fn values(&self, columns: Option<&[usize]>, row: &mut Vec<Number>) -> Result<()> {
        let index = (self.next_row - 1 - self.block_start) as usize;
        let width = self.header.schema.columns();
        let bytes = &self.block[index * self.header.row_bytes()..];
        match (&self.header.items, &self.data) {
            (Items::Plain(dtype), Data::Fortran(_, positions)) => {
                gather(width, columns, row, |c| {
                    dtype.decode(
                        &self.block[(positions[c] * self.block_rows + index) * dtype.size..],
                    )
                })
            }
            (Items::Plain(dtype), Data::C(_)) => {
                gather(width, columns, row, |c| dtype.decode(&bytes[c * dtype.size..]));
            }
            (Items::Fields(fields), _) => {
                gather(width, columns, row, |c| fields[c].1.decode(&bytes[fields[c].0..]));
            }
        }
        Ok(())
    }

    fn place(&self, column: usize) -> Place {
        Place::row(self.next_row - 1).named_column(column, self.header.schema.names.as_deref())
    }
}
