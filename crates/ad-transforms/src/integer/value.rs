//! The number types that the transforms on `{0, 1}ⁿ` accept.

/// `i32`, `i64`, `i128`, `f32` or `f64`. Sealed.
pub trait Value: sealed::Value {}

/// `i32`, `i64` or `i128`. Sealed.
pub trait Integer: Value + sealed::Integer {}

pub(super) mod sealed {
    pub trait Value: Copy {
        /// The sum, wrapping round if the type does.
        fn plus(self, other: Self) -> Self;

        /// The difference, wrapping round if the type does.
        fn minus(self, other: Self) -> Self;

        fn approximate(self) -> f64;

        /// Whether no sum of all the values, with any signs, can overflow.
        fn cannot_overflow(values: &[Self]) -> bool;

        /// Whether this is the true result, of which `estimate` is an approximation.
        fn is_intact(self, estimate: f64) -> bool;
    }

    pub trait Integer: Value {
        fn differs_in_parity(self, other: Self) -> bool;

        /// Half the sum and half the difference of two numbers of equal parity.
        fn halves(self, other: Self) -> (Self, Self);
    }
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Value for $type {}
        impl Integer for $type {}

        impl sealed::Value for $type {
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }

            fn approximate(self) -> f64 {
                self as f64
            }

            #[inline(always)]
            fn cannot_overflow(values: &[Self]) -> bool {
                let bits = values.iter().fold(0, |bits, value| bits | value.unsigned_abs());
                bits.leading_zeros() > values.len().ilog2()
            }

            // Wrapping moves a result by at least twice the largest value: far more than rounding.
            fn is_intact(self, estimate: f64) -> bool {
                (self as f64 - estimate).abs() < Self::MAX as f64
            }
        }

        impl sealed::Integer for $type {
            #[inline(always)]
            fn differs_in_parity(self, other: Self) -> bool {
                (self ^ other) & 1 == 1
            }

            #[inline(always)]
            fn halves(self, other: Self) -> (Self, Self) {
                let (a, b) = (self >> 1, other >> 1);
                (a.wrapping_add(b).wrapping_add(self & 1), a.wrapping_sub(b))
            }
        }
    )*};
}

macro_rules! floats {
    ($($type:ty),*) => {$(
        impl Value for $type {}

        impl sealed::Value for $type {
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self + other
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self - other
            }

            fn approximate(self) -> f64 {
                self.into()
            }

            #[inline(always)]
            fn cannot_overflow(values: &[Self]) -> bool {
                let bound = Self::MAX / (2 * values.len()) as Self;
                values.iter().fold(true, |small, value| small & (value.abs() < bound))
            }

            fn is_intact(self, _estimate: f64) -> bool {
                self.is_finite()
            }
        }
    )*};
}

integers!(i32, i64, i128);
floats!(f32, f64);
