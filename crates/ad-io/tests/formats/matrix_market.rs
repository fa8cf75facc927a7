use ad_io::ReadOptions;

use crate::support::{assert_refused, read, read_fixture};

#[test]
fn every_symmetry_and_layout_matches_scipy() {
    for symmetry in ["general", "symmetric", "skew-symmetric", "hermitian"] {
        let expected = read_fixture(&format!("{symmetry}.npy"));
        for layout in ["array", "coordinate"] {
            let found = read_fixture(&format!("{symmetry}_{layout}.mtx"));
            assert_eq!(
                (&found.schema, &found.numbers),
                (&expected.schema, &expected.numbers),
                "{symmetry} {layout}"
            );
        }
    }
}

#[test]
fn patterns_vectors_and_repeats_are_read() {
    let pattern =
        read("%%matrixmarket MATRIX coordinate pattern symmetric\r\n% note\r\n\r\n2 2 1\r\n2 1");
    assert_eq!(pattern.rows(), [[0.0, 1.0], [1.0, 0.0]]);
    assert_eq!(
        read("%%MatrixMarket vector coordinate real general\n3 1\n2 5\n").rows(),
        [[0.0, 5.0, 0.0]]
    );
    let repeated = read("%%MatrixMarket matrix coordinate integer general\n1 1 2\n1 1 2\n1 1 3\n");
    assert!(repeated.rows() == [[5.0]] && repeated.notes.contains("added up"));
}

#[test]
fn faults_are_refused_by_position() {
    for (rest, part) in [
        ("coordinate real symmetric\n90000000 90000000 1\n1 1 1\n", "limit"),
        ("coordinate real symmetric\n3 3 1\n7 1 1\n", "line 3, column 1: index 7"),
        ("coordinate real general\n3 3 99999999999\n1 1 1\n", "cut short"),
        ("coordinate real general\n3 3 1\n1 1 1\n2 2 2\n", "line 4"),
        ("coordinate complex general\n3 3 1\n1 1 1\n", "3 fields"),
        ("array real symmetric\n2 3\n", "not square"),
        ("array real general\n1 1\nx\n", "line 3, column 1"),
        ("array pattern general\n1 1\n", "coordinate"),
        ("array quaternion general\n", "`quaternion`"),
    ] {
        assert_refused(format!("%%MatrixMarket matrix {rest}"), &ReadOptions::default(), &[part]);
    }
}
