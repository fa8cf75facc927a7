//! `algdiv blocks`

mod args;
mod outputs;

use std::path::PathBuf;

use ad_io::{Input, Matrix, Points, ReadOptions};
use algebraic_diversity::front::{BlocksAnswer, named_candidates};
use algebraic_diversity::{Blocks, BlocksOptions, Mat, Scalar, SpectrumOptions, c64};

use crate::error::{Context, Error, Result};
use crate::options::Wanted;
use crate::progress::ProgressBar;
use crate::{load, terminal};
pub(super) use args::Args;
use outputs::Outputs;

pub(super) const EXAMPLES: &str = "\
Examples:
  algdiv blocks hessian.npy --coordinates molecule.xyz --report out.html
  algdiv blocks stiffness.mtx mass.mtx --sites 2 --generalized --eigenvalues modes.csv
  algdiv blocks hamiltonian.npz -o blocks --block 1a
  algdiv blocks hamiltonian.npz --candidates spins
  algdiv blocks a.npy b.npy --symmetry any -o blocks
  algdiv blocks network.edges --orbits orbits.txt --quotient quotient.mtx";

/// A report shows the spectrum unasked if no block has more rows than this.
const QUICK_BLOCK: usize = 1024;

pub(super) fn run(args: &Args) -> Result<()> {
    if args.generalized && args.files.len() < 2 {
        return Err(Error::usage("--generalized needs two files, such as stiffness and mass"));
    }
    args.threads.run(|| {
        let outputs = Outputs::create(args)?;
        let bar = ProgressBar::start();
        let read = |paths: &[PathBuf]| -> Result<Vec<Matrix>> {
            let one =
                |path: &PathBuf| Ok(args.read.document(path, Wanted::Anything)?.into_matrix()?);
            paths.iter().map(one).collect()
        };
        let (matrices, generators) = (read(&args.files)?, read(&args.generator)?);
        check_sizes(matrices.iter().chain(&generators))?;
        let title = matrices.iter().map(Matrix::name).collect::<Vec<_>>().join(", ");
        let (options, names) = options(args, &matrices)?;
        let is_complex = matrices.iter().chain(&generators).any(Matrix::is_complex);
        let split = if is_complex { split::<c64> } else { split::<f64> };
        let blocks = split(matrices, generators, &options.stages(bar.stages()), &title)?;

        let chosen =
            args.block.as_ref().map(|label| blocks.find(label)).transpose().about(&title)?;
        let is_quick = || blocks.blocks().iter().all(|block| block.size() <= QUICK_BLOCK);
        let spectrum = (args.wants_spectrum() || (args.report.is_some() && is_quick()))
            .then(|| blocks.spectrum(&spectrum_options(args, chosen)))
            .transpose()
            .about(&title)?;
        if spectrum.as_ref().is_some_and(|spectrum| spectrum.values().is_empty()) {
            let advice = "the symmetry accounts for no eigenvalue; leave out --redundant";
            return Err(Error::failure(format!("{title}: {advice}")));
        }
        let answer =
            BlocksAnswer::new(&blocks, &title).names(names.as_deref()).spectrum(spectrum.as_ref());
        let filled = outputs.fill(&blocks, chosen, spectrum.as_ref(), &answer)?;
        let printed =
            if args.json { answer.json() } else { terminal::styled(&answer.text(args.verbose)) };
        drop(bar);
        answer.warnings().iter().for_each(|warning| terminal::warning(warning));
        filled.into_iter().try_for_each(|file| file.commit())?;
        terminal::print(&printed)
    })
}

fn check_sizes<'a>(mut matrices: impl Iterator<Item = &'a Matrix>) -> Result<()> {
    let Some(first) = matrices.next() else { return Ok(()) };
    let Some(other) = matrices.find(|other| other.order() != first.order()) else { return Ok(()) };
    Err(Error::failure(format!(
        "{} has {} rows but {} has {}; give matrices of one size",
        first.name(),
        first.order(),
        other.name(),
        other.order()
    )))
}

/// With the names of the sites, if they have any.
fn options(args: &Args, matrices: &[Matrix]) -> Result<(BlocksOptions, Option<Vec<String>>)> {
    let (first, mut options) = (&matrices[0], args.blocks_options());
    // Of several formats, the library judges the rounding from the values.
    if matrices.iter().all(|matrix| matrix.precision() == first.precision()) {
        options = options.precision(load::precision(first.precision()));
    }
    options = first.colours().map(Vec::from).into_iter().fold(options, BlocksOptions::colours);
    let mut names = first.names();
    if let Some(path) = &args.coordinates {
        let points = Points::read(Input::open(path)?, &ReadOptions::default())?;
        let positions = points.positions();
        let rows = Mat::from_fn(positions.len(), points.dimension(), |i, axis| positions[i][axis]);
        options = options.coordinates(rows.as_ref());
        let numbered = |(symbol, number): (&String, usize)| format!("{symbol}{number}");
        let atoms = points.symbols().map(|all| all.iter().zip(1..).map(numbered).collect());
        names = atoms.or(names);
    }
    if let Some(spec) = &args.group {
        let count = options.resolved_sites(first.order()).about(first.name())?.count();
        let names = names.as_deref().filter(|names| names.len() == count);
        options = options.group(load::group_on(spec, (count, "site"), names, first.name())?);
    }
    if !args.candidates.is_empty() {
        let (sites, mut all) =
            (options.resolved_sites(first.order()).about(first.name())?, Vec::new());
        for path in &args.candidates {
            match path.to_str().and_then(|text| named_candidates(text, &sites)) {
                Some(named) => all.extend(named.about(first.name())?),
                None => {
                    let matrix = args.read.document(path, Wanted::Anything)?.into_matrix()?;
                    check_sizes([first, &matrix].into_iter())?;
                    all.push(load::sparse(matrix)?);
                }
            }
        }
        options = options.candidates(all);
    }
    Ok((options, names))
}

fn split<T: Scalar>(
    matrices: Vec<Matrix>,
    generators: Vec<Matrix>,
    options: &BlocksOptions,
    title: &str,
) -> Result<Blocks> {
    let sparse =
        |all: Vec<Matrix>| all.into_iter().map(load::sparse::<T>).collect::<Result<Vec<_>>>();
    if generators.is_empty() {
        Blocks::new(sparse(matrices)?, options)
    } else {
        Blocks::from_generators(sparse(matrices)?, &sparse(generators)?, options)
    }
    .about(title)
}

fn spectrum_options(args: &Args, chosen: Option<usize>) -> SpectrumOptions {
    let options =
        SpectrumOptions::default().redundant(args.redundant).vectors(args.eigenvectors.is_some());
    let options = chosen.into_iter().fold(options, SpectrumOptions::block);
    if args.generalized { options.generalized(1) } else { options }
}
