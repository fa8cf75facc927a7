//! Permutations, and what rests on a stabiliser chain.

use std::collections::{BTreeMap, BTreeSet};

use ad_groups::{BigUint, Error, Group, MAX_LISTED_ORDER, Permutation, SeededStream};
use proptest::prelude::*;

use crate::support::*;

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn permutations_obey_the_group_laws(degree in 0..30usize, seed: u64, k in -40..40i64) {
        let mut stream = SeededStream::new(seed);
        let [a, b] = [(); 2].map(|()| stream.permutation(degree));
        prop_assert!((0..degree).all(|i| a.compose(&b).image(i) == a.image(b.image(i))));
        prop_assert!(a.compose(&a.inverse()).is_identity());
        prop_assert_eq!(a.pow(k + 1), a.pow(k).compose(&a));
        prop_assert_eq!(a.conjugated_by(&b), b.compose(&a).compose(&b.inverse()));
        prop_assert_eq!(a.compose(&b).is_even(), a.is_even() == b.is_even());
        prop_assert_eq!(&Permutation::from_cycles(degree, &a.cycles())?, &a);
        let order = (1..).find(|&k| a.pow(k).is_identity()).unwrap();
        prop_assert_eq!(a.order(), BigUint::from(order as u64));
    }

    #[test]
    fn small_groups_match_their_multiplied_out_elements(group in small_groups(), seed: u64) {
        let all = multiplied_out(&group);
        prop_assert_eq!(group.order(), all.len().into());
        prop_assert!(group.elements()?.iter().eq(&all));
        prop_assert!(all.iter().all(|p| group.contains(p)));
        let mut stream = SeededStream::new(seed);
        let other = stream.permutation(group.degree());
        prop_assert_eq!(group.contains(&other), all.contains(&other));
        let point = stream.below(group.degree());
        let fixing: BTreeSet<_> = all.iter().filter(|p| p.image(point) == point).cloned().collect();
        prop_assert_eq!(multiplied_out(&group.stabilizer(point)?), fixing);
        prop_assert_eq!(&multiplied_out(&group.with_few_generators()), &all);
        let is_central = |a: &Permutation| all.iter().all(|b| a.compose(b) == b.compose(a));
        prop_assert_eq!(group.is_abelian(), group.generators().iter().all(is_central));
    }

    #[test]
    fn element_tables_multiply_as_permutations_do(group in small_groups(), seed: u64) {
        let table = group.element_table()?;
        let mut stream = SeededStream::new(seed);
        let [a, b] = [(); 2].map(|()| stream.below(table.len()));
        let (p, q) = (table.element(a), table.element(b));
        prop_assert!(table.element(0).is_identity());
        prop_assert_eq!(table.index_of(&p.compose(&q)), Some(table.product(a, b)));
        prop_assert_eq!(table.element(table.inverse(a)), p.inverse());
        prop_assert_eq!(table.element(table.pow(a, -5)), p.pow(-5));
        prop_assert_eq!(p.order(), table.order_of(a).into());
        let other = stream.permutation(group.degree());
        prop_assert_eq!(table.index_of(&other).is_some(), group.contains(&other));
        let classes = table.conjugacy_classes();
        let conjugate = |x| table.index_of(&p.conjugated_by(&table.element(x))).unwrap() as u32;
        let class: BTreeSet<u32> = (0..table.len()).map(conjugate).collect();
        prop_assert!(class.iter().eq(classes.members(classes.class_of(a))));
    }

    #[test]
    fn stabilisers_of_large_groups_have_the_index_of_the_orbit(group in large_groups(), seed: u64) {
        let mut stream = SeededStream::new(seed);
        let mut group = if seed % 2 == 0 { group } else { group.closure()? };
        for _ in 0..3 {
            let orbits = group.orbits();
            let orbit = orbits.iter().max_by_key(|orbit| orbit.len()).unwrap();
            let point = orbit[stream.below(orbit.len())];
            let stabilizer = group.stabilizer(point)?;
            prop_assert_eq!(stabilizer.order() * orbit.len(), group.order());
            prop_assert_eq!(forgotten(&stabilizer).order(), stabilizer.order());
            for element in stabilizer.random_elements(seed).take(3) {
                prop_assert!(element.image(point) == point && group.contains(&element));
                prop_assert!(stabilizer.contains(&element));
            }
            group = stabilizer;
        }
    }

    #[test]
    fn orbitals_match_flooding(group in large_groups()) {
        let expected = flooded_orbitals(&group);
        let orbitals = group.orbitals()?;
        prop_assert_eq!(orbitals.labels(), &expected);
        // The closure has the same orbitals, but finds them from its strong generators.
        prop_assert_eq!(&group.closure()?.orbitals()?, &orbitals);
        let mut sizes = vec![0; orbitals.count()];
        expected.iter().for_each(|&label| sizes[label as usize] += 1);
        prop_assert_eq!(orbitals.sizes(), sizes);
        let n = group.degree();
        prop_assert!((0..n).all(|i| orbitals.transpose(orbitals.label(i, n - 1)) == orbitals.label(n - 1, i)));
    }
}

