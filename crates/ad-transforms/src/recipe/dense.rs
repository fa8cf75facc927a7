//! Dense blocks: any unitary matrix, entry by entry.

use num_complex::Complex64;

use super::{Node, Recipe, check_len};
use crate::Error;

/// The greatest `‖UᴴUz − z‖ / ‖z‖` that is put down to rounding.
pub(super) const UNITARITY_TOLERANCE: f64 = 1e-8;

/// A basis, one vector after another.
#[derive(PartialEq)]
pub(crate) struct Dense {
    pub(crate) real: Vec<f64>,
    /// Empty if the basis is real.
    pub(crate) imaginary: Vec<f64>,
}

impl Dense {
    /// Entry `index` of the vectors laid end to end.
    pub(crate) fn entry(&self, index: usize) -> Complex64 {
        Complex64::new(self.real[index], self.imaginary.get(index).copied().unwrap_or(0.0))
    }

    /// `‖UᴴUz − z‖ / ‖z‖` for one fixed probe: O(n²), where forming `UᴴU` would be O(n³).
    fn residual(&self, len: usize) -> f64 {
        let probe = |k: usize| Complex64::cis((k * k + k) as f64 * 0.618_033_988_749_895 + 1.0);
        let mut image = vec![Complex64::ZERO; len];
        for k in 0..len {
            let weight = probe(k);
            for (j, sum) in image.iter_mut().enumerate() {
                *sum += self.entry(k * len + j) * weight;
            }
        }
        let coefficient = |k: usize| -> Complex64 {
            image.iter().enumerate().map(|(j, x)| self.entry(k * len + j).conj() * x).sum()
        };
        ((0..len).map(|k| (coefficient(k) - probe(k)).norm_sqr()).sum::<f64>() / len as f64).sqrt()
    }
}

impl Recipe {
    /// A dense block from `len` orthonormal vectors of `len` entries, laid end to end (`U` in
    /// column-major order). `imaginary` is empty for a real basis.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`], [`Error::NotFinite`], [`Error::NotUnitary`] past a residual of
    /// 1e-8, [`Error::Empty`], or [`Error::TooLarge`] past [`Recipe::MAX_DENSE_LEN`].
    pub fn dense_from_columns(len: usize, real: &[f64], imaginary: &[f64]) -> Result<Self, Error> {
        check_dense_len(len)?;
        Self::from_dense(len, Dense { real: real.to_vec(), imaginary: imaginary.to_vec() })
    }

    pub(super) fn from_dense(len: usize, mut dense: Dense) -> Result<Self, Error> {
        check_dense_len(len)?;
        Error::check_equal("entries of the basis", len * len, dense.real.len())?;
        if !dense.imaginary.is_empty() {
            Error::check_equal("imaginary parts of the basis", len * len, dense.imaginary.len())?;
        }
        if let Some(index) = (0..len * len).find(|&index| !dense.entry(index).is_finite()) {
            return Err(Error::NotFinite { row: index % len, column: index / len });
        }
        if dense.imaginary.iter().all(|&x| x == 0.0) {
            dense.imaginary = Vec::new();
        }
        let residual = dense.residual(len);
        if residual.is_nan() || residual > UNITARITY_TOLERANCE {
            return Err(Error::NotUnitary { residual });
        }
        if dense.real == [1.0] && dense.imaginary.is_empty() {
            return Self::identity(1);
        }
        Self::from_node(len, Node::Dense(dense))
    }
}

pub(super) fn check_dense_len(len: usize) -> Result<(), Error> {
    check_len(len)?;
    Error::check_limit("side of the matrix", len, Recipe::MAX_DENSE_LEN)
}
