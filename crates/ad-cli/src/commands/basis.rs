//! `algdiv basis`

use std::path::PathBuf;

use ad_io::{Schema, Value};
use algebraic_diversity::front::labels_json;
use algebraic_diversity::front::words::printable;
use algebraic_diversity::{Error, Model, Scalar, c64};
use clap::ValueHint;

use crate::error::{Context, Result};
use crate::options::OutputArgs;
use crate::save::write_matrix;
use crate::{load, terminal};

pub(super) const EXAMPLES: &str = "\
Examples:
  algdiv basis model.json -o u.npy     the basis vectors, as columns
  algdiv basis model.json --eigenvalues
  algdiv basis model.json --labels";

#[derive(clap::Args)]
pub(super) struct Args {
    /// A model saved by `discover` or `group`
    #[arg(value_hint = ValueHint::FilePath)]
    model: PathBuf,

    #[command(flatten)]
    output: OutputArgs,

    /// Write the variance of each coefficient instead, as one row
    #[arg(long)]
    eigenvalues: bool,

    /// Print each coefficient's component, frequency, scale and eigenvalue as JSON instead
    #[arg(long, conflicts_with_all = ["eigenvalues", "output", "to"])]
    labels: bool,
}

pub(super) fn run(args: &Args) -> Result<()> {
    let (model, subject) = (load::model(&args.model)?, printable(&args.model.to_string_lossy()));
    if args.labels {
        return terminal::print(&labels_json(&model));
    }
    if args.eigenvalues {
        let eigenvalues = model.eigenvalues().ok_or(Error::NoEigenvalues).about(&subject)?;
        let mut schema = Schema::plain(model.len());
        schema.is_vector = true;
        let mut writer = args.output.create(&schema)?;
        writer.write(eigenvalues)?;
        return Ok(writer.finish()?);
    }
    if model.standard_deviations().is_some() {
        terminal::note(&format!(
            "{subject}: `apply` divides each column by its standard deviation before using this basis"
        ));
    }
    let write = if model.recipe().is_real() { write_basis::<f64> } else { write_basis::<c64> };
    write(&model, &args.output, &subject)
}

fn write_basis<T: Scalar + Value>(model: &Model, output: &OutputArgs, subject: &str) -> Result<()> {
    let writer = output.create(&Schema::plain(model.len()))?;
    write_matrix(writer, model.recipe().basis::<T>().about(subject)?.as_ref())
}
