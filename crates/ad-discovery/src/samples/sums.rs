//! Centred sums of products, updated a block of rows at a time.

use ad_linalg::{Cholesky, Mat, MatRef, Scalar, check_hermitian, product_adjoint};

use super::bytes::{Reader, Writer};
use crate::Error;
use crate::exact::MAX_ROUNDING;
use crate::invariance::hypothesis::flipped;

/// Columns per product. Working in panels skips most of the upper triangle.
const PANEL: usize = 128;
/// The negative eigenvalues that a covariance saved as text may show.
const TEXT_INDEFINITENESS: f64 = 1e-4;
/// The variance of a difference, relative to that of its terms, that is put down to rounding.
const DUPLICATE_VARIANCE: f64 = 1e-13;

/// Sums over the rows of `z_j = (x_j − origin_j) / unit_j`, which is of order 1 at any scale.
#[derive(Clone, Debug)]
pub(super) struct Sums<T> {
    count: usize,
    origin: Vec<T>,
    units: Vec<f64>,
    mean: Vec<T>,
    /// The lower triangle of `Σ (z − mean)(z − mean)ᴴ`.
    scatter: Mat<T>,
    /// `Σ |z_t − z_(t−1)|²` for each column.
    steps: Vec<f64>,
    /// The latest row, as given.
    last: Vec<T>,
}

impl<T: Scalar> Sums<T> {
    pub(super) fn new(variables: usize) -> Self {
        Self {
            count: 0,
            origin: vec![T::ZERO; variables],
            units: vec![f64::MIN_POSITIVE; variables],
            mean: vec![T::ZERO; variables],
            scatter: Mat::zeros(variables, variables),
            steps: vec![0.0; variables],
            last: vec![T::ZERO; variables],
        }
    }

