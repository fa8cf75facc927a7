//! The composition and refinement rules against the general construction.

use ad_groups::Group;
use ad_linalg::c64;
use ad_rep::{Decomposition, Error, random_invariant_covariance, subspace_match};
use proptest::prelude::*;

use crate::support::*;

fn general(group: &Group) -> Decomposition<c64> {
    Decomposition::new(group, 5).unwrap()
}

fn assert_agrees(composed: &Decomposition<c64>, group: &Group) {
    assert_decomposes(composed, group);
    assert_eq!(shapes(composed), shapes(&general(group)));
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn direct_products(a in transitive_group(), b in transitive_group()) {
        let a = a.direct_sum(&cyclic(2)).unwrap();
        let composed = general(&a).direct_product(&general(&b)).unwrap();
        assert_agrees(&composed, &a.direct_product(&b).unwrap());
    }

    #[test]
    fn wreath_products(a in transitive_group(), b in transitive_group()) {
        assert_agrees(&general(&a).wreath(&general(&b)).unwrap(), &a.wreath(&b).unwrap());
    }

    #[test]
    fn semidirect_products(n in 2..40usize, factor in 1..40usize) {
        prop_assume!((1..n).any(|inverse| inverse * factor % n == 1));
        let whole = affine(n, factor);
        let acting = Group::new(n, whole.generators()[1..].to_vec()).unwrap();
        assert_agrees(&general(&cyclic(n)).semidirect_product(&acting).unwrap(), &whole);
    }

    #[test]
    fn a_refinement_serves_the_subgroup_and_respects_the_group(group in any_group(), seed: u64) {
        let subgroup = Group::new(group.degree(), group.random_elements(seed).take(1).collect());
        let (subgroup, coarse) = (subgroup.unwrap(), Decomposition::<f64>::new(&group, seed).unwrap());
        let fine = coarse.refine(&subgroup, seed).unwrap();
        assert_decomposes(fine.decomposition(), &subgroup);
        let r = random_invariant_covariance::<f64>(&group, seed).unwrap();
        let turned = in_basis(&r, fine.decomposition().basis());
        let within = |i: usize, j: usize| f64::from(fine.parents()[i] == fine.parents()[j]);
        prop_assert!(error(turned.as_ref(), |i, j| turned[(i, j)] * within(i, j)) < 1e-12);
    }
}

#[test]
fn a_chain_down_to_the_trivial_group_still_diagonalises_the_top() {
    let tree = Group::iterated_wreath(&[cyclic(2), cyclic(2), cyclic(2)]).unwrap();
    let r = random_invariant_covariance::<f64>(&tree, 0).unwrap();
    let mut found = Decomposition::<f64>::new(&tree, 0).unwrap();
    let mut counts = vec![found.commutant_dimension()];
    for subgroup in [Group::elementary_abelian(2, 3).unwrap(), Group::trivial(8).unwrap()] {
        found = found.refine(&subgroup, 0).unwrap().decomposition().clone();
        counts.push(found.commutant_dimension());
        assert!(subspace_match(r.as_ref(), found.basis()).unwrap() > 1.0 - 1e-12);
    }
    assert_eq!(counts, [4, 8, 64]);
}

#[test]
fn broken_hypotheses_are_refused() {
    let refused =
        |outcome: Result<(), Error>| matches!(outcome, Err(Error::RuleDoesNotApply { .. }));
    let two_orbits = general(&cyclic(2).diagonal(2).unwrap());
    let (ring, swap) = (general(&cyclic(5)), group(5, &[&[1, 0, 2, 3, 4]]));
    assert!(refused(two_orbits.wreath(&ring).map(drop)));
    assert!(refused(ring.wreath(&two_orbits).map(drop)));
    assert!(refused(two_orbits.semidirect_product(&group(4, &[&[2, 3, 0, 1]])).map(drop)));
    assert!(refused(ring.semidirect_product(&swap).map(drop)));
    assert!(refused(ring.refine(&swap, 0).map(drop)));
}
