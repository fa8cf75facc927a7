//! Turns that are read from noisy matrices fit them only roughly, and form no exact group.

use ad_groups::{Group, Permutation, SeededStream};
use ad_linalg::{Scalar, Small};

use super::frames::{Frames, Reduction};
use super::tiles::{Tiles, mismatch};

/// A mismatch that no further averaging can lower.
const ROUNDING: f64 = 1e-14;
const RANDOM_ELEMENTS: usize = 3;
const MAX_ROUNDS: usize = 24;

/// Adjusts `turns` so that they take `target` back nearer to `source`: a Gauss-Newton step
/// `Q ← Q·(I + X)` in skew `X`, by conjugate gradients.
pub(super) fn refine<T: Scalar>(
    tiles: &Tiles<T>,
    [source, target]: [&[T]; 2],
    turns: &mut [Small<T>],
) {
    const MAX_STEPS: usize = 60;
    const SETTLED: f64 = 1e-4;
    let mut reached = target.to_vec();
    tiles.turn_back(&mut reached, turns);
    let zeros: Vec<Small<T>> = turns.iter().map(|turn| turn.clone().scaled(0.0)).collect();
    let gradient = |misfit: &[T]| {
        let mut sums = zeros.clone();
        each_entry(tiles, |(i, j), (r, c), at, (rows, columns)| {
            let (first, entry) = (at - c * rows - r, misfit[at]);
            (0..columns)
                .for_each(|k| sums[j][(k, c)] += reached[first + k * rows + r].conj() * entry);
            (0..rows).for_each(|k| sums[i][(r, k)] -= entry * reached[first + c * rows + k].conj());
        });
        sums.into_iter()
            .map(|sum| sum.adjoint().scaled(-0.5).plus(T::from_real(0.5), &sum))
            .collect::<Vec<_>>()
    };
    let energy = |all: &[Small<T>]| all.iter().map(|x| x.norm().powi(2)).sum::<f64>();

    let mut misfit: Vec<T> = source.iter().zip(&reached).map(|(&a, &b)| a - b).collect();
    let (mut change, mut total, mut direction) = (misfit.clone(), zeros.clone(), gradient(&misfit));
    let mut slope = energy(&direction);
    let settled = SETTLED * slope;
    for _ in 0..MAX_STEPS {
        if slope <= settled {
            break;
        }
        each_entry(tiles, |(i, j), (r, c), at, (rows, columns)| {
            let first = at - c * rows - r;
            let right: T =
                (0..columns).map(|k| reached[first + k * rows + r] * direction[j][(k, c)]).sum();
            let left: T =
                (0..rows).map(|k| direction[i][(r, k)] * reached[first + c * rows + k]).sum();
            change[at] = right - left;
        });
        let step = T::from_real(slope / change.iter().map(|x| x.norm_sqr()).sum::<f64>());
        total = total.into_iter().zip(&direction).map(|(sum, x)| sum.plus(step, x)).collect();
        misfit.iter_mut().zip(&change).for_each(|(misfit, &change)| *misfit -= step * change);
        let next = gradient(&misfit);
        let share = T::from_real(energy(&next) / std::mem::replace(&mut slope, energy(&next)));
        direction = next.into_iter().zip(&direction).map(|(next, x)| next.plus(share, x)).collect();
    }
    for (turn, skew) in turns.iter_mut().zip(&total) {
        if let Some(better) = turn.times(skew).plus(T::ONE, turn).polar() {
            *turn = better;
        }
    }
}

/// Visits the sites, the row and column in the tile, the index in the data and the tile's shape.
#[inline]
fn each_entry<T: Scalar>(
    tiles: &Tiles<T>,
    mut visit: impl FnMut((usize, usize), (usize, usize), usize, (usize, usize)),
) {
    tiles.each_tile(|site, tile| {
        let (other, mut at) = (tiles.targets[tile] as usize, tiles.whole(tile).start);
        let shape = (tiles.sites.size(site), tiles.sites.size(other));
        for column in (0..tiles.matrices).flat_map(|_| 0..shape.1) {
            (0..shape.0).for_each(|row| visit((site, other), (row, column), at + row, shape));
            at += shape.0;
        }
    });
}

/// Data near the tiles' own that has the symmetry exactly, and its frames.
///
/// Averaging with turns that are off by `ε` leaves data that is `ε²` from being symmetric under
/// slightly different ones. So the turns are read again in each round, and the digits double.
pub(super) fn symmetrised<T: Scalar>(
    tiles: &Tiles<T>,
    reduction: &Reduction,
    (group, generators): (&Group, &[Permutation]),
    stream: &mut SeededStream,
) -> Option<(Vec<T>, Frames<T>)> {
    let (mut data, mut elements) = (tiles.data.clone(), group.random_elements(stream.next_u64()));
    let (mut before, mut stalls) = (f64::INFINITY, 0);
    for _ in 0..MAX_ROUNDS {
        let frames = reduction.replay(tiles, &data)?;
        let random =
            elements.by_ref().take(if generators.is_empty() { 0 } else { RANDOM_ELEMENTS });
        let mut lifts = Vec::new();
        for permutation in generators.iter().cloned().chain(random) {
            let other = reduction
                .replay(tiles, &tiles.pulled(tiles, &data, |site| permutation.image(site)))?;
            lifts.push((reduction.turns([&frames, &other], true, stream)?, permutation));
        }
        let mut sweep = |data: &mut Vec<T>| {
            let mut still =
                || Some((reduction.turns([&frames; 2], true, stream)?, Permutation::identity(0)));
            let (kernel, mut worst) = ([still()?, still()?], 0.0f64);
            for (turns, permutation) in lifts.iter().chain(&kernel) {
                let mut moved = tiles.pulled(tiles, data, |site| permutation.image(site));
                tiles.turn_back(&mut moved, turns);
                worst = worst.max(mismatch(data, &moved));
                data.iter_mut().zip(moved).for_each(|(own, moved)| *own = (*own + moved) * 0.5);
            }
            Some(worst)
        };
        let first = sweep(&mut data)?;
        stalls += usize::from(first > 0.5 * std::mem::replace(&mut before, first));
        if first <= ROUNDING || stalls == 2 {
            break;
        }
        let mut last = first;
        while last > ROUNDING.max(first * first) {
            let next = sweep(&mut data)?;
            if next > 0.8 * std::mem::replace(&mut last, next) {
                break;
            }
        }
    }
    reduction.replay(tiles, &data).map(|frames| (data, frames))
}
