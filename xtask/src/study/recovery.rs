//! How often the blind search returns exactly the planted group.

use algebraic_diversity::discovery::blind::{BlindOptions, search};
use algebraic_diversity::discovery::exact::{ExactOptions, matched_group};
use algebraic_diversity::groups::SeededStream;
use algebraic_diversity::linalg::{Mat, Scalar};

use super::families::{Covariance, Family};
use super::sampling::{Law, draw};
use super::{Settings, Table};
use crate::Outcome;

const COLUMNS: [(usize, Law); 7] = [
    (50, Law::Gaussian),
    (100, Law::Gaussian),
    (200, Law::Gaussian),
    (1000, Law::Gaussian),
    (200, Law::Student),
    (2000, Law::Student),
    (1000, Law::Skewed),
];

#[derive(Clone, Copy, Default)]
struct Tally {
    runs: usize,
    exact: usize,
    /// Runs that reported a permutation that is no symmetry.
    wrong: usize,
}

impl Tally {
    fn add(&mut self, other: Self) {
        self.runs += other.runs;
        self.exact += other.exact;
        self.wrong += other.wrong;
    }

    fn cell(self) -> String {
        let percent = |count: usize| format!("{:.0}", 100.0 * count as f64 / self.runs as f64);
        match self.wrong {
            0 => percent(self.exact),
            wrong => format!("{} ({})", percent(self.exact), percent(wrong)),
        }
    }
}

pub(super) fn table(families: &[Family], settings: &Settings) -> Outcome<String> {
    let runs = settings.runs.unwrap_or(20);
    let columns: Vec<_> = COLUMNS
        .into_iter()
        .filter(|(rows, _)| settings.rows.is_none_or(|only| only == *rows))
        .collect();
    let heading = |&(rows, law): &(usize, Law)| match law {
        Law::Gaussian => format!("n = {rows}"),
        _ => format!("{rows}, {}", law.name()),
    };
    let headings = ["Family".to_owned(), "Covariance".to_owned(), "M".to_owned()];
    let mut table = Table::new(headings.into_iter().chain(columns.iter().map(heading)));
    let mut totals = vec![Tally::default(); columns.len()];
    for family in families.iter().filter(|family| settings.wants(family.name)) {
        let mut tallies = vec![Tally::default(); columns.len()];
        let mut size = 0;
        for (tally, &(rows, law)) in tallies.iter_mut().zip(&columns) {
            for run in 0..runs {
                let mut stream = SeededStream::substream(settings.seed, run as u64);
                let outcome;
                (size, outcome) = match (family.build)(&mut stream)? {
                    Covariance::Real(r) => (r.nrows(), attempt(&r, rows, law, &mut stream)?),
                    Covariance::Complex(r) => (r.nrows(), attempt(&r, rows, law, &mut stream)?),
                };
                tally.add(outcome);
            }
        }
        totals.iter_mut().zip(&tallies).for_each(|(total, &tally)| total.add(tally));
        let labels = [family.name.to_owned(), family.description.to_owned(), size.to_string()];
        table.row(labels.into_iter().chain(tallies.iter().map(|tally| tally.cell())));
    }
    if totals.iter().all(|total| total.runs > 0) {
        let labels = ["**all**".to_owned(), format!("{runs} runs a cell"), String::new()];
        table.row(labels.into_iter().chain(totals.iter().map(|total| total.cell())));
    }
    Ok(table.into_text())
}

/// One search of rows whose columns are shuffled.
fn attempt<T: Scalar>(
    covariance: &Mat<T>,
    rows: usize,
    law: Law,
    stream: &mut SeededStream,
) -> Outcome<Tally> {
    let (size, shuffle) = (covariance.nrows(), stream.permutation(covariance.nrows()));
    let shuffled =
        Mat::from_fn(size, size, |i, j| covariance[(shuffle.image(i), shuffle.image(j))]);
    let truth = matched_group(shuffled.as_ref(), &ExactOptions::default())?;
    let finding = search(&draw(&shuffled, rows, law, stream)?, &BlindOptions::default())?;
    let is_sound = finding.group().is_subgroup_of(truth.group());
    let is_exact = is_sound && finding.group().order() == truth.group().order();
    Ok(Tally { runs: 1, exact: usize::from(is_exact), wrong: usize::from(!is_sound) })
}
