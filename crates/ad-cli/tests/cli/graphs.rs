//! What `discover` makes of a graph's colours and of the choice of its matrix.

use crate::support::{Folder, assert_close};

#[test]
fn colours_restrict_the_group_and_leave_the_spectrum() {
    let folder = Folder::new();
    folder.write("ring.csv", "source,target\na,b\nb,c\nc,d\nd,a\n");
    folder.write("colours.csv", "a,red\nb,blue\nc,red\nd,blue\n");
    assert_eq!(folder.json("discover ring.csv")["group"]["order"], "8");
    assert_eq!(
        folder.json("discover ring.csv --colours colours.csv --save m.json")["group"]["order"],
        "4"
    );
    assert_close(&spectrum(&folder), &[vec![0.0, 2.0, 2.0, 4.0]]);
    folder.assert_fails(
        "discover ring.csv --colours colours.csv --group Z4",
        1,
        "mixes the colours",
    );
    folder.assert_fails(
        "discover ring.csv --colours colours.csv --input samples",
        2,
        "--input graph",
    );
    folder.write("bliss.col", "p edge 3 3\nn 1 7\ne 1 2\ne 2 3\ne 1 3\n");
    assert_eq!(folder.json("discover bliss.col")["group"]["order"], "2");
}

#[test]
fn each_operator_has_its_known_spectrum() {
    let folder = Folder::new();
    folder.write("star.edges", "0 1\n0 2\n0 3\n0 4\n5\n");
    for (operator, expected) in [
        ("laplacian", [0.0, 0.0, 1.0, 1.0, 1.0, 5.0]),
        ("normalized-laplacian", [0.0, 0.0, 1.0, 1.0, 1.0, 2.0]),
        ("adjacency", [-2.0, 0.0, 0.0, 0.0, 0.0, 2.0]),
    ] {
        let found =
            folder.json(&format!("discover star.edges --operator {operator} --save m.json"));
        assert_eq!(found["group"]["order"], "24");
        assert_close(&spectrum(&folder), &[expected.into()]);
    }
    folder.write("signed.edges", "a b -1.5\n");
    folder.assert_fails(
        "discover signed.edges --operator normalized-laplacian",
        1,
        "negative degree",
    );
}

fn spectrum(folder: &Folder) -> Vec<Vec<f64>> {
    folder.run("basis m.json --eigenvalues -o values.csv");
    let mut values = folder.rows::<f64>("values.csv");
    values[0].sort_by(f64::total_cmp);
    values
}
