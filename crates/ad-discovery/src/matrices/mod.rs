//! The symmetry that some matrices share: permutations of sites, with a sign, a phase or a unitary
//! on each.
//!
//! A symmetry is a permutation `π` of the sites with a unitary `Q_i` on each, such that
//! `Q_i·A_ij·Q_jᴴ = A_π(i)π(j)` for every matrix `A`. The matrices need not be Hermitian, and time
//! and memory follow their non-zero entries.
//!
//! ```
//! use ad_discovery::linalg::SparseMatrix;
//! use ad_discovery::matrices::{ActionOptions, matched_action};
//!
//! // A ring with one bond negated has only a mirror, until signs may change too.
//! let bond = |i: usize| [(i, (i + 1) % 6), ((i + 1) % 6, i)].map(|(a, b)| (a, b, if i == 0 { -1.0 } else { 1.0 }));
//! let ring = [SparseMatrix::from_entries(6, (0..6).flat_map(bond))?];
//! let order = |options| Ok::<_, ad_discovery::Error>(matched_action(&ring, &options)?.action().group().order());
//! assert_eq!(order(ActionOptions::default().signed(false))?, 2u8.into());
//! assert_eq!(order(ActionOptions::default())?, 12u8.into());
//! # Ok::<(), ad_discovery::Error>(())
//! ```

mod colours;
mod defect;
mod discrete;
mod frames;
mod polish;
mod tiles;
mod turned;

use ad_groups::{BigUint, Group, SearchOptions, automorphisms};
use ad_linalg::{Scalar, SparseMatrix};
use ad_rep::{Action, Sites};

use crate::Error;
use crate::error::check_size;
use crate::exact::{MAX_ROUNDING, Precision, check_tolerance, coarseness_of};
use colours::{Features, Reading};
use defect::Checker;
use tiles::Tiles;

/// The noise that arithmetic leaves in doubles.
const ARITHMETIC: f64 = 1e-11;
/// The most that is put down to the noise of an iterative calculation, unasked.
pub(crate) const COMPUTED: f64 = 1e-6;
/// The tolerances tried for [`MatchedAction::looser`].
const LOOSER: [f64; 8] = [3e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3, 1e-2];

/// Settings of [`matched_action`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ActionOptions {
    signed: bool,
    sites: Option<Sites>,
    colours: Option<Vec<u32>>,
    within: Option<Group>,
    tolerance: Option<f64>,
    precision: Precision,
    seed: u64,
    work_limit: u64,
    /// Only the order of the group is wanted, and soon.
    is_trial: bool,
}

impl Default for ActionOptions {
    fn default() -> Self {
        let (sites, colours, within, tolerance, precision) = Default::default();
        Self {
            signed: true,
            sites,
            colours,
            within,
            tolerance,
            precision,
            seed: 0,
            work_limit: 20_000_000_000,
            is_trial: false,
        }
    }
}

impl ActionOptions {
    /// Whether sites may be turned, as by default, or only permuted.
    #[must_use]
    pub fn signed(self, signed: bool) -> Self {
        Self { signed, ..self }
    }

    /// The variables that move together. By default each is a site.
    #[must_use]
    pub fn sites(self, sites: Sites) -> Self {
        Self { sites: Some(sites), ..self }
    }

    /// A colour for each site. The search exchanges only sites of one colour.
    #[must_use]
    pub fn colours(self, colours: Vec<u32>) -> Self {
        Self { colours: Some(colours), ..self }
    }

    /// Takes the permutations of the sites from this group, instead of searching all.
    #[must_use]
    pub fn within(self, group: Group) -> Self {
        Self { within: Some(group), ..self }
    }

    /// The most that a generator may change an entry, relative to the largest of its matrix. By
    /// default it is 1e-6 of the largest at the entry's sites, or the rounding of the format.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// The format that the matrices were read from.
    #[must_use]
    pub fn precision(self, precision: Precision) -> Self {
        Self { precision, ..self }
    }

    /// Chooses among equally valid generators; 0 by default.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Bounds each search, as [`SearchOptions::work_limit`] does.
    #[must_use]
    pub fn work_limit(self, work_limit: u64) -> Self {
        Self { work_limit, ..self }
    }

    fn search(&self) -> SearchOptions {
        SearchOptions::default().work_limit(self.work_limit)
    }
}

/// A group that keeps some matrices, with the evidence for it.
#[derive(Clone, Debug)]
pub struct MatchedAction<T> {
    found: Found<T>,
    looser: Vec<(f64, BigUint)>,
}

