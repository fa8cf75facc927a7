use std::sync::Arc;

use ad_discovery::matrices::ActionOptions;
use ad_groups::Group;
use ad_linalg::{Mat, MatRef, SparseMatrix, c64};
use ad_rep::Sites;

use crate::{Error, Precision};

/// What a symmetry may do to the variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Symmetry {
    /// It only permutes the sites.
    Permutation,
    /// It also turns each: by a sign, by a phase if the input is complex, and by any orthogonal or
    /// unitary matrix if the site has several variables.
    Signed,
    /// It is any unitary matrix, so that the blocks are the finest that the matrices share. Only
    /// [`Blocks`](crate::Blocks) takes it, for up to [`MAX_GENERATED_SIZE`](ad_rep::MAX_GENERATED_SIZE) rows.
    Any,
}

/// Which variables move together, as the caller says it.
#[derive(Clone, Debug, Default)]
pub(crate) enum SiteSizes {
    #[default]
    Unstated,
    Each(usize),
    Listed(Vec<usize>),
}

impl SiteSizes {
    /// A single size serves every site.
    pub(crate) fn new(sizes: &[usize]) -> Self {
        if let &[size] = sizes { Self::Each(size) } else { Self::Listed(sizes.to_vec()) }
    }

    /// The sites of `variables`, of which there must be `points` if that is given.
    pub(crate) fn resolve(&self, variables: usize, points: Option<usize>) -> Result<Sites, Error> {
        let misfit = |reason: String| Err(Error::Sites { variables, reason });
        let sites = match (self, points) {
            (Self::Unstated, None) => Sites::uniform(variables, 1)?,
            (Self::Unstated, Some(points)) if points > 0 && variables.is_multiple_of(points) => {
                Sites::uniform(points, variables / points)?
            }
            (Self::Unstated, Some(points)) => {
                return misfit(format!(
                    "{points} points cannot share them equally; check the coordinates, or list the size of each point's site"
                ));
            }
            (&Self::Each(size), _) if size > 0 && variables.is_multiple_of(size) => {
                Sites::uniform(variables / size, size)?
            }
            (Self::Each(size), _) => {
                return misfit(format!(
                    "sites of {size} do not divide them; give a size that does, or list the size of each site"
                ));
            }
            (Self::Listed(sizes), _) => match sizes
                .iter()
                .fold(0, |sum: usize, &size| sum.saturating_add(size))
            {
                _ if sizes.contains(&0) => return misfit("a site has size 0; leave it out".into()),
                sum if sum == variables => Sites::from_sizes(sizes)?,
                sum => {
                    return misfit(format!(
                        "the {} sites add up to {sum}; give sizes that add up to {variables}",
                        sizes.len()
                    ));
                }
            },
        };
        match points.filter(|&points| points != sites.count()) {
            Some(points) => misfit(format!(
                "they make {} sites, for {points} points; give one point for each site",
                sites.count()
            )),
            None => Ok(sites),
        }
    }
}

/// A long step, as it begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Looking for the symmetry.
    Search,
    /// Building the basis.
    Split,
    /// Diagonalising block `done + 1` of `count`.
    Diagonalise {
        /// The blocks begun before this one.
        done: usize,
        /// All that there are to do.
        count: usize,
    },
}

#[derive(Clone, Default)]
pub(crate) struct StageHook(Option<Arc<dyn Fn(Stage) + Send + Sync>>);

impl StageHook {
    pub(crate) fn new(hook: impl Fn(Stage) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(hook)))
    }

    pub(crate) fn tell(&self, stage: Stage) {
        self.0.iter().for_each(|hook| hook(stage));
    }
}

impl std::fmt::Debug for StageHook {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if self.0.is_some() { "Some(..)" } else { "None" })
    }
}

/// Settings of [`Blocks`](crate::Blocks).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BlocksOptions {
    pub(super) search: ActionOptions,
    pub(super) sites: SiteSizes,
    pub(super) coordinates: Option<Mat<f64>>,
    pub(super) group: Option<Group>,
    pub(super) tolerance: Option<f64>,
    pub(super) precision: Precision,
    pub(super) is_any: bool,
    pub(super) candidates: Option<Arc<[SparseMatrix<c64>]>>,
    pub(super) seed: u64,
    pub(super) stages: StageHook,
}

impl BlocksOptions {
    /// What a symmetry may do; [`Symmetry::Signed`] by default.
    #[must_use]
    pub fn symmetry(self, symmetry: Symmetry) -> Self {
        let search = self.search.signed(symmetry == Symmetry::Signed);
        Self { search, is_any: symmetry == Symmetry::Any, ..self }
    }

    /// Also looks for a continuous symmetry among these generators, as
    /// [`matched_algebra`](ad_discovery::lie::matched_algebra) does, and splits further by it. If
    /// there is one, the basis is dense and the size at most
    /// [`MAX_GENERATED_SIZE`](ad_rep::MAX_GENERATED_SIZE).
    #[must_use]
    pub fn candidates(self, candidates: Vec<SparseMatrix<c64>>) -> Self {
        Self { candidates: Some(candidates.into()), ..self }
    }

    /// The runs of variables that move together: one size for all, or each site's size in order.
    /// By default each variable is a site.
    #[must_use]
    pub fn sites(self, sizes: &[usize]) -> Self {
        Self { sites: SiteSizes::new(sizes), ..self }
    }

    /// One point for each site, as rows of one to three coordinates. They give the point group's
    /// name and Mulliken's labels. Unless [`sites`](Self::sites) says otherwise, the points share
    /// the variables equally.
    #[must_use]
    pub fn coordinates(self, points: MatRef<'_, f64>) -> Self {
        Self { coordinates: Some(points.to_owned()), ..self }
    }

    /// A colour for each site. The search exchanges only sites of one colour.
    #[must_use]
    pub fn colours(self, colours: Vec<u32>) -> Self {
        Self { search: self.search.colours(colours), ..self }
    }

    /// The sites that these options make of so many variables.
    ///
    /// # Errors
    /// [`Error::Sites`] if they do not fit.
    pub fn resolved_sites(&self, variables: usize) -> Result<Sites, Error> {
        self.sites.resolve(variables, self.coordinates.as_ref().map(Mat::nrows))
    }

    /// Uses these permutations of the sites, and searches for no others. Their turns are still
    /// read from the matrices.
    #[must_use]
    pub fn group(self, group: Group) -> Self {
        Self { search: self.search.within(group.clone()), group: Some(group), ..self }
    }

    /// As [`ActionOptions::tolerance`]: the most that a generator may change an entry, relative to
    /// the largest of its matrix.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { search: self.search.tolerance(tolerance), tolerance: Some(tolerance), ..self }
    }

    /// The format that the matrices were read from. By default it is judged from the values.
    #[must_use]
    pub fn precision(self, precision: Precision) -> Self {
        Self { search: self.search.precision(precision), precision, ..self }
    }

    /// Chooses the basis within each block, and never the blocks' sizes or spectra; 0 by default.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { search: self.search.seed(seed), seed, ..self }
    }

    /// Bounds the search, as [`SearchOptions::work_limit`](ad_groups::SearchOptions::work_limit) does.
    #[must_use]
    pub fn work_limit(self, limit: u64) -> Self {
        Self { search: self.search.work_limit(limit), ..self }
    }

    /// Is told of each long step as it begins, here and in later calls on the result.
    #[must_use]
    pub fn stages(self, hook: impl Fn(Stage) + Send + Sync + 'static) -> Self {
        Self { stages: StageHook::new(hook), ..self }
    }
}
