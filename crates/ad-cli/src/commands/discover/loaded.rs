//! A table in memory, as samples, a matrix or a graph.

use ad_io::{Table, Value};
use algebraic_diversity::front::{Data, Kind};
use algebraic_diversity::{MatRef, Samples, Scalar};

use crate::error::{Context, Result};
use crate::load::{self, Head, Square};
use crate::terminal;

pub(super) enum Loaded<T> {
    Samples(Box<Samples<T>>),
    Matrix(Square<T>),
    Graph(Square<T>),
}

impl<T: Scalar> Loaded<T> {
    pub(super) fn view(&self) -> Data<'_, T> {
        match self {
            Self::Samples(samples) => Data::Samples(samples),
            Self::Matrix(matrix) => Data::Matrix(matrix.view()),
            Self::Graph(adjacency) => Data::Graph(adjacency.view()),
        }
    }
}

/// The kind that the table was read as, which is guessed unless given, and its content.
pub(super) fn read<T: Scalar + Value>(
    table: &mut Table,
    kind: Option<Kind>,
    samples: Option<u64>,
) -> Result<(Kind, Loaded<T>)> {
    let as_samples = |table: &mut Table, read| {
        Ok((Kind::Samples, Loaded::Samples(Box::new(load::samples(table, read)?))))
    };
    load::check_columns(table, algebraic_diversity::MAX_VARIABLES)?;
    let Some(kind) = kind else {
        let is_hermitian = |matrix: MatRef<'_, T>| Kind::guess(matrix) == Kind::Matrix;
        let head = Head::read(table)?;
        let is_square = head.rows.len() == table.columns().pow(2);
        return match head.into_square_if(table, is_hermitian) {
            Ok(matrix) => Ok((Kind::Matrix, Loaded::Matrix(matrix))),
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
            Loaded::Samples(Box::new(
                Samples::from_covariance(matrix.view(), count).about(table.name())?,
            ))
        }
        None if kind == Kind::Graph => Loaded::Graph(matrix),
        None => Loaded::Matrix(matrix),
    };
    Ok((kind, data))
}
