//! The choice of the terms that are worth weighing.

use std::sync::Arc;

use ad_linalg::{Mat, Scalar};

use super::blend::Fitted;
use super::class::Class;
use super::matrices::{correlation, weighted_sum};
use super::stationary::Stationary;
use super::tails::{distances, row_weights, test_weights};
use super::target::{Rule, Target};
use super::validation::Validation;
use crate::Error;
use crate::invariance::parallel::map_indices;
use crate::library::{Library, Projection, least};

/// The groups, and as many transforms, that go on from the fit to all rows to the held-out trial.
const NOMINEES: usize = 6;
/// The groups, and as many transforms, that the trial keeps: for the covariances, and for the
/// correlations. Classes of one kind are much alike, so both kinds are always kept.
const KEPT: usize = 2;
const KEPT_STANDARDIZED: usize = 1;
/// The shares at which a nominee is tried: as a correction, and as nearly the whole answer.
const TRIAL_SHARES: [f64; 2] = [0.3, 0.9];
/// The trial stops taking folds once it has this many rows.
const TRIAL_ROWS: usize = 200;

/// The terms to weigh. If the tails are heavy, this also reweights the rows of `validation`.
pub(super) fn targets<T: Scalar>(
    validation: &mut Validation<T>,
    library: &Library,
) -> Result<Vec<Target<T>>, Error> {
    let mut targets = [Rule::Sample, Rule::Diagonal, Rule::Scalar].map(Target::new).to_vec();
    if validation.folds().is_empty() || library.variables() == 1 {
        return Ok(targets);
    }
    let pilot = Pilot::new(validation, &targets)?;
    let projections = library.projections(&pilot.whole)?;
    let mut classes = pilot.best_classes(validation, &projections, false, KEPT)?;
    classes.insert(0, stationary(&projections, library.variables())?);
    let of_correlations = library.projections(&correlation(&pilot.whole).0)?;
    classes.extend(pilot.best_classes(validation, &of_correlations, true, KEPT_STANDARDIZED)?);

    if validation.whole().robust.is_some() {
        // Large rows may differ in shape and not only in size, and then they must be heard.
        let plain = [&targets[0]].into_iter().chain(classes.iter().take(2)).map(Target::unweighted);
        targets.extend(plain.collect::<Vec<_>>());
    }
    if !validation.has_known_group() {
        let spectrum = |standardized| Target { standardized, ..Target::new(Rule::Spectrum) };
        targets.extend([false, true].map(spectrum));
    }
    targets.extend([Rule::Tree, Rule::Factors, Rule::Sparse].map(Target::new));
    targets.extend(classes);
    Ok(targets)
}

/// The best estimate that uses no class, for all the rows and for the folds of the trial.
struct Pilot<T> {
    whole: Mat<T>,
    folds: Vec<Mat<T>>,
    total_weight: f64,
}

impl<T: Scalar> Pilot<T> {
    /// `targets` start with the sample covariance.
    fn new(validation: &mut Validation<T>, targets: &[Target<T>]) -> Result<Self, Error> {
        let mut weights = validation.fit(targets)?;
        let mut whole = validation.blend(targets, &weights, validation.whole())?;
        let has_every_row = validation.rows().nrows() == validation.whole().count;
        // In a long table, or after averaging over a group, one row counts for little in the estimate.
        let own_weight =
            if validation.has_known_group() || !has_every_row { 0.0 } else { weights[0] };
        let distances = distances(validation.rows(), &whole, own_weight)?;
        if let Some(rows) = row_weights::<T>(&distances, whole.nrows()) {
            let tested = validation.folds().iter().flat_map(|fold| &fold.held_out);
            validation.temper(&test_weights(&distances, &tested.copied().collect::<Vec<_>>()));
            if has_every_row {
                validation.reweight(rows)?;
            }
            weights = validation.fit(targets)?;
            whole = validation.blend(targets, &weights, validation.whole())?;
        }
        let wanted = TRIAL_ROWS.div_ceil(validation.folds()[0].held_out.len()).max(3);
        let folds = validation.folds().iter().take(wanted);
        let folds = folds.map(|fold| validation.blend(targets, &weights, &fold.training));
        Ok(Self {
            whole,
            folds: folds.collect::<Result<_, _>>()?,
            total_weight: weights.iter().sum(),
        })
    }

