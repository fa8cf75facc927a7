//! The SIMD sums along colatitude, for one order: where a spherical transform spends its time.
//!
//! Each kernel runs two vectors of rings at once, which hides the latency of the recurrence and
//! still fits sixteen registers. Everything under `with_simd` must be inlined.

use ad_linalg::c64;
use pulp::{Simd, WithSimd};

use super::recurrence::{BAND, Lanes, Order, Step};

/// For each ring of a band: the real and imaginary parts of the sum that is even about the
/// equator, then of the odd sum without its factor `cos θ`.
pub(super) type Sums = [Lanes; 4];

/// The steps that analysis takes on every band before it moves on, so that their running totals
/// stay in the first-level cache.
const BLOCK: usize = 64;
/// The [`Lanes`] that hold a block's totals: four vectors a step, each at most half a band.
pub(super) const TOTALS_LEN: usize = 2 * BLOCK;

type Pair<S> = [<S as Simd>::f64s; 2];

#[inline(always)]
fn pairs<S: Simd>(lanes: &Lanes) -> &[Pair<S>] {
    bytemuck::cast_slice(lanes)
}

#[inline(always)]
fn pairs_mut<S: Simd>(lanes: &mut Lanes) -> &mut [Pair<S>] {
    bytemuck::cast_slice_mut(lanes)
}

/// `p_{k+1}` from `p_k` and `p_{k−1}`.
#[inline(always)]
fn advance<S: Simd>(
    simd: S,
    step: &Step,
    squares: Pair<S>,
    now: Pair<S>,
    before: Pair<S>,
) -> Pair<S> {
    let (slope, offset) = (simd.splat_f64s(step.slope), simd.splat_f64s(step.offset));
    [
        simd.mul_add_e_f64s(simd.mul_add_e_f64s(slope, squares[0], offset), now[0], before[0]),
        simd.mul_add_e_f64s(simd.mul_add_e_f64s(slope, squares[1], offset), now[1], before[1]),
    ]
}

/// `sums = Σ_k terms[k]·p_k` on every band that the order reaches.
pub(super) struct Synthesis<'a> {
    pub(super) order: &'a Order,
    pub(super) squares: &'a [Lanes],
    pub(super) terms: &'a [[c64; 2]],
    pub(super) sums: &'a mut [Sums],
}

impl WithSimd for Synthesis<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let terms: &[[f64; 4]] = bytemuck::cast_slice(&self.terms[..self.order.steps.len()]);
        for ((start, squares), sums) in self.order.starts.iter().zip(self.squares).zip(self.sums) {
            let (steps, terms) = (&self.order.steps[start.step..], &terms[start.step..]);
            for part in 0..BAND / (2 * S::F64_LANES) {
                let state = [pairs::<S>(&start.previous)[part], pairs::<S>(&start.current)[part]];
                let totals = synthesise(simd, steps, terms, pairs::<S>(squares)[part], state);
                for (lanes, total) in sums.iter_mut().zip(totals) {
                    pairs_mut::<S>(lanes)[part] = total;
                }
            }
        }
    }
}

#[inline(always)]
fn synthesise<S: Simd>(
    simd: S,
    steps: &[Step],
    terms: &[[f64; 4]],
    squares: Pair<S>,
    [mut previous, mut current]: [Pair<S>; 2],
) -> [Pair<S>; 4] {
    let mut totals = [[simd.splat_f64s(0.0); 2]; 4];
    // Two steps a turn let `previous` and `current` trade places without a move.
    let (term_pairs, last_term) = terms.as_chunks::<2>();
    for (steps, terms) in steps.as_chunks::<2>().0.iter().zip(term_pairs) {
        add_term(simd, &terms[0], current, &mut totals);
        previous = advance(simd, &steps[0], squares, current, previous);
        add_term(simd, &terms[1], previous, &mut totals);
        current = advance(simd, &steps[1], squares, previous, current);
    }
    if let [term] = last_term {
        add_term(simd, term, current, &mut totals);
    }
    totals
}

