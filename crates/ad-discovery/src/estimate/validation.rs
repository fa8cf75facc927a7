//! The rows split into folds, and each term made once per fold.

use ad_groups::{Group, Orbitals};
use ad_linalg::{Mat, Scalar};

use super::blend::{Trial, best_weights};
use super::matrices::{accumulate, median, scaled, variances};
use super::tails::{Quiet, quiet_columns};
use super::target::Target;
use super::ties::{most_lift, noise_shares};
use crate::invariance::parallel::map_indices;
use crate::invariance::ridge::{stabilized, with_ridge};
use crate::invariance::rows::weighted_residuals;
use crate::samples::{FOLDS, partition, recoloured, scramble, second_moment, split};
use crate::{Error, Samples};

/// Wide rows say much each, so only as many folds are used as have this many matrix entries.
const FOLD_ENTRIES: usize = 110_000;
/// Past this many variables a second fold would take gigabytes.
const MOST_VARIABLES_FOR_TWO_FOLDS: usize = 2048;
/// What a long table gives an exact relation: far over the least weight, so that it can be matched.
const RIDGE: f64 = 1e-7;
/// Variances under this, against a largest near 1, are too near underflow to divide by.
const VANISHING_VARIANCE: f64 = 1e-200;

/// What terms are made from: all the rows, or those outside one fold.
pub(super) struct Training<T> {
    /// The covariance, with every variance positive.
    pub(super) plain: Mat<T>,
    /// The same with large rows weighted down, if the tails are heavy.
    pub(super) robust: Option<Mat<T>>,
    pub(super) count: usize,
    /// The fold that is held out.
    pub(super) fold: Option<usize>,
}

impl<T> Training<T> {
    /// The covariance that terms start from.
    pub(super) fn covariance(&self) -> &Mat<T> {
        self.robust.as_ref().unwrap_or(&self.plain)
    }
}

/// Something that was found in all the rows, and for each fold without that fold.
pub(super) struct ByFold<F> {
    pub(super) whole: F,
    folds: Vec<F>,
}

impl<F> ByFold<F> {
    pub(super) fn of<T>(&self, training: &Training<T>) -> &F {
        training.fold.map_or(&self.whole, |fold| &self.folds[fold])
    }
}

pub(super) struct Fold<T> {
    pub(super) training: Training<T>,
    pub(super) held_out: Vec<usize>,
    /// The held-out rows as columns, centred with the training mean.
    pub(super) test: Mat<T>,
}

pub(super) struct Validation<T> {
    rows: Mat<T>,
    whole: Training<T>,
    folds: Vec<Fold<T>>,
    known: Option<Orbitals>,
    /// The variance given to a column that has shown none.
    filler: f64,
    /// The share by which each column's variance is raised for its ties.
    noise_shares: Vec<f64>,
    quiet: Vec<Quiet>,
}

impl<T: Scalar> Validation<T> {
    /// `samples` must be normalized, and vary.
    pub(super) fn new(samples: &Samples<T>, known: Option<&Group>) -> Result<Self, Error> {
        let (rows, covariance) = (samples.matched_rows()?, samples.covariance());
        let typical = median(
            variances(&covariance).into_iter().filter(|&v| v > VANISHING_VARIANCE).collect(),
        );
        let count = samples.count();
        let mut validation = Self {
            noise_shares: noise_shares(&rows, count),
            rows,
            whole: Training { plain: Mat::new(), robust: None, count, fold: None },
            folds: Vec::new(),
            quiet: Vec::new(),
            known: known.map(Group::orbitals).transpose()?,
            filler: typical / count as f64,
        };
        if known.is_none() {
            validation.quiet =
                quiet_columns(&variances(&validation.prepared(covariance.clone())?), count);
        }
        validation.whole.plain = validation.prepared(covariance.clone())?;
        if validation.is_long() {
            // A subset misses the rare events that the allowances are for, so it is given them.
            validation.whole.plain = stabilized(&with_ridge(&validation.whole.plain, RIDGE), 0.0)?;
            validation.rows = recoloured(&validation.rows, &validation.whole.plain)?;
            validation.folds = validation.make_folds(&validation.whole.plain)?;
        } else if count > 2 {
            validation.folds = validation.make_folds(&covariance)?;
        }
        Ok(validation)
    }

