use ad_discovery::Samples;
use ad_discovery::blind::{BlindOptions, Finding, Verdict, search};
use ad_groups::{Group, Permutation, SeededStream};
use ad_linalg::{Mat, Scalar, c64};

use crate::{mirror, planted, ring, rows, samples};

fn find<T: Scalar>(samples: &Samples<T>) -> Finding {
    search(samples, &BlindOptions::default()).unwrap()
}

fn find_in(rows: &Mat<f64>) -> Finding {
    find(&Samples::from_rows(rows.as_ref()).unwrap())
}

fn assert_supported(finding: &Finding, truth: &Group) {
    assert_eq!((finding.verdict(), finding.group()), (Verdict::Supported, truth));
}

#[test]
fn planted_groups_are_recovered_with_their_chain() {
    let symmetric = |n| Group::symmetric(n).unwrap();
    let groups = [
        mirror(9),
        Group::dihedral(15).unwrap(),
        Group::cyclic(5).unwrap().diagonal(3).unwrap(),
        symmetric(3).wreath(&symmetric(4)).unwrap(),
        symmetric(3).direct_product(&symmetric(5)).unwrap(),
        symmetric(4).direct_sum(&symmetric(7)).unwrap(),
    ];
    for (seed, group) in (0..).zip(&groups) {
        let (truth, covariance) = planted::<f64>(group, seed);
        let finding = find(&samples(&covariance, 2000, seed));
        assert_supported(&finding, &truth);
        assert_eq!(finding.chosen().parameters(), truth.orbitals().unwrap().symmetric_count());
        assert_eq!(finding.chain().last().unwrap().group(), &truth);
        for pair in finding.chain().windows(2) {
            assert!(pair[0].group().is_subgroup_of(pair[1].group()));
            assert!(pair[0].parameters() > pair[1].parameters());
            assert!(pair[0].alpha() >= pair[1].alpha());
        }
        assert!(finding.nearest().iter().all(|step| !step.group().is_subgroup_of(&truth)));
    }
}

#[test]
fn complex_samples_tell_a_rotation_from_a_reflection() {
    let (truth, covariance) = planted::<c64>(&Group::cyclic(10).unwrap(), 1);
    assert_supported(&find(&samples(&covariance, 500, 1)), &truth);
}

#[test]
fn heavy_tails_a_bare_covariance_and_many_rows_give_the_same_group() {
    let (covariance, truth) = (ring(12), Group::dihedral(12).unwrap());
    assert_supported(&find_in(&rows(&covariance, 400, true, 2)), &truth);
    assert_supported(&find(&samples(&covariance, 30_000, 2)), &truth);
    let estimate = samples(&covariance, 400, 2).covariance();
    assert_supported(&find(&Samples::from_covariance(estimate.as_ref(), 400).unwrap()), &truth);
}

#[test]
fn the_noisy_variances_of_skewed_columns_seldom_tell_them_apart() {
    let is_exchangeable = |&seed: &u64| {
        let mut stream = SeededStream::new(seed);
        let exponentials = Mat::from_fn(1000, 6, |_, _| -(1.0 - stream.unit()).ln());
        find_in(&exponentials).group() == &Group::symmetric(6).unwrap()
    };
    let recovered = (0..30).filter(is_exchangeable).count();
    assert!(recovered >= 24, "{recovered} of 30");
}

#[test]
fn clusters_are_found_from_fewer_rows_than_columns() {
    let entry = |i: usize, j: usize| f64::from(i == j) + 3.0 * f64::from((i < 25) == (j < 25));
    let truth = Group::symmetric(25).unwrap().direct_sum(&Group::symmetric(45).unwrap()).unwrap();
    assert_supported(&find(&samples(&Mat::from_fn(70, 70, entry), 50, 3)), &truth);
}

