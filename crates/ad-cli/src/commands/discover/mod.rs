//! `algdiv discover`

mod args;
mod loaded;
mod sparse;

use ad_io::{Matrix, Table, Value};
use algebraic_diversity::front::{Answer, Kind, Subject};
use algebraic_diversity::{FitOptions, Scalar, c64};

use crate::error::{Context, Error, Result};
use crate::options::{InputArgs, Wanted};
use crate::progress::ProgressBar;
use crate::save::{self, PendingFile};
use crate::typed::{Typed, shell_word};
use crate::{load, terminal};
pub(super) use args::Args;

pub(super) const EXAMPLES: &str = "\
Examples:
  algdiv discover patches.npy --save model.json --report out.html
  algdiv discover survey.csv --standardize --drop-missing
  algdiv discover covariance.csv --samples 200
  algdiv discover network.edges --json
  algdiv discover weights.mtx --input graph --tolerance 0.05
  algdiv discover heads.csv --group '(l1 l2)(b1 b2)'";

pub(super) fn run(args: &Args, typed: &Typed) -> Result<()> {
    if args.samples.is_some() && args.kind().is_some_and(|kind| kind != Kind::Matrix) {
        return Err(Error::usage("--samples describes a covariance, so it needs --input matrix"));
    }
    if args.speaks_of_a_graph() && args.kind() != Some(Kind::Graph) {
        return Err(Error::usage(
            "--operator and colours describe a graph, so they need --input graph",
        ));
    }
    let outputs = [&args.save, &args.report, &args.orbits].into_iter().flatten();
    save::check_distinct(outputs, args.input.file.iter())?;
    args.threads.run(|| {
        let wanted = match args.kind() {
            Some(Kind::Graph) => Wanted::Graph,
            None if args.samples.is_none() => Wanted::Anything,
            _ => Wanted::Rows,
        };
        let document = args.input.read.document(args.input.path()?, wanted)?;
        let is_exact = args.samples.is_none() && args.kind() != Some(Kind::Samples);
        let (is_complex, source) = if is_exact && document.is_sparse_square() {
            let matrix = document.into_matrix()?;
            (matrix.is_complex(), Source::Sparse(matrix))
        } else {
            let table = document.into_table()?;
            (table.is_complex(), Source::Rows(Box::new(table)))
        };
        let discover = if is_complex { discover::<c64> } else { discover::<f64> };
        discover(source, args, typed)
    })
}

enum Source {
    Rows(Box<Table>),
    Sparse(Matrix),
}

fn discover<T: Scalar + Value>(source: Source, args: &Args, typed: &Typed) -> Result<()> {
    let model_file = PendingFile::create(args.save.as_deref())?;
    let report_file = PendingFile::create(args.report.as_deref())?;
    let orbits_file = PendingFile::create(args.orbits.as_deref())?;
    let (name, found) = match source {
        Source::Rows(mut table) => (table.name().to_owned(), answer::<T>(&mut table, args)),
        Source::Sparse(matrix) => {
            let bar = ProgressBar::start();
            (
                matrix.name().to_owned(),
                sparse::answer(matrix, shown(args.fit_options(), &bar), args),
            )
        }
    };
    let (kind, answer) = found?;
    answer.warnings().iter().for_each(|warning| terminal::warning(warning));

    // Nothing is replaced until everything that can fail has been done.
    let printed = if args.json {
        answer.json().map_err(Error::failure)?
    } else {
        let mut page = answer.text(args.verbose);
        if !args.is_group_only() {
            page.gap();
            page.whole_line("Next", &next_command(args, kind, typed));
        }
        terminal::styled(&page)
    };
    let mut filled = Vec::new();
    if let Some(pending) = report_file {
        filled.push(pending.fill(&answer.html().about(&name)?)?);
    }
    if let Some(pending) = orbits_file {
        filled.push(pending.fill_orbits(answer.fit().group())?);
    }
    if let Some(pending) = model_file {
        filled.push(pending.fill(&answer.into_model().about(&name)?.to_json())?);
    }
    filled.into_iter().try_for_each(|file| file.commit())?;
    terminal::print(&printed)
}

fn answer<T: Scalar + Value>(table: &mut Table, args: &Args) -> Result<(Kind, Answer<T>)> {
    let mut options = args.fit_options();
    if let Some(spec) = &args.group {
        options = options.group(load::group_on_columns(spec, table)?);
    }
    options = table.colours().into_iter().fold(options, FitOptions::vertex_colours);
    let implied = args.samples.map(|_| Kind::Matrix).or(table.is_graph().then_some(Kind::Graph));
    let stated = args.kind().or(implied);
    let (kind, data, precision) = loaded::read::<T>(table, stated, args.samples)?;
    let subject = Subject::new(table.name(), kind).assumed(stated.is_none());
    let subject = subject.names(table.schema().names.clone());

    let bar = ProgressBar::start();
    let answer = Answer::find(data.view(), &shown(options.precision(precision), &bar), subject);
    Ok((kind, answer.about(table.name())?))
}

fn shown(options: FitOptions, bar: &ProgressBar) -> FitOptions {
    options.progress(bar.hook()).stages(bar.stages())
}

/// Before a model is saved, the same command with `--save`; after, how to use the model.
fn next_command(args: &Args, kind: Kind, typed: &Typed) -> String {
    let Some(model) = &args.save else {
        let report = if args.report.is_some() { "" } else { " --report report.html" };
        return format!("algdiv {} --save model.json{report}", typed.line());
    };
    match args.input.file.as_deref().filter(|_| kind == Kind::Samples) {
        Some(file) => format!(
            "algdiv apply {} {}{} -o coefficients.npy",
            shell_word(model),
            shell_word(file),
            typed.options_of::<InputArgs>()
        ),
        None => format!("algdiv basis {} -o basis.npy", shell_word(model)),
    }
}
