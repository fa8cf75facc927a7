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

use ad_groups::{Colouring, Group, Permutation, SearchOptions, automorphisms};

pub(super) use clusters::clusterings;
pub(super) use matching::{Style, matchings};
pub(super) use skeletons::skeletons;
pub(super) use snap::snaps;
pub(crate) use swaps::polish;
pub(super) use swaps::transpositions;
pub(super) use tour::tour;

/// The proper powers of `permutation` by small primes. A power sheds the short cycles, or the
/// wrong part, of a near miss.
pub(super) fn powers(permutation: &Permutation) -> Vec<Permutation> {
    let lengths: Vec<usize> = permutation.cycles().iter().map(Vec::len).collect();
    let primes = [2, 3].into_iter().filter(|prime| lengths.iter().any(|len| len % prime == 0));
    primes.map(|prime| permutation.pow(prime as i64)).filter(|g| !g.is_identity()).collect()
}

/// Every permutation of a few points, the identity included.
pub(super) fn all_permutations(degree: usize) -> Vec<Permutation> {
    Group::symmetric(degree).and_then(|group| group.elements()).unwrap_or_default()
}

/// Generators of the automorphism group, or of as much of it as a short search finds.
fn symmetries(colouring: &Colouring) -> Vec<Permutation> {
    let options = SearchOptions::default().work_limit(500_000_000);
    automorphisms(colouring, &options).group().generators().to_vec()
}

fn transposition(degree: usize, i: usize, j: usize) -> Permutation {
    Permutation::from_cycles(degree, &[[i, j]]).expect("two distinct points")
}
