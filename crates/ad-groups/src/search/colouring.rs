use super::graph::{Graph, Sparse};
use crate::limits::{check_degree_up_to, check_point, check_sparse_degree};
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
    /// If `degree` is 0 or past [`MAX_SPARSE_DEGREE`](crate::MAX_SPARSE_DEGREE), or a vertex is out of range.
    pub fn from_edges(
        degree: usize,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, Error> {
        check_sparse_degree(degree)?;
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
    /// If the number of vertices is 0 or past [`MAX_SPARSE_DEGREE`](crate::MAX_SPARSE_DEGREE), or an arc is out
    /// of range, a loop, or listed twice.
    pub fn from_arcs(
        vertex_colours: Vec<u32>,
        arcs: impl IntoIterator<Item = (usize, usize, u32)>,
    ) -> Result<Self, Error> {
        let degree = vertex_colours.len();
        check_sparse_degree(degree)?;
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

    /// [`Colouring::from_arcs`] for compressed rows, which is faster and takes less memory. The arcs
    /// from `i` go to `targets[starts[i]..starts[i + 1]]`, ascending. Loops are passed over.
    ///
    /// # Errors
    /// As [`Colouring::from_arcs`], or if the lengths do not fit or a row is not ascending.
    pub fn from_rows(
        vertex_colours: Vec<u32>,
        (starts, targets, colours): (&[usize], &[u32], &[u32]),
    ) -> Result<Self, Error> {
        check_rows(vertex_colours.len(), starts, targets, colours)?;
        Ok(Self {
            vertex_colours,
            graph: Graph::Sparse(Sparse::from_rows(starts, targets, colours)),
        })
    }

    /// The number of vertices.
    pub fn degree(&self) -> usize {
        self.vertex_colours.len()
    }
}

pub(super) fn check_rows(
    degree: usize,
    starts: &[usize],
    targets: &[u32],
    colours: &[u32],
) -> Result<(), Error> {
    check_sparse_degree(degree)?;
    let arcs = starts.last().copied().filter(|_| starts.is_sorted()).unwrap_or(0);
    for (what, expected, found) in [
        ("row starts", degree + 1, starts.len()),
        ("targets", arcs, targets.len()),
        ("colours", arcs, colours.len()),
        ("ascending row starts", degree + 1, if starts.is_sorted() { starts.len() } else { 0 }),
    ] {
        if expected != found {
            return Err(Error::SizeMismatch { what, expected, found });
        }
    }
    for (from, ends) in starts.windows(2).enumerate() {
        let row = &targets[ends[0]..ends[1]];
        if let Some(pair) = row.windows(2).find(|pair| pair[0] >= pair[1]) {
            return Err(Error::ColouredTwice { from, to: pair[1] as usize });
        }
        row.last().map_or(Ok(()), |&to| check_point(to as usize, degree))?;
    }
    Ok(())
}
