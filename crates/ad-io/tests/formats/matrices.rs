//! Matrices as they are stored, their precision, and points.

use ad_io::{
    Destination, Entries, Input, Matrix, Pattern, Points, Precision, ReadOptions, write_coordinates,
};
use num_complex::Complex64;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::{assert_refused, fixtures, input, options, read};

const BANNER: &str = "%%MatrixMarket matrix coordinate";

fn matrix(text: &str) -> Matrix {
    Matrix::read(input(text), &ReadOptions::default()).unwrap()
}

fn dense(matrix: Matrix) -> Vec<Complex64> {
    let n = matrix.order();
    let (pattern, entries) = matrix.into_parts();
    let values = match entries {
        Entries::Real(values) => values.into_iter().map(Complex64::from).collect(),
        Entries::Complex(values) => values,
    };
    let Some(Pattern { row_starts, columns }) = pattern else { return values };
    let mut all = vec![Complex64::ZERO; n * n];
    for (row, ends) in row_starts.windows(2).enumerate() {
        assert!(columns[ends[0]..ends[1]].is_sorted_by(|a, b| a < b));
        (ends[0]..ends[1]).for_each(|index| all[row * n + columns[index] as usize] = values[index]);
    }
    assert!(!values.contains(&Complex64::ZERO));
    all
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn written_coordinates_read_back_as_their_sum(entries in vec((0..6usize, 0..6usize, -2..3i8, any::<f32>()), 0..60), transpose in any::<bool>()) {
        let value = |re: i8, im: f32| Complex64::new(f64::from(re) / 3.0, if re > 0 && im.is_finite() { im.into() } else { 0.0 });
        let entries: Vec<_> = entries.into_iter().map(|(i, j, re, im)| (i, j, value(re, im))).collect();
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.mtx");
        let mut output = Destination::create(&path).unwrap();
        write_coordinates(&mut output, [6, 6], entries.iter().copied()).unwrap();
        output.commit().unwrap();
        let mut expected = vec![Complex64::ZERO; 36];
        entries.iter().for_each(|&(i, j, value)| expected[if transpose { 6 * j + i } else { 6 * i + j }] += value);
        let found = Matrix::read(Input::open(&path).unwrap(), &options(|o| o.transpose = transpose)).unwrap();
        prop_assert_eq!(dense(found), expected);
    }
}

#[test]
fn a_large_sparse_matrix_is_never_expanded() {
    let text = format!("{BANNER} real symmetric\n10000000 10000000 2\n10000000 1 2.5\n5 5 0\n");
    let (pattern, entries) = matrix(&text).into_parts();
    assert_eq!(
        (pattern.unwrap().columns, entries),
        (vec![9_999_999, 0], Entries::Real(vec![2.5, 2.5]))
    );
    assert_refused(&text, &ReadOptions::default(), &["with its zeros", "limit"]);
    assert_refused(
        format!("{BANNER} real general\n16000000 16 1\n1 1 1\n"),
        &options(|o| o.transpose = true),
        &["limit"],
    );
}

#[test]
fn dense_and_sparse_agree_on_a_choice_of_columns() {
    let chosen = options(|o| o.columns = vec!["3,1".into()]);
    let sparse = format!("{BANNER} integer general\n3 3 4\n1 3 2\n3 1 4\n3 3 5\n2 2 7\n");
    for text in [&*sparse, "0,0,2\n0,7,0\n4,0,5\n"] {
        assert_eq!(
            dense(Matrix::read(input(text), &chosen).unwrap()),
            [5.0, 4.0, 2.0, 0.0].map(Complex64::from)
        );
    }
    for (text, part) in [
        (format!("{BANNER} real general\n2 3 0\n"), "square"),
        (format!("{BANNER} real general\n2 2 1\n2 1 nan\n"), "row 2, column 1"),
    ] {
        assert!(
            Matrix::read(input(text), &ReadOptions::default())
                .unwrap_err()
                .to_string()
                .contains(part)
        );
    }
}

#[test]
fn an_option_for_edges_is_not_ignored() {
    assert_refused(
        format!("{BANNER} real general\n2 2 0\n"),
        &options(|o| o.undirected = true),
        &["--undirected"],
    );
}