#[derive(Clone, Debug)]
struct Found<T> {
    action: Action<T>,
    is_complete: bool,
    tolerance: f64,
    residual: f64,
}

#[derive(Clone, Copy)]
struct Tolerance {
    limit: f64,
    /// What the format explains without further evidence.
    rounding: f64,
    is_stated: bool,
}

impl<T: Scalar> MatchedAction<T> {
    /// The symmetry. Each generator is verified against each matrix.
    pub fn action(&self) -> &Action<T> {
        &self.found.action
    }

    /// The symmetry, by value.
    pub fn into_action(self) -> Action<T> {
        self.found.action
    }

    /// Whether this is the whole symmetry at the tolerance. If not, it may be a proper subgroup.
    pub fn is_complete(&self) -> bool {
        self.found.is_complete
    }

    /// The change to an entry that was allowed, in the units of [`ActionOptions::tolerance`].
    pub fn tolerance(&self) -> f64 {
        self.found.tolerance.max(self.found.residual)
    }

    /// The most that a generator changes an entry, in the same units.
    pub fn residual(&self) -> f64 {
        self.found.residual
    }

    /// Tolerances up to 1e-2 that give more permutations, ascending, with the number of those.
    /// They are looked for when none is stated, and the entries lie in clumps.
    pub fn looser(&self) -> &[(f64, BigUint)] {
        &self.looser
    }
}

fn tiles_of<T: Scalar>(
    matrices: &[SparseMatrix<T>],
    sites: Option<&Sites>,
) -> Result<Tiles<T>, Error> {
    let size = matrices
        .first()
        .map(SparseMatrix::size)
        .filter(|&size| size > 0)
        .ok_or(Error::NoVariables)?;
    matrices.iter().try_for_each(|matrix| check_size("a further matrix", matrix.size(), size))?;
    let sites = sites.cloned().map_or_else(|| Sites::uniform(size, 1), Ok)?;
    check_size("the sum of the sites", sites.variables(), size)?;
    Tiles::new(matrices, &sites)
}

/// Finds every symmetry that the matrices share.
///
/// # Errors
/// [`Error::NoVariables`]; [`Error::SizeMismatch`] unless the matrices and the sites have one size;
/// [`Error::InvalidArgument`] for a tolerance outside [0, 1).
pub fn matched_action<T: Scalar>(
    matrices: &[SparseMatrix<T>],
    options: &ActionOptions,
) -> Result<MatchedAction<T>, Error> {
    check_tolerance(options.tolerance)?;
    let coloured = || -> Result<_, Error> {
        let mut tiles = tiles_of(matrices, options.sites.as_ref())?;
        if let Some(colours) = &options.colours {
            check_size("the list of colours", colours.len(), tiles.sites.count())?;
            tiles.classes.push(colours.clone());
        }
        Ok(tiles)
    };
    let mut tiles = coloured()?;
    let stated = |limit: f64| Tolerance { limit, rounding: ARITHMETIC, is_stated: true };
    if let Some(limit) = options.tolerance {
        return Ok(MatchedAction {
            found: search(&tiles, stated(limit), options)?.0,
            looser: Vec::new(),
        });
    }
    let coarseness = rounding_of(matrices, options.precision);
    // A value's last place can be ten times that of the largest, relative to itself.
    let rounding = (10.0 * coarseness).clamp(ARITHMETIC, 2.0 * MAX_ROUNDING);
    let has_no_turns = !options.signed || (tiles.sites.largest() == 1 && !T::IS_COMPLEX);
    if coarseness == 0.0 || (has_no_turns && matrices.iter().all(has_clear_levels)) {
        // Integers were never rounded, and no tolerance would change a comparison of clear levels.
        return Ok(MatchedAction {
            found: search(&tiles, stated(0.0), options)?.0,
            looser: Vec::new(),
        });
    }
    tiles.scale_locally();
    let limit = rounding.max(COMPUTED);
    let (found, clumped) =
        search(&tiles, Tolerance { limit, rounding, is_stated: false }, options)?;

    let mut looser: Vec<(f64, BigUint)> = Vec::new();
    if !clumped.is_empty() {
        let (tiles, brief) = (
            coloured()?,
            ActionOptions {
                is_trial: true,
                work_limit: options.work_limit / 200,
                ..options.clone()
            },
        );
        let order = |limit| {
            search(&tiles, stated(limit), &brief).map(|(found, _)| found.action.group().order())
        };
        for (limit, order) in
            clumped.into_iter().filter_map(|limit| Some((limit, order(limit).ok()?)))
        {
            if order > looser.last().map_or(found.action.group().order(), |last| last.1.clone()) {
                looser.push((limit, order));
            }
        }
    }
    Ok(MatchedAction { found, looser })
}

