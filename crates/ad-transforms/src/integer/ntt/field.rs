//! Arithmetic modulo a prime on vectors of residues, and its portable one-lane form.

use std::marker::PhantomData;

use pulp::NullaryFnOnce;

use super::sealed::Residue;
use crate::integer::modular::Montgomery;

/// A prime field, `LANES` residues at a time. Between steps a vector may be only partly reduced.
pub(super) trait Field<const LANES: usize>: Copy + Send + Sync + 'static {
    type Word: Residue;
    type Vector: Copy;
    /// A constant factor, prepared for fast products.
    type Factor: Copy + Send + Sync;
    /// A factor for each lane.
    type Factors: Copy + Send + Sync;

    /// Runs the work with this field's instruction set enabled.
    fn vectorize<W: NullaryFnOnce>(self, work: W) -> W::Output;

    fn factor(self, value: u64) -> Self::Factor;
    fn factors(self, lanes: [Self::Factor; LANES]) -> Self::Factors;
    fn splat(self, factor: Self::Factor) -> Self::Factors;

    fn load(self, words: &[Self::Word; LANES]) -> Self::Vector;
    fn store(self, vector: Self::Vector) -> [Self::Word; LANES];

    /// Swaps the lanes of `a` whose index has the bit `BIT` with the lanes of `b` that lack it.
    fn exchange<const BIT: usize>(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    fn reduce(self, a: Self::Vector) -> Self::Vector;
    /// The product, fully reduced.
    fn times(self, a: Self::Vector, factors: Self::Factors) -> Self::Vector;
    /// `a + b` and `a - b`, for a fully reduced `b`.
    fn sum_and_difference(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    #[inline(always)]
    fn butterfly(self, a: Self::Vector, b: Self::Vector, w: Self::Factors) -> [Self::Vector; 2] {
        self.sum_and_difference(a, self.times(b, w))
    }
}

/// Any odd prime, on any processor.
#[derive(Clone, Copy)]
pub(super) struct Scalar<T>(Montgomery, PhantomData<T>);

impl<T> Scalar<T> {
    pub(super) fn new(prime: u64) -> Self {
        Self(Montgomery::new(prime), PhantomData)
    }
}

impl<T: Residue> Field<1> for Scalar<T> {
    type Word = T;
    type Vector = u64;
    type Factor = u64;
    type Factors = u64;

    fn vectorize<W: NullaryFnOnce>(self, work: W) -> W::Output {
        work.call()
    }

    fn factor(self, value: u64) -> u64 {
        self.0.prepare(value)
    }

    fn factors(self, [factor]: [u64; 1]) -> u64 {
        factor
    }

    fn splat(self, factor: u64) -> u64 {
        factor
    }

    fn load(self, &[word]: &[T; 1]) -> u64 {
        word.into()
    }

    fn store(self, vector: u64) -> [T; 1] {
        [T::truncate(vector)]
    }

    fn exchange<const BIT: usize>(self, a: u64, b: u64) -> [u64; 2] {
        [a, b]
    }

    fn reduce(self, a: u64) -> u64 {
        a
    }

    fn times(self, a: u64, factor: u64) -> u64 {
        self.0.product(a, factor)
    }

    fn sum_and_difference(self, a: u64, b: u64) -> [u64; 2] {
        [self.0.difference(a, self.0.modulus() - b), self.0.difference(a, b)]
    }
}
