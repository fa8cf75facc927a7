use std::fmt;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::Error;
use crate::arithmetic::gcd;
use crate::limits::{check_degree_up_to, check_point};

/// A bijection of the points `0..degree`, stored as the list of their images.
///
/// In `a.compose(&b)`, `b` acts first. Points past the degree count as fixed, so permutations of
/// different degrees compose, though they never compare equal. `Display` prints 0-based cycles
/// and `Ord` compares image lists.
///
/// ```
/// use ad_groups::Permutation;
///
/// let a = Permutation::from_images(vec![1, 0, 2])?;
/// let b = Permutation::from_cycles(3, &[[1, 2]])?;
/// assert_eq!(a.compose(&b).images(), [1, 2, 0]);
/// assert_eq!(a.compose(&b).to_string(), "(0 1 2)");
/// # Ok::<(), ad_groups::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(transparent))]
pub struct Permutation {
    images: Vec<u32>,
}

impl Permutation {
    /// The permutation that sends `i` to `images[i]`.
    ///
    /// # Errors
    /// If an image is out of range or occurs twice.
    pub fn from_images(images: Vec<usize>) -> Result<Self, Error> {
        check_degree_up_to(images.len().max(1), u32::MAX as usize)?;
        check_distinct(images.iter().copied(), images.len())?;
        Ok(Self::from_valid(images.into_iter().map(|image| image as u32).collect()))
    }

    /// The product of disjoint cycles: each point goes to the next one in its cycle.
    ///
    /// # Errors
    /// If a point is out of range or occurs twice, or the degree does not fit in 32 bits.
    pub fn from_cycles(degree: usize, cycles: &[impl AsRef<[usize]>]) -> Result<Self, Error> {
        check_degree_up_to(degree.max(1), u32::MAX as usize)?;
        check_distinct(cycles.iter().flat_map(|cycle| cycle.as_ref()).copied(), degree)?;
        let mut permutation = Self::identity(degree);
        for cycle in cycles.iter().map(AsRef::as_ref) {
            for (&point, &next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                permutation.images[point] = next as u32;
            }
        }
        Ok(permutation)
    }

    /// The permutation that fixes all of `degree` points.
    pub fn identity(degree: usize) -> Self {
        Self::from_fn(degree, |point| point)
    }

    pub(crate) fn from_valid(images: Vec<u32>) -> Self {
        Self { images }
    }

    /// `image` must be a bijection of `0..degree`.
    pub(crate) fn from_fn(degree: usize, mut image: impl FnMut(usize) -> usize) -> Self {
        Self { images: (0..degree).map(|point| image(point) as u32).collect() }
    }

    /// With fixed points added up to `degree`, which must be no less than the present one.
    pub(crate) fn padded(&self, degree: usize) -> Self {
        Self::from_fn(degree, |point| self.image(point))
    }

    pub(crate) fn into_images(self) -> Vec<u32> {
        self.images
    }

    /// The number of points, fixed ones included.
    #[inline]
    pub fn degree(&self) -> usize {
        self.images.len()
    }

    /// The image of each point in turn.
    #[inline]
    pub fn images(&self) -> &[u32] {
        &self.images
    }

    /// Where `point` goes.
    #[inline]
    pub fn image(&self, point: usize) -> usize {
        self.images.get(point).map_or(point, |&image| image as usize)
    }

    /// `self ∘ first`: the permutation `i ↦ self(first(i))`.
    #[must_use]
    pub fn compose(&self, first: &Self) -> Self {
        Self::from_fn(self.degree().max(first.degree()), |point| self.image(first.image(point)))
    }

