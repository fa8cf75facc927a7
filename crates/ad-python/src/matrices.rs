//! Square matrices, dense or sparse.

use algebraic_diversity::front::Kind;
use algebraic_diversity::{HERMITIAN_TOLERANCE, Scalar, SparseMatrix, c64};
use numpy::{Element, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::arrays::{Matrix, by_dtype, shaped};
use crate::errors::OrRaise;

/// The size, then the row, column and value of each entry.
type Entries<'py, T> =
    (usize, PyReadonlyArray1<'py, usize>, PyReadonlyArray1<'py, usize>, PyReadonlyArray1<'py, T>);

/// The values, their columns, and where each row starts, as SciPy's CSR takes them.
pub(crate) type Compressed = (Py<PyAny>, Py<PyAny>, Py<PyAny>);

pub(crate) enum Square<'py, T: Element> {
    Dense(Matrix<'py, T>),
    Sparse(SparseMatrix<T>),
}

/// The array that tells the type of an array or of [`Entries`].
pub(crate) fn values<'py>(matrix: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    if matrix.is_instance_of::<PyTuple>() { matrix.get_item(3) } else { Ok(matrix.clone()) }
}

impl<'py, T: Scalar + Element> Square<'py, T> {
    pub(crate) fn new(matrix: &Bound<'py, PyAny>) -> PyResult<Self> {
        if !matrix.is_instance_of::<PyTuple>() {
            return Matrix::new(matrix).map(Self::Dense);
        }
        let (size, rows, columns, values): Entries<'_, T> = matrix.extract()?;
        let entries = rows.as_slice()?.iter().zip(columns.as_slice()?).zip(values.as_slice()?);
        let entries = entries.map(|((&row, &column), &value)| (row, column, value));
        matrix
            .py()
            .detach(|| SparseMatrix::from_entries(size, entries))
            .map(Self::Sparse)
            .or_raise()
    }

    pub(crate) fn into_sparse(self, py: Python<'_>) -> PyResult<SparseMatrix<T>> {
        match self {
            Self::Sparse(matrix) => Ok(matrix),
            Self::Dense(matrix) => {
                let view = matrix.view()?;
                py.detach(|| SparseMatrix::from_dense(view)).or_raise()
            }
        }
    }
}

pub(crate) fn compressed(py: Python<'_>, matrix: &SparseMatrix<c64>) -> PyResult<Compressed> {
    let (mut values, mut columns, mut starts) = (Vec::new(), Vec::new(), vec![0]);
    for (own_columns, own_values) in (0..matrix.size()).map(|row| matrix.row(row)) {
        values.extend_from_slice(own_values);
        columns.extend(own_columns.iter().map(|&column| column as isize));
        starts.push(values.len() as isize);
    }
    let (entries, rows) = ([values.len()], [starts.len()]);
    Ok((shaped(py, values, &entries)?, shaped(py, columns, &entries)?, shaped(py, starts, &rows)?))
}

#[pyfunction]
pub(crate) fn is_hermitian(matrix: &Bound<'_, PyAny>) -> PyResult<bool> {
    fn run<T: Scalar + Element>(matrix: &Bound<'_, PyAny>) -> PyResult<bool> {
        let py = matrix.py();
        Ok(match Square::<T>::new(matrix)? {
            Square::Sparse(matrix) => {
                py.detach(|| matrix.check_hermitian(HERMITIAN_TOLERANCE).is_ok())
            }
            Square::Dense(matrix) => {
                let view = matrix.view()?;
                py.detach(|| Kind::guess(view) == Kind::Matrix)
            }
        })
    }
    by_dtype!(values(matrix)?, [f64, c64], run(matrix))
}
