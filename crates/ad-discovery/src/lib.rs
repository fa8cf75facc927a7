//! Find the permutation symmetry of a matrix, a graph or noisy samples.
//!
//! | You have | You want | Use |
//! |---|---|---|
//! | an exact matrix or a graph | every permutation that preserves it | [`exact::matched_group`] |
//! | matrices, dense or sparse | their common symmetry, with signs, phases and rotations | [`matrices::matched_action`] |
//! | matrices and candidate generators | their continuous symmetry | [`lie::matched_algebra`] |
//! | samples, columns in any order | the group, and how sure it is | [`blind::search`] |
//! | samples and a group | a p-value | [`invariance::test`] |
//! | samples, columns in a natural order | the best known class or transform | [`library::Library`] |
//! | samples | a better covariance estimate | [`estimate::covariance`] |
//! | a matrix and candidate generators | the method of M. A. Thornton, "Unification of Signal Transform Theory" | [`gevp::search`] |
//!
//! Everything statistical takes a [`Samples`], which summarises a table in bounded memory. Rows
//! are observations, and the covariance is `R[i, j] = mean(x_i · conj(x_j))` after centring.
//!
//! ```
//! use ad_discovery::blind::{BlindOptions, Verdict, search};
//! use ad_discovery::groups::SeededStream;
//! use ad_discovery::{Mat, Samples};
//!
//! // Each of six variables shares a source with its two neighbours on a ring.
//! let mut stream = SeededStream::new(1);
//! let sources = Mat::from_fn(2000, 6, |_, _| stream.unit());
//! let mix = |row, j: usize| 3.0 * sources[(row, j)] + sources[(row, (j + 1) % 6)];
//! let samples = Samples::from_rows(Mat::from_fn(2000, 6, mix).as_ref())?;
//!
//! let finding = search(&samples, &BlindOptions::default())?;
//! assert_eq!(finding.group().order(), 12u32.into());
//! assert_eq!(finding.verdict(), Verdict::Supported);
//! # Ok::<(), ad_discovery::Error>(())
//! ```
//!
//! # Features
//! - `rayon`: the searches and tests use threads. Results do not depend on their number.

pub mod blind;
mod error;
pub mod estimate;
pub mod exact;
pub mod gevp;
pub mod invariance;
pub mod library;
pub mod lie;
pub mod matrices;
mod measures;
mod samples;

pub use ad_groups as groups;
pub use ad_linalg as linalg;
pub use ad_linalg::{Mat, MatRef, Scalar, c64};
pub use ad_rep as rep;
pub use ad_transforms as transforms;
pub use error::Error;
pub use measures::{
    alpha, coding_gain_db, delta, group_delta, held_out_coding_gain_db, off_diagonal_energy,
};
pub use samples::{MAX_RETAINED_ROWS, MAX_SPREAD, MAX_VARIABLES, Moments, Samples};
