//! `algdiv convert`

use ad_io::{Kind, Number};

use crate::error::Result;
use crate::options::{InputArgs, OutputArgs};

pub(super) const EXAMPLES: &str = "\
Examples:
  algdiv convert export.csv                    see what is read from a file
  algdiv convert export.csv -o table.npy --drop-missing
  algdiv convert graph.g6 -o adjacency.mtx
  algdiv convert book.xlsx --sheet Results -o results.csv";

#[derive(clap::Args)]
#[command(mut_arg("file", |file| file.required(true)))]
pub(super) struct Args {
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub(super) fn run(args: &Args) -> Result<()> {
    let mut table = args.input.open()?;
    let mut writer = args.output.create(table.schema())?;
    let mut rows: Vec<Number> = Vec::new();
    while table.read(&mut rows)? {
        if table.kind() == Kind::Complex {
            rows.iter_mut().for_each(|number| *number = Number::Complex(number.to_complex()));
        }
        writer.write(&rows)?;
    }
    Ok(writer.finish()?)
}
