//! The blind search on two threads, and the memory of a long table.

use ad_benches::{
    Contender, Filter, Outcome, Table, duration, mebibytes, noise, peak_memory, race,
};
use algebraic_diversity::discovery::Samples;
use algebraic_diversity::discovery::blind::{BlindOptions, search};
use algebraic_diversity::groups::{Group, SeededStream};
use algebraic_diversity::linalg::{Cholesky, Mat, Scalar, product_adjoint};
use algebraic_diversity::rep::random_invariant_covariance;
use algebraic_diversity::{Fit, FitOptions};

const ROWS: usize = 1000;
/// Numbers of variables.
const SIZES: [usize; 3] = [16, 64, 256];

fn main() -> Outcome<()> {
    let filter = Filter::from_arguments();
    if filter.wants("stream") {
        stream()?;
    }
    let threads = rayon::ThreadPoolBuilder::new().num_threads(2).build()?;
    let mut table = Table::with_columns(
        "Blind search",
        "1000 Gaussian rows with a planted group, columns shuffled, on two \
         threads. The time includes the p-values. No other tool searches all groups in samples.",
        &["Case", "Time", "Group recovered"],
    );
    for size in SIZES {
        for (name, group, covariance) in cases(size)? {
            let label = format!("{name}, M = {size}");
            if !filter.wants(&label) {
                continue;
            }
            let shuffle = SeededStream::new(1).permutation(size);
            let group = group.relabelled(&shuffle.inverse())?;
            let columns: Vec<usize> = (0..size).map(|column| shuffle.image(column)).collect();
            let samples = gaussian_rows(&covariance, ROWS)?.select(&columns)?;
            let mut is_recovered = false;
            let times = race([Contender::wall_clock("ours", || {
                let finding = threads.install(|| search(&samples, &BlindOptions::default()));
                is_recovered = finding.is_ok_and(|finding| finding.group() == &group);
            })]);
            let recovered = if is_recovered { "yes" } else { "no" }.to_owned();
            table.row(&[label, duration(times.ours()), recovered]);
        }
    }
    if filter.wants("wide ring") {
        let (size, shuffle) = (1024, SeededStream::new(1).permutation(1024));
        let apart = |i, j| shuffle.image(i).abs_diff(shuffle.image(j));
        let ring = Mat::from_fn(size, size, |i, j| {
            0.7f64.powi(apart(i, j).min(size - apart(i, j)) as i32)
        });
        let (samples, start) = (gaussian_rows(&ring, 2 * ROWS)?, std::time::Instant::now());
        let fit = threads.install(|| Fit::from_samples(&samples, &FitOptions::default()))?;
        let recovered = if fit.group().order() == (2 * size).into() { "yes" } else { "no" };
        let label = "wide ring, M = 1024, 2000 rows, the whole fit".to_owned();
        table.row(&[label, duration(start.elapsed().as_secs_f64()), recovered.to_owned()]);
    }
    Ok(())
}

fn cases(size: usize) -> Outcome<[(&'static str, Group, Mat<f64>); 4]> {
    let generic = |name, group: Group| {
        random_invariant_covariance(&group, 1).map(|covariance| (name, group, covariance))
    };
    let (two, depth) = (Group::cyclic(2)?, size.ilog2() as usize);
    // One effect for each level. A generic tree has levels too alike for 1000 rows to tell apart.
    let shared = |i: usize, j: usize| (0..depth).filter(|level| i >> level == j >> level).count();
    let tree = Mat::from_fn(size, size, |i, j| shared(i, j) as f64);
    Ok([
        generic("ring", Group::dihedral(size)?)?,
        ("binary tree", Group::iterated_wreath(&vec![two.clone(); depth])?, tree),
        generic("mirror", two.diagonal(size / 2)?)?,
        generic("no symmetry", Group::trivial(size)?)?,
    ])
}

fn gaussian_rows(covariance: &Mat<f64>, rows: usize) -> Outcome<Samples<f64>> {
    let (factor, mut stream) = (Cholesky::new(covariance.as_ref())?, SeededStream::new(2));
    let noise = |_, _| f64::standard_normal(|| stream.next_u64());
    let white = Mat::from_fn(rows, covariance.nrows(), noise);
    Ok(Samples::from_rows(product_adjoint(white.as_ref(), factor.lower())?.as_ref())?)
}

/// Runs first, while the peak memory of the process is still its own.
fn stream() -> Outcome<()> {
    const CHUNK: usize = 1000;
    let mut table = Table::with_columns(
        "Streaming",
        "Rows of 64 columns pushed into `Samples`, on one thread.",
        &["Rows", "Time so far", "Peak memory of the process"],
    );
    let (rows, mut samples) = (Vec::from_iter(noise(64 * CHUNK)), Samples::<f64>::new(64)?);
    let start = std::time::Instant::now();
    for total in [10_000, 100_000, 1_000_000] {
        while samples.count() < total {
            samples.push_rows(&rows)?;
        }
        let memory = mebibytes(peak_memory());
        table.row(&[total.to_string(), duration(start.elapsed().as_secs_f64()), memory]);
    }
    Ok(())
}
