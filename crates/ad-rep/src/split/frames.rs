//! A basis on each site, carried from others so that the generators turn as little as they can.

use ad_linalg::{Scalar, Small, SparseMatrix};

use super::{Layers, Problem};
use crate::action::{UNTURNED, turn_of};
use crate::{Motion, Sites};

pub(super) struct Frames<'a, T> {
    sites: &'a Sites,
    /// Empty if no generator turns.
    entries: Vec<T>,
}

impl<'a, T: Scalar> Frames<'a, T> {
    pub(super) fn new(problem: &Problem<'a, T>) -> Self {
        let (sites, mut entries) = (problem.sites, Vec::new());
        if problem.generators.iter().any(|motion| !motion.turns.is_empty()) {
            (0..sites.count())
                .for_each(|s| entries.extend(Small::<T>::identity(sites.size(s)).entries()));
        }
        Self { sites, entries }
    }

    pub(super) fn is_turned(&self) -> bool {
        !self.entries.is_empty()
    }

    fn get(&self, site: usize) -> Small<T> {
        Small::new(self.sites.size(site), &self.entries[self.sites.square(site)])
    }

    fn turned(&self, site: usize, turn: &[T]) -> Small<T> {
        turn_of(self.sites.size(site), turn).times(&self.get(site))
    }

    /// Gives `image` the frame to which `turn` takes that of `site`.
    #[inline]
    pub(super) fn carry(&mut self, site: usize, image: usize, turn: &[T]) {
        if self.is_turned() {
            let frame = self.turned(site, turn).polar().expect("a product of turns is unitary");
            self.entries[self.sites.square(image)].copy_from_slice(frame.entries());
        }
    }

    /// The turn as the frames see it. Call it only if there are any.
    pub(super) fn relative(&self, site: usize, image: usize, turn: &[T]) -> Small<T> {
        self.get(image).adjoint_times(&self.turned(site, turn))
    }

    /// The sign or phase on sites of one variable, as the frames see it.
    #[inline]
    pub(super) fn phase(&self, site: usize, image: usize, turn: &[T]) -> T {
        match self.is_turned() {
            true => {
                self.entries[image].conj() * *turn.first().unwrap_or(&T::ONE) * self.entries[site]
            }
            false => T::ONE,
        }
    }

    /// Adds the change to these frames to the problem's first layer, and returns its matrix.
    pub(super) fn apply(
        self,
        problem: &Problem<'_, T>,
        layers: &mut Layers,
    ) -> Option<SparseMatrix<T>> {
        let sites = 0..if self.is_turned() { self.sites.count() } else { 0 };
        let motion = Motion::of_parts(sites.map(|site| (site as u32, site as u32, self.get(site))));
        for copy in problem.copies() {
            for (site, _, frame) in motion.parts(self.sites) {
                layers.push(problem.layer, copy[self.sites.range(site)].iter().copied(), frame);
            }
        }
        (!motion.moves.is_empty()).then(|| motion.to_matrix(self.sites))
    }
}

/// Turns as integers, equal where they differ by rounding alone. Unequal keys only cost time.
pub(super) fn rounded<T: Scalar>(turns: &[T]) -> Vec<i64> {
    let parts = turns.iter().flat_map(|entry| [entry.re(), entry.im()]);
    parts.map(|part| (part / (4.0 * UNTURNED)).round() as i64).collect()
}
