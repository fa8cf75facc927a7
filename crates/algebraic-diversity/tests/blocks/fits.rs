//! Fits of sparse matrices, against the dense path and against the equation that they solve.

use algebraic_diversity::{Fit, FitOptions, Model, Operator, Symmetry};

use super::*;

/// The shuffled product of rings or paths, each with its own weight, made definite.
fn lattice(sides: &[usize], is_periodic: bool, weight: fn(usize) -> f64) -> SparseMatrix<f64> {
    let size: usize = sides.iter().product();
    let (order, mut stride, mut edges) = (SeededStream::new(3).permutation(size), 1, Vec::new());
    for (axis, &side) in sides.iter().enumerate() {
        for point in (0..size).filter(|point| is_periodic || point / stride % side + 1 < side) {
            let at = point / stride % side;
            let next = point - at * stride + (at + 1) % side * stride;
            edges.push((order.image(point), order.image(next), -weight(axis)));
        }
        stride *= side;
    }
    undirected(size, edges.into_iter().chain((0..size).map(|i| (i, i, 20.0))))
}

fn binary_tree(depth: u32) -> SparseMatrix<f64> {
    let size = (1 << depth) - 1;
    let order = SeededStream::new(4).permutation(size);
    let edges = (1..size).map(|v| (order.image(v), order.image((v - 1) / 2), -1.0));
    undirected(size, edges.chain((0..size).map(|i| (i, i, 2.0))))
}

#[track_caller]
fn assert_solves(model: &Model, matrix: &SparseMatrix<f64>) {
    let side = gaussian::<f64>(matrix.size(), 1, &mut SeededStream::new(5));
    let mut solution = side.clone();
    model.plan::<f64>().unwrap().solve(solution.col_as_slice_mut(0)).unwrap();
    assert!(distance(&complex(&matrix.times(solution.as_ref()).unwrap()), &complex(&side)) < 1e-11);
}

fn ascending(model: &Model) -> Mat<c64> {
    let mut values = model.eigenvalues().unwrap().to_vec();
    values.sort_by(f64::total_cmp);
    Mat::from_fn(values.len(), 1, |i, _| values[i].into())
}

#[test]
fn large_lattices_and_trees_get_a_fast_direct_solver_that_can_be_saved() {
    for (name, matrix) in [
        ("square torus", lattice(&[100, 100], true, |_| 1.0)),
        ("torus", lattice(&[90, 101], true, |axis| 1.0 + axis as f64)),
        ("box", lattice(&[20, 21, 22], false, |axis| 1.0 + axis as f64)),
        ("hypercube", lattice(&[2; 14], false, |_| 1.0)),
        ("tree", binary_tree(14)),
    ] {
        let fit = Fit::from_sparse(matrix.clone(), &FitOptions::default()).unwrap();
        let operations = fit.transform().operations() as f64 / matrix.size() as f64;
        assert!(operations < 250.0, "{name}: {operations} operations for each variable");
        assert_solves(&Model::from_json(&fit.model().to_json()).unwrap(), &matrix);
    }
}

#[test]
fn both_paths_give_one_group_and_one_spectrum() {
    let (dense, sparse) = (FitOptions::default(), FitOptions::default().sites(&[1]));
    for matrix in
        [lattice(&[6, 6], true, |_| 1.0), lattice(&[3, 4, 5], false, |_| 1.0), binary_tree(6)]
    {
        let matrices = [&dense, &sparse].map(|options| Fit::from_sparse(matrix.clone(), options));
        let graphs = [Operator::Laplacian, Operator::Adjacency].map(|operator| {
            [&dense, &sparse].map(|options| {
                Fit::from_sparse_graph(matrix.clone(), &options.clone().operator(operator))
            })
        });
        for [a, b] in graphs.into_iter().chain([matrices]).map(|fits| fits.map(Result::unwrap)) {
            assert!(a.action().is_none() && b.action().is_some());
            assert_eq!(a.group(), b.group());
            assert!(distance(&ascending(a.model()), &ascending(b.model())) < 1e-13);
        }
    }
}

#[test]
fn signs_are_used_only_when_asked_for() {
    let bonds = (0..12).map(|i| (i, (i + 1) % 12, if i == 0 { 1.0 } else { -1.0 }));
    let ring = undirected(12, bonds.chain((0..12).map(|i| (i, i, 2.0))));
    let fit = |symmetry| {
        Fit::from_sparse(ring.clone(), &FitOptions::default().symmetry(symmetry)).unwrap()
    };
    assert_eq!(fit(Symmetry::Permutation).group().order(), 2u32.into());
    assert_eq!(fit(Symmetry::Signed).group().order(), 24u32.into());
    assert_solves(fit(Symmetry::Signed).model(), &ring);
}

#[test]
fn blocks_past_the_limit_are_left_as_they_are() {
    let options = FitOptions::default().sites(&[1]).max_block(5);
    let fit = Fit::from_sparse(binary_tree(8), &options).unwrap();
    assert_eq!((fit.undiagonalised(), fit.model().eigenvalues()), (Some(8), None));
    let alone = Fit::from_sparse(binary_tree(8), &options.group_only(true)).unwrap();
    assert_eq!((alone.group(), alone.model().eigenvalues()), (fit.group(), None));
}

#[test]
fn a_lattice_too_large_for_blocks_is_sent_to_the_fit() {
    let error = Blocks::new(vec![lattice(&[9001], true, |_| 1.0)], &BlocksOptions::default());
    assert!(error.unwrap_err().to_string().contains("use `discover`"));
}
