//! Choosing among the scored groups, and saying how sure the choice is.

use std::cell::RefCell;
use std::collections::HashMap;

use ad_linalg::Scalar;

use super::explore::largest;
use super::pool::{Id, Pool, TRIVIAL};
use super::problem::{Goal, ROUNDING};
use super::{BlindOptions, Verdict};
use crate::invariance::ridge::crowding;
use crate::invariance::tail::{chi_squared_deviate, chi_squared_tail};
use crate::invariance::{Table, TestOptions};
use crate::{Error, MAX_RETAINED_ROWS};

/// The most groups tested in search of one that is not rejected.
const ATTEMPTS: usize = 4;
/// The most groups listed beside the chosen one.
const NEAREST: usize = 6;
/// Listed groups differ in their parameters by at least this factor.
const VARIETY: f64 = 1.5;
/// The draws for a listed group, and for one whose p-value decides and lies near the level.
const DRAWS: [usize; 2] = [24, 300];
/// The multiplications that any other deciding p-value is worth.
const DECIDING_WORK: usize = 30_000_000;
/// A p-value under this casts doubt on a group, short of refuting it.
const DOUBT_LEVEL: f64 = 0.005;
/// The samples are too few if the test would miss a relative change this large in every direction.
const COARSE_RESOLUTION: f64 = 0.4;
/// Under this resolution, groups that still tie differ too little to matter.
const FINE_RESOLUTION: f64 = 0.1;
/// Past this [`crowding`], a group leaves so much noise that a false swap or a missed one is likely.
const CROWDED: f64 = 0.2;
/// A lead in score over no symmetry that leaves no doubt of some: odds of about 150 to 1.
const DECISIVE: f64 = 10.0;
/// The share of the parameters that a useful approximation must save.
const USEFUL_SAVING: f64 = 0.4;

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

    /// Tests a group for the record, unless it has been tested.
    pub(super) fn note_p_value(&self, id: Id) -> Result<(), Error> {
        if self.known_p_value(id).is_none() {
            self.test(id, DRAWS[0])?;
        }
        Ok(())
    }

    /// Whether the test lets a group stand; `None` without samples.
    fn passes(&self, id: Id) -> Result<Option<bool>, Error> {
        let level = self.options.level;
        if let Some(table) = self.table.filter(|_| self.known_p_value(id).is_none()) {
            let draw = self.pool.problem.degree().pow(2) * table.count.min(MAX_RETAINED_ROWS);
            self.test(id, (DECIDING_WORK / draw).clamp(DRAWS[0], DRAWS[1]))?;
            if self.known_p_value(id).is_some_and(|p| (0.02..20.0).contains(&(p / level))) {
                self.test(id, DRAWS[1])?;
            }
        }
        Ok(self.known_p_value(id).map(|p_value| p_value >= level))
    }

    fn test(&self, id: Id, draws: usize) -> Result<(), Error> {
        if let Some(table) = self.table {
            let options = TestOptions::default().seed(self.options.seed).draws(draws);
            let p_value = table.test(&self.pool.closure(id).group, &options)?.p_value();
            self.p_values.borrow_mut().insert(id, p_value);
        }
        Ok(())
    }

    /// Rules on the search. A hurried ruling stops at the first rejection.
    pub(super) fn rule(&self, is_hurried: bool) -> Result<Ruling, Error> {
        let Some(weight) = self.pool.problem.weight() else { return self.rule_within_bound() };
        let best = self.best_unrejected(if is_hurried { 1 } else { ATTEMPTS })?;
        let resolution = self.resolution(best, weight);
        if self.pool.problem.degree() == 1 {
            return Ok(Ruling {
                verdict: Verdict::NoSymmetry,
                chosen: TRIVIAL,
                nearest: Vec::new(),
            });
        }
        if resolution > COARSE_RESOLUTION {
            return Ok(self.undecided(TRIVIAL, best));
        }
        let rows = self.table.map_or(usize::MAX, |table| table.count);
        if crowding(&self.pool.pattern(best), rows) > CROWDED
            || resolution > FINE_RESOLUTION && self.is_contested(best)
        {
            let score = |id| self.pool.score(id, Goal::Evidence);
            let is_plain = score(TRIVIAL) - score(best) > DECISIVE;
            return Ok(self.undecided(if is_plain { best } else { TRIVIAL }, best));
        }
        let chosen = if best == TRIVIAL { self.useful() } else { best };
        let verdict = match chosen {
            TRIVIAL => Verdict::NoSymmetry,
            _ if chosen == best => Verdict::Supported,
            _ if self.passes(chosen)? == Some(false) => Verdict::Approximate,
            _ => return Ok(self.undecided(TRIVIAL, chosen)),
        };
        Ok(Ruling { verdict, chosen, nearest: self.approximations(chosen, verdict) })
    }

    /// The best groups other than `id` that may fit.
    fn rivals(&self, id: Id) -> Vec<Id> {
        self.pool.best(2 * NEAREST, Goal::Evidence, |other| other != id && self.may_fit(other))
    }

    /// Whether the rivals of a group are together half as likely, or it barely passes a test.
    fn is_contested(&self, id: Id) -> bool {
        let score = |id| self.pool.score(id, Goal::Evidence);
        let rivals = self.rivals(id).into_iter().filter(|&rival| !self.is_refuted(rival));
        rivals.map(|rival| ((score(id) - score(rival)) / 2.0).exp()).sum::<f64>() > 0.5
            || self.known_p_value(id).is_some_and(|p_value| p_value < DOUBT_LEVEL)
            || self.has_better_subgroup(id, DOUBT_LEVEL)
    }

    fn undecided(&self, chosen: Id, best: Id) -> Ruling {
        let mut nearest: Vec<Id> = [best].into_iter().chain(self.rivals(best)).collect();
        nearest.retain(|&id| id != chosen && id != TRIVIAL);
        nearest.truncate(NEAREST + 2);
        Ruling { verdict: Verdict::TooFewSamples, chosen, nearest }
    }

    fn rule_within_bound(&self) -> Result<Ruling, Error> {
        let chosen = largest(self.pool);
        let holds = self.passes(chosen)?.unwrap_or(self.pool.fit(chosen).misfit.sqrt() <= ROUNDING);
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
            let best = self.pool.winner(Goal::Evidence, keep);
            if self.passes(best)? == Some(true) {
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

    fn is_refuted(&self, id: Id) -> bool {
        // Several subgroups have a try, so each gets a part of the level.
        self.has_better_subgroup(id, self.options.level / 4.0)
    }

    /// Whether a subgroup with few more parameters fits significantly better. The test against no
    /// symmetry spreads its power over all constraints, and can miss a few false ones.
    fn has_better_subgroup(&self, id: Id, level: f64) -> bool {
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
            let is_suspect =
                chi_squared_deviate(fit.misfit - finer.misfit, extra) > 2.0 && p_value() < level;
            is_suspect
                && pool.is_within(other, pattern.get_or_insert_with(|| pool.pattern(id)))
                && {
                    // The subgroup is the luckiest of its conjugates in the group.
                    let (whole, part) = (pool.closure(id), pool.closure(other));
                    let conjugates = (whole.log_order - part.log_order).min(part.charge / 2.0);
                    p_value().ln() + conjugates < level.ln()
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

    /// The best group that saves many parameters and loses little, or else the trivial one.
    fn useful(&self) -> Id {
        let least = USEFUL_SAVING * self.pool.fit(TRIVIAL).parameters as f64;
        self.pool.winner(self.useful_goal(), |id| id == TRIVIAL || self.saved(id) >= least)
    }

    /// The best mirror, the best that moves every point, and groups of all sizes that are the best
    /// trade of fit for parameters at some price.
    fn approximations(&self, chosen: Id, verdict: Verdict) -> Vec<Id> {
        let (pool, pattern) = (self.pool, self.pool.pattern(chosen));
        let is_news = |id| match verdict {
            Verdict::Approximate => id != chosen,
            _ => !pool.is_within(id, &pattern),
        };
        let cost = |&id: &Id| pool.cost(id, self.useful_goal());
        let by_cost = |a: &Id, b: &Id| cost(a).total_cmp(&cost(b));
        let mirrors = || pool.ids().filter(|&id| pool.is_involution(id));
        let fullest = mirrors().min_by(|&a, &b| pool.fit(a).by_size(pool.fit(b)));
        let mut listed: Vec<Id> = mirrors().min_by(by_cost).into_iter().chain(fullest).collect();
        listed.dedup();
        listed.retain(|&id| is_news(id));
        let room = listed.len() + NEAREST - 1;
        let mut front = self.front(is_news);
        front.sort_by(by_cost);
        let size = |id: Id| (pool.fit(id).parameters as f64).ln();
        for id in front {
            let differs = |&other: &Id| (size(id) - size(other)).abs() >= VARIETY.ln();
            if listed.len() < room && listed.iter().all(differs) {
                listed.push(id);
            }
        }
        listed.sort_by(by_cost);
        listed
    }

    /// Those that `keep` accepts of the groups that no other beats in both parameters and misfit,
    /// thinned to their lower convex hull. Fewest parameters first.
    fn front(&self, keep: impl Fn(Id) -> bool) -> Vec<Id> {
        let point = |id: Id| (self.pool.fit(id).parameters as f64, self.pool.fit(id).misfit);
        let mut ids: Vec<Id> = self.pool.ids().filter(|&id| point(id).1.is_finite()).collect();
        ids.sort_by(|&a, &b| self.pool.fit(a).by_size(self.pool.fit(b)));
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
