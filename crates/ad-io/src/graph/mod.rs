//! Formats of graphs, each read as its adjacency matrix.

mod edges;
mod graph6;

pub(crate) use edges::{is_edge_list, open_edges};
pub(crate) use graph6::{is_graph6, open_graph6};

use crate::MAX_ORDER;

fn too_many_vertices() -> String {
    format!("the graph has more than the limit of {MAX_ORDER} vertices")
}
