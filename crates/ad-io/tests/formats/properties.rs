//! Laws of the parsers: what is written is read back, and damage never causes a panic.

use std::fs;

use ad_io::{Delimiter, Format, Number, ReadOptions, Schema, Table};
use num_complex::Complex64;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::support::{fixtures, input, options, read, read_file, read_with};
use crate::writers::writer;

fn finite() -> impl Strategy<Value = f64> + Clone {
    use prop::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO
}

/// A number of columns, and whole rows of one kind of number.
fn tables() -> impl Strategy<Value = (usize, Vec<Number>)> {
    (1..6usize, 1..6usize).prop_flat_map(|(rows, columns)| {
        let complex =
            (finite(), finite()).prop_map(|(re, im)| Number::Complex(Complex64::new(re, im)));
        let numbers = prop_oneof![
            vec(any::<i64>().prop_map(Number::Integer), rows * columns),
            vec((1 << 63..=u64::MAX).prop_map(Number::Unsigned), rows * columns),
            vec(finite().prop_map(Number::Real), rows * columns),
            vec(complex, rows * columns),
        ];
        (Just(columns), numbers)
    })
}

fn samples() -> Vec<Vec<u8>> {
    let entries =
        [fixtures(), fixtures().join("brought")].map(|folder| fs::read_dir(folder).unwrap());
    let mut paths: Vec<_> = entries.into_iter().flatten().map(|e| e.unwrap().path()).collect();
    paths.sort();
    let edges = b"source,target,weight\na,b,1.5\nb,c,2\n".to_vec();
    paths.iter().filter_map(|path| fs::read(path).ok()).chain([edges]).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_format_returns_the_numbers_written(
        (columns, numbers) in tables(),
        extension in select(&["csv", "tsv", "txt", "npy", "mtx"][..]),
    ) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(format!("table.{extension}"));
        let mut output = writer(&path, &Schema::plain(columns));
        output.write(&numbers).unwrap();
        output.finish().unwrap();
        let table = read_file(&path);
        prop_assert_eq!((table.schema.columns(), table.numbers), (columns, numbers));
    }

    #[test]
    fn batches_agree_with_single_rows(
        fields in vec("-?[0-9]{1,4}|-?[0-9]{0,5}\\.[0-9]{1,18}|-?0\\.?0?|[-+]?[0-9]{1,22}(e-?[0-9])?", 60),
        oddity in select(&["", "-", ".", "1.2.3", "1e", "1e999", "nan", " 7", "7 ", "\"7\"", "7,7", "#7", "7\r"]),
        at in 30..90usize,
        end in select(&["\n", "\r\n"]),
    ) {
        let mut fields = fields;
        if let Some(field) = fields.get_mut(at) {
            *field = oddity.into();
        }
        let lines: Vec<String> = fields.chunks(3).map(|row| row.join(",") + end).collect();
        let text = format!("a,b,c{end}{}{}", format!("1.5,2,3{end}").repeat(70), lines.concat());
        let open = || Table::open(input(&text), &ReadOptions::default());
        let in_batches = open().and_then(|mut table| {
            let (mut all, mut batch) = (Vec::new(), Vec::<f64>::new());
            while table.read(&mut batch)? {
                all.extend(&batch);
            }
            Ok(all)
        });
        let shown = |rows: Result<Vec<f64>, ad_io::Error>| format!("{:?}", rows.map_err(|e| e.to_string()));
        prop_assert_eq!(shown(in_batches), shown(open().and_then(|mut table| table.read_all())));
    }

    #[test]
    fn the_dialect_changes_nothing(
        rows in (2..6usize).prop_flat_map(|width| vec(vec(-99_999..99_999i32, width), 2..8)),
        (separator, mark) in select(&[(",", "."), (", ", "."), (";", ","), (";", "."), ("\t", ","), (" ", "."), ("  ", ",")][..]),
        line_end in select(&["\n", "\r\n", "\r", "\n\n"][..]),
        (header, labels) in any::<(bool, bool)>(),
    ) {
        let rows: Vec<Vec<f64>> = rows.iter().map(|row| row.iter().map(|&n| f64::from(n) / 100.0).collect()).collect();
        let line = |label: &str, cells: Vec<String>| {
            let label = labels.then(|| label.to_owned());
            label.into_iter().chain(cells).collect::<Vec<_>>().join(separator) + line_end
        };
        let names = header.then(|| line("id", (0..rows[0].len()).map(|c| format!("v{c}")).collect()));
        let body = rows.iter().map(|row| line("case", row.iter().map(|x| format!("{x:.2}").replace('.', mark)).collect()));
        let table = read(names.into_iter().chain(body).collect::<String>());
        prop_assert_eq!((table.rows(), table.schema.names.is_some()), (rows, header));
    }

    #[test]
    fn quoting_agrees_with_the_csv_crate(names in vec("x[a-z,;\"\r\n\t é]{0,6}y", 1..5)) {
        let mut peer = csv::Writer::from_writer(Vec::new());
        peer.write_record(&names).unwrap();
        peer.write_record(names.iter().map(|_| "1")).unwrap();
        let comma = options(|o| o.delimiter = Some(Delimiter::Byte(b',')));
        prop_assert_eq!(read_with(peer.into_inner().unwrap(), &comma).schema.names, Some(names));
    }

    #[test]
    fn edges_coordinates_and_graph6_agree(n in 2..20usize, bits in vec(any::<bool>(), 192)) {
        let pairs = (0..n).flat_map(|j| (0..j).map(move |i| (i + 1, j + 1)));
        let edges: Vec<_> = pairs.zip(&bits).filter(|(_, bit)| **bit).map(|((i, j), _)| format!("{j} {i}\n")).collect();
        let sextet = |six: &[bool]| 63 + six.iter().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
        let data = bits.chunks(6).take((n * (n - 1) / 2).div_ceil(6)).map(sextet);
        let graph6: Vec<u8> = [63 + n as u8].into_iter().chain(data).collect();
        let expected = read(format!("%%MatrixMarket matrix coordinate pattern symmetric\n{n} {n} {}\n{}", edges.len(), edges.concat()));
        let listed = edges.concat() + &(1..=n).map(|vertex| format!("{vertex}\n")).collect::<String>();
        prop_assert_eq!(&read(graph6).numbers, &expected.numbers);
        prop_assert_eq!(&read_with(listed, &options(|o| o.format = Some(Format::Edges))).numbers, &expected.numbers);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 5000, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_file_gives_finite_rows_or_a_printable_error(
        mut bytes in select(samples()),
        edits in vec((any::<Index>(), 0..3u8, prop_oneof![any::<u8>(), select(&b"0129,;\"\n -.e#"[..])]), 1..5),
        graph in any::<bool>(),
    ) {
        for (index, edit, byte) in edits {
            let at = index.index(bytes.len());
            match edit {
                0 => bytes[at] = byte,
                1 => bytes.insert(at, byte),
                _ => bytes.truncate(at + 1),
            }
        }
        let mut rows: Vec<Complex64> = Vec::new();
        let outcome = Table::open(input(bytes), &ReadOptions { graph, ..ReadOptions::default() })
            .and_then(|mut table| Ok((table.read(&mut rows)?, table.columns())));
        match outcome {
            Ok((any, columns)) => prop_assert!(any && rows.len().is_multiple_of(columns) && rows.iter().all(|z| z.is_finite())),
            Err(error) => prop_assert!(!error.to_string().contains(char::is_control)),
        }
    }
}
