//! `algdiv transform`: a named transform of each row.

mod catalogue;
mod continuous;
mod exact;
mod grid;
mod job;
mod settings;
mod shape;
mod sphere;
mod unitary;
mod wavelet;

use self::catalogue::Choice;
use self::job::Job;
use self::settings::Settings;
use crate::error::{Error, Result};
use crate::options::{InputArgs, OutputArgs};
use crate::terminal;

pub(super) const EXAMPLES: &str = "\
Examples:
  algdiv transform --list                                   every name, with its options
  algdiv transform dct2 patches.npy --shape 8x8 -o out.npy
  algdiv transform dft spectra.npy --inverse --scaling backward -o out.npy
  algdiv transform wht counts.csv --exact                   integers stay integers
  algdiv transform frft:0.5 chirps.npy -o out.npy
  algdiv transform hankel:0 --shape 64 --radius 10 --grid   where to sample";

#[derive(clap::Args)]
pub(super) struct Args {
    /// The transform, with any parameters after a colon: dft, dct2, wht, haar, frft:0.5, ...
    #[arg(required_unless_present = "list")]
    name: Option<String>,
    /// List the transforms
    #[arg(long, exclusive = true)]
    list: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    input: InputArgs,
}

pub(super) fn run(args: &Args) -> Result<()> {
    let Some(name) = &args.name else { return terminal::print(&catalogue::list()) };
    let choice = Choice::parse(name)?;
    let entry = choice.entry;
    if let Some(option) = args.settings.given().find(|option| !entry.takes(option)) {
        let (name, options) = (entry.name, entry.option_list());
        return Err(Error::usage(format!(
            "--{option} does not apply to {name}; it takes {options}"
        )));
    }
    (entry.run)(&mut Job::new(args, choice)?)
}
