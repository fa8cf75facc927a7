//! The ranking of fixed transforms.

use ad_linalg::{Mat, MatRef, Scalar, check_hermitian};
use ad_transforms::{Kernel, Recipe};

use super::screen::{probe, probed_energy};
use super::{Candidate, Library};
use crate::error::check_size;
use crate::exact::MAX_ROUNDING;
use crate::measures::{Tame, off_diagonal_share};
use crate::{Error, Samples, coding_gain_db, off_diagonal_energy};

/// Off-diagonal energies under this are rounding noise, and count as equal.
const EXACT_ENERGY: f64 = 1e-26;
/// Past this many columns only a few transforms of an exact matrix are scored.
const LARGE: usize = 1024;
const FEW: usize = 3;

/// How well one fixed transform decorrelates a table or diagonalises a matrix.
#[derive(Clone, Debug)]
pub struct TransformScore {
    name: String,
    shape: Vec<usize>,
    kernels: Vec<Kernel>,
    recipe: Recipe,
    coding_gain_db: f64,
    off_diagonal_energy: f64,
}

impl TransformScore {
    /// The candidate's [`transform_name`](Candidate::transform_name).
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The candidate's [`shape`](Candidate::shape).
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The candidate's [`kernels`](Candidate::kernels).
    pub fn kernels(&self) -> &[Kernel] {
        &self.kernels
    }

    /// The transform.
    pub fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    /// The [coding gain](crate::coding_gain_db). For samples it is held out, and comparable with
    /// [`held_out_coding_gain_db`](crate::held_out_coding_gain_db). It is 0 for a matrix that
    /// gives some coefficient a negative variance.
    pub fn coding_gain_db(&self) -> f64 {
        self.coding_gain_db
    }

    /// The [off-diagonal energy](crate::off_diagonal_energy) of the matrix that the gain is taken on.
    pub fn off_diagonal_energy(&self) -> f64 {
        self.off_diagonal_energy
    }

    fn new(candidate: &Candidate, recipe: &Recipe, variances: &[f64], off: f64) -> Self {
        Self {
            name: candidate.transform_name().unwrap_or_default().to_owned(),
            shape: candidate.shape().to_vec(),
            kernels: candidate.kernels().to_vec(),
            recipe: recipe.clone(),
            coding_gain_db: coding_gain_db(variances).unwrap_or(0.0),
            off_diagonal_energy: off,
        }
    }

    fn is_level_with(&self, other: &Self) -> bool {
        (self.coding_gain_db - other.coding_gain_db).abs() < 1e-9
            && are_level(self.off_diagonal_energy, other.off_diagonal_energy)
    }
}

impl Library {
    /// The fixed transforms by falling coding gain on the held-out rows of the
    /// [folds](Samples::folds), or on the covariance itself if there are none. As in
    /// [`held_out_coding_gain_db`](crate::held_out_coding_gain_db), dead directions earn nothing.
    ///
    /// Real samples get real transforms. Of those that score alike, only the cheapest is listed.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`]; [`Error::TooFewSamples`] under 2 rows; [`Error::NoVariance`].
    pub fn rank_transforms<T: Scalar>(
        &self,
        samples: &Samples<T>,
    ) -> Result<Vec<TransformScore>, Error> {
        check_size("a row of samples", samples.variables(), self.variables)?;
        samples.check_varies()?;
        let samples = samples.normalized();
        let filler = samples.filler()?;
        let filled = |test: Mat<T>| filler.iter().fold(test, |test, filler| test + filler);
        let held_out = samples.folds().map(|(_, test)| filled(test)).reduce(|a, b| a + b);
        let mut scores =
            self.scores(held_out.unwrap_or_else(|| filled(samples.covariance())).as_ref())?;
        scores.sort_by(|a, b| b.coding_gain_db.total_cmp(&a.coding_gain_db));
        Ok(scores)
    }

    /// The fixed transforms by rising off-diagonal energy of a Hermitian matrix.
    ///
    /// A real matrix gets real transforms. Of those that score alike, only the cheapest is listed,
    /// and past 1024 columns only the best three.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`]; [`Error::Linalg`] unless the matrix is finite and Hermitian.
    pub fn rank_transforms_of_matrix<T: Scalar>(
        &self,
        matrix: MatRef<'_, T>,
    ) -> Result<Vec<TransformScore>, Error> {
        check_hermitian(matrix, MAX_ROUNDING)?;
        let tame = Tame::new(matrix, self.variables)?;
        let score = if self.variables > LARGE { Self::best_few } else { Self::scores };
        let mut scores = score(self, tame.view())?;
        scores.sort_by(|a, b| a.off_diagonal_energy.total_cmp(&b.off_diagonal_energy));
        Ok(scores)
    }

