use std::fs;
use std::path::Path;

use ad_io::{Destination, Kind, Number, Schema, TableWriter};
use num_complex::Complex64;

use crate::support::read_file;

pub(crate) fn writer(path: &Path, schema: &Schema) -> TableWriter {
    let format = path.extension().unwrap().to_str().unwrap().parse().unwrap();
    TableWriter::new(Destination::create(path).unwrap(), format, schema).unwrap()
}

#[test]
fn an_unfinished_or_failed_file_leaves_the_old_one_and_no_litter() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["out.csv", "out.npy", "out.mtx"] {
        let path = folder.path().join(name);
        fs::write(&path, "earlier").unwrap();
        let mut output = writer(&path, &Schema::plain(2));
        output.write(&[1.0, 2.0]).unwrap();
        assert!(output.write(&[1.0, f64::INFINITY]).unwrap_err().to_string().contains("row 2"));
        drop(output);
        assert_eq!(fs::read_to_string(&path).unwrap(), "earlier");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
}

#[test]
fn earlier_rows_are_widened_when_later_ones_need_it() {
    let folder = tempfile::tempdir().unwrap();
    let rows = [Number::Integer(-3), Number::Real(0.5), Number::Complex(Complex64::I)];
    for name in ["out.npy", "out.mtx"] {
        let path = folder.path().join(name);
        let mut output = writer(&path, &Schema::plain(1));
        rows.iter().for_each(|&row| output.write(&[row]).unwrap());
        output.finish().unwrap();
        let table = read_file(&path);
        assert_eq!(table.kind, Kind::Complex);
        assert_eq!(table.numbers, rows.map(|row| Number::Complex(row.to_complex())));
    }
}

#[test]
fn hostile_names_stay_text_and_read_back() {
    let folder = tempfile::tempdir().unwrap();
    let names = [
        "#n",
        "=1+1",
        "@SUM(A1)",
        "'=x",
        "<script>",
        "a\"b",
        "two\nlines",
        "\x1b[31m",
        "7",
        "a;b c",
    ];
    let schema = Schema::named(names.len(), Some(names.map(String::from).into()));
    for name in ["out.csv", "out.tsv", "out.txt"] {
        let path = folder.path().join(name);
        let mut output = writer(&path, &schema);
        output.write(&[1.5; 10]).unwrap();
        output.finish().unwrap();
        assert_eq!(read_file(&path).schema, schema, "{name}");
    }
    let mut peer = csv::Reader::from_path(folder.path().join("out.csv")).unwrap();
    let seen: Vec<&str> = peer.headers().unwrap().iter().collect();
    assert_eq!(seen[1..3], ["'=1+1", "'@SUM(A1)"]);
    assert_eq!(seen[4..], names[4..]);
}

#[cfg(unix)]
#[test]
fn replacing_a_file_keeps_its_mode_and_links_to_it() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file.csv"), folder.path().join("link.csv"));
    fs::write(&file, "earlier").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    let mut output = writer(&link, &Schema::plain(1));
    output.write(&[7i64]).unwrap();
    output.finish().unwrap();
    assert_eq!(fs::read_to_string(&file).unwrap(), "7\n");
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn matrix_market_gets_a_standard_field_where_one_suffices() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.mtx");
    for (value, field) in [(7, "array integer"), (u64::MAX, "array unsigned-integer")] {
        let mut output = writer(&path, &Schema::plain(1));
        output.write(&[value]).unwrap();
        output.finish().unwrap();
        assert!(fs::read_to_string(&path).unwrap().contains(field));
    }
}

#[test]
fn a_formula_behind_a_blank_is_guarded_too() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.csv");
    let mut output = writer(&path, &Schema::named(2, Some(vec!["\t=1+1".into(), "\r@a".into()])));
    output.write(&[1i64, 2]).unwrap();
    output.finish().unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "\"'\t=1+1\",\"'\r@a\"\n1,2\n");
}

#[cfg(unix)]
#[test]
fn dangling_links_and_hard_links_are_written_through() {
    let folder = tempfile::tempdir().unwrap();
    let [file, link, twin] =
        ["file.csv", "link.csv", "twin.csv"].map(|name| folder.path().join(name));
    let write = |path: &Path, value: i64| {
        let mut output = writer(path, &Schema::plain(1));
        output.write(&[value]).unwrap();
        output.finish().unwrap();
    };
    std::os::unix::fs::symlink("file.csv", &link).unwrap();
    write(&link, 1234);
    assert!(link.is_symlink() && fs::read_to_string(&file).unwrap() == "1234\n");
    fs::hard_link(&file, &twin).unwrap();
    write(&twin, 7);
    assert_eq!(fs::read_to_string(&file).unwrap(), "7\n");
}
