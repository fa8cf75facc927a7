//! The transform for samples, chosen by the correlation that it removes from held-out rows.

use ad_discovery::Samples;
use ad_linalg::{Scalar, c64, largest_magnitude};
use ad_transforms::Recipe;

use super::contenders::{Contender, Kind, contenders};
use super::matrix::standard_deviations;
use super::score::runners_up;
use super::symmetry::{Symmetry, negated};
use super::{Fit, FitOptions, Input};
use crate::compile::{LEAST_ENTRY, Transform, klt};
use crate::{Error, Model};

impl<T: Scalar> Fit<T> {
    /// The matrix averaged over the group, with the signs of the [negated](Self::negated) variables.
    #[cfg(feature = "report")]
    pub(crate) fn averaged(&self) -> Result<crate::Mat<T>, Error> {
        let sign = |i: usize| if self.negated().binary_search(&i).is_ok() { -1.0 } else { 1.0 };
        let flipped = |a: crate::MatRef<'_, T>| {
            crate::Mat::from_fn(a.nrows(), a.ncols(), |i, j| a[(i, j)] * (sign(i) * sign(j)))
        };
        let average =
            ad_rep::reynolds(&self.symmetry.plain_group()?, flipped(self.matrix()).as_ref())?;
        Ok(flipped(average.as_ref()))
    }

    pub(super) fn of_samples(samples: &Samples<T>, options: &FitOptions) -> Result<Self, Error> {
        if options.has_sites() {
            let (name, expected) = ("the option of sites", "it only with an exact matrix");
            return Err(Error::InvalidArgument { name, value: "set for samples".into(), expected });
        }
        options.check(samples.variables())?;
        let matrix = samples.covariance();
        let varies = samples.count() > 1 && samples.constant_columns().len() < samples.variables();
        if varies && largest_magnitude(matrix.as_ref()) < LEAST_ENTRY {
            let (name, expected) =
                ("the spread of the samples", "samples rescaled to above 1e-145");
            return Err(Error::InvalidArgument {
                name,
                value: format!("{:e}", samples.scale()),
                expected,
            });
        }
        if options.standardize {
            let fit =
                Self::of_samples(&samples.standardized(), &options.clone().standardize(false))?;
            let deviations = standard_deviations(matrix.as_ref())?;
            return Ok(Self {
                model: fit.model.standardized_by(deviations).with_mean(&samples.mean())?,
                ..fit
            });
        }
        let (symmetry, classes) = Symmetry::of_samples(samples, options)?;
        let aligned = negated(samples, &symmetry.negated)?;
        let covariance = aligned.covariance();
        let mut contenders = contenders(&aligned, covariance.as_ref(), &symmetry, options)?;
        let winner = contenders.remove(winner(&contenders, symmetry.holds(), options));
        contenders.sort_by(|a, b| b.gain.total_cmp(&a.gain));
        let others = contenders.into_iter().map(|contender| contender.score);
        let alternatives = runners_up(&winner.score, others, options.alternatives);

        let with_variances = |transform: Transform| -> Result<_, Error> {
            let variances = transform.recipe.variances(covariance.as_ref())?;
            Ok((transform, variances))
        };
        let (mut transform, eigenvalues) = match winner.kind {
            Kind::Matched { transform, eigenvalues, .. } if symmetry.holds() => {
                (transform, eigenvalues)
            }
            Kind::Matched { transform, .. } | Kind::Fixed(transform) => with_variances(transform)?,
            Kind::Klt => klt(covariance.as_ref())?,
        };
        if !symmetry.negated.is_empty() {
            let mut signs = vec![c64::ONE; samples.variables()];
            symmetry.negated.iter().for_each(|&column| signs[column] = -c64::ONE);
            transform.recipe =
                Recipe::sequence(vec![Recipe::block_diagonal(1, &signs)?, transform.recipe])?;
        }
        Ok(Self {
            input: Input::Samples,
            samples: Some(samples.count()),
            transform: winner.score.with_recipe(&transform.recipe),
            model: Model::new(transform, symmetry.group.clone(), Some(eigenvalues))
                .with_mean(&samples.mean())?,
            matrix,
            symmetry,
            alternatives,
            classes,
        })
    }
}

/// Applies the rule in the docs of [`Fit`]. The group's transform, if any, is the first contender.
fn winner(contenders: &[Contender], symmetry_holds: bool, options: &FitOptions) -> usize {
    let is_matched = matches!(contenders[0].kind, Kind::Matched { .. });
    if is_matched && (options.rung.is_some() || symmetry_holds && contenders[0].is_fixed()) {
        return 0;
    }
    let enough = options.gain_share * contenders.iter().map(|c| c.gain).fold(0.0, f64::max);
    let better = |best: usize, next: usize| {
        if contenders[next].beats(&contenders[best]) { next } else { best }
    };
    let best_fixed = (0..contenders.len()).filter(|&k| contenders[k].is_fixed()).reduce(better);
    match best_fixed {
        Some(index) if contenders[index].gain >= enough => index,
        _ if symmetry_holds || contenders[0].gain >= enough => 0,
        _ => contenders.iter().position(|c| matches!(c.kind, Kind::Klt)).unwrap_or(0),
    }
}
