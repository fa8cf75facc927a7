//! The readers and writers, called directly.

mod graphs;
mod library_parsers;
mod matrix_market;
mod npy;
mod properties;
mod support;
mod tables;
mod writers;
