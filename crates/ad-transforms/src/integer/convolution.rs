//! Exact convolution: transforms modulo a few primes, joined by the Chinese remainder theorem.

use super::modular::{Montgomery, is_prime, reciprocal};
use super::ntt::check_reduced;
use super::value::sealed::Value;
use super::{Ntt, Residue};
use crate::Error;

/// The longest result of [`convolve`] and [`convolve_modulo`].
pub const MAX_CONVOLUTION_LEN: usize = 1 << 25;

/// Each is 1 modulo 2²⁵. Their product passes 2¹⁵³, more than twice any sum of products here.
const PRIMES: [u32; 5] =
    [2_113_929_217, 2_013_265_921, 1_811_939_329, 1_711_276_033, 1_107_296_257];

/// Up to this length of the shorter factor, the sums are quicker to take directly.
const DIRECT_LEN: usize = 32;

/// The linear convolution `c[k] = Σ a[j] b[k - j]`, exactly: the `a.len() + b.len() - 1`
/// coefficients of the product of two polynomials.
///
/// ```
/// let square = ad_transforms::integer::convolve(&[1 << 62, -1], &[1 << 62, -1])?;
/// assert_eq!(square, [1 << 124, -(1 << 63), 1]);
/// # Ok::<(), ad_transforms::Error>(())
/// ```
///
/// # Errors
/// If a factor is empty, the result is longer than [`MAX_CONVOLUTION_LEN`], or one of its values
/// overflows `i128`.
pub fn convolve(a: &[i64], b: &[i64]) -> Result<Vec<i128>, Error> {
    let len = result_len(a.len(), b.len())?;
    if a.len().min(b.len()) <= DIRECT_LEN && bound(a, b) < 2f64.powi(126) {
        return Ok(direct(a, b));
    }
    let digits = mixed_radix_digits(a, b)?;
    let join = |index: usize| {
        let (mut wrapped, mut estimate) = (0i128, 0.0);
        for (digits, prime) in digits.iter().zip(PRIMES).rev() {
            wrapped = wrapped.wrapping_mul(prime.into()).wrapping_add(digits[index].into());
            estimate = estimate * f64::from(prime) + f64::from(digits[index]);
        }
        let overflow = Error::Overflow { index, type_name: "i128" };
        if wrapped.is_intact(estimate) { Ok(wrapped) } else { Err(overflow) }
    };
    (0..len).map(join).collect()
}

/// The linear convolution modulo any positive number, prime or not.
///
/// ```
/// assert_eq!(ad_transforms::integer::convolve_modulo(&[3, 4], &[5, 6], 10)?, [5, 8, 4]);
/// # Ok::<(), ad_transforms::Error>(())
/// ```
///
/// # Errors
/// If a factor is empty, the result is longer than [`MAX_CONVOLUTION_LEN`], the modulus is zero, or
/// a value is not below it.
pub fn convolve_modulo(a: &[u64], b: &[u64], modulus: u64) -> Result<Vec<u64>, Error> {
    let len = result_len(a.len(), b.len())?;
    if modulus == 0 {
        return Err(Error::ZeroModulus);
    }
    check_reduced(a, modulus)?;
    check_reduced(b, modulus)?;
    if (modulus - 1).is_multiple_of(len.next_power_of_two() as u64) && len > 1 && is_prime(modulus)
    {
        let Ok(small) = u32::try_from(modulus) else { return in_field(a, b, modulus, |x| x) };
        return Ok(in_field(a, b, small, |x| x as u32)?.into_iter().map(u64::from).collect());
    }
    let centred = |values: &[u64]| values.iter().map(|&x| centre(x, modulus)).collect::<Vec<_>>();
    let digits = mixed_radix_digits(&centred(a), &centred(b))?;
    let join = |index: usize| {
        let places = digits.iter().zip(PRIMES).rev();
        places.fold(0, |sum: i128, (digits, prime)| {
            (sum * i128::from(prime) + i128::from(digits[index])).rem_euclid(modulus.into())
        })
    };
    Ok((0..len).map(|index| join(index) as u64).collect())
}

fn result_len(a: usize, b: usize) -> Result<usize, Error> {
    if a == 0 || b == 0 {
        return Err(Error::Empty);
    }
    Error::check_limit("length of the convolution", a + b - 1, MAX_CONVOLUTION_LEN)?;
    Ok(a + b - 1)
}

/// The representative of least magnitude.
fn centre(residue: u64, modulus: u64) -> i64 {
    (if residue > modulus / 2 { residue.wrapping_sub(modulus) } else { residue }) as i64
}

/// A bound on the magnitude of the results, up to rounding.
fn bound(a: &[i64], b: &[i64]) -> f64 {
    let largest = |values: &[i64]| values.iter().fold(0, |most, x| x.unsigned_abs().max(most));
    largest(a) as f64 * largest(b) as f64 * a.len().min(b.len()) as f64
}

fn direct(a: &[i64], b: &[i64]) -> Vec<i128> {
    let mut sums = vec![0; a.len() + b.len() - 1];
    for (shift, &x) in a.iter().enumerate() {
        for (sum, &y) in sums[shift..].iter_mut().zip(b) {
            *sum += i128::from(x) * i128::from(y);
        }
    }
    sums
}

/// The linear convolution in a field that has a transform of the next power of two.
fn in_field<X: Copy, T: Residue>(
    a: &[X],
    b: &[X],
    prime: T,
    reduce: impl Fn(X) -> T,
) -> Result<Vec<T>, Error> {
    let len = a.len() + b.len() - 1;
    let ntt = Ntt::new(len.next_power_of_two().max(2), prime)?;
    let padded = |values: &[X]| {
        let mut row = vec![T::default(); ntt.len()];
        row.iter_mut().zip(values).for_each(|(slot, &value)| *slot = reduce(value));
        row
    };
    let mut product = ntt.convolve(&padded(a), &padded(b))?;
    product.truncate(len);
    Ok(product)
}

/// Garner's digits of the results `d₀ + p₀(d₁ + p₁(…))`, with as many primes as their size needs.
/// The digits are centred on zero, so negative results need no special care.
fn mixed_radix_digits(a: &[i64], b: &[i64]) -> Result<Vec<Vec<i32>>, Error> {
    let mut digits: Vec<Vec<i32>> = Vec::new();
    let mut range_needed = 2.01 * bound(a, b);
    for prime in PRIMES {
        if range_needed < 1.0 {
            break;
        }
        range_needed /= f64::from(prime);
        let (modulus, field) = (u64::from(prime), Montgomery::new(prime.into()));
        let one = field.prepare(1);
        let signed_product = |x: i64, factor: u64| {
            let product = field.product(x.unsigned_abs(), factor);
            std::hint::select_unpredictable(x < 0, field.difference(0, product), product)
        };
        let mut residues = in_field(a, b, prime, |x| signed_product(x, one) as u32)?;
        for (lower, base) in digits.iter().zip(PRIMES) {
            let divider = field.prepare(reciprocal(base.into(), modulus));
            for (residue, &digit) in residues.iter_mut().zip(lower) {
                *residue = signed_product(i64::from(*residue) - i64::from(digit), divider) as u32;
            }
        }
        digits.push(residues.into_iter().map(|x| centre(x.into(), modulus) as i32).collect());
    }
    Ok(digits)
}
