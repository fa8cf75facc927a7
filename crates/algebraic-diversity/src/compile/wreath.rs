//! Recognises a full wreath action: blocks that the other points cannot see into.

use super::draft::Draft;
use super::scheme::Scheme;
use super::structure::compile_orbit;
use crate::Error;

pub(super) fn recognise(scheme: &Scheme, seed: u64) -> Result<Option<Draft>, Error> {
    let Some(inside) = smallest_block(scheme) else { return Ok(None) };
    let Some(blocks) = aligned_blocks(scheme, &inside)? else { return Ok(None) };
    let leaders: Vec<usize> = blocks.iter().map(|block| block[0]).collect();
    let inner = compile_orbit(&scheme.restricted_to(&blocks[0]), seed)?;
    let outer = compile_orbit(&scheme.restricted_to(&leaders), seed)?;
    Ok(Some(Draft::wreath(&inner, &outer)?.on(&blocks.concat())))
}

/// The colours within the smallest proper block whose points all look alike from outside.
fn smallest_block(scheme: &Scheme) -> Option<Vec<bool>> {
    let suborbits = scheme.suborbits();
    let (mut best, mut limit) = (None, scheme.degree() / 2);
    for colour in 1..scheme.dimension() {
        if let Some((size, inside)) = block_holding(scheme, &suborbits, colour, limit) {
            (best, limit) = (Some(inside), size - 1);
        }
    }
    best
}

/// Grows point 0 and its `colour` by every point that tells two members apart, up to `limit`.
fn block_holding(
    scheme: &Scheme,
    suborbits: &[Vec<usize>],
    colour: usize,
    limit: usize,
) -> Option<(usize, Vec<bool>)> {
    let mut inside = vec![false; scheme.dimension()];
    (inside[0], inside[colour]) = (true, true);
    let (mut size, mut pending) = (1 + suborbits[colour].len(), vec![colour]);
    while let Some(next) = pending.pop() {
        for &member in &suborbits[next] {
            for (&from_root, &from_member) in scheme.row(0).iter().zip(scheme.row(member)) {
                if size > limit {
                    return None;
                }
                if from_root != from_member && !inside[from_root as usize] {
                    inside[from_root as usize] = true;
                    size += suborbits[from_root as usize].len();
                    pending.push(from_root as usize);
                }
            }
        }
    }
    (size <= limit).then_some((size, inside))
}

/// The blocks by their least points, each listed so that it is coloured as the first is.
fn aligned_blocks(scheme: &Scheme, inside: &[bool]) -> Result<Option<Vec<Vec<usize>>>, Error> {
    let mut block_of = vec![usize::MAX; scheme.degree()];
    let mut blocks: Vec<Vec<usize>> = Vec::new();
    for point in 0..scheme.degree() {
        if block_of[point] == usize::MAX {
            let row = scheme.row(point);
            let block: Vec<usize> =
                (0..scheme.degree()).filter(|&j| inside[row[j] as usize]).collect();
            block.iter().for_each(|&member| block_of[member] = blocks.len());
            blocks.push(block);
        }
    }
    let first = blocks[0].clone();
    if first.len() * blocks.len() != scheme.degree() {
        return Ok(None);
    }
    let same_colours = |block: &Vec<usize>| {
        let pairs = || block.iter().zip(&first);
        pairs().all(|(&a, &i)| pairs().all(|(&b, &j)| scheme.label(a, b) == scheme.label(i, j)))
    };
    if blocks.iter().all(same_colours) {
        return Ok(Some(blocks));
    }

    // The group carries the first block onto each of the others.
    let (mut reached, mut pending) = (vec![false; blocks.len()], vec![0]);
    reached[0] = true;
    let generators = scheme.group()?.generators();
    while let Some(source) = pending.pop() {
        for generator in generators {
            let target = block_of[generator.image(blocks[source][0])];
            if !std::mem::replace(&mut reached[target], true) {
                blocks[target] =
                    blocks[source].iter().map(|&point| generator.image(point)).collect();
                pending.push(target);
            }
        }
    }
    Ok(reached.iter().all(|&reached| reached).then_some(blocks))
}
