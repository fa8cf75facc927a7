//! Colour refinement: splitting cells by how their members are joined to another cell.

use std::collections::VecDeque;

use super::Colouring;
use super::graph::{Dense, Graph, Sparse, scatter};
use super::partition::{Partition, Span};

/// One use of a splitter, recorded so that it can be replayed on another branch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) splitter: u32,
    pub(super) did_split: bool,
    /// A hash of the outcome in terms of positions, which automorphisms preserve.
    pub(super) trace: u64,
}

pub(super) struct Refiner<'a> {
    pub(super) graph: &'a Graph,
    pub(super) partition: Partition,
    /// Pairs of vertices looked at so far.
    pub(super) work: u64,
    queue: VecDeque<u32>,
    is_queued: Vec<bool>,
    /// By point for a sparse graph, in the order of `touched` for a dense one. Zero between steps.
    sums: Vec<u64>,
    touched: Vec<u32>,
    /// For each cell, how many members have been gathered at its end. Zero between steps.
    hits: Vec<u32>,
    hit_cells: Vec<u32>,
    keyed: Vec<(u64, u32)>,
}

/// What a cell, whose members all have the weight `sum` to the splitter, adds to the trace.
#[inline]
fn trace_of(start: u32, sum: u64) -> u64 {
    scatter(sum ^ u64::from(start) << 32)
}

impl<'a> Refiner<'a> {
    pub(super) fn new(colouring: &'a Colouring) -> Self {
        let n = colouring.degree();
        let degree = |point| match &colouring.graph {
            Graph::Sparse(sparse) => sparse.neighbours(point).len() as u64,
            Graph::Dense(_) => 0,
        };
        let key = |(&colour, point)| u64::from(colour) << 32 | degree(point);
        let colours: Vec<u64> = colouring.vertex_colours.iter().zip(0..).map(key).collect();
        Self {
            graph: &colouring.graph,
            partition: Partition::by_colour(&colours),
            work: 0,
            queue: VecDeque::new(),
            is_queued: vec![false; n],
            sums: vec![0; n],
            touched: Vec::with_capacity(n + 1),
            hits: vec![0; n],
            hit_cells: Vec::new(),
            keyed: Vec::new(),
        }
    }

    /// Refines `region`, starting from the `splitters`, until it is equitable or discrete, and
    /// appends the steps taken.
    pub(super) fn refine(&mut self, splitters: &[u32], region: &[Span], steps: &mut Vec<Step>) {
        splitters.iter().for_each(|&start| self.enqueue(self.partition.cell_at(start)));
        let splits_left: u32 = self.partition.cells_in(region).map(|cell| cell.len - 1).sum();
        let discrete = self.partition.trail().len() + splits_left as usize;
        while let Some(splitter) = self.queue.pop_front() {
            self.is_queued[splitter as usize] = false;
            let before = self.partition.trail().len();
            if before < discrete {
                let trace = self.step(splitter, region);
                let did_split = self.partition.trail().len() > before;
                steps.push(Step { splitter, did_split, trace });
                self.enqueue_pieces(before);
            }
        }
    }

    fn enqueue(&mut self, cell: Span) {
        if !std::mem::replace(&mut self.is_queued[cell.start as usize], true) {
            // Single points are the cheapest splitters, and tell branches apart soonest.
            match cell.len {
                1 => self.queue.push_front(cell.start),
                _ => self.queue.push_back(cell.start),
            }
        }
    }

    /// Hopcroft's rule: once a cell has been a splitter, its largest piece need not be.
    fn enqueue_pieces(&mut self, trail_before: usize) {
        let mut next = self.partition.trail().len();
        while next > trail_before {
            // The pieces of one cell were split off from the back, so here they come in order.
            let first = self.partition.cell_before(self.partition.trail()[next - 1]);
            let was_queued = self.is_queued[first.start as usize];
            let (mut largest, mut end) = (first, first.start + first.len);
            while next > trail_before && self.partition.trail()[next - 1] == end {
                let mut piece = self.partition.cell_at(end);
                (next, end) = (next - 1, end + piece.len);
                if piece.len > largest.len {
                    std::mem::swap(&mut piece, &mut largest);
                }
                self.enqueue(piece);
            }
            if was_queued {
                self.enqueue(largest);
            }
        }
    }

    /// Splits the cells of `region` by their weights to the cell that holds position `splitter`,
    /// and returns the trace.
    pub(super) fn step(&mut self, splitter: u32, region: &[Span]) -> u64 {
        let splitter = self.partition.cell_of(self.partition.points()[splitter as usize]);
        self.work += 4;
        match self.graph {
            Graph::Dense(dense) => self.dense_step(dense, splitter, region),
            Graph::Sparse(sparse) if splitter.len == 1 && self.graph.is_plain() => {
                self.point_step(sparse.neighbours(self.partition.members(splitter)[0]))
            }
            Graph::Sparse(sparse) => self.sparse_step(sparse, splitter),
        }
    }

