//! A group for columns in an unknown order.

use ad_groups::Group;
use ad_linalg::{Mat, Scalar};
use ad_rep::Commutant;

use super::EstimateOptions;
use super::target::{Rule, Target};
use super::validation::Validation;
use crate::blind::{self, BlindOptions};
use crate::{Error, Samples};

const WORK_LIMIT: u64 = 1_000_000_000;
/// If the classes in hand have this share of the weight, the columns are in a telling order.
const EXPLAINED: f64 = 0.85;

/// The average over the group that a blind search finds, unless the `chosen` terms suffice.
pub(super) fn discovered<T: Scalar>(
    validation: &Validation<T>,
    chosen: &[Target<T>],
    weights: &[f64],
    options: &EstimateOptions,
) -> Result<Option<Target<T>>, Error> {
    let work_limit = options.work_limit.unwrap_or(WORK_LIMIT);
    let (whole, size) = (validation.whole(), validation.rows().ncols());
    // The search cannot finish one proposal on less than the cube of the size.
    let of_classes = weights.iter().zip(chosen).filter(|(_, target)| target.is_class());
    let explained = of_classes.map(|(weight, _)| weight).sum::<f64>() / weights.iter().sum::<f64>();
    let is_idle = options.group.is_some() || validation.folds().is_empty() || explained > EXPLAINED;
    if is_idle || work_limit < (size as u64).pow(3) || size > blind::MAX_VARIABLES {
        return Ok(None);
    }
    let settings = BlindOptions::default().seed(options.seed).work_limit(work_limit);
    // Given no rows, the search tests by Gaussian theory, which is far quicker than resampling.
    // Heavy tails have been weighted down, and the folds have the last word.
    let search = |covariance: &Mat<T>, count: usize| -> Result<Group, Error> {
        let samples = Samples::from_covariance(covariance.as_ref(), count)?;
        Ok(blind::search(&samples, &settings)?.group().clone())
    };
    let group = search(whole.covariance(), whole.count)?;
    if group.is_trivial() || is_among(&group, chosen)? {
        return Ok(None);
    }
    Ok(Some(Target::new(Rule::Discovered(validation.found_apart(group, search)?.into()))))
}

fn is_among<T: Scalar>(group: &Group, chosen: &[Target<T>]) -> Result<bool, Error> {
    let class = Commutant::new::<T>(group)?;
    for other in chosen.iter().filter(|target| !target.standardized).filter_map(Target::group) {
        if Commutant::new::<T>(&other)? == class {
            return Ok(true);
        }
    }
    Ok(false)
}
