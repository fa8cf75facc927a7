//! The ranking of fixed transforms.

use ad_linalg::{Mat, MatRef, Scalar, check_hermitian};
use ad_transforms::Recipe;

use super::screen::Probes;
use super::{Candidate, Library, check_size};
use crate::measures::{off_diagonal_share, unit_scaled};
use crate::{Error, Samples, coding_gain_db, off_diagonal_energy};

/// Off-diagonal energies under this are rounding noise, and count as equal.
const EXACT_ENERGY: f64 = 1e-26;
/// The asymmetry that is put down to rounding.
const ASYMMETRY: f64 = 1e-6;

/// How well one fixed transform decorrelates a table or diagonalises a matrix.
#[derive(Clone, Debug)]
pub struct TransformScore {
    name: String,
    shape: Vec<usize>,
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

    /// The [off-diagonal energy](crate::off_diagonal_energy) of the same covariance.
    pub fn off_diagonal_energy(&self) -> f64 {
        self.off_diagonal_energy
    }

    fn is_level_with(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.off_diagonal_energy, other.off_diagonal_energy);
        (self.coding_gain_db() - other.coding_gain_db()).abs() < 1e-9
            && (ours - theirs).abs() <= 1e-9 * ours + EXACT_ENERGY
    }
}

impl Library {
    /// The fixed transforms by falling coding gain on the held-out rows of the
    /// [folds](Samples::folds), or on the covariance itself if there are none.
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
        let add =
            |a: Mat<T>, b: Mat<T>| Mat::from_fn(a.nrows(), a.ncols(), |i, j| a[(i, j)] + b[(i, j)]);
        let held_out = samples.folds().map(|(_, test)| test).reduce(add);
        self.ranked(&held_out.unwrap_or_else(|| samples.covariance()), |s| -s.coding_gain_db())
    }

    /// The fixed transforms by rising off-diagonal energy of a Hermitian matrix.
    ///
    /// A real matrix gets real transforms. Of those that score alike, only the cheapest is listed.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`]; [`Error::Linalg`] unless the matrix is finite and Hermitian.
    pub fn rank_transforms_of_matrix<T: Scalar>(
        &self,
        matrix: MatRef<'_, T>,
    ) -> Result<Vec<TransformScore>, Error> {
        check_hermitian(matrix, ASYMMETRY)?;
        self.ranked(&unit_scaled(matrix, self.variables)?, |score| score.off_diagonal_energy)
    }

    /// The cheapest candidate whose transform leaves `‖offdiag(UᴴRU)‖ ≤ tolerance·‖R‖`, if any.
    ///
    /// One product of the matrix with eight vectors rules out the others, at any size, and the
    /// answer is then checked in full. A real matrix gets a real transform.
    ///
    /// ```
    /// use ad_discovery::library::Library;
    /// use ad_linalg::Mat;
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
        let probes = Probes::new(&unit_scaled(matrix, self.variables)?)?;
        let mut transforms = self.transforms::<T>();
        transforms.sort_by_cached_key(|(_, recipe)| recipe.operations());
        let limit = tolerance * tolerance;
        for (candidate, recipe) in transforms {
            if probes.off_diagonal_energy(recipe)? <= MARGIN * limit + EXACT_ENERGY
                && off_diagonal_energy(recipe, matrix)? <= limit
            {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }

    fn ranked<T: Scalar>(
        &self,
        matrix: &Mat<T>,
        key: fn(&TransformScore) -> f64,
    ) -> Result<Vec<TransformScore>, Error> {
        let mut transforms = self.shortlisted_transforms(matrix)?;
        transforms.sort_by_cached_key(|(_, recipe)| recipe.operations());
        let mut scores: Vec<TransformScore> = Vec::new();
        for (candidate, recipe) in transforms {
            let transformed = recipe.transform_matrix(matrix.as_ref())?;
            let variances: Vec<f64> =
                (0..self.variables).map(|k| transformed[(k, k)].re()).collect();
            let score = TransformScore {
                name: candidate.transform_name().unwrap_or_default().to_owned(),
                shape: candidate.shape().to_vec(),
                recipe: recipe.clone(),
                coding_gain_db: coding_gain_db(&variances).unwrap_or(0.0),
                off_diagonal_energy: off_diagonal_share(&transformed),
            };
            if !scores.iter().any(|earlier| earlier.is_level_with(&score)) {
                scores.push(score);
            }
        }
        scores.sort_by(|a, b| key(a).total_cmp(&key(b)));
        Ok(scores)
    }
}
