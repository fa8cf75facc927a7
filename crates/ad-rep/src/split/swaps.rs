//! The generators that may exchange two branches and move nothing else.

use ad_groups::Classes;
use ad_linalg::Scalar;

use super::{Grouped, Problem};
use crate::Motion;

/// Where a motion on single variables takes a point, and with what phase.
fn step<T: Scalar>(motion: &Motion<T>, point: u32) -> (u32, T) {
    match motion.moves.binary_search_by_key(&point, |&(from, _)| from) {
        Ok(at) => (motion.moves[at].1, motion.turns.get(at).copied().unwrap_or(T::ONE)),
        Err(_) => (point, T::ONE),
    }
}

fn sorted<T: Scalar>(mut parts: Vec<(u32, u32, T)>, is_turned: bool) -> Motion<T> {
    parts.sort_unstable_by_key(|part| part.0);
    let turns = parts.iter().filter(|_| is_turned).map(|part| part.2).collect();
    Motion::new(parts.into_iter().map(|(point, image, _)| (point, image)).collect(), turns)
}

fn conjugate<T: Scalar>(swap: &Motion<T>, by: &Motion<T>) -> Motion<T> {
    let part = |&(point, _): &(u32, u32)| {
        let (image, own) = step(swap, point);
        let ((from, before), (to, after)) = (step(by, point), step(by, image));
        (from, to, after * own * before.conj())
    };
    sorted(swap.moves.iter().map(part).collect(), !(swap.turns.is_empty() && by.turns.is_empty()))
}

/// The involutions that touch no point of a smaller generator, each with its index among the
/// generators. A search leaves out what its other generators imply, so their conjugates are added,
/// without an index, wherever they join points that the swaps so far do not.
pub(super) fn least<T: Scalar>(problem: &Problem<'_, T>) -> Vec<(Option<usize>, Motion<T>)> {
    let (n, generators) = (problem.sites.count(), problem.generators);
    let mut least = vec![usize::MAX; n];
    let lower = |least: &mut [usize], motion: &Motion<T>| {
        for &(point, _) in &motion.moves {
            least[point as usize] = least[point as usize].min(motion.moves.len());
        }
    };
    let is_least = |least: &[usize], Motion { moves, .. }: &Motion<T>| {
        moves.iter().all(|&(point, image)| point != image && least[point as usize] >= moves.len())
    };
    generators.iter().for_each(|motion| lower(&mut least, motion));
    if !generators.iter().any(|motion| is_least(&least, motion)) {
        return Vec::new();
    }
    let ordered = |motion: &Motion<T>| {
        let phase = |turn: &[T]| turn.first().copied().unwrap_or(T::ONE);
        let parts =
            motion.parts(problem.sites).map(|(p, q, turn)| (p as u32, q as u32, phase(turn)));
        sorted(parts.collect(), !motion.turns.is_empty())
    };
    let generators: Vec<_> = generators.iter().map(ordered).collect();
    let touches = generators
        .iter()
        .zip(0..)
        .flat_map(|(motion, id)| motion.moves.iter().map(move |&(point, _)| (point as usize, id)));
    let touching = Grouped::new(n, touches);
    let mut by_size: Vec<_> =
        (0..generators.len()).map(|id| (generators[id].moves.len(), id)).collect();
    by_size.sort_unstable();

    let (mut rows, mut swaps) = (Classes::singletons(n), Vec::new());
    let join = |rows: &mut Classes, swap: &Motion<T>| {
        swap.moves.iter().for_each(|&(point, image)| _ = rows.merge(point, image));
    };
    for alike in by_size.chunk_by(|a, b| a.0 == b.0).filter(|alike| alike[0].0 > 0) {
        let mut next = swaps.len();
        for &(_, id) in alike {
            let swap = &generators[id];
            if is_least(&least, swap) && swap.moves.iter().all(|&(p, q)| step(swap, q).0 == p) {
                join(&mut rows, swap);
                swaps.push((Some(id), swap.clone()));
            }
        }
        while let Some((_, swap)) = swaps.get(next) {
            let (point, image) = swap.moves[0];
            for &id in touching.of(point as usize).iter().chain(touching.of(image as usize)) {
                let by = &generators[id as usize];
                if rows.together(step(by, point).0, step(by, image).0) {
                    continue;
                }
                let found = conjugate(&swaps[next].1, by);
                if is_least(&least, &found)
                    && found.moves.iter().all(|&(p, q)| !rows.together(p, q))
                {
                    join(&mut rows, &found);
                    lower(&mut least, &found);
                    swaps.push((None, found));
                }
            }
            next += 1;
        }
    }
    swaps
}
