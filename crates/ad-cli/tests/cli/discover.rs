use serde_json::json;

use crate::support::{Folder, ring, write_ring_samples};

fn with_ring() -> Folder {
    let folder = Folder::new();
    folder.write_table("ring.csv", (8, 8), ring(8));
    folder
}

#[test]
fn the_camera_patches_get_the_dct_on_one_screen() {
    let folder = Folder::new().with_example("camera_8x8.npy");
    let text = folder.run("discover camera_8x8.npy");
    let line = |label| text.lines().find(|line| line.starts_with(label)).expect(&text);
    assert!(line("Chosen").contains("dct2 8x8") && line("Chosen").contains("16."), "{text}");
    assert!(line("Input").contains("4096 samples of 64 variables (assumed"));
    assert!(line("Next").contains("algdiv discover camera_8x8.npy --save model.json"));
    assert!(text.contains("klt") && text.lines().count() <= 26, "{text}");
    assert!(text.lines().all(|line| line.chars().count() <= 100), "{text}");
}

#[test]
fn frets_heads_list_the_swap_of_the_sons_by_name_and_admit_doubt() {
    let folder = Folder::new().with_example("frets_heads.csv");
    for method in ["auto", "library"] {
        let text = folder.run(&format!("discover frets_heads.csv --method {method}"));
        assert!(text.contains("(l1 l2)(b1 b2)") && text.contains("Too few samples"), "{text}");
    }
    let tested = folder.json("discover frets_heads.csv --group '(l1 l2)(b1,b2)'");
    assert_eq!(tested["group"]["generators"], json!([[2, 3, 0, 1]]));
    assert!(tested["p_value"].as_f64().unwrap() > 0.05);
}

#[test]
fn an_exact_matrix_gets_its_whole_group_in_the_documented_keys() {
    let found = with_ring().json("discover ring.csv");
    let expected = json!({
        "input": "matrix", "input_assumed": true, "variables": 8, "samples": null,
        "verdict": "exact", "complete": true, "delta": 0.0, "alpha": 1.0, "p_value": null,
    });
    expected
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(&found[key], value, "{key}"));
    assert_eq!((&found["group"]["name"], &found["group"]["order"]), (&json!("D8"), &json!("16")));
    assert!(found["transform"]["off_diagonal_energy"].as_f64().unwrap() < 1e-20);
    let manual = include_str!("../../../../docs/command-line.md");
    for object in [&found, &found["group"], &found["transform"], &found["rounding"]] {
        for key in object.as_object().unwrap().keys() {
            assert!(manual.contains(&format!("`{key}`")), "`{key}` is not documented");
        }
    }
}

#[test]
fn only_the_complete_search_claims_completeness() {
    let folder = with_ring();
    for options in ["--method gevp", "--method library", "--group D8", "--samples 5000"] {
        let found = folder.json(&format!("discover ring.csv {options}"));
        assert_eq!(
            (&found["group"]["order"], &found["complete"]),
            (&json!("16"), &json!(false)),
            "{options}"
        );
    }
    assert!(folder.run("discover ring.csv --method gevp").contains("accepted"));
}

#[test]
fn tolerance_and_standardizing_reveal_a_hidden_symmetry() {
    let folder = Folder::new();
    folder.write_table("bent.csv", (8, 8), |i, j| ring(8)(i, j) + 1e-3 * ((i * j) as f64).sin());
    folder.write_table("units.csv", (8, 8), |i, j| ring(8)(i, j) * ((i + 1) * (j + 1)) as f64);
    for (file, option) in [
        ("bent.csv", "--tolerance 0.01"),
        ("bent.csv", "--delta-threshold 0.01"),
        ("units.csv", "--standardize"),
    ] {
        assert_eq!(folder.json(&format!("discover {file}"))["group"]["order"], "1");
        assert_eq!(
            folder.json(&format!("discover {file} {option}"))["group"]["order"],
            "16",
            "{option}"
        );
    }
}

#[test]
fn samples_give_one_answer_on_any_number_of_threads() {
    let folder = Folder::new();
    write_ring_samples(&folder, "x.csv", 1000, 8);
    let found = folder.json("discover x.csv --threads 1 --seed 3");
    assert_eq!((&found["group"]["order"], &found["verdict"]), (&json!("16"), &json!("supported")));
    assert_eq!(found, folder.json("discover x.csv --threads 3 --seed 3"));
    let hurried = folder.json("discover x.csv --time-limit 0");
    assert!(hurried["timed_out"] == true && hurried["warnings"].to_string().contains("time limit"));
}

#[test]
fn graphs_are_answered_in_the_names_of_their_vertices() {
    let folder = Folder::new();
    folder.write("path.csv", "ann,bob\nbob,cy\n");
    assert!(folder.run("discover path.csv --input graph").contains("(ann cy)"));
    folder.write("cycle.edges", "a b\nb c\nc d\nd a\n");
    assert_eq!(folder.json("discover cycle.edges")["group"]["order"], "8");
    let directed = folder.json("discover cycle.edges --directed");
    assert!(directed["group"]["order"] == "4" && directed["directed"] == true);
}

#[test]
fn a_labelled_matrix_is_matched_by_label_and_can_be_cut_down() {
    let folder = Folder::new();
    folder.write("m.csv", ",a,b,c\nc,1,3,9\na,5,2,1\nb,2,5,3\n");
    assert!(folder.json("discover m.csv")["input"] == "matrix");
    let part = folder.json("discover m.csv --columns b,a");
    assert!(part["input"] == "matrix" && part["group"]["order"] == "2", "{part}");
}

