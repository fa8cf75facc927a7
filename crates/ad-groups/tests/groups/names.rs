use ad_groups::Group;
use proptest::prelude::*;

use crate::support::*;

/// The order and size of each conjugacy class, which isomorphic groups share.
fn profile(group: &Group) -> Vec<(usize, usize)> {
    let table = group.element_table().unwrap();
    let classes = table.conjugacy_classes();
    (0..classes.count())
        .map(|c| (table.order_of(classes.representative(c)), classes.size(c)))
        .collect()
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn a_name_parses_to_a_group_like_the_one_named(
        group in subgroups(&[
            "S5", "S7", "W4", "S3 wr S3", "B4", "S4 + S4 + Z4", "D4 x S3", "Z2 wr S4", "Z13 : Z12",
            "S3^2 : Z2", "Dih(Z4 x Z6)", "Z4 + Z6 + Z9", "regular(S4)", "Q8 x Z2",
        ]),
    ) {
        if let Some(name) = group.name() {
            let named = parse(&name);
            prop_assert_eq!(named.order(), group.order(), "{}", name);
            prop_assert_eq!(profile(&named), profile(&group), "{}", name);
        }
    }
}

#[test]
fn structures_are_recognised_on_shuffled_points() {
    let own_names = "trivial, Z16, Z2^4, Z2 x Z12, D16, D4, S3, S9, A7, Q8, Z2^5 : S5, D8 wr S4, W6, \
        Z2 wr Z2 wr Z2, S7 wr S4 wr S3, D4 wr S3, S5 x S6, D5 x D8, W4 x D45, S4^3 : S3, D8^2 : Z2, \
        Z5^2 : Z2, Dih(Z4^2), Z11 : Z5, (Z7 : Z3) wr Z2, Z3 wr (S3 x S4)";
    let others = [
        ("S4 + S6 + S10 + I2", "S4 x S6 x S10"),
        ("Z4 x Z6", "Z2 x Z12"),
        ("Z2 wr I40", "Z2^40"),
        ("diagonal(S9, 3) + D5 + D5", "D5^2 x S9"),
        ("regular(S5)", "S5"),
        ("Z3 + Z5", "Z15"),
    ];
    for (expression, name) in own_names.split(", ").map(|name| (name, name)).chain(others) {
        let group = shuffled(&parse(expression), 4);
        let mixed = group.random_elements(0).take(60).collect();
        for group in [Group::new(group.degree(), mixed).unwrap(), group] {
            assert_eq!(group.name().as_deref(), Some(name), "{expression}");
        }
    }
}

#[test]
fn lookalikes_get_no_name() {
    // Of the orders of D8, S4 and D6: the semidihedral group, SL(2,3) and the dicyclic group.
    for cycles in [
        "(0 1 2 3 4 5 6 7), (1 3)(2 6)(5 7)",
        "(0 3 6)(1 7 4), (0 5 1 2)(3 6 7 4)",
        "(0 1 2), (1 2)(3 4 5 6)",
    ] {
        assert_eq!(parse(cycles).name(), None, "{cycles}");
    }
}

#[test]
fn wreath_products_over_many_blocks_are_named() {
    let name = |text: &str| text.parse::<ad_groups::Group>().unwrap().name();
    for text in ["Z2 wr S1000", "D8 wr S200", "Z2 wr Z3 wr S40", "Z3 wr A20", "Z3 x S20"] {
        assert_eq!(name(text).as_deref(), Some(text));
    }
}
