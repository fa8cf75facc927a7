use std::path::PathBuf;
use std::time::Duration;

use algebraic_diversity::front::Kind;
use algebraic_diversity::{FitOptions, Method, Operator};
use clap::{ValueEnum, ValueHint};

use crate::options::{ActionArgs, InputArgs, ThreadArgs, parse_count, parse_share};

const SEARCH: &str = "Searching";

#[derive(clap::Args)]
#[command(mut_arg("file", |file| file.required(true)))]
pub(in crate::commands) struct Args {
    /// What the file holds [default: a square Hermitian table is a matrix, any other is samples]
    #[arg(long = "input", value_name = "KIND")]
    kind: Option<KindName>,

    /// The matrix is a covariance estimated from this many samples
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub(super) samples: Option<u64>,

    /// The matrix of a graph that is diagonalised; this makes the input a graph [default: laplacian]
    #[arg(long, value_name = "MATRIX")]
    operator: Option<OperatorName>,

    /// Print JSON instead of text
    #[arg(long)]
    pub(super) json: bool,

    /// Save the transform as a model, for `apply` and `basis`
    #[arg(long, value_name = "MODEL", value_hint = ValueHint::FilePath)]
    pub(super) save: Option<PathBuf>,

    /// Write a self-contained page of pictures
    #[arg(long, value_name = "OUT.html", value_hint = ValueHint::FilePath)]
    pub(super) report: Option<PathBuf>,

    /// Write the orbit of each variable, counted from 0, one to a line
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub(super) orbits: Option<PathBuf>,

    /// For an exact matrix or graph, find the group and build no transform
    #[arg(long, conflicts_with_all = ["save", "report"])]
    group_only: bool,

    /// For a sparse matrix or graph, diagonalise the blocks only if none has more rows than this
    #[arg(long, value_name = "ROWS")]
    max_block: Option<usize>,

    /// Show long lists and lines whole
    #[arg(short, long)]
    pub(super) verbose: bool,

    #[command(flatten)]
    action: ActionArgs,

    /// How the group is found
    #[arg(long, default_value = "auto", help_heading = SEARCH)]
    pub(super) method: MethodName,

    /// Test and use this group instead of searching; cycles may use column names
    #[arg(long, value_name = "SPEC", conflicts_with = "method", help_heading = SEARCH)]
    pub(super) group: Option<String>,

    /// Find the largest group whose average is within this relative distance of the matrix; with
    /// `--method exact`, the distance within which two entries are equal
    #[arg(long, value_name = "T", value_parser = parse_share, help_heading = SEARCH)]
    pub(super) tolerance: Option<f64>,

    /// Accept generators whose commutativity residual δ is under this, as the paper does
    #[arg(long, value_name = "D", value_parser = parse_share, help_heading = SEARCH)]
    pub(super) delta_threshold: Option<f64>,

    /// The p-value under which samples reject a group [default: 0.01]
    #[arg(long, value_name = "P", value_parser = parse_share, help_heading = SEARCH)]
    level: Option<f64>,

    /// Take this rung of the ladder of groups, and its transform
    #[arg(long, value_name = "N", conflicts_with_all = ["group", "tolerance", "delta_threshold"], help_heading = SEARCH)]
    rung: Option<usize>,

    /// Divide each column by its standard deviation first, for columns in different units
    #[arg(long, help_heading = SEARCH)]
    standardize: bool,

    /// Prefer a fixed fast transform if it reaches this share of the best decorrelation [default: 0.95]
    #[arg(long, value_name = "SHARE", value_parser = parse_share, help_heading = SEARCH)]
    gain_share: Option<f64>,

    /// Seed of the search and the tests
    #[arg(long, value_name = "S", default_value_t = 0, help_heading = SEARCH)]
    pub(super) seed: u64,

    /// End the blind search after this many seconds, with the best group so far
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, help_heading = SEARCH)]
    time_limit: Option<Duration>,

    /// End the search after this much work, such as 1e9; unlike a time limit, it is repeatable
    #[arg(long, value_name = "N", value_parser = parse_count, help_heading = SEARCH)]
    work_limit: Option<u64>,

    #[command(flatten)]
    pub(super) threads: ThreadArgs,

    #[command(flatten)]
    pub(super) input: InputArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum KindName {
    /// Rows are observations
    Samples,
    /// A Hermitian matrix, exact up to rounding unless --samples is given
    Matrix,
    /// An adjacency matrix, an edge list or graph6
    Graph,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum MethodName {
    /// `exact` for a matrix or graph; for samples or with a tolerance, `blind` helped by `library`
    Auto,
    /// The complete search for permutations that preserve the entries
    Exact,
    /// The paper's double-commutator eigenproblem, a heuristic
    Gevp,
    /// The best of the standard groups, in the columns' own order
    Library,
    /// The statistical search over all permutation groups
    Blind,
}

#[derive(Clone, Copy, ValueEnum)]
enum OperatorName {
    Laplacian,
    #[value(aliases = ["normalised-laplacian", "normalized", "normalised"])]
    NormalizedLaplacian,
    Adjacency,
}

impl Args {
    /// Whether an option is given that only a graph has.
    pub(super) fn speaks_of_a_graph(&self) -> bool {
        self.operator.is_some() || self.input.read.has_colours()
    }

    /// All options but the group, which needs the table's columns.
    pub(super) fn fit_options(&self) -> FitOptions {
        let method = match self.method {
            MethodName::Auto => Method::Auto,
            MethodName::Exact => Method::Exact,
            MethodName::Gevp => Method::Gevp,
            MethodName::Library => Method::Library,
            MethodName::Blind => Method::Blind,
        };
        let options =
            FitOptions::default().method(method).seed(self.seed).standardize(self.standardize);
        let options = options.operator(match self.operator {
            None | Some(OperatorName::Laplacian) => Operator::Laplacian,
            Some(OperatorName::NormalizedLaplacian) => Operator::NormalizedLaplacian,
            Some(OperatorName::Adjacency) => Operator::Adjacency,
        });
        let options = self
            .max_block
            .into_iter()
            .fold(options.group_only(self.group_only), FitOptions::max_block);
        let options = self.action.symmetry().into_iter().fold(options, FitOptions::symmetry);
        let options = self.action.sites().into_iter().fold(options, FitOptions::sites);
        let options = self.tolerance.into_iter().fold(options, FitOptions::tolerance);
        let options = self.delta_threshold.into_iter().fold(options, FitOptions::delta_threshold);
        let options = self.level.into_iter().fold(options, FitOptions::level);
        let options = self.rung.into_iter().fold(options, FitOptions::rung);
        let options = self.gain_share.into_iter().fold(options, FitOptions::gain_share);
        let options = self.time_limit.into_iter().fold(options, FitOptions::time_limit);
        self.work_limit.into_iter().fold(options, FitOptions::work_limit)
    }

    pub(super) fn is_group_only(&self) -> bool {
        self.group_only
    }

    /// What the user says the file holds.
    pub(super) fn kind(&self) -> Option<Kind> {
        self.kind.or(self.speaks_of_a_graph().then_some(KindName::Graph)).map(|kind| match kind {
            KindName::Samples => Kind::Samples,
            KindName::Matrix => Kind::Matrix,
            KindName::Graph => Kind::Graph,
        })
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    seconds.and_then(|s| Duration::try_from_secs_f64(s).ok()).ok_or("expected seconds, such as 2.5")
}
