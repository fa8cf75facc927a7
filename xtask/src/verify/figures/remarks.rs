//! The figures in the paper's remarks and its "Additional checks".

use std::f64::consts::TAU;

use ad_testing::{least, worst};
use algebraic_diversity::discovery::{alpha, delta};
use algebraic_diversity::groups::{Group, Permutation};
use algebraic_diversity::linalg::{Mat, adjoint_product, c64, hermitian_eigen};
use algebraic_diversity::rep::random_invariant_covariance;
use algebraic_diversity::transforms::{Kernel, Recipe};

use super::{EXACT, Row, autoregression, folded, off, worst_entry};
use crate::Outcome;

pub(super) fn rows() -> Outcome<Vec<Row>> {
    let parts = [wrap_energy()?, autoregressions()?, circulants()?, even_extension()?];
    Ok(parts.into_iter().flatten().collect())
}

/// The energy that a Toeplitz matrix loses when it is made circulant.
fn wrap_energy() -> Outcome<Vec<Row>> {
    let mut rows = Vec::new();
    let (mut formula_error, mut share_of_bound) = (0.0f64, 0.0f64);
    for (n, paper, expected) in
        [(8, 0.016, 0.01553411), (32, 0.076, 0.07643988), (128, 0.035, 0.03535818)]
    {
        let toeplitz = autoregression(0.9, n);
        let lost = 1.0 - alpha(&Group::cyclic(n)?, toeplitz.as_ref())?;
        rows.push(Row::near(
            format!("wrap energy of AR(0.9), M = {n}"),
            paper,
            lost,
            expected,
            1e-8,
        ));

        let r = |lag: usize| toeplitz[(0, lag)];
        let total: f64 = (0..n * n).map(|k| toeplitz[(k / n, k % n)].powi(2)).sum();
        let formula: f64 = (1..n).map(|k| (k * (n - k)) as f64 * (r(k) - r(n - k)).powi(2)).sum();
        let bound: f64 = (1..n).map(|k| 4.0 * k as f64 * r(k).powi(2)).sum();
        formula_error = worst([formula_error, (formula / n as f64 / total - lost).abs()]);
        share_of_bound = worst([share_of_bound, lost * total / bound]);
    }
    rows.push(Row::below(
        "wrap energy: error of the closed form",
        "rounding",
        formula_error,
        1e-14,
    ));
    rows.push(Row::below("wrap energy over its bound", "≤ 1", share_of_bound, 1.0));
    Ok(rows)
}

fn autoregressions() -> Outcome<Vec<Row>> {
    let r = autoregression(0.9, 8);
    let shift =
        delta(&Permutation::from_images((0..8).map(|i| (i + 1) % 8).collect())?, r.as_ref())?;
    let reversal = delta(&Permutation::from_images((0..8).rev().collect())?, r.as_ref())?;
    let dct = Recipe::kernel(Kernel::Dct2, 8)?.basis::<f64>()?;
    let overlaps = adjoint_product(dct.as_ref(), hermitian_eigen(r.as_ref())?.vectors())?;
    let least_overlap = least((0..8).map(|k| overlaps[(k, k)].abs()));
    let mut rows = vec![
        Row::near(
            "AR(0.9): commutator with the shift, √M·δ",
            0.17,
            shift * 8f64.sqrt(),
            0.16644309,
            1e-8,
        ),
        Row::near("AR(0.9): δ of the shift", "", shift, 0.05884652, 1e-8),
        Row::below("AR(0.9): δ of the reversal", 0, reversal, 1e-15),
        Row::equal("AR(0.9): commuting permutations", 2, commuting_permutations(&r)?, 2),
        Row::near("AR(0.9): least overlap with DCT-II", 0.998, least_overlap, 0.99828908, 1e-8),
    ];
    for (phi, paper, expected, tolerance) in [
        (0.5, 0.023, 0.02291094, 1e-8),
        (0.9, 0.005, 0.005234203, 1e-9),
        (0.99, 0.0001, 6.445335e-5, 1e-11),
    ] {
        let residue = off(Kernel::Dct2, &autoregression(phi, 8))?;
        rows.push(Row::near(
            format!("off-diagonal: AR({phi}), DCT-II"),
            paper,
            residue,
            expected,
            tolerance,
        ));
    }
    Ok(rows)
}

