//! The Hermite-Gauss basis, and the fractional Fourier and linear canonical transforms.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

use ad_testing::worst;
use algebraic_diversity::continuous::{
    CanonicalMatrix, DiscreteFractionalFourier, FourierTransform, HermiteTransform,
    LinearCanonicalTransform, SampledFractionalFourier, Transform, c64, hermite_functions,
};

use super::{InBasis, Row, points, relative_error, scaled};
use crate::Outcome;

const LEN: usize = 512;

pub(super) fn rows() -> Outcome<Vec<Row>> {
    Ok([hermite()?, fractional()?, conventions()?, canonical()?].into_iter().flatten().collect())
}

fn hermite() -> Outcome<Vec<Row>> {
    // Mehler's kernel, a thermal state of the oscillator, has the eigenvalues `RATIO^n`.
    const RATIO: f64 = 0.4;
    let mehler = |s: f64, t: f64| {
        let gap = 1.0 - RATIO * RATIO;
        let exponent =
            (4.0 * RATIO * s * t - (1.0 + RATIO * RATIO) * (s * s + t * t)) / (2.0 * gap);
        exponent.exp() / (PI * gap).sqrt()
    };
    let plan = HermiteTransform::new(64, 1.0)?;
    let operator = InBasis::of_kernel(&plan, |s, t| mehler(s[0], t[0]))?;
    let error =
        relative_error(&operator.diagonal(), &plan.output_grid().sample(|n| RATIO.powf(n[0])));
    Ok(vec![
        operator.row("Hermite-Gauss, thermal kernel"),
        Row::below("Hermite-Gauss: eigenvalues against Mehler's", "-", error, 1e-12),
    ])
}

/// The worst distance of `transform(ψ_n)` from `e^{−inα}·ψ_n` on the given points, for `n ≤ 20`.
fn eigenvalue_error(
    points: &[f64],
    angle: f64,
    transform: impl Fn(&[c64]) -> Outcome<Vec<c64>>,
) -> Outcome<f64> {
    let table = points.iter().map(|&t| hermite_functions(20, t)).collect::<Result<Vec<_>, _>>()?;
    (0..=20).try_fold(0f64, |most, n| {
        let state: Vec<_> = table.iter().map(|values| c64::from(values[n])).collect();
        let expected = scaled(&state, c64::cis(-(n as f64) * angle));
        Ok(worst([most, relative_error(&transform(&state)?, &expected)]))
    })
}

fn fractional() -> Outcome<Vec<Row>> {
    let mut rows = Vec::new();
    for angle in [1.1f64, -2.0] {
        let order = angle / FRAC_PI_2;
        let discrete = DiscreteFractionalFourier::new(order, 129)?;
        let sampled = SampledFractionalFourier::new(order, 129)?;
        let (grid, weights) = (points(sampled.grid()), sampled.grid().weights());
        let cot = angle.tan().recip();
        let kernel = |u: f64, t: f64| {
            (c64::new(1.0, -cot) / TAU).sqrt()
                * c64::cis((u * u + t * t) * cot / 2.0 - u * t / angle.sin())
        };
        let by_kernel = |f: &[c64]| {
            let integral =
                |&u: &f64| grid.iter().zip(f).map(|(&t, f)| kernel(u, t) * f * weights[0]).sum();
            Ok(grid.iter().map(integral).collect())
        };
        for (name, error) in [
            ("printed kernel", eigenvalue_error(grid, angle, by_kernel)?),
            ("discrete", eigenvalue_error(grid, angle, |f| Ok(discrete.forward(f)?))?),
            ("sampled", eigenvalue_error(grid, angle, |f| Ok(sampled.forward(f)?))?),
        ] {
            let claim = format!("FrFT, {name}, α = {angle}: ψ(n) against e^(−inα)ψ(n)");
            rows.push(Row::below(claim, "times e^(−iα/2)", error, 1e-8));
        }
    }

    let third = DiscreteFractionalFourier::new(4.0 / 3.0, 64)?;
    let start = third.grid().sample(|t| c64::cis(t[0].powi(3)));
    let full_turn = (0..3).try_fold(start.clone(), |values, _| third.forward(&values))?;
    let error = relative_error(&full_turn, &start);
    rows.push(Row::below(
        "FrFT: three turns by 2π/3 against the identity",
        "period 4π",
        error,
        1e-11,
    ));
    Ok(rows)
}

