//! Splitting real problems, beside the tools of their fields.
//!
//! `AD_BENCH_MATRICES` names a folder with a `cases.jsonl`; the default is `examples/data`. Each line
//! has a `name`, the `files`, the `size`, and perhaps `sites`, a `tolerance` and `coordinates`. Names
//! that start with `net_` are graphs.

use std::path::{Path, PathBuf};

use ad_benches::{
    Contender, Filter, Outcome, Python, Table, Times, dreadnaut, duration, json, race,
};
use ad_io::{Entries, Input, Matrix, Points, ReadOptions};
use algebraic_diversity::groups::SeededStream;
use algebraic_diversity::groups::{Colouring, SearchOptions, automorphisms};
use algebraic_diversity::linalg::{hermitian_eigen, hermitian_part, product, product_adjoint};
use algebraic_diversity::{
    Blocks, BlocksOptions, Mat, MatRef, Scalar, SparseMatrix, SpectrumOptions, Symmetry, c64,
};

struct Case {
    name: String,
    size: u64,
    files: Vec<PathBuf>,
    coordinates: Option<PathBuf>,
    options: BlocksOptions,
}

impl Case {
    fn parse(line: &str, folder: &Path) -> Outcome<Self> {
        let case: serde_json::Value = serde_json::from_str(line)?;
        let list = |key: &str| case[key].as_array().cloned().unwrap_or(vec![case[key].clone()]);
        let sites: Vec<_> =
            list("sites").iter().filter_map(|n| Some(n.as_u64()? as usize)).collect();
        let mut options = BlocksOptions::default();
        if !sites.is_empty() {
            options = options.sites(&sites);
        }
        Ok(Self {
            name: case["name"].as_str().ok_or("a case has no name")?.to_owned(),
            size: case["size"].as_u64().ok_or("a case has no size")?,
            files: list("files")
                .iter()
                .filter_map(|name| Some(folder.join(name.as_str()?)))
                .collect(),
            coordinates: case["coordinates"].as_str().map(|name| folder.join(name)),
            options: case["tolerance"].as_f64().into_iter().fold(options, BlocksOptions::tolerance),
        })
    }

    fn read<T: Scalar>(&self) -> Outcome<Vec<SparseMatrix<T>>> {
        self.files.iter().map(|path| sparse(file(path)?)).collect()
    }

    /// From matrices in memory to the group, the basis and every block.
    fn splitting<T: Scalar>(&self) -> Outcome<Contender<'static>> {
        let (matrices, mut options) = (self.read::<T>()?, self.options.clone());
        if let Some(path) = &self.coordinates {
            let points = Points::read(Input::open(path)?, &ReadOptions::default())?;
            let rows = points.positions();
            options = options.coordinates(Mat::from_fn(rows.len(), 3, |i, k| rows[i][k]).as_ref());
        }
        let split = move || -> Outcome<_> {
            let blocks = Blocks::new(matrices.clone(), &options)?;
            Ok((0..matrices.len()).map(|i| blocks.all_blocks(i)).collect::<Result<Vec<_>, _>>()?)
        };
        split()?;
        Ok(Contender::new("ours", split))
    }
}

fn file(path: &Path) -> Outcome<Matrix> {
    Ok(Matrix::read(Input::open(path)?, &ReadOptions::default())?)
}

fn sparse<T: Scalar>(matrix: Matrix) -> Outcome<SparseMatrix<T>> {
    let (n, (pattern, entries)) = (matrix.order(), matrix.into_parts());
    let values: Vec<T> = match entries {
        Entries::Real(values) => values.into_iter().map(T::from_real).collect(),
        Entries::Complex(values) => values.iter().map(|z| T::from_parts(z.re, z.im)).collect(),
    };
    Ok(match pattern {
        Some(pattern) => SparseMatrix::from_rows(pattern.row_starts, pattern.columns, values),
        None => SparseMatrix::from_dense(MatRef::from_row_major_slice(&values, n, n)),
    }?)
}

