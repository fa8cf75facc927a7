//! Find the permutation symmetry of a matrix, a graph or noisy samples.

pub mod blind;
mod error;
pub mod estimate;
pub mod exact;
pub mod gevp;
pub mod invariance;
pub mod library;
mod measures;
mod samples;

pub use error::Error;
pub use measures::*;
pub use samples::*;
