//! Complex vectors, with the real and the imaginary parts in registers of their own.

use std::ops::{Add, Mul, Sub};

use super::Vector;

#[derive(Clone, Copy)]
pub(crate) struct Split<V> {
    pub(crate) re: V,
    pub(crate) im: V,
}

impl<V: Vector> Split<V> {
    #[inline(always)]
    pub(crate) fn splat(isa: V::Isa, re: V::Real, im: V::Real) -> Self {
        Self { re: V::splat(isa, re), im: V::splat(isa, im) }
    }

    #[inline(always)]
    pub(crate) fn constant(isa: V::Isa, re: f64, im: f64) -> Self {
        Self { re: V::constant(isa, re), im: V::constant(isa, im) }
    }

    /// Reads a vector of real parts followed by a vector of imaginary parts.
    #[inline(always)]
    pub(crate) fn load(isa: V::Isa, values: &[V::Real]) -> Self {
        Self { re: V::load(isa, values), im: V::load_at(isa, values, V::LANES) }
    }

    #[inline(always)]
    pub(crate) fn store(self, values: &mut [V::Real]) {
        self.re.store(values);
        self.im.store_at(values, V::LANES);
    }

    /// [`store_pairs`](Self::store_pairs) for lanes in the order of [`Vector::loose`].
    #[inline(always)]
    pub(crate) fn store_loosely(self, values: &mut [V::Real], start: usize) {
        let [re, im] = self.re.zip_loosely(self.im);
        Self { re, im }.store(&mut values[start..][..2 * V::LANES]);
    }

    /// Reads complex numbers as they lie in memory, from the real at `start` on.
    #[inline(always)]
    pub(crate) fn load_pairs(isa: V::Isa, values: &[V::Real], start: usize) -> Self {
        let halves = Self::load(isa, &values[start..start + 2 * V::LANES]);
        let [re, im] = halves.re.unzip(halves.im);
        Self { re, im }
    }

    #[inline(always)]
    pub(crate) fn store_pairs(self, values: &mut [V::Real], start: usize) {
        let values = &mut values[start..start + 2 * V::LANES];
        let [low, high] = self.re.zip(self.im);
        low.store(values);
        high.store_at(values, V::LANES);
    }

    #[inline(always)]
    pub(crate) fn reverse(self) -> Self {
        Self { re: self.re.reverse(), im: self.im.reverse() }
    }

    #[inline(always)]
    pub(crate) fn scaled(self, factor: V) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    /// `self·factor + term`.
    #[inline(always)]
    pub(crate) fn scaled_add(self, factor: V, term: Self) -> Self {
        Self { re: self.re.mul_add(factor, term.re), im: self.im.mul_add(factor, term.im) }
    }

    /// `self + i·other`.
    #[inline(always)]
    pub(crate) fn add_i(self, other: Self) -> Self {
        Self { re: self.re - other.im, im: self.im + other.re }
    }

    /// `self − i·other`.
    #[inline(always)]
    pub(crate) fn sub_i(self, other: Self) -> Self {
        Self { re: self.re + other.im, im: self.im - other.re }
    }

    /// `self·conj(other)`.
    #[inline(always)]
    pub(crate) fn mul_conj(self, other: Self) -> Self {
        Self {
            re: self.im.mul_add(other.im, self.re * other.re),
            im: self.re.neg_mul_add(other.im, self.im * other.re),
        }
    }
}

impl<V: Vector> Add for Split<V> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<V: Vector> Sub for Split<V> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<V: Vector> Mul for Split<V> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.im.neg_mul_add(other.im, self.re * other.re),
            im: self.re.mul_add(other.im, self.im * other.re),
        }
    }
}
