//! A word in the generators for every element.

use ad_groups::ElementTable;
use ad_linalg::{Mat, c64};

use crate::Representation;
use crate::cayley::{Cayley, Edge};
use crate::dense::times;

/// Under this dimension a plain loop beats the call into the blocked product.
const SMALL: usize = 6;

/// A breadth-first tree of the Cayley graph: each element is a generator times its parent.
#[derive(Clone, Debug)]
pub(super) struct Words {
    /// The generator and the parent of each element; meaningless for the identity.
    links: Vec<(usize, usize)>,
    /// Every element but the identity with its depth, each subtree in one run.
    preorder: Vec<(usize, usize)>,
}

impl Words {
    pub(super) fn new(elements: &ElementTable) -> Self {
        let generators = elements.generator_indices().iter().copied();
        let tree = Cayley::new(elements.len(), generators, |a, b| elements.product(a, b));
        let mut links = vec![(0, 0); elements.len()];
        let mut children = vec![Vec::new(); elements.len()];
        for &Edge { child, parent, letter } in &tree.edges {
            links[child as usize] = (tree.letters[letter as usize], parent as usize);
            children[parent as usize].push(child as usize);
        }
        let (mut preorder, mut stack) = (Vec::new(), vec![(0, 0)]);
        while let Some((element, depth)) = stack.pop() {
            preorder.push((element, depth));
            stack.extend(children[element].iter().map(|&child| (child, depth + 1)));
        }
        preorder.remove(0);
        Self { links, preorder }
    }

    pub(super) fn evaluate(&self, irrep: &Representation<c64>, mut element: usize) -> Mat<c64> {
        let mut matrix = Mat::identity(irrep.degree(), irrep.degree());
        while element != 0 {
            let (letter, parent) = self.links[element];
            matrix = times(matrix.as_ref(), irrep.generators()[letter].as_ref());
            element = parent;
        }
        matrix
    }

    /// Calls `visit` with each element and the first `width` columns of its matrix, end to end.
    pub(super) fn walk(
        &self,
        irrep: &Representation<c64>,
        width: usize,
        mut visit: impl FnMut(usize, &[c64]),
    ) {
        let (d, size) = (irrep.degree(), irrep.degree() * width);
        // The matrices on the path from the identity.
        let mut path = vec![c64::default(); size];
        (0..width).for_each(|k| path[k * d + k].re = 1.0);
        visit(0, &path);
        for &(element, depth) in &self.preorder {
            path.resize(path.len().max((depth + 1) * size), c64::default());
            let (parent, child) = path[(depth - 1) * size..][..2 * size].split_at_mut(size);
            multiply(&irrep.generators()[self.links[element].0], parent, child);
            visit(element, child);
        }
    }
}

/// `result ← a·b`, with `b` and `result` stored column by column.
fn multiply(a: &Mat<c64>, b: &[c64], result: &mut [c64]) {
    let d = a.nrows();
    if d < SMALL {
        for (result, column) in result.chunks_exact_mut(d).zip(b.chunks_exact(d)) {
            for (i, entry) in result.iter_mut().enumerate() {
                *entry = column.iter().enumerate().map(|(k, x)| a[(i, k)] * x).sum();
            }
        }
    } else {
        let b = ad_linalg::MatRef::from_column_major_slice(b, d, b.len() / d);
        let product = times(a.as_ref(), b);
        for (k, column) in result.chunks_exact_mut(d).enumerate() {
            column.copy_from_slice(product.col_as_slice(k));
        }
    }
}