#[test]
fn no_symmetry_is_claimed_in_generic_samples() {
    for seed in 0..4 {
        let (_, covariance) = planted::<f64>(&Group::trivial(14).unwrap(), seed);
        let finding = find(&samples(&covariance, 600, seed));
        assert_eq!(finding.verdict(), Verdict::NoSymmetry);
        assert!(finding.group().is_trivial() && finding.chain().is_empty());
        assert!(!finding.nearest().is_empty() && !finding.nearest().iter().any(|step| step.fits()));
    }
}

#[test]
fn a_slightly_broken_symmetry_is_a_useful_approximation() {
    let (ring, mut stream) = (ring(12), SeededStream::new(4));
    let mut gains: Vec<f64> = (0..12).map(|k| 1.0 + 0.02 * f64::from(k)).collect();
    stream.shuffle(&mut gains);
    let covariance = Mat::from_fn(12, 12, |i, j| gains[i] * gains[j] * ring[(i, j)]);
    let finding = find(&samples(&covariance, 20_000, 4));
    assert_eq!(finding.verdict(), Verdict::Approximate);
    assert_eq!(finding.group(), &Group::dihedral(12).unwrap());
    assert!(finding.p_value().unwrap() < 1e-3 && !finding.chosen().fits());
}

#[test]
fn constant_columns_stay_fixed_and_duplicates_are_exchangeable() {
    let table = rows(&ring(8), 800, false, 5);
    let with_constants = Mat::from_fn(800, 10, |i, j| if j < 2 { 3.0 } else { table[(i, j - 2)] });
    let truth = Group::trivial(2).unwrap().direct_sum(&Group::dihedral(8).unwrap()).unwrap();
    assert_supported(&find_in(&with_constants), &truth);

    let with_copy = Mat::from_fn(800, 9, |i, j| table[(i, j % 8)]);
    let cycles: [&[[usize; 2]]; 2] = [&[[0, 8]], &[[1, 7], [2, 6], [3, 5]]];
    let generators = cycles.map(|cycles| Permutation::from_cycles(9, cycles).unwrap());
    assert_supported(&find_in(&with_copy), &Group::new(9, generators.into()).unwrap());
}

#[test]
fn units_may_differ_by_many_orders_between_orbits() {
    let truth = mirror(6);
    let covariance = ad_rep::random_invariant_covariance::<f64>(&truth, 6).unwrap();
    let table = rows(&covariance, 800, false, 6);
    let unit = |column: usize| 1e7f64.powi(column as i32 / 2 - 3);
    assert_supported(&find_in(&Mat::from_fn(800, 12, |i, j| table[(i, j)] * unit(j))), &truth);
}

#[test]
fn frets_heads_fit_the_swap_of_the_sons_but_cannot_single_it_out() {
    // 25 times the covariance of length and breadth of the first son, then of the second.
    let scatter = [
        [2287.04, 1268.84, 1671.88, 1106.68],
        [1268.84, 1304.64, 1231.48, 841.28],
        [1671.88, 1231.48, 2419.36, 1356.96],
        [1106.68, 841.28, 1356.96, 1080.56],
    ];
    let covariance = Mat::from_fn(4, 4, |i, j| scatter[i][j] / 25.0);
    let finding = find(&Samples::from_covariance(covariance.as_ref(), 25).unwrap());
    assert_eq!(finding.verdict(), Verdict::TooFewSamples);
    let sons = Group::new(4, vec![Permutation::from_images(vec![2, 3, 0, 1]).unwrap()]).unwrap();
    assert!(finding.nearest().iter().any(|step| step.group() == &sons && step.fits()));
}

#[test]
fn tiny_tables_claim_nothing() {
    for (count, size) in [(2, 1), (2, 2), (2, 9), (3, 3), (4, 30), (9, 6)] {
        let finding = find(&samples(&ring(size), count, 7));
        assert!(finding.group().is_trivial(), "{count} x {size}");
        assert_eq!(finding.verdict() == Verdict::TooFewSamples, size > 1);
    }
}
