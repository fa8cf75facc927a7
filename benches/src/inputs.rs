//! Inputs for the work that is timed.

/// Repeatable values in [-1, 1), for inputs whose content does not matter.
pub fn noise(len: usize) -> impl Iterator<Item = f64> {
    words(len).map(|word| (word >> 11) as f64 / (1u64 << 52) as f64 - 1.0)
}

/// Repeatable pseudo-random words (SplitMix64).
pub fn words(len: usize) -> impl Iterator<Item = u64> {
    (1..=len as u64).map(|index| {
        let z = index.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    })
}

/// Values that start on a cache line, so that times do not depend on the allocator's luck.
#[derive(Debug)]
pub struct Aligned<T> {
    memory: Vec<T>,
    range: std::ops::Range<usize>,
}

impl<T: Copy + Default> FromIterator<T> for Aligned<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        const LINE: usize = 64;
        let values: Vec<T> = values.into_iter().collect();
        let mut memory = vec![T::default(); values.len() + LINE];
        let start = memory.as_ptr().align_offset(LINE).min(LINE);
        let range = start..start + values.len();
        memory[range.clone()].copy_from_slice(&values);
        Self { memory, range }
    }
}

impl<T> std::ops::Deref for Aligned<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.memory[self.range.clone()]
    }
}

impl<T> std::ops::DerefMut for Aligned<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.memory[self.range.clone()]
    }
}
