//! The transforms that samples could get, each with the correlation that it removes.

use ad_discovery::library::{Layout, TransformScore};
use ad_discovery::{Samples, held_out_coding_gain_db, off_diagonal_energy};
use ad_linalg::{MatRef, Scalar};
use ad_transforms::Recipe;

use super::FitOptions;
use super::score::{Score, from_library};
use super::symmetry::Symmetry;
use crate::Error;
use crate::compile::{Compiled, Transform, grid};

/// In noise, only correlations near the strongest are trusted as edges of a hidden grid.
const NEARNESS: grid::Nearness = grid::Nearness::Correlation(0.5);

/// A transform in the running.
pub(super) struct Contender {
    pub(super) score: Score,
    /// Its decorrelation in dB, less what a search for its order could owe to chance.
    pub(super) gain: f64,
    pub(super) kind: Kind,
}

pub(super) enum Kind {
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
    /// `baseline` is the coding gain of no transform.
    fn new(score: Score, kind: Kind, baseline: f64) -> Self {
        let score = score.over(baseline);
        Self { gain: score.decorrelation_db().unwrap_or(0.0), score, kind }
    }

    /// Whether its basis owes nothing to the covariance but an order of the variables.
    pub(super) fn is_fixed(&self) -> bool {
        matches!(self.kind, Kind::Fixed(_) | Kind::Matched { fixed: true, .. })
    }

    /// The earlier of two equal gains stays, so the library keeps its name for a grid in plain order.
    pub(super) fn beats(&self, earlier: &Self) -> bool {
        self.gain > earlier.gain + 1e-9
    }
}

/// The group's transform if there is a group, then the KLT, then the fixed transforms.
pub(super) fn contenders<T: Scalar>(
    samples: &Samples<T>,
    covariance: MatRef<'_, T>,
    symmetry: &Symmetry<T>,
    options: &FitOptions,
) -> Result<Vec<Contender>, Error> {
    let size = samples.variables();
    let baseline = gain_of(samples, &Recipe::identity(size)?)?;
    let klt = || held_out_coding_gain_db(samples, Recipe::klt);
    let others = || structured(samples, covariance, symmetry, options, baseline);
    // The KLT's eigenproblems take about as long as all the rest.
    #[cfg(feature = "rayon")]
    let (all, gain) = rayon::join(others, klt);
    #[cfg(not(feature = "rayon"))]
    let (all, gain) = (others(), klt());
    let (mut all, score) = (all?, Score::of_klt(size, T::IS_COMPLEX, Some(gain?)));
    let place = all.partition_point(|other| matches!(other.kind, Kind::Matched { .. }));
    all.insert(place, Contender::new(score, Kind::Klt, baseline));
    Ok(all)
}

fn gain_of<T: Scalar>(samples: &Samples<T>, recipe: &Recipe) -> Result<f64, Error> {
    Ok(held_out_coding_gain_db(samples, |_| Ok::<_, ad_discovery::Error>(recipe.clone()))?)
}

/// All the contenders but the KLT.
fn structured<T: Scalar>(
    samples: &Samples<T>,
    covariance: MatRef<'_, T>,
    symmetry: &Symmetry<T>,
    options: &FitOptions,
    baseline: f64,
) -> Result<Vec<Contender>, Error> {
    let size = samples.variables();
    let contender = |score: Score, kind: Kind| Contender::new(score, kind, baseline);
    let score_of = |transform: &Transform, gain: f64| -> Result<Score, Error> {
        Ok(Score::new(transform, off_diagonal_energy(&transform.recipe, covariance)?, Some(gain)))
    };

    let (mut all, group) = (Vec::new(), symmetry.plain_group()?);
    if !group.is_trivial() {
        let compiled = Compiled::new(&group, Some(covariance))?;
        let (transform, eigenvalues) = compiled.complete(covariance)?;
        let score = score_of(
            &transform,
            held_out_coding_gain_db(samples, |train| compiled.recipe_for(train))?,
        )?;
        all.push(contender(
            score,
            Kind::Matched { transform, eigenvalues, fixed: compiled.is_fixed() },
        ));
    }
    let is_settled = symmetry.holds() && all.first().is_some_and(Contender::is_fixed);

    let library = options.candidates(size)?;
    let of_library = |score: &TransformScore| {
        from_library(score.name(), score.recipe(), score.shape(), score.kernels())
    };
    // Removing a relation earns nothing, but doing nothing leaves it whole.
    let is_related = !samples.linear_relations().is_empty();
    for score in library.rank_transforms(samples)? {
        if !is_related || score.recipe().operations() > 0 {
            all.push(contender(Score::of_library(&score, true), Kind::Fixed(of_library(&score))));
        }
    }
    if let Some(transform) = grid::propose(covariance, NEARNESS)? {
        all.push(contender(
            score_of(&transform, gain_of(samples, &transform.recipe)?)?,
            Kind::Fixed(transform),
        ));
    }
    if !is_settled
        && let Some(layout) = Layout::of_samples(samples)?
        && let Some(best) = library.rank_transforms(&samples.select(layout.order())?)?.first()
    {
        let steps = vec![Recipe::permutation(layout.order().to_vec())?, best.recipe().clone()];
        let transform =
            Transform { recipe: Recipe::sequence(steps)?, shape: None, ..of_library(best) };
        let mut hidden =
            contender(score_of(&transform, best.coding_gain_db())?, Kind::Fixed(transform));
        // The order has seen the held-out rows. The best of `M!` gains about `log M!` nats by luck.
        let luck: f64 = (2..=size).map(|k| 20.0 * (k as f64).log10()).sum();
        hidden.gain -= luck / (size * samples.count()) as f64;
        if all.iter().filter(|other| other.is_fixed()).all(|other| hidden.beats(other)) {
            all.push(hidden);
        }
    }
    Ok(all)
}
