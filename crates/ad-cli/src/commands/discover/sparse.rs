//! A file that gives only the non-zero entries of a square matrix or a graph.

use ad_io::Matrix;
use algebraic_diversity::front::{Answer, Data, Kind, Subject};
use algebraic_diversity::{FitOptions, Scalar};

use super::Args;
use crate::error::{Context, Error, Result};
use crate::load;

pub(super) fn answer<T: Scalar>(
    file: Matrix,
    mut options: FitOptions,
    args: &Args,
) -> Result<(Kind, Answer<T>)> {
    let (name, names) = (file.name().to_owned(), file.names());
    let stated = args.kind().or(file.is_graph().then_some(Kind::Graph));
    options = options.precision(load::precision(file.precision()));
    options = file.colours().map(Vec::from).into_iter().fold(options, FitOptions::vertex_colours);
    if let Some(spec) = &args.group {
        options =
            options.group(load::group_on(spec, (file.order(), "column"), names.as_deref(), &name)?);
    }
    let matrix = load::sparse::<T>(file)?;
    let kind = stated.unwrap_or_else(|| Kind::guess_sparse(&matrix));
    let data = match kind {
        Kind::Matrix => Data::SparseMatrix(&matrix),
        Kind::Graph => Data::SparseGraph(&matrix),
        _ => {
            return Err(Error::failure(format!(
                "{name}: it is a square sparse matrix that is not Hermitian, such as a Markov chain \
                 or a directed graph; split it with `algdiv blocks`, or pass --input graph, or \
                 --input samples if its rows are observations"
            )));
        }
    };
    let subject = Subject::new(&name, kind).assumed(stated.is_none()).names(names);
    Ok((kind, Answer::find(data, &options, subject).about(&name)?))
}
