//! Vectors as plain arrays, which the compiler maps to SSE2, NEON or scalars.

use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

use super::{MAX_LANES, Real, Vector};

#[derive(Clone, Copy)]
pub(crate) struct Array<T, const N: usize>([T; N]);

macro_rules! lanewise {
    ($($operator:ident $method:ident),*) => {$(
        impl<T: Real, const N: usize> $operator for Array<T, N> {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                for lane in 0..N {
                    self.0[lane] = self.0[lane].$method(other.0[lane]);
                }
                self
            }
        }
    )*};
}
lanewise!(Add add, Sub sub, Mul mul);

impl<T: Real, const N: usize> Vector for Array<T, N> {
    type Real = T;
    type Isa = ();
    type Narrower = Self;
    const LANES: usize = N;
    const IS_NATIVE: bool = false;
    const MANY_REGISTERS: bool = cfg!(target_arch = "aarch64");

    fn narrower((): ()) {}

    #[inline(never)]
    fn enter((): (), mut work: impl FnMut()) {
        work();
    }

    #[inline(always)]
    fn splat((): (), value: T) -> Self {
        Self([value; N])
    }

    #[inline(always)]
    fn load((): (), values: &[T]) -> Self {
        Self(*values.first_chunk().expect("a whole vector"))
    }

    #[inline(always)]
    fn store(self, values: &mut [T]) {
        *values.first_chunk_mut().expect("a whole vector") = self.0;
    }

    #[inline(always)]
    fn load_halves((): (), low: &[T], high: &[T]) -> Self {
        Self(from_fn(|i| if i < N / 2 { low[i] } else { high[i - N / 2] }))
    }

    // Not fused: without the instruction, that would be a call to the maths library.
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    #[inline(always)]
    fn neg_mul_add(self, factor: Self, term: Self) -> Self {
        term - self * factor
    }

    #[inline(always)]
    fn unzip(self, next: Self) -> [Self; 2] {
        let both = |i: usize| if i < N { self.0[i] } else { next.0[i - N] };
        [Self(from_fn(|i| both(2 * i))), Self(from_fn(|i| both(2 * i + 1)))]
    }

    #[inline(always)]
    fn zip(self, odd: Self) -> [Self; 2] {
        let both = |i: usize| if i.is_multiple_of(2) { self.0[i / 2] } else { odd.0[i / 2] };
        [Self(from_fn(both)), Self(from_fn(|i| both(N + i)))]
    }

    #[inline(always)]
    fn reverse(self) -> Self {
        Self(from_fn(|i| self.0[N - 1 - i]))
    }

    #[inline(always)]
    fn swap(self, distance: usize) -> Self {
        Self(from_fn(|i| self.0[(i ^ distance) % N]))
    }

    #[inline(always)]
    fn transpose_halves(vectors: &mut [Self; MAX_LANES / 2]) {
        let (old, half) = (*vectors, N / 2);
        for (row, vector) in vectors.iter_mut().enumerate().take(half) {
            *vector = Self(from_fn(|i| old[i % half].0[i - i % half + row]));
        }
    }
}
