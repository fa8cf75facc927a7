//! Markdown tables of ratios, printed row by row.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use crate::Times;

/// What a row should reach.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    /// The row only informs.
    None,
    /// The peer's time is at least this many times ours.
    Speedup(f64),
    /// Our time is at most this many times the peer's.
    Within(f64),
    /// Our time is under this many seconds.
    Under(f64),
}

impl Target {
    /// The cells "ratio", "target" and "verdict".
    fn cells(self, ours: Option<f64>, speedup: Option<f64>) -> [String; 3] {
        let ratio = speedup.map_or_else(String::new, |speedup| match self {
            Self::Within(_) => format!("{:.2}x its time", 1.0 / speedup),
            _ => format!("{speedup:.2}x its speed"),
        });
        let (target, met) = match self {
            Self::None => return [ratio, String::new(), String::new()],
            Self::Speedup(least) => (format!("≥ {least}x"), speedup.map(|s| s >= least)),
            Self::Within(most) => (format!("≤ {most}x"), speedup.map(|s| 1.0 / s <= most)),
            Self::Under(most) => (format!("< {}", duration(most)), ours.map(|time| time < most)),
        };
        let verdict = met.map_or("not measured", |met| if met { "met" } else { "**missed**" });
        [ratio, target, verdict.into()]
    }
}

/// A table on standard output. Its heading appears with its first row, so an empty one is silent.
#[derive(Debug)]
pub struct Table {
    heading: Option<String>,
}

impl Table {
    /// A table for [`compare`](Self::compare), under a title and a paragraph on the method.
    pub fn new(title: &str, method: &str) -> Self {
        let columns = ["case", "ours", "peer", "peer's time", "ratio", "target", "verdict"];
        Self::with_columns(title, method, &columns)
    }

    /// A table with columns of your own, to be filled by [`row`](Self::row).
    pub fn with_columns(title: &str, method: &str, columns: &[&str]) -> Self {
        let method = if method.is_empty() { String::new() } else { format!("{method}\n\n") };
        let rule = "|---".repeat(columns.len());
        Self { heading: Some(format!("### {title}\n\n{method}{}\n{rule}|", line(columns))) }
    }

    /// Prints our time beside the fastest peer's, and returns the peer's time divided by ours.
    pub fn compare(&mut self, label: &str, times: &Times, target: Target) -> Option<f64> {
        let (ours, peer) = (times.ours(), times.fastest_peer());
        let speedup = peer.map(|(_, seconds)| seconds / ours);
        let (name, time) = peer.map_or(("", String::new()), |(name, time)| (name, duration(time)));
        let [ratio, target, verdict] = target.cells(Some(ours), speedup);
        self.row(&[label, &duration(ours), name, &time, &ratio, &target, &verdict]);
        speedup
    }

    /// Prints a ratio that sums up other rows, such as their [`geometric_mean`].
    pub fn summary(&mut self, label: &str, speedup: Option<f64>, target: Target) {
        let [ratio, target, verdict] = target.cells(None, speedup);
        self.row(&[&format!("**{label}**"), "", "", "", &ratio, &target, &verdict]);
    }

    /// Prints one row of cells.
    pub fn row(&mut self, cells: &[impl AsRef<str>]) {
        if let Some(heading) = self.heading.take() {
            println!("{heading}");
        }
        println!("{}", line(cells));
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        if self.heading.is_none() {
            println!();
        }
    }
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

/// The geometric mean, or `None` if there is no ratio or one is missing.
pub fn geometric_mean(ratios: &[Option<f64>]) -> Option<f64> {
    let logarithms: f64 = ratios.iter().map(|ratio| ratio.map(f64::ln)).sum::<Option<f64>>()?;
    (!ratios.is_empty()).then(|| (logarithms / ratios.len() as f64).exp())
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
    use super::{Target, duration, geometric_mean};

    #[test]
    fn verdicts_follow_the_direction_of_the_target() {
        let cells = |target: Target, speedup| target.cells(Some(1.0), speedup).join("; ");
        assert_eq!(cells(Target::Speedup(1.25), Some(1.2)), "1.20x its speed; ≥ 1.25x; **missed**");
        assert_eq!(cells(Target::Within(1.5), Some(0.8)), "1.25x its time; ≤ 1.5x; met");
        assert_eq!(cells(Target::Speedup(2.0), None), "; ≥ 2x; not measured");
        assert_eq!(cells(Target::Under(2.0), None), "; < 2.00 s; met");
    }

    #[test]
    fn figures_are_rounded_and_averaged() {
        assert_eq!([2.5e-8, 1.234e-6, 0.25].map(duration), ["25.0 ns", "1.23 µs", "250 ms"]);
        assert!((geometric_mean(&[Some(2.0), Some(8.0)]).unwrap() - 4.0).abs() < 1e-12);
        assert_eq!(geometric_mean(&[Some(2.0), None]), None);
        assert_eq!(geometric_mean(&[]), None);
    }
}
