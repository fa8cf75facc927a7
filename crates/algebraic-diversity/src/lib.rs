//! Find the symmetry of data, a covariance or a graph, and run the fast transform it dictates.
//!
//! A [`Fit`] finds the group and chooses the transform. Its [`Model`] holds the recipe, the
//! eigenvalues and the meaning of each coefficient, and can be saved. A [`ModelPlan`] runs it.
//! The basis vectors are the columns of a unitary `U`, and forward is `y = Uᴴx`.
//!
//! ```
//! use algebraic_diversity::{Fit, FitOptions, Mat};
//!
//! // A ring of 12 sensors, wired in the wrong order.
//! let lag = |i: usize, j: usize| (5 * (12 + i - j) % 12).min(5 * (12 + j - i) % 12);
//! let covariance = Mat::from_fn(12, 12, |i, j| 0.7f64.powi(lag(i, j) as i32));
//!
//! let fit = Fit::from_matrix(covariance.as_ref(), &FitOptions::default())?;
//! assert_eq!(fit.group().order(), 24u32.into());
//! assert_eq!(fit.model().recipe().kernel_names(), ["hartley"]);
//!
//! let mut signal = vec![1.0; 12];
//! fit.model().plan::<f64>()?.forward(&mut signal)?;
//! assert!((signal[0] - 12f64.sqrt()).abs() < 1e-14);
//! # Ok::<(), algebraic_diversity::Error>(())
//! ```
//!
//! Each stage is a crate of its own, re-exported here as a module.
//!
//! # Features
//! - `serde` (default): [`Model`] saves to and loads from JSON.
//! - `rayon`: the blind search and batches of rows may use threads. Results do not change.
//! - `front`: the module `front`, with results as text and JSON, and transforms by name.
//! - `report`: `front`, and a result as an HTML page.

mod blocks;
mod compile;
mod error;
mod fit;
#[cfg(feature = "front")]
pub mod front;
mod label;
mod model;

pub use ad_continuous as continuous;
pub use ad_discovery as discovery;
pub use ad_groups as groups;
pub use ad_linalg as linalg;
pub use ad_rep as rep;
pub use ad_transforms as transforms;

pub use ad_discovery::exact::Precision;
pub use ad_discovery::{MAX_VARIABLES, Samples};
pub use ad_groups::Group;
pub use ad_linalg::{Mat, MatRef, Scalar, SparseMatrix, c64};
pub use blocks::{
    Block, BlockSpectrum, Blocks, BlocksOptions, MAX_BLOCK_SIZE, SpectrumOptions, Stage, Symmetry,
};
pub use error::{Error, ErrorKind};
pub use fit::{Fit, FitOptions, HERMITIAN_TOLERANCE, Input, Method, Operator, Score, Verdict};
pub use label::Label;
pub use model::{Model, ModelPlan, ModelPlanOptions};
