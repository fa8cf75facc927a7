//! Candidate symmetries and fixed transforms, in the order that the columns already have.
//!
//! A [`Library`] holds permutation groups such as reversal and rotation, and the reflected classes
//! of the DCT and DST, which no permutation of the columns describes. It tries each of them along
//! the columns, and along the axes of each 2-D shape that the columns could have.
//!
//! ```
//! use ad_discovery::{Mat, Samples, library::Library};
//!
//! // A ring of 12 sensors, measured 500 times.
//! let distance = |i: usize, j: usize| i.abs_diff(j).min(12 - i.abs_diff(j));
//! let ring = Mat::from_fn(12, 12, |i, j| 0.7f64.powi(distance(i, j) as i32));
//! let samples = Samples::from_covariance(ring.as_ref(), 500)?;
//!
//! let library = Library::standard(12)?;
//! assert_eq!(library.rank(&samples)?[0].candidate().name(), "dihedral");
//! assert_eq!(library.rank_transforms(&samples)?[0].name(), "hartley");
//! # Ok::<(), ad_discovery::Error>(())
//! ```

mod candidate;
mod choice;
mod layout;
mod screen;
mod standard;
mod transforms;

use ad_groups::Group;

use crate::Error;
use crate::error::check_size;
use crate::samples::check_variables;
pub use candidate::Candidate;
pub use choice::ClassScore;
pub(crate) use choice::{Projection, fingerprint};
pub use layout::Layout;
pub(crate) use screen::{least, shortlist};
pub use transforms::TransformScore;

/// A list of [`Candidate`]s for tables of one number of columns.
///
/// Past about 128 columns the rankings score only a shortlist, of at least 12 groups and 12
/// transforms, that a few products with the matrix single out.
#[derive(Clone, Debug)]
pub struct Library {
    variables: usize,
    candidates: Vec<Candidate>,
}

impl Library {
    /// A library with no candidates.
    ///
    /// # Errors
    /// [`Error::NoVariables`], or [`Error::TooLarge`] past [`MAX_VARIABLES`](crate::MAX_VARIABLES).
    pub fn new(variables: usize) -> Result<Self, Error> {
        check_variables(variables)?;
        Ok(Self { variables, candidates: Vec::new() })
    }

    /// The built-in candidates. Shapes are row-major: in `4x8`, column `8·r + c` is cell `(r, c)`.
    ///
    /// # Errors
    /// Those of [`new`](Self::new).
    pub fn standard(variables: usize) -> Result<Self, Error> {
        check_variables(variables)?;
        Ok(Self { variables, candidates: standard::candidates(variables)? })
    }

    /// Adds a candidate. Of two that describe one class, the rankings list the earlier.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] if it is for another number of columns.
    pub fn push(&mut self, candidate: Candidate) -> Result<(), Error> {
        check_size("the candidate", candidate.variables(), self.variables)?;
        self.candidates.push(candidate);
        Ok(())
    }

    /// The number of columns.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The candidates, in the order added.
    pub fn candidates(&self) -> &[Candidate] {
        &self.candidates
    }

    /// The candidates' groups other than the trivial one, as proposals for a blind search.
    pub fn groups(&self) -> Vec<Group> {
        let groups = self.candidates.iter().filter_map(Candidate::group);
        groups.filter(|group| !group.is_trivial()).cloned().collect()
    }
}
