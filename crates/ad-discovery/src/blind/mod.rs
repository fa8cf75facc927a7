//! Finding an unknown permutation symmetry in noisy samples, with the columns in any order.
//!
//! Permutations are proposed by matching the covariance with itself. The groups that they generate
//! are weighed under one model, in which a symmetry may be approximate and rows may depend on each
//! other. The likeliest is returned with a [`Verdict`], and the [invariance test](crate::invariance)
//! says whether it is exact. The search is a heuristic: what it returns is checked, but it can miss
//! a symmetry.
//!
//! ```
//! use ad_discovery::Samples;
//! use ad_discovery::blind::{BlindOptions, Verdict, search};
//! use ad_discovery::groups::SeededStream;
//! use ad_discovery::linalg::{Mat, Scalar};
//!
//! // Seven sensors on a ring, listed out of order, each hearing two adjacent sources.
//! let mut stream = SeededStream::new(1);
//! let sources = Mat::from_fn(500, 7, |_, _| f64::standard_normal(|| stream.next_u64()));
//! let place = [3, 0, 5, 1, 6, 4, 2];
//! let hear = |row, k: usize| sources[(row, place[k])] + 0.6 * sources[(row, (place[k] + 1) % 7)];
//! let samples = Samples::from_rows(Mat::from_fn(500, 7, hear).as_ref())?;
//!
//! let finding = search(&samples, &BlindOptions::default())?;
//! assert_eq!(finding.verdict(), Verdict::Supported);
//! assert_eq!(finding.group().order(), 14u32.into());
//! # Ok::<(), ad_discovery::Error>(())
//! ```

mod budget;
mod climb;
mod columns;
mod evidence;
mod explore;
mod finding;
mod judge;
mod ladder;
mod options;
mod polarity;
mod pool;
mod problem;
mod propose;
mod report;
mod standings;

use ad_linalg::{Mat, MatRef, Scalar, c64, check_finite, check_hermitian, largest_magnitude};

use crate::invariance::hypothesis::{agreeing_flips, flipped};
use crate::invariance::{AnyTable, Table};
use crate::{Error, Samples};
use budget::Budget;
use columns::Columns;
pub use finding::{Finding, Step, Verdict};
use judge::Judge;
pub use options::{BlindOptions, Progress};
use problem::{Problem, ROUNDING};
pub(crate) use propose::{polish, tour};
use report::Report;

/// The most variables that a blind search takes. One proposal costs their cube.
pub const MAX_VARIABLES: usize = 2048;

/// Finds the permutations of the columns that leave the covariance of `samples` unchanged.
///
/// Constant and [nearly constant](Samples::nearly_constant_columns) columns stay fixed. Columns in different units should be
/// [standardized](Samples::standardized) first, unless their variances are meant to tell them apart.
///
/// # Errors
/// [`Error::TooFewSamples`] under 2 rows; [`Error::NoVariance`] if no column varies;
/// [`Error::TooLarge`] past [`MAX_VARIABLES`]; [`Error::InvalidArgument`] for an option out of
/// range; and [`Error::SizeMismatch`] for a candidate of another degree.
pub fn search<T: Scalar>(samples: &Samples<T>, options: &BlindOptions) -> Result<Finding, Error> {
    options.check(samples.variables())?;
    samples.check_varies()?;
    let mut left_out = [samples.constant_columns(), samples.nearly_constant_columns()].concat();
    left_out.truncate(samples.variables() - 1);
    left_out.sort_unstable();
    let mut columns = Columns::without(samples.variables(), &left_out);
    let mut samples = samples.select(&columns.searched())?;
    if options.is_signed {
        // Most proposals know nothing of signs, and do best if correlations are positive.
        let reversed = samples.reversed_columns();
        reversed.iter().for_each(|&column| columns.flips[column] = true);
        samples = samples.negated(&reversed)?;
    }
    let mut budget = Budget::start(options);
    let mut finding = search_table(&AnyTable::new(&samples), &columns, options, &mut budget)?;
    let is_open = matches!(finding.verdict, Verdict::NoSymmetry | Verdict::Approximate)
        && finding.group().orbits().len() > left_out.len() + 1
        && !(samples.is_standardized() || options.is_bounded() || options.rung.is_some());
    if options.tries_standardized && is_open && !budget.is_spent() {
        let other =
            search_table(&AnyTable::new(&samples.standardized()), &columns, options, &mut budget)?;
        // Equal variances are the standardising's doing, and do not count.
        let correlations =
            |step: &Step| step.parameters + left_out.len() - step.group.orbits().len();
        let own = finding.simplest.map_or(&finding.chosen, |rung| &finding.ladder[rung]);
        let is_news = |step: &&Step| 2 * correlations(step) < correlations(own);
        let best = other.simplest.filter(|_| other.verdict != Verdict::TooFewSamples);
        finding.standardized = best.map(|rung| &other.ladder[rung]).filter(is_news).cloned();
    }
    budget.finish(finding.chosen.parameters);
    Ok(finding)
}

