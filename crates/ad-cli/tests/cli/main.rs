//! The `algdiv` binary, run as a user runs it.

mod advice;
mod blocks;
mod convert;
mod discover;
mod estimate;
mod graphs;
mod group;
mod habits;
mod models;
mod parsers;
mod report;
mod support;
mod transform;