    /// The centred rows, which for a long table are stand-ins.
    pub(super) fn rows(&self) -> &Mat<T> {
        &self.rows
    }

    /// Whether the table has more rows than are at hand.
    pub(super) fn is_long(&self) -> bool {
        self.whole.count > self.rows.nrows()
    }

    /// The rows of the table for each that is at hand.
    fn worth(&self) -> f64 {
        self.whole.count as f64 / self.rows.nrows() as f64
    }

    pub(super) fn whole(&self) -> &Training<T> {
        &self.whole
    }

    /// None for a table of two rows.
    pub(super) fn folds(&self) -> &[Fold<T>] {
        &self.folds
    }

    pub(super) fn has_known_group(&self) -> bool {
        self.known.is_some()
    }

    /// Gives each training set the covariance of its rows under these weights.
    pub(super) fn reweight(&mut self, weights: &[f64]) -> Result<(), Error> {
        let without = |held_out: &[usize]| {
            let kept = Vec::from_iter((0..weights.len()).filter(|i| !held_out.contains(i)));
            self.prepared(weighted_covariance(&self.rows, weights, &kept))
        };
        let whole = without(&[])?;
        let folds = map_indices(self.folds.len(), |f| without(&self.folds[f].held_out));
        self.whole.robust = Some(whole);
        for (fold, robust) in self.folds.iter_mut().zip(folds) {
            fold.training.robust = Some(robust?);
        }
        Ok(())
    }

    /// Makes each held-out row count with its weight.
    pub(super) fn temper(&mut self, weights: &[f64]) {
        for fold in &mut self.folds {
            for (index, &row) in fold.held_out.iter().enumerate() {
                let factor = weights[row].sqrt();
                fold.test.col_as_slice_mut(index).iter_mut().for_each(|x| *x = *x * factor);
            }
        }
    }

    /// The best weight for each target's [`term`](Self::term).
    pub(super) fn fit(&self, targets: &[Target<T>]) -> Result<Vec<f64>, Error> {
        if self.folds.is_empty() {
            return Ok(vec![1.0 / targets.len() as f64; targets.len()]);
        }
        let trial = |f: usize| {
            let Fold { training, test, .. } = &self.folds[f];
            let terms = targets.iter().map(|target| self.term(target, training));
            Ok(Trial { terms: terms.collect::<Result<_, Error>>()?, test })
        };
        let trials = map_indices(self.folds.len(), trial);
        best_weights(&trials.into_iter().collect::<Result<Vec<_>, Error>>()?, self.worth())
    }

    /// The weighted sum of the targets' terms.
    pub(super) fn blend(
        &self,
        targets: &[Target<T>],
        weights: &[f64],
        training: &Training<T>,
    ) -> Result<Mat<T>, Error> {
        let mut total = Mat::zeros(self.rows.ncols(), self.rows.ncols());
        for (target, &weight) in targets.iter().zip(weights) {
            accumulate(&mut total, weight, &self.term(target, training)?);
        }
        Ok(total)
    }

    /// The target as made from `training`, scaled so that its variances are, in the mean over the
    /// columns, those of the samples. A weight is then a share of variance.
    pub(super) fn term(&self, target: &Target<T>, training: &Training<T>) -> Result<Mat<T>, Error> {
        let term = self.symmetrized(target.matrix(training)?)?;
        let (size, own) = (term.nrows(), variances(&term));
        let mut ratios: Vec<f64> =
            (0..size).map(|j| own[j] / self.whole.plain[(j, j)].re()).collect();
        self.quiet.iter().for_each(|quiet| ratios[quiet.column] = 0.0);
        let factor = (size - self.quiet.len()) as f64 / ratios.iter().sum::<f64>();
        // What a term owes to the larger columns goes, and so do the correlations that came with it.
        let share = |quiet: &Quiet| (quiet.ceiling / (factor * own[quiet.column])).min(1.0);
        let mut factors = vec![factor.sqrt(); size];
        self.quiet.iter().for_each(|quiet| factors[quiet.column] *= share(quiet));
        let mut term = scaled(&term, &factors);
        for quiet in &self.quiet {
            term[(quiet.column, quiet.column)] =
                T::from_real(share(quiet) * factor * own[quiet.column]);
        }
        Ok(term)
    }

