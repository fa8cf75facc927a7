//! The sequential procedure: draw an eigenvector, round it, check it, deflate it.

use ad_groups::{Group, Permutation, SeededStream};
use ad_linalg::{Mat, Scalar};

use super::deflation::Deflation;
use super::pencil::Pencil;
use super::rounding::Rounder;
use super::{Candidates, GevpOptions, GevpSearch, Outcome, Step};
use crate::Error;
use crate::measures::{column_mismatch, ratio};

/// How often a rejected rounding is projected back on the commuting modes and rounded again.
const POLISHES: usize = 8;

/// A generator with less than this share of its energy left has been deflated away.
const VANISHED: f64 = 1e-10;

pub(super) struct Sequence<'a, T> {
    matrix: &'a Mat<T>,
    /// `‖P‖²·‖R‖²`, the denominator of δ².
    scale: f64,
    options: &'a GevpOptions,
    stream: SeededStream,
    rounder: Rounder,
    identity: Deflation,
    /// Every symmetry that a step has given, new or not.
    known: Deflation,
    found: GevpSearch<T>,
}

impl<'a, T: Scalar> Sequence<'a, T> {
    pub(super) fn new(matrix: &'a Mat<T>, options: &'a GevpOptions) -> Result<Self, Error> {
        let n = matrix.nrows();
        let group = Group::new(n, Vec::new())?;
        Ok(Self {
            matrix,
            scale: n as f64 * matrix.squared_norm_l2(),
            options,
            stream: SeededStream::new(options.seed),
            rounder: Rounder::new(options.work_limit),
            identity: Deflation::of_identity(n),
            known: Deflation::of_identity(n),
            found: GevpSearch { group, steps: Vec::new(), best: None, reached_work_limit: false },
        })
    }

    pub(super) fn finish(self) -> GevpSearch<T> {
        GevpSearch { reached_work_limit: self.rounder.is_spent(), ..self.found }
    }

    pub(super) fn run(&mut self, candidates: &Candidates<T>) -> Result<(), Error> {
        let pencil = Pencil::new(self.matrix, candidates, self.options.tolerance)?;
        if self.found.best.is_none() && !pencil.values().is_empty() {
            self.found.best = self.generator(&pencil, &[T::ONE], false)?;
        }
        let mut fruitless = 0;
        while fruitless < self.options.attempts && !self.rounder.is_spent() {
            // A subgroup can span as much as the group, so half the steps deflate only the identity.
            let deflate_known = fruitless.is_multiple_of(2);
            let draw = |_| T::standard_normal(|| self.stream.next_u64());
            let weights: Vec<T> = (0..pencil.commuting()).map(draw).collect();
            let grew = self.step(&pencil, &weights, deflate_known)?;
            fruitless = if grew { 0 } else { fruitless + 1 };
        }
        // The best mode outside the tolerance may still round to a permutation within it.
        if pencil.values().len() > pencil.commuting() {
            let mut weights = vec![T::ZERO; pencil.commuting()];
            weights.push(T::ONE);
            self.step(&pencil, &weights, true)?;
        }
        Ok(())
    }

    /// Accepts the candidates that are symmetries as they stand, and that rounding has missed.
    pub(super) fn try_singly(&mut self, candidates: &[Permutation]) -> Result<(), Error> {
        for p in candidates {
            if self.rough_delta(p) > self.options.tolerance || self.found.group.contains(p) {
                continue;
            }
            let delta = self.delta(p);
            let outcome = self.judge(p, delta);
            if outcome == Outcome::Accepted {
                let (eigenvalue, permutation) = (delta * delta, p.clone());
                self.record(Step { eigenvalue, permutation, delta, outcome, is_rounded: false })?;
            }
        }
        Ok(())
    }

