//! Recomputes the claims of M. A. Thornton, "Unification of Signal Transform Theory".

mod classes;
mod continuous;
mod discrete;
mod figures;
mod lie;

use std::fmt::Display;

use crate::Outcome;

/// One claim: what the paper says, what we compute, and whether that is as required.
struct Row {
    claim: String,
    paper: String,
    ours: String,
    required: String,
    holds: bool,
}

impl Row {
    /// `ours` must be within `tolerance` (absolute) of `expected`.
    fn near(
        claim: impl Display,
        paper: impl Display,
        ours: f64,
        expected: f64,
        tolerance: f64,
    ) -> Self {
        let required = format!("{} ± {tolerance:.0e}", figure(expected));
        Self::new(claim, paper, figure(ours), required, (ours - expected).abs() <= tolerance)
    }

    /// `ours` is an error that must stay under `bound`.
    fn below(claim: impl Display, paper: impl Display, ours: f64, bound: f64) -> Self {
        Self::new(claim, paper, figure(ours), format!("< {bound:e}"), ours < bound)
    }

    /// A control that must not match: `ours` must exceed `bound`.
    fn above(claim: impl Display, paper: impl Display, ours: f64, bound: f64) -> Self {
        Self::new(claim, paper, figure(ours), format!("> {bound:e}"), ours > bound)
    }

    /// `ours` must print as `expected` does.
    fn equal(
        claim: impl Display,
        paper: impl Display,
        ours: impl Display,
        expected: impl Display,
    ) -> Self {
        let (ours, required) = (ours.to_string(), expected.to_string());
        let holds = ours == required;
        Self::new(claim, paper, ours, required, holds)
    }

    fn new(
        claim: impl Display,
        paper: impl Display,
        ours: String,
        required: String,
        holds: bool,
    ) -> Self {
        Self { claim: claim.to_string(), paper: paper.to_string(), ours, required, holds }
    }

    fn cells(&self) -> [&str; 5] {
        let verdict = if self.holds { "ok" } else { "MISMATCH" };
        [&self.claim, &self.paper, &self.ours, &self.required, verdict]
    }
}

fn figure(value: f64) -> String {
    if value == 0.0 {
        "0".into()
    } else if value.abs() < 1e-3 {
        format!("{value:.3e}")
    } else {
        format!("{value:.8}")
    }
}

fn print_table(title: &str, rows: &[Row]) {
    let header = ["claim", "paper", "ours", "required", "verdict"];
    let lines: Vec<_> = std::iter::once(header).chain(rows.iter().map(Row::cells)).collect();
    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max();
    let widths: [usize; 5] = std::array::from_fn(|column| width(column).unwrap_or(0));
    println!("{title}");
    for line in &lines {
        let padded: Vec<_> =
            line.iter().zip(widths).map(|(cell, w)| format!("{cell:w$}")).collect();
        println!("  {}", padded.join("  ").trim_end());
    }
    println!();
}

pub(crate) fn run() -> Outcome<()> {
    let sections = [
        ("The verification table and the finite figures", figures::rows()?),
        ("The five classes and the graphs", classes::rows()?),
        ("Discrete transforms (blocks A and B, and the NTT)", discrete::rows()?),
        ("Continuous transforms (blocks C and D)", continuous::rows()?),
        ("Continuous symmetry of matrices", lie::rows()?),
    ];
    for (title, rows) in &sections {
        print_table(title, rows);
    }
    let (passed, failed): (Vec<&Row>, Vec<&Row>) =
        sections.iter().flat_map(|(_, rows)| rows).partition(|row| row.holds);
    println!("verify: {} passed, {} failed", passed.len(), failed.len());
    match failed.first() {
        None => Ok(()),
        Some(row) => Err(format!("the first mismatch is \"{}\"", row.claim).into()),
    }
}
