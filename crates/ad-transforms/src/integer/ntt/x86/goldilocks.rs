//! The prime `2⁶⁴ - 2³² + 1`, whose Montgomery reduction needs only shifts and additions.
//! A partly reduced residue is any 64-bit word.

use bytemuck::Pod;
use pulp::NullaryFnOnce;

use super::registers::Registers;
use crate::integer::modular::Montgomery;
use crate::integer::ntt::field::Field;

const PRIME: u64 = 0xffff_ffff_0000_0001;
/// `2⁶⁴ mod p`: what a sum loses when it wraps round.
const CARRY: u64 = PRIME.wrapping_neg();

#[derive(Clone, Copy)]
pub(super) struct Goldilocks<S> {
    simd: S,
    scalars: Montgomery,
}

impl<S: Registers> Goldilocks<S> {
    pub(super) fn new(simd: S, prime: u64) -> Option<Self> {
        (prime == PRIME).then(|| Self { simd, scalars: Montgomery::new(PRIME) })
    }

    /// `a - b`, for `b` up to the prime. It is reduced if `a` is.
    #[inline(always)]
    fn difference(self, a: S::V, b: S::V) -> S::V {
        self.simd.add_if_less_64(self.simd.sub_64(a, b), self.simd.splat_64(PRIME), a, b)
    }

    /// The low and high words of the product.
    #[inline(always)]
    fn full_product(self, a: S::V, b: S::V) -> [S::V; 2] {
        let simd = self.simd;
        let (a_high, b_high) = (simd.repeat_high_64(a), simd.repeat_high_64(b));
        let bottom = simd.mul_halves_64(a, b);
        let first = simd.add_64(simd.mul_halves_64(a_high, b), simd.high_half_64(bottom));
        let second = simd.add_64(simd.mul_halves_64(a, b_high), simd.low_half_64(first));
        let carries = simd.add_64(simd.high_half_64(first), simd.high_half_64(second));
        let [low, _] = simd.exchange(size_of::<u32>(), bottom, second);
        [low, simd.add_64(simd.mul_halves_64(a_high, b_high), carries)]
    }
}

impl<S: Registers, const L: usize> Field<L> for Goldilocks<S>
where
    [u64; L]: Pod,
{
    type Word = u64;
    type Vector = S::V;
    /// `w·2⁶⁴ mod p`.
    type Factor = u64;
    type Factors = S::V;

    fn vectorize<W: NullaryFnOnce>(self, work: W) -> W::Output {
        self.simd.enable(work)
    }

    #[inline(always)]
    fn load(self, words: &[u64; L]) -> S::V {
        bytemuck::cast(*words)
    }

    #[inline(always)]
    fn store(self, vector: S::V) -> [u64; L] {
        bytemuck::cast(vector)
    }

    #[inline(always)]
    fn exchange<const BIT: usize>(self, a: S::V, b: S::V) -> [S::V; 2] {
        self.simd.exchange(BIT * size_of::<u64>(), a, b)
    }

    fn factor(self, value: u64) -> u64 {
        self.scalars.prepare(value)
    }

    fn factors(self, lanes: [u64; L]) -> S::V {
        self.load(&lanes)
    }

    #[inline(always)]
    fn splat(self, factor: u64) -> S::V {
        self.simd.splat_64(factor)
    }

    #[inline(always)]
    fn reduce(self, a: S::V) -> S::V {
        self.difference(a, self.simd.splat_64(PRIME))
    }

    #[inline(always)]
    fn times(self, a: S::V, factors: S::V) -> S::V {
        let (simd, [low, high]) = (self.simd, self.full_product(a, factors));
        // `multiple = low/p mod 2⁶⁴`, and `excess` is the high word of `multiple·p`.
        let multiple = simd.add_64(low, simd.shift_up_64(low));
        let excess = simd.sub_64(multiple, simd.high_half_64(multiple));
        self.difference(high, simd.add_if_less_64(excess, simd.splat_64(u64::MAX), multiple, low))
    }

    #[inline(always)]
    fn sum_and_difference(self, a: S::V, b: S::V) -> [S::V; 2] {
        let (simd, sum) = (self.simd, self.simd.add_64(a, b));
        [simd.add_if_less_64(sum, simd.splat_64(CARRY), sum, b), self.difference(a, b)]
    }
}
