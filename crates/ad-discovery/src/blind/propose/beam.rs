//! Extending a partial permutation along a [`Frame`], best branches first.

use ad_linalg::Scalar;

use super::frame::{Frame, eliminate};

/// The images of the first points of a frame's sequence.
#[derive(Clone, Debug)]
pub(super) struct Partial {
    pub(super) images: Vec<usize>,
    /// How many of them are fixed from the start.
    pub(super) level: usize,
    pub(super) cost: f64,
    /// Whether only permutations of order 2 are allowed.
    pub(super) is_involution: bool,
}

#[derive(Clone)]
struct Node {
    images: Vec<usize>,
    /// The Cholesky columns of the images past the level, as indices into the beam's store.
    columns: Vec<usize>,
    unexplained: Vec<f64>,
    fixed: usize,
    cost: f64,
}

pub(super) struct Beam<'a, T> {
    frame: &'a Frame<'a, T>,
    level: usize,
    is_involution: bool,
    /// Charged for each entry that a branch leaves in place. Those match for free, which would
    /// otherwise put the identity ahead of every true symmetry.
    idle_cost: f64,
    store: Vec<Vec<T>>,
    nodes: Vec<Node>,
}

impl<'a, T: Scalar> Beam<'a, T> {
    pub(super) fn new(frame: &'a Frame<'a, T>, start: &Partial, idle_cost: f64) -> Self {
        let Partial { level, is_involution, cost, .. } = *start;
        let mut unexplained = frame.variances.clone();
        (0..level).for_each(|step| frame.explain(step, &mut unexplained));
        let images = start.images[..level].to_vec();
        let mut node = Node { images, columns: Vec::new(), unexplained, fixed: level, cost };
        let (store, nodes) = (Vec::new(), Vec::new());
        let mut beam = Self { frame, level, is_involution, idle_cost, store, nodes };
        start.images[level..].iter().for_each(|&image| beam.place(&mut node, image));
        beam.nodes.push(node);
        beam
    }

    /// The number of points placed.
    pub(super) fn depth(&self) -> usize {
        self.nodes[0].images.len()
    }

    /// Places one more point and keeps the `width` best branches. False at a dead end.
    pub(super) fn advance(&mut self, width: usize) -> bool {
        let mut branches: Vec<(f64, usize, usize)> = Vec::with_capacity(width + 1);
        for (index, node) in self.nodes.iter().enumerate() {
            let mut bound = branches.get(width - 1).map_or(f64::INFINITY, |worst| worst.0);
            for (image, cost) in self.allowed_costs(node).into_iter().enumerate() {
                let total = node.cost + cost;
                if total < bound {
                    let rank = branches.partition_point(|other| other.0 <= total);
                    branches.insert(rank, (total, index, image));
                    branches.truncate(width);
                    bound = branches.get(width - 1).map_or(f64::INFINITY, |worst| worst.0);
                }
            }
        }
        if branches.is_empty() {
            return false;
        }
        let parents = std::mem::take(&mut self.nodes);
        for (cost, parent, image) in branches {
            let mut node = Node { cost, ..parents[parent].clone() };
            self.place(&mut node, image);
            self.nodes.push(node);
        }
        true
    }

    pub(super) fn into_best(mut self) -> Partial {
        let Node { images, cost, .. } = self.nodes.swap_remove(0);
        Partial { images, level: self.level, cost, is_involution: self.is_involution }
    }

    fn allowed_costs(&self, node: &Node) -> Vec<f64> {
        let (sequence, step) = (&self.frame.sequence, node.images.len());
        let mut costs = self.frame.step_costs(&node.images, &node.unexplained);
        let earlier =
            node.images.iter().position(|&image| self.frame.point(image) == sequence[step]);
        for costs in costs.chunks_mut(sequence.len()) {
            costs[sequence[step]] += self.idle_cost * (node.fixed + 1) as f64;
            match earlier {
                _ if !self.is_involution => {}
                Some(earlier) => {
                    let cost = costs[sequence[earlier]];
                    costs.fill(f64::INFINITY);
                    costs[sequence[earlier]] = cost;
                }
                None => sequence[..step].iter().for_each(|&point| costs[point] = f64::INFINITY),
            }
        }
        costs
    }

    fn place(&mut self, node: &mut Node, image: usize) {
        let point = self.frame.point(image);
        let shared = self.frame.factor[..self.level].iter();
        let earlier = shared.chain(node.columns.iter().map(|&index| &self.store[index]));
        let column =
            eliminate(self.frame.matrix, earlier.map(Vec::as_slice), point, &mut node.unexplained);
        node.fixed += usize::from(point == self.frame.sequence[node.images.len()]);
        node.images.push(image);
        node.columns.push(self.store.len());
        self.store.push(column);
    }
}
