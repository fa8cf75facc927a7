//! The ways into a [`Fit`].

use std::any::Any;

use ad_discovery::Samples;
use ad_linalg::{MatRef, Scalar, SparseMatrix, c64};

use super::{Fit, FitOptions};
use crate::Error;

type SamplesEntry<T> = fn(&Samples<T>, &FitOptions) -> Result<Fit<T>, Error>;
/// Told whether the matrix is a graph's.
type SparseEntry<T> = fn(SparseMatrix<T>, bool, &FitOptions) -> Result<Fit<T>, Error>;
type DenseEntry<T> = fn(MatRef<'_, T>, bool, &FitOptions) -> Result<Fit<T>, Error>;

/// Statics make the whole pipeline compile once, in this crate. Called directly, the generic code
/// would be compiled again by every dependant, at the dependant's level of optimisation.
struct Entries<T> {
    samples: SamplesEntry<T>,
    dense: DenseEntry<T>,
    sparse: SparseEntry<T>,
}

static REAL: Entries<f64> = Entries::ALL;
static COMPLEX: Entries<c64> = Entries::ALL;

impl<T: Scalar> Entries<T> {
    const ALL: Self =
        Self { samples: Fit::of_samples, dense: Fit::of_dense, sparse: Fit::of_sparse };

    fn get() -> &'static Self {
        let entries: &dyn Any = if T::IS_COMPLEX { &COMPLEX } else { &REAL };
        entries.downcast_ref().expect("the only scalars are f64 and c64")
    }
}

impl<T: Scalar> Fit<T> {
    /// Fits a table whose rows are observations and whose columns are variables, in any order.
    ///
    /// # Errors
    /// Those of [`Samples::from_rows`] and [`Fit::from_samples`].
    pub fn from_rows(rows: MatRef<'_, T>, options: &FitOptions) -> Result<Self, Error> {
        Self::from_samples(&Samples::from_rows(rows)?, options)
    }

    /// Fits the summary of a table, which may have been streamed or made from a covariance.
    ///
    /// # Errors
    /// [`Error::Discovery`] for fewer than two rows or no column that varies;
    /// [`Error::InvalidArgument`] or [`Error::SizeMismatch`] for options that do not suit the table.
    pub fn from_samples(samples: &Samples<T>, options: &FitOptions) -> Result<Self, Error> {
        (Entries::get().samples)(samples, &options.clone())
    }

    /// Fits a Hermitian matrix that is exact up to rounding, with its indices in any order. For
    /// an estimate, see [`Samples::from_covariance`](crate::Samples::from_covariance).
    ///
    /// # Errors
    /// [`Error::Linalg`] unless the matrix is finite and Hermitian; [`Error::Discovery`] if it is
    /// empty or past [`MAX_VARIABLES`](crate::MAX_VARIABLES); [`Error::InvalidArgument`] or [`Error::SizeMismatch`] for
    /// options that do not suit it.
    pub fn from_matrix(matrix: MatRef<'_, T>, options: &FitOptions) -> Result<Self, Error> {
        (Entries::get().dense)(matrix, false, &options.clone())
    }

    /// Fits the graph in which `adjacency[i, j]` weighs the edge from `i` to `j`. The group is the
    /// graph's, and the transform diagonalises the Laplacian `D − A`. `D` holds the row sums, of
    /// the magnitudes if the weights are complex.
    ///
    /// For a directed graph the transform is adapted to the group, so it may be complex, and
    /// diagonalises the Laplacian of `(A + Aᴴ)/2`.
    ///
    /// # Errors
    /// As [`Fit::from_matrix`], except that the matrix need not be Hermitian; and
    /// [`Error::InvalidArgument`] if asked to standardise.
    pub fn from_graph(adjacency: MatRef<'_, T>, options: &FitOptions) -> Result<Self, Error> {
        (Entries::get().dense)(adjacency, true, &options.clone())
    }

    /// [`Fit::from_matrix`] for a sparse matrix of up to 16 million rows. Either call takes the path
    /// that suits the matrix's size and fill, so they give the same answer.
    ///
    /// If the group leaves blocks that are too large to diagonalise, the model is the basis that
    /// the group dictates: see [`Fit::undiagonalised`].
    ///
    /// # Errors
    /// As [`Fit::from_matrix`]; [`Error::InvalidArgument`] past
    /// [`MAX_VARIABLES`](crate::MAX_VARIABLES) for any method but the complete search.
    pub fn from_sparse(matrix: SparseMatrix<T>, options: &FitOptions) -> Result<Self, Error> {
        (Entries::get().sparse)(matrix, false, &options.clone())
    }

    /// [`Fit::from_graph`] for a sparse adjacency matrix.
    ///
    /// # Errors
    /// As [`Fit::from_graph`] and [`Fit::from_sparse`].
    pub fn from_sparse_graph(
        adjacency: SparseMatrix<T>,
        options: &FitOptions,
    ) -> Result<Self, Error> {
        (Entries::get().sparse)(adjacency, true, &options.clone())
    }
}
