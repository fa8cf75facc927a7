//! Transforms by name.

use std::sync::{Mutex, MutexGuard, PoisonError};

use algebraic_diversity::c64;
use algebraic_diversity::front::named::{Domain, Plan, Prepared, Request, Rows, Values};
use numpy::prelude::*;
use numpy::{Element, PyArrayDyn};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{read, shaped};
use crate::errors::{OrRaise, with_keywords};

type Options = Vec<(String, String)>;

fn request(name: &str, options: &Options) -> PyResult<Request> {
    Request::new(name, options.iter().map(|(key, value)| (&**key, &**value))).or_raise()
}

fn values(array: &Bound<'_, PyAny>) -> PyResult<Values> {
    fn integers<T: Element + Copy + Into<i128>>(array: &Bound<'_, PyAny>) -> PyResult<Values> {
        Ok(Values::Integer(read::<T>(array)?.as_slice()?.iter().map(|&n| n.into()).collect()))
    }
    if array.is_instance_of::<PyArrayDyn<f64>>() {
        Ok(Values::Real(read(array)?.to_vec()?))
    } else if array.is_instance_of::<PyArrayDyn<c64>>() {
        Ok(Values::Complex(read(array)?.to_vec()?))
    } else if array.is_instance_of::<PyArrayDyn<u64>>() {
        integers::<u64>(array)
    } else {
        integers::<i64>(array)
    }
}

#[pyclass(frozen, module = "algdiv._native")]
pub(crate) struct NamedPlan {
    plan: Mutex<Plan>,
    output_shape: Vec<usize>,
    is_unsigned: bool,
}

impl NamedPlan {
    fn plan(&self) -> MutexGuard<'_, Plan> {
        self.plan.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl NamedPlan {
    /// `shape` is that of one row, and `operand` a matrix.
    #[new]
    fn new(
        py: Python<'_>,
        name: &str,
        options: Options,
        shape: Vec<usize>,
        is_complex: bool,
        operand: Option<&Bound<'_, numpy::PyUntypedArray>>,
    ) -> PyResult<Self> {
        let mut request = request(name, &options)?;
        if let Some(operand) = operand {
            let rows = Rows::new("the second array", operand.shape().get(1..).unwrap_or_default());
            request = request.with(rows, values(operand)?).or_raise()?;
        }
        let rows = Rows::new("x", &shape).complex(is_complex);
        let Prepared::Plan(plan) = py.detach(|| request.prepare(Some(&rows))).or_raise()? else {
            return Err(PyValueError::new_err("for the grid, call algdiv.grid"));
        };
        let (output_shape, is_unsigned) =
            (plan.output_shape().to_vec(), plan.domain() == Domain::Unsigned);
        Ok(Self { plan: Mutex::new(plan), output_shape, is_unsigned })
    }

    fn output_shape(&self) -> Vec<usize> {
        self.output_shape.clone()
    }

    /// What has been assumed about the input since the last call.
    fn take_notes(&self, py: Python<'_>) -> Vec<String> {
        py.detach(|| self.plan().take_notes()).iter().map(|note| with_keywords(note)).collect()
    }

    /// The results, one after another.
    fn run(&self, py: Python<'_>, rows: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        fn flat<T: Element>(py: Python<'_>, values: Vec<T>) -> PyResult<Py<PyAny>> {
            let len = values.len();
            shaped(py, values, &[len])
        }
        let rows = values(rows)?;
        let run = || self.plan().run(rows);
        match py.detach(run).or_raise()? {
            Values::Real(values) => flat(py, values),
            Values::Complex(values) => flat(py, values),
            Values::Integer(values) if self.is_unsigned => {
                flat(py, values.iter().map(|&n| n as u64).collect())
            }
            Values::Integer(values) => flat(py, values.iter().map(|&n| n as i64).collect()),
        }
    }
}

/// The names of the grid's columns, and a row for each point.
#[pyfunction]
pub(crate) fn named_grid(
    py: Python<'_>,
    name: &str,
    options: Options,
) -> PyResult<(Vec<String>, Py<PyAny>)> {
    let request = request(name, &options)?;
    let Prepared::Grid(grid) = py.detach(|| request.prepare(None)).or_raise()? else {
        return Err(PyValueError::new_err("no grid was asked for"));
    };
    let shape = [grid.points(), grid.names().len()];
    Ok((grid.names().to_vec(), shaped(py, grid.rows(0..grid.points()), &shape)?))
}
