//! The transform for a sparse matrix or graph, or for one whose symmetry may turn its sites.

use std::sync::OnceLock;

use ad_discovery::exact::MatchedGroup;
use ad_discovery::matrices::{ActionOptions, matched_action};
use ad_linalg::{Mat, Scalar, SparseMatrix};
use ad_rep::Action;

use super::matrix::gain;
use super::score::{Score, runners_up};
use super::symmetry::{Evidence, Symmetry as Claim};
use super::{Fit, FitOptions, HERMITIAN_TOLERANCE, Input, Method, Verdict};
use crate::blocks::{ROUNDING, SiteSizes, StageHook, on_variables};
use crate::compile::sparse::{Job, Outcome, compile};
use crate::{Error, MAX_BLOCK_SIZE, MAX_VARIABLES, Model, Stage, Symmetry};

/// Up to this size the dense path takes a fraction of a second, whatever the matrix.
const SMALL: usize = 1024;
/// A matrix is sparse if at most one entry in this many is not zero.
const SPARSITY: usize = 16;

/// The options that only exact input has.
#[derive(Clone, Debug, Default)]
pub(super) struct SparseOptions {
    sites: SiteSizes,
    pub(super) group_only: bool,
    max_block: Option<usize>,
    stages: StageHook,
}

impl FitOptions {
    /// For an exact matrix, the runs of variables that move together: one size for all, or each
    /// site's size in order. The group then moves the variables site by site.
    #[must_use]
    pub fn sites(mut self, sizes: &[usize]) -> Self {
        self.sparse.sites = SiteSizes::new(sizes);
        self
    }

    /// For an exact matrix or graph, finds the group and builds no transform.
    #[must_use]
    pub fn group_only(mut self, group_only: bool) -> Self {
        self.sparse.group_only = group_only;
        self
    }

    /// For a sparse matrix or graph, diagonalises the blocks if none has more rows than this, and
    /// otherwise stops at the basis that the group dictates. By default they are diagonalised if
    /// together they take no more work than one of [`MAX_BLOCK_SIZE`].
    #[must_use]
    pub fn max_block(mut self, rows: usize) -> Self {
        self.sparse.max_block = Some(rows.min(2 * MAX_BLOCK_SIZE));
        self
    }

    /// Is told of each long step for a sparse matrix or graph, as it begins.
    #[must_use]
    pub fn stages(mut self, hook: impl Fn(Stage) + Send + Sync + 'static) -> Self {
        self.sparse.stages = StageHook::new(hook);
        self
    }

    #[cfg(feature = "front")]
    pub(crate) fn is_group_only(&self) -> bool {
        self.sparse.group_only
    }

    pub(super) fn has_sites(&self) -> bool {
        !matches!(self.sparse.sites, SiteSizes::Unstated)
    }

    /// Whether only the sparse path can do what is asked, however dense the matrix.
    pub(crate) fn needs_action(&self) -> bool {
        self.symmetry == Symmetry::Signed || self.has_sites()
    }

    /// Whether a matrix of this size and fill takes the sparse path.
    pub(super) fn goes_sparse(&self, size: usize, entries: impl FnOnce() -> usize) -> bool {
        let is_complete_search = matches!(self.method, Method::Auto | Method::Exact)
            && self.group.is_none()
            && self.tolerance.or(self.delta_threshold).is_none();
        self.needs_action()
            || size > MAX_VARIABLES
            || (is_complete_search && size > SMALL && entries() <= size * size / SPARSITY)
    }
}

/// What the sparse path knows beside the group.
#[derive(Clone, Debug)]
pub(super) struct Acting<T> {
    pub(super) matched: MatchedGroup,
    action: Action<T>,
    operator: SparseMatrix<T>,
    dense: OnceLock<Mat<T>>,
    undiagonalised: Option<usize>,
}

impl<T: Scalar> Acting<T> {
    pub(super) fn dense(&self) -> &Mat<T> {
        let fits = self.operator.size() <= MAX_VARIABLES;
        self.dense.get_or_init(|| if fits { self.operator.to_dense() } else { Mat::new() })
    }
}

impl<T: Scalar> Fit<T> {
    pub(super) fn acting(&self) -> Option<&Acting<T>> {
        if let Evidence::Acting(acting) = &self.symmetry.evidence { Some(acting) } else { None }
    }

    /// The symmetry with its signs and turns, if the input was sparse or those were asked for.
    pub fn action(&self) -> Option<&Action<T>> {
        self.acting().map(|acting| &acting.action)
    }

    /// [`Fit::matrix`] at any size, if there is an [`action`](Fit::action).
    pub fn sparse_matrix(&self) -> Option<&SparseMatrix<T>> {
        self.acting().map(|acting| &acting.operator)
    }

    /// The rows of the largest block, if the blocks were too large to diagonalise. The model is then
    /// the basis that the group dictates, and has no eigenvalues.
    pub fn undiagonalised(&self) -> Option<usize> {
        self.acting()?.undiagonalised
    }

