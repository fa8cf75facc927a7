//! The answer in two plain sentences: what was found and how sure it is, and what it buys.

use super::Answer;
use crate::compile::dense_operations;
use crate::front::names::headline;
use crate::front::words::figure;
use crate::{Scalar, Score, Verdict};

/// `stress` marks the names of the group and the transform. Nothing here comes from the user.
pub(crate) fn lead<T: Scalar>(answer: &Answer<T>, stress: impl Fn(&str) -> String) -> String {
    let fit = &answer.fit;
    let group = stress(&headline(fit.group()));
    let found = match fit.verdict() {
        Verdict::TooFewSamples => "The samples are too few to single out a symmetry".to_owned(),
        Verdict::Exact if fit.group().is_trivial() => {
            "Only signs or turns in place are symmetries".to_owned()
        }
        _ if fit.group().is_trivial() && fit.is_complete() => "There is no symmetry".to_owned(),
        _ if fit.group().is_trivial() => "No symmetry was found".to_owned(),
        Verdict::Exact if fit.is_complete() => format!("The symmetry is exactly {group}"),
        Verdict::Exact => format!("The symmetry is at least {group}"),
        Verdict::Supported => format!("The samples support the symmetry {group}"),
        _ if answer.is_group_given && !answer.is_bounded => {
            format!("The samples reject the symmetry {group}")
        }
        _ => format!("The symmetry is roughly, but not exactly, {group}"),
    };
    if answer.is_group_only {
        format!("{found}.")
    } else {
        format!("{found}. {}.", bought(answer, stress))
    }
}

fn bought<T: Scalar>(answer: &Answer<T>, stress: impl Fn(&str) -> String) -> String {
    let (fit, chosen) = (&answer.fit, answer.fit.transform());
    if let Some(rows) = fit.undiagonalised() {
        return format!("It leaves a block of {rows} rows, which was not diagonalised");
    } else if chosen.is_klt() {
        return format!(
            "No transform beats the {}, the dense matrix of eigenvectors",
            stress("KLT")
        );
    }
    let klt = fit.alternatives().iter().find(|score| score.is_klt());
    let merit = match (fit.samples(), chosen.coding_gain_db()) {
        (Some(_), Some(gain)) => {
            let rival =
                klt.and_then(Score::coding_gain_db).map(|klt| format!(" (the KLT: {klt:.2} dB)"));
            format!("gains {gain:.2} dB on held-out rows{}", rival.unwrap_or_default())
        }
        _ if chosen.off_diagonal_energy() < 1e-18 => "diagonalises the matrix".to_owned(),
        _ => format!(
            "leaves {} of the matrix's energy off the diagonal",
            figure(chosen.off_diagonal_energy())
        ),
    };
    let cost = match dense_operations(fit.variables(), T::IS_COMPLEX) as f64
        / chosen.operations() as f64
    {
        f64::INFINITY => return format!("Leaving the variables as they are {merit}"),
        times @ 10.0.. => format!(", with {times:.0} times less work than a dense matrix"),
        times @ 1.5.. => format!(", with {times:.1} times less work than a dense matrix"),
        _ => String::new(),
    };
    format!("The transform {} {merit}{cost}", stress(chosen.name()))
}
