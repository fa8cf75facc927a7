//! Matrices split into blocks.

use algebraic_diversity::front::BlocksAnswer;
use algebraic_diversity::{self as ad, BlocksOptions, Scalar, SpectrumOptions, c64};
use numpy::Element;
use pyo3::prelude::*;

use crate::arrays::{Matrix, by_dtype, from_matrix, shaped};
use crate::errors::{OrRaise, with_keywords};
use crate::group::Group;
use crate::lie::{LieAlgebra, candidates};
use crate::matrices::{Compressed, Square, compressed, values};
use crate::model::Model;
use crate::options::{Keywords, SYMMETRIES};
use crate::task::Task;

#[pyclass(frozen, module = "algdiv._native")]
pub(crate) struct Blocks {
    blocks: ad::Blocks,
    title: String,
    names: Option<Vec<String>>,
}

/// The eigenvalues, the block of each, the vectors, and whether the matrix is Hermitian.
type Spectrum = (Py<PyAny>, Py<PyAny>, Option<Py<PyAny>>, bool);

pub(crate) fn options(keywords: &Keywords<'_>) -> PyResult<BlocksOptions> {
    let mut options = BlocksOptions::default();
    keywords.choose(&mut options, "symmetry", &SYMMETRIES, BlocksOptions::symmetry)?;
    keywords.set(&mut options, "sites", |options, sizes: Vec<usize>| options.sites(&sizes))?;
    keywords.set(&mut options, "group", |options, group: Py<Group>| {
        options.group(group.get().0.clone())
    })?;
    keywords.set(&mut options, "tolerance", BlocksOptions::tolerance)?;
    keywords.set(&mut options, "seed", BlocksOptions::seed)?;
    keywords.set(&mut options, "work_limit", BlocksOptions::work_limit)?;
    Ok(match keywords.get::<Bound<'_, PyAny>>("coordinates")? {
        Some(points) => options.coordinates(Matrix::new(&points)?.view()?),
        None => options,
    })
}

fn split<T: Scalar + Element>(
    py: Python<'_>,
    matrices: &[Bound<'_, PyAny>],
    keywords: &Keywords<'_>,
    task: &Task,
) -> PyResult<ad::Blocks> {
    let sparse = |matrix| Square::<T>::new(matrix)?.into_sparse(py);
    let matrices = matrices.iter().map(sparse).collect::<PyResult<Vec<_>>>()?;
    let options = options(keywords)?;
    let candidates = candidates(keywords, &options, matrices[0].size())?;
    let options = candidates.into_iter().fold(options, BlocksOptions::candidates);
    task.run(py, || ad::Blocks::new(matrices, &options))?.or_raise()
}

impl Blocks {
    fn answer(&self) -> BlocksAnswer<'_> {
        BlocksAnswer::new(&self.blocks, &self.title).names(self.names.as_deref())
    }
}

#[pymethods]
impl Blocks {
    /// The matrices are all real or all complex.
    #[new]
    fn new(
        py: Python<'_>,
        matrices: Vec<Bound<'_, PyAny>>,
        title: String,
        names: Option<Vec<String>>,
        keywords: Keywords<'_>,
        task: &Task,
    ) -> PyResult<Self> {
        let first = matrices.first().ok_or("there is no matrix; give one or more").or_raise()?;
        let blocks = by_dtype!(values(first)?, [f64, c64], split(py, &matrices, &keywords, task))?;
        Ok(Self { blocks, title, names })
    }

    /// Each block's label, size, copies and first coefficient, and whether it is real.
    fn outlines(&self) -> Vec<(&str, usize, usize, usize, bool)> {
        let all = self.blocks.blocks().iter();
        all.map(|b| (b.label(), b.size(), b.copies(), b.coefficients().start, b.is_real()))
            .collect()
    }

    fn find(&self, label: &str) -> PyResult<usize> {
        self.blocks.find(label).or_raise()
    }

    fn group(&self) -> Group {
        Group(self.blocks.group().clone())
    }

    fn algebra(&self) -> Option<LieAlgebra> {
        self.blocks.algebra().cloned().map(LieAlgebra)
    }

    fn spin(&self, block: usize) -> Option<f64> {
        self.blocks.blocks().get(block)?.spin()
    }

    fn model(&self) -> Model {
        self.blocks.model().clone().into()
    }

    fn warnings(&self, py: Python<'_>) -> Vec<String> {
        py.detach(|| self.answer().warnings()).iter().map(|text| with_keywords(text)).collect()
    }

    fn render(&self, py: Python<'_>, form: &str, task: &Task) -> PyResult<String> {
        let render = || match form {
            "json" => Ok(self.answer().json()),
            "html" => self.answer().html(),
            _ => Ok(self.answer().text(form == "verbose").to_string()),
        };
        task.run(py, render)?.or_raise()
    }

    fn block(
        &self,
        py: Python<'_>,
        matrix: usize,
        block: usize,
        task: &Task,
    ) -> PyResult<Compressed> {
        compressed(py, &task.run(py, || self.blocks.block(matrix, block))?.or_raise()?)
    }

    /// A matrix as it was `given`, `symmetrized`, or as its `quotient`.
    fn whole(
        &self,
        py: Python<'_>,
        matrix: usize,
        form: &str,
        task: &Task,
    ) -> PyResult<Compressed> {
        let make = match form {
            "symmetrized" => ad::Blocks::symmetrized,
            "quotient" => ad::Blocks::quotient,
            _ => ad::Blocks::matrix,
        };
        compressed(py, &task.run(py, || make(&self.blocks, matrix))?.or_raise()?)
    }

    fn spectrum(&self, py: Python<'_>, keywords: Keywords<'_>, task: &Task) -> PyResult<Spectrum> {
        let mut options = SpectrumOptions::default();
        keywords.set(&mut options, "matrix", SpectrumOptions::matrix)?;
        keywords.set(&mut options, "metric", SpectrumOptions::generalized)?;
        keywords.set(&mut options, "block", SpectrumOptions::block)?;
        keywords.set(&mut options, "redundant", SpectrumOptions::redundant)?;
        keywords.set(&mut options, "vectors", SpectrumOptions::vectors)?;
        let spectrum = task.run(py, || self.blocks.spectrum(&options))?.or_raise()?;
        let shape = [spectrum.values().len()];
        Ok((
            shaped(py, spectrum.values().to_vec(), &shape)?,
            shaped(py, spectrum.blocks().iter().map(|&block| block as isize).collect(), &shape)?,
            spectrum.vectors().map(|vectors| from_matrix(py, vectors)).transpose()?,
            spectrum.is_hermitian(),
        ))
    }
}
