use std::io::Cursor;

use ad_io::{Input, ReadOptions};

use crate::support::{assert_refused, fixtures, read, read_fixture, try_read};

fn npy(descr: &str, fortran: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': {descr}, 'fortran_order': {fortran}, 'shape': {shape}}}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data]
        .concat()
}

#[test]
fn signs_flags_and_shapes_are_kept() {
    assert_eq!(read_fixture("negative.npy").rows(), [[-1.0, -2.0, -3.0], [-4.0, -5.0, -6.0]]);
    assert_eq!(read_fixture("flags.npy").rows(), [[0.0, 1.0, 0.0], [1.0, 0.0, 1.0]]);
    let vector = read_fixture("vector.npy");
    assert!(vector.schema.is_vector && vector.rows() == [[0.5, -1.5, 2.5]]);
    let cube = read_fixture("cube_fortran.npy");
    assert_eq!(cube.schema.row_shape, [2, 3]);
    assert_eq!(cube.rows().concat(), (0..12).map(f64::from).collect::<Vec<_>>());
    assert_eq!(read(npy("'|u1'", "False", "(1L, 2L)", &[7, 8])).rows(), [[7.0, 8.0]]);
}

#[test]
fn fields_of_a_structured_array_are_named_columns() {
    let table = read_fixture("records.npy");
    assert_eq!(
        (table.names(), table.rows()),
        ("größe|n".into(), vec![vec![1.5, 2.0], vec![3.0, -4.0]])
    );
    assert!(table.notes.contains("`id`"));
}

#[test]
fn a_pipe_reads_as_a_file_does() {
    let piped =
        |bytes| try_read(Input::from_stream("in", Cursor::new(bytes)), &ReadOptions::default());
    for name in ["cube_fortran.npy", "counting_f8.npy"] {
        let mut bytes = std::fs::read(fixtures().join(name)).unwrap();
        assert_eq!(piped(bytes.clone()).unwrap().numbers, read_fixture(name).numbers);
        bytes.pop();
        assert!(piped(bytes).unwrap_err().to_string().contains("cut short"));
    }
}

#[test]
fn fortran_order_is_right_across_blocks() {
    const ROWS: u64 = 2_200_000;
    let data: Vec<u8> = (0..2 * ROWS).flat_map(u64::to_le_bytes).collect();
    let table = read(npy("'<i8'", "True", &format!("({ROWS}, 2)"), &data));
    let expected = (0..ROWS).flat_map(|row| [row as f64, (ROWS + row) as f64]);
    assert!(table.numbers.iter().map(|number| number.to_complex().re).eq(expected));
}

#[test]
fn faults_are_refused_before_anything_is_allocated() {
    for (bytes, part) in [
        (npy("'<f8'", "False", "(1000000000000, 4)", &[0; 64]), "cut short"),
        (npy("'<f8'", "True", "(2, 4294967296, 4294967296)", &[]), "limit"),
        (npy("'<f8'", "False", "(0, 3)", &[]), "empty"),
        (npy("'|O'", "False", "(1,)", &[]), "astype"),
        (npy("'<f8'", "False", "(1, 1)", &f64::NAN.to_le_bytes()), "row 1, column 1"),
        (npy(&"[".repeat(5000), "False", "(1,)", &[]), "damaged"),
        (b"\x93NUMPY\x02\x00\xff\xff\xff\xff".to_vec(), "limit"),
        (b"\x93NUMPY\x09\x00".to_vec(), "newer"),
    ] {
        assert_refused(bytes, &ReadOptions::default(), &[part]);
    }
}

#[test]
fn flags_and_field_names_are_read_as_numpy_reads_them() {
    assert_eq!(read(npy("'|b1'", "False", "(3,)", &[0, 2, 255])).rows(), [[0.0, 1.0, 1.0]]);
    let escaped = npy(r"[('a\xa0b\tc\u200b\'', '|u1')]", "False", "(1,)", &[7]);
    assert_eq!(read(escaped).names(), "a\u{a0}b\tc\u{200b}'");
}

#[test]
fn a_long_double_is_told_by_its_values() {
    // IEEE binary128 of a double that is not zero, as 64-bit ARM stores it.
    let quadruple = |x: f64| {
        let bits = u128::from(x.to_bits());
        if x == 0.0 {
            0
        } else {
            bits >> 63 << 127 | ((bits >> 52 & 0x7ff) + 16383 - 1023) << 112 | (bits << 76 >> 16)
        }
    };
    for values in [[1.0, -2.0, 0.0], [0.1, 1e-300, -3e200], [0.0; 3]] {
        let little: Vec<u8> = values.iter().flat_map(|&x| quadruple(x).to_le_bytes()).collect();
        let big: Vec<u8> = values.iter().flat_map(|&x| quadruple(x).to_be_bytes()).collect();
        assert_eq!(read(npy("'<f16'", "False", "(3,)", &little)).rows(), [values]);
        assert_eq!(read(npy("'>f16'", "False", "(3,)", &big)).rows(), [values]);
    }
    let padded = [0x4001_0000_1234_3fff_u128 << 64 | 1 << 63, 0x4001_0000_1234_0000 << 64];
    assert_eq!(
        read(npy("'<f16'", "False", "(2,)", &padded.map(u128::to_le_bytes).concat())).rows(),
        [[1.0, 0.0]]
    );
    let two_doubles = [1.5f64, 0.0].map(f64::to_le_bytes).concat();
    assert_refused(
        npy("'<f16'", "False", "(1,)", &two_doubles),
        &ReadOptions::default(),
        &["astype"],
    );
}
