//! The small unitaries that make up a basis.

use std::collections::BTreeMap;

use ad_linalg::{Scalar, c64};

/// A basis that serves this few items, or fewer, joins the others of its size.
const FEW_ITEMS: usize = 3;
const SMALL_BASIS: usize = 32;

/// Unitaries of one size, each on its own item: [`size`](Self::size) places of a vector. An item
/// `x` is replaced by `Uᴴx`.
#[derive(Clone, Debug)]
pub struct Step {
    size: usize,
    slots: Vec<u32>,
    bases: Vec<c64>,
}

impl Step {
    /// The number of places in an item.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The places of one item after another.
    pub fn slots(&self) -> &[u32] {
        &self.slots
    }

    /// The entries of `U` by columns: once if the items share it, and otherwise for each in turn.
    /// Empty for Helmert's basis, whose column `k > 0` is `(1, …, 1, −k, 0, …) / √(k(k + 1))`,
    /// after the constant.
    pub fn bases(&self) -> &[c64] {
        &self.bases
    }

    pub(super) fn apply(&self, vector: &mut [c64]) {
        let n = self.size;
        let helmert = |j: usize, k: usize| match k {
            0 => (n as f64).sqrt().recip(),
            _ => (f64::from(j < k) - f64::from(j == k) * k as f64) / ((k * k + k) as f64).sqrt(),
        };
        for (item, slots) in self.slots.chunks_exact(n).enumerate() {
            let entry = |j: usize, k: usize| match self.bases.len() {
                0 => c64::from(helmert(j, k)),
                len => self.bases[(item * n * n + k * n + j) % len].conj(),
            };
            let before: Vec<c64> = slots.iter().map(|&slot| vector[slot as usize]).collect();
            for (k, &slot) in slots.iter().enumerate() {
                vector[slot as usize] = (0..n).map(|j| entry(j, k) * before[j]).sum();
            }
        }
    }
}

#[derive(Default)]
pub(super) struct Layers {
    /// By layer, size and whether each item has a basis of its own.
    batched: BTreeMap<(usize, usize, bool), Step>,
    shared: Vec<(usize, Step)>,
}

impl Layers {
    /// Adds one item; an empty basis is Helmert's.
    pub(super) fn push<T: Scalar>(
        &mut self,
        layer: usize,
        slots: impl ExactSizeIterator<Item = u32>,
        basis: &[T],
    ) {
        let size = slots.len();
        let empty = || Step { size, slots: Vec::new(), bases: Vec::new() };
        let step = self.batched.entry((layer, size, !basis.is_empty())).or_insert_with(empty);
        step.slots.extend(slots);
        step.bases.extend(basis.iter().map(|entry| entry.to_c64()));
    }

    /// Adds items that share a basis.
    pub(super) fn push_shared(&mut self, layer: usize, slots: Vec<u32>, bases: Vec<c64>) {
        let size = bases.len().isqrt();
        if size <= SMALL_BASIS && slots.len() <= FEW_ITEMS * size {
            return slots
                .chunks(size)
                .for_each(|item| self.push(layer, item.iter().copied(), &bases));
        }
        self.shared.push((layer, Step { size, slots, bases }));
    }

    pub(super) fn finish(self) -> Vec<Vec<Step>> {
        let mut layers: BTreeMap<usize, Vec<Step>> = BTreeMap::new();
        for (layer, step) in
            self.batched.into_iter().map(|(key, step)| (key.0, step)).chain(self.shared)
        {
            layers.entry(layer).or_default().push(step);
        }
        layers.into_values().collect()
    }
}
