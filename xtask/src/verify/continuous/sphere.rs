//! Spherical harmonics, Funk-Hecke and the Hankel transform.

use std::f64::consts::PI;

use algebraic_diversity::continuous::{
    Direction, FunkHecke, HankelTransform, Measure, Sampling, SphericalTransform, Transform, c64,
    degree_and_order, spherical_harmonics,
};

use super::{InBasis, Row, dunkl_exponential, points, relative_error};
use crate::Outcome;

pub(super) fn rows() -> Outcome<Vec<Row>> {
    Ok([harmonics()?, funk_hecke()?, hankel()?].into_iter().flatten().collect())
}

fn harmonics() -> Outcome<Vec<Row>> {
    let plan = SphericalTransform::new(13, Sampling::GaussLegendre)?;
    let cosine = |p: &[f64], q: &[f64]| {
        p[0].cos() * q[0].cos() + p[0].sin() * q[0].sin() * (p[1] - q[1]).cos()
    };
    let operator = InBasis::of_kernel(&plan, |p, q| cosine(p, q).exp())?;
    let by_degree = FunkHecke::new(3, 13, Measure::Surface)?.kernel_eigenvalues(f64::exp)?;
    let predicted: Vec<_> =
        (0..plan.output_len()).map(|i| by_degree[degree_and_order(i).0]).collect();
    let error = relative_error(&operator.diagonal(), &predicted);

    let large = SphericalTransform::new(255, Sampling::GaussLegendre)?;
    let coefficients = large.output_grid().sample(|index| c64::cis(index[0] * index[0]));
    let round_trip = relative_error(&large.forward(&large.inverse(&coefficients)?)?, &coefficients);
    Ok(vec![
        operator.row("Spherical harmonics, kernel exp(x·y)"),
        Row::below(
            "Spherical harmonics: each Funk-Hecke eigenvalue 2l + 1 times",
            "equal",
            error,
            1e-12,
        ),
        Row::below("Spherical harmonics: round trip at degree 255", "-", round_trip, 1e-12),
        Row::below(
            "Spherical harmonics: addition theorem to degree 512",
            "-",
            addition_error(512)?,
            1e-10,
        ),
    ])
}

fn addition_error(max_degree: usize) -> Outcome<f64> {
    let (p, q) = (Direction::new(0.01, 1.0)?, Direction::new(2.0, 4.0)?);
    let at_p = spherical_harmonics::<f64>(max_degree, p)?;
    let at_q = spherical_harmonics::<f64>(max_degree, q)?;
    let sum = |l: usize| (l * l..(l + 1) * (l + 1)).map(|i| at_p[i] * at_q[i]).sum::<f64>();
    let sums: Vec<_> = (0..=max_degree).map(sum).collect();
    let zonal = FunkHecke::new(3, max_degree, Measure::Surface)?.zonal_harmonics(p.angle_to(q))?;
    Ok(relative_error(&sums, &zonal))
}

fn funk_hecke() -> Outcome<Vec<Row>> {
    let eigenvalues = |measure| FunkHecke::new(3, 2, measure)?.kernel_eigenvalues(f64::exp);
    let (by_area, by_probability) =
        (eigenvalues(Measure::Surface)?, eigenvalues(Measure::Probability)?);
    let mut rows = Vec::new();
    for (l, expected) in [14.768014, 4.622909, 0.899286].into_iter().enumerate() {
        let claim = format!("Funk-Hecke, exp(z), surface measure: λ({l})");
        rows.push(Row::near(claim, "2π∫kP", by_area[l], expected, 1e-6));
    }
    let ratio = by_area[1] / by_probability[1];
    rows.push(Row::near(
        "Funk-Hecke: surface over probability eigenvalue",
        "1",
        ratio,
        4.0 * PI,
        1e-12,
    ));

    // On the sphere of R⁴, the mean of exp(x·y) over a latitude has a closed form.
    let plan = FunkHecke::new(4, 12, Measure::Probability)?;
    let operator = InBasis::of_kernel(&plan, |s, t| {
        let across = s[0].sin() * t[0].sin();
        (s[0].cos() * t[0].cos()).exp() * across.sinh() / across
    })?;
    let error = relative_error(&operator.diagonal(), &plan.kernel_eigenvalues(f64::exp)?);
    rows.push(operator.row("Funk-Hecke, exp(x·y) on zonal functions in R⁴"));
    rows.push(Row::below(
        "Funk-Hecke in R⁴: eigenvalues against the formula",
        "equal",
        error,
        1e-12,
    ));
    Ok(rows)
}

fn hankel() -> Outcome<Vec<Row>> {
    // The plane's Gaussian blur, averaged over the angle. An absorbing wall at the edge of the
    // window would make it exactly diagonal, so it is tried on a function that stays clear of it.
    let plan = HankelTransform::new(0.0, 80, 14.0)?;
    let bessel_i0 = |z: f64| (dunkl_exponential(0.5, z) + dunkl_exponential(0.5, -z)) / 2.0;
    let blur = |r: f64, s: f64| (-(r * r + s * s) / 2.0).exp() * bessel_i0(r * s);
    let ring = |r: f64| (2.0 * r).cos() * (-r * r / 2.0).exp();
    let blurred = plan.grid().sample(|r| {
        let terms = points(plan.grid()).iter().zip(plan.grid().axes()[0].weights());
        terms.map(|(&s, w)| w * blur(r[0], s) * ring(s)).sum::<f64>()
    });
    let mut expected = plan.forward(&plan.grid().sample(|r| ring(r[0])))?;
    for (value, xi) in expected.iter_mut().zip(points(plan.output_grid())) {
        *value *= (-xi * xi / 2.0).exp();
    }
    let error = relative_error(&plan.forward(&blurred)?, &expected);

    // In R³ the angular mean is elementary, and so is the wall: an image of opposite sign.
    let ball = HankelTransform::radial(3, 0, 48, 12.0)?;
    let odd_pair = |r: f64, s: f64| (-(r - s).powi(2) / 2.0).exp() - (-(r + s).powi(2) / 2.0).exp();
    let walled = |r: f64, s: f64| (odd_pair(r, s) - odd_pair(r, 24.0 - s)) / (r * s);
    let stationary = InBasis::of_kernel(&ball, |r, s| walled(r[0], s[0]))?;
    let isotropic = InBasis::of_kernel(&ball, |r, s| (-r[0] * r[0] - s[0] * s[0]).exp())?;

    let gaussian = |r: &[f64]| (-r[0] * r[0] / 2.0).exp();
    let weighted = ball.evaluate_spectrum(&ball.grid().sample(gaussian), 1.3)?;
    // `f` is not `√r` times a smooth function, so this quadrature converges only algebraically.
    let half = HankelTransform::new(0.5, 600, 6.0)?;
    let bare = half.evaluate_spectrum(&half.grid().sample(gaussian), 1.3)?;
    Ok(vec![
        Row::below(
            "Hankel, R²: Gaussian kernel against multiplication by exp(−ξ²/2)",
            "diagonal",
            error,
            1e-10,
        ),
        stationary.row("Hankel, R³, rotation- and shift-invariant kernel"),
        Row::above(
            "Hankel, R³, rotation-invariant only: off-diagonal energy",
            "diagonal",
            isotropic.off_diagonal(),
            0.1,
        ),
        Row::near(
            "Hankel, R³: radial transform of the Gaussian at 1.3",
            "-",
            weighted,
            0.429557,
            1e-6,
        ),
        Row::near(
            "Hankel, R³: the same without the weight r^(d/2−1)",
            "0.429557",
            bare,
            0.495743,
            1e-6,
        ),
    ])
}
