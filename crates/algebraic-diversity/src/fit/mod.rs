//! From samples, a matrix or a graph to a group and a transform.
//!
//! [`symmetry`] finds the group. [`matrix`] and [`samples`] then choose the transform.

mod contenders;
mod entry;
mod graph;
mod matrix;
mod options;
mod samples;
mod score;
mod sparse;
mod symmetry;

use std::fmt;

use ad_discovery::blind::{Finding, Step};
use ad_discovery::exact::MatchedGroup;
use ad_discovery::gevp::GevpSearch;
use ad_discovery::library::ClassScore;
use ad_groups::Group;
use ad_linalg::{Mat, MatRef, Scalar};

use crate::Model;
pub use graph::Operator;
pub use options::{FitOptions, Method};
pub use score::Score;
pub(crate) use score::from_library;
use symmetry::Evidence;

/// The asymmetry, relative to the largest entry, up to which a matrix counts as Hermitian.
pub const HERMITIAN_TOLERANCE: f64 = ad_discovery::exact::MAX_ROUNDING;

/// What a [`Fit`] was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// Rows of observations, or a covariance with their number.
    Samples,
    /// A Hermitian matrix, exact up to rounding.
    Matrix,
    /// A Hermitian adjacency matrix.
    Graph,
    /// Any other adjacency matrix.
    DirectedGraph,
}

/// What is claimed for the group of a [`Fit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The group preserves the matrix up to rounding.
    Exact,
    /// The covariance is invariant within sampling noise.
    Supported,
    /// The samples are too few to single out a group.
    TooFewSamples,
    /// The group is not a symmetry, but is a useful approximation.
    Approximate,
    /// No symmetry was found, and the group is trivial.
    NoSymmetry,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Exact => "exact symmetry",
            Self::Supported => "symmetry supported",
            Self::TooFewSamples => "too few samples to tell",
            Self::Approximate => "rejected, but a useful approximation",
            Self::NoSymmetry => "none",
        })
    }
}

/// The symmetry of samples, a matrix or a graph, the transform chosen for it, and the evidence.
///
/// If the group is a symmetry and fixes an eigenbasis, that basis is the transform. Otherwise a
/// fixed transform is taken if one does well enough, and failing that the group's block transform
/// with a KLT in each block. Real input gets a real transform, except a directed graph whose
/// group needs a complex one.
#[derive(Clone, Debug)]
pub struct Fit<T> {
    input: Input,
    samples: Option<usize>,
    matrix: Mat<T>,
    symmetry: symmetry::Symmetry<T>,
    model: Model,
    transform: Score,
    alternatives: Vec<Score>,
    classes: Vec<ClassScore>,
}

impl<T: Scalar> Fit<T> {
    /// What the fit was made from.
    pub fn input(&self) -> Input {
        self.input
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.model.len()
    }

    /// The number of samples; `None` for exact input.
    pub fn samples(&self) -> Option<usize> {
        self.samples
    }

    /// What the transform diagonalises: the covariance (standardised if asked), the matrix, or
    /// the graph's Laplacian. Past [`MAX_VARIABLES`](crate::MAX_VARIABLES) it is empty, and
    /// [`Fit::sparse_matrix`] has it.
    pub fn matrix(&self) -> MatRef<'_, T> {
        self.acting().map_or(&self.matrix, |acting| acting.dense()).as_ref()
    }

    /// The group found. [`Fit::verdict`] says what is claimed for it.
    pub fn group(&self) -> &Group {
        &self.symmetry.group
    }

    /// What is claimed for the group.
    pub fn verdict(&self) -> Verdict {
        self.symmetry.verdict
    }

    /// Whether the group is proven to be the whole matched group. Only the complete search of
    /// exact input proves that.
    pub fn is_complete(&self) -> bool {
        self.samples.is_none() && self.exact().is_some_and(MatchedGroup::is_complete)
    }

    /// The largest commutativity residual δ of a generator.
    pub fn delta(&self) -> f64 {
        self.symmetry.delta
    }

    /// The colouring index α: the share of the matrix's energy that averaging over the group keeps.
    pub fn alpha(&self) -> f64 {
        self.symmetry.alpha
    }

    /// The p-value of invariance under the group; `None` for exact input.
    pub fn p_value(&self) -> Option<f64> {
        self.symmetry.p_value
    }

    /// The figures of the chosen transform.
    pub fn transform(&self) -> &Score {
        &self.transform
    }

    /// The runners-up, best first. The KLT is among them unless it was chosen.
    pub fn alternatives(&self) -> &[Score] {
        &self.alternatives
    }

    /// The chosen transform, to run or save.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The model alone.
    pub fn into_model(self) -> Model {
        self.model
    }

    /// The library's classes for samples, best first; empty for exact input.
    pub fn classes(&self) -> &[ClassScore] {
        &self.classes
    }

    /// The result of the complete search, if that found the group.
    pub fn exact(&self) -> Option<&MatchedGroup> {
        match &self.symmetry.evidence {
            Evidence::Exact(found) => Some(found),
            _ => self.acting().map(|acting| &acting.matched),
        }
    }

    /// The result of the blind search, with its chain of groups, if that found the group.
    pub fn blind(&self) -> Option<&Finding> {
        if let Evidence::Blind(finding) = &self.symmetry.evidence { Some(finding) } else { None }
    }

    /// For samples, groups from fine to coarse, each with what it costs and saves; see
    /// [`FitOptions::rung`]. Empty unless the blind search ran without a bound.
    pub fn ladder(&self) -> &[Step] {
        self.blind().map_or(&[], Finding::ladder)
    }

    /// For samples under [`Signed`](crate::Symmetry::Signed), the variables that are negated first,
    /// ascending. The signs of each generator are in [`Fit::blind`].
    pub fn negated(&self) -> &[usize] {
        &self.symmetry.negated
    }

    /// The steps of the paper's method, if that found the group.
    pub fn gevp(&self) -> Option<&GevpSearch<T>> {
        if let Evidence::Gevp(search) = &self.symmetry.evidence { Some(search) } else { None }
    }
}
