//! Character tables, irreducible matrices and the Fourier transform.

use ad_groups::{Group, Permutation};
use ad_linalg::{Mat, c64, product_adjoint};
use ad_rep::{CharacterTable, Decomposition, Error, Irreps};
use proptest::prelude::*;

use crate::support::*;

fn small_group() -> impl Strategy<Value = Group> {
    any_group().prop_filter("small enough to list", |group| group.order() <= 400u32.into())
}

fn irreps(group: &Group, seed: u64) -> Irreps {
    Irreps::new(&CharacterTable::new(group).unwrap(), seed).unwrap()
}

fn assert_orthonormal(table: &CharacterTable, rows: &[usize]) {
    let order = table.elements().len() as f64;
    let weighted = Mat::from_fn(rows.len(), table.class_count(), |k, class| {
        table.value(rows[k], class) * (table.class_size(class) as f64 / order).sqrt()
    });
    let gram = product_adjoint(weighted.as_ref(), weighted.as_ref()).unwrap();
    assert!(error(gram.as_ref(), |i, j| f64::from(i == j).into()) < 1e-11);
}

/// Each irreducible is a homomorphism with the table's character.
fn assert_represents(irreps: &Irreps, seed: u64) {
    let table = irreps.table();
    let pair: Vec<Permutation> = table.group().random_elements(seed).take(2).collect();
    let class = table.classes().class_of(table.elements().index_of(&pair[0]).unwrap());
    for row in 0..table.class_count() {
        let matrix = |g: &Permutation| irreps.matrix(row, g).unwrap();
        let (a, b, ab) = (matrix(&pair[0]), matrix(&pair[1]), matrix(&pair[0].compose(&pair[1])));
        assert!(error(times(&a, &b).as_ref(), |i, j| ab[(i, j)]) < 1e-12);
        let trace: c64 = (0..a.nrows()).map(|i| a[(i, i)]).sum();
        assert!((trace - table.value(row, class)).norm() < 1e-10);
    }
}

#[test]
fn tables_agree_with_gap() {
    for answer in gap_answers() {
        let table = CharacterTable::new(&answer.group).unwrap();
        assert_eq!(table.class_count(), answer.table.len(), "{}", answer.name);
        let class_of = |p| table.classes().class_of(table.elements().index_of(p).unwrap());
        let columns: Vec<usize> = answer.representatives.iter().map(class_of).collect();
        for (expected, facts) in answer.table.iter().zip(answer.constituents) {
            let agrees = |&row: &usize| {
                columns.iter().zip(expected).all(|(&c, x)| (table.value(row, c) - x).norm() < 1e-10)
            };
            let row = (0..table.class_count()).find(agrees).expect(&answer.name);
            assert_eq!(
                (table.dimension(row), table.multiplicity(row), table.indicator(row)),
                facts
            );
        }
    }
}

