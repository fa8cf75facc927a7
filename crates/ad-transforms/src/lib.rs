//! Fast unitary transforms: Fourier, Hartley, cosine, sine, Walsh-Hadamard, Haar and Helmert, any
//! product of them, and exact transforms of integers.
//!
//! A [`Recipe`] says what to compute, and a [`Plan`] computes it on a batch of rows. With the
//! basis vectors as the columns of `U`, forward is `y = Uᴴx` and inverse is `x = Uy`.
//!
//! [`Kernel`] lists the transforms and their conventions, [`PlanOptions`] chooses NumPy's other
//! scalings or threads, and [`RealDft`] gives half spectra of real rows. The default features are
//! `linalg` (recipes from and to faer's matrices) and `sse` (speed on x86 processors without AVX);
//! the others are `rayon` and `serde`.
//!
//! ```
//! use ad_transforms::{Kernel, Plan, Recipe};
//!
//! let plan = Plan::<f64>::new(&Recipe::kernel(Kernel::Dct2, 4)?)?;
//! let mut rows = [1.0, 1.0, 1.0, 1.0, 4.0, 3.0, 2.0, 1.0];
//! plan.forward(&mut rows)?;
//! assert!((rows[0] - 2.0).abs() < 1e-15 && rows[1].abs() < 1e-15);
//! plan.inverse(&mut rows)?;
//! assert!((rows[4] - 4.0).abs() < 1e-14);
//! # Ok::<(), ad_transforms::Error>(())
//! ```

mod error;
pub mod integer;
mod kernel;
mod math;
mod plan;
mod recipe;
mod rows;
mod simd;
pub mod spectra;
mod tile;

#[cfg(feature = "linalg")]
pub use ad_linalg::{self as linalg, Mat, MatRef, Scalar, c64};
pub use error::Error;
pub use kernel::Kernel;
pub use num_complex::{Complex, Complex32, Complex64};
pub use plan::{Plan, PlanCache, PlanOptions, RealDft, RealSample, Sample, Scaling, SimdLevel};
pub use recipe::Recipe;
