//! `algdiv basis`

use std::path::PathBuf;

use algebraic_diversity::{Error, Model, Scalar, c64};
use clap::ValueHint;
use serde::Serialize;

use crate::error::{Context, Result};
use crate::formats::{Schema, Value, printable};
use crate::options::OutputArgs;
use crate::save::write_matrix;
use crate::show::json;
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
        return print_labels(&model);
    }
    if args.eigenvalues {
        let eigenvalues = model.eigenvalues().ok_or(Error::NoEigenvalues).about(&subject)?;
        let mut writer =
            args.output.create(&Schema { is_vector: true, ..Schema::plain(model.len()) })?;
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

fn print_labels(model: &Model) -> Result<()> {
    #[derive(Serialize)]
    struct Labels<'a> {
        components: Vec<usize>,
        frequencies: Vec<&'a [usize]>,
        scales: Vec<&'a [usize]>,
        eigenvalues: Option<&'a [f64]>,
        log_determinant: Option<f64>,
    }
    let labels = || model.labels().iter();
    json::print(&Labels {
        components: labels().map(|label| label.component()).collect(),
        frequencies: labels().map(|label| label.frequency()).collect(),
        scales: labels().map(|label| label.scale()).collect(),
        eigenvalues: model.eigenvalues(),
        log_determinant: model.log_determinant().ok(),
    })
}
