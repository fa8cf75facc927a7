//! Looks at `UᴴRU` through a few vectors, in O(M²).

use ad_groups::SeededStream;
use ad_linalg::{Mat, MatRef, Scalar, product};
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
        let (n, mut stream) = (recipe.len(), SeededStream::new(0));
        // Sizes near 1 divide safely; unequal sizes leave no entry unseen.
        let mut draw = |_| (0.75 + 0.5 * stream.unit()) * [1.0, -1.0][stream.below(2)];
        let weights: Vec<f64> = (0..PROBES * n).map(&mut draw).collect();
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
