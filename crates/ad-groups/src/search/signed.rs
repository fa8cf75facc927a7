//! Automorphisms that may switch the signs at vertices, as those of the double cover.

use super::graph::{Graph, Sparse};
use super::{Automorphisms, Colouring, SearchOptions, automorphisms};
use crate::action::{Action, Move};
use crate::classes::Classes;
use crate::{Error, Group};

/// The permutations `p` that, with a sign `s` on each vertex, keep the colours of a sparse digraph
/// and take the sign of each arc `(i, j)` to `s(i)·s(j)` times that of `(p(i), p(j))`.
///
/// The arguments are those of [`Colouring::from_rows`], with the sign of each arc as the lowest bit
/// of its colour. Beside the group come its generators, as `(vertex, image, is_negated)` for each
/// vertex that moves or changes sign. A sign on a whole connected component is free, and not listed.
///
/// # Errors
/// As [`Colouring::from_rows`].
#[expect(clippy::type_complexity, reason = "a name would add to the interface")]
pub fn signed_automorphisms(
    vertex_colours: &[u32],
    (starts, targets, colours): (&[usize], &[u32], &[u32]),
    options: &SearchOptions,
) -> Result<(Automorphisms, Vec<Vec<(u32, u32, bool)>>), Error> {
    let degree = vertex_colours.len();
    super::colouring::check_rows(degree, starts, targets, colours)?;
    let mut components = Classes::singletons(degree);
    let (mut cover_starts, mut arcs) = (vec![0], Vec::with_capacity(2 * (targets.len() + degree)));
    for lifted in 0..2 * degree as u32 {
        let (from, first) = (lifted / 2, arcs.len());
        for at in starts[from as usize]..starts[from as usize + 1] {
            if targets[at] != from && colours[at] > 1 {
                components.merge(from, targets[at]);
                arcs.push((2 * targets[at] + ((lifted ^ colours[at]) & 1), colours[at] | 1));
            }
        }
        arcs.push((lifted ^ 1, 1));
        arcs[first..].sort_unstable();
        cover_starts.push(arcs.len());
    }
    let (targets, colours): (Vec<u32>, Vec<u32>) = arcs.into_iter().unzip();
    let cover = Colouring {
        vertex_colours: vertex_colours.iter().flat_map(|&colour| [colour; 2]).collect(),
        graph: Graph::Sparse(Sparse::from_rows(&cover_starts, &targets, &colours)),
    };
    let found = automorphisms(&cover, options);
    let project = |step: &Move| -> Vec<(u32, u32, bool)> {
        let upper = step.pairs().filter(|(point, _)| point % 2 == 0);
        upper.map(|(point, image)| (point / 2, image / 2, image % 2 == 1)).collect()
    };
    let mut generators: Vec<_> = found.group.action().moves().iter().map(project).collect();
    generators.retain(|pairs| pairs.iter().any(|(point, image, _)| point != image));
    let moves = generators.iter().map(|pairs| {
        let moved = pairs.iter().filter(|(point, image, _)| point != image);
        Move::from_pairs(degree, moved.map(|&(point, image, _)| (point, image)).collect())
    });
    // A search that was cut short may have missed some of the free signs.
    let order = found.is_complete.then(|| found.group.order() >> components.labels().1);
    let group = Group::from_action(Action::new(degree, moves), order);
    Ok((Automorphisms { group, ..found }, generators))
}
