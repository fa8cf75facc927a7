//! Measures of symmetry and decorrelation. None depends on the scale of its matrix.

use ad_groups::{Group, Permutation};
use ad_linalg::{Mat, MatRef, Scalar, c64, check_finite, largest_magnitude};
use ad_transforms::Recipe;

use crate::samples::power_of_two_under;
use crate::{Error, Samples};

/// Variances under this share of their mean are rounding noise.
pub(crate) const LEAST_VARIANCE: f64 = 1e-12;

/// The commutativity residual `δ = ‖PR − RP‖ / (√M·‖R‖)` in Frobenius norms.
///
/// It is 0 exactly for a symmetry of `R`, and at most `2/√M`, so one threshold does not suit all
/// sizes. `R` need not be Hermitian.
///
/// ```
/// use ad_discovery::groups::Permutation;
/// use ad_discovery::{Mat, delta};
///
/// let markov = Mat::from_fn(8, 8, |i, j| 0.9f64.powi(i.abs_diff(j) as i32));
/// let reversal = Permutation::from_images((0..8).rev().collect())?;
/// assert_eq!(delta(&reversal, markov.as_ref())?, 0.0);
/// # Ok::<(), ad_discovery::Error>(())
/// ```
///
/// # Errors
/// [`Error::Linalg`] unless the matrix is square and finite; [`Error::SizeMismatch`] if its size
/// is not the permutation's degree.
pub fn delta<T: Scalar>(permutation: &Permutation, matrix: MatRef<'_, T>) -> Result<f64, Error> {
    worst_delta(std::slice::from_ref(permutation), permutation.degree(), matrix)
}

/// The largest [`delta`] of a generator; 0 exactly if the matrix is invariant under the group.
///
/// # Errors
/// Those of [`delta`].
pub fn group_delta<T: Scalar>(group: &Group, matrix: MatRef<'_, T>) -> Result<f64, Error> {
    worst_delta(group.generators(), group.degree(), matrix)
}

/// The colouring index `α = 1 − ‖R − Rey(R)‖² / ‖R‖²`, where `Rey` averages over the group.
///
/// It is 1 for the trivial group and can only fall as a group grows, so a high value alone is no
/// evidence of symmetry.
///
/// # Errors
/// Those of [`delta`], and [`Error::Rep`] if the degree is too large to average over.
pub fn alpha<T: Scalar>(group: &Group, matrix: MatRef<'_, T>) -> Result<f64, Error> {
    let tame = Tame::new(matrix, group.degree())?;
    let matrix = tame.view();
    if group.is_trivial() {
        return Ok(1.0);
    }
    let average = ad_rep::reynolds(group, matrix)?;
    Ok(1.0 - ratio((matrix - average).squared_norm_l2(), matrix.squared_norm_l2()))
}

/// `‖offdiag(UᴴRU)‖² / ‖R‖²`: 0 if the transform diagonalises `R`, and never over 1.
///
/// A complex recipe takes a real matrix too.
///
/// # Errors
/// Those of [`delta`], with the recipe's length for the degree.
pub fn off_diagonal_energy<T: Scalar>(
    recipe: &Recipe,
    matrix: MatRef<'_, T>,
) -> Result<f64, Error> {
    let tame = Tame::new(matrix, recipe.len())?;
    let matrix = tame.view();
    if recipe.is_real() || T::IS_COMPLEX {
        return Ok(off_diagonal_share(&recipe.transform_matrix(matrix)?));
    }
    let complex = Mat::<c64>::from_fn(recipe.len(), recipe.len(), |i, j| matrix[(i, j)].to_c64());
    Ok(off_diagonal_share(&recipe.transform_matrix(complex.as_ref())?))
}

