//! The estimate and the account of what it is made of.

use ad_groups::Group;
use ad_linalg::{Mat, MatRef, Scalar};

use super::matrices::weighted_sum;
use super::target::Target;

/// A class that carries less weight than this is not reported as chosen.
const LEAST_CLASS_WEIGHT: f64 = 0.1;

/// A positive definite covariance, with the terms that it is the sum of.
#[derive(Clone, Debug)]
pub struct Estimate<T> {
    covariance: Mat<T>,
    class: String,
    group: Option<Group>,
    terms: Vec<Term>,
}

/// One summand of an [`Estimate`].
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    name: String,
    weight: f64,
}

impl<T: Scalar> Estimate<T> {
    pub(super) fn new(
        covariance: Mat<T>,
        targets: &[Target<T>],
        weights: &[f64],
        known: Option<&Group>,
    ) -> Self {
        // A term's plain and reweighted forms are reported as one.
        let total: f64 = weights.iter().sum();
        let terms = gathered(
            targets.iter().zip(weights).map(|(target, weight)| (target.name(), weight / total)),
        );
        let class_of = |term: &Term| targets.iter().find(|t| t.is_class() && t.name() == term.name);
        let chosen =
            terms.iter().filter(|term| term.weight >= LEAST_CLASS_WEIGHT).find_map(class_of);
        let (class, group) = match (known, chosen) {
            (Some(group), _) => ("given group".to_owned(), Some(group.clone())),
            (None, Some(target)) => (target.name(), target.group()),
            (None, None) => ("unstructured".to_owned(), None),
        };
        Self { covariance, class, group, terms }
    }

    /// The mean of one or more estimates, with the class of the first.
    pub(super) fn mean(mut all: Vec<Self>) -> Self {
        let share = (all.len() as f64).recip();
        let covariance =
            weighted_sum(all.iter().map(|one| &one.covariance), &vec![share; all.len()]);
        let terms = all.iter().flat_map(|one| &one.terms);
        let terms = gathered(terms.map(|term| (term.name.clone(), term.weight * share)));
        Self { covariance, terms, ..all.swap_remove(0) }
    }

    /// The estimate, in the units of the samples. It is exactly Hermitian.
    pub fn covariance(&self) -> MatRef<'_, T> {
        self.covariance.as_ref()
    }

    /// The estimate, without a copy.
    pub fn into_covariance(self) -> Mat<T> {
        self.covariance
    }

    /// The name of the heaviest class among the terms; `unstructured` if none has a tenth of the
    /// weight; `given group` if one was given.
    ///
    /// A useful class need not be a symmetry of the population.
    pub fn class(&self) -> &str {
        &self.class
    }

    /// The group of the [`class`](Self::class), if it has one.
    pub fn group(&self) -> Option<&Group> {
        self.group.as_ref()
    }

    /// The terms, heaviest first.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }
}

/// One term for each name, heaviest first.
fn gathered(weights: impl Iterator<Item = (String, f64)>) -> Vec<Term> {
    let mut terms: Vec<Term> = Vec::new();
    for (name, weight) in weights {
        match terms.iter_mut().find(|term| term.name == name) {
            Some(term) => term.weight += weight,
            None => terms.push(Term { name, weight }),
        }
    }
    terms.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    terms
}

impl Term {
    /// `sample`, `shrunk spectrum`, `common factors`, `sparse precision`, `markov tree`,
    /// `diagonal`, `scalar`, or the name of a class: a candidate's, `stationary` with its shape, or
    /// `discovered group`. A class on a hidden grid ends in `, reordered`, and a class of
    /// the correlations in `(standardized)`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The term's share of a column's variance, as a mean over the columns. The weights sum to 1.
    pub fn weight(&self) -> f64 {
        self.weight
    }
}
