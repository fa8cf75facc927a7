//! `algdiv discover`

mod args;
mod json;
mod progress;
mod text;
mod warnings;

use std::path::PathBuf;

use algebraic_diversity::linalg::check_hermitian;
use algebraic_diversity::{Fit, HERMITIAN_TOLERANCE, MatRef, Samples, Scalar, c64};

use crate::error::{Context, Error, Result};
use crate::formats::{Table, Value};
use crate::load::{self, Head, Square};
use crate::save::PendingFile;
use crate::terminal;
pub(super) use args::Args;
use args::Kind;
use progress::ProgressBar;

pub(super) const EXAMPLES: &str = "\
Examples:
  algdiv discover patches.npy --save model.json --report out.html
  algdiv discover survey.csv --standardize --drop-missing
  algdiv discover covariance.csv --samples 200
  algdiv discover network.edges --json
  algdiv discover weights.mtx --input graph --tolerance 0.05
  algdiv discover heads.csv --group '(l1 l2)(b1 b2)'";

enum Data<T> {
    Samples(Box<Samples<T>>),
    Matrix(Square<T>),
    Graph(Square<T>),
}

/// A fit, and what the text and the JSON say beside it.
struct Answer<'a, T> {
    fit: Fit<T>,
    args: &'a Args,
    file: &'a str,
    names: Option<&'a [String]>,
    /// What the file was read as; a covariance with `--samples` is a matrix.
    kind: Kind,
    is_assumed: bool,
    warnings: Vec<String>,
}

pub(super) fn run(args: &Args) -> Result<()> {
    if args.samples.is_some() && args.kind.is_some_and(|kind| kind != Kind::Matrix) {
        return Err(Error::usage("--samples describes a covariance, so it needs --input matrix"));
    }
    if args.save.is_some() && args.save == args.report {
        return Err(Error::usage("--save and --report name the same file"));
    }
    let resolved = |path: &PathBuf| path.canonicalize().ok();
    let input = args.input.file.as_ref().and_then(resolved);
    if args.save.iter().chain(&args.report).any(|path| input.is_some() && resolved(path) == input) {
        return Err(Error::usage("the output would replace the input; give it another name"));
    }
    args.threads.start()?;
    let table = args.input.open_with(args.kind == Some(Kind::Graph))?;
    if table.is_complex() { discover::<c64>(table, args) } else { discover::<f64>(table, args) }
}

fn discover<T: Scalar + Value>(mut table: Table, args: &Args) -> Result<()> {
    let model_file = PendingFile::create(args.save.as_deref())?;
    let report_file = PendingFile::create(args.report.as_deref())?;
    let (file, names) = (table.name().to_owned(), table.schema().names.clone());
    let answer = answer::<T>(&mut table, args, &file, names.as_deref())?;
    answer.warnings.iter().for_each(|warning| terminal::warning(warning));

    // Nothing is replaced until everything that can fail has been done.
    let printed = if args.json { json::render(&answer)? } else { text::render(&answer) };
    let mut filled = Vec::new();
    if let Some(pending) = report_file {
        let page = crate::report::render(&answer.fit, answer.names, &file).about(&file)?;
        filled.push(pending.fill(&page)?);
    }
    if let Some(pending) = model_file {
        let mut model = answer.fit.into_model();
        if let Some(names) = answer.names {
            model = model.with_variable_names(names.to_vec()).about(&file)?;
        }
        filled.push(pending.fill(&model.to_json())?);
    }
    filled.into_iter().try_for_each(|file| file.commit())?;
    terminal::print(&printed)
}

fn answer<'a, T: Scalar + Value>(
    table: &mut Table,
    args: &'a Args,
    file: &'a str,
    names: Option<&'a [String]>,
) -> Result<Answer<'a, T>> {
    let mut options = args.fit_options();
    if let Some(spec) = &args.group {
        options = options.group(load::group_on_columns(spec, table)?);
    }
    let implied = args.samples.map(|_| Kind::Matrix).or(table.is_graph().then_some(Kind::Graph));
    let stated = args.kind.or(implied);
    let (kind, data) = read::<T>(table, stated, args.samples)?;

    let bar = ProgressBar::start();
    let options = options.progress(bar.hook());
    let (fit, mut warnings) = match &data {
        Data::Samples(samples) => {
            (Fit::from_samples(samples, &options), load::warnings(samples, names))
        }
        Data::Matrix(matrix) => (Fit::from_matrix(matrix.view(), &options), Vec::new()),
        Data::Graph(adjacency) => (Fit::from_graph(adjacency.view(), &options), Vec::new()),
    };
    let fit = fit.about(file)?;
    warnings.extend(warnings::unequal_scales(&fit));
    warnings.extend(warnings::cut_short(&fit));
    Ok(Answer { fit, args, file, names, kind, is_assumed: stated.is_none(), warnings })
}

fn read<T: Scalar + Value>(
    table: &mut Table,
    kind: Option<Kind>,
    samples: Option<u64>,
) -> Result<(Kind, Data<T>)> {
    let as_samples = |table: &mut Table, read| {
        Ok((Kind::Samples, Data::Samples(Box::new(load::samples(table, read)?))))
    };
    load::check_columns(table, algebraic_diversity::MAX_VARIABLES)?;
    let Some(kind) = kind else {
        let is_hermitian =
            |matrix: MatRef<'_, T>| check_hermitian(matrix, HERMITIAN_TOLERANCE).is_ok();
        let head = Head::read(table)?;
        let is_square = head.rows.len() == table.columns().pow(2);
        return match head.into_square_if(table, is_hermitian) {
            Ok(matrix) => Ok((Kind::Matrix, Data::Matrix(matrix))),
            Err(head) => {
                if is_square {
                    terminal::note(&format!(
                        "{}: it is square but not Hermitian, so its rows are read as samples; pass \
                         --input graph for a directed graph",
                        table.name()
                    ));
                }
                as_samples(table, head.rows)
            }
        };
    };
    if kind == Kind::Samples {
        return as_samples(table, Vec::new());
    }
    let matrix = Head::read(table)?.into_square(table)?;
    let data = match samples {
        Some(count) => {
            let count = usize::try_from(count).unwrap_or(usize::MAX);
            Data::Samples(Box::new(
                Samples::from_covariance(matrix.view(), count).about(table.name())?,
            ))
        }
        None if kind == Kind::Graph => Data::Graph(matrix),
        None => Data::Matrix(matrix),
    };
    Ok((kind, data))
}