fn main() -> Outcome<()> {
    let folder = std::env::var_os("AD_BENCH_MATRICES").map(PathBuf::from);
    let folder = folder.unwrap_or(Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/data"));
    let (filter, lines) =
        (Filter::from_arguments(), std::fs::read_to_string(folder.join("cases.jsonl"))?);
    let mut cases: Vec<_> =
        lines.lines().map(|line| Case::parse(line, &folder)).collect::<Outcome<_>>()?;
    cases.retain(|case| filter.wants(&case.name));
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let python = Python::new();
    time_splits(&cases, &python)?;
    time_spectra(&cases, &python)?;
    time_networks(&cases, &python)?;
    time_common_forms(&filter)
}

fn time_common_forms(filter: &Filter) -> Outcome<()> {
    let mut table = Table::new(
        "The finest common form",
        "`Symmetry::Any` on two real matrices of 1000 rows in a random basis, with the residual, \
         beside one eigendecomposition of that size.",
    );
    let mut stream = SeededStream::new(1);
    let mut random =
        |n: usize| hermitian_part(Mat::from_fn(n, n, |_, _| stream.unit() - 0.5).as_ref());
    let change = hermitian_eigen(random(1000).as_ref())?.into_parts().1;
    for (size, copies) in [(1000, 1), (100, 1), (50, 4), (2, 1), (2, 250)] {
        let case = format!("blocks of {size}, in {copies} copies");
        if !filter.wants(&format!("any {case}")) {
            continue;
        }
        let mut hidden = || -> Outcome<_> {
            let blocks = Vec::from_iter((0..1000 / (size * copies)).map(|_| random(size)));
            let plain = Mat::from_fn(1000, 1000, |i, j| {
                f64::from(i / size == j / size) * blocks[i / (size * copies)][(i % size, j % size)]
            });
            Ok(product_adjoint(
                product(change.as_ref(), plain.as_ref())?.as_ref(),
                change.as_ref(),
            )?)
        };
        let (a, b, any) = (hidden()?, hidden()?, BlocksOptions::default().symmetry(Symmetry::Any));
        let split = || Blocks::from_dense(&[a.as_ref(), b.as_ref()], &any);
        if split()?.blocks().iter().any(|block| (block.size(), block.copies()) != (size, copies)) {
            return Err(format!("wrong form for {case}").into());
        }
        let eigen = Contender::new("the eigensolver", || {
            hermitian_eigen(hermitian_part(a.as_ref()).as_ref())
        });
        table.compare("to the basis", &case, &race([Contender::new("ours", split), eigen]));
    }
    Ok(())
}

fn time_splits(cases: &[Case], python: &Python) -> Outcome<()> {
    let mut table = Table::new(
        "Finding the blocks",
        "One thread, from matrices in memory to the group, the basis and every block, with labels \
         where there are coordinates. libmsym gets only the coordinates; qsymm gets the masses too.",
    );
    for case in cases.iter().filter(|case| case.size <= 300) {
        let is_complex = file(&case.files[0])?.is_complex();
        let ours = if is_complex { case.splitting::<c64>() } else { case.splitting::<f64>() }?;
        let (work, peer) = match &case.name[..] {
            "hessian_c60" => (
                "beside libmsym",
                python.peer("libmsym", "blocks.libmsym", json!([case.coordinates])),
            ),
            "hessian_benzene_tilted" => {
                ("beside qsymm", python.peer("qsymm", "blocks.qsymm", json!([case.files[0]])))
            }
            _ => ("others of up to 300 rows", None),
        };
        table.compare(work, &case.name, &race([Some(ours), peer]));
    }
    Ok(())
}

fn time_spectra(cases: &[Case], python: &Python) -> Outcome<()> {
    let mut table = Table::new(
        "All eigenvalues",
        "One thread, from the files. LAPACK is SciPy's dense solver. QuSpin is told the group, and \
         builds its sectors itself.",
    );
    for case in cases {
        let quspin = |length: u32| {
            ("Heisenberg rings", python.peer("QuSpin", "blocks.quspin", json!([length])))
        };
        let (work, peer) = match &case.name[..] {
            "wheel_stiffness" => {
                ("stiffness and mass", python.peer("LAPACK", "blocks.lapack", json!([case.files])))
            }
            "heisenberg_14_sz0" => quspin(14),
            "heisenberg_16_sz0" => quspin(16),
            _ => continue,
        };
        let wanted =
            (1..case.files.len()).fold(SpectrumOptions::default(), SpectrumOptions::generalized);
        let solve = || -> Outcome<_> {
            Ok(Blocks::new(case.read::<f64>()?, &case.options)?.spectrum(&wanted)?)
        };
        solve()?;
        let times = race([Some(Contender::new("ours", solve)), peer]);
        table.compare(work, &case.name, &times);
    }
    Ok(())
}

fn time_networks(cases: &[Case], python: &Python) -> Outcome<()> {
    let mut table = Table::new(
        "Groups of networks",
        "The search on a graph that is already built. Traces and dejavu are left out past 3 s.",
    );
    for case in cases.iter().filter(|case| case.name.starts_with("net_")) {
        let matrix = case.read::<f64>()?.remove(0);
        let edges: Vec<_> =
            matrix.entries().map(|(i, j, _)| (i, j)).filter(|(i, j)| i < j).collect();
        let colouring = Colouring::from_edges(matrix.size(), edges.iter().copied())?;
        let search = || automorphisms(&colouring, &SearchOptions::default());
        let peer = |name, factory| python.peer(name, factory, json!([matrix.size(), edges]));
        let peers = [peer("bliss", "automorphisms.bliss"), peer("dejavu", "blocks.dejavu")];
        let times = race([Some(Contender::new("ours", search))].into_iter().chain(peers));
        let traces =
            dreadnaut(matrix.size(), &edges, "At", times.ours()).map(|time| ("Traces", time));
        for (name, seconds) in times.peers().chain(traces) {
            table.compare(
                &format!("beside {name}"),
                &case.name,
                &Times::new(times.ours(), [(name, seconds)]),
            );
        }
        if times.peers().next().is_none() {
            eprintln!("{}: {} with no peer", case.name, duration(times.ours()));
        }
    }
    Ok(())
}
