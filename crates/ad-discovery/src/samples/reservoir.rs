//! A uniform subset of a stream of rows.

use std::collections::BinaryHeap;

use ad_linalg::Scalar;

use super::bytes::{Reader, Writer};

/// The most rows that [`Samples`](crate::Samples) keeps beside its moments.
pub const MAX_RETAINED_ROWS: usize = 4096;

/// Keeps the rows of least key, a key being a hash of the row's position.
#[derive(Clone, Debug)]
pub(super) struct Reservoir<T> {
    variables: usize,
    entries: BinaryHeap<Entry>,
    /// One row per slot.
    values: Vec<T>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    key: u64,
    position: usize,
    slot: usize,
}

impl<T: Scalar> Reservoir<T> {
    pub(super) fn new(variables: usize) -> Self {
        Self { variables, entries: BinaryHeap::new(), values: Vec::new() }
    }

    /// Offers rows whose positions start at `first`.
    pub(super) fn push_rows(&mut self, rows: &[T], first: usize) {
        for (position, row) in (first..).zip(rows.chunks_exact(self.variables)) {
            self.offer(scramble(position), position, row);
        }
    }

    /// Offers the rows of a stream that starts at position `first`.
    pub(super) fn merge(&mut self, other: &Self, first: usize) {
        for entry in &other.entries {
            self.offer(entry.key, first + entry.position, other.row(entry));
        }
    }

    pub(super) fn in_order(&self) -> Vec<&[T]> {
        let mut entries: Vec<&Entry> = self.entries.iter().collect();
        entries.sort_unstable_by_key(|entry| entry.position);
        entries.into_iter().map(|entry| self.row(entry)).collect()
    }

    /// The same subset, with `value(row, j)` in column `j` of each row.
    pub(super) fn map(&self, variables: usize, value: impl Fn(&[T], usize) -> T) -> Self {
        let mut values = Vec::with_capacity(self.entries.len() * variables);
        for row in self.values.chunks_exact(self.variables) {
            values.extend((0..variables).map(|j| value(row, j)));
        }
        Self { variables, entries: self.entries.clone(), values }
    }

    pub(super) fn write(&self, writer: &mut Writer) {
        for entry in &self.entries {
            writer.word(entry.key);
            writer.count(entry.position);
            writer.values(self.row(entry));
        }
    }

    /// Reads the subset of a stream of `count` rows.
    pub(super) fn read(reader: &mut Reader<'_>, variables: usize, count: usize) -> Option<Self> {
        let mut reservoir = Self::new(variables);
        for _ in 0..count.min(MAX_RETAINED_ROWS) {
            reservoir.offer(reader.word()?, reader.count(count)?, &reader.values(variables)?);
        }
        Some(reservoir)
    }

    fn row(&self, entry: &Entry) -> &[T] {
        &self.values[entry.slot * self.variables..][..self.variables]
    }

    fn offer(&mut self, key: u64, position: usize, row: &[T]) {
        let slot = self.entries.len();
        if slot < MAX_RETAINED_ROWS {
            self.entries.push(Entry { key, position, slot });
            self.values.extend_from_slice(row);
        } else if let Some(mut worst) = self.entries.peek_mut()
            && key < worst.key
        {
            self.values[worst.slot * self.variables..][..self.variables].copy_from_slice(row);
            (worst.key, worst.position) = (key, position);
        }
    }
}

/// The output function of SplitMix64: a random word at any position, with no state to carry.
pub(crate) fn scramble(position: usize) -> u64 {
    let z = (position as u64).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}