    /// Rounds one combination of modes with both signs, and records the better result.
    /// True if the group grew.
    fn step(
        &mut self,
        pencil: &Pencil<'_, T>,
        weights: &[T],
        deflate_known: bool,
    ) -> Result<bool, Error> {
        let Some((eigenvalue, generator)) = self.generator(pencil, weights, deflate_known)? else {
            return Ok(false);
        };
        let mut best: Option<Step> = None;
        for sign in [1.0, -1.0] {
            let Some(start) = self.rounder.nearest(&generator, sign) else { break };
            let (permutation, delta) = self.polish(pencil, start, deflate_known)?;
            let outcome = self.judge(&permutation, delta);
            // The identity says nothing, and is what the wrong sign most often gives.
            let is_better = |best: &Step| {
                best.permutation.is_identity() || (delta < best.delta && !permutation.is_identity())
            };
            if outcome == Outcome::Accepted || best.as_ref().is_none_or(is_better) {
                best = Some(Step { eigenvalue, permutation, delta, outcome, is_rounded: true });
            }
            if outcome == Outcome::Accepted {
                break;
            }
        }
        best.map_or(Ok(false), |step| self.record(step))
    }

    /// The δ² and the deflated, normalised matrix of a combination of modes, unless it vanishes.
    fn generator(
        &self,
        pencil: &Pencil<'_, T>,
        weights: &[T],
        deflate_known: bool,
    ) -> Result<Option<(f64, Mat<T>)>, Error> {
        let whole: f64 = weights.iter().map(|weight| weight.norm_sqr()).sum();
        if whole < VANISHED {
            return Ok(None);
        }
        let deflation = if deflate_known { &self.known } else { &self.identity };
        let a = deflation.apply(pencil.combine(weights)?);
        let left = a.squared_norm_l2();
        // Deflated matrices commute, so the commutator is that of the combination.
        let misfit: f64 =
            weights.iter().zip(pencil.values()).map(|(w, value)| w.norm_sqr() * value).sum();
        let normalised = || Mat::from_fn(a.nrows(), a.ncols(), |i, j| a[(i, j)] / left.sqrt());
        Ok((left > VANISHED * whole).then(|| (misfit / left, normalised())))
    }

    /// Alternates between the commuting modes and the permutations. A mixture of symmetries seldom
    /// rounds to one at once, but each round gives more weight to the one that it is nearest to.
    fn polish(
        &mut self,
        pencil: &Pencil<'_, T>,
        mut p: Permutation,
        deflate_known: bool,
    ) -> Result<(Permutation, f64), Error> {
        let mut residual = self.delta(&p);
        for _ in 0..POLISHES {
            if residual <= self.options.tolerance {
                break;
            }
            let generator = self.generator(pencil, &pencil.weights_of(&p)?, deflate_known)?;
            match generator.and_then(|(_, a)| self.rounder.nearest(&a, 1.0)) {
                Some(next) if next != p => p = next,
                _ => break,
            }
            residual = self.delta(&p);
        }
        Ok((p, residual))
    }

    fn delta(&self, p: &Permutation) -> f64 {
        self.delta_over(p, 0..p.degree())
    }

    /// A lower bound on δ from a few of the columns that move, in O(M).
    pub(super) fn rough_delta(&self, p: &Permutation) -> f64 {
        const COLUMNS: usize = 16;
        self.delta_over(p, p.support().into_iter().take(COLUMNS))
    }

    fn delta_over(&self, p: &Permutation, columns: impl Iterator<Item = usize>) -> f64 {
        ratio(columns.map(|j| column_mismatch(p, self.matrix.as_ref(), j)).sum(), self.scale).sqrt()
    }

    fn judge(&self, p: &Permutation, delta: f64) -> Outcome {
        if delta > self.options.tolerance {
            Outcome::Rejected
        } else if self.found.group.contains(p) {
            Outcome::Known
        } else {
            Outcome::Accepted
        }
    }

    /// True if the group grew.
    fn record(&mut self, step: Step) -> Result<bool, Error> {
        let grows = step.outcome == Outcome::Accepted;
        if step.outcome != Outcome::Rejected {
            self.known.push(step.permutation.clone());
        }
        if grows {
            let old = self.found.group.generators().iter();
            let generators = old.chain([&step.permutation]).cloned().collect();
            self.found.group = Group::new(self.matrix.nrows(), generators)?;
        }
        self.found.steps.push(step);
        Ok(grows)
    }
}
