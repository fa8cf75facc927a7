//! `algdiv apply`

use std::path::{Path, PathBuf};

use ad_io::{Schema, Table, Value};
use algebraic_diversity::front::words::{counted, printable};
use algebraic_diversity::transforms::Sample;
use algebraic_diversity::{Model, ModelPlanOptions, c64};
use clap::ValueHint;

use crate::error::{Context, Error, Result};
use crate::load;
use crate::options::{InputArgs, OutputArgs};

pub(super) const EXAMPLES: &str = "\
Examples:
  algdiv apply model.json samples.csv -o coefficients.npy
  algdiv apply model.json coefficients.npy -o samples.csv --inverse
  algdiv apply model.json noisy.npy -o smooth.npy --keep 10
  algdiv apply model.json - --whiten < samples.csv

No mean is subtracted without --center. Columns are matched by name if the model and the file have names.";

#[derive(clap::Args)]
#[command(mut_arg("file", |file| file.required(true).index(2)))]
pub(super) struct Args {
    /// A model saved by `discover` or `group`
    #[arg(index = 1, value_hint = ValueHint::FilePath)]
    model: PathBuf,

    #[command(flatten)]
    output: OutputArgs,

    /// Turn coefficients back into rows
    #[arg(long, group = "operation")]
    inverse: bool,

    /// Scale each coefficient to variance 1; one that has no variance becomes 0
    #[arg(long, group = "operation")]
    whiten: bool,

    /// Replace each row b by the x with Rx = b, for the model's covariance R; by least squares
    /// if R is singular
    #[arg(long, group = "operation")]
    solve: bool,

    /// Replace each row by its part along the K strongest basis vectors
    #[arg(long, value_name = "K", group = "operation")]
    keep: Option<usize>,

    /// Subtract the mean of the samples that the model was fitted to, and add it back to signals
    #[arg(long)]
    center: bool,

    /// Take the columns in their order, whatever their names
    #[arg(long)]
    by_position: bool,

    #[command(flatten)]
    input: InputArgs,
}

pub(super) fn run(args: &Args) -> Result<()> {
    if args.model == Path::new("-") && args.input.path()? == args.model {
        return Err(Error::usage("the model and the rows cannot both come from standard input"));
    }
    let model = load::model(&args.model)?;
    let mut table = args.input.open()?;
    if let Some(names) = model.variable_names().filter(|_| !args.inverse && !args.by_position) {
        table.select_by_name(names)?;
    }
    if table.columns() != model.len() {
        return Err(Error::failure(format!(
            "{}: it has {} but the model takes {}; choose them with --columns, or pass --transpose",
            table.name(),
            counted(table.columns(), "column"),
            model.len()
        )));
    }
    if table.is_complex() || !model.recipe().is_real() {
        stream::<c64>(&model, table, args)
    } else {
        stream::<f64>(&model, table, args)
    }
}

fn stream<S: Sample + Value>(model: &Model, mut table: Table, args: &Args) -> Result<()> {
    let subject = printable(&args.model.to_string_lossy());
    let plan = model
        .plan_with_options::<S>(&ModelPlanOptions::default().center(args.center).live_only(true))
        .about(&subject)?;
    let mut writer = args.output.create(&result_schema(model, table.schema(), args))?;
    let mut rows = Vec::new();
    while table.read(&mut rows)? {
        match args.keep {
            Some(count) => plan.keep_strongest(&mut rows, count),
            None if args.inverse => plan.inverse(&mut rows),
            None if args.whiten => plan.whiten(&mut rows),
            None if args.solve => plan.solve(&mut rows),
            None => plan.forward(&mut rows),
        }
        .about(&subject)?;
        writer.write(&rows)?;
    }
    Ok(writer.finish()?)
}

/// The result has the input's shape, and names only if its columns are variables again.
fn result_schema(model: &Model, input: &Schema, args: &Args) -> Schema {
    let of_model = || model.variable_names().map(<[String]>::to_vec);
    let names = if args.inverse {
        of_model()
    } else if args.solve || args.keep.is_some() {
        input.names.clone().or_else(of_model)
    } else {
        None
    };
    let mut schema = input.clone();
    schema.names = names;
    schema
}
