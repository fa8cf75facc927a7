//! The answer for people, on one screen.

use super::{Answer, Kind, json};
use crate::discovery::blind::{self, Finding, Step};
use crate::discovery::gevp::{GevpSearch, Outcome};
use crate::front::Page;
use crate::front::moves::described;
use crate::front::names::{Names, headline, order};
use crate::front::words::{counted, figure};
use crate::{Fit, Input, Scalar, Score, Verdict};

pub(super) fn render<T: Scalar>(answer: &Answer<T>, verbose: bool) -> Page {
    let (fit, names) = (&answer.fit, Names(answer.names()));
    let mut page = Page::new(verbose);
    page.paragraph("Answer", &super::lead::lead(answer, str::to_owned));
    page.gap();
    page.paragraph("Input", &input(answer));
    if fit.group().is_trivial() {
        page.line(
            "Symmetry",
            if fit.verdict() == Verdict::TooFewSamples { "undecided" } else { "none" },
        );
    } else {
        page.line("Symmetry", &headline(fit.group()));
        let describe = |g: &_| described(g, fit.model().shape()).filter(|_| !verbose);
        let (generators, count) = names.first_generators(fit.group(), page.room(3), describe);
        page.list_start("Generators", count, generators.into_iter(), 3);
        page.line("Orbits", &names.orbits(fit.group()));
    }
    if !fit.negated().is_empty() {
        page.line("Negated", &names.points(fit.negated()));
    }
    page.paragraph("How sure", &confidence(answer, verbose));
    match (fit.blind(), fit.gevp()) {
        (Some(finding), _) if finding.effective_rows().is_some() => {
            ladder(&mut page, finding, names)
        }
        (Some(finding), _) => groups_met(&mut page, finding, names),
        (_, Some(search)) => gevp_steps(&mut page, search, names),
        _ => classes(&mut page, fit, names),
    }
    if let Some(advice) = super::turns::advice(answer) {
        page.paragraph("Signs", &advice);
    }
    if !answer.is_group_only {
        page.gap();
        transforms(&mut page, fit);
    }
    page
}

fn input<T: Scalar>(answer: &Answer<T>) -> String {
    let (fit, size) = (&answer.fit, answer.fit.variables());
    let what = match (answer.subject.kind, fit.samples()) {
        (Kind::Samples, Some(samples)) => {
            format!("{samples} samples of {}", counted(size, "variable"))
        }
        (_, Some(samples)) => format!("a {size} x {size} covariance of {samples} samples"),
        (Kind::Graph, _) if fit.input() == Input::DirectedGraph => {
            format!("a directed graph on {size} vertices")
        }
        (Kind::Graph, _) => format!("a graph on {size} vertices"),
        _ => format!("an exact {size} x {size} matrix"),
    };
    let complex = if T::IS_COMPLEX { ", complex" } else { "" };
    let assumed = if answer.subject.is_assumed { " (assumed; see --input)" } else { "" };
    format!("{}: {what}{complex}{assumed}", answer.subject.title)
}

