use std::collections::BTreeSet;

use ad_discovery::library::{Candidate, Library};
use ad_discovery::{Error, Samples, held_out_coding_gain_db, off_diagonal_energy};
use ad_groups::{Group, Permutation, SeededStream};
use ad_linalg::{Mat, Scalar, c64};
use ad_rep::random_invariant_covariance;
use ad_transforms::Recipe;

use crate::support::{camera_patches, covariance, diagonal_in, draw, frets_heads};
use crate::support::{map, noise, ring, table};

fn named<'a>(library: &'a Library, name: &str) -> &'a Candidate {
    library.candidates().iter().find(|candidate| candidate.name() == name).expect(name)
}

fn member<T: Scalar>(candidate: &Candidate) -> Mat<T> {
    match candidate.group() {
        Some(group) => random_invariant_covariance(group, 1).unwrap(),
        None => diagonal_in(candidate.recipe().unwrap(), 1),
    }
}

fn best_class<T: Scalar>(library: &Library, samples: &Samples<T>) -> String {
    library.rank(samples).unwrap()[0].candidate().name().to_owned()
}

#[test]
fn names_are_distinct_and_each_recipe_diagonalises_its_group() {
    for variables in (1..=30).chain([48, 64]) {
        let library = Library::standard(variables).unwrap();
        let (mut classes, mut transforms) = (BTreeSet::new(), BTreeSet::new());
        for candidate in library.candidates() {
            assert!(classes.insert(candidate.name()), "{}", candidate.name());
            let Some((name, recipe)) = candidate.transform_name().zip(candidate.recipe()) else {
                continue;
            };
            assert!(transforms.insert(name), "{name}");
            if candidate.group().is_some() {
                let off = off_diagonal_energy(recipe, member::<c64>(candidate).as_ref()).unwrap();
                assert!(off < 1e-24, "{} on {variables}: {off}", candidate.name());
            }
        }
    }
}

#[test]
fn the_penalty_picks_the_true_class_over_its_subgroups() {
    let library = Library::standard(8).unwrap();
    let is_right =
        |&seed: &u64| best_class(&library, &table(&draw(&ring(8, 0.5), 200, seed))) == "dihedral";
    assert!((0..50).filter(is_right).count() >= 48);
}

#[test]
fn planted_classes_are_recovered() {
    let library = Library::standard(16).unwrap();
    let names = ["trivial", "reversal", "half swap", "pair swap", "binary tree", "dyadic shifts"];
    let shaped = ["square 4x4", "flips 2x8", "blocks 4x4", "dct2 4x4", "dct2 x dst1 4x4"];
    for name in names.into_iter().chain(shaped).chain(["dct1", "dct4", "dst2", "dst3"]) {
        let samples = table(&draw(&member::<f64>(named(&library, name)), 4000, 2));
        assert_eq!(best_class(&library, &samples), name);
    }
    for name in ["cyclic", "dihedral", "torus 4x4", "cyclic blocks 2x8"] {
        let samples = table(&draw(&member::<c64>(named(&library, name)), 4000, 3));
        assert_eq!(best_class(&library, &samples), name);
    }
}

#[test]
fn fewer_rows_than_columns_are_enough_for_a_large_group() {
    let samples = table(&draw(&ring(64, 0.8), 24, 4));
    assert_eq!(best_class(&Library::standard(64).unwrap(), &samples), "dihedral");
}

#[test]
fn shortlists_keep_the_true_class() {
    let library = Library::standard(480).unwrap();
    for name in ["mirrored torus 20x24", "dct2 16x30"] {
        let candidate = named(&library, name);
        let samples = table(&draw(&member::<f64>(candidate), 1500, 5));
        assert_eq!(best_class(&library, &samples), name);
        let transforms = library.rank_transforms(&samples).unwrap();
        assert!(transforms.len() < 50);
        assert_eq!(Some(transforms[0].name()), candidate.transform_name());
    }
}

#[test]
fn probes_find_a_transform_exactly_when_the_full_check_does() {
    let library = Library::standard(12).unwrap();
    for candidate in library.candidates() {
        let r = member::<f64>(candidate);
        let real =
            library.candidates().iter().filter_map(Candidate::recipe).filter(|x| x.is_real());
        let exact = real.filter(|recipe| off_diagonal_energy(recipe, r.as_ref()).unwrap() <= 1e-20);
        let cheapest = exact.map(Recipe::operations).min();
        let found = library.diagonalizing(r.as_ref(), 1e-10).unwrap();
        assert_eq!(found.map(|c| c.recipe().unwrap().operations()), cheapest);
        let best = &library.rank_transforms_of_matrix(r.as_ref()).unwrap()[0];
        assert_eq!(best.off_diagonal_energy() <= 1e-20, cheapest.is_some());
    }
}

