//! Sparse square matrices.

use ad_io::{Entries, Matrix, Pattern};
use algebraic_diversity::{MatRef, Scalar, SparseMatrix};

use crate::error::{Context, Result};

/// Takes over the file's arrays, so that a large matrix is never held twice.
pub(crate) fn sparse<T: Scalar>(matrix: Matrix) -> Result<SparseMatrix<T>> {
    let (name, order) = (matrix.name().to_owned(), matrix.order());
    let (pattern, entries) = matrix.into_parts();
    let values: Vec<T> = match entries {
        Entries::Real(values) => values.into_iter().map(T::from_real).collect(),
        Entries::Complex(values) => values.into_iter().map(|z| T::from_parts(z.re, z.im)).collect(),
    };
    match pattern {
        Some(Pattern { row_starts, columns }) => {
            SparseMatrix::from_rows(row_starts, columns, values)
        }
        None => SparseMatrix::from_dense(MatRef::from_row_major_slice(&values, order, order)),
    }
    .about(&name)
}
