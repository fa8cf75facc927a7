//! The subgroup of the elements that have a property.

use super::Group;
use crate::Permutation;
use crate::action::{Action, Move, Word};
use crate::arithmetic::product;
use crate::chain::{Levels, ordinary_levels};
use crate::classes::Classes;

impl Group {
    /// The elements that `holds` accepts, which must form a subgroup, and whether all were found.
    ///
    /// `holds(points, g)` is asked whether some accepted element may agree with `g` on `points`,
    /// which are ascending; it must be exact when they are all the points. The earlier it refuses,
    /// the shorter the search. It ends the search by returning `None`.
    ///
    /// ```
    /// let keeps_evens = |points: &[usize], g: &ad_groups::Permutation| {
    ///     Some(points.iter().all(|&point| g.image(point) % 2 == point % 2))
    /// };
    /// let (found, is_complete) = ad_groups::Group::symmetric(7)?.subgroup_where(keeps_evens);
    /// assert!(is_complete && found.order() == 144u8.into());
    /// # Ok::<(), ad_groups::Error>(())
    /// ```
    pub fn subgroup_where(
        &self,
        holds: impl FnMut(&[usize], &Permutation) -> Option<bool>,
    ) -> (Self, bool) {
        let degree = self.degree();
        let levels = match &self.0.base {
            Some(base) => Levels::from_strong(degree, base, self.action().moves()),
            None => ordinary_levels(self.action(), &self.order()),
        };
        let mut settled_at = vec![0; degree];
        for (level, step) in levels.generators() {
            step.pairs()
                .for_each(|(p, _)| settled_at[p as usize] = settled_at[p as usize].max(level));
        }
        let mut search = Search { levels: &levels, settled_at, holds };
        let (mut found, mut orbits) = (Vec::new(), Classes::singletons(degree));
        let mut lengths = Vec::new();
        let is_complete = (0..levels.trees().len()).rev().all(|top| {
            let is_settled = search.settle(top, &mut found, &mut orbits).is_some();
            lengths.push(orbits.size(levels.trees()[top].root()));
            is_settled
        });
        let action = Action::new(degree, found);
        (Self::from_strong(action, levels.base(), Some(product(lengths))), is_complete)
    }
}

struct Search<'a, F> {
    levels: &'a Levels,
    /// For each point, the level whose choice decides its image.
    settled_at: Vec<usize>,
    holds: F,
}

impl<F: FnMut(&[usize], &Permutation) -> Option<bool>> Search<'_, F> {
    /// Completes the orbit of base point `top`.
    fn settle(&mut self, top: usize, found: &mut Vec<Move>, orbits: &mut Classes) -> Option<()> {
        let tree = &self.levels.trees()[top];
        let mut decided = vec![tree.root()];
        for (index, &point) in tree.points.iter().enumerate() {
            if decided.iter().any(|&other| orbits.together(point, other)) {
                continue;
            }
            let Some(element) = self.below(top, index)? else {
                decided.push(point);
                continue;
            };
            element.pairs().for_each(|(a, b)| _ = orbits.merge(a, b));
            found.push(element);
        }
        Some(())
    }

    /// An accepted element among those that begin with choice `index` at level `top`.
    fn below(&mut self, top: usize, index: usize) -> Option<Option<Move>> {
        let (trees, degree) = (self.levels.trees(), self.levels.degree());
        let mut path = vec![(Word::identity(degree), index..index + 1)];
        loop {
            let level = top + path.len().saturating_sub(1);
            let Some((word, choices)) = path.last_mut() else { return Some(None) };
            let Some(choice) = choices.next() else {
                path.pop();
                continue;
            };
            let mut word = word.clone();
            trees[level].append_to(&mut word, choice, self.levels.moves());
            let points: Vec<usize> = (0..degree).filter(|&p| self.settled_at[p] <= level).collect();
            let element = word.into_permutation();
            if (self.holds)(&points, &element)? {
                let Some(next) = trees.get(level + 1) else {
                    return Some(Some(Move::new(element.images())));
                };
                path.push((Word::new(element.into_images()), 0..next.len()));
            }
        }
    }
}
