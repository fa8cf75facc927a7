//! The tile engine: one row in each SIMD lane.
//!
//! A tile is an array of vectors, its *slots*; slot `j` starts as value `j` of several rows. A
//! whole recipe compiles to one flat [`Program`] of passes, each of which applies a small codelet
//! in place to slots named by a table. So no lane ever meets another, any length vectorises fully,
//! and reordering of every kind (permutations, digit reversal, axes, blocks) costs nothing: it
//! only changes the tables.

mod codelets;
mod compile;
mod fourier;
mod join;
mod lanes;
mod long_row;
mod machine;
mod passes;
mod program;
mod slots;

pub(crate) use codelets::walsh;
pub(crate) use compile::compile;
pub(crate) use long_row::{LongRealRow, LongRow};
pub(crate) use machine::{Columns, Machine};
pub(crate) use passes::{Cells, helmert, helmert_transposed};
pub(crate) use program::Program;
