//! The figures behind the answer.

use super::markup::{brief, escape};
use crate::front::moves::described;
use crate::front::names::{Names, headline};
use crate::front::words::{counted, figure};
use crate::{Fit, Input, Scalar, Score};

/// Characters of a cell. The generators of a large group could fill megabytes.
const LONGEST_CELL: usize = 120;
const GENERATORS: usize = 3;

pub(super) fn input<T: Scalar>(fit: &Fit<T>) -> String {
    let size = fit.variables();
    match (fit.input(), fit.samples()) {
        (_, Some(samples)) => format!("{samples} samples of {}", counted(size, "variable")),
        (Input::Graph, _) => format!("a graph of order {size}"),
        (Input::DirectedGraph, _) => format!("a directed graph of order {size}"),
        _ => format!("a {size} × {size} matrix"),
    }
}

pub(super) fn symmetry_table<T: Scalar>(fit: &Fit<T>, names: Option<&[String]>) -> String {
    let (group, names) = (fit.group(), Names(names));
    let mut rows = vec![("Verdict", fit.verdict().to_string())];
    if !group.is_trivial() {
        rows.push(("Group", headline(group)));
        let (generators, count) =
            names.first_generators(group, GENERATORS, |g| described(g, fit.model().shape()));
        rows.extend(generators.into_iter().map(|generator| ("Generator", generator)));
        rows.extend((count > GENERATORS).then(|| ("", format!("and {} more", count - GENERATORS))));
        rows.extend(fit.p_value().map(|p| ("Its test", format!("p = {}", figure(p)))));
        rows.push(("Explains", format!("{:.4}% of the matrix", 100.0 * fit.alpha())));
    }
    let nearest = fit.blind().map_or(&[][..], |finding| finding.nearest());
    let is_ladder = !fit.ladder().is_empty() && fit.verdict() != crate::Verdict::TooFewSamples;
    let steps = if is_ladder { fit.ladder() } else { &nearest[..nearest.len().min(3)] };
    for (rung, step) in steps.iter().enumerate() {
        let (label, rung) = match is_ladder {
            true => ("Rung", format!("{rung}. ")),
            false => (if step.fits() { "Also fits" } else { "Nearest" }, String::new()),
        };
        let weight =
            step.weight().map_or_else(String::new, |weight| format!(", weight {weight:.2}"));
        let figures = format!("{} parameters{weight}", step.parameters());
        rows.push((label, format!("{rung}{}: {figures}", headline(step.group()))));
    }
    rows.push(("Recipe", fit.transform().description().to_owned()));
    let row = |(label, value): &(&str, String)| {
        format!(
            "\n<tr><th>{}</th><td>{}</td></tr>",
            label.replace(' ', "&nbsp;"),
            brief(value, LONGEST_CELL)
        )
    };
    format!("<table>{}</table>", rows.iter().map(row).collect::<String>())
}

pub(super) fn transform_table<T: Scalar>(fit: &Fit<T>) -> String {
    let gain = if fit.samples().is_some() { "Held-out gain" } else { "Coding gain" };
    let head = [gain, "Off-diagonal energy", "Operations per row"];
    let head = head.map(|title| format!(r#"<th class="number">{title}</th>"#)).concat();
    let row = |class: &str, score: &Score| {
        let gain =
            score.coding_gain_db().map_or_else(|| "–".to_owned(), |gain| format!("{gain:.2} dB"));
        let cells = [gain, figure(score.off_diagonal_energy()), score.operations().to_string()];
        let cells = cells.map(|cell| format!(r#"<td class="number">{cell}</td>"#)).concat();
        format!("\n<tr class=\"{class}\"><td>{}</td>{cells}</tr>", escape(score.name()))
    };
    let others: String = fit.alternatives().iter().map(|score| row("", score)).collect();
    format!(
        "<table><tr><th>Transform</th>{head}</tr>{}{others}</table>",
        row("chosen", fit.transform())
    )
}
