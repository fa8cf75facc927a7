//! The whole matched group of an exact matrix or a weighted graph, in any order.
//!
//! The matched group holds every permutation `p` with `R[p(i), p(j)] = R[i, j]`. It is the
//! automorphism group of the complete digraph coloured by the entries, so the search is exact and
//! its worst case is not polynomial.
//!
//! Entries are compared relative to their *local scale*, the geometric mean of the largest
//! magnitudes at their two indices. They are first merged generously. The group found is kept if
//! the differences that it overlooks look like rounding; otherwise the search runs again with a
//! tighter tolerance.
//!
//! ```
//! use ad_discovery::exact::{ExactOptions, matched_group};
//! use ad_discovery::Mat;
//!
//! // A ring of 7 variables, listed in the order 0, 3, 6, 2, 5, 1, 4.
//! let lag = |i: usize, j: usize| (3 * (7 + i - j) % 7).min(3 * (7 + j - i) % 7);
//! let ring = Mat::from_fn(7, 7, |i, j| 0.6f64.powi(lag(i, j) as i32));
//! let found = matched_group(ring.as_ref(), &ExactOptions::default())?;
//! assert_eq!(found.group().order(), 14u32.into());
//! assert!(found.is_complete());
//! # Ok::<(), ad_discovery::Error>(())
//! ```

mod levels;
mod precision;
mod scales;
mod spreads;

use ad_groups::{Automorphisms, Group, SearchOptions, automorphisms};
use ad_linalg::{MatRef, Scalar, check_finite};

use crate::matrices::{ActionOptions, MatchedAction};
use crate::{Error, MAX_VARIABLES};
use levels::CLUMP_GAP;
pub(crate) use levels::{Values, refine};
pub use precision::Precision;
pub(crate) use precision::coarseness_of;
pub(crate) use scales::Scales;
use spreads::Spreads;

/// The largest difference, relative to the local scale, that is ever put down to rounding: two
/// units in the sixth digit.
pub const MAX_ROUNDING: f64 = 2e-5;

/// A larger group this many tolerances away, or nearer, makes the gap unclear.
const CLEAR_GAP: f64 = 1e3;

/// Settings of [`matched_group`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ExactOptions {
    tolerance: Option<f64>,
    precision: Precision,
    work_limit: Option<u64>,
}

impl ExactOptions {
    /// Entries within this distance, relative to their local scale, count as equal. By default
    /// it is judged from the matrix, and is at most [`MAX_ROUNDING`].
    #[must_use]
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = Some(tolerance);
        self
    }

    /// The format that the matrix was read from; [`Precision::Double`] by default.
    #[must_use]
    pub fn precision(self, precision: Precision) -> Self {
        Self { precision, ..self }
    }

    /// Bounds each search, as [`SearchOptions::work_limit`] does.
    #[must_use]
    pub fn work_limit(mut self, work_limit: u64) -> Self {
        self.work_limit = Some(work_limit);
        self
    }
}

/// The same settings, for sparse matrices or several. Sites are not turned.
impl From<&ExactOptions> for ActionOptions {
    fn from(options: &ExactOptions) -> Self {
        let own = Self::default().signed(false).precision(options.precision);
        let own = options.tolerance.into_iter().fold(own, Self::tolerance);
        options.work_limit.into_iter().fold(own, Self::work_limit)
    }
}

/// The permutations of the sites, with the same evidence.
impl<T: Scalar> From<&MatchedAction<T>> for MatchedGroup {
    fn from(found: &MatchedAction<T>) -> Self {
        let (tolerance, residual) = (found.tolerance(), found.residual());
        let near_miss = found.looser().first().map(|&(looser, _)| looser);
        let clear_gap = near_miss.is_none_or(|miss| miss >= CLEAR_GAP * tolerance);
        let (group, complete) = (found.action().group().clone(), found.is_complete());
        Self { group, complete, tolerance, residual, rounding: residual, near_miss, clear_gap }
    }
}

/// A group that preserves a matrix, with the evidence for it.
#[derive(Clone, Debug)]
pub struct MatchedGroup {
    group: Group,
    complete: bool,
    tolerance: f64,
    residual: f64,
    rounding: f64,
    near_miss: Option<f64>,
    clear_gap: bool,
}

impl MatchedGroup {
    /// The group. Every element, not only each generator, is verified against the matrix.
    pub fn group(&self) -> &Group {
        &self.group
    }

    /// Whether this is the whole matched group. If the work limit ended the search, it may be a
    /// proper subgroup.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// The difference, relative to the local scale, up to which entries counted as equal.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The most that any element changes any entry, relative to the local scale.
    pub fn residual(&self) -> f64 {
        self.residual
    }

