use std::collections::BTreeSet;

use ad_groups::{Error, Permutation};
use proptest::prelude::*;

use crate::support::*;

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn minimal_systems_match_the_definition(
        group in subgroups(&["S5", "W3", "S3 wr S3", "D12", "Z2^3", "D4 x S3", "Z2 x Z6", "regular(A4)"]),
    ) {
        let group = group.restricted_to(&group.orbits()[0])?;
        let (n, all) = (group.degree(), multiplied_out(&group));
        let points = |set: u32| (0..n).filter(move |point| set >> point & 1 == 1);
        let image = |p: &Permutation, set: u32| points(set).map(|point| 1 << p.image(point)).sum::<u32>();
        let is_block = |&set: &u32| all.iter().all(|p| [0, set].contains(&(image(p, set) & set)));
        let blocks: Vec<u32> = (3..(1 << n) - 1).step_by(2).filter(is_block).collect();
        let minimal = blocks.iter().filter(|&&a| blocks.iter().all(|&b| a == b || a & b != b));
        let expected: BTreeSet<Vec<usize>> = minimal.map(|&set| points(set).collect()).collect();
        let systems = group.block_systems()?;
        prop_assert!(systems.iter().map(|system| system.blocks().remove(0)).eq(expected));
        for system in systems {
            let (blocks, last) = (system.blocks(), system.count() - 1);
            prop_assert_eq!(&group.block_system_joining(&blocks[last])?, &system);
            let outer = |p: &Permutation| blocks.iter().map(|b| system.block_of(p.image(b[0]))).collect();
            let inner = |p: &Permutation| {
                blocks[last].iter().map(|&point| blocks[last].binary_search(&p.image(point)).ok()).collect()
            };
            let set = |lists: Vec<Vec<usize>>| lists.into_iter().flat_map(Permutation::from_images).collect();
            let on_blocks = multiplied_out(&group.action_on_blocks(&system)?);
            prop_assert_eq!(on_blocks, set(all.iter().map(outer).collect()));
            let within = multiplied_out(&group.action_within_block(&system, last)?);
            prop_assert_eq!(within, set(all.iter().filter_map(inner).collect()));
        }
    }
}

#[test]
fn foreign_systems_and_intransitive_groups_are_refused() {
    let diagonals = &parse("D4").block_systems().unwrap()[0];
    assert!(matches!(parse("S4").action_on_blocks(diagonals), Err(Error::NotInvariant { .. })));
    assert_eq!(parse("Z2 + Z2").block_systems(), Err(Error::NotTransitive { orbits: 2 }));
}
