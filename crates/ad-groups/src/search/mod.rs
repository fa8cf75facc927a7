//! Automorphisms of coloured complete digraphs, by refinement and individualisation.

mod check;
mod colouring;
mod components;
mod explore;
mod graph;
mod partition;
mod path;
mod refine;
mod signed;

pub use self::colouring::Colouring;
use self::explore::Search;
use self::graph::Graph;
pub use self::signed::signed_automorphisms;
use crate::Group;
use crate::action::{Action, Move};
use crate::arithmetic::product;

/// Up to this degree, the search's tables stay in the cache in any order.
const CACHED_DEGREE: usize = 1 << 16;

/// Options of [`automorphisms`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SearchOptions {
    work_limit: u64,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self { work_limit: 20_000_000_000 }
    }
}

impl SearchOptions {
    /// Stops the search after about this much work, counted in pairs of vertices looked at. The
    /// default is 2·10¹⁰. The limit is checked between refinements, so it may be passed by one.
    #[must_use]
    pub fn work_limit(mut self, work_limit: u64) -> Self {
        self.work_limit = work_limit;
        self
    }
}

/// What [`automorphisms`] found.
#[derive(Clone, Debug)]
pub struct Automorphisms {
    group: Group,
    is_complete: bool,
    work: u64,
}

impl Automorphisms {
    /// The group found. Each element preserves the colouring, and the order is already known.
    pub fn group(&self) -> &Group {
        &self.group
    }

    /// The group found, by value.
    pub fn into_group(self) -> Group {
        self.group
    }

    /// Whether the group is proven to hold every automorphism. If not, the work limit ended the
    /// search and the group is a subgroup of the true one.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The work done, in the units of [`SearchOptions::work_limit`].
    pub fn work(&self) -> u64 {
        self.work
    }
}

/// The permutations `p` with `colour(p(i), p(j)) = colour(i, j)` for all vertices `i` and `j`.
///
/// The search is deterministic and exact, and each generator is checked against the colouring.
/// Its worst case is exponential, as for every practical method, hence the work limit.
///
/// ```
/// use ad_groups::{Colouring, SearchOptions, automorphisms};
///
/// let spokes = (0..5).flat_map(|i| [(i, (i + 1) % 5), (i, i + 5), (i + 5, (i + 2) % 5 + 5)]);
/// let petersen = Colouring::from_edges(10, spokes)?;
/// let found = automorphisms(&petersen, &SearchOptions::default());
/// assert!(found.is_complete());
/// assert_eq!(found.group().order(), 120u8.into());
/// # Ok::<(), ad_groups::Error>(())
/// ```
pub fn automorphisms(colouring: &Colouring, options: &SearchOptions) -> Automorphisms {
    search(colouring, options, colouring.degree() > CACHED_DEGREE)
}

/// The search walks from neighbour to neighbour, so it pays to `renumber` them close together.
fn search(colouring: &Colouring, options: &SearchOptions, renumber: bool) -> Automorphisms {
    let local = match &colouring.graph {
        Graph::Sparse(graph) if renumber => {
            let (graph, order) = graph.in_breadth_first_order();
            let vertex_colours =
                order.iter().map(|&point| colouring.vertex_colours[point as usize]).collect();
            Some((Colouring { vertex_colours, graph: Graph::Sparse(graph) }, order))
        }
        _ => None,
    };
    let mut search =
        Search::new(local.as_ref().map_or(colouring, |local| &local.0), options.work_limit);
    let (mut levels, degree) = (search.run(), colouring.degree());
    let (work, mut generators) = (search.work(), search.found);
    if let Some((_, order)) = &local {
        let old = |point: u32| order[point as usize];
        levels.points.iter_mut().for_each(|point| *point = old(*point));
        for generator in &mut generators {
            *generator = Move::from_pairs(
                degree,
                generator.pairs().map(|(a, b)| (old(a), old(b))).collect(),
            );
        }
    }
    let moved = levels.points.iter().zip(&levels.orbit_lengths).filter(|&(_, &length)| length > 1);
    let base = moved.map(|(&point, _)| point).rev().collect();
    let group = Group::from_strong(
        Action::new(degree, generators),
        base,
        Some(product(levels.orbit_lengths)),
    );
    Automorphisms { group, is_complete: levels.is_complete, work }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::SeededStream;

    #[test]
    fn renumbering_changes_no_group() {
        for seed in 0..60 {
            let (mut stream, degree) = (SeededStream::new(seed), 90);
            let mut colours = vec![0; degree * degree];
            for _ in 0..25 {
                let (from, to, colour) = (stream.below(30), stream.below(30), 1 + stream.below(2));
                (0..3).for_each(|copy| {
                    colours[(3 * from + copy) * degree + 3 * to + copy] = colour as u32
                });
            }
            let colouring = Colouring::dense(degree, colours).unwrap();
            assert!(matches!(colouring.graph, Graph::Sparse(_)));
            let [plain, local] =
                [false, true].map(|r| search(&colouring, &SearchOptions::default(), r));
            assert!(local.is_complete() && plain.group() == local.group());
        }
    }
}
