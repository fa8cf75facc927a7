//! Harmonic analysis on spheres.
//!
//! The fast transform has three layers: `transform` converts between the caller's coefficients
//! and real fields, `rings` runs the FFTs along longitude, and `legendre` sums along colatitude
//! with the tables of `recurrence`.

mod direction;
mod funk_hecke;
mod harmonics;
mod legendre;
mod recurrence;
mod rings;
mod rotation;
mod sampling;
mod transform;

pub use direction::Direction;
pub use funk_hecke::{FunkHecke, Measure, harmonic_dimension};
pub use harmonics::{
    degree_and_order, evaluate_harmonics, harmonic_index, power_spectrum, spherical_harmonic,
    spherical_harmonics,
};
pub use rotation::Rotation;
pub use sampling::Sampling;
pub use transform::SphericalTransform;