#[test]
fn text_tells_the_digits_that_were_written() {
    let decimal = |digits, last_place| Precision::Decimal { digits, last_place };
    for (text, precision) in [
        ("1,200\n200,1\n", Precision::Integer),
        ("1.500000,0.000012\n0.000000,-12.250000\n", decimal(8, -6)),
        ("1.23457e-05,100000\n0.5,123457\n", decimal(6, -10)),
        ("a;b\n1,25;2\n3;4\n", decimal(3, -2)),
        ("(1.5+2.125j),0\n0,1\n", decimal(4, -3)),
        (&format!("{BANNER} real general\n2 2 2\n1 1 1\n2 2 0.12345678D+02\n"), decimal(8, -6)),
    ] {
        assert_eq!(matrix(text).precision(), precision, "{text}");
    }
    let corner = options(|o| o.columns = vec!["1-2".into()]);
    for (code, precision) in [
        ("i2", Precision::Integer),
        ("f2", Precision::Half),
        ("c8", Precision::Single),
        ("f16", Precision::Double),
    ] {
        let input = Input::open(&fixtures().join(format!("counting_{code}.npy"))).unwrap();
        assert_eq!(Matrix::read(input, &corner).unwrap().precision(), precision);
    }
}

#[test]
fn fortran_cards_are_read_by_their_widths() {
    let cards = |sizes: &str, body: &str| format!("A title\n 4 1 1 1{sizes}\n{body}");
    let packed = cards(
        " 1",
        "RSA 2 2 3 0\n(3I1) (3I1) (1P,3D9.2) (2E9.2)\nF 1 0\n134\n122\n 1.50D+00-2.50-100    40.00\n 1.0 2.0\n",
    );
    let table = read(packed);
    assert_eq!(table.rows(), [[1.5, -2.5e-100], [-2.5e-100, 4.0]]);
    assert!(table.notes.contains("right-hand"));
    assert_eq!(
        read(cards("", "pza 2 2 1 0\n(40I2) (40I2)\n 1 2 2\n 2\n")).rows(),
        [[0.0, -1.0], [1.0, 0.0]]
    );
    let hermitian =
        matrix(&cards("", "cha 2 2 1 0\n(3I2) (3I2) (2E8.1)\n 1 2 2\n 2\n 1.0E+00 2.0E+00\n"));
    assert_eq!(dense(hermitian)[1..3], [Complex64::new(1.0, -2.0), Complex64::new(1.0, 2.0)]);
    for (body, part) in [
        ("RSE 2 2 1 3\n(3I2) (3I2) (2E8.1)\n", "elements"),
        ("pua 2 2 1 0\n(3I2) (3I2)\n 1 2 2\n 3\n", "line 6, column 1"),
        ("pua 2 2 1 0\n(3I2) (3I2)\n 2 1 2\n 1\n", "pointers"),
    ] {
        assert_refused(cards("", body), &ReadOptions::default(), &[part]);
    }
}

#[test]
fn points_come_from_xyz_or_a_table() {
    let points = |text: &str| Points::read(input(text), &ReadOptions::default());
    let frames = points("2\n\nO 0 0 0.1173 -0.8\nH 0.0 0.7572 -4.692e-1\n2\nnext\n").unwrap();
    assert_eq!(
        (frames.symbols().unwrap(), frames.positions()[1]),
        (&["O", "H"].map(String::from)[..], [0.0, 0.7572, -0.4692])
    );
    assert_eq!(frames.precision(), Precision::Decimal { digits: 4, last_place: -4 });
    assert_eq!(points("1\n\"1 2\n8 1 2 3\n").unwrap().symbols().unwrap(), ["8"]);
    let flat = points(",x,y\n0,1.5,2\n1,3,4\n").unwrap();
    assert_eq!(
        (flat.symbols(), flat.dimension(), flat.positions()),
        (None, 2, &[[1.5, 2.0, 0.0], [3.0, 4.0, 0.0]][..])
    );
    assert_eq!(points("1\n2\n3\n").unwrap().positions().len(), 3);
    for (text, part) in [
        ("3\n\nO 0 0 0\n", "cut short"),
        ("1\n\nO 0 0 0\nH 1 1 1\n", "more follow"),
        ("1\n\nO 0 x 0\n", "line 3, column 3"),
        ("1,2,3,4\n", "at most 3"),
    ] {
        assert!(points(text).unwrap_err().to_string().contains(part), "{text}");
    }
}
