//! Sets of points on which a group contains the whole alternating group.
//!
//! Such a set of k points would cost a stabiliser chain k levels. The product `N` of these
//! alternating groups is normal, and every element is an element of `N` times a *plain* one, which
//! maps each set onto another in order except that it may swap the last two points. The plain
//! elements form a complement of `N`, and only that needs a chain.

use num_bigint::BigUint;

use super::mixer::Mixer;
use crate::SeededStream;
use crate::action::{Action, Move, Word};
use crate::arithmetic::{is_prime, product};
use crate::permutation::{for_each_cycle, is_even};

/// Smaller sets are cheap in a chain, and Jordan's theorem has few primes to work with.
const SMALLEST: usize = 8;
/// Random elements in a row that may reveal nothing new. Giving up early only costs time.
const PATIENCE: usize = 40;
const OUTSIDE: (u32, u32) = (u32::MAX, 0);

#[derive(Clone, Debug, Default)]
pub(crate) struct Giants {
    sets: Vec<Vec<u32>>,
    /// The set and the position in it of each point. Empty while there is no set.
    places: Vec<(u32, u32)>,
}

impl Giants {
    /// From disjoint sets of at least three points each.
    pub(crate) fn new(degree: usize, sets: impl IntoIterator<Item = Vec<u32>>) -> Self {
        let mut giants = Self::default();
        sets.into_iter().for_each(|set| giants.push(degree, set));
        giants
    }

    /// The sets that the generators that are swaps reveal.
    pub(crate) fn from_swaps(action: &Action) -> Self {
        let mut giants = Self::default();
        let mut tried = vec![false; action.degree()];
        for step in action.moves() {
            let support: Vec<u32> = step.pairs().map(|(point, _)| point).take(3).collect();
            if support.len() == 2 && !tried[support[0] as usize] {
                giants.add_conjugates(action, &support, &mut tried);
            }
        }
        giants
    }

    /// The sets that swaps among the generators and random elements reveal.
    pub(crate) fn find(action: &Action) -> Self {
        let mut giants = Self::from_swaps(action);
        let orbits = action.orbits();
        let mut settled: Vec<bool> =
            (0..action.degree() as u32).map(|point| orbits.size(point) < SMALLEST).collect();
        giants.sets.iter().flatten().for_each(|&point| settled[point as usize] = true);
        if !settled.contains(&false) {
            return giants;
        }
        let mut mixer = Mixer::new(action.degree(), action.moves());
        let mut misses = 0;
        while misses < PATIENCE && settled.contains(&false) {
            let before = giants.sets.len();
            let mut element = mixer.next().to_vec();
            giants.make_plain(&mut element);
            for cycle in isolated_prime_cycles(&element) {
                if !settled[cycle[0] as usize] && orbits.size(cycle[0]) >= cycle.len() + 3 {
                    giants.add_conjugates(action, &cycle, &mut settled);
                }
            }
            misses = if giants.sets.len() > before { 0 } else { misses + 1 };
        }
        giants
    }

    /// The conjugates of a cycle of prime length p generate a primitive group on each connected
    /// union of their supports. By Jordan's theorem it contains the alternating group if the union
    /// has at least p + 3 points.
    fn add_conjugates(&mut self, action: &Action, cycle: &[u32], settled: &mut [bool]) {
        let classes = action.congruence(cycle);
        let size = classes.size(cycle[0]);
        if size >= SMALLEST && size < cycle.len() + 3 {
            return;
        }
        for set in classes.lists().into_iter().filter(|set| set.len() > 1) {
            set.iter().for_each(|&point| settled[point] = true);
            if size >= SMALLEST {
                self.push(action.degree(), set.into_iter().map(|point| point as u32).collect());
            }
        }
    }

    fn push(&mut self, degree: usize, set: Vec<u32>) {
        self.places.resize(degree, OUTSIDE);
        for (position, &point) in set.iter().enumerate() {
            self.places[point as usize] = (self.sets.len() as u32, position as u32);
        }
        self.sets.push(set);
    }

    pub(crate) fn sets(&self) -> &[Vec<u32>] {
        &self.sets
    }

