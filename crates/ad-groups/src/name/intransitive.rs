//! Groups with several orbits.

use std::cmp::Reverse;

use num_bigint::BigUint;

use super::formula::Formula;
use crate::Group;
use crate::classes::Classes;

/// Past this many orbits, they are not compared in pairs.
const MOST_COMPARED: usize = 24;

pub(super) fn describe(group: &Group) -> Option<Formula> {
    let parts = independent_parts(group);
    if parts.len() == 1 && parts[0].len() == group.degree() {
        return describe_linked(group);
    }
    let factors = parts.iter().map(|part| super::describe(&group.restricted_to(part).ok()?));
    Some(Formula::product(factors.collect::<Option<Vec<_>>>()?))
}

/// The connected unions of the generators' supports, on which the group is a direct product.
fn independent_parts(group: &Group) -> Vec<Vec<usize>> {
    let mut parts = Classes::singletons(group.degree());
    for step in group.action().moves() {
        let mut first = None;
        step.pairs().for_each(|(point, _)| _ = parts.merge(*first.get_or_insert(point), point));
    }
    parts.lists().into_iter().filter(|part| part.len() > 1).collect()
}

/// The group embeds in the product of its actions on the orbits. An orbit whose action another one
/// determines can be left out, and then the embedding is onto if the orders agree.
fn describe_linked(group: &Group) -> Option<Formula> {
    let mut orbits = group.orbits();
    orbits.sort_by_key(|orbit| Reverse(orbit.len()));
    let may_compare = orbits.len() <= MOST_COMPARED;
    let mut kept: Vec<(&[usize], Group)> = Vec::new();
    for orbit in &orbits {
        let action = group.restricted_to(orbit).ok()?;
        if action.order() == group.order() {
            // Any faithful orbit will do, and the shortest is the likeliest to have a name.
            let shorter = || {
                let others =
                    orbits.iter().rev().take(MOST_COMPARED).take_while(|o| o.len() < orbit.len());
                let mut actions = others.filter_map(|other| group.restricted_to(other).ok());
                super::describe(&actions.find(|action| action.order() == group.order())?)
            };
            return super::describe(&action).or_else(shorter);
        }
        let joint_order =
            |other: &[usize]| Some(group.restricted_to(&[other, orbit].concat()).ok()?.order());
        if may_compare {
            if kept.iter().any(|(other, theirs)| joint_order(other) == Some(theirs.order())) {
                continue;
            }
            kept.retain(|(other, _)| joint_order(other) != Some(action.order()));
        }
        kept.push((orbit, action));
    }
    if kept.iter().map(|(_, action)| action.order()).product::<BigUint>() != group.order() {
        return None;
    }
    let factors = kept.iter().map(|(_, action)| super::describe(action));
    Some(Formula::product(factors.collect::<Option<Vec<_>>>()?))
}
