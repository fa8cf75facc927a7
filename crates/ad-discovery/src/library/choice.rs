//! The penalised choice of a class.

use ad_linalg::{Cholesky, Mat, Scalar, largest_magnitude};
use ad_rep::Commutant;

use super::{Candidate, Library};
use crate::error::check_size;
use crate::measures::LEAST_VARIANCE;
use crate::{Error, Samples};

/// How well one class explains a table, for what it costs in parameters.
#[derive(Clone, Debug)]
pub struct ClassScore {
    candidate: Candidate,
    parameters: usize,
    score: f64,
    alpha: f64,
}

impl ClassScore {
    /// The class.
    pub fn candidate(&self) -> &Candidate {
        &self.candidate
    }

    /// The number of free real parameters of a covariance in the class.
    pub fn parameters(&self) -> usize {
        self.parameters
    }

    /// The Bayesian information criterion, less that of a covariance with no structure. Lower is
    /// better, and a gap under about 6 is weak evidence.
    pub fn score(&self) -> f64 {
        self.score
    }

    /// The share of the covariance's squared Frobenius norm that lies in the class.
    pub fn alpha(&self) -> f64 {
        self.alpha
    }

    /// Whether the class scores no worse than no structure. This is a choice of model and not a
    /// calibrated test.
    pub fn fits(&self) -> bool {
        self.score <= 0.0
    }
}

/// The projection of a covariance on one class.
pub(crate) struct Projection<'a> {
    pub(crate) candidate: &'a Candidate,
    pub(crate) parameters: usize,
    /// Parameters saved, against no structure.
    pub(crate) constraints: usize,
    /// Twice the Gaussian log-likelihood that is lost per row, against no structure.
    pub(crate) deviance: f64,
    alpha: f64,
}

impl Library {
    /// The classes, best first, by `n·log det(P(R)) + k·log n`: `P` projects on a class of `k` real
    /// parameters, and for complex samples the first term is doubled.
    ///
    /// Without the penalty a group could never beat its subgroups. With `n ≤ M + 1` rows, `R` is
    /// singular or nearly so, and `1/n` of its diagonal is added first. Each class is listed once:
    /// for real samples `cyclic` is the same as `dihedral`.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`]; [`Error::TooFewSamples`] under 2 rows; [`Error::NoVariance`].
    pub fn rank<T: Scalar>(&self, samples: &Samples<T>) -> Result<Vec<ClassScore>, Error> {
        check_size("a row of samples", samples.variables(), self.variables)?;
        samples.check_varies()?;
        let covariance = samples.normalized().covariance();
        let count = samples.count() as f64;
        let ridge = if samples.count() <= self.variables + 1 { 1.0 / count } else { 1e-10 };
        let projections = match self.projections(&with_ridge(&covariance, ridge)) {
            // A covariance that was rounded in a file may be slightly indefinite.
            Err(Error::Linalg(_)) => self.projections(&with_ridge(&covariance, 1e-3)),
            outcome => outcome,
        };
        let score = |fit: Projection<'_>| ClassScore {
            candidate: fit.candidate.clone(),
            parameters: fit.parameters,
            score: count * fit.deviance - fit.constraints as f64 * count.ln(),
            alpha: fit.alpha,
        };
        let mut scores: Vec<ClassScore> = projections?.into_iter().map(score).collect();
        scores.sort_by(|a, b| a.score.total_cmp(&b.score));
        Ok(scores)
    }

    /// Projects a positive definite matrix on each distinct class of the shortlists.
    pub(crate) fn projections<T: Scalar>(
        &self,
        matrix: &Mat<T>,
    ) -> Result<Vec<Projection<'_>>, Error> {
        let size = self.variables;
        let (whole, planes) =
            if T::IS_COMPLEX { (size * size, 2.0) } else { (size * (size + 1) / 2, 1.0) };
        let unstructured = Cholesky::new(matrix.as_ref())?.log_determinant();
        let total = matrix.squared_norm_l2();
        let projection = |candidate, parameters, log_determinant: f64, kept: f64| Projection {
            candidate,
            parameters,
            constraints: whole - parameters,
            deviance: if parameters == whole {
                0.0
            } else {
                planes * (log_determinant - unstructured)
            },
            alpha: (kept / total).min(1.0),
        };
        let (mut projections, mut seen) = (Vec::new(), Vec::new());
        for (candidate, group) in self.shortlisted_groups(matrix.as_ref()) {
            let commutant = Commutant::new::<T>(group)?;
            let fingerprint = fingerprint(&commutant);
            if seen.contains(&fingerprint) {
                continue;
            }
            seen.push(fingerprint);
            let (average, parameters) = (commutant.average(matrix.as_ref()), commutant.dimension());
            let log_determinant = Cholesky::new(average.as_ref())?.log_determinant();
            let kept = average.squared_norm_l2();
            projections.push(projection(candidate, parameters, log_determinant, kept));
        }
        let first_transform = projections.len();
        for (candidate, recipe) in self.shortlisted_transforms(matrix.as_ref())? {
            if candidate.group().is_some() {
                continue;
            }
            let variances = recipe.variances(matrix.as_ref())?;
            let log_determinant = variances.iter().map(|v| v.max(f64::MIN_POSITIVE).ln()).sum();
            let fit =
                projection(candidate, size, log_determinant, variances.iter().map(|v| v * v).sum());
            let is_twin = |other: &Projection<'_>| {
                (other.deviance - fit.deviance).abs() < 1e-9
                    && (other.alpha - fit.alpha).abs() < 1e-12
            };
            if !projections[first_transform..].iter().any(is_twin) {
                projections.push(fit);
            }
        }
        Ok(projections)
    }
}

/// Raises each variance by the share `ridge`, and gives constant columns a tiny one.
fn with_ridge<T: Scalar>(covariance: &Mat<T>, ridge: f64) -> Mat<T> {
    let mut result = covariance.clone();
    let least = LEAST_VARIANCE * largest_magnitude(covariance.as_ref());
    for j in 0..result.ncols() {
        let variance = result[(j, j)].re();
        let raised = if variance > 0.0 { variance * (1.0 + ridge) } else { least };
        result[(j, j)] = T::from_real(raised);
    }
    result
}

/// A hash that is equal for groups that constrain a matrix alike.
pub(crate) fn fingerprint(commutant: &Commutant) -> u64 {
    let mix =
        |hash: u64, word: u64| (hash ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
    let words = commutant.labels().chunks(2);
    words.fold(1, |hash, two| mix(hash, u64::from(two[0]) << 32 | u64::from(two[two.len() - 1])))
}
