//! The statistical model, by which every group is scored.
//!
//! A covariance is a ladder. From a multiple of the identity it departs to an average over some
//! group, from that to the average over a subgroup, and so on down to the samples. The departures
//! of one rung are independent Gaussians of one size, which is fitted. A group is a symmetry if
//! what it leaves is far smaller than what it keeps: exactly so if that is only sampling noise.
//!
//! Gains are twice a log-likelihood, so noise gains 1 for each parameter. Costs are `−2·log` of a
//! marginal likelihood, up to a constant.

use std::cmp::Ordering;

use ad_linalg::Scalar;

use crate::invariance::rows::real_dimension;
use crate::invariance::{Hypothesis, Table};

/// The cost of one more rung: that it exists, and how large its departures are.
const RUNG_COST: f64 = 20.0;
/// An approximate symmetry leaves no more than the noise of this many rows for each column.
const LEAST_ROWS: f64 = 3.5;

/// How well the average over a group matches the matrix.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fit {
    pub(super) parameters: usize,
    pub(super) orbits: usize,
    /// The likelihood-ratio statistic, or under a bound the squared relative distance.
    /// Infinite for a group that is out of the question.
    pub(super) misfit: f64,
    /// What unequal variances gain over equal ones.
    pub(super) variance_gain: f64,
    /// What the correlations gain over none.
    pub(super) correlation_gain: f64,
}

impl Fit {
    /// Fewer parameters first, and then less misfit.
    pub(super) fn by_size(&self, other: &Self) -> Ordering {
        self.parameters.cmp(&other.parameters).then(self.misfit.total_cmp(&other.misfit))
    }
}

/// What the model knows of the table.
pub(super) struct Evidence {
    /// The gain for each unit of log-determinant: the independent real rows that the table is worth.
    pub(super) weight: f64,
    /// The real coordinates of a row.
    coordinates: f64,
    columns: usize,
    /// The parameters of a covariance with no symmetry.
    parameters: usize,
    /// Whether the variances were made equal, so that they are neither parameters nor evidence.
    is_standardized: bool,
}

impl Evidence {
    /// For a table that is `noise` times as noisy as independent Gaussian rows.
    pub(super) fn new<T: Scalar>(table: &Table<T>, trivial: &Hypothesis, noise: f64) -> Self {
        Self {
            weight: table.weight() / noise,
            coordinates: real_dimension::<T>(trivial.degree()),
            columns: trivial.degree(),
            parameters: trivial.dimension(),
            is_standardized: table.is_standardized,
        }
    }

    /// The independent Gaussian rows that the table is worth.
    pub(super) fn rows(&self) -> f64 {
        self.weight * self.columns as f64 / self.coordinates
    }

    /// The parameters that a group removes.
    pub(super) fn constraints(&self, fit: &Fit) -> f64 {
        let given = if self.is_standardized { self.columns - fit.orbits } else { 0 };
        (self.parameters - fit.parameters).saturating_sub(given) as f64
    }

    /// The level of departures, in units of the noise, past which they are structure and no longer
    /// the flaws of a symmetry.
    pub(super) fn highest_level(&self) -> f64 {
        (self.weight / (LEAST_ROWS * self.coordinates)).max(1.0)
    }

    /// About the size of the blocks that a group leaves, over the rows that inform them.
    pub(super) fn crowding(&self, fit: &Fit) -> f64 {
        fit.parameters as f64 / self.parameters as f64 * self.coordinates / self.weight
    }

    /// About the posterior weight of the subgroups that were never scored.
    ///
    /// A group that exchanges columns freely has very many with one more parameter. Each is too
    /// unlikely to be found, but together they are as likely as that parameter is to be too small
    /// to see.
    pub(super) fn unseen(&self, fit: &Fit, log_order: f64) -> f64 {
        let gain = (fit.variance_gain + fit.correlation_gain) / (fit.parameters - 1).max(1) as f64;
        2.5 * (log_order / self.columns as f64).min(1.0) / gain.max(self.weight).sqrt()
    }

    /// Whether a group saves a third of the parameters. Any table has a few columns that are alike,
    /// so a smaller group counts only if it is exact.
    pub(super) fn is_substantial(&self, fit: &Fit) -> bool {
        3 * fit.parameters <= 2 * self.parameters
    }

    /// The level of what a group leaves: 1 if it is better taken for an exact symmetry.
    pub(super) fn level(&self, fit: &Fit) -> f64 {
        let level = (fit.misfit / self.constraints(fit).max(1.0)).max(1.0);
        let is_flawed = level <= self.highest_level()
            && self.is_substantial(fit)
            && self.left(fit, level) < self.left(fit, 1.0);
        if is_flawed { level } else { 1.0 }
    }

    /// The cost of what a group leaves, if that is of the given level.
    pub(super) fn left(&self, fit: &Fit, level: f64) -> f64 {
        let flaws = if level > 1.0 { RUNG_COST } else { 0.0 };
        fit.misfit / level + self.constraints(fit) * level.ln() + flaws
    }

    /// The cost of what a group keeps, as the top of its ladder. Variances, which depend on the
    /// units, have a size of their own.
    pub(super) fn kept(&self, fit: &Fit, level: f64) -> f64 {
        let variances = if self.is_standardized { 0 } else { fit.orbits - 1 };
        let (correlations, floor) = (fit.parameters - fit.orbits, self.floor(level));
        departures(fit.variance_gain, variances as f64, floor)
            + departures(fit.correlation_gain, correlations as f64, floor)
    }

    /// The cost of what a group keeps and a larger one, on the rung above, does not.
    pub(super) fn kept_below(&self, fit: &Fit, above: &Fit, level: f64) -> f64 {
        // Small departures all the way down are the flaws of the larger group, and counted there.
        let flaws = if fit.parameters == self.parameters { self.highest_level() } else { 0.0 };
        let count = self.constraints(above) - self.constraints(fit);
        let gain = (above.misfit - fit.misfit).max(0.0);
        RUNG_COST + departures(gain, count, self.floor(level).max(flaws))
    }

    /// The least size of departures that a group keeps. It grows with the rows, so that chance
    /// splits an exact symmetry ever more rarely.
    fn floor(&self, level: f64) -> f64 {
        (level * self.weight).sqrt() / 2.0
    }

    /// The relative change of the whitened covariance that a test would see half of the time.
    pub(super) fn resolution(&self, constraints: f64) -> f64 {
        let noncentrality = 3.1 * (2.0 * constraints).sqrt() + 6.0;
        (2.0 * noncentrality / (self.weight * self.columns as f64)).sqrt()
    }
}

/// The cost of `count` Gaussian departures that together `gain` so much, if their variance is the
/// likeliest that is not under `floor`.
fn departures(gain: f64, count: f64, floor: f64) -> f64 {
    let variance = (gain / count.max(1.0)).max(floor);
    count * variance.ln() + gain / variance
}
