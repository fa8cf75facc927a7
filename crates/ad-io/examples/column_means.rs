//! Prints the mean of each column of a file in any format, streaming its rows.
//!
//! `cargo run -p ad-io --example column_means -- examples/data/frets_heads.csv`

use std::path::PathBuf;

use ad_io::{Error, Input, Notify, ReadOptions, Table};

fn main() -> Result<(), Error> {
    let input = match std::env::args_os().nth(1) {
        Some(path) => Input::open(&PathBuf::from(path))?,
        None => Input::from_bytes("example", b"day;left;right\nMon;1,5;2\nTue;2,5;3\n".to_vec()),
    };
    let notify = Notify::new(|note| eprintln!("note: {note}"));
    let mut table = Table::open(input, &ReadOptions { notify, ..ReadOptions::default() })?;

    let (mut sums, mut count, mut batch) = (vec![0.0; table.columns()], 0, Vec::<f64>::new());
    while table.read(&mut batch)? {
        for row in batch.chunks(sums.len()) {
            sums.iter_mut().zip(row).for_each(|(sum, value)| *sum += value);
            count += 1;
        }
    }
    for (column, sum) in sums.iter().enumerate() {
        let name = table.schema().names.as_ref().map_or("", |names| &names[column]);
        println!("{:>3} {:12} {}", column + 1, name.escape_debug(), sum / f64::from(count));
    }
    Ok(())
}
