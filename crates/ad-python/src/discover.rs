//! Fits, with their text, JSON and report.

use std::time::Duration;

use algebraic_diversity::front::{self, Data, Kind, Subject};
use algebraic_diversity::{self as ad, FitOptions, Method, Operator, Scalar, c64};
use numpy::Element;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::by_dtype;
use crate::errors::{OrRaise, with_keywords};
use crate::group::Group;
use crate::matrices::{Square, values};
use crate::model::Model;
use crate::options::{Keywords, SYMMETRIES, choice};
use crate::samples::{Samples, either};
use crate::task::Task;

fn fit_options(keywords: &Keywords<'_>) -> PyResult<FitOptions> {
    let methods = [
        ("auto", Method::Auto),
        ("exact", Method::Exact),
        ("blind", Method::Blind),
        ("library", Method::Library),
        ("gevp", Method::Gevp),
    ];
    let operators = [
        ("laplacian", Operator::Laplacian),
        ("normalized-laplacian", Operator::NormalizedLaplacian),
        ("normalized", Operator::NormalizedLaplacian),
        ("adjacency", Operator::Adjacency),
    ];
    let duration = |seconds: f64| {
        let message = || format!("time_limit is {seconds}; give a number of seconds");
        Duration::try_from_secs_f64(seconds).map_err(|_| PyValueError::new_err(message()))
    };
    let mut options = FitOptions::default();
    keywords.choose(&mut options, "method", &methods, FitOptions::method)?;
    keywords.set(&mut options, "group", |options, group: Py<Group>| {
        options.group(group.get().0.clone())
    })?;
    keywords.choose(&mut options, "symmetry", &SYMMETRIES, FitOptions::symmetry)?;
    keywords.set(&mut options, "sites", |options, sizes: Vec<usize>| options.sites(&sizes))?;
    keywords.set(&mut options, "group_only", FitOptions::group_only)?;
    keywords.set(&mut options, "max_block", FitOptions::max_block)?;
    keywords.choose(&mut options, "operator", &operators, FitOptions::operator)?;
    keywords.set(&mut options, "colours", FitOptions::vertex_colours)?;
    keywords.set(&mut options, "tolerance", FitOptions::tolerance)?;
    keywords.set(&mut options, "delta_threshold", FitOptions::delta_threshold)?;
    keywords.set(&mut options, "standardize", FitOptions::standardize)?;
    keywords.set(&mut options, "rung", FitOptions::rung)?;
    keywords.set(&mut options, "level", FitOptions::level)?;
    keywords.set(&mut options, "gain_share", FitOptions::gain_share)?;
    keywords.set(&mut options, "seed", FitOptions::seed)?;
    keywords.set(&mut options, "work_limit", FitOptions::work_limit)?;
    let time_limit = keywords.get("time_limit")?.map(duration).transpose()?;
    Ok(time_limit.into_iter().fold(options, FitOptions::time_limit))
}

/// An answer with its scalar type hidden.
trait Found: Send + Sync {
    fn model(&self) -> Result<ad::Model, ad::Error>;
    fn warnings(&self) -> &[String];
    fn render(&self, form: &str) -> Result<String, ad::Error>;
}

impl<T: Scalar> Found for front::Answer<T> {
    fn model(&self) -> Result<ad::Model, ad::Error> {
        let names = self.names().map(<[String]>::to_vec);
        names.into_iter().try_fold(self.fit().model().clone(), ad::Model::with_variable_names)
    }

    fn warnings(&self) -> &[String] {
        self.warnings()
    }

    fn render(&self, form: &str) -> Result<String, ad::Error> {
        match form {
            "json" => self.json(),
            "html" => self.html(),
            _ => Ok(self.text(form == "verbose").to_string()),
        }
    }
}

#[pyclass(frozen, module = "algdiv._native")]
pub(crate) struct Answer(Box<dyn Found>);

#[pymethods]
impl Answer {
    fn model(&self) -> PyResult<Model> {
        Ok(self.0.model().or_raise()?.into())
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().iter().map(|text| with_keywords(text)).collect()
    }

    fn render(&self, py: Python<'_>, form: &str, task: &Task) -> PyResult<String> {
        task.run(py, || self.0.render(form))?.or_raise()
    }
}

struct Job<'a> {
    py: Python<'a>,
    kind: Kind,
    subject: Subject,
    options: FitOptions,
    task: &'a Task,
}

impl Job<'_> {
    fn find<T: Scalar>(self, data: Data<'_, T>) -> PyResult<Answer> {
        let Self { py, subject, options, task, .. } = self;
        let answer = task.run(py, || front::Answer::find(data, &options, subject))?;
        Ok(Answer(Box::new(answer.or_raise()?)))
    }
}

fn of_matrix<T: Scalar + Element>(job: Job<'_>, matrix: &Bound<'_, PyAny>) -> PyResult<Answer> {
    match (Square::<T>::new(matrix)?, job.kind) {
        (Square::Dense(matrix), Kind::Graph) => job.find(Data::Graph(matrix.view()?)),
        (Square::Dense(matrix), _) => job.find(Data::Matrix(matrix.view()?)),
        (Square::Sparse(matrix), Kind::Graph) => job.find(Data::SparseGraph(&matrix)),
        (Square::Sparse(matrix), _) => job.find(Data::SparseMatrix(&matrix)),
    }
}

/// `subject` is the title, the kind, whether that was guessed, and the variables' names.
#[pyfunction]
pub(crate) fn discover(
    data: &Bound<'_, PyAny>,
    subject: (String, String, bool, Option<Vec<String>>),
    keywords: Keywords<'_>,
    task: &Task,
) -> PyResult<Answer> {
    let (title, kind, is_assumed, names) = subject;
    let kinds = [("samples", Kind::Samples), ("matrix", Kind::Matrix), ("graph", Kind::Graph)];
    let kind = choice("input", &kind, &kinds)?;
    let subject = Subject::new(&title, kind).assumed(is_assumed).names(names);
    let options = fit_options(&keywords)?.progress(task.hook());
    let job = Job { py: data.py(), kind, subject, options, task };
    match data.cast::<Samples>() {
        Ok(samples) => {
            either!(&samples.try_borrow()?.0, |samples| job.find(Data::Samples(samples)))
        }
        Err(_) => by_dtype!(values(data)?, [f64, c64], of_matrix(job, data)),
    }
}
