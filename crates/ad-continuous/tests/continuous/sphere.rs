use std::f64::consts::{PI, SQRT_2};

use ad_continuous::*;
use proptest::prelude::*;

use crate::support::*;

const SAMPLINGS: [Sampling; 4] = [
    Sampling::GaussLegendre,
    Sampling::Equiangular,
    Sampling::EquiangularWithPoles,
    Sampling::DriscollHealy,
];

/// The real field of `fixtures/make.py`, in complex harmonics.
pub(crate) fn reference_field(max_degree: usize) -> Vec<c64> {
    let coefficient = |index: usize| {
        let (degree, order) = degree_and_order(index);
        let (l, m) = (degree as f64, order.abs() as f64);
        let value = c64::new((l * l + 3.0 * m + 1.0).sin(), (l + m * m).cos() * m.min(1.0));
        if order < 0 { value.conj() * (-1f64).powf(m) } else { value }
    };
    (0..(max_degree + 1).pow(2)).map(coefficient).collect()
}

#[test]
fn point_values_match_scipy_and_mpmath() -> Outcome {
    for [l, m, colatitude, longitude, re, im] in reference("harmonics") {
        let (l, m, at) = (l as usize, m as isize, Direction::new(colatitude, longitude)?);
        let expected = c64::new(re, im);
        let tolerance = 5e-12 * expected.norm() + if l < 2048 { 1e-15 } else { 0.0 };
        assert_near(spherical_harmonic(l, m, at)?, expected, tolerance);
        let real = match m {
            0 => re,
            1.. => SQRT_2 * re * (-1f64).powi(m as i32),
            _ => -SQRT_2 * im,
        };
        assert_near(spherical_harmonic(l, m, at)?, real, 2.0 * tolerance);
    }
    Ok(())
}

#[test]
fn the_addition_theorem_holds_to_degree_2048() -> Outcome {
    let zonal = FunkHecke::new(3, 2048, Measure::Surface)?;
    let places = [(0.0, 0.0), (3e-4, 1.0), (0.4, 5.0), (PI, 2.0)];
    let places =
        places.map(|(colatitude, longitude)| Direction::new(colatitude, longitude).unwrap());
    let values = places.map(|at| spherical_harmonics::<f64>(2048, at).unwrap());
    for (p, at_p) in places.iter().zip(&values) {
        for (q, at_q) in places.iter().zip(&values) {
            for (l, expected) in zonal.zonal_harmonics(p.angle_to(*q))?.into_iter().enumerate() {
                let sum: f64 = (l * l..(l + 1) * (l + 1)).map(|i| at_p[i] * at_q[i]).sum();
                assert_near(sum, expected, 1e-10);
            }
        }
    }
    Ok(())
}

#[test]
fn synthesis_matches_ducc0() -> Outcome {
    for rows in reference::<7>("synthesis").chunk_by(|a, b| a[..4] == b[..4]) {
        let [sampling, degree, rings, longitudes, ..] = rows[0].map(|value| value as usize);
        let plan = SphericalTransform::with_shape(degree, SAMPLINGS[sampling], rings, longitudes)?;
        let field = plan.inverse(&reference_field(degree))?;
        let ours: Vec<_> =
            rows.iter().map(|row| field[row[4] as usize * longitudes + row[5] as usize]).collect();
        let expected: Vec<_> = rows.iter().map(|row| c64::from(row[6])).collect();
        assert_close(&ours, &expected, 1e-11);
    }
    Ok(())
}

#[test]
fn the_round_trip_holds_at_degree_255() -> Outcome {
    for sampling in SAMPLINGS {
        let plan = SphericalTransform::new(255, sampling)?;
        let coefficients = noise::<f64>(plan.output_len(), 5);
        let returned = plan.forward(&plan.inverse(&coefficients)?)?;
        assert_close(&returned, &coefficients, 1e-12);
        assert_close_on(plan.output_grid(), &returned, &coefficients, 1e-13);
    }
    Ok(())
}

