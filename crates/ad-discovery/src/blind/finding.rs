//! What a search returns.

use std::fmt;

use ad_groups::Group;

use super::budget::Stop;

/// How far the input bears out the group of a [`Finding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// The group is not rejected, explains the samples better than any other that was found, and
    /// the test had the power to reject it. For an exact matrix: it holds up to rounding.
    Supported,
    /// The samples cannot single out a group. Those that fit are in [`Finding::nearest`]; the
    /// group is trivial unless some symmetry is plain and only its extent is in doubt.
    TooFewSamples,
    /// The group is rejected, but keeps most of the structure with far fewer parameters, or lies
    /// within the bound that was asked for.
    Approximate,
    /// No symmetry was found, and the group is trivial.
    NoSymmetry,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Supported => "symmetry supported",
            Self::TooFewSamples => "too few samples to tell",
            Self::Approximate => "rejected, but a useful approximation",
            Self::NoSymmetry => "no symmetry",
        })
    }
}

/// A group that the search met, with its figures on the input.
#[derive(Clone, Debug)]
pub struct Step {
    pub(super) group: Group,
    pub(super) parameters: usize,
    pub(super) delta: f64,
    pub(super) distance: f64,
    pub(super) p_value: Option<f64>,
    pub(super) fits: bool,
}

impl Step {
    /// The group, acting on the columns.
    pub fn group(&self) -> &Group {
        &self.group
    }

    /// The free real parameters of an invariant covariance of the columns that vary.
    pub fn parameters(&self) -> usize {
        self.parameters
    }

    /// The largest [`delta`](crate::delta) of a generator.
    pub fn delta(&self) -> f64 {
        self.delta
    }

    /// The share of `‖R‖²` that averaging over the group keeps: `1 − distance²`.
    pub fn alpha(&self) -> f64 {
        1.0 - self.distance * self.distance
    }

    /// `‖R − average‖ / ‖R‖`, which a tolerance bounds.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The p-value of the [invariance test](crate::invariance::test), from few draws.
    ///
    /// The group was chosen to fit, so a small value refutes it but a large one proves little.
    /// `None` for an exact matrix, and for a step left untested for want of time or work.
    pub fn p_value(&self) -> Option<f64> {
        self.p_value
    }

    /// Whether the group is within the bound that was asked for, or else tested and not rejected.
    pub fn fits(&self) -> bool {
        self.fits
    }
}

/// The outcome of a blind search.
#[derive(Clone, Debug)]
pub struct Finding {
    pub(super) verdict: Verdict,
    pub(super) chosen: Step,
    pub(super) chain: Vec<Step>,
    pub(super) nearest: Vec<Step>,
    pub(super) stop: Option<Stop>,
}

impl Finding {
    /// The group that the verdict speaks of. It is a symmetry of the input only within noise, and
    /// under [`Verdict::Approximate`] not even that.
    pub fn group(&self) -> &Group {
        &self.chosen.group
    }

    /// How far the input bears the group out.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The group's p-value: 1 if it is trivial, and `None` for an exact matrix.
    pub fn p_value(&self) -> Option<f64> {
        self.chosen.p_value
    }

    /// The group with its figures.
    pub fn chosen(&self) -> &Step {
        &self.chosen
    }

    /// Ever larger groups on the way to the chosen one, which is last. Empty if it is trivial.
    pub fn chain(&self) -> &[Step] {
        &self.chain
    }

    /// Other groups, best first. If the samples are too few, these are the rivals that fit.
    /// Otherwise they are approximate symmetries: the nearest mirror, the nearest that pairs off
    /// all the columns, and the nearest group of each size.
    pub fn nearest(&self) -> &[Step] {
        &self.nearest
    }

    /// Whether the time limit cut the search short.
    pub fn timed_out(&self) -> bool {
        self.stop == Some(Stop::TimeLimit)
    }

    /// Whether the progress hook cut the search short.
    pub fn cancelled(&self) -> bool {
        self.stop == Some(Stop::Cancelled)
    }

    /// Whether the work limit cut the search short.
    pub fn reached_work_limit(&self) -> bool {
        self.stop == Some(Stop::WorkLimit)
    }
}
