//! Kernels and real DFTs along axes, from cached plans. Axes before the first that is transformed
//! are the batch, so that one plan serves any number of rows.

use algebraic_diversity::transforms::{
    Complex, Complex32, Complex64, Error, Kernel, PlanCache, PlanOptions, RealDft, RealSample,
    Sample, Scaling,
};
use numpy::Element;
use numpy::prelude::*;
use pyo3::prelude::*;

use crate::arrays::{by_dtype, read, write};
use crate::batch::{Row, detach_if_long};
use crate::errors::OrRaise;

static PLANS: PlanCache = PlanCache::new();

/// Roughly the operations for each value of a fast transform, which only size the slices.
const OPERATIONS: u64 = 32;

/// The axes, the index of the scaling in NumPy's order, and the number of threads.
#[derive(FromPyObject)]
pub(crate) struct Job(Vec<usize>, usize, usize);

impl Job {
    /// Plans for the rows of an array of this shape.
    fn plan<P: Send>(
        &mut self,
        py: Python<'_>,
        shape: &[usize],
        make: impl FnOnce(&[usize], &[usize], &PlanOptions) -> Result<P, Error> + Send,
    ) -> PyResult<P> {
        let first = self.0.iter().copied().min().unwrap_or(0).min(shape.len());
        self.0.iter_mut().for_each(|axis| *axis -= first);
        let scaling = [Scaling::Backward, Scaling::Ortho, Scaling::Forward][self.1 % 3];
        let (shape, options) = (&shape[first..], PlanOptions::default().scaling(scaling));
        let operations = OPERATIONS * shape.iter().product::<usize>() as u64;
        detach_if_long(py, operations, || make(shape, &self.0, &options)).or_raise()
    }

    fn real_dft<T: RealSample>(&mut self, py: Python<'_>, shape: &[usize]) -> PyResult<RealDft<T>> {
        self.plan(py, shape, |shape, axes, options| PLANS.real_dft(shape, axes, options))
    }
}

fn row(input: usize, output: usize) -> Row {
    Row { input, output, operations: OPERATIONS * input.max(output) as u64 }
}

/// Writes the transform of `input` into `output`, or works in place if they are one array.
#[pyfunction]
pub(crate) fn kernel(
    name: &str,
    inverse: bool,
    input: &Bound<'_, PyAny>,
    output: &Bound<'_, PyAny>,
    job: Job,
) -> PyResult<()> {
    fn run<S: Sample + Element>(
        kernel: Kernel,
        inverse: bool,
        input: &Bound<'_, PyAny>,
        output: &Bound<'_, PyAny>,
        mut job: Job,
    ) -> PyResult<()> {
        let py = input.py();
        let input = (!input.is(output)).then(|| read::<S>(input)).transpose()?;
        let input = input.as_ref().map(|input| input.as_slice()).transpose()?.unwrap_or_default();
        let mut output = write::<S>(output)?;
        let make = |shape: &_, axes: &_, options: &_| PLANS.plan::<S>(kernel, shape, axes, options);
        let plan = job.plan(py, output.shape(), make)?;
        let work = |from: &[S], to: &mut [S]| match (from.is_empty(), inverse) {
            (true, false) => plan.forward(to),
            (true, true) => plan.inverse(to),
            (false, false) => plan.forward_into(from, to),
            (false, true) => plan.inverse_into(from, to),
        };
        row(plan.len(), plan.len()).run(py, input, output.as_slice_mut()?, job.2, &work)
    }
    let kernel = name.parse().or_raise()?;
    by_dtype!(output, [f64, Complex64, f32, Complex32], run(kernel, inverse, input, output, job))
}

/// The half spectrum of real `input`.
#[pyfunction]
pub(crate) fn half_spectrum(
    input: &Bound<'_, PyAny>,
    output: &Bound<'_, PyAny>,
    job: Job,
) -> PyResult<()> {
    fn run<T: RealSample + Element>(
        input: &Bound<'_, PyAny>,
        output: &Bound<'_, PyAny>,
        mut job: Job,
    ) -> PyResult<()>
    where
        Complex<T>: Element,
    {
        let (py, input, mut output) = (input.py(), read::<T>(input)?, write(output)?);
        let dft = job.real_dft::<T>(py, input.shape())?;
        let work = |from: &_, to: &mut _| dft.forward(from, to);
        row(dft.len(), dft.bins()).run(py, input.as_slice()?, output.as_slice_mut()?, job.2, &work)
    }
    by_dtype!(input, [f64, f32], run(input, output, job))
}

