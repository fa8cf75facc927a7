//! Matching a matrix with itself: the noisy counterpart of a search for automorphisms.
//!
//! A symmetry outside the known group, times a known one, fixes the first few points of a
//! sequence and sends the next somewhere new. Each such pin is followed for a few steps, and the
//! most promising are followed to the end.

use ad_groups::{Permutation, SeededStream};
use ad_linalg::{Mat, Scalar};
use ad_rep::Commutant;

use super::beam::{Beam, Partial};
use super::frame::Frame;
use crate::invariance::parallel::map_indices;

/// The steps for which every pin is followed.
const LOOKAHEAD: usize = 9;
/// The most pins tried at level 0, where too little is placed to judge one by its own cost.
const MAX_PINS: usize = 256;

/// How one round of matching is run.
#[derive(Clone, Copy, Debug)]
pub(in crate::blind) struct Style {
    /// The branches kept for each pin of level 0.
    pub(in crate::blind) width: usize,
    /// The pins followed to the end.
    pub(in crate::blind) finishers: usize,
    /// The cost of leaving an entry in place.
    pub(in crate::blind) idle_cost: f64,
    /// Whether to look for permutations of order 2 only.
    pub(in crate::blind) involutions: bool,
    /// Whether a match may change signs, which the caller then has to find again.
    pub(in crate::blind) is_signed: bool,
}

/// Permutations that nearly keep the positive definite `matrix` but not its `pattern`, and the
/// multiplications spent. Gives up on those unfinished when `is_late`.
pub(in crate::blind) fn matchings<T: Scalar>(
    matrix: &Mat<T>,
    pattern: &Commutant,
    style: Style,
    stream: &mut SeededStream,
    is_late: &(dyn Fn() -> bool + Sync),
) -> (Vec<Permutation>, u64) {
    let size = matrix.nrows();
    let Some(frame) = Frame::new(matrix, stream.below(size), style.is_signed) else {
        return (Vec::new(), 0);
    };
    let follow = |start: &Partial, width: usize, depth: usize| {
        let mut beam = Beam::new(&frame, start, style.idle_cost);
        while beam.depth() < depth.min(size) {
            if (beam.depth() % 32 == 1 && is_late()) || !beam.advance(width) {
                return None;
            }
        }
        Some(beam.into_best())
    };
    let pins = pins(&frame, pattern, style);
    let width = |pin: &Partial| if pin.level == 0 { style.width } else { 1 };
    let probes = map_indices(pins.len(), |index| {
        follow(&pins[index], width(&pins[index]), pins[index].level + LOOKAHEAD)
    });
    let mut leaders = Vec::from_iter(probes.into_iter().flatten());
    leaders.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    leaders.truncate(style.finishers);
    let finished = map_indices(leaders.len(), |index| {
        let whole = follow(&leaders[index], 1, size)?;
        let mut images = vec![0; size];
        frame
            .sequence
            .iter()
            .zip(whole.images)
            .for_each(|(&point, image)| images[point] = frame.point(image));
        Permutation::from_images(images).ok()
    });
    let probing: usize = pins.iter().map(|pin| width(pin) * LOOKAHEAD * (2 * pin.level + 40)).sum();
    let work = size as u64 * (probing + (leaders.len() + 2) * size * size) as u64;
    (finished.into_iter().flatten().collect(), work)
}

/// The cheapest ways to leave the known group, at each level.
fn pins<T: Scalar>(frame: &Frame<'_, T>, pattern: &Commutant, style: Style) -> Vec<Partial> {
    let size = frame.len();
    let mut unexplained = frame.variances.clone();
    // Points that the known group cannot tell apart, once the earlier ones are fixed, share a key.
    let mut keys: Vec<u64> = (0..size).map(|i| u64::from(pattern.row(i)[i])).collect();
    let (mut shallow, mut deep) = (Vec::new(), Vec::new());
    for (level, &point) in frame.sequence.iter().enumerate() {
        let costs = frame.step_costs(&frame.sequence[..level], &unexplained);
        let key = |image: usize| keys[frame.point(image)];
        // Of a point's two signs, only the better is pinned.
        let better = |j: usize| {
            if costs.get(j + size).is_some_and(|&cost| cost < costs[j]) { j + size } else { j }
        };
        let mut images: Vec<usize> = (0..size)
            .filter(|&j| costs[j].is_finite() && key(j) != key(point))
            .map(better)
            .collect();
        let by_cost = |a: &usize, b: &usize| costs[*a].total_cmp(&costs[*b]);
        if level == 0 {
            images.sort_by_key(|&j| key(j));
            images.dedup_by_key(|j| key(*j));
            images.sort_by(by_cost);
            images.truncate(MAX_PINS);
            shallow.extend(images.iter().map(|&image| (level, image, costs[image])));
        } else if let Some(image) = images.into_iter().min_by(by_cost) {
            deep.push((level, image, costs[image]));
        }
        frame.explain(level, &mut unexplained);
        for (key, &label) in keys.iter_mut().zip(pattern.row(point)) {
            *key = (key.rotate_left(23) ^ u64::from(label)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
    }
    deep.sort_by(|a, b| (a.2 / a.0 as f64).total_cmp(&(b.2 / b.0 as f64)));
    deep.truncate(2 * style.finishers);
    let partial = |(level, image, cost): (usize, usize, f64)| {
        let images = frame.sequence[..level].iter().copied().chain([image]).collect();
        Partial { images, level, cost, is_involution: style.involutions }
    };
    shallow.into_iter().chain(deep).map(partial).collect()
}
