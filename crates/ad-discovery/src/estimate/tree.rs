//! The Markov tree of the strongest correlations, which needs no order among the columns.

use ad_linalg::{Mat, Scalar};

/// Chow and Liu's approximation of a correlation matrix: exact along a spanning tree of greatest
/// weight, and elsewhere the product along the path.
pub(super) fn markov_tree<T: Scalar>(correlation: &Mat<T>) -> Mat<T> {
    let size = correlation.nrows();
    let strength = |i: usize, j: usize| correlation[(i, j)].norm_sqr();
    let mut result = Mat::<T>::identity(size, size);
    let mut joined = vec![0];
    // Each column outside the tree, with its strongest link into it.
    let mut waiting: Vec<(usize, usize)> = (1..size).map(|column| (column, 0)).collect();
    while let Some(next) = (0..waiting.len()).max_by(|&a, &b| {
        let ((i, j), (k, l)) = (waiting[a], waiting[b]);
        strength(i, j).total_cmp(&strength(k, l))
    }) {
        let (column, parent) = waiting.swap_remove(next);
        for &other in &joined {
            result[(column, other)] = correlation[(column, parent)] * result[(parent, other)];
            result[(other, column)] = result[(column, other)].conj();
        }
        joined.push(column);
        for (other, link) in &mut waiting {
            if strength(*other, column) > strength(*other, *link) {
                *link = column;
            }
        }
    }
    result
}
