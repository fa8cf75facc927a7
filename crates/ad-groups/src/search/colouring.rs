use super::graph::{Graph, Sparse};
use crate::limits::{check_degree, check_degree_up_to, check_point};
use crate::{Error, MAX_DENSE_DEGREE};

/// A complete digraph with a colour on every vertex and every ordered pair of vertices.
///
/// Colours are only compared for equality, and those of vertices never with those of pairs. The
/// constructor makes no difference to the group found: a dense colouring that is mostly one colour
/// is stored, and searched, as a sparse one.
#[derive(Clone, Debug)]
pub struct Colouring {
    pub(super) vertex_colours: Vec<u32>,
    pub(super) graph: Graph,
}

impl Colouring {
    /// From a row-major matrix: `colours[i · degree + j]` colours the pair `(i, j)`, and the
    /// diagonal colours the vertices.
    ///
    /// # Errors
    /// If `degree` is 0 or past [`MAX_DENSE_DEGREE`], or there are not `degree²` colours.
    pub fn dense(degree: usize, colours: Vec<u32>) -> Result<Self, Error> {
        check_degree_up_to(degree, MAX_DENSE_DEGREE)?;
        if colours.len() != degree * degree {
            return Err(Error::SizeMismatch {
                what: "colours",
                expected: degree * degree,
                found: colours.len(),
            });
        }
        let vertex_colours = colours.iter().copied().step_by(degree + 1).collect();
        Ok(Self { vertex_colours, graph: Graph::from_matrix(degree, colours) })
    }

    /// An undirected graph. A loop marks its vertex, and an edge given twice counts once.
    ///
    /// # Errors
    /// If `degree` is 0 or past [`MAX_DEGREE`](crate::MAX_DEGREE), or a vertex is out of range.
    pub fn from_edges(
        degree: usize,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, Error> {
        check_degree(degree)?;
        let mut vertex_colours = vec![0; degree];
        let mut neighbours = vec![Vec::new(); degree];
        for (a, b) in edges {
            check_point(a.max(b), degree)?;
            if a == b {
                vertex_colours[a] = 1;
            } else {
                neighbours[a].push(b as u32);
                neighbours[b].push(a as u32);
            }
        }
        Ok(Self { vertex_colours, graph: Graph::Sparse(Sparse::from_neighbours(neighbours)) })
    }

    /// From one colour for each vertex, and arcs `(from, to, colour)`. Pairs that are not listed
    /// have colour 0. List an undirected edge in both directions.
    ///
    /// # Errors
    /// If the number of vertices is 0 or past [`MAX_DEGREE`](crate::MAX_DEGREE), or an arc is out
    /// of range, a loop, or listed twice.
    pub fn from_arcs(
        vertex_colours: Vec<u32>,
        arcs: impl IntoIterator<Item = (usize, usize, u32)>,
    ) -> Result<Self, Error> {
        let degree = vertex_colours.len();
        check_degree(degree)?;
        let mut arcs: Vec<_> = arcs.into_iter().collect();
        arcs.sort_unstable();
        let mut previous = None;
        for &(from, to, _) in &arcs {
            check_point(from.max(to), degree)?;
            if from == to || previous.replace((from, to)) == Some((from, to)) {
                return Err(Error::ColouredTwice { from, to });
            }
        }
        let coloured = arcs.into_iter().filter(|&(_, _, colour)| colour != 0);
        let arcs = coloured.map(|(from, to, colour)| (from as u32, to as u32, colour));
        Ok(Self { vertex_colours, graph: Graph::Sparse(Sparse::from_arcs(degree, arcs)) })
    }

    /// The number of vertices.
    pub fn degree(&self) -> usize {
        self.vertex_colours.len()
    }
}
