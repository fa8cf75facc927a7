//! Programs: real-linear maps as passes over slots, and how they combine.

use std::rc::Rc;

use crate::math::reduction::{Mixing, NOWHERE};

/// Copies of a part run pass by pass in groups of about this many slots, which stay in the L1 cache.
const GROUP_SLOTS: usize = 320;

type Positions<'a> = &'a mut dyn Iterator<Item = usize>;

/// What a pass does to each of its items, and the constants that an item reads.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Op {
    /// Clears a slot. Its transpose does nothing.
    Zero,
    /// Multiplies by a square matrix of this side; its entries, row by row.
    Matrix(usize),
    /// A DCT-II of 8 slots; the first column of its matrix.
    Dct8,
    /// A Walsh-Hadamard transform of 2, 4, 8 or 16 slots; a scale.
    Walsh(usize),
    /// A Hartley transform of 8 or 16 slots; a scale.
    Hartley(usize),
    /// Three Haar levels, each detail left in the slot where its wavelet changes sign; nothing.
    Haar8,
    /// A Helmert transform; its weights.
    Helmert(usize),
    /// A DFT of this many (real, imaginary) pairs of slots; a scale.
    Dft(usize),
    /// The same after multiplying all pairs but the first by complex numbers; those numbers.
    Twiddled(usize),
}

/// One codelet applied to many items. The constants repeat when they run out.
#[derive(Clone)]
pub(super) struct Pass {
    pub(super) op: Op,
    pub(super) transposed: bool,
    /// The slots of one item after another.
    pub(super) slots: Vec<u32>,
    pub(super) constants: Rc<[f64]>,
}

/// A map from the values in the `inputs` slots to those in the `outputs` slots.
///
/// It is built by extending it at the output end, where a *position* is an index into `outputs`.
#[derive(Clone)]
pub(crate) struct Program {
    pub(super) slots: usize,
    pub(super) inputs: Vec<u32>,
    pub(super) outputs: Vec<u32>,
    pub(super) passes: Vec<Pass>,
    /// The slots that hold no output.
    spare: Vec<u32>,
}

impl Program {
    pub(super) fn identity(len: usize) -> Self {
        let inputs: Vec<u32> = (0..len as u32).collect();
        Self { slots: len, outputs: inputs.clone(), inputs, passes: Vec::new(), spare: Vec::new() }
    }

    /// A single item on all `len` values.
    pub(super) fn of(op: Op, len: usize, constants: impl IntoIterator<Item = f64>) -> Self {
        let mut program = Self::identity(len);
        program.push(op, 0..len, constants);
        program
    }

    /// The matrix with `entry(row, column)`.
    pub(super) fn matrix(len: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        Self::of(Op::Matrix(len), len, (0..len * len).map(|i| entry(i / len, i % len)))
    }

    /// This program on `count` rows laid end to end.
    pub(crate) fn repeated(self, count: usize) -> Self {
        if count == 1 {
            return self;
        }
        let len = count * self.inputs.len();
        let mut program = Self::identity(len);
        program.apply(&self, 0..len);
        program
    }

    /// Appends a pass over these positions.
    pub(super) fn push(
        &mut self,
        op: Op,
        positions: impl IntoIterator<Item = usize>,
        constants: impl IntoIterator<Item = f64>,
    ) {
        self.push_any(op, &mut positions.into_iter(), &mut constants.into_iter());
    }

    /// Not generic, since there are dozens of callers, each with its own iterators.
    #[inline(never)]
    fn push_any(&mut self, op: Op, positions: Positions, constants: &mut dyn Iterator<Item = f64>) {
        let slots = self.slots_at(positions);
        self.append(Pass { op, transposed: false, slots, constants: Rc::from_iter(constants) });
    }

    #[inline(never)]
    fn slots_at(&self, positions: Positions) -> Vec<u32> {
        positions.map(|position| self.outputs[position]).collect()
    }

    fn append(&mut self, pass: Pass) {
        match self.passes.last_mut() {
            _ if pass.slots.is_empty() => {}
            Some(last)
                if Rc::ptr_eq(&last.constants, &pass.constants)
                    && last.transposed == pass.transposed =>
            {
                last.slots.extend(pass.slots);
            }
            _ => self.passes.push(pass),
        }
    }

    /// Makes position `i` what position `source[i]` was.
    pub(super) fn reorder(&mut self, source: impl IntoIterator<Item = usize>) {
        self.outputs = self.slots_at(&mut source.into_iter());
    }

    /// Runs the square `part` in place on each line of positions; `lines` lists them end to end.
    pub(super) fn apply(&mut self, part: &Self, lines: impl IntoIterator<Item = usize>) {
        self.apply_any(part, &mut lines.into_iter());
    }

