//! What a search returns.

use std::fmt;

use ad_groups::Group;

use super::budget::Stop;

/// How far the input bears out the group of a [`Finding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// The group is not rejected, the test had the power to reject it, and its rivals have under
    /// 15% of the posterior weight. For an exact matrix: it holds up to rounding.
    Supported,
    /// The samples cannot single out a group. Those that fit are in [`Finding::nearest`]; the
    /// group is trivial unless some symmetry is plain and only its extent is in doubt.
    TooFewSamples,
    /// The group is rejected, but what it leaves is small beside what it keeps, or lies within the
    /// bound that was asked for.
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
    pub(super) signs: Vec<Vec<i8>>,
    pub(super) negated: Vec<usize>,
    pub(super) parameters: usize,
    pub(super) saved: usize,
    pub(super) loss: Option<f64>,
    pub(super) weight: Option<f64>,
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

    /// For each generator `g` of a [signed](super::BlindOptions::signed) search, the `s` with
    /// `R[g(i), g(j)] = s[i]·s[j]·R[i, j]`. Empty for a search without signs.
    pub fn signs(&self) -> &[Vec<i8>] {
        &self.signs
    }

    /// The columns to negate, ascending, so that the generators need no signs. Where no choice
    /// serves them all, as on a ring that closes with a change of sign, it serves some.
    pub fn negated(&self) -> &[usize] {
        &self.negated
    }

    /// The free real parameters of an invariant covariance of the columns that vary.
    pub fn parameters(&self) -> usize {
        self.parameters
    }

    /// The parameters that the group removes.
    pub fn saved(&self) -> usize {
        self.saved
    }

    /// The log-likelihood that imposing the group loses on these samples, in nats for each value.
    /// Noise alone loses [`saved`](Self::saved) over twice the number of values. `None` under a bound.
    pub fn loss(&self) -> Option<f64> {
        self.loss
    }

    /// The posterior probability of the group, among those that the search met. `None` under a bound.
    pub fn weight(&self) -> Option<f64> {
        self.weight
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

    /// The p-value of the [invariance test](crate::invariance::test), rough if far from the level.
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
    pub(super) ladder: Vec<Step>,
    pub(super) rung: Option<usize>,
    pub(super) effective_rows: Option<f64>,
    /// The rung that best explains the samples alone, unless no symmetry does better.
    pub(super) simplest: Option<usize>,
    pub(super) standardized: Option<Step>,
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

    /// Other groups, best first. If the samples are too few, these are the likeliest rivals.
    /// Otherwise they are the other rungs of the [ladder](Self::ladder).
    pub fn nearest(&self) -> &[Step] {
        &self.nearest
    }

    /// Groups from fine to coarse, each the best trade of fit for parameters at its size: the
    /// likeliest group, the nearest mirror, the nearest that pairs off the most columns, and others.
    /// A rung need not contain the one before. Empty under a bound.
    pub fn ladder(&self) -> &[Step] {
        &self.ladder
    }

    /// The place of the chosen group in the [ladder](Self::ladder), if it is there.
    pub fn rung(&self) -> Option<usize> {
        self.rung
    }

    /// The number of independent Gaussian rows that would give as precise a covariance. `None`
    /// under a bound.
    pub fn effective_rows(&self) -> Option<f64> {
        self.effective_rows
    }

    /// A symmetry, exact or not, that appears only once the columns are standardised: it leaves
    /// under half the correlations free that the best one here does. `None` unless that was
    /// [tried](super::BlindOptions::try_standardized).
    pub fn standardized(&self) -> Option<&Step> {
        self.standardized.as_ref()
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
