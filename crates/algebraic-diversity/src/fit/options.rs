use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::time::Duration;

use ad_discovery::blind::{BlindOptions, Progress};
use ad_discovery::exact::{ExactOptions, Precision};
use ad_discovery::gevp::GevpOptions;
use ad_discovery::library::Library;
use ad_groups::Group;

use crate::Error;

/// How the group is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// For samples, the blind search with the library's groups as starts (the library alone past
    /// the search's size limit). For a matrix or graph, the complete search, or the blind search
    /// if a tolerance or δ threshold is set.
    #[default]
    Auto,
    /// The complete search for permutations that preserve the entries up to rounding.
    Exact,
    /// The paper's double-commutator eigenproblem, a heuristic.
    Gevp,
    /// The best class of the library, in the variables' own order.
    Library,
    /// The statistical search over all permutation groups.
    Blind,
}

/// Settings of a [`Fit`](crate::Fit).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FitOptions {
    pub(super) graph: super::graph::GraphOptions,
    pub(super) method: Method,
    pub(crate) seed: u64,
    pub(crate) tolerance: Option<f64>,
    pub(crate) delta_threshold: Option<f64>,
    pub(super) level: f64,
    pub(super) rung: Option<usize>,
    pub(super) standardize: bool,
    pub(crate) group: Option<Group>,
    pub(super) gain_share: f64,
    pub(super) alternatives: usize,
    pub(super) blind: BlindOptions,
    exact: ExactOptions,
    pub(super) symmetry: crate::Symmetry,
    pub(super) sparse: super::sparse::SparseOptions,
    gevp: GevpOptions,
    /// Filled on first use, in the copy of the options that each fit takes.
    library: OnceLock<Library>,
}

impl Default for FitOptions {
    fn default() -> Self {
        Self {
            graph: Default::default(),
            method: Method::Auto,
            seed: 0,
            tolerance: None,
            delta_threshold: None,
            level: 0.01,
            rung: None,
            standardize: false,
            group: None,
            gain_share: 0.95,
            alternatives: 4,
            blind: BlindOptions::default(),
            exact: ExactOptions::default(),
            symmetry: crate::Symmetry::Permutation,
            sparse: Default::default(),
            gevp: GevpOptions::default(),
            library: OnceLock::new(),
        }
    }
}

impl FitOptions {
    /// How the group is found; [`Method::Auto`] by default.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// What a symmetry may do; [`Symmetry::Permutation`](crate::Symmetry::Permutation) by default.
    #[must_use]
    pub fn symmetry(self, symmetry: crate::Symmetry) -> Self {
        Self { symmetry, ..self }
    }

