use rustc_hash::FxHashMap;

use crate::arithmetic::gcd;
use crate::chain::Levels;
use crate::limits::check_storage;
use crate::{Error, Group, MAX_LISTED_ORDER, Permutation, SeededStream};

/// Each base point at least doubles the order.
const LONGEST_BASE: usize = MAX_LISTED_ORDER.ilog2() as usize;
/// Levels are multiplied out together up to this many images, which stay in cache.
const MERGED_IMAGES: usize = 1 << 18;
/// A single level is multiplied out up to this many.
const LEVEL_IMAGES: usize = 1 << 23;

/// The elements of a group, numbered `0..len()` with the identity first, and their products.
///
/// An element is known by its images of a few base points, so neither the memory nor the cost of a
/// product grows much with the degree. The numbering depends only on how the group was made.
/// Methods that take a number panic, like indexing, if it is not below [`len`](Self::len).
///
/// ```
/// let table = ad_groups::Group::symmetric(4)?.element_table()?;
/// assert_eq!(table.element(table.product(5, 9)), table.element(5).compose(&table.element(9)));
/// assert_eq!(table.conjugacy_classes().count(), 5);
/// # Ok::<(), ad_groups::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ElementTable {
    levels: Levels,
    /// An element applies one factor from each stage in turn; its number holds their digits.
    stages: Vec<Stage>,
    base: Vec<u32>,
    /// Element by element. Points are below 2¹⁶.
    base_images: Vec<u16>,
    /// Coefficients of a linear hash of the base images, checked to be injective on the group.
    coefficients: Vec<u64>,
    numbers: FxHashMap<u64, u32>,
    inverses: Vec<u32>,
    orders: Vec<u32>,
    generators: Vec<usize>,
}

#[derive(Clone, Debug)]
enum Stage {
    /// The image lists of `count` factors.
    Listed { count: u32, images: Vec<u16> },
    /// A level too long to list, whose factors are read off its tree.
    Level(usize),
}

impl Group {
    /// Numbers the elements, for arithmetic and conjugacy classes.
    ///
    /// # Errors
    /// At once, if the order is past [`MAX_LISTED_ORDER`].
    pub fn element_table(&self) -> Result<ElementTable, Error> {
        let (levels, len) = self.listable_levels()?;
        let mut table = ElementTable {
            stages: stages(&levels),
            base: levels.base(),
            levels,
            base_images: Vec::new(),
            coefficients: Vec::new(),
            numbers: FxHashMap::default(),
            inverses: vec![0; len],
            orders: vec![0; len],
            generators: Vec::new(),
        };
        table.index_base_images();
        table.find_orders_and_inverses();
        table.generators =
            self.generators().iter().map(|p| table.number_by(|b| p.image(b))).collect();
        Ok(table)
    }

    /// Every element, sorted, so the identity is first.
    ///
    /// # Errors
    /// At once, if the order is past [`MAX_LISTED_ORDER`] or the list past
    /// [`MAX_STORED_IMAGES`](crate::MAX_STORED_IMAGES).
    pub fn elements(&self) -> Result<Vec<Permutation>, Error> {
        let (levels, len) = self.listable_levels()?;
        check_storage(len, self.degree())?;
        let images = (0..levels.trees().len())
            .fold(identity_images(&levels), |images, level| extended(&images, &levels, level));
        let widen = |images: &[u16]| Permutation::from_fn(images.len(), |i| images[i].into());
        let mut elements: Vec<_> = images.chunks(self.degree()).map(widen).collect();
        elements.sort_unstable();
        Ok(elements)
    }
}

fn identity_images(levels: &Levels) -> Vec<u16> {
    (0..levels.degree()).map(|point| point as u16).collect()
}

/// `u⁻¹ ∘ f` for each tree element `u` of `level` (slow) and each image list `f` in `images`.
fn extended(images: &[u16], levels: &Levels, level: usize) -> Vec<u16> {
    let tree = &levels.trees()[level];
    let mut all = Vec::with_capacity(images.len() * tree.len());
    all.extend_from_slice(images);
    let degree = levels.degree();
    let mut inverses = identity_images(levels);
    for link in &tree.links[1..] {
        let (step, parent) = (&levels.moves()[link.id as usize], link.parent as usize * degree);
        for point in 0..degree as u32 {
            inverses.push(inverses[parent + step.step(point, !link.backward) as usize]);
        }
        let inverse = &inverses[inverses.len() - degree..];
        all.extend(images.iter().map(|&point| inverse[usize::from(point)]));
    }
    all
}

fn stages(levels: &Levels) -> Vec<Stage> {
    let mut stages = Vec::new();
    for (level, tree) in levels.trees().iter().enumerate() {
        let count = tree.len() as u32;
        match stages.last_mut() {
            Some(Stage::Listed { count: so_far, images })
                if images.len() * tree.len() <= MERGED_IMAGES =>
            {
                *images = extended(images, levels, level);
                *so_far *= count;
            }
            _ if tree.len() * levels.degree() <= LEVEL_IMAGES => {
                let images = extended(&identity_images(levels), levels, level);
                stages.push(Stage::Listed { count, images });
            }
            _ => stages.push(Stage::Level(level)),
        }
    }
    stages
}

