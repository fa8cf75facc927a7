//! The number-theoretic transform: the DFT over a prime field.

mod chirp;
mod field;
mod radix;
#[cfg(all(test, target_arch = "x86_64"))]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::fmt;
use std::sync::Arc;

use self::sealed::Engine;
use super::modular::{has_order, is_prime, power, primitive_root};
use crate::Error;

/// The longest [`Ntt`]. A length that is not a power of two may be a sixteenth of this.
pub const MAX_NTT_LEN: usize = 1 << 27;

/// `u32` or `u64`. Sealed.
pub trait Residue: sealed::Residue {}

impl Residue for u32 {}
impl Residue for u64 {}

mod sealed {
    use std::sync::Arc;

    use super::field::Scalar;
    use super::radix::Radix;

    /// One algorithm, planned. Its slices hold whole rows of reduced residues.
    pub trait Engine<T>: Send + Sync {
        /// The largest value, which the engine's instruction set finds fastest.
        fn largest(&self, values: &[T]) -> T;
        fn forward(&self, rows: &mut [T]);
        fn inverse(&self, rows: &mut [T]);
        /// The inverse transform of the termwise product of two rows, into the first.
        fn inverse_of_product(&self, row: &mut [T], other: &[T]);
    }

    pub trait Residue: Copy + Default + Ord + Into<u64> + Send + Sync + 'static {
        fn truncate(value: u64) -> Self;

        /// The fastest engine for a power of two.
        fn engine(len: usize, prime: u64, root: u64) -> Arc<dyn Engine<Self>>;
    }

    macro_rules! residue {
        ($type:ty, $vector_engines:ident) => {
            impl Residue for $type {
                #[inline(always)]
                fn truncate(value: u64) -> Self {
                    value as Self
                }

                fn engine(len: usize, prime: u64, root: u64) -> Arc<dyn Engine<Self>> {
                    #[cfg(target_arch = "x86_64")]
                    if let Some(engine) = super::x86::$vector_engines(len, prime, root).next() {
                        return engine;
                    }
                    Arc::new(Radix::new(Scalar::new(prime), len, prime, root))
                }
            }
        };
    }

    residue!(u32, engines_32);
    residue!(u64, engines_64);
}

/// A plan for `y[k] = Σ x[j] ω^(jk) mod p`, unscaled and in natural order. The inverse divides by
/// the length, which may be any divisor of `p - 1`.
///
/// Powers of two run in place without allocating, and on SIMD for `u32` with `p < 2³¹` and for
/// `u64` with `p = 2⁶⁴ - 2³² + 1`. Other lengths go through an exact convolution, which allocates.
///
/// ```
/// use ad_transforms::integer::Ntt;
///
/// let ntt = Ntt::<u32>::new(4, 769)?;
/// let mut values = [1, 2, 3, 4];
/// ntt.forward(&mut values)?;
/// assert_eq!(values, [10, 643, 767, 122]);
/// ntt.inverse(&mut values)?;
/// assert_eq!(values, [1, 2, 3, 4]);
/// # Ok::<(), ad_transforms::Error>(())
/// ```
#[derive(Clone)]
pub struct Ntt<T: Residue> {
    len: usize,
    modulus: T,
    root: T,
    engine: Arc<dyn Engine<T>>,
}

impl<T: Residue> Ntt<T> {
    /// The plan with `ω = g^((p - 1) / len)`, where `g` is the least primitive root, as in SymPy.
    ///
    /// # Errors
    /// If `modulus` is not prime, or `len` is zero, does not divide `modulus - 1` or is past
    /// [`MAX_NTT_LEN`].
    pub fn new(len: usize, modulus: T) -> Result<Self, Error> {
        let prime = modulus.into();
        check_field(len, prime)?;
        let root = power(primitive_root(prime), (prime - 1) / len as u64, prime);
        Ok(Self::plan(len, modulus, T::truncate(root)))
    }

