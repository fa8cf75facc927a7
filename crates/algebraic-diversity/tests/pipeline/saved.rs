use algebraic_diversity::Error;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// Written by the first release; it must never be edited or made again.
const FORMAT_1: &str = include_str!("../fixtures/model-format-1.json");

/// The covariance that the fixture was fitted to: a ring of 5 in each of 2 layers, in mixed units.
fn layered_rings() -> Mat<f64> {
    let layers = Mat::from_fn(2, 2, |i, j| [[1.0, 0.4], [0.4, 1.0]][i][j]);
    let correlation =
        layers.kron(ring(5, 0.5)) + Mat::from_fn(10, 10, |i, j| 0.1 * f64::from(i < 5 && j < 5));
    shuffled(&Mat::from_fn(10, 10, |i, j| correlation[(i, j)] * ((1 + i) * (1 + j)) as f64), 1)
}

#[test]
fn format_1_opens_whole() {
    let model = Model::from_json(FORMAT_1).unwrap();
    assert_eq!((model.name(), model.group().order()), ("hartley + block klt", 10u32.into()));
    assert_eq!(model.variable_names().unwrap()[9], "sensor 9");
    assert_eq!(model.labels().iter().filter(|label| label.frequency() == [2]).count(), 4);
    let (covariance, deviations) = (layered_rings(), model.standard_deviations().unwrap());
    let correlation =
        Mat::from_fn(10, 10, |i, j| covariance[(i, j)] / (deviations[i] * deviations[j]));
    assert_eigendecomposition(&model, &correlation);
    assert_eq!(Model::from_json(&model.to_json()).unwrap(), model);
}

/// Like the fixture of format 1, these must never be edited or made again.
#[test]
fn format_2_opens_whole() {
    let phases = Model::from_json(include_str!("../fixtures/model-format-2-phases.json")).unwrap();
    let bond = |i: usize, j: usize| c64::cis((i * i) as f64) * f64::from(j == (i + 1) % 6);
    let ring = Mat::from_fn(6, 6, |i, j| bond(i, j) + bond(j, i).conj() + 3.0 * f64::from(i == j));
    assert_eigendecomposition(&phases, &ring);
    assert_eq!(phases.group().order(), 6u32.into());

    let heads = Model::from_json(include_str!("../fixtures/model-format-2-mean.json")).unwrap();
    assert_eq!(heads.mean().unwrap(), [185.72, 151.12, 183.84, 149.24].map(c64::from));
    for model in [phases, heads] {
        assert_eq!(Model::from_json(&model.to_json()).unwrap(), model);
    }
}

#[test]
fn a_fast_model_takes_room_in_proportion_to_its_size() {
    let swaps = group("Z2").wreath(&Group::trivial(300).unwrap()).unwrap();
    for group in [group("D600"), group("S8 wr S8 wr S8"), swaps] {
        let model = Model::from_group(&shuffled_group(&group, 1)).unwrap();
        let text = model.to_json();
        assert!(text.len() < 100 * model.len(), "{}", text.len());
        assert_eq!(Model::from_json(&text).unwrap(), model);
    }
}

#[test]
fn damaged_and_newer_files_say_so() {
    for end in 0..FORMAT_1.trim_end().len() {
        assert!(matches!(Model::from_json(&FORMAT_1[..end]), Err(Error::DamagedModel { .. })));
    }
    let edited =
        |from: &str, to: &str| Model::from_json(&FORMAT_1.replacen(from, to, 1)).unwrap_err();
    assert!(matches!(
        edited("\"version\":1", "\"version\":3,\"more\":0"),
        Error::NewerModel { found: 3, .. }
    ));
    for (from, to) in [
        ("algebraic-diversity-model", "other"),
        ("\"variables\":10", "\"variables\":99999999999"),
        ("\"eigenvalues\":[", "\"eigenvalues\":[1,"),
        ("\"generators\":[", "\"generators\":[[[0,10]],"),
        ("\"standard_deviations\":[", "\"standard_deviations\":[-"),
        ("hartley + block klt\",", "x\",\"colour\":1,"),
    ] {
        assert!(matches!(edited(from, to), Error::DamagedModel { .. }), "{to}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(6), ..Default::default() })]

    #[test]
    fn an_edited_file_is_refused_or_still_invertible(at in 0..FORMAT_1.len(), cut in 0..4usize, text in "[-0-9e.,\\[\\]]{0,4}") {
        let mut edited = FORMAT_1.to_owned();
        edited.replace_range(at..FORMAT_1.len().min(at + cut), &text);
        if let Ok(model) = Model::from_json(&edited) {
            let (plan, mut row) = (model.plan::<c64>().unwrap(), vec![c64::from(1.0); model.len()]);
            plan.forward(&mut row).and(plan.inverse(&mut row)).unwrap();
            let same_units = model.standard_deviations() == Model::from_json(FORMAT_1).unwrap().standard_deviations();
            prop_assert!(!same_units || row.iter().all(|x| (x - 1.0).norm() < 1e-6));
        }
    }
}
