use ad_discovery::{Error, MAX_RETAINED_ROWS, MAX_VARIABLES, Moments, Samples};
use ad_linalg::{Mat, Scalar, c64};
use proptest::prelude::*;

use crate::support::{config, covariance, distance, map, noise, row_major, table};

fn check_stream<T: Scalar>(n: usize, m: usize, chunk: usize, seed: u64) {
    // A drift makes the units widen and the means of the blocks differ.
    let x =
        map(&noise::<T>(n, m, seed), |x, i, j| x * (1 + i) as f64 + T::from_real((i * j) as f64));
    let (whole, values) = (table(&x), row_major(&x));
    assert!(distance(&whole.covariance(), &covariance(&x)) < 1e-13);

    let (mut chunked, mut merged) = (Samples::new(m).unwrap(), Samples::new(m).unwrap());
    for rows in values.chunks(chunk * m) {
        chunked.push_rows(rows).unwrap();
        assert_eq!(chunked.mean().len(), m, "asking midway must change nothing");
        let mut part = Samples::new(m).unwrap();
        part.push_rows(rows).unwrap();
        merged.merge(&part).unwrap();
    }
    assert_eq!(chunked.covariance(), whole.covariance());
    assert_eq!(chunked.retained(), whole.retained());
    assert_eq!(merged.count(), n);
    assert!(distance(&merged.covariance(), &whole.covariance()) < 1e-13);
    assert!(distance(&merged.retained().unwrap(), &whole.retained().unwrap()) < 1e-13);
    let serial = |samples: &Samples<T>| samples.serial_correlation().unwrap();
    assert!((serial(&merged) - serial(&whole)).abs() < 1e-12);
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn chunks_and_merges_give_the_two_pass_covariance(
        n in 3..1500usize, m in 1..7usize, chunk in 1..700usize, seed: u64,
    ) {
        check_stream::<f64>(n, m, chunk, seed);
        check_stream::<c64>(n, m, chunk, seed);
    }

    #[test]
    fn selecting_and_standardising_commute_with_summing(n in 3..900usize, seed: u64) {
        let x = map(&noise::<c64>(n, 4, seed), |x, _, j| x * 10f64.powi(j as i32) + 5.0);
        let columns = [3, 0, 2];
        let chosen = table(&x).select(&columns).unwrap();
        let expected = table(&Mat::from_fn(n, 3, |i, j| x[(i, columns[j])]));
        prop_assert!(distance(&chosen.covariance(), &expected.covariance()) < 1e-14);
        prop_assert_eq!(chosen.retained(), expected.retained());

        let standard = chosen.standardized();
        let correlation = standard.covariance();
        prop_assert!((0..3).all(|j| (correlation[(j, j)].re - 1.0).abs() < 1e-14));
        prop_assert!(distance(&correlation, &covariance(&standard.retained().unwrap())) < 1e-13);
    }
}

#[test]
fn wide_tables_cross_the_panels() {
    check_stream::<c64>(20, 300, 7, 1);
}

#[test]
fn a_huge_mean_costs_no_accuracy() {
    let shifted = map(&noise::<f64>(3000, 5, 2), |x, _, _| x + 1e9);
    let exact = map(&shifted, |x, _, _| x - 1e9);
    assert!(distance(&table(&shifted).covariance(), &covariance(&exact)) < 1e-14);
    let rows = |x| table(x).retained().unwrap();
    assert!(distance(&rows(&shifted), &rows(&exact)) < 1e-14);
}

#[test]
fn extreme_scales_cost_no_accuracy() {
    let x = noise::<f64>(2000, 3, 3);
    for scale in [1e-150, 1e152] {
        let samples = table(&map(&x, |x, _, _| x * scale));
        let unscaled = map(&samples.covariance(), |r, _, _| r / scale / scale);
        assert!(distance(&unscaled, &covariance(&x)) < 1e-14);
        let ratio = (samples.scale() / scale).powi(2);
        let normal = map(&samples.normalized().covariance(), |r, _, _| r * ratio);
        assert!(distance(&normal, &covariance(&x)) < 1e-14);
    }
    let mixed = table(&map(&x, |x, _, j| x * [1e-250, 1.0, 1e150][j])).standardized();
    assert!(distance(&mixed.covariance(), &table(&x).standardized().covariance()) < 1e-14);
}

#[test]
fn a_long_stream_keeps_a_uniform_subset_in_order() {
    let n = 10 * MAX_RETAINED_ROWS;
    let kept = table(&Mat::from_fn(n, 1, |i, _| i as f64)).retained().unwrap();
    let positions = kept.col_as_slice(0);
    assert_eq!(positions.len(), MAX_RETAINED_ROWS);
    assert!(positions.is_sorted());
    for quarter in 1..4 {
        let quantile = positions[quarter * MAX_RETAINED_ROWS / 4] / n as f64 + 0.5;
        assert!((quantile - quarter as f64 / 4.0).abs() < 0.03);
    }
}

