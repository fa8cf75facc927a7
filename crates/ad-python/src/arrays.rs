//! NumPy's arrays as slices and matrices, and back.

use algebraic_diversity::{MatRef, Scalar};
use numpy::prelude::*;
use numpy::{Element, PyArray1, PyArrayDyn, PyReadonlyArrayDyn, PyReadwriteArrayDyn};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// Calls `function::<T>(…)` for the first of the types that `$array` holds.
macro_rules! by_dtype {
    ($array:expr, [$($type:ty),*], $function:ident $arguments:tt) => {
        $(if $array.is_instance_of::<numpy::PyArrayDyn<$type>>() {
            $function::<$type> $arguments
        } else)* {
            Err(pyo3::exceptions::PyTypeError::new_err("the array's dtype is not supported here"))
        }
    };
}
pub(crate) use by_dtype;

fn in_row_order<'a, 'py, T: Element>(
    array: &'a Bound<'py, PyAny>,
) -> PyResult<&'a Bound<'py, PyArrayDyn<T>>> {
    let array = array.cast::<PyArrayDyn<T>>()?;
    match array.is_c_contiguous() {
        true => Ok(array),
        false => Err(PyValueError::new_err("the array must be C-contiguous")),
    }
}

pub(crate) fn read<'py, T: Element>(
    array: &Bound<'py, PyAny>,
) -> PyResult<PyReadonlyArrayDyn<'py, T>> {
    Ok(in_row_order(array)?.try_readonly()?)
}

pub(crate) fn write<'py, T: Element>(
    array: &Bound<'py, PyAny>,
) -> PyResult<PyReadwriteArrayDyn<'py, T>> {
    Ok(in_row_order(array)?.try_readwrite()?)
}

/// A contiguous matrix in either order.
pub(crate) struct Matrix<'py, T: Element>(numpy::PyReadonlyArray2<'py, T>);

impl<'py, T: Element> Matrix<'py, T> {
    pub(crate) fn new(array: &Bound<'py, PyAny>) -> PyResult<Self> {
        Ok(Self(array.cast::<numpy::PyArray2<T>>()?.try_readonly()?))
    }

    pub(crate) fn view(&self) -> PyResult<MatRef<'_, T>> {
        let (entries, shape) = (self.0.as_slice()?, self.0.shape());
        Ok(match self.0.is_fortran_contiguous() {
            true => MatRef::from_column_major_slice(entries, shape[0], shape[1]),
            false => MatRef::from_row_major_slice(entries, shape[0], shape[1]),
        })
    }
}

/// An array that takes over `values`.
pub(crate) fn shaped<T: Element>(
    py: Python<'_>,
    values: Vec<T>,
    shape: &[usize],
) -> PyResult<Py<PyAny>> {
    Ok(PyArray1::from_vec(py, values).reshape(shape)?.into_any().unbind())
}

pub(crate) fn from_matrix<T: Scalar + Element>(
    py: Python<'_>,
    matrix: MatRef<'_, T>,
) -> PyResult<Py<PyAny>> {
    let mut entries = Vec::with_capacity(matrix.nrows() * matrix.ncols());
    matrix.row_iter().for_each(|row| entries.extend(row.iter().copied()));
    shaped(py, entries, &[matrix.nrows(), matrix.ncols()])
}
