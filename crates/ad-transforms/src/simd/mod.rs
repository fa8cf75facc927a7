//! One vector interface over AVX-512, AVX2 and plain arrays, chosen at run time.
//!
//! Code that uses a [`Vector`] must be `#[inline(always)]` all the way up to a [`vectorized!`]
//! call, or it is compiled without the instruction set and runs ten times slower. That rules out
//! closures and iterator adaptors over vectors, so kernels use counted loops.
//!
//! Whatever is generic over a [`Vector`] is compiled six times, so the code that builds tables
//! takes the number of lanes as an argument instead.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod complex;
#[cfg(target_arch = "x86_64")]
mod half_width;
mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::ops::{Add, Mul, Sub};

use bytemuck::Pod;
pub(crate) use complex::Split;
use num_complex::Complex64;
pub(crate) use portable::Array;

/// The most lanes that any vector has.
pub(crate) const MAX_LANES: usize = 16;
/// The bytes of a cache line, and of the widest vector.
const LINE: usize = 64;

/// `f32` or `f64`.
pub(crate) trait Real: rustfft::FftNum + Pod + Default {
    type Portable: Vector<Real = Self, Isa = ()>;
    #[cfg(target_arch = "x86_64")]
    type Avx2: Vector<Real = Self, Isa = pulp::x86::V3>;
    #[cfg(target_arch = "x86_64")]
    type Avx512: Vector<Real = Self, Isa = pulp::x86::V4>;

    /// The nearest value.
    fn of(value: f64) -> Self;
}

impl Real for f32 {
    type Portable = Array<f32, 4>;
    #[cfg(target_arch = "x86_64")]
    type Avx2 = avx2::F32x8;
    #[cfg(target_arch = "x86_64")]
    type Avx512 = avx512::F32x16;

    #[inline(always)]
    fn of(value: f64) -> Self {
        value as f32
    }
}

impl Real for f64 {
    type Portable = Array<f64, 2>;
    #[cfg(target_arch = "x86_64")]
    type Avx2 = avx2::F64x4;
    #[cfg(target_arch = "x86_64")]
    type Avx512 = avx512::F64x8;

    #[inline(always)]
    fn of(value: f64) -> Self {
        value
    }
}

/// A register of [`LANES`](Self::LANES) reals.
pub(crate) trait Vector:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Send + Sync + 'static
{
    type Real: Real;
    /// Proof that the processor has the instructions.
    type Isa: Copy + Send + Sync + 'static;
    /// A vector of half the lanes, for lengths that this one does not divide; itself if there is none.
    type Narrower: Vector<Real = Self::Real>;
    const LANES: usize;
    /// Whether there are 32 registers rather than 16.
    const MANY_REGISTERS: bool;
    /// Whether the vector is written with intrinsics, rather than left to the compiler.
    const IS_NATIVE: bool;

    fn narrower(isa: Self::Isa) -> <Self::Narrower as Vector>::Isa;
    /// Calls `work` with the instructions enabled.
    fn enter(isa: Self::Isa, work: impl FnMut());
    fn splat(isa: Self::Isa, value: Self::Real) -> Self;
    /// Reads the start of `values`.
    fn load(isa: Self::Isa, values: &[Self::Real]) -> Self;
    fn store(self, values: &mut [Self::Real]);
    /// Reads half a vector from the start of each slice.
    fn load_halves(isa: Self::Isa, low: &[Self::Real], high: &[Self::Real]) -> Self;
    /// `self·factor + term`.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// `term − self·factor`.
    fn neg_mul_add(self, factor: Self, term: Self) -> Self;
    /// The even and the odd values of `self` followed by `next`.
    fn unzip(self, next: Self) -> [Self; 2];
    /// The inverse of [`unzip`](Self::unzip).
    fn zip(self, odd: Self) -> [Self; 2];
    fn reverse(self) -> Self;
    /// Moves lane `i` to lane `i ^ distance`, for a power of two below `LANES`.
    fn swap(self, distance: usize) -> Self;
    /// Transposes the square formed by the low halves of the first `LANES / 2` vectors, and that
    /// of their high halves.
    fn transpose_halves(vectors: &mut [Self; MAX_LANES / 2]);

    /// [`unzip`](Self::unzip) without its slowest shuffles: lane `i` gets pair [`loose(i)`](Self::loose).
    #[inline(always)]
    fn unzip_loosely(self, next: Self) -> [Self; 2] {
        self.unzip(next)
    }

