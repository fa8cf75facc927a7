//! Elements of a commutant, held as one value for each class.

use ad_groups::SeededStream;
use ad_linalg::{Mat, MatRef, Scalar, adjoint_product};

use super::Commutant;
use crate::dense::gaussian;

/// Columns spelled out at a time for a product: enough for the kernel, few enough for the cache.
const PANEL: usize = 32;

/// A Hermitian matrix of a [`Commutant`].
#[derive(Clone, Debug)]
pub struct Invariant<'a, T> {
    commutant: &'a Commutant,
    /// Those of the transpose, as [`Commutant::means`] gives them.
    values: Vec<T>,
}

impl Commutant {
    /// A random matrix. Whatever diagonalises it diagonalises every matrix of the commutant.
    pub fn random<T: Scalar>(&self, stream: &mut SeededStream) -> Invariant<'_, T> {
        // Large classes are weighted down, or one eigenvalue would dwarf the rest.
        let in_a_row = |((i, _), &size): ((usize, usize), &u32)| {
            f64::from(size) / f64::from(self.sizes[self.label(i, i)])
        };
        let counts = self.first_pairs().zip(&self.sizes).map(in_a_row);
        self.hermitian(
            &counts.map(|count| gaussian::<T>(stream) / count.sqrt()).collect::<Vec<_>>(),
        )
    }

    /// The Hermitian part of [`Commutant::average`], without spelling it out.
    pub fn nearest<T: Scalar>(&self, matrix: MatRef<'_, T>) -> Invariant<'_, T> {
        self.hermitian(&self.means(matrix))
    }

    fn hermitian<T: Scalar>(&self, values: &[T]) -> Invariant<'_, T> {
        let halves = |(&value, mirror): (&T, usize)| value * 0.5 + values[mirror].conj() * 0.5;
        Invariant {
            commutant: self,
            values: values.iter().zip(self.mirrors()).map(halves).collect(),
        }
    }
}

impl<T: Scalar> Invariant<'_, T> {
    /// Every entry.
    pub fn to_matrix(&self) -> Mat<T> {
        self.commutant.spelled_out(&self.values)
    }

    /// The product with some columns, in memory that is linear in the degree.
    ///
    /// # Errors
    /// [`ad_linalg::Error::ShapeMismatch`] if the columns have another length.
    pub fn times(&self, vectors: MatRef<'_, T>) -> Result<Mat<T>, ad_linalg::Error> {
        let n = self.commutant.degree;
        let mut result = Mat::zeros(n, vectors.ncols());
        for start in (0..n).step_by(PANEL) {
            let panel = self.commutant.columns(&self.values, start..n.min(start + PANEL));
            let rows = adjoint_product(panel.as_ref(), vectors)?;
            result.subrows_mut(start, rows.nrows()).copy_from(rows);
        }
        Ok(result)
    }
}
