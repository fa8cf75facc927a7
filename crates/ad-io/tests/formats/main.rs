//! The readers and writers, called directly.

mod graphs;
mod matrix_market;
mod npy;
mod properties;
mod support;
mod tables;
mod writers;
