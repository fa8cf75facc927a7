//! Groups of all sizes, by what they save and what they lose.

use ad_linalg::Scalar;

use super::pool::{Id, Pool, TRIVIAL};
use super::problem::Goal;

/// About the most groups that are listed beside the chosen one.
pub(super) const LISTED: usize = 7;

impl<T: Scalar> Pool<'_, T> {
    /// The score of a group, however much it leaves.
    fn merit(&self, id: Id) -> f64 {
        self.score(id, Goal::Level((self.fit(id).misfit / self.saved(id).max(1.0)).max(1.0)))
    }

    /// The best group of order 2, and the best that moves the most points.
    pub(super) fn mirrors(&self) -> Vec<Id> {
        let mirrors =
            || self.ids().filter(|&id| self.is_involution(id) && self.fit(id).misfit.is_finite());
        let fullest = mirrors().min_by(|&a, &b| self.fit(a).by_size(self.fit(b)));
        let level = fullest.map_or(1.0, |id| (self.fit(id).misfit / self.saved(id)).max(1.0));
        let best = self.best(1, Goal::Level(level), |id| self.is_involution(id));
        best.into_iter().chain(fullest).collect()
    }

    /// From fine to coarse: the two groups given, the mirrors, and the best of each size
    /// among the groups that trade fit for parameters well.
    pub(super) fn ladder(&self, [best, simplest]: [Id; 2], is_exact: bool) -> Vec<Id> {
        // Nothing is gained by giving up part of an exact symmetry.
        let within = self.within(best);
        let is_within = |id| is_exact && within(id);
        let mut ladder = [self.mirrors(), vec![simplest]].concat();
        ladder.retain(|&id| id != TRIVIAL && !is_within(id));
        ladder.extend((best != TRIVIAL).then_some(best));
        let mut front = self.front(|_| true);
        front.retain(|&id| !is_within(id));
        front.sort_by(|&a, &b| self.merit(a).total_cmp(&self.merit(b)));
        let size = |id: Id| (self.fit(id).parameters as f64).ln();
        let spacing = size(TRIVIAL) / (2 * LISTED) as f64;
        for id in front {
            if ladder.len() <= LISTED
                && ladder.iter().all(|&other| (size(id) - size(other)).abs() >= spacing)
            {
                ladder.push(id);
            }
        }
        ladder.sort_by_key(|&id| (std::cmp::Reverse(self.fit(id).parameters), id));
        ladder.dedup();
        ladder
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
