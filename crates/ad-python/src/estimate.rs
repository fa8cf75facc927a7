//! Covariance estimates.

use algebraic_diversity::discovery::estimate::{EstimateOptions, covariance_with_gaps};
use algebraic_diversity::front::{estimate_text, sample_warnings};
use pyo3::prelude::*;

use crate::arrays::{Matrix, from_matrix};
use crate::errors::{OrRaise, with_keywords};
use crate::group::Group;
use crate::options::Keywords;
use crate::samples::{Samples, either};
use crate::task::Task;

/// The matrix, the class, its group, the terms with their weights, the text and the warnings.
type Estimate = (Py<PyAny>, String, Option<Group>, Vec<(String, f64)>, String, Vec<String>);

#[pyfunction]
pub(crate) fn estimate(
    py: Python<'_>,
    samples: &Samples,
    incomplete: &Bound<'_, PyAny>,
    names: Option<Vec<String>>,
    keywords: Keywords<'_>,
    task: &Task,
) -> PyResult<Estimate> {
    let mut options = EstimateOptions::default();
    keywords.set(&mut options, "group", |options, group: Py<Group>| {
        options.group(group.get().0.clone())
    })?;
    keywords.set(&mut options, "seed", EstimateOptions::seed)?;
    keywords.set(&mut options, "work_limit", EstimateOptions::work_limit)?;
    let names = names.as_deref();
    either!(&samples.0, |samples| {
        let incomplete = Matrix::new(incomplete)?;
        let incomplete = incomplete.view()?;
        let estimate =
            task.run(py, || covariance_with_gaps(samples, incomplete, &options))?.or_raise()?;
        let warnings =
            if incomplete.nrows() == 0 { sample_warnings(samples, names) } else { Vec::new() };
        Ok((
            from_matrix(py, estimate.covariance())?,
            estimate.class().to_owned(),
            estimate.group().cloned().map(Group),
            estimate.terms().iter().map(|term| (term.name().to_owned(), term.weight())).collect(),
            estimate_text(&estimate, names).to_string(),
            warnings.iter().map(|text| with_keywords(text)).collect(),
        ))
    })
}
