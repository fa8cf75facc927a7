use std::f64::consts::{FRAC_PI_2, PI};

use ad_continuous::*;
use proptest::prelude::*;

use crate::support::*;

/// A chirped, shifted Gaussian `e^{iτt²/2 + iκt}` after the transform of `matrix`.
fn beam(matrix: CanonicalMatrix, tau: c64, kappa: c64) -> impl Fn(&[f64]) -> c64 {
    let [a, b, c, d] = matrix.entries();
    let spread = c64::new(a + b * tau.re, b * tau.im);
    move |u| {
        let phase = (c + d * tau) * u[0] * u[0] + 2.0 * kappa * u[0] - b * kappa * kappa;
        (c64::I * phase / (2.0 * spread)).exp()
            * c64::from_polar(spread.norm().powf(-0.5), -spread.arg() / 2.0)
    }
}

fn test_beam(matrix: CanonicalMatrix) -> impl Fn(&[f64]) -> c64 {
    beam(matrix, c64::new(0.3, 1.2), c64::new(0.7, -0.5))
}

fn identity() -> CanonicalMatrix {
    CanonicalMatrix::dilation(1.0).unwrap()
}

fn matrices(reach: f64) -> impl Strategy<Value = CanonicalMatrix> {
    let rotation = prop_oneof![
        6 => (-PI..PI).prop_map(|angle| CanonicalMatrix::rotation(angle).unwrap()),
        1 => Just(identity()),
        1 => Just(CanonicalMatrix::dilation(-1.0).unwrap()),
    ];
    (-reach..reach, -reach..reach, rotation).prop_map(|(rate, ln_factor, rotation)| {
        let dilation = CanonicalMatrix::dilation(f64::exp(ln_factor)).unwrap();
        CanonicalMatrix::chirp(rate).unwrap().compose(&dilation).compose(&rotation)
    })
}

#[test]
fn hermite_functions_match_mpmath() -> Outcome {
    for [n, t, expected] in reference("hermite") {
        assert_near(
            hermite_functions(n as usize, t)?[n as usize],
            expected,
            1e-12 * expected.abs(),
        );
    }
    assert_eq!(hermite_functions(2, -1e300)?, [0.0; 3]);
    Ok(())
}

#[test]
fn hermite_functions_are_orthonormal_to_order_2000() -> Outcome {
    let plan = HermiteTransform::new(2001, 1.0)?;
    let table = plan.grid().sample(|t| hermite_functions(2000, t[0]).unwrap());
    for order in [0, 1, 777, 1998, 1999, 2000] {
        let samples: Vec<_> = table.iter().map(|values| values[order]).collect();
        let unit = plan.output_grid().sample(|n| f64::from(n[0] == order as f64));
        assert_close(&plan.forward(&samples)?, &unit, 1e-12);
    }
    let samples = noise::<f64>(2001, 1);
    assert_close(&plan.inverse(&plan.forward(&samples)?)?, &samples, 1e-12);
    Ok(())
}

#[test]
fn a_shifted_gaussian_has_poisson_coefficients() -> Outcome {
    let (width, shift) = (3.0, 2f64.sqrt());
    let plan = HermiteTransform::new(60, width)?;
    let f = |t: f64| (-(t / width - shift).powi(2) / 2.0).exp() / (width * PI.sqrt()).sqrt();
    let coefficients = plan.forward(&plan.grid().sample(|t| f(t[0])))?;
    let poisson =
        |n: &[f64]| (1..=n[0] as u32).fold((-0.5f64).exp(), |c, k| c / f64::from(k).sqrt());
    assert_close(&coefficients, &plan.output_grid().sample(poisson), 1e-13);
    assert_near(plan.evaluate(&coefficients, 1.0)?, f(1.0), 1e-14);
    Ok(())
}

#[test]
fn both_fractional_transforms_have_hermite_gauss_eigenvalues() -> Outcome {
    for (len, highest) in [(63, 14), (64, 14), (130, 50), (257, 128)] {
        for order in [0.3, -1.5, 2.0001, 1e-9, 7.49] {
            let plans: [&dyn Transform; 2] = [
                &DiscreteFractionalFourier::new(order, len)?,
                &SampledFractionalFourier::new(order, len)?,
            ];
            for (plan, n) in
                plans.into_iter().flat_map(|plan| [0, 1, 2, 7, highest].map(|n| (plan, n)))
            {
                let state =
                    plan.grid().sample(|t| c64::from(hermite_functions(n, t[0]).unwrap()[n]));
                let eigenvalue = c64::cis(-FRAC_PI_2 * order * n as f64);
                assert_close(&plan.forward(&state)?, &scaled(&state, eigenvalue), 1e-8);
            }
        }
    }
    Ok(())
}

#[test]
fn canonical_transforms_match_mpmath() -> Outcome {
    for [a, b, c, d, u, re, im] in reference("canonical") {
        let matrix = CanonicalMatrix::new(a, b, c, d)?;
        let plan = LinearCanonicalTransform::with_output_step(matrix, 160, 0.15, 0.5)?;
        let bump = |t: &[f64]| c64::from((1.0 + t[0]) * (-0.7 * (t[0] - 0.5).powi(2)).exp());
        let result = plan.forward(&plan.grid().sample(bump))?;
        assert_near(result[(80.0 + 2.0 * u) as usize], c64::new(re, im), 1e-12);
    }
    Ok(())
}

