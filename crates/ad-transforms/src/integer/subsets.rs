//! Sums over subsets and supersets, and their Möbius inverses.

use super::Value;
use super::cube::{self, Block};
use crate::Error;

/// Adds to (or subtracts from) one value of a pair the other.
struct Shear<const UPWARD: bool, const SUBTRACT: bool>;

impl<const UPWARD: bool, const SUBTRACT: bool> Block for Shear<UPWARD, SUBTRACT> {
    #[inline(always)]
    fn apply<T: Value>(low: T, high: T) -> (T, T) {
        match (UPWARD, SUBTRACT) {
            (true, true) => (low, high.minus(low)),
            (true, false) => (low, high.plus(low)),
            (false, true) => (low.minus(high), high),
            (false, false) => (low.plus(high), high),
        }
    }
}

/// The arithmetic transform: from the values of a function on `{0, 1}ⁿ` to the coefficients of its
/// multilinear polynomial. Result `S` multiplies the variables whose bits are set in `S`, and the
/// matrix is the Kronecker power of `[[1, 0], [-1, 1]]`.
///
/// ```
/// let mut xor = [0, 1, 1, 0];
/// ad_transforms::integer::arithmetic(&mut xor)?;
/// assert_eq!(xor, [0, 1, 1, -2]); // x₀ + x₁ - 2 x₀ x₁
/// # Ok::<(), ad_transforms::Error>(())
/// ```
///
/// # Errors
/// If the length is not a power of two, a value is not finite, or a result overflows `T`. The
/// values are then unchanged.
pub fn arithmetic<T: Value>(values: &mut [T]) -> Result<(), Error> {
    cube::transform::<Shear<true, true>, T>(values)
}

/// The inverse of [`arithmetic`]: result `S` is the sum of the values at the subsets of `S`.
///
/// # Errors
/// As for [`arithmetic`].
pub fn inverse_arithmetic<T: Value>(values: &mut [T]) -> Result<(), Error> {
    cube::transform::<Shear<true, false>, T>(values)
}

/// From probabilities or counts on `{0, 1}ⁿ` to marginals: result `S` is the sum of the values at
/// the supersets of `S`, the probability that every variable in `S` is 1.
///
/// ```
/// let mut counts = [1, 2, 3, 4];
/// ad_transforms::integer::marginals(&mut counts)?;
/// assert_eq!(counts, [10, 6, 7, 4]); // all, x₀ = 1, x₁ = 1, both
/// # Ok::<(), ad_transforms::Error>(())
/// ```
///
/// # Errors
/// As for [`arithmetic`].
pub fn marginals<T: Value>(values: &mut [T]) -> Result<(), Error> {
    cube::transform::<Shear<false, false>, T>(values)
}

/// The inverse of [`marginals`], by inclusion and exclusion.
///
/// # Errors
/// As for [`arithmetic`].
pub fn inverse_marginals<T: Value>(values: &mut [T]) -> Result<(), Error> {
    cube::transform::<Shear<false, true>, T>(values)
}
