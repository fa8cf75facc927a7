//! Independent parts of an equitable partition.
//!
//! Two cells are *linked* unless all pairs between them look alike. The automorphism group is the
//! direct product of its actions on the connected components of the links, so each component is
//! searched alone. That keeps generators small and stops failures from multiplying.

use std::cmp::Reverse;

use super::graph::Graph;
use super::partition::{Partition, Span};
use super::refine::Refiner;
use crate::classes::Classes;

/// Cells that must be searched together, and the one to branch on.
pub(super) struct Component {
    pub(super) cells: Vec<Span>,
    pub(super) target: Span,
}

/// Scratch space for finding components.
pub(super) struct Linker {
    /// For each cell start, its index among the open cells, or `CLOSED`.
    index_at: Vec<u32>,
    /// For each open cell: the neighbours in it that have the first weight seen, and that weight.
    tallies: Vec<(u32, u64)>,
    linked: Vec<u32>,
}

const CLOSED: u32 = u32::MAX;

impl Linker {
    pub(super) fn new(degree: usize) -> Self {
        Self { index_at: vec![CLOSED; degree], tallies: Vec::new(), linked: Vec::new() }
    }

    /// Appends the components of the cells of `region` that are not single points, largest first.
    pub(super) fn split(
        &mut self,
        refiner: &mut Refiner,
        region: &[Span],
        out: &mut Vec<Component>,
    ) {
        let open: Vec<Span> = refiner.partition.cells_in(region).filter(|c| c.len > 1).collect();
        match open[..] {
            [] => return,
            [target] => return out.push(Component { cells: open, target }),
            _ => {}
        }
        open.iter().zip(0..).for_each(|(cell, index)| self.index_at[cell.start as usize] = index);
        self.tallies.resize(open.len(), (0, 0));
        let mut parts = Classes::singletons(open.len());
        let mut links = Vec::with_capacity(open.len());
        for index in 0..open.len() {
            refiner.work += self.find_links(refiner, &open, index);
            links.push(self.linked.len());
            self.linked.drain(..).for_each(|other| _ = parts.merge(index as u32, other));
        }
        let mut lists = parts.lists();
        lists.sort_by_cached_key(|list| Reverse(list.iter().map(|&i| open[i].len).sum::<u32>()));
        if !refiner.graph.is_plain() && !self.are_independent(refiner, &open, &parts, &lists[1..]) {
            lists = vec![(0..open.len()).collect()];
        }
        open.iter().for_each(|cell| self.index_at[cell.start as usize] = CLOSED);
        for list in lists {
            // The cell with the most links splits the most others.
            let best = list.iter().min_by_key(|&&i| (Reverse(links[i]), Reverse(open[i].len), i));
            let target = open[*best.unwrap_or(&0)];
            out.push(Component { cells: list.iter().map(|&index| open[index]).collect(), target });
        }
    }

    fn open_index(&self, partition: &Partition, point: u32) -> Option<usize> {
        let index = self.index_at[partition.cell_of(point).start as usize];
        (index != CLOSED).then_some(index as usize)
    }

    /// Lists the other open cells to which the first member of one is not uniformly joined, and
    /// returns the work done.
    fn find_links(&mut self, refiner: &Refiner, open: &[Span], own: usize) -> u64 {
        let partition = &refiner.partition;
        let from = partition.members(open[own])[0];
        match refiner.graph {
            Graph::Dense(dense) => {
                let others = open.iter().enumerate().filter(|&(index, _)| index != own);
                for (index, &cell) in others {
                    let members = partition.members(cell);
                    let first = dense.weight(from, members[0]);
                    if members[1..].iter().any(|&to| dense.weight(from, to) != first) {
                        self.linked.push(index as u32);
                    }
                }
                open.iter().map(|cell| u64::from(cell.len)).sum()
            }
            Graph::Sparse(sparse) => {
                for (to, weight) in sparse.weighted(from) {
                    let Some(index) = self.open_index(partition, to) else { continue };
                    let tally = &mut self.tallies[index];
                    if tally.0 == 0 {
                        tally.1 = weight;
                        self.linked.push(index as u32);
                    }
                    tally.0 += u32::from(tally.1 == weight);
                }
                self.linked.retain(|&index| {
                    let (alike, _) = std::mem::take(&mut self.tallies[index as usize]);
                    alike != open[index as usize].len && index as usize != own
                });
                sparse.neighbours(from).len() as u64 + 4
            }
        }
    }

    /// Links were read from one member of each cell, which speaks for the others unless sums of
    /// hashes collided. This checks that it does, for all components but one, so that no proof
    /// rests on a hash. Each pair of points is parted, and so checked, only once on a path.
    fn are_independent(
        &self,
        refiner: &Refiner,
        open: &[Span],
        parts: &Classes,
        lists: &[Vec<usize>],
    ) -> bool {
        let partition = &refiner.partition;
        lists.iter().flatten().all(|&own| {
            let is_foreign = |index: usize| !parts.together(own as u32, index as u32);
            let members = partition.members(open[own]);
            members[1..].iter().all(|&member| match refiner.graph {
                Graph::Dense(dense) => (0..open.len()).filter(|&i| is_foreign(i)).all(|index| {
                    let others = partition.members(open[index]);
                    let weight = dense.weight(members[0], others[0]);
                    others.iter().all(|&to| dense.weight(member, to) == weight)
                }),
                Graph::Sparse(sparse) => {
                    let leaves = |&(to, _): &(u32, u64)| {
                        self.open_index(partition, to).is_some_and(is_foreign)
                    };
                    let first = sparse.weighted(members[0]).filter(leaves);
                    first.eq(sparse.weighted(member).filter(leaves))
                }
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Linker;
    use crate::Colouring;
    use crate::search::partition::Span;
    use crate::search::refine::Refiner;

    /// A partition that was never refined stands in for one whose hashes collided.
    #[test]
    fn cells_stay_together_when_their_first_members_mislead() {
        for (arc_colour, components) in [(0, 2), (7, 1)] {
            let sparse = Colouring::from_arcs(vec![0, 0, 1, 1], [(0, 1, 5), (1, 3, arc_colour)]);
            let dense = vec![0, 5, 2, 2, 6, 0, 2, 2 + arc_colour, 2, 2, 1, 3, 2, 2, 4, 1];
            for colouring in [sparse.unwrap(), Colouring::dense(4, dense).unwrap()] {
                let mut refiner = Refiner::new(&colouring);
                refiner.partition = super::Partition::by_colour(&[0, 0, 1, 1]);
                let mut found = Vec::new();
                Linker::new(4).split(&mut refiner, &[Span { start: 0, len: 4 }], &mut found);
                assert_eq!(found.len(), components);
            }
        }
    }
}
