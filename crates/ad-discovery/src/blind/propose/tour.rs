//! The ring through the columns along which neighbours are most alike.
//!
//! One weak link breaks a skeleton, but a tour has to close.

use ad_groups::Permutation;
use ad_linalg::{Mat, Scalar};

/// A rotation and a reflection of the [`tour`].
pub(in crate::blind) fn ring<T: Scalar>(matrix: &Mat<T>) -> Vec<Permutation> {
    let (size, order) = (matrix.nrows(), tour(matrix));
    let moved = |to: &dyn Fn(usize) -> usize| {
        let mut images = vec![0; size];
        (0..size).for_each(|place| images[order[place]] = order[to(place) % size]);
        Permutation::from_images(images).expect("each place is reached once")
    };
    vec![moved(&|place| place + 1), moved(&|place| size - place)]
}

/// The closed tour that the strongest correlations of a definite `matrix` make: first by nearest
/// neighbours, and then with stretches reversed while that helps.
pub(crate) fn tour<T: Scalar>(matrix: &Mat<T>) -> Vec<usize> {
    let size = matrix.nrows();
    let units: Vec<f64> = (0..size).map(|i| matrix[(i, i)].re().sqrt().recip()).collect();
    // Real sensors that face opposite ways may be as strongly correlated, but negatively.
    let size_of = |x: T| if T::IS_COMPLEX { x.norm_sqr().sqrt() } else { x.re() };
    let strength = |i: usize, j: usize| size_of(matrix[(j, i)]) * units[i] * units[j];
    let mut order: Vec<usize> = (0..size).collect();
    for k in 1..size {
        let from_last = |place: &usize| strength(order[k - 1], order[*place]);
        let nearest = (k..size).max_by(|a, b| from_last(a).total_cmp(&from_last(b)));
        order.swap(k, nearest.unwrap_or(k));
    }
    let mut is_changed = true;
    while std::mem::take(&mut is_changed) {
        for (i, j) in (0..size).flat_map(|i| (i + 2..size).map(move |j| (i, j))) {
            let (a, b, c, d) = (order[i], order[i + 1], order[j], order[(j + 1) % size]);
            if strength(a, c) + strength(b, d) > strength(a, b) + strength(c, d) + 1e-9 {
                order[i + 1..=j].reverse();
                is_changed = true;
            }
        }
    }
    order
}