    pub(super) fn of_sparse(
        matrix: SparseMatrix<T>,
        is_graph: bool,
        options: &FitOptions,
    ) -> Result<Self, Error> {
        let n = matrix.size();
        let densely = |matrix: &SparseMatrix<T>| match is_graph {
            true => Self::of_graph(matrix.to_dense().as_ref(), options),
            false => Self::of_matrix(matrix.to_dense().as_ref(), options),
        };
        if n == 0 {
            return Err(ad_discovery::Error::NoVariables.into());
        }
        options.check(n).and(crate::compile::check_largest(matrix.largest_magnitude()))?;
        if !options.goes_sparse(n, || matrix.entry_count()) {
            return densely(&matrix);
        }
        check_options(options, is_graph)?;
        let symmetry = matrix.check_hermitian(if is_graph { 0.0 } else { HERMITIAN_TOLERANCE });
        let has_choice = n <= MAX_VARIABLES && !options.needs_action();
        let input = match (is_graph, symmetry) {
            (true, Err(_)) if has_choice => return densely(&matrix),
            (true, Err(_)) => Input::DirectedGraph,
            (true, Ok(())) => Input::Graph,
            (false, symmetry) => symmetry.map(|()| Input::Matrix)?,
        };
        if options.standardize {
            let deviations = super::matrix::roots((0..n).map(|i| matrix.get(i, i).re()))?;
            let correlation = matrix.map(|i, j, entry| entry / (deviations[i] * deviations[j]))?;
            let fit = Self::of_sparse(correlation, false, &options.clone().standardize(false))?;
            return Ok(Self { model: fit.model.standardized_by(deviations), ..fit });
        }

        options.sparse.stages.tell(Stage::Search);
        let search =
            ActionOptions::from(options.exact()).signed(options.symmetry == Symmetry::Signed);
        let search = search.sites(options.sparse.sites.resolve(n, None)?).seed(options.seed);
        let search = options.group.iter().cloned().fold(search, ActionOptions::within);
        let colours = options.graph.colours.iter().filter(|_| is_graph).cloned();
        let search = colours.fold(search, ActionOptions::colours);
        let found = matched_action(std::slice::from_ref(&matrix), &search)?;
        if options.group.as_ref().is_some_and(|given| given != found.action().group()) {
            return Err(Error::NotSymmetric { tolerance: found.tolerance() });
        }
        // Rounding is judged in one way wherever the dense search can run.
        if has_choice && (found.residual() > ROUNDING || !found.looser().is_empty()) {
            return densely(&matrix);
        }
        if is_graph && options.group.is_some() {
            options.graph.check_colours(found.action().group())?;
        }
        let operator = if is_graph {
            options.graph.sparse_operator_of(&matrix, options.symmetry)?
        } else {
            matrix
        };
        let (matched, action) = (MatchedGroup::from(&found), found.into_action());
        let outcome = match options.sparse.group_only {
            true => Outcome::none(&operator)?,
            false => compile(&Job {
                matrix: &operator,
                action: &action,
                defect: matched.residual(),
                max_block: options.sparse.max_block,
                library: (n <= MAX_VARIABLES).then(|| options.candidates(n)).transpose()?,
                stages: &options.sparse.stages,
                seed: options.seed,
            })?,
        };
        let acting = Acting {
            matched,
            action,
            operator,
            dense: OnceLock::new(),
            undiagonalised: outcome.undiagonalised,
        };
        Self::of_outcome(input, acting, outcome, options)
    }

    fn of_outcome(
        input: Input,
        acting: Acting<T>,
        outcome: Outcome,
        options: &FitOptions,
    ) -> Result<Self, Error> {
        let Outcome { transform, eigenvalues, residual, .. } = outcome;
        let gain = eigenvalues.as_deref().and_then(gain);
        let chosen = Score::new(&transform, residual * residual, gain);
        let klt = Score::of_klt(acting.operator.size(), T::IS_COMPLEX, gain);
        let alternatives =
            runners_up(&chosen, eigenvalues.is_some().then_some(klt), options.alternatives);
        let (group, defect) = (on_variables(&acting.action)?, acting.matched.residual());
        let verdict = match group.is_trivial() && acting.action.is_plain() {
            true => Verdict::NoSymmetry,
            false if options.tolerance.is_some() && defect > HERMITIAN_TOLERANCE => {
                Verdict::Approximate
            }
            false => Verdict::Exact,
        };
        let model = Model::new(transform, group.clone(), eigenvalues);
        let evidence = Evidence::Acting(Box::new(acting));
        let claim = Claim::of_exact(group, verdict, (defect, 1.0 - defect * defect), evidence);
        Ok(Self::of_exact(input, Mat::new(), claim, model, (chosen, alternatives)))
    }
}

fn check_options(options: &FitOptions, is_graph: bool) -> Result<(), Error> {
    let refuse =
        |name, expected| Err(Error::InvalidArgument { name, value: "set".into(), expected });
    if !matches!(options.method, Method::Auto | Method::Exact) || options.delta_threshold.is_some()
    {
        let expected = "neither with signs, with sites, or past 8192 variables: only the complete search takes those";
        return refuse("the method or the δ threshold", expected);
    }
    if options.standardize && (is_graph || options.has_sites()) {
        return refuse("standardize", "it only with samples or a covariance, and without sites");
    }
    Ok(())
}
