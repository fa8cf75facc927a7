//! Choosing among the scored groups, and saying how sure the choice is.

use std::cell::RefCell;
use std::collections::HashMap;

use ad_linalg::Scalar;

use super::evidence::Evidence;
use super::explore::largest;
use super::ladder::LISTED;
use super::pool::{Id, Pool, TRIVIAL};
use super::problem::{Goal, ROUNDING};
use super::standings::Standings;
use super::{BlindOptions, Verdict};
use crate::Error;
use crate::invariance::{Table, TestOptions};

/// Groups are excluded if together they have less than this posterior weight.
const EXCLUDED: f64 = 0.15;
/// The samples are too few if the test would miss a relative change this large in every direction.
const COARSE_RESOLUTION: f64 = 0.4;
/// An approximation with rivals is named only if its flaws are this many times under the limit.
const SLIGHT: f64 = 2.5;
/// Past this [crowding](Evidence::crowding), the search is too likely to have missed a better group.
const CROWDED: f64 = 0.2;
/// With fewer rows than this for each column, the noise of single directions cannot be measured.
const LONG: usize = 16;
/// No direction is thought to be noisier than the rest by more than this factor, which saves tests.
const NOISIEST: f64 = 20.0;

pub(super) struct Ruling {
    pub(super) verdict: Verdict,
    pub(super) chosen: Id,
    pub(super) nearest: Vec<Id>,
    pub(super) ladder: Vec<Id>,
    /// The best group as the only rung.
    pub(super) simplest: Id,
}

