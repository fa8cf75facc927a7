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

    /// The forward maps of bases of `size` values, each on its `planes · size` reals, row by row.
    pub(crate) fn forward_matrices(&self, size: usize, planes: usize) -> impl Iterator<Item = f64> {
        let side = planes * size;
        (0..self.real.len() * planes * planes).map(move |index| {
            let (row, column) = (index / side, index % side);
            let entry = self.entry(row / planes * size + column / planes).conj();
            [[entry.re, -entry.im], [entry.im, entry.re]][row % planes][column % planes]
        })
    }

    /// `‖UᴴUz − z‖ / ‖z‖` for one fixed probe: O(n²), where forming `UᴴU` would be O(n³). `U` is
    /// the basis that starts at entry `first`.
    fn residual(&self, first: usize, len: usize) -> f64 {
        let probe = |k: usize| Complex64::cis((k * k + k) as f64 * 0.618_033_988_749_895 + 1.0);
        let mut image = vec![Complex64::ZERO; len];
        for k in 0..len {
            let weight = probe(k);
            for (j, sum) in image.iter_mut().enumerate() {
                *sum += self.entry(first + k * len + j) * weight;
            }
        }
        let coefficient = |k: usize| -> Complex64 {
            image.iter().enumerate().map(|(j, x)| self.entry(first + k * len + j).conj() * x).sum()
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

    /// A basis of its own for each run of `size` values: a sign or a phase on each value, or a
    /// rotation of each site. `bases` holds them end to end, each as in
    /// [`Recipe::dense_from_columns`].
    ///
    /// ```
    /// use ad_transforms::{Complex64, Plan, Recipe};
    ///
    /// let signs = Recipe::block_diagonal(1, &[1.0, -1.0, -1.0].map(Complex64::from))?;
    /// let mut row = [1.0, 2.0, 3.0];
    /// Plan::<f64>::new(&signs)?.forward(&mut row)?;
    /// assert_eq!(row, [1.0, -2.0, -3.0]);
    /// # Ok::<(), ad_transforms::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Recipe::dense_from_columns`].
    pub fn block_diagonal(size: usize, bases: &[Complex64]) -> Result<Self, Error> {
        let (real, imaginary) = bases.iter().map(|entry| (entry.re, entry.im)).unzip();
        Self::from_blocks(size, Dense { real, imaginary })
    }

    pub(super) fn from_dense(len: usize, dense: Dense) -> Result<Self, Error> {
        check_dense_len(len)?;
        Error::check_equal("entries of the basis", len * len, dense.real.len())?;
        Self::from_blocks(len, dense)
    }

    pub(super) fn from_blocks(size: usize, mut dense: Dense) -> Result<Self, Error> {
        check_dense_len(size)?;
        let (entries, len) = (dense.real.len(), dense.real.len() / size);
        Error::check_equal("entries of the bases", entries.next_multiple_of(size * size), entries)?;
        if !dense.imaginary.is_empty() {
            Error::check_equal("imaginary parts of the basis", entries, dense.imaginary.len())?;
        }
        if let Some(index) = (0..entries).find(|&index| !dense.entry(index).is_finite()) {
            return Err(Error::NotFinite { row: index % size, column: index / size });
        }
        if dense.imaginary.iter().all(|&x| x == 0.0) {
            dense.imaginary = Vec::new();
        }
        let mut residuals =
            (0..entries).step_by(size * size).map(|first| dense.residual(first, size));
        if let Some(residual) = residuals.find(|r| r.is_nan() || *r > UNITARITY_TOLERANCE) {
            return Err(Error::NotUnitary { residual });
        }
        if size == 1 && dense.imaginary.is_empty() && dense.real.iter().all(|&x| x == 1.0) {
            return Self::identity(len);
        }
        Self::from_node(
            len,
            if len == size { Node::Dense(dense) } else { Node::BlockDiagonal(size, dense) },
        )
    }
}

pub(super) fn check_dense_len(len: usize) -> Result<(), Error> {
    check_len(len)?;
    Error::check_limit("side of the matrix", len, Recipe::MAX_DENSE_LEN)
}