/// The inverse of [`half_spectrum`].
#[pyfunction]
pub(crate) fn real_signal(
    input: &Bound<'_, PyAny>,
    output: &Bound<'_, PyAny>,
    job: Job,
) -> PyResult<()> {
    fn run<T: RealSample + Element>(
        input: &Bound<'_, PyAny>,
        output: &Bound<'_, PyAny>,
        mut job: Job,
    ) -> PyResult<()>
    where
        Complex<T>: Element,
    {
        let (py, input, mut output) = (input.py(), read(input)?, write::<T>(output)?);
        let dft = job.real_dft::<T>(py, output.shape())?;
        let work = |from: &_, to: &mut _| dft.inverse(from, to);
        row(dft.bins(), dft.len()).run(py, input.as_slice()?, output.as_slice_mut()?, job.2, &work)
    }
    by_dtype!(output, [f64, f32], run(input, output, job))
}

/// The whole spectrum of real `input`, for about half the work of a complex transform. The last of
/// the job's axes is the array's last.
#[pyfunction]
pub(crate) fn full_spectrum(
    input: &Bound<'_, PyAny>,
    output: &Bound<'_, PyAny>,
    job: Job,
) -> PyResult<()> {
    /// Rows are completed in groups of about this many values, while they are in the cache.
    const GROUP: usize = 1 << 12;

    fn run<T: RealSample + Element>(
        input: &Bound<'_, PyAny>,
        output: &Bound<'_, PyAny>,
        mut job: Job,
    ) -> PyResult<()>
    where
        Complex<T>: Element,
    {
        let (py, input, mut output) = (input.py(), read::<T>(input)?, write(output)?);
        let dft = job.real_dft::<T>(py, input.shape())?;
        let rank = job.0.last().map_or(0, |last| last + 1);
        let (len, shape) = (dft.len(), &input.shape()[input.ndim() - rank..]);
        let group = len * if len > GROUP { 1 } else { (GROUP / len).next_multiple_of(16) };
        let work = |from: &[T], to: &mut [Complex<T>]| {
            from.chunks(group).zip(to.chunks_mut(group)).try_for_each(|(from, to)| {
                dft.forward(from, &mut to[..from.len() / len * dft.bins()])?;
                complete(to, shape, &job.0);
                Ok::<_, Error>(())
            })
        };
        row(len, len).run(py, input.as_slice()?, output.as_slice_mut()?, job.2, &work)
    }
    by_dtype!(input, [f64, f32], run(input, output, job))
}

/// Spreads the half spectra at the start of `values` into whole ones, by `X[−k] = conj X[k]`.
fn complete<T: RealSample>(values: &mut [Complex<T>], shape: &[usize], axes: &[usize]) {
    let Some((&len, outer)) = shape.split_last() else { return };
    let (bins, lines) = (len / 2 + 1, values.len() / len);
    for line in (1..lines).rev() {
        values.copy_within(line * bins..(line + 1) * bins, line * len);
    }
    for line in 0..lines {
        let (mut rest, mut mirror, mut stride) = (line, 0, 1);
        for (axis, &side) in outer.iter().enumerate().rev() {
            let index =
                if axes.contains(&axis) { (side - rest % side) % side } else { rest % side };
            (rest, mirror, stride) = (rest / side, mirror + index * stride, stride * side);
        }
        let source = (mirror + rest * stride) * len + 1;
        let ranges = [source..source + len - bins, line * len + bins..(line + 1) * len];
        let [from, to] =
            values.get_disjoint_mut(ranges).expect("the two halves of lines are apart");
        to.iter_mut().zip(from.iter().rev()).for_each(|(to, from)| *to = from.conj());
    }
}

#[pyfunction]
pub(crate) fn clear_plans() {
    PLANS.clear();
}
