//! `algdiv transform`: a named transform of each row.

mod settings;
mod stream;

use algebraic_diversity::front::named::{self, Prepared, Request};

use self::settings::Settings;
use self::stream::Source;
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
  algdiv transform stft:hann speech.npy --window-length 512 --hop 128 -o out.npy
  algdiv transform hankel:0 --shape 64 --radius 10 --grid   where to sample";

#[derive(clap::Args)]
pub(super) struct Args {
    /// The transform, with any parameters after a colon: dft, dct2, wht, haar, frft:0.5, ...
    #[arg(required_unless_present = "list")]
    name: Option<String>,
    /// List the transforms
    #[arg(long, exclusive = true)]
    list: bool,
    /// The whole table is one array, such as an image, and not a list of rows
    #[arg(long)]
    single: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    input: InputArgs,
}

pub(super) fn run(args: &Args) -> Result<()> {
    let Some(name) = &args.name else { return terminal::print(&named::list()) };
    let mut request = Request::new(name, args.settings.given())?;
    let needs_file = args.input.file.is_some() || !request.wants_grid();
    let table = needs_file.then(|| args.input.open()).transpose()?;
    if table.as_ref().is_some_and(|table| {
        table.columns() == 1 && !args.single && !args.input.read.is_transposed()
    }) {
        terminal::note("each row holds one value; to transform the column, pass --transpose");
    }
    if let Some(path) = &args.settings.with {
        let (rows, values) = stream::read_whole(path)?;
        request = request.with(rows, values)?;
    }
    let source = table.map(|table| Source::new(table, &request, args.single)).transpose()?;
    match (request.prepare(source.as_ref().map(Source::rows).as_ref())?, source) {
        (Prepared::Grid(grid), _) => stream::write_grid(&grid, &args.output),
        (Prepared::Plan(plan), Some(source)) => source.run(plan, &args.output),
        (Prepared::Plan(_), None) => Err(Error::usage("name the FILE to read")),
    }
}
