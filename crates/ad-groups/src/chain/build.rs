//! Complete levels from generators: random Schreier-Sims, then a proof.

use num_bigint::BigUint;

use super::levels::Levels;
use super::mixer::Mixer;
use crate::action::{Action, Word};
use crate::arithmetic::product;

/// Random elements in a row that must sift through before a proof is attempted.
const PATIENCE: usize = 12;

/// Gives a multiple of a group's order for about as much work as is offered, if it can.
pub(crate) type Bound = fn(&Action, u64) -> Option<BigUint>;

/// The complete levels of a group whose order is known.
pub(crate) fn with_order(action: &Action, order: &BigUint) -> Levels {
    let mut levels = seeded(action);
    if levels.order() != *order {
        let mut mixer = Mixer::new(action.degree(), action.moves());
        while !absorb_random(&mut levels, &mut mixer, order, PATIENCE) {}
    }
    levels
}

/// The complete levels of any group. Random elements give a lower bound on the order, which is
/// proven either by meeting an upper bound or by testing every Schreier generator.
pub(crate) fn proven(action: &Action, bound: Bound) -> Levels {
    let mut levels = seeded(action);
    let most = match action.moves() {
        [only] => only.to_permutation(action.degree()).order(),
        _ => product(action.orbits().lists().iter().flat_map(|orbit| 2..=orbit.len())),
    };
    if levels.order() == most {
        return levels;
    }
    let mut mixer = Mixer::new(action.degree(), action.moves());
    if absorb_random(&mut levels, &mut mixer, &most, PATIENCE) {
        return levels;
    }
    let mut levels = Levels::from_strong(action.degree(), &levels.base(), &levels.strong_moves());
    if let Some(most) = bound(action, cost_of_testing(&levels))
        && absorb_random(&mut levels, &mut mixer, &most, 2 * PATIENCE)
    {
        return levels;
    }
    test_schreier_generators(&mut levels, action);
    levels
}

/// A lower bound on the order that is past `limit`, if random elements show one. That takes only a
/// few levels, however large the group is.
pub(crate) fn order_past(action: &Action, limit: usize) -> Option<BigUint> {
    let mut levels = Levels::trivial(action.degree());
    let mut mixer = Mixer::new(action.degree(), action.moves());
    while levels.order() <= limit.into() {
        let mut grows = |_| levels.absorb(&mut Word::new(mixer.next().to_vec()), 0).is_some();
        (0..PATIENCE).find(|&attempt| grows(attempt))?;
    }
    Some(levels.order())
}

fn seeded(action: &Action) -> Levels {
    let mut levels = Levels::trivial(action.degree());
    absorb_generators(&mut levels, action);
    levels
}

fn absorb_generators(levels: &mut Levels, action: &Action) {
    let mut word = Word::identity(action.degree());
    for step in action.moves() {
        word.reset();
        word.append(step, false);
        levels.absorb(&mut word, 0);
    }
}

/// Absorbs random elements until the order reaches `target` (true), or until `patience` of them
/// in a row bring nothing new.
pub(super) fn absorb_random(
    levels: &mut Levels,
    mixer: &mut Mixer,
    target: &BigUint,
    patience: usize,
) -> bool {
    let mut word = Word::identity(levels.degree());
    while levels.order() != *target {
        let mut attempt = |_| {
            word.images.copy_from_slice(mixer.next());
            levels.absorb(&mut word, 0).is_some()
        };
        if !(0..patience).any(&mut attempt) {
            return false;
        }
    }
    true
}

/// About how many entries [`test_schreier_generators`] touches.
fn cost_of_testing(levels: &Levels) -> u64 {
    let mut generators = vec![0u64; levels.trees().len()];
    levels.generators().for_each(|(level, _)| generators[level] += 1);
    let (mut deeper, mut sift, mut total) = (0, levels.degree() as u64, 0u64);
    for (tree, own) in levels.trees().iter().zip(generators).rev() {
        deeper += own;
        sift += (tree.costs(levels.moves()).iter().sum::<usize>() / tree.len()) as u64;
        total = total.saturating_add((tree.len() as u64 * deeper).saturating_mul(sift));
    }
    total
}

/// The deterministic Schreier-Sims method: by Schreier's lemma, a level is complete when the
/// deeper ones are and every generator times every tree element sifts to the identity.
pub(super) fn test_schreier_generators(levels: &mut Levels, action: &Action) {
    absorb_generators(levels, action);
    let mut unproven = levels.trees().len();
    while let Some(level) = unproven.checked_sub(1) {
        unproven = first_failure(levels, level, action).map_or(level, |grown| grown + 1);
    }
}

/// Absorbs the first Schreier generator of `level` that is missing; returns the level that grew.
fn first_failure(levels: &mut Levels, level: usize, action: &Action) -> Option<usize> {
    let deep_enough = levels.generators().filter(|&(own, _)| own >= level);
    let mut generators: Vec<_> = deep_enough.map(|(_, step)| step.clone()).collect();
    if level == 0 && action.moves().len() < generators.len() {
        generators = action.moves().to_vec();
    }
    let mut element = Word::identity(levels.degree());
    let mut word = element.clone();
    for index in 0..levels.trees()[level].len() {
        element.reset();
        levels.trees()[level].append_to(&mut element, index, levels.moves());
        // Sifting works on the right, so it is given the inverse of `step ∘ element`.
        let inverse = crate::permutation::inverted(&element.images);
        for step in &generators {
            word.images.copy_from_slice(&inverse);
            word.append(step, true);
            if let Some(grown) = levels.absorb(&mut word, level) {
                return Some(grown);
            }
        }
    }
    None
}
