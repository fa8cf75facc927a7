//! Gauss-Legendre rules in linear time, by Newton's method on `P_n(cos θ)`.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use ad_linalg::c64;

/// From this `n·sin θ` on, the least term of Stieltjes's series, `exp(−2n·sin θ)`, is below rounding.
const SERIES_THRESHOLD: f64 = 20.0;

/// The `len` ascending nodes on `[start, end]`, and their weights.
pub(crate) fn gauss_legendre(len: usize, start: f64, end: f64) -> (Vec<f64>, Vec<f64>) {
    let (width, angles) = (end - start, gauss_legendre_angles(len));
    let inset = |angle: f64| width * (angle / 2.0).sin().powi(2);
    let low = angles.iter().map(|&(angle, weight)| (start + inset(angle), weight));
    let high = angles[..len / 2].iter().rev().map(|&(angle, weight)| (end - inset(angle), weight));
    low.chain(high).map(|(node, weight)| (node, weight * width / 2.0)).unzip()
}

/// The angle `θ ≤ π/2` of each node `cos θ` of the rule on `[−1, 1]`, ascending, with its weight.
pub(crate) fn gauss_legendre_angles(len: usize) -> Vec<(f64, f64)> {
    let n = len as f64;
    let node = |k: usize| {
        let plain = (k as f64 + 0.75) * PI / (n + 0.5);
        let guess = plain + 1.0 / (8.0 * (n + 0.5).powi(2) * plain.tan());
        let legendre = if n * guess.sin() < SERIES_THRESHOLD { by_recurrence } else { by_series };
        let (angle, weight) = refined(len, guess, legendre);
        (if 2 * k + 1 == len { FRAC_PI_2 } else { angle }, weight)
    };
    (0..len.div_ceil(2)).map(node).collect()
}

/// The root near `angle`, and its weight.
fn refined(len: usize, mut angle: f64, legendre: fn(usize, f64) -> [f64; 2]) -> (f64, f64) {
    loop {
        let [value, slope] = legendre(len, angle);
        let step = value / slope;
        // The error left is of the order of this phase squared.
        if (step * len as f64).abs() < 1e-9 {
            // Legendre's equation carries the slope along the last step.
            return (angle - step, 2.0 / (slope + value / angle.tan()).powi(2));
        }
        angle -= step;
    }
}

/// `P_n(cos θ)` and its derivative in `θ`. Differences of neighbours keep the digits near a pole.
fn by_recurrence(len: usize, angle: f64) -> [f64; 2] {
    let gap = 2.0 * (angle / 2.0).sin().powi(2);
    let (mut value, mut difference) = (1.0, 0.0);
    for k in (0..len).map(|k| k as f64) {
        difference = (k * difference - (2.0 * k + 1.0) * gap * value) / (k + 1.0);
        value += difference;
    }
    [value, len as f64 * (difference - gap * value) / angle.sin()]
}

/// The same by Stieltjes's asymptotic series.
fn by_series(len: usize, angle: f64) -> [f64; 2] {
    let (n, (sin, cos)) = (len as f64, angle.sin_cos());
    let (mut phase, turn) = (c64::cis((n + 0.5) * angle - FRAC_PI_4), c64::new(sin, -cos));
    let (mut value, mut slope, mut size, mut half) = (0.0, 0.0, 1.0, 0.5);
    while size > f64::EPSILON / 8.0 {
        value += size * phase.re;
        slope -= size * ((n + half) * phase.im + half * phase.re * cos / sin);
        size *= half * half / ((half + 0.5) * (n + half + 1.0) * 2.0 * sin);
        (phase, half) = (phase * turn, half + 1.0);
    }
    // √z·Γ(z + ¼)/Γ(z + ¾) as a series in 1/(64z²).
    let z = n + 0.75;
    let terms = [180_323.0 / 8.0, -671.0 / 2.0, 21.0 / 2.0, -1.0, 1.0];
    let ratio = terms.iter().fold(0.0, |sum, term| sum / (64.0 * z * z) + term);
    let scale = ratio * (2.0 / (PI * z * sin)).sqrt();
    [scale * value, scale * slope]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rule_integrates_every_power_below_twice_its_length() {
        for len in (1..=70).chain([255, 1000]) {
            let (nodes, weights) = gauss_legendre(len, 0.0, 1.0);
            assert!(nodes.len() == len && nodes.is_sorted());
            for power in 0..2 * len as i32 {
                let sum: f64 = nodes.iter().zip(&weights).map(|(x, w)| w * x.powi(power)).sum();
                let error = (sum * f64::from(power + 1) - 1.0).abs();
                assert!(error < 2e-15 + 2e-16 * f64::from(power), "{len} {power} {error:e}");
            }
        }
    }

    #[test]
    fn the_series_agrees_with_the_recurrence() {
        for len in [20, 21, 64, 333, 4096] {
            for (angle, weight) in gauss_legendre_angles(len) {
                let slow = refined(len, angle, by_recurrence);
                assert!((slow.0 / angle - 1.0).abs() < 1e-15, "{len} {angle}");
                assert!((slow.1 / weight - 1.0).abs() < 1e-15 * (len as f64).sqrt(), "{len}");
            }
        }
    }
}
