//! Choosing among the scored groups, and saying how sure the choice is.

use std::cell::RefCell;
use std::collections::HashMap;

use ad_linalg::Scalar;

use super::explore::largest;
use super::pool::{Id, Pool, TRIVIAL};
use super::problem::{Goal, ROUNDING};
use super::{BlindOptions, Verdict};
use crate::Error;
use crate::invariance::tail::{chi_squared_deviate, chi_squared_tail};
use crate::invariance::{Table, TestOptions};

/// The most groups tested in search of one that is not rejected.
const ATTEMPTS: usize = 4;
/// The most groups listed beside the chosen one.
const NEAREST: usize = 6;
/// Draws for a first p-value, and for a second where the first is near the level.
const DRAWS: [usize; 2] = [24, 300];
/// The samples are too few if the test would miss a relative change this large in every direction.
const COARSE_RESOLUTION: f64 = 0.4;
/// Under this resolution, groups that still tie differ too little to matter.
const FINE_RESOLUTION: f64 = 0.1;
/// A lead in score over no symmetry that leaves no doubt of some: odds of about 150 to 1.
const DECISIVE: f64 = 10.0;
/// The share of the parameters that a useful approximation must save.
const USEFUL_SAVING: f64 = 0.25;

pub(super) struct Ruling {
    pub(super) verdict: Verdict,
    pub(super) chosen: Id,
    pub(super) nearest: Vec<Id>,
}

pub(super) struct Judge<'a, T> {
    pub(super) pool: &'a Pool<'a, T>,
    table: Option<&'a Table<T>>,
    options: &'a BlindOptions,
    p_values: RefCell<HashMap<Id, f64>>,
}

impl<'a, T: Scalar> Judge<'a, T> {
    pub(super) fn new(
        pool: &'a Pool<'a, T>,
        table: Option<&'a Table<T>>,
        options: &'a BlindOptions,
    ) -> Self {
        Self { pool, table, options, p_values: RefCell::new(HashMap::from([(TRIVIAL, 1.0)])) }
    }

    /// The p-value of a group, if it has been found already.
    pub(super) fn known_p_value(&self, id: Id) -> Option<f64> {
        self.table.and(self.p_values.borrow().get(&id).copied())
    }

    /// The p-value of a group; `None` without samples.
    pub(super) fn p_value(&self, id: Id) -> Result<Option<f64>, Error> {
        let Some(table) = self.table.filter(|_| self.known_p_value(id).is_none()) else {
            return Ok(self.known_p_value(id));
        };
        let mut p_value = 1.0;
        for draws in DRAWS {
            let options = TestOptions::default().seed(self.options.seed).draws(draws);
            p_value = table.test(&self.pool.closure(id).group, &options)?.p_value();
            if !(0.02..20.0).contains(&(p_value / self.options.level)) {
                break;
            }
        }
        self.p_values.borrow_mut().insert(id, p_value);
        Ok(Some(p_value))
    }

    /// Rules on the search. A `hurried` ruling tests one group only.
    pub(super) fn rule(&self, is_hurried: bool) -> Result<Ruling, Error> {
        let Some(weight) = self.pool.problem.weight() else { return self.rule_within_bound() };
        let best = self.best_unrejected(if is_hurried { 1 } else { ATTEMPTS })?;
        let (pool, goal) = (self.pool, Goal::Evidence);
        let rivals = pool.best(2 * NEAREST, goal, |id| id != best && self.may_fit(id));
        let odds = |&id: &Id| ((pool.score(best, goal) - pool.score(id, goal)) / 2.0).exp();
        let rival_odds: f64 = rivals.iter().filter(|&&id| !self.is_refuted(id)).map(odds).sum();
        let resolution = self.resolution(best, weight);
        let is_close = rival_odds > 0.5 && resolution > FINE_RESOLUTION;
        if is_close || resolution > COARSE_RESOLUTION && pool.problem.degree() > 1 {
            let lead = pool.score(TRIVIAL, goal) - pool.score(best, goal);
            let is_plain = lead > DECISIVE && resolution <= COARSE_RESOLUTION;
            let chosen = if is_plain { best } else { TRIVIAL };
            let mut nearest: Vec<Id> = [best].into_iter().chain(rivals).collect();
            nearest.retain(|&id| id != chosen && id != TRIVIAL);
            nearest.truncate(NEAREST + 2);
            return Ok(Ruling { verdict: Verdict::TooFewSamples, chosen, nearest });
        }
        let (verdict, chosen) = match best {
            TRIVIAL => {
                self.useful()?.map_or((Verdict::NoSymmetry, best), |id| (Verdict::Approximate, id))
            }
            _ => (Verdict::Supported, best),
        };
        Ok(Ruling { verdict, chosen, nearest: self.approximations(chosen, verdict) })
    }

    fn rule_within_bound(&self) -> Result<Ruling, Error> {
        let chosen = largest(self.pool);
        let holds = match self.p_value(chosen)? {
            Some(p_value) => p_value >= self.options.level,
            None => self.pool.fit(chosen).misfit.sqrt() <= ROUNDING,
        };
        let is_coarse =
            |table: &Table<T>| self.resolution(chosen, table.weight()) > COARSE_RESOLUTION;
        let verdict = match chosen {
            TRIVIAL => Verdict::NoSymmetry,
            _ if !holds => Verdict::Approximate,
            _ if self.table.is_some_and(is_coarse) => Verdict::TooFewSamples,
            _ => Verdict::Supported,
        };
        let pattern = self.pool.pattern(chosen);
        let mut nearest = self.front(|id| !self.pool.is_within(id, &pattern));
        nearest.truncate(NEAREST);
        Ok(Ruling { verdict, chosen, nearest })
    }

