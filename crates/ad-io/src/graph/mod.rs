//! Formats of graphs, each read as its adjacency matrix.

pub(crate) mod adjacency_list;
mod attributes;
mod builder;
pub(crate) mod dimacs;
pub(crate) mod edges;
#[cfg(feature = "xml")]
pub(crate) mod gexf;
pub(crate) mod gml;
pub(crate) mod graph6;
#[cfg(feature = "xml")]
pub(crate) mod graphml;
pub(crate) mod metis;
mod misspellings;
pub(crate) mod pajek;
mod vertices;

pub(crate) use vertices::vertex_number;

use crate::MAX_SPARSE_ORDER;

fn too_many_vertices() -> String {
    format!("the graph has more than the limit of {MAX_SPARSE_ORDER} vertices")
}
