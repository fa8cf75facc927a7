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
pub use self::signed::signed_automorphisms;
use crate::Group;
use crate::action::Action;
use crate::arithmetic::product;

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
    let mut search = Search::new(colouring, options.work_limit);
    let levels = search.run();
    let work = search.work();
    let moved = levels.points.iter().zip(&levels.orbit_lengths).filter(|&(_, &length)| length > 1);
    let base = moved.map(|(&point, _)| point).rev().collect();
    let action = Action::new(colouring.degree(), search.found);
    let group = Group::from_strong(action, base, Some(product(levels.orbit_lengths)));
    Automorphisms { group, is_complete: levels.is_complete, work }
}
