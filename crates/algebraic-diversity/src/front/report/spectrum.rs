//! The spectrum with its degeneracies, and energy compaction.

use std::collections::BTreeMap;

use super::chart::{Chart, PENS, Pen};
use super::markup::brief;
use crate::front::words::counted;
use crate::linalg::hermitian_eigenvalues;
use crate::{Error, Fit, Input, Scalar, Score};

/// Differences under this share of the largest value are rounding.
const ROUNDING: f64 = 1e-11;
/// A transform that leaves less off the diagonal than this is an eigenbasis.
const DIAGONAL: f64 = 1e-18;
/// Past this size, eigenvalues that are only for a picture take too long.
const LARGEST_KLT: usize = 2048;
const MOST_POINTS: usize = 512;

/// The coefficients, most telling first, and that order in words.
pub(super) fn leading<T: Scalar>(fit: &Fit<T>) -> (Vec<usize>, &'static str) {
    let values = values(fit);
    let mut order: Vec<usize> = (0..values.len()).collect();
    // The smooth signals of a graph have the least eigenvalues.
    let (sign, words) = match fit.input() {
        Input::Samples => (-1.0, "falling variance"),
        Input::Matrix => (-1.0, "falling eigenvalue"),
        _ => (1.0, "rising eigenvalue"),
    };
    order.sort_by(|&a, &b| (sign * values[a]).total_cmp(&(sign * values[b])));
    (order, words)
}

pub(super) fn levels<T: Scalar>(fit: &Fit<T>) -> String {
    let (order, sorting) = leading(fit);
    let sorted: Vec<f64> = order.iter().map(|&k| values(fit)[k]).collect();
    let quantity = if fit.input() == Input::Samples { "variance" } else { "eigenvalue" };
    draw_levels(&sorted, [&format!("coefficients by {sorting}"), quantity])
}

pub(super) fn compaction<'a, T: Scalar>(fit: &'a Fit<T>) -> Result<String, Error> {
    let (matrix, chosen) = (fit.matrix(), fit.transform());
    let own = match fit.input() {
        // A model's variances may be those of the averaged covariance.
        Input::Samples => fit.model().recipe().variances(matrix)?,
        _ => values(fit).to_vec(),
    };
    let klt = if chosen.off_diagonal_energy() < DIAGONAL {
        Some(own.clone())
    } else if fit.variables() <= LARGEST_KLT {
        // A directed graph has no KLT.
        hermitian_eigenvalues(matrix).ok()
    } else {
        None
    };
    let curve = |score: &'a Score, diagonal| Curve {
        name: score.name(),
        diagonal,
        off: score.off_diagonal_energy(),
    };
    let mut curves = vec![curve(chosen, own)];
    let klt = klt.filter(|_| chosen.name() != "klt");
    curves.extend(klt.map(|diagonal| Curve { name: "klt", diagonal, off: 0.0 }));
    let others = fit.alternatives().iter().filter(|score| score.name() != "klt");
    let with_recipes = others.filter_map(|score| Some((score, score.recipe()?)));
    for (score, recipe) in with_recipes.take(PENS.len() - curves.len()) {
        curves.push(curve(score, recipe.variances(matrix)?));
    }
    Ok(draw_compaction(&curves, fit.samples().is_some()))
}

fn values<T: Scalar>(fit: &Fit<T>) -> &[f64] {
    fit.model().eigenvalues().expect("a fitted model has eigenvalues")
}

fn draw_levels(sorted: &[f64], titles: [&str; 2]) -> String {
    let (first, last) = (sorted[0], sorted[sorted.len() - 1]);
    let (low, high) = (first.min(last), first.max(last));
    let reach = high.max(-low);
    let is_logarithmic = low > ROUNDING * high && high > 50.0 * low;
    let mut chart = Chart::new(sorted.len(), (low, high), is_logarithmic);
    let levels: Vec<&[f64]> = sorted.chunk_by(|a, b| (a - b).abs() <= ROUNDING * reach).collect();
    let (mut start, mut free_from, mut single, mut repeated) = (0.0, 0.0, Vec::new(), Vec::new());
    for level in &levels {
        let end = start + level.len() as f64;
        let bar = vec![(start + 0.4, level[0]), (end - 0.4, level[0])];
        if level.len() == 1 { &mut single } else { &mut repeated }.push(bar);
        let middle = (start + end) / 2.0;
        if level.len() > 1 && level.len() * 100 >= sorted.len() && middle >= free_from {
            chart.annotate(middle, level[0], &format!("×{}", level.len()));
            free_from = middle + 0.07 * sorted.len() as f64;
        }
        start = end;
    }
    let width = if sorted.len() > 200 { 2.0 } else { 4.0 };
    chart.draw(single, Pen { width, ..PENS[0] });
    chart.draw(repeated, Pen { width, dashes: "none", ..PENS[2] });
    chart.figure("Spectrum", titles, &degeneracies(&levels))
}

