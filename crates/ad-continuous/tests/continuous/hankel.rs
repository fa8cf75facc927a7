use ad_continuous::*;
use proptest::prelude::*;

use crate::support::*;

#[test]
fn spectra_match_mpmath() -> Outcome {
    for [order, frequency, expected] in reference("hankel") {
        let plan = HankelTransform::new(order, 60, 8.0)?;
        let f = |r: f64| r.powf(order) * r.cos() * (-r * r).exp();
        let samples = plan.grid().sample(|r| f(r[0]));
        assert_near(plan.evaluate_spectrum(&samples, frequency)?, expected, 1e-12);
        for radius in [0.0, 0.01, 1.7, 8.0] {
            assert_near(plan.evaluate(&plan.forward(&samples)?, radius)?, f(radius), 1e-12);
        }
    }
    Ok(())
}

#[test]
fn high_and_awkward_orders_keep_their_gaussian_pair() -> Outcome {
    // Asymptotic guesses for the zeros have a pole at the first of these.
    for order in [(31f64 / 28.0).sqrt(), 40.5, 300.0, 1000.0f64] {
        let plan = HankelTransform::new(order, 200, (1.5 * order + 700.0).sqrt())?;
        let ring =
            |r: &[f64]| (order * (r[0] / order.sqrt()).ln() - (r[0] * r[0] - order) / 2.0).exp();
        let spectrum = plan.forward(&plan.grid().sample(ring))?;
        assert_close(&spectrum, &plan.output_grid().sample(ring), 1e-10);
        for radius in [0.0, 0.5, order.sqrt()] {
            assert_near(plan.evaluate(&spectrum, radius)?, ring(&[radius]), 1e-10);
        }
    }
    Ok(())
}

#[test]
fn radial_transforms_keep_the_oscillator_states() -> Outcome {
    for (dimension, degree) in [(1, 0), (1, 1), (2, 0), (3, 0), (3, 2), (4, 1), (9, 0)] {
        let plan = HankelTransform::radial(dimension, degree, 70, 11.0)?;
        let state = |r: &[f64]| r[0].powi(degree as i32) * (-r[0] * r[0] / 2.0).exp();
        let samples = plan.grid().sample(state);
        assert_close(&plan.forward(&samples)?, &plan.output_grid().sample(state), 1e-10);
        for frequency in [0.0, 1.3] {
            assert_near(plan.evaluate_spectrum(&samples, frequency)?, state(&[frequency]), 1e-12);
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(cases(20))]

    #[test]
    fn gaussian_pairs_hold_at_any_order_and_width(order in 0.0..12.0f64, ln_width in -8.0..8.0f64) {
        let width = ln_width.exp();
        let plan = HankelTransform::new(order, 64, 11.0 * width)?;
        let shape = |x: f64| x.powf(order) * (-x * x / 2.0).exp();
        let spectrum = plan.forward(&plan.grid().sample(|r| shape(r[0] / width)))?;
        let expected = plan.output_grid().sample(|xi| width * width * shape(xi[0] * width));
        assert_close(&spectrum, &expected, 1e-12);
    }

    #[test]
    fn resampling_is_exact_for_polynomials(degree in 1..8usize, seed: u64) {
        let coefficients = noise::<c64>(degree + 1, seed);
        let polynomial = |&x: &f64| coefficients.iter().fold(c64::ZERO, |sum, c| sum * x + c);
        let known: Vec<_> = (0..=12).map(|j| (f64::from(j) / 12.0).powf(1.3)).collect();
        let values: Vec<_> = known.iter().map(polynomial).collect();
        let targets = [1.0, 0.0, 0.003, 0.5, known[4], 0.99];
        let expected = targets.each_ref().map(polynomial);
        assert_close(&resample(&known, &values, &targets, degree)?, &expected, 1e-12);
    }
}
