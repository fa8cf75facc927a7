//! A base and strong generators, with one Schreier tree for each base point.

use num_bigint::BigUint;

use super::tree::Tree;
use crate::SeededStream;
use crate::action::{Action, Move, Word};
use crate::arithmetic::product;
use crate::classes::Classes;
use crate::permutation::first_moved;

/// Level `i` holds the orbit of base point `i` under moves that fix the earlier base points.
///
/// The product of the orbit lengths never exceeds the order of the group that the moves generate.
/// When the two are equal the levels are *complete*, and sifting decides membership.
#[derive(Clone, Debug)]
pub(crate) struct Levels {
    action: Action,
    roles: Vec<Role>,
    trees: Vec<Tree>,
}

#[derive(Clone, Copy, Debug)]
struct Role {
    /// The first level whose base point the move moves.
    level: usize,
    /// A product of other moves, kept only to make a tree shallow.
    is_shortcut: bool,
}

impl Levels {
    pub(crate) fn trivial(degree: usize) -> Self {
        Self { action: Action::new(degree, []), roles: Vec::new(), trees: Vec::new() }
    }

    /// The levels of `moves`, each of which moves some point of `base`; complete if the moves are
    /// strong generators. Needless moves and base points are dropped.
    pub(crate) fn from_strong(degree: usize, base: &[u32], moves: &[Move]) -> Self {
        let mut levels = Self::trivial(degree);
        for (root, needed) in needed_by_level(degree, base, moves) {
            let role = Role { level: levels.trees.len(), is_shortcut: false };
            levels.trees.push(Tree::lone(root));
            needed.into_iter().for_each(|step| levels.push(step.clone(), role));
        }
        (0..levels.trees.len()).rev().for_each(|level| levels.regrow(level));
        levels
    }

    pub(crate) fn degree(&self) -> usize {
        self.action.degree()
    }

    pub(crate) fn trees(&self) -> &[Tree] {
        &self.trees
    }

    pub(crate) fn base(&self) -> Vec<u32> {
        self.trees.iter().map(Tree::root).collect()
    }

    /// Every move that a tree may refer to.
    pub(crate) fn moves(&self) -> &[Move] {
        self.action.moves()
    }

    /// The strong generators with their levels, without the shortcuts.
    pub(crate) fn generators(&self) -> impl Iterator<Item = (usize, &Move)> {
        let all = self.roles.iter().zip(self.moves());
        all.filter(|(role, _)| !role.is_shortcut).map(|(role, step)| (role.level, step))
    }

    pub(crate) fn generators_at(&self, level: usize) -> impl Iterator<Item = &Move> {
        self.generators().filter(move |&(own, _)| own == level).map(|(_, step)| step)
    }

    pub(crate) fn strong_moves(&self) -> Vec<Move> {
        self.generators().map(|(_, step)| step.clone()).collect()
    }

    pub(crate) fn order(&self) -> BigUint {
        product(self.trees.iter().map(Tree::len))
    }

    /// The orbit of `root` under the group at `level`.
    pub(crate) fn tree_at(&self, level: usize, root: u32) -> Tree {
        Tree::grow(&self.action, root, |id| self.roles[id as usize].level >= level)
    }

    /// Multiplies `word` on the right until it fixes the base points from `start` on. Returns the
    /// level at which that is impossible, or the number of levels.
    pub(crate) fn sift(&self, word: &mut Word, start: usize) -> usize {
        let passed = self.trees[start..].iter().take_while(|tree| tree.sift(word, self.moves()));
        start + passed.count()
    }

    /// Whether sifting from `start` on leaves the identity.
    pub(crate) fn sifts_through(&self, word: &mut Word, start: usize) -> bool {
        self.sift(word, start) == self.trees.len() && first_moved(&word.images).is_none()
    }

    /// Sifts `word`, which fixes the base points before `start`, and keeps what is left of it as a
    /// new generator. Returns the level that grew, if any.
    pub(crate) fn absorb(&mut self, word: &mut Word, start: usize) -> Option<usize> {
        let level = self.sift(word, start);
        if level == self.trees.len() {
            self.trees.push(Tree::lone(first_moved(&word.images)?));
        }
        self.push(Move::new(&word.images), Role { level, is_shortcut: false });
        self.regrow(level);
        Some(level)
    }

    /// `word ← word ∘ g` for a uniformly random product `g` of one element from each level.
    pub(crate) fn append_random(&self, word: &mut Word, stream: &mut SeededStream) {
        for tree in &self.trees {
            tree.append_to(word, stream.below(tree.len()), self.moves());
        }
    }

    fn push(&mut self, step: Move, role: Role) {
        self.action.push(step);
        self.roles.push(role);
    }

    /// Rebuilds a tree, adding shortcuts until a path costs about log(orbit) full multiplications.
    pub(crate) fn regrow(&mut self, level: usize) {
        let root = self.trees[level].root();
        let mut tree = self.tree_at(level, root);
        let depth = tree.len().ilog2() as usize + 1;
        let allowed = depth * self.degree();
        for _ in 0..2 * depth {
            let costs = tree.costs(self.moves());
            if costs.iter().all(|&cost| cost <= allowed) {
                break;
            }
            let affordable = (0..tree.len()).filter(|&index| costs[index] <= 2 * allowed);
            let far = affordable.max_by_key(|&index| costs[index]).unwrap_or(0);
            let mut word = Word::identity(self.degree());
            tree.append_to(&mut word, far, self.moves());
            self.push(Move::new(&word.images), Role { level, is_shortcut: true });
            tree = self.tree_at(level, root);
        }
        self.trees[level] = tree;
    }
}

/// For each base point that moves, the moves that enlarge its orbit beyond what deeper ones give.
fn needed_by_level<'a>(
    degree: usize,
    base: &[u32],
    moves: &'a [Move],
) -> Vec<(u32, Vec<&'a Move>)> {
    let mut level_of = vec![usize::MAX; degree];
    for (level, &point) in base.iter().enumerate().rev() {
        level_of[point as usize] = level;
    }
    let mut at_level = vec![Vec::new(); base.len()];
    for step in moves {
        if let Some(level) = step.pairs().map(|(point, _)| level_of[point as usize]).min() {
            at_level[level].push(step);
        }
    }
    let mut orbits = Classes::singletons(degree);
    for needed in at_level.iter_mut().rev() {
        needed.retain(|step| step.pairs().filter(|&(a, b)| orbits.merge(a, b)).count() > 0);
    }
    base.iter().copied().zip(at_level).filter(|(_, needed)| !needed.is_empty()).collect()
}
