use ad_discovery::library::TransformScore;
use ad_transforms::{Kernel, Recipe};

use crate::Label;
use crate::compile::{Transform, dense_operations};

/// How well a transform does, and at what cost.
#[derive(Clone, Debug, PartialEq)]
pub struct Score {
    name: String,
    recipe: Option<Recipe>,
    description: String,
    operations: u64,
    off_diagonal_energy: f64,
    coding_gain_db: Option<f64>,
    decorrelation_db: Option<f64>,
    source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Source {
    Klt,
    /// A transform of the variables in their own order.
    Library,
    /// One that reads them in the order of a group or a hidden grid.
    Found,
}

impl Score {
    /// A short lower-case name that holds the names of the kernels.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The recipe; `None` for a KLT that is listed without having been computed.
    pub fn recipe(&self) -> Option<&Recipe> {
        self.recipe.as_ref()
    }

    /// The recipe on one line, such as `permute, then hartley(24) ⊗ hartley(40)`.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// An estimate of the real additions and multiplications per row.
    pub fn operations(&self) -> u64 {
        self.operations
    }

    /// `‖offdiag(UᴴRU)‖² / ‖R‖²` for [`Fit::matrix`](crate::Fit::matrix). Past 1024 variables it
    /// may be estimated from random vectors.
    pub fn off_diagonal_energy(&self) -> f64 {
        self.off_diagonal_energy
    }

    /// The coding gain, on held-out rows for samples. `None` for an exact matrix that is singular
    /// or indefinite, such as a Laplacian.
    pub fn coding_gain_db(&self) -> Option<f64> {
        self.coding_gain_db
    }

    /// For samples, the correlation that the transform removes: its coding gain less that of no
    /// transform. Unequal variances, dead columns and exact linear relations earn nothing.
    pub fn decorrelation_db(&self) -> Option<f64> {
        self.decorrelation_db
    }

    /// The score with its decorrelation, given the coding gain of no transform.
    pub(super) fn over(self, baseline: f64) -> Self {
        Self { decorrelation_db: self.coding_gain_db.map(|gain| gain - baseline), ..self }
    }

    pub(super) fn new(transform: &Transform, energy: f64, gain: Option<f64>) -> Self {
        let source = if transform.is_klt { Source::Klt } else { Source::Found };
        Self::of_recipe(&transform.name, &transform.recipe, source, (energy, gain))
    }

    pub(super) fn of_library(score: &TransformScore, has_gain: bool) -> Self {
        let figures = (score.off_diagonal_energy(), has_gain.then(|| score.coding_gain_db()));
        Self::of_recipe(score.name(), score.recipe(), Source::Library, figures)
    }

    fn of_recipe(name: &str, recipe: &Recipe, source: Source, figures: (f64, Option<f64>)) -> Self {
        Self {
            name: name.into(),
            recipe: Some(recipe.clone()),
            description: recipe.to_string(),
            operations: recipe.operations(),
            off_diagonal_energy: figures.0,
            coding_gain_db: figures.1,
            decorrelation_db: None,
            source,
        }
    }

    /// The KLT diagonalises by definition, so it is listed without being computed.
    pub(super) fn of_klt(len: usize, complex: bool, coding_gain_db: Option<f64>) -> Self {
        Self {
            name: "klt".into(),
            recipe: None,
            description: format!("dense({len})"),
            operations: dense_operations(len, complex),
            off_diagonal_energy: 0.0,
            coding_gain_db,
            decorrelation_db: None,
            source: Source::Klt,
        }
    }

    pub(super) fn with_recipe(self, recipe: &Recipe) -> Self {
        let (description, operations) = (recipe.to_string(), recipe.operations());
        Self { recipe: Some(recipe.clone()), description, operations, ..self }
    }

    pub(crate) fn is_klt(&self) -> bool {
        self.source == Source::Klt
    }
}

/// The first `count` of `ranked` that are not the chosen transform, with the KLT among them.
/// One kernel in two orders of the variables gets two names.
pub(super) fn runners_up(
    chosen: &Score,
    ranked: impl IntoIterator<Item = Score>,
    count: usize,
) -> Vec<Score> {
    let mut places = count.saturating_sub(usize::from(!chosen.is_klt()));
    let mut listed: Vec<Score> = Vec::new();
    for mut score in ranked {
        let is_twin = |other: &Score| {
            (other.is_klt() && score.is_klt()) || (other.recipe == score.recipe && !score.is_klt())
        };
        let repeats = is_twin(chosen) || listed.iter().any(is_twin);
        if count > 0 && !repeats && (score.is_klt() || places > 0) {
            let has_name = |other: &Score| other.name == score.name;
            if has_name(chosen) || listed.iter().any(has_name) {
                let permuted = score.source == Source::Found;
                score.name += if permuted { ", permuted" } else { ", unpermuted" };
            }
            places -= usize::from(!score.is_klt());
            listed.push(score);
        }
    }
    listed
}

/// A transform of the library, with its coefficients labelled if it has a kernel for each axis.
pub(crate) fn from_library(
    name: &str,
    recipe: &Recipe,
    shape: &[usize],
    kernels: &[Kernel],
) -> Transform {
    let axes: Vec<_> =
        kernels.iter().zip(shape).map(|(&kernel, &side)| Label::of_kernel(kernel, side)).collect();
    let labels = match axes.len() {
        0 => vec![Label::default(); recipe.len()],
        _ => Label::of_product(axes.iter().map(Vec::as_slice)),
    };
    Transform::fixed(name.into(), recipe.clone(), labels, shape)
}