fn conventions() -> Outcome<Vec<Row>> {
    let ground = |t: &[f64]| c64::from(PI.powf(-0.25) * (-t[0] * t[0] / 2.0).exp());
    let at_zero =
        |plan: &dyn Transform| plan.forward(&plan.grid().sample(ground)).map(|f| f[32].re);
    let quarter_turn = at_zero(&SampledFractionalFourier::new(1.0, 64)?)?;
    let fourier = at_zero(&FourierTransform::new(64, -8.0, 0.25)?)?;
    Ok(vec![
        Row::near("FrFT at π/2 of ψ(0), at 0", "the same as below", quarter_turn, 0.751126, 1e-6),
        Row::near("Fourier transform of ψ(0), at 0", "the same as above", fourier, 1.882793, 1e-6),
    ])
}

fn pulse(t: f64) -> c64 {
    c64::new(-0.6 * (t - 0.5) * (t - 0.5), 0.8 * t).exp()
}

fn canonical() -> Outcome<Vec<Row>> {
    let step = (TAU / LEN as f64).sqrt();
    let plan = |matrix| LinearCanonicalTransform::with_output_step(matrix, LEN, step, step);
    let quarter_turn = SampledFractionalFourier::new(1.0, LEN)?;
    let (grid, mut rows) = (quarter_turn.grid(), Vec::new());
    let samples = grid.sample(|t| pulse(t[0]));
    let mut compare = |claim: &str, paper: &str, ours: &[c64], expected: &[c64]| {
        rows.push(Row::below(format!("LCT: {claim}"), paper, relative_error(ours, expected), 1e-8));
    };

    let ours = plan(CanonicalMatrix::new(0.0, 1.0, -1.0, 0.0)?)?.forward(&samples)?;
    let expected = scaled(&quarter_turn.forward(&samples)?, c64::cis(-FRAC_PI_4));
    compare("[[0,1],[−1,0]] against e^(−iπ/4) times Fourier", "no phase", &ours, &expected);

    let third = CanonicalMatrix::rotation(TAU / 3.0)?;
    let (general, fresnel) =
        (CanonicalMatrix::new(1.5, -0.5, 0.4, 8.0 / 15.0)?, CanonicalMatrix::fresnel(0.7)?);
    for (claim, a, b, sign) in [
        ("L(A)·L(B) against +L(AB)", general, fresnel, 1.0),
        ("two rotations by 2π/3 against −L(AB)", third, third, -1.0),
    ] {
        let between = plan(b)?.forward(&samples)?;
        let direct = scaled(&plan(a.compose(&b))?.forward(&samples)?, c64::from(sign));
        compare(claim, "-", &plan(a)?.forward(&between)?, &direct);
    }
    let round_trip = plan(general)?.inverse(&plan(general)?.forward(&samples)?)?;
    compare("reconstruction", "-", &round_trip, &samples);

    let (c, d) = (0.6, -1.25f64);
    for (side, b, phase) in [("+", 0.0, -c64::I), ("−", -1e-12, c64::I)] {
        let ours = plan(CanonicalMatrix::new((1.0 + b * c) / d, b, c, d)?)?.forward(&samples)?;
        let limit = |u: f64| phase * d.abs().sqrt() * c64::cis(c * d * u * u / 2.0) * pulse(d * u);
        let claim = format!("b → 0{side}, d < 0, against the dilation and chirp");
        compare(&claim, "not given", &ours, &grid.sample(|u| limit(u[0])));
    }
    Ok(rows)
}
