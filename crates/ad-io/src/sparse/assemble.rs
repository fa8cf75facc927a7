//! From entries in any order to compressed rows, in place.

use std::ops::Range;

use crate::error::Result;

/// Sorts entries by row and then by column, keeping the order of those at one position, and gives
/// where each row starts. There must be fewer than 2^32 entries.
pub(crate) fn sort<T: Copy>(
    row_count: usize,
    mut rows: Vec<u32>,
    columns: &mut [u32],
    payload: &mut [T],
) -> Vec<usize> {
    // Each row's cursor ends as the start of the next row.
    let mut starts = vec![0; row_count + 2];
    rows.iter().for_each(|&row| starts[row as usize + 2] += 1);
    (2..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
    let is_in_order = rows.is_sorted();
    for row in &mut rows {
        let cursor = &mut starts[*row as usize + 1];
        *row = *cursor as u32;
        *cursor += 1;
    }
    starts.pop();
    if !is_in_order {
        permute(0, &mut rows, columns, payload);
    }
    drop(rows);

    let mut pairs = Vec::new();
    for row in starts.windows(2) {
        let (columns, payload) = (&mut columns[row[0]..row[1]], &mut payload[row[0]..row[1]]);
        if !columns.is_sorted() {
            pairs.extend(columns.iter().copied().zip(payload.iter().copied()));
            pairs.sort_by_key(|pair| pair.0);
            for (index, pair) in pairs.drain(..).enumerate() {
                (columns[index], payload[index]) = pair;
            }
        }
    }
    starts
}

/// Moves each entry to its target, less `offset`. Following whole cycles would miss the cache at
/// every step, so entries are first dealt into a few stretches, which are each filled in order.
fn permute<T>(offset: usize, targets: &mut [u32], columns: &mut [u32], payload: &mut [T]) {
    const STRETCH_BITS: u32 = 6;
    const CACHED_BITS: u32 = if cfg!(test) { 2 } else { 13 };
    let len = targets.len();
    let bits = len.next_power_of_two().ilog2();
    let shift =
        if bits <= CACHED_BITS { 0 } else { bits.saturating_sub(STRETCH_BITS).max(CACHED_BITS) };
    let stretches = (0..len).step_by(1 << shift).map(|start| start..len.min(start + (1 << shift)));
    let mut heads: Vec<usize> = stretches.clone().map(|stretch| stretch.start).collect();
    for (index, stretch) in stretches.enumerate() {
        while heads[index] < stretch.end {
            let here = heads[index];
            let head = &mut heads[(targets[here] as usize - offset) >> shift];
            targets.swap(here, *head);
            columns.swap(here, *head);
            payload.swap(here, *head);
            *head += 1;
        }
        if shift > 0 {
            let (targets, columns) = (&mut targets[stretch.clone()], &mut columns[stretch.clone()]);
            permute(offset + stretch.start, targets, columns, &mut payload[stretch]);
        }
    }
}

/// A position, and the sorted entries that lie at it.
pub(crate) struct Run {
    pub(crate) row: usize,
    pub(crate) column: usize,
    pub(crate) entries: Range<usize>,
    /// The index of the one entry that replaces them.
    pub(crate) merged: usize,
}

/// Leaves one entry at each position for which `combine` is true, and none at the others.
pub(crate) fn merge(
    starts: &mut [usize],
    columns: &mut Vec<u32>,
    mut combine: impl FnMut(Run) -> Result<bool>,
) -> Result<()> {
    let (mut start, mut merged) = (0, 0);
    for (row, row_end) in starts[1..].iter_mut().enumerate() {
        while start < *row_end {
            let column = columns[start];
            let len = columns[start..*row_end].iter().take_while(|&&next| next == column).count();
            if combine(Run { row, column: column as usize, entries: start..start + len, merged })? {
                columns[merged] = column;
                merged += 1;
            }
            start += len;
        }
        *row_end = merged;
    }
    columns.truncate(merged);
    columns.shrink_to_fit();
    Ok(())
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn sorting_in_place_is_a_stable_sort(entries in vec((0..40u32, 0..9u32), 0..900)) {
            let (rows, mut columns): (Vec<u32>, Vec<u32>) = entries.iter().copied().unzip();
            let mut order: Vec<usize> = (0..entries.len()).collect();
            let mut expected = order.clone();
            expected.sort_by_key(|&index| entries[index]);
            let starts = super::sort(40, rows, &mut columns, &mut order);
            prop_assert_eq!(&order, &expected);
            prop_assert!(order.iter().map(|&index| entries[index].1).eq(columns));
            let before = |row| entries.iter().filter(|entry| entry.0 < row).count();
            prop_assert!((0..=40).map(before).eq(starts));
        }
    }
}
