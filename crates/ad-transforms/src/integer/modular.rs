//! Number theory on 64-bit words: products, powers, primes and roots of unity.

/// Miller-Rabin with these bases makes no mistake below 2⁶⁴.
const SMALL_PRIMES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// `index` with its bits in reverse order, as an index below the power of two `len`.
#[inline(always)]
pub(super) const fn reverse_bits(index: usize, len: usize) -> usize {
    index.reverse_bits() >> 1 >> (usize::BITS - 1 - len.trailing_zeros())
}

pub(super) fn multiply(a: u64, b: u64, modulus: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64
}

pub(super) fn power(base: u64, exponent: u64, modulus: u64) -> u64 {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(1 % modulus, |result, bit| {
        let square = multiply(result, result, modulus);
        if exponent >> bit & 1 == 1 { multiply(square, base, modulus) } else { square }
    })
}

pub(super) fn reciprocal(value: u64, prime: u64) -> u64 {
    power(value, prime - 2, prime)
}

pub(super) fn is_prime(number: u64) -> bool {
    if number < 2 || SMALL_PRIMES.iter().any(|&prime| number.is_multiple_of(prime)) {
        return SMALL_PRIMES.contains(&number);
    }
    let twos = (number - 1).trailing_zeros();
    SMALL_PRIMES.iter().all(|&base| {
        let first = power(base, (number - 1) >> twos, number);
        let squares = std::iter::successors(Some(first), |&x| Some(multiply(x, x, number)));
        first == 1 || squares.take(twos as usize).any(|x| x == number - 1)
    })
}

/// The distinct prime factors, ascending.
pub(super) fn distinct_prime_factors(number: u64) -> Vec<u64> {
    let (mut primes, mut pending) = (Vec::new(), vec![number]);
    while let Some(part) = pending.pop() {
        if is_prime(part) {
            primes.push(part);
        } else if part > 1 {
            let divisor = proper_divisor(part);
            pending.extend([divisor, part / divisor]);
        }
    }
    primes.sort_unstable();
    primes.dedup();
    primes
}

/// Trial division, then Pollard's rho.
fn proper_divisor(composite: u64) -> u64 {
    if let Some(divisor) = (2..256).find(|&divisor| composite.is_multiple_of(divisor)) {
        return divisor;
    }
    let mut offset = 0;
    loop {
        offset += 1;
        let step = |x: u64| ((u128::from(x).pow(2) + offset) % u128::from(composite)) as u64;
        let (mut slow, mut fast, mut divisor) = (2, 2, 1);
        while divisor == 1 {
            (slow, fast) = (step(slow), step(step(fast)));
            divisor = greatest_common_divisor(slow.abs_diff(fast), composite);
        }
        if divisor != composite {
            return divisor;
        }
    }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

/// The test of whether a residue has exactly this multiplicative order.
pub(super) fn has_order(order: u64, prime: u64) -> impl Fn(u64) -> bool {
    let factors = distinct_prime_factors(order);
    move |value| {
        power(value, order, prime) == 1
            && factors.iter().all(|factor| power(value, order / factor, prime) != 1)
    }
}

/// The least generator of the multiplicative group.
pub(super) fn primitive_root(prime: u64) -> u64 {
    let generates = has_order(prime - 1, prime);
    (1..prime).find(|&value| generates(value)).expect("the units of a prime field are cyclic")
}

/// Products modulo an odd number without division. `R` is 2⁶⁴.
#[derive(Clone, Copy, Debug)]
pub(super) struct Montgomery {
    modulus: u64,
    /// The reciprocal of the modulus, modulo `R`.
    reciprocal: u64,
    r_squared: u64,
}

impl Montgomery {
    pub(super) fn new(modulus: u64) -> Self {
        // Each Newton step doubles the number of correct bits, from three.
        let refine = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(modulus.wrapping_mul(x)));
        let reciprocal = (0..5).fold(modulus, refine);
        Self { modulus, reciprocal, r_squared: power(2, 128, modulus) }
    }

    #[inline(always)]
    pub(super) fn modulus(self) -> u64 {
        self.modulus
    }

    /// `value·R`, the form in which a factor makes [`product`](Self::product) the plain product.
    #[inline(always)]
    pub(super) fn prepare(self, value: u64) -> u64 {
        self.product(value, self.r_squared)
    }

    /// `a·b/R`, reduced, for any `a` and a reduced `b`.
    #[inline(always)]
    pub(super) fn product(self, a: u64, b: u64) -> u64 {
        let full = u128::from(a) * u128::from(b);
        let multiple = (full as u64).wrapping_mul(self.reciprocal);
        let excess = (u128::from(multiple) * u128::from(self.modulus)) >> 64;
        self.difference((full >> 64) as u64, excess as u64)
    }

    /// `a - b`, reduced, for a reduced `a` and `b` up to the modulus.
    #[inline(always)]
    pub(super) fn difference(self, a: u64, b: u64) -> u64 {
        let (wrapped, borrow) = a.overflowing_sub(b);
        std::hint::select_unpredictable(borrow, wrapped.wrapping_add(self.modulus), wrapped)
    }
}

#[cfg(test)]
mod tests {
    use super::{distinct_prime_factors, is_prime};

    #[test]
    fn primes_agree_with_trial_division_and_pseudoprimes_are_caught() {
        for number in 0..3000 {
            let expected = number > 1 && (2..number).all(|divisor| number % divisor != 0);
            assert_eq!(is_prime(number), expected, "{number}");
        }
        assert!(is_prime(u64::MAX - 58));
        assert!(!is_prime(3_215_031_751) && !is_prime(3_825_123_056_546_413_051));
    }

    #[test]
    fn large_factors_and_squares_are_split() {
        assert_eq!(distinct_prime_factors(u64::MAX), [3, 5, 17, 257, 641, 65537, 6_700_417]);
        assert_eq!(
            distinct_prime_factors(4_294_967_291 * 4_294_967_279),
            [4_294_967_279, 4_294_967_291]
        );
        assert_eq!(distinct_prime_factors(257 * 257 * 263 * 263 * 263), [257, 263]);
        assert!(distinct_prime_factors(1).is_empty());
    }
}
