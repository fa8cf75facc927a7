//! A table in memory, as samples, a matrix or a graph.

use std::borrow::Cow;

use ad_io::{Head, Table, Value};
use algebraic_diversity::discovery::exact::Precision;
use algebraic_diversity::front::{Data, Kind};
use algebraic_diversity::{MatRef, Samples, Scalar};

use crate::error::{Context, Result};
use crate::load::{self, Square};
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

/// The kind that the table was read as, which is guessed unless given, its content, and how a
/// matrix was stored.
pub(super) fn read<T: Scalar + Value>(
    table: &mut Table,
    kind: Option<Kind>,
    samples: Option<u64>,
) -> Result<(Kind, Loaded<T>, Precision)> {
    let as_samples = |table: &mut Table, read| {
        let samples = Box::new(load::samples(table, read)?);
        Ok((Kind::Samples, Loaded::Samples(samples), Precision::default()))
    };
    load::check_columns(table, algebraic_diversity::MAX_VARIABLES)?;
    if kind == Some(Kind::Samples) {
        return as_samples(table, Vec::new());
    }
    let (head, order) = (Head::read(table)?, table.columns());
    let guess =
        |entries: Cow<'_, [T]>| Kind::guess(MatRef::from_row_major_slice(&entries, order, order));
    let kind = kind.or_else(|| head.square().map(guess)).unwrap_or(Kind::Samples);
    if kind == Kind::Samples {
        let rows = head.into_rows();
        if rows.len() == order * order {
            terminal::note(&format!(
                "{}: it is square but not Hermitian, so its rows are read as samples; pass \
                 --input graph for a directed graph",
                table.name()
            ));
        }
        return as_samples(table, rows);
    }
    let precision = load::precision(head.precision());
    let matrix = Square::from_rows(head.into_square(table)?, order);
    let data = match samples {
        Some(count) => {
            let count = usize::try_from(count).unwrap_or(usize::MAX);
            let samples = Samples::from_covariance(matrix.view(), count).about(table.name())?;
            Loaded::Samples(Box::new(samples))
        }
        None if kind == Kind::Graph => Loaded::Graph(matrix),
        None => Loaded::Matrix(matrix),
    };
    Ok((kind, data, precision))
}