/// The paper's two figures for random circulants come from an unpublished draw, so fixed ones
/// stand in for them.
fn circulants() -> Outcome<Vec<Row>> {
    let lag = |i: usize, j: usize| i.abs_diff(j).min(8 - i.abs_diff(j));
    let symmetric = Mat::from_fn(8, 8, |i, j| 0.5f64.powi(lag(i, j) as i32));
    let hermitian = Mat::from_fn(8, 8, |i, j| {
        let wave = |k: usize| c64::cis(TAU * (k * (8 + i - j) % 8) as f64 / 8.0) * (k + 1) as f64;
        (0..8).map(wave).sum::<c64>() / 8.0
    });
    let cycle = Mat::from_fn(8, 8, |i, j| [2.0, -1.0, 0.0][lag(i, j).min(2)]);
    let path = Mat::from_fn(8, 8, |i, j| match i.abs_diff(j) {
        0 if i == 0 || i == 7 => 1.0,
        distance => [2.0, -1.0, 0.0][distance.min(2)],
    });
    let exact = |claim: &str, paper, value| {
        Row::below(format!("off-diagonal: {claim}"), paper, value, EXACT)
    };
    let near = |claim: &str, paper, value, expected| {
        Row::near(format!("off-diagonal: {claim}"), paper, value, expected, 1e-8)
    };
    Ok(vec![
        exact("symmetric circulant, Hartley", "< 1e-30", off(Kernel::Hartley, &symmetric)?),
        exact(
            "symmetric circulant, real Fourier",
            "< 1e-30",
            off(Kernel::RealFourier, &symmetric)?,
        ),
        near(
            "circulant 0.5^lag, DCT-II",
            "0.020 (random)",
            off(Kernel::Dct2, &symmetric)?,
            0.02794118,
        ),
        exact("Hermitian circulant, DFT", "exact", off(Kernel::Dft, &hermitian)?),
        near(
            "circulant λ = 1…8, Hartley",
            "0.095 (random)",
            off(Kernel::Hartley, &hermitian)?,
            7.0 / 51.0,
        ),
        near("cycle Laplacian, DCT-II", "0.052", off(Kernel::Dct2, &cycle)?, 5.0 / 96.0),
        exact("cycle Laplacian, Hartley", "exact", off(Kernel::Hartley, &cycle)?),
        exact("cycle Laplacian, real Fourier", "exact", off(Kernel::RealFourier, &cycle)?),
        exact("path Laplacian, DCT-II", "exact", off(Kernel::Dct2, &path)?),
    ])
}

fn even_extension() -> Outcome<Vec<Row>> {
    let shift = Permutation::from_images((0..16).map(|j| (j + 1) % 16).collect())?;
    let group = Group::new(16, vec![shift, Permutation::from_images((0..16).rev().collect())?])?;
    let circulant = random_invariant_covariance::<f64>(&group, 1)?;
    let r = folded(&circulant);
    let form = worst_entry(&r, |i, j| circulant[(0, i.abs_diff(j))] + circulant[(0, i + j + 1)]);
    Ok(vec![
        Row::equal("shift and reflection of Z16: order", 32, group.order(), 32),
        Row::equal("shift and reflection of Z16: pair orbits", 9, group.orbitals()?.count(), 9),
        Row::below("folded circulant against Toeplitz + Hankel", "exact", form, 1e-14),
        Row::below(
            "off-diagonal: folded circulant, DCT-II",
            "exact",
            off(Kernel::Dct2, &r)?,
            EXACT,
        ),
        Row::equal("folded circulant: commuting permutations", 2, commuting_permutations(&r)?, 2),
    ])
}

/// By trying every permutation, as the paper did.
fn commuting_permutations(r: &Mat<f64>) -> Outcome<usize> {
    let all = Group::symmetric(r.nrows())?.elements()?;
    Ok(all.iter().filter(|p| worst_entry(r, |i, j| r[(p.image(i), p.image(j))]) < 1e-12).count())
}
