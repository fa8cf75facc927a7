//! Unit complex numbers, with the angle reduced exactly before any sine or cosine.

use std::f64::consts::TAU;

use ad_linalg::c64;

/// `e^{2πi·turns}`, exact at quarter turns.
pub(crate) fn turn(turns: f64) -> c64 {
    let fraction = turns - turns.round();
    let quarters = (4.0 * fraction).round();
    times_i_to(quarters as i64, c64::cis(TAU * (fraction - quarters / 4.0)))
}

/// `e^{2πi·a·b}`, as if the product were not rounded.
pub(crate) fn turn_product(a: f64, b: f64) -> c64 {
    let product = a * b;
    turn(product - product.round() + a.mul_add(b, -product))
}

/// `e^{2πi·numerator/denominator}`.
pub(crate) fn root_of_unity(numerator: u64, denominator: usize) -> c64 {
    turn((numerator % denominator as u64) as f64 / denominator as f64)
}

/// `e^{i·multiple·angle}`, as if the product were not rounded.
pub(crate) fn cis_multiple(multiple: f64, angle: f64) -> c64 {
    let product = multiple * angle;
    c64::cis(product) * c64::cis(multiple.mul_add(angle, -product))
}

/// `i^power · value`.
pub(crate) fn times_i_to(power: i64, value: c64) -> c64 {
    match power.rem_euclid(4) {
        0 => value,
        1 => c64::new(-value.im, value.re),
        2 => -value,
        _ => c64::new(value.im, -value.re),
    }
}

/// `(−1)^power`.
pub(crate) fn alternating(power: usize) -> f64 {
    if power.is_multiple_of(2) { 1.0 } else { -1.0 }
}

/// Multiplies each value by its factor.
pub(crate) fn multiply(values: &mut [c64], factors: &[c64]) {
    values.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
}

/// Multiplies each value by the conjugate of its factor.
pub(crate) fn multiply_conjugate(values: &mut [c64], factors: &[c64]) {
    values.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor.conj());
}
