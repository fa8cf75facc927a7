//! From the judge's ruling to the figures that the caller sees.

use ad_linalg::{Mat, Scalar};

use super::budget::Budget;
use super::columns::{Columns, Placed};
use super::judge::Judge;
use super::pool::Id;
use super::problem::largest_delta;
use super::{BlindOptions, Finding, Step};
use crate::Error;

/// The most steps of a chain.
const CHAIN: usize = 4;
/// The multiplications that may go to testing groups other than the chosen one.
const LISTING_WORK: f64 = 5e10;

pub(super) struct Report<'a, T> {
    pub(super) judge: Judge<'a, T>,
    /// The matrix of the searched columns.
    pub(super) matrix: &'a Mat<T>,
    /// The number of samples that a test goes through.
    pub(super) rows: usize,
    pub(super) columns: &'a Columns,
    pub(super) options: &'a BlindOptions,
}

impl<T: Scalar> Report<'_, T> {
    pub(super) fn finding(mut self, budget: &mut Budget<'_>) -> Result<Finding, Error> {
        if !budget.is_interrupted() {
            self.judge.hear_larger_groups()?;
        }
        let ruling = self.judge.rule()?;
        self.judge.passes(ruling.chosen)?;
        let chain = thinned(self.judge.pool.lineage(ruling.chosen));
        let mut listed: Vec<Id> = Vec::new();
        for &id in [ruling.chosen].iter().chain(&ruling.nearest).chain(&ruling.ladder).chain(&chain)
        {
            if !listed.contains(&id) {
                listed.push(id);
            }
        }
        let size = self.matrix.nrows() as f64;
        let affordable = LISTING_WORK / (size * size * (40.0 * self.rows as f64 + 40.0 * size));
        for &id in listed.iter().take(1 + affordable as usize) {
            budget.advance(0.9);
            if !budget.is_interrupted() {
                self.judge.passes(id)?;
            }
        }
        let all: Vec<Step> = listed.iter().map(|&id| self.step(id)).collect::<Result<_, _>>()?;
        let steps = |ids: &[Id]| {
            let place = |id| listed.iter().position(|other| other == id);
            ids.iter().filter_map(place).map(|place| all[place].clone()).collect()
        };
        Ok(Finding {
            verdict: ruling.verdict,
            chosen: all[0].clone(),
            chain: steps(&chain),
            nearest: steps(&ruling.nearest),
            ladder: steps(&ruling.ladder),
            rung: ruling.ladder.iter().position(|&id| id == ruling.chosen),
            effective_rows: self
                .judge
                .pool
                .problem
                .evidence()
                .map(|evidence| evidence.rows() + 1.0),
            simplest: ruling.ladder.iter().position(|&id| id == ruling.simplest),
            standardized: None,
            stop: budget.stop(),
        })
    }

    fn step(&self, id: Id) -> Result<Step, Error> {
        let (pool, p_value) = (self.judge.pool, self.judge.known_p_value(id));
        // The closure's generators are not those that passed the threshold.
        let group = match self.options.delta_threshold {
            Some(_) => pool.generated(id),
            None => pool.closure(id).group.clone(),
        };
        let hypothesis = pool.hypothesis(id);
        let departure = (self.matrix - hypothesis.average(self.matrix)).norm_l2();
        // δ divides by the root of the number of columns, those left out included.
        let delta = largest_delta(group.generators(), self.matrix)? * self.columns.share().sqrt();
        let Placed { group, signs, negated } = self.columns.place(group, &hypothesis)?;
        let numbers = |rows: f64| rows * hypothesis.degree() as f64;
        Ok(Step {
            parameters: hypothesis.dimension(),
            saved: hypothesis.constraints(),
            delta,
            distance: departure / self.matrix.norm_l2().max(f64::MIN_POSITIVE),
            loss: pool
                .problem
                .evidence()
                .map(|model| pool.fit(id).misfit / 2.0 / numbers(model.rows())),
            weight: self.judge.standings.as_ref().map(|standings| standings.weight(id)),
            p_value,
            fits: self.options.is_bounded() || p_value.is_some_and(|p| p >= self.options.level),
            group,
            signs,
            negated,
        })
    }
}

/// At most [`CHAIN`] evenly spaced steps, the last among them.
fn thinned(lineage: Vec<Id>) -> Vec<Id> {
    if lineage.len() <= CHAIN {
        return lineage;
    }
    (0..CHAIN).map(|k| lineage[k * (lineage.len() - 1) / (CHAIN - 1)]).collect()
}
