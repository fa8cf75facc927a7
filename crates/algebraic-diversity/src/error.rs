/// Why a fit, a model or one of its operations failed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Discovery refused the input or an option.
    #[error(transparent)]
    Discovery(#[from] ad_discovery::Error),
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
    /// A continuous transform could not be built or run.
    #[error(transparent)]
    Continuous(#[from] ad_continuous::Error),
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
    /// The model was made from a group alone.
    #[error("this model has no eigenvalues; fit one to samples or a matrix")]
    NoEigenvalues,
    /// An eigenvalue is zero or negative where a positive one, or its inverse, is needed.
    #[error(
        "eigenvalue {index} is {value:e}, which cannot be inverted; add a multiple of the identity, or use `filter` with gains of your own"
    )]
    Singular {
        /// The coefficient.
        index: usize,
        /// Its eigenvalue.
        value: f64,
    },
    /// A compiled transform failed its check on random vectors.
    #[error("the compiled transform leaves a residual of {residual:e}; please report the input")]
    Unverified {
        /// The relative size of what stayed off the diagonal.
        residual: f64,
    },
    /// The text is not a whole, consistent model.
    #[error("not a usable model: {reason}; save the model again")]
    DamagedModel {
        /// What is wrong with it.
        reason: String,
    },
    /// The model was saved by a later release.
    #[error(
        "the model has format version {found}, and this release reads up to {supported}; upgrade to open it"
    )]
    NewerModel {
        /// The file's format version.
        found: u64,
        /// The latest version that this release reads.
        supported: u64,
    },
}

impl Error {
    pub(crate) fn check_size(
        what: &'static str,
        found: usize,
        expected: usize,
    ) -> Result<(), Self> {
        if found == expected { Ok(()) } else { Err(Self::SizeMismatch { what, found, expected }) }
    }
}