#[test]
fn high_orders_survive_underflow_near_the_poles() -> Outcome {
    let plan = SphericalTransform::new(1023, Sampling::GaussLegendre)?;
    let coefficients = noise::<f64>(plan.output_len(), 6);
    let field = plan.inverse(&coefficients)?;
    for ring in [0, 15, 120, 900] {
        let at = Direction::new(points(plan.grid())[ring], 0.0)?;
        assert_near(field[ring * 2048], evaluate_harmonics(&coefficients, at)?, 1e-7);
    }
    assert_close_on(plan.output_grid(), &plan.forward(&field)?, &coefficients, 1e-12);
    Ok(())
}

#[test]
fn funk_hecke_eigenvalues_are_bessel_functions() -> Outcome {
    let kernel = |cosine: f64| (3.0 * cosine).exp();
    for [dimension, degree, by_area, by_probability] in reference("funk_hecke") {
        for (measure, expected) in
            [(Measure::Surface, by_area), (Measure::Probability, by_probability)]
        {
            let plan = FunkHecke::new(dimension as usize, 5, measure);
            if expected == 0.0 {
                assert!(matches!(plan, Err(Error::Overflow { .. })));
                continue;
            }
            let eigenvalues = plan?.kernel_eigenvalues(kernel)?;
            assert_near(eigenvalues[degree as usize], expected, 1e-13 * eigenvalues[0]);
        }
    }
    Ok(())
}

#[test]
fn harmonics_are_counted_in_any_dimension() -> Outcome {
    let counts = |dimension| [0, 1, 2, 10].map(|l| harmonic_dimension(dimension, l).unwrap());
    assert_eq!(counts(2), [1, 2, 2, 2]);
    assert_eq!(counts(3), [1, 3, 5, 21]);
    assert_eq!(counts(4), [1, 4, 9, 121]);
    assert_eq!(counts(24), [1, 24, 299, 84_672_315]);
    let peaks = FunkHecke::new(24, 10, Measure::Probability)?.zonal_harmonics(0.0)?;
    assert_near(peaks[10], 84_672_315.0, 1e-6);
    Ok(())
}

/// The fast transform against the sums that define it.
fn check_against_sums<T: Scalar>(
    plan: &SphericalTransform<T>,
    degree: usize,
    seed: u64,
) -> Outcome {
    let harmonics = |at: &[f64]| spherical_harmonics::<T>(degree, Direction::new(at[0], at[1])?);
    let table = plan.grid().sample(harmonics).into_iter().collect::<Result<Vec<_>, _>>()?;
    let (coefficients, samples) =
        (noise::<T>(plan.output_len(), seed), noise::<T>(plan.len(), !seed));
    let synthesis = |row: &Vec<T>| row.iter().zip(&coefficients).map(|(&y, &a)| y * a).sum();
    let field: Vec<T> = table.iter().map(synthesis).collect();
    assert_close(&plan.inverse(&coefficients)?, &field, 1e-13);
    let weights = plan.grid().weights();
    let analysis =
        |i: usize| (0..plan.len()).map(|j| table[j][i].conj() * samples[j] * weights[j]).sum();
    let sums: Vec<T> = (0..plan.output_len()).map(analysis).collect();
    assert_close(&plan.forward(&samples)?, &sums, 1e-12);
    Ok(())
}

proptest! {
    #![proptest_config(cases(16))]

    #[test]
    fn fast_transforms_are_their_defining_sums(
        degree in 0..18usize,
        sampling in prop::sample::select(&SAMPLINGS[..]),
        spare_rings in 1..9usize,
        spare_longitudes in 0..4usize,
        seed: u64,
    ) {
        let (rings, longitudes) = (2 * degree + 1 + spare_rings, 2 * degree + 1 + spare_longitudes);
        let real = SphericalTransform::<f64>::with_shape(degree, sampling, rings, longitudes)?;
        let complex = SphericalTransform::<c64>::with_shape(degree, sampling, rings, longitudes)?;
        check_against_sums(&real, degree, seed)?;
        check_against_sums(&complex, degree, seed)?;
    }

    #[test]
    fn indices_and_single_values_agree_with_the_table(index in 0..900usize, colatitude in 0.0..PI) {
        let (degree, order) = degree_and_order(index);
        let at = Direction::new(colatitude, 2.0)?;
        prop_assert_eq!(harmonic_index(degree, order)?, index);
        let single: c64 = spherical_harmonic(degree, order, at)?;
        prop_assert_eq!(single, spherical_harmonics::<c64>(29, at)?[index]);
    }
}
