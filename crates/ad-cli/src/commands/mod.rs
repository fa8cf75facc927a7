//! The command line, and one module for each command.

mod apply;
mod basis;
mod blocks;
mod completions;
mod convert;
mod discover;
mod estimate;
mod group;
mod transform;

use clap::{Parser, Subcommand};

use crate::error::Result;
use crate::typed::Typed;

const EXAMPLES: &str = "\
Examples:
  algdiv discover samples.csv --save model.json   find the symmetry and its transform
  algdiv apply model.json samples.csv -o out.npy  transform each row
  algdiv discover network.edges --report out.html show a graph's symmetry as pictures
  algdiv blocks hessian.npy --sites 3 -o blocks   split a matrix into small blocks
  algdiv transform dct2 rows.npy -o out.npy       apply a transform by name
  algdiv group 'Z8 wr S4'                         describe a group

`algdiv COMMAND --help` lists a command's options and more examples.";

/// Finds the symmetry of samples, a matrix or a graph, and the fast transform that it dictates
#[derive(Parser)]
#[command(name = "algdiv", version, after_help = EXAMPLES, propagate_version = true)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find the symmetry of samples, a matrix or a graph, and its transform
    #[command(after_help = discover::EXAMPLES)]
    Discover(Box<discover::Args>),
    /// Split matrices into the blocks that their symmetry allows, with signs and rotations
    #[command(after_help = blocks::EXAMPLES)]
    Blocks(Box<blocks::Args>),
    /// Transform each row with a saved model
    #[command(after_help = apply::EXAMPLES)]
    Apply(apply::Args),
    /// Write a model's basis vectors, as columns
    #[command(after_help = basis::EXAMPLES)]
    Basis(basis::Args),
    /// Write the best covariance estimate from samples
    #[command(after_help = estimate::EXAMPLES)]
    Estimate(estimate::Args),
    /// Describe a group: order, orbits, decomposition, characters
    #[command(after_help = group::EXAMPLES)]
    Group(group::Args),
    /// Apply a named transform to each row
    #[command(after_help = transform::EXAMPLES)]
    Transform(Box<transform::Args>),
    /// Rewrite a file in another format, exactly as it was read
    #[command(after_help = convert::EXAMPLES)]
    Convert(convert::Args),
    /// Print a shell's completion script
    #[command(after_help = completions::EXAMPLES)]
    Completions(completions::Args),
}

impl Cli {
    pub(crate) fn run(&self, typed: &Typed) -> Result<()> {
        match &self.command {
            Command::Discover(args) => discover::run(args, typed),
            Command::Blocks(args) => blocks::run(args),
            Command::Apply(args) => apply::run(args),
            Command::Basis(args) => basis::run(args),
            Command::Estimate(args) => estimate::run(args),
            Command::Group(args) => group::run(args),
            Command::Transform(args) => transform::run(args),
            Command::Convert(args) => convert::run(args),
            Command::Completions(args) => completions::run(args),
        }
    }
}
