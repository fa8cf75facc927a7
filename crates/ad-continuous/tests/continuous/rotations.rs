use std::f64::consts::{FRAC_PI_2, PI, TAU};

use ad_continuous::*;
use ad_linalg::{adjoint_product, product};
use proptest::prelude::*;

use crate::sphere::reference_field;
use crate::support::*;

fn entries(matrix: &Mat<c64>) -> Vec<c64> {
    matrix.col_iter().flat_map(|column| column.iter().copied()).collect()
}

fn rotations() -> impl Strategy<Value = Rotation> {
    let beta = prop_oneof![4 => -7.0..7.0, 1 => Just(0.0), 1 => Just(PI)];
    (-7.0..7.0, beta, -7.0..7.0).prop_map(|(a, b, c)| Rotation::from_euler(a, b, c).unwrap())
}

#[test]
fn wigner_matrices_match_wigners_sum() -> Outcome {
    for [spin, row, column, beta, small] in reference("wigner") {
        let matrix = Rotation::from_euler(0.4, beta, -1.3)?.wigner_matrix(spin)?;
        let expected = c64::cis(-0.4 * row + 1.3 * column) * small;
        assert_near(matrix[((spin + row) as usize, (spin + column) as usize)], expected, 1e-13);
    }
    Ok(())
}

#[test]
fn rotated_coefficients_match_ducc0() -> Outcome {
    let rotated = Rotation::from_euler(0.3, 1.1, -2.0)?.rotate(&reference_field(60))?;
    for [l, m, re, im] in reference("rotation") {
        assert_near(rotated[harmonic_index(l as usize, m as isize)?], c64::new(re, im), 1e-12);
    }
    Ok(())
}

#[test]
fn a_full_turn_negates_half_integer_spins() -> Outcome {
    let turn = Rotation::about_axis(Direction::new(1.0, 2.0)?, TAU)?;
    for (spin, sign) in [(0.0, 1.0), (0.5, -1.0), (1.0, 1.0), (3.5, -1.0)] {
        let matrix = turn.wigner_matrix(spin)?;
        let identity = entries(&Mat::identity(matrix.nrows(), matrix.nrows()));
        assert_close(&entries(&matrix), &scaled(&identity, sign.into()), 1e-14);
    }
    Ok(())
}

#[test]
fn rotations_are_right_handed() -> Outcome {
    let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    for i in 0..3 {
        let quarter = Rotation::about_axis(Direction::from_vector(axes[i])?, FRAC_PI_2)?;
        let image = quarter.apply(Direction::from_vector(axes[(i + 1) % 3])?);
        assert_close(&image.to_vector(), &axes[(i + 2) % 3], 1e-15);
    }
    Ok(())
}

fn check_carries_the_field<T: Scalar>(rotation: Rotation, at: Direction, seed: u64) -> Outcome {
    let field = noise::<T>(21 * 21, seed);
    let rotated = rotation.rotate(&field)?;
    let carried = evaluate_harmonics(&rotated, rotation.apply(at))?;
    assert_near(carried, evaluate_harmonics(&field, at)?, 1e-12);
    assert_close(&power_spectrum(&rotated)?, &power_spectrum(&field)?, 1e-13);
    assert_close(&rotation.inverse().rotate(&rotated)?, &field, 1e-13);
    Ok(())
}

#[test]
fn the_power_spectrum_is_the_mean_over_orders() -> Outcome {
    assert_eq!(power_spectrum(&[2.0, 1.0, -1.0, 2.0])?, [4.0, 2.0]);
    Ok(())
}

proptest! {
    #![proptest_config(cases(30))]

    #[test]
    fn wigner_matrices_are_a_unitary_representation(
        a in rotations(),
        b in rotations(),
        twice in 0..30,
    ) {
        let spin = f64::from(twice) / 2.0;
        let (left, right) = (a.wigner_matrix(spin)?, b.wigner_matrix(spin)?);
        let composed = a.compose(&b).wigner_matrix(spin)?;
        assert_close(
            &entries(&product(left.as_ref(), right.as_ref())?),
            &entries(&composed),
            1e-13,
        );
        let gram = adjoint_product(left.as_ref(), left.as_ref())?;
        assert_close(&entries(&gram), &entries(&Mat::identity(gram.nrows(), gram.nrows())), 1e-13);
    }

    #[test]
    fn a_rotated_field_follows_its_points(
        rotation in rotations(),
        colatitude in 0.0..PI,
        seed: u64,
    ) {
        check_carries_the_field::<f64>(rotation, Direction::new(colatitude, 0.9)?, seed)?;
        check_carries_the_field::<c64>(rotation, Direction::new(colatitude, 4.0)?, seed)?;
    }
}