pub(super) struct Judge<'a, T> {
    pub(super) pool: &'a Pool<'a, T>,
    /// `None` under a bound.
    pub(super) standings: Option<Standings<'a, T>>,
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
        let standings = pool.problem.evidence().map(|evidence| Standings::new(pool, evidence));
        let p_values = RefCell::new(HashMap::from([(TRIVIAL, 1.0)]));
        Self { pool, standings, table, options, p_values }
    }

    /// The p-value of a group, if it has been found already.
    pub(super) fn known_p_value(&self, id: Id) -> Option<f64> {
        self.table.and(self.p_values.borrow().get(&id).copied())
    }

    /// Whether the test lets a group stand at the level; `None` without samples.
    pub(super) fn passes(&self, id: Id) -> Result<Option<bool>, Error> {
        if let Some(table) = self.table.filter(|_| self.known_p_value(id).is_none()) {
            let options = TestOptions::default().seed(self.options.seed).level(self.options.level);
            let test =
                table.test(&self.pool.hypothesis(id), &self.pool.closure(id).group, &options)?;
            self.p_values.borrow_mut().insert(id, test.p_value());
        }
        Ok(self.known_p_value(id).map(|p_value| p_value >= self.options.level))
    }

    /// Measures the noise in just the differences that speak against the groups above the best.
    ///
    /// The model takes all directions to be equally noisy. But the variances of skewed columns, or
    /// the slow modes of a recording, are far noisier, and would seem to tell columns apart. So
    /// would the flaws of an approximate symmetry, where strong components leak into weak ones.
    pub(super) fn hear_larger_groups(&mut self) -> Result<(), Error> {
        let (pool, Some(table), Some(mut standings)) =
            (self.pool, self.table, self.standings.take())
        else {
            return Ok(());
        };
        let is_long = table.count >= LONG * pool.problem.degree();
        let mut heard: Vec<[Id; 2]> = Vec::new();
        while heard.len() < 2 * LISTED && standings.weight(TRIVIAL) < EXCLUDED {
            let best = standings.ranked()[0];
            let level = standings.level(best);
            let may_be_noise = |&id: &Id| {
                let (larger, own) = (pool.fit(id), pool.fit(best));
                let extra = (own.parameters - larger.parameters) as f64;
                larger.misfit - own.misfit < NOISIEST * level * extra
            };
            let mut larger =
                standings.above(best).into_iter().filter(|&id| !heard.contains(&[best, id]));
            let Some(larger) = larger.find(may_be_noise) else { break };
            let (fine, coarse) = (pool.hypothesis(best), pool.hypothesis(larger));
            let noise = if level > 1.0 {
                (1.0 + (level - 1.0) * table.leak_between(&fine, &coarse)?) / level
            } else if !is_long || self.passes(larger)? == Some(false) {
                1.0
            } else {
                let loss = pool.fit(larger).misfit - pool.fit(best).misfit;
                table.misfit_between(&fine, &coarse)?.map_or(1.0, |own| loss / own)
            };
            standings.excuse(larger, best, noise);
            heard.push([best, larger]);
        }
        self.standings = Some(standings);
        Ok(())
    }

    pub(super) fn rule(&self) -> Result<Ruling, Error> {
        let (Some(standings), Some(evidence)) = (&self.standings, self.pool.problem.evidence())
        else {
            return self.rule_within_bound();
        };
        let ranked = standings.ranked();
        let (mut chosen, mut verdict) = self.verdict(ranked[0], standings, evidence)?;
        let simplest = self.pool.winner(Goal::Evidence, |_| true);
        let ladder = self.pool.ladder([ranked[0], simplest], verdict == Verdict::Supported);
        if let Some(rung) = self.options.rung {
            let Some(&id) = ladder.get(rung) else {
                let value = format!("{rung}, and the ladder has {} rung(s)", ladder.len());
                return Err(Error::InvalidArgument {
                    name: "the rung",
                    value,
                    expected: "one of them, counted from 0",
                });
            };
            if id != chosen {
                // It was not the choice of the samples, so they do not single it out.
                let fits = self.passes(id)? == Some(true);
                (chosen, verdict) =
                    (id, if fits { Verdict::TooFewSamples } else { Verdict::Approximate });
            }
        }
        let is_within = self.pool.within(chosen);
        let mut nearest = if verdict == Verdict::TooFewSamples { ranked } else { ladder.clone() };
        nearest.retain(|&id| match verdict {
            Verdict::Supported => !is_within(id),
            _ => id != chosen && id != TRIVIAL,
        });
        nearest.truncate(LISTED);
        nearest.sort_by(|&a, &b| standings.weight(b).total_cmp(&standings.weight(a)));
        Ok(Ruling { verdict, chosen, nearest, ladder, simplest })
    }

    /// What can be claimed, given the likeliest group.
    fn verdict(
        &self,
        best: Id,
        standings: &Standings<'_, T>,
        evidence: &Evidence,
    ) -> Result<(Id, Verdict), Error> {
        if self.pool.problem.degree() == 1 {
            return Ok((TRIVIAL, Verdict::NoSymmetry));
        }
        // The less the samples resolve, the more a weight owes to the prior, and the more is asked.
        let slack = COARSE_RESOLUTION - self.resolution(best, evidence);
        let (fit, level) = (self.pool.fit(best), standings.level(best));
        let rivals =
            1.0 - standings.weight(best) + evidence.unseen(fit, self.pool.closure(best).log_order);
        let is_alone = rivals < EXCLUDED.min(3.0 * slack) && evidence.crowding(fit) < CROWDED;
        let is_open = level == 1.0 && evidence.is_substantial(self.pool.fit(best));
        // Smooth structure has a ladder with no gap in it, and no rung is a symmetry.
        let is_vague = !is_alone && level > (evidence.highest_level() / SLIGHT).max(1.0);
        Ok(match () {
            _ if slack < 0.0 => (TRIVIAL, Verdict::TooFewSamples),
            _ if is_vague || standings.weight(TRIVIAL) >= EXCLUDED => {
                (TRIVIAL, if is_open { Verdict::TooFewSamples } else { Verdict::NoSymmetry })
            }
            _ => match self.passes(best)? == Some(true) {
                true if is_alone => (best, Verdict::Supported),
                false if is_alone || level > 1.0 => (best, Verdict::Approximate),
                _ if level > 1.0 || is_open => (best, Verdict::TooFewSamples),
                _ => (TRIVIAL, Verdict::NoSymmetry),
            },
        })
    }

    /// What a test of the group, or of a mirror if it is trivial, could see.
    fn resolution(&self, id: Id, evidence: &Evidence) -> f64 {
        let mirror = self.pool.problem.degree().pow(2) as f64 / 4.0;
        evidence.resolution(if id == TRIVIAL { mirror } else { self.pool.saved(id) })
    }

    fn rule_within_bound(&self) -> Result<Ruling, Error> {
        let chosen = largest(self.pool);
        let holds = self.passes(chosen)?.unwrap_or(self.pool.fit(chosen).misfit.sqrt() <= ROUNDING);
        let evidence =
            self.table.map(|table| Evidence::new(table, &self.pool.problem.trivial, 1.0));
        let verdict = match chosen {
            TRIVIAL => Verdict::NoSymmetry,
            _ if !holds => Verdict::Approximate,
            _ if evidence
                .is_some_and(|evidence| self.resolution(chosen, &evidence) > COARSE_RESOLUTION) =>
            {
                Verdict::TooFewSamples
            }
            _ => Verdict::Supported,
        };
        let is_within = self.pool.within(chosen);
        let mut nearest = self.pool.front(|id| !is_within(id));
        nearest.truncate(LISTED);
        Ok(Ruling { verdict, chosen, nearest, ladder: Vec::new(), simplest: chosen })
    }
}
