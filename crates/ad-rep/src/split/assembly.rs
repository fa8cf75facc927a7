//! A block, from the entries between the orbits where its irreducible occurs.

use std::ops::Range;

use ad_linalg::{Scalar, SparseMatrix, c64};

use super::Request;
use super::orbits::{Component, Orbits, Type};
use crate::Error;

impl Orbits {
    pub(super) fn reduce<T: Scalar>(
        &self,
        matrix: &SparseMatrix<T>,
        components: &Range<usize>,
        request: &mut Request<'_>,
    ) -> Result<(), Error> {
        let mut assembly = Assembly { orbits: self, parts: vec![None; self.orbits.len()] };
        for index in request.within(components).to_vec() {
            let component = &self.components[index - components.start];
            request.blocks.push(assembly.block(matrix, component, request.is_invariant)?);
        }
        Ok(())
    }
}

struct Assembly<'a> {
    orbits: &'a Orbits,
    /// For each orbit of the present component: its first row in the block, its first column in
    /// its basis, and its number of rows.
    parts: Vec<Option<[u32; 3]>>,
}

impl Assembly<'_> {
    /// The entries that a variable has in the component's vectors on its orbit, copy by copy.
    fn entries(&self, variable: u32, copies: usize) -> Option<(usize, &[c64])> {
        let (orbit, position) = self.orbits.places[variable as usize];
        let [first, column, rows] = self.parts[orbit as usize]?.map(|x| x as usize);
        let Type { size, basis, .. } =
            &self.orbits.types[self.orbits.orbits[orbit as usize].of_type as usize];
        Some((first, &basis[position as usize * size + column..][..copies * rows]))
    }

    /// The mean over the copies of `uᴴAv`. Summed over the copies, every site of an orbit adds the
    /// same for an invariant matrix, so then the first will do.
    fn block<T: Scalar>(
        &mut self,
        matrix: &SparseMatrix<T>,
        Component { copies, is_doubled, parts }: &Component,
        is_invariant: bool,
    ) -> Result<SparseMatrix<c64>, Error> {
        let (copies, mut size) = (*copies, 0);
        for &[orbit, column, rows] in parts {
            self.parts[orbit as usize] = Some([size as u32, column, rows]);
            size += rows as usize;
        }
        let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
        // A row of `AV` for each copy, and a band of the block, on the columns that are reached.
        let (mut reached, mut index_of) = (Vec::new(), vec![usize::MAX; size]);
        let (mut images, mut band) = (Vec::new(), Vec::new());
        for &[orbit, _, rows] in parts {
            let (rows, variables) = (rows as usize, self.orbits.variables_of(orbit as usize));
            let own_type = &self.orbits.types[self.orbits.orbits[orbit as usize].of_type as usize];
            let read = if is_invariant && !is_doubled { own_type.site_size } else { own_type.size };
            for &variable in &variables[..read] {
                let (targets, entries) = matrix.row(variable as usize);
                images.fill(c64::ZERO);
                for (&target, &entry) in targets.iter().zip(entries) {
                    let Some((first, vectors)) = self.entries(target, copies) else { continue };
                    let width = vectors.len() / copies;
                    if index_of[first] == usize::MAX {
                        index_of[first] = reached.len();
                        reached.extend(first..first + width);
                        images.resize(reached.len() * copies, c64::ZERO);
                    }
                    let sums = &mut images[index_of[first] * copies..][..width * copies];
                    for (copy, vector) in vectors.chunks_exact(width).enumerate() {
                        let sums = sums[copy..].iter_mut().step_by(copies);
                        sums.zip(vector).for_each(|(sum, &v)| *sum += entry.to_c64() * v);
                    }
                }
                band.resize(reached.len() * rows, c64::ZERO);
                let (_, own) = self.entries(variable, copies).expect("its orbit is a part");
                for (sums, images) in band.chunks_exact_mut(rows).zip(images.chunks_exact(copies)) {
                    for (vector, image) in own.chunks_exact(rows).zip(images) {
                        sums.iter_mut().zip(vector).for_each(|(sum, u)| *sum += u.conj() * image);
                    }
                }
            }
            let weight = own_type.size as f64 / (read * copies) as f64;
            for row in 0..rows {
                columns.extend(reached.iter().map(|&column| column as u32));
                values.extend(band.chunks_exact(rows).map(|sums| sums[row] * weight));
                starts.push(values.len());
            }
            reached.drain(..).for_each(|column| index_of[column] = usize::MAX);
            images.clear();
            band.clear();
        }
        parts.iter().for_each(|&[orbit, ..]| self.parts[orbit as usize] = None);
        Ok(SparseMatrix::from_rows(starts, columns, values)?)
    }
}
