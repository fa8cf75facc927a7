//! Point stabilisers without a change of base.

use super::Chain;
use super::giants::Giants;
use super::levels::Levels;
use crate::action::{Move, Word};
use crate::classes::Classes;

impl Chain {
    /// The chain of the elements that fix `point`.
    pub(crate) fn stabilizer(&self, point: u32) -> Self {
        let degree = self.levels.degree();
        let Some((index, _)) = self.giants.place(point) else {
            let moves = strong_stabilizer(&self.levels, 0, point);
            let levels = Levels::from_strong(degree, &self.levels.base(), &moves);
            return Self { giants: self.giants.clone(), levels };
        };
        // Plain elements that keep the set fix its first point. Solve for that one, and carry the
        // answer over by a 3-cycle, which is in the group.
        let mut sets = self.giants.sets().to_vec();
        let first = sets[index].remove(0);
        let mut name: Vec<u32> = (0..degree as u32).collect();
        if point != first {
            let third = sets[index][usize::from(sets[index][0] == point)];
            name.swap(first as usize, point as usize);
            name.swap(point as usize, third as usize);
        }
        let rename = |points: &[u32]| points.iter().map(|&p| name[p as usize]).collect::<Vec<_>>();
        let moves = strong_stabilizer(&self.levels, 0, first);
        let moves: Vec<Move> = moves.iter().map(|step| step.renamed(degree, &name)).collect();
        Self {
            giants: Giants::new(degree, sets.iter().filter(|s| s.len() > 2).map(|s| rename(s))),
            levels: Levels::from_strong(degree, &rename(&self.levels.base()), &moves),
        }
    }
}

/// Strong generators, on the same base, of the stabiliser of `point` in the group at level `start`.
///
/// From the last level up: the coset `u·H` of the next group `H` holds an element that fixes
/// `point` exactly when `u⁻¹(point)` lies in the orbit of `point` under `H`.
pub(super) fn strong_stabilizer(levels: &Levels, start: usize, point: u32) -> Vec<Move> {
    let degree = levels.degree();
    let mut found = Vec::new();
    let mut orbits = Classes::singletons(degree);
    for (level, tree) in levels.trees().iter().enumerate().skip(start).rev() {
        let mut reach = None;
        for index in 1..tree.len() {
            if orbits.together(tree.root(), tree.points[index]) {
                continue;
            }
            let source = tree.preimage(index, point, levels.moves());
            let mut correction = None;
            if source != point {
                let (index_of, deeper) = reach.get_or_insert_with(|| {
                    let deeper = levels.tree_at(level + 1, point);
                    (deeper.indices(degree), deeper)
                });
                let Some(index) = index_of[source as usize] else { continue };
                correction = Some((deeper, index as usize));
            }
            let mut word = Word::identity(degree);
            tree.append_to(&mut word, index, levels.moves());
            if let Some((deeper, index)) = correction {
                deeper.append_to(&mut word, index, levels.moves());
            }
            let step = Move::new(&word.images);
            step.pairs().for_each(|(a, b)| _ = orbits.merge(a, b));
            found.push(step);
        }
    }
    found
}
