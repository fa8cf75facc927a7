//! The floating-point transforms beside FFTW, ducc0, rustdct, rustfft, fht_cpu and PyWavelets.
//!
//! Words select rows: `dct2 f32 1024` runs one, `haar` all of Haar's.

use ad_benches::{
    Aligned, Contender, Filter, Outcome, Python, Table, Times, json, noise, race, race_for,
};
use algebraic_diversity::transforms::{Kernel, Plan, PlanOptions, Recipe, Sample};
use rustdct::{DctNum, DctPlanner};
use rustfft::FftPlanner;
use rustfft::num_complex::Complex;

const LENGTHS: [usize; 6] = [64, 1000, 1009, 1024, 65536, 1 << 20];
const POWERS_OF_TWO: [usize; 4] = [64, 1024, 65536, 1 << 20];
/// Values in a batch, unless one row has more.
const BATCH: usize = 65536;

const METHOD: &str = "Batches of 65536 values, or one row, at n = 64 to 2²⁰ in both precisions. Ours \
    is unitary and in place; the peers skip their scaling. They are FFTW (`FFTW_MEASURE`) and ducc0, \
    in and out of place, rustfft, rustdct, fht_cpu and PyWavelets. The cost of a call from Python is \
    taken off.";

/// A precision, with its names here and in NumPy.
trait Real: Sample + DctNum + Default {
    const NAME: &str;
    const REAL_TYPE: &str;
    const COMPLEX_TYPE: &str;
}

impl Real for f64 {
    const NAME: &str = "f64";
    const REAL_TYPE: &str = "float64";
    const COMPLEX_TYPE: &str = "complex128";
}

impl Real for f32 {
    const NAME: &str = "f32";
    const REAL_TYPE: &str = "float32";
    const COMPLEX_TYPE: &str = "complex64";
}

fn main() -> Outcome<()> {
    let bench = Bench { filter: Filter::from_arguments(), python: Python::new() };
    let mut table = Table::new("Unitary transforms of batches", METHOD);
    macro_rules! in_both_precisions {
        ($($rows:ident),*) => {$(
            bench.$rows::<f64>(&mut table)?;
            bench.$rows::<f32>(&mut table)?;
        )*};
    }
    in_both_precisions!(cosines, blocks, walsh, haar, fourier, threads);
    Ok(())
}

struct Bench {
    filter: Filter,
    python: Python,
}

impl Bench {
    /// The lengths whose rows are wanted, with their labels.
    fn cases<T: Real>(&self, name: &str, lengths: &[usize]) -> Vec<(String, usize)> {
        let cases = lengths.iter().map(|&len| (format!("{name}, {}, n = {len}", T::NAME), len));
        cases.filter(|(label, _)| self.filter.wants(label)).collect()
    }

    /// FFTW and ducc0, in place and out of place.
    fn general_peers(&self, name: &str, shape: &[usize], dtype: &str) -> Vec<Contender<'_>> {
        let peers = [("FFTW", "transforms.fftw"), ("ducc0", "transforms.ducc0")];
        let variants = peers.into_iter().flat_map(|(peer, factory)| {
            [true, false].map(|in_place| {
                self.python.peer(peer, factory, json!([name, shape, dtype, in_place]))
            })
        });
        variants.flatten().collect()
    }

    fn cosines<T: Real>(&self, table: &mut Table) -> Outcome<()> {
        for kernel in [Kernel::Dct2, Kernel::Dct3, Kernel::Hartley] {
            for (label, len) in self.cases::<T>(kernel.name(), &LENGTHS) {
                let mut peers = self.general_peers(kernel.name(), &[rows(len), len], T::REAL_TYPE);
                peers.extend((kernel != Kernel::Hartley).then(|| rustdct::<T>(kernel, len)));
                let times = race_recipe(&Recipe::kernel(kernel, len)?, reals::<T>, peers)?;
                table.compare(kernel.name(), &label, &times);
            }
        }
        Ok(())
    }

    fn blocks<T: Real>(&self, table: &mut Table) -> Outcome<()> {
        let label = format!("dct2 8x8, {}", T::NAME);
        if self.filter.wants(&label) {
            let mut peers = self.general_peers("dct2", &[rows(64), 8, 8], T::REAL_TYPE);
            peers.push(rustdct_blocks::<T>());
            let recipe = Recipe::along_axes(Kernel::Dct2, &[8, 8], &[0, 1])?;
            table.compare(
                "dct2 of 8 x 8 blocks",
                &label,
                &race_recipe(&recipe, reals::<T>, peers)?,
            );
        }
        Ok(())
    }

    fn walsh<T: Real>(&self, table: &mut Table) -> Outcome<()> {
        for (label, len) in self.cases::<T>("wht", &POWERS_OF_TWO) {
            let arguments = json!([[rows(len), len], T::REAL_TYPE]);
            let peer = self.python.peer("fht_cpu", "transforms.fht_cpu", arguments);
            let times = race_recipe(&Recipe::kernel(Kernel::Wht, len)?, reals::<T>, peer)?;
            table.compare("wht", &label, &times);
        }
        Ok(())
    }

    fn haar<T: Real>(&self, table: &mut Table) -> Outcome<()> {
        for (label, len) in self.cases::<T>("haar", &LENGTHS) {
            let arguments = json!([[rows(len), len], T::REAL_TYPE]);
            let pywavelets = self.python.peer("PyWavelets", "transforms.pywavelets", arguments);
            let [source, mut target] = [rows(len) * len; 2].map(reals::<T>);
            let copy = Contender::new("copy", move || {
                std::hint::black_box(&mut target).copy_from_slice(&source);
            });
            let peers = pywavelets.into_iter().chain([copy]);
            let times = race_recipe(&Recipe::kernel(Kernel::Haar, len)?, reals::<T>, peers)?;
            table.compare("haar", &label, &times.against(|peer| peer != "copy"));
            table.compare("haar, beside a copy", &label, &times.against(|peer| peer == "copy"));
        }
        Ok(())
    }

    fn fourier<T: Real>(&self, table: &mut Table) -> Outcome<()>
    where
        Complex<T>: Sample,
    {
        for (label, len) in self.cases::<T>("dft", &LENGTHS) {
            let mut peers = self.general_peers("dft", &[rows(len), len], T::COMPLEX_TYPE);
            peers.push(rustfft::<T>(len));
            let times = race_recipe(&Recipe::kernel(Kernel::Dft, len)?, complexes::<T>, peers)?;
            table.compare("dft", &label, &times);
        }
        Ok(())
    }

    fn threads<T: Real>(&self, table: &mut Table) -> Outcome<()> {
        const ROWS: usize = 4096;
        for kernel in [Kernel::Dct2, Kernel::Wht] {
            for (label, len) in self.cases::<T>(&format!("threads, {kernel}"), &[1024]) {
                let mut contenders = Vec::new();
                for (name, threads) in [("two threads", 2), ("one thread", 1)] {
                    let options = PlanOptions::default().threads(threads);
                    let plan = Plan::<T>::with_options(&Recipe::kernel(kernel, len)?, &options)?;
                    let mut batch = reals::<T>(ROWS * len);
                    plan.forward(&mut batch)?;
                    contenders.push(Contender::wall_clock(name, move || plan.forward(&mut batch)));
                }
                table.compare(
                    "two threads, on 4096 rows",
                    &label,
                    &race_for(0.3, contenders).per(ROWS),
                );
            }
        }
        Ok(())
    }
}

