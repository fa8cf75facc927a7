//! Stages that run on the tile engine.

use super::{BoxedStage, Stage, take};
use crate::simd::{Real, Vector, padded};
use crate::tile::{Columns, Machine, Program};

/// Rows in SIMD lanes. Rows shorter than a vector share a lane.
pub(super) struct RowTiles<V: Vector> {
    machine: Machine<V>,
    /// The most reals that are too few to be worth a tile.
    few: usize,
    few_rows: Option<BoxedStage<V::Real>>,
}

impl<V: Vector> RowTiles<V> {
    /// `len` is the number of reals in a row. `few_rows` takes what fills too little of a tile.
    pub(super) fn new(
        isa: V::Isa,
        program: Program,
        len: usize,
        few_rows: Option<BoxedStage<V::Real>>,
    ) -> Self {
        let machine = Machine::new(isa, &program.repeated(V::LANES.div_ceil(len)));
        Self { machine, few: (V::LANES / 4).max(1) * len, few_rows }
    }

    fn run_tile(&self, rows: &mut [V::Real], tile: &mut [V::Real]) {
        self.machine.load_rows(rows, tile);
        self.machine.run(tile);
        self.machine.store_rows(tile, rows);
    }

    /// The reals in the copy that pads short rows to whole lanes.
    fn copy_len(&self) -> usize {
        if self.machine.len() < 2 * V::LANES { V::LANES * self.machine.len() } else { 0 }
    }
}

impl<V: Vector> Stage<V::Real> for RowTiles<V> {
    fn run(&self, rows: &mut [V::Real], scratch: &mut [V::Real]) {
        let (lane, full) = (self.machine.len(), V::LANES * self.machine.len());
        for rows in rows.chunks_mut(full) {
            let len = rows.len();
            match &self.few_rows {
                Some(stage) if len <= self.few => stage.run(rows, scratch),
                _ if len == full || len.is_multiple_of(lane) => self.run_tile(rows, scratch),
                _ => {
                    let (copy, tile) = take(scratch, len.next_multiple_of(lane));
                    copy[..len].copy_from_slice(rows);
                    copy[len..].fill(Real::of(0.0));
                    self.run_tile(copy, tile);
                    rows.copy_from_slice(&copy[..len]);
                }
            }
        }
    }

    fn run_from(&self, input: &[V::Real], output: &mut [V::Real], scratch: &mut [V::Real]) {
        let full = V::LANES * self.machine.len();
        for (input, output) in input.chunks(full).zip(output.chunks_mut(full)) {
            match &self.few_rows {
                Some(stage) if input.len() <= self.few => stage.run_from(input, output, scratch),
                _ if input.len() == full => {
                    self.machine.load_rows(input, scratch);
                    self.machine.run(scratch);
                    self.machine.store_rows(scratch, output);
                }
                _ => {
                    output.copy_from_slice(input);
                    self.run(output, scratch);
                }
            }
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        let few_rows = self.few_rows.as_ref().map_or(0, |stage| stage.scratch_len(self.few));
        few_rows.max(padded(self.copy_len()) + self.machine.tile_len())
    }
}

/// Adjacent columns of matrices in SIMD lanes, which takes no transposition.
pub(super) struct ColumnTiles<V: Vector> {
    pub(super) machine: Machine<V>,
    pub(super) planes: usize,
    pub(super) width: usize,
}

impl<V: Vector> ColumnTiles<V> {
    /// Whether the last columns, too few for a tile, take some before them along.
    fn overlaps(&self) -> bool {
        self.width > V::LANES && !self.width.is_multiple_of(V::LANES)
    }
}

impl<V: Vector> Stage<V::Real> for ColumnTiles<V> {
    fn run(&self, rows: &mut [V::Real], scratch: &mut [V::Real]) {
        let columns = |first: usize| Columns { planes: self.planes, width: self.width, first };
        let (tile, spare) = take(scratch, self.machine.tile_len());
        let last = self.overlaps().then(|| columns(self.width - V::LANES));
        for matrix in rows.chunks_exact_mut(self.machine.len() * self.width) {
            // An overlapping tile is read before the one that it overlaps is written.
            last.into_iter().for_each(|last| self.machine.load_columns(matrix, last, spare));
            for first in (0..last.map_or(self.width, |last| last.first)).step_by(V::LANES) {
                self.machine.load_columns(matrix, columns(first), tile);
                self.machine.run(tile);
                self.machine.store_columns(tile, columns(first), matrix);
            }
            if let Some(last) = last {
                self.machine.run(spare);
                self.machine.store_columns(spare, last, matrix);
            }
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        self.machine.tile_len() * (1 + usize::from(self.overlaps()))
    }
}