    /// The number of the set that holds `point`, and its position there.
    pub(crate) fn place(&self, point: u32) -> Option<(usize, usize)> {
        let &(set, position) = self.places.get(point as usize).filter(|&&p| p != OUTSIDE)?;
        Some((set as usize, position as usize))
    }

    /// The order of the product of the alternating groups.
    pub(crate) fn order(&self) -> BigUint {
        product(self.sets.iter().flat_map(|set| 3..=set.len()))
    }

    /// Replaces a permutation by the plain one in its coset; false if it breaks up a set.
    pub(crate) fn make_plain(&self, images: &mut [u32]) -> bool {
        let mut positions = Vec::new();
        for set in &self.sets {
            let Some((target, _)) = self.place(images[set[0] as usize]) else { return false };
            positions.clear();
            let places = set.iter().map(|&point| self.places[images[point as usize] as usize]);
            positions.extend(places.filter(|place| place.0 == target as u32).map(|place| place.1));
            if positions.len() != set.len() || self.sets[target].len() != set.len() {
                return false;
            }
            map_evenly(images, set, &self.sets[target], is_even(&positions));
        }
        true
    }

    /// The action of the plain forms of the group's moves.
    pub(crate) fn plain_action(&self, action: &Action) -> Action {
        if self.sets.is_empty() {
            return action.clone();
        }
        let degree = action.degree();
        let plain = |step: &Move| {
            let support: Vec<u32> = step.pairs().map(|(point, _)| point).take(3).collect();
            if let (2, Some((set, _))) =
                (support.len(), support.first().and_then(|&p| self.place(p)))
            {
                let set = &self.sets[set];
                return Move::cycle(degree, &set[set.len() - 2..]);
            }
            let mut images = step.to_permutation(degree).into_images();
            self.make_plain(&mut images);
            Move::new(&images)
        };
        Action::distinct(degree, action.moves().iter().map(plain))
    }

    /// The base for which the plain forms of strong generators on `base` are strong again: a set
    /// stays in place once one of its points is fixed, and its last two once all but one are.
    pub(crate) fn plain_base(&self, base: &[u32]) -> Vec<u32> {
        let mut fixed = vec![0; self.sets.len()];
        let translate = |&point: &u32| {
            let Some((index, _)) = self.place(point) else { return Some(point) };
            let set = &self.sets[index];
            fixed[index] += 1;
            match fixed[index] {
                1 => Some(set[0]),
                count => (count + 1 == set.len()).then(|| set[count]),
            }
        };
        base.iter().filter_map(translate).collect()
    }

    /// A uniformly random element of the product of the alternating groups.
    pub(crate) fn random(&self, degree: usize, stream: &mut SeededStream) -> Word {
        let mut word = Word::identity(degree);
        for set in &self.sets {
            let shuffle = stream.permutation(set.len());
            let target: Vec<u32> = shuffle.images().iter().map(|&i| set[i as usize]).collect();
            map_evenly(&mut word.images, set, &target, shuffle.is_even());
        }
        word
    }
}

/// Maps `set` onto `target` in order, but for the last two points unless `in_order`.
fn map_evenly(images: &mut [u32], set: &[u32], target: &[u32], in_order: bool) {
    for (&point, &image) in set.iter().zip(target) {
        images[point as usize] = image;
    }
    if !in_order {
        images.swap(set[set.len() - 2] as usize, set[set.len() - 1] as usize);
    }
}

/// Generators of the alternating group on three or more points.
pub(crate) fn alternating_moves(degree: usize, set: &[u32]) -> Vec<Move> {
    let mut moves = vec![Move::cycle(degree, &set[..3])];
    if set.len() > 3 {
        moves.push(Move::cycle(degree, &set[1 - set.len() % 2..]));
    }
    moves
}

/// The cycles that are powers of the permutation: their length is a prime that divides no other.
fn isolated_prime_cycles(images: &[u32]) -> Vec<Vec<u32>> {
    let mut lengths = Vec::new();
    for_each_cycle(images, |cycle| lengths.push(cycle.len()));
    let is_isolated = |p: usize| lengths.iter().filter(|&n| n % p == 0).nth(1).is_none();
    let mut cycles = Vec::new();
    for_each_cycle(images, |cycle| {
        if is_prime(cycle.len()) && is_isolated(cycle.len()) {
            cycles.push(cycle.to_vec());
        }
    });
    cycles
}
