//! Sources of permutations that may be symmetries. None is trusted: each is scored afterwards.

mod beam;
mod clusters;
mod frame;
mod kernel;
mod matching;
mod skeletons;
mod snap;
mod swaps;
mod tour;

use ad_groups::{Colouring, Permutation, SearchOptions, automorphisms};

pub(super) use clusters::clusterings;
pub(super) use matching::{Style, matchings};
pub(super) use skeletons::skeletons;
pub(super) use snap::snaps;
pub(crate) use swaps::polish;
pub(super) use tour::ring;
pub(crate) use tour::tour;

/// Generators of the automorphism group, or of as much of it as a short search finds.
fn symmetries(colouring: &Colouring) -> Vec<Permutation> {
    let options = SearchOptions::default().work_limit(500_000_000);
    automorphisms(colouring, &options).group().generators().to_vec()
}
