//! The integer instructions that the fields need, alike on AVX2 and AVX-512.

use std::arch::x86_64::{__m256i, __m512i};

use bytemuck::Pod;
use pulp::x86::{V3, V4};
use pulp::{NullaryFnOnce, cast};

/// A method's suffix is the width of its lanes in bits. All arithmetic is unsigned and wraps.
pub(super) trait Registers: Copy + Send + Sync + 'static {
    type V: Pod + Send + Sync;

    fn enable<W: NullaryFnOnce>(self, work: W) -> W::Output;

    fn splat_32(self, value: u32) -> Self::V;
    fn add_32(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub_32(self, a: Self::V, b: Self::V) -> Self::V;
    fn min_32(self, a: Self::V, b: Self::V) -> Self::V;
    fn mul_32(self, a: Self::V, b: Self::V) -> Self::V;

    fn splat_64(self, value: u64) -> Self::V;
    fn add_64(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub_64(self, a: Self::V, b: Self::V) -> Self::V;
    /// `value`, plus `extra` in the lanes where `a < b`.
    fn add_if_less_64(self, value: Self::V, extra: Self::V, a: Self::V, b: Self::V) -> Self::V;
    /// The full products of the low halves of the lanes.
    fn mul_halves_64(self, a: Self::V, b: Self::V) -> Self::V;
    fn low_half_64(self, a: Self::V) -> Self::V;
    fn high_half_64(self, a: Self::V) -> Self::V;
    fn shift_up_64(self, a: Self::V) -> Self::V;
    /// The high half of each lane in both halves, which spares the multiplier's port a shift.
    fn repeat_high_64(self, a: Self::V) -> Self::V;

    /// Cuts both into pieces of `bytes`, and swaps the odd pieces of `a` with the even ones of `b`.
    fn exchange(self, bytes: usize, a: Self::V, b: Self::V) -> [Self::V; 2];
}

/// Defines methods that are one intrinsic each.
macro_rules! binary {
    ($($name:ident = $set:ident.$intrinsic:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, a: Self::V, b: Self::V) -> Self::V {
            self.$set.$intrinsic(a, b)
        }
    )*};
}

impl Registers for V3 {
    type V = __m256i;

    binary! {
        add_32 = avx2._mm256_add_epi32;
        sub_32 = avx2._mm256_sub_epi32;
        min_32 = avx2._mm256_min_epu32;
        mul_32 = avx2._mm256_mullo_epi32;
        add_64 = avx2._mm256_add_epi64;
        sub_64 = avx2._mm256_sub_epi64;
        mul_halves_64 = avx2._mm256_mul_epu32;
    }

    fn enable<W: NullaryFnOnce>(self, work: W) -> W::Output {
        self.vectorize(work)
    }

    #[inline(always)]
    fn splat_32(self, value: u32) -> __m256i {
        self.avx._mm256_set1_epi32(value as i32)
    }

    #[inline(always)]
    fn splat_64(self, value: u64) -> __m256i {
        self.avx._mm256_set1_epi64x(value as i64)
    }

    #[inline(always)]
    fn add_if_less_64(self, value: __m256i, extra: __m256i, a: __m256i, b: __m256i) -> __m256i {
        let is_less = cast(self.cmp_lt_u64x4(cast(a), cast(b)));
        self.add_64(value, self.avx2._mm256_and_si256(is_less, extra))
    }

    #[inline(always)]
    fn low_half_64(self, a: __m256i) -> __m256i {
        self.avx2._mm256_and_si256(a, self.splat_64(u32::MAX.into()))
    }

    #[inline(always)]
    fn high_half_64(self, a: __m256i) -> __m256i {
        self.avx2._mm256_srli_epi64::<32>(a)
    }

    #[inline(always)]
    fn shift_up_64(self, a: __m256i) -> __m256i {
        self.avx2._mm256_slli_epi64::<32>(a)
    }

