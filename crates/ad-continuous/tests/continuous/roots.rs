//! The Dunkl transform of root systems.

use std::f64::consts::{PI, TAU};

use ad_continuous::{DunklTransform, Error, Mat, RootSystem, Transform, c64};
use ad_testing::Polynomial;
use proptest::prelude::*;
use statrs::function::gamma::gamma;

use crate::support::{Outcome, assert_close_on, assert_near, cases, energy, noise, reference};

fn own(roots: &[&[f64]], multiplicities: &[f64]) -> Result<RootSystem, Error> {
    let rows = Mat::from_fn(roots.len(), roots[0].len(), |i, j| roots[i][j]);
    RootSystem::new(rows.as_ref(), multiplicities)
}

fn icosahedral(k: f64) -> RootSystem {
    let golden = (1.0 + 5f64.sqrt()) / 2.0;
    own(&[&[1.0, 0.0, 0.0], &[-golden, 1.0, golden - 1.0], &[0.0, 1.0, 0.0]], &[k; 3]).unwrap()
}

fn system(which: usize, k: f64, other: f64) -> RootSystem {
    match which {
        0 => RootSystem::a(1, k),
        1 => RootSystem::dihedral(1, [k; 2]),
        2 => RootSystem::dihedral(5, [k; 2]),
        3 => RootSystem::dihedral(6, [k, other]),
        4 => RootSystem::a(3, k),
        5 => RootSystem::b(3, [k, other]),
        6 => own(&[&[1.0, -1.0, 0.0], &[0.0, 2.0, -2.0]], &[k; 2]),
        _ => Ok(icosahedral(k / 2.0)),
    }
    .unwrap()
}

/// One product of random linear forms of each degree.
fn polynomial(dimension: usize, degree: usize, seed: u64) -> Polynomial {
    let forms = |n: usize| {
        noise::<f64>(n * dimension, seed + n as u64).chunks(dimension).map(Vec::from).collect()
    };
    Polynomial((0..=degree).map(|n| (1.0, forms(n))).collect())
}

/// The operators' definition against the transform, Plancherel, and the inverse.
fn check_laws(roots: &RootSystem, degree: usize, seed: u64) -> Outcome {
    let (plan, d) = (DunklTransform::with_roots(roots, degree, 1.0)?, roots.dimension());
    let (grid, p) = (plan.grid(), polynomial(d, degree.min(5) - 2, seed));
    let sample = |p: &Polynomial| grid.sample(|x| c64::from(p.with_gaussian(x)));
    let dunkl = |axis: usize, p: &Polynomial| p.dunkl(axis, roots.roots(), roots.multiplicities());
    for axis in 0..d {
        assert_close_on(
            grid,
            &plan.derivative(axis, &sample(&p))?,
            &sample(&dunkl(axis, &p)),
            1e-11,
        );
    }
    let both = plan.derivative(0, &sample(&dunkl(d - 1, &p)))?;
    assert_close_on(grid, &plan.derivative(d - 1, &sample(&dunkl(0, &p)))?, &both, 1e-11);

    let samples = sample(&polynomial(d, degree, seed));
    let spectrum = plan.forward(&samples)?;
    assert_near(energy(grid, &spectrum) / energy(grid, &samples), 1.0, 1e-11);
    assert_close_on(grid, &plan.inverse(&spectrum)?, &samples, 1e-11);
    Ok(())
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn the_laws_hold(which in 0..8usize, k in 0.0..2.0, other in 0.0..2.0, degree in 3..10usize, seed in 0..1000u64) {
        check_laws(&system(which, k, other), degree, seed)?;
    }

    /// The integral with the kernel is the slow twin of the transform.
    #[test]
    fn the_transform_is_the_integral_with_the_kernel(which in 0..6usize, k in 0.0..1.5, seed in 0..1000u64) {
        let roots = system(which, k, 0.4);
        let (coarse, d) = (DunklTransform::with_roots(&roots, 7, 1.0)?, roots.dimension());
        let (p, frequency) = (polynomial(d, 2, seed), vec![0.01; d]);
        let f = |x: &[f64]| c64::from(p.with_gaussian(x));
        // The grid of width √2 integrates polynomials times e^{−|x|²/2}.
        let wide = DunklTransform::with_roots(&roots, 4, 2f64.sqrt())?;
        let terms = wide.grid().sample(|x| f(x) * coarse.kernel(x, &frequency).unwrap());
        let integral: c64 = terms.iter().zip(wide.grid().weights()).map(|(term, w)| term * w).sum();
        let fast = coarse.evaluate_spectrum(&coarse.grid().sample(f), &frequency)?;
        assert_near(fast, integral / roots.gaussian_integral()?, 1e-10);
    }
}

#[test]
fn four_dimensions_and_high_degrees_obey_the_laws() -> Outcome {
    check_laws(&RootSystem::d(4, 0.7)?, 3, 1)?;
    check_laws(&RootSystem::dihedral(5, [1.3; 2])?, 100, 2)?;
    check_laws(&RootSystem::dihedral(48, [0.3, 0.9])?, 30, 3)
}