    /// What `find` makes of the covariance and the number of some rows: of all, and for each fold
    /// of rows outside it. What was found in all the rows would fit the held-out ones too well.
    pub(super) fn found_apart<F>(
        &self,
        whole: F,
        find: impl Fn(&Mat<T>, usize) -> Result<F, Error>,
    ) -> Result<ByFold<F>, Error> {
        let without = |fold: &Fold<T>| find(fold.training.covariance(), fold.training.count);
        Ok(ByFold { whole, folds: self.folds.iter().map(without).collect::<Result<_, _>>()? })
    }

    /// The average over the known group, if there is one.
    pub(super) fn symmetrized(&self, matrix: Mat<T>) -> Result<Mat<T>, Error> {
        match &self.known {
            Some(orbitals) => Ok(ad_rep::orbital_average(orbitals, matrix.as_ref())?),
            None => Ok(matrix),
        }
    }

    fn prepared(&self, covariance: Mat<T>) -> Result<Mat<T>, Error> {
        let mut covariance = self.symmetrized(covariance)?;
        for j in 0..covariance.nrows() {
            let share = self.noise_shares[j];
            let variance = covariance[(j, j)].re() * (1.0 + share);
            // A column of rare events is raised towards a constant one.
            let most = if variance <= VANISHING_VARIANCE {
                f64::INFINITY
            } else {
                variance * most_lift(share)
            };
            covariance[(j, j)] = T::from_real(self.filler.min(most).max(variance));
        }
        let mut factors = vec![1.0; covariance.nrows()];
        self.quiet.iter().for_each(|quiet| factors[quiet.column] = quiet.lift.sqrt());
        Ok(scaled(&covariance, &factors))
    }

    fn make_folds(&self, covariance: &Mat<T>) -> Result<Vec<Fold<T>>, Error> {
        let (count, size) = (self.whole.count, self.rows.ncols());
        let least = if size > MOST_VARIABLES_FOR_TWO_FOLDS { 1 } else { 2 };
        let mut sets =
            partition(self.rows.nrows(), ((FOLDS as f64 / self.worth()).ceil() as usize).max(2));
        sets.truncate((FOLD_ENTRIES / (size * size)).max(least));
        let fold = |f: usize| {
            let held_out = sets[f].clone();
            let (train, test) = split(covariance.as_ref(), count, self.rows.as_ref(), &held_out);
            // Rows that lack the noise that a column was given would reward shrinking everything.
            let test = Mat::from_fn(size, held_out.len(), |j, i| {
                let noise = match covariance[(j, j)].re() {
                    _ if self.is_long() => 0.0,
                    variance if variance > VANISHING_VARIANCE => variance * self.noise_shares[j],
                    _ => self.filler,
                };
                let sign = if scramble(held_out[i] * size + j) & 1 == 0 { 1.0 } else { -1.0 };
                test[(i, j)] + T::from_real(sign * noise.sqrt())
            });
            let plain =
                if self.is_long() { self.symmetrized(train) } else { self.prepared(train) }?;
            let count = count - held_out.len();
            Ok(Fold {
                training: Training { plain, robust: None, count, fold: Some(f) },
                held_out,
                test,
            })
        };
        map_indices(sets.len(), fold).into_iter().collect()
    }
}

/// The weighted covariance of the `kept` rows about their weighted mean.
fn weighted_covariance<T: Scalar>(rows: &Mat<T>, weights: &[f64], kept: &[usize]) -> Mat<T> {
    // Offsets from one of the rows leave a constant column exactly 0.
    let offset = |j: usize, i: usize| rows[(kept[i], j)] - rows[(kept[0], j)];
    let weights: Vec<f64> = kept.iter().map(|&i| weights[i]).collect();
    let offsets = Mat::from_fn(rows.ncols(), kept.len(), offset);
    second_moment(weighted_residuals(&offsets, &weights).transpose())
}
