//! What may make a fit mislead.

use crate::discovery::exact::MatchedGroup;
use crate::front::names::headline;
use crate::front::words::{counted, figure, listed, quoted};
use crate::{Fit, Samples, Scalar};

/// What the user should know about the samples, by column name.
pub fn sample_warnings<T: Scalar>(samples: &Samples<T>, names: Option<&[String]>) -> Vec<String> {
    let name = |column: usize| {
        names.map_or_else(|| format!("variable {column}"), |names| quoted(&names[column]))
    };
    let mut warnings = Vec::new();
    let constant = samples.constant_columns();
    if !constant.is_empty() {
        warnings.push(format!(
            "these columns are constant: {}",
            listed(constant.into_iter().map(name))
        ));
    }
    let quiet = samples.nearly_constant_columns();
    if !quiet.is_empty() {
        let quiet = listed(quiet.into_iter().map(name));
        warnings.push(format!(
            "these columns are nearly constant, and no symmetry moves them: {quiet}"
        ));
    }
    let duplicates = samples.duplicate_columns();
    let mut relations = samples.linear_relations();
    relations.retain(|terms| {
        !duplicates.iter().any(|set| terms.iter().all(|term| set.contains(&term.0)))
    });
    if let Some(terms) = relations.first() {
        let others = match relations.len() - 1 {
            0 => String::new(),
            more => format!(", like {}", counted(more, "other sum")),
        };
        warnings.push(format!(
            "the columns are linearly related: {} is constant{others}",
            sum(terms, name)
        ));
    }
    if !duplicates.is_empty() {
        let equal = |set: Vec<usize>| listed(set.into_iter().map(name)).replace(", ", " = ");
        warnings.push(format!(
            "these columns are duplicates: {}",
            listed(duplicates.into_iter().map(equal))
        ));
    }
    if let Some(correlation) =
        samples.serial_correlation().filter(|_| samples.is_serially_dependent())
    {
        warnings.push(format!(
            "successive rows are correlated ({correlation:.2}), so they count for fewer, and held-out figures are too kind"
        ));
    }
    warnings
}

/// A weighted sum of columns, with the middle of a long one left out.
fn sum<T: Scalar>(terms: &[(usize, T)], name: impl Fn(usize) -> String) -> String {
    const SHOWN: usize = 5;
    let term = |&(column, weight): &(usize, T)| {
        let (sign, size) = (if weight.re() < 0.0 { "- " } else { "+ " }, figure(weight.norm()));
        match weight.im().abs() > 1e-3 * weight.norm() {
            true => format!("+ ({:.3}{:+.3}i) {}", weight.re(), weight.im(), name(column)),
            false if (weight.norm() - 1.0).abs() < 1e-3 => format!("{sign}{}", name(column)),
            false => format!("{sign}{size} {}", name(column)),
        }
    };
    let mut words: Vec<String> = terms.iter().map(term).collect();
    if terms.len() > SHOWN + 1 {
        words.splice(SHOWN - 1..terms.len() - 1, [format!("+ ({} more)", terms.len() - SHOWN)]);
    }
    words.join(" ").trim_start_matches("+ ").to_owned()
}

/// Columns in different units hide a symmetry, and the largest alone decide δ and α.
pub(super) fn unequal_scales<T: Scalar>(fit: &Fit<T>) -> Option<String> {
    const SUSPECT_RATIO: f64 = 1000.0;
    fit.samples()?;
    if let Some(step) = fit.blind().and_then(|finding| finding.standardized()) {
        let (group, parameters) = (headline(step.group()), counted(step.parameters(), "parameter"));
        return Some(format!(
            "a symmetry appears only once the columns are standardized ({group}, with {parameters}); pass --standardize"
        ));
    }
    let variances = || (0..fit.variables()).map(|i| fit.matrix()[(i, i)].re()).filter(|&v| v > 0.0);
    let ratio = (variances().reduce(f64::max)? / variances().reduce(f64::min)?).sqrt();
    (ratio > SUSPECT_RATIO).then(|| {
        format!("the columns' spreads differ by a factor of {}; if their units differ, pass --standardize", figure(ratio))
    })
}

/// Why a larger group than the one found may exist.
pub(super) fn cut_short<T: Scalar>(fit: &Fit<T>) -> Vec<String> {
    let mut warnings = Vec::new();
    let finding = fit.blind();
    if finding.is_some_and(|finding| finding.timed_out()) {
        warnings.push("the time limit ended the search; the group is the best so far".into());
    }
    if finding.is_some_and(|finding| finding.reached_work_limit())
        || fit.exact().is_some_and(|found| !found.is_complete())
    {
        warnings
            .push("the work limit ended the search; a larger --work-limit may find more".into());
    }
    if let Some(rows) = fit.undiagonalised() {
        warnings.push(format!(
            "a block of {rows} rows is too large to diagonalise unasked, so the model is the basis \
             that the group dictates, without eigenvalues; see `algdiv blocks` and --max-block"
        ));
    }
    if let Some(found) = fit.exact().filter(|found| !found.has_clear_gap()) {
        warnings.push(format!(
            "no clear gap separates equal entries from distinct ones; those within {} counted as \
             equal, which --method exact --tolerance T changes",
            figure(found.tolerance())
        ));
    }
    if let Some(residual) = fit.exact().and_then(MatchedGroup::near_miss) {
        warnings.push(format!(
            "a larger group holds if differences of {} are rounding; --method exact --tolerance {} accepts it",
            figure(residual),
            figure(1.1 * residual)
        ));
    }
    warnings
}