    fn dense_step(&mut self, dense: &Dense, splitter: Span, region: &[Span]) -> u64 {
        self.touched.clear();
        region.iter().for_each(|&span| self.touched.extend(self.partition.members(span)));
        for &from in self.partition.members(splitter) {
            dense.add_weights(from, &self.touched, &mut self.sums);
        }
        self.work += u64::from(splitter.len + 1) * self.touched.len() as u64;
        let (mut trace, mut offset) = (0u64, 0);
        for span in region {
            let mut start = span.start;
            while start < span.start + span.len {
                let cell = self.partition.cell_at(start);
                let sums = &self.sums[offset..][..cell.len as usize];
                trace = trace.wrapping_add(if sums.iter().all(|&sum| sum == sums[0]) {
                    trace_of(start, sums[0])
                } else {
                    self.keyed.clear();
                    let members = self.partition.members(cell);
                    self.keyed.extend(sums.iter().copied().zip(members.iter().copied()));
                    self.split_by_keys(cell)
                });
                (start, offset) = (start + cell.len, offset + cell.len as usize);
            }
        }
        self.sums[..offset].fill(0);
        trace
    }

    /// A single point of a plain graph splits each cell in at most two, and needs no sums.
    fn point_step(&mut self, neighbours: &[u32]) -> u64 {
        self.work += neighbours.len() as u64;
        let mut trace = 0u64;
        for &point in neighbours {
            match self.partition.cell_of(point) {
                Span { start, len: 1 } => trace = trace.wrapping_add(trace_of(start, 1)),
                cell => self.gather(point, cell),
            }
        }
        while let Some((cell, tail)) = self.next_hit_cell() {
            trace = trace.wrapping_add(self.split_tail(cell, tail, 1));
        }
        trace
    }

    fn sparse_step(&mut self, sparse: &Sparse, splitter: Span) -> u64 {
        let count = self.add_sparse_weights(sparse, splitter);
        let mut trace = 0u64;
        for index in 0..count {
            let point = self.touched[index];
            match self.partition.cell_of(point) {
                Span { start, len: 1 } => {
                    let sum = std::mem::take(&mut self.sums[point as usize]);
                    trace = trace.wrapping_add(trace_of(start, sum));
                }
                cell => self.gather(point, cell),
            }
        }
        while let Some((cell, tail)) = self.next_hit_cell() {
            let members = self.partition.members(tail);
            let first = self.sums[members[0] as usize];
            trace =
                trace.wrapping_add(if members.iter().all(|&p| self.sums[p as usize] == first) {
                    members.iter().for_each(|&point| self.sums[point as usize] = 0);
                    self.split_tail(cell, tail, first)
                } else {
                    self.keyed.clear();
                    let keyed =
                        members.iter().map(|&p| (std::mem::take(&mut self.sums[p as usize]), p));
                    self.keyed.extend(keyed);
                    self.split_by_keys(cell)
                });
        }
        trace
    }

    /// Returns how many points were reached; they lead `touched`.
    fn add_sparse_weights(&mut self, sparse: &Sparse, splitter: Span) -> usize {
        self.touched.resize(self.sums.len() + 1, 0);
        let (sums, touched) = (&mut self.sums[..], &mut self.touched[..]);
        let mut count = 0;
        let members = self.partition.members(splitter);
        if self.graph.is_plain() {
            for &from in members {
                self.work += sparse.neighbours(from).len() as u64 + 1;
                for &to in sparse.neighbours(from) {
                    // Written always and kept only if new: a branch here cannot be predicted.
                    touched[count] = to;
                    count += usize::from(sums[to as usize] == 0);
                    sums[to as usize] += 1;
                }
            }
            return count;
        }
        for &from in members {
            self.work += sparse.neighbours(from).len() as u64 + 1;
            for (to, weight) in sparse.weighted(from) {
                // A sum of hashes may pass through 0, so `hits` marks the points for the moment.
                touched[count] = to;
                count += usize::from(std::mem::replace(&mut self.hits[to as usize], 1) == 0);
                sums[to as usize] = sums[to as usize].wrapping_add(weight);
            }
        }
        touched[..count].iter().for_each(|&point| self.hits[point as usize] = 0);
        count
    }

    /// Moves `point` to the tail of its cell, beside the members reached before it.
    #[inline]
    fn gather(&mut self, point: u32, cell: Span) {
        let hits = &mut self.hits[cell.start as usize];
        if *hits == 0 {
            self.hit_cells.push(cell.start);
        }
        *hits += 1;
        self.partition.swap_to(point, cell.start + cell.len - *hits);
    }

    /// A cell with gathered members, and the tail that holds them.
    #[inline]
    fn next_hit_cell(&mut self) -> Option<(Span, Span)> {
        let cell = self.partition.cell_at(self.hit_cells.pop()?);
        let len = std::mem::take(&mut self.hits[cell.start as usize]);
        Some((cell, Span { start: cell.start + cell.len - len, len }))
    }

    #[inline]
    fn split_tail(&mut self, cell: Span, tail: Span, sum: u64) -> u64 {
        if tail.len < cell.len {
            self.partition.split(cell.start, tail.start);
        }
        trace_of(tail.start, sum)
    }

    /// Sorts the last members of `cell`, which are in `keyed`, and makes a cell of each sum.
    fn split_by_keys(&mut self, cell: Span) -> u64 {
        self.keyed.sort_unstable_by_key(|&(sum, _)| sum);
        self.work += 2 * self.keyed.len() as u64;
        let (mut trace, mut position) = (0u64, cell.start + cell.len);
        for piece in self.keyed.chunk_by(|a, b| a.0 == b.0).rev() {
            for &(_, point) in piece {
                position -= 1;
                self.partition.put(point, position);
            }
            if position > cell.start {
                self.partition.split(cell.start, position);
            }
            trace = trace.wrapping_add(trace_of(position, piece[0].0));
        }
        trace
    }
}
