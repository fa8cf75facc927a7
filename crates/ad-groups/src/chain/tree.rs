//! Schreier trees: an orbit, and for each of its points an element that takes the root there.

use crate::action::{Action, Move, Word};

/// How a point of the orbit was reached.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    /// The index of the point it was reached from.
    pub(crate) parent: u32,
    /// The number of the move.
    pub(crate) id: u32,
    pub(crate) backward: bool,
}

/// An orbit in breadth-first order. Index 0 is the root, whose link means nothing.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    pub(crate) points: Vec<u32>,
    pub(crate) links: Vec<Link>,
}

impl Tree {
    /// The orbit of `root` under the moves whose numbers pass `usable`.
    pub(crate) fn grow(action: &Action, root: u32, usable: impl Fn(u32) -> bool) -> Self {
        let mut seen = vec![false; action.degree()];
        seen[root as usize] = true;
        let mut tree = Self::lone(root);
        let dense: Vec<u32> = action.dense().iter().copied().filter(|&id| usable(id)).collect();
        let mut parent = 0;
        while let Some(&point) = tree.points.get(parent as usize) {
            let sparse = action.sparse_at(point).iter().filter(|&&id| usable(id));
            for &id in sparse.chain(&dense) {
                for backward in [false, true] {
                    let image = action.moves()[id as usize].step(point, backward);
                    if !std::mem::replace(&mut seen[image as usize], true) {
                        tree.points.push(image);
                        tree.links.push(Link { parent, id, backward });
                    }
                }
            }
            parent += 1;
        }
        tree
    }

    pub(crate) fn lone(root: u32) -> Self {
        Self { points: vec![root], links: vec![Link { parent: 0, id: 0, backward: false }] }
    }

    pub(crate) fn root(&self) -> u32 {
        self.points[0]
    }

    pub(crate) fn len(&self) -> usize {
        self.points.len()
    }

    /// For each of `degree` points, its index if it is in the orbit.
    pub(crate) fn indices(&self, degree: usize) -> Vec<Option<u32>> {
        let mut indices = vec![None; degree];
        self.points
            .iter()
            .zip(0..)
            .for_each(|(&point, index)| indices[point as usize] = Some(index));
        indices
    }

    /// The links from `index` up to the root.
    pub(crate) fn path(&self, mut index: usize) -> impl Iterator<Item = Link> + '_ {
        std::iter::from_fn(move || {
            let link = (index != 0).then(|| self.links[index])?;
            index = link.parent as usize;
            Some(link)
        })
    }

    /// `word ← word ∘ u`, where `u` takes the root to the point at `index`.
    pub(crate) fn append_to(&self, word: &mut Word, index: usize, moves: &[Move]) {
        for link in self.path(index) {
            word.append(&moves[link.id as usize], link.backward);
        }
    }

    /// Multiplies `word` on the right so that it fixes the root; false if no tree element does that.
    pub(crate) fn sift(&self, word: &mut Word, moves: &[Move]) -> bool {
        let index =
            self.points.iter().position(|&point| word.images[point as usize] == self.root());
        index.inspect(|&index| self.append_to(word, index, moves)).is_some()
    }

    /// `u⁻¹(point)`, where `u` takes the root to the point at `index`.
    pub(crate) fn preimage(&self, index: usize, point: u32, moves: &[Move]) -> u32 {
        self.path(index).fold(point, |p, link| moves[link.id as usize].step(p, !link.backward))
    }

    /// The entries touched by [`Tree::append_to`], for each index.
    pub(crate) fn costs(&self, moves: &[Move]) -> Vec<usize> {
        let mut costs = vec![0; self.len()];
        for (index, link) in self.links.iter().enumerate().skip(1) {
            costs[index] = costs[link.parent as usize] + moves[link.id as usize].cost();
        }
        costs
    }
}
