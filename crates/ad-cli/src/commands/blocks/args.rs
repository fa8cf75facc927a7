use std::path::PathBuf;

use algebraic_diversity::BlocksOptions;
use clap::ValueHint;

use crate::options::{ActionArgs, ReadArgs, ThreadArgs, parse_count, parse_share};

const SEARCH: &str = "Searching";
const WRITING: &str = "Writing";

#[derive(clap::Args)]
pub(in crate::commands) struct Args {
    /// Square matrices of one size, dense or sparse, or graphs; - for standard input
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(super) files: Vec<PathBuf>,

    /// Print JSON instead of text
    #[arg(long)]
    pub(super) json: bool,

    /// Show long lists and lines whole
    #[arg(short, long)]
    pub(super) verbose: bool,

    #[command(flatten)]
    pub(super) action: ActionArgs,

    /// One point for each site, as XYZ or a table: gives the point group and Mulliken's labels
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = SEARCH)]
    pub(super) coordinates: Option<PathBuf>,

    /// Use these permutations of the sites instead of searching
    #[arg(long, value_name = "SPEC", help_heading = SEARCH)]
    pub(super) group: Option<String>,

    /// Use this matrix as a generator instead of searching; may be repeated
    #[arg(long, value_name = "FILE", conflicts_with_all = ["group", "symmetry"], value_hint = ValueHint::FilePath, help_heading = SEARCH)]
    pub(super) generator: Vec<PathBuf>,

    /// Also split by a continuous symmetry, sought among these generators: spins, spins:LEVELS,
    /// rotations (of each site's vector), or a matrix's file; may be repeated
    #[arg(long, value_name = "KIND|FILE", value_hint = ValueHint::FilePath, help_heading = SEARCH)]
    pub(super) candidates: Vec<PathBuf>,

    /// The most that a symmetry may change an entry, relative to the largest of its matrix
    #[arg(long, value_name = "T", value_parser = parse_share, help_heading = SEARCH)]
    tolerance: Option<f64>,

    /// Chooses the basis within each block
    #[arg(long, value_name = "S", default_value_t = 0, help_heading = SEARCH)]
    seed: u64,

    /// End the search after this much work, such as 1e9
    #[arg(long, value_name = "N", value_parser = parse_count, help_heading = SEARCH)]
    work_limit: Option<u64>,

    /// Write DIR/STEM.mtx for each file: one copy of each block, down the diagonal
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = WRITING)]
    pub(super) output: Option<PathBuf>,

    /// Write and diagonalise only the block with this label
    #[arg(long, value_name = "LABEL", help_heading = WRITING)]
    pub(super) block: Option<String>,

    /// Write the first matrix's eigenvalues, ascending, as one row
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath, help_heading = WRITING)]
    pub(super) eigenvalues: Option<PathBuf>,

    /// Write the label of each eigenvalue's block, one to a line
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath, help_heading = WRITING)]
    pub(super) labels: Option<PathBuf>,

    /// Write the eigenvectors, as columns
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath, help_heading = WRITING)]
    pub(super) eigenvectors: Option<PathBuf>,

    /// Solve Av = λBv for the first two files, such as stiffness and mass
    #[arg(long, alias = "generalised", help_heading = WRITING)]
    pub(super) generalized: bool,

    /// Keep only the eigenvalues that the quotient lacks, which the symmetry accounts for
    #[arg(long, help_heading = WRITING)]
    pub(super) redundant: bool,

    /// Save the basis as a model, for `apply` and `basis`
    #[arg(long, value_name = "MODEL", value_hint = ValueHint::FilePath, help_heading = WRITING)]
    pub(super) save: Option<PathBuf>,

    /// Write the first matrix, averaged over the group
    #[arg(long, value_name = "OUT.mtx", alias = "symmetrised", value_hint = ValueHint::FilePath, help_heading = WRITING)]
    pub(super) symmetrized: Option<PathBuf>,

    /// Write the orbit of each site, counted from 0, one to a line
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath, help_heading = WRITING)]
    pub(super) orbits: Option<PathBuf>,

    /// Write the network whose vertices are the orbits; implies --symmetry permutation
    #[arg(long, value_name = "OUT.mtx", value_hint = ValueHint::FilePath, help_heading = WRITING)]
    pub(super) quotient: Option<PathBuf>,

    /// Write a self-contained page: the matrix before and after, and the spectrum by label
    #[arg(long, value_name = "OUT.html", value_hint = ValueHint::FilePath, help_heading = WRITING)]
    pub(super) report: Option<PathBuf>,

    #[command(flatten)]
    pub(super) threads: ThreadArgs,

    #[command(flatten)]
    pub(super) read: ReadArgs,
}

impl Args {
    /// The options that need no file.
    pub(super) fn blocks_options(&self) -> BlocksOptions {
        let of_network = self.quotient.is_some() || self.redundant;
        let symmetry = of_network.then_some(algebraic_diversity::Symmetry::Permutation);
        let options = BlocksOptions::default().seed(self.seed);
        let options =
            self.action.symmetry().or(symmetry).into_iter().fold(options, BlocksOptions::symmetry);
        let options = self.action.sites().into_iter().fold(options, BlocksOptions::sites);
        let options = self.tolerance.into_iter().fold(options, BlocksOptions::tolerance);
        self.work_limit.into_iter().fold(options, BlocksOptions::work_limit)
    }

    pub(super) fn wants_spectrum(&self) -> bool {
        let files = [&self.eigenvalues, &self.labels, &self.eigenvectors];
        files.iter().any(|file| file.is_some()) || self.generalized || self.redundant
    }
}
