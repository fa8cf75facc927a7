//! The kinds of term that an estimate is the sum of.

use std::sync::Arc;

use ad_groups::{Group, Permutation};
use ad_linalg::{Mat, Scalar};

use super::class::Class;
use super::factors::factor_model;
use super::matrices::{correlation, diagonal, scaled, variances};
use super::sparse::sparse_model;
use super::spectrum::shrink_spectrum;
use super::stationary::Stationary;
use super::tree::markov_tree;
use super::validation::{ByFold, Training};
use crate::Error;
use crate::library::{Candidate, Layout};

/// A rule that makes a positive semidefinite matrix from training rows.
#[derive(Clone)]
pub(super) struct Target<T> {
    pub(super) rule: Rule<T>,
    /// Whether to start from the reweighted rows, if there are any.
    pub(super) robust: bool,
    /// Whether the rule is applied to the correlations, which makes it blind to the columns' units.
    pub(super) standardized: bool,
    /// The order in which the rule reads the columns, if not their own.
    pub(super) layout: Option<Arc<ByFold<Layout>>>,
}

#[derive(Clone)]
pub(super) enum Rule<T> {
    Sample,
    Diagonal,
    Scalar,
    Spectrum,
    Tree,
    Factors,
    Sparse,
    Stationary(Arc<Stationary>),
    Candidate(Candidate, Arc<Class<T>>),
    Discovered(Arc<ByFold<Group>>),
}

impl<T: Scalar> Target<T> {
    pub(super) fn new(rule: Rule<T>) -> Self {
        Self {
            standardized: matches!(rule, Rule::Tree | Rule::Factors | Rule::Sparse),
            rule,
            robust: true,
            layout: None,
        }
    }

    pub(super) fn unweighted(&self) -> Self {
        Self { robust: false, ..self.clone() }
    }

    pub(super) fn matrix(&self, training: &Training<T>) -> Result<Mat<T>, Error> {
        let covariance = if self.robust { training.covariance() } else { &training.plain };
        match self.layout.as_ref().map(|layout| layout.of(training)) {
            Some(layout) => {
                Ok(layout.restored(&self.in_order(&layout.arranged(covariance), training)?))
            }
            None => self.in_order(covariance, training),
        }
    }

    fn in_order(&self, covariance: &Mat<T>, training: &Training<T>) -> Result<Mat<T>, Error> {
        if !self.standardized {
            return self.apply(covariance, training);
        }
        let (correlation, deviations) = correlation(covariance);
        Ok(scaled(&self.apply(&correlation, training)?, &deviations))
    }

    pub(super) fn name(&self) -> String {
        let name = match &self.rule {
            Rule::Sample => "sample",
            Rule::Diagonal => "diagonal",
            Rule::Scalar => "scalar",
            Rule::Spectrum => "shrunk spectrum",
            Rule::Tree => return "markov tree".to_owned(),
            Rule::Factors => return "common factors".to_owned(),
            Rule::Sparse => return "sparse precision".to_owned(),
            Rule::Stationary(class) => &class.name(),
            Rule::Candidate(candidate, _) => candidate.name(),
            Rule::Discovered(..) => "discovered group",
        };
        let order = if self.layout.is_some() { ", reordered" } else { "" };
        format!("{name}{order}{}", if self.standardized { " (standardized)" } else { "" })
    }

    pub(super) fn group(&self) -> Option<Group> {
        let group = match &self.rule {
            Rule::Candidate(candidate, _) => candidate.group()?,
            Rule::Discovered(group) => &group.whole,
            _ => return None,
        };
        let Some(layout) = &self.layout else { return Some(group.clone()) };
        group.relabelled(&Permutation::from_images(layout.whole.order().to_vec()).ok()?).ok()
    }

    pub(super) fn is_class(&self) -> bool {
        matches!(self.rule, Rule::Stationary(_) | Rule::Candidate(..) | Rule::Discovered(..))
    }

    fn apply(&self, covariance: &Mat<T>, training: &Training<T>) -> Result<Mat<T>, Error> {
        match &self.rule {
            Rule::Sample => Ok(covariance.clone()),
            Rule::Diagonal => Ok(diagonal(&variances(covariance))),
            Rule::Scalar => Ok(Mat::identity(covariance.nrows(), covariance.nrows())),
            Rule::Spectrum => shrink_spectrum(covariance, training.count - 1),
            Rule::Tree => Ok(markov_tree(covariance)),
            Rule::Factors => factor_model(covariance, training.count),
            Rule::Sparse => sparse_model(covariance, training.count),
            Rule::Stationary(class) => class.fit(covariance),
            Rule::Candidate(_, class) => class.project(covariance),
            Rule::Discovered(group) => {
                Ok(ad_rep::reynolds(group.of(training), covariance.as_ref())?)
            }
        }
    }
}
