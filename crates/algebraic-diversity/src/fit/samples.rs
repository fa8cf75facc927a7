//! The transform for samples, chosen by its coding gain on held-out rows.

use ad_discovery::{Samples, held_out_coding_gain_db, off_diagonal_energy};
use ad_linalg::{MatRef, Scalar, largest_magnitude};
use ad_transforms::Recipe;

use super::matrix::standard_deviations;
use super::score::{Score, from_library, runners_up};
use super::symmetry::Symmetry;
use super::{Fit, FitOptions, Input};
use crate::compile::{Compiled, LEAST_ENTRY, Transform, grid, klt};
use crate::{Error, Model};

/// In noise, only correlations near the strongest are trusted as edges of a hidden grid.
const NEARNESS: grid::Nearness = grid::Nearness::Correlation(0.5);

/// A transform in the running.
struct Contender {
    score: Score,
    gain: f64,
    kind: Kind,
}

enum Kind {
    /// The group's own, with the eigenvalues of the averaged covariance.
    Matched {
        transform: Transform,
        eigenvalues: Vec<f64>,
        fixed: bool,
    },
    /// From the library, or on a hidden grid.
    Fixed(Transform),
    Klt,
}

impl Contender {
    fn new(score: Score, kind: Kind) -> Self {
        Self { gain: score.coding_gain_db().unwrap_or(0.0), score, kind }
    }
}

impl<T: Scalar> Fit<T> {
    pub(super) fn of_samples(samples: &Samples<T>, options: &FitOptions) -> Result<Self, Error> {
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
        let library = options.candidates(samples.variables())?;
        let classes = library.rank(samples)?;
        let symmetry =
            Symmetry::of_samples(samples, matrix.as_ref(), (library, &classes), options)?;

        let mut contenders = fitted_contenders(samples, matrix.as_ref(), &symmetry)?;
        for score in library.rank_transforms(samples)? {
            let kind = Kind::Fixed(from_library(
                score.name(),
                score.recipe(),
                score.shape(),
                score.kernels(),
            ));
            contenders.push(Contender::new(Score::of_library(&score, true), kind));
        }
        contenders.extend(grid_contender(samples, matrix.as_ref())?);
        let winner = contenders.remove(winner(&contenders, symmetry.holds(), options.gain_share));
        contenders.sort_by(|a, b| b.gain.total_cmp(&a.gain));
        let others = contenders.into_iter().map(|contender| contender.score);
        let alternatives = runners_up(&winner.score, others, options.alternatives);

        let with_variances = |transform: Transform| -> Result<_, Error> {
            let variances = transform.recipe.variances(matrix.as_ref())?;
            Ok((transform, variances))
        };
        let (transform, eigenvalues) = match winner.kind {
            Kind::Matched { transform, eigenvalues, .. } if symmetry.holds() => {
                (transform, eigenvalues)
            }
            Kind::Matched { transform, .. } | Kind::Fixed(transform) => with_variances(transform)?,
            Kind::Klt => klt(matrix.as_ref())?,
        };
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

/// The group's transform, if there is a group, and the KLT.
fn fitted_contenders<T: Scalar>(
    samples: &Samples<T>,
    covariance: MatRef<'_, T>,
    symmetry: &Symmetry<T>,
) -> Result<Vec<Contender>, Error> {
    let mut contenders = Vec::new();
    if !symmetry.group.is_trivial() {
        let compiled = Compiled::new(&symmetry.group, Some(covariance))?;
        let (transform, eigenvalues) = compiled.complete(covariance)?;
        let gain = held_out_coding_gain_db(samples, |train| compiled.recipe_for(train))?;
        let score = score_of(&transform, covariance, gain)?;
        contenders.push(Contender::new(
            score,
            Kind::Matched { transform, eigenvalues, fixed: compiled.is_fixed() },
        ));
    }
    let gain = held_out_coding_gain_db(samples, Recipe::klt)?;
    contenders.push(Contender::new(
        Score::of_klt(samples.variables(), T::IS_COMPLEX, Some(gain)),
        Kind::Klt,
    ));
    Ok(contenders)
}

fn grid_contender<T: Scalar>(
    samples: &Samples<T>,
    covariance: MatRef<'_, T>,
) -> Result<Option<Contender>, Error> {
    let Some(transform) = grid::propose(covariance, NEARNESS)? else { return Ok(None) };
    let gain = held_out_coding_gain_db(samples, |_| {
        Ok::<_, ad_discovery::Error>(transform.recipe.clone())
    })?;
    Ok(Some(Contender::new(score_of(&transform, covariance, gain)?, Kind::Fixed(transform))))
}

fn score_of<T: Scalar>(
    transform: &Transform,
    covariance: MatRef<'_, T>,
    gain: f64,
) -> Result<Score, Error> {
    let energy = off_diagonal_energy(&transform.recipe, covariance)?;
    Ok(Score::new(transform, energy, Some(gain)))
}

/// Applies the rule in the docs of [`Fit`]. The group's transform, if any, is the first contender.
fn winner(contenders: &[Contender], symmetry_holds: bool, gain_share: f64) -> usize {
    // The first of two equal gains stays, so the library keeps its name for a grid in plain order.
    const TIE: f64 = 1e-9;
    if symmetry_holds && matches!(contenders[0].kind, Kind::Matched { fixed: true, .. }) {
        return 0;
    }
    let enough = gain_share * contenders.iter().map(|c| c.gain).fold(0.0, f64::max);
    let is_fixed = |&index: &usize| {
        !matches!(contenders[index].kind, Kind::Klt | Kind::Matched { fixed: false, .. })
    };
    let better = |best: usize, next: usize| {
        if contenders[next].gain > contenders[best].gain + TIE { next } else { best }
    };
    let best_fixed = (0..contenders.len()).filter(is_fixed).reduce(better);
    match best_fixed {
        Some(index) if contenders[index].gain >= enough => index,
        _ if symmetry_holds || contenders[0].gain >= enough => 0,
        _ => contenders.iter().position(|c| matches!(c.kind, Kind::Klt)).unwrap_or(0),
    }
}
