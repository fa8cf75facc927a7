use std::f64::consts::{PI, SQRT_2};

use ad_continuous::*;

use crate::support::*;

#[test]
fn brownian_motion_has_its_known_eigenpairs() -> Outcome {
    let plan = KarhunenLoeve::on_interval(0.0, 1.0, 512, f64::min)?;
    for n in 0..10 {
        let frequency = (n as f64 + 0.5) * PI;
        assert_near(plan.eigenvalues()[n] * frequency * frequency, 1.0, 1e-6);
        let sign = plan.eigenfunction(n, &[0.01])?.signum();
        for t in [0.0, 0.37, 1.0] {
            assert_near(sign * plan.eigenfunction(n, &[t])?, SQRT_2 * (frequency * t).sin(), 1e-5);
        }
    }
    Ok(())
}

#[test]
fn a_modulated_exponential_kernel_keeps_its_eigenvalues() -> Outcome {
    let kernel = |s: f64, t: f64| c64::new(-(s - t).abs(), 3.0 * (s - t)).exp();
    let plan = KarhunenLoeve::on_interval(5.0, 6.0, 200, kernel)?;
    for (&ours, [expected]) in plan.eigenvalues().iter().zip(reference("ornstein_uhlenbeck")) {
        assert_near(ours, expected, 1e-7);
    }
    Ok(())
}

#[test]
fn the_expansion_rebuilds_a_smooth_kernel_off_the_grid() -> Outcome {
    let kernel = |s: f64, t: f64| c64::new(-(s - t).powi(2), s * s - t * t).exp();
    let plan = KarhunenLoeve::on_interval(-1.0, 1.0, 30, kernel)?;
    let term = |n: usize| -> Result<c64, Error> {
        let (left, right) = (plan.eigenfunction(n, &[0.3])?, plan.eigenfunction(n, &[-0.85])?);
        Ok(plan.eigenvalues()[n] * left * right.conj())
    };
    assert_near((0..14).map(term).sum::<Result<c64, _>>()?, kernel(0.3, -0.85), 1e-12);
    let third = plan.grid().sample(|t| plan.eigenfunction(2, t).unwrap());
    assert_close(&plan.forward(&third)?[..4], &[0.0, 0.0, 1.0, 0.0].map(c64::from), 1e-12);
    Ok(())
}

#[test]
fn kernels_on_the_circle_have_paired_eigenvalues() -> Outcome {
    let smooth = KarhunenLoeve::on_circle(40, |s, t| (s - t).cos().exp())?;
    for [n, expected] in reference("von_mises") {
        assert_near(smooth.eigenvalues()[2 * n as usize], expected, 1e-14);
    }
    let distance = |s: f64, t: f64| PI - (PI - (s - t).abs()).abs();
    let kinked = KarhunenLoeve::on_circle(200, move |s, t| (-distance(s, t)).exp())?;
    let expected = (1.0 + (-PI).exp()) / (2.0 * PI);
    assert_close(&kinked.eigenvalues()[1..3], &[expected; 2], 1e-4);
    let periodic = KarhunenLoeve::on_circle(200, |s, t| ((s - t).abs() - PI).cosh())?;
    assert_close(&periodic.eigenvalues()[1..3], &[PI.sinh() / (2.0 * PI); 2], 1e-7);
    Ok(())
}

#[test]
fn kernels_on_the_sphere_agree_with_funk_hecke() -> Outcome {
    let smooth: fn(f64) -> f64 = |angle| (3.0 * angle.cos()).exp();
    let cone: fn(f64) -> f64 = |angle| (-2.0 * (angle / 2.0).sin()).exp();
    let zonal = FunkHecke::new(3, 3, Measure::Surface)?;
    for (kernel, tolerance) in [(smooth, 1e-12), (cone, 1e-4)] {
        let plan = KarhunenLoeve::on_sphere(11, move |p, q| kernel(p.angle_to(q)))?;
        let by_degree = zonal.forward(&zonal.grid().sample(|angle| kernel(angle[0])))?;
        let expected: Vec<_> = (0..16).map(|index| by_degree[degree_and_order(index).0]).collect();
        assert_close(&plan.eigenvalues()[..16], &expected, tolerance);
        let constant = plan.eigenfunction(0, &[0.0, 0.0])?.abs();
        assert_near(constant, (4.0 * PI).sqrt().recip(), tolerance);
    }
    Ok(())
}
