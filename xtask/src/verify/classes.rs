//! The paper's five classes and its graphs, from the matrix to the group and the transform.

use algebraic_diversity::discovery::exact::{ExactOptions, matched_group};
use algebraic_diversity::discovery::gevp::{Candidates, GevpOptions, Step, search_among};
use algebraic_diversity::discovery::off_diagonal_energy;
use algebraic_diversity::groups::{BigUint, Group, SeededStream};
use algebraic_diversity::linalg::{Mat, Scalar, c64};
use algebraic_diversity::rep::random_invariant_covariance;
use algebraic_diversity::transforms::{Kernel, Recipe};
use algebraic_diversity::{Fit, FitOptions};

use super::Row;
use super::figures::{EXACT, binary_tree, off};
use crate::Outcome;

const SEED: u64 = 1;

pub(super) fn rows() -> Outcome<Vec<Row>> {
    Ok([five_classes()?, closures()?, graphs()?].into_iter().flatten().collect())
}

fn five_classes() -> Outcome<Vec<Row>> {
    let (z2, z8, s4) = (Group::cyclic(2)?, Group::cyclic(8)?, Group::symmetric(4)?);
    let kernel = Recipe::kernel;
    let hybrid = Recipe::wreath(kernel(Kernel::Dft, 8)?, kernel(Kernel::Helmert, 4)?)?;
    let parts = [
        class::<c64>(
            "Z16",
            &Group::cyclic(16)?,
            &Candidates::cyclic(16)?,
            &kernel(Kernel::Dft, 16)?,
        )?,
        class::<f64>(
            "D16",
            &Group::dihedral(16)?,
            &Candidates::dihedral(16)?,
            &kernel(Kernel::Hartley, 16)?,
        )?,
        class::<f64>(
            "Z2^4",
            &Group::elementary_abelian(2, 4)?,
            &Candidates::elementary_abelian(4)?,
            &kernel(Kernel::Wht, 16)?,
        )?,
        class::<f64>(
            "W5",
            &binary_tree(5)?,
            &Candidates::iterated_wreath(&vec![z2; 5])?,
            &kernel(Kernel::Haar, 32)?,
        )?,
        class::<c64>("Z8 wr S4", &z8.wreath(&s4)?, &Candidates::hybrid_wreath(&z8, 4)?, &hybrid)?,
    ];
    Ok(parts.into_iter().flatten().collect())
}

/// The paper's method in the natural order, and the complete search after a shuffle.
fn class<T: Scalar>(
    name: &str,
    group: &Group,
    candidates: &Candidates<T>,
    transform: &Recipe,
) -> Outcome<Vec<Row>> {
    let r = random_invariant_covariance::<T>(group, SEED)?;
    let search = search_among(r.as_ref(), candidates, &GevpOptions::default())?;
    let rounded = search.steps().iter().filter(|step| step.is_rounded() && step.delta() < 1e-12);
    let by_gevp = Group::new(group.degree(), rounded.map(Step::permutation).cloned().collect())?;

    let hidden = group.relabelled(&SeededStream::new(SEED).permutation(group.degree()))?;
    let shuffled = random_invariant_covariance::<T>(&hidden, SEED)?;
    let fit = Fit::from_matrix(shuffled.as_ref(), &FitOptions::default())?;
    let fitted = off_diagonal_energy(fit.model().recipe(), shuffled.as_ref())?;
    let (order, named) = (group.order(), off_diagonal_energy(transform, r.as_ref())?);
    Ok(vec![
        Row::equal(
            format!("{name}: order by the GEVP"),
            &order,
            order_within(&by_gevp, group),
            &order,
        ),
        Row::below(format!("{name}: off-diagonal, {}", kernels(transform)), "exact", named, EXACT),
        Row::equal(
            format!("{name} shuffled: order"),
            &order,
            order_within(fit.group(), &hidden),
            &order,
        ),
        Row::equal(
            format!("{name} shuffled: kernels"),
            "",
            kernels(fit.model().recipe()),
            kernels(transform),
        ),
        Row::below(format!("{name} shuffled: off-diagonal"), "exact", fitted, EXACT),
    ])
}

fn order_within(found: &Group, planted: &Group) -> String {
    if found.is_subgroup_of(planted) { found.order().to_string() } else { "another group".into() }
}

fn kernels(recipe: &Recipe) -> String {
    let mut names = recipe.kernel_names();
    names.sort_unstable();
    names.join(" + ")
}

fn matched_order<T: Scalar>(r: &Mat<T>) -> Outcome<BigUint> {
    Ok(matched_group(r.as_ref(), &ExactOptions::default())?.group().order())
}

