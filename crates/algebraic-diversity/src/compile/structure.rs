//! Chooses the fast part of a recipe from the structure of a scheme.

use ad_linalg::c64;
use ad_transforms::Kernel;

use super::draft::Draft;
use super::finish::Finish;
use super::scheme::Scheme;
use super::subgroup::Abelian;
use super::{fourier, product, wreath};
use crate::Error;

/// A draft for a scheme with one orbit. Coefficient 0 is the constant if the draft is adapted.
pub(super) fn propose_orbit(scheme: &Scheme, seed: u64) -> Result<Draft, Error> {
    match (scheme.degree(), scheme.dimension()) {
        (1, _) => return Draft::kernel(Kernel::Identity, 1),
        (2, _) => return Draft::kernel(Kernel::Wht, 2),
        (len, 2) => return Draft::kernel(Kernel::Helmert, len),
        _ => {}
    }
    if let Some(draft) = wreath::recognise(scheme, seed)? {
        return Ok(draft);
    }
    // Cyclic, dihedral and other near-regular groups: one transform beats a product of small ones.
    let near_regular = 2 * scheme.dimension() > scheme.degree();
    let early = near_regular.then(|| Abelian::of_scheme(scheme, seed)).transpose()?;
    if early.as_ref().is_none_or(|subgroup| subgroup.orbit_count() > 1) {
        for recognise in [product::recognise_power, product::recognise_pair] {
            if let Some(draft) = recognise(scheme, seed)? {
                return Ok(draft);
            }
        }
    }
    fourier::along_orbits(scheme, &early.map_or_else(|| Abelian::of_scheme(scheme, seed), Ok)?)
}

/// An adapted draft for a scheme with one orbit, fit to be a part of a larger one.
pub(super) fn compile_orbit(scheme: &Scheme, seed: u64) -> Result<Draft, Error> {
    let draft = propose_orbit(scheme, seed)?;
    if draft.adapted {
        Ok(draft)
    } else if scheme.is_symmetric() {
        Ok(Finish::<f64>::find(scheme, draft, seed)?.draft(None)?)
    } else {
        Ok(Finish::<c64>::find(scheme, draft, seed)?.draft(None)?)
    }
}

/// Each orbit's own transform, side by side.
pub(super) fn propose_orbits(
    scheme: &Scheme,
    mut orbits: Vec<Vec<usize>>,
    seed: u64,
) -> Result<Draft, Error> {
    orbits.sort_by_key(Vec::len);
    let mut parts = Vec::with_capacity(orbits.len());
    for next in 0..orbits.len() {
        let (earlier, later) = orbits.split_at_mut(next);
        align(scheme, earlier, &mut later[0]);
        parts.push(compile_orbit(&scheme.restricted_to(&later[0]), seed)?.on(&later[0]));
    }
    Draft::direct_sum(parts)
}

/// Sorts `orbit` by its partners in the earlier orbit to which it is tied most tightly. Copies of
/// one action, and the levels of one tree, then get matching coefficients and small blocks.
fn align(scheme: &Scheme, earlier: &[Vec<usize>], orbit: &mut [usize]) {
    if orbit.len() <= 2 {
        return;
    }
    let rarest = |other: &Vec<usize>| {
        let mut colours: Vec<usize> = other.iter().map(|&q| scheme.label(orbit[0], q)).collect();
        colours.sort_unstable();
        let run =
            colours.chunk_by(|a, b| a == b).min_by_key(|run| run.len()).expect("no orbit is empty");
        (other.len() / run.len(), run[0])
    };
    let ties = earlier.iter().map(|other| (rarest(other), other));
    if let Some(((_, colour), other)) = ties.max_by_key(|((tightness, _), _)| *tightness) {
        orbit.sort_by_cached_key(|&p| other.iter().position(|&q| scheme.label(p, q) == colour));
    }
}