    /// The group of best score that neither a subgroup nor the test refutes.
    fn best_unrejected(&self, attempts: usize) -> Result<Id, Error> {
        let mut bound = f64::INFINITY;
        for _ in 0..attempts {
            let keep = |id| id == TRIVIAL || self.deviate(id) < bound && !self.is_refuted(id);
            let best = self.pool.best(1, Goal::Evidence, keep).first().map_or(TRIVIAL, |&id| id);
            if self.p_value(best)?.is_some_and(|p_value| p_value >= self.options.level) {
                return Ok(best);
            }
            // Only a group that fits clearly better stands a chance.
            bound = (self.deviate(best) - 0.3).min(0.6 * self.deviate(best).max(5.0));
        }
        Ok(TRIVIAL)
    }

    /// The misfit of a group, in deviations of the law that Gaussian rows would give it.
    fn deviate(&self, id: Id) -> f64 {
        chi_squared_deviate(self.pool.fit(id).misfit, self.saved(id).max(1.0))
    }

    fn saved(&self, id: Id) -> f64 {
        (self.pool.fit(TRIVIAL).parameters - self.pool.fit(id).parameters) as f64
    }

    /// Whether a group passed the test, or looks as if it would.
    fn may_fit(&self, id: Id) -> bool {
        self.known_p_value(id)
            .map_or(self.deviate(id) < 3.0, |p_value| p_value >= self.options.level)
    }

    /// Whether a subgroup with few more parameters fits significantly better. The test against no
    /// symmetry spreads its power over all constraints, and can miss a few false ones.
    fn is_refuted(&self, id: Id) -> bool {
        let (pool, fit) = (self.pool, self.pool.fit(id));
        let mut pattern = None;
        pool.ids().skip(1).any(|other| {
            let finer = pool.fit(other);
            let extra = finer.parameters.saturating_sub(fit.parameters) as f64;
            if extra == 0.0 || 2.0 * extra > self.saved(id) || finer.misfit + extra >= fit.misfit {
                return false;
            }
            let noise = (finer.misfit / self.saved(other)).max(1.0);
            let p_value = || chi_squared_tail((fit.misfit - finer.misfit) / noise, extra);
            let is_suspect = chi_squared_deviate(fit.misfit - finer.misfit, extra) > 2.0
                && p_value() < self.options.level;
            is_suspect
                && pool.is_within(other, pattern.get_or_insert_with(|| pool.pattern(id)))
                && {
                    // The subgroup is the luckiest of its conjugates in the group.
                    let (whole, part) = (pool.closure(id), pool.closure(other));
                    let conjugates = (whole.log_order - part.log_order).min(part.charge / 2.0);
                    p_value().ln() + conjugates < (self.options.level / 4.0).ln()
                }
        })
    }

    /// The relative change of the whitened covariance that the test would see half of the time.
    fn resolution(&self, id: Id, weight: f64) -> f64 {
        let degree = self.pool.problem.degree() as f64;
        let constraints = if id == TRIVIAL { degree * degree / 4.0 } else { self.saved(id) };
        let noncentrality = 3.1 * (2.0 * constraints).sqrt() + 6.0;
        (2.0 * noncentrality / (weight * degree)).sqrt()
    }

    fn useful_goal(&self) -> Goal {
        Goal::Price(self.pool.problem.useful_price(self.pool.fit(TRIVIAL)))
    }

    /// The best rejected group that saves many parameters and loses little, if there is one.
    fn useful(&self) -> Result<Option<Id>, Error> {
        let least = USEFUL_SAVING * self.pool.fit(TRIVIAL).parameters as f64;
        let keep = |id| id == TRIVIAL || self.saved(id) >= least;
        let best = self.pool.best(1, self.useful_goal(), keep).first().map_or(TRIVIAL, |&id| id);
        Ok((best != TRIVIAL).then_some(best))
    }

    /// The groups that are the best trade of fit for parameters at some price.
    fn approximations(&self, chosen: Id, verdict: Verdict) -> Vec<Id> {
        let pattern = self.pool.pattern(chosen);
        let is_news = |id| verdict == Verdict::Approximate || !self.pool.is_within(id, &pattern);
        let mut front = self.front(|id| id != chosen && is_news(id));
        let cost = |&id: &Id| self.pool.cost(id, self.useful_goal());
        front.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        front.truncate(NEAREST);
        front
    }

    /// Those that `keep` accepts of the groups that no other beats in both parameters and misfit,
    /// thinned to their lower convex hull. Fewest parameters first.
    fn front(&self, keep: impl Fn(Id) -> bool) -> Vec<Id> {
        let point = |id: Id| (self.pool.fit(id).parameters as f64, self.pool.fit(id).misfit);
        let mut ids: Vec<Id> = self.pool.ids().filter(|&id| point(id).1.is_finite()).collect();
        ids.sort_by(|&a, &b| {
            point(a).0.total_cmp(&point(b).0).then(point(a).1.total_cmp(&point(b).1))
        });
        let mut hull: Vec<Id> = Vec::new();
        for id in ids {
            let c = point(id);
            if hull.last().is_some_and(|&last| point(last).1 <= c.1) || id != TRIVIAL && !keep(id) {
                continue;
            }
            while let [.., a, b] = hull[..] {
                let (a, b) = (point(a), point(b));
                if (b.1 - a.1) * (c.0 - a.0) < (c.1 - a.1) * (b.0 - a.0) {
                    break;
                }
                hull.pop();
            }
            hull.push(id);
        }
        hull.retain(|&id| id != TRIVIAL);
        hull
    }
}
