//! The crate against the laws of representation theory, and against GAP's answers.

mod characters;
mod commutant;
mod constituents;
mod decomposition;
mod matrices;
mod reynolds;
mod rules;
mod support;
