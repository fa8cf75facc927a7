//! The answer for programs. Keys may be added, but none may change.

use crate::discovery::blind::{Finding, Step};
use crate::discovery::gevp::{self, Outcome};
use crate::discovery::library::ClassScore;
use crate::groups::Permutation;
use crate::{Input, Scalar, Score, Verdict};
use serde::Serialize;

use super::{Answer, Kind};
use crate::Error;
use crate::front::group::GroupFacts;
use crate::front::json;

#[derive(Serialize)]
struct Output<'a> {
    input: &'static str,
    input_assumed: bool,
    directed: bool,
    variables: usize,
    variable_names: Option<&'a [String]>,
    samples: Option<usize>,
    group: GroupFacts<'a>,
    verdict: &'static str,
    complete: bool,
    delta: f64,
    alpha: f64,
    p_value: Option<f64>,
    weight: Option<f64>,
    effective_samples: Option<f64>,
    signs: &'a [Vec<i8>],
    negated: &'a [usize],
    transform: Transform<'a>,
    alternatives: Vec<Transform<'a>>,
    rounding: Option<Rounding>,
    chain: Vec<Candidate<'a>>,
    nearest: Vec<Candidate<'a>>,
    ladder: Vec<Candidate<'a>>,
    rung: Option<usize>,
    standardized: Option<Candidate<'a>>,
    classes: Vec<Class<'a>>,
    gevp_steps: Vec<GevpStep<'a>>,
    undiagonalised: Option<usize>,
    timed_out: bool,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct Transform<'a> {
    name: &'a str,
    recipe: &'a str,
    off_diagonal_energy: f64,
    coding_gain_db: Option<f64>,
    decorrelation_db: Option<f64>,
    operations: u64,
}

#[derive(Serialize)]
struct Rounding {
    tolerance: f64,
    residual: f64,
    clear_gap: bool,
    near_miss: Option<f64>,
}

#[derive(Serialize)]
struct Candidate<'a> {
    name: Option<String>,
    order: String,
    generators: &'a [Permutation],
    signs: &'a [Vec<i8>],
    parameters: usize,
    saved: usize,
    loss: Option<f64>,
    weight: Option<f64>,
    delta: f64,
    alpha: f64,
    p_value: Option<f64>,
    fits: bool,
}

#[derive(Serialize)]
struct Class<'a> {
    name: &'a str,
    generators: Option<&'a [Permutation]>,
    parameters: usize,
    alpha: f64,
    fits: bool,
}

#[derive(Serialize)]
struct GevpStep<'a> {
    eigenvalue: f64,
    permutation: &'a Permutation,
    delta: f64,
    outcome: &'static str,
}

pub(super) fn render<T: Scalar>(answer: &Answer<T>) -> Result<String, Error> {
    const MOST_CLASSES: usize = 10;
    let fit = &answer.fit;
    let finding = fit.blind();
    Ok(json::render(&Output {
        input: match answer.subject.kind {
            Kind::Samples => "samples",
            Kind::Matrix => "matrix",
            Kind::Graph => "graph",
        },
        input_assumed: answer.subject.is_assumed,
        directed: fit.input() == Input::DirectedGraph,
        variables: fit.variables(),
        variable_names: answer.names(),
        samples: fit.samples(),
        group: GroupFacts::new(fit.group(), answer.seed)?,
        verdict: verdict(fit.verdict()),
        complete: fit.is_complete(),
        delta: fit.delta(),
        alpha: fit.alpha(),
        p_value: fit.p_value(),
        weight: finding.and_then(|finding| finding.chosen().weight()),
        effective_samples: finding.and_then(Finding::effective_rows),
        signs: finding.map_or(&[], |finding| finding.chosen().signs()),
        negated: fit.negated(),
        transform: transform(fit.transform()),
        alternatives: fit.alternatives().iter().map(transform).collect(),
        rounding: fit.exact().map(|found| Rounding {
            tolerance: found.tolerance(),
            residual: found.residual(),
            clear_gap: found.has_clear_gap(),
            near_miss: found.near_miss(),
        }),
        chain: finding.iter().flat_map(|finding| finding.chain()).map(candidate).collect(),
        nearest: finding.iter().flat_map(|finding| finding.nearest()).map(candidate).collect(),
        ladder: fit.ladder().iter().map(candidate).collect(),
        rung: finding.and_then(Finding::rung),
        standardized: finding.and_then(Finding::standardized).map(candidate),
        classes: fit.classes().iter().take(MOST_CLASSES).map(class).collect(),
        gevp_steps: fit.gevp().iter().flat_map(|search| search.steps()).map(gevp_step).collect(),
        undiagonalised: fit.undiagonalised(),
        timed_out: finding.is_some_and(|finding| finding.timed_out()),
        warnings: &answer.warnings,
    }))
}

fn verdict(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Exact => "exact",
        Verdict::Supported => "supported",
        Verdict::TooFewSamples => "too_few_samples",
        Verdict::Approximate => "approximate",
        _ => "none",
    }
}

fn transform(score: &Score) -> Transform<'_> {
    Transform {
        name: score.name(),
        recipe: score.description(),
        off_diagonal_energy: score.off_diagonal_energy(),
        coding_gain_db: score.coding_gain_db(),
        decorrelation_db: score.decorrelation_db(),
        operations: score.operations(),
    }
}

fn candidate(step: &Step) -> Candidate<'_> {
    Candidate {
        name: step.group().name(),
        order: step.group().order().to_string(),
        generators: step.group().generators(),
        signs: step.signs(),
        parameters: step.parameters(),
        saved: step.saved(),
        loss: step.loss(),
        weight: step.weight(),
        delta: step.delta(),
        alpha: step.alpha(),
        p_value: step.p_value(),
        fits: step.fits(),
    }
}

fn class(score: &ClassScore) -> Class<'_> {
    Class {
        name: score.candidate().name(),
        generators: score.candidate().group().map(|group| group.generators()),
        parameters: score.parameters(),
        alpha: score.alpha(),
        fits: score.fits(),
    }
}

fn gevp_step(step: &gevp::Step) -> GevpStep<'_> {
    GevpStep {
        eigenvalue: step.eigenvalue(),
        permutation: step.permutation(),
        delta: step.delta(),
        outcome: outcome(step.outcome()),
    }
}

pub(super) fn outcome(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Accepted => "accepted",
        Outcome::Known => "known",
        _ => "rejected",
    }
}