/// `3 distinct values: 1 simple, 1 of multiplicity 4, 1 of multiplicity 5.`
fn degeneracies(levels: &[&[f64]]) -> String {
    const MOST_LISTED: usize = 6;
    let mut counts = BTreeMap::new();
    levels.iter().for_each(|level| *counts.entry(level.len()).or_insert(0) += 1);
    if counts.keys().eq([&1]) {
        return "No value repeats.".to_owned();
    }
    let words = |(multiplicity, count): (&usize, &usize)| match multiplicity {
        1 => format!("{count} simple"),
        _ => format!("{count} of multiplicity {multiplicity}"),
    };
    let listed: Vec<String> = counts.iter().take(MOST_LISTED).map(words).collect();
    let rest = if counts.len() > MOST_LISTED { ", and more" } else { "" };
    let distinct = counted(levels.len(), "distinct value");
    format!("{distinct}: {}{rest}. A repeated one is a longer bar.", listed.join(", "))
}

fn draw_compaction(curves: &[Curve<'_>], is_sampled: bool) -> String {
    const LEAST_SHARE: f64 = 1e-8;
    let size = curves[0].diagonal.len();
    let all = || curves.iter().flat_map(|curve| &curve.diagonal);
    let reach = all().fold(f64::MIN_POSITIVE, |most, value| value.abs().max(most));
    let is_indefinite = all().any(|&value| value < -1e-6 * reach);
    let shares: Vec<Vec<f64>> =
        curves.iter().map(|curve| curve.left_out(reach, is_indefinite)).collect();
    let visible = shares.iter().flatten().filter(|&&share| share > LEAST_SHARE);
    let least = visible.fold(1.0, |least: f64, &share| least.min(share));
    let is_logarithmic = shares[0][size / 2] < 0.05 && least < 0.01;
    let mut chart = Chart::new(size, (least, 1.0), is_logarithmic);
    let last = if is_logarithmic { size - 1 } else { size };
    for ((curve, shares), pen) in curves.iter().zip(&shares).zip(PENS) {
        // The first few coefficients matter most, so none of them is skipped.
        let is_drawn = |&k: &usize| k < 64 || k == last || k % size.div_ceil(MOST_POINTS) == 0;
        chart.draw([(0..=last).filter(is_drawn).map(|k| (k as f64, shares[k])).collect()], pen);
        chart.key(pen, &brief(curve.name, 32));
    }
    let note = match (is_sampled, is_indefinite) {
        (true, _) => " These are the rows that the KLT was fitted to, which flatters it.",
        (_, true) => " The matrix is indefinite, so energy is its squared norm.",
        _ => "",
    };
    let caption = format!("Keeping the strongest coefficients; lower is better.{note}");
    chart.figure(
        "Energy compaction",
        ["coefficients kept", "share of the energy left out"],
        &caption,
    )
}

/// What one transform makes of the matrix.
struct Curve<'a> {
    name: &'a str,
    diagonal: Vec<f64>,
    off: f64,
}

impl Curve<'_> {
    /// The share of the trace that is left after keeping the largest 0, 1, … of the diagonal.
    ///
    /// The trace of an indefinite matrix is no energy, so there it is the share of the squared norm.
    fn left_out(&self, reach: f64, is_indefinite: bool) -> Vec<f64> {
        let (power, lost) = if is_indefinite { (2, self.off) } else { (1, 0.0) };
        let mut rising: Vec<f64> =
            self.diagonal.iter().map(|x| (x.abs() / reach).powi(power)).collect();
        rising.sort_by(f64::total_cmp);
        let mut sums = vec![0.0];
        rising.iter().for_each(|value| sums.push(sums[sums.len() - 1] + value));
        let total = sums[rising.len()].max(f64::MIN_POSITIVE);
        sums.iter().rev().map(|sum| lost + (1.0 - lost) * sum / total).collect()
    }
}
