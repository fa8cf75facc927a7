//! Results as short Markdown tables on standard output. Every case goes to standard error.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use crate::Times;

/// A table that is printed when it is dropped, unless it is empty.
#[derive(Debug)]
pub struct Table {
    heading: String,
    rows: Vec<String>,
    /// What was compared, with its cases.
    claims: Vec<(String, Vec<(String, Times)>)>,
}

impl Table {
    /// A table for [`compare`](Self::compare), under a title and a paragraph on the method.
    pub fn new(title: &str, method: &str) -> Self {
        Self::with_columns(title, method, &["Work", "Cases", "Speed", "Worst case"])
    }

    /// A table with columns of your own, to be filled by [`row`](Self::row).
    pub fn with_columns(title: &str, method: &str, columns: &[&str]) -> Self {
        let rule = "|---".repeat(columns.len());
        let heading = format!("### {title}\n\n{method}\n\n{}\n{rule}|", line(columns));
        Self { heading, rows: Vec::new(), claims: Vec::new() }
    }

    /// Adds a case to the row of `work`, which gives the fastest peer's time over ours.
    pub fn compare(&mut self, work: &str, case: &str, times: &Times) {
        let ours = times.ours();
        let peers =
            times.peers().map(|(name, seconds)| format!("; {name} {}", speed(seconds / ours)));
        eprintln!("{work}, {case}: {}{}", duration(ours), peers.collect::<String>());
        let entry = (case.to_owned(), times.clone());
        match self.claims.iter_mut().find(|claim| claim.0 == work) {
            Some(claim) => claim.1.push(entry),
            None => self.claims.push((work.to_owned(), vec![entry])),
        }
    }

    /// Adds one row of cells.
    pub fn row(&mut self, cells: &[impl AsRef<str>]) {
        self.rows.push(line(cells));
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        let claims = self.claims.iter().map(|(work, cases)| line(&summary(work, cases)));
        let rows = Vec::from_iter(claims.chain(self.rows.drain(..)));
        if !rows.is_empty() {
            println!("{}\n{}\n", self.heading, rows.join("\n"));
        }
    }
}

/// The cases that have a peer give a geometric mean. If none has, the slowest is the worst.
fn summary(work: &str, cases: &[(String, Times)]) -> [String; 4] {
    let raced = cases.iter().filter_map(|(case, times)| {
        times
            .fastest_peer()
            .map(|(peer, seconds)| (seconds / times.ours(), peer, case, times.ours()))
    });
    let count = raced.clone().count();
    let Some((least, peer, case, ours)) = raced.clone().min_by(|a, b| a.0.total_cmp(&b.0)) else {
        let slowest = cases.iter().max_by(|a, b| a.1.ours().total_cmp(&b.1.ours()));
        let slowest = slowest.map(|(case, times)| format!("{case}: {}", duration(times.ours())));
        return [work.into(), cases.len().to_string(), String::new(), slowest.unwrap_or_default()];
    };
    let mean = (raced.map(|case| case.0.ln()).sum::<f64>() / count as f64).exp();
    [
        work.into(),
        count.to_string(),
        speed(mean),
        format!("{case}: {}, {} {peer}", duration(ours), speed(least)),
    ]
}

/// A ratio to the two digits that a shared machine can tell.
fn speed(ratio: f64) -> String {
    let rounded: f64 = format!("{ratio:.1e}").parse().unwrap_or(ratio);
    format!("{rounded:.*}x", usize::from(rounded < 10.0) + usize::from(rounded < 1.0))
}

fn line(cells: &[impl AsRef<str>]) -> String {
    let cells: Vec<_> = cells.iter().map(|cell| cell.as_ref().replace('|', "\\|")).collect();
    format!("| {} |", cells.join(" | "))
}

/// Seconds to three digits, in a fitting unit.
pub fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (size, unit) = units.into_iter().find(|unit| seconds >= unit.0).unwrap_or((1e-9, "ns"));
    let value = seconds / size;
    let decimals = usize::from(value < 99.95) + usize::from(value < 9.995);
    format!("{value:.decimals$} {unit}")
}

/// Says on standard error, once for each peer, that it is left out and how to install it.
pub fn report_missing(peer: &str, install_command: &str) {
    static REPORTED: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    if REPORTED.lock().unwrap_or_else(PoisonError::into_inner).insert(peer.to_owned()) {
        eprintln!("note: {peer} is missing and is left out; install it with `{install_command}`");
    }
}

#[cfg(test)]
mod tests {
    use super::{Times, duration, speed, summary};

    #[test]
    fn a_summary_has_the_mean_and_the_worst_case_beside_the_fastest_peer() {
        let case = |name: &str, ours, peers: &[(&str, f64)]| {
            (name.to_owned(), Times::new(ours, peers.iter().copied()))
        };
        let cases = [
            case("a", 1.0, &[("p", 8.0)]),
            case("b", 2.0, &[("p", 9.0), ("q", 1.0)]),
            case("c", 7.0, &[]),
        ];
        assert_eq!(summary("work", &cases), ["work", "2", "2.0x", "b: 2.00 s, 0.50x q"]);
        assert_eq!(summary("work", &cases[2..]), ["work", "1", "", "c: 7.00 s"]);
    }

    #[test]
    fn figures_are_rounded() {
        assert_eq!([2.5e-8, 1.234e-6, 0.25].map(duration), ["25.0 ns", "1.23 µs", "250 ms"]);
        assert_eq!([0.857, 0.999, 12.3, 46514.3].map(speed), ["0.86x", "1.0x", "12x", "47000x"]);
    }
}
