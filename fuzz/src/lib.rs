//! What the targets for file formats share.

use std::io::Cursor;

use ad_io::{Decimal, Format, Input, Notify, Number, ReadOptions, Table};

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
        graph: format.is_none(),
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
    let outcome = Table::open(input, &options).and_then(|mut table| {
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

fn assert_printable(message: &str) {
    assert!(!message.contains(char::is_control), "{message:?}");
}
