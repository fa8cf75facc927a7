use std::f64::consts::{FRAC_1_SQRT_2, TAU};
use std::iter::Sum;
use std::ops::{Div, Mul};

use faer::c64;
use faer::traits::ComplexField;

use crate::backend::Backend;

/// A matrix entry: `f64` or [`c64`]. The trait is sealed.
pub trait Scalar:
    Backend
    + ComplexField<Real = f64>
    + bytemuck::Pod
    + Default
    + Send
    + Sync
    + Sum
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
    + 'static
{
    /// Whether the type has an imaginary part.
    const IS_COMPLEX: bool;
    /// Zero.
    const ZERO: Self;
    /// One.
    const ONE: Self;

    /// Builds `re + i·im`; a real type drops `im`.
    fn from_parts(re: f64, im: f64) -> Self;
    /// The real part.
    fn re(self) -> f64;
    /// The imaginary part.
    fn im(self) -> f64;

    /// The real number `re`.
    #[inline]
    fn from_real(re: f64) -> Self {
        Self::from_parts(re, 0.0)
    }

    /// The same number as a complex one.
    #[inline]
    fn to_c64(self) -> c64 {
        c64::new(self.re(), self.im())
    }

    /// The complex conjugate.
    #[inline]
    fn conj(self) -> Self {
        Self::from_parts(self.re(), -self.im())
    }

    /// The squared magnitude.
    #[inline]
    fn norm_sqr(self) -> f64 {
        if Self::IS_COMPLEX {
            self.re() * self.re() + self.im() * self.im()
        } else {
            self.re() * self.re()
        }
    }

    /// The magnitude.
    #[inline]
    fn norm(self) -> f64 {
        if Self::IS_COMPLEX { self.re().hypot(self.im()) } else { self.re().abs() }
    }

    /// Whether neither part is NaN or infinite.
    #[inline]
    fn is_finite(self) -> bool {
        self.re().is_finite() && self.im().is_finite()
    }

    /// A Gaussian draw of mean 0 and variance 1 (circular if complex), made from two uniform words.
    fn standard_normal(mut next_word: impl FnMut() -> u64) -> Self {
        let mut uniform = || ((next_word() >> 12) as f64 + 0.5) / (1u64 << 52) as f64;
        let radius = (-2.0 * uniform().ln()).sqrt();
        let (sin, cos) = (TAU * uniform()).sin_cos();
        let share = if Self::IS_COMPLEX { FRAC_1_SQRT_2 } else { 1.0 };
        Self::from_parts(share * radius * cos, share * radius * sin)
    }
}

impl Scalar for f64 {
    const IS_COMPLEX: bool = false;
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;

    #[inline]
    fn from_parts(re: f64, _: f64) -> Self {
        re
    }
    #[inline]
    fn re(self) -> f64 {
        self
    }
    #[inline]
    fn im(self) -> f64 {
        0.0
    }
}

impl Scalar for c64 {
    const IS_COMPLEX: bool = true;
    const ZERO: Self = c64::new(0.0, 0.0);
    const ONE: Self = c64::new(1.0, 0.0);

    #[inline]
    fn from_parts(re: f64, im: f64) -> Self {
        c64::new(re, im)
    }
    #[inline]
    fn re(self) -> f64 {
        self.re
    }
    #[inline]
    fn im(self) -> f64 {
        self.im
    }
}