    /// The permutation that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> Self {
        Self { images: inverted(&self.images) }
    }

    /// This permutation applied `exponent` times; a negative exponent applies the inverse.
    #[must_use]
    pub fn pow(&self, exponent: i64) -> Self {
        let mut power = Self::identity(self.degree());
        for_each_cycle(&self.images, |cycle| {
            let step = exponent.rem_euclid(cycle.len() as i64) as usize;
            for (&point, &image) in cycle.iter().zip(cycle[step..].iter().chain(cycle)) {
                power.images[point as usize] = image;
            }
        });
        power
    }

    /// `p ∘ self ∘ p⁻¹`: the same motion after each point `i` is renamed `p(i)`.
    #[must_use]
    pub fn conjugated_by(&self, p: &Self) -> Self {
        let mut images = vec![0; self.degree().max(p.degree())];
        for point in 0..images.len() {
            images[p.image(point)] = p.image(self.image(point)) as u32;
        }
        Self { images }
    }

    /// Whether every point is fixed.
    pub fn is_identity(&self) -> bool {
        first_moved(&self.images).is_none()
    }

    /// Whether this is a product of an even number of swaps.
    pub fn is_even(&self) -> bool {
        is_even(&self.images)
    }

    /// The points that move, in increasing order.
    pub fn support(&self) -> Vec<usize> {
        (0..self.degree()).filter(|&point| self.image(point) != point).collect()
    }

    /// The cycles of two or more points. Each starts at its least point, and they are sorted by
    /// it. Fixed points are left out.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        let mut cycles = Vec::new();
        for_each_cycle(&self.images, |cycle| {
            cycles.push(cycle.iter().map(|&point| point as usize).collect());
        });
        cycles
    }

    /// The least positive power that is the identity.
    pub fn order(&self) -> BigUint {
        cycle_lengths(&self.images).into_iter().fold(BigUint::from(1u8), |order, length| {
            let remainder = (&order % length).to_usize().unwrap_or(0);
            order * (length / gcd(length, remainder))
        })
    }
}

pub(crate) fn check_distinct(
    points: impl Iterator<Item = usize>,
    degree: usize,
) -> Result<(), Error> {
    let mut seen = vec![false; degree];
    for point in points {
        check_point(point, degree)?;
        if std::mem::replace(&mut seen[point], true) {
            return Err(Error::RepeatedPoint { point });
        }
    }
    Ok(())
}

pub(crate) fn inverted(images: &[u32]) -> Vec<u32> {
    let mut preimages = vec![0; images.len()];
    for (point, &image) in images.iter().enumerate() {
        preimages[image as usize] = point as u32;
    }
    preimages
}

pub(crate) fn first_moved(images: &[u32]) -> Option<u32> {
    images.iter().zip(0..).find(|&(&image, point)| image != point).map(|(_, point)| point)
}

pub(crate) fn is_even(images: &[u32]) -> bool {
    let mut even = true;
    for_each_cycle(images, |cycle| even ^= cycle.len().is_multiple_of(2));
    even
}

/// The distinct lengths of the cycles of two or more points, in increasing order.
pub(crate) fn cycle_lengths(images: &[u32]) -> Vec<usize> {
    let mut lengths = Vec::new();
    for_each_cycle(images, |cycle| lengths.push(cycle.len()));
    lengths.sort_unstable();
    lengths.dedup();
    lengths
}

/// Visits the cycles of two or more points.
pub(crate) fn for_each_cycle(images: &[u32], mut visit: impl FnMut(&[u32])) {
    let mut seen = vec![false; images.len()];
    let mut cycle = Vec::new();
    for start in 0..images.len() {
        let mut point = start;
        while !std::mem::replace(&mut seen[point], true) {
            cycle.push(point as u32);
            point = images[point] as usize;
        }
        if cycle.len() > 1 {
            visit(&cycle);
        }
        cycle.clear();
    }
}

impl fmt::Display for Permutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.cycle_text(0, " "))
    }
}

impl Permutation {
    /// The cycles as GAP writes them: points from 1, separated by commas, as in `(1,2,3)(4,5)`.
    pub fn to_gap(&self) -> String {
        self.cycle_text(1, ",")
    }

    fn cycle_text(&self, first_point: usize, separator: &str) -> String {
        if self.is_identity() {
            return "()".to_owned();
        }
        let write_cycle = |cycle: &Vec<usize>| {
            let points: Vec<_> = cycle.iter().map(|p| (p + first_point).to_string()).collect();
            format!("({})", points.join(separator))
        };
        self.cycles().iter().map(write_cycle).collect()
    }
}

impl fmt::Debug for Permutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} on {}", self.degree())
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Permutation {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_images(Vec::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
