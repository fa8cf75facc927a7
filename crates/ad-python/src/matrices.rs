//! Square matrices, dense or sparse.

use algebraic_diversity::front::Kind;
use algebraic_diversity::{MAX_VARIABLES, Mat, MatRef, Scalar, c64};
use numpy::{Element, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::arrays::{Matrix, by_dtype};

/// The size, then the row, column and value of each entry.
type Entries<'py, T> =
    (usize, PyReadonlyArray1<'py, usize>, PyReadonlyArray1<'py, usize>, PyReadonlyArray1<'py, T>);

pub(crate) enum Square<'py, T: Element> {
    Dense(Matrix<'py, T>),
    Sparse(Mat<T>),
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
        if size > MAX_VARIABLES {
            return Err(PyValueError::new_err(format!(
                "{size} rows are past the limit of {MAX_VARIABLES}"
            )));
        }
        let mut dense = Mat::zeros(size, size);
        for ((&i, &j), &value) in
            rows.as_slice()?.iter().zip(columns.as_slice()?).zip(values.as_slice()?)
        {
            dense[(i, j)] += value;
        }
        Ok(Self::Sparse(dense))
    }

    pub(crate) fn view(&self) -> PyResult<MatRef<'_, T>> {
        match self {
            Self::Dense(matrix) => matrix.view(),
            Self::Sparse(matrix) => Ok(matrix.as_ref()),
        }
    }
}

#[pyfunction]
pub(crate) fn is_hermitian(matrix: &Bound<'_, PyAny>) -> PyResult<bool> {
    fn run<T: Scalar + Element>(matrix: &Bound<'_, PyAny>) -> PyResult<bool> {
        let square = Square::<T>::new(matrix)?;
        let view = square.view()?;
        Ok(matrix.py().detach(|| Kind::guess(view) == Kind::Matrix))
    }
    by_dtype!(values(matrix)?, [f64, c64], run(matrix))
}
