//! The search itself. From the last level of the first path up, it decides for each other member
//! of the target cell whether some automorphism takes the chosen point there.

use rustc_hash::FxHashSet;

use super::Colouring;
use super::check::Checker;
use super::partition::Span;
use super::path::Path;
use super::refine::Refiner;
use crate::action::{Move, orbits_of};
use crate::classes::Classes;

pub(super) struct Search<'a> {
    refiner: Refiner<'a>,
    checker: Checker<'a>,
    /// The automorphisms found, each checked.
    pub(super) found: Vec<Move>,
    limit: u64,
}

/// The base points, from the last up, on which the automorphisms found are strong generators.
#[derive(Default)]
pub(super) struct Levels {
    pub(super) points: Vec<u32>,
    pub(super) orbit_lengths: Vec<usize>,
    pub(super) is_complete: bool,
}

/// What settling a level of the first path taught about the nodes that are equivalent to it.
#[derive(Clone, Default)]
struct Lesson {
    /// The work that this level and all after it took.
    effort: u64,
    /// How the refinement of other children deviates. A node with a child that deviates in any
    /// other way is not equivalent, whatever its remaining children do.
    deviations: FxHashSet<u64>,
}

/// Steps replayed past a deviation, so that unlike branches seldom deviate alike.
const OVERRUN: usize = 1;

/// The children of a node off the first path.
struct Node {
    tried: Vec<u32>,
    /// Listed only once the first child has failed.
    untried: Option<Vec<u32>>,
    /// How many of the automorphisms found have been used to prune `untried`.
    pruned_with: usize,
    entered_at: u64,
    /// The work below this node after which its own automorphisms are worth a search.
    patience: u64,
}

impl<'a> Search<'a> {
    pub(super) fn new(colouring: &'a Colouring, limit: u64) -> Self {
        let (refiner, checker) = (Refiner::new(colouring), Checker::new(colouring));
        Self { refiner, checker, found: Vec::new(), limit }
    }

    pub(super) fn work(&self) -> u64 {
        self.refiner.work
    }

    fn degree(&self) -> usize {
        self.refiner.partition.points().len()
    }

    fn is_spent(&self) -> bool {
        self.work() > self.limit
    }

    pub(super) fn run(&mut self) -> Levels {
        let everything = [Span { start: 0, len: self.degree() as u32 }];
        let mut cells: Vec<Span> = self.refiner.partition.cells_in(&everything).collect();
        cells.sort_by_key(|cell| cell.len);
        if self.refiner.graph.is_plain() {
            // The cells are already split by degree, which makes one splitter redundant.
            cells.pop();
        }
        let splitters: Vec<u32> = cells.iter().map(|cell| cell.start).collect();
        self.refiner.refine(&splitters, &everything, &mut Vec::new());
        self.explore(&everything)
    }

    /// Finds the automorphisms of the present partition that move only points of `region`.
    fn explore(&mut self, region: &[Span]) -> Levels {
        let depth = self.refiner.partition.choices().len();
        let mut levels = Levels::default();
        if let Some(path) = Path::descend(&mut self.refiner, region, self.limit) {
            let mut orbits = Classes::singletons(self.degree());
            let mut lessons = vec![Lesson::default(); path.levels.len() + 1];
            levels.is_complete = (0..path.levels.len()).rev().all(|top| {
                let (level, before) = (&path.levels[top], self.work());
                let is_settled = self.settle_orbit(&path, top, &mut lessons, &mut orbits);
                lessons[top].effort = lessons[top + 1].effort + level.work + (self.work() - before);
                levels.points.push(level.point);
                levels.orbit_lengths.push(orbits.size(level.point));
                is_settled
            });
        }
        self.refiner.partition.retreat(depth);
        levels
    }

    /// Completes the orbit of the point chosen at level `top`; false if the work runs out.
    fn settle_orbit(
        &mut self,
        path: &Path,
        top: usize,
        lessons: &mut [Lesson],
        orbits: &mut Classes,
    ) -> bool {
        let (point, target) = (path.levels[top].point, path.levels[top].component.target);
        let mut refuted: Vec<u32> = Vec::new();
        for &other in &path.leaf[target.range()] {
            if orbits.size(point) == target.len as usize {
                break;
            }
            if orbits.together(point, other) || refuted.binary_search(&orbits.leader(other)).is_ok()
            {
                continue;
            }
            let known = self.found.len();
            let quick = refuted.is_empty().then(|| self.dive(path, top, other)).flatten();
            let automorphism = quick.or_else(|| self.backtrack(path, top, other, lessons));
            let mut new: Vec<Move> =
                automorphism.into_iter().chain(self.found.drain(known..)).collect();
            new.retain(|step| step.pairs().filter(|&(a, b)| orbits.merge(a, b)).count() > 0);
            if !new.is_empty() {
                refuted.iter_mut().for_each(|leader| *leader = orbits.leader(*leader));
                refuted.sort_unstable();
                self.found.extend(new);
            }
            if self.is_spent() {
                return false;
            }
            if !orbits.together(point, other) {
                let leader = orbits.leader(other);
                refuted.insert(refuted.partition_point(|&known| known < leader), leader);
            }
        }
        true
    }

