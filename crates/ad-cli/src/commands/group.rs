//! `algdiv group`

use std::collections::BTreeMap;
use std::path::PathBuf;

use algebraic_diversity::Model;
use algebraic_diversity::groups::{Group, Permutation};
use algebraic_diversity::linalg::c64;
use algebraic_diversity::rep::CharacterTable;
use clap::ValueHint;
use serde::Serialize;

use crate::error::{Context, Error, Result};
use crate::formats::{counted, quoted};
use crate::save::PendingFile;
use crate::show::json::{self, Component, GroupFacts};
use crate::show::{self, Names, Page};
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

#[derive(Serialize)]
struct Output<'a> {
    #[serde(flatten)]
    facts: GroupFacts<'a>,
    #[serde(flatten)]
    table: Option<Characters>,
}

#[derive(Serialize)]
struct Characters {
    classes: Vec<Class>,
    characters: Vec<Vec<[f64; 2]>>,
}

#[derive(Serialize)]
struct Class {
    representative: Permutation,
    size: usize,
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
    let output =
        Output { facts: GroupFacts::new(&group, args.seed)?, table: table.map(characters) };
    let build = if args.real { Model::real_from_group } else { Model::from_group };
    let model = file.is_some().then(|| build(&group)).transpose().about(&subject)?;
    if let Some((file, model)) = file.zip(model.as_ref()) {
        file.fill(&model.to_json())?.commit()?;
    }
    if args.json {
        return json::print(&output);
    }
    let mut page = Page::new(args.verbose);
    describe(&mut page, &group, &output.facts);
    if let Some((model, path)) = model.zip(args.save.as_deref()) {
        page.line("Transform", &model.recipe().to_string());
        page.whole_line(
            "Next",
            &format!("algdiv apply {} FILE -o coefficients.npy", show::shell_word(path)),
        );
    }
    if let Some(table) = &output.table {
        tabulate(&mut page, table);
    }
    terminal::print(page.text())
}

fn characters(table: CharacterTable) -> Characters {
    let indices = 0..table.class_count();
    let class = |index| Class {
        representative: table.representative(index),
        size: table.class_size(index),
    };
    let row = |index| table.character(index).iter().map(|z| [z.re, z.im]).collect();
    Characters {
        classes: indices.clone().map(class).collect(),
        characters: indices.map(row).collect(),
    }
}

fn describe(page: &mut Page, group: &Group, facts: &GroupFacts<'_>) {
    let names = Names(None);
    page.paragraph(
        "Group",
        &format!("{}, on {}", show::headline(group), counted(group.degree(), "point")),
    );
    page.list("Generators", group.generators().iter().map(|g| names.cycles(g)), 6);
    page.line("Orbits", &names.orbits(group));
    if let Some(orbitals) = facts.orbitals {
        page.line("Orbitals", &format!("{orbitals}, the free parameters of an invariant matrix"));
    }
    let Some(components) = &facts.components else {
        return page.line("Components", "not computed at this degree");
    };
    let mut counts = BTreeMap::new();
    components.iter().for_each(|&component| *counts.entry(component).or_insert(0) += 1);
    page.list("Components", counts.into_iter().map(|(part, count)| irreducibles(part, count)), 10);
    page.paragraph(
        "Basis",
        if facts.multiplicity_free == Some(true) {
            "The action is multiplicity-free: one fixed basis diagonalises every invariant matrix."
        } else {
            "Some components repeat: the group's basis leaves an invariant matrix in small blocks."
        },
    );
}

fn irreducibles(
    Component { dimension, multiplicity, indicator }: Component,
    count: usize,
) -> String {
    let kind = match indicator {
        1 => "real",
        0 => "complex",
        _ => "quaternionic",
    };
    let repeats = if multiplicity == 1 {
        String::new()
    } else {
        format!(", with multiplicity {multiplicity}")
    };
    format!("{count} {kind} of dimension {dimension}{repeats}")
}

fn tabulate(page: &mut Page, table: &Characters) {
    let row = |title: String, cells: Vec<String>| [vec![title], cells].concat();
    let numbers = (0..table.classes.len()).map(|index| index.to_string()).collect();
    let sizes = table.classes.iter().map(|class| class.size.to_string()).collect();
    let mut rows =
        vec![("Characters", row("class".into(), numbers)), ("", row("size".into(), sizes))];
    for (index, character) in table.characters.iter().enumerate() {
        let values = character.iter().map(|&[re, im]| rounded(c64::new(re, im))).collect();
        rows.push(("", row(format!("χ{index}"), values)));
    }
    page.gap();
    page.table(&rows);
    page.gap();
    for (index, class) in table.classes.iter().enumerate() {
        let label = if index == 0 { "Classes" } else { "" };
        page.line(label, &format!("{index}: {}", Names(None).cycles(&class.representative)));
    }
}

/// `2`, `-0.5+0.866i`, `1.414i`
fn rounded(z: c64) -> String {
    // Adding zero turns -0 into 0.
    let [re, im] = [z.re, z.im].map(|x| (x * 1000.0).round() / 1000.0 + 0.0);
    match (re, im) {
        (_, 0.0) => re.to_string(),
        (0.0, _) => format!("{im}i"),
        _ => format!("{re}{im:+}i"),
    }
}