#[inline(always)]
fn add_term<S: Simd>(simd: S, term: &[f64; 4], values: Pair<S>, totals: &mut [Pair<S>; 4]) {
    for (total, &coefficient) in totals.iter_mut().zip(term) {
        let coefficient = simd.splat_f64s(coefficient);
        total[0] = simd.mul_add_e_f64s(coefficient, values[0], total[0]);
        total[1] = simd.mul_add_e_f64s(coefficient, values[1], total[1]);
    }
}

/// `terms[k] = Σ_rings sums·p_k`: the transpose of [`Synthesis`].
pub(super) struct Analysis<'a> {
    pub(super) order: &'a Order,
    pub(super) squares: &'a [Lanes],
    pub(super) sums: &'a [Sums],
    pub(super) terms: &'a mut [[c64; 2]],
    /// Scratch: `p_{k−1}` and `p_k` of each band, between blocks.
    pub(super) states: &'a mut [[Lanes; 2]],
    /// Scratch of [`TOTALS_LEN`].
    pub(super) totals: &'a mut [Lanes],
}

impl WithSimd for Analysis<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { order, squares, sums, terms, states, totals } = self;
        for (state, start) in states.iter_mut().zip(&order.starts) {
            *state = [start.previous, start.current];
        }
        let totals: &mut [[S::f64s; 4]] = bytemuck::cast_slice_mut(totals);
        let terms: &mut [[f64; 4]] = bytemuck::cast_slice_mut(terms);
        for (block, steps) in order.steps.chunks(BLOCK).enumerate() {
            let totals = &mut totals[..steps.len()];
            totals.fill([simd.splat_f64s(0.0); 4]);
            for (band, start) in order.starts.iter().enumerate() {
                let skipped = start.step.saturating_sub(block * BLOCK);
                if skipped < steps.len() {
                    let (steps, totals) = (&steps[skipped..], &mut totals[skipped..]);
                    analyse_band(
                        simd,
                        steps,
                        &squares[band],
                        &sums[band],
                        &mut states[band],
                        totals,
                    );
                }
            }
            for (term, total) in terms[block * BLOCK..].iter_mut().zip(&*totals) {
                for (part, &vector) in term.iter_mut().zip(total) {
                    *part = simd.reduce_sum_f64s(vector);
                }
            }
        }
    }
}

/// Adds one band's share to the totals of some steps, and moves its state past them.
#[inline(always)]
fn analyse_band<S: Simd>(
    simd: S,
    steps: &[Step],
    squares: &Lanes,
    sums: &Sums,
    state: &mut [Lanes; 2],
    totals: &mut [[S::f64s; 4]],
) {
    for part in 0..BAND / (2 * S::F64_LANES) {
        let squares = pairs::<S>(squares)[part];
        let [a, b, c, d] = sums;
        let sums =
            [pairs::<S>(a)[part], pairs::<S>(b)[part], pairs::<S>(c)[part], pairs::<S>(d)[part]];
        let (mut previous, mut current) =
            (pairs::<S>(&state[0])[part], pairs::<S>(&state[1])[part]);
        let (step_pairs, last_step) = steps.as_chunks::<2>();
        let (total_pairs, last_total) = totals.as_chunks_mut::<2>();
        for (steps, totals) in step_pairs.iter().zip(total_pairs) {
            add_rings(simd, &sums, current, &mut totals[0]);
            previous = advance(simd, &steps[0], squares, current, previous);
            add_rings(simd, &sums, previous, &mut totals[1]);
            current = advance(simd, &steps[1], squares, previous, current);
        }
        if let ([step], [total]) = (last_step, last_total) {
            add_rings(simd, &sums, current, total);
            (previous, current) = (current, advance(simd, step, squares, current, previous));
        }
        pairs_mut::<S>(&mut state[0])[part] = previous;
        pairs_mut::<S>(&mut state[1])[part] = current;
    }
}

#[inline(always)]
fn add_rings<S: Simd>(simd: S, sums: &[Pair<S>; 4], values: Pair<S>, totals: &mut [S::f64s; 4]) {
    for (total, sum) in totals.iter_mut().zip(sums) {
        let partial = simd.mul_add_e_f64s(sum[0], values[0], *total);
        *total = simd.mul_add_e_f64s(sum[1], values[1], partial);
    }
}
