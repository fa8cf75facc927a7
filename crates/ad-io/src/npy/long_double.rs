//! The `longdouble` of 16 bytes, whose layout a `.npy` file does not record.

/// Both have a sign, 15 bits of exponent with this bias, and then the significand.
const BIAS: i32 = 16383;
const INFINITE: i32 = 0x7fff;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum LongDouble {
    /// x86: 80 bits with an explicit leading one, and six bytes that may hold anything.
    Extended,
    /// IEEE binary128, as on 64-bit ARM, RISC-V and s390x.
    Quadruple,
}

impl LongDouble {
    /// The sign, the exponent, and the significand with its leading one in the top bit.
    fn fields(self, bits: u128) -> (bool, i32, u128) {
        let (top, significand) = match self {
            Self::Extended => ((bits >> 64) as u16, bits << 64),
            Self::Quadruple => ((bits >> 112) as u16, bits << 16 >> 1),
        };
        let exponent = i32::from(top) & INFINITE;
        let implied = u128::from(self == Self::Quadruple && exponent != 0) << 127;
        (top >> 15 == 1, exponent, significand | implied)
    }

    /// The layout in which these values are likelier; `Ok(None)` if all bits are zero.
    pub(super) fn of(values: impl Iterator<Item = u128> + Clone) -> Result<Option<Self>, ()> {
        /// A number that this layout cannot have, or that is far outside the range of a double.
        const ABSURD: u64 = 1 << 32;
        let cost = |layout: Self| {
            let (mut total, mut is_all_zero) = (0u64, true);
            for (_, exponent, significand) in values.clone().map(|bits| layout.fields(bits)) {
                let distance = exponent.abs_diff(BIAS).into();
                is_all_zero &= significand == 0;
                total += match (exponent, significand >> 127) {
                    (0, _) if significand == 0 => 0,
                    (INFINITE, 1) => 0,
                    (_, 1) if distance < 4096 => distance,
                    _ => ABSURD,
                };
            }
            // Short binary128 numbers lie wholly in the bytes that x86 ignores.
            if is_all_zero { ABSURD - 1 } else { total }
        };
        let count = values.clone().filter(|&bits| bits != 0).count() as u64;
        let [extended, quadruple] = [Self::Extended, Self::Quadruple].map(cost);
        match extended.min(quadruple) / ABSURD {
            _ if count == 0 => Ok(None),
            absurd if 2 * absurd > count => Err(()),
            _ => Ok(Some(if extended <= quadruple { Self::Extended } else { Self::Quadruple })),
        }
    }

    pub(super) fn decode(self, bits: u128) -> f64 {
        let (is_negative, exponent, significand) = self.fields(bits);
        let magnitude = match exponent {
            0 => 0.0,
            _ if significand >> 127 == 0 => f64::NAN,
            INFINITE if significand << 1 != 0 => f64::NAN,
            // Two steps, because the power alone may underflow where the product does not.
            _ => {
                let power = exponent - BIAS - 127;
                significand as f64 * 2f64.powi(power / 2) * 2f64.powi(power - power / 2)
            }
        };
        if is_negative { -magnitude } else { magnitude }
    }
}
