//! Short generating sets, each with a proof that it generates the whole group.

use std::cmp::Reverse;

use super::Chain;
use super::build::absorb_random;
use super::levels::Levels;
use super::mixer::Mixer;
use super::tree::Tree;
use crate::SeededStream;
use crate::action::{Action, Move, Word};
use crate::arithmetic::gcd;
use crate::permutation::cycle_lengths;

/// Past this many, dense random generators are no better than sparse strong ones.
const MOST_RANDOM: usize = 20;
/// The most work, as levels² · degree, to spend on rebuilding the levels from random generators.
const REBUILD_BUDGET: usize = 40_000_000;
/// Random conjugators tried on each strong generator.
const CONJUGATORS: usize = 32;

impl Chain {
    /// Few generators of the group. Stops trying once there are at most `enough`.
    pub(crate) fn few_moves(&self, enough: usize) -> Vec<Move> {
        let levels = &self.levels;
        let degree = levels.degree();
        let mut best = without_conjugates(levels, Vec::new());
        if best.len() > enough {
            let shorter = if levels.trees().len().pow(2).saturating_mul(degree) <= REBUILD_BUDGET {
                random_generators(levels, MOST_RANDOM.min(best.len() - 1))
            } else {
                let mut stream = SeededStream::new(0);
                let helpers = (0..3).map(|_| random_move(levels, &mut stream)).collect();
                Some(without_conjugates(levels, helpers))
            };
            best = shorter.filter(|moves| moves.len() < best.len()).unwrap_or(best);
        }
        merge_coprime(degree, self.with_alternating_moves(best))
    }
}

fn random_move(levels: &Levels, stream: &mut SeededStream) -> Move {
    let mut word = Word::identity(levels.degree());
    levels.append_random(&mut word, stream);
    Move::new(&word.images)
}

/// Adds random elements until the levels that they generate reach the known order.
fn random_generators(levels: &Levels, most: usize) -> Option<Vec<Move>> {
    let (degree, order) = (levels.degree(), levels.order());
    let mut stream = SeededStream::new(0);
    let mut chosen = Vec::new();
    let mut reached = Levels::trivial(degree);
    while chosen.len() < most {
        let step = random_move(levels, &mut stream);
        let mut word = Word::new(step.to_permutation(degree).into_images());
        if reached.absorb(&mut word, 0).is_some() {
            chosen.push(step);
            if absorb_random(&mut reached, &mut Mixer::new(degree, &chosen), &order, 8) {
                return Some(chosen);
            }
        }
    }
    None
}

/// `kept`, and the strong generators that no product of those kept so far was seen to conjugate
/// to a deeper level. By induction from the last level, the result generates every level's group.
/// Only supports are followed, so this is fast where there are thousands of small generators.
fn without_conjugates(levels: &Levels, kept: Vec<Move>) -> Vec<Move> {
    let degree = levels.degree();
    let mut strong: Vec<(usize, &Move, Vec<u32>)> = levels
        .generators()
        .map(|(level, step)| (level, step, step.pairs().map(|(point, _)| point).collect()))
        .collect();
    // Large generators carry small ones, not the other way round.
    strong.sort_by_key(|(level, _, support)| (*level, Reverse(support.len())));
    let mut depths = vec![0; degree];
    for (level, _, support) in &strong {
        support.iter().for_each(|&point| depths[point as usize] = *level);
    }
    let mut conjugators = Conjugators::new(Action::new(degree, kept), depths);
    for (level, step, support) in strong {
        if !conjugators.can_deepen(&support, level) {
            conjugators.keep(step.clone());
        }
    }
    conjugators.kept.moves().to_vec()
}

/// The generators kept so far, and a sample of their products.
struct Conjugators {
    kept: Action,
    /// For each point, the last level whose group moves it.
    depths: Vec<usize>,
    sample: Vec<Word>,
    stream: SeededStream,
}

impl Conjugators {
    fn new(kept: Action, depths: Vec<usize>) -> Self {
        let mut mixer = Mixer::new(kept.degree(), kept.moves());
        let sample = (0..CONJUGATORS).map(|_| Word::new(mixer.next().to_vec())).collect();
        Self { kept, depths, sample, stream: SeededStream::new(0) }
    }

    fn keep(&mut self, step: Move) {
        self.sample.iter_mut().step_by(2).for_each(|word| word.append(&step, false));
        self.stream.shuffle(&mut self.sample);
        self.kept.push(step);
    }

    /// Whether some product of the kept generators was found to take all of `support` to points
    /// that are moved below `level`, and so away from the base points down to it.
    fn can_deepen(&mut self, support: &[u32], level: usize) -> bool {
        let depth = |point: u32| self.depths[point as usize];
        let fits = |word: &Word| support.iter().all(|&p| depth(word.images[p as usize]) > level);
        if self.sample.iter().any(fits) {
            return true;
        }
        // Good places are rare, so aim one point at the best and leave the rest to chance.
        let orbit = Tree::grow(&self.kept, support[0], |_| true).points;
        let target = orbit.into_iter().max_by_key(|&point| depth(point));
        let Some(target) = target.filter(|&point| depth(point) > level) else { return false };
        let tree = Tree::grow(&self.kept, target, |_| true);
        let indices = tree.indices(self.kept.degree());
        let mut points = support.to_vec();
        (0..(8 * tree.len() / support.len()).min(4096)).any(|_| {
            let word = &self.sample[self.stream.below(CONJUGATORS)];
            points.iter_mut().for_each(|point| *point = word.images[*point as usize]);
            indices[points[0] as usize].is_some_and(|index| {
                let place = |point| tree.preimage(index as usize, point, self.kept.moves());
                points[1..].iter().all(|&point| depth(place(point)) > level)
            })
        })
    }
}

/// Multiplies together generators of disjoint supports and coprime orders: each is a power of
/// the product.
fn merge_coprime(degree: usize, moves: Vec<Move>) -> Vec<Move> {
    if moves.len() > 256 {
        return moves;
    }
    let mut merged: Vec<(Word, Vec<usize>)> = Vec::new();
    for step in moves {
        let images = step.to_permutation(degree).into_images();
        let lengths = cycle_lengths(&images);
        let partner = merged.iter_mut().find(|(word, theirs)| {
            lengths.iter().all(|&a| theirs.iter().all(|&b| gcd(a, b) == 1))
                && step.pairs().all(|(point, _)| word.images[point as usize] == point)
        });
        match partner {
            Some((word, theirs)) => {
                word.append(&step, false);
                theirs.extend(lengths);
            }
            None => merged.push((Word::new(images), lengths)),
        }
    }
    merged.iter().map(|(word, _)| Move::new(&word.images)).collect()
}