/// Whether the parts of the entries have a few magnitudes, further from each other and from 0 than
/// the loosest tolerance.
fn has_clear_levels<T: Scalar>(matrix: &SparseMatrix<T>) -> bool {
    let (gap, mut levels) = (LOOSER[LOOSER.len() - 1] * matrix.largest_magnitude(), vec![0.0]);
    matrix.entries().flat_map(|(.., entry)| [entry.re().abs(), entry.im().abs()]).all(|value| {
        if levels.contains(&value) {
            return true;
        }
        let is_clear = levels.iter().all(|level| (level - value).abs() > gap);
        levels.push(value);
        is_clear
    })
}

/// The most that their format may have rounded an entry, relative to the largest of its matrix.
#[doc(hidden)]
pub fn rounding_of<T: Scalar>(matrices: &[SparseMatrix<T>], precision: Precision) -> f64 {
    matrices.iter().map(|matrix| coarseness(matrix, precision)).fold(0.0, f64::max)
}

/// The most that a generator of `action` changes an entry, relative to the largest of its matrix.
///
/// # Errors
/// [`Error::NoVariables`]; [`Error::SizeMismatch`] unless the matrices fit the action's sites.
pub fn action_defect<T: Scalar>(
    matrices: &[SparseMatrix<T>],
    action: &Action<T>,
) -> Result<f64, Error> {
    let tiles = tiles_of(matrices, Some(action.sites()))?;
    let mut checker = Checker::new(&tiles);
    Ok(action.generators().iter().map(|motion| checker.defect(motion).worst).fold(0.0, f64::max))
}

fn coarseness<T: Scalar>(matrix: &SparseMatrix<T>, stated: Precision) -> f64 {
    const SAMPLE: usize = 2048;
    let rows = (0..matrix.size()).step_by(1 + matrix.entry_count() / SAMPLE);
    coarseness_of(rows.flat_map(|row| matrix.row(row).1.iter().copied().take(SAMPLE)), stated)
}

/// The symmetry and, unless the tolerance is stated, the looser ones that may give more.
fn search<T: Scalar>(
    tiles: &Tiles<T>,
    mut tolerance: Tolerance,
    options: &ActionOptions,
) -> Result<(Found<T>, Vec<f64>), Error> {
    let reading =
        Reading::new(tiles, if options.signed { Features::Norms } else { Features::Entries });
    let size = if options.signed { tiles.sites.largest() as f64 } else { 1.0 };
    if !tolerance.is_stated {
        tolerance.limit = reading.values.loosest_tolerance(size * tolerance.limit) / size;
    }
    // Turns are computed, so they are never exact.
    let for_turns = tolerance.limit.max(ARITHMETIC / 100.0);
    let found = if size > 1.0 || options.within.is_some() {
        turned::search(tiles, &reading.colours(size * for_turns), for_turns, options)?
    } else if options.signed {
        let (colours, plain) =
            (reading.colours(tolerance.limit), Reading::new(tiles, Features::Entries));
        let plain_colours = plain.colours(tolerance.limit);
        // Where each magnitude comes with one sign or phase, turns add nothing.
        if colours.decide(&plain_colours, tiles) {
            drop(colours);
            discrete::search(tiles, (&plain, plain_colours), false, tolerance, options)?
        } else if T::IS_COMPLEX {
            turned::search(tiles, &reading.colours(for_turns), for_turns, options)?
        } else {
            discrete::search(tiles, (&reading, colours), true, tolerance, options)?
        }
    } else {
        discrete::search(
            tiles,
            (&reading, reading.colours(tolerance.limit)),
            false,
            tolerance,
            options,
        )?
    };

    let is_clumped = |&limit: &f64| {
        limit > found.tolerance
            && reading.values.level_count(limit) < reading.values.level_count(found.tolerance)
            && reading.values.widest(limit) <= 30.0 * limit
    };
    let mut clumped: Vec<f64> = LOOSER
        .into_iter()
        .filter(|_| !tolerance.is_stated && options.within.is_none())
        .filter(is_clumped)
        .collect();
    // Colours alone rule out most of them, loosest first.
    let mut more = 0;
    for &limit in clumped.iter().rev() {
        let brief = options.search().work_limit(options.work_limit / 200);
        let candidates = automorphisms(&reading.colours(size * limit).colouring(tiles)?, &brief);
        if candidates.group().order() <= found.action.group().order() {
            break;
        }
        more += 1;
    }
    clumped.drain(..clumped.len() - more);
    Ok((found, clumped))
}
