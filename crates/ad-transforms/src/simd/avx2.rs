//! 256-bit vectors, with fused multiply-add.

use std::arch::x86_64::{__m256, __m256d, _mm256_i32gather_pd, _mm256_i32gather_ps};

use pulp::cast;
use pulp::x86::V3;

use super::x86::{common_items, last_index, operators, read};
use super::{MAX_LANES, Vector};

/// Exchanges the middle two of four 64-bit words.
const MIDDLE: i32 = 0b11_01_10_00;

#[derive(Clone, Copy)]
pub(crate) struct F64x4(V3, __m256d);

operators!(F64x4, avx: Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd);

impl F64x4 {
    #[inline(always)]
    fn unpack(self, other: Self) -> [Self; 2] {
        let Self(isa, this) = self;
        let low = isa.avx._mm256_unpacklo_pd(this, other.1);
        [Self(isa, low), Self(isa, isa.avx._mm256_unpackhi_pd(this, other.1))]
    }

    #[inline(always)]
    fn permute<const ORDER: i32>(self) -> Self {
        Self(self.0, self.0.avx2._mm256_permute4x64_pd::<ORDER>(self.1))
    }
}

impl Vector for F64x4 {
    common_items!(V3, [f64; 4], Self, avx._mm256_set1_pd, fma._mm256_fmadd_pd, _mm256_fnmadd_pd);

    #[inline(always)]
    #[expect(unsafe_code, reason = "scalar loads make a permuted Walsh transform a fifth slower")]
    fn gather(isa: V3, values: &[f64], indices: &[u32]) -> Self {
        let (indices, last) = (read::<_, _, 4>(indices), last_index(values));
        let indices = isa.sse4_1._mm_min_epu32(indices, isa.sse2._mm_set1_epi32(last));
        // SAFETY: every index is now at most that of the last value.
        Self(isa, unsafe { _mm256_i32gather_pd::<8>(values.as_ptr(), indices) })
    }

    #[inline(always)]
    fn load_halves(isa: V3, low: &[f64], high: &[f64]) -> Self {
        Self(isa, isa.avx._mm256_set_m128d(read::<_, _, 2>(high), read::<_, _, 2>(low)))
    }

    #[inline(always)]
    fn unzip(self, next: Self) -> [Self; 2] {
        let [even, odd] = self.unpack(next);
        [even.permute::<MIDDLE>(), odd.permute::<MIDDLE>()]
    }

    #[inline(always)]
    fn unzip_loosely(self, next: Self) -> [Self; 2] {
        self.unpack(next)
    }

    #[inline(always)]
    fn zip_loosely(self, odd: Self) -> [Self; 2] {
        self.unpack(odd)
    }

    #[inline(always)]
    fn loose(lane: usize) -> usize {
        [0, 2, 1, 3][lane]
    }

    #[inline(always)]
    fn zip(self, odd: Self) -> [Self; 2] {
        self.permute::<MIDDLE>().unpack(odd.permute::<MIDDLE>())
    }

    #[inline(always)]
    fn reverse(self) -> Self {
        self.permute::<0b00_01_10_11>()
    }

    #[inline(always)]
    fn swap(self, distance: usize) -> Self {
        match distance {
            1 => Self(self.0, self.0.avx._mm256_permute_pd::<0b0101>(self.1)),
            _ => self.permute::<0b01_00_11_10>(),
        }
    }

    #[inline(always)]
    fn transpose_halves(vectors: &mut [Self; MAX_LANES / 2]) {
        [vectors[0], vectors[1]] = vectors[0].unpack(vectors[1]);
    }
}

#[derive(Clone, Copy)]
pub(crate) struct F32x8(V3, __m256);

operators!(F32x8, avx: Add add _mm256_add_ps, Sub sub _mm256_sub_ps, Mul mul _mm256_mul_ps);

impl F32x8 {
    #[inline(always)]
    fn unpack(self, other: Self) -> [Self; 2] {
        let Self(isa, this) = self;
        let low = isa.avx._mm256_unpacklo_ps(this, other.1);
        [Self(isa, low), Self(isa, isa.avx._mm256_unpackhi_ps(this, other.1))]
    }

    #[inline(always)]
    fn shuffle<const ORDER: i32>(self, other: Self) -> Self {
        Self(self.0, self.0.avx._mm256_shuffle_ps::<ORDER>(self.1, other.1))
    }

    #[inline(always)]
    fn permute_pairs<const ORDER: i32>(self) -> Self {
        Self(self.0, cast(F64x4(self.0, cast(self.1)).permute::<ORDER>().1))
    }
}

impl Vector for F32x8 {
    common_items!(
        V3,
        [f32; 8],
        super::half_width::F32x4,
        avx._mm256_set1_ps,
        fma._mm256_fmadd_ps,
        _mm256_fnmadd_ps
    );

    #[inline(always)]
    #[expect(unsafe_code, reason = "scalar loads make a permuted Walsh transform a fifth slower")]
    fn gather(isa: V3, values: &[f32], indices: &[u32]) -> Self {
        let (indices, last) = (read::<_, _, 8>(indices), last_index(values));
        let indices = isa.avx2._mm256_min_epu32(indices, isa.avx._mm256_set1_epi32(last));
        // SAFETY: every index is now at most that of the last value.
        Self(isa, unsafe { _mm256_i32gather_ps::<4>(values.as_ptr(), indices) })
    }

    #[inline(always)]
    fn load_halves(isa: V3, low: &[f32], high: &[f32]) -> Self {
        Self(isa, isa.avx._mm256_set_m128(read::<_, _, 4>(high), read::<_, _, 4>(low)))
    }

    #[inline(always)]
    fn unzip(self, next: Self) -> [Self; 2] {
        let [even, odd] = self.unzip_loosely(next);
        [even.permute_pairs::<MIDDLE>(), odd.permute_pairs::<MIDDLE>()]
    }

    #[inline(always)]
    fn unzip_loosely(self, next: Self) -> [Self; 2] {
        [self.shuffle::<0b10_00_10_00>(next), self.shuffle::<0b11_01_11_01>(next)]
    }

    #[inline(always)]
    fn zip_loosely(self, odd: Self) -> [Self; 2] {
        self.unpack(odd)
    }

    #[inline(always)]
    fn loose(lane: usize) -> usize {
        [0, 1, 4, 5, 2, 3, 6, 7][lane]
    }

    #[inline(always)]
    fn zip(self, odd: Self) -> [Self; 2] {
        self.permute_pairs::<MIDDLE>().unpack(odd.permute_pairs::<MIDDLE>())
    }

    #[inline(always)]
    fn reverse(self) -> Self {
        let order = cast([7, 6, 5, 4, 3, 2, 1, 0_i32]);
        Self(self.0, self.0.avx2._mm256_permutevar8x32_ps(self.1, order))
    }

    #[inline(always)]
    fn swap(self, distance: usize) -> Self {
        match distance {
            1 => self.shuffle::<0b10_11_00_01>(self),
            2 => self.shuffle::<0b01_00_11_10>(self),
            _ => self.permute_pairs::<0b01_00_11_10>(),
        }
    }

    #[inline(always)]
    fn transpose_halves(vectors: &mut [Self; MAX_LANES / 2]) {
        let [a, b] = vectors[0].unpack(vectors[2]);
        let [c, d] = vectors[1].unpack(vectors[3]);
        [vectors[0], vectors[1]] = a.unpack(c);
        [vectors[2], vectors[3]] = b.unpack(d);
    }
}