    /// The plan with `ω = root`.
    ///
    /// # Errors
    /// As for [`new`](Self::new), and if `root` is not a residue of multiplicative order `len`.
    pub fn with_root(len: usize, modulus: T, root: T) -> Result<Self, Error> {
        check_field(len, modulus.into())?;
        if root >= modulus || !has_order(len as u64, modulus.into())(root.into()) {
            return Err(Error::InvalidRoot { root: root.into(), len, modulus: modulus.into() });
        }
        Ok(Self::plan(len, modulus, root))
    }

    fn plan(len: usize, modulus: T, root: T) -> Self {
        let engine = if len.is_power_of_two() && len > 1 {
            T::engine(len, modulus.into(), root.into())
        } else {
            Arc::new(chirp::Chirp::new(len, modulus.into(), root.into()))
        };
        Self { len, modulus, root, engine }
    }

    /// The length of a row.
    #[expect(clippy::len_without_is_empty, reason = "a plan is never empty")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The prime `p`.
    pub fn modulus(&self) -> T {
        self.modulus
    }

    /// The root of unity `ω`.
    pub fn root(&self) -> T {
        self.root
    }

    /// Transforms each row of a batch in place.
    ///
    /// # Errors
    /// If the last row is partial, or a value is not below the modulus. The values are then
    /// unchanged.
    pub fn forward(&self, rows: &mut [T]) -> Result<(), Error> {
        self.check(rows)?;
        self.engine.forward(rows);
        Ok(())
    }

    /// Undoes [`forward`](Self::forward).
    ///
    /// # Errors
    /// As for [`forward`](Self::forward).
    pub fn inverse(&self, rows: &mut [T]) -> Result<(), Error> {
        self.check(rows)?;
        self.engine.inverse(rows);
        Ok(())
    }

    /// The cyclic convolution `c[k] = Σ a[j] b[(k - j) mod len] mod p` of two rows.
    ///
    /// # Errors
    /// If either is not one row of values below the modulus.
    pub fn convolve(&self, a: &[T], b: &[T]) -> Result<Vec<T>, Error> {
        Error::check_equal("values", self.len, a.len())?;
        Error::check_equal("values", self.len, b.len())?;
        let (mut a, mut b) = (a.to_vec(), b.to_vec());
        self.forward(&mut a)?;
        self.forward(&mut b)?;
        self.engine.inverse_of_product(&mut a, &b);
        Ok(a)
    }

    fn check(&self, rows: &[T]) -> Result<(), Error> {
        if !rows.len().is_multiple_of(self.len) {
            return Err(Error::PartialRow { values: rows.len(), len: self.len });
        }
        if self.engine.largest(rows) < self.modulus {
            return Ok(());
        }
        check_reduced(rows, self.modulus)
    }
}

impl<T: Residue> fmt::Debug for Ntt<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (len, modulus, root): (_, u64, u64) = (self.len, self.modulus.into(), self.root.into());
        write!(formatter, "Ntt {{ len: {len}, modulus: {modulus}, root: {root} }}")
    }
}

pub(super) fn check_reduced<T: Residue>(values: &[T], modulus: T) -> Result<(), Error> {
    values.iter().position(|&value| value >= modulus).map_or(Ok(()), |index| {
        Err(Error::NotReduced { index, value: values[index].into(), modulus: modulus.into() })
    })
}

fn check_field(len: usize, modulus: u64) -> Result<(), Error> {
    if len == 0 {
        return Err(Error::Empty);
    }
    if !is_prime(modulus) {
        return Err(Error::NotPrime { modulus });
    }
    if !(modulus - 1).is_multiple_of(len as u64) {
        return Err(Error::NoRootOfUnity { len, modulus });
    }
    let limit = if len.is_power_of_two() { MAX_NTT_LEN } else { chirp::MAX_LEN };
    Error::check_limit("length", len, limit)
}