/// `10·log10` of the arithmetic over the geometric mean of the coefficients' variances.
///
/// A variance under 1e-12 of the mean counts as that much, so the gain is always finite.
///
/// ```
/// let gain = ad_discovery::coding_gain_db(&[9.0, 1.0])?;
/// assert!((gain - 10.0 * (5.0f64 / 3.0).log10()).abs() < 1e-14);
/// # Ok::<(), ad_discovery::Error>(())
/// ```
///
/// # Errors
/// [`Error::NoVariables`] for no variances; [`Error::InvalidArgument`] for one that is not finite,
/// or negative by more than rounding; [`Error::NoVariance`] if all are 0.
pub fn coding_gain_db(variances: &[f64]) -> Result<f64, Error> {
    const ROUNDING: f64 = 1e-4;
    if variances.is_empty() {
        return Err(Error::NoVariables);
    }
    let largest = variances.iter().copied().fold(0.0, f64::max);
    if let Some(value) = variances.iter().find(|&&v| !v.is_finite() || v < -ROUNDING * largest) {
        return Err(Error::InvalidArgument {
            name: "a variance",
            value: format!("{value:e}"),
            expected: "a finite number that is not negative",
        });
    }
    if largest == 0.0 {
        return Err(Error::NoVariance);
    }
    let count = variances.len() as f64;
    let mean = variances.iter().map(|v| v.max(0.0) / largest).sum::<f64>() / count;
    let level = |v: &f64| (v / largest / mean).max(LEAST_VARIANCE).log10();
    let gain = -10.0 * variances.iter().map(level).sum::<f64>() / count;
    Ok(if gain > 0.0 { gain } else { 0.0 })
}

/// The coding gain, on rows that it has not seen, of a transform that is fitted to the data.
///
/// `fit` gets a multiple of the training covariance of each of the [folds](Samples::folds). The
/// variances of the held-out coefficients are pooled by position, so `fit` must order them alike
/// each time. For a table made from a covariance, Gaussian rows of that covariance are split. Two
/// rows cannot be split, and give the gain on themselves.
///
/// Directions that are not alive earn nothing: those of constant and nearly constant columns and
/// of [linear relations](Samples::linear_relations) are given an ordinary variance.
///
/// ```
/// use ad_discovery::transforms::Recipe;
/// use ad_discovery::{Mat, Samples, held_out_coding_gain_db};
///
/// // Twenty rows of white noise: the KLT fits their noise, and gains next to nothing on others.
/// let mut stream = ad_discovery::groups::SeededStream::new(1);
/// let samples = Samples::from_rows(Mat::from_fn(20, 16, |_, _| stream.unit()).as_ref())?;
/// assert!(held_out_coding_gain_db(&samples, Recipe::klt)? < 0.5);
/// # Ok::<(), ad_discovery::Error>(())
/// ```
///
/// # Errors
/// [`Error::TooFewSamples`] under 2 rows; [`Error::NoVariance`]; [`Error::Transforms`] for a recipe
/// of the wrong length; and those of `fit`.
pub fn held_out_coding_gain_db<T: Scalar, E>(
    samples: &Samples<T>,
    mut fit: impl FnMut(MatRef<'_, T>) -> Result<Recipe, E>,
) -> Result<f64, Error>
where
    Error: From<E>,
{
    samples.check_varies()?;
    let samples = samples.normalized();
    let mut pooled = vec![0.0; samples.variables()];
    let filler = samples.filler()?;
    let mut add = |mut train: Mat<T>, mut test: Mat<T>| -> Result<(), Error> {
        if let Some(filler) = &filler {
            (train, test) = (train + filler, test + filler);
        }
        let variances = fit(train.as_ref())?.variances(test.as_ref()).map_err(Error::Transforms)?;
        pooled.iter_mut().zip(variances).for_each(|(total, variance)| *total += variance);
        Ok(())
    };
    if samples.count() == 2 {
        add(samples.covariance(), samples.covariance())?;
    } else {
        samples.folds_of(samples.matched_rows()?).try_for_each(|(train, test)| add(train, test))?;
    }
    coding_gain_db(&pooled)
}

/// A square matrix with contiguous columns, and entries whose fourth powers are safe. It is a copy
/// only if the given one is not such a matrix.
pub(crate) enum Tame<'a, T> {
    Given(MatRef<'a, T>),
    Rescaled(Mat<T>),
}

impl<'a, T: Scalar> Tame<'a, T> {
    pub(crate) fn new(matrix: MatRef<'a, T>, size: usize) -> Result<Self, Error> {
        let largest = checked_magnitude(matrix, size)?;
        if matrix.row_stride() == 1 && (1e-50..1e50).contains(&largest) {
            return Ok(Self::Given(matrix));
        }
        unit_scaled(matrix, size).map(Self::Rescaled)
    }

    pub(crate) fn view(&self) -> MatRef<'_, T> {
        match self {
            Self::Given(matrix) => *matrix,
            Self::Rescaled(matrix) => matrix.as_ref(),
        }
    }
}

