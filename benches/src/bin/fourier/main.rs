//! The complex and real DFT and the DCT-II beside MKL, FFTW, rustfft, realfft and rustdct.
//!
//! Words select rows, as in `rdft f32 row`. With `AD_BENCH_AVX2=1`, we and MKL are held to AVX2.

mod native;

use std::fmt;

use ad_benches::{Aligned, Contender, Filter, Outcome, Table, Times, noise, race};
use algebraic_diversity::transforms::{
    Complex, Kernel, Plan, PlanOptions, RealDft, RealSample, Recipe, Sample, Scaling, SimdLevel,
};
use bytemuck::{Pod, cast_slice, cast_slice_mut};
use native::Peers;
use rustdct::{DctNum, DctPlanner};
use rustfft::FftPlanner;

const LENGTHS: [usize; 6] = [64, 256, 1000, 1009, 1024, 4096];
const LARGE: [&[usize]; 4] = [&[48000], &[65536], &[512, 512], &[64, 64, 64]];
/// Values in a batch.
const BATCH: usize = 65536;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Complex,
    Real,
    Cosine,
}

struct Case {
    kind: Kind,
    shape: Vec<usize>,
    rows: usize,
}

impl Case {
    fn len(&self) -> usize {
        self.shape.iter().product()
    }

    fn output_shape(&self) -> Vec<usize> {
        let mut shape = self.shape.clone();
        shape
            .iter_mut()
            .rev()
            .take(usize::from(self.kind == Kind::Real))
            .for_each(|n| *n = *n / 2 + 1);
        shape
    }

    /// The input and room for the output, as reals.
    fn arrays<T: Real>(&self) -> [Aligned<T>; 2] {
        let input = self.len() * if self.kind == Kind::Complex { 2 } else { 1 };
        let output = self.output_shape().iter().product::<usize>()
            * if self.kind == Kind::Cosine { 1 } else { 2 };
        [input, output].map(|len| reals(self.rows * len))
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shape = Vec::from_iter(self.shape.iter().map(usize::to_string)).join(" x ");
        write!(f, "{} of {shape}", if self.rows == 1 { "row" } else { "batch" })
    }
}

trait Real: RealSample + DctNum + Default + Pod {}

impl<T: RealSample + DctNum + Default + Pod> Real for T {}

fn reals<T: Real>(len: usize) -> Aligned<T> {
    noise(len).filter_map(T::from_f64).collect()
}

fn main() -> Outcome<()> {
    let holds_to_avx2 = std::env::var_os("AD_BENCH_AVX2").is_some();
    let level = if holds_to_avx2 { SimdLevel::Avx2 } else { SimdLevel::Avx512 };
    let options = PlanOptions::default().scaling(Scaling::Backward).max_simd(level);
    let bench =
        Bench { filter: Filter::from_arguments(), peers: Peers::new(holds_to_avx2), options };
    let method = "One thread, unscaled, aligned to a cache line. The cases are one row, and a batch of 65536 \
        values, at n = 64, 256, 1000, 1009, 1024 and 4096; and one array each of 48000, 65536, 512 x 512 and \
        64 x 64 x 64. The peers are MKL, FFTW (`FFTW_MEASURE`), rustfft, realfft and rustdct, and their results \
        are compared with ours. The first two run both in and out of place.";
    let mut table = Table::new("Fourier and cosine transforms", method);
    for (name, kind) in [("dft", Kind::Complex), ("rdft", Kind::Real), ("dct2", Kind::Cosine)] {
        bench.family::<f64>(&mut table, name, kind)?;
        bench.family::<f32>(&mut table, name, kind)?;
    }
    drop(table);
    bench.planning()
}

struct Bench {
    filter: Filter,
    peers: Peers,
    options: PlanOptions,
}