/// The group that the paper names is often a proper subgroup of the matched one.
fn closures() -> Outcome<Vec<Row>> {
    let real = |name: &str, group: Group, expected: u32| -> Outcome<Row> {
        let order = matched_order(&random_invariant_covariance::<f64>(&group, SEED)?)?;
        Ok(Row::equal(
            format!("corrected: matched order, real {name}"),
            group.order(),
            order,
            expected,
        ))
    };
    let hamming = Mat::from_fn(8, 8, |i, j| 0.5f64.powi((i ^ j).count_ones() as i32));
    let even = random_invariant_covariance::<c64>(&Group::alternating(4)?, SEED)?;
    Ok(vec![
        real("Z8", Group::cyclic(8)?, 16)?,
        real("Z8 wr S4", Group::cyclic(8)?.wreath(&Group::symmetric(4)?)?, 1_572_864)?,
        real("Z3 x Z4", Group::abelian(&[3, 4])?, 24)?,
        Row::equal("corrected: matched order, Hamming, 3 bits", 8, matched_order(&hamming)?, 48),
        Row::equal("corrected: matched order, complex A4", 12, matched_order(&even)?, 24),
    ])
}

fn graphs() -> Outcome<Vec<Row>> {
    let parts = [
        graph("cycle C8", 8, |i, j| matches!(i.abs_diff(j), 1 | 7), 16, Kernel::Hartley)?,
        graph("path P8", 8, |i, j| i.abs_diff(j) == 1, 2, Kernel::Dct2)?,
        graph("complete K8", 8, |i, j| i != j, 40_320, Kernel::Helmert)?,
        graph("hypercube Q4", 16, |i, j| (i ^ j).is_power_of_two(), 384, Kernel::Wht)?,
        directed_cycle()?,
        tree()?,
    ];
    Ok(parts.into_iter().flatten().collect())
}

fn fit_graph(n: usize, joined: impl Fn(usize, usize) -> bool) -> Outcome<Fit<f64>> {
    let adjacency = Mat::from_fn(n, n, |i, j| f64::from(joined(i, j)));
    Ok(Fit::from_graph(adjacency.as_ref(), &FitOptions::default())?)
}

/// The share of the Laplacian's energy that the fitted transform leaves off the diagonal.
fn laplacian_row(
    name: &str,
    fit: &Fit<f64>,
    joined: impl Fn(usize, usize) -> bool,
) -> Outcome<Row> {
    let n = fit.variables();
    let degree = |i: usize| (0..n).filter(|&j| joined(i, j)).count() as f64;
    let laplacian =
        Mat::from_fn(n, n, |i, j| if i == j { degree(i) } else { -f64::from(joined(i, j)) });
    let residue = off_diagonal_energy(fit.model().recipe(), laplacian.as_ref())?;
    Ok(Row::below(format!("{name}: Laplacian off-diagonal"), "exact", residue, EXACT))
}

fn graph(
    name: &str,
    n: usize,
    joined: impl Fn(usize, usize) -> bool,
    order: u32,
    kernel: Kernel,
) -> Outcome<Vec<Row>> {
    let fit = fit_graph(n, &joined)?;
    let paper = if kernel == Kernel::Helmert { "any basis" } else { kernel.name() };
    Ok(vec![
        Row::equal(format!("{name}: order"), order, fit.group().order(), order),
        Row::equal(format!("{name}: kernels"), paper, kernels(fit.model().recipe()), kernel),
        laplacian_row(name, &fit, joined)?,
    ])
}

fn directed_cycle() -> Outcome<Vec<Row>> {
    let joined = |i: usize, j: usize| j == (i + 1) % 8;
    let fit = fit_graph(8, joined)?;
    let shift = Mat::from_fn(8, 8, |i, j| c64::from(f64::from(joined(i, j))));
    let residue = off_diagonal_energy(fit.model().recipe(), shift.as_ref())?;
    Ok(vec![
        Row::equal("directed cycle: order", 8, fit.group().order(), 8),
        Row::equal("directed cycle: kernels", "dft", kernels(fit.model().recipe()), Kernel::Dft),
        Row::below("directed cycle: shift off-diagonal", "exact", residue, EXACT),
        Row::above("control: Hartley on the shift", "", off(Kernel::Hartley, &shift)?, 0.1),
    ])
}

/// A binary tree of 15 vertices, and the distances between its 8 leaves.
fn tree() -> Outcome<Vec<Row>> {
    let joined = |i: usize, j: usize| i != j && (i.max(j) - 1) / 2 == i.min(j);
    let whole = fit_graph(15, joined)?;
    let distances =
        Mat::from_fn(8, 8, |i, j| (i ^ j).checked_ilog2().map_or(0.0, |up| f64::from(2 * up + 2)));
    let leaves = Fit::from_matrix(distances.as_ref(), &FitOptions::default())?;
    let residue = off_diagonal_energy(leaves.model().recipe(), distances.as_ref())?;
    Ok(vec![
        Row::equal("binary tree: order", 128, whole.group().order(), 128),
        laplacian_row("binary tree", &whole, joined)?,
        Row::equal("its leaves: order", 128, leaves.group().order(), 128),
        Row::equal("its leaves: kernels", "haar", kernels(leaves.model().recipe()), Kernel::Haar),
        Row::below("its leaves: distances off-diagonal", "exact", residue, EXACT),
    ])
}
