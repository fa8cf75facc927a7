//! A program laid out for one vector type, and the ways into and out of its tile.

use std::collections::HashMap;
use std::sync::Arc;

use super::passes::{MATRIX_BLOCK, ReadyPass};
use super::program::{Op, Pass, Program};
use super::slots::{SlotTable, load_rows, store_rows};
use crate::simd::{MAX_LANES, Real, Split, Vector, padded, vectorized};

/// One slot is left empty after this many, so that power-of-two strides spread over cache sets.
const PADDING_PERIOD: u32 = 32;

pub(crate) struct Machine<V: Vector> {
    isa: V::Isa,
    inputs: SlotTable,
    outputs: SlotTable,
    passes: Vec<ReadyPass<V>>,
    /// The reals that the slots take; room for a large matrix's inputs follows them.
    slots_len: usize,
    tile_len: usize,
}

impl<V: Vector> Machine<V> {
    pub(crate) fn new(isa: V::Isa, program: &Program) -> Self {
        let places = layout(program);
        let table =
            |slots: &[u32]| SlotTable::new(slots.iter().map(|&s| places[s as usize]), V::LANES);
        let mut shared: HashMap<_, Arc<[V::Real]>> = HashMap::new();
        let mut passes = Vec::new();
        let mut widest = 0;
        let is_drop = |pass: &Pass| pass.op == Op::Zero && pass.transposed;
        for pass in program.passes.iter().filter(|pass| !is_drop(pass)) {
            let convert = || final_constants(pass).into_iter().map(Real::of).collect();
            let key = (pass.constants.as_ptr(), pass.transposed);
            let constants = shared.entry(key).or_insert_with(convert).clone();
            let slots = table(&final_slots(pass));
            passes.push(ReadyPass { op: pass.op, transposed: pass.transposed, slots, constants });
            if let Op::Matrix(side) = pass.op {
                widest = widest.max(side);
            }
        }
        let slots_len = places.iter().max().map_or(0, |&last| (last as usize + 1) * V::LANES);
        let (inputs, outputs) = (table(&program.inputs), table(&program.outputs));
        Self {
            isa,
            inputs,
            outputs,
            passes,
            slots_len,
            tile_len: padded(slots_len + widest * V::LANES),
        }
    }

    /// The reals in a row.
    pub(crate) fn len(&self) -> usize {
        self.inputs.len()
    }

    /// The reals in a tile.
    pub(crate) fn tile_len(&self) -> usize {
        self.tile_len
    }

    pub(crate) fn run(&self, tile: &mut [V::Real]) {
        let (slots, spare) = tile.split_at_mut(self.slots_len);
        self.passes.iter().for_each(|pass| pass.run(self.isa, slots, spare));
    }

    /// Fills the tile from at most `LANES` rows.
    pub(crate) fn load_rows(&self, rows: &[V::Real], tile: &mut [V::Real]) {
        vectorized!(V, self.isa, load_rows::<V>(self.isa, rows, &self.inputs, tile));
    }

    pub(crate) fn store_rows(&self, tile: &[V::Real], rows: &mut [V::Real]) {
        vectorized!(
            V,
            self.isa,
            store_rows::<V>(self.isa, &tile[..self.slots_len], &self.outputs, rows)
        );
    }

    /// Fills the tile from adjacent columns of a matrix.
    pub(crate) fn load_columns(&self, matrix: &[V::Real], at: Columns, tile: &mut [V::Real]) {
        vectorized!(V, self.isa, at.load::<V>(self.isa, matrix, &self.inputs, tile));
    }

    pub(crate) fn store_columns(&self, tile: &mut [V::Real], at: Columns, matrix: &mut [V::Real]) {
        vectorized!(V, self.isa, at.store::<V>(self.isa, tile, &self.outputs, matrix));
    }
}