#[test]
fn camera_patches_get_the_dct_level_with_the_klt() {
    let samples = table(&camera_patches());
    let ranking = Library::standard(64).unwrap().rank_transforms(&samples).unwrap();
    assert_eq!((ranking[0].name(), ranking[0].shape()), ("dct2 8x8", &[8, 8][..]));
    let gain = ranking[0].coding_gain_db();
    assert!((gain - 16.4).abs() < 0.1, "{gain}");
    assert!((held_out_coding_gain_db(&samples, Recipe::klt).unwrap() - gain).abs() < 0.15);
    let fixed = held_out_coding_gain_db(&samples, |_| Ok::<_, Error>(ranking[0].recipe().clone()));
    assert!((fixed.unwrap() - gain).abs() < 1e-10);
}

#[test]
fn the_swap_of_the_sons_fits_frets_heads_among_others() {
    let ranking = Library::standard(4).unwrap().rank(&table(&frets_heads())).unwrap();
    let fitting: Vec<_> = ranking.iter().filter(|score| score.fits()).collect();
    let swap = Group::new(4, vec![Permutation::from_images(vec![2, 3, 0, 1]).unwrap()]).unwrap();
    assert!(fitting.iter().any(|score| score.candidate().group() == Some(&swap)));
    assert!(fitting.len() > 2);
}

#[test]
fn a_caller_can_add_the_class_of_shuffled_columns() {
    let shuffle = SeededStream::new(6).permutation(10);
    let group = Group::dihedral(10).unwrap().relabelled(&shuffle).unwrap();
    let candidate = Candidate::from_group("shuffled ring", group);
    let x = draw(&member::<f64>(&candidate), 2000, 6);
    let mut library = Library::standard(10).unwrap();
    library.push(candidate.clone()).unwrap();
    for scale in [1e-150, 1.0, 1e150] {
        assert_eq!(best_class(&library, &table(&map(&x, |x, _, _| x * scale))), "shuffled ring");
    }
    assert!(matches!(Library::new(9).unwrap().push(candidate), Err(Error::SizeMismatch { .. })));
}

#[test]
fn degenerate_tables_are_ranked_or_refused() {
    let library = Library::standard(6).unwrap();
    for rows in [2, 3, 40] {
        let z = noise::<f64>(rows, 6, 7);
        let x = map(&z, |x, i, j| [x, 3.0, z[(i, 0)], x, x, x][j]);
        let bare = Samples::from_covariance(covariance(&x).as_ref(), rows).unwrap();
        for samples in [table(&x), bare] {
            assert!(library.rank(&samples).unwrap().iter().all(|class| class.score().is_finite()));
            assert!(library.rank_transforms(&samples).unwrap()[0].coding_gain_db().is_finite());
            assert!(held_out_coding_gain_db(&samples, Recipe::klt).unwrap().is_finite());
        }
    }
    assert!(matches!(library.rank(&table(&Mat::<f64>::zeros(5, 6))), Err(Error::NoVariance)));
    assert!(matches!(
        library.rank(&table(&noise::<f64>(1, 6, 1))),
        Err(Error::TooFewSamples { .. })
    ));
    assert!(matches!(
        library.rank(&table(&noise::<f64>(9, 5, 1))),
        Err(Error::SizeMismatch { .. })
    ));
}

#[test]
fn a_large_matrix_is_judged_by_probes() {
    let library = Library::standard(1031).unwrap();
    let path = Mat::from_fn(1031, 1031, |i, j| match i.abs_diff(j) {
        0 => f64::from(1 + u8::from(i % 1030 != 0)),
        steps => -f64::from(steps == 1),
    });
    let found = library.diagonalizing(path.as_ref(), 1e-10).unwrap().unwrap();
    assert_eq!(found.kernels(), [ad_transforms::Kernel::Dct2]);
    let scores = library.rank_transforms_of_matrix(path.as_ref()).unwrap();
    assert!(scores[0].name() == "dct2" && scores[0].off_diagonal_energy() < 1e-24);
    let in_full = off_diagonal_energy(scores[1].recipe(), path.as_ref()).unwrap();
    assert!((scores[1].off_diagonal_energy() / in_full - 1.0).abs() < 1e-6);
}
