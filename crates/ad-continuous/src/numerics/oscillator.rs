//! The functions `h_n = p_n(x)·e^{−x²/2}` that are orthonormal for the weight `|x|^{2k}`.
//! At multiplicity `k = 0` they are the Hermite-Gauss functions.

use statrs::function::gamma::gamma;

use super::dense::DenseMap;
use super::scaled::{Scaled, rebalance, unscale};
use crate::error::Result;
use crate::grid::Axis;

/// Past this every function that we can be asked for has underflowed.
const FAR: f64 = 40_000.0;

/// The recurrence `x·h_n = b_n·h_{n−1} + b_{n+1}·h_{n+1}` for the first few functions.
pub(crate) struct Oscillator {
    multiplicity: f64,
    /// `b_1, b_2, …`, one for each function.
    couplings: Vec<f64>,
}

impl Oscillator {
    pub(crate) fn new(len: usize, multiplicity: f64) -> Self {
        let coupling = |n: usize| (n as f64 / 2.0 + multiplicity * (n % 2) as f64).sqrt();
        Self { multiplicity, couplings: (1..=len).map(coupling).collect() }
    }

    /// Every function's value at `x`.
    pub(crate) fn values(&self, x: f64) -> Vec<f64> {
        if x.abs() > FAR {
            return vec![0.0; self.couplings.len()];
        }
        let first = Scaled::gaussian(x).times(gamma(self.multiplicity + 0.5).sqrt().recip());
        let Scaled { mantissa: mut current, mut exponent } = first;
        let mut lower_term = 0.0;
        let step = |&coupling: &f64| {
            let value = unscale(current, exponent);
            (current, lower_term) = ((x * current - lower_term) / coupling, coupling * current);
            if let Some(factor) = rebalance(current, &mut exponent) {
                (current, lower_term) = (current * factor, lower_term * factor);
            }
            value
        };
        self.couplings.iter().map(step).collect()
    }

    /// The Gauss nodes, and the map from values there to the coefficients of the functions.
    ///
    /// The weights come from the functions themselves (Christoffel's formula), so that they stay
    /// accurate in the tails, where the usual ones underflow.
    pub(crate) fn analysis(&self) -> Result<(Axis, DenseMap<f64>)> {
        let nodes = self.nodes();
        let values: Vec<_> = nodes.iter().map(|&node| self.values(node)).collect();
        let energies = values.iter().map(|column| column.iter().map(|h| h * h).sum::<f64>());
        let axis = Axis::new("position", nodes, energies.map(f64::recip).collect())?;
        let roots: Vec<_> = axis.weights().iter().map(|weight| weight.sqrt()).collect();
        let ones = vec![1.0; roots.len()];
        let map = DenseMap::new(axis.weights(), &ones, |n, j| values[j][n] * roots[j]);
        Ok((axis, map))
    }

    /// The zeros of the first function left out, by bisection on Sturm's count.
    fn nodes(&self) -> Vec<f64> {
        let len = self.couplings.len();
        let mut width = 2.0 * self.couplings.iter().copied().fold(0.0, f64::max);
        let mut positive = vec![0.0; len / 2];
        for _ in 0..u64::BITS {
            width /= 2.0;
            let trials: Vec<_> = positive.iter().map(|lower| lower + width).collect();
            for (rank, above) in self.zeros_above(&trials).into_iter().enumerate() {
                if above >= (len / 2 - rank) as f64 {
                    positive[rank] = trials[rank];
                }
            }
        }
        let negative = positive.iter().rev().map(|node| -node);
        negative.chain((len % 2 == 1).then_some(0.0)).chain(positive.iter().copied()).collect()
    }

    /// How many zeros exceed each positive trial: the sign changes along `h_0, h_1, …`.
    fn zeros_above(&self, trials: &[f64]) -> Vec<f64> {
        let mut pivots = trials.to_vec();
        let mut counts = vec![0.0; trials.len()];
        for n in 1..self.couplings.len() {
            let squared = n as f64 / 2.0 + self.multiplicity * (n % 2) as f64;
            for ((pivot, count), trial) in pivots.iter_mut().zip(&mut counts).zip(trials) {
                *pivot = trial - squared / *pivot;
                *count += if *pivot < 0.0 { 1.0 } else { 0.0 };
            }
        }
        counts
    }
}

/// The same nodes for a function `width` times as wide.
pub(crate) fn stretched(
    name: &'static str,
    axis: &Axis,
    multiplicity: f64,
    width: f64,
) -> Result<Axis> {
    let mass = width.powf(2.0 * multiplicity + 1.0);
    let points = axis.points().iter().map(|point| point * width).collect();
    Axis::new(name, points, axis.weights().iter().map(|weight| weight * mass).collect())
}
