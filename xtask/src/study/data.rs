//! What the blind search finds in real tables, with their columns shuffled.

use std::path::{Path, PathBuf};

use ad_io::{Input, ReadOptions};
use algebraic_diversity::discovery::Samples;
use algebraic_diversity::discovery::blind::{BlindOptions, Step, search};
use algebraic_diversity::groups::{Permutation, SeededStream};

use super::{Settings, Table};
use crate::Outcome;

const HEADINGS: [&str; 3] = ["Table", "Verdict", "Group"];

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

fn row(path: &Path, name: &str, seed: u64) -> Outcome<[String; 3]> {
    let mut file = ad_io::Table::open(Input::open(path)?, &ReadOptions::default())?;
    let size = file.columns();
    let shuffle = SeededStream::new(seed).permutation(size);
    let mut samples = Samples::<f64>::new(size)?;
    samples.push_rows(&file.read_all()?)?;
    let samples = samples.select(&Vec::from_iter((0..size).map(|k| shuffle.image(k))))?;

    let finding = search(&samples, &BlindOptions::default().seed(seed).try_standardized(true))?;
    let brief = |step: &Step| format!("order {}, {} parameters", order(step), step.parameters());
    Ok([
        format!("{name}, {} × {size}", samples.count()),
        finding.verdict().to_string(),
        match finding.group().is_trivial() {
            true => finding
                .standardized()
                .map(|step| format!("if standardised: {}", brief(step)))
                .unwrap_or_default(),
            false => {
                format!("{}{}", brief(finding.chosen()), described(finding.chosen(), &shuffle))
            }
        },
    ])
}

fn order(step: &Step) -> String {
    let digits = step.group().order().to_string();
    if digits.len() <= 6 { digits } else { format!("{}e{}", &digits[..1], digits.len() - 1) }
}

/// `shuffle` takes a searched column to its place in the file.
fn described(step: &Step, shuffle: &Permutation) -> String {
    let orbits = step.group().orbits();
    let is_mirrored = |orbit: &Vec<usize>| {
        orbit.len() <= 2
            && shuffle.image(orbit[0]) + shuffle.image(orbit[orbit.len() - 1]) + 1
                == shuffle.degree()
    };
    if orbits.iter().all(is_mirrored) {
        "; the columns reversed".to_owned()
    } else {
        format!("; {} orbits", orbits.len())
    }
}