#[test]
fn tables_with_thousands_of_classes() {
    let sums = |groups: &[Group]| {
        groups[1..].iter().fold(groups[0].clone(), |sum, next| sum.direct_sum(next).unwrap())
    };
    let abelian = sums(&[cyclic(8), cyclic(4), cyclic(25), cyclic(25)]);
    for (group, classes) in
        [(abelian, 20_000), (sums(&[cyclic(50), cyclic(50), quaternions()]), 12_500)]
    {
        let table = CharacterTable::new(&group).unwrap();
        assert_eq!(table.class_count(), classes);
        assert_eq!((0..classes).map(|row| table.dimension(row).pow(2)).sum::<usize>(), 20_000);
        assert_orthonormal(&table, &(0..classes).step_by(499).collect::<Vec<_>>());
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn rows_are_orthonormal_and_sorted(group in small_group()) {
        let table = CharacterTable::new(&group).unwrap();
        let rows: Vec<usize> = (0..table.class_count()).collect();
        assert_orthonormal(&table, &rows);
        prop_assert!(table.character(0).iter().all(|&value| value == 1.0.into()));
        prop_assert!(rows.is_sorted_by_key(|&row| table.dimension(row)));
    }

    #[test]
    fn central_projections_are_the_isotypic_components(group in small_group()) {
        let table = CharacterTable::new(&group).unwrap();
        let found = Decomposition::<c64>::new(&group, 0).unwrap();
        for row in (0..table.class_count()).filter(|&row| table.multiplicity(row) > 0) {
            let turned = in_basis(&table.central_projection(row).unwrap(), found.basis());
            let is_kept = |c: &&ad_rep::Component| turned[(c.columns().start, c.columns().start)].re > 0.5;
            let columns = found.components().iter().find(is_kept).unwrap().columns();
            let indicator = |i, j| f64::from(i == j && columns.contains(&i)).into();
            prop_assert!(error(turned.as_ref(), indicator) < 1e-11);
        }
    }

    #[test]
    fn irreducible_matrices_represent_the_group(group in small_group(), seed: u64) {
        assert_represents(&irreps(&group, seed), seed);
    }

    #[test]
    fn the_group_acts_on_the_matrix_element_basis_by_those_matrices(group in small_group(), seed: u64) {
        let irreps = irreps(&group, seed);
        let found = irreps.matrix_element_basis().unwrap();
        assert_decomposes(&found, &group);
        let g = group.random_elements(seed).next().unwrap();
        let rows = (0..irreps.table().class_count()).filter(|&row| irreps.table().multiplicity(row) > 0);
        for (row, component) in rows.zip(found.components()) {
            let copy = found.basis().subcols(component.columns().start, component.dimension());
            let expected = irreps.matrix(row, &g).unwrap();
            let acting = in_basis(&permutation_matrix(&g), copy);
            prop_assert!(error(acting.as_ref(), |i, j| expected[(i, j)]) < 1e-12);
        }
    }

    #[test]
    fn plancherel_inversion_and_convolution(group in small_group(), seed: u64) {
        let irreps = irreps(&group, seed);
        let elements = irreps.table().elements();
        let order = elements.len();
        let signals = random_matrix::<c64>(order, 2, seed);
        let (f, h) = (signals.col_as_slice(0), signals.col_as_slice(1));
        let (f_hat, h_hat) = (irreps.forward(f).unwrap(), irreps.forward(h).unwrap());

        let entries = f_hat.iter().flat_map(|a| a.col_iter().flat_map(|column| column.iter()));
        let energies = (entries.map(c64::norm_sqr).sum::<f64>(), f.iter().map(c64::norm_sqr).sum::<f64>());
        prop_assert!((energies.0 / energies.1 - 1.0).abs() < 1e-12);
        let restored = irreps.inverse(&f_hat).unwrap();
        prop_assert!(error(signals.subcols(0, 1), |g, _| restored[g]) < 1e-12);

        let mut convolution = vec![c64::default(); order];
        for (y, z) in (0..order).flat_map(|y| (0..order).map(move |z| (y, z))) {
            convolution[elements.product(y, z)] += f[y] * h[z];
        }
        for (row, block) in irreps.forward(&convolution).unwrap().iter().enumerate() {
            let (product, gain) = (times(&f_hat[row], &h_hat[row]), order as f64 / block.nrows() as f64);
            prop_assert!(error(block.as_ref(), |i, j| product[(i, j)] * gain.sqrt()) < 1e-11);
        }
    }
}

#[test]
fn larger_irreducibles() {
    for group in [symmetric(6), affine(31, 3), quaternions().wreath(&cyclic(3)).unwrap()] {
        assert_represents(&irreps(&group, 0), 1);
    }
}

#[test]
fn bad_requests_are_refused() {
    let message = CharacterTable::new(&symmetric(100)).unwrap_err().to_string();
    assert!(message.contains(&ad_groups::MAX_LISTED_ORDER.to_string()), "{message}");
    let table = CharacterTable::new(&symmetric(8)).unwrap();
    assert!(matches!(Irreps::new(&table, 0), Err(Error::TooLarge { .. })));
    let irreps = irreps(&cyclic(3), 0);
    let swap = Permutation::from_images(vec![1, 0, 2]).unwrap();
    assert!(matches!(irreps.matrix(1, &swap), Err(Error::NotInGroup)));
    assert!(matches!(irreps.forward(&[c64::default(); 4]), Err(Error::SizeMismatch { .. })));
    assert!(matches!(irreps.inverse(&[]), Err(Error::SizeMismatch { .. })));
}
