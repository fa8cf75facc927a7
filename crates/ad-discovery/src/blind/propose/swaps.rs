//! Exchanges of two points, whose effect on the likelihood has a closed form.

use ad_groups::Permutation;
use ad_linalg::{Mat, Scalar, product};

use super::kernel::accumulate;

/// `uᴴ·matrix·u` for `u = e_i − e_j`.
fn contrast<T: Scalar>(matrix: &Mat<T>, i: usize, j: usize) -> f64 {
    matrix[(i, i)].re() + matrix[(j, j)].re() - 2.0 * matrix[(i, j)].re()
}

/// The rise in the log-determinant when `matrix` is averaged over the exchange of `i` and `j`.
pub(super) fn swap_loss<T: Scalar>(matrix: &Mat<T>, inverse: &Mat<T>, i: usize, j: usize) -> f64 {
    (contrast(matrix, i, j) * contrast(inverse, i, j) / 4.0).max(1.0).ln()
}

/// Lowers `tr(precision · matrix[p, p])` by exchanges, from `p = start`. `None` if none helps.
pub(crate) fn polish<T: Scalar>(
    precision: &Mat<T>,
    matrix: &Mat<T>,
    start: &Permutation,
) -> Option<Permutation> {
    let size = matrix.nrows();
    let mut images: Vec<usize> = (0..size).map(|i| start.image(i)).collect();
    let mut moved = Mat::from_fn(size, size, |i, j| matrix[(images[i], images[j])]);
    let mut cross = product(precision.as_ref(), moved.as_ref()).ok()?;
    let mut swaps = 0;
    while let Some((i, j)) = best_swap(precision, &moved, &cross).filter(|_| swaps < size.min(64)) {
        // With Q the exchange, K·Q·B·Q is K·B less a matrix of rank one, times Q.
        let left: Vec<T> = (0..size).map(|k| precision[(k, i)] - precision[(k, j)]).collect();
        for k in 0..size {
            let column = moved.col_as_slice_mut(k);
            accumulate(cross.col_as_slice_mut(k), &[(column[j] - column[i], &left)]);
            column.swap(i, j);
        }
        ad_linalg::faer::perm::swap_cols_idx(moved.as_mut(), i, j);
        ad_linalg::faer::perm::swap_cols_idx(cross.as_mut(), i, j);
        images.swap(i, j);
        swaps += 1;
    }
    (swaps > 0).then(|| Permutation::from_images(images).expect("exchanges keep a permutation"))
}

/// The exchange that lowers `tr(K·B)` most, given `cross = K·B`.
fn best_swap<T: Scalar>(k: &Mat<T>, b: &Mat<T>, cross: &Mat<T>) -> Option<(usize, usize)> {
    let diagonals: Vec<[f64; 3]> =
        (0..k.nrows()).map(|i| [k, b, cross].map(|matrix| matrix[(i, i)].re())).collect();
    let (mut best, mut least) = (None, -1e-6);
    for (j, [kj, bj, cj]) in diagonals.iter().enumerate() {
        let columns = k.col_as_slice(j).iter().zip(b.col_as_slice(j)).zip(cross.col_as_slice(j));
        for (i, (((k, b), c), [ki, bi, ci])) in columns.zip(&diagonals[..j]).enumerate() {
            let change = (ki + kj - 2.0 * k.re()) * (bi + bj - 2.0 * b.re())
                - 2.0 * (ci + cj - c.re() - cross[(j, i)].re());
            if change < least {
                (best, least) = (Some((i, j)), change);
            }
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use ad_linalg::Cholesky;
    use ad_rep::Commutant;

    use super::*;

    fn transposition(degree: usize, i: usize, j: usize) -> Permutation {
        Permutation::from_cycles(degree, &[[i, j]]).unwrap()
    }

    #[test]
    fn the_closed_form_is_the_loss_of_averaging_and_polish_mends_a_near_miss() {
        let path = Mat::from_fn(9, 9, |i, j| 0.7f64.powi(i.abs_diff(j) as i32));
        let factor = Cholesky::new(path.as_ref()).unwrap();
        let swap = transposition(9, 2, 6);
        let average =
            Commutant::trivial::<f64>(9).joined(std::slice::from_ref(&swap)).average(&path);
        let rise =
            Cholesky::new(average.as_ref()).unwrap().log_determinant() - factor.log_determinant();
        assert!((swap_loss(&path, &factor.inverse(), 2, 6) - rise).abs() < 1e-12);

        let reversal = Permutation::from_images((0..9).rev().collect()).unwrap();
        let (precision, spoilt) = (factor.inverse(), reversal.compose(&swap));
        assert_eq!(polish(&precision, &path, &spoilt), Some(reversal));

        // From further away, descent promises only that no single exchange improves its result.
        let trace = |p: &Permutation| -> f64 {
            let term =
                |k: usize| precision[(k / 9, k % 9)] * path[(p.image(k / 9), p.image(k % 9))];
            (0..81).map(term).sum()
        };
        let further = spoilt.compose(&transposition(9, 0, 4));
        let polished = polish(&precision, &path, &further).unwrap();
        assert!(trace(&polished) < trace(&further));
        for (i, j) in (0..9).flat_map(|j| (0..j).map(move |i| (i, j))) {
            assert!(trace(&polished.compose(&transposition(9, i, j))) > trace(&polished) - 1e-6);
        }
    }
}