#[test]
fn constant_and_duplicate_columns_are_named() {
    let folder = Folder::new();
    let rows: String =
        (0..50).map(|i| format!("{0},7,{0},{1}\n", i * i % 17, i * i * i % 23)).collect();
    let run = folder.pipe("discover -", &format!("a,flat,copy,b\n{rows}"));
    assert!(
        run.code == Some(0)
            && run.stderr.contains("constant: `flat`")
            && run.stderr.contains("`a` = `copy`"),
        "{run:?}"
    );
}

#[test]
fn columns_in_very_different_units_get_a_hint() {
    let folder = Folder::new();
    folder.write_table("x.csv", (50, 2), |i, j| ((i * i + 3 * i * j) as f64).sin() * [1.0, 1e5][j]);
    assert!(folder.pipe("discover x.csv", "").stderr.contains("--standardize"));
    assert!(!folder.pipe("discover x.csv --standardize", "").stderr.contains("--standardize"));
}

#[test]
fn hostile_names_stay_text_everywhere() {
    let folder = Folder::new();
    let header = "<script>,=1+1,\"a\"\"b\",\"two\nlines\",\x1b[31m\u{9b}2J\n";
    let rows: String = (0..5)
        .map(|i| {
            (0..5).map(|j| if i == j { "2" } else { "1" }).collect::<Vec<_>>().join(",") + "\n"
        })
        .collect();
    folder.write("m.csv", format!("{header}{rows}"));
    for options in ["--verbose --report out.html --save model.json", "--json"] {
        // Unless colour is forced, escape codes would be stripped on their way to a pipe.
        let mut command = folder.command(&format!("discover m.csv {options}"));
        let run = crate::support::Run::of(command.env("CLICOLOR_FORCE", "1"), "");
        assert!(run.stdout.contains("two\\nlines") && run.stdout.contains("[31m"), "{run:?}");
        assert!(!run.stdout.contains("\x1b[31m") && !run.stdout.contains('\u{9b}'));
    }
    let page = folder.text("out.html");
    assert!(page.contains("&lt;script") && !page.contains("<script") && !page.contains('\x1b'));
    folder.write("y.csv", "1,2,3,4,5\n");
    assert!(
        folder
            .run("apply model.json y.csv --inverse")
            .starts_with("\"<script>\",\"'=1+1\",\"a\"\"b\"")
    );
}

#[test]
fn bad_input_names_the_file_and_loses_nothing() {
    let folder = Folder::new();
    folder.write("model.json", "earlier");
    let wide = "1,".repeat(9000) + "1\n";
    for (content, options, part) in [
        ("", "", "empty"),
        ("1,2\n3,nan\n", "", "line 2, column 2"),
        ("1,2\n3,4\n", "--input matrix", "Hermitian"),
        ("1,2\n3,4\n5,6\n", "--input matrix", "square"),
        ("1,2,3\n", "", "--transpose"),
        ("1,2\n1,2\n1,2\n", "", "constant"),
        ("1,2\n2,1\n", "--group Z3", "3 points"),
        (&wide, "", "limit"),
    ] {
        folder.write("bad.csv", content);
        let arguments = format!("discover bad.csv --save model.json {options}");
        folder.assert_fails(&arguments, 1, "bad.csv");
        folder.assert_fails(&arguments, 1, part);
        assert_eq!(folder.text("model.json"), "earlier");
    }
    folder.write("good.csv", "2,1\n1,2\n");
    folder.assert_fails(
        "discover good.csv --save model.json --report absent/out.html",
        1,
        "absent",
    );
    assert_eq!(folder.text("model.json"), "earlier");
    folder.assert_fails("discover good.csv --save ./good.csv", 2, "replace the input");
    folder.assert_fails("discover good.csv --input graph --samples 9", 2, "--input matrix");
    folder.assert_fails("discover good.csv --tolerance nan", 2, "from 0 to 1");
}

#[test]
fn the_suggested_commands_run() {
    let folder = Folder::new();
    folder.write("my data.csv", "a,b,c\n1,2,9\n2,NA,1\n4,1,1\n3,5,2\n0,1,7\n");
    let mut arguments = "discover 'my data.csv' --drop-missing --columns=a,b".to_owned();
    for _ in 0..2 {
        arguments = folder.run(&arguments).rsplit_once("algdiv ").unwrap().1.to_owned();
    }
    folder.run(&arguments);
    assert_eq!(folder.rows::<f64>("coefficients.npy").len(), 4);
}

#[test]
fn the_manual_shows_the_real_answer() {
    let folder = Folder::new();
    folder.write("chain.edges", "ann bob\nbob cy\ncy di\n");
    let text = folder.run("discover chain.edges");
    let (symmetry, _) = text.split_once("\n\n").unwrap();
    assert!(include_str!("../../../../docs/command-line.md").contains(symmetry), "{text}");
}

#[test]
fn a_few_long_values_in_text_are_not_put_down_to_rounding() {
    let folder = Folder::new();
    folder.write("a.csv", "9.0001,1,1\n1,9.0002,1\n1,1,9.0002\n");
    assert_eq!(folder.json("discover a.csv")["group"]["order"], "2");
}

#[test]
fn blocks_that_save_nothing_are_called_the_klt() {
    let folder = Folder::new();
    let twin = |i: usize| i.max(1);
    folder.write_table("twins.csv", (40, 40), |i, j| {
        (twin(i) * twin(j) * 7919 % 101) + 200 * usize::from(i == j)
    });
    let found = folder.json("discover twins.csv");
    assert_eq!(
        (&found["group"]["order"], &found["transform"]["name"]),
        (&"2".into(), &"klt".into())
    );
    assert!(folder.run("discover twins.csv").contains("No transform beats the KLT"));
}
