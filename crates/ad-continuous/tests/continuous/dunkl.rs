use ad_continuous::*;
use proptest::prelude::*;

use crate::support::*;

fn bump(x: f64) -> f64 {
    (-0.6 * (x - 0.5) * (x - 0.5)).exp()
}

#[test]
fn the_kernel_matches_mpmath() -> Outcome {
    for [k, z, re, im] in reference("dunkl_kernel") {
        let expected = c64::new(re, im);
        assert_near(dunkl_kernel(k, z)?, expected, 1e-12 * expected.norm());
    }
    assert_near(dunkl_kernel(0.0, 7.7)?, c64::cis(-7.7), 1e-14);
    Ok(())
}

#[test]
fn multiplicity_zero_is_the_fourier_transform() -> Outcome {
    let plan = DunklTransform::new(&[61], &[0.0], 0.8)?;
    let spectrum = plan.forward(&plan.grid().sample(|x| bump(x[0]).into()))?;
    let exact = |xi: &[f64]| c64::new(-xi[0] * xi[0] / 2.4, -0.5 * xi[0]).exp() / 1.2f64.sqrt();
    assert_close(&spectrum, &plan.output_grid().sample(exact), 1e-13);
    Ok(())
}

#[test]
fn the_laplacian_acts_on_every_axis() -> Outcome {
    let plan = DunklTransform::new(&[8, 7, 6], &[0.5, 0.0, 2.0], 1.0)?;
    let square = |p: &[f64]| p.iter().map(|x| x * x).sum::<f64>();
    let gaussian = |p: &[f64]| c64::from((-square(p) / 2.0).exp());
    let samples = plan.grid().sample(gaussian);
    // As the ordinary Laplacian would in `d + 2·Σk = 8` dimensions.
    let expected = plan.grid().sample(|p| gaussian(p) * (square(p) - 8.0));
    assert_close(&plan.laplacian(&samples)?, &expected, 1e-12);
    assert_close(
        &plan.derivative(1, &samples)?,
        &plan.grid().sample(|p| -p[1] * gaussian(p)),
        1e-12,
    );
    Ok(())
}

proptest! {
    #![proptest_config(cases(32))]

    /// A Gaussian times the kernel goes to a Dunkl translate of the Gaussian.
    #[test]
    fn modulated_gaussians_have_their_closed_form(
        k in prop_oneof![0.0..4.0, 4.0..100.0f64],
        y in -2.0..2.0f64,
        len in 50..70usize,
    ) {
        let plan = DunklTransform::new(&[len], &[k], 1.0)?;
        let wave = |x: &[f64]| dunkl_kernel(k, x[0] * y).unwrap() * (-x[0] * x[0] / 2.0).exp();
        let translate = |xi: &[f64]| {
            let z = -xi[0] * y;
            let ratio = |n: u32| z / (f64::from(n) + 2.0 * k * f64::from(n % 2));
            let growing = (1..120).rev().fold(1.0, |tail, n| 1.0 + ratio(n) * tail);
            c64::from(growing * (-(xi[0] * xi[0] + y * y) / 2.0).exp())
        };
        let spectrum = plan.forward(&plan.grid().sample(wave))?;
        let expected = plan.output_grid().sample(translate);
        assert_close_on(plan.output_grid(), &spectrum, &expected, 1e-10);
        if k <= 4.0 {
            assert_close(&spectrum, &expected, 1e-10);
        }
    }

    #[test]
    fn the_transform_is_its_defining_integral(k in 0.0..5.0f64, width in 0.8..1.1f64) {
        let plan = DunklTransform::new(&[80], &[k], width)?;
        let (nodes, weights) = (points(plan.grid()), plan.grid().weights());
        let mass = energy(plan.grid(), &plan.grid().sample(|x| (-x[0] * x[0] / 4.0).exp()));
        let integral = |xi: f64| -> c64 {
            let terms = nodes.iter().zip(&weights);
            terms.map(|(&x, w)| dunkl_kernel(k, x * xi).unwrap() * (bump(x) * w / mass)).sum()
        };
        let spectrum = plan.forward(&plan.grid().sample(|x| bump(x[0]).into()))?;
        let middle = points(plan.output_grid()).iter().zip(spectrum).skip(36).take(8);
        let (expected, ours): (Vec<_>, Vec<_>) =
            middle.map(|(&xi, ours)| (integral(xi), ours)).unzip();
        assert_close(&ours, &expected, 1e-10);
    }

    #[test]
    fn the_operator_is_a_derivative_plus_a_reflection(k in 0.0..4.0f64, width in 0.8..1.1f64) {
        let plan = DunklTransform::new(&[70], &[k], width)?;
        let samples = plan.grid().sample(|x| c64::from(bump(x[0])));
        let exact = |x: f64| -1.2 * (x - 0.5) * bump(x) + k * (bump(x) - bump(-x)) / x;
        let derivative = plan.derivative(0, &samples)?;
        assert_close(&derivative, &plan.grid().sample(|x| exact(x[0]).into()), 1e-10);
        assert_close(&plan.laplacian(&samples)?, &plan.derivative(0, &derivative)?, 1e-10);
    }
}
