//! Numbers with a wider exponent than `f64`, for recurrences that start far below its range
//! and grow back into it.

use std::f64::consts::LN_2;

/// How many binary places a mantissa moves at once.
const SHIFT: i32 = 200;
/// `ln 2 − LN_2`.
const LN_2_REMAINDER: f64 = 2.319_046_813_846_299_6e-17;

/// `mantissa · 2^exponent`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scaled {
    pub(crate) mantissa: f64,
    pub(crate) exponent: i32,
}

impl Scaled {
    pub(crate) const ONE: Self = Self { mantissa: 1.0, exponent: 0 };

    /// `e^{−x²/2}` to full precision, for `|x| < 50000`.
    pub(crate) fn gaussian(x: f64) -> Self {
        let rounded = -0.5 * x * x;
        let lost = (-0.5 * x).mul_add(x, -rounded);
        let exponent = (rounded / LN_2).round();
        let reduced = (-exponent).mul_add(LN_2, rounded) - exponent * LN_2_REMAINDER + lost;
        Self { mantissa: reduced.exp(), exponent: exponent as i32 }
    }

    /// The product with a factor that may be tiny but is not huge.
    pub(crate) fn times(self, factor: f64) -> Self {
        let mut product = Self { mantissa: self.mantissa * factor, ..self };
        while product.mantissa != 0.0 && product.mantissa.abs() < power_of_two(-SHIFT) {
            product.mantissa *= power_of_two(SHIFT);
            product.exponent -= SHIFT;
        }
        product
    }
}

/// If `leader` has grown large, raises `exponent` and returns the factor by which every mantissa
/// that shares it must be multiplied.
#[inline]
pub(crate) fn rebalance(leader: f64, exponent: &mut i32) -> Option<f64> {
    (leader.abs() > power_of_two(SHIFT)).then(|| {
        *exponent += SHIFT;
        power_of_two(-SHIFT)
    })
}

/// `mantissa · 2^exponent` as an `f64`, which may underflow to 0.
#[inline]
pub(crate) fn unscale(mantissa: f64, exponent: i32) -> f64 {
    let exponent = exponent.clamp(-2000, 2000);
    mantissa * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
}

#[inline]
const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}
