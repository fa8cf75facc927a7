//! Complete levels from generators: random Schreier-Sims, then a proof.

use num_bigint::BigUint;

use super::levels::Levels;
use super::mixer::Mixer;
use super::verify;
use crate::action::{Action, Word};
use crate::arithmetic::product;

/// Random elements in a row that must sift through before a proof is attempted.
const PATIENCE: usize = 12;

/// Gives an upper bound on a group's order for about as much work as is offered, if it can.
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
/// proven either by meeting an upper bound or by a deterministic test.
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
    if let Some(most) = bound(action, verify::cost(&levels))
        && absorb_random(&mut levels, &mut mixer, &most, 2 * PATIENCE)
    {
        return levels;
    }
    absorb_generators(&mut levels, action);
    verify::complete(&mut levels);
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
