//! Dense square matrices.

use algebraic_diversity::{MatRef, Scalar};

/// A square matrix, stored by columns.
pub(crate) struct Square<T> {
    entries: Vec<T>,
    order: usize,
}

impl<T: Scalar> Square<T> {
    /// Transposes in place, tile by tile, so that a large matrix is never held twice.
    pub(crate) fn from_rows(mut entries: Vec<T>, order: usize) -> Self {
        const TILE: usize = 16;
        for top in (0..order).step_by(TILE) {
            for left in (0..=top).step_by(TILE) {
                for i in top..order.min(top + TILE) {
                    (left..i.min(left + TILE))
                        .for_each(|j| entries.swap(i * order + j, j * order + i));
                }
            }
        }
        Self { entries, order }
    }

    pub(crate) fn view(&self) -> MatRef<'_, T> {
        MatRef::from_column_major_slice(&self.entries, self.order, self.order)
    }
}
