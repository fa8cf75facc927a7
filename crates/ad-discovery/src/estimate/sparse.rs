//! A sparse precision matrix, for columns that each depend directly on a few others.
//!
//! In any order of the columns, regressing each on those before it factorises the precision.
//! Keeping only the significant regressors makes it sparse and leaves it positive definite. The
//! choice is noisy and depends on the order, so the precisions of several orders are averaged.

use ad_groups::SeededStream;
use ad_linalg::{Cholesky, Mat, Scalar};

use crate::Error;

const MOST_REGRESSORS: usize = 8;
/// A column with less than this share of its variance left counts as explained.
const LEAST_RESIDUAL: f64 = 1e-6;
/// Added to the precision's diagonal, as a share of it, to keep it definite beyond rounding.
const RIDGE: f64 = 1e-10;

/// A multiple of the sparse model of a correlation matrix of `count` rows.
pub(super) fn sparse_model<T: Scalar>(correlation: &Mat<T>, count: usize) -> Result<Mat<T>, Error> {
    let size = correlation.nrows();
    let mut precision = Mat::<T>::zeros(size, size);
    for order in orders(size) {
        for (position, &column) in order.iter().enumerate() {
            let filter = innovation(correlation, count, column, &order[..position]);
            for &(j, right) in &filter {
                filter.iter().for_each(|&(i, left)| precision[(i, j)] += left * right.conj());
            }
        }
    }
    (0..size).for_each(|j| precision[(j, j)] = precision[(j, j)] * (1.0 + RIDGE));
    Ok(Cholesky::new(precision.as_ref())?.inverse())
}

/// The given order and a fixed shuffle, each in both directions.
fn orders(size: usize) -> [Vec<usize>; 4] {
    let given: Vec<usize> = (0..size).collect();
    let mut shuffled = given.clone();
    SeededStream::new(0).shuffle(&mut shuffled);
    let reversed = |order: &[usize]| order.iter().rev().copied().collect();
    [reversed(&given), reversed(&shuffled), given, shuffled]
}

/// A regressor, made orthogonal to those chosen before it and scaled to unit variance.
struct Regressor<T> {
    /// Its place among the candidates.
    place: usize,
    /// The covariance of each candidate with it.
    covariances: Vec<T>,
    coefficient: T,
}

/// The entries of the `f` for which `fᴴx` is the error in predicting `column` from a few of the
/// `candidates`, scaled to unit variance on new rows.
fn innovation<T: Scalar>(
    correlation: &Mat<T>,
    count: usize,
    column: usize,
    candidates: &[usize],
) -> Vec<(usize, T)> {
    let (chosen, residual) = forward_selection(correlation, count, column, candidates);
    let mut filter = vec![(column, T::from_real(1.0)); chosen.len() + 1];
    for (k, regressor) in chosen.iter().enumerate().rev() {
        let entry = |l: usize| regressor.covariances[chosen[l].place];
        let later: T = (k + 1..chosen.len()).map(|l| entry(l).conj() * filter[l].1).sum();
        filter[k] = (candidates[regressor.place], -(regressor.coefficient + later) / entry(k).re());
    }
    // Generalised cross-validation's correction of the residual for the fitted coefficients.
    let factor = (1.0 - chosen.len() as f64 / count as f64) / residual.sqrt();
    filter.into_iter().map(|(index, entry)| (index, entry * factor)).collect()
}

/// The regressors that each explain more than the best of the `candidates` would by chance, and
/// the share of variance that they leave.
fn forward_selection<T: Scalar>(
    correlation: &Mat<T>,
    count: usize,
    column: usize,
    candidates: &[usize],
) -> (Vec<Regressor<T>>, f64) {
    let log_choices = (candidates.len().max(1) as f64).ln();
    let chance = 1.0 + if T::IS_COMPLEX { log_choices } else { 2.0 * log_choices };
    let least_share = 1.0 - (-chance / count as f64).exp();
    let with = |j: usize| {
        let entries = correlation.col_as_slice(j);
        candidates.iter().map(|&i| entries[i]).collect::<Vec<T>>()
    };
    // What is left of each candidate's variance, and of its covariance with the column.
    let (mut variances, mut cross) = (vec![1.0; candidates.len()], with(column));
    let (mut chosen, mut residual) = (Vec::<Regressor<T>>::new(), 1.0);
    while chosen.len() < MOST_REGRESSORS.min(count / 3) && residual > LEAST_RESIDUAL {
        let open = (0..candidates.len()).filter(|&i| variances[i] > LEAST_RESIDUAL);
        let gains = open.map(|i| (i, cross[i].norm_sqr() / variances[i]));
        let best = gains.max_by(|a, b| a.1.total_cmp(&b.1));
        let Some((place, gain)) = best.filter(|best| best.1 > least_share * residual) else {
            break;
        };
        let mut covariances = with(candidates[place]);
        for earlier in &chosen {
            let overlap = earlier.covariances[place].conj();
            covariances.iter_mut().zip(&earlier.covariances).for_each(|(x, &y)| *x -= y * overlap);
        }
        let factor = variances[place].sqrt().recip();
        let coefficient = cross[place] * factor;
        for ((entry, variance), cross) in covariances.iter_mut().zip(&mut variances).zip(&mut cross)
        {
            *entry = *entry * factor;
            *variance -= entry.norm_sqr();
            *cross -= *entry * coefficient;
        }
        residual -= gain;
        chosen.push(Regressor { place, covariances, coefficient });
    }
    (chosen, residual.max(LEAST_RESIDUAL))
}