    /// One hasty descent in place of [`Search::backtrack`]. In a symmetric graph it nearly always
    /// succeeds.
    fn dive(&mut self, path: &Path, top: usize, point: u32) -> Option<Move> {
        self.refiner.partition.retreat(path.depth + top);
        for level in top..path.levels[top].end {
            let child = if level == top { point } else { path.first_child(&self.refiner, level) };
            if !path.follow_hastily(&mut self.refiner, level, child) {
                break;
            }
            if let Some(automorphism) = self.try_to_finish(path, top, level) {
                return Some(automorphism);
            }
        }
        None
    }

    fn try_to_finish(&mut self, path: &Path, top: usize, level: usize) -> Option<Move> {
        path.is_checkpoint(top, level).then(|| self.checker.guess(&mut self.refiner, path, top))?
    }

    /// An automorphism that fixes the choices before `top` and takes the one there to `point`.
    fn backtrack(
        &mut self,
        path: &Path,
        top: usize,
        point: u32,
        lessons: &mut [Lesson],
    ) -> Option<Move> {
        self.refiner.partition.retreat(path.depth + top);
        // No branch ever comes down to a level that has no parent.
        let overrun = path.levels[top].parent.map_or(0, |_| OVERRUN);
        if let Some(deviation) = path.deviation(&mut self.refiner, top, point, overrun) {
            lessons[top].deviations.insert(deviation);
            return None;
        }
        let finished = self.try_to_finish(path, top, top);
        if finished.is_some() || path.levels[top].end == top + 1 {
            return finished;
        }
        self.search_below(path, top, lessons)
    }

    /// The depth-first search under a node that refines as the first path does at `top`.
    fn search_below(&mut self, path: &Path, top: usize, lessons: &[Lesson]) -> Option<Move> {
        let enter = |level: usize, work: u64| Node {
            tried: Vec::new(),
            untried: None,
            pruned_with: 0,
            entered_at: work,
            patience: 2 * (lessons[level].effort - lessons[path.levels[level].end].effort),
        };
        let mut nodes = vec![enter(top + 1, self.work())];
        while !self.is_spent() {
            let level = top + nodes.len();
            let node = nodes.last_mut()?;
            // If this node fails, components matched since its parent cannot be to blame.
            let up_to_parent = path.levels[level].parent? - top;
            self.refiner.partition.retreat(path.depth + level);
            let Some(child) = self.next_child(path, level, node) else {
                nodes.truncate(up_to_parent);
                continue;
            };
            let known = &lessons[level].deviations;
            let overrun = if known.is_empty() { 0 } else { OVERRUN };
            if let Some(deviation) = path.deviation(&mut self.refiner, level, child, overrun) {
                if !known.contains(&deviation) {
                    nodes.truncate(up_to_parent);
                }
                continue;
            }
            if let Some(automorphism) = self.try_to_finish(path, top, level) {
                return Some(automorphism);
            }
            let mut matches = |cells| self.checker.matches(&mut self.refiner, path, cells);
            if level + 1 < path.levels[top].end
                && path.completed_at(level).is_none_or(|component| matches(&component.cells))
            {
                nodes.push(enter(level + 1, self.work()));
            }
        }
        None
    }

    /// The next child that no known automorphism of the node maps to a failed one.
    fn next_child(&mut self, path: &Path, level: usize, node: &mut Node) -> Option<u32> {
        let Some(&first) = node.tried.first() else {
            node.tried.push(path.first_child(&self.refiner, level));
            return node.tried.first().copied();
        };
        let component = &path.levels[level].component;
        let members = self.refiner.partition.members(component.target).iter().copied();
        node.untried.get_or_insert_with(|| members.filter(|&point| point != first).collect());
        self.prune(node);
        let spent = self.work() - node.entered_at;
        if spent > node.patience && node.untried.as_ref().is_some_and(|rest| !rest.is_empty()) {
            // This node is unlike the first path, so what was found there says little about it.
            let limit = self.limit;
            self.limit = limit.min(self.work() + spent);
            self.explore(&component.cells);
            self.limit = limit;
            node.patience = 4 * (self.work() - node.entered_at);
            self.prune(node);
        }
        let child = node.untried.as_mut()?.pop()?;
        node.tried.push(child);
        Some(child)
    }

    /// Keeps one untried child from each orbit that holds no tried one.
    fn prune(&mut self, node: &mut Node) {
        let known = std::mem::replace(&mut node.pruned_with, self.found.len());
        let partition = &self.refiner.partition;
        let keeps_node = |step: &&Move| partition.choices().rev().all(|p| step.image(p) == p);
        self.refiner.work += (self.found.len() - known) as u64;
        if !self.found[known..].iter().any(|step| keeps_node(&step)) {
            return;
        }
        let degree = partition.points().len();
        let usable: Vec<&Move> = self.found.iter().filter(keeps_node).collect();
        self.refiner.work += (degree + usable.iter().map(|step| step.cost()).sum::<usize>()) as u64;
        let orbits = orbits_of(degree, usable);
        let mut seen = vec![false; degree];
        let mut is_new =
            |&point: &u32| !std::mem::replace(&mut seen[orbits.leader(point) as usize], true);
        node.tried.iter().for_each(|point| _ = is_new(point));
        node.untried.iter_mut().for_each(|rest| rest.retain(&mut is_new));
    }
}