/// Keeps "invariant within noise" apart from "a good approximation".
fn confidence<T: Scalar>(answer: &Answer<T>, verbose: bool) -> String {
    let fit = &answer.fit;
    let tested = fit.p_value().map(|p| format!("a test of it gives p = {}, and ", figure(p)));
    let kept = 100.0 * if fit.alpha() < 1.0 - 1e-12 { fit.alpha().min(0.9999) } else { 1.0 };
    let mut figures = format!("{}it explains {kept:.2}% of the matrix", tested.unwrap_or_default());
    if verbose {
        figures += &format!("; δ = {}, α = {}", figure(fit.delta()), share(fit.alpha()));
    }
    let samples = fit.samples().unwrap_or(0);
    match fit.verdict() {
        Verdict::Exact if fit.is_complete() => "Exact up to rounding, and proven to be the whole group.".into(),
        Verdict::Exact => "Exact up to rounding, but a larger group is not ruled out.".into(),
        Verdict::Supported => format!("Symmetry supported: it holds within noise ({figures})."),
        Verdict::TooFewSamples if fit.group().is_trivial() => {
            format!("Too few samples to tell: {samples} rows cannot single out a group.")
        }
        Verdict::TooFewSamples => {
            format!("Too few samples to tell: this group fits ({figures}), but {samples} rows cannot single it out.")
        }
        Verdict::Approximate if fit.samples().is_none() || answer.is_bounded => {
            format!("An approximation, not an exact symmetry ({figures}).")
        }
        Verdict::Approximate if answer.is_group_given => format!("Rejected ({figures})."),
        Verdict::Approximate => format!("Rejected, but a useful approximation ({figures})."),
        _ if fit.is_complete() => "Proven: only the identity preserves the entries. For noisy entries, pass --samples N or --tolerance T.".into(),
        _ if fit.samples().is_some() && !answer.is_bounded => "No symmetry was found that the samples support.".into(),
        _ => "None was found, which does not prove that there is none.".into(),
    }
}

/// Rounded so that only a share of 1, up to rounding, reads as 1.
fn share(alpha: f64) -> String {
    format!("{:.4}", if alpha < 1.0 - 1e-12 { alpha.min(0.9999) } else { alpha })
}

fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(str::to_owned).into()
}

/// Cycles that would be cut off give way to the group's name and order.
fn title(step: &Step, names: Names<'_>, page: &Page) -> String {
    const LONGEST: usize = 36;
    let group = step.group();
    let spelled = match group.name().filter(|_| group.generators().len() > 1) {
        Some(name) => format!("{name}: {}", names.generators(group)),
        None => names.generators(group),
    };
    if spelled.chars().count() <= page.room(LONGEST) { spelled } else { headline(group) }
}

/// The rungs from fine to coarse, or the rivals if the samples are too few.
fn ladder(page: &mut Page, finding: &Finding, names: Names<'_>) {
    const SHOWN: usize = 3;
    let (rungs, room) = (finding.ladder(), page.room(SHOWN));
    let is_undecided = finding.verdict() == blind::Verdict::TooFewSamples;
    let mut steps: Vec<&Step> =
        if is_undecided { finding.nearest() } else { rungs }.iter().collect();
    // The coarsest rungs go first, but never the chosen one.
    while steps.len() > room {
        let is_chosen = !is_undecided && steps[steps.len() - 1].group() == finding.group();
        steps.remove(steps.len() - 1 - usize::from(is_chosen));
    }
    let or_dash = |text: Option<String>| text.unwrap_or_else(|| "-".to_owned());
    let cells = |step: &Step| {
        let rung = rungs.iter().position(|rung| rung.group() == step.group());
        vec![
            title(step, names, page),
            or_dash(rung.map(|rung| rung.to_string())),
            step.parameters().to_string(),
            or_dash(step.loss().map(figure)),
            or_dash(step.weight().map(|weight| format!("{weight:.2}"))),
            or_dash(step.p_value().map(|p| if p < 1e-6 { "<1e-6".to_owned() } else { figure(p) })),
        ]
    };
    let heading = row(["group", "rung", "parameters", "nats lost", "weight", "p"]);
    let mut rows = vec![("", heading)];
    rows.extend(steps.into_iter().map(|step| ("", cells(step))));
    if rows.len() > 1 {
        page.gap();
        match is_undecided {
            true => page.line(
                "Rivals",
                "The likeliest groups. A weight is a probability among those that were met.",
            ),
            false => page.line(
                "Ladder",
                "Groups from fine to coarse: --rung takes one, and --verbose shows all.",
            ),
        }
        page.table(&rows);
    }
}