impl Bench {
    fn family<T: Real>(&self, table: &mut Table, name: &str, kind: Kind) -> Outcome<()>
    where
        Complex<T>: Sample,
    {
        let short = [false, true].into_iter().flat_map(|is_batch| {
            LENGTHS.map(|len| Case {
                kind,
                shape: vec![len],
                rows: if is_batch { BATCH / len } else { 1 },
            })
        });
        for case in short.chain(LARGE.map(|shape| Case { kind, shape: shape.to_vec(), rows: 1 })) {
            let claim = format!("{name}, {}", std::any::type_name::<T>());
            if self.filter.wants(&format!("{claim}, {case}")) {
                table.compare(&claim, &case.to_string(), &self.race::<T>(&case)?.per(case.rows));
            }
        }
        Ok(())
    }

    fn race<T: Real>(&self, case: &Case) -> Outcome<Times>
    where
        Complex<T>: Sample,
    {
        let (ours, expected) = self.ours::<T>(case)?;
        let mut contenders = vec![ours];
        let is_single = size_of::<T>() == 4;
        for in_place in [false, true].into_iter().filter(|&it| !it || case.kind != Kind::Real) {
            for (name, plan) in
                [("MKL", Peers::mkl as unsafe fn(_, _, _, _) -> _), ("FFTW", Peers::fftw)]
            {
                let [mut input, mut output] = case.arrays::<T>();
                let from = input.as_mut_ptr().cast();
                let to = if in_place { from } else { output.as_mut_ptr().cast() };
                #[expect(unsafe_code, reason = "the peers are C libraries")]
                // SAFETY: the arrays are the case's, and move into the contender with the call.
                let Some(mut call) = (unsafe { plan(&self.peers, case, is_single, [from, to]) })
                else {
                    continue;
                };
                input.copy_from_slice(&case.arrays()[0]);
                call();
                check(name, case, if in_place { &input } else { &output }, &expected, 1.0)?;
                contenders.push(Contender::new(name, move || (call(), input.len() + output.len())));
            }
        }
        if let [len] = case.shape[..] {
            contenders.push(in_rust(case, len, &expected)?);
        }
        Ok(race(contenders))
    }

