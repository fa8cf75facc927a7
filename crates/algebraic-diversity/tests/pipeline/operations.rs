use algebraic_diversity::linalg::{Cholesky, hermitian_eigen, product_adjoint};
use algebraic_diversity::rep::random_invariant_covariance;
use algebraic_diversity::{Error, ErrorKind, ModelPlanOptions, Precision};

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

#[test]
fn scratch_threads_and_a_second_buffer_change_nothing() {
    let model = fit_matrix(&covariance()).into_model();
    let (n, plan) = (model.len(), model.plan::<c64>().unwrap());
    let lent = |call: fn(&_, &mut [c64], &mut [c64]) -> _| {
        matrix_of(n, |rows| call(&plan, rows, &mut vec![c64::from(f64::NAN); plan.scratch_len()]))
    };
    let forward = matrix_of(n, |rows| plan.forward(rows));
    assert_eq!(lent(|p, rows, scratch| p.forward_with_scratch(rows, scratch)), forward);
    assert_eq!(matrix_of(n, |rows| plan.forward_into(&Vec::from(&*rows), rows)), forward);
    let threaded = model.plan_with_options(&ModelPlanOptions::default().threads(2)).unwrap();
    assert_eq!(matrix_of(n, |rows| threaded.forward(rows)), forward);
    let inverse = matrix_of(n, |rows| plan.inverse(rows));
    assert_eq!(lent(|p, rows, scratch| p.inverse_with_scratch(rows, scratch)), inverse);
    assert_eq!(matrix_of(n, |rows| plan.inverse_into(&Vec::from(&*rows), rows)), inverse);
    let (solve, whiten) = (matrix_of(n, |x| plan.solve(x)), matrix_of(n, |x| plan.whiten(x)));
    assert_eq!(lent(|p, rows, scratch| p.solve_with_scratch(rows, scratch)), solve);
    assert_eq!(lent(|p, rows, scratch| p.whiten_with_scratch(rows, scratch)), whiten);
}

#[test]
fn a_centring_plan_sends_the_mean_to_zero_and_back() {
    let mut stream = SeededStream::new(3);
    let rows = Mat::from_fn(50, 4, |_, j| (1 + j) as f64 * (10.0 + stream.unit()));
    let fit = Fit::from_rows(rows.as_ref(), &FitOptions::default().standardize(true)).unwrap();
    let mean: Vec<f64> = (0..4).map(|j| rows.col(j).sum() / 50.0).collect();
    let centred = ModelPlanOptions::default().center(true);
    let (plan, mut row) = (fit.model().plan_with_options::<f64>(&centred).unwrap(), mean.clone());
    plan.forward(&mut row).unwrap();
    assert!(row.iter().all(|x| x.abs() < 1e-12));
    plan.inverse(&mut row).unwrap();
    assert!(row.iter().zip(&mean).all(|(x, mean)| (x - mean).abs() < 1e-12));
    let bare = Model::from_group(&group("S4")).unwrap();
    assert!(bare.plan_with_options::<f64>(&centred).is_err());
}

#[test]
fn a_cause_has_one_kind_at_any_depth() {
    let holed = Mat::from_fn(3, 3, |i, j| if i + j == 4 { f64::NAN } else { 1.0 });
    let options = FitOptions::default();
    let errors = [
        Fit::from_rows(holed.as_ref(), &options).unwrap_err(),
        Fit::from_matrix(holed.as_ref(), &options).unwrap_err(),
        Fit::from_graph(holed.as_ref(), &options).unwrap_err(),
        algebraic_diversity::rep::reynolds(&group("S3"), holed.as_ref()).unwrap_err().into(),
    ];
    assert_eq!(errors.map(|error| error.kind()), [ErrorKind::NotFinite; 4]);
    let given = Fit::from_matrix(ring(3, 0.5).as_ref(), &options.group(group("S4")));
    assert_eq!(given.unwrap_err().kind(), ErrorKind::SizeMismatch);
}

#[test]
fn a_stated_precision_explains_a_slip_that_the_values_do_not_show() {
    let mut matrix = ring(6, 0.5);
    matrix[(0, 0)] = 1.0 + 1.2e-7;
    let order =
        |options: &FitOptions| Fit::from_matrix(matrix.as_ref(), options).unwrap().group().order();
    assert_eq!(order(&FitOptions::default()), 2u32.into());
    assert_eq!(order(&FitOptions::default().precision(Precision::Single)), 12u32.into());
}
