//! The readers and writers, called directly.

mod brought;
mod edge_lists;
mod graph_formats;
mod graphs;
mod matrices;
mod matrix_market;
mod npy;
mod properties;
mod support;
mod tables;
mod writers;
