//! What the blind search finds in real tables, with their columns shuffled.

use std::path::{Path, PathBuf};

use ad_io::{Input, ReadOptions};
use algebraic_diversity::discovery::Samples;
use algebraic_diversity::discovery::blind::{BlindOptions, Step, search};
use algebraic_diversity::groups::{Permutation, SeededStream};

use super::{Settings, Table};
use crate::Outcome;

/// The orbits of wider tables are counted and not listed.
const LISTED_COLUMNS: usize = 32;

const HEADINGS: [&str; 6] = ["Table", "Rows worth", "Verdict", "Group", "Ladder", "Standardized"];

pub(super) fn table(settings: &Settings) -> Outcome<String> {
    let folder = settings.data.as_ref().ok_or("the table `data` needs --data FOLDER")?;
    let entries = folder.read_dir().map_err(|error| format!("{}: {error}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<PathBuf>>>()?;
    paths.retain(|path| path.extension().is_some_and(|end| end == "csv" || end == "npy"));
    paths.sort();
    let mut table = Table::new(HEADINGS.map(str::to_owned));
    for path in paths {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        if settings.wants(&name) {
            table.row(row(&path, &name, settings.seed)?);
        }
    }
    Ok(table.into_text())
}

fn row(path: &Path, name: &str, seed: u64) -> Outcome<[String; 6]> {
    let mut file = ad_io::Table::open(Input::open(path)?, &ReadOptions::default())?;
    let size = file.columns();
    let numbers = || (0..size).map(|column| column.to_string()).collect();
    let names = file.schema().names.clone().unwrap_or_else(numbers);
    let columns = Columns { names, shuffle: SeededStream::new(seed).permutation(size) };
    let mut samples = Samples::<f64>::new(size)?;
    samples.push_rows(&file.read_all()?)?;
    let samples = samples.select(&Vec::from_iter((0..size).map(|k| columns.shuffle.image(k))))?;

    let finding = search(&samples, &BlindOptions::default().seed(seed).try_standardized(true))?;
    let brief = |step: &Step| format!("order {}, {} parameters", order(step), step.parameters());
    let rungs = finding.ladder().iter().map(|step| step.parameters().to_string());
    Ok([
        format!("{name}, {} × {size}", samples.count()),
        format!("{:.0}", finding.effective_rows().unwrap_or(0.0)),
        finding.verdict().to_string(),
        match finding.group().is_trivial() {
            true => String::new(),
            false => format!("{}: {}", brief(finding.chosen()), columns.orbits(finding.chosen())),
        },
        Vec::from_iter(rungs).join(" "),
        finding.standardized().map(brief).unwrap_or_default(),
    ])
}

fn order(step: &Step) -> String {
    let digits = step.group().order().to_string();
    if digits.len() <= 6 { digits } else { format!("{}e{}", &digits[..1], digits.len() - 1) }
}

struct Columns {
    names: Vec<String>,
    /// Takes a searched column to its place in the file.
    shuffle: Permutation,
}

impl Columns {
    fn orbits(&self, step: &Step) -> String {
        let mut orbits = step.group().orbits();
        for orbit in &mut orbits {
            orbit.iter_mut().for_each(|column| *column = self.shuffle.image(*column));
            orbit.sort_unstable();
        }
        orbits.sort();
        if orbits.len() == 1 {
            return "one orbit".to_owned();
        }
        let last = self.names.len() - 1;
        if orbits.iter().all(|orbit| orbit.len() <= 2 && orbit[0] + orbit[orbit.len() - 1] == last)
        {
            return "the columns reversed".to_owned();
        }
        if self.names.len() > LISTED_COLUMNS {
            return format!("{} orbits", orbits.len());
        }
        let names =
            |orbit: &Vec<usize>| Vec::from_iter(orbit.iter().map(|&k| self.names[k].as_str()));
        let moved = orbits.iter().filter(|orbit| orbit.len() > 1);
        Vec::from_iter(moved.map(|orbit| format!("{{{}}}", names(orbit).join(" ")))).join(" ")
    }
}