    /// The cheapest candidate whose transform leaves `‖offdiag(UᴴRU)‖ ≤ tolerance·‖R‖`, if any.
    ///
    /// One product of the matrix with eight vectors rules out the others. The answer is checked in
    /// full, unless there are over 1024 columns and the vectors leave no doubt. A real matrix gets a real transform.
    ///
    /// ```
    /// use ad_discovery::library::Library;
    /// use ad_discovery::Mat;
    ///
    /// // The second difference with fixed ends.
    /// let string = Mat::from_fn(9, 9, |i, j| [2.0, -1.0, 0.0][i.abs_diff(j).min(2)]);
    /// let library = Library::standard(9)?;
    /// let found = library.diagonalizing(string.as_ref(), 1e-12)?;
    /// assert_eq!(found.unwrap().transform_name(), Some("dst1"));
    /// # Ok::<(), ad_discovery::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::SizeMismatch`]; [`Error::Linalg`] unless the matrix is square and finite;
    /// [`Error::InvalidArgument`] for a tolerance that is negative or NaN.
    pub fn diagonalizing<T: Scalar>(
        &self,
        matrix: MatRef<'_, T>,
        tolerance: f64,
    ) -> Result<Option<&Candidate>, Error> {
        // Far more than the probes' own scatter.
        const MARGIN: f64 = 25.0;
        if tolerance.is_nan() || tolerance < 0.0 {
            return Err(Error::InvalidArgument {
                name: "the tolerance",
                value: tolerance.to_string(),
                expected: "a number that is not negative",
            });
        }
        let probe = probe(Tame::new(matrix, self.variables)?.view())?;
        let mut transforms = self.transforms::<T>();
        transforms.sort_by_cached_key(|(_, recipe)| recipe.operations());
        let limit = tolerance * tolerance;
        for (candidate, recipe) in transforms {
            let estimate = probed_energy(&probe, recipe)?;
            if estimate > MARGIN * limit + EXACT_ENERGY {
                continue;
            }
            let is_beyond_doubt = self.variables > LARGE && MARGIN * estimate <= limit;
            if is_beyond_doubt || off_diagonal_energy(recipe, matrix)? <= limit {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }

    /// The distinct scores of the shortlist, cheapest first.
    fn scores<T: Scalar>(&self, matrix: MatRef<'_, T>) -> Result<Vec<TransformScore>, Error> {
        let mut transforms = self.shortlisted_transforms(matrix)?;
        transforms.sort_by_cached_key(|(_, recipe)| recipe.operations());
        let mut scores: Vec<TransformScore> = Vec::new();
        for (candidate, recipe) in transforms {
            let transformed = recipe.transform_matrix(matrix)?;
            let variances: Vec<f64> = (0..recipe.len()).map(|k| transformed[(k, k)].re()).collect();
            let off = off_diagonal_share(&transformed);
            let score = TransformScore::new(candidate, recipe, &variances, off);
            if !scores.iter().any(|earlier| earlier.is_level_with(&score)) {
                scores.push(score);
            }
        }
        Ok(scores)
    }

    /// The scores of the few transforms that the probes like best.
    fn best_few<T: Scalar>(&self, matrix: MatRef<'_, T>) -> Result<Vec<TransformScore>, Error> {
        // Under this, the difference of two energies is less accurate than the probes.
        const LEAST_DIFFERENCE: f64 = 1e-10;
        let probe = probe(matrix)?;
        let energy = matrix.squared_norm_l2();
        let mut probed = Vec::new();
        for (candidate, recipe) in self.transforms::<T>() {
            probed.push((probed_energy(&probe, recipe)?, candidate, recipe));
        }
        probed.sort_by_cached_key(|(_, _, recipe)| recipe.operations());
        probed.sort_by(|a, b| a.0.max(EXACT_ENERGY).total_cmp(&b.0.max(EXACT_ENERGY)));
        probed.dedup_by(|a, b| are_level(a.0, b.0));
        let score = |(estimate, candidate, recipe): (f64, _, &Recipe)| {
            let variances = recipe.variances(matrix)?;
            let off = 1.0 - variances.iter().map(|v| v * v).sum::<f64>() / energy;
            let off = if off > LEAST_DIFFERENCE { off } else { estimate };
            Ok(TransformScore::new(candidate, recipe, &variances, off))
        };
        probed.into_iter().take(FEW).map(score).collect()
    }
}

fn are_level(energy: f64, other: f64) -> bool {
    (energy - other).abs() <= 1e-9 * energy + EXACT_ENERGY
}
