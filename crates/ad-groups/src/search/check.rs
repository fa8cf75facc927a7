//! Exact checks of the maps that the search proposes.

use super::Colouring;
use super::graph::{Graph, Sparse};
use super::partition::Span;
use super::path::Path;
use super::refine::Refiner;
use crate::action::Move;

pub(super) struct Checker<'a> {
    colouring: &'a Colouring,
    /// The map under test; the identity between checks.
    images: Vec<u32>,
    /// The points that have been given an image.
    sources: Vec<u32>,
    /// All false between checks.
    marks: Vec<bool>,
    /// One row of a sparse graph, spread out. Zero between checks, unless the graph is plain.
    weights: Vec<u64>,
}

impl<'a> Checker<'a> {
    pub(super) fn new(colouring: &'a Colouring) -> Self {
        let n = colouring.degree();
        let images = (0..n as u32).collect();
        Self { colouring, images, sources: Vec::new(), marks: vec![false; n], weights: vec![0; n] }
    }

    /// Guesses an automorphism from the points that have become single since the branch left
    /// `path` at `top`, and returns it if it is one. The guess moves as little else as it can.
    pub(super) fn guess(&mut self, refiner: &mut Refiner, path: &Path, top: usize) -> Option<Move> {
        let partition = &refiner.partition;
        let trail = partition.trail_since(path.depth + top);
        let cells = trail.iter().flat_map(|&at| [partition.cell_at(at), partition.cell_before(at)]);
        for cell in cells.filter(|cell| cell.len == 1) {
            let (point, image) = (path.leaf[cell.start as usize], partition.members(cell)[0]);
            if self.images[point as usize] != image {
                self.images[point as usize] = image;
                self.sources.push(point);
            }
        }
        refiner.work += trail.len() as u64;
        self.close_cycles();
        let found = self.is_automorphism(&mut refiner.work).then(|| {
            let pairs = self.sources.iter().map(|&point| (point, self.images[point as usize]));
            Move::from_pairs(self.images.len(), pairs.collect())
        });
        self.clear();
        found
    }

    /// Makes a permutation of a partial one by sending the end of each chain back to its start.
    fn close_cycles(&mut self) {
        self.sources.iter().for_each(|&p| self.marks[self.images[p as usize] as usize] = true);
        for index in 0..self.sources.len() {
            let start = self.sources[index];
            if !self.marks[start as usize] {
                let mut end = start;
                while self.images[end as usize] != end {
                    end = self.images[end as usize];
                }
                self.images[end as usize] = start;
                self.sources.push(end);
            }
        }
    }

    fn clear(&mut self) {
        for point in self.sources.drain(..) {
            self.images[point as usize] = point;
            self.marks[point as usize] = false;
        }
    }

    /// Looks only at the pairs with a moved point in them.
    fn is_automorphism(&mut self, work: &mut u64) -> bool {
        let Colouring { vertex_colours, graph } = self.colouring;
        (0..self.sources.len()).all(|index| {
            let point = self.sources[index];
            let image = self.images[point as usize];
            if vertex_colours[point as usize] != vertex_colours[image as usize] {
                return false;
            }
            match graph {
                Graph::Dense(dense) => {
                    *work += self.images.len() as u64;
                    let mut pairs = (0..).zip(&self.images);
                    if dense.reads_columns {
                        return pairs
                            .all(|(j, &k)| dense.weight(point, j) == dense.weight(image, k));
                    }
                    let (from, to) = (dense.row(point), dense.row(image));
                    from.iter().zip(&self.images).all(|(&colour, &k)| colour == to[k as usize])
                }
                Graph::Sparse(sparse) => {
                    *work += sparse.neighbours(point).len() as u64 + 1;
                    sparse.neighbours(point).len() == sparse.neighbours(image).len()
                        && self.keeps_arcs(sparse, point, false)
                }
            }
        })
    }

    /// Whether the arcs at `point`, or only those to marked points, map to arcs of their colours.
    fn keeps_arcs(&mut self, sparse: &Sparse, point: u32, only_marked: bool) -> bool {
        let image = self.images[point as usize];
        if self.colouring.graph.is_plain() {
            // Stamped with whose neighbours they are, stale entries are still true.
            let stamp = u64::from(image) + 1;
            sparse.neighbours(image).iter().for_each(|&to| self.weights[to as usize] = stamp);
            return sparse.neighbours(point).iter().all(|&to| {
                self.weights[self.images[to as usize] as usize] == stamp
                    || (only_marked && !self.marks[to as usize])
            });
        }
        sparse.weighted(image).for_each(|(to, weight)| self.weights[to as usize] = weight);
        let kept = sparse.weighted(point).all(|(to, weight)| {
            self.weights[self.images[to as usize] as usize] == weight
                || (only_marked && !self.marks[to as usize])
        });
        sparse.neighbours(image).iter().for_each(|&to| self.weights[to as usize] = 0);
        kept
    }

    /// Whether the pairs within `cells`, which are now discrete, look as they did on `path`.
    pub(super) fn matches(&mut self, refiner: &mut Refiner, path: &Path, cells: &[Span]) -> bool {
        for position in cells.iter().flat_map(|cell| cell.range()) {
            let point = path.leaf[position];
            self.images[point as usize] = refiner.partition.points()[position];
            self.marks[point as usize] = true;
            self.sources.push(point);
        }
        let matches = (0..self.sources.len()).all(|index| {
            let point = self.sources[index];
            match refiner.graph {
                Graph::Dense(dense) => {
                    refiner.work += index as u64;
                    let image = |point: u32| self.images[point as usize];
                    let same =
                        |&to| dense.weight(point, to) == dense.weight(image(point), image(to));
                    self.sources[..index].iter().all(same)
                }
                Graph::Sparse(sparse) => {
                    refiner.work += sparse.neighbours(point).len() as u64 + 1;
                    self.keeps_arcs(sparse, point, true)
                }
            }
        });
        self.clear();
        matches
    }
}
