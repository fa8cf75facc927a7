/// Why discovery or estimation could not run. Rows and columns count from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input has no columns.
    #[error("the input has no variables; give at least one column")]
    NoVariables,
    /// The input has too few rows for what was asked.
    #[error("found {found} row(s) of samples; give at least {needed}")]
    TooFewSamples {
        /// Rows given.
        found: usize,
        /// The least that would do.
        needed: usize,
    },
    /// A sample is NaN or infinite.
    #[error("row {row}, column {column} is NaN or infinite; remove that row or fill the value in")]
    NotFinite {
        /// The value's row.
        row: usize,
        /// The value's column.
        column: usize,
    },
    /// No column varies, so there is no covariance to study.
    #[error("every column is constant; give data that varies from row to row")]
    NoVariance,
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
    /// An option or argument is out of range.
    #[error("{name} is {value}; give {expected}")]
    InvalidArgument {
        /// The option or argument.
        name: &'static str,
        /// The value given.
        value: String,
        /// What would be accepted.
        expected: &'static str,
    },
    /// A group could not be built or used.
    #[error(transparent)]
    Groups(#[from] ad_groups::Error),
    /// A matrix was refused.
    #[error(transparent)]
    Linalg(#[from] ad_linalg::Error),
    /// A representation could not be decomposed.
    #[error(transparent)]
    Rep(#[from] ad_rep::Error),
    /// A transform could not be built or run.
    #[error(transparent)]
    Transforms(#[from] ad_transforms::Error),
}

pub(crate) fn check_size(what: &'static str, found: usize, expected: usize) -> Result<(), Error> {
    if found == expected { Ok(()) } else { Err(Error::SizeMismatch { what, found, expected }) }
}

pub(crate) fn check_limit(what: &'static str, found: usize, limit: usize) -> Result<(), Error> {
    if found <= limit { Ok(()) } else { Err(Error::TooLarge { what, found, limit }) }
}
