//! Looks at `UᴴRU` through a few vectors, in O(M²).

use ad_groups::SeededStream;
use ad_linalg::{Mat, MatRef, Scalar, largest_magnitude, product};
use ad_transforms::{Error, Plan, Recipe};

const PROBES: usize = 4;

/// A square matrix that can be multiplied by vectors.
pub(crate) trait Operator<T> {
    fn times(&self, vectors: MatRef<'_, T>) -> Result<Mat<T>, ad_linalg::Error>;
}

impl<T: Scalar> Operator<T> for MatRef<'_, T> {
    fn times(&self, vectors: MatRef<'_, T>) -> Result<Mat<T>, ad_linalg::Error> {
        product(*self, vectors)
    }
}

/// `UᴴRU·v` for each `v` of `vectors`, which lie one after another.
pub(super) fn transformed_times<T: Scalar>(
    recipe: &Recipe,
    matrix: &impl Operator<T>,
    mut vectors: Vec<T>,
) -> Result<Vec<T>, Error> {
    let (plan, n) = (Plan::<T>::for_scalar(recipe)?, recipe.len());
    plan.inverse(&mut vectors)?;
    let images = matrix.times(MatRef::from_column_major_slice(&vectors, n, vectors.len() / n))?;
    for (k, vector) in vectors.chunks_mut(n).enumerate() {
        vector.copy_from_slice(images.col_as_slice(k));
    }
    plan.forward(&mut vectors)?;
    Ok(vectors)
}

/// The entries of the probes. Sizes near 1 divide safely; unequal sizes leave no entry unseen.
fn weights(len: usize) -> Vec<f64> {
    let mut stream = SeededStream::new(0);
    (0..PROBES * len).map(|_| (0.75 + 0.5 * stream.unit()) * [1.0, -1.0][stream.below(2)]).collect()
}

/// An estimate of `‖R − UΛUᴴ‖ / ‖R‖` with every variable in units of its own standard deviation,
/// so that a large variable cannot hide what is left among the small ones.
pub(crate) fn standardized_residual<T: Scalar>(
    recipe: &Recipe,
    eigenvalues: &[f64],
    matrix: MatRef<'_, T>,
) -> Result<f64, Error> {
    let n = recipe.len();
    let units = inverse_deviations(matrix);
    let mut vectors: Vec<T> = weights(n)
        .iter()
        .zip(units.iter().cycle())
        .map(|(w, unit)| T::from_real(w * unit))
        .collect();
    let exact = product(matrix, MatRef::from_column_major_slice(&vectors, n, PROBES))?;
    let plan = Plan::<T>::for_scalar(recipe)?;
    plan.forward(&mut vectors)?;
    vectors.iter_mut().zip(eigenvalues.iter().cycle()).for_each(|(y, &value)| *y = *y * value);
    plan.inverse(&mut vectors)?;
    let whole = Mat::from_fn(n, PROBES, |i, k| exact[(i, k)] * units[i]);
    let error = Mat::from_fn(n, PROBES, |i, k| (exact[(i, k)] - vectors[k * n + i]) * units[i]);
    Ok(error.norm_l2() / whole.norm_l2().max(f64::MIN_POSITIVE))
}

/// One over the root of each diagonal entry; unless all are positive, of the largest entry.
pub(super) fn inverse_deviations<T: Scalar>(matrix: MatRef<'_, T>) -> Vec<f64> {
    let mut variances: Vec<f64> = (0..matrix.nrows()).map(|i| matrix[(i, i)].re()).collect();
    if variances.iter().any(|&variance| variance < f64::MIN_POSITIVE) {
        variances.fill(largest_magnitude(matrix).max(f64::MIN_POSITIVE));
    }
    variances.iter().map(|variance| variance.sqrt().recip()).collect()
}

/// What random vectors show of `UᴴRU`.
pub(crate) struct Probe {
    /// The diagonal, with an error of the size of the residual.
    pub(crate) diagonal: Vec<f64>,
    /// An estimate of the norm of what is off the diagonal, over the norm of the whole.
    pub(crate) residual: f64,
}

impl Probe {
    pub(crate) fn new<T: Scalar>(
        recipe: &Recipe,
        matrix: &impl Operator<T>,
    ) -> Result<Self, Error> {
        let n = recipe.len();
        let weights = weights(n);
        let mut ratios =
            transformed_times(recipe, matrix, weights.iter().map(|&w| T::from_real(w)).collect())?;
        ratios.iter_mut().zip(&weights).for_each(|(image, &weight)| *image = *image / weight);

        let ratios = MatRef::from_column_major_slice(&ratios, n, PROBES);
        let diagonal: Vec<f64> =
            ratios.row_iter().map(|row| row.iter().map(|x| x.re() / PROBES as f64).sum()).collect();
        let scatter = Mat::from_fn(n, PROBES, |i, k| ratios[(i, k)] - T::from_real(diagonal[i]));
        let unbiased = (PROBES as f64 / (PROBES - 1) as f64).sqrt();
        let residual = unbiased * scatter.norm_l2() / ratios.norm_l2().max(f64::MIN_POSITIVE);
        Ok(Self { diagonal, residual })
    }
}
