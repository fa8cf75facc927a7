//! The Walsh-Hadamard transform on integers.

use super::cube::{self, Block};
use super::modular::reverse_bits;
use super::{Integer, Value};
use crate::Error;

/// The order of the Walsh functions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WalshOrder {
    /// Hadamard's: function `k` is `(-1)^popcount(j & k)`.
    #[default]
    Natural,
    /// Walsh's: function `k` changes sign `k` times.
    Sequency,
    /// Paley's: the natural order with the bits of `k` reversed.
    Dyadic,
}

struct Hadamard;

impl Block for Hadamard {
    #[inline(always)]
    fn apply<T: Value>(low: T, high: T) -> (T, T) {
        (low.plus(high), low.minus(high))
    }
}

/// The unscaled Walsh-Hadamard transform, exactly: in natural order,
/// `y[k] = Σ (-1)^popcount(j & k) x[j]`. It is `√n` times the unitary transform.
///
/// ```
/// use ad_transforms::Error;
/// use ad_transforms::integer::{WalshOrder, walsh_hadamard};
///
/// let mut step = [1, 1, -1, -1];
/// walsh_hadamard(&mut step, WalshOrder::Sequency)?;
/// assert_eq!(step, [0, 4, 0, 0]);
///
/// let refused = walsh_hadamard(&mut [i32::MAX, 1], WalshOrder::Natural);
/// assert!(matches!(refused, Err(Error::Overflow { index: 0, .. })));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the length is not a power of two, or a result overflows `T` (the error's index is in natural
/// order). The values are then unchanged.
pub fn walsh_hadamard<T: Integer>(values: &mut [T], order: WalshOrder) -> Result<(), Error> {
    cube::transform::<Hadamard, T>(values)?;
    reorder(values, order);
    Ok(())
}

/// The exact inverse of [`walsh_hadamard`], including the division by `n`. It cannot overflow.
///
/// # Errors
/// If the length is not a power of two, or the result has fractions in it. The values are then
/// unchanged.
pub fn inverse_walsh_hadamard<T: Integer>(
    values: &mut [T],
    order: WalshOrder,
) -> Result<(), Error> {
    Error::check_power_of_two(values.len())?;
    for level in 0..values.len().ilog2() {
        if !can_halve(values, 1 << level) {
            (0..level).rev().for_each(|done| cube::pass(values, 1 << done, Hadamard::apply));
            return Err(Error::NotIntegral { len: values.len() });
        }
        cube::pass(values, 1 << level, T::halves);
    }
    // The matrix is symmetric in all three orders, so the inverse reorders as the forward does.
    reorder(values, order);
    Ok(())
}

fn can_halve<T: Integer>(values: &[T], stride: usize) -> bool {
    values.chunks_exact(2 * stride).all(|block| {
        let pairs = block.iter().zip(&block[stride..]);
        !pairs.fold(false, |differs, (low, high)| differs | low.differs_in_parity(*high))
    })
}

fn reorder<T>(values: &mut [T], order: WalshOrder) {
    let len = values.len();
    if order != WalshOrder::Natural {
        for index in 0..len {
            let mirror = reverse_bits(index, len);
            if index < mirror {
                values.swap(index, mirror);
            }
        }
    }
    if order == WalshOrder::Sequency {
        // Reads through the Gray code: each bit of the index is flipped by the one above it.
        for quarter in (0..len.ilog2().saturating_sub(1)).rev().map(|level| 1 << level) {
            for block in values.chunks_exact_mut(4 * quarter) {
                let (third, fourth) = block[2 * quarter..].split_at_mut(quarter);
                third.swap_with_slice(fourth);
            }
        }
    }
}
