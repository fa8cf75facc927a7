//! Transitive groups that are wreath products, or direct products on a grid.

use super::formula::Formula;
use super::{describe, suborbits};
use crate::action::{Action, Move};
use crate::arithmetic::factorial;
use crate::{BigUint, BlockSystem, Group};

/// The most images to follow while looking for the rows and columns of a grid.
const GRID_BUDGET: usize = 20_000_000;

/// Under this many blocks, the order of a block's group may cost more than the whole chain.
const MANY_BLOCKS: usize = 16;

/// The name of a transitive group, if the parsed name acts in the same way. The outer factor of a
/// wreath product needs that, because its action is part of the product's definition.
pub(super) fn describe_action(group: &Group) -> Option<Formula> {
    describe(group).filter(|formula| formula.degree() == group.degree())
}

pub(super) fn describe_wreath(group: &Group) -> Option<Formula> {
    describe_levels(&wreath_levels(group))
}

pub(super) fn describe_symmetric_top(group: &Group) -> Option<Formula> {
    describe_levels(&<[Group; 2]>::from(split_off_symmetric(group)?))
}

/// A group lies in the wreath product of its primitive actions along any maximal chain of block
/// systems, so it is all of that if the orders agree. That needs no stabiliser chain of its own.
pub(super) fn describe_tower(group: &Group) -> Option<Formula> {
    let (mut action, mut levels) = (group.action().clone(), Vec::new());
    let mut system = BlockSystem::minimal(&action);
    while system.count() > 1 {
        let inner =
            Group::from_action(system.inner_action(&action, &system.frames(&action, 0)), None);
        levels.push((inner, system.count()));
        action = system.outer_action(&action);
        system = BlockSystem::minimal(&action);
    }
    // Each block gives at least a factor of 2.
    levels.first().filter(|(_, blocks)| *blocks < group.order().bits() as usize)?;
    levels.push((Group::from_action(action, None), 1));
    let whole: BigUint =
        levels.iter().map(|(level, copies)| level.order().pow(*copies as u32)).product();
    let levels: Vec<Group> = levels.into_iter().map(|(level, _)| level).collect();
    (whole == group.order()).then(|| describe_levels(&levels))?
}

fn describe_levels(levels: &[Group]) -> Option<Formula> {
    let (inner, outer) = levels.split_first().filter(|(_, outer)| !outer.is_empty())?;
    let formulas = std::iter::once(describe(inner)).chain(outer.iter().map(describe_action));
    Some(Formula::wreath(&formulas.collect::<Option<Vec<_>>>()?))
}

/// The factors of the finest decomposition as an iterated wreath product, the innermost first.
///
/// The group is the wreath product over a block system exactly when it contains the action within
/// one block with all other points fixed. Such a system is comparable with every other, so any
/// maximal chain of systems meets them all.
fn wreath_levels(group: &Group) -> Vec<Group> {
    if let Some((inner, outer)) = split_off_symmetric(group) {
        return [wreath_levels(&inner), vec![outer]].concat();
    }
    let mut levels = Vec::new();
    // What is left to decompose, and the group's points that each of its points stands for.
    let mut action = group.action().clone();
    let mut fibres: Vec<Vec<u32>> = (0..group.degree() as u32).map(|point| vec![point]).collect();
    let mut system = BlockSystem::minimal(&action);
    while system.count() > 1 {
        let frames = system.frames(&action, 0);
        let (inner, outer) = (system.inner_action(&action, &frames), system.outer_action(&action));
        let fibre = |offset: u32| fibres[frames[0][offset as usize] as usize].iter().copied();
        let is_element = |step: &Move| {
            let pairs = step.pairs().flat_map(|(from, to)| fibre(from).zip(fibre(to)));
            group.contains_move(&Move::from_pairs(group.degree(), pairs.collect()))
        };
        let coarser = BlockSystem::minimal(&outer);
        if inner.moves().iter().all(is_element) {
            let joined = |frame: &Vec<u32>| {
                frame.iter().flat_map(|&p| &fibres[p as usize]).copied().collect()
            };
            fibres = frames.iter().map(joined).collect();
            levels.push(Group::from_action(inner, None));
            (action, system) = (outer, coarser);
        } else {
            system = system.merged_by(&coarser);
        }
    }
    levels.push(Group::from_action(action, None));
    levels
}

/// `H` and `Sk` if the group is `H wr Sk`, told from its order. That spares the stabiliser chain,
/// which is slow to build for many blocks.
///
/// With `H` its action within one of `k` blocks, the group lies in `H wr Sk`, so it is all of it if
/// the orders agree.
fn split_off_symmetric(group: &Group) -> Option<(Group, Group)> {
    let action = group.action();
    let mut system = BlockSystem::minimal(action);
    while system.count() > 1 {
        let coarser = BlockSystem::minimal(&system.outer_action(action));
        if coarser.count() == 1 {
            break;
        }
        system = system.merged_by(&coarser);
    }
    let (blocks, order) = (system.count(), group.order());
    let shuffles = factorial(blocks);
    if blocks < MANY_BLOCKS || &order % &shuffles != BigUint::ZERO {
        return None;
    }
    let inner = Group::from_action(system.inner_action(action, &system.frames(action, 0)), None);
    let is_whole = inner.order().pow(blocks as u32) * shuffles == order;
    is_whole.then_some((inner, Group::symmetric(blocks).ok()?))
}

/// Looks for two block systems that are the rows and columns of a grid. The group then embeds in
/// the product of its actions on them, and equals it if the orders agree.
pub(super) fn describe_grid(group: &Group) -> Option<Formula> {
    let degree = group.degree();
    let action = Action::new(degree, group.generators().iter().map(|p| Move::new(p.images())));
    let tries = GRID_BUDGET / (degree * action.moves().len());
    let mut seen: Vec<(BlockSystem, Group)> = Vec::new();
    for suborbit in suborbits(group)?.iter().take(tries) {
        let rows = BlockSystem::joining(&action, &[0, suborbit[0] as u32]);
        if rows.count() == 1 || seen.iter().any(|(system, _)| *system == rows) {
            continue;
        }
        let on_rows = Group::from_action(rows.outer_action(&action), None);
        let completes = |(columns, on_columns): &&(BlockSystem, Group)| {
            rows.count() == columns.block_size()
                && (1..degree)
                    .all(|point| rows.block_of(point) != 0 || columns.block_of(point) != 0)
                && on_rows.order() * on_columns.order() == group.order()
        };
        if let Some((_, on_columns)) = seen.iter().find(completes) {
            return Some(Formula::product([describe(&on_rows)?, describe(on_columns)?]));
        }
        seen.push((rows, on_rows));
    }
    None
}
