//! The Dunkl theorem for reflection groups other than sign changes.

use std::f64::consts::TAU;

use ad_testing::{Polynomial, worst};
use algebraic_diversity::continuous::{DunklTransform, Grid, RootSystem, Transform, c64};
use statrs::function::gamma::gamma;

use crate::Outcome;
use crate::verify::Row;

const BOUND: f64 = 1e-10;

pub(super) fn rows() -> Outcome<Vec<Row>> {
    // With unit roots, each mirror brings a factor of 2^−k.
    let by_degrees = |degrees: &[f64], k: f64| {
        degrees
            .iter()
            .map(|d| TAU.sqrt() * gamma(1.0 + d * k) / gamma(1.0 + k) / (k * (d - 1.0)).exp2())
            .product()
    };
    let selberg = |j: f64| gamma(1.0 + (j + 1.0) * 0.6) * gamma(1.8 + j * 0.6) / gamma(1.6);
    let cube = [0.0, 1.0, 2.0].map(selberg).iter().product::<f64>() * 5.4f64.exp2();
    let mut rows = laws(
        "I2(5), k = 0.7",
        |s| RootSystem::dihedral(5, [0.7 * s; 2]),
        by_degrees(&[2.0, 5.0], 0.7),
    )?;
    rows.extend(laws(
        "A3, k = 0.45",
        |s| RootSystem::a(3, 0.45 * s),
        by_degrees(&[2.0, 3.0, 4.0], 0.45),
    )?);
    rows.extend(laws("B3, k = 0.6, 1.3", |s| RootSystem::b(3, [0.6 * s, 1.3 * s]), cube)?);

    let polar = DunklTransform::with_roots(&RootSystem::dihedral(2, [1.7, 0.5])?, 24, 1.0)?;
    let axes = DunklTransform::new(&[25, 25], &[1.7, 0.5], 1.0)?;
    let spectrum = polar.forward(&polar.grid().sample(shifted))?;
    let samples = axes.grid().sample(shifted);
    let expected = polar.output_grid().sample(|xi| axes.evaluate_spectrum(&samples, xi));
    let error =
        misfit(polar.grid(), &spectrum, &expected.into_iter().collect::<Result<Vec<_>, _>>()?);
    rows.push(Row::below("Dunkl, I2(2): the transform of sign changes", "-", error, BOUND));
    Ok(rows)
}

const SHIFT: [f64; 3] = [0.12, -0.2, 0.1];

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn shifted(x: &[f64]) -> c64 {
    (-x.iter().zip(SHIFT).map(|(x, a)| (x - a).powi(2)).sum::<f64>() / 2.0).exp().into()
}

fn energy(grid: &Grid, values: impl IntoIterator<Item = c64>) -> f64 {
    values.into_iter().zip(grid.weights()).map(|(value, w)| w * value.norm_sqr()).sum()
}

/// The relative error in the weighted norm.
fn misfit(grid: &Grid, ours: &[c64], expected: &[c64]) -> f64 {
    let errors = ours.iter().zip(expected).map(|(a, b)| a - b);
    (energy(grid, errors) / energy(grid, expected.iter().copied())).sqrt()
}

/// `system` scales the multiplicities, and `mehta` is the closed form of the Gaussian's integral.
fn laws(
    name: &str,
    system: impl Fn(f64) -> Result<RootSystem, algebraic_diversity::continuous::Error>,
    mehta: f64,
) -> Outcome<Vec<Row>> {
    let roots = system(1.0)?;
    let (plan, d) = (DunklTransform::with_roots(&roots, 8, 1.0)?, roots.dimension());
    let grid = plan.grid();
    let sample = |p: &Polynomial| grid.sample(|x| c64::from(p.with_gaussian(x)));
    let forms =
        [[1.0, 0.3, -0.5], [-0.2, 0.9, 0.4], [0.6, 0.1, 0.8]].map(|form| form[..d].to_vec());
    let p = Polynomial((1..=3).map(|degree| (1.0, forms[..degree].to_vec())).collect());
    let dunkl = |axis: usize, p: &Polynomial| p.dunkl(axis, roots.roots(), roots.multiplicities());

    let mut commutators = Vec::new();
    for (i, j) in (0..d).flat_map(|j| (0..j).map(move |i| (i, j))) {
        let defined = sample(&dunkl(i, &dunkl(j, &p)));
        commutators.push(misfit(grid, &sample(&dunkl(j, &dunkl(i, &p))), &defined));
        commutators.push(misfit(
            grid,
            &plan.derivative(j, &plan.derivative(i, &sample(&p))?)?,
            &defined,
        ));
    }
    // m(t) = 3 − t, with the Laplacian from the operators' definition.
    let filtered = |roots: &RootSystem| {
        let once = |axis, p: &Polynomial| p.dunkl(axis, roots.roots(), roots.multiplicities());
        let second =
            (0..d).flat_map(|axis| once(axis, &once(axis, &p)).0).map(|(c, forms)| (-c, forms));
        let terms = second.chain(p.0.iter().map(|(c, forms)| (3.0 * c, forms.clone())));
        plan.forward(&sample(&Polynomial(terms.collect())))
    };
    let spectrum = plan.forward(&sample(&p))?;
    let symbol = grid.sample(|xi| 3.0 + dot(xi, xi));
    let multiplied = Vec::from_iter(spectrum.iter().zip(symbol).map(|(value, m)| value * m));
    let plancherel = energy(grid, spectrum.iter().copied()) / energy(grid, sample(&p)) - 1.0;
    let inverse = misfit(grid, &plan.inverse(&spectrum)?, &sample(&p));

    let plain = DunklTransform::with_roots(&system(0.0)?, 14, 1.0)?;
    let fourier = plain.grid().sample(|xi| c64::cis(-dot(xi, &SHIFT)) * (-dot(xi, xi) / 2.0).exp());
    let fourier = misfit(plain.grid(), &plain.forward(&plain.grid().sample(shifted))?, &fourier);

    let claim = |what: &str| format!("Dunkl, {name}: {what}");
    Ok(vec![
        Row::below(claim("the operators commute"), "commute", worst(commutators), BOUND),
        Row::below(
            claim("Plancherel and the inverse"),
            "-",
            worst([plancherel.abs(), inverse]),
            BOUND,
        ),
        Row::below(
            claim("the Macdonald-Mehta integral"),
            "-",
            (roots.gaussian_integral()? / mehta - 1.0).abs(),
            BOUND,
        ),
        Row::below(
            claim("m(Δ_k) is a multiplication"),
            "diagonal",
            misfit(grid, &filtered(&roots)?, &multiplied),
            BOUND,
        ),
        Row::above(
            claim("control, m(Δ) without k"),
            "-",
            misfit(grid, &filtered(&system(0.0)?)?, &multiplied),
            1e-2,
        ),
        Row::below(claim("k = 0 gives the Fourier transform"), "-", fourier, BOUND),
    ])
}