    /// Seeds the searches and tests; 0 by default.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, blind: self.blind.seed(seed), ..self }
    }

    /// Asks for the largest group whose average lies within this relative distance of the matrix.
    /// Under [`Method::Exact`] it is the distance within which two entries count as equal.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        let (blind, exact) = (self.blind.tolerance(tolerance), self.exact.tolerance(tolerance));
        Self { tolerance: Some(tolerance), blind, exact, ..self }
    }

    /// Accepts generators whose δ is under this fixed threshold, as the paper does.
    #[must_use]
    pub fn delta_threshold(self, threshold: f64) -> Self {
        Self {
            delta_threshold: Some(threshold),
            blind: self.blind.delta_threshold(threshold),
            ..self
        }
    }

    /// The p-value under which samples reject a group, however that group was found; 0.01 by default.
    #[must_use]
    pub fn level(self, level: f64) -> Self {
        Self { level, blind: self.blind.level(level), ..self }
    }

    /// The format that an exact matrix was read from. By default it is judged from the values.
    #[must_use]
    pub fn precision(self, precision: Precision) -> Self {
        Self { exact: self.exact.precision(precision), ..self }
    }

    /// Divides each variable by its standard deviation first, for columns in different units.
    #[must_use]
    pub fn standardize(self, standardize: bool) -> Self {
        Self { standardize, ..self }
    }

    /// Bounds the work of the search, in the units of the method that runs.
    #[must_use]
    pub fn work_limit(self, limit: u64) -> Self {
        let (blind, exact) = (self.blind.work_limit(limit), self.exact.work_limit(limit));
        Self { blind, exact, gevp: self.gevp.work_limit(limit), ..self }
    }

    /// Ends the blind search after this time with the best group so far, which may then differ
    /// from run to run.
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { blind: self.blind.time_limit(limit), ..self }
    }

    /// Is told of the blind search's progress, and may end it.
    #[must_use]
    pub fn progress(
        self,
        hook: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { blind: self.blind.progress(hook), ..self }
    }

    /// For samples, takes this rung of the [ladder](crate::Fit::ladder), counted from 0, and its
    /// transform.
    #[must_use]
    pub fn rung(self, rung: usize) -> Self {
        Self { rung: Some(rung), blind: self.blind.rung(rung), ..self }
    }

    /// Uses a known group and searches for none.
    #[must_use]
    pub fn group(self, group: Group) -> Self {
        Self { group: Some(group), ..self }
    }

    /// For samples, a fixed fast transform is preferred to a fitted one if it reaches this share
    /// of the best [decorrelation](crate::Score::decorrelation_db); 0.95 by default.
    #[must_use]
    pub fn gain_share(self, gain_share: f64) -> Self {
        Self { gain_share, ..self }
    }

    /// The most runners-up to list; 4 by default. For an exact matrix, 0 saves ranking them.
    #[must_use]
    pub fn alternatives(self, alternatives: usize) -> Self {
        Self { alternatives, ..self }
    }

    /// Replaces the standard library of candidates.
    #[must_use]
    pub fn library(self, library: Library) -> Self {
        Self { library: library.into(), ..self }
    }

    pub(super) fn check(&self, variables: usize) -> Result<(), Error> {
        if self.symmetry == crate::Symmetry::Any {
            let expected = "permutation or signed; only blocks can take any";
            return Err(Error::InvalidArgument {
                name: "the symmetry",
                value: "any".into(),
                expected,
            });
        }
        let shares = [
            ("the level", Some(self.level)),
            ("the gain share", Some(self.gain_share)),
            ("the tolerance", self.tolerance),
            ("the δ threshold", self.delta_threshold),
        ];
        for (name, value) in shares {
            if let Some(value) = value.filter(|value| !(0.0..=1.0).contains(value)) {
                let expected = "a number from 0 to 1";
                return Err(Error::InvalidArgument { name, value: value.to_string(), expected });
            }
        }
        if let Some(library) = self.library.get() {
            Error::check_size("the library", library.variables(), variables)?;
        }
        // With sites, it acts on those.
        self.group
            .iter()
            .filter(|_| !self.has_sites())
            .try_for_each(|group| Error::check_size("the group", group.degree(), variables))
    }

    /// For the methods that have no ladder.
    pub(super) fn refuse_rung(&self) -> Result<(), Error> {
        let Some(rung) = self.rung else { return Ok(()) };
        let expected = "it only with samples and the blind search, and with no group";
        Err(Error::InvalidArgument { name: "the rung", value: rung.to_string(), expected })
    }

    pub(super) fn candidates(&self, variables: usize) -> Result<&Library, Error> {
        if let Some(library) = self.library.get() {
            return Ok(library);
        }
        let standard = Library::standard(variables)?;
        Ok(self.library.get_or_init(|| standard))
    }

    pub(super) fn exact(&self) -> &ExactOptions {
        &self.exact
    }

    pub(super) fn gevp(&self, default_threshold: f64) -> GevpOptions {
        let threshold = self.delta_threshold.unwrap_or(default_threshold);
        self.gevp.clone().seed(self.seed).tolerance(threshold)
    }
}
