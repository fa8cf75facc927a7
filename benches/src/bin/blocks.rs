//! Splitting real problems, beside the tools of their fields.
//!
//! `AD_BENCH_MATRICES` names a folder with a `cases.jsonl`; the default is `examples/data`. Each line
//! has a `name`, the `files`, the `size`, and perhaps `sites`, a `tolerance` and `coordinates`. Names
//! that start with `net_` are graphs.

use std::path::{Path, PathBuf};

use ad_benches::{
    Contender, Filter, Outcome, Python, Table, Target, Times, dreadnaut, duration, json, race,
};
use ad_io::{Entries, Input, Matrix, Points, ReadOptions};
use algebraic_diversity::groups::{Colouring, SearchOptions, automorphisms};
use algebraic_diversity::{
    Blocks, BlocksOptions, Mat, MatRef, Scalar, SparseMatrix, SpectrumOptions, c64,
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
    time_networks(&cases, &python)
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
        let (peer, target) = match &case.name[..] {
            "hessian_c60" => (
                python.peer("libmsym", "blocks.libmsym", json!([case.coordinates])),
                Target::Speedup(1.0),
            ),
            "hessian_benzene_tilted" => (
                python.peer("qsymm", "blocks.qsymm", json!([case.files[0]])),
                Target::Speedup(100.0),
            ),
            _ => (None, Target::Under(0.05)),
        };
        table.compare(&format!("{}, {}", case.name, case.size), &race([Some(ours), peer]), target);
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
        let quspin = |length: u32| (python.peer("QuSpin", "blocks.quspin", json!([length])), 1.0);
        let (peer, least) = match &case.name[..] {
            "wheel_stiffness" => (python.peer("LAPACK", "blocks.lapack", json!([case.files])), 5.0),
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
        table.compare(&format!("{}, {}", case.name, case.size), &times, Target::Speedup(least));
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
            let target = Target::Speedup(if name == "bliss" { 10.0 } else { 1.0 });
            table.compare(&case.name, &Times::new(times.ours(), [(name, seconds)]), target);
        }
        if times.peers().next().is_none() {
            eprintln!("{}: {} with no peer", case.name, duration(times.ours()));
        }
    }
    Ok(())
}
