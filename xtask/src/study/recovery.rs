//! How often the blind search returns exactly the planted group.

use algebraic_diversity::discovery::blind::{BlindOptions, Verdict, search};
use algebraic_diversity::discovery::exact::{ExactOptions, matched_group};
use algebraic_diversity::groups::SeededStream;
use algebraic_diversity::linalg::{Mat, Scalar};

use super::drawn::THIRD;
use super::families::{Covariance, FIRST, Family, SECOND};
use super::sampling::{Law, draw};
use super::{Settings, Table};
use crate::Outcome;

const CASES: [(usize, Law); 13] = [
    (50, Law::Gaussian),
    (100, Law::Gaussian),
    (200, Law::Gaussian),
    (1000, Law::Gaussian),
    (200, Law::Student),
    (2000, Law::Student),
    (1000, Law::Skewed),
    (6000, Law::Recording),
    (4000, Law::Held),
    (6000, Law::Drifting),
    (2000, Law::Bursts),
    (20_000, Law::Leaky),
    (1000, Law::Signed),
];

struct Run {
    is_exact: bool,
    /// Whether every permutation reported is a symmetry.
    is_sound: bool,
    is_supported: bool,
}

pub(super) fn table(settings: &Settings) -> Outcome<String> {
    let headings = [
        "Rows",
        "Law",
        "Right, first set",
        "Second",
        "Third",
        "Too large",
        "Supported",
        "Of those, false",
    ];
    let mut table = Table::new(headings.map(str::to_owned));
    for (rows, law) in
        CASES.into_iter().filter(|case| settings.rows.is_none_or(|only| only == case.0))
    {
        let sets = [FIRST, SECOND, THIRD].map(|families| runs(families, rows, law, settings));
        let sets = sets.into_iter().collect::<Outcome<Vec<_>>>()?;
        let right = sets.iter().map(|set| percent(set.iter().map(|run| run.is_exact)));
        let all = || sets.iter().flatten();
        let shares = [
            percent(all().map(|run| !run.is_sound)),
            percent(all().map(|run| run.is_supported)),
            percent(all().filter(|run| run.is_supported).map(|run| !run.is_sound)),
        ];
        table.row([rows.to_string(), law.name().to_owned()].into_iter().chain(right).chain(shares));
    }
    Ok(table.into_text())
}

fn percent(outcomes: impl Iterator<Item = bool>) -> String {
    match outcomes.fold((0.0, 0.0), |(some, all), holds| (some + f64::from(holds), all + 1.0)) {
        (_, 0.0) => "-".to_owned(),
        (some, all) => format!("{:.0}", 100.0 * some / all),
    }
}

fn runs(families: &[Family], rows: usize, law: Law, settings: &Settings) -> Outcome<Vec<Run>> {
    let mut runs = Vec::new();
    for (number, family) in
        families.iter().enumerate().filter(|(_, family)| settings.wants(family.name))
    {
        for run in 0..settings.runs.unwrap_or(3) {
            let mut stream =
                SeededStream::substream(settings.seed, (run * families.len() + number) as u64);
            runs.push(match (family.build)(&mut stream)? {
                Covariance::Real(r) => attempt(&r, rows, law, &mut stream)?,
                Covariance::Complex(r) => attempt(&r, rows, law, &mut stream)?,
            });
        }
    }
    Ok(runs)
}

/// One search of rows whose columns are shuffled.
fn attempt<T: Scalar>(
    covariance: &Mat<T>,
    rows: usize,
    law: Law,
    stream: &mut SeededStream,
) -> Outcome<Run> {
    let (size, shuffle) = (covariance.nrows(), stream.permutation(covariance.nrows()));
    let shuffled =
        Mat::from_fn(size, size, |i, j| covariance[(shuffle.image(i), shuffle.image(j))]);
    let truth = matched_group(shuffled.as_ref(), &ExactOptions::default())?;
    let finding = search(
        &draw(&shuffled, rows, law, stream)?,
        &BlindOptions::default().signed(law == Law::Signed),
    )?;
    let is_sound = finding.group().is_subgroup_of(truth.group());
    let is_exact = is_sound && finding.group().order() == truth.group().order();
    Ok(Run { is_exact, is_sound, is_supported: finding.verdict() == Verdict::Supported })
}
