use std::ops::Range;

use crate::error::{Place, Result};
use crate::number::KindTally;
use crate::source::Source;
use crate::{Kind, Number};

pub(crate) struct Entry {
    pub(crate) row: u32,
    pub(crate) column: u32,
    pub(crate) value: Number,
}

/// A matrix given by its non-zero entries, expanded one row at a time.
pub(crate) struct Sparse {
    rows: usize,
    columns: usize,
    kind: Kind,
    entries: Vec<Entry>,
    current: Range<usize>,
    next_row: usize,
}

impl Sparse {
    /// The entries must be in range, and no two may share a position.
    pub(crate) fn new(rows: usize, columns: usize, least: Kind, mut entries: Vec<Entry>) -> Self {
        entries.sort_unstable_by_key(|entry| (entry.row, entry.column));
        let mut tally = KindTally::EMPTY;
        entries.iter().for_each(|entry| tally.add(entry.value));
        let kind = tally.kind().max(least);
        Self { rows, columns, kind, entries, current: 0..0, next_row: 0 }
    }

    pub(crate) fn kind(&self) -> Kind {
        self.kind
    }
}

impl Source for Sparse {
    fn advance(&mut self) -> Result<bool> {
        self.next_row += 1;
        let end = self.entries.partition_point(|entry| (entry.row as usize) < self.next_row);
        self.current = self.current.end..end;
        Ok(self.next_row <= self.rows)
    }

    fn values(&self, columns: Option<&[usize]>, row: &mut Vec<Number>) -> Result<()> {
        let zero = Number::Integer(0).widened(self.kind);
        let entries = &self.entries[self.current.clone()];
        if let Some(columns) = columns {
            row.extend(columns.iter().map(|&column| {
                let found = entries.binary_search_by_key(&column, |entry| entry.column as usize);
                found.map_or(zero, |index| entries[index].value.widened(self.kind))
            }));
        } else {
            let start = row.len();
            row.resize(start + self.columns, zero);
            for entry in entries {
                row[start + entry.column as usize] = entry.value.widened(self.kind);
            }
        }
        Ok(())
    }

    fn place(&self, column: usize) -> Place {
        Place::row(self.next_row as u64 - 1).column(column)
    }
}
