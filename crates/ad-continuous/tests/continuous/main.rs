//! Each transform against closed forms, outside references and its own laws.

mod dunkl;
mod fourier;
mod gabor;
mod hankel;
mod mercer;
mod phase_plane;
mod plans;
mod refusals;
mod roots;
mod rotations;
mod sphere;
mod support;
mod wavelet;
