//! A group as the compiler sees it: a colour for each orbit on pairs of points.

use std::cell::{OnceCell, RefCell};

use ad_groups::{Colouring, Group, SearchOptions, automorphisms};

use crate::Error;

const UNSEEN: u32 = u32::MAX;

/// The matrices to be diagonalised are those that are constant on each colour. Colours are
/// numbered by first appearance, so on one orbit, row 0 holds them all and the diagonal is 0.
pub(super) struct Scheme {
    len: usize,
    colours: Vec<u32>,
    /// The first pair of each colour, as an index into `colours`.
    firsts: Vec<u32>,
    /// How strongly the matrix at hand couples each colour. It picks among equally valid recipes
    /// the one whose frequencies follow the nearest neighbours.
    affinities: Vec<f64>,
    group: OnceCell<Group>,
    /// A slot for each colour, all `UNSEEN` between calls, so that a restriction costs its own size.
    renumbering: RefCell<Vec<u32>>,
}

impl Scheme {
    /// With `real`, a pair shares its colour with its mirror image, as in a real symmetric matrix.
    pub(super) fn of_group(group: &Group, real: bool) -> Result<Self, Error> {
        let (orbitals, len) = (group.orbitals()?, group.degree());
        let (mut numbers, mut firsts) = (Vec::with_capacity(orbitals.count()), Vec::new());
        for label in 0..orbitals.count() {
            let mirror = orbitals.transpose(label);
            if real && mirror < label {
                numbers.push(numbers[mirror]);
            } else {
                let (i, j) = orbitals.representative(label);
                numbers.push(firsts.len() as u32);
                firsts.push((i * len + j) as u32);
            }
        }
        let colours = orbitals.labels().iter().map(|&label| numbers[label as usize]).collect();
        let affinities = vec![0.0; firsts.len()];
        let group = OnceCell::from(group.clone());
        Ok(Self { len, colours, firsts, affinities, group, renumbering: RefCell::default() })
    }

    pub(super) fn set_affinities(&mut self, affinity: impl Fn(usize, usize) -> f64) {
        self.affinities = self.first_pairs().map(|(i, j)| affinity(i, j)).collect();
    }

    /// The scheme on `points`, which become 0, 1, 2, ….
    pub(super) fn restricted_to(&self, points: &[usize]) -> Self {
        let mut numbers = self.renumbering.borrow_mut();
        numbers.resize(self.count(), UNSEEN);
        let (mut colours, mut firsts, mut old) =
            (Vec::with_capacity(points.len().pow(2)), Vec::new(), Vec::new());
        for row in points.iter().map(|&i| self.row(i)) {
            for colour in points.iter().map(|&j| row[j] as usize) {
                if numbers[colour] == UNSEEN {
                    numbers[colour] = old.len() as u32;
                    old.push(colour);
                    firsts.push(colours.len() as u32);
                }
                colours.push(numbers[colour]);
            }
        }
        old.iter().for_each(|&colour| numbers[colour] = UNSEEN);
        let affinities = old.iter().map(|&colour| self.affinities[colour]).collect();
        let (group, renumbering) = Default::default();
        Self { len: points.len(), colours, firsts, affinities, group, renumbering }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// The number of colours.
    pub(super) fn count(&self) -> usize {
        self.firsts.len()
    }

    pub(super) fn colours(&self) -> &[u32] {
        &self.colours
    }

    pub(super) fn row(&self, point: usize) -> &[u32] {
        &self.colours[point * self.len..][..self.len]
    }

    pub(super) fn colour(&self, i: usize, j: usize) -> usize {
        self.colours[i * self.len + j] as usize
    }

    pub(super) fn first_pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.firsts.iter().map(|&first| (first as usize / self.len, first as usize % self.len))
    }

    /// For each colour, that of the mirror images of its pairs.
    pub(super) fn mirrors(&self) -> impl Iterator<Item = usize> {
        self.first_pairs().map(|(i, j)| self.colour(j, i))
    }

    /// Whether every Hermitian matrix of the scheme is real.
    pub(super) fn is_symmetric(&self) -> bool {
        self.mirrors().enumerate().all(|(colour, mirror)| colour == mirror)
    }

    pub(super) fn affinity(&self, colour: usize) -> f64 {
        self.affinities[colour]
    }

    /// On one orbit: the points that point 0 sees in each colour.
    pub(super) fn suborbits(&self) -> Vec<Vec<usize>> {
        let mut suborbits = vec![Vec::new(); self.count()];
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
        let colouring = Colouring::dense(self.len, self.colours.clone())?;
        let found = automorphisms(&colouring, &SearchOptions::default());
        Ok(self.group.get_or_init(|| found.into_group()))
    }
}
