use std::sync::{Mutex, PoisonError};

use crate::simd::MAX_LANES;

/// The scratch buffers that a plan keeps between calls: one for each call that ran at once.
pub(super) struct ScratchPool<T> {
    len: usize,
    idle: Mutex<Vec<Vec<T>>>,
}

impl<T: Clone + Default> ScratchPool<T> {
    /// Buffers that still hold `needed` reals once they are aligned.
    pub(super) fn new(needed: usize) -> Self {
        Self { len: if needed == 0 { 0 } else { needed + MAX_LANES }, idle: Mutex::default() }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Lends a buffer, and keeps it for the next call.
    pub(super) fn lend<R>(&self, work: impl FnOnce(&mut [T]) -> R) -> R {
        if self.len == 0 {
            return work(&mut []);
        }
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let reused = idle().pop();
        let mut scratch = reused.unwrap_or_else(|| vec![T::default(); self.len]);
        let result = work(&mut scratch);
        idle().push(scratch);
        result
    }
}
