//! The colours of a graph's vertices, and the matrix of it that is diagonalised.

use std::collections::HashMap;

use ad_groups::Group;
use ad_linalg::{Mat, MatRef, Scalar, SparseMatrix, hermitian_part, largest_magnitude};

use super::FitOptions;
use crate::{Error, Symmetry};

/// The matrix of a graph that its transform diagonalises. A directed graph's are those of the
/// Hermitian part of its adjacency matrix.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operator {
    /// `D − A`, without the loops.
    #[default]
    Laplacian,
    /// `D^(−1/2)·(D − A)·D^(−1/2)`, without the loops; zero at an isolated vertex.
    NormalizedLaplacian,
    /// `A`.
    Adjacency,
}

/// The options that only a graph has.
#[derive(Clone, Debug, Default)]
pub(super) struct GraphOptions {
    pub(super) operator: Operator,
    pub(super) colours: Option<Vec<u32>>,
}

impl FitOptions {
    /// The matrix of a graph that is diagonalised; [`Operator::Laplacian`] by default.
    #[must_use]
    pub fn operator(mut self, operator: Operator) -> Self {
        self.graph.operator = operator;
        self
    }

    /// A colour for each vertex of a graph. A symmetry must keep them.
    #[must_use]
    pub fn vertex_colours(mut self, colours: Vec<u32>) -> Self {
        self.graph.colours = Some(colours);
        self
    }
}

impl GraphOptions {
    /// Loops that tell the colours apart, as well as the graph's own loops did, if there are
    /// colours. They lie as far apart as the `largest` weight, so that none passes for rounding.
    fn coloured_loops<T: Scalar>(
        &self,
        loops: impl ExactSizeIterator<Item = T>,
        largest: f64,
    ) -> Result<Option<Vec<T>>, Error> {
        let Some(colours) = &self.colours else { return Ok(None) };
        Error::check_size("the list of colours", colours.len(), loops.len())?;
        let (mut classes, step) = (HashMap::new(), if largest > 0.0 { largest } else { 1.0 });
        let class = |(&colour, own): (&u32, T)| {
            let (key, next) =
                ((colour, [own.re(), own.im()].map(|part| (part + 0.0).to_bits())), classes.len());
            T::from_real(step * *classes.entry(key).or_insert(next) as f64)
        };
        Ok(Some(colours.iter().zip(loops).map(class).collect()))
    }

    /// The adjacency matrix with [`GraphOptions::coloured_loops`].
    pub(super) fn coloured<T: Scalar>(
        &self,
        adjacency: MatRef<'_, T>,
    ) -> Result<Option<Mat<T>>, Error> {
        let n = adjacency.nrows();
        let largest = if self.colours.is_some() { largest_magnitude(adjacency) } else { 0.0 };
        let loops = self.coloured_loops((0..n).map(|i| adjacency[(i, i)]), largest)?;
        Ok(loops.map(|loops| {
            Mat::from_fn(n, n, |i, j| if i == j { loops[i] } else { adjacency[(i, j)] })
        }))
    }

    /// A group that was given, or found within a tolerance, may mix the colours.
    pub(super) fn check_colours(&self, group: &Group) -> Result<(), Error> {
        let Some(colours) = &self.colours else { return Ok(()) };
        if group
            .orbits()
            .iter()
            .all(|orbit| orbit.iter().all(|&vertex| colours[vertex] == colours[orbit[0]]))
        {
            return Ok(());
        }
        let expected = "a group that keeps them, or a smaller tolerance";
        Err(Error::InvalidArgument {
            name: "the group",
            value: "one that mixes the colours".into(),
            expected,
        })
    }

    /// The operator, given a way to the Laplacian.
    pub(super) fn operator_of<T: Scalar>(
        &self,
        adjacency: MatRef<'_, T>,
        laplacian: fn(MatRef<'_, T>) -> Result<Mat<T>, Error>,
    ) -> Result<Mat<T>, Error> {
        let n = adjacency.nrows();
        match self.operator {
            Operator::Laplacian => laplacian(adjacency),
            Operator::Adjacency => Ok(hermitian_part(adjacency)),
            Operator::NormalizedLaplacian => {
                let laplacian = laplacian(adjacency)?;
                let roots = degree_roots((0..n).map(|i| laplacian[(i, i)].re()))?;
                Ok(Mat::from_fn(n, n, |i, j| laplacian[(i, j)] / (roots[i] * roots[j])))
            }
        }
    }

    /// Degrees add magnitudes if the symmetry may change the weights' signs or phases.
    pub(super) fn sparse_operator_of<T: Scalar>(
        &self,
        adjacency: &SparseMatrix<T>,
        symmetry: Symmetry,
    ) -> Result<SparseMatrix<T>, Error> {
        let (n, is_laplacian) = (adjacency.size(), self.operator != Operator::Adjacency);
        let edges = adjacency.entries().filter(|(i, j, _)| !is_laplacian || i != j);
        let halves =
            edges.flat_map(|(i, j, weight)| [(i, j, weight * 0.5), (j, i, weight.conj() * 0.5)]);
        let weights = SparseMatrix::from_entries(n, halves)?;
        if !is_laplacian {
            return Ok(weights);
        }
        let size =
            |x: &T| if T::IS_COMPLEX || symmetry == Symmetry::Signed { x.norm() } else { x.re() };
        let degrees = (0..n).map(|i| weights.row(i).1.iter().map(size).sum::<f64>());
        let diagonal = degrees.clone().enumerate().map(|(i, degree)| (i, i, T::from_real(degree)));
        let entries = weights.entries().map(|(i, j, weight)| (i, j, -weight)).chain(diagonal);
        let laplacian = SparseMatrix::from_entries(n, entries)?;
        if self.operator == Operator::Laplacian {
            return Ok(laplacian);
        }
        let roots = degree_roots(degrees)?;
        Ok(laplacian.map(|i, j, entry| entry / (roots[i] * roots[j]))?)
    }
}

/// What the normalised Laplacian divides by. An isolated vertex keeps its zeros.
fn degree_roots(degrees: impl Iterator<Item = f64>) -> Result<Vec<f64>, Error> {
    let root = |degree: f64| match degree {
        0.0 => Ok(1.0),
        _ if degree > 0.0 => Ok(degree.sqrt()),
        _ => Err(Error::InvalidArgument {
            name: "the degree of a vertex",
            value: degree.to_string(),
            expected: "the Laplacian or the adjacency matrix as the operator, since a negative degree has no root",
        }),
    };
    degrees.map(root).collect()
}
