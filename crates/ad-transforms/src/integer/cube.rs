//! Kronecker powers of a 2 x 2 block, with overflow detected.

use std::marker::PhantomData;

use pulp::{Arch, Simd, WithSimd};

use super::value::Value;
use crate::Error;

/// Values that are finished together while they are in the first-level cache.
const CACHED: usize = 2048;

/// A 2 x 2 matrix with entries 0, 1 and -1.
pub(super) trait Block {
    fn apply<T: Value>(low: T, high: T) -> (T, T);
}

/// Applies `B ⊗ … ⊗ B`, or leaves the values alone if a result does not fit.
pub(super) fn transform<B: Block, T: Value>(values: &mut [T]) -> Result<(), Error> {
    Error::check_power_of_two(values.len())?;
    if Arch::new().dispatch(IfSafe::<B, T>(values, PhantomData)) {
        return Ok(());
    }
    // Wrapped arithmetic is right whenever the result fits, even if a partial sum does not.
    // The same transform in floating point tells whether it does.
    let mut estimates: Vec<f64> = values.iter().map(|value| value.approximate()).collect();
    if let Some(index) = estimates.iter().position(|estimate| !estimate.is_finite()) {
        return Err(Error::NotFiniteValue { index });
    }
    let mut results = values.to_vec();
    power::<B, _>(&mut estimates);
    power::<B, _>(&mut results);
    match results.iter().zip(estimates).position(|(result, estimate)| !result.is_intact(estimate)) {
        Some(index) => Err(Error::Overflow { index, type_name: std::any::type_name::<T>() }),
        None => {
            values.copy_from_slice(&results);
            Ok(())
        }
    }
}

/// Transforms the values if they are too small to overflow, and says whether it did.
struct IfSafe<'a, B, T>(&'a mut [T], PhantomData<B>);

impl<B: Block, T: Value> WithSimd for IfSafe<'_, B, T> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> bool {
        let is_safe = T::cannot_overflow(self.0);
        if is_safe {
            power::<B, T>(self.0);
        }
        is_safe
    }
}

#[inline(always)]
fn power<B: Block, T: Value>(values: &mut [T]) {
    let len = values.len();
    for end in (CACHED.min(len)..=len).step_by(CACHED) {
        let piece = &mut values[end.saturating_sub(CACHED)..end];
        // Constant strides let the compiler vectorise the short passes.
        pass(piece, 1, B::apply);
        pass(piece, 2, B::apply);
        pass(piece, 4, B::apply);
        pass(piece, 8, B::apply);
        // Depth first: finish every larger block that ends here.
        for level in 4..end.trailing_zeros() {
            let stride = 1 << level;
            pass(&mut values[end - (2 * stride).max(CACHED).min(end)..end], stride, B::apply);
        }
    }
}

/// Maps each pair of values whose indices differ only in the bit `stride`.
#[inline(always)]
pub(super) fn pass<T: Copy>(values: &mut [T], stride: usize, map: impl Fn(T, T) -> (T, T)) {
    for block in values.chunks_exact_mut(2 * stride) {
        let (lows, highs) = block.split_at_mut(stride);
        for (low, high) in lows.iter_mut().zip(highs) {
            (*low, *high) = map(*low, *high);
        }
    }
}
