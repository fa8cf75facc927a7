//! Primes below 2³¹, by Shoup's multiplication. A partly reduced residue is below `2p`.

use bytemuck::Pod;
use pulp::NullaryFnOnce;

use super::registers::Registers;
use crate::integer::ntt::field::Field;

#[derive(Clone, Copy)]
pub(super) struct Shoup<S> {
    simd: S,
    prime: u32,
}

impl<S> Shoup<S> {
    pub(super) fn new(simd: S, prime: u64) -> Option<Self> {
        (prime < 1 << 31).then_some(Self { simd, prime: prime as u32 })
    }
}

impl<S: Registers, const L: usize> Field<L> for Shoup<S>
where
    [u32; L]: Pod,
{
    type Word = u32;
    type Vector = S::V;
    /// `w` and `⌊w·2³²/p⌋`.
    type Factor = [u32; 2];
    type Factors = [S::V; 2];

    fn vectorize<W: NullaryFnOnce>(self, work: W) -> W::Output {
        self.simd.enable(work)
    }

    #[inline(always)]
    fn load(self, words: &[u32; L]) -> S::V {
        bytemuck::cast(*words)
    }

    #[inline(always)]
    fn store(self, vector: S::V) -> [u32; L] {
        bytemuck::cast(vector)
    }

    #[inline(always)]
    fn exchange<const BIT: usize>(self, a: S::V, b: S::V) -> [S::V; 2] {
        self.simd.exchange(BIT * size_of::<u32>(), a, b)
    }

    fn factor(self, value: u64) -> [u32; 2] {
        [value as u32, ((value << 32) / u64::from(self.prime)) as u32]
    }

    fn factors(self, lanes: [[u32; 2]; L]) -> [S::V; 2] {
        [0, 1].map(|part| self.load(&lanes.map(|factor| factor[part])))
    }

    #[inline(always)]
    fn splat(self, [value, quotient]: [u32; 2]) -> [S::V; 2] {
        [self.simd.splat_32(value), self.simd.splat_32(quotient)]
    }

    #[inline(always)]
    fn reduce(self, a: S::V) -> S::V {
        // Below the prime, the difference wraps round and loses.
        self.simd.min_32(a, self.simd.sub_32(a, self.simd.splat_32(self.prime)))
    }

    #[inline(always)]
    fn times(self, a: S::V, [value, quotient]: [S::V; 2]) -> S::V {
        let simd = self.simd;
        let even = simd.mul_halves_64(a, quotient);
        let odd = simd.mul_halves_64(simd.repeat_high_64(a), simd.repeat_high_64(quotient));
        let [_, multiple] = simd.exchange(size_of::<u32>(), even, odd);
        let excess = simd.mul_32(multiple, simd.splat_32(self.prime));
        Field::<L>::reduce(self, simd.sub_32(simd.mul_32(a, value), excess))
    }

    #[inline(always)]
    fn sum_and_difference(self, a: S::V, b: S::V) -> [S::V; 2] {
        let (simd, a) = (self.simd, Field::<L>::reduce(self, a));
        [simd.add_32(a, b), simd.sub_32(simd.add_32(a, simd.splat_32(self.prime)), b)]
    }
}
