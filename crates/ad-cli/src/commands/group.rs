//! `algdiv group`

use std::path::PathBuf;

use algebraic_diversity::Model;
use algebraic_diversity::front::GroupDescription;
use algebraic_diversity::front::words::quoted;
use algebraic_diversity::rep::CharacterTable;
use clap::ValueHint;

use crate::error::{Context, Error, Result};
use crate::save::PendingFile;
use crate::typed::shell_word;
use crate::{load, terminal};

pub(super) const EXAMPLES: &str = "\
Examples:
  algdiv group D8                        the symmetries of a ring of 8
  algdiv group 'Z4 x Z6' --save m.json   a model for `algdiv apply`, without data
  algdiv group 'Z8 wr S4' --json
  algdiv group S5 --characters
  algdiv group '(0 1 2)(3 4), (0 1)'     generators as cycles; GAP's (1,2,3) too
  algdiv group model.json                the group in a file";

/// A character table has the square of this many entries.
const MAX_TEXT_CLASSES: usize = 512;
const MAX_JSON_CLASSES: usize = 4096;

#[derive(clap::Args)]
pub(super) struct Args {
    /// An expression, generators as cycles, or a JSON file {"degree": M, "generators": [[…], …]}
    spec: String,

    /// Print JSON instead of text
    #[arg(long)]
    json: bool,

    /// Add the character table
    #[arg(long)]
    characters: bool,

    /// Save the group's transform as a model
    #[arg(long, value_name = "MODEL", value_hint = ValueHint::FilePath)]
    save: Option<PathBuf>,

    /// Save a real transform even if only a complex one diagonalises every invariant matrix
    #[arg(long, requires = "save")]
    real: bool,

    /// Seed of the randomised decomposition; the answer does not depend on it
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// Show long lists and lines whole
    #[arg(short, long)]
    verbose: bool,
}

pub(super) fn run(args: &Args) -> Result<()> {
    let subject = quoted(&args.spec);
    let file = PendingFile::create(args.save.as_deref())?;
    let group = load::group(&args.spec)?;
    let table = args.characters.then(|| CharacterTable::new(&group)).transpose().about(&subject)?;
    let limit = if args.json { MAX_JSON_CLASSES } else { MAX_TEXT_CLASSES };
    if let Some(count) =
        table.as_ref().map(CharacterTable::class_count).filter(|&count| count > limit)
    {
        return Err(Error::failure(format!(
            "{subject}: {count} classes are past the limit of {MAX_TEXT_CLASSES} as text and \
             {MAX_JSON_CLASSES} with --json; the ad-rep crate gives single characters"
        )));
    }
    let described = GroupDescription::new(&group, args.seed).map_err(Error::failure)?;
    let described = table.iter().fold(described, GroupDescription::with_characters);
    let build = if args.real { Model::real_from_group } else { Model::from_group };
    let model = file.is_some().then(|| build(&group)).transpose().about(&subject)?;
    if let Some((file, model)) = file.zip(model.as_ref()) {
        file.fill(&model.to_json())?.commit()?;
    }
    if args.json {
        return terminal::print(&described.json());
    }
    let mut page = described.text(args.verbose);
    if let Some((model, path)) = model.zip(args.save.as_deref()) {
        page.line("Transform", &model.recipe().to_string());
        page.whole_line(
            "Next",
            &format!("algdiv apply {} FILE -o coefficients.npy", shell_word(path)),
        );
    }
    terminal::print(&terminal::styled(&page))
}
