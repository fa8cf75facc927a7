//! Files that NetworkX, igraph, pandas, SciPy and two writers of workbooks made: `make_brought.py`.
#![cfg(feature = "all-formats")]

use std::fs;
use std::io::Cursor;

use ad_io::{Document, Entries, Input, Matrix, Number, Precision, ReadOptions};
use num_complex::Complex64;

use crate::support::{Read, assert_refused, fixtures, options, ring, try_read};

const TABLE: [[f64; 3]; 4] =
    [[0.5, -1.25, 3.0], [4.5, 5.0, -6.5], [7.25, 0.75, 9.5], [1.5, 2.0, 0.25]];

fn bytes(name: &str) -> Vec<u8> {
    fs::read(fixtures().join("brought").join(name)).unwrap()
}

fn file(name: &str) -> Input {
    Input::from_bytes(name, bytes(name))
}

fn read(name: &str, change: impl FnOnce(&mut ReadOptions)) -> Read {
    let options = ReadOptions { maybe_graph: true, ..options(change) };
    try_read(file(name), &options).unwrap_or_else(|error| panic!("{error}"))
}

fn named(first_word: &str) -> Vec<String> {
    let entries = fs::read_dir(fixtures().join("brought")).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let names: Vec<_> = names.filter(|name| name.starts_with(first_word)).collect();
    assert!(names.len() > 2);
    names
}

#[test]
fn every_file_holds_what_was_saved() {
    let changed = |change: fn(usize, usize, f64) -> f64| -> Vec<Vec<f64>> {
        (0..5).map(|i| (0..5).map(|j| change(i, j, ring()[i][j])).collect()).collect()
    };
    let mut wrong = Vec::new();
    for (first_word, expected) in [
        ("ring", ring()),
        ("plain", changed(|_, _, weight| f64::from(weight > 0.0))),
        ("arrows", changed(|i, j, weight| if i < j { weight } else { 0.0 })),
        ("table", TABLE.map(Vec::from).into()),
    ] {
        for name in named(first_word) {
            let piped = Input::from_stream(&name, Cursor::new(bytes(&name)));
            match try_read(piped, &options(|o| o.maybe_graph = true)) {
                Ok(table) if table.rows() == expected => {}
                outcome => wrong.push(format!(
                    "{name}: {:?}",
                    outcome.map(|table| (table.rows(), table.notes))
                )),
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    let complex = [(1.0, 0.0), (2.0, -1.0), (0.0, 0.0), (0.0, 0.5)];
    for name in named("complex") {
        assert_eq!(
            read(&name, |_| ()).numbers,
            complex.map(|(re, im)| Number::Complex(Complex64::new(re, im))),
            "{name}"
        );
    }
}

#[test]
fn names_and_colours_come_from_attributes() {
    for format in ["graphml", "gexf", "gml", "net"] {
        let name = format!("ring_networkx.{format}");
        let table = read(&name, |_| ());
        assert_eq!(table.names(), "né 0|né 1|né 2|né 3|né 4", "{name}");
        assert!(table.notes.contains("`side`; --colour-by"), "{name}: {}", table.notes);
        let coloured =
            Matrix::read(file(&name), &options(|o| o.colour_by = Some("side".into()))).unwrap();
        assert_eq!(coloured.colours().unwrap(), [1, 1, 2, 2, 2], "{name}");
        assert_refused(
            bytes(&name),
            &options(|o| o.colour_by = Some("sied".into())),
            &["did you mean `side`"],
        );
        assert_refused(
            bytes(&name),
            &options(|o| o.weight = Some("cost".into())),
            &["`cost`", "`weight`"],
        );
        assert_eq!(
            read(&name, |o| o.weight = Some("none".into())).rows()[0],
            [0.0, 1.0, 0.0, 0.0, 1.0]
        );
        assert_eq!(
            read(&format!("arrows_networkx.{format}"), |o| o.undirected = true).rows(),
            ring()
        );
    }
    assert_eq!(read("tuples.txt", |_| ()).schema.names.unwrap()[1], "(0, 1)");
    assert_eq!(read("table_titled.xlsx", |_| ()).names(), "a|b|c <mm>");
    assert_eq!(
        read("table_dates.xlsx", |o| o.transpose = true).schema.names.unwrap()[3],
        "2024-01-04"
    );
}

#[test]
fn several_arrays_are_listed_and_one_is_chosen() {
    for format in ["npz", "mat", "xlsx"] {
        let name = format!("several.{format}");
        assert_refused(bytes(&name), &ReadOptions::default(), &["`x`", "--select"]);
        for choice in ["x", "X", "1"] {
            assert_eq!(read(&name, |o| o.select = Some(choice.into())).rows(), TABLE, "{name}");
        }
        assert_refused(bytes(&name), &options(|o| o.select = Some("y".into())), &["`y`", "`x`"]);
    }
    for name in ["several.npz", "several.mat"] {
        let cube = read(name, |o| o.select = Some("cube".into()));
        assert_eq!(
            (cube.rows().concat(), cube.schema.row_shape),
            ((0..12).map(f64::from).collect(), vec![2, 3])
        );
    }
    assert!(
        read("table_single.mat", |_| ())
            .notes
            .contains("skipped `fs` (1 x 1), `who` (not numbers)")
    );
    assert!(read("arrows_problem.mat", |_| ()).notes.contains("`Problem.A`"));
    assert_refused(
        bytes("several.xlsx"),
        &options(|o| o.select = Some("sums".into())),
        &["line 1, column 2", "formula"],
    );
}

#[test]
fn sparse_files_stay_sparse_and_tell_their_precision() {
    for name in named("arrows") {
        assert!(
            Document::open(file(&name), &ReadOptions::default()).unwrap().is_sparse(),
            "{name}"
        );
        let (pattern, entries) =
            Matrix::read(file(&name), &ReadOptions::default()).unwrap().into_parts();
        let pattern = pattern.unwrap();
        assert_eq!(
            (pattern.row_starts, pattern.columns),
            (vec![0, 2, 3, 4, 5, 5], vec![1, 4, 2, 3, 4]),
            "{name}"
        );
        assert_eq!(entries, Entries::Real(vec![2.5, 1.5, 1.5, 0.25, 1.5]), "{name}");
    }
    for (name, precision) in [
        ("ring_single.npz", Precision::Single),
        ("arrows_problem.mat", Precision::Double),
        ("plain_logical.mat", Precision::Integer),
        ("ring_networkx.gml", Precision::Decimal { digits: 2, last_place: -2 }),
    ] {
        assert_eq!(
            Matrix::read(file(name), &ReadOptions::default()).unwrap().precision(),
            precision,
            "{name}"
        );
    }
}

#[test]
fn a_file_that_is_cut_short_or_altered_is_refused() {
    for name in [
        "table_pandas.csv.gz",
        "arrows_csr.npz",
        "arrows_problem.mat",
        "table_titled.xlsx",
        "ring_networkx.graphml",
        "ring_networkx.gml",
        "arrows_scipy.rua",
    ] {
        let whole = bytes(name);
        assert_refused(&whole[..whole.len() * 4 / 5], &ReadOptions::default(), &["cut short"]);
    }
    let mut stored = bytes("arrows_csc.npz");
    let at = stored.windows(8).position(|word| word == 2.5f64.to_le_bytes()).unwrap();
    stored[at] = 1;
    assert_refused(stored, &ReadOptions::default(), &["checksum"]);
}
