//! Columns and directions that hold no signal.

use ad_linalg::{
    Cholesky, Mat, Scalar, adjoint_product, hermitian_eigen, product, product_adjoint,
};

use super::Samples;
use crate::Error;

/// A column that leaves its usual value in under this share of the rows has only rare events.
const RARE: f64 = 0.05;
/// With this many events, its variance is known all the same.
const ENOUGH_EVENTS: f64 = 100.0;
/// A variance under this share of another is negligible beside it.
const NEGLIGIBLE: f64 = 1e-5;
/// Standard errors past which a correlation is not chance.
const CHANCE: f64 = 5.0;

impl<T: Scalar> Samples<T> {
    /// The columns that vary, but too little to be compared with others, ascending.
    ///
    /// Such a column leaves one value in under 100 rows and under 5% of them, or else is a dead
    /// channel: uncorrelated with the rest, and with under 1e-5 of the median variance.
    pub fn nearly_constant_columns(&self) -> Vec<usize> {
        let (sums, count) = (self.moments.sums(), self.count() as f64);
        let (deviations, rows) = (sums.deviations(), self.retained());
        let varying: Vec<usize> = (0..self.variables()).filter(|&j| !sums.is_constant(j)).collect();
        let mut sorted: Vec<f64> = varying.iter().map(|&j| deviations[j]).collect();
        sorted.sort_by(f64::total_cmp);
        let is_dead = |j: usize| {
            let is_chance =
                |&i: &usize| i == j || sums.correlation(i, j).norm_sqr() * count < CHANCE * CHANCE;
            deviations[j] < NEGLIGIBLE.sqrt() * sorted[sorted.len() / 2]
                && count > 4.0 * CHANCE * CHANCE
                && varying.iter().all(is_chance)
        };
        let is_rare = |j: usize, rows: &Mat<T>| {
            let values = rows.col_as_slice(j);
            let is_few = |events: usize| {
                let share = events as f64 / values.len() as f64;
                share < RARE && share * count < ENOUGH_EVENTS
            };
            // An event makes at most two changes, and counting those spares most columns a sort.
            is_few(values.windows(2).filter(|two| two[0] != two[1]).count() / 2)
                && is_few(values.len() - most_copies(values))
        };
        let is_quiet =
            |&j: &usize| is_dead(j) || rows.as_ref().is_some_and(|rows| is_rare(j, rows));
        varying.iter().copied().filter(is_quiet).collect()
    }

    /// The exact linear relations among the columns that vary: for each, the columns and weights
    /// of a sum that is constant. The last weight is 1, and that column is in no other relation.
    ///
    /// A sum counts as constant if it has under 1e-5 of the variance that its terms would give if
    /// they were uncorrelated. None is reported unless the rows outnumber the columns.
    ///
    /// ```
    /// use ad_discovery::{Mat, Samples};
    ///
    /// let value = |i: usize, j: usize| ((i * i + 7 * i * j) % 11) as f64;
    /// let rows = Mat::from_fn(40, 4, |i, j| if j < 3 { value(i, j) } else { 2.0 * value(i, 0) });
    /// let relations = Samples::from_rows(rows.as_ref())?.linear_relations();
    /// assert_eq!((relations.len(), relations[0][0].0, relations[0][1]), (1, 0, (3, 1.0)));
    /// assert!((relations[0][0].1 + 2.0).abs() < 1e-9);
    /// # Ok::<(), ad_discovery::Error>(())
    /// ```
    pub fn linear_relations(&self) -> Vec<Vec<(usize, T)>> {
        let deviations = self.moments.sums().deviations();
        let Ok(mut null) = self.null_directions() else { return Vec::new() };
        // Elimination, from the last columns back, leaves each relation with few terms.
        let mut pivots = Vec::new();
        for k in 0..null.ncols() {
            let column = null.col_as_slice(k).to_vec();
            let largest = column.iter().fold(0.0, |most, x| x.norm().max(most));
            let pivot = column.iter().rposition(|x| x.norm() >= 0.1 * largest).unwrap_or(0);
            let inverse = column[pivot].conj() / column[pivot].norm_sqr();
            for other in 0..null.ncols() {
                let factor = (null[(pivot, other)] - T::from_real(f64::from(other == k))) * inverse;
                null.col_as_slice_mut(other)
                    .iter_mut()
                    .zip(&column)
                    .for_each(|(x, &y)| *x -= y * factor);
            }
            pivots.push(pivot);
        }
        let relation = |(k, &pivot): (usize, &usize)| {
            let terms =
                (0..null.nrows()).filter(|&j| j != pivot && null[(j, k)].norm_sqr() > NEGLIGIBLE);
            let term = |j: usize| (j, null[(j, k)].conj() * (deviations[pivot] / deviations[j]));
            terms.map(term).chain([(pivot, T::ONE)]).collect()
        };
        pivots.iter().enumerate().map(relation).collect()
    }

