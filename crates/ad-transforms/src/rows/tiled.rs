//! Stages that run on the tile engine.

use super::{BoxedStage, Stage};
use crate::simd::Vector;
use crate::tile::{Columns, Machine};

/// Rows in SIMD lanes. Too few rows to fill a tile usefully go to another stage, if there is one.
pub(super) struct RowTiles<V: Vector> {
    pub(super) machine: Machine<V>,
    pub(super) few_rows: Option<BoxedStage<V::Real>>,
}

impl<V: Vector> RowTiles<V> {
    /// The most reals that count as too few.
    fn few(&self) -> usize {
        (V::LANES / 4).max(1) * self.machine.len()
    }
}

impl<V: Vector> Stage<V::Real> for RowTiles<V> {
    fn run(&self, rows: &mut [V::Real], scratch: &mut [V::Real]) {
        for rows in rows.chunks_mut(V::LANES * self.machine.len()) {
            match &self.few_rows {
                Some(stage) if rows.len() <= self.few() => stage.run(rows, scratch),
                _ => {
                    self.machine.load_rows(rows, scratch);
                    self.machine.run(scratch);
                    self.machine.store_rows(scratch, rows);
                }
            }
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        let few_rows = self.few_rows.as_ref().map_or(0, |stage| stage.scratch_len(self.few()));
        self.machine.tile_len().max(few_rows)
    }
}

/// Adjacent columns of matrices in SIMD lanes, which takes no transposition.
pub(super) struct ColumnTiles<V: Vector> {
    pub(super) machine: Machine<V>,
    pub(super) planes: usize,
    pub(super) width: usize,
}

impl<V: Vector> Stage<V::Real> for ColumnTiles<V> {
    fn run(&self, rows: &mut [V::Real], tile: &mut [V::Real]) {
        for matrix in rows.chunks_exact_mut(self.machine.len() * self.width) {
            for first in (0..self.width).step_by(V::LANES) {
                let columns = Columns { planes: self.planes, width: self.width, first };
                self.machine.load_columns(matrix, columns, tile);
                self.machine.run(tile);
                self.machine.store_columns(tile, columns, matrix);
            }
        }
    }

    fn scratch_len(&self, _: usize) -> usize {
        self.machine.tile_len()
    }
}
