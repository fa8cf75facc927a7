//! Polynomials modulo the Mersenne prime 2³¹ − 1.

pub(super) const PRIME: u64 = (1 << 31) - 1;

/// A congruent number under 2³², for a product of two residues.
#[inline]
pub(super) fn fold(x: u64) -> u64 {
    (x & PRIME) + (x >> 31)
}

/// `a + b·c`, without a division so that loops vectorise.
#[inline]
fn multiply_add(a: u32, b: u32, c: u32) -> u32 {
    let sum = fold(fold(u64::from(a) + u64::from(b) * u64::from(c))) as u32;
    sum.min(sum.wrapping_sub(PRIME as u32))
}

fn multiply(a: u32, b: u32) -> u32 {
    multiply_add(0, a, b)
}

/// `a / b`, by Fermat's little theorem.
fn divide(a: u32, b: u32) -> u32 {
    let step = |power: u32, bit: u32| {
        let square = multiply(power, power);
        if (PRIME - 2) >> bit & 1 == 1 { multiply(square, b) } else { square }
    };
    multiply(a, (0..31).rev().fold(1, step))
}

/// The inner product, over the shorter length.
pub(super) fn dot(a: &[u32], b: &[u32]) -> u32 {
    let terms = a.iter().zip(b).map(|(&a, &b)| fold(u64::from(a) * u64::from(b)));
    (terms.fold(0, u64::wrapping_add) % PRIME) as u32
}

/// `a ← a − factor·b`, over the shorter length.
fn subtract_multiple(a: &mut [u32], factor: u32, b: &[u32]) {
    let negated = PRIME as u32 - factor;
    a.iter_mut().zip(b).for_each(|(a, &b)| *a = multiply_add(*a, negated, b));
}

/// Coefficients from the constant up, with no leading zeros.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Polynomial(Vec<u32>);

impl Polynomial {
    pub(super) fn new(mut coefficients: Vec<u32>) -> Self {
        while coefficients.last() == Some(&0) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    /// The characteristic polynomial of the shortest recurrence for `sequence` (Berlekamp-Massey).
    pub(super) fn minimal(sequence: &[u32]) -> Self {
        let backwards: Vec<u32> = sequence.iter().rev().copied().collect();
        let (mut current, mut previous) = (vec![1], vec![1]);
        let (mut previous_error, mut shift) = (1, 0);
        for index in 0..sequence.len() {
            shift += 1;
            let error = dot(&current, &backwards[sequence.len() - 1 - index..]);
            if error == 0 {
                continue;
            }
            let length = current.len() - 1;
            let outgrown = (2 * length <= index).then(|| current.clone());
            if outgrown.is_some() {
                current.resize(index + 2 - length, 0);
            }
            subtract_multiple(&mut current[shift..], divide(error, previous_error), &previous);
            if let Some(outgrown) = outgrown {
                (previous, previous_error, shift) = (outgrown, error, 0);
            }
        }
        current.reverse();
        Self(current)
    }

    pub(super) fn coefficients(&self) -> &[u32] {
        &self.0
    }

    /// The degree; 0 for the zero polynomial too.
    pub(super) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub(super) fn derivative(&self) -> Self {
        Self::new((1..).zip(&self.0[1..]).map(|(power, &c)| multiply(power, c)).collect())
    }

    pub(super) fn scaled(self, factor: u32) -> Self {
        Self::new(self.0.into_iter().map(|c| multiply(factor, c)).collect())
    }

    pub(super) fn minus_multiple(mut self, factor: u32, other: &Self) -> Self {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        subtract_multiple(&mut self.0, factor, &other.0);
        Self::new(self.0)
    }

    /// The quotient and remainder, for a divisor that is not zero.
    pub(super) fn divided_by(mut self, divisor: &Self) -> (Self, Self) {
        let degree = divisor.degree();
        let reciprocal = divide(1, divisor.0[degree]);
        let mut quotient = vec![0; self.0.len().saturating_sub(degree)];
        for (power, term) in quotient.iter_mut().enumerate().rev() {
            *term = multiply(self.0[power + degree], reciprocal);
            subtract_multiple(&mut self.0[power..], *term, &divisor.0);
        }
        (Self::new(quotient), Self::new(self.0))
    }

    pub(super) fn gcd(mut self, mut other: Self) -> Self {
        while !other.0.is_empty() {
            let remainder = self.divided_by(&other).1;
            self = std::mem::replace(&mut other, remainder);
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MINUS_ONE: u32 = PRIME as u32 - 1;

    #[test]
    fn finds_the_fibonacci_recurrence() {
        assert_eq!(Polynomial::minimal(&[1, 1, 2, 3, 5, 8]).0, [MINUS_ONE, MINUS_ONE, 1]);
    }

    #[test]
    fn keeps_a_root_at_zero() {
        assert_eq!(Polynomial::minimal(&[2, 1, 1, 1]).0, [0, MINUS_ONE, 1]);
    }

    #[test]
    fn the_gcd_is_the_shared_factor() {
        let shared = Polynomial(vec![2, 3, 1]).gcd(Polynomial(vec![3, 4, 1]));
        assert_eq!((shared.degree(), shared.0[0]), (1, shared.0[1]));
    }
}
