//! A linear class of covariances, ready to be projected on.

use ad_linalg::{Mat, MatRef, Scalar, hermitian_part};
use ad_rep::Commutant;
use ad_transforms::Plan;

use crate::Error;
use crate::library::Candidate;

pub(super) enum Class<T> {
    /// Constant on each orbital of a group.
    Invariant(Commutant),
    /// Diagonal in a fixed basis.
    Diagonal(Plan<T>),
}

impl<T: Scalar> Class<T> {
    pub(super) fn of(candidate: &Candidate) -> Result<Self, Error> {
        match (candidate.group(), candidate.recipe()) {
            (Some(group), _) => Ok(Self::Invariant(Commutant::new::<T>(group)?)),
            (None, Some(recipe)) => Ok(Self::Diagonal(Plan::for_scalar(recipe)?)),
            (None, None) => unreachable!("a candidate is made from a group or from a recipe"),
        }
    }

    /// The nearest member of the class, which is also the most likely one for Gaussian rows.
    pub(super) fn project(&self, covariance: &Mat<T>) -> Result<Mat<T>, Error> {
        match self {
            Self::Invariant(commutant) => Ok(commutant.average(covariance)),
            Self::Diagonal(plan) => {
                synthesize(plan, &plan.recipe().variances(covariance.as_ref())?)
            }
        }
    }
}

/// `U·diag(variances)·Uᴴ`.
fn synthesize<T: Scalar>(plan: &Plan<T>, variances: &[f64]) -> Result<Mat<T>, Error> {
    let size = variances.len();
    let mut half = vec![T::ZERO; size * size];
    for (entry, variance) in half.iter_mut().step_by(size + 1).zip(variances) {
        *entry = T::from_real(variance.max(0.0));
    }
    plan.inverse(&mut half)?;
    let mut whole: Vec<T> =
        (0..size).flat_map(|i| half[i..].iter().step_by(size).map(|x| x.conj())).collect();
    plan.inverse(&mut whole)?;
    Ok(hermitian_part(MatRef::from_column_major_slice(&whole, size, size)))
}
