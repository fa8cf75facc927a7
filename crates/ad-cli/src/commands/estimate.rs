//! `algdiv estimate`

use ad_io::{Schema, Table, Value};
use algebraic_diversity::discovery::estimate::{self, EstimateOptions};
use algebraic_diversity::front::words::counted;
use algebraic_diversity::front::{estimate_text, sample_warnings};
use algebraic_diversity::{MatRef, Samples, Scalar, c64};

use crate::error::{Context, Result};
use crate::options::{InputArgs, OutputArgs, ThreadArgs};
use crate::save::write_matrix;
use crate::{load, terminal};

pub(super) const EXAMPLES: &str = "\
Examples:
  algdiv estimate samples.csv -o covariance.csv
  algdiv estimate ring.npy -o covariance.npy --group D24
  algdiv estimate heads.csv --group '(l1 l2)(b1 b2)'

Rows with missing values are used too. The chosen class and the weights go to standard error.";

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
        let table = args.input.open_with_gaps()?;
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
    let (samples, patchy) = read::<T>(&mut table)?;
    let patchy =
        MatRef::from_row_major_slice(&patchy, patchy.len() / table.columns(), table.columns());
    if patchy.nrows() == 0 {
        load::check_rows(&samples, &table)?;
        sample_warnings(&samples, names.as_deref())
            .iter()
            .for_each(|warning| terminal::warning(warning));
    } else {
        let (some, all) = (patchy.nrows(), counted(patchy.nrows() + samples.count(), "row"));
        terminal::note(&format!(
            "{}: values are missing in {some} of {all}; the rest of each is used, and --drop-missing drops it",
            table.name()
        ));
    }
    let estimate =
        estimate::covariance_with_gaps(&samples, patchy, &options).about(table.name())?;
    write_matrix(writer, estimate.covariance())?;
    terminal::aside(&terminal::styled(&estimate_text(&estimate, names.as_deref())));
    Ok(())
}

/// The summary of the complete rows, and the others one after another.
fn read<T: Scalar + Value>(table: &mut Table) -> Result<(Samples<T>, Vec<T>)> {
    let mut samples = Samples::new(table.columns()).about(table.name())?;
    let (mut rows, mut patchy) = (Vec::new(), Vec::new());
    while table.read(&mut rows)? {
        for row in rows.chunks(table.columns()) {
            match row.iter().all(|&value| Scalar::is_finite(value)) {
                true => samples.push_rows(row).about(table.name())?,
                false => patchy.extend_from_slice(row),
            }
        }
        rows.clear();
    }
    Ok((samples, patchy))
}
