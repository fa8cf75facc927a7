//! The chain of regressions that a symmetry must reproduce.
//!
//! Put the variables in a sequence and regress each on those before it. A permutation is a
//! symmetry exactly when the images of the sequence have the same regressions, and the
//! Kullback–Leibler divergence between the two is a sum of one term for each step.

use ad_linalg::{Cholesky, Mat, Scalar};

use super::kernel::accumulate;

/// The unexplained variance of a point that is already placed.
pub(super) const PLACED: f64 = -1.0;

pub(super) struct Frame<'a, T> {
    pub(super) matrix: &'a Mat<T>,
    /// Each point is the one that those before it predict best.
    pub(super) sequence: Vec<usize>,
    /// The columns of the Cholesky factor in that order, indexed by point.
    pub(super) factor: Vec<Vec<T>>,
    /// Column `t` holds the conjugate weights of the `t`-th innovation, indexed by step.
    innovations: Mat<T>,
    pub(super) variances: Vec<f64>,
    /// Whether an image may be the negative of a point, which is numbered `len` higher.
    is_signed: bool,
}

impl<'a, T: Scalar> Frame<'a, T> {
    /// The frame of a positive definite `matrix` that begins at `start`.
    pub(super) fn new(matrix: &'a Mat<T>, start: usize, is_signed: bool) -> Option<Self> {
        let size = matrix.nrows();
        let variances: Vec<f64> = (0..size).map(|i| matrix[(i, i)].re()).collect();
        let mut unexplained = variances.clone();
        let (mut sequence, mut factor) = (Vec::new(), Vec::<Vec<T>>::new());
        let mut next = Some(start);
        while let Some(point) = next {
            let earlier = factor.iter().map(Vec::as_slice);
            factor.push(eliminate(matrix, earlier, point, &mut unexplained));
            sequence.push(point);
            let share = |&i: &usize| unexplained[i] / variances[i];
            let free = (0..size).filter(|&i| unexplained[i] != PLACED);
            next = free.min_by(|a, b| share(a).total_cmp(&share(b)));
        }
        let ordered = Mat::from_fn(size, size, |s, t| matrix[(sequence[s], sequence[t])]);
        let identity = Mat::identity(size, size);
        let inverse = Cholesky::new(ordered.as_ref()).ok()?.whiten(identity.as_ref()).ok()?;
        let innovations = Mat::from_fn(size, size, |s, t| inverse[(t, s)].conj());
        Some(Self { matrix, sequence, factor, innovations, variances, is_signed })
    }

    pub(super) fn len(&self) -> usize {
        self.sequence.len()
    }

    /// The point of an image, whatever its sign.
    pub(super) fn point(&self, image: usize) -> usize {
        if image < self.len() { image } else { image - self.len() }
    }

    /// The cost of each point, and then of each negative, as the next image after `images`: 0 for a perfect match, and
    /// infinite for a point that is placed.
    pub(super) fn step_costs(&self, images: &[usize], unexplained: &[f64]) -> Vec<f64> {
        let weights = self.innovations.col_as_slice(images.len());
        let signed = |(&w, &image): (&T, &usize)| {
            (if image < self.len() { w } else { -w }, self.point(image))
        };
        let placed = || weights.iter().zip(images).map(signed);
        let terms: Vec<(T, &[T])> =
            placed().map(|(w, j)| (w, self.matrix.col_as_slice(j))).collect();
        let mut covariances = vec![T::ZERO; self.len()];
        accumulate(&mut covariances, &terms);
        let predicted: f64 = placed().map(|(w, j)| (w.conj() * covariances[j]).re()).sum();
        let own = weights[images.len()].re();
        let points = covariances.iter().zip(unexplained).zip(&self.variances);
        let cost = |((covariance, &unexplained), variance): ((&T, &f64), &f64)| {
            // The variance of the borrowed innovation, against the least that the point allows.
            let borrowed = predicted + own * (2.0 * covariance.re() + own * variance);
            let least = own * own * unexplained;
            let cost = borrowed - least + (least - 1.0).powi(2) / (2.0 * least);
            if unexplained > 0.0 { cost } else { f64::INFINITY }
        };
        let mut costs: Vec<f64> = points.map(cost).collect();
        // Negating every image changes nothing, so the first is positive.
        if self.is_signed && !images.is_empty() {
            let negatives =
                costs.iter().zip(&covariances).map(|(cost, c)| cost - 4.0 * own * c.re());
            costs.extend(negatives.collect::<Vec<_>>());
        }
        costs
    }

    /// Takes the frame's own point of `step` out of `unexplained`.
    pub(super) fn explain(&self, step: usize, unexplained: &mut [f64]) {
        subtract(unexplained, &self.factor[step], self.sequence[step]);
    }
}

/// The next column of a Cholesky factor, with `point` as the pivot. Updates `unexplained`.
pub(super) fn eliminate<'a, T: Scalar>(
    matrix: &Mat<T>,
    earlier: impl Iterator<Item = &'a [T]>,
    point: usize,
    unexplained: &mut [f64],
) -> Vec<T> {
    let terms: Vec<(T, &[T])> = earlier.map(|column| (-column[point].conj(), column)).collect();
    let mut column = matrix.col_as_slice(point).to_vec();
    accumulate(&mut column, &terms);
    let scale = 1.0 / unexplained[point].sqrt();
    column.iter_mut().for_each(|entry| *entry = *entry * scale);
    subtract(unexplained, &column, point);
    column
}

fn subtract<T: Scalar>(unexplained: &mut [f64], column: &[T], pivot: usize) {
    for (variance, entry) in unexplained.iter_mut().zip(column) {
        // Rounding must not take a free point to zero.
        let less = (*variance - entry.norm_sqr()).max(*variance * 1e-12);
        *variance = if *variance > 0.0 { less } else { PLACED };
    }
    unexplained[pivot] = PLACED;
}
