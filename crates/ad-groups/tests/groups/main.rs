//! Laws, brute-force twins and outside answers for the whole crate.

mod blocks;
mod chains;
mod constructions;
mod names;
mod outside;
mod search;
mod support;
mod text;
