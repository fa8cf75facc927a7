//! From a shuffled matrix to its group, its plan and its eigenvalues, beside dense linear algebra.

use ad_benches::{
    Aligned, Contender, Filter, Outcome, Table, duration, noise, peak_memory_of, race,
};
use algebraic_diversity::discovery::exact::{ExactOptions, matched_group};
use algebraic_diversity::groups::{Permutation, SeededStream};
use algebraic_diversity::linalg::{adjoint_product, hermitian_eigen};
use algebraic_diversity::rep::random_invariant_covariance;
use algebraic_diversity::transforms::{Plan, Recipe};
use algebraic_diversity::{Fit, FitOptions, Group, Mat, MatRef, Model};

/// Rows in a batch: 1 MB at M = 1024.
const BATCH: usize = 128;

type Family = (&'static str, fn() -> Mat<f64>);

/// With the most that the permutation may multiply the time by: more for the O(M) kernels.
const NEAR_1024: [Family; 10] = [
    ("ring 1000", || ring(1000, 0.99)),
    ("torus 24x40", || ring(24, 0.8).kron(ring(40, 0.9))),
    ("hypercube 1024", || hypercube(10)),
    ("binary tree 1024", || tree(&[2; 10])),
    ("tree 5x3x8x7", || tree(&[5, 3, 8, 7])),
    ("12 rings of 64", || plus(&exchangeable(12, 0.0).kron(ring(64, 0.9)), 0.2)),
    ("rook 20x30", || exchangeable(20, 0.3).kron(exchangeable(30, 0.6))),
    ("tree 16 x ring 45", || tree(&[2; 4]).kron(ring(45, 0.9))),
    ("clusters 100, 250, 400", || clusters(&[100, 250, 400])),
    ("path 512", || path(512)),
];

const AT_1024: [Family; 6] = [
    ("ring 1024", || ring(1024, 0.99)),
    ("torus 16x64", || ring(16, 0.8).kron(ring(64, 0.9))),
    ("hypercube 1024", || hypercube(10)),
    ("binary tree 1024", || tree(&[2; 10])),
    ("clusters 1024", || clusters(&[124, 400, 500])),
    ("path 1024", || path(1024)),
];

const AT_4096: [Family; 3] = [
    ("ring 4096", || ring(4096, 0.99)),
    ("hypercube 4096", || hypercube(12)),
    ("binary tree 4096", || tree(&[2; 12])),
];

fn ring(n: usize, correlation: f64) -> Mat<f64> {
    let by_lag: Vec<f64> = (0..n).map(|lag| correlation.powi(lag.min(n - lag) as i32)).collect();
    Mat::from_fn(n, n, |i, j| by_lag[i.abs_diff(j)])
}

fn hypercube(bits: usize) -> Mat<f64> {
    Mat::from_fn(1 << bits, 1 << bits, |i, j| 1.0 / f64::from(1 << (i ^ j).count_ones()))
}

/// Each level adds an effect that the leaves below it share.
fn tree(branching: &[usize]) -> Mat<f64> {
    let level = |above: Mat<f64>, &k: &usize| {
        let n = above.nrows() * k;
        Mat::from_fn(n, n, |i, j| above[(i / k, j / k)] + f64::from(i == j))
    };
    branching.iter().fold(Mat::zeros(1, 1), level)
}

fn plus(matrix: &Mat<f64>, constant: f64) -> Mat<f64> {
    Mat::from_fn(matrix.nrows(), matrix.ncols(), |i, j| matrix[(i, j)] + constant)
}

fn exchangeable(n: usize, shared: f64) -> Mat<f64> {
    plus(&Mat::identity(n, n), shared)
}

fn clusters(sizes: &[usize]) -> Mat<f64> {
    let of: Vec<usize> = sizes.iter().enumerate().flat_map(|(k, &size)| vec![k; size]).collect();
    let shared = |i: usize, j: usize| if of[i] == of[j] { 0.6 + 0.4 * of[i] as f64 } else { 0.1 };
    Mat::from_fn(of.len(), of.len(), |i, j| shared(i, j) + f64::from(i == j))
}

fn path(n: usize) -> Mat<f64> {
    let diagonal = |i: usize| 3.0 - f64::from(i == 0 || i == n - 1);
    Mat::from_fn(n, n, |i, j| if i == j { diagonal(i) } else { -f64::from(i.abs_diff(j) == 1) })
}

fn shuffled(matrix: &Mat<f64>) -> Mat<f64> {
    let p = SeededStream::new(1).permutation(matrix.nrows());
    Mat::from_fn(matrix.nrows(), matrix.ncols(), |i, j| matrix[(p.image(i), p.image(j))])
}

fn model_of(matrix: &Mat<f64>) -> Outcome<Model> {
    Ok(Fit::from_matrix(matrix.as_ref(), &FitOptions::default().alternatives(0))?.into_model())
}

fn planned(name: &str, recipe: &Recipe) -> Outcome<Contender<'static>> {
    let plan = Plan::<f64>::new(recipe)?;
    let mut rows = Aligned::from_iter(noise(BATCH * plan.len()));
    let mut scratch = Aligned::from_iter(noise(plan.scratch_len()));
    Ok(Contender::new(name, move || plan.forward_with_scratch(&mut rows, &mut scratch)))
}

fn dense(recipe: &Recipe) -> Outcome<Contender<'static>> {
    let (n, basis) = (recipe.len(), recipe.basis::<f64>()?);
    let rows: Vec<f64> = noise(BATCH * n).collect();
    let work =
        move || adjoint_product(basis.as_ref(), MatRef::from_column_major_slice(&rows, n, BATCH));
    Ok(Contender::new("dense", work))
}

