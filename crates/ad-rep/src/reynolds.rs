//! One-call forms of what a [`Commutant`] does.

use ad_groups::{Group, Orbitals, SeededStream};
use ad_linalg::{Mat, MatRef, Scalar, c64, check_finite};

use crate::dense::{gaussian, times_adjoint};
use crate::error::check_square;
use crate::{Commutant, Error};

/// The mean of `P·A·Pᵀ` over the group: the invariant matrix nearest to `A` in Frobenius norm.
///
/// It is the mean over each orbital, so it costs O(M²) whatever the group's order.
///
/// ```
/// use ad_rep::groups::Group;
/// use ad_rep::Mat;
///
/// let a = Mat::from_fn(2, 2, |i, j| [[1.0, 2.0], [4.0, 7.0]][i][j]);
/// let mean = ad_rep::reynolds(&Group::cyclic(2)?, a.as_ref())?;
/// assert_eq!((mean[(0, 0)], mean[(0, 1)]), (4.0, 3.0));
/// # Ok::<(), ad_rep::Error>(())
/// ```
///
/// # Errors
/// Those of [`orbital_average`], and [`Error::Groups`] if the degree is too large for orbitals.
pub fn reynolds<T: Scalar>(group: &Group, a: MatRef<'_, T>) -> Result<Mat<T>, Error> {
    check_square(a, group.degree())?;
    orbital_average(&group.orbitals()?, a)
}

/// [`reynolds`] for orbitals that are already known. An invariant matrix comes back bit for bit.
///
/// # Errors
/// [`Error::SizeMismatch`] for another degree; [`Error::Linalg`] unless `a` is square and finite.
pub fn orbital_average<T: Scalar>(orbitals: &Orbitals, a: MatRef<'_, T>) -> Result<Mat<T>, Error> {
    check_square(a, orbitals.degree())?;
    check_finite(a)?;
    Ok(Commutant::of_orbitals(orbitals, true).average(a))
}

/// An orthonormal basis of the commutant: each orbital's indicator matrix over its norm.
///
/// The matrices come in the order of the orbitals' labels, and are built one at a time.
pub fn commutant_basis<T: Scalar>(orbitals: &Orbitals) -> impl ExactSizeIterator<Item = Mat<T>> {
    let n = orbitals.degree();
    (0..orbitals.count()).map(move |label| {
        let value = T::from_real((orbitals.sizes()[label] as f64).sqrt().recip());
        Mat::from_fn(n, n, |i, j| if orbitals.label(i, j) == label { value } else { T::ZERO })
    })
}

/// A generic positive definite matrix that is exactly Hermitian and exactly invariant.
///
/// It is `0.95·B·Bᴴ + 0.05·I` for a Gaussian element `B` of the commutant, scaled so that the mean
/// variance is 1. Its matched group is the group's 2-closure, or for `f64` its symmetric closure.
/// The cost is O(M²) for each orbit.
///
/// # Errors
/// [`Error::Groups`] if the degree is too large for orbitals.
pub fn random_invariant_covariance<T: Scalar>(group: &Group, seed: u64) -> Result<Mat<T>, Error> {
    const RIDGE: f64 = 0.05;
    let orbitals = Commutant::new::<c64>(group)?;
    let n = group.degree();
    let label = |i, j| orbitals.label(i, j);
    let mut stream = SeededStream::new(seed);
    let weights: Vec<T> = (orbitals.sizes().iter())
        .map(|&size| gaussian::<T>(&mut stream) / f64::from(size).sqrt())
        .collect();
    let factor = orbitals.spelled_out(&weights);

    // One column for each orbit meets every orbital.
    let leaders: Vec<usize> = group.orbits().iter().map(|orbit| orbit[0]).collect();
    let leading_rows = Mat::from_fn(leaders.len(), n, |k, j| factor[(leaders[k], j)]);
    let columns = times_adjoint(factor.as_ref(), leading_rows.as_ref());
    drop(factor);
    let mut values = weights;
    for (k, &j) in leaders.iter().enumerate() {
        for i in 0..n {
            let entry = columns[(i, k)];
            let self_paired = label(i, j) == label(j, i);
            let entry = if self_paired { T::from_real(entry.re()) } else { entry };
            values[label(j, i)] = entry;
            values[label(i, j)] = entry.conj();
        }
    }
    let trace: f64 = (0..n).map(|i| values[label(i, i)].re()).sum();
    values.iter_mut().for_each(|value| *value = *value * ((1.0 - RIDGE) * n as f64 / trace));
    leaders.iter().for_each(|&i| values[label(i, i)] += T::from_real(RIDGE));
    Ok(orbitals.spelled_out(&values))
}
