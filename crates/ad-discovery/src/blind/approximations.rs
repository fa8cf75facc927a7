//! Choosing among groups that do not fit, by what they save and what they lose.

use ad_linalg::Scalar;

use super::Verdict;
use super::pool::{Id, Pool, TRIVIAL};
use super::problem::Goal;

/// The most groups listed beside the chosen one.
pub(super) const NEAREST: usize = 6;
/// Listed groups differ in their parameters by at least this factor.
const VARIETY: f64 = 1.5;
/// The share of the parameters that a useful approximation must save.
const USEFUL_SAVING: f64 = 0.4;

impl<T: Scalar> Pool<'_, T> {
    fn useful_goal(&self) -> Goal {
        Goal::Price(self.problem.useful_price(self.fit(TRIVIAL)))
    }

    /// The best group that saves many parameters and loses little, or else the trivial one.
    pub(super) fn useful(&self) -> Id {
        let least = USEFUL_SAVING * self.fit(TRIVIAL).parameters as f64;
        self.winner(self.useful_goal(), |id| id == TRIVIAL || self.saved(id) >= least)
    }

    /// The best mirror, the best that moves every point, and groups of all sizes that are the best
    /// trade of fit for parameters at some price.
    pub(super) fn approximations(&self, chosen: Id, verdict: Verdict) -> Vec<Id> {
        let is_within = self.within(chosen);
        let is_news = |id| match verdict {
            Verdict::Approximate => id != chosen,
            _ => !is_within(id),
        };
        let cost = |&id: &Id| self.cost(id, self.useful_goal());
        let by_cost = |a: &Id, b: &Id| cost(a).total_cmp(&cost(b));
        let mirrors = || self.ids().filter(|&id| self.is_involution(id));
        let fullest = mirrors().min_by(|&a, &b| self.fit(a).by_size(self.fit(b)));
        let mut listed: Vec<Id> = mirrors().min_by(by_cost).into_iter().chain(fullest).collect();
        listed.dedup();
        listed.retain(|&id| is_news(id));
        let room = listed.len() + NEAREST - 1;
        let mut front = self.front(is_news);
        front.sort_by(by_cost);
        let size = |id: Id| (self.fit(id).parameters as f64).ln();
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
    pub(super) fn front(&self, keep: impl Fn(Id) -> bool) -> Vec<Id> {
        let point = |id: Id| (self.fit(id).parameters as f64, self.fit(id).misfit);
        let mut ids: Vec<Id> = self.ids().filter(|&id| point(id).1.is_finite()).collect();
        ids.sort_by(|&a, &b| self.fit(a).by_size(self.fit(b)));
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