/// Finds the largest group that leaves an exact matrix nearly unchanged, in the sense of
/// [`BlindOptions::tolerance`] or [`BlindOptions::delta_threshold`].
///
/// The matrix is Hermitian, or else real, as the adjacency matrix of a directed graph is.
///
/// ```
/// use ad_discovery::blind::{BlindOptions, Verdict, search_matrix};
/// use ad_discovery::linalg::Mat;
///
/// // A cycle of twelve vertices with one stray chord.
/// let is_edge = |i: usize, j: usize| (i + 1) % 12 == j || (i, j) == (0, 5);
/// let graph = Mat::from_fn(12, 12, |i, j| f64::from(is_edge(i, j) || is_edge(j, i)));
/// let finding = search_matrix(graph.as_ref(), &BlindOptions::default().tolerance(0.3))?;
/// assert_eq!(finding.verdict(), Verdict::Approximate);
/// assert_eq!(finding.group().order(), 24u32.into());
/// # Ok::<(), ad_discovery::Error>(())
/// ```
///
/// # Errors
/// [`Error::InvalidArgument`] if neither bound is given or an option is out of range;
/// [`Error::Linalg`] for a matrix that is not square, not finite, or neither real nor Hermitian;
/// [`Error::NoVariables`]; [`Error::TooLarge`] past [`MAX_VARIABLES`]; and
/// [`Error::SizeMismatch`] for a candidate of another degree.
pub fn search_matrix<T: Scalar>(
    matrix: MatRef<'_, T>,
    options: &BlindOptions,
) -> Result<Finding, Error> {
    let size = matrix.ncols();
    options.check(size)?;
    if matrix.nrows() != size {
        return Err(ad_linalg::Error::NotSquare { rows: matrix.nrows(), columns: size }.into());
    }
    search_square(Mat::from_fn(size, size, |i, j| matrix[(i, j)].to_c64()), options)
}

#[inline(never)]
fn search_table(
    table: &AnyTable,
    columns: &Columns,
    options: &BlindOptions,
    budget: &mut Budget<'_>,
) -> Result<Finding, Error> {
    match table {
        AnyTable::Real(table) => run(&table.covariance, Some(table), columns, options, budget),
        AnyTable::Complex(table) => run(&table.covariance, Some(table), columns, options, budget),
    }
}

#[inline(never)]
fn search_square(matrix: Mat<c64>, options: &BlindOptions) -> Result<Finding, Error> {
    let size = matrix.ncols();
    if size == 0 {
        return Err(Error::NoVariables);
    }
    if !options.is_bounded() {
        let (value, expected) =
            ("missing".to_owned(), "one, or a δ threshold, for an exact matrix");
        return Err(Error::InvalidArgument { name: "the tolerance", value, expected });
    }
    check_finite(matrix.as_ref())?;
    let is_real =
        |matrix: &Mat<c64>| matrix.col_iter().all(|column| column.iter().all(|x| x.im == 0.0));
    let is_directed = is_real(&matrix) && check_hermitian(matrix.as_ref(), ROUNDING).is_err();
    if !is_directed {
        check_hermitian(matrix.as_ref(), 1e-8)?;
    }
    // The antisymmetric part of a real matrix becomes the imaginary part of a Hermitian one with
    // the same symmetries and distances.
    let unit = 2.0 * largest_magnitude(matrix.as_ref()).clamp(f64::MIN_POSITIVE, f64::MAX / 2.0);
    let turn = f64::from(is_directed);
    let hermitian = Mat::from_fn(size, size, |i, j| {
        let (a, b) = (matrix[(i, j)] / unit, matrix[(j, i)] / unit);
        c64::new(a.re + b.re, a.im - b.im + turn * (a.re - b.re))
    });
    let (mut columns, mut budget) = (Columns::without(size, &[]), Budget::start(options));
    if options.is_signed {
        columns.flips = agreeing_flips(&Mat::from_fn(size, size, |i, j| hermitian[(i, j)].re));
    }
    let hermitian = flipped(&hermitian, &columns.flips);
    let finding = if is_real(&hermitian) {
        run(
            &Mat::from_fn(size, size, |i, j| hermitian[(i, j)].re),
            None,
            &columns,
            options,
            &mut budget,
        )?
    } else {
        run(&hermitian, None, &columns, options, &mut budget)?
    };
    budget.finish(finding.chosen.parameters);
    Ok(finding)
}

fn run<T: Scalar>(
    matrix: &Mat<T>,
    table: Option<&Table<T>>,
    columns: &Columns,
    options: &BlindOptions,
    budget: &mut Budget<'_>,
) -> Result<Finding, Error> {
    let problem = match table {
        Some(table) if !options.is_bounded() => Problem::of_table(table, options)?,
        _ => Problem::of_matrix(matrix, options)?,
    };
    let candidates = options.candidates.iter().map(|group| columns.restrict(group)).collect();
    let pool = explore::explore(&problem, candidates, options.seed, budget);
    let rows = table.map_or(0, |table| table.count.min(crate::MAX_RETAINED_ROWS));
    Report { judge: Judge::new(&pool, table, options), matrix, rows, columns, options }
        .finding(budget)
}
