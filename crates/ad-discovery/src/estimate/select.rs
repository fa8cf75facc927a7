//! The choice of the terms that are worth weighing.

use ad_linalg::{Mat, Scalar};

use super::blend::Fitted;
use super::matrices::weighted_sum;
use super::orders::{Order, hidden_order};
use super::tails::{distances, row_weights, test_weights};
use super::target::{Rule, Target};
use super::validation::Validation;
use crate::Error;
use crate::invariance::parallel::map_indices;
use crate::library::Library;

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
    let mut orders = vec![Order::new(library, &pilot.whole)?];
    orders.extend(hidden_order(validation, library, &pilot.whole, &orders[0])?);
    let stationary = orders
        .iter()
        .map(|order| order.stationary(library.variables()))
        .collect::<Result<_, _>>()?;
    let mut classes = pilot.best(validation, stationary, 1)?;
    for (standardized, count) in [(false, KEPT), (true, KEPT_STANDARDIZED)] {
        let mut nominees = Vec::new();
        for order in &orders {
            nominees.extend(order.nominees(standardized, validation.whole().count)?);
        }
        classes.extend(pilot.best(validation, nominees, count)?);
    }

    if validation.whole().robust.is_some() {
        // Large rows may differ in shape and not only in size, and then they must be heard.
        let plain = [&targets[0]].into_iter().chain(classes.iter().take(2)).map(Target::unweighted);
        targets.extend(plain.collect::<Vec<_>>());
    }
    if !validation.has_known_group() {
        let spectrum = |standardized| Target { standardized, ..Target::new(Rule::Spectrum) };
        targets.extend([false, true].map(spectrum));
    }
    targets.extend([Rule::Tree, Rule::Factors].map(Target::new));
    let sparse = orders.iter().map(|order| order.target(Rule::Sparse)).collect();
    targets.extend(pilot.best(validation, sparse, 1)?);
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

    /// The `count` groups and `count` other classes that, mixed into the pilot, best predict
    /// held-out rows; best first.
    fn best(
        &self,
        validation: &Validation<T>,
        nominees: Vec<Target<T>>,
        count: usize,
    ) -> Result<Vec<Target<T>>, Error> {
        if nominees.len() == 1 {
            return Ok(nominees);
        }
        let audition = |index: usize| {
            Ok((self.loss_with(&nominees[index], validation)?, nominees[index].clone()))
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
