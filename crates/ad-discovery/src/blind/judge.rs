//! Choosing among the scored groups, and saying how sure the choice is.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;

use ad_linalg::Scalar;

use super::approximations::NEAREST;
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
/// The draws for a listed group, and for one whose p-value decides and lies near the level.
const DRAWS: [usize; 2] = [24, 300];
/// The multiplications that any other deciding p-value is worth.
const DECIDING_WORK: usize = 30_000_000;
/// A rejected group is given up only this many times under the level, since a true one that had
/// bad luck is a better answer than any of its subgroups.
const GRACE: f64 = 10.0;
/// The samples are too few if the test would miss a relative change this large in every direction.
const COARSE_RESOLUTION: f64 = 0.4;
/// Under this resolution, groups that still tie differ too little to matter.
const FINE_RESOLUTION: f64 = 0.1;
/// Past this [`crowding`], a group leaves so much noise that a false swap or a missed one is likely.
const CROWDED: f64 = 0.2;
/// A lead in score over no symmetry, past its noise, that leaves no doubt of some.
const DECISIVE: f64 = 10.0;
/// Factors by which a direction may be noisier than the rest: from what is worth correcting, to
/// what is worth looking for.
const UNUSUAL_NOISE: Range<f64> = 1.4..6.0;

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

    /// Whether the p-value of a group is at least `level`; `None` without samples.
    fn passes(&self, id: Id, level: f64) -> Result<Option<bool>, Error> {
        if let Some(table) = self.table.filter(|_| self.known_p_value(id).is_none()) {
            let draw = self.pool.problem.degree().pow(2) * table.count.min(MAX_RETAINED_ROWS);
            self.test(id, (DECIDING_WORK / draw).clamp(DRAWS[0], DRAWS[1]))?;
            if self
                .known_p_value(id)
                .is_some_and(|p| (0.002..5.0).contains(&(p / self.options.level)))
            {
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
        let (top_scorer, best) = (best, if is_hurried { best } else { self.coarsened(best)? });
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
            || resolution > FINE_RESOLUTION && best == top_scorer && self.is_contested(best)
        {
            let score = |id| self.pool.score(id, Goal::Evidence);
            let noise = (2.0 * self.pool.saved(best)).sqrt();
            let is_plain = score(TRIVIAL) - score(best) > DECISIVE + 3.0 * noise;
            return Ok(self.undecided(if is_plain { best } else { TRIVIAL }, best));
        }
        let chosen = if best == TRIVIAL { self.pool.useful() } else { best };
        let verdict = match chosen {
            TRIVIAL => Verdict::NoSymmetry,
            _ if self.passes(chosen, self.options.level)? == Some(false) => Verdict::Approximate,
            _ if chosen == best => Verdict::Supported,
            _ => return Ok(self.undecided(TRIVIAL, chosen)),
        };
        Ok(Ruling { verdict, chosen, nearest: self.pool.approximations(chosen, verdict) })
    }

    /// The best groups other than `id` that may fit.
    fn rivals(&self, id: Id) -> Vec<Id> {
        self.pool.best(2 * NEAREST, Goal::Evidence, |other| other != id && self.may_fit(other))
    }

    /// Whether the rivals of a group are together half as likely, or a test speaks against it.
    fn is_contested(&self, id: Id) -> bool {
        let score = |id| self.pool.score(id, Goal::Evidence);
        let rivals = self.rivals(id).into_iter().filter(|&rival| !self.is_refuted(rival));
        rivals.map(|rival| ((score(id) - score(rival)) / 2.0).exp()).sum::<f64>() > 0.5
            || self.known_p_value(id).is_some_and(|p_value| p_value < self.options.level)
            || self.has_better_subgroup(id, self.options.level / 2.0)
    }

    fn undecided(&self, chosen: Id, best: Id) -> Ruling {
        let mut nearest: Vec<Id> = [best].into_iter().chain(self.rivals(best)).collect();
        nearest.retain(|&id| id != chosen && id != TRIVIAL);
        nearest.truncate(NEAREST + 2);
        Ruling { verdict: Verdict::TooFewSamples, chosen, nearest }
    }

    fn rule_within_bound(&self) -> Result<Ruling, Error> {
        let chosen = largest(self.pool);
        let holds = self
            .passes(chosen, self.options.level)?
            .unwrap_or(self.pool.fit(chosen).misfit.sqrt() <= ROUNDING);
        let is_coarse =
            |table: &Table<T>| self.resolution(chosen, table.weight()) > COARSE_RESOLUTION;
        let verdict = match chosen {
            TRIVIAL => Verdict::NoSymmetry,
            _ if !holds => Verdict::Approximate,
            _ if self.table.is_some_and(is_coarse) => Verdict::TooFewSamples,
            _ => Verdict::Supported,
        };
        let is_within = self.pool.within(chosen);
        let mut nearest = self.pool.front(|id| !is_within(id));
        nearest.truncate(NEAREST);
        Ok(Ruling { verdict, chosen, nearest })
    }

    /// The group of best score that neither a subgroup nor the test refutes.
    fn best_unrejected(&self, attempts: usize) -> Result<Id, Error> {
        let mut bound = f64::INFINITY;
        for _ in 0..attempts {
            let keep = |id| id == TRIVIAL || self.deviate(id) < bound && !self.is_refuted(id);
            let best = self.pool.winner(Goal::Evidence, keep);
            if self.passes(best, self.options.level / GRACE)? == Some(true) {
                return Ok(best);
            }
            // Only a group that fits clearly better stands a chance.
            bound = (self.deviate(best) - 0.3).min(0.6 * self.deviate(best).max(5.0));
        }
        Ok(TRIVIAL)
    }

    /// Passes to larger groups that lose to `best` only in directions of unusual noise.
    ///
    /// The score takes all directions to be equally noisy. With independent heavy-tailed sources,
    /// say, variances are far noisier than correlations, and would seem to tell columns apart.
    fn coarsened(&self, mut best: Id) -> Result<Id, Error> {
        let (pool, goal) = (self.pool, Goal::Evidence);
        let Some(table) = self.table else { return Ok(best) };
        let mut tried = vec![best];
        while best != TRIVIAL && tried.len() <= ATTEMPTS {
            let loss = |id| pool.fit(id).misfit - pool.fit(best).misfit;
            let extra = |id| self.pool.saved(id) - self.pool.saved(best);
            let wins = |id, cost: f64, noise: f64| {
                cost - loss(id) * (1.0 - 1.0 / noise) < pool.score(best, goal)
                    && chi_squared_deviate(loss(id) / noise, extra(id)) < 4.0
            };
            let larger = pool.winner(goal, |id| {
                extra(id) > 0.0
                    && !tried.contains(&id)
                    && wins(id, pool.cost(id, goal), UNUSUAL_NOISE.end)
                    && pool.within(id)(best)
            });
            if larger == TRIVIAL {
                break;
            }
            let fair = table.statistic_between(&pool.pattern(best), &pool.pattern(larger))?;
            let Some(noise) = fair.map(|fair| loss(larger) / fair) else { break };
            let is_better =
                noise > UNUSUAL_NOISE.start && wins(larger, pool.score(larger, goal), noise);
            tried.push(larger);
            if is_better && self.passes(larger, self.options.level / GRACE)? == Some(true) {
                best = larger;
            }
        }
        Ok(best)
    }

    /// The misfit of a group, in deviations of the law that Gaussian rows would give it.
    fn deviate(&self, id: Id) -> f64 {
        chi_squared_deviate(self.pool.fit(id).misfit, self.pool.saved(id).max(1.0))
    }

    /// Whether a group passed the test, or looks as if it would.
    fn may_fit(&self, id: Id) -> bool {
        self.known_p_value(id)
            .map_or(self.deviate(id) < 3.0, |p_value| p_value >= self.options.level)
    }

    fn is_refuted(&self, id: Id) -> bool {
        // Several subgroups have a try, so each gets a part of the level.
        self.has_better_subgroup(id, self.options.level / GRACE / 4.0)
    }

    /// Whether a subgroup with few more parameters fits significantly better. The test against no
    /// symmetry spreads its power over all constraints, and can miss a few false ones.
    fn has_better_subgroup(&self, id: Id, level: f64) -> bool {
        let (pool, fit) = (self.pool, self.pool.fit(id));
        let is_within = pool.within(id);
        pool.ids().skip(1).any(|other| {
            let finer = pool.fit(other);
            let extra = finer.parameters.saturating_sub(fit.parameters) as f64;
            if extra == 0.0
                || 2.0 * extra > self.pool.saved(id)
                || finer.misfit + extra >= fit.misfit
            {
                return false;
            }
            let noise = (finer.misfit / self.pool.saved(other)).max(1.0);
            let p_value = || chi_squared_tail((fit.misfit - finer.misfit) / noise, extra);
            let is_suspect =
                chi_squared_deviate(fit.misfit - finer.misfit, extra) > 2.0 && p_value() < level;
            is_suspect && is_within(other) && {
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
        let constraints = if id == TRIVIAL { degree * degree / 4.0 } else { self.pool.saved(id) };
        let noncentrality = 3.1 * (2.0 * constraints).sqrt() + 6.0;
        (2.0 * noncentrality / (weight * degree)).sqrt()
    }
}