    #[inline(always)]
    fn repeat_high_64(self, a: __m256i) -> __m256i {
        self.avx2._mm256_shuffle_epi32::<0b11_11_01_01>(a)
    }

    #[inline(always)]
    fn exchange(self, bytes: usize, a: __m256i, b: __m256i) -> [__m256i; 2] {
        let avx2 = self.avx2;
        match bytes {
            4 => [
                avx2._mm256_blend_epi32::<0xaa>(a, self.shift_up_64(b)),
                avx2._mm256_blend_epi32::<0xaa>(self.repeat_high_64(a), b),
            ],
            8 => [avx2._mm256_unpacklo_epi64(a, b), avx2._mm256_unpackhi_epi64(a, b)],
            _ => [
                avx2._mm256_permute2x128_si256::<0x20>(a, b),
                avx2._mm256_permute2x128_si256::<0x31>(a, b),
            ],
        }
    }
}

impl Registers for V4 {
    type V = __m512i;

    binary! {
        add_32 = avx512f._mm512_add_epi32;
        sub_32 = avx512f._mm512_sub_epi32;
        min_32 = avx512f._mm512_min_epu32;
        mul_32 = avx512f._mm512_mullo_epi32;
        add_64 = avx512f._mm512_add_epi64;
        sub_64 = avx512f._mm512_sub_epi64;
        mul_halves_64 = avx512f._mm512_mul_epu32;
    }

    fn enable<W: NullaryFnOnce>(self, work: W) -> W::Output {
        self.vectorize(work)
    }

    #[inline(always)]
    fn splat_32(self, value: u32) -> __m512i {
        self.avx512f._mm512_set1_epi32(value as i32)
    }

    #[inline(always)]
    fn splat_64(self, value: u64) -> __m512i {
        self.avx512f._mm512_set1_epi64(value as i64)
    }

    #[inline(always)]
    fn add_if_less_64(self, value: __m512i, extra: __m512i, a: __m512i, b: __m512i) -> __m512i {
        let is_less = self.avx512f._mm512_cmplt_epu64_mask(a, b);
        self.avx512f._mm512_mask_add_epi64(value, is_less, value, extra)
    }

    #[inline(always)]
    fn low_half_64(self, a: __m512i) -> __m512i {
        self.avx512f._mm512_and_si512(a, self.splat_64(u32::MAX.into()))
    }

    #[inline(always)]
    fn high_half_64(self, a: __m512i) -> __m512i {
        self.avx512f._mm512_srli_epi64::<32>(a)
    }

    #[inline(always)]
    fn shift_up_64(self, a: __m512i) -> __m512i {
        self.avx512f._mm512_slli_epi64::<32>(a)
    }

    #[inline(always)]
    fn repeat_high_64(self, a: __m512i) -> __m512i {
        self.avx512f._mm512_shuffle_epi32::<0b11_11_01_01>(a)
    }

    #[inline(always)]
    fn exchange(self, bytes: usize, a: __m512i, b: __m512i) -> [__m512i; 2] {
        let [evens, odds] = match bytes {
            4 => const { exchange_sources(1) },
            8 => const { exchange_sources(2) },
            16 => const { exchange_sources(4) },
            _ => const { exchange_sources(8) },
        };
        [
            self.avx512f._mm512_permutex2var_epi32(a, cast(evens), b),
            self.avx512f._mm512_permutex2var_epi32(a, cast(odds), b),
        ]
    }
}

/// Where each 32-bit lane of an exchange comes from, counting through `a` and then `b`.
const fn exchange_sources(piece: u32) -> [[u32; 16]; 2] {
    let mut sources = [[0; 16]; 2];
    let mut lane = 0;
    while lane < 16 {
        let even = if lane & piece == 0 { lane } else { 16 + lane - piece };
        sources[0][lane as usize] = even;
        sources[1][lane as usize] = even + piece;
        lane += 1;
    }
    sources
}
