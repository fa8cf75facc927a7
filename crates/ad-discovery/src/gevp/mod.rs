//! The double-commutator method of M. A. Thornton, "Unification of Signal Transform Theory".
//!
//! For `A = Σ cₖ·Bₖ` in the span of some [`Candidates`], the squared commutativity residual
//! `δ² = ‖RA − AR‖² / (‖A‖²‖R‖²)` is a Rayleigh quotient in `c`, so a generalised eigenvalue problem
//! (GEVP) finds the combinations that commute best. Each is rounded to a permutation by the
//! Hungarian method, checked, and projected out of the next.
//!
//! Every generator returned is verified, and every candidate permutation that is a symmetry is in
//! the group. Beyond that the method is a heuristic, and may return a proper subgroup of the
//! matched group: [`exact`](crate::exact) finds the whole one.
//!
//! ```
//! use ad_discovery::gevp::{self, Candidates, GevpOptions};
//! use ad_discovery::Mat;
//!
//! let lag = |i: usize, j: usize| i.abs_diff(j).min(8 - i.abs_diff(j));
//! let ring = Mat::from_fn(8, 8, |i, j| 0.5f64.powi(lag(i, j) as i32));
//! let found = gevp::search_among(ring.as_ref(), &Candidates::dihedral(8)?, &GevpOptions::default())?;
//! assert_eq!(found.group().order(), 16u32.into());
//! # Ok::<(), ad_discovery::Error>(())
//! ```

mod candidates;
mod deflation;
mod pencil;
mod report;
pub(crate) mod rounding;
mod sequence;

use ad_linalg::{Mat, MatRef, Scalar, check_hermitian};

pub use candidates::Candidates;
pub use report::{GevpSearch, Outcome, Step};

use crate::Error;
use crate::measures::unit_scaled;
use sequence::Sequence;

/// The largest matrix that the method takes.
pub const MAX_VARIABLES: usize = 4096;

/// The most permutations and matrices in one [`Candidates`].
pub const MAX_CANDIDATES: usize = 4096;

/// [`search`] tries the span of all matrices up to this degree. Past it, that seldom finds more.
const ALL_MATRICES_DEGREE: usize = 256;

/// [`search`] keeps its eigenproblem within about this many multiplications.
const PENCIL_WORK: usize = 1 << 34;

/// The asymmetry, relative to the largest entry, that is put down to rounding.
const ROUNDING_ASYMMETRY: f64 = 1e-8;

/// How hard to search, and what to accept.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GevpOptions {
    tolerance: f64,
    attempts: usize,
    work_limit: u64,
    seed: u64,
}

impl Default for GevpOptions {
    fn default() -> Self {
        Self { tolerance: 1e-9, attempts: 32, work_limit: 1 << 33, seed: 0 }
    }
}

impl GevpOptions {
    /// The largest δ of an accepted permutation; 1e-9 by default. No δ exceeds `2/√M`, so a
    /// threshold for noisy input must shrink with the size.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// How many steps in a row may add nothing before the search ends; 32 by default.
    #[must_use]
    pub fn attempts(self, attempts: usize) -> Self {
        Self { attempts, ..self }
    }

    /// The budget for rounding, where each Hungarian assignment counts M³; 2³³ by default.
    #[must_use]
    pub fn work_limit(self, work_limit: u64) -> Self {
        Self { work_limit, ..self }
    }

    /// The seed that chooses among equally good eigenvectors; 0 by default.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}

/// Searches a Hermitian matrix with default candidates.
///
/// They are [`Candidates::standard`], which suits indices in their natural order, and then up to
/// degree 256 [`Candidates::all_matrices`], which suits any order. If the standard ones are too many
/// for the size, those that look best enter the eigenproblem and the rest are tried singly.
///
/// # Errors
/// Those of [`search_among`].
pub fn search<T: Scalar>(
    matrix: MatRef<'_, T>,
    options: &GevpOptions,
) -> Result<GevpSearch<T>, Error> {
    let n = matrix.nrows();
    let matrix = prepared(matrix, n, options)?;
    let standard = Candidates::standard(n)?;
    let affordable = (PENCIL_WORK / (n * n)).isqrt().min(256);
    let mut sequence = Sequence::new(&matrix, options)?;
    sequence.run(&standard.best(affordable, |p| sequence.rough_delta(p))?)?;
    sequence.try_singly(standard.permutations())?;
    if n <= ALL_MATRICES_DEGREE {
        sequence.run(&Candidates::all_matrices(n)?)?;
    }
    Ok(sequence.finish())
}

/// Searches a Hermitian matrix for symmetries in and near the span of `candidates`.
///
/// The eigenproblem of `d` candidates costs O(d²M² + d³), and O(M³) more for each that is not a
/// permutation. They may be linearly dependent.
///
/// # Errors
/// [`Error::Linalg`] unless the matrix is Hermitian and finite; [`Error::NoVariables`];
/// [`Error::TooLarge`] past [`MAX_VARIABLES`]; [`Error::SizeMismatch`] if the candidates have another
/// degree; [`Error::InvalidArgument`] for a negative or non-finite tolerance.
pub fn search_among<T: Scalar>(
    matrix: MatRef<'_, T>,
    candidates: &Candidates<T>,
    options: &GevpOptions,
) -> Result<GevpSearch<T>, Error> {
    let matrix = prepared(matrix, candidates.degree(), options)?;
    let mut sequence = Sequence::new(&matrix, options)?;
    sequence.run(candidates)?;
    sequence.try_singly(candidates.permutations())?;
    Ok(sequence.finish())
}

/// Checks the input, and scales the matrix so that no square overflows.
fn prepared<T: Scalar>(
    matrix: MatRef<'_, T>,
    degree: usize,
    options: &GevpOptions,
) -> Result<Mat<T>, Error> {
    if !(0.0..f64::INFINITY).contains(&options.tolerance) {
        return Err(Error::InvalidArgument {
            name: "the tolerance",
            value: options.tolerance.to_string(),
            expected: "a finite number that is not negative",
        });
    }
    check_degree(degree)?;
    check_hermitian(matrix, ROUNDING_ASYMMETRY)?;
    unit_scaled(matrix, degree)
}

fn check_degree(degree: usize) -> Result<(), Error> {
    match degree {
        0 => Err(Error::NoVariables),
        1..=MAX_VARIABLES => Ok(()),
        found => Err(Error::TooLarge {
            what: "the size for the GEVP method",
            found,
            limit: MAX_VARIABLES,
        }),
    }
}
