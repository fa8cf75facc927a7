//! Permutation groups.

use algebraic_diversity::front::{GroupDescription, spec_on_variables};
use algebraic_diversity::groups::{self, Permutation};
use algebraic_diversity::rep::{self, CharacterTable};
use algebraic_diversity::{Scalar, c64};
use numpy::Element;
use pyo3::prelude::*;

use crate::arrays::{Matrix, by_dtype, from_matrix, shaped};
use crate::errors::OrRaise;

#[pyclass(frozen, module = "algdiv._native")]
pub(crate) struct Group(pub(crate) groups::Group);

/// The values, one element of each class, and for each class or row its size, indicator and
/// multiplicity.
type Characters = (Py<PyAny>, Py<PyAny>, Vec<usize>, Vec<i8>, Vec<usize>);

fn images(py: Python<'_>, permutations: &[Permutation], degree: usize) -> PyResult<Py<PyAny>> {
    let images = permutations.iter().flat_map(Permutation::images).map(|&image| image as isize);
    shaped(py, images.collect(), &[permutations.len(), degree])
}

#[pymethods]
impl Group {
    /// With a number of variables, cycles may leave out the last ones, and use their names.
    #[staticmethod]
    fn parse(
        py: Python<'_>,
        spec: &str,
        variables: Option<usize>,
        names: Option<Vec<String>>,
    ) -> PyResult<Self> {
        let parse = || match variables {
            Some(count) => spec_on_variables(spec, count, names.as_deref()).parse(),
            None => spec.parse(),
        };
        py.detach(parse).map(Self).or_raise()
    }

    #[staticmethod]
    fn generated(degree: usize, generators: Vec<Vec<usize>>) -> PyResult<Self> {
        let generators: Result<_, _> =
            generators.into_iter().map(Permutation::from_images).collect();
        groups::Group::new(degree, generators.or_raise()?).map(Self).or_raise()
    }

    fn degree(&self) -> usize {
        self.0.degree()
    }

    /// As little-endian bytes, since Python limits the digits that it converts.
    fn order(&self, py: Python<'_>) -> Vec<u8> {
        py.detach(|| self.0.order().to_bytes_le())
    }

    fn name(&self, py: Python<'_>) -> Option<String> {
        py.detach(|| self.0.name())
    }

    fn generators(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        images(py, py.detach(|| self.0.generators()), self.0.degree())
    }

    fn cycles(&self, py: Python<'_>) -> Vec<Vec<Vec<usize>>> {
        py.detach(|| self.0.generators().iter().map(Permutation::cycles).collect())
    }

    fn elements(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        images(py, &py.detach(|| self.0.elements()).or_raise()?, self.0.degree())
    }

    fn orbits(&self, py: Python<'_>) -> Vec<Vec<usize>> {
        py.detach(|| self.0.orbits())
    }

    fn is_abelian(&self, py: Python<'_>) -> bool {
        py.detach(|| self.0.is_abelian())
    }

    fn contains(&self, py: Python<'_>, images: Vec<usize>) -> bool {
        py.detach(|| Permutation::from_images(images).is_ok_and(|p| self.0.contains(&p)))
    }

    fn is_subgroup_of(&self, py: Python<'_>, other: &Self) -> bool {
        py.detach(|| self.0.is_subgroup_of(&other.0))
    }

    fn stabilizer(&self, py: Python<'_>, point: usize) -> PyResult<Self> {
        py.detach(|| self.0.stabilizer(point)).map(Self).or_raise()
    }

    fn characters(&self, py: Python<'_>) -> PyResult<Characters> {
        let table = py.detach(|| CharacterTable::new(&self.0)).or_raise()?;
        let (count, all) = (table.class_count(), || 0..table.class_count());
        let representatives: Vec<_> = all().map(|class| table.representative(class)).collect();
        Ok((
            shaped(py, all().flat_map(|row| table.character(row)).collect(), &[count, count])?,
            images(py, &representatives, self.0.degree())?,
            all().map(|class| table.class_size(class)).collect(),
            all().map(|row| table.indicator(row)).collect(),
            all().map(|row| table.multiplicity(row)).collect(),
        ))
    }

    fn average(&self, matrix: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        fn run<T: Scalar + Element>(
            group: &groups::Group,
            matrix: &Bound<'_, PyAny>,
        ) -> PyResult<Py<PyAny>> {
            let (py, matrix) = (matrix.py(), Matrix::<T>::new(matrix)?);
            let view = matrix.view()?;
            from_matrix(py, py.detach(|| rep::reynolds(group, view)).or_raise()?.as_ref())
        }
        by_dtype!(matrix, [f64, c64], run(&self.0, matrix))
    }

    fn json(&self, py: Python<'_>) -> PyResult<String> {
        py.detach(|| GroupDescription::new(&self.0, 0).map(|group| group.json())).or_raise()
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        let text = |group: GroupDescription<'_>| group.text(false).to_string();
        py.detach(|| GroupDescription::new(&self.0, 0).map(text)).or_raise()
    }
}
