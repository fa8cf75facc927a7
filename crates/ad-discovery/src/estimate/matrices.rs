//! Small operations on covariances.

use ad_linalg::{Mat, Scalar};

pub(super) fn variances<T: Scalar>(covariance: &Mat<T>) -> Vec<f64> {
    (0..covariance.nrows()).map(|j| covariance[(j, j)].re()).collect()
}

pub(super) fn diagonal<T: Scalar>(values: &[f64]) -> Mat<T> {
    let entry = |i, j| if i == j { T::from_real(values[i]) } else { T::ZERO };
    Mat::from_fn(values.len(), values.len(), entry)
}

/// `D·A·D` for the diagonal matrix `D` of `factors`.
pub(super) fn scaled<T: Scalar>(a: &Mat<T>, factors: &[f64]) -> Mat<T> {
    Mat::from_fn(a.nrows(), a.ncols(), |i, j| a[(i, j)] * factors[i.min(j)] * factors[i.max(j)])
}

/// The correlation matrix and the standard deviations, which must be positive.
pub(super) fn correlation<T: Scalar>(covariance: &Mat<T>) -> (Mat<T>, Vec<f64>) {
    let deviations: Vec<f64> = variances(covariance).iter().map(|v| v.sqrt()).collect();
    let factors: Vec<f64> = deviations.iter().map(|deviation| deviation.recip()).collect();
    (scaled(covariance, &factors), deviations)
}

/// `total += weight·term`.
pub(super) fn accumulate<T: Scalar>(total: &mut Mat<T>, weight: f64, term: &Mat<T>) {
    for j in 0..total.ncols() {
        let entries = total.col_as_slice_mut(j).iter_mut().zip(term.col_as_slice(j));
        entries.for_each(|(sum, &x)| *sum += x * weight);
    }
}

/// `Σ weights[k]·terms[k]`.
pub(super) fn weighted_sum<'a, T: Scalar>(
    terms: impl IntoIterator<Item = &'a Mat<T>>,
    weights: &[f64],
) -> Mat<T> {
    let mut terms = terms.into_iter().peekable();
    let (rows, columns) = terms.peek().map_or((0, 0), |first| first.shape());
    let mut total = Mat::zeros(rows, columns);
    terms.zip(weights).for_each(|(term, &weight)| accumulate(&mut total, weight, term));
    total
}

/// `Re tr(AᴴB)`.
pub(crate) fn inner<T: Scalar>(a: &Mat<T>, b: &Mat<T>) -> f64 {
    (0..a.ncols()).map(|j| dot(a.col_as_slice(j), b.col_as_slice(j))).sum()
}

/// `Re(aᴴb)`, in lanes that the compiler can keep apart.
pub(super) fn dot<T: Scalar>(a: &[T], b: &[T]) -> f64 {
    let term = |x: T, y: T| if T::IS_COMPLEX { (x.conj() * y).re() } else { x.re() * y.re() };
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut lanes = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|lane| lanes[lane] += term(a[lane], b[lane]));
    }
    lanes.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(&x, &y)| term(x, y)).sum::<f64>()
}

/// The upper median of one or more values.
pub(super) fn median(mut values: Vec<f64>) -> f64 {
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}
