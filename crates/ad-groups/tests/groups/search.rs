use ad_groups::{Colouring, Error, Group, Permutation, SearchOptions, SeededStream, automorphisms};
use proptest::prelude::*;

use crate::support::*;

fn preserves(p: &Permutation, colours: &[u32]) -> bool {
    let n = p.degree();
    (0..n * n).all(|pair| colours[pair] == colours[p.image(pair / n) * n + p.image(pair % n)])
}

/// The group of a matrix of colours, which both constructors must agree on.
pub(crate) fn group_of(n: usize, colours: &[u32]) -> Group {
    let diagonal = colours.iter().copied().step_by(n + 1).collect();
    let arcs =
        (0..n * n).map(|pair| (pair / n, pair % n, colours[pair])).filter(|arc| arc.0 != arc.1);
    let colourings = [Colouring::dense(n, colours.to_vec()), Colouring::from_arcs(diagonal, arcs)];
    let [dense, sparse] = colourings.map(|c| automorphisms(&c.unwrap(), &SearchOptions::default()));
    assert!(dense.is_complete() && sparse.is_complete());
    assert_eq!(dense.group(), sparse.group());
    assert!(dense.group().generators().iter().all(|p| preserves(p, colours)));
    dense.into_group()
}

/// Few colours, spread at random over the group's orbitals.
fn planted(group: &Group, palette: usize, symmetric: bool, seed: u64) -> Vec<u32> {
    let orbitals = group.orbitals().unwrap();
    let mut stream = SeededStream::new(seed);
    let colours: Vec<u32> = (0..orbitals.count()).map(|_| stream.below(palette) as u32).collect();
    let merged =
        |label: usize| if symmetric { label.min(orbitals.transpose(label)) } else { label };
    orbitals.labels().iter().map(|&label| colours[merged(label as usize)]).collect()
}

/// Counts the automorphisms that start with `images`, by trying every continuation.
fn count_extensions(n: usize, colours: &[u32], images: &mut Vec<usize>) -> usize {
    let point = images.len();
    if point == n {
        return 1;
    }
    let mut count = 0;
    for image in 0..n {
        images.push(image);
        let fits = |(i, &k): (usize, &usize)| {
            (k != image || i == point)
                && colours[i * n + point] == colours[k * n + image]
                && colours[point * n + i] == colours[image * n + k]
        };
        if images.iter().enumerate().all(fits) {
            count += count_extensions(n, colours, images);
        }
        images.pop();
    }
    count
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn the_order_matches_brute_force(
        group in subgroups(&["I1", "S3", "S5", "S7", "W3", "D8", "Z2 wr S4", "S3 wr S2", "Z3^2", "Q8"]),
        palette in 2..5usize, symmetric: bool, seed: u64,
    ) {
        let (n, colours) = (group.degree(), planted(&group, palette, symmetric, seed));
        prop_assert_eq!(group_of(n, &colours).order(), count_extensions(n, &colours, &mut Vec::new()).into());
    }
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn relabelling_conjugates_the_group(group in large_groups(), palette in 2..5usize, symmetric: bool, seed: u64) {
        let (n, colours) = (group.degree(), planted(&group, palette, symmetric, seed));
        let found = group_of(n, &colours);
        prop_assert!(group.is_subgroup_of(&found));
        prop_assert_eq!(forgotten(&found).order(), found.order());
        let p = SeededStream::new(seed).permutation(n);
        // Renaming the colours too, to large values, changes nothing more.
        let moved: Vec<u32> = (0..n * n).map(|pair| !colours[p.image(pair / n) * n + p.image(pair % n)]).collect();
        prop_assert_eq!(group_of(n, &moved).relabelled(&p)?, found);
    }
}

#[test]
fn closures_are_as_the_theory_says() {
    for (group, complex, real) in [
        ("Z8", "Z8", "D8"),
        ("Z8 wr S4", "Z8 wr S4", "D8 wr S4"),
        ("Z3 x Z4", "Z3 x Z4", "Dih(Z3 x Z4)"),
        ("A4", "S4", "S4"),
        ("Z2^4", "Z2^4", "Z2^4"),
        ("A9 + Z3", "S9 + Z3", "S9 + S3"),
    ] {
        assert_eq!(parse(group).closure().unwrap(), parse(complex));
        assert_eq!(parse(group).symmetric_closure().unwrap(), parse(real));
    }
}

#[test]
fn large_groups_come_back_with_few_generators() {
    for expression in [
        "W9",
        "S7 wr S8 wr S3 wr S5",
        "S100 + S250 + S400",
        "S20 x S30",
        "D64 wr S12",
        "Z2 wr S150",
        "B9",
    ] {
        let group = shuffled(&parse(expression), 2);
        let found = group.closure().unwrap();
        assert_eq!(found.order(), group.order(), "{expression}");
        assert!(found.generators().len() <= 12, "{expression}: {}", found.generators().len());
        assert_eq!(forgotten(&found), found, "{expression}");
    }
    let swaps = shuffled(&parse("Z2 wr I300"), 2).closure().unwrap();
    assert!(
        swaps.generators().len() == 300
            && swaps.generators().iter().all(|p| p.support().len() == 2)
    );
}

#[test]
fn a_work_limit_leaves_a_proven_subgroup() {
    let group = shuffled(&parse("D5 wr S6"), 3);
    let colouring = Colouring::dense(30, group.orbitals().unwrap().into_labels()).unwrap();
    let needed = automorphisms(&colouring, &SearchOptions::default()).work();
    let mut partial = 0;
    for limit in (0..=20).map(|step| needed * step / 20) {
        let found = automorphisms(&colouring, &SearchOptions::default().work_limit(limit));
        assert!(found.group().is_subgroup_of(&group));
        assert_eq!(forgotten(found.group()).order(), found.group().order());
        assert_eq!(found.is_complete(), limit == needed);
        partial += usize::from(!found.group().is_trivial() && *found.group() != group);
    }
    assert!(partial > 3);
}

#[test]
fn loops_mark_vertices_and_repeated_edges_count_once() {
    let triangle = Colouring::from_edges(3, [(0, 1), (1, 0), (1, 2), (2, 0), (0, 0)]).unwrap();
    assert_eq!(*automorphisms(&triangle, &SearchOptions::default()).group(), parse("(1 2)"));
}

#[test]
fn bad_colourings_are_refused() {
    assert!(matches!(
        Colouring::dense(2, vec![0; 3]),
        Err(Error::SizeMismatch { expected: 4, .. })
    ));
    assert!(matches!(Colouring::dense(usize::MAX, Vec::new()), Err(Error::DegreeTooLarge { .. })));
    assert!(matches!(
        Colouring::from_edges(2, [(0, 2)]),
        Err(Error::PointOutOfRange { point: 2, .. })
    ));
    let twice = Colouring::from_arcs(vec![0; 2], [(0, 1, 1), (0, 1, 2)]);
    assert!(matches!(twice, Err(Error::ColouredTwice { from: 0, to: 1 })));
}
