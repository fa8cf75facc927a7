//! `algdiv estimate`

use ad_io::{Schema, Table, Value};
use algebraic_diversity::discovery::estimate::{self, EstimateOptions};
use algebraic_diversity::front::{estimate_text, sample_warnings};
use algebraic_diversity::linalg::{Scalar, c64};

use crate::error::{Context, Result};
use crate::options::{InputArgs, OutputArgs, ThreadArgs};
use crate::save::write_matrix;
use crate::{load, terminal};

pub(super) const EXAMPLES: &str = "\
Examples:
  algdiv estimate samples.csv -o covariance.csv
  algdiv estimate ring.npy -o covariance.npy --group D24
  algdiv estimate heads.csv --group '(l1 l2)(b1 b2)'

The chosen class and the weights go to standard error.";

#[derive(clap::Args)]
#[command(mut_arg("file", |file| file.required(true)))]
pub(super) struct Args {
    #[command(flatten)]
    output: OutputArgs,

    /// A known symmetry, under which the estimate is then invariant; cycles may use column names
    #[arg(long, value_name = "SPEC")]
    group: Option<String>,

    /// Seed of the search for a group
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// Multiplications that each search for a group may spend; 0 for no search
    #[arg(long, value_name = "N", value_parser = crate::options::parse_count)]
    work_limit: Option<u64>,

    #[command(flatten)]
    threads: ThreadArgs,

    #[command(flatten)]
    input: InputArgs,
}

pub(super) fn run(args: &Args) -> Result<()> {
    args.threads.run(|| {
        let table = args.input.open()?;
        load::check_columns(&table, estimate::MAX_VARIABLES)?;
        if table.is_complex() { write::<c64>(table, args) } else { write::<f64>(table, args) }
    })
}

fn write<T: Scalar + Value>(mut table: Table, args: &Args) -> Result<()> {
    let names = table.schema().names.clone();
    let writer = args.output.create(&Schema::named(table.columns(), names.clone()))?;
    let mut options = EstimateOptions::default().seed(args.seed);
    if let Some(spec) = &args.group {
        options = options.group(load::group_on_columns(spec, &table)?);
    }
    if let Some(work_limit) = args.work_limit {
        options = options.work_limit(work_limit);
    }
    let samples = load::samples::<T>(&mut table, Vec::new())?;
    sample_warnings(&samples, names.as_deref())
        .iter()
        .for_each(|warning| terminal::warning(warning));
    let estimate = estimate::covariance(&samples, &options).about(table.name())?;
    write_matrix(writer, estimate.covariance())?;
    terminal::aside(&terminal::styled(&estimate_text(&estimate, names.as_deref())));
    Ok(())
}
