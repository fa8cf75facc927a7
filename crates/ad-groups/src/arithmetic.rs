//! Integer helpers for group orders.

use num_bigint::BigUint;

/// The product of small factors, multiplied as a balanced tree so that long ones stay fast.
pub(crate) fn product(factors: impl IntoIterator<Item = usize>) -> BigUint {
    let mut words = Vec::new();
    let mut word = 1u64;
    for factor in factors {
        word = word.checked_mul(factor as u64).unwrap_or_else(|| {
            words.push(word);
            factor as u64
        });
    }
    words.push(word);
    balanced_product(&words)
}

fn balanced_product(words: &[u64]) -> BigUint {
    if words.len() <= 16 {
        return words.iter().product();
    }
    let (low, high) = words.split_at(words.len() / 2);
    balanced_product(low) * balanced_product(high)
}

pub(crate) fn factorial(n: usize) -> BigUint {
    product(2..=n)
}

pub(crate) fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

pub(crate) fn is_prime(n: usize) -> bool {
    n >= 2 && (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor))
}
