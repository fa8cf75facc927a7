use algebraic_diversity::Mat;
use algebraic_diversity::linalg::hermitian_eigenvalues;

use crate::support::{Folder, assert_close, write_ring_samples};

#[test]
fn fewer_rows_than_columns_still_give_a_positive_definite_estimate() {
    let folder = Folder::new();
    write_ring_samples(&folder, "x.csv", 8, 12);
    let run = folder.pipe("estimate x.csv -o c.npy", "");
    assert!(
        run.stdout.is_empty() && run.stderr.contains("Class") && run.stderr.contains("Weights"),
        "{run:?}"
    );
    let c = folder.rows::<f64>("c.npy");
    let values = hermitian_eigenvalues(Mat::from_fn(12, 12, |i, j| c[i][j]).as_ref()).unwrap();
    assert!(values[11] > 1e-6 * values[0], "{values:?}");
}

#[test]
fn a_given_group_holds_exactly_and_names_are_kept() {
    let folder = Folder::new().with_example("frets_heads.csv");
    folder.run("estimate frets_heads.csv --group '(l1 l2)(b1 b2)' -o c.csv");
    assert!(folder.text("c.csv").starts_with("l1,b1,l2,b2\n"));
    let c = folder.rows::<f64>("c.csv");
    let swapped = [2, 3, 0, 1].map(|i| [2, 3, 0, 1].map(|j| c[i][j]).to_vec());
    assert_close(&swapped, &c);
    folder.run("estimate frets_heads.csv --group '(0 2)'");
    folder.assert_fails("estimate frets_heads.csv --group Z5", 1, "5 points");
}
