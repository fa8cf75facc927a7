//! Recipes under a [`Probe`], in O(M²).

use ad_linalg::{Mat, MatRef, Scalar, largest_magnitude, product};
use ad_rep::Probe;
use ad_transforms::{Error, Plan, Recipe};

/// The diagonal of `UᴴRU` and the relative norm of the rest, for the `R` that `times` applies.
pub(crate) fn diagonal<T: Scalar>(
    recipe: &Recipe,
    times: impl FnOnce(MatRef<'_, T>) -> Result<Mat<T>, ad_linalg::Error>,
) -> Result<(Vec<f64>, f64), Error> {
    let plan = Plan::<T>::for_scalar(recipe)?;
    Probe::new(recipe.len(), times)?.diagonal(|vectors| plan.forward(vectors))
}

/// An estimate of the norm of what is off the diagonal of `UᴴRU`, over the norm of the whole.
pub(crate) fn residual<T: Scalar>(recipe: &Recipe, matrix: MatRef<'_, T>) -> Result<f64, Error> {
    Ok(diagonal(recipe, |vectors| product(matrix, vectors))?.1)
}

/// An estimate of `‖R − UΛUᴴ‖ / ‖R‖` with every variable in units of its own standard deviation,
/// so that a large variable cannot hide what is left among the small ones.
pub(crate) fn standardized_residual<T: Scalar>(
    recipe: &Recipe,
    eigenvalues: &[f64],
    matrix: MatRef<'_, T>,
) -> Result<f64, Error> {
    let (units, plan) = (inverse_deviations(matrix), Plan::<T>::for_scalar(recipe)?);
    let in_units =
        |z: MatRef<'_, T>| Mat::from_fn(z.nrows(), z.ncols(), |i, k| z[(i, k)] * units[i]);
    let times = |z: MatRef<'_, T>| product(matrix, in_units(z).as_ref());
    let weigh = |vectors: &mut [T], by: &[f64]| {
        vectors.iter_mut().zip(by.iter().cycle()).for_each(|(x, &factor)| *x = *x * factor);
    };
    Probe::new(recipe.len(), |z| times(z).map(|images| in_units(images.as_ref())))?.distance(|z| {
        weigh(z, &units);
        plan.forward(z)?;
        weigh(z, eigenvalues);
        plan.inverse(z).map(|()| weigh(z, &units))
    })
}

/// One over the root of each diagonal entry; unless all are positive, of the largest entry.
pub(super) fn inverse_deviations<T: Scalar>(matrix: MatRef<'_, T>) -> Vec<f64> {
    let mut variances: Vec<f64> = (0..matrix.nrows()).map(|i| matrix[(i, i)].re()).collect();
    if variances.iter().any(|&variance| variance < f64::MIN_POSITIVE) {
        variances.fill(largest_magnitude(matrix).max(f64::MIN_POSITIVE));
    }
    variances.iter().map(|variance| variance.sqrt().recip()).collect()
}