    /// How far the entries may be from their true values, relative to the largest: the residual,
    /// or the last place of a short format such as `f32`.
    pub fn rounding(&self) -> f64 {
        self.rounding
    }

    /// The residual of a larger group that was turned down because the small differences that it
    /// overlooks did not look like rounding. Pass it as the tolerance to accept that group.
    pub fn near_miss(&self) -> Option<f64> {
        self.near_miss
    }

    /// Whether a clear gap separates equal entries from distinct ones. If not, the group may
    /// depend on the tolerance.
    pub fn has_clear_gap(&self) -> bool {
        self.clear_gap
    }
}

/// Finds every permutation that preserves a square matrix, up to rounding. The matrix need not be
/// Hermitian, so it may be the adjacency matrix of a directed graph.
///
/// # Errors
/// [`Error::NoVariables`], [`Error::TooLarge`] past [`MAX_VARIABLES`], [`Error::Linalg`] unless
/// the matrix is square and finite, and [`Error::InvalidArgument`] for a tolerance outside [0, 1).
pub fn matched_group<T: Scalar>(
    matrix: MatRef<'_, T>,
    options: &ExactOptions,
) -> Result<MatchedGroup, Error> {
    check_input(matrix, options)?;
    let scales = Scales::of(matrix, options.tolerance.unwrap_or(0.0));
    let values = Values::of(matrix, &scales);
    let limits =
        options.work_limit.into_iter().fold(SearchOptions::default(), SearchOptions::work_limit);
    let search = |tolerance: f64| -> Result<Automorphisms, Error> {
        Ok(automorphisms(&values.colouring(matrix, &scales, tolerance)?, &limits))
    };

    let mut tolerance = options.tolerance.unwrap_or_else(|| values.loosest_tolerance(MAX_ROUNDING));
    let mut near_miss = None;
    loop {
        let found = search(tolerance)?;
        let spreads = Spreads::of(matrix, &scales, found.group())?;
        let rounding = match options.tolerance {
            Some(stated) => spreads.within(stated),
            // Rounding leaves no exact symmetry behind; a weak signal does.
            None => spreads
                .rounding(options.precision, |tight| Ok(search(tight)?.group().is_trivial()))?,
        };
        let residual = spreads.worst();
        let Some(excess) = rounding.excess.filter(|_| tolerance > 0.0) else {
            let tolerance = rounding.bound.min(tolerance).max(residual);
            let crowded = near_miss.is_some_and(|miss| miss < CLEAR_GAP * tolerance);
            let hidden = values.are_clumped(tolerance)
                && search(CLUMP_GAP)?.group().order() > found.group().order();
            return Ok(MatchedGroup {
                complete: found.is_complete(),
                group: found.into_group(),
                tolerance,
                residual,
                rounding: residual.max(precision::coarseness(matrix, options.precision)),
                near_miss,
                clear_gap: !(crowded || hidden || rounding.doubtful),
            });
        };
        if options.tolerance.is_none() && residual <= 10.0 * MAX_ROUNDING {
            near_miss = Some(residual);
        }
        tolerance = values.next_tolerance(tolerance, rounding.bound.min(excess / 4.0));
    }
}

/// Refuses a dense matrix that is not square, is empty, or is too large.
#[doc(hidden)]
pub fn check_shape((rows, columns): (usize, usize)) -> Result<(), Error> {
    if rows != columns {
        return Err(ad_linalg::Error::NotSquare { rows, columns }.into());
    }
    if rows == 0 {
        return Err(Error::NoVariables);
    }
    crate::error::check_limit("the number of variables", rows, MAX_VARIABLES)
}

fn check_input<T: Scalar>(matrix: MatRef<'_, T>, options: &ExactOptions) -> Result<(), Error> {
    check_shape(matrix.shape())?;
    check_tolerance(options.tolerance)?;
    Ok(check_finite(matrix)?)
}

pub(crate) fn check_tolerance(tolerance: Option<f64>) -> Result<(), Error> {
    let Some(value) = tolerance.filter(|t| !(0.0..1.0).contains(t)) else { return Ok(()) };
    let (name, expected) = ("the tolerance", "a relative distance from 0 to under 1");
    Err(Error::InvalidArgument { name, value: value.to_string(), expected })
}

/// The real part (0) or imaginary part (1) of an entry.
#[inline]
fn part<T: Scalar>(entry: T, which: usize) -> f64 {
    if which == 0 { entry.re() } else { entry.im() }
}

/// The parts that entries of this type have.
fn parts<T: Scalar>() -> std::ops::Range<usize> {
    0..1 + usize::from(T::IS_COMPLEX)
}
