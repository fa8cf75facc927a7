//! The inner loop of the matcher.

use ad_linalg::Scalar;
use pulp::{Arch, Simd, WithSimd};

/// Adds `weight · column` to `sum` for each term.
///
/// The additions come in one order and are never fused, so every CPU gives the same bits.
pub(super) fn accumulate<T: Scalar>(sum: &mut [T], terms: &[(T, &[T])]) {
    Arch::new().dispatch(Accumulate { sum, terms });
}

struct Accumulate<'a, T> {
    sum: &'a mut [T],
    terms: &'a [(T, &'a [T])],
}

impl<T: Scalar> WithSimd for Accumulate<'_, T> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let (fours, rest) = self.terms.as_chunks::<4>();
        for [a, b, c, d] in fours {
            let columns = a.1.iter().zip(b.1).zip(c.1).zip(d.1);
            for (sum, (((&w, &x), &y), &z)) in self.sum.iter_mut().zip(columns) {
                *sum += (a.0 * w + b.0 * x) + (c.0 * y + d.0 * z);
            }
        }
        for &(weight, column) in rest {
            for (sum, &x) in self.sum.iter_mut().zip(column) {
                *sum += weight * x;
            }
        }
    }
}
