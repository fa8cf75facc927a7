use algebraic_diversity::Error;
use algebraic_diversity::linalg::{Cholesky, hermitian_eigen, product_adjoint};
use algebraic_diversity::rep::random_invariant_covariance;

use super::*;

/// The matrix of a linear map that works in place on rows.
fn matrix_of(n: usize, map: impl Fn(&mut [c64]) -> Result<(), Error>) -> Mat<c64> {
    let mut rows: Vec<c64> = (0..n * n).map(|k| c64::from(f64::from(k / n == k % n))).collect();
    map(&mut rows).unwrap();
    Mat::from_fn(n, n, |i, j| rows[j * n + i])
}

#[track_caller]
fn assert_close(ours: Mat<c64>, expected: &Mat<c64>) {
    assert!((ours - expected).norm_l2() < 1e-10 * expected.norm_l2());
}

fn covariance() -> Mat<c64> {
    random_invariant_covariance(&shuffled_group(&group("Z5 wr S3").diagonal(2).unwrap(), 1), 2)
        .unwrap()
}

#[test]
fn solve_whiten_and_determinant_agree_with_cholesky() {
    let plain = covariance();
    let n = plain.nrows();
    let in_units = Mat::from_fn(n, n, |i, j| plain[(i, j)] * ((1 + i) * (1 + j)) as f64);
    for (matrix, standardize) in [(plain, false), (in_units, true)] {
        let fit =
            Fit::from_matrix(matrix.as_ref(), &FitOptions::default().standardize(standardize))
                .unwrap();
        assert_eq!(fit.group().order(), 750u32.into());
        let (plan, dense) =
            (fit.model().plan::<c64>().unwrap(), Cholesky::new(matrix.as_ref()).unwrap());
        assert!((fit.model().log_determinant().unwrap() - dense.log_determinant()).abs() < 1e-10);
        assert_close(matrix_of(n, |rows| plan.solve(rows)), &dense.inverse());

        let whitened =
            product(matrix_of(n, |rows| plan.whiten(rows)).as_ref(), dense.lower()).unwrap();
        assert_close(
            product_adjoint(whitened.as_ref(), whitened.as_ref()).unwrap(),
            &Mat::identity(n, n),
        );
        assert_close(
            matrix_of(n, |rows| plan.forward(rows).and(plan.inverse(rows))),
            &Mat::identity(n, n),
        );
    }
}

#[test]
fn filters_are_functions_of_the_matrix() {
    let matrix = covariance();
    let (n, model) = (matrix.nrows(), fit_matrix(&matrix).into_model());
    let plan = model.plan::<c64>().unwrap();
    assert_close(matrix_of(n, |rows| plan.filter(rows, model.eigenvalues().unwrap())), &matrix);

    let dense = hermitian_eigen(matrix.as_ref()).unwrap();
    let count = (5..n).find(|&k| dense.values()[k - 1] > dense.values()[k] + 1e-6).unwrap();
    let leading = dense.vectors().subcols(0, count);
    assert_close(
        matrix_of(n, |rows| plan.keep_strongest(rows, count)),
        &product_adjoint(leading, leading).unwrap(),
    );
}

#[test]
fn refusals_leave_the_rows_alone() {
    let ones = Mat::from_fn(4, 4, |_, _| 1.0);
    let singular = fit_matrix(&ones).model().plan::<f32>().unwrap();
    let bare = Model::from_group(&group("S4")).unwrap().plan::<f32>().unwrap();
    let mut row = [1.0, 2.0, 3.0, 4.0];
    assert!(matches!(singular.solve(&mut row), Err(Error::Singular { index: 1, .. })));
    assert!(matches!(singular.whiten(&mut row), Err(Error::Singular { .. })));
    assert!(matches!(singular.keep_strongest(&mut row, 5), Err(Error::InvalidArgument { .. })));
    assert!(matches!(bare.whiten(&mut row), Err(Error::NoEigenvalues)));
    assert!(matches!(bare.filter(&mut row, &[1.0]), Err(Error::SizeMismatch { .. })));
    assert!(matches!(bare.filter(&mut row[..3], &[2.0; 4]), Err(Error::Transforms(_))));
    assert_eq!(row, [1.0, 2.0, 3.0, 4.0]);
    assert!(Model::from_group(&group("Z4")).unwrap().plan::<f64>().is_err());
}
