//! Block-diagonalises an algebra of matrices that is known only through its random elements.
//!
//! The algebra is the commutant of a representation. The eigenspaces of its random Hermitian
//! elements are irreducible ([`split`]); one more element is non-zero exactly between equivalent
//! ones ([`link`]); and over the reals its skew part shows their type ([`division`]).

mod division;
mod link;
mod orbital;
mod split;

use std::ops::Range;

use ad_groups::SeededStream;
use ad_linalg::{Mat, Scalar};

pub(crate) use division::{imaginary_units, product_sign};
pub(crate) use link::{Family, Subspace, link};
pub(crate) use orbital::OrbitalAlgebra;
pub(crate) use split::{Part, Stack};

use crate::Error;

/// A source of generic elements of a matrix algebra that is closed under adjoints.
pub(crate) trait Algebra<T: Scalar> {
    /// The diagonal block `rows × rows` of a random element.
    fn sample(&self, rows: Range<usize>, stream: &mut SeededStream) -> Result<Mat<T>, Error>;
}

/// Runs a randomised method on fresh streams until its result passes its own check.
pub(crate) fn with_retries<R>(
    seed: u64,
    mut attempt: impl FnMut(&mut SeededStream) -> Result<R, Error>,
) -> Result<R, Error> {
    const ATTEMPTS: u64 = 8;
    for index in 1..ATTEMPTS {
        match attempt(&mut SeededStream::substream(seed, index)) {
            Err(Error::Unverified { .. }) => {}
            outcome => return outcome,
        }
    }
    attempt(&mut SeededStream::substream(seed, ATTEMPTS))
}
