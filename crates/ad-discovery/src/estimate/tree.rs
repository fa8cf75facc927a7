//! The Markov tree of the strongest correlations, which needs no order among the columns.

use ad_groups::strongest_forest;
use ad_linalg::{Mat, Scalar};

/// Chow and Liu's approximation of a correlation matrix: exact along a spanning tree of greatest
/// weight, and elsewhere the product along the path.
pub(super) fn markov_tree<T: Scalar>(correlation: &Mat<T>) -> Mat<T> {
    let size = correlation.nrows();
    let forest = strongest_forest(size, 0.0, |i, j| correlation[(i, j)].norm_sqr());
    let mut result = Mat::<T>::identity(size, size);
    for (place, &(column, parent)) in forest.iter().enumerate() {
        let Some(parent) = parent else { continue };
        for &(other, _) in &forest[..place] {
            result[(column, other)] = correlation[(column, parent)] * result[(parent, other)];
            result[(other, column)] = result[(column, other)].conj();
        }
    }
    result
}
