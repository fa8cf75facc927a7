//! The Fourier transform on the additive group of a vector space over a finite field.

use super::modular::distinct_prime_factors;
use crate::{Error, Kernel, Recipe};

/// The unitary Fourier transform on the additive group of `F_qⁿ`, for `q = field_size = pᵐ` and
/// `n = dimension`: `y[k] = q^(-n/2) Σ x[j] exp(-2πi ⟨j, k⟩ / p)`.
///
/// An index holds the `n` coordinates as digits in base `q`, and each of those its `m` coordinates
/// over `F_p` as digits in base `p`. Vectors add digit by digit in base `p`, and `⟨j, k⟩` is the dot
/// product of those digits. The characters `exp(2πi Tr(k·j) / p)` of any model of `F_q` are the
/// same ones, with `k` written in the dual basis. For `p = 2` this is the Walsh-Hadamard transform:
/// `F_4` is `Z2 x Z2`, not `Z4`.
///
/// ```
/// use ad_transforms::{Kernel, Recipe, integer::vilenkin_chrestenson};
///
/// assert_eq!(vilenkin_chrestenson(9, 2)?, vilenkin_chrestenson(3, 4)?);
/// assert_eq!(vilenkin_chrestenson(4, 3)?, Recipe::kernel(Kernel::Wht, 64)?);
/// # Ok::<(), ad_transforms::Error>(())
/// ```
///
/// # Errors
/// If `field_size` is not a prime power, or `qⁿ` is longer than a recipe may be.
pub fn vilenkin_chrestenson(field_size: usize, dimension: usize) -> Result<Recipe, Error> {
    let [prime] = distinct_prime_factors(field_size as u64)[..] else {
        return Err(Error::NotPrimePower { size: field_size });
    };
    Error::check_limit("dimension", dimension, usize::MAX.ilog(field_size) as usize)?;
    let (prime, len) = (prime as usize, field_size.pow(dimension as u32));
    if prime == 2 || len == 1 {
        return Recipe::kernel(Kernel::Wht, len);
    }
    Recipe::kronecker(vec![Recipe::kernel(Kernel::Dft, prime)?; len.ilog(prime) as usize])
}