    /// The eigenvectors of the correlations that have no variance, other than constant columns.
    fn null_directions(&self) -> Result<Mat<T>, Error> {
        let (size, sums) = (self.variables(), self.moments.sums());
        let varying = (size - self.constant_columns().len()) as f64;
        // Few rows alone bring the least eigenvalue down to Marchenko and Pastur's edge.
        let edge = (1.0 - (varying / (self.count() as f64 - 1.0).max(1.0)).sqrt()).max(0.0).powi(2);
        let shifted = |i: usize, j: usize| match i == j {
            true => T::from_real(1.0 - NEGLIGIBLE * edge),
            false => sums.correlation(i, j),
        };
        let shifted = Mat::from_fn(size, size, shifted);
        if edge == 0.0 || Cholesky::new(shifted.as_ref()).is_ok() {
            return Ok(Mat::zeros(size, 0));
        }
        let eigen = hermitian_eigen(shifted.as_ref())?;
        let alive = eigen.values().partition_point(|&value| value > 0.0);
        Ok(eigen.vectors().subcols(alive, size - alive).to_owned())
    }

    /// A matrix that gives each direction with no variance an ordinary one, so that a transform
    /// earns nothing by isolating it. `None` if all are alive. The table must be normalized.
    pub(crate) fn filler(&self) -> Result<Option<Mat<T>>, Error> {
        let (null, deviations) = (self.null_directions()?, self.moments.sums().deviations());
        let (size, constant) = (self.variables(), self.constant_columns());
        let mut quiet = self.nearly_constant_columns();
        quiet.extend(&constant);
        if null.ncols() + quiet.len() == 0 || quiet.len() == size {
            return Ok(None);
        }
        // Scaled to the relation's own columns, which may be in any units.
        let weights =
            Mat::from_fn(size, null.ncols(), |j, k| null[(j, k)] / deviations[j].max(1e-100));
        let mut filler = Mat::zeros(size, size);
        if let Ok(gram) =
            Cholesky::new(adjoint_product(weights.as_ref(), weights.as_ref())?.as_ref())
        {
            let basis = gram.whiten(weights.adjoint().to_owned().as_ref())?;
            let spread = Mat::from_fn(null.ncols(), size, |k, j| basis[(k, j)] * deviations[j]);
            let inner = product_adjoint(spread.as_ref(), spread.as_ref())?;
            filler =
                adjoint_product(basis.as_ref(), product(inner.as_ref(), basis.as_ref())?.as_ref())?;
        }
        let alive =
            (0..size).filter(|j| !quiet.contains(j)).map(|j| deviations[j].max(1e-100).ln());
        let typical = (2.0 * alive.sum::<f64>() / (size - quiet.len()) as f64).exp();
        quiet.iter().for_each(|&j| filler[(j, j)] += T::from_real(typical));
        Ok(Some(filler))
    }
}

/// How often the commonest of one or more values occurs.
pub(crate) fn most_copies<T: Scalar>(values: &[T]) -> usize {
    let mut keys: Vec<_> = values.iter().map(|x| (x.re().to_bits(), x.im().to_bits())).collect();
    keys.sort_unstable();
    keys.chunk_by(|a, b| a == b).map(<[_]>::len).max().unwrap_or(1)
}
