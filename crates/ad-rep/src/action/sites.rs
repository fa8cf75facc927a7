use std::ops::Range;

use crate::Error;
use crate::error::check_limit;

/// The most variables in one site.
pub const MAX_SITE_SIZE: usize = 256;

/// A division of the variables into consecutive runs that move together, such as each atom's x, y
/// and z.
///
/// ```
/// let atoms = ad_rep::Sites::from_sizes(&[5, 1, 1])?;
/// assert_eq!((atoms.count(), atoms.variables(), atoms.range(1)), (3, 7, 5..6));
/// # Ok::<(), ad_rep::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sites {
    count: usize,
    /// The size of the largest site.
    size: usize,
    /// Before each site and after the last, the sums of the sizes and of their squares. Empty if
    /// all sites have one size.
    sums: Vec<(usize, usize)>,
}

impl Sites {
    /// `count` sites of `size` variables each.
    ///
    /// # Errors
    /// [`Error::Empty`] for a zero; [`Error::TooLarge`] past [`MAX_SITE_SIZE`] or
    /// [`MAX_SPARSE_SIZE`](ad_linalg::MAX_SPARSE_SIZE).
    pub fn uniform(count: usize, size: usize) -> Result<Self, Error> {
        check(size, size, count.saturating_mul(size))?;
        Ok(Self { count, size, sums: Vec::new() })
    }

    /// Sites of these sizes, in order.
    ///
    /// # Errors
    /// As [`Sites::uniform`].
    pub fn from_sizes(sizes: &[usize]) -> Result<Self, Error> {
        let (least, most) = (sizes.iter().min().unwrap_or(&0), sizes.iter().max().unwrap_or(&0));
        check(*least, *most, sizes.iter().fold(0, |sum, &size| size.saturating_add(sum)))?;
        Ok(Self::of(sizes.iter().copied()))
    }

    pub(crate) fn of(sizes: impl ExactSizeIterator<Item = usize> + Clone) -> Self {
        let (count, size) = (sizes.len(), sizes.clone().max().unwrap_or(1));
        let mut sums = Vec::new();
        if sizes.clone().any(|own| own != size) {
            sums.push((0, 0));
            sizes
                .enumerate()
                .for_each(|(k, own)| sums.push((sums[k].0 + own, sums[k].1 + own * own)));
        }
        Self { count, size, sums }
    }

    pub(crate) fn single(count: usize) -> Self {
        Self { count, size: 1, sums: Vec::new() }
    }

    /// The number of sites.
    #[inline]
    pub fn count(&self) -> usize {
        self.count
    }

    /// The number of variables in all sites together.
    pub fn variables(&self) -> usize {
        self.before(self.count).0
    }

    /// The size of the largest site.
    #[inline]
    pub fn largest(&self) -> usize {
        self.size
    }

    /// The variables of a site.
    ///
    /// # Panics
    /// It may, like indexing, if there is no such site.
    #[inline]
    pub fn range(&self, site: usize) -> Range<usize> {
        self.before(site).0..self.before(site + 1).0
    }

    /// The number of variables in a site.
    ///
    /// # Panics
    /// As [`Sites::range`].
    #[inline]
    pub fn size(&self, site: usize) -> usize {
        self.range(site).len()
    }

    /// The site of each variable.
    pub fn owners(&self) -> Vec<u32> {
        (0..self.count).flat_map(|site| self.range(site).map(move |_| site as u32)).collect()
    }

    /// Where a site's matrix lies when each has one, end to end.
    #[inline]
    pub(crate) fn square(&self, site: usize) -> Range<usize> {
        self.before(site).1..self.before(site + 1).1
    }

    #[inline]
    fn before(&self, site: usize) -> (usize, usize) {
        match self.sums.is_empty() {
            true => (site * self.size, site * self.size * self.size),
            false => self.sums[site],
        }
    }
}

fn check(least: usize, most: usize, variables: usize) -> Result<(), Error> {
    if least == 0 || variables == 0 {
        return Err(Error::Empty);
    }
    check_limit("the size of a site", most, MAX_SITE_SIZE)?;
    check_limit("the number of variables", variables, ad_linalg::MAX_SPARSE_SIZE)
}
