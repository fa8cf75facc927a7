//! Generators in the form that the algorithms use: sparse when they move few points.

use std::sync::Arc;

use crate::Permutation;
use crate::classes::Classes;
use crate::permutation::inverted;

/// A permutation and its inverse, stored in proportion to its support. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Move(Arc<Tables>);

#[derive(Debug, PartialEq, Eq, Hash)]
struct Tables {
    /// The sorted support, which then indexes `images`; `None` if the point itself does.
    sparse: Option<Vec<u32>>,
    /// Forward, then backward.
    images: [Vec<u32>; 2],
}

fn is_worth_sparse(support: usize, degree: usize) -> bool {
    support * 6 <= degree && degree > 32
}

impl Move {
    pub(crate) fn new(images: &[u32]) -> Self {
        let moved = || (0..).zip(images.iter().copied()).filter(|(point, image)| point != image);
        if is_worth_sparse(moved().count(), images.len()) {
            return Self::sparse(moved().collect());
        }
        Self::dense(images.to_vec())
    }

    /// From `(point, image)` for each point that moves.
    pub(crate) fn from_pairs(degree: usize, pairs: Vec<(u32, u32)>) -> Self {
        if is_worth_sparse(pairs.len(), degree) {
            return Self::sparse(pairs);
        }
        let mut images: Vec<u32> = (0..degree as u32).collect();
        for (point, image) in pairs {
            images[point as usize] = image;
        }
        Self::dense(images)
    }

    /// The cycle through `points` in order.
    pub(crate) fn cycle(degree: usize, points: &[u32]) -> Self {
        let images = points.iter().copied().cycle().skip(1);
        Self::from_pairs(degree, points.iter().copied().zip(images).collect())
    }

    fn dense(images: Vec<u32>) -> Self {
        let preimages = inverted(&images);
        Self(Arc::new(Tables { sparse: None, images: [images, preimages] }))
    }

    fn sparse(mut pairs: Vec<(u32, u32)>) -> Self {
        pairs.sort_unstable();
        let (support, images) = pairs.iter().copied().unzip();
        pairs.sort_unstable_by_key(|&(_, image)| image);
        let preimages = pairs.iter().map(|&(point, _)| point).collect();
        Self(Arc::new(Tables { sparse: Some(support), images: [images, preimages] }))
    }

    /// The image of `point`, under the inverse if `backward`.
    #[inline]
    pub(crate) fn step(&self, point: u32, backward: bool) -> u32 {
        let images = &self.0.images[usize::from(backward)];
        match &self.0.sparse {
            None => images[point as usize],
            Some(support) => support.binary_search(&point).map_or(point, |index| images[index]),
        }
    }

    #[inline]
    pub(crate) fn image(&self, point: u32) -> u32 {
        self.step(point, false)
    }

    /// `(point, image)` for each point that moves, in increasing order of the points.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        let point = |index| self.0.sparse.as_ref().map_or(index as u32, |support| support[index]);
        let pairs = self.0.images[0].iter().enumerate().map(move |(i, &image)| (point(i), image));
        pairs.filter(|(point, image)| point != image)
    }

    /// The full image list (of the inverse if `backward`), if that is how it is stored.
    pub(crate) fn dense_images(&self, backward: bool) -> Option<&[u32]> {
        self.0.sparse.is_none().then(|| &self.0.images[usize::from(backward)][..])
    }

    /// The number of entries that one multiplication touches.
    pub(crate) fn cost(&self) -> usize {
        self.0.images[0].len()
    }

    /// Replaces `values[i]` by `values[self(i)]`, or with the inverse if `backward`.
    pub(crate) fn pull(&self, values: &mut Vec<u32>, backward: bool, scratch: &mut Vec<u32>) {
        scratch.clear();
        let source = values.as_slice();
        scratch.extend(self.0.images[usize::from(backward)].iter().map(|&i| source[i as usize]));
        match &self.0.sparse {
            None => std::mem::swap(values, scratch),
            Some(support) => {
                for (&point, &value) in support.iter().zip(scratch.iter()) {
                    values[point as usize] = value;
                }
            }
        }
    }

    /// The same motion after each point `i` is renamed `name[i]`, among `degree` points.
    pub(crate) fn renamed(&self, degree: usize, name: &[u32]) -> Self {
        let rename = |(point, image): (u32, u32)| (name[point as usize], name[image as usize]);
        Self::from_pairs(degree, self.pairs().map(rename).collect())
    }

    /// An image list with the same cycles of two or more points, but maybe on renumbered points.
    pub(crate) fn on_support(&self) -> Vec<u32> {
        let index = |image: &u32| match &self.0.sparse {
            None => *image,
            Some(support) => support.partition_point(|point| point < image) as u32,
        };
        self.0.images[0].iter().map(index).collect()
    }

    pub(crate) fn to_permutation(&self, degree: usize) -> Permutation {
        let mut word = Word::identity(degree);
        word.append(self, false);
        word.into_permutation()
    }
}