#[expect(clippy::len_without_is_empty, reason = "a group is never empty")]
impl ElementTable {
    /// The order of the group.
    pub fn len(&self) -> usize {
        self.orders.len()
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.levels.degree()
    }

    /// The numbers of the group's [`generators`](Group::generators).
    pub fn generator_indices(&self) -> &[usize] {
        &self.generators
    }

    /// Element number `index`.
    pub fn element(&self, index: usize) -> Permutation {
        let mut images = identity_images(&self.levels);
        self.apply(index, &mut images);
        Permutation::from_fn(images.len(), |point| images[point].into())
    }

    /// Where element `index` sends `point`. Points past the degree are fixed.
    pub fn image(&self, index: usize, point: usize) -> usize {
        if point >= self.degree() {
            return point;
        }
        let mut image = [point as u16];
        self.apply(index, &mut image);
        image[0].into()
    }

    /// The number of `permutation`, if it is an element.
    pub fn index_of(&self, permutation: &Permutation) -> Option<usize> {
        let key = self.key(self.base.iter().map(|&point| permutation.image(point as usize) as u16));
        let index = *self.numbers.get(&key)? as usize;
        (self.element(index) == *permutation).then_some(index)
    }

    /// The number of `a ∘ b`, in which `b` acts first.
    pub fn product(&self, a: usize, b: usize) -> usize {
        let mut images = [0; LONGEST_BASE];
        let images = &mut images[..self.base.len()];
        images.copy_from_slice(self.base_images_of(b));
        self.apply(a, images);
        self.numbers[&self.key(images.iter().copied())] as usize
    }

    /// The number of the inverse.
    pub fn inverse(&self, index: usize) -> usize {
        self.inverses[index] as usize
    }

    /// The number of a power; a negative `exponent` gives a power of the inverse.
    pub fn pow(&self, index: usize, exponent: i64) -> usize {
        let mut exponent = exponent.rem_euclid(self.orders[index].into());
        let (mut result, mut square) = (0, index);
        while exponent > 0 {
            if exponent % 2 == 1 {
                result = self.product(result, square);
            }
            (square, exponent) = (self.product(square, square), exponent / 2);
        }
        result
    }

    /// The least positive power of element `index` that is the identity.
    pub fn order_of(&self, index: usize) -> usize {
        self.orders[index] as usize
    }

    /// The numbers of at most log₂ `len()` elements that generate the group.
    pub(super) fn strong_generators(&self) -> Vec<usize> {
        let generators = self.levels.generators();
        generators.map(|(_, step)| self.number_by(|b| step.image(b as u32) as usize)).collect()
    }

    /// The number of the element that maps points by `image`.
    fn number_by(&self, image: impl Fn(usize) -> usize) -> usize {
        self.numbers[&self.key(self.base.iter().map(|&point| image(point as usize) as u16))]
            as usize
    }

    fn base_images_of(&self, index: usize) -> &[u16] {
        &self.base_images[index * self.base.len()..][..self.base.len()]
    }

    fn key(&self, base_images: impl Iterator<Item = u16>) -> u64 {
        let terms = base_images.zip(&self.coefficients).map(|(p, c)| c.wrapping_mul(p.into()));
        terms.fold(0, u64::wrapping_add)
    }

    /// Replaces each of `points` by its image under element `index`.
    fn apply(&self, index: usize, points: &mut [u16]) {
        assert!(index < self.len(), "element {index} of a group of order {}", self.len());
        let mut digits = index as u32;
        for stage in &self.stages {
            match stage {
                Stage::Listed { count, images } => {
                    let factor = &images[(digits % count) as usize * self.degree()..];
                    points.iter_mut().for_each(|point| *point = factor[usize::from(*point)]);
                    digits /= count;
                }
                Stage::Level(level) => {
                    let (tree, moves) = (&self.levels.trees()[*level], self.levels.moves());
                    let digit = digits as usize % tree.len();
                    points
                        .iter_mut()
                        .for_each(|p| *p = tree.preimage(digit, (*p).into(), moves) as u16);
                    digits /= tree.len() as u32;
                }
            }
        }
    }

    fn index_base_images(&mut self) {
        let mut all = Vec::with_capacity(self.len() * self.base.len());
        for index in 0..self.len() {
            all.extend(self.base.iter().map(|&point| point as u16));
            self.apply(index, &mut all[index * self.base.len()..]);
        }
        self.base_images = all;
        let mut stream = SeededStream::new(0);
        while self.numbers.len() < self.len() {
            self.coefficients = self.base.iter().map(|_| stream.next_u64()).collect();
            let key = |index| self.key(self.base_images_of(index).iter().copied());
            self.numbers = (0..self.len()).map(|index| (key(index), index as u32)).collect();
        }
    }

    /// One walk round a cyclic subgroup settles all its elements.
    fn find_orders_and_inverses(&mut self) {
        for index in 0..self.len() {
            if self.orders[index] != 0 {
                continue;
            }
            let next = |&power: &usize| Some(self.product(index, power)).filter(|&next| next != 0);
            let powers: Vec<usize> = std::iter::successors(Some(0), next).collect();
            let order = powers.len();
            for (exponent, &power) in powers.iter().enumerate() {
                self.orders[power] = (order / gcd(order, exponent)) as u32;
                self.inverses[power] = powers[(order - exponent) % order] as u32;
            }
        }
    }
}
