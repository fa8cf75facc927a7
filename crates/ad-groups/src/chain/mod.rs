//! Stabiliser chains: what order, membership, stabilisers and random elements rest on.

mod build;
mod few;
mod giants;
mod levels;
mod mixer;
mod stabilizer;
mod tree;
mod verify;

use num_bigint::BigUint;

use self::build::Bound;
pub(crate) use self::build::order_past;
use self::giants::Giants;
pub(crate) use self::giants::alternating_moves;
pub(crate) use self::levels::Levels;
pub(crate) use self::mixer::Mixer;
pub(crate) use self::tree::Tree;
use crate::action::{Action, Move, Word, orbits_of};
use crate::{Permutation, SeededStream};

/// A proven description of a group: large alternating groups, and complete levels for the rest.
#[derive(Clone, Debug)]
pub(crate) struct Chain {
    giants: Giants,
    levels: Levels,
}

impl Chain {
    /// From any generators. A known `order` saves the proof; otherwise `bound` may shorten it.
    pub(crate) fn new(action: &Action, order: Option<&BigUint>, bound: Bound) -> Self {
        let giants = Giants::find(action);
        let plain = giants.plain_action(action);
        let levels = match order {
            Some(order) => build::with_order(&plain, &(order / giants.order())),
            None => build::proven(&plain, bound),
        };
        Self { giants, levels }
    }

    /// From generators known to be strong on `base`.
    pub(crate) fn from_strong(action: &Action, base: &[u32]) -> Self {
        let giants = Giants::from_swaps(action);
        let plain = giants.plain_action(action);
        let levels = Levels::from_strong(action.degree(), &giants.plain_base(base), plain.moves());
        Self { giants, levels }
    }

    pub(crate) fn order(&self) -> BigUint {
        self.giants.order() * self.levels.order()
    }

    pub(crate) fn contains(&self, mut images: Vec<u32>) -> bool {
        self.giants.make_plain(&mut images) && self.levels.sifts_through(&mut Word::new(images), 0)
    }

    /// A uniformly random element.
    pub(crate) fn random(&self, stream: &mut SeededStream) -> Permutation {
        let mut word = self.giants.random(self.levels.degree(), stream);
        self.levels.append_random(&mut word, stream);
        word.into_permutation()
    }

    /// Generators of the group, at no cost.
    pub(crate) fn action(&self) -> Action {
        Action::new(self.levels.degree(), self.with_alternating_moves(self.levels.strong_moves()))
    }

    /// Extends generators of the plain elements to generators of the group.
    fn with_alternating_moves(&self, mut moves: Vec<Move>) -> Vec<Move> {
        let degree = self.levels.degree();
        let orbits = orbits_of(degree, &moves);
        // One set of each orbit is enough: the others are its conjugates.
        for set in self.giants.sets().iter().filter(|set| orbits.leader(set[0]) == set[0]) {
            moves.extend(alternating_moves(degree, set));
        }
        moves
    }
}

/// Complete levels with nothing set aside, for a group of known order that is small enough to list.
pub(crate) fn ordinary_levels(action: &Action, order: &BigUint) -> Levels {
    build::with_order(action, order)
}