/// Under a bound, the chain of groups that the blind search passed through, and the nearest others.
fn groups_met(page: &mut Page, finding: &Finding, names: Names<'_>) {
    const SHOWN: usize = 5;
    let cells = |step: &Step| {
        let group = step.group();
        vec![
            title(step, names, page),
            order(group),
            step.parameters().to_string(),
            figure(step.delta()),
            share(step.alpha()),
            step.p_value().map_or_else(|| "-".to_owned(), figure),
        ]
    };
    let (chain, nearest) = (finding.chain(), finding.nearest());
    let last = &chain[chain.len().saturating_sub(page.room(SHOWN - nearest.len().min(2)))..];
    let mut rows = vec![("", row(["group", "order", "parameters", "δ", "α", "p"]))];
    let chain_label = if last.len() < chain.len() { "Chain's end" } else { "Chain" };
    rows.extend(
        last.iter()
            .enumerate()
            .map(|(i, step)| (if i == 0 { chain_label } else { "" }, cells(step))),
    );
    let mut previous = "";
    for step in nearest.iter().take(page.room(SHOWN.saturating_sub(last.len()))) {
        let label = if step.fits() { "Also fits" } else { "Nearest" };
        rows.push((
            if std::mem::replace(&mut previous, label) == label { "" } else { label },
            cells(step),
        ));
    }
    if rows.len() > 1 {
        page.gap();
        page.table(&rows);
    }
}

fn gevp_steps<T: Scalar>(page: &mut Page, search: &GevpSearch<T>, names: Names<'_>) {
    const SHOWN: usize = 5;
    let room = page.room(SHOWN);
    let all_fit = search.steps().len() <= room;
    let steps = search.steps().iter().enumerate();
    let telling =
        steps.filter(|(index, step)| all_fit || *index == 0 || step.outcome() == Outcome::Accepted);
    let mut rows =
        vec![("Steps", row(["rounded permutation", "step", "eigenvalue", "δ", "outcome"]))];
    rows.extend(telling.take(room).map(|(index, step)| {
        let number = format!("{} of {}", index + 1, search.steps().len());
        let outcome = json::outcome(step.outcome()).to_owned();
        (
            "",
            vec![
                names.cycles(step.permutation()),
                number,
                figure(step.eigenvalue()),
                figure(step.delta()),
                outcome,
            ],
        )
    }));
    if rows.len() > 1 {
        page.gap();
        page.table(&rows);
    }
}

/// The library's classes that fit the samples.
fn classes<T: Scalar>(page: &mut Page, fit: &Fit<T>, names: Names<'_>) {
    const SHOWN: usize = 3;
    let mut rows = vec![("Candidates", row(["class that fits", "parameters", "α"]))];
    for score in fit.classes().iter().filter(|score| score.fits()).take(page.room(SHOWN)) {
        let mut title = score.candidate().name().to_owned();
        if let Some(group) = score.candidate().group().filter(|group| !group.is_trivial()) {
            title = format!("{title}: {}", names.generators(group));
        }
        rows.push(("", vec![title, score.parameters().to_string(), share(score.alpha())]));
    }
    if rows.len() > 1 {
        page.gap();
        page.table(&rows);
    }
}

fn transforms<T: Scalar>(page: &mut Page, fit: &Fit<T>) {
    let cells = |score: &Score| {
        vec![
            score.name().to_owned(),
            score.coding_gain_db().map_or_else(|| "-".to_owned(), |gain| format!("{gain:.2} dB")),
            figure(score.off_diagonal_energy()),
            score.operations().to_string(),
        ]
    };
    page.line("Transform", fit.transform().description());
    let gain = if fit.samples().is_some() { "held-out gain" } else { "coding gain" };
    let mut rows = vec![("", row(["", gain, "off-diagonal energy", "operations per row"]))];
    rows.push(("Chosen", cells(fit.transform())));
    // The best of the others, and the KLT.
    let mut others = Vec::from_iter(fit.alternatives());
    let mut room = page.room(1);
    others.retain(|score| score.is_klt() || room.checked_sub(1).map(|left| room = left).is_some());
    let others = others.into_iter().enumerate();
    rows.extend(
        others.map(|(index, score)| (if index == 0 { "Runners-up" } else { "" }, cells(score))),
    );
    page.table(&rows);
}
