//! Answers from GAP and from bliss. The scripts that made them are beside the fixtures.

use ad_groups::{Group, Permutation, SeededStream};
use serde_json::{Value, from_value, json};

use crate::search::group_of;

fn cases(text: &str) -> Vec<Value> {
    let cases: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(cases.len() >= 10);
    cases
}

fn sorted(values: impl Iterator<Item = usize>) -> Value {
    let mut values: Vec<usize> = values.collect();
    values.sort_unstable();
    json!(values)
}

#[test]
fn groups_agree_with_gap() {
    for case in cases(include_str!("../fixtures/groups.jsonl")) {
        let lists: Vec<Vec<usize>> = from_value(case["generators"].clone()).unwrap();
        let generators = lists.into_iter().map(|images| Permutation::from_images(images).unwrap());
        let group =
            Group::new(from_value(case["degree"].clone()).unwrap(), generators.collect()).unwrap();
        let name = &case["name"];
        assert_eq!(case["order"], group.order().to_string(), "{name}");
        assert_eq!(case["orbitals"], group.orbitals().unwrap().count(), "{name}");
        let sizes =
            group.block_systems().map(|all| sorted(all.iter().map(|system| system.block_size())));
        assert_eq!(case["minimal_blocks"], sizes.unwrap_or_default(), "{name}");
        if let Some(sizes) = case.get("class_sizes") {
            let classes = group.element_table().unwrap().conjugacy_classes();
            assert_eq!(
                *sizes,
                sorted((0..classes.count()).map(|class| classes.size(class))),
                "{name}"
            );
        }
    }
}

#[test]
fn hard_graphs_agree_with_bliss_in_any_order() {
    for case in cases(include_str!("../fixtures/graphs.jsonl")) {
        let digits: Vec<usize> =
            case["graph6"].as_str().unwrap().bytes().map(|b| usize::from(b - 63)).collect();
        let n = digits[1] << 12 | digits[2] << 6 | digits[3];
        let is_edge = |i: usize, j: usize| {
            let bit = i.max(j) * i.max(j).saturating_sub(1) / 2 + i.min(j);
            i != j && digits[4 + bit / 6] >> (5 - bit % 6) & 1 == 1
        };
        for seed in 0..6 {
            let p = SeededStream::new(seed).permutation(n);
            let mut colours: Vec<u32> =
                (0..n * n).map(|k| is_edge(p.image(k / n), p.image(k % n)).into()).collect();
            if seed % 2 == 1 {
                // Counting common neighbours adds colours but keeps the group: a dense search.
                let row = |i: usize| &colours[i * n..][..n];
                let common =
                    |k: usize| row(k / n).iter().zip(row(k % n)).map(|(a, b)| a * b).sum::<u32>();
                colours = (0..n * n).map(|k| colours[k] + 2 * common(k)).collect();
            }
            assert_eq!(
                case["order"],
                group_of(n, &colours).order().to_string(),
                "{}",
                case["name"]
            );
        }
    }
}
