//! What the targets for file formats share.

use std::io::Cursor;

use ad_io::{
    Decimal, Document, Entries, Format, Input, Matrix, Notify, Number, ParallelEdges, ReadOptions,
};

/// Reads `data` as a file and checks what a table promises. Its last byte chooses the options.
///
/// `compact` formats can announce a huge matrix in a few bytes, so they are not transposed, and
/// only the first rows of any table are read.
pub fn check_reader(data: &[u8], format: Option<Format>, compact: bool) {
    const MOST_VALUES: usize = 1 << 14;
    let Some((&flags, bytes)) = data.split_last() else { return };
    // A sample file ends in a line feed, which then stands for the default options.
    let flag = |bit: u8| (flags ^ b'\n') >> bit & 1 == 1;
    let options = ReadOptions {
        format,
        graph: format.is_none() && !flag(1),
        maybe_graph: flag(1),
        parallel_edges: (compact && flag(4)).then_some(ParallelEdges::Sum),
        colour_by: (compact && flag(1) && flag(3)).then(|| "side".to_owned()),
        directed: compact && flag(0),
        transpose: !compact && flag(0),
        drop_missing: !compact && flag(1),
        header: flag(2).then_some(flag(3)),
        decimal: flag(4).then_some(if flag(3) { Decimal::Comma } else { Decimal::Point }),
        columns: if flag(5) { vec!["2,1".to_owned()] } else { Vec::new() },
        skip_rows: flag(6).into(),
        notify: Notify::new(assert_printable),
        ..ReadOptions::default()
    };
    let input = if flag(7) {
        Input::from_stream("input", Cursor::new(bytes.to_vec()))
    } else {
        Input::from_bytes("input", bytes.to_vec())
    };
    let outcome = Document::open(input, &options).and_then(|document| {
        if document.columns() > MOST_VALUES && document.is_sparse() {
            return Ok(());
        } else if document.is_sparse() && bytes.len() % 3 == 0 {
            return document.into_matrix().map(check_matrix);
        }
        let mut table = document.into_table()?;
        // Batches of reals take a faster path through plain lines.
        if bytes.len() % 2 == 0 {
            let mut batch: Vec<f64> = Vec::new();
            assert!(table.read(&mut batch)? && batch.len().is_multiple_of(table.columns()));
            assert!(batch.iter().all(|value| value.is_finite()));
            return Ok(());
        }
        let mut rows: Vec<Number> = Vec::new();
        while rows.len() < MOST_VALUES && table.append_row(&mut rows)? {}
        assert!(!rows.is_empty() && rows.len().is_multiple_of(table.columns()));
        assert!(rows.iter().all(|number| number.to_complex().is_finite()));
        assert!(table.schema().names.as_ref().is_none_or(|names| names.len() == table.columns()));
        Ok(())
    });
    if let Err(error) = outcome {
        assert_printable(&error.to_string());
    }
}

fn check_matrix(matrix: Matrix) {
    let order = matrix.order();
    assert!(matrix.names().is_none_or(|names| names.len() == order));
    assert!(matrix.colours().is_none_or(|colours| colours.len() == order));
    let (pattern, entries) = matrix.into_parts();
    let pattern = pattern.expect("the file is sparse");
    let good: Vec<bool> = match entries {
        Entries::Real(values) => values.iter().map(|x| x.is_finite() && *x != 0.0).collect(),
        Entries::Complex(values) => {
            values.iter().map(|z| z.is_finite() && *z != 0.0.into()).collect()
        }
    };
    assert!(!good.contains(&false) && good.len() == pattern.columns.len());
    assert_eq!(pattern.row_starts[order..], [good.len()]);
    for ends in pattern.row_starts.windows(2) {
        let row = &pattern.columns[ends[0]..ends[1]];
        assert!(row.is_sorted_by(|a, b| a < b) && row.iter().all(|&j| (j as usize) < order));
    }
}

/// A zip archive of the members in `NAME` `||||` `CONTENT` `||||` `NAME` ….
pub fn packed(mut rest: &[u8]) -> Vec<u8> {
    let mut next = || {
        let (piece, after) = rest.split_at(rest.windows(4).position(|mark| mark == b"||||")?);
        rest = &after[4..];
        Some(piece)
    };
    let (mut archive, mut directory, mut count) = (Vec::new(), Vec::new(), 0u16);
    while let (Some(name), Some(content)) = (next(), next()) {
        let len = content.len() as u32;
        let sizes =
            [crc32fast::hash(content), len, len, name.len() as u32].map(u32::to_le_bytes).concat();
        let offset = (archive.len() as u32).to_le_bytes();
        directory.extend([b"PK\x01\x02", &[0; 12][..], &sizes, &[0; 10], &offset, name].concat());
        archive.extend([b"PK\x03\x04", &[0; 10][..], &sizes, name, content].concat());
        count += 1;
    }
    let places = [directory.len(), archive.len()].map(|len| (len as u32).to_le_bytes()).concat();
    let end = [b"PK\x05\x06", &[0; 6][..], &count.to_le_bytes(), &places, &[0; 2]].concat();
    [archive, directory, end].concat()
}

fn assert_printable(message: &str) {
    assert!(!message.contains(char::is_control), "{message:?}");
}
