//! Eigenvalues, in closed form, of the matrices that the DFT, the DCT-II and the Haar transform
//! diagonalise. Each function takes the few numbers that define the matrix, as one column.

use num_complex::Complex64;

use crate::{Error, Kernel, Plan, Recipe};

/// The eigenvalues `λ[k] = Σ c[j] exp(-2πi jk/M)` of the circulant `R[i, j] = c[(i - j) mod M]`.
///
/// `c` is the first **column**, and `λ[k]` belongs to coefficient `k` of [`Kernel::Dft`]. The first
/// row would give `λ[-k]`. A Hermitian matrix has imaginary parts of zero, up to rounding.
///
/// ```
/// use ad_transforms::{Complex64, spectra};
///
/// let values = spectra::circulant(&[2.0.into(), -Complex64::I, Complex64::I])?;
/// assert!((values[1] - (2.0 - 3f64.sqrt())).norm() < 1e-14);
/// # Ok::<(), ad_transforms::Error>(())
/// ```
///
/// # Errors
/// If the column is empty, longer than [`Recipe::MAX_LEN`], or not finite.
pub fn circulant(first_column: &[Complex64]) -> Result<Vec<Complex64>, Error> {
    check_finite(first_column.iter().map(|entry| entry.is_finite()))?;
    let plan = Plan::<Complex64>::new(&Recipe::kernel(Kernel::Dft, first_column.len())?)?;
    let mut values = first_column.to_vec();
    plan.forward(&mut values)?;
    let scale = (values.len() as f64).sqrt();
    Ok(values.into_iter().map(|value| value * scale).collect())
}

/// The `M` eigenvalues `λ[k] = Σ_{j < 2M} c[j] cos(π jk/M)` of the Toeplitz-plus-Hankel matrix
/// `R[i, j] = c[i - j] + c[i + j + 1]`, where `c` is even with period `2M`.
///
/// `symbol` holds the `M + 1` values `c[0], …, c[M]`, and `λ[k]` belongs to coefficient `k` of
/// [`Kernel::Dct2`].
///
/// ```
/// // The Laplacian of a path on three points.
/// let values = ad_transforms::spectra::dct_class(&[2.0, -1.0, 0.0, 0.0])?;
/// assert!(values.iter().zip([0.0, 1.0, 3.0]).all(|(ours, exact)| (ours - exact).abs() < 1e-14));
/// # Ok::<(), ad_transforms::Error>(())
/// ```
///
/// # Errors
/// If there are fewer than two values or more than [`Recipe::MAX_LEN`], or one is not finite.
pub fn dct_class(symbol: &[f64]) -> Result<Vec<f64>, Error> {
    check_finite(symbol.iter().map(|entry| entry.is_finite()))?;
    let plan = Plan::<f64>::new(&Recipe::kernel(Kernel::Dct1, symbol.len())?)?;
    // The sum is the DCT-I, without the weights that make that orthogonal.
    let (mut values, size) = (symbol.to_vec(), symbol.len() - 1);
    values[1..size].iter_mut().for_each(|value| *value *= std::f64::consts::SQRT_2);
    plan.forward(&mut values)?;
    values[0] *= std::f64::consts::SQRT_2;
    Ok(values[..size].iter().map(|value| value * (size as f64).sqrt()).collect())
}

/// The `L + 1` eigenvalues, one for each scale, of a matrix on the `2ᴸ` leaves of a binary tree whose
/// entries depend only on the depth of the deepest common ancestor.
///
/// `by_depth[d]` is the entry at depth `d`: the root's first, the diagonal last. Scale 0 is
/// coefficient 0 of [`Kernel::Haar`], and scale `s ≥ 1` is coefficients `2ˢ⁻¹` to `2ˢ - 1`.
///
/// ```
/// assert_eq!(ad_transforms::spectra::haar(&[1.0, 2.0, 5.0])?, [9.0, 5.0, 3.0]);
/// # Ok::<(), ad_transforms::Error>(())
/// ```
///
/// # Errors
/// If there are no values, one is not finite, or the tree has more than 64 levels.
pub fn haar(by_depth: &[f64]) -> Result<Vec<f64>, Error> {
    check_finite(by_depth.iter().map(|entry| entry.is_finite()))?;
    let (&diagonal, ancestors) = by_depth.split_last().ok_or(Error::Empty)?;
    Error::check_limit("number of levels", ancestors.len(), 64)?;
    // A wavelet sees a row's sum over its own half of a subtree, less the sum over the other half.
    let (mut own_half, mut leaves) = (diagonal, 1.0);
    let mut values = Vec::with_capacity(by_depth.len());
    for entry in ancestors.iter().rev() {
        values.push(own_half - leaves * entry);
        own_half += leaves * entry;
        leaves *= 2.0;
    }
    values.push(own_half);
    values.reverse();
    Ok(values)
}

fn check_finite(mut is_finite: impl Iterator<Item = bool>) -> Result<(), Error> {
    is_finite
        .position(|finite| !finite)
        .map_or(Ok(()), |index| Err(Error::NotFiniteValue { index }))
}
