//! The summary of a table.

use std::sync::Arc;

use algebraic_diversity::{self as ad, Scalar, c64};
use numpy::Element;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::arrays::{Matrix, from_matrix, read, shaped};
use crate::errors::OrRaise;

/// Shared, so that a search can go on reading while the owner adds rows to a copy.
#[derive(Clone)]
pub(crate) enum Summary {
    Real(Arc<ad::Samples<f64>>),
    Complex(Arc<ad::Samples<c64>>),
}

/// Evaluates `$body` with `$samples` bound to either kind of summary.
macro_rules! either {
    ($summary:expr, |$samples:ident| $body:expr) => {
        match $summary {
            $crate::samples::Summary::Real($samples) => $body,
            $crate::samples::Summary::Complex($samples) => $body,
        }
    };
}
pub(crate) use either;

#[pyclass(module = "algdiv._native")]
pub(crate) struct Samples(pub(crate) Summary);

#[pymethods]
impl Samples {
    #[new]
    fn new(variables: usize, is_complex: bool) -> PyResult<Self> {
        Ok(Self(match is_complex {
            false => Summary::Real(ad::Samples::new(variables).or_raise()?.into()),
            true => Summary::Complex(ad::Samples::new(variables).or_raise()?.into()),
        }))
    }

    #[staticmethod]
    fn from_covariance(covariance: &Bound<'_, PyAny>, count: usize) -> PyResult<Self> {
        fn run<T: Scalar + Element>(
            covariance: &Bound<'_, PyAny>,
            count: usize,
        ) -> PyResult<Arc<ad::Samples<T>>> {
            Ok(ad::Samples::from_covariance(Matrix::new(covariance)?.view()?, count)
                .or_raise()?
                .into())
        }
        Ok(Self(match covariance.is_instance_of::<numpy::PyArrayDyn<f64>>() {
            true => Summary::Real(run(covariance, count)?),
            false => Summary::Complex(run(covariance, count)?),
        }))
    }

    #[staticmethod]
    fn from_bytes(bytes: &[u8], is_complex: bool) -> PyResult<Self> {
        Ok(Self(match is_complex {
            false => Summary::Real(ad::Samples::from_bytes(bytes).or_raise()?.into()),
            true => Summary::Complex(ad::Samples::from_bytes(bytes).or_raise()?.into()),
        }))
    }

    fn to_bytes(&self) -> Vec<u8> {
        either!(&self.0, |samples| samples.to_bytes())
    }

    fn copy(&self) -> Self {
        Self(self.0.clone())
    }

    fn push(&mut self, py: Python<'_>, rows: &Bound<'_, PyAny>) -> PyResult<()> {
        either!(&mut self.0, |samples| {
            let rows = read(rows)?;
            let rows = rows.as_slice()?;
            py.detach(|| Arc::make_mut(samples).push_rows(rows)).or_raise()
        })
    }

    fn merge(&mut self, other: &Self) -> PyResult<()> {
        match (&mut self.0, &other.0) {
            (Summary::Real(ours), Summary::Real(theirs)) => Arc::make_mut(ours).merge(theirs),
            (Summary::Complex(ours), Summary::Complex(theirs)) => Arc::make_mut(ours).merge(theirs),
            _ => {
                let message = "real and complex samples cannot be merged; make both complex";
                return Err(PyTypeError::new_err(message));
            }
        }
        .or_raise()
    }

    fn is_complex(&self) -> bool {
        matches!(self.0, Summary::Complex(_))
    }

    fn count(&self) -> usize {
        either!(&self.0, |samples| samples.count())
    }

    fn variables(&self) -> usize {
        either!(&self.0, |samples| samples.variables())
    }

    fn mean(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        either!(&self.0, |samples| shaped(py, samples.mean(), &[samples.variables()]))
    }

    fn covariance(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        either!(&self.0, |samples| from_matrix(py, samples.covariance().as_ref()))
    }
}