#[test]
fn the_groups_have_their_orders() -> Outcome {
    let f4: [&[f64]; 4] = [
        &[0.0, 1.0, -1.0, 0.0],
        &[0.0, 0.0, 1.0, -1.0],
        &[0.0, 0.0, 0.0, 1.0],
        &[1.0, -1.0, -1.0, -1.0],
    ];
    let known = [
        (RootSystem::a(5, 1.0)?, 15, 720u32),
        (RootSystem::b(4, [1.0, 2.0])?, 16, 384),
        (RootSystem::d(5, 1.0)?, 20, 1920),
        (RootSystem::dihedral(7, [1.0; 2])?, 7, 14),
        (icosahedral(1.0), 15, 120),
        (own(&f4, &[1.0, 1.0, 2.0, 2.0])?, 24, 1152),
    ];
    for (roots, mirrors, order) in known {
        assert_eq!((roots.roots().len(), roots.group().order()), (mirrors, order.into()));
    }
    Ok(())
}

#[test]
fn the_gaussian_integral_is_macdonalds_and_mehtas() -> Outcome {
    for k in [0.0, 0.02, 0.7, 3.3] {
        let known: [(_, &[f64]); 4] = [
            (RootSystem::dihedral(5, [k; 2])?, &[2.0, 5.0]),
            (RootSystem::a(3, k)?, &[2.0, 3.0, 4.0]),
            (system(6, k, k), &[1.0, 2.0, 3.0]),
            (icosahedral(k), &[2.0, 6.0, 10.0]),
        ];
        for (roots, degrees) in known {
            let factors = degrees.iter().map(|d| TAU.sqrt() * gamma(1.0 + d * k) / gamma(1.0 + k));
            let expected = factors.product::<f64>() / (k * roots.roots().len() as f64).exp2();
            assert_near(roots.gaussian_integral()? / expected, 1.0, 1e-11);
        }
    }
    Ok(())
}

#[test]
fn the_kernel_is_the_outside_one() -> Outcome {
    for [mirrors, even, odd, re, im] in reference("dihedral_kernel") {
        let plan = DunklTransform::with_roots(
            &RootSystem::dihedral(mirrors as usize, [even, odd])?,
            14,
            1.0,
        )?;
        assert_near(plan.kernel(&[1.2, -0.4], &[0.7, 1.9])?, c64::new(re, im), 1e-13);
        assert!(
            plan.kernel(&[12.0, 0.0], &[0.0, 3.0])
                .unwrap_err()
                .to_string()
                .contains("higher degree")
        );
    }
    Ok(())
}

#[test]
fn two_mirrors_are_the_sign_changes_at_any_width() -> Outcome {
    let (k, width) = ([1.7, 0.5], 0.8);
    let polar = DunklTransform::with_roots(&RootSystem::dihedral(2, k)?, 40, width)?;
    let axes = DunklTransform::new(&[41, 41], &k, width)?;
    let f = |x: &[f64]| c64::cis(x[1]) * (-0.8 * (x[0] - 0.4).powi(2) - 0.7 * x[1] * x[1]).exp();
    let (spectrum, samples) = (polar.forward(&polar.grid().sample(f))?, axes.grid().sample(f));
    let expected = polar.output_grid().sample(|xi| axes.evaluate_spectrum(&samples, xi).unwrap());
    assert_close_on(polar.output_grid(), &spectrum, &expected, 1e-11);
    for point in [[0.0, 0.0], [0.3, -1.0], [1e200, 0.0]] {
        assert_near(polar.evaluate(&spectrum, &point)?, f(&point), 1e-10);
        assert_near(axes.evaluate(&axes.forward(&samples)?, &point)?, f(&point), 1e-10);
    }
    Ok(())
}

#[test]
fn bad_roots_are_refused() -> Outcome {
    let skew = [(PI / 5.0 + 1e-4).cos(), (PI / 5.0 + 1e-4).sin()];
    assert!(matches!(own(&[&[1.0, 0.0], &skew], &[1.0; 2]), Err(Error::InfiniteGroup { .. })));
    let refusals = [
        (RootSystem::dihedral(5, [1.0, 2.0]).err(), "its orbit"),
        (own(&[&[0.0, 0.0]], &[1.0]).err(), "length of a root"),
        (own(&[&[f64::NAN, 1.0]], &[1.0]).err(), "length of a root"),
        (RootSystem::a(2, -0.5).err(), "multiplicity"),
        (DunklTransform::with_roots(&RootSystem::a(5, 1.0)?, 2, 1.0).err(), "dimension"),
        (DunklTransform::with_roots(&RootSystem::a(3, 1.0)?, usize::MAX, 1.0).err(), "degree"),
        (DunklTransform::with_roots(&RootSystem::a(3, 9.0)?, 4, 1.0).err(), "sum of the"),
        (
            DunklTransform::with_roots(&RootSystem::dihedral(2, [0.3, 12.0])?, 60, 1.0).err(),
            "lower degree",
        ),
    ];
    for (error, part) in refusals {
        assert!(error.as_ref().is_some_and(|error| error.to_string().contains(part)), "{error:?}");
    }
    Ok(())
}
