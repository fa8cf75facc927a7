//! The first path of the search tree, which every other branch is compared with.

use std::ops::Range;

use super::components::{Component, Linker};
use super::graph::scatter;
use super::partition::Span;
use super::refine::{Refiner, Step};

/// One choice on the first path.
pub(super) struct Level {
    pub(super) component: Component,
    /// The member of the target cell that was individualised.
    pub(super) point: u32,
    steps: Range<usize>,
    /// The first level after the component has become discrete.
    pub(super) end: usize,
    /// The level whose refinement parted this component from the others.
    pub(super) parent: Option<usize>,
    /// The work of refining here and finding the next components.
    pub(super) work: u64,
}

pub(super) struct Path {
    pub(super) levels: Vec<Level>,
    steps: Vec<Step>,
    /// The point at each position at the end. Every earlier cell is a span of it too.
    pub(super) leaf: Vec<u32>,
    /// The number of choices made before level 0.
    pub(super) depth: usize,
}

impl Path {
    /// Makes the equitable `region` discrete, one component at a time and the smallest first.
    /// Returns `None` if the work passes `limit`.
    pub(super) fn descend(refiner: &mut Refiner, region: &[Span], limit: u64) -> Option<Self> {
        let depth = refiner.partition.choices().len();
        let mut linker = Linker::new(refiner.partition.points().len());
        let (mut levels, mut steps) = (Vec::<Level>::new(), Vec::new());
        let mut pending = Vec::new();
        linker.split(refiner, region, &mut pending);
        let mut parents = vec![None; pending.len()];
        while let Some((component, parent)) = pending.pop().zip(parents.pop()) {
            if refiner.work > limit {
                return None;
            }
            let (work_before, first_step) = (refiner.work, steps.len());
            let point = refiner.partition.members(component.target)[0];
            let splitter = refiner.partition.individualise(point);
            refiner.refine(&[splitter], &component.cells, &mut steps);
            linker.split(refiner, &component.cells, &mut pending);
            parents.resize(pending.len(), Some(levels.len()));
            let (steps, work) = (first_step..steps.len(), refiner.work - work_before);
            levels.push(Level { component, point, steps, end: levels.len() + 1, parent, work });
        }
        for level in (0..levels.len()).rev() {
            if let Some(parent) = levels[level].parent {
                levels[parent].end = levels[parent].end.max(levels[level].end);
            }
        }
        Some(Self { levels, steps, leaf: refiner.partition.points().to_vec(), depth })
    }

    /// Individualises `point` in place of the choice at `level` and replays only the steps that
    /// split something, since the others can only refute. False if it goes differently.
    pub(super) fn follow_hastily(&self, refiner: &mut Refiner, level: usize, point: u32) -> bool {
        let level = &self.levels[level];
        refiner.partition.individualise(point);
        let mut steps = self.steps[level.steps.clone()].iter().filter(|step| step.did_split);
        steps.all(|step| refiner.step(step.splitter, &level.component.cells) == step.trace)
    }

    /// The same with every step. If one goes differently, returns a hash of it and of up to
    /// `overrun` more, which is the same for equivalent branches.
    pub(super) fn deviation(
        &self,
        refiner: &mut Refiner,
        level: usize,
        point: u32,
        overrun: usize,
    ) -> Option<u64> {
        let level = &self.levels[level];
        refiner.partition.individualise(point);
        let mut steps = self.steps[level.steps.clone()].iter();
        let mut replay =
            |step: &Step| refiner.step(step.splitter, &level.component.cells) ^ step.trace;
        let first = steps.by_ref().map(&mut replay).find(|&difference| difference != 0)?;
        Some(steps.take(overrun).fold(first, |hash, step| scatter(hash) ^ replay(step)))
    }

    /// The point to try first at `level` on another branch: the same one if possible, since that
    /// leads to automorphisms of small support.
    pub(super) fn first_child(&self, refiner: &Refiner, level: usize) -> u32 {
        let Level { component, point, .. } = &self.levels[level];
        if refiner.partition.cell_of(*point).start == component.target.start {
            return *point;
        }
        refiner.partition.members(component.target)[0]
    }

    /// Whether a branch that left the path at `top` and has just followed `level` should try to
    /// finish with the identity: at once, and whenever at most one component is left.
    pub(super) fn is_checkpoint(&self, top: usize, level: usize) -> bool {
        let (next, end) = (level + 1, self.levels[top].end);
        level == top
            || next == end
            || (self.levels[level].end == next && self.levels[next].end == end)
    }

    /// The largest component that becomes discrete at `level`, if any does.
    pub(super) fn completed_at(&self, level: usize) -> Option<&Component> {
        let ancestors = std::iter::successors(Some(level), |&own| self.levels[own].parent);
        let outermost = ancestors.take_while(|&own| self.levels[own].end == level + 1).last()?;
        Some(&self.levels[outermost].component)
    }
}
