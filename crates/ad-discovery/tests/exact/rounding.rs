use ad_groups::SeededStream;
use ad_linalg::{Cholesky, hermitian_eigen, product_adjoint};

use super::*;

fn inverse(matrix: &Mat<f64>) -> Mat<f64> {
    Cholesky::new(matrix.as_ref()).unwrap().inverse()
}

fn exponential(matrix: &Mat<f64>) -> Mat<f64> {
    let eigen = hermitian_eigen(matrix.as_ref()).unwrap();
    let (n, vectors) = (matrix.nrows(), eigen.vectors());
    let weighted = Mat::from_fn(n, n, |i, k| vectors[(i, k)] * eigen.values()[k].exp());
    product_adjoint(weighted.as_ref(), vectors).unwrap()
}

/// Adds symmetric noise whose size at an entry is `size(entry)`.
fn noisy(matrix: &Mat<f64>, size: impl Fn(f64) -> f64) -> Mat<f64> {
    let mut stream = SeededStream::new(9);
    let noise = mapped(matrix, |x| size(x) * (stream.unit() - 0.5));
    matrix + &noise + noise.transpose()
}

fn structures() -> Vec<Mat<f64>> {
    let tree = |i: usize, j: usize| 6.0 - f64::from(usize::BITS - (i ^ j).leading_zeros());
    vec![
        ring(5, 0.3),
        ring(16, 0.5),
        ring(150, 0.7),
        ring(60, 0.999),
        circulant(40, |lag| [2.1, -1.0].get(lag).copied().unwrap_or(0.0)),
        Mat::from_fn(32, 32, |i, j| tree(i, j) / 7.0),
        Mat::from_fn(12, 12, |i, j| f64::from(i == j) + 0.3),
        Mat::from_fn(64, 64, |i, j| 0.4f64.powi((i ^ j).count_ones() as i32)),
        Mat::from_fn(20, 20, |i, j| 0.8f64.powi(i.abs_diff(j) as i32)),
    ]
}

#[test]
fn rounding_breaks_no_symmetry() {
    type Round = fn(f64) -> f64;
    let formats: [(&str, Round); 5] = [
        ("double", |x| x),
        ("rescaled", |x| x * 1e-12),
        ("single", |x| f64::from(x as f32)),
        ("six digits", |x| format!("{x:.5e}").parse().unwrap()),
        ("six decimals", |x| format!("{x:.6}").parse().unwrap()),
    ];
    let mut broken = Vec::new();
    for (index, matrix) in structures().iter().enumerate() {
        let expected = order(matrix);
        let computed = [
            ("inverse", inverse(matrix)),
            ("inverse twice", inverse(&inverse(matrix))),
            ("exponential", exponential(&mapped(matrix, |x| -x / 4.0))),
            ("absolute noise", noisy(matrix, |_| 1e-9)),
            ("relative noise", noisy(matrix, |x| 2e-7 * x)),
        ];
        for (origin, computed) in &computed {
            for (format, round) in formats {
                if order(&mapped(computed, round)) != expected {
                    broken.push((index, *origin, format));
                }
            }
        }
    }
    assert_eq!(broken, []);
}

#[test]
fn one_slightly_different_entry_breaks_the_symmetry() {
    for size in [1e-5, 1e-7, 1e-9, 1e-11] {
        for mut matrix in [ring(12, 0.7), inverse(&ring(12, 0.7))] {
            matrix[(0, 1)] += size;
            matrix[(1, 0)] += size;
            let found = found(&matrix);
            assert_eq!(found.group().order(), 2u32.into(), "{size}");
            let generous = ExactOptions::default().tolerance(found.near_miss().unwrap());
            let merged = matched_group(matrix.as_ref(), &generous).unwrap();
            assert_eq!(merged.group().order(), 24u32.into());
        }
    }
}

#[test]
fn weak_structure_is_kept() {
    for size in [1e-6, 1e-9, 1e-13, 1e-20, 1e-100] {
        let weak = circulant(9, |lag| if lag == 0 { 1.0 } else { size * lag as f64 });
        assert_eq!(order(&weak), "18", "{size}");
    }
    for size in [1e-6, 1e-9] {
        let tree = &structures()[5];
        assert_eq!(order(&(tree + mapped(&ring(32, 0.6), |x| x * size))), "4", "{size}");
        let diagonal = Mat::from_fn(3, 3, |i, j| f64::from(i == j) * (1.0 + size * i as f64));
        assert_eq!(order(&diagonal), "1", "{size}");
    }
}

#[test]
fn variables_in_tiny_units_keep_their_differences() {
    let (large, small) = (ring(5, 0.5), ring(7, 0.6));
    let mixed = Mat::from_fn(12, 12, |i, j| match (i < 5, j < 5) {
        (true, true) => 1e8 * large[(i, j)],
        (false, false) => 1e-9 * small[(i - 5, j - 5)],
        _ => 0.0,
    });
    assert_eq!(order(&mixed), "140");
}

#[test]
fn large_integers_are_exact() {
    assert_eq!(order(&circulant(8, |lag| 1e6 + lag as f64)), "16");
    let graded = |i: usize, j: usize| if i == j { i as f64 } else { f64::from(i.abs_diff(j) == 1) };
    assert_eq!(order(&Mat::from_fn(20, 20, |i, j| 2e7 + graded(i, j))), "1");
}

#[test]
fn a_weak_signal_on_a_plain_matrix_is_not_noise() {
    for plain in [Mat::identity(12, 12), Mat::from_fn(12, 12, |_, _| 1.0)] {
        assert_eq!(order(&noisy(&plain, |_| 1e-7)), "1");
    }
    assert!(!found(&noisy(&ring(12, 0.7), |_| 1e-7)).has_clear_gap());
}

#[test]
fn tiny_entries_of_a_short_format_may_slip() {
    let mut matrix = mapped(&ring(128, 0.3), |x| f64::from(x as f32));
    matrix[(0, 60)] = f64::from((matrix[(0, 60)] as f32).next_up());
    assert_eq!(order(&matrix), "256");
}

#[test]
fn a_crowd_of_distinct_values_does_not_run_together() {
    let found = found(&noisy(&Mat::zeros(700, 700), |_| 1.0));
    assert!(found.group().is_trivial() && found.has_clear_gap());
}

#[test]
fn noise_past_the_ceiling_is_reported_and_yields_to_a_tolerance() {
    assert!(found(&inverse(&ring(16, 0.7))).has_clear_gap());
    let blurred = noisy(&ring(16, 0.7), |_| 4e-4);
    assert!(!found(&blurred).has_clear_gap());
    let stated = matched_group(blurred.as_ref(), &ExactOptions::default().tolerance(1e-3)).unwrap();
    assert_eq!(stated.group().order(), 32u32.into());
    assert!(stated.residual() <= 1e-3 && stated.has_clear_gap());
}