    /// The `count` groups and `count` transforms that, mixed into the pilot, best predict held-out
    /// rows; best first.
    fn best_classes(
        &self,
        validation: &Validation<T>,
        projections: &[Projection<'_>],
        standardized: bool,
        count: usize,
    ) -> Result<Vec<Target<T>>, Error> {
        let nominees = nominees(projections, validation.whole().count);
        let audition = |index: usize| {
            let candidate = nominees[index].candidate;
            let rule = Rule::Candidate(candidate.clone(), Arc::new(Class::of(candidate)?));
            let target = Target { standardized, ..Target::new(rule) };
            Ok((self.loss_with(&target, validation)?, target))
        };
        let mut tried: Vec<(f64, Target<T>)> =
            map_indices(nominees.len(), audition).into_iter().collect::<Result<_, Error>>()?;
        tried.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut seen = [0, 0];
        let has_room = |target: &Target<T>| {
            let of_kind = &mut seen[usize::from(target.group().is_some())];
            *of_kind += 1;
            *of_kind <= count
        };
        Ok(tried.into_iter().map(|(_, target)| target).filter(has_room).collect())
    }

    fn loss_with(&self, target: &Target<T>, validation: &Validation<T>) -> Result<f64, Error> {
        let mut losses = [0.0; TRIAL_SHARES.len()];
        for (pilot, fold) in self.folds.iter().zip(validation.folds()) {
            let term = validation.term(target, &fold.training)?;
            for (loss, share) in losses.iter_mut().zip(TRIAL_SHARES) {
                let mixed = weighted_sum([pilot, &term], &[1.0 - share, share * self.total_weight]);
                *loss += Fitted::new(&mixed, &fold.test).map_or(f64::INFINITY, |fit| fit.loss());
            }
        }
        Ok(losses.into_iter().fold(f64::INFINITY, f64::min))
    }
}

/// The groups and the transforms that promise most.
///
/// A class of `k` constraints removes `k` units of noise and departs from the samples by its
/// deviance `D`. The best linear shrinkage towards it gains about `k²/D`, and at most `k`.
fn nominees<'a>(projections: &'a [Projection<'a>], rows: usize) -> Vec<&'a Projection<'a>> {
    let promise = |fit: &Projection<'_>| {
        let constraints = fit.constraints as f64;
        constraints * constraints / (rows as f64 * fit.deviance + 0.25 * constraints)
    };
    let best = |has_group: bool| {
        let of_kind = projections.iter().filter(|fit| fit.candidate.group().is_some() == has_group);
        let fits: Vec<_> = of_kind.filter(|fit| is_new(fit)).collect();
        let keys: Vec<f64> = fits.iter().map(|fit| -promise(fit)).collect();
        least(fits, &keys, NOMINEES)
    };
    [best(true), best(false)].concat()
}

/// Whether the class is neither everything nor the diagonal, which are terms already.
fn is_new(fit: &Projection<'_>) -> bool {
    fit.constraints > 0 && fit.candidate.recipe().is_none_or(|recipe| recipe.operations() > 0)
}

/// The stationary class of the shape on which the DCT-II, its fast approximation, does best.
fn stationary<T: Scalar>(projections: &[Projection<'_>], size: usize) -> Result<Target<T>, Error> {
    let is_dct = |fit: &&Projection<'_>| {
        fit.candidate.recipe().is_some_and(|recipe| recipe.kernel_names() == ["dct2"])
    };
    let best = projections.iter().filter(is_dct).min_by(|a, b| a.deviance.total_cmp(&b.deviance));
    let class = Stationary::new(best.map_or(&[size], |fit| fit.candidate.shape()))?;
    Ok(Target::new(Rule::Stationary(Arc::new(class))))
}
