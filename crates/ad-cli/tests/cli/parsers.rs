//! Damaged group expressions and models, which reach the library's parsers straight from users.

use std::sync::LazyLock;

use algebraic_diversity::{Group, Model, c64};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

const TOKENS: [&str; 20] = [
    "Z3",
    "D4",
    "S2",
    "Q8",
    "Z0",
    "^2",
    " x ",
    " wr ",
    " + ",
    " : ",
    " on 9",
    "(",
    ")",
    "(0 1)",
    "(1,3)",
    ",",
    "regular(",
    "99999999999999999999",
    "é",
    "-",
];

static MODELS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let model = |spec: &str| Model::from_group(&spec.parse().unwrap()).unwrap().to_json();
    ["Z6", "D4 x S3", "Z2 wr S3", "Q8", "S3 + Z2"].map(model).into()
});

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn an_expression_is_refused_or_prints_as_itself(tokens in vec(select(&TOKENS[..]), 1..5)) {
        if let Ok(group) = tokens.concat().parse::<Group>() {
            let reread: Group = group.to_string().parse().unwrap();
            prop_assert_eq!((reread.degree(), reread.generators()), (group.degree(), group.generators()));
        }
    }

    #[test]
    fn an_edited_model_is_refused_or_still_keeps_lengths(
        text in select(MODELS.clone()),
        edits in vec((any::<Index>(), select(&b"0123456789,[]-e"[..])), 1..3),
    ) {
        let mut bytes = text.into_bytes();
        let digits: Vec<_> = (0..bytes.len()).filter(|&at| bytes[at].is_ascii_digit()).collect();
        edits.into_iter().for_each(|(index, byte)| bytes[*index.get(&digits)] = byte);
        if let Ok(model) = Model::from_json(&String::from_utf8_lossy(&bytes)) {
            let mut row = vec![c64::new(1.0, 0.0); model.len()];
            model.plan().unwrap().forward(&mut row).unwrap();
            let energy: f64 = row.iter().map(|z| z.norm_sqr()).sum();
            prop_assert!((energy / model.len() as f64 - 1.0).abs() < 1e-6, "{}", energy);
        }
    }
}