fn rows(len: usize) -> usize {
    (BATCH / len).max(1)
}

fn reals<T: Real>(len: usize) -> Aligned<T> {
    noise(len).filter_map(T::from_f64).collect()
}

fn complexes<T: Real>(len: usize) -> Aligned<Complex<T>> {
    reals::<T>(2 * len).chunks_exact(2).map(|parts| Complex::new(parts[0], parts[1])).collect()
}

/// Races our plan against the peers, and gives the times per row.
fn race_recipe<'a, S: Sample + Default>(
    recipe: &Recipe,
    values: impl Fn(usize) -> Aligned<S>,
    peers: impl IntoIterator<Item = Contender<'a>>,
) -> Outcome<Times> {
    let (plan, rows) = (Plan::<S>::new(recipe)?, rows(recipe.len()));
    let (mut batch, mut scratch) = (values(rows * recipe.len()), values(plan.scratch_len()));
    plan.forward_with_scratch(&mut batch, &mut scratch)?;
    let ours = Contender::new("ours", move || plan.forward_with_scratch(&mut batch, &mut scratch));
    Ok(race(std::iter::once(ours).chain(peers)).per(rows))
}

fn rustdct<T: Real>(kernel: Kernel, len: usize) -> Contender<'static> {
    let plan = DctPlanner::<T>::new().plan_dct2(len);
    let [mut batch, mut scratch] = [rows(len) * len, plan.get_scratch_len()].map(reals::<T>);
    Contender::new("rustdct", move || {
        for row in batch.chunks_exact_mut(len) {
            match kernel {
                Kernel::Dct3 => plan.process_dct3_with_scratch(row, &mut scratch),
                _ => plan.process_dct2_with_scratch(row, &mut scratch),
            }
        }
    })
}

/// rustdct's butterfly of length 8, called directly so that it is inlined, on rows then columns.
fn rustdct_blocks<T: Real>() -> Contender<'static> {
    use rustdct::Dct2;
    let butterfly = rustdct::algorithm::type2and3_butterflies::Type2And3Butterfly8::<T>::new();
    let mut batch = reals::<T>(BATCH);
    Contender::new("rustdct", move || {
        for block in batch.as_chunks_mut::<8>().0.as_chunks_mut::<8>().0 {
            for _ in 0..2 {
                block.iter_mut().for_each(|row| butterfly.process_dct2_with_scratch(row, &mut []));
                *block = std::array::from_fn(|i| std::array::from_fn(|j| block[j][i]));
            }
        }
    })
}

fn rustfft<T: Real>(len: usize) -> Contender<'static> {
    let plan = FftPlanner::<T>::new().plan_fft_forward(len);
    let [mut batch, mut scratch] = [rows(len) * len, plan.get_inplace_scratch_len()].map(complexes);
    Contender::new("rustfft", move || plan.process_with_scratch(&mut batch, &mut scratch))
}