/// A permutation under construction, multiplied on the right in place.
#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub(crate) images: Vec<u32>,
    scratch: Vec<u32>,
}

impl Word {
    pub(crate) fn new(images: Vec<u32>) -> Self {
        Self { images, scratch: Vec::new() }
    }

    pub(crate) fn identity(degree: usize) -> Self {
        Self::new((0..degree as u32).collect())
    }

    pub(crate) fn reset(&mut self) {
        self.images.iter_mut().zip(0..).for_each(|(image, point)| *image = point);
    }

    /// `self ← self ∘ factor`, or with the factor's inverse if `backward`.
    pub(crate) fn append(&mut self, factor: &Move, backward: bool) {
        factor.pull(&mut self.images, backward, &mut self.scratch);
    }

    /// `self ← self ∘ factor`.
    pub(crate) fn append_images(&mut self, factor: &[u32]) {
        self.scratch.clear();
        let images = self.images.as_slice();
        self.scratch.extend(factor.iter().map(|&point| images[point as usize]));
        std::mem::swap(&mut self.images, &mut self.scratch);
    }

    pub(crate) fn into_permutation(self) -> Permutation {
        Permutation::from_valid(self.images)
    }
}

/// Moves on `degree` points, indexed by the points they may move.
#[derive(Clone, Debug)]
pub(crate) struct Action {
    degree: usize,
    moves: Vec<Move>,
    dense: Vec<u32>,
    /// For each point, the sparse moves that move it. Empty until there is one.
    sparse_at: Vec<Vec<u32>>,
}

impl Action {
    /// Drops identities.
    pub(crate) fn new(degree: usize, moves: impl IntoIterator<Item = Move>) -> Self {
        let mut action =
            Self { degree, moves: Vec::new(), dense: Vec::new(), sparse_at: Vec::new() };
        for step in moves.into_iter().filter(|step| step.pairs().next().is_some()) {
            action.push(step);
        }
        action
    }

    /// Drops identities and repeats.
    pub(crate) fn distinct(degree: usize, moves: impl IntoIterator<Item = Move>) -> Self {
        let mut seen = rustc_hash::FxHashSet::default();
        Self::new(degree, moves.into_iter().filter(|step| seen.insert(step.clone())))
    }

    pub(crate) fn push(&mut self, step: Move) {
        let id = self.moves.len() as u32;
        if let Some(support) = &step.0.sparse {
            self.sparse_at.resize(self.degree, Vec::new());
            support.iter().for_each(|&point| self.sparse_at[point as usize].push(id));
        } else {
            self.dense.push(id);
        }
        self.moves.push(step);
    }

    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    pub(crate) fn moves(&self) -> &[Move] {
        &self.moves
    }

    /// The numbers of the moves that may move any point.
    pub(crate) fn dense(&self) -> &[u32] {
        &self.dense
    }

    /// The numbers of the other moves that move `point`.
    pub(crate) fn sparse_at(&self, point: u32) -> &[u32] {
        self.sparse_at.get(point as usize).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn orbits(&self) -> Classes {
        orbits_of(self.degree, &self.moves)
    }

    /// The finest invariant partition that has all of `points` in one class (Atkinson's method).
    pub(crate) fn congruence(&self, points: &[u32]) -> Classes {
        let mut classes = Classes::singletons(self.degree);
        let mut joined: Vec<(u32, u32)> = points.windows(2).map(|p| (p[0], p[1])).collect();
        joined.retain(|&(a, b)| classes.merge(a, b));
        while let Some((a, b)) = joined.pop() {
            for &id in self.dense.iter().chain(self.sparse_at(a)).chain(self.sparse_at(b)) {
                let step = &self.moves[id as usize];
                let images = (step.image(a), step.image(b));
                if classes.merge(images.0, images.1) {
                    joined.push(images);
                }
            }
        }
        classes
    }
}

pub(crate) fn orbits_of<'a>(degree: usize, moves: impl IntoIterator<Item = &'a Move>) -> Classes {
    let mut orbits = Classes::singletons(degree);
    for (point, image) in moves.into_iter().flat_map(Move::pairs) {
        orbits.merge(point, image);
    }
    orbits
}
