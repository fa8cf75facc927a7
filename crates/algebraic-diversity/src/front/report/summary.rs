//! The answer in a sentence, and the figures behind it.

use super::markup::{brief, escape};
use crate::front::names::{Names, headline};
use crate::front::words::{counted, figure};
use crate::{Fit, Input, Scalar, Score, Verdict};

/// Characters of a cell. The generators of a large group could fill megabytes.
const LONGEST_CELL: usize = 400;

pub(super) fn input<T: Scalar>(fit: &Fit<T>) -> String {
    let size = fit.variables();
    match (fit.input(), fit.samples()) {
        (_, Some(samples)) => format!("{samples} samples of {}", counted(size, "variable")),
        (Input::Graph, _) => format!("a graph of order {size}"),
        (Input::DirectedGraph, _) => format!("a directed graph of order {size}"),
        _ => format!("a {size} × {size} matrix"),
    }
}

pub(super) fn answer<T: Scalar>(fit: &Fit<T>) -> String {
    let group = format!("<b>{}</b>", brief(&headline(fit.group()), 100));
    let symmetry = match fit.verdict() {
        Verdict::TooFewSamples => "The samples are too few to single out a symmetry".to_owned(),
        _ if fit.group().is_trivial() && fit.is_complete() => "There is no symmetry".to_owned(),
        _ if fit.group().is_trivial() => "No symmetry was found".to_owned(),
        Verdict::Exact if fit.is_complete() => format!("The symmetry is exactly {group}"),
        Verdict::Exact => format!("The symmetry is at least {group}"),
        Verdict::Supported => format!("The samples support the symmetry {group}"),
        _ => format!("The symmetry is only approximately {group}"),
    };
    let chosen = fit.transform();
    let klt = fit.alternatives().iter().find(|score| score.name() == "klt");
    let merit = match (fit.samples(), chosen.coding_gain_db(), klt.and_then(Score::coding_gain_db))
    {
        (Some(_), Some(gain), Some(klt)) => {
            format!("with a held-out gain of {gain:.1} dB against the KLT’s {klt:.1} dB")
        }
        (Some(_), Some(gain), None) => format!("with a held-out gain of {gain:.1} dB"),
        _ if chosen.off_diagonal_energy() < 1e-18 => "which diagonalises the matrix".to_owned(),
        _ => format!("with off-diagonal energy {}", figure(chosen.off_diagonal_energy())),
    };
    format!("{symmetry}, and the transform is <b>{}</b>, {merit}.", brief(chosen.name(), 100))
}

pub(super) fn symmetry_table<T: Scalar>(fit: &Fit<T>, names: Option<&[String]>) -> String {
    let (group, names) = (fit.group(), Names(names));
    let mut rows = vec![("Verdict", fit.verdict().to_string())];
    if !group.is_trivial() {
        rows.push(("Group", headline(group)));
        rows.push(("Generators", names.generators(group)));
        rows.push(("Orbits", names.orbits(group)));
        rows.extend(fit.p_value().map(|p| ("p-value", figure(p))));
        rows.push(("Residual δ", figure(fit.delta())));
        rows.push(("Energy kept α", format!("{:.6}", fit.alpha())));
    }
    let nearest = fit.blind().map_or(&[][..], |finding| finding.nearest());
    let is_ladder = !fit.ladder().is_empty() && fit.verdict() != crate::Verdict::TooFewSamples;
    let steps = if is_ladder { fit.ladder() } else { &nearest[..nearest.len().min(3)] };
    for (rung, step) in steps.iter().enumerate() {
        let (near, distance) = (step.group(), figure(step.distance()));
        let (label, rung) = match is_ladder {
            true => ("Rung", format!("{rung}. ")),
            false => (if step.fits() { "Also fits" } else { "Nearest" }, String::new()),
        };
        let weight =
            step.weight().map_or_else(String::new, |weight| format!(", weight {weight:.2}"));
        let figures = format!("{} parameters, at distance {distance}{weight}", step.parameters());
        rows.push((
            label,
            format!("{rung}{}, {figures}: {}", headline(near), names.generators(near)),
        ));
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
