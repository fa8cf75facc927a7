//! 512-bit vectors. Every shuffle is written as the general two-source permutation; the compiler
//! picks a cheaper instruction where there is one.

use std::arch::x86_64::{__m512, __m512d, _mm512_i32gather_pd, _mm512_i32gather_ps};

use pulp::cast;
use pulp::x86::V4;

use super::x86::{common_items, last_index, operators, read};
use super::{MAX_LANES, Vector};

#[derive(Clone, Copy)]
pub(crate) struct F64x8(V4, __m512d);

#[derive(Clone, Copy)]
pub(crate) struct F32x16(V4, __m512);

operators!(F64x8, avx512f: Add add _mm512_add_pd, Sub sub _mm512_sub_pd, Mul mul _mm512_mul_pd);
operators!(F32x16, avx512f: Add add _mm512_add_ps, Sub sub _mm512_sub_ps, Mul mul _mm512_mul_ps);

impl F64x8 {
    #[inline(always)]
    fn permute(self, next: Self, order: [u32; MAX_LANES]) -> Self {
        let low = self.0.avx512f._mm512_cvtepu32_epi64(read::<_, _, 8>(&order));
        Self(self.0, self.0.avx512f._mm512_permutex2var_pd(self.1, low, next.1))
    }
}

impl F32x16 {
    #[inline(always)]
    fn permute(self, next: Self, order: [u32; MAX_LANES]) -> Self {
        Self(self.0, self.0.avx512f._mm512_permutex2var_ps(self.1, cast(order), next.1))
    }
}

/// The vector whose lane `$lane` is lane `$source` of `$first` followed by `$second`.
macro_rules! pick {
    ($first:expr, $second:expr, |$lane:ident| $source:expr) => {{
        let order = const {
            let (mut order, mut $lane) = ([0; MAX_LANES], 0);
            while $lane < Self::LANES {
                order[$lane] = $source as u32;
                $lane += 1;
            }
            order
        };
        $first.permute($second, order)
    }};
}

/// One step of a transposition: exchanges one bit of the lane number with that of the vector's.
macro_rules! exchange {
    ($vectors:ident, $bit:literal) => {
        for low in 0..Self::LANES / 2 {
            if low & $bit == 0 && $bit < Self::LANES / 2 {
                let (a, b) = ($vectors[low], $vectors[low | $bit]);
                $vectors[low] = pick!(a, b, |i| (i & !$bit) + (i & $bit) / $bit * Self::LANES);
                $vectors[low | $bit] =
                    pick!(a, b, |i| (i | $bit) + (i & $bit) / $bit * Self::LANES);
            }
        }
    };
}

/// The items of `Vector` that move lanes about.
macro_rules! shuffles {
    ([$real:ty; $half:expr]) => {
        #[inline(always)]
        fn load_halves(isa: V4, low: &[$real], high: &[$real]) -> Self {
            let low = isa.avx512f._mm512_castpd256_pd512(read::<_, _, $half>(low));
            Self(isa, cast(isa.avx512f._mm512_insertf64x4::<1>(low, read::<_, _, $half>(high))))
        }

        #[inline(always)]
        fn unzip(self, next: Self) -> [Self; 2] {
            [pick!(self, next, |i| 2 * i), pick!(self, next, |i| 2 * i + 1)]
        }

        #[inline(always)]
        fn zip(self, odd: Self) -> [Self; 2] {
            let low = pick!(self, odd, |i| i / 2 + i % 2 * Self::LANES);
            [low, pick!(self, odd, |i| $half + i / 2 + i % 2 * Self::LANES)]
        }

        #[inline(always)]
        fn reverse(self) -> Self {
            pick!(self, self, |i| Self::LANES - 1 - i)
        }

        #[inline(always)]
        fn swap(self, distance: usize) -> Self {
            match distance {
                1 => pick!(self, self, |i| i ^ 1),
                2 => pick!(self, self, |i| i ^ 2),
                4 => pick!(self, self, |i| i ^ 4),
                _ => pick!(self, self, |i| i ^ 8),
            }
        }

        #[inline(always)]
        fn transpose_halves(vectors: &mut [Self; MAX_LANES / 2]) {
            exchange!(vectors, 1);
            exchange!(vectors, 2);
            exchange!(vectors, 4);
        }
    };
}

impl Vector for F64x8 {
    common_items!(
        V4,
        [f64; 8],
        super::avx2::F64x4,
        avx512f._mm512_set1_pd,
        avx512f._mm512_fmadd_pd,
        _mm512_fnmadd_pd
    );
    shuffles!([f64; 4]);

    #[inline(always)]
    #[expect(unsafe_code, reason = "scalar loads make a permuted Walsh transform a fifth slower")]
    fn gather(isa: V4, values: &[f64], indices: &[u32]) -> Self {
        let (indices, last) = (read::<_, _, 8>(indices), last_index(values));
        let indices = isa.avx2._mm256_min_epu32(indices, isa.avx._mm256_set1_epi32(last));
        // SAFETY: every index is now at most that of the last value.
        Self(isa, unsafe { _mm512_i32gather_pd::<8>(indices, values.as_ptr()) })
    }
}

impl Vector for F32x16 {
    common_items!(
        V4,
        [f32; 16],
        super::avx2::F32x8,
        avx512f._mm512_set1_ps,
        avx512f._mm512_fmadd_ps,
        _mm512_fnmadd_ps
    );
    shuffles!([f32; 8]);

    #[inline(always)]
    #[expect(unsafe_code, reason = "scalar loads make a permuted Walsh transform a fifth slower")]
    fn gather(isa: V4, values: &[f32], indices: &[u32]) -> Self {
        let (indices, last) = (read::<_, _, 16>(indices), last_index(values));
        let indices = isa.avx512f._mm512_min_epu32(indices, isa.avx512f._mm512_set1_epi32(last));
        // SAFETY: every index is now at most that of the last value.
        Self(isa, unsafe { _mm512_i32gather_ps::<4>(indices, values.as_ptr()) })
    }
}