#[test]
fn folds_hold_each_row_out_once() {
    // With three rows each fold is one row, so the training sets are the three pairs.
    let x = noise::<c64>(3, 2, 4);
    let folds: Vec<_> = table(&x).folds().collect();
    assert_eq!(folds.len(), 3);
    for out in 0..3 {
        let pair = Mat::from_fn(2, 2, |i, j| x[((out + 1 + i) % 3, j)]);
        let error = |j| x[(out, j)] - (pair[(0, j)] + pair[(1, j)]) * 0.5;
        let test = Mat::from_fn(2, 2, |i, j| error(i) * error(j).conj());
        let matches = |fold: &(_, _)| {
            distance(&fold.0, &covariance(&pair)) < 1e-12 && distance(&fold.1, &test) < 1e-12
        };
        assert_eq!(folds.iter().filter(|fold| matches(fold)).count(), 1);
    }
}

#[test]
fn a_column_that_varies_in_one_row_is_constant_in_one_fold() {
    let x = map(&noise::<f64>(40, 2, 5), |x, i, j| if j == 0 { x } else { f64::from(i == 7) });
    assert_eq!(table(&x).folds().filter(|(train, _)| train[(1, 1)] == 0.0).count(), 1);
}

#[test]
fn degenerate_columns_and_serial_dependence_are_reported() {
    let z = noise::<f64>(1000, 2, 6);
    let x = Mat::from_fn(1000, 6, |i, j| {
        [z[(i, 0)], 0.1, z[(i, 1)], z[(i, 0)], z[(i, 0)] + 1e-4 * z[(i, 1)], z[(i, 0)]][j]
    });
    let samples = table(&x);
    assert_eq!(samples.constant_columns(), [1]);
    assert_eq!(samples.standardized().constant_columns(), [1]);
    assert_eq!(samples.duplicate_columns(), [[0, 3, 5]]);
    assert!(!samples.is_serially_dependent());

    let smoothed = table(&Mat::from_fn(999, 2, |i, j| z[(i, j)] + z[(i + 1, j)]));
    assert!((smoothed.serial_correlation().unwrap() - 0.5).abs() < 0.06);
    assert!(smoothed.is_serially_dependent());
}

#[test]
fn a_covariance_stands_in_for_its_rows() {
    let singular = covariance(&noise::<c64>(4, 6, 7));
    let mut samples = Samples::from_covariance(singular.as_ref(), 4).unwrap();
    assert!(distance(&samples.covariance(), &singular) < 1e-15);
    assert_eq!((samples.count(), samples.retained(), samples.folds().count()), (4, None, 0));
    assert!(matches!(samples.push_rows(&[c64::ONE; 6]), Err(Error::InvalidArgument { .. })));

    let indefinite = Mat::from_fn(2, 2, |i, j| if i == j { 1.0 } else { 2.0 });
    assert!(matches!(Samples::from_covariance(indefinite.as_ref(), 9), Err(Error::Linalg(_))));
}

#[test]
fn bad_rows_are_refused_whole_and_by_position() {
    let mut moments = Moments::new(2).unwrap();
    moments.push_rows(&[1.0, 2.0]).unwrap();
    let not_finite = moments.push_rows(&[3.0, 4.0, 5.0, f64::NAN]);
    assert!(matches!(not_finite, Err(Error::NotFinite { row: 2, column: 1 })));
    assert!(matches!(moments.push_rows(&[3.0]), Err(Error::SizeMismatch { found: 1, .. })));
    assert!(matches!(moments.push_rows(&[1e200, 0.0]), Err(Error::InvalidArgument { .. })));
    assert_eq!(moments.mean(), [1.0, 2.0]);
    assert!(matches!(Moments::<f64>::new(0), Err(Error::NoVariables)));
    assert!(matches!(Moments::<f64>::new(MAX_VARIABLES + 1), Err(Error::TooLarge { .. })));
}

#[test]
fn a_table_goes_on_from_its_bytes_and_damaged_bytes_are_refused() {
    let values = row_major(&noise::<c64>(9000, 3, 8));
    let mut samples = Samples::new(3).unwrap();
    samples.push_rows(&values[..3 * 5001]).unwrap();
    let bytes = samples.to_bytes();
    let mut copy = Samples::<c64>::from_bytes(&bytes).unwrap();
    for table in [&mut samples, &mut copy] {
        table.push_rows(&values[3 * 5001..]).unwrap();
    }
    assert_eq!((copy.covariance(), copy.retained()), (samples.covariance(), samples.retained()));
    assert!(Samples::<f64>::from_bytes(&bytes).is_err());
    assert!(
        (0..bytes.len()).step_by(997).all(|cut| Samples::<c64>::from_bytes(&bytes[..cut]).is_err())
    );
}

#[test]
fn linear_relations_are_named_in_the_units_of_the_columns() {
    let z = noise::<c64>(200, 3, 9);
    let turn = c64::new(0.0, 1e3);
    let x = Mat::from_fn(200, 5, |i, j| {
        [z[(i, 0)], c64::ONE, z[(i, 1)], z[(i, 2)], (z[(i, 0)] - z[(i, 2)]) * turn][j]
    });
    let relations = table(&x).linear_relations();
    assert_eq!(relations.len(), 1);
    assert_eq!(Vec::from_iter(relations[0].iter().map(|term| term.0)), [0, 3, 4]);
    for (&(_, weight), expected) in relations[0].iter().zip([-turn, turn, c64::ONE]) {
        assert!((weight - expected).norm() < 1e-6);
    }
    assert!(table(&noise::<f64>(5, 9, 9)).linear_relations().is_empty());
}
