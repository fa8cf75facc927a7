//! The posterior weights of the groups that matter, each on the best ladder that leads to it.

use ad_linalg::Scalar;

use super::evidence::{Evidence, Fit};
use super::pool::{Id, Pool, TRIVIAL};
use super::problem::Goal;

/// The groups that are weighed for their score alone, as exact symmetries and as any.
const FINALISTS: usize = 12;

struct Entry {
    id: Id,
    fit: Fit,
    /// The places of the entries that contain this one, all of which come before it.
    above: Vec<usize>,
    /// The misfit that is put down to directions of unusual noise.
    excused: f64,
    score: f64,
}

pub(super) struct Standings<'a, T> {
    pool: &'a Pool<'a, T>,
    evidence: &'a Evidence,
    /// Coarsest first.
    entries: Vec<Entry>,
}

impl<'a, T: Scalar> Standings<'a, T> {
    /// Weighs the best groups of the pool, and the best of each size.
    pub(super) fn new(pool: &'a Pool<'a, T>, evidence: &'a Evidence) -> Self {
        let count = if pool.problem.is_wide() { FINALISTS / 4 } else { FINALISTS };
        let best = |goal| pool.best(count, goal, |_| true);
        let mut ids = [vec![TRIVIAL], best(Goal::Evidence), best(Goal::Level(1.0))].concat();
        ids.extend(pool.front(|_| true).into_iter().chain(pool.mirrors()));
        ids.sort_by_key(|&id| (pool.fit(id).parameters, id));
        ids.dedup();
        let entry = |&id: &Id| Entry {
            id,
            fit: *pool.fit(id),
            above: Vec::new(),
            excused: 0.0,
            score: 0.0,
        };
        let mut entries: Vec<Entry> = ids.iter().map(entry).collect();
        for (place, &id) in ids.iter().enumerate() {
            let is_within = pool.within(id);
            let finer =
                entries.iter_mut().filter(|entry| entry.fit.parameters > pool.fit(id).parameters);
            finer.filter(|entry| is_within(entry.id)).for_each(|entry| entry.above.push(place));
        }
        let mut standings = Self { pool, evidence, entries };
        standings.score();
        standings
    }

    /// Finds the cheapest ladder to each group, from those to the groups above it.
    fn score(&mut self) {
        let (pool, evidence) = (self.pool, self.evidence);
        let mut rungs: Vec<f64> = Vec::new();
        for place in 0..self.entries.len() {
            let Entry { id, fit, above, excused, .. } = &self.entries[place];
            let charge = pool.closure(*id).charge;
            let kept = |level: f64| {
                let below = |&place: &usize| {
                    let larger = &self.entries[place];
                    // Naming the larger group has paid part of the charge.
                    let unpaid = (charge - pool.closure(larger.id).charge).max(0.0);
                    rungs[place] + evidence.kept_below(fit, &larger.fit, level) + unpaid
                };
                above.iter().map(below).fold(evidence.kept(fit, level) + charge, f64::min)
            };
            let heard = Fit { misfit: fit.misfit - excused, ..*fit };
            let at = |level: f64| kept(level) + evidence.left(&heard, level);
            let (score, rung) = (at(1.0).min(at(evidence.level(&heard))), kept(1.0));
            self.entries[place].score = score;
            rungs.push(rung);
        }
    }

    /// The level of what a group leaves: 1 if it is taken for an exact symmetry.
    pub(super) fn level(&self, id: Id) -> f64 {
        let excused = self.entry(id).map_or(0.0, |entry| entry.excused);
        self.evidence
            .level(&Fit { misfit: self.pool.fit(id).misfit - excused, ..*self.pool.fit(id) })
    }

    /// The groups, likeliest first.
    pub(super) fn ranked(&self) -> Vec<Id> {
        let mut entries: Vec<&Entry> = self.entries.iter().collect();
        entries.sort_by(|a, b| a.score.total_cmp(&b.score));
        entries.into_iter().map(|entry| entry.id).collect()
    }

    /// The posterior weight of a group's permutations, with any signs, among those weighed.
    pub(super) fn weight(&self, id: Id) -> f64 {
        let least = self.entries.iter().map(|entry| entry.score).fold(f64::INFINITY, f64::min);
        let odds = |entry: &Entry| ((least - entry.score) / 2.0).exp();
        let own = self.entries.iter().filter(|entry| self.pool.move_alike(entry.id, id));
        own.map(odds).fold(0.0, |sum, odds| sum + odds) / self.entries.iter().map(odds).sum::<f64>()
    }

    /// The groups that were weighed and that contain `id`, the best as a single rung first.
    pub(super) fn above(&self, id: Id) -> Vec<Id> {
        let places = self.entry(id).map_or(&[][..], |entry| &entry.above);
        let mut above: Vec<Id> = places.iter().map(|&place| self.entries[place].id).collect();
        above.sort_by(|&a, &b| {
            self.pool.score(a, Goal::Evidence).total_cmp(&self.pool.score(b, Goal::Evidence))
        });
        above
    }

    /// Scores `larger` again, given that what it loses against its subgroup `id` lies in
    /// directions that are `noise` times as noisy as the rest.
    pub(super) fn excuse(&mut self, larger: Id, id: Id, noise: f64) {
        let Some(own) = self.entry(id) else { return };
        let loss = self.pool.fit(larger).misfit - own.fit.misfit;
        let excused = own.excused + loss * (1.0 - 1.0 / noise.max(1.0));
        self.entries
            .iter_mut()
            .filter(|entry| entry.id == larger)
            .for_each(|entry| entry.excused = entry.excused.max(excused));
        self.score();
    }

    fn entry(&self, id: Id) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.id == id)
    }
}
