use ad_groups::{Error, Group, Permutation};
use proptest::prelude::*;

use crate::support::*;

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn products_have_the_orders_that_they_claim(
        a in subgroups(&["I1", "S3", "S4", "D5"]),
        b in subgroups(&["I1", "S2", "S3"]),
    ) {
        // These know their orders, so the products claim theirs without a chain.
        let (a, b) = (a.with_few_generators(), b.with_few_generators());
        let (both, wreath) = (a.order() * b.order(), a.order().pow(b.degree() as u32) * b.order());
        let on_tuples = if a.degree() == 1 { a.order() } else { wreath.clone() };
        for (product, order) in [
            (a.direct_product(&b)?, both.clone()),
            (a.direct_sum(&b)?, both),
            (a.wreath(&b)?, wreath),
            (a.wreath_product_action(&b)?, on_tuples),
            (a.diagonal(3)?, a.order()),
            (a.regular()?, a.order()),
        ] {
            prop_assert_eq!(&product.order(), &order);
            prop_assert_eq!(forgotten(&product).order(), order);
        }
        prop_assert!(a.regular()?.is_transitive());
    }

    /// Acting on itself by conjugation, a group gives its own square.
    #[test]
    fn conjugation_is_an_action_by_automorphisms(group in subgroups(&["S4", "Q8", "D6"])) {
        let conjugates = |h| group.generators().iter().map(|n| n.conjugated_by(h)).collect();
        let images: Vec<_> = group.generators().iter().map(conjugates).collect();
        let product = group.semidirect(&group, &images)?;
        prop_assert_eq!(forgotten(&product).order(), group.order().pow(2));
        let classes = |group: &Group| group.element_table().unwrap().conjugacy_classes().count();
        prop_assert_eq!(classes(&product), classes(&group).pow(2));
    }
}

#[test]
fn families_have_the_orders_that_they_claim() {
    for n in 1..=9 {
        for family in ["Z#", "D#", "S#", "A#", "I#", "B#", "Dih(Z# x Z2)", "Z# wr S3 wr Z2"] {
            let group = parse(&family.replace('#', &n.to_string()));
            assert_eq!(forgotten(&group).order(), group.order(), "{family} at {n}");
        }
    }
    for (expression, order) in
        [("Z8 wr S4", 98_304u32), ("B3", 48), ("Z3 wr Z3 wr Z3", 1_594_323), ("Z13 : Z4", 52)]
    {
        assert_eq!(forgotten(&parse(expression)).order(), order.into());
    }
}

#[test]
fn points_are_laid_out_as_documented() {
    let images =
        |group: Group| group.generators().iter().map(|p| p.images().to_vec()).collect::<Vec<_>>();
    assert_eq!(images(parse("Z2 x Z3")), [[3, 4, 5, 0, 1, 2], [1, 2, 0, 4, 5, 3]]);
    assert_eq!(images(Group::abelian(&[2, 1, 3]).unwrap()), images(parse("Z2 x Z3")));
    assert_eq!(images(parse("Z2 + Z3")), [[1, 0, 2, 3, 4], [0, 1, 3, 4, 2]]);
    assert_eq!(images(parse("Z3 wr Z2")), [[1, 2, 0, 3, 4, 5], [3, 4, 5, 0, 1, 2]]);
    assert_eq!(images(Group::elementary_abelian(2, 2).unwrap()), [[2, 3, 0, 1], [1, 0, 3, 2]]);
    assert_eq!(images(parse("I1 + Z3").restricted_to(&[3, 2, 1]).unwrap()), [[2, 0, 1]]);
}

#[test]
fn a_semidirect_product_checks_its_action() {
    let (seven, three) = (parse("Z7"), parse("Z3"));
    let power = |k| [vec![seven.generators()[0].pow(k)]];
    assert_eq!(seven.semidirect(&three, &power(2)).unwrap().name().unwrap(), "Z7 : Z3");
    assert_eq!(seven.semidirect(&three, &power(1)).unwrap().name().unwrap(), "Z21");
    assert_eq!(seven.semidirect(&three, &power(-1)), Err(Error::NotAnAction));
    let not_one = Err(Error::NotAnAutomorphism { generator: 0 });
    assert_eq!(seven.semidirect(&three, &power(0)), not_one);
    assert_eq!(
        seven.semidirect(&three, &[vec![Permutation::from_cycles(7, &[[0, 1]]).unwrap()]]),
        not_one
    );
    let triangle = parse("S3");
    let exchanged = triangle.generators().iter().rev().cloned().collect();
    assert_eq!(triangle.semidirect(&parse("Z2"), &[exchanged]), not_one);
    assert!(matches!(seven.semidirect(&three, &[]), Err(Error::SizeMismatch { .. })));
}
