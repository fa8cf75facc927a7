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
        "eigenvalue {index} is {value:e}, which cannot be inverted; if it is 0, plan with `live_only`, and if it is negative, fit a positive semidefinite matrix"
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
    /// The sites do not fit the matrix.
    #[error("the matrix has {variables} variables, and {reason}")]
    Sites {
        /// The size of the matrix.
        variables: usize,
        /// What is wrong, and the remedy.
        reason: String,
    },
    /// The coordinates do not belong to the matrix.
    #[error("the coordinates do not fit: {reason}")]
    Coordinates {
        /// What is wrong, and the remedy.
        reason: String,
    },
    /// A group or action that was given does not keep the matrices.
    #[error(
        "the given group changes the matrices by more than the tolerance of {tolerance:.1e}; check it, or state a larger tolerance"
    )]
    NotSymmetric {
        /// The change that was allowed.
        tolerance: f64,
    },
    /// The turns of an action are too rough to form a group.
    #[error(
        "the turns do not close into a group, and would drop {residual:.1e} of the matrix; give them to full precision, or state a smaller tolerance"
    )]
    NoGroup {
        /// The share of the matrix outside the blocks.
        residual: f64,
    },
    /// No block has the label.
    #[error("no block is labelled {label:?}; choose one of {labels}")]
    UnknownBlock {
        /// The label asked for.
        label: String,
        /// The first few that there are.
        labels: String,
    },
    /// A block is past [`MAX_BLOCK_SIZE`](crate::MAX_BLOCK_SIZE).
    #[error(
        "block {label} has {size} rows, past the limit of {} for a dense eigensolver; choose a smaller block, or hand this one to a sparse solver",
        crate::MAX_BLOCK_SIZE
    )]
    BlockTooLarge {
        /// Its label.
        label: String,
        /// Its rows.
        size: usize,
    },
    /// The group joins too many variables to be split into blocks.
    #[error(
        "an orbit has {size} variables, past the limit of {limit} for blocks; give a subgroup, or for a lattice use `discover`, which finds a fast transform"
    )]
    OrbitTooLarge {
        /// Its variables.
        size: usize,
        /// The most that are split.
        limit: usize,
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

/// The cause of an [`Error`], whichever crate found it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// There is nothing to work on, or too little.
    TooFew,
    /// A size is past a stated limit.
    TooLarge,
    /// Sizes or shapes do not fit each other.
    SizeMismatch,
    /// A value is NaN or infinite.
    NotFinite,
    /// A matrix that must be Hermitian is not.
    NotHermitian,
    /// A matrix that must be inverted, or be positive definite, cannot.
    Singular,
    /// Any other input or option is not what was asked for.
    InvalidInput,
    /// A search ran out of work.
    WorkLimit,
    /// A result failed its own check: a fault of ours.
    Unverified,
    /// A saved model is damaged, or from a later release.
    UnreadableModel,
}

/// Sorts the variants of an error into kinds. Those not listed are [`ErrorKind::InvalidInput`].
macro_rules! kinds {
    ($error:expr, $type:ty; $($kind:ident: $($variant:ident)|+),*; $($nested:ident: $of:ident),*) => {{
        type Own = $type;
        match $error {
            $($(Own::$variant { .. })|+ => ErrorKind::$kind,)*
            $(Own::$nested(cause) => $of(cause),)*
            _ => ErrorKind::InvalidInput,
        }
    }};
}

fn of_groups(error: &ad_groups::Error) -> ErrorKind {
    kinds!(error, ad_groups::Error; TooFew: NoPoints, SizeMismatch: DegreeMismatch | SizeMismatch,
        TooLarge: DegreeTooLarge | ExpressionTooLarge | OrderTooLarge | TooManyImages,
        WorkLimit: WorkLimit;)
}

fn of_linalg(error: &ad_linalg::Error) -> ErrorKind {
    kinds!(error, ad_linalg::Error; SizeMismatch: NotSquare | ShapeMismatch, NotFinite: NotFinite,
        NotHermitian: NotHermitian, Singular: NotPositiveDefinite, TooLarge: TooLarge, Unverified: NoConvergence;)
}

fn of_rep(error: &ad_rep::Error) -> ErrorKind {
    kinds!(error, ad_rep::Error; TooFew: Empty, TooLarge: TooLarge, SizeMismatch: SizeMismatch,
        Unverified: Unverified; Groups: of_groups, Linalg: of_linalg)
}

fn of_transforms(error: &ad_transforms::Error) -> ErrorKind {
    kinds!(error, ad_transforms::Error; TooFew: Empty, TooLarge: TooLarge,
        SizeMismatch: SizeMismatch | PartialRow | ScratchTooShort,
        NotFinite: NotFinite | NotFiniteValue; Linalg: of_linalg)
}

fn of_discovery(error: &ad_discovery::Error) -> ErrorKind {
    kinds!(error, ad_discovery::Error; TooFew: NoVariables | TooFewSamples, TooLarge: TooLarge,
        SizeMismatch: SizeMismatch, NotFinite: NotFinite;
        Groups: of_groups, Linalg: of_linalg, Rep: of_rep, Transforms: of_transforms)
}

fn of_continuous(error: &ad_continuous::Error) -> ErrorKind {
    kinds!(error, ad_continuous::Error; SizeMismatch: SizeMismatch | PartialRow | ScratchTooShort;
        Linalg: of_linalg, Transforms: of_transforms)
}

impl Error {
    /// The cause, which is the same however deep in the crates it was found.
    pub fn kind(&self) -> ErrorKind {
        kinds!(self, Error; SizeMismatch: SizeMismatch | Sites, TooLarge: BlockTooLarge | OrbitTooLarge, Singular: Singular, Unverified: Unverified,
            UnreadableModel: DamagedModel | NewerModel;
            Discovery: of_discovery, Groups: of_groups, Linalg: of_linalg, Rep: of_rep,
            Transforms: of_transforms, Continuous: of_continuous)
    }

    pub(crate) fn check_limit(what: &'static str, found: usize, limit: usize) -> Result<(), Self> {
        if found <= limit {
            Ok(())
        } else {
            Err(ad_discovery::Error::TooLarge { what, found, limit }.into())
        }
    }

    pub(crate) fn check_size(
        what: &'static str,
        found: usize,
        expected: usize,
    ) -> Result<(), Self> {
        if found == expected { Ok(()) } else { Err(Self::SizeMismatch { what, found, expected }) }
    }
}
