use ad_groups::Group;
use ad_linalg::c64;
use ad_rep::{Decomposition, Kind, constituents, is_multiplicity_free};
use proptest::prelude::*;

use crate::support::*;

fn listed(group: &Group, seed: u64) -> Vec<(usize, usize, i8)> {
    let found = constituents(group, seed).unwrap();
    found.iter().map(|c| (c.dimension(), c.multiplicity(), c.indicator())).collect()
}

/// The slow twin: the same list from a whole real decomposition.
fn through_a_basis(group: &Group) -> Vec<(usize, usize, i8)> {
    let mut list = Vec::new();
    for c in Decomposition::<f64>::new(group, 0).unwrap().components() {
        let (d, m) = (c.dimension(), c.multiplicity());
        match c.kind() {
            Kind::Real => list.push((d, m, 1)),
            Kind::Complex => list.extend([(d / 2, m, 0); 2]),
            Kind::Quaternionic => list.push((d / 2, 2 * m, -1)),
        }
    }
    list.sort_unstable();
    list
}

#[test]
fn they_agree_with_gap() {
    for GapAnswer { name, group, constituents: mut expected, .. } in gap_answers() {
        expected.retain(|&(_, multiplicity, _)| multiplicity > 0);
        expected.sort_unstable();
        assert_eq!(listed(&group, 0), expected, "{name}");
        assert_eq!(through_a_basis(&group), expected, "{name}");
        let over_complex: Vec<_> = expected.iter().map(|&(d, m, _)| (d, m)).collect();
        assert_eq!(shapes(&Decomposition::<c64>::new(&group, 0).unwrap()), over_complex, "{name}");
    }
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn they_agree_with_a_basis(group in any_group(), seed: u64) {
        let found = listed(&group, seed);
        prop_assert_eq!(&found, &through_a_basis(&group));
        prop_assert_eq!(is_multiplicity_free(&group).unwrap(), found.iter().all(|c| c.1 == 1));
    }

    /// Orbits large enough for the stabiliser modules, which share irreducibles with small ones.
    #[test]
    fn they_agree_with_a_basis_on_large_orbits(a in any_group(), b in transitive_group(), seed: u64) {
        let group = a.direct_product(&b.direct_sum(&cyclic(1)).unwrap()).unwrap();
        prop_assume!(group.degree() < 300);
        prop_assert_eq!(listed(&group, seed), through_a_basis(&group));
    }
}

#[test]
fn many_orbitals_are_counted_exactly() {
    let counts = |group: Group| {
        let found = listed(&group, 0);
        found.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect::<Vec<_>>()
    };
    assert_eq!(counts(dihedral(1001)), [((1, 1, 1), 1), ((2, 1, 1), 500)]);
    assert_eq!(counts(Group::elementary_abelian(2, 10).unwrap()), [((1, 1, 1), 1024)]);
    assert_eq!(
        counts(cyclic(30).direct_product(&dihedral(31)).unwrap()),
        [((1, 1, 0), 28), ((1, 1, 1), 2), ((2, 1, 0), 420), ((2, 1, 1), 30)]
    );
    assert_eq!(counts(Group::trivial(60_000).unwrap()), [((1, 60_000, 1), 1)]);
}