/// Up to `LANES` adjacent columns of a row-major matrix of real or complex values.
#[derive(Clone, Copy)]
pub(crate) struct Columns {
    /// The reals in a value: 1 or 2.
    pub(crate) planes: usize,
    /// The values in a row of the matrix.
    pub(crate) width: usize,
    pub(crate) first: usize,
}

impl Columns {
    /// The reals of each row of the matrix that are ours.
    #[inline(always)]
    fn span(self, lanes: usize) -> std::ops::Range<usize> {
        self.planes * self.first..self.planes * self.width.min(self.first + lanes)
    }

    #[inline(always)]
    fn load<V: Vector>(
        self,
        isa: V::Isa,
        matrix: &[V::Real],
        table: &SlotTable,
        tile: &mut [V::Real],
    ) {
        let (span, mut items) = (self.span(V::LANES), table.items::<V>(isa, tile, self.planes));
        let mut partial = [Real::of(0.0); 2 * MAX_LANES];
        for row in matrix.chunks_exact(self.planes * self.width) {
            assert!(items.advance());
            let mut values = &row[span.clone()];
            if values.len() < self.planes * V::LANES {
                partial[..values.len()].copy_from_slice(values);
                values = &partial;
            }
            if self.planes == 1 {
                items.set(0, V::load(isa, values));
            } else {
                let Split { re, im } = Split::load_pairs(isa, values, 0);
                items.write([re, im]);
            }
        }
    }

    #[inline(always)]
    fn store<V: Vector>(
        self,
        isa: V::Isa,
        tile: &mut [V::Real],
        table: &SlotTable,
        matrix: &mut [V::Real],
    ) {
        let (span, mut items) = (self.span(V::LANES), table.items::<V>(isa, tile, self.planes));
        let is_partial = span.len() < self.planes * V::LANES;
        let mut partial = [Real::of(0.0); 2 * MAX_LANES];
        for row in matrix.chunks_exact_mut(self.planes * self.width) {
            assert!(items.advance());
            let values = if is_partial { &mut partial } else { &mut row[span.clone()] };
            if self.planes == 1 {
                items.get(0).store(values);
            } else {
                Split { re: items.get(0), im: items.get(1) }.store_pairs(values, 0);
            }
            if is_partial {
                row[span.clone()].copy_from_slice(&partial[..span.len()]);
            }
        }
    }
}

/// Where each slot lies in the tile: in the order of first use, so that early passes stream.
fn layout(program: &Program) -> Vec<u32> {
    let (mut places, mut count) = (vec![u32::MAX; program.slots], 0);
    let working = program.passes.iter().filter(|pass| !matches!(pass.op, Op::Zero | Op::Matrix(1)));
    for slot in working.flat_map(|pass| &pass.slots).copied().chain(0..program.slots as u32) {
        if places[slot as usize] == u32::MAX {
            places[slot as usize] = count + count / PADDING_PERIOD;
            count += 1;
        }
    }
    places
}

/// Exchanging real and imaginary parts conjugates a complex map, which the transpose needs.
fn final_slots(pass: &Pass) -> Vec<u32> {
    let swap = pass.transposed && matches!(pass.op, Op::Dft(_) | Op::Twiddled(_));
    (0..pass.slots.len()).map(|i| pass.slots[i ^ usize::from(swap)]).collect()
}

fn final_constants(pass: &Pass) -> Vec<f64> {
    let Op::Matrix(n) = pass.op else { return pass.constants.to_vec() };
    let mut constants = Vec::with_capacity(pass.constants.len());
    for matrix in pass.constants.chunks(n * n) {
        let entry =
            |k: usize, j: usize| matrix[if pass.transposed { j * n + k } else { k * n + j }];
        // A large matrix goes in blocks of rows, padded with zeros, each block column by column.
        let block = if n <= MATRIX_BLOCK { 1 } else { MATRIX_BLOCK };
        for top in (0..n).step_by(block) {
            for j in 0..n {
                constants.extend((top..top + block).map(|k| if k < n { entry(k, j) } else { 0.0 }));
            }
        }
    }
    constants
}
