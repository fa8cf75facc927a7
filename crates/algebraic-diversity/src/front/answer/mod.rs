//! A fit with what is said beside it, as JSON, text and HTML.

mod json;
mod lead;
mod text;
mod turns;
mod warnings;

use super::Page;
use crate::linalg::check_hermitian;
use crate::{
    Error, Fit, FitOptions, HERMITIAN_TOLERANCE, MatRef, Model, Samples, Scalar, SparseMatrix,
};
#[cfg(feature = "report")]
pub(crate) use lead::lead;
pub use warnings::sample_warnings;

/// What an input holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Rows are observations.
    Samples,
    /// A Hermitian matrix; a covariance with its number of samples is one too.
    Matrix,
    /// An adjacency matrix.
    Graph,
}

impl Kind {
    /// A square Hermitian table is a matrix, and any other is samples.
    pub fn guess<T: Scalar>(table: MatRef<'_, T>) -> Self {
        let is_square = table.nrows() == table.ncols();
        match is_square && check_hermitian(table, HERMITIAN_TOLERANCE).is_ok() {
            true => Self::Matrix,
            false => Self::Samples,
        }
    }

    /// [`Kind::guess`] for a square sparse table.
    pub fn guess_sparse<T: Scalar>(table: &SparseMatrix<T>) -> Self {
        table.check_hermitian(HERMITIAN_TOLERANCE).map_or(Self::Samples, |()| Self::Matrix)
    }
}

/// What is to be fitted.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Data<'a, T> {
    /// Rows, or a covariance with their number.
    Samples(&'a Samples<T>),
    /// A Hermitian matrix.
    Matrix(MatRef<'a, T>),
    /// An adjacency matrix.
    Graph(MatRef<'a, T>),
    /// A sparse Hermitian matrix.
    SparseMatrix(&'a SparseMatrix<T>),
    /// A sparse adjacency matrix.
    SparseGraph(&'a SparseMatrix<T>),
}

/// How an answer speaks of its input.
#[derive(Clone, Debug)]
pub struct Subject {
    title: String,
    kind: Kind,
    is_assumed: bool,
    names: Option<Vec<String>>,
}

impl Subject {
    /// An input of this kind, with a title such as its file's name.
    pub fn new(title: &str, kind: Kind) -> Self {
        Self { title: title.to_owned(), kind, is_assumed: false, names: None }
    }

    /// Whether the kind was guessed.
    #[must_use]
    pub fn assumed(self, is_assumed: bool) -> Self {
        Self { is_assumed, ..self }
    }

    /// The variables' names, if they have any.
    #[must_use]
    pub fn names(self, names: Option<Vec<String>>) -> Self {
        Self { names, ..self }
    }
}

/// A fit, and what the text and the JSON say beside it.
pub struct Answer<T> {
    fit: Fit<T>,
    subject: Subject,
    warnings: Vec<String>,
    seed: u64,
    /// Whether a fixed bound took the place of the statistical evidence.
    is_bounded: bool,
    is_group_given: bool,
    is_group_only: bool,
    may_turn: bool,
}

impl<T: Scalar> Answer<T> {
    /// Fits the data, and gathers the warnings.
    ///
    /// # Errors
    /// As the constructors of [`Fit`], and unless there is a name for each variable or for none.
    pub fn find(data: Data<'_, T>, options: &FitOptions, subject: Subject) -> Result<Self, Error> {
        let fit = match data {
            Data::Samples(samples) => Fit::from_samples(samples, options),
            Data::Matrix(matrix) => Fit::from_matrix(matrix, options),
            Data::Graph(adjacency) => Fit::from_graph(adjacency, options),
            Data::SparseMatrix(matrix) => Fit::from_sparse(matrix.clone(), options),
            Data::SparseGraph(adjacency) => Fit::from_sparse_graph(adjacency.clone(), options),
        }?;
        if let Some(names) = &subject.names {
            Error::check_size("the list of names", names.len(), fit.variables())?;
        }
        let mut warnings = match data {
            Data::Samples(samples) => sample_warnings(samples, subject.names.as_deref()),
            _ => Vec::new(),
        };
        warnings.extend(warnings::unequal_scales(&fit));
        warnings.extend(warnings::cut_short(&fit));
        Ok(Self {
            fit,
            subject,
            warnings,
            seed: options.seed,
            is_bounded: options.tolerance.is_some() || options.delta_threshold.is_some(),
            is_group_given: options.group.is_some(),
            is_group_only: options.is_group_only(),
            may_turn: options.needs_action(),
        })
    }

    /// The fit.
    pub fn fit(&self) -> &Fit<T> {
        &self.fit
    }

    /// The variables' names.
    pub fn names(&self) -> Option<&[String]> {
        self.subject.names.as_deref()
    }

    /// What may make the answer mislead.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What `algdiv discover --json` prints.
    ///
    /// # Errors
    /// If the group's action cannot be decomposed.
    pub fn json(&self) -> Result<String, Error> {
        json::render(self)
    }

    /// What `algdiv discover` prints. Unless `verbose`, it is cut to fit one screen.
    pub fn text(&self, verbose: bool) -> Page {
        text::render(self, verbose)
    }

    /// One page with inline pictures and no script.
    ///
    /// # Errors
    /// If the matrix cannot be averaged or transformed.
    #[cfg(feature = "report")]
    pub fn html(&self) -> Result<String, Error> {
        super::report::render(self, &self.subject.title)
    }

    /// The fit's model, with the variables' names.
    ///
    /// # Errors
    /// If the model refuses the names.
    pub fn into_model(self) -> Result<Model, Error> {
        let model = self.fit.into_model();
        self.subject.names.into_iter().try_fold(model, Model::with_variable_names)
    }
}
