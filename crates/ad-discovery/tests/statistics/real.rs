//! Samples as real ones are: dependent, imperfect and partly dead.

use ad_discovery::blind::{BlindOptions, Finding, Verdict, search};
use ad_discovery::invariance::{TestOptions, test};
use ad_discovery::{Error, Samples};
use ad_groups::Group;
use ad_linalg::{Mat, product};

use crate::{mirror, planted, ring, rows, samples};

fn table(rows: &Mat<f64>) -> Samples<f64> {
    Samples::from_rows(rows.as_ref()).unwrap()
}

fn find(rows: &Mat<f64>) -> Finding {
    search(&table(rows), &BlindOptions::default()).unwrap()
}

/// Sums of eight successive rows, each worth 64/344 of an independent one for a covariance.
fn smoothed(rows: &Mat<f64>) -> Mat<f64> {
    Mat::from_fn(rows.nrows() - 7, rows.ncols(), |i, j| (i..i + 8).map(|t| rows[(t, j)]).sum())
}

fn leaking(rows: &Mat<f64>, seed: u64) -> Mat<f64> {
    let size = rows.ncols();
    let leak = crate::rows::<f64>(&Mat::identity(size, size), size, false, seed)
        * (0.1 / (size as f64).sqrt());
    rows + product(rows.as_ref(), leak.as_ref()).unwrap()
}

#[test]
fn p_values_of_dependent_rows_are_uniform_whether_or_not_all_are_retained() {
    let (group, covariance) = planted::<f64>(&mirror(4), 1);
    for count in [1000, 5000] {
        let p_value = |seed| {
            let samples = table(&smoothed(&rows(&covariance, count, false, seed)));
            test(&samples, &group, &TestOptions::default().seed(seed).draws(19)).unwrap().p_value()
        };
        let p_values: Vec<f64> = (0..200).map(p_value).collect();
        let under = |level: f64| p_values.iter().filter(|&&p| p <= level).count();
        assert!((7..=34).contains(&under(0.1)), "{count} rows: {} under 0.1", under(0.1));
        assert!((77..=123).contains(&under(0.5)), "{count} rows: {} under 0.5", under(0.5));
    }
}

#[test]
fn a_recording_counts_for_fewer_rows_and_keeps_its_symmetry() {
    for count in [3000, 20_000] {
        let finding = find(&smoothed(&rows(&ring(12), count, false, 2)));
        assert_eq!(
            (finding.verdict(), finding.group()),
            (Verdict::Supported, &Group::dihedral(12).unwrap())
        );
        let share = finding.effective_rows().unwrap() / count as f64;
        assert!((share / (64.0 / 344.0) - 1.0).abs() < 0.25, "{count} rows: {share}");
    }
}

#[test]
fn the_group_under_a_leak_is_an_approximation() {
    let path = Mat::from_fn(12, 12, |i, j| 0.7f64.powi(i.abs_diff(j) as i32));
    for (covariance, order) in [(ring(14), 28u32), (path, 2)] {
        let finding = find(&leaking(&rows(&covariance, 20_000, false, 3), 4));
        assert_eq!(
            (finding.verdict(), finding.group().order()),
            (Verdict::Approximate, order.into())
        );
        assert_eq!(ad_discovery::group_delta(finding.group(), covariance.as_ref()).unwrap(), 0.0);
    }
}

#[test]
fn the_ladder_runs_from_fine_to_coarse_and_any_rung_can_be_taken() {
    let samples = table(&leaking(&rows(&ring(12), 4000, false, 5), 6));
    let finding = search(&samples, &BlindOptions::default()).unwrap();
    let ladder = finding.ladder();
    assert!(ladder.len() >= 3 && ladder.is_sorted_by(|a, b| a.parameters() >= b.parameters()));
    assert_eq!(ladder[finding.rung().unwrap()].group(), finding.group());
    assert!(
        ladder
            .iter()
            .all(|step| step.parameters() + step.saved() == 78 && step.loss().unwrap() > 0.0)
    );
    let total: f64 = ladder.iter().map(|step| step.weight().unwrap()).sum();
    assert!(total > 0.85 && total <= 1.0 + 1e-12, "{total}");

    let take = |rung| search(&samples, &BlindOptions::default().rung(rung));
    let coarsest = take(ladder.len() - 1).unwrap();
    assert_eq!(
        (coarsest.verdict(), coarsest.group()),
        (Verdict::Approximate, ladder[ladder.len() - 1].group())
    );
    assert!(matches!(take(ladder.len()), Err(Error::InvalidArgument { .. })));
}

#[test]
fn a_group_has_one_p_value_whether_found_or_given() {
    for seed in 0..4 {
        let samples = samples(&ring(8), 300, seed);
        let finding = search(&samples, &BlindOptions::default().level(0.05)).unwrap();
        let given = test(&samples, finding.group(), &TestOptions::default().level(0.05)).unwrap();
        assert!((finding.p_value().unwrap() - given.p_value()).abs() < 1e-9);
    }
}

#[test]
fn a_symmetry_that_units_hide_is_pointed_out() {
    let rows = rows(&ring(10), 2000, false, 7);
    let samples = table(&Mat::from_fn(2000, 10, |i, j| rows[(i, j)] * 2f64.powi(j as i32)));
    let finding = search(&samples, &BlindOptions::default().try_standardized(true)).unwrap();
    assert_eq!(finding.verdict(), Verdict::NoSymmetry);
    assert_eq!(finding.standardized().unwrap().group(), &Group::dihedral(10).unwrap());
}

#[test]
fn rare_events_and_dead_channels_are_no_finding() {
    let (live, noise) =
        (rows(&ring(6), 900, false, 8), rows(&Mat::<f64>::identity(3, 3), 900, false, 9));
    let rows = Mat::from_fn(900, 12, |i, j| match j {
        0..6 => live[(i, j)],
        6..9 => 5.0 + 1e-6 * noise[(i, j - 6)],
        _ => f64::from(i % 300 == j),
    });
    assert_eq!(table(&rows).nearly_constant_columns(), Vec::from_iter(6..12));
    let truth = Group::dihedral(6).unwrap().direct_sum(&Group::trivial(6).unwrap()).unwrap();
    assert_eq!(find(&rows).group(), &truth);
}
