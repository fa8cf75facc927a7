//! Models, and their plans for each dtype.

use std::any::Any;
use std::sync::{Arc, Mutex, PoisonError};

use algebraic_diversity::transforms::{Complex32, Sample};
use algebraic_diversity::{self as ad, ModelPlan, ModelPlanOptions, Scalar, c64};
use numpy::Element;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{Matrix, by_dtype, read, write};
use crate::batch::Row;
use crate::errors::OrRaise;
use crate::group::Group;

/// Rows are copied and transformed in groups of about this many values, which stay in the cache.
const GROUP: usize = 1 << 14;

#[pyclass(frozen, module = "algdiv._native")]
pub(crate) struct Model {
    model: ad::Model,
    /// The plans made so far, and whether each centres.
    plans: Mutex<Vec<(bool, Arc<dyn Any + Send + Sync>)>>,
}

impl From<ad::Model> for Model {
    fn from(model: ad::Model) -> Self {
        Self { model, plans: Mutex::default() }
    }
}

impl Model {
    fn plan<S: Sample>(&self, py: Python<'_>, center: bool) -> PyResult<Arc<ModelPlan<S>>> {
        let plans = || self.plans.lock().unwrap_or_else(PoisonError::into_inner);
        let mut made = plans().clone().into_iter().filter(|plan| plan.0 == center);
        if let Some(plan) = made.find_map(|plan| plan.1.downcast().ok()) {
            return Ok(plan);
        }
        let options = ModelPlanOptions::default().center(center);
        let plan = Arc::new(py.detach(|| self.model.plan_with_options::<S>(&options)).or_raise()?);
        plans().push((center, plan.clone()));
        Ok(plan)
    }
}

/// A method of [`ModelPlan`], the gains of `filter`, whether to centre, and the threads.
#[derive(FromPyObject)]
struct Operation(String, Vec<f64>, bool, usize);

fn apply<S: Sample + Element>(
    model: &Model,
    input: &Bound<'_, PyAny>,
    output: &Bound<'_, PyAny>,
    Operation(name, gains, center, workers): Operation,
) -> PyResult<()> {
    type Method<S> = fn(&ModelPlan<S>, &mut [S], &[f64]) -> Result<(), ad::Error>;
    let method: Method<S> = match &*name {
        "forward" => |plan, rows, _| plan.forward(rows),
        "inverse" => |plan, rows, _| plan.inverse(rows),
        "whiten" => |plan, rows, _| plan.whiten(rows),
        "solve" => |plan, rows, _| plan.solve(rows),
        "filter" => ModelPlan::filter,
        _ => return Err(PyValueError::new_err(format!("a model cannot {name}"))),
    };
    let (py, len) = (input.py(), model.model.len());
    let (plan, operations) = (model.plan::<S>(py, center)?, model.model.recipe().operations());
    let input = (!input.is(output)).then(|| read::<S>(input)).transpose()?;
    let input = input.as_ref().map(|input| input.as_slice()).transpose()?.unwrap_or_default();
    // A dense block is read once for all the rows of a call, so those are not split.
    let is_fast = operations < 256 * len as u64;
    let work = |from: &[S], to: &mut [S]| {
        if from.is_empty() {
            return method(&plan, to, &gains);
        }
        let group =
            if is_fast { len * (GROUP / len).max(1).next_multiple_of(16) } else { to.len() };
        from.chunks(group).zip(to.chunks_mut(group)).try_for_each(|(from, to)| {
            to.copy_from_slice(from);
            method(&plan, to, &gains)
        })
    };
    let row = Row { input: len, output: len, operations };
    row.run(py, input, write(output)?.as_slice_mut()?, workers, &work)
}

#[pymethods]
impl Model {
    #[staticmethod]
    fn from_json(py: Python<'_>, text: &str) -> PyResult<Self> {
        Ok(py.detach(|| ad::Model::from_json(text)).or_raise()?.into())
    }

    #[staticmethod]
    fn from_group(py: Python<'_>, group: &Group, is_real: bool) -> PyResult<Self> {
        let make = if is_real { ad::Model::real_from_group } else { ad::Model::from_group };
        Ok(py.detach(|| make(&group.0)).or_raise()?.into())
    }

    #[staticmethod]
    fn from_covariance(group: &Group, covariance: &Bound<'_, PyAny>) -> PyResult<Self> {
        fn run<T: Scalar + Element>(
            group: &Group,
            covariance: &Bound<'_, PyAny>,
        ) -> PyResult<Model> {
            let (py, matrix) = (covariance.py(), Matrix::<T>::new(covariance)?);
            let view = matrix.view()?;
            Ok(py.detach(|| ad::Model::from_covariance(&group.0, view)).or_raise()?.into())
        }
        by_dtype!(covariance, [f64, c64], run(group, covariance))
    }

    fn with_names(&self, names: Vec<String>) -> PyResult<Self> {
        Ok(self.model.clone().with_variable_names(names).or_raise()?.into())
    }

    fn to_json(&self, py: Python<'_>) -> String {
        py.detach(|| self.model.to_json())
    }

    fn equals(&self, py: Python<'_>, other: &Self) -> bool {
        py.detach(|| self.model == other.model)
    }

    /// From `input` into `output`, or in place if they are one array.
    fn apply(
        &self,
        input: &Bound<'_, PyAny>,
        output: &Bound<'_, PyAny>,
        operation: Operation,
    ) -> PyResult<()> {
        by_dtype!(output, [f64, c64, f32, Complex32], apply(self, input, output, operation))
    }

    fn variables(&self) -> usize {
        self.model.len()
    }

    fn name(&self) -> &str {
        self.model.name()
    }

    fn recipe(&self) -> String {
        self.model.recipe().to_string()
    }

    fn is_real(&self) -> bool {
        self.model.recipe().is_real()
    }

    fn group(&self) -> Group {
        Group(self.model.group().clone())
    }

    fn eigenvalues(&self) -> Option<&[f64]> {
        self.model.eigenvalues()
    }

    fn standard_deviations(&self) -> Option<&[f64]> {
        self.model.standard_deviations()
    }

    fn mean(&self) -> Option<Vec<(f64, f64)>> {
        self.model.mean().map(|mean| mean.iter().map(|z| (z.re, z.im)).collect())
    }

    fn names(&self) -> Option<&[String]> {
        self.model.variable_names()
    }

    fn shape(&self) -> Option<&[usize]> {
        self.model.shape()
    }

    fn labels(&self) -> Vec<(usize, &[usize], &[usize])> {
        let labels = self.model.labels().iter();
        labels.map(|label| (label.component(), label.frequency(), label.scale())).collect()
    }

    fn strongest(&self, count: usize) -> PyResult<Vec<usize>> {
        self.model.strongest(count).or_raise()
    }

    fn log_determinant(&self) -> PyResult<f64> {
        self.model.log_determinant().or_raise()
    }
}