    /// With the result of one call.
    fn ours<T: Real>(&self, case: &Case) -> Outcome<(Contender<'static>, Vec<T>)>
    where
        Complex<T>: Sample,
    {
        let ([mut input, mut output], axes) =
            (case.arrays::<T>(), Vec::from_iter(0..case.shape.len()));
        let recipe = |kernel| Recipe::along_axes(kernel, &case.shape, &axes);
        Ok(match case.kind {
            Kind::Complex => {
                let plan = Plan::<Complex<T>>::with_options(&recipe(Kernel::Dft)?, &self.options)?;
                let mut scratch = reals::<T>(2 * plan.scratch_len());
                plan.forward_into(cast_slice(&input), cast_slice_mut(&mut output))?;
                let work = move || {
                    plan.forward_with_scratch(
                        cast_slice_mut(&mut input),
                        cast_slice_mut(&mut scratch),
                    )
                };
                (Contender::new("ours", work), output.to_vec())
            }
            Kind::Real => {
                let plan = RealDft::<T>::along_axes(&case.shape, &axes, &self.options)?;
                plan.forward(&input, cast_slice_mut(&mut output))?;
                let (expected, mut scratch) = (output.to_vec(), reals::<T>(plan.scratch_len()));
                let work = move || {
                    plan.forward_with_scratch(&input, cast_slice_mut(&mut output), &mut scratch)
                };
                (Contender::new("ours", work), expected)
            }
            Kind::Cosine => {
                let plan = Plan::<T>::with_options(&recipe(Kernel::Dct2)?, &self.options)?;
                let mut scratch = reals::<T>(plan.scratch_len());
                plan.forward_into(&input, &mut output)?;
                (
                    Contender::new("ours", move || {
                        plan.forward_with_scratch(&mut input, &mut scratch)
                    }),
                    output.to_vec(),
                )
            }
        })
    }

    fn planning(&self) -> Outcome<()> {
        let method = "Our plan for both directions, beside rustfft's or realfft's for both, from a new planner, in f64.";
        let mut table = Table::new("Time to plan", method);
        for len in LENGTHS.into_iter().chain([48000, 65536]) {
            if self.filter.wants(&format!("plan {len}")) {
                let recipe = Recipe::kernel(Kernel::Dft, len)?;
                let ours = Contender::new("ours", || {
                    Plan::<Complex<f64>>::with_options(&recipe, &self.options)
                });
                let peer = Contender::new("rustfft", || {
                    let mut planner = FftPlanner::<f64>::new();
                    (planner.plan_fft_forward(len), planner.plan_fft_inverse(len))
                });
                table.compare("plan a dft", &format!("n = {len}"), &race([ours, peer]));
                let ours =
                    Contender::new("ours", || RealDft::<f64>::with_options(len, &self.options));
                let peer = Contender::new("realfft", || {
                    let mut planner = realfft::RealFftPlanner::<f64>::new();
                    (planner.plan_fft_forward(len), planner.plan_fft_inverse(len))
                });
                table.compare("plan an rdft", &format!("n = {len}"), &race([ours, peer]));
            }
        }
        Ok(())
    }
}

/// rustfft, realfft or rustdct.
fn in_rust<T: Real>(case: &Case, len: usize, expected: &[T]) -> Outcome<Contender<'static>> {
    let [mut input, mut output] = case.arrays::<T>();
    type Work<T> = Box<dyn FnMut(&mut [T], &mut [T])>;
    let (name, mut work): (_, Work<T>) = match case.kind {
        Kind::Complex => {
            let plan = FftPlanner::<T>::new().plan_fft_forward(len);
            let mut scratch = reals::<T>(2 * plan.get_inplace_scratch_len());
            (
                "rustfft",
                Box::new(move |rows, _| {
                    plan.process_with_scratch(cast_slice_mut(rows), cast_slice_mut(&mut scratch))
                }),
            )
        }
        Kind::Real => {
            let plan = realfft::RealFftPlanner::<T>::new().plan_fft_forward(len);
            let mut scratch = reals::<T>(2 * plan.get_scratch_len());
            let work = move |rows: &mut [T], spectra: &mut [T]| {
                for (row, bins) in
                    rows.chunks_mut(len).zip(cast_slice_mut(spectra).chunks_mut(len / 2 + 1))
                {
                    plan.process_with_scratch(row, bins, cast_slice_mut(&mut scratch))
                        .expect("the sizes fit");
                }
            };
            ("realfft", Box::new(work))
        }
        Kind::Cosine => {
            let plan = DctPlanner::<T>::new().plan_dct2(len);
            let mut scratch = reals::<T>(plan.get_scratch_len());
            (
                "rustdct",
                Box::new(move |rows, _| {
                    rows.chunks_mut(len)
                        .for_each(|row| plan.process_dct2_with_scratch(row, &mut scratch))
                }),
            )
        }
    };
    work(&mut input, &mut output);
    let (found, scale) = (
        if case.kind == Kind::Real { &output } else { &input },
        if case.kind == Kind::Cosine { 2.0 } else { 1.0 },
    );
    check(name, case, found, expected, scale)?;
    Ok(Contender::new(name, move || work(&mut input, &mut output)))
}

fn check<T: Real>(peer: &str, case: &Case, found: &[T], expected: &[T], scale: f64) -> Outcome<()> {
    let wide = |x: &T| x.to_f64().unwrap_or(f64::NAN);
    let error: f64 =
        found.iter().zip(expected).map(|(a, b)| (wide(a) * scale - wide(b)).powi(2)).sum();
    let size: f64 = expected.iter().map(|x| wide(x).powi(2)).sum();
    if (error / size).sqrt() < 100.0 * wide(&T::epsilon()) {
        Ok(())
    } else {
        Err(format!("{peer} disagrees on a {case}").into())
    }
}
