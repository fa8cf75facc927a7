/// Why a representation could not be built, decomposed or used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Two things that must have one size do not.
    #[error("{what} has size {found}; give one of size {expected}")]
    SizeMismatch {
        /// What has the wrong size.
        what: &'static str,
        /// Its size.
        found: usize,
        /// The size needed.
        expected: usize,
    },
    /// A size is past a stated limit.
    #[error("{what} is {found}, past the limit of {limit}; use a smaller one")]
    TooLarge {
        /// What is too large.
        what: &'static str,
        /// Its size.
        found: usize,
        /// The largest size accepted.
        limit: usize,
    },
    /// A matrix has no rows, or a list of matrices is empty.
    #[error("there is no matrix entry; give a matrix with at least one row")]
    Empty,
    /// A permutation is not an element of the group.
    #[error("the permutation is not in the group; give one of its elements")]
    NotInGroup,
    /// A generator matrix is not unitary.
    #[error("generator {index} is {defect:.1e} away from unitary; give it to full precision")]
    NotUnitary {
        /// The generator's position.
        index: usize,
        /// The largest entry of `UᴴU − I`.
        defect: f64,
    },
    /// A generator matrix does not take a site to one site of its size.
    #[error(
        "a generator does not take site {site} (from 0) to one site of its size; give larger sites"
    )]
    NotAMotion {
        /// The site.
        site: usize,
    },
    /// The hypothesis of a composition or refinement rule does not hold.
    #[error("the rule needs {needs}; decompose the whole group instead")]
    RuleDoesNotApply {
        /// The hypothesis that fails.
        needs: &'static str,
    },
    /// Every random attempt failed the check on its result.
    #[error("{what} failed its own check in every attempt; try another seed, and please report it")]
    Unverified {
        /// What was being computed.
        what: &'static str,
    },
    /// A group could not be built or used.
    #[error(transparent)]
    Groups(#[from] ad_groups::Error),
    /// A matrix was refused.
    #[error(transparent)]
    Linalg(#[from] ad_linalg::Error),
}

pub(crate) fn check_size(what: &'static str, found: usize, expected: usize) -> Result<(), Error> {
    if found == expected { Ok(()) } else { Err(Error::SizeMismatch { what, found, expected }) }
}

pub(crate) fn check_limit(what: &'static str, found: usize, limit: usize) -> Result<(), Error> {
    if found <= limit { Ok(()) } else { Err(Error::TooLarge { what, found, limit }) }
}

pub(crate) fn check_square<T>(a: ad_linalg::MatRef<'_, T>, degree: usize) -> Result<(), Error> {
    let (rows, columns) = a.shape();
    if rows != columns {
        return Err(ad_linalg::Error::NotSquare { rows, columns }.into());
    }
    check_size("the matrix", rows, degree)
}
