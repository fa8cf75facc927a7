//! `cargo xtask study`: the tables of `docs/statistics.md`.

mod calibration;
mod data;
mod drawn;
mod families;
mod recovery;
mod sampling;

use std::path::{Path, PathBuf};

use crate::Outcome;

const USAGE: &str = "\
usage: cargo xtask study [TABLE...] [--data FOLDER] [--write]
                         [--runs N] [--seed S] [--rows N] [--only WORD]

  TABLE    recovery, calibration or data; by default all that can run
  --data   a folder of .csv and .npy tables, for the table `data`
  --write  also put the tables in docs/statistics.md
  --runs   runs for each family or cell
  --rows   only the cases of the recovery table with this many rows
  --only   only the families, groups or files whose name holds WORD";

const TABLES: [&str; 3] = ["recovery", "calibration", "data"];

#[derive(Default)]
struct Settings {
    tables: Vec<String>,
    data: Option<PathBuf>,
    write: bool,
    runs: Option<usize>,
    seed: u64,
    rows: Option<usize>,
    only: String,
}

impl Settings {
    fn parse(arguments: &[String]) -> Option<Self> {
        let (mut settings, mut words) = (Self::default(), arguments.iter());
        while let Some(word) = words.next() {
            match word.as_str() {
                "--data" => settings.data = Some(words.next()?.into()),
                "--write" => settings.write = true,
                "--runs" => settings.runs = Some(words.next()?.parse().ok().filter(|&n| n > 0)?),
                "--seed" => settings.seed = words.next()?.parse().ok()?,
                "--rows" => settings.rows = Some(words.next()?.parse().ok()?),
                "--only" => settings.only = words.next()?.clone(),
                table if TABLES.contains(&table) => settings.tables.push(table.to_owned()),
                _ => return None,
            }
        }
        if settings.tables.is_empty() {
            let can_run = |table: &&str| *table != "data" || settings.data.is_some();
            settings.tables = TABLES.into_iter().filter(can_run).map(str::to_owned).collect();
        }
        Some(settings)
    }

    fn wants(&self, name: &str) -> bool {
        name.contains(&self.only)
    }
}

/// A Markdown table that is printed as it grows.
struct Table(String);

impl Table {
    fn new(headings: impl IntoIterator<Item = String>) -> Self {
        let (mut table, headings) = (Self(String::new()), Vec::from_iter(headings));
        let rule = vec!["---".to_owned(); headings.len()];
        table.row(headings);
        table.row(rule);
        table
    }

    fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        let line = format!("| {} |\n", Vec::from_iter(cells).join(" | "));
        print!("{line}");
        self.0 += &line;
    }

    fn into_text(self) -> String {
        self.0
    }
}

pub(crate) fn run(arguments: &[String]) -> Outcome<()> {
    if matches!(arguments, [word] if word == "--help" || word == "-h") {
        println!("{USAGE}");
        return Ok(());
    }
    let settings = Settings::parse(arguments).ok_or(USAGE)?;
    for name in &settings.tables {
        println!("\n## {name}\n");
        let text = match name.as_str() {
            "recovery" => recovery::table(&settings)?,
            "calibration" => calibration::table(&settings)?,
            _ => data::table(&settings)?,
        };
        if settings.write {
            replace_table(name, &text)?;
        }
    }
    Ok(())
}

/// Puts `text` between the two comments that mark the table `name` in the manual.
fn replace_table(name: &str, text: &str) -> Outcome<()> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/statistics.md");
    let (page, mark) = (std::fs::read_to_string(&path)?, format!("<!-- study: {name} -->\n"));
    let missing = || format!("{} has no place marked for the table {name}", path.display());
    let (before, rest) = page.split_once(&mark).ok_or_else(missing)?;
    let after = &rest[rest.find("<!-- end -->").ok_or_else(missing)?..];
    Ok(std::fs::write(&path, format!("{before}{mark}\n{text}\n{after}"))?)
}
