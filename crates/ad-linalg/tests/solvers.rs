//! The solvers against their defining equations.

use ad_linalg::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn autoregressive<T: Scalar>(n: usize, scale: f64) -> Mat<T> {
    Mat::from_fn(n, n, |i, j| {
        let lag = i as f64 - j as f64;
        let phase = if T::IS_COMPLEX { 0.3 * lag } else { 0.0 };
        T::from_parts(phase.cos(), phase.sin()) * (scale * 0.9f64.powf(lag.abs()))
    })
}

fn distance<T: Scalar>(a: &Mat<T>, b: &Mat<T>) -> f64 {
    (a - b).norm_l2() / b.norm_l2()
}

fn assert_eigenpairs<T: Scalar>(a: &Mat<T>) {
    let n = a.nrows();
    let eigen = hermitian_eigen(a.as_ref()).unwrap();
    let (values, vectors) = (eigen.values(), eigen.vectors());
    let stretched = Mat::from_fn(n, n, |i, k| vectors[(i, k)] * values[k]);
    assert!(distance(&product_adjoint(stretched.as_ref(), vectors).unwrap(), a) < 1e-13);
    assert!(distance(&adjoint_product(vectors, vectors).unwrap(), &Mat::identity(n, n)) < 1e-13);
    assert!(values.is_sorted_by(|a, b| a >= b));
    let size = a.norm_l2();
    let alone = hermitian_eigenvalues(a.as_ref()).unwrap();
    assert!(alone.iter().zip(values).all(|(x, y)| (x - y).abs() < 1e-13 * size));
}

#[test]
fn eigenpairs_hold_at_every_scale_past_the_recursion_threshold() {
    for scale in [1e-200, 1e-20, 1e-12, 1.0, 1e12, 1e20, 1e200] {
        assert_eigenpairs(&autoregressive::<f64>(300, scale));
        assert_eigenpairs(&autoregressive::<c64>(129, scale));
    }
}

#[test]
fn eigenpairs_hold_for_repeated_eigenvalues() {
    for n in [129, 256, 300] {
        assert_eigenpairs(&Mat::from_fn(n, n, |i, j| f64::from(i == j) + 0.3));
        assert_eigenpairs(&Mat::from_fn(n, n, |i, j| f64::from(i / 7 == j / 7)));
        assert_eigenpairs(&Mat::from_fn(n, n, |i, j| 0.5f64.powi((i ^ j).count_ones() as i32)));
    }
}

#[test]
fn empty_and_zero_matrices_have_spectra() {
    assert!(hermitian_eigen(Mat::<f64>::zeros(0, 0).as_ref()).unwrap().values().is_empty());
    assert_eq!(hermitian_eigen(Mat::<f64>::zeros(200, 200).as_ref()).unwrap().values(), [0.0; 200]);
}

#[test]
fn bad_matrices_are_refused_by_position() {
    let mut a = autoregressive::<f64>(200, 1.0);
    a[(3, 170)] += 0.5;
    let refusal = |a: MatRef<'_, f64>| hermitian_eigen(a).unwrap_err();
    assert!(matches!(refusal(a.as_ref()), Error::NotHermitian { row: 3, column: 170, .. }));
    a[(5, 7)] = f64::NAN;
    assert_eq!(refusal(a.as_ref()), Error::NotFinite { row: 5, column: 7 });
    assert_eq!(refusal(a.subcols(0, 2)), Error::NotSquare { rows: 200, columns: 2 });
    let negative = autoregressive::<f64>(3, -1.0);
    assert_eq!(Cholesky::new(negative.as_ref()).unwrap_err(), Error::NotPositiveDefinite);
}

#[test]
fn generalized_problem_keeps_the_range_of_a_singular_metric() {
    let diagonal = |d: [f64; 3]| Mat::from_fn(3, 3, |i, j| if i == j { d[i] } else { 0.0 });
    let (a, b) = (diagonal([6.0, 0.0, 1.0]), diagonal([2.0, 0.0, 4.0]));
    let eigen = generalized_eigen(a.as_ref(), b.as_ref(), 1e-12).unwrap();
    assert_eq!(eigen.values().len(), 2);
    assert!((eigen.values()[0] - 3.0).abs() < 1e-14 && (eigen.values()[1] - 0.25).abs() < 1e-14);
    assert!((eigen.vectors()[(2, 1)].abs() - 0.5).abs() < 1e-14);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn cholesky_inverts_and_gives_the_determinant(n in 1usize..80, exponent in -20i32..=20) {
        let scale = 10f64.powi(exponent);
        let a = autoregressive::<c64>(n, scale);
        let factor = Cholesky::new(a.as_ref()).unwrap();
        let identity = product(a.as_ref(), factor.inverse().as_ref()).unwrap();
        prop_assert!(distance(&identity, &Mat::identity(n, n)) < 1e-12);
        prop_assert!(distance(&factor.whiten(factor.lower()).unwrap(), &Mat::identity(n, n)) < 1e-13);
        let expected = n as f64 * scale.ln() + (n - 1) as f64 * 0.19f64.ln();
        prop_assert!((factor.log_determinant() - expected).abs() < 1e-10);
    }
}

#[test]
fn the_gram_matrix_is_the_general_product_and_exactly_hermitian() {
    let square = autoregressive::<c64>(150, 1.0);
    for (rows, columns) in [(0, 3), (3, 0), (1, 1), (7, 150), (150, 65)] {
        let a = square.submatrix(0, 0, rows, columns);
        let (fast, plain) = (gram(a), adjoint_product(a, a).unwrap());
        assert!((&fast - &plain).norm_l2() <= 1e-14 * plain.norm_l2());
        assert_eq!(fast, fast.adjoint().to_owned());
    }
}
