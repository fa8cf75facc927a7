//! A commutant, with what the compiler needs beside it. Its classes of pairs are called colours.

use std::cell::OnceCell;
use std::ops::Deref;

use ad_groups::{Colouring, Group, SearchOptions, automorphisms};
use ad_linalg::{MatRef, Scalar};
use ad_rep::Commutant;

use crate::Error;

/// On one orbit, row 0 holds every colour and the diagonal is 0.
pub(super) struct Scheme {
    commutant: Commutant,
    /// How strongly the matrix at hand couples each colour. It picks among equally valid recipes
    /// the one whose frequencies follow the nearest neighbours.
    pub(super) affinities: Vec<f64>,
    group: OnceCell<Group>,
}

impl Deref for Scheme {
    type Target = Commutant;

    fn deref(&self) -> &Commutant {
        &self.commutant
    }
}

impl Scheme {
    pub(super) fn new<T: Scalar>(
        group: &Group,
        guide: Option<MatRef<'_, T>>,
    ) -> Result<Self, Error> {
        let commutant = Commutant::new::<T>(group)?;
        let affinity = |pair| guide.map_or(0.0, |matrix| matrix[pair].norm());
        let affinities = commutant.first_pairs().map(affinity).collect();
        Ok(Self { commutant, affinities, group: group.clone().into() })
    }

    /// The scheme on `points`, which become 0, 1, 2, ….
    pub(super) fn restricted_to(&self, points: &[usize]) -> Self {
        let commutant = self.commutant.restricted_to(points);
        let affinity = |(i, j): (usize, usize)| self.affinities[self.label(points[i], points[j])];
        let affinities = commutant.first_pairs().map(affinity).collect();
        Self { commutant, affinities, group: OnceCell::new() }
    }

    /// Whether every Hermitian matrix of the scheme is real.
    pub(super) fn is_symmetric(&self) -> bool {
        self.mirrors().eq(0..self.dimension())
    }

    /// On one orbit: the points that point 0 sees in each colour.
    pub(super) fn suborbits(&self) -> Vec<Vec<usize>> {
        let mut suborbits = vec![Vec::new(); self.dimension()];
        for (point, &colour) in self.row(0).iter().enumerate() {
            suborbits[colour as usize].push(point);
        }
        suborbits
    }

    /// A group that keeps the colours: the one given, or for a restriction its automorphisms.
    pub(super) fn group(&self) -> Result<&Group, Error> {
        if let Some(group) = self.group.get() {
            return Ok(group);
        }
        let colouring = Colouring::dense(self.degree(), self.labels().to_vec())?;
        let found = automorphisms(&colouring, &SearchOptions::default());
        Ok(self.group.get_or_init(|| found.into_group()))
    }
}
