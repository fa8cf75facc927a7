//! Four `f32` with AVX2's instructions, for lengths that eight do not divide.

use std::arch::x86_64::__m128;

use pulp::cast;
use pulp::x86::V3;

use super::x86::{common_items, operators};
use super::{MAX_LANES, Vector};

#[derive(Clone, Copy)]
pub(crate) struct F32x4(V3, __m128);

operators!(F32x4, sse: Add add _mm_add_ps, Sub sub _mm_sub_ps, Mul mul _mm_mul_ps);

impl F32x4 {
    #[inline(always)]
    fn shuffle<const ORDER: i32>(self, other: Self) -> Self {
        Self(self.0, self.0.sse._mm_shuffle_ps::<ORDER>(self.1, other.1))
    }
}

impl Vector for F32x4 {
    common_items!(V3, [f32; 4], Self, sse._mm_set1_ps, fma._mm_fmadd_ps, _mm_fnmadd_ps);

    #[inline(always)]
    fn load_halves(isa: V3, low: &[f32], high: &[f32]) -> Self {
        Self(isa, cast([low[0], low[1], high[0], high[1]]))
    }

    #[inline(always)]
    fn unzip(self, next: Self) -> [Self; 2] {
        [self.shuffle::<0b10_00_10_00>(next), self.shuffle::<0b11_01_11_01>(next)]
    }

    #[inline(always)]
    fn zip(self, odd: Self) -> [Self; 2] {
        let Self(isa, even) = self;
        [
            Self(isa, isa.sse._mm_unpacklo_ps(even, odd.1)),
            Self(isa, isa.sse._mm_unpackhi_ps(even, odd.1)),
        ]
    }

    #[inline(always)]
    fn reverse(self) -> Self {
        self.shuffle::<0b00_01_10_11>(self)
    }

    #[inline(always)]
    fn swap(self, distance: usize) -> Self {
        match distance {
            1 => self.shuffle::<0b10_11_00_01>(self),
            _ => self.shuffle::<0b01_00_11_10>(self),
        }
    }

    #[inline(always)]
    fn transpose_halves(vectors: &mut [Self; MAX_LANES / 2]) {
        let [even, odd] = vectors[0].unzip(vectors[1]);
        (vectors[0], vectors[1]) =
            (even.shuffle::<0b11_01_10_00>(even), odd.shuffle::<0b11_01_10_00>(odd));
    }
}
