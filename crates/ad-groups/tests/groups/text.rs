use ad_groups::{Error, Group, Permutation, SeededStream};
use proptest::prelude::*;

use crate::support::*;

const TOKENS: &[&str] = &[
    "Z",
    "D4",
    "S3",
    "A",
    "B",
    "W",
    "I2",
    "Q8",
    "Z7",
    "0",
    "1",
    "2",
    "3",
    "16",
    "65536",
    "4294967295",
    "x",
    "+",
    "wr",
    ":",
    "^",
    "on",
    "(",
    ")",
    "(0 1)",
    "(1,2,3)",
    "()",
    "<",
    ">",
    "[",
    "]",
    ",",
    ";",
    " ",
    "Dih(",
    "regular(",
    "diagonal(",
    "Group(",
    "≀",
    "é",
    "\u{1b}",
];

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn printed_permutations_read_back(degree in 1..40usize, seed: u64) {
        let p = SeededStream::new(seed).permutation(degree);
        prop_assert_eq!(&format!("{p} on {degree}").parse::<Permutation>()?, &p);
        prop_assert_eq!(&format!("{} on {degree}", p.to_gap()).parse::<Permutation>()?, &p);
    }

    #[test]
    fn printed_groups_read_back(group in small_groups()) {
        let read = parse(&group.to_string());
        prop_assert_eq!((read.degree(), read.generators()), (group.degree(), group.generators()));
    }
}

proptest! {
    #![proptest_config(config(20_000))]

    #[test]
    fn any_text_gives_a_group_or_a_printable_error(tokens in prop::collection::vec(prop::sample::select(TOKENS), 0..8)) {
        let text = tokens.concat();
        for error in [text.parse::<Group>().err(), text.parse::<Permutation>().err()].into_iter().flatten() {
            prop_assert!(!error.to_string().contains(char::is_control));
        }
    }
}

#[test]
fn spellings_agree() {
    for (a, b) in [
        ("z4xc6", "Z_4 × Z_6"),
        ("Z2^3", "Z2 x Z2 x Z2"),
        ("Z2 wr Z2 ≀ Z2", "W3"),
        ("Z2^3 : S3", "B3"),
        ("Z2 + Z3 x Z2 wr Z2^2", "Z2 + (Z3 x (Z2 wr (Z2^2)))"),
        ("Group([ (1,2,3), (1,2) ])", "S3"),
        ("(0,1,2); (0,1)", "S3"),
        ("(1 2) on 4 points", "I1 + Z2 + I1"),
        ("<(0 1)> x Z3", "Z2 x Z3"),
        ("Dih(Z9)", "D9"),
        ("Z7 : Z2", "D7"),
        ("diagonal(Z3, 2)", "(0 1 2)(3 4 5)"),
        ("Group(())", "trivial"),
        ("I1^4000000000", "<>"),
    ] {
        assert_eq!(parse(a), parse(b), "{a}");
    }
}

#[test]
fn errors_say_where_and_what() {
    let error = |text: &str| text.parse::<Group>().unwrap_err();
    assert_eq!(
        error("Z4 × K6").to_string(),
        "expected a group such as `Z16`, `D8`, `S5` or `(0 1 2), (0 1)` at character 6, but found \"K6\""
    );
    assert_eq!(error("(1,2)(2,3)"), Error::RepeatedPoint { point: 2 });
    assert_eq!(error("(0 5) on 3"), Error::PointOutOfRange { point: 5, degree: 3 });
    assert_eq!(error("Z0"), Error::NoPoints);
    for text in
        ["", "Z4 x", "(0 1, 2)", "(0 1", "Z7 : Z4", "Dih(S3)", "Z99999999999", &"(".repeat(100_000)]
    {
        assert!(matches!(error(text), Error::Syntax { .. }), "{text}");
    }
}

#[test]
fn runaway_expressions_are_refused() {
    let error = |text: &str| text.parse::<Group>().unwrap_err();
    for text in ["Z65537", "Z2^17", "W4000000000", "S300 wr S300", "(0 4000000000)", "Z2 on 70000"]
    {
        assert!(matches!(error(text), Error::DegreeTooLarge { .. }), "{text}");
    }
    for text in
        ["Z2 wr I32768", &format!("Z65536{}", " x I1".repeat(1000)), &"(0 65535),".repeat(1000)]
    {
        assert!(matches!(error(text), Error::ExpressionTooLarge { .. }), "{text}");
    }
    assert!(matches!(error("regular(S12)"), Error::OrderTooLarge { .. }));
}

#[test]
fn inside_gaps_group_permutations_compose_from_the_left() {
    for (word, value) in [
        ("(1,2)*(2,3)", "(1,3,2)"),
        ("(1,2,3,4)^2", "(1,3)(2,4)"),
        ("(1,2,3)^-1", "(1,3,2)"),
        ("(1,2,3)^(-1)", "(1,3,2)"),
        ("(1,2)^(2,3,4)", "(1,3) on 4"),
        ("((1,2)*(2,3))^2", "(1,2,3)"),
        ("(1,2)/(1,2,3)", "(2,3)"),
        ("(1,2)*(3,4)^2, (4,5)", "(1,2), (4,5)"),
        ("[ (1,2)*(2,3), (4,5) ]", "(1,3,2), (4,5)"),
        ("((1,2), (3,4))", "(1,2), (3,4)"),
    ] {
        let [found, expected]: [Group; 2] =
            [&format!("Group({word});"), value].map(|text| text.parse().unwrap());
        assert_eq!(found.generators(), expected.generators(), "{word}");
    }
    assert_eq!("(1,2)*(1,2,3)".parse::<Group>().unwrap().degree(), 6);
}

#[test]
fn an_affine_group_is_limited_by_its_own_degree() {
    assert_eq!("Z43711:Z43710".parse::<Group>().unwrap().degree(), 43711);
}
