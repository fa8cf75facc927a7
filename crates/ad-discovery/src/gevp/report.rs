//! What the method found, step by step.

use ad_groups::{Group, Permutation};
use ad_linalg::{Mat, MatRef};

/// What became of a step's permutation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It is a symmetry, and enlarged the group.
    Accepted,
    /// It is a symmetry that the group already held.
    Known,
    /// Its δ is over the tolerance.
    Rejected,
}

/// One continuous generator, rounded and checked.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub(super) eigenvalue: f64,
    pub(super) permutation: Permutation,
    pub(super) delta: f64,
    pub(super) outcome: Outcome,
    pub(super) is_rounded: bool,
}

impl Step {
    /// The eigenvalue over `‖R‖²`: the δ² of the continuous generator. Zero proves nothing, since
    /// every function of `R` commutes with it.
    pub fn eigenvalue(&self) -> f64 {
        self.eigenvalue
    }

    /// The permutation that it was rounded to.
    pub fn permutation(&self) -> &Permutation {
        &self.permutation
    }

    /// The permutation's commutativity residual δ.
    pub fn delta(&self) -> f64 {
        self.delta
    }

    /// Whether it was accepted.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// False for a candidate that rounding missed, and that was accepted as it stands.
    pub fn is_rounded(&self) -> bool {
        self.is_rounded
    }
}

/// A verified subgroup of the matched group, and how it was found.
#[derive(Clone, Debug)]
pub struct GevpSearch<T> {
    pub(super) group: Group,
    pub(super) steps: Vec<Step>,
    pub(super) best: Option<(f64, Mat<T>)>,
    pub(super) reached_work_limit: bool,
}

impl<T> GevpSearch<T> {
    /// The group that the accepted permutations generate. It may not be the whole matched group.
    pub fn group(&self) -> &Group {
        &self.group
    }

    /// The steps, in order.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The combination of the candidates that commutes best, with trace 0 and Frobenius norm 1.
    /// None if they span only the identity.
    pub fn continuous_generator(&self) -> Option<MatRef<'_, T>> {
        self.best.as_ref().map(|(_, generator)| generator.as_ref())
    }

    /// The least eigenvalue over `‖R‖²`: the δ² of the continuous generator.
    pub fn least_eigenvalue(&self) -> Option<f64> {
        self.best.as_ref().map(|&(value, _)| value)
    }

    /// Whether the work limit ended the rounding early.
    pub fn reached_work_limit(&self) -> bool {
        self.reached_work_limit
    }
}
