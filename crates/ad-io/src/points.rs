//! Points in space: an XYZ file, or a table of coordinates.

use crate::error::{Origin, Result};
use crate::input::Bytes;
use crate::precision::Digits;
use crate::text::{Cell, Scanner, Text, classify};
use crate::{Delimiter, Input, MAX_SPARSE_ORDER, Precision, ReadOptions, Table, counted};

/// Atoms or nodes, with their coordinates.
///
/// ```
/// use ad_io::{Input, Points, ReadOptions};
///
/// let input = Input::from_bytes("co.xyz", b"2\ncarbon monoxide\nC 0 0 0\nO 0 0 1.128\n".to_vec());
/// let atoms = Points::read(input, &ReadOptions::default())?;
/// assert_eq!(atoms.symbols().unwrap(), ["C", "O"]);
/// assert_eq!(atoms.positions()[1], [0.0, 0.0, 1.128]);
/// # Ok::<(), ad_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Points {
    symbols: Vec<String>,
    positions: Vec<[f64; 3]>,
    dimension: usize,
    precision: Precision,
}

impl Points {
    /// Reads the first frame of an XYZ file, or else a table with one to three columns of numbers.
    ///
    /// # Errors
    /// If the input is unreadable, malformed or past a limit.
    pub fn read(input: Input, options: &ReadOptions) -> Result<Self> {
        let origin = Origin { name: input.name.clone(), notify: options.notify.clone() };
        let (mut bytes, _) = crate::archive::inflated(input.bytes, &origin)?;
        let start = bytes.peek(1 << 16).map_err(|error| origin.unreadable(error))?;
        if is_xyz(start, options, &origin) {
            return Self::of_xyz(Scanner::new(Text::of(bytes, options, &origin)?));
        }
        Self::of_table(Table::open(Input { bytes, ..input }, options)?)
    }

    /// The element or label of each point as it was written, if the file has any.
    pub fn symbols(&self) -> Option<&[String]> {
        Some(&self.symbols[..]).filter(|symbols| !symbols.is_empty())
    }

    /// The coordinates of each point, padded with zeros.
    pub fn positions(&self) -> &[[f64; 3]] {
        &self.positions
    }

    /// How many coordinates the file gives for each point.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// How the coordinates were stored.
    pub fn precision(&self) -> Precision {
        self.precision
    }

    fn of_xyz(mut lines: Scanner) -> Result<Self> {
        lines.advance()?;
        let count = lines.count(0)?;
        if !(1..=MAX_SPARSE_ORDER).contains(&count) {
            return Err(
                lines.error(format!("the number of atoms must be from 1 to {MAX_SPARSE_ORDER}"))
            );
        }
        lines.text.next_line()?;
        let (mut symbols, mut positions) = (Vec::new(), Vec::new());
        while positions.len() < count {
            if !lines.advance()? {
                return Err(lines.cut_short(positions.len(), count, "atoms"));
            }
            let position = [lines.real(1)?, lines.real(2)?, lines.real(3)?];
            symbols.push(lines.record.name(0));
            positions.push(position);
        }
        if lines.advance()? {
            if lines.record.len() > 3 && lines.real(3).is_ok() {
                return Err(
                    lines.error(format!("the first line announces {count} atoms, but more follow"))
                );
            }
            lines.note("skipped the rest: only the first frame is read");
        }
        Ok(Self { symbols, positions, dimension: 3, precision: lines.digits.precision() })
    }

    fn of_table(mut table: Table) -> Result<Self> {
        let dimension = table.columns();
        if dimension > 3 {
            return Err(table.origin.error(format!(
                "it has {} of numbers, but a point has at most 3 coordinates",
                counted(dimension, "column")
            )));
        }
        let (mut symbols, mut positions) = (Vec::new(), Vec::new());
        let (mut row, mut digits) = (Vec::<f64>::new(), Digits::NONE);
        while table.append_row(&mut row)? {
            if positions.len() == MAX_SPARSE_ORDER {
                return Err(table
                    .origin
                    .error(format!("it has more than the limit of {MAX_SPARSE_ORDER} points")));
            }
            table.tally_digits(&mut digits);
            positions.push(std::array::from_fn(|axis| row.get(axis).copied().unwrap_or(0.0)));
            symbols.extend(table.row_label());
            row.clear();
        }
        // An index tells the points apart, and says nothing of what they are.
        if symbols.iter().all(|symbol| classify(symbol.as_bytes()) != Cell::Text) {
            symbols.clear();
        }
        let precision = table.file.precision.unwrap_or(digits.precision());
        Ok(Self { symbols, positions, dimension, precision })
    }
}

/// A count, a free line, and then an element with three coordinates.
fn is_xyz(start: Vec<u8>, options: &ReadOptions, origin: &Origin) -> bool {
    let start = Bytes::Stream(Box::new(std::io::Cursor::new(start)));
    let has_shape = |text| -> Result<bool> {
        let mut lines = Scanner::new(text);
        let has_count = lines.advance()? && lines.record.len() == 1 && lines.count(0).is_ok();
        lines.text.next_line()?;
        lines.text.next_record(Delimiter::Whitespace, &mut lines.record)?;
        Ok(has_count && lines.record.len() > 1)
    };
    Text::of(start, options, origin).and_then(has_shape).unwrap_or(false)
}
