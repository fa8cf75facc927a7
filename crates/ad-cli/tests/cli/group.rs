use serde_json::json;

use crate::support::Folder;

#[test]
fn expressions_cycles_and_files_name_the_same_group() {
    let folder = Folder::new();
    folder.write("plain.json", r#"{"degree": 4, "generators": [[1, 2, 3, 0], [0, 3, 2, 1]]}"#);
    folder.write("printed.json", folder.run("group D4 --json --save model.json"));
    folder.write(
        "found.json",
        folder.pipe("discover - --format edges --json", "0 1\n1 2\n2 3\n3 0\n").stdout,
    );
    for spec in [
        "D4",
        "'(0 1 2 3), (1 3)'",
        "'(1,2,3,4), (2,4)'",
        "plain.json",
        "printed.json",
        "model.json",
        "found.json",
    ] {
        let group = folder.json(&format!("group {spec}"));
        let facts =
            ["degree", "order", "orbits", "orbitals", "multiplicity_free"].map(|key| &group[key]);
        assert_eq!(json!(facts), json!([4, "8", 1, 3, true]), "{spec}");
    }
}

#[test]
fn characters_are_those_of_the_symmetric_group() {
    let folder = Folder::new();
    let group = folder.json("group S3 --characters");
    let classes = group["classes"].as_array().unwrap();
    let swaps = classes.iter().position(|class| class["size"] == 3).unwrap();
    let rows = group["characters"].as_array().unwrap().iter();
    let mut on_swaps: Vec<_> =
        rows.map(|row| row[swaps][0].as_f64().unwrap().round() as i32).collect();
    on_swaps.sort_unstable();
    assert_eq!(on_swaps, [-1, 0, 1]);
    assert!(folder.run("group Z3 --characters").contains("-0.5+0.866i"));
}

#[test]
fn a_huge_group_is_described_but_not_listed() {
    let folder = Folder::new();
    assert!(folder.run("group S100").contains("of order 9.33e157"));
    folder.assert_fails("group S100 --characters", 1, "limit");
}

#[test]
fn a_faulty_specification_is_refused() {
    let folder = Folder::new();
    folder.write("bad.json", r#"{"degree": 2, "generators": [[0, 0]]}"#);
    folder.assert_fails("group 'Z4 x'", 1, "`Z4 x`");
    folder.assert_fails("group bad.json", 1, "bad.json");
    folder.assert_fails("group absent.json", 1, "cannot read absent.json");
}