/// A copy of a `size × size` matrix whose largest entry is near 1.
pub(crate) fn unit_scaled<T: Scalar>(matrix: MatRef<'_, T>, size: usize) -> Result<Mat<T>, Error> {
    let factor = power_of_two_under(checked_magnitude(matrix, size)?).recip();
    Ok(Mat::from_fn(size, size, |i, j| matrix[(i, j)] * factor))
}

/// The largest magnitude in a matrix that must be finite and `size × size`.
fn checked_magnitude<T: Scalar>(matrix: MatRef<'_, T>, size: usize) -> Result<f64, Error> {
    let (rows, columns) = matrix.shape();
    if rows != columns {
        return Err(ad_linalg::Error::NotSquare { rows, columns }.into());
    }
    if rows != size {
        return Err(Error::SizeMismatch { what: "the matrix", found: rows, expected: size });
    }
    check_finite(matrix)?;
    Ok(largest_magnitude(matrix))
}

fn column<T>(matrix: MatRef<'_, T>, j: usize) -> &[T] {
    matrix.col(j).try_as_col_major().expect("owned and tame matrices are contiguous").as_slice()
}

/// `part / whole`, with no part of nothing being 0.
pub(crate) fn ratio(part: f64, whole: f64) -> f64 {
    if part == 0.0 { 0.0 } else { part / whole }
}

/// `Σ_i |R[p(i), p(j)] − R[i, j]|²` for one column `j`.
pub(crate) fn column_mismatch<T: Scalar>(p: &Permutation, matrix: MatRef<'_, T>, j: usize) -> f64 {
    let (here, there) = (column(matrix, j), column(matrix, p.image(j)));
    here.iter().zip(p.images()).map(|(&x, &image)| (there[image as usize] - x).norm_sqr()).sum()
}

pub(crate) fn off_diagonal_share<T: Scalar>(matrix: &Mat<T>) -> f64 {
    let of_column = |j: usize| {
        let (above, rest) = matrix.col(j).split_at_row(j);
        above.squared_norm_l2() + rest.get(1..).squared_norm_l2()
    };
    let off = (0..matrix.ncols()).map(of_column).sum();
    ratio(off, matrix.squared_norm_l2())
}

fn worst_delta<T: Scalar>(
    permutations: &[Permutation],
    degree: usize,
    matrix: MatRef<'_, T>,
) -> Result<f64, Error> {
    let tame = Tame::new(matrix, degree)?;
    let matrix = tame.view();
    let worst = permutations.iter().map(|p| commutator_energy(p, matrix)).fold(0.0, f64::max);
    Ok(ratio(worst, degree as f64 * matrix.squared_norm_l2()).sqrt())
}

/// `‖PR − RP‖²`, reading only the rows and columns that `p` moves.
fn commutator_energy<T: Scalar>(p: &Permutation, matrix: MatRef<'_, T>) -> f64 {
    let moved = p.support();
    let of_column = |j: usize| -> f64 {
        if p.image(j) != j {
            return column_mismatch(p, matrix, j);
        }
        let entries = column(matrix, j);
        moved.iter().map(|&i| (entries[p.image(i)] - entries[i]).norm_sqr()).sum()
    };
    (0..p.degree()).map(of_column).sum()
}