    #[inline(never)]
    fn apply_any(&mut self, part: &Self, lines: Positions) {
        let lines: Vec<usize> = lines.collect();
        let len = part.inputs.len();
        for group in lines.chunks(len * (GROUP_SLOTS / part.slots).max(1)) {
            let places: Vec<Vec<u32>> =
                group.chunks(len).map(|line| self.place(part, line)).collect();
            for pass in &part.passes {
                let mut slots = Vec::with_capacity(places.len() * pass.slots.len());
                for place in &places {
                    slots.extend(pass.slots.iter().map(|&slot| place[slot as usize]));
                }
                self.append(Pass { slots, constants: pass.constants.clone(), ..*pass });
            }
            for (line, place) in group.chunks(len).zip(&places) {
                for (&position, &slot) in line.iter().zip(&part.outputs) {
                    self.outputs[position] = place[slot as usize];
                }
                self.spare.extend(part.spare.iter().map(|&slot| place[slot as usize]));
            }
        }
    }

    /// Our slot for each slot of `part`, when its inputs are the positions in `line`.
    fn place(&mut self, part: &Self, line: &[usize]) -> Vec<u32> {
        let mut place = vec![NOWHERE; part.slots];
        for (&slot, &position) in part.inputs.iter().zip(line) {
            place[slot as usize] = self.outputs[position];
        }
        place.iter_mut().filter(|slot| **slot == NOWHERE).for_each(|slot| *slot = self.claim());
        place
    }

    fn claim(&mut self) -> u32 {
        self.spare.pop().unwrap_or_else(|| {
            self.slots += 1;
            self.slots as u32 - 1
        })
    }

    /// Pads the outputs with zeros, or drops the last ones.
    pub(super) fn resize(&mut self, len: usize) {
        let transposed = len < self.outputs.len();
        let slots = if transposed {
            let dropped = self.outputs.split_off(len);
            self.spare.extend(&dropped);
            dropped
        } else {
            let added: Vec<u32> = (self.outputs.len()..len).map(|_| self.claim()).collect();
            self.outputs.extend(&added);
            added
        };
        // A drop is recorded too: in the transposed program it clears the slots.
        self.append(Pass { op: Op::Zero, transposed, slots, constants: Rc::new([]) });
    }

    /// Appends a sparse map, whose pairs each have two inputs.
    pub(super) fn mix(&mut self, mixing: &Mixing) {
        let Mixing { singles, pairs, .. } = mixing;
        let weighted = || singles.iter().filter(|single| single.weight != 1.0);
        self.push(Op::Matrix(1), weighted().map(|s| s.from as usize), weighted().map(|s| s.weight));
        let positions = pairs.iter().flat_map(|pair| pair.from).map(|from| from as usize);
        self.push(Op::Matrix(2), positions, pairs.iter().flat_map(|pair| pair.matrix).flatten());

        let len = mixing.inputs.max(mixing.outputs);
        self.resize(len);
        let (mut source, mut is_used) = (vec![None; len], vec![false; len]);
        let moves = pairs.iter().flat_map(|pair| pair.from.into_iter().zip(pair.to));
        for (from, to) in moves.chain(singles.iter().map(|single| (single.from, single.to))) {
            if to != NOWHERE {
                (source[to as usize], is_used[from as usize]) = (Some(from as usize), true);
            }
        }
        // The rest are either the zeros just added or the values about to be dropped.
        let mut rest = (0..len).filter(|&position| !is_used[position]);
        self.reorder(source.into_iter().filter_map(|from| from.or_else(|| rest.next())));
        self.resize(mixing.outputs);
    }

    /// The transposed real map, which is the adjoint of a complex one.
    pub(crate) fn transposed(mut self) -> Self {
        self.passes.reverse();
        self.passes.iter_mut().for_each(|pass| pass.transposed ^= true);
        let mut is_spare = vec![true; self.slots];
        self.inputs.iter().for_each(|&slot| is_spare[slot as usize] = false);
        let spare = (0..self.slots as u32).filter(|&slot| is_spare[slot as usize]).collect();
        Self { inputs: self.outputs, outputs: self.inputs, spare, ..self }
    }
}

/// The positions of the real and imaginary parts of these complex values.
pub(super) fn parts(values: impl IntoIterator<Item = usize>) -> impl Iterator<Item = usize> {
    values.into_iter().flat_map(|value| [2 * value, 2 * value + 1])
}

/// The indices of a row-major array, line by line along an axis of this length and stride.
pub(super) fn lines(total: usize, len: usize, stride: usize) -> impl Iterator<Item = usize> {
    let starts = (0..total).step_by(len * stride).flat_map(move |block| block..block + stride);
    starts.flat_map(move |start| (0..len).map(move |j| start + j * stride))
}
