//! The counterexamples behind the finite corrections in docs/paper.md.

use std::f64::consts::PI;

use algebraic_diversity::discovery::{alpha, delta, off_diagonal_energy};
use algebraic_diversity::groups::{Group, Permutation};
use algebraic_diversity::linalg::{Mat, c64};
use algebraic_diversity::rep::{Constituent, constituents};
use algebraic_diversity::transforms::{Kernel, Recipe};

use super::{EXACT, Row, autoregression, off};
use crate::Outcome;

pub(super) fn rows() -> Outcome<Vec<Row>> {
    let mut rows: Vec<Row> =
        [eigenvalues()?, counts()?, measures()?].into_iter().flatten().collect();
    rows.iter_mut().for_each(|row| row.claim.insert_str(0, "corrected: "));
    Ok(rows)
}

fn eigenvalues() -> Outcome<Vec<Row>> {
    let first_row = [c64::new(2.0, 0.0), c64::new(0.0, 1.0), c64::new(0.0, -1.0)];
    let circulant = Mat::from_fn(3, 3, |i, j| first_row[(3 + j - i) % 3]);
    let spectrum = Recipe::kernel(Kernel::Dft, 3)?.variances(circulant.as_ref())?;

    let tree = Mat::from_fn(4, 4, |i, j| [5.0, 2.0, 1.0, 1.0][i ^ j]);
    let scales = Recipe::kernel(Kernel::Haar, 4)?.variances(tree.as_ref())?;
    let scales: Vec<_> = scales.iter().map(|x| ((x * 1e9).round() / 1e9).to_string()).collect();
    let butterfly = || Recipe::kernel(Kernel::Wht, 2);
    let printed = Recipe::kronecker(vec![butterfly()?, Recipe::identity(2)?])?;
    let printed = off_diagonal_energy(&printed, tree.as_ref())?;
    let ours = off_diagonal_energy(&Recipe::wreath(butterfly()?, butterfly()?)?, tree.as_ref())?;

    let klein = Mat::from_fn(4, 4, |i, j| [4.0, 2.0, 1.0, 0.0][i ^ j]);
    let normal = Recipe::kronecker(vec![Recipe::identity(2)?, butterfly()?])?;
    let normal = off_diagonal_energy(&normal, klein.as_ref())?;
    Ok(vec![
        Row::near(
            "DFT: λ₁ for the first row (2, i, −i)",
            "3.732051",
            spectrum[1],
            2.0 - 3f64.sqrt(),
            1e-14,
        ),
        Row::equal("Haar: λ for c = (1, 2, 5)", "λ₁ = 10, λ₂ = 2", scales.join(", "), "9, 5, 3, 3"),
        Row::near("wreath rule as printed, off-diagonal", "exact", printed, 5.0 / 31.0, 1e-14),
        Row::below("wreath rule as we state it, off-diagonal", "", ours, EXACT),
        Row::near("semidirect step 1 alone, off-diagonal", "exact", normal, 1.0 / 21.0, 1e-14),
    ])
}

fn counts() -> Outcome<Vec<Row>> {
    let summands = |group: &Group| -> Outcome<usize> {
        Ok(constituents(group, 0)?.iter().map(Constituent::multiplicity).sum())
    };
    let (z3, regular) = (Group::cyclic(3)?, Group::symmetric(3)?.regular()?);
    let hybrid = Group::cyclic(8)?.wreath(&Group::symmetric(4)?)?;
    let shift =
        Permutation::from_images((0..32).map(|i| if i < 8 { (i + 1) % 8 } else { i }).collect())?;
    let swap = Permutation::from_images((0..32).map(|i| if i < 16 { i ^ 8 } else { i }).collect())?;
    let orbits_and_summands = format!("{}, {}", regular.orbitals()?.count(), summands(&regular)?);
    let three_levels = Group::iterated_wreath(&vec![z3.clone(); 3])?;
    Ok(vec![
        Row::equal("regular S3: pair orbits, summands", "equal", orbits_and_summands, "6, 4"),
        Row::equal("components of Z3 wr Z2", 3, summands(&z3.wreath(&Group::cyclic(2)?)?)?, 4),
        Row::equal("components of Z8 wr S4", 3, summands(&hybrid)?, 9),
        Row::equal(
            "order from a block shift and a swap",
            98304,
            Group::new(32, vec![shift, swap])?.order(),
            128,
        ),
        Row::equal("order of Z3 wr Z3 wr Z3", "polynomial", three_levels.order(), 3u32.pow(13)),
    ])
}

fn measures() -> Outcome<Vec<Row>> {
    let r = autoregression(0.9, 8);
    let false_swap = |n: usize| -> Outcome<f64> {
        Ok(delta(&Permutation::from_cycles(n, &[[0, 1]])?, autoregression(0.5, n).as_ref())?)
    };
    let plane_wave =
        |n: usize| Mat::from_fn(n, n, |i, j| c64::cis(PI * (i as f64 - j as f64) / n as f64));
    Ok(vec![
        Row::near("α of the trivial group", 0, alpha(&Group::trivial(8)?, r.as_ref())?, 1.0, 1e-15),
        Row::near(
            "α of S8 on AR(0.9)",
            "",
            alpha(&Group::symmetric(8)?, r.as_ref())?,
            0.976803,
            1e-6,
        ),
        Row::near("δ of a false swap, M = 8", "", false_swap(8)?, 0.0579, 1e-4),
        Row::near("δ of a false swap, M = 256", "", false_swap(256)?, 0.00175, 1e-5),
        Row::near(
            "AR(0.9) under DCT-II, M = 32",
            "falls with M",
            off(Kernel::Dct2, &autoregression(0.9, 32))?,
            0.030241,
            1e-6,
        ),
        Row::near(
            "plane wave under the DFT, M = 8",
            "O(1/M)",
            off(Kernel::Dft, &plane_wave(8))?,
            0.656250,
            1e-6,
        ),
        Row::near(
            "plane wave under the DFT, M = 64",
            "O(1/M)",
            off(Kernel::Dft, &plane_wave(64))?,
            0.666504,
            1e-6,
        ),
    ])
}