#[test]
fn tiny_and_zero_b_need_no_care() -> Outcome {
    for b in [0.0, -0.0, 1e-300, -1e-300, 1e-12, -1e-12, 1e-5] {
        for a in [2.0, -0.5] {
            let matrix = CanonicalMatrix::new(a, b, 0.8, (1.0 + 0.8 * b) / a)?;
            let plan = LinearCanonicalTransform::new(matrix, 129, 0.2)?;
            let result = plan.forward(&plan.grid().sample(test_beam(identity())))?;
            assert_close(&result, &plan.output_grid().sample(test_beam(matrix)), 1e-12);
        }
    }
    let flip = LinearCanonicalTransform::new(CanonicalMatrix::new(-1.0, -0.0, 0.0, -1.0)?, 3, 1.0)?;
    let flipped = flip.forward(&[1.0, 2.0, 3.0].map(c64::from))?;
    assert_close(&flipped, &[3.0, 2.0, 1.0].map(|x| c64::new(0.0, -x)), 1e-15);
    Ok(())
}

proptest! {
    #![proptest_config(cases(48))]

    #[test]
    fn discrete_orders_add(len in 1..140usize, a in -9.0..9.0f64, b in -9.0..9.0f64, seed: u64) {
        let (first, samples) = (DiscreteFractionalFourier::new(a, len)?, noise(len, seed));
        let stepwise = first.with_order(b)?.forward(&first.forward(&samples)?)?;
        assert_close(&stepwise, &first.with_order(a + b)?.forward(&samples)?, 1e-12);
    }

    #[test]
    fn whole_orders_are_powers_of_the_centred_dft(len in 1..100usize, seed: u64) {
        let (samples, discrete) =
            (noise::<c64>(len, seed), DiscreteFractionalFourier::new(0.0, len)?);
        let grid = points(discrete.grid());
        let mut power = samples.clone();
        for order in [0.0, 1.0, -2.0, 3.0, 4e15] {
            assert_close(&discrete.with_order(order)?.forward(&samples)?, &power, 1e-12);
            assert_close(
                &SampledFractionalFourier::new(order, len)?.forward(&samples)?,
                &power,
                1e-12,
            );
            let sum =
                |u: &f64| grid.iter().zip(&power).map(|(t, x)| x * c64::cis(-u * t)).sum::<c64>();
            power = grid.iter().map(|u| sum(u) / (len as f64).sqrt()).collect();
        }
    }

    #[test]
    fn the_sampled_transform_holds_to_the_edge_of_its_domain(
        len in 1000..1004usize,
        angle in -PI..PI,
        bearing in -PI..PI,
    ) {
        // A unit Gaussian has fallen to 1e-14 at a distance of 8.
        let centre = c64::from_polar(0.92 * (PI * len as f64 / 2.0).sqrt() - 8.0, bearing);
        let state = |matrix| beam(matrix, c64::I, centre);
        let plan = SampledFractionalFourier::new(angle / FRAC_PI_2, len)?;
        let result = plan.forward(&plan.grid().sample(state(identity())))?;
        let expected = plan.grid().sample(state(CanonicalMatrix::rotation(angle)?));
        let damping = c64::from((-centre.im * centre.im / 2.0).exp());
        assert_close(
            &scaled(&result, damping),
            &scaled(&expected, damping * c64::cis(angle / 2.0)),
            1e-11,
        );
    }

    #[test]
    fn gaussians_follow_their_closed_form(
        matrix in matrices(3.0),
        len in 200..204usize,
        step in 0.1..0.2,
    ) {
        let plan = LinearCanonicalTransform::new(matrix, len, step)?;
        let result = plan.forward(&plan.grid().sample(test_beam(identity())))?;
        assert_close(&result, &plan.output_grid().sample(test_beam(matrix)), 1e-10);
    }

    #[test]
    fn transforms_compose_up_to_the_stated_sign(
        a in matrices(0.5),
        b in matrices(0.5),
        len in 600..602usize,
    ) {
        let plan = |matrix| LinearCanonicalTransform::with_output_step(matrix, len, 0.1, 0.1);
        let samples = plan(a)?.grid().sample(test_beam(identity()));
        let between = plan(b)?.forward(&samples)?;
        let direct = plan(a.compose(&b))?.forward(&samples)?;
        assert_close(
            &plan(a)?.forward(&between)?,
            &scaled(&direct, a.composition_sign(&b).into()),
            1e-10,
        );
        assert_close(&plan(b)?.inverse(&between)?, &samples, 1e-10);
        assert_close(&b.compose(&b.inverse()).entries(), &identity().entries(), 1e-14);

        let [left, right, both] = [a, b, a.compose(&b)].map(|matrix| matrix.entries()[1]);
        if left * right * both != 0.0 {
            prop_assert_eq!(a.composition_sign(&b) < 0.0, left * right > 0.0 && left * both < 0.0);
        }
    }
}
