//! Generated sparse matrices of up to 2.7 million rows.

use ad_benches::{
    Contender, Filter, Outcome, Python, Table, duration, json, mebibytes, noise, peak_memory_of,
    race, time_once,
};
use algebraic_diversity::groups::SeededStream;
use algebraic_diversity::{Blocks, BlocksOptions, Fit, FitOptions, Model, SparseMatrix};

/// Added to the torus's Laplacian, to make it definite.
const SHIFT: f64 = 0.01;

fn shuffled(
    size: usize,
    entries: impl Iterator<Item = (usize, usize, f64)> + Clone,
) -> Outcome<SparseMatrix<f64>> {
    let order = &SeededStream::new(1).permutation(size);
    Ok(SparseMatrix::from_entries(
        size,
        entries.map(|(i, j, x)| (order.image(i), order.image(j), x)),
    )?)
}

fn torus(side: usize) -> Outcome<SparseMatrix<f64>> {
    let row = move |i: usize| {
        let (right, below) = (i - i % side + (i + 1) % side, (i + side) % (side * side));
        [
            (i, i, 4.0 + SHIFT),
            (i, right, -1.0),
            (right, i, -1.0),
            (i, below, -1.0),
            (below, i, -1.0),
        ]
    };
    shuffled(side * side, (0..side * side).flat_map(row))
}

/// Grown by preferential attachment.
fn hub_tree(size: usize) -> Outcome<SparseMatrix<f64>> {
    let (mut stream, mut parents) = (SeededStream::new(2), vec![0; size]);
    for vertex in 1..size {
        let pick = stream.below(vertex);
        parents[vertex] = if stream.unit() < 0.5 { parents[pick] } else { pick };
    }
    shuffled(size, (1..size).flat_map(|v| [(v, parents[v], 1.0), (parents[v], v, 1.0)]))
}

/// The Heisenberg ring, on the states with as many spins up as down.
fn spin_ring(length: u32) -> Outcome<SparseMatrix<f64>> {
    let states: Vec<u32> = (0..1u32 << length).filter(|s| s.count_ones() == length / 2).collect();
    let mut index = vec![0; 1 << length];
    states.iter().zip(0u32..).for_each(|(&state, row)| index[state as usize] = row);
    let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
    for &state in &states {
        let bonds = (0..length).map(|i| 1 << i | 1 << ((i + 1) % length));
        let flips = bonds.filter(|bond| (state & bond).count_ones() == 1);
        let diagonal = f64::from(length) / 4.0 - flips.clone().count() as f64 / 2.0;
        for (flip, value) in flips.map(|bond| (bond, 0.5)).chain([(0, diagonal)]) {
            columns.push(index[(state ^ flip) as usize]);
            values.push(value);
        }
        starts.push(columns.len());
    }
    Ok(SparseMatrix::from_rows(starts, columns, values)?)
}

fn model(matrix: SparseMatrix<f64>) -> Outcome<Model> {
    Ok(Fit::from_sparse(matrix, &FitOptions::default())?.into_model())
}

fn plan(matrix: SparseMatrix<f64>) -> Outcome<()> {
    Ok(model(matrix)?.plan::<f64>().map(drop)?)
}

fn group(matrix: SparseMatrix<f64>) -> Outcome<()> {
    Ok(Fit::from_sparse(matrix, &FitOptions::default().group_only(true)).map(drop)?)
}

fn one_block(matrix: SparseMatrix<f64>) -> Outcome<()> {
    Ok(Blocks::new(vec![matrix], &BlocksOptions::default())?.block(0, 0).map(drop)?)
}

fn main() -> Outcome<()> {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let filter = Filter::from_arguments();
    time_growth(&filter)?;
    if filter.wants("cholesky") { time_solver() } else { Ok(()) }
}

fn time_growth(filter: &Filter) -> Outcome<()> {
    let mut table = Table::with_columns(
        "Time and memory",
        "One run on one thread, from a matrix in memory. The peak includes the matrix.",
        &["case", "rows", "time", "peak memory"],
    );
    type Work = fn(SparseMatrix<f64>) -> Outcome<()>;
    type Make = fn() -> Outcome<SparseMatrix<f64>>;
    let cases: [(&str, Make, Work); 7] = [
        ("shuffled torus, to a plan", || torus(316), plan),
        ("shuffled tree with hubs, to a block", || hub_tree(100_000), one_block),
        ("Heisenberg ring of 20, to a block", || spin_ring(20), one_block),
        ("shuffled torus, to a plan", || torus(1000), plan),
        ("shuffled tree with hubs, to a block", || hub_tree(1_000_000), one_block),
        ("shuffled tree with hubs, to its group", || hub_tree(10_000_000), group),
        ("Heisenberg ring of 24, to a block", || spin_ring(24), one_block),
    ];
    for (label, make, work) in cases.into_iter().filter(|case| filter.wants(case.0)) {
        let (matrix, mut outcome, mut seconds) = (make()?, Ok(()), 0.0);
        let rows = matrix.size();
        let peak = peak_memory_of(|| seconds = time_once(|| outcome = work(matrix)));
        outcome?;
        table.row(&[label.to_owned(), rows.to_string(), duration(seconds), mebibytes(peak)]);
    }
    Ok(())
}

fn time_solver() -> Outcome<()> {
    const SIDE: usize = 1000;
    let mut table = Table::new(
        "As a direct solver",
        "One thread, on the shuffled 1000 x 1000 torus. CHOLMOD is CVXOPT's, with its own ordering.",
    );
    let (python, matrix) = (Python::new(), torus(SIDE)?);
    let cholmod = |factory| python.peer("CHOLMOD", factory, json!([SIDE, SHIFT]));
    let ours = Contender::new("ours", || plan(matrix.clone()));
    let times = race([Some(ours), cholmod("blocks.cholmod_factor")]);
    table.compare("from the matrix to a plan", "torus", &times);

    let (model, side) = (model(matrix)?, Vec::from_iter(noise(SIDE * SIDE)));
    let (plan, mut row) = (model.plan::<f64>()?, side.clone());
    let ours = Contender::new("ours", || {
        row.copy_from_slice(&side);
        plan.solve(&mut row)
    });
    table.compare("each solve", "torus", &race([Some(ours), cholmod("blocks.cholmod_solve")]));

    let text = model.to_json();
    table.compare("saving the model", "torus", &race([Contender::new("ours", || model.to_json())]));
    table.compare(
        "loading it",
        "torus",
        &race([Contender::new("ours", || Model::from_json(&text))]),
    );
    Ok(())
}