    pub(super) fn from_covariance(covariance: MatRef<'_, T>, count: usize) -> Result<Self, Error> {
        check_hermitian(covariance, MAX_ROUNDING)?;
        let m = covariance.nrows();
        let units: Vec<f64> =
            (0..m).map(|j| power_of_two_under(covariance[(j, j)].re().abs().sqrt())).collect();
        let entry = |i: usize, j: usize| {
            (covariance[(i, j)] * 0.5 + covariance[(j, i)].conj() * 0.5) / units[i] / units[j]
        };
        let ridge = |i, j| T::from_real(if i == j { TEXT_INDEFINITENESS } else { 0.0 });
        Cholesky::new(Mat::from_fn(m, m, |i, j| entry(i, j) + ridge(i, j)).as_ref())
            .map_err(|_| ad_linalg::Error::NotPositiveDefinite)?;
        let scatter = Mat::from_fn(m, m, |i, j| entry(i, j) * count as f64);
        Ok(Self { count, units, scatter, ..Self::new(m) })
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn origin(&self) -> &[T] {
        &self.origin
    }

    /// Adds the rows, using them as workspace, and leaves `rows` empty.
    pub(super) fn absorb(&mut self, rows: &mut Vec<T>) {
        let m = self.origin.len();
        let added = rows.len() / m;
        if added == 0 {
            return;
        }
        if self.count == 0 {
            self.origin.copy_from_slice(&rows[..m]);
            self.last.copy_from_slice(&rows[..m]);
        }
        let latest = rows[rows.len() - m..].to_vec();
        self.convert_to_units(rows);
        self.add_steps(rows);
        self.last = latest;
        let mean = centre(rows, m);
        let correction = self.pool_mean(&mean, added);
        rows.extend(correction);
        self.add_products(rows);
        rows.clear();
    }

    pub(super) fn merge(&mut self, other: &Self) {
        if self.count == 0 {
            return self.clone_from(other);
        }
        let m = self.origin.len();
        let gaps: Vec<T> = (0..m).map(|j| other.origin[j] - self.origin[j]).collect();
        self.widen(&(0..m).map(|j| other.units[j].max(magnitude(gaps[j]))).collect::<Vec<_>>());
        let ratios: Vec<f64> = (0..m).map(|j| other.units[j] / self.units[j]).collect();
        for j in 0..m {
            let join = (other.origin[j] - self.last[j]) / self.units[j];
            self.steps[j] += other.steps[j] * ratios[j] * ratios[j] + join.norm_sqr();
            for i in j..m {
                self.scatter[(i, j)] += other.scatter[(i, j)] * ratios[i] * ratios[j];
            }
        }
        let mean: Vec<T> =
            (0..m).map(|j| gaps[j] / self.units[j] + other.mean[j] * ratios[j]).collect();
        let correction = self.pool_mean(&mean, other.count);
        self.add_products(&correction);
        self.last.clone_from(&other.last);
    }

    pub(super) fn mean(&self) -> Vec<T> {
        (0..self.origin.len()).map(|j| self.origin[j] + self.mean[j] * self.units[j]).collect()
    }

    pub(super) fn covariance(&self) -> Mat<T> {
        let (m, count) = (self.origin.len(), self.count.max(1) as f64);
        Mat::from_fn(m, m, |i, j| {
            self.entry(i, j) / count * self.units[i.max(j)] * self.units[i.min(j)]
        })
    }

    /// Standard deviations, right even where the variances underflow.
    pub(super) fn deviations(&self) -> Vec<f64> {
        let count = self.count.max(1) as f64;
        let deviation = |j| (self.entry(j, j).re() / count).sqrt() * self.units[j];
        (0..self.origin.len()).map(deviation).collect()
    }

    /// `value` less the mean of its column, without rounding that mean first.
    pub(super) fn centred(&self, value: T, column: usize) -> T {
        (value - self.origin[column]) - self.mean[column] * self.units[column]
    }

    pub(super) fn is_constant(&self, column: usize) -> bool {
        self.scatter[(column, column)].re() == 0.0
    }

    pub(super) fn are_duplicates(&self, i: usize, j: usize) -> bool {
        let larger = self.units[i].max(self.units[j]);
        let (a, b) = (self.units[i] / larger, self.units[j] / larger);
        let both = a * a * self.entry(i, i).re() + b * b * self.entry(j, j).re();
        both - 2.0 * a * b * self.entry(i, j).re() <= DUPLICATE_VARIANCE * both
    }

    /// One less half of von Neumann's ratio, whose mean for independent rows is exactly 0.
    pub(super) fn serial_correlation(&self) -> Option<f64> {
        let each: Vec<f64> = (0..self.origin.len())
            .filter(|&j| !self.is_constant(j))
            .map(|j| 1.0 - self.steps[j] / (2.0 * self.entry(j, j).re()))
            .collect();
        (self.count > 2 && !each.is_empty()).then(|| each.iter().sum::<f64>() / each.len() as f64)
    }

    pub(super) fn select(&self, columns: &[usize]) -> Self {
        fn pick<V: Copy>(values: &[V], columns: &[usize]) -> Vec<V> {
            columns.iter().map(|&j| values[j]).collect()
        }
        let m = columns.len();
        Self {
            count: self.count,
            origin: pick(&self.origin, columns),
            units: pick(&self.units, columns),
            mean: pick(&self.mean, columns),
            scatter: Mat::from_fn(m, m, |i, j| self.entry(columns[i], columns[j])),
            steps: pick(&self.steps, columns),
            last: pick(&self.last, columns),
        }
    }

    /// The sums of the rows less the mean of `whole`, which they are part of, with each of its
    /// varying columns divided by its divisor.
    pub(super) fn rescaled(&self, whole: &Self, divisors: &[f64]) -> Self {
        let mut result = self.clone();
        for (j, &divisor) in divisors.iter().enumerate() {
            if whole.is_constant(j) {
                (result.origin[j], result.last[j]) = (T::ZERO, T::ZERO);
                continue;
            }
            result.units[j] = (self.units[j] / divisor).max(f64::MIN_POSITIVE);
            result.origin[j] = -whole.mean[j] * (whole.units[j] / divisor).max(f64::MIN_POSITIVE);
            result.last[j] = whole.centred(self.last[j], j) / divisor;
        }
        result
    }

    pub(super) fn negated(&self, flips: &[bool]) -> Self {
        let signed = |values: &[T]| {
            values.iter().zip(flips).map(|(&x, &flip)| if flip { -x } else { x }).collect()
        };
        Self {
            count: self.count,
            origin: signed(&self.origin),
            units: self.units.clone(),
            mean: signed(&self.mean),
            scatter: flipped(&self.scatter, flips),
            steps: self.steps.clone(),
            last: signed(&self.last),
        }
    }

    /// `Σ (x − m)(x − m)ᴴ` about the mean `m` of `whole`, which these rows begin.
    pub(super) fn scatter_about(&self, whole: &Self) -> Mat<T> {
        let m = self.origin.len();
        let gaps: Vec<T> =
            (0..m).map(|j| self.mean[j] * self.units[j] - whole.mean[j] * whole.units[j]).collect();
        Mat::from_fn(m, m, |i, j| {
            self.entry(i, j) * self.units[i] * self.units[j]
                + gaps[i] * gaps[j].conj() * self.count as f64
        })
    }

    /// 0 if either column is constant.
    pub(super) fn correlation(&self, i: usize, j: usize) -> T {
        let product = (self.entry(i, i).re() * self.entry(j, j).re()).sqrt();
        if product > 0.0 { self.entry(i, j) / product } else { T::ZERO }
    }

    pub(super) fn write(&self, writer: &mut Writer) {
        writer.count(self.count);
        [&self.origin, &self.mean, &self.last].into_iter().for_each(|values| writer.values(values));
        [&self.units, &self.steps].into_iter().for_each(|values| writer.values(values));
        (0..self.origin.len()).for_each(|j| writer.values(&self.scatter.col_as_slice(j)[j..]));
    }

    pub(super) fn read(reader: &mut Reader<'_>, m: usize) -> Option<Self> {
        let count = reader.count(usize::MAX / 4)?;
        let (origin, mean, last) = (reader.values(m)?, reader.values(m)?, reader.values(m)?);
        let units = reader.values::<f64>(m).filter(|units| units.iter().all(|&unit| unit > 0.0))?;
        let steps = reader.values(m)?;
        let lower: Vec<Vec<T>> = (0..m).map(|j| reader.values(m - j)).collect::<Option<_>>()?;
        let scatter = Mat::from_fn(m, m, |i, j| if i < j { T::ZERO } else { lower[j][i - j] });
        Some(Self { count, origin, units, mean, scatter, steps, last })
    }

    fn entry(&self, i: usize, j: usize) -> T {
        match i.cmp(&j) {
            std::cmp::Ordering::Greater => self.scatter[(i, j)],
            std::cmp::Ordering::Equal => T::from_real(self.scatter[(i, i)].re().max(0.0)),
            std::cmp::Ordering::Less => self.scatter[(j, i)].conj(),
        }
    }

    /// Replaces each `x` by its `z`, first widening the units to fit.
    fn convert_to_units(&mut self, rows: &mut [T]) {
        let m = self.origin.len();
        let mut reach = vec![0.0; m];
        for row in rows.chunks_exact_mut(m) {
            for ((x, &origin), most) in row.iter_mut().zip(&self.origin).zip(&mut reach) {
                *x -= origin;
                *most = if magnitude(*x) > *most { magnitude(*x) } else { *most };
            }
        }
        self.widen(&reach);
        let factors: Vec<f64> = self.units.iter().map(|unit| unit.recip()).collect();
        for row in rows.chunks_exact_mut(m) {
            row.iter_mut().zip(&factors).for_each(|(x, &factor)| *x = *x * factor);
        }
    }

    /// Raises each unit to over half of its column's `reach`.
    fn widen(&mut self, reach: &[f64]) {
        let mut ratios = vec![1.0; reach.len()];
        for ((unit, ratio), &reach) in self.units.iter_mut().zip(&mut ratios).zip(reach) {
            let wider = unit.max(power_of_two_under(reach));
            (*ratio, *unit) = (*unit / wider, wider);
        }
        if ratios.iter().all(|&ratio| ratio == 1.0) {
            return;
        }
        for (j, &ratio) in ratios.iter().enumerate() {
            self.mean[j] = self.mean[j] * ratio;
            self.steps[j] *= ratio * ratio;
            for (x, &other) in self.scatter.col_as_slice_mut(j).iter_mut().zip(&ratios).skip(j) {
                *x = *x * ratio * other;
            }
        }
    }

    fn add_steps(&mut self, rows: &[T]) {
        let m = self.origin.len();
        let last: Vec<T> =
            (0..m).map(|j| (self.last[j] - self.origin[j]) / self.units[j]).collect();
        let mut previous = &last[..];
        for row in rows.chunks_exact(m) {
            for ((total, &now), &before) in self.steps.iter_mut().zip(row).zip(previous) {
                *total += (now - before).norm_sqr();
            }
            previous = row;
        }
    }

    /// Counts in `added` rows of the given mean. Returns the row whose outer product is the scatter
    /// between the two means.
    fn pool_mean(&mut self, mean: &[T], added: usize) -> Vec<T> {
        let share = added as f64 / (self.count + added) as f64;
        let weight = (self.count as f64 * share).sqrt();
        self.count += added;
        let update = |(ours, &theirs): (&mut T, &T)| {
            let gap = theirs - *ours;
            *ours += gap * share;
            gap * weight
        };
        self.mean.iter_mut().zip(mean).map(update).collect()
    }

    fn add_products(&mut self, rows: &[T]) {
        let m = self.origin.len();
        let columns = MatRef::from_column_major_slice(rows, m, rows.len() / m);
        for start in (0..m).step_by(PANEL) {
            let panel = columns.subrows(start, PANEL.min(m - start));
            let products = product_adjoint(columns.subrows(start, m - start), panel)
                .expect("both factors have one column per row");
            for j in 0..products.ncols() {
                let totals = &mut self.scatter.col_as_slice_mut(start + j)[start..];
                totals.iter_mut().zip(products.col_as_slice(j)).for_each(|(sum, &x)| *sum += x);
            }
        }
    }
}

/// Subtracts the mean of each column, and returns the means.
fn centre<T: Scalar>(rows: &mut [T], variables: usize) -> Vec<T> {
    let count = (rows.len() / variables) as f64;
    let mut mean = vec![T::ZERO; variables];
    for row in rows.chunks_exact(variables) {
        mean.iter_mut().zip(row).for_each(|(sum, &x)| *sum += x);
    }
    mean.iter_mut().for_each(|sum| *sum = *sum / count);
    for row in rows.chunks_exact_mut(variables) {
        row.iter_mut().zip(&mean).for_each(|(x, &mean)| *x -= mean);
    }
    mean
}

fn magnitude<T: Scalar>(x: T) -> f64 {
    if T::IS_COMPLEX { x.re().abs().max(x.im().abs()) } else { x.re().abs() }
}

/// The largest power of two not over `x`, and no less than the least normal number.
pub(crate) fn power_of_two_under(x: f64) -> f64 {
    const EXPONENT_BITS: u64 = 0x7ff << 52;
    f64::from_bits(x.to_bits() & EXPONENT_BITS).max(f64::MIN_POSITIVE)
}