fn compiled_plans(filter: &Filter) -> Outcome<()> {
    let method = "Time per f64 row in a batch of 128, for the plan found from the shuffled matrix. \
                  `dense` is faer's product with `U`; `in order` is the plan found before shuffling.";
    let mut table = Table::new("Compiled plans", method);
    for (name, make) in
        NEAR_1024.into_iter().filter(|(name, _)| filter.wants(&format!("plan {name}")))
    {
        let (natural, found) = (model_of(&make())?, model_of(&shuffled(&make()))?);
        let contenders = [
            planned("ours", found.recipe())?,
            dense(found.recipe())?,
            planned("in order", natural.recipe())?,
        ];
        let times = race(contenders).per(BATCH);
        table.compare(
            "a shuffled plan, beside a dense product",
            name,
            &times.against(|peer| peer == "dense"),
        );
        table.compare(
            "the same, beside the plan in order",
            name,
            &times.against(|peer| peer != "dense"),
        );
    }
    Ok(())
}

/// The action of the symmetric group on unordered pairs, which has no regular abelian subgroup.
fn on_pairs(n: usize) -> Outcome<Group> {
    let pairs: Vec<_> = (0..n).flat_map(|b| (0..b).map(move |a| (a, b))).collect();
    let index = |a: usize, b: usize| a.max(b) * (a.max(b) - 1) / 2 + a.min(b);
    let lift = |g: &Permutation| {
        Permutation::from_images(
            pairs.iter().map(|&(a, b)| index(g.image(a), g.image(b))).collect(),
        )
    };
    let generators =
        Group::symmetric(n)?.generators().iter().map(lift).collect::<Result<_, _>>()?;
    Ok(Group::new(pairs.len(), generators)?)
}

fn fallback(filter: &Filter) -> Outcome<()> {
    let method = "Groups whose recipe ends in dense blocks, shuffled; time per row as above.";
    let mut table = Table::new("The fallback", method);
    for (name, group) in [
        ("S5 on 10 pairs", on_pairs(5)?),
        ("S12 on 66 pairs", on_pairs(12)?),
        ("S45 on 990 pairs", on_pairs(45)?),
        ("a mirror of 24", Group::cyclic(2)?.diagonal(12)?),
        ("a mirror of 128", Group::cyclic(2)?.diagonal(64)?),
        ("a mirror of 1024", Group::cyclic(2)?.diagonal(512)?),
        ("Z3 on 340 rings", Group::cyclic(3)?.diagonal(340)?),
        ("Z64 on 16 rings", Group::cyclic(64)?.diagonal(16)?),
    ] {
        if filter.wants(&format!("fallback {name}")) {
            let group = group.relabelled(&SeededStream::new(1).permutation(group.degree()))?;
            let covariance = random_invariant_covariance::<f64>(&group, 1)?;
            let model = Model::from_covariance(&group, covariance.as_ref())?;
            let times = race([planned("ours", model.recipe())?, dense(model.recipe())?]);
            table.compare("beside a dense product", name, &times.per(BATCH));
        }
    }
    Ok(())
}

fn matrix_to_plan(filter: &Filter) {
    let method = "`Fit::from_matrix` on a shuffled matrix (search, compile, verify, eigenvalues; no \
                  runners-up) and planning, beside faer's eigendecomposition of the same matrix.";
    let mut table = Table::new("From matrix to plan and eigenvalues", method);
    for (name, make) in
        AT_1024.iter().chain(&AT_4096).filter(|(name, _)| filter.wants(&format!("fit {name}")))
    {
        let matrix = shuffled(&make());
        let ours =
            || model_of(&matrix).and_then(|model| Ok(model.plan::<f64>()?)).expect("it fits");
        let times = race([
            Contender::new("ours", ours),
            Contender::new("faer", || hermitian_eigen(matrix.as_ref())),
        ]);
        table.compare(
            &format!("about {} variables", matrix.nrows().next_power_of_two()),
            name,
            &times,
        );
    }
}

fn exact_discovery(filter: &Filter) {
    let method = "A dense shuffled matrix. Memory is the process's peak over the matrix's own size, \
                  the matrix included.";
    let columns = ["case", "search", "its memory", "whole fit with runners-up", "its memory"];
    let mut table = Table::with_columns("Exact discovery", method, &columns);
    for (name, make) in
        AT_4096.into_iter().filter(|(name, _)| filter.wants(&format!("exact {name}")))
    {
        let matrix = shuffled(&make());
        let search = || {
            drop(matched_group(matrix.as_ref(), &ExactOptions::default()).expect("it is finite"))
        };
        let fit =
            || drop(Fit::from_matrix(matrix.as_ref(), &FitOptions::default()).expect("it fits"));
        let mut cells = vec![name.to_owned()];
        for work in [&search as &dyn Fn(), &fit] {
            let share =
                peak_memory_of(work).map(|bytes| bytes / (8 * matrix.nrows().pow(2)) as f64);
            cells.push(duration(race([Contender::new("ours", work)]).ours()));
            cells.push(share.map_or("not measured".into(), |share| format!("{share:.1}x")));
        }
        table.row(&cells);
    }
}

fn main() -> Outcome<()> {
    let filter = Filter::from_arguments();
    exact_discovery(&filter);
    compiled_plans(&filter)?;
    fallback(&filter)?;
    matrix_to_plan(&filter);
    Ok(())
}
