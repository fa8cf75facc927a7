//! `apply` and `basis`.

use num_complex::Complex64;

use crate::support::{Folder, assert_close, ring};

const N: usize = 6;

/// A folder with a ring's matrix `r.csv`, its `model.json`, and some rows `x.csv`.
fn fitted() -> Folder {
    let folder = Folder::new();
    folder.write_table("r.csv", (N, N), ring(N));
    folder.write_table("x.csv", (3, N), |i, j| ((7 * i + j * j) as f64).sin());
    folder.run("discover r.csv --save model.json");
    folder
}

fn product(a: &[Vec<f64>], b: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let entry = |row: &[f64], j: usize| row.iter().zip(b).map(|(x, other)| x * other[j]).sum();
    a.iter().map(|row| (0..b[0].len()).map(|j| entry(row, j)).collect()).collect()
}

#[test]
fn apply_multiplies_by_the_basis_and_is_undone_by_inverse() {
    let folder = fitted();
    folder.run("basis model.json -o u.npy");
    folder.run("apply model.json x.csv -o y.npy");
    folder.run("apply model.json y.npy -o back.csv --inverse");
    assert_close(&folder.rows("y.npy"), &product(&folder.rows("x.csv"), &folder.rows("u.npy")));
    assert_close(&folder.rows("back.csv"), &folder.rows("x.csv"));
}

#[test]
fn eigenvalues_solving_whitening_and_keeping_agree_with_the_matrix() {
    let folder = fitted();
    let result = |arguments: &str| {
        folder.run(&format!("{arguments} -o out.npy"));
        folder.rows::<f64>("out.npy")
    };
    let (r, x) = (folder.rows("r.csv"), folder.rows("x.csv"));
    let values = result("basis model.json --eigenvalues").remove(0);
    let scaled = |rows: Vec<Vec<f64>>, power: f64| -> Vec<Vec<f64>> {
        rows.iter()
            .map(|row| row.iter().zip(&values).map(|(x, value)| x * value.powf(power)).collect())
            .collect()
    };
    let u = result("basis model.json");
    assert_close(&product(&r, &u), &scaled(u, 1.0));
    assert_close(&product(&result("apply model.json x.csv --solve"), &r), &x);
    assert_close(
        &result("apply model.json x.csv --whiten"),
        &scaled(result("apply model.json x.csv"), -0.5),
    );
    let means: Vec<_> = x.iter().map(|row| vec![row.iter().sum::<f64>() / N as f64; N]).collect();
    assert_close(&result("apply model.json x.csv --keep 1"), &means);
    let labels: serde_json::Value =
        serde_json::from_str(&folder.run("basis model.json --labels")).unwrap();
    assert_eq!(labels["frequencies"].as_array().unwrap().len(), N);
}

#[test]
fn columns_are_matched_by_name() {
    let folder = Folder::new();
    folder.write("r.csv", "left,mid,right\n2,1,0\n1,3,1\n0,1,2\n");
    folder.run("discover r.csv --save model.json");
    let apply = |options: &str, rows| folder.pipe(&format!("apply model.json - {options}"), rows);
    let expected = apply("", "1,2,4\n").stdout;
    let shuffled = apply("", "right,extra,left,mid\n4,9,1,2\n");
    assert!(shuffled.stdout == expected && shuffled.stderr.contains("`extra`"), "{shuffled:?}");
    let misnamed = apply("", "left,mid,rihgt\n1,2,4\n");
    assert!(misnamed.code == Some(1) && misnamed.stderr.contains("`right`"), "{misnamed:?}");
    assert_eq!(apply("--by-position", "left,mid,rihgt\n1,2,4\n").stdout, expected);
    assert!(apply("--inverse", &expected).stdout.starts_with("left,mid,right\n"));
}

#[test]
fn a_complex_model_takes_real_rows() {
    let folder = Folder::new();
    folder.write("x.csv", "0,2,0,0\n");
    folder.run("group Z4 --save model.json");
    folder.run("apply model.json x.csv -o y.csv");
    let y = folder.rows::<Complex64>("y.csv").remove(0);
    assert!(
        y.iter().all(|z| (z.norm() - 1.0).abs() < 1e-14) && y.iter().any(|z| z.im > 0.9),
        "{y:?}"
    );
    folder.assert_fails("apply model.json x.csv --whiten", 1, "no eigenvalues");
}

#[test]
fn a_damaged_model_or_a_wrong_length_is_refused() {
    let folder = fitted();
    let model = folder.text("model.json");
    folder.write("out.csv", "earlier");
    for (text, part) in [
        (model[..model.len() / 2].to_owned(), "bad.json: not a usable model"),
        (model.replace("\"variables\":6", "\"variables\":7"), "7 variables"),
        (model.replace("\"version\":", "\"version\":9"), "upgrade"),
    ] {
        folder.write("bad.json", text);
        folder.assert_fails("apply bad.json x.csv -o out.csv", 1, part);
        folder.assert_fails("basis bad.json -o out.csv", 1, part);
    }
    folder.assert_fails(
        "apply model.json x.csv --columns 1-4 -o out.csv",
        1,
        "4 columns but the model takes 6",
    );
    assert_eq!(folder.text("out.csv"), "earlier");
}
