//! How often the invariance test rejects a true symmetry.

use algebraic_diversity::discovery::invariance::{TestOptions, test};
use algebraic_diversity::groups::{Group, SeededStream};
use algebraic_diversity::linalg::{Scalar, c64};
use algebraic_diversity::rep::random_invariant_covariance;

use super::sampling::{Law, draw};
use super::{Settings, Table};
use crate::Outcome;

const LEVEL: f64 = 0.05;
/// The default takes far longer, and gives the same level.
const DRAWS: usize = 39;
/// Each law, with its rows for every two columns.
const CASES: [(Law, usize); 8] = [
    (Law::Gaussian, 1),
    (Law::Student, 1),
    (Law::Gaussian, 20),
    (Law::Student, 20),
    (Law::Skewed, 20),
    (Law::Summary, 20),
    (Law::Recording, 200),
    (Law::Held, 200),
];

pub(super) fn table(settings: &Settings) -> Outcome<String> {
    let two = Group::cyclic(2)?;
    let cases = [
        ("mirror", two.diagonal(8)?, false),
        ("one swap", two.direct_sum(&Group::trivial(10)?)?, false),
        ("ring", Group::dihedral(16)?, false),
        ("exchangeable", Group::symmetric(8)?, false),
        ("binary tree", Group::iterated_wreath(&vec![two; 4])?, false),
        ("complex ring", Group::cyclic(12)?, true),
    ];
    let headings = CASES.map(|(law, rows)| format!("{}, {}M", law.name(), rows as f64 / 2.0));
    let mut table = Table::new(["Group", "M"].map(str::to_owned).into_iter().chain(headings));
    for (name, group, is_complex) in cases.iter().filter(|case| settings.wants(case.0)) {
        let rate = if *is_complex { rejection_rate::<c64> } else { rejection_rate::<f64> };
        let mut cells = vec![(*name).to_owned(), group.degree().to_string()];
        for (law, rows) in CASES {
            cells.push(format!(
                "{:.1}",
                100.0 * rate(group, rows * group.degree() / 2, law, settings)?
            ));
        }
        table.row(cells);
    }
    Ok(table.into_text())
}

fn rejection_rate<T: Scalar>(
    group: &Group,
    rows: usize,
    law: Law,
    settings: &Settings,
) -> Outcome<f64> {
    let (runs, mut rejections) = (settings.runs.unwrap_or(200), 0);
    for run in 0..runs {
        let mut stream = SeededStream::substream(settings.seed, run as u64);
        let covariance = random_invariant_covariance::<T>(group, stream.next_u64())?;
        let samples = draw(&covariance, rows, law, &mut stream)?;
        let options = TestOptions::default().seed(stream.next_u64()).draws(DRAWS);
        rejections += usize::from(test(&samples, group, &options)?.p_value() <= LEVEL);
    }
    Ok(rejections as f64 / runs as f64)
}
