//! A group as JSON and as text.

mod facts;

use std::collections::BTreeMap;

use serde::Serialize;

use super::names::{Names, headline};
use super::words::counted;
use super::{Page, json};
use crate::groups::{Group, Permutation};
use crate::rep::CharacterTable;
use crate::{Error, c64};
use facts::Component;
pub(crate) use facts::GroupFacts;

/// A group with its orbits and decomposition, and perhaps its character table.
pub struct GroupDescription<'a> {
    group: &'a Group,
    output: Output<'a>,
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

impl<'a> GroupDescription<'a> {
    /// Decomposes the group's action. The result does not depend on `seed`.
    ///
    /// # Errors
    /// If the decomposition fails.
    pub fn new(group: &'a Group, seed: u64) -> Result<Self, Error> {
        Ok(Self { group, output: Output { facts: GroupFacts::new(group, seed)?, table: None } })
    }

    /// Adds the group's character table.
    #[must_use]
    pub fn with_characters(mut self, table: &CharacterTable) -> Self {
        self.output.table = Some(characters(table));
        self
    }

    /// What `algdiv group --json` prints.
    pub fn json(&self) -> String {
        json::render(&self.output)
    }

    /// What `algdiv group` prints. Unless `verbose`, long lists and lines are cut.
    pub fn text(&self, verbose: bool) -> Page {
        let mut page = Page::new(verbose);
        describe(&mut page, self.group, &self.output.facts);
        if let Some(table) = &self.output.table {
            tabulate(&mut page, table);
        }
        page
    }
}

fn characters(table: &CharacterTable) -> Characters {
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
        &format!("{}, on {}", headline(group), counted(group.degree(), "point")),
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
