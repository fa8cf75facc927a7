//! Symmetries that the search of a graph finds whole: permutations, with or without real signs.

use ad_groups::{automorphisms, signed_automorphisms};
use ad_linalg::Scalar;
use ad_rep::{Action, Motion};

use super::colours::{Colours, Reading};
use super::defect::{Checker, Defect};
use super::tiles::Tiles;
use super::{ActionOptions, Found, Tolerance};
use crate::Error;

/// With `has_signs`, the reading is of norms. `colours` are the reading's at the first tolerance.
pub(super) fn search<T: Scalar>(
    tiles: &Tiles<T>,
    (reading, mut colours): (&Reading<'_, T>, Colours),
    has_signs: bool,
    tolerance: Tolerance,
    options: &ActionOptions,
) -> Result<Found<T>, Error> {
    let (mut gap, mut checker) = (tolerance.limit, Checker::new(tiles));
    loop {
        let sectors = options.signed.then(|| colours.sectors(tiles));
        let (found, motions): (_, Vec<_>) = if has_signs {
            reading.add_signs(&mut colours, gap);
            let (found, generators) =
                signed_automorphisms(&colours.vertices, colours.rows(tiles), &options.search())?;
            (found, generators.into_iter().map(signed_motion).collect())
        } else {
            let colouring = colours.colouring(tiles)?;
            drop(colours);
            let found = automorphisms(&colouring, &options.search());
            let motions =
                found.group().supports().map(|moves| Motion::new(moves, Vec::new())).collect();
            (found, motions)
        };
        let mut residual = sectors.as_ref().map_or(0.0, |sectors| sectors.1);
        // A sector that is coupled at all is believed apart only if a tolerance says so, or rounding.
        let mut excess = (residual > if tolerance.is_stated { gap } else { tolerance.rounding })
            .then_some(residual);
        // Where no level has any width, the search has compared the very entries.
        for motion in motions.iter().filter(|_| reading.values.widest(gap) > 0.0) {
            let defect = checker.defect(motion);
            residual = residual.max(defect.worst);
            let is_noise = || {
                tolerance.is_stated
                    || defect.worst <= tolerance.rounding
                    || looks_like_noise(defect, motion, reading, tiles)
            };
            if defect.worst > tolerance.limit || !is_noise() {
                excess = Some(defect.worst.max(excess.unwrap_or(0.0)));
            }
        }
        if let Some(excess) = excess.filter(|_| gap > 0.0) {
            gap = reading.values.next_tolerance(gap, excess / 4.0);
            colours = reading.colours(gap);
            continue;
        }
        let is_complete = found.is_complete() && (gap == tolerance.limit || !tolerance.is_stated);
        let mut action = Action::with_group(tiles.sites.clone(), motions, found.into_group())?;
        if let Some((sectors, _)) = sectors {
            action = action.with_sectors(&sectors)?;
        }
        let tolerance = if tolerance.is_stated { tolerance.limit } else { gap.max(residual) };
        return Ok(Found { action, is_complete, tolerance, residual });
    }
}

fn signed_motion<T: Scalar>(parts: Vec<(u32, u32, bool)>) -> Motion<T> {
    let has_signs = parts.iter().any(|part| part.2);
    let signs =
        parts.iter().filter(|_| has_signs).map(|part| if part.2 { -T::ONE } else { T::ONE });
    Motion::new(parts.iter().map(|part| (part.0, part.1)).collect(), signs.collect())
}

/// Noise touches many of the entries that move, where a weak signal need not. And among a crowd of
/// values, the few that a small motion compares may agree by chance.
fn looks_like_noise<T: Scalar>(
    defect: Defect,
    motion: &Motion<T>,
    reading: &Reading<'_, T>,
    tiles: &Tiles<T>,
) -> bool {
    let is_small = 10 * motion.moves().len() < tiles.sites.count();
    4 * defect.changed >= defect.moved && !(is_small && reading.values.are_crowded(defect.worst))
}
