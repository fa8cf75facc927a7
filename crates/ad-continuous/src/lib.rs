//! Transforms on the circle, line, sphere and phase plane, for sampled data.
//!
//! Each transform is a plan, built once, that implements [`Transform`]: sample your function on
//! its [`grid`](Transform::grid), call [`forward`](Transform::forward), and read the result on
//! its [`output_grid`](Transform::output_grid).
//!
//! ```
//! use ad_continuous::{HankelTransform, Transform};
//!
//! // The Gaussian is its own Hankel transform.
//! let plan = HankelTransform::new(0.0, 64, 12.0)?;
//! let gaussian = |r: &[f64]| (-r[0] * r[0] / 2.0).exp();
//! let spectrum = plan.forward(&plan.grid().sample(gaussian))?;
//! let expected = plan.output_grid().sample(gaussian);
//! assert!(spectrum.iter().zip(expected).all(|(ours, exact)| (ours - exact).abs() < 1e-13));
//! # Ok::<(), ad_continuous::Error>(())
//! ```
//!
//! | Symmetry | Plans |
//! |---|---|
//! | rotations and reflections of the circle | [`FourierSeries`], [`CosineSeries`] |
//! | shifts, dilations, or both | [`FourierTransform`], [`MellinTransform`], [`WaveletTransform`] |
//! | rotations of the sphere | [`SphericalTransform`], [`FunkHecke`] |
//! | rotations and shifts of space | [`HankelTransform`] |
//! | rotations of the phase plane | [`HermiteTransform`], [`DiscreteFractionalFourier`], [`SampledFractionalFourier`] |
//! | all of SL(2, R) | [`LinearCanonicalTransform`] |
//! | shifts in time and frequency: the Heisenberg group | [`GaborTransform`] |
//! | a finite reflection group, given by its [`RootSystem`] | [`DunklTransform`] |
//! | none | [`KarhunenLoeve`] |
//!
//! A plan with a type parameter takes real (`f64`) or complex ([`c64`]) values; the others take
//! complex values.

mod dunkl;
mod error;
mod fourier;
mod gabor;
mod grid;
mod hankel;
mod mercer;
mod numerics;
mod phase_plane;
mod resample;
mod sphere;
mod transform;
mod wavelet;

pub use ad_groups as groups;
pub use ad_linalg::{self as linalg, Mat, MatRef, Scalar, c64};
pub use ad_transforms as transforms;
pub use dunkl::{DunklTransform, RootSystem, dunkl_kernel};
pub use error::Error;
pub use fourier::{CosineSeries, FourierSeries, FourierTransform, MellinTransform};
pub use gabor::{GaborOptions, GaborTransform, Window};
pub use grid::{Axis, Grid};
pub use hankel::HankelTransform;
pub use mercer::KarhunenLoeve;
pub use phase_plane::{
    CanonicalMatrix, DiscreteFractionalFourier, HermiteTransform, LinearCanonicalTransform,
    SampledFractionalFourier, hermite_functions,
};
pub use resample::resample;
pub use sphere::{
    Direction, FunkHecke, Measure, Rotation, Sampling, SphericalTransform, degree_and_order,
    evaluate_harmonics, harmonic_dimension, harmonic_index, power_spectrum, spherical_harmonic,
    spherical_harmonics,
};
pub use transform::Transform;
pub use wavelet::{Boundary, Wavelet, WaveletOptions, WaveletTransform, geometric_scales};

/// The most values in one row of samples or coefficients: 2²⁶.
pub const MAX_LEN: usize = ad_transforms::Recipe::MAX_LEN;
/// The most points on an axis of a plan that holds a dense matrix: the Hankel, Hermite, Dunkl,
/// Karhunen-Loève and discrete fractional Fourier transforms.
pub const MAX_DENSE_LEN: usize = 4096;
/// The highest degree of a spherical harmonic.
pub const MAX_DEGREE: usize = 4096;
