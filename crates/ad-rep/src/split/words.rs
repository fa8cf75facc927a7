//! Random elements of the algebra that a group's matrices generate.

use ad_groups::SeededStream;
use ad_linalg::{Mat, Scalar, Small};

use crate::Sites;
use crate::dense::gaussian;

/// Random products kept beside the generators.
const PRODUCTS: usize = 8;
const WARM_UP: usize = 3;
/// Turns lose digits as they are multiplied, so their words stay about as long as an orbit.
const SHORT_WORD: usize = 32;

/// An element on one orbit: the image of each site and, unless none turns, all their turns.
#[derive(Clone, Debug, Default)]
pub(super) struct Word<T> {
    pub(super) images: Vec<u32>,
    pub(super) turns: Vec<T>,
}

/// One type of orbit: its sites, all of one size, and what each generator does to them.
pub(super) struct Member<T> {
    pub(super) sites: Sites,
    pub(super) generators: Vec<Word<T>>,
}

impl<T: Scalar> Word<T> {
    /// `self ∘ first`.
    fn after(&self, first: &Self, sites: &Sites) -> Self {
        let images = first.images.iter().map(|&site| self.images[site as usize]).collect();
        let mut turns = Vec::with_capacity(first.turns.len());
        for (site, &middle) in first.images.iter().enumerate().filter(|_| !self.turns.is_empty()) {
            let turn =
                |word: &Self, site| Small::new(sites.largest(), &word.turns[sites.square(site)]);
            turns.extend(turn(self, middle as usize).times(&turn(first, site)).entries());
        }
        Self { images, turns }
    }

    /// Visits the row, column and value of each entry of the element's matrix.
    pub(super) fn for_each_entry(&self, sites: &Sites, mut visit: impl FnMut(usize, usize, T)) {
        for (site, &image) in self.images.iter().enumerate() {
            let (from, to) = (sites.range(site), sites.range(image as usize));
            match self.turns.get(sites.square(site)) {
                None => to.zip(from).for_each(|(i, j)| visit(i, j, T::ONE)),
                Some(turn) => {
                    let places = from.flat_map(|j| to.clone().map(move |i| (i, j)));
                    places.zip(turn).for_each(|((i, j), &entry)| visit(i, j, entry));
                }
            }
        }
    }
}

/// The same words on every member, so that equivalent irreducibles get equal eigenvalues.
pub(super) struct Words<'a, T> {
    members: &'a [Member<T>],
    /// Each with its length, and its value on each member. The generators come first.
    words: Vec<(usize, Vec<Word<T>>)>,
    max_length: usize,
    stream: &'a mut SeededStream,
}

impl<'a, T: Scalar> Words<'a, T> {
    pub(super) fn new(
        members: &'a [Member<T>],
        is_exact: bool,
        stream: &'a mut SeededStream,
    ) -> Self {
        let count = members[0].generators.len();
        let letter =
            |id: usize| (1, members.iter().map(|m| m.generators[id % count].clone()).collect());
        let longest_orbit =
            members.iter().map(|member| member.sites.count()).fold(SHORT_WORD, usize::max);
        let max_length = if is_exact { usize::MAX } else { longest_orbit + count };
        let mut words = Self {
            members,
            words: (0..count + PRODUCTS).map(letter).collect(),
            max_length,
            stream,
        };
        (0..WARM_UP).for_each(|_| words.stir());
        words
    }

    /// Multiplies each product by about half the generators, and by another product.
    fn stir(&mut self) {
        let count = self.words.len() - PRODUCTS;
        for target in count..self.words.len() {
            let mut factors: Vec<usize> =
                (0..count).filter(|_| self.stream.below(2) == 0).collect();
            factors.push(count + self.stream.below(PRODUCTS));
            for factor in factors {
                let ((own, left), (other, right)) = (&self.words[target], &self.words[factor]);
                let length = own.saturating_add(*other);
                self.words[target] = if length > self.max_length {
                    self.words[self.stream.below(count)].clone()
                } else {
                    let triples = left.iter().zip(right).zip(self.members);
                    (length, triples.map(|((a, b), member)| a.after(b, &member.sites)).collect())
                };
            }
        }
    }

    /// A random combination of the generators and of fresh products, on each member.
    pub(super) fn sample(&mut self) -> Vec<Mat<T>> {
        self.stir();
        let size = |member: &Member<T>| member.sites.variables();
        let mut sums: Vec<Mat<T>> =
            self.members.iter().map(|m| Mat::zeros(size(m), size(m))).collect();
        for (_, word) in &self.words {
            let weight = gaussian::<T>(self.stream);
            for ((word, sum), member) in word.iter().zip(&mut sums).zip(self.members) {
                word.for_each_entry(&member.sites, |i, j, entry| sum[(i, j)] += weight * entry);
            }
        }
        sums
    }
}
