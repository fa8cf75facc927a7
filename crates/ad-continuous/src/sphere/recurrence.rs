//! Tables for a Legendre recurrence that advances two degrees at a step (after K. Ishioka).
//!
//! For one order `m`, with `x = cos θ` and `x·P_l = ε_{l+1}·P_{l+1} + ε_l·P_{l−1}`, the functions
//! `q_k = P_{m+2k+1}/x` obey a three-term recurrence in `x²`. They give the odd degrees as `x·q_k`
//! and the even ones as `P_{m+2k} = ε_{m+2k+1}·q_k + ε_{m+2k}·q_{k−1}`. With `p_k = q_k/α_k`,
//! a step is two fused multiply-adds: `p_{k+1} = (slope·x² + offset)·p_k + p_{k−1}`.
//!
//! Near the poles `p_k` starts far below the range of `f64`. Planning runs that stretch once, with
//! a wide exponent, and keeps the first values that matter; the transform starts from those.

use ad_linalg::c64;

use super::harmonics::{first_sectoral, next_sectoral};
use crate::numerics::scaled::{Scaled, rebalance, unscale};

/// The northern rings in one band. A band shares its starting steps, whatever the SIMD width.
pub(super) const BAND: usize = 16;
/// One value for each ring of a band.
pub(super) type Lanes = [f64; BAND];

/// Values under this, against harmonics of size about 1, are left out of the sums.
const NEGLIGIBLE: f64 = 1e-18;
/// A ring this far under its band's largest never catches up, so it is set to 0: that keeps
/// subnormal numbers, which are slow, out of the kernels.
const HOPELESS: f64 = 1e-180;

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) slope: f64,
    pub(super) offset: f64,
}

/// How `p_k` enters the degrees `m + 2k` (`own`), `m + 2k + 1` (`odd`) and `m + 2k + 2` (`next`).
#[derive(Clone, Copy)]
struct Shares {
    own: f64,
    odd: f64,
    next: f64,
}

/// Where a band's recurrence begins: at `p_step`, with `p_{step−1}` before it.
#[derive(Clone)]
pub(super) struct Start {
    pub(super) step: usize,
    pub(super) previous: Lanes,
    pub(super) current: Lanes,
}

/// The recurrence of one order.
#[derive(Clone)]
pub(super) struct Order {
    pub(super) steps: Vec<Step>,
    shares: Vec<Shares>,
    /// One for each band from the equator, until the order no longer reaches them.
    pub(super) starts: Vec<Start>,
}

impl Order {
    fn new(m: usize, max_degree: usize) -> Self {
        let epsilon_squared = |l: usize| (l * l - m * m) as f64 / (4.0 * (l * l) as f64 - 1.0);
        let epsilon = |l: usize| epsilon_squared(l).sqrt();
        let (mut steps, mut shares) = (Vec::new(), Vec::new());
        let (mut alpha, mut lower_term) = (1.0, 0.0);
        for l in (m + 1..=max_degree + 1).step_by(2) {
            let coupling = (epsilon_squared(l + 1) * epsilon_squared(l + 2)).sqrt();
            let next_alpha = if l == m + 1 { 1.0 } else { -lower_term / coupling };
            let slope = alpha / (next_alpha * coupling);
            steps.push(Step {
                slope,
                offset: -slope * (epsilon_squared(l) + epsilon_squared(l + 1)),
            });
            shares.push(Shares {
                own: alpha * epsilon(l),
                odd: alpha,
                next: alpha * epsilon(l + 1),
            });
            (alpha, lower_term) = (next_alpha, coupling * alpha);
        }
        Self { steps, shares, starts: Vec::new() }
    }

    /// Runs a band from `P_m^m` until its first ring, which is its largest, matters.
    fn start(&self, squares: &Lanes, sectorals: &[Scaled]) -> Option<Start> {
        let mut exponent = sectorals[0].exponent;
        let (mut previous, mut current) = ([0.0; BAND], [0.0; BAND]);
        for (value, sectoral) in current.iter_mut().zip(sectorals) {
            let aligned = unscale(sectoral.mantissa, sectoral.exponent - exponent);
            if aligned > HOPELESS * sectorals[0].mantissa {
                *value = aligned / self.shares[0].own;
            }
        }
        for (step, Step { slope, offset }) in self.steps.iter().enumerate() {
            if unscale(current[0], exponent).abs() > NEGLIGIBLE {
                let [previous, current] =
                    [previous, current].map(|lanes| lanes.map(|value| unscale(value, exponent)));
                return Some(Start { step, previous, current });
            }
            let next =
                std::array::from_fn(|i| (slope * squares[i] + offset) * current[i] + previous[i]);
            (previous, current) = (current, next);
            if let Some(factor) = rebalance(current[0], &mut exponent) {
                previous.iter_mut().chain(&mut current).for_each(|value| *value *= factor);
            }
        }
        None
    }

    /// From the coefficients of `P_m, P_{m+1}, …`, followed by two zeros, the coefficients
    /// `[even, odd]` of `p_k` and of `x·p_k`.
    pub(super) fn to_terms(&self, column: &[c64], terms: &mut [[c64; 2]]) {
        let triples = column.windows(3).step_by(2);
        for ((term, shares), degrees) in terms.iter_mut().zip(&self.shares).zip(triples) {
            *term = [degrees[0] * shares.own + degrees[2] * shares.next, degrees[1] * shares.odd];
        }
    }

    /// The transpose of [`to_terms`](Self::to_terms). It may write one value past the last degree.
    pub(super) fn to_column(&self, terms: &[[c64; 2]], column: &mut [c64]) {
        let mut carried = c64::ZERO;
        let pairs = column.as_chunks_mut::<2>().0;
        for (([even, odd], shares), pair) in terms.iter().zip(&self.shares).zip(pairs) {
            *pair = [even * shares.own + carried, odd * shares.odd];
            carried = even * shares.next;
        }
    }
}

/// The recurrences of every order on one set of rings, in `O(degree·rings)` memory.
#[derive(Clone)]
pub(super) struct Recurrence {
    /// `cos²θ` for each band; the last is padded with zeros.
    pub(super) squares: Vec<Lanes>,
    pub(super) orders: Vec<Order>,
}

impl Recurrence {
    /// `colatitudes` run from the equator to the north pole.
    pub(super) fn new(max_degree: usize, colatitudes: &[f64]) -> Self {
        let lanes =
            |band: &[f64]| std::array::from_fn(|i| band.get(i).map_or(0.0, |at| at.cos().powi(2)));
        let squares: Vec<Lanes> = colatitudes.chunks(BAND).map(lanes).collect();
        let sines: Vec<_> = colatitudes.iter().map(|at| at.sin()).collect();
        let mut sectorals = vec![first_sectoral(); colatitudes.len()];
        let order = |m: usize| {
            let mut order = Order::new(m, max_degree);
            let bands = squares.iter().zip(sectorals.chunks(BAND));
            order.starts = bands.map_while(|(squares, band)| order.start(squares, band)).collect();
            for (sectoral, &sine) in sectorals.iter_mut().zip(&sines) {
                *sectoral = next_sectoral(*sectoral, m + 1, sine);
            }
            order
        };
        let orders = (0..=max_degree).map(order).collect();
        Self { squares, orders }
    }
}
