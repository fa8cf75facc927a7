//! Continuous symmetries.

use algebraic_diversity::discovery::lie::{self, LieOptions};
use algebraic_diversity::front::named_candidates;
use algebraic_diversity::{BlocksOptions, SparseMatrix, c64};
use pyo3::prelude::*;

use crate::arrays::{from_matrix, shaped};
use crate::errors::OrRaise;
use crate::matrices::{Compressed, Square, compressed};
use crate::options::Keywords;
use crate::task::Task;

/// The keyword `candidates`: names and complex matrices, for matrices of `size` rows.
pub(crate) fn candidates(
    keywords: &Keywords<'_>,
    options: &BlocksOptions,
    size: usize,
) -> PyResult<Option<Vec<SparseMatrix<c64>>>> {
    let Some(given) = keywords.get::<Vec<Bound<'_, PyAny>>>("candidates")? else { return Ok(None) };
    let (sites, mut all) = (options.resolved_sites(size).or_raise()?, Vec::new());
    for item in given {
        let Ok(name) = item.extract::<String>() else {
            all.push(Square::new(&item)?.into_sparse(item.py())?);
            continue;
        };
        let unknown =
            format!("candidates is {name:?}; give spins, spins:LEVELS, rotations or matrices");
        all.extend(
            item.py()
                .detach(|| named_candidates(&name, &sites))
                .ok_or(unknown)
                .or_raise()?
                .or_raise()?,
        );
    }
    Ok(Some(all))
}

/// The name, the residual, the structure constants and the centre.
type Facts<'a> = (Option<&'a str>, f64, Py<PyAny>, Py<PyAny>);

#[pyclass(frozen, module = "algdiv._native")]
pub(crate) struct LieAlgebra(pub(crate) lie::LieAlgebra);

#[pymethods]
impl LieAlgebra {
    /// The matrices are complex.
    #[new]
    fn new(
        py: Python<'_>,
        matrices: Vec<Bound<'_, PyAny>>,
        keywords: Keywords<'_>,
        task: &Task,
    ) -> PyResult<Self> {
        let sparse = |matrix| Square::<c64>::new(matrix)?.into_sparse(py);
        let matrices = matrices.iter().map(sparse).collect::<PyResult<Vec<_>>>()?;
        let size = matrices.first().map_or(0, SparseMatrix::size);
        let candidates =
            candidates(&keywords, &crate::blocks::options(&keywords)?, size)?.unwrap_or_default();
        let mut options = LieOptions::default();
        keywords.set(&mut options, "tolerance", LieOptions::tolerance)?;
        task.run(py, || lie::matched_algebra(&matrices, &candidates, &options))?
            .map(Self)
            .or_raise()
    }

    fn facts(&self, py: Python<'_>) -> PyResult<Facts<'_>> {
        let (algebra, d) = (&self.0, self.0.dimension());
        let constants =
            (0..d * d * d).map(|k| algebra.structure_constant(k / d / d, k / d % d, k % d));
        let constants = shaped(py, constants.collect(), &[d; 3])?;
        Ok((algebra.name(), algebra.residual(), constants, from_matrix(py, algebra.centre())?))
    }

    fn generators(&self, py: Python<'_>) -> PyResult<Vec<Compressed>> {
        self.0.generators().iter().map(|generator| compressed(py, generator)).collect()
    }
}
