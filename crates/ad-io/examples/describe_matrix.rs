//! Describes a square matrix or a graph in any format, without expanding a sparse one.
//!
//! `cargo run -p ad-io --example describe_matrix -- examples/data/cube.edges`

use std::path::PathBuf;

use ad_io::{Error, Input, Matrix, Notify, ReadOptions};

fn main() -> Result<(), Error> {
    let input = match std::env::args_os().nth(1) {
        Some(path) => Input::open(&PathBuf::from(path))?,
        None => Input::from_bytes("example", b"source,target\nann,bob\nbob,cy\n".to_vec()),
    };
    let notify = Notify::new(|note| eprintln!("note: {note}"));
    let matrix =
        Matrix::read(input, &ReadOptions { maybe_graph: true, notify, ..ReadOptions::default() })?;
    println!("order {}, stored as {:?}", matrix.order(), matrix.precision());
    match matrix.into_parts().0 {
        Some(pattern) => println!("sparse, with {} entries", pattern.columns.len()),
        None => println!("dense"),
    }
    Ok(())
}
