//! Matrices of a few rows, for which a call into faer costs more than the arithmetic.

use std::ops::{Index, IndexMut, Range};

use faer::MatRef;

use crate::{Error, Scalar, hermitian_eigen};

/// A matrix of a few rows and columns, such as the turn of one site, stored by columns.
///
/// Like indexing, its methods panic on shapes that do not fit.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct Small<T> {
    rows: usize,
    entries: Vec<T>,
}

impl<T> Index<(usize, usize)> for Small<T> {
    type Output = T;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &T {
        &self.entries[j * self.rows + i]
    }
}

impl<T> IndexMut<(usize, usize)> for Small<T> {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        &mut self.entries[j * self.rows + i]
    }
}

impl<T: Scalar> Small<T> {
    /// From entries by columns.
    pub fn new(rows: usize, entries: &[T]) -> Self {
        Self { rows, entries: entries.to_vec() }
    }

    #[inline]
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        (0..columns).for_each(|j| entries.extend((0..rows).map(|i| entry(i, j))));
        Self { rows, entries }
    }

    pub fn identity(size: usize) -> Self {
        Self::from_fn(size, size, |i, j| if i == j { T::ONE } else { T::ZERO })
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.entries.len() / self.rows
    }

    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    pub fn part(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        Self::from_fn(rows.len(), columns.len(), |i, j| self[(rows.start + i, columns.start + j)])
    }

    pub fn adjoint(&self) -> Self {
        Self::from_fn(self.columns(), self.rows, |i, j| self[(j, i)].conj())
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut entries = vec![T::ZERO; self.rows * other.columns()];
        let pairs = entries.chunks_exact_mut(self.rows).zip(other.entries.chunks_exact(other.rows));
        for (sums, factors) in pairs {
            for (column, &factor) in self.entries.chunks_exact(self.rows).zip(factors) {
                sums.iter_mut().zip(column).for_each(|(sum, &x)| *sum += x * factor);
            }
        }
        Self { rows: self.rows, entries }
    }

    /// `selfᴴ·other`.
    pub fn adjoint_times(&self, other: &Self) -> Self {
        Self::from_fn(self.columns(), other.columns(), |i, j| {
            (0..self.rows).map(|k| self[(k, i)].conj() * other[(k, j)]).sum()
        })
    }

    /// `self·otherᴴ`.
    pub fn times_adjoint(&self, other: &Self) -> Self {
        let inner = self.columns();
        Self::from_fn(self.rows, other.rows, |i, j| {
            (0..inner).map(|k| self[(i, k)] * other[(j, k)].conj()).sum()
        })
    }

    /// `self + factor·other`.
    pub fn plus(mut self, factor: T, other: &Self) -> Self {
        self.entries.iter_mut().zip(&other.entries).for_each(|(a, &b)| *a += factor * b);
        self
    }

    pub fn scaled(mut self, factor: f64) -> Self {
        self.entries.iter_mut().for_each(|x| *x = *x * factor);
        self
    }

    /// `tr(selfᴴ·other)`.
    pub fn dot(&self, other: &Self) -> T {
        self.entries.iter().zip(&other.entries).map(|(a, &b)| a.conj() * b).sum()
    }

    /// The Frobenius norm.
    pub fn norm(&self) -> f64 {
        self.entries.iter().map(|x| x.norm_sqr()).sum::<f64>().sqrt()
    }

    /// The Hermitian part without its mean eigenvalue.
    pub fn anisotropy(&self) -> Self {
        let mean = (0..self.rows).map(|i| self[(i, i)].re()).sum::<f64>() / self.rows as f64;
        Self::from_fn(self.rows, self.rows, |i, j| match i == j {
            true => T::from_real(self[(i, i)].re() - mean),
            false => (self[(i, j)] + self[(j, i)].conj()) * 0.5,
        })
    }

    /// Whether no entry is further than `slack` from that of `factor` times the identity.
    pub fn is_scalar(&self, factor: T, slack: f64) -> bool {
        let expected = |k: usize| if k.is_multiple_of(self.rows + 1) { factor } else { T::ZERO };
        self.entries.iter().enumerate().all(|(k, &x)| (x - expected(k)).norm_sqr() <= slack * slack)
    }

    /// The nearest unitary matrix, by Newton-Schulz steps; `None` if this one is nearly singular.
    pub fn polar(self) -> Option<Self> {
        let (size, norm) = (self.rows, self.norm());
        let mut unitary = self.scaled((size as f64).min(2.0).sqrt() / norm);
        for _ in 0..48 {
            let gram = unitary.adjoint_times(&unitary);
            let is_last = gram.is_scalar(T::ONE, 1e-9);
            let cube = unitary.times(&gram);
            unitary = unitary.scaled(1.5).plus(T::from_real(-0.5), &cube);
            if is_last {
                return Some(unitary);
            }
        }
        None
    }

    /// The eigenvalues of a Hermitian matrix, largest first, and its eigenvectors.
    ///
    /// # Errors
    /// As [`hermitian_eigen`](crate::hermitian_eigen).
    pub fn eigen(&self) -> Result<(Vec<f64>, Self), Error> {
        let n = self.rows;
        let eigen = hermitian_eigen(MatRef::from_column_major_slice(&self.entries, n, n))?;
        let vectors = Self::from_fn(n, n, |i, j| eigen.vectors()[(i, j)]);
        Ok((eigen.into_parts().0, vectors))
    }
}
