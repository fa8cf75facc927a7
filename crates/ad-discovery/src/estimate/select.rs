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
    let mut classes = pilot.best(validation, stationary)?;
    for standardized in [false, true] {
        let mut nominees = Vec::new();
        for order in &orders {
            nominees.extend(order.nominees(standardized, validation.whole().count)?);
        }
        classes.extend(pilot.best(validation, nominees)?);
    }

    if validation.whole().robust.is_some() {
        // Large rows may differ in shape and not only in size, and then they must be heard.
        let plain = [&targets[0]].into_iter().chain(classes.iter().take(2)).map(Target::unweighted);
        targets.extend(plain.collect::<Vec<_>>());
    }
    if !validation.has_known_group() {
        targets.push(Target::new(Rule::Spectrum));
    }
    targets.extend([Rule::Tree, Rule::Factors].map(Target::new));
    let sparse = orders.iter().map(|order| order.target(Rule::Sparse)).collect();
    targets.extend(pilot.best(validation, sparse)?);
    targets.extend(classes);
    Ok(targets)
}

/// The best estimate that uses no class, for all the rows and for each fold.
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
        // After averaging over a group, one row counts for little in the estimate.
        let own_weight = if validation.has_known_group() { 0.0 } else { weights[0] };
        // Weights need every row, which a long table does not hold.
        if !validation.is_long()
            && let distances = distances(validation.rows(), &whole, own_weight)?
            && let Some(rows) = row_weights::<T>(&distances, whole.nrows())
        {
            let tested = validation.folds().iter().flat_map(|fold| &fold.held_out);
            validation.temper(&test_weights(&distances, &tested.copied().collect::<Vec<_>>()));
            validation.reweight(&rows)?;
            weights = validation.fit(targets)?;
            whole = validation.blend(targets, &weights, validation.whole())?;
        }
        let folds = validation.folds().iter();
        let folds = folds.map(|fold| validation.blend(targets, &weights, &fold.training));
        Ok(Self {
            whole,
            folds: folds.collect::<Result<_, _>>()?,
            total_weight: weights.iter().sum(),
        })
    }

    /// The group and the other class that, mixed into the pilot, best predict held-out rows; best
    /// first. Classes of one kind are much alike, so one of each is kept.
    fn best(
        &self,
        validation: &Validation<T>,
        nominees: Vec<Target<T>>,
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
        let mut is_taken = [false; 2];
        let has_room = |target: &Target<T>| {
            !std::mem::replace(&mut is_taken[usize::from(target.group().is_some())], true)
        };
        Ok(tried.into_iter().map(|(_, target)| target).filter(has_room).collect())
    }

    fn loss_with(&self, target: &Target<T>, validation: &Validation<T>) -> Result<f64, Error> {
        let mut loss = 0.0;
        for (pilot, fold) in self.folds.iter().zip(validation.folds()) {
            let term = validation.term(target, &fold.training)?;
            let mixed = weighted_sum([pilot, &term], &[0.5, 0.5 * self.total_weight]);
            loss += Fitted::new(&mixed, &fold.test).map_or(f64::INFINITY, |fit| fit.loss());
        }
        Ok(loss)
    }
}