#[test]
fn huge_orders_are_proven_from_generators_alone() {
    for expression in
        ["S1000", "A999", "W9", "Z2 wr I300", "S100 + S250 + A400", "S30 wr S9", "Z20000"]
    {
        let known = shuffled(&parse(expression), 1);
        let generators = known.generators().iter().cloned().chain(known.random_elements(2).take(2));
        let group = Group::new(known.degree(), generators.collect()).unwrap();
        assert_eq!(group.order(), known.order(), "{expression}");
    }
    assert!(!parse("A999").contains(&"(3 7) on 999".parse().unwrap()));
    assert_eq!(parse("W10").order(), BigUint::from(2u8).pow(1023));
}

#[test]
fn random_elements_are_uniform() {
    // In S8 the alternating group is sampled apart from the chain, so the sign is counted too.
    for (expression, cells) in [("S4", 24.0), ("D5 + Z2", 20.0), ("S8", 112.0)] {
        let group = parse(expression);
        let mut counts = BTreeMap::new();
        for p in group.random_elements(5).take(20_000) {
            let key = (
                p.image(0),
                p.image(group.degree() - 1),
                p.is_even(),
                p.image(1) * usize::from(p.degree() < 8),
            );
            *counts.entry(key).or_insert(0.0) += 1.0;
        }
        let expected: f64 = 20_000.0 / cells;
        let chi_square: f64 =
            counts.values().map(|count| (count - expected).powi(2) / expected).sum();
        assert_eq!(counts.len() as f64, cells, "{expression}");
        assert!(chi_square < cells + 4.0 * (2.0 * cells).sqrt(), "{expression}: {chi_square}");
    }
}

#[test]
fn streams_are_pinned_and_distinct() {
    // The first word of ChaCha8 under the zero key.
    assert_eq!(SeededStream::new(0).next_u64(), 0xd640_5f89_2fef_003e);
    let streams =
        [SeededStream::new(1), SeededStream::substream(1, 0), SeededStream::substream(0, 1)];
    assert_eq!(BTreeSet::from(streams.map(|mut stream| stream.next_u64())).len(), 3);
    assert_eq!(SeededStream::new(3).below(0), 0);
}

#[test]
fn a_long_regular_orbit_is_numbered_without_listing_it() {
    let table = parse("D5000").element_table().unwrap();
    assert_eq!(
        table.element(table.product(17, 7001)),
        table.element(17).compose(&table.element(7001))
    );
    assert_eq!(table.conjugacy_classes().count(), 2503);
}

#[test]
fn listing_a_huge_group_is_refused_with_the_limit() {
    for group in [parse("S10"), forgotten(&parse("W14"))] {
        let error = group.elements().unwrap_err();
        assert!(matches!(error, Error::OrderTooLarge { limit: MAX_LISTED_ORDER, .. }));
        assert!(error.to_string().contains("1048576"));
    }
    assert!(matches!(parse("Z10000").elements(), Err(Error::TooManyImages { .. })));
    assert!(matches!(parse("Z20000").orbitals(), Err(Error::DegreeTooLarge { .. })));
}

#[test]
fn bad_input_is_named() {
    assert_eq!(Permutation::from_images(vec![0, 0]), Err(Error::RepeatedPoint { point: 0 }));
    assert_eq!(
        Permutation::from_images(vec![2, 0]),
        Err(Error::PointOutOfRange { point: 2, degree: 2 })
    );
    assert_eq!(Group::new(0, Vec::new()), Err(Error::NoPoints));
    let mismatch = Error::DegreeMismatch { expected: 3, found: 2 };
    assert_eq!(Group::new(3, vec![Permutation::identity(2)]), Err(mismatch));
    assert_eq!(parse("Z3 + Z2").restricted_to(&[0, 1]), Err(Error::NotInvariant { point: 1 }));
    assert_eq!(parse("Z3").stabilizer(3), Err(Error::PointOutOfRange { point: 3, degree: 3 }));
    assert_eq!(Group::elementary_abelian(4, 2), Err(Error::NotPrime { value: 4 }));
    assert!(matches!(Group::elementary_abelian(2, usize::MAX), Err(Error::DegreeTooLarge { .. })));
}

#[cfg(feature = "serde")]
#[test]
fn saved_groups_are_checked_on_reading() {
    let text = r#"{"degree":3,"generators":[[1,2,0]]}"#;
    assert_eq!(serde_json::to_string(&parse("Z3")).unwrap(), text);
    assert_eq!(serde_json::from_str::<Group>(text).unwrap(), parse("Z3"));
    assert!(serde_json::from_str::<Group>(&text.replace('2', "1")).is_err());
    assert!(serde_json::from_str::<Group>(&text.replace('3', "4")).is_err());
}
