//! Short generating sets, each with a proof that it generates the whole group.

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
    let mut level_of = vec![usize::MAX; degree];
    levels.base().iter().enumerate().for_each(|(level, &point)| level_of[point as usize] = level);
    let mut strong: Vec<_> = levels.generators().collect();
    strong.sort_by_key(|&(level, _)| level);
    let mut conjugators = Conjugators::new(Action::new(degree, kept));
    for (level, step) in strong {
        let support: Vec<u32> = step.pairs().map(|(point, _)| point).collect();
        if !conjugators.can_carry(&support, |point| level_of[point as usize] > level) {
            conjugators.keep(step.clone());
        }
    }
    conjugators.kept.moves().to_vec()
}

/// The generators kept so far, and a sample of their products.
struct Conjugators {
    kept: Action,
    sample: Vec<Word>,
    stream: SeededStream,
}

impl Conjugators {
    fn new(kept: Action) -> Self {
        let mut mixer = Mixer::new(kept.degree(), kept.moves());
        let sample = (0..CONJUGATORS).map(|_| Word::new(mixer.next().to_vec())).collect();
        Self { kept, sample, stream: SeededStream::new(0) }
    }

    fn keep(&mut self, step: Move) {
        self.sample.iter_mut().step_by(2).for_each(|word| word.append(&step, false));
        self.stream.shuffle(&mut self.sample);
        self.kept.push(step);
    }

    /// Whether some product of the kept generators was found to take all of `support` to points
    /// that are `free`.
    fn can_carry(&mut self, support: &[u32], free: impl Fn(u32) -> bool) -> bool {
        let fits = |word: &Word| support.iter().all(|&point| free(word.images[point as usize]));
        if self.sample.iter().any(fits) {
            return true;
        }
        // A good place is rare, so aim one point at a free place and leave the rest to chance.
        let Some(&target) =
            Tree::grow(&self.kept, support[0], |_| true).points.iter().rfind(|&&p| free(p))
        else {
            return false;
        };
        let tree = Tree::grow(&self.kept, target, |_| true);
        let mut index_of = vec![0; self.kept.degree()];
        tree.points.iter().enumerate().for_each(|(index, &p)| index_of[p as usize] = index);
        let mut points = support.to_vec();
        (0..(4 * tree.len() / support.len()).min(1024)).any(|_| {
            let word = &self.sample[self.stream.below(CONJUGATORS)];
            points.iter_mut().for_each(|point| *point = word.images[*point as usize]);
            let index = index_of[points[0] as usize];
            points.iter().all(|&point| free(tree.preimage(index, point, self.kept.moves())))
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
