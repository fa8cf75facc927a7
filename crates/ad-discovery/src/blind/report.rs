//! From the judge's ruling to the figures that the caller sees.

use ad_groups::{Group, Permutation};
use ad_linalg::{Mat, Scalar};

use super::budget::Budget;
use super::judge::Judge;
use super::pool::Id;
use super::{BlindOptions, Finding, Step};
use crate::{Error, group_delta};

/// The most steps of a chain.
const CHAIN: usize = 4;
/// The multiplications that may go to testing groups other than the chosen one.
const LISTING_WORK: f64 = 1e11;

/// The columns that were searched, among all of the input's.
pub(super) struct Columns {
    /// Takes the searched columns, and then the others, to their places.
    places: Permutation,
    searched: usize,
}

impl Columns {
    /// All of `total` columns but those `left_out`, which ascend.
    pub(super) fn without(total: usize, left_out: &[usize]) -> Self {
        let kept = (0..total).filter(|column| left_out.binary_search(column).is_err());
        let places = Permutation::from_images(kept.chain(left_out.iter().copied()).collect());
        Self { places: places.expect("each column comes once"), searched: total - left_out.len() }
    }

    pub(super) fn searched(&self) -> Vec<usize> {
        (0..self.searched).map(|column| self.places.image(column)).collect()
    }

    /// Those generators of `group` that keep to the searched columns, acting on them.
    pub(super) fn restrict(&self, group: &Group) -> Vec<Permutation> {
        let back = self.places.inverse();
        let restrict = |g: &Permutation| {
            let image = |column| back.image(g.image(self.places.image(column)));
            Permutation::from_images((0..self.searched).map(image).collect()).ok()
        };
        group.generators().iter().filter_map(restrict).collect()
    }

    /// `group` acting on all columns, with those left out fixed.
    fn extend(&self, group: Group) -> Result<Group, Error> {
        match self.places.degree() - self.searched {
            0 => Ok(group),
            rest => Ok(group.direct_sum(&Group::trivial(rest)?)?.relabelled(&self.places)?),
        }
    }
}

pub(super) struct Report<'a, T> {
    pub(super) judge: Judge<'a, T>,
    /// The matrix of the searched columns, as it was given.
    pub(super) matrix: &'a Mat<T>,
    /// The number of samples that a test goes through.
    pub(super) rows: usize,
    pub(super) columns: &'a Columns,
    pub(super) options: &'a BlindOptions,
}

impl<T: Scalar> Report<'_, T> {
    pub(super) fn finding(&self, mut budget: Budget<'_>) -> Result<Finding, Error> {
        let ruling = self.judge.rule(budget.is_interrupted())?;

        let chain = thinned(self.judge.pool.lineage(ruling.chosen));
        let size = self.matrix.nrows() as f64;
        let affordable = LISTING_WORK / (size * size * (30.0 * self.rows as f64 + 20.0 * size));
        for &id in ruling.nearest.iter().chain(&chain).take(affordable as usize) {
            budget.advance(0.9);
            if !budget.is_interrupted() {
                self.judge.note_p_value(id)?;
            }
        }
        let steps = |ids: &[Id]| ids.iter().map(|&id| self.step(id)).collect::<Result<_, _>>();
        let (chain, nearest) = (steps(&chain)?, steps(&ruling.nearest)?);
        let chosen = self.step(ruling.chosen)?;
        let stop = budget.finish(chosen.parameters);
        Ok(Finding { verdict: ruling.verdict, chosen, chain, nearest, stop })
    }

    fn step(&self, id: Id) -> Result<Step, Error> {
        let pool = self.judge.pool;
        // The closure's generators are not those that passed the threshold.
        let group = match self.options.delta_threshold {
            Some(_) => pool.generated(id),
            None => pool.closure(id).group.clone(),
        };
        let departure = (self.matrix - pool.pattern(id).average(self.matrix)).squared_norm_l2();
        let p_value = self.judge.known_p_value(id);
        // δ divides by the root of the number of columns, constant ones included.
        let share = self.columns.searched as f64 / self.columns.places.degree() as f64;
        Ok(Step {
            parameters: pool.fit(id).parameters,
            delta: group_delta(&group, self.matrix.as_ref())? * share.sqrt(),
            distance: (departure / self.matrix.squared_norm_l2().max(f64::MIN_POSITIVE)).sqrt(),
            p_value,
            fits: self.options.is_bounded() || p_value.is_some_and(|p| p >= self.options.level),
            group: self.columns.extend(group)?,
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
