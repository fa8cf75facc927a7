//! What a motion does to the matrices, at the cost of the rows that it moves.

use ad_linalg::Scalar;
use ad_rep::Motion;

use super::tiles::{Tiles, mismatch, norm, turn_back};

/// A mismatch under this is that of plain arithmetic.
const EXACT: f64 = 1e-12;

#[derive(Clone, Copy, Default)]
pub(super) struct Defect {
    /// The most that any entry changes.
    pub(super) worst: f64,
    /// The tiles that moved, and those of them that changed.
    pub(super) moved: usize,
    pub(super) changed: usize,
}

pub(super) struct Checker<'a, T> {
    tiles: &'a Tiles<T>,
    /// For each site, its index among the moves of the motion under test.
    indices: Vec<u32>,
}

impl<'a, T: Scalar> Checker<'a, T> {
    pub(super) fn new(tiles: &'a Tiles<T>) -> Self {
        Self { tiles, indices: vec![u32::MAX; tiles.sites.count()] }
    }

    pub(super) fn defect(&mut self, motion: &Motion<T>) -> Defect {
        let (tiles, mut defect) = (self.tiles, Defect::default());
        let parts: Vec<_> = motion.parts(&tiles.sites).collect();
        parts.iter().zip(0..).for_each(|(part, index)| self.indices[part.0] = index);
        let (mut image, mut scratch, mut is_reached) = (Vec::new(), Vec::new(), Vec::new());
        let mut compare = |tile: Option<usize>, other: Option<usize>, ends: [(usize, &[T]); 2]| {
            let [before, after] =
                [tile, other].map(|tile| tile.map(|tile| &tiles.data[tiles.whole(tile)]));
            let change = match (before, after) {
                (Some(before), Some(after)) if motion.turns().is_empty() => mismatch(before, after),
                (Some(before), Some(after)) => {
                    after.clone_into(&mut image);
                    let [rows, columns] = ends.map(|(site, _)| tiles.sites.size(site));
                    for entries in image.chunks_exact_mut(rows * columns) {
                        turn_back(entries, rows, ends.map(|(_, turn)| turn), &mut scratch);
                    }
                    mismatch(before, &image)
                }
                _ => before.or(after).map_or(0.0, norm),
            };
            defect.worst = defect.worst.max(change);
            defect.moved += usize::from(
                change > 0.0 || before.is_some_and(|b| b.iter().any(|&x| x != T::ZERO)),
            );
            defect.changed += usize::from(change > EXACT);
        };
        let mirror = |tile: usize| tiles.mirrors[tile] as usize;
        for &(site, to, turn) in &parts {
            is_reached.clear();
            is_reached.resize(tiles.row(to).len(), false);
            for tile in tiles.row(site) {
                let target = tiles.targets[tile] as usize;
                let part = parts.get(self.indices[target] as usize);
                let (target_to, target_turn) =
                    part.map_or((target, &[][..]), |part| (part.1, part.2));
                let other = tiles.find(to, target_to);
                other.into_iter().for_each(|other| is_reached[other - tiles.starts[to]] = true);
                compare(Some(tile), other, [(site, turn), (target, target_turn)]);
                if part.is_none() {
                    compare(Some(mirror(tile)), other.map(mirror), [(target, &[]), (site, turn)]);
                }
            }
            for (other, _) in tiles.row(to).zip(&is_reached).filter(|(_, is_reached)| !**is_reached)
            {
                [other, mirror(other)]
                    .into_iter()
                    .for_each(|other| compare(None, Some(other), [(0, &[]); 2]));
            }
        }
        parts.iter().for_each(|part| self.indices[part.0] = u32::MAX);
        defect
    }
}