    /// The inverse of [`unzip_loosely`](Self::unzip_loosely).
    #[inline(always)]
    fn zip_loosely(self, odd: Self) -> [Self; 2] {
        self.zip(odd)
    }

    /// An order of the lanes that is its own inverse and commutes with [`reverse`](Self::reverse).
    #[inline(always)]
    fn loose(lane: usize) -> usize {
        lane
    }

    /// Hints that `values[index]` is needed soon. The index may be out of range.
    #[inline(always)]
    fn prefetch(_: Self::Isa, _values: &[Self::Real], _index: usize) {}

    /// The values at the first `LANES` indices. One that is out of range gives some other value.
    #[inline(always)]
    fn gather(isa: Self::Isa, values: &[Self::Real], indices: &[u32]) -> Self {
        let (mut picked, last) = ([values[0]; MAX_LANES], values.len() - 1);
        for (value, &index) in picked.iter_mut().zip(&indices[..Self::LANES]) {
            *value = values[last.min(index as usize)];
        }
        Self::load(isa, &picked)
    }

    #[inline(always)]
    fn constant(isa: Self::Isa, value: f64) -> Self {
        Self::splat(isa, Real::of(value))
    }

    #[inline(always)]
    fn load_at(isa: Self::Isa, values: &[Self::Real], start: usize) -> Self {
        Self::load(isa, &values[start..start + Self::LANES])
    }

    #[inline(always)]
    fn store_at(self, values: &mut [Self::Real], start: usize) {
        self.store(&mut values[start..start + Self::LANES]);
    }
}

/// Evaluates a call with the instructions of the vector type enabled.
macro_rules! vectorized {
    ($vector:ty, $isa:expr, $call:expr) => {
        <$vector as $crate::simd::Vector>::enter(
            $isa,
            #[inline(always)]
            || $call,
        )
    };
}
pub(crate) use vectorized;

/// Where the vectors start that cover `start..end`, the last overlapping the one before it.
#[inline(always)]
pub(crate) fn steps(start: usize, end: usize, lanes: usize) -> impl Iterator<Item = usize> {
    assert!(start + lanes <= end);
    (0..(end - start).div_ceil(lanes)).map(move |step| (start + step * lanes).min(end - lanes))
}

/// `len` rounded up to whole cache lines of any real type.
pub(crate) fn padded(len: usize) -> usize {
    len.next_multiple_of(MAX_LANES)
}

/// `values` from its first cache-line boundary on; fewer than [`MAX_LANES`] values are skipped.
pub(crate) fn aligned<T>(values: &mut [T]) -> &mut [T] {
    let skip = values.as_ptr().addr().wrapping_neg() % LINE / size_of::<T>();
    let start = skip.min(values.len());
    &mut values[start..]
}

/// Appends `value(k)` for `lanes` successive `k`, as [`Split::load`] reads them.
pub(crate) fn push_split(
    entries: &mut Vec<f64>,
    first: usize,
    lanes: usize,
    value: &dyn Fn(usize) -> Complex64,
) {
    let start = entries.len();
    entries.resize(start + 2 * lanes, 0.0);
    for lane in 0..lanes {
        let Complex64 { re, im } = value(first + lane);
        (entries[start + lane], entries[start + lanes + lane]) = (re, im);
    }
}

/// Constants that start on a cache line, so that no vector load straddles two.
pub(crate) struct Table<T> {
    values: Vec<T>,
    start: usize,
}

impl<T: Real> Table<T> {
    #[inline(never)]
    pub(crate) fn new(entries: &[f64]) -> Self {
        let mut table = Self::zeros(entries.len());
        table
            .values_mut()
            .iter_mut()
            .zip(entries)
            .for_each(|(value, &entry)| *value = T::of(entry));
        table
    }

    pub(crate) fn zeros(len: usize) -> Self {
        let mut values = vec![T::zero(); len + MAX_LANES];
        let start = values.len() - aligned(&mut values).len();
        values.truncate(start + len);
        Self { values, start }
    }

    pub(crate) fn values_mut(&mut self) -> &mut [T] {
        &mut self.values[self.start..]
    }

    #[inline(always)]
    pub(crate) fn values(&self) -> &[T] {
        &self.values[self.start..]
    }
}
