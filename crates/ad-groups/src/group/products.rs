//! Groups made of other groups.

use crate::limits::{check_degree, check_storage};
use crate::{Error, Group, Permutation};

/// Refuses a product before anything of its size is allocated.
fn check_size(degree: usize, generators: usize) -> Result<(), Error> {
    check_degree(degree)?;
    check_storage(generators, degree)
}

/// `p` on the points from `start` on, among `degree` points.
fn placed(p: &Permutation, start: usize, degree: usize) -> Permutation {
    Permutation::from_fn(degree, |i| i.checked_sub(start).map_or(i, |i| start + p.image(i)))
}

impl Group {
    /// `self x other` on pairs of points: `(a, b)` is point `a · other.degree() + b`. Its invariant
    /// matrices are sums of Kronecker products.
    ///
    /// # Errors
    /// If the result is past [`MAX_DEGREE`](crate::MAX_DEGREE) or
    /// [`MAX_STORED_IMAGES`](crate::MAX_STORED_IMAGES).
    pub fn direct_product(&self, other: &Self) -> Result<Self, Error> {
        let (n, degree) = (other.degree(), self.degree().saturating_mul(other.degree()));
        check_size(degree, self.generators().len() + other.generators().len())?;
        let slow = self.generators().iter().map(|p| on_blocks(p, n));
        let fast = other.generators().iter().map(|p| in_every_block(p, degree));
        Ok(Self::from_valid(degree, slow.chain(fast).collect(), self.order_times(other, 1)))
    }

    /// `self + other`: the same abstract product, with `self` on the first points and `other`,
    /// independently, on the points after them.
    ///
    /// # Errors
    /// As [`direct_product`](Self::direct_product).
    pub fn direct_sum(&self, other: &Self) -> Result<Self, Error> {
        let degree = self.degree() + other.degree();
        check_size(degree, self.generators().len() + other.generators().len())?;
        let first = self.generators().iter().map(|p| placed(p, 0, degree));
        let second = other.generators().iter().map(|p| placed(p, self.degree(), degree));
        Ok(Self::from_valid(degree, first.chain(second).collect(), self.order_times(other, 1)))
    }

    /// `self wr outer`: a copy of `self` acts within each block, and `outer` permutes the blocks.
    /// A point is `block · self.degree() + offset`. With a symmetric `outer` this is the hybrid
    /// wreath product.
    ///
    /// # Errors
    /// As [`direct_product`](Self::direct_product).
    pub fn wreath(&self, outer: &Self) -> Result<Self, Error> {
        let (n, degree) = (self.degree(), self.degree().saturating_mul(outer.degree()));
        let orbits = outer.orbits();
        check_size(degree, orbits.len() * self.generators().len() + outer.generators().len())?;
        let within = orbits.iter().flat_map(|orbit| {
            self.generators().iter().map(move |p| placed(p, orbit[0] * n, degree))
        });
        let generators = within.chain(outer.generators().iter().map(|p| on_blocks(p, n))).collect();
        Ok(Self::from_valid(degree, generators, outer.order_times(self, outer.degree())))
    }

    /// The symmetries of a tree with any group at each level: `levels[0] wr levels[1] wr …`, so
    /// `levels[0]` is next to the leaves and the last is at the root.
    ///
    /// # Errors
    /// As [`direct_product`](Self::direct_product).
    pub fn iterated_wreath(levels: &[Self]) -> Result<Self, Error> {
        levels.iter().try_fold(Self::trivial(1)?, |tree, level| tree.wreath(level))
    }

    /// The wreath product on tuples: a copy of `self` acts on each of `outer.degree()` coordinates
    /// (the first is slow), and `outer` permutes the coordinates.
    ///
    /// # Errors
    /// As [`direct_product`](Self::direct_product).
    pub fn wreath_product_action(&self, outer: &Self) -> Result<Self, Error> {
        let (n, axes) = (self.degree(), outer.degree());
        if n == 1 {
            return Self::trivial(1);
        }
        let degree = n.saturating_pow(axes as u32);
        let orbits = outer.orbits();
        check_size(degree, orbits.len() * self.generators().len() + outer.generators().len())?;
        let strides: Vec<usize> = (0..axes).rev().map(|axis| n.pow(axis as u32)).collect();
        let on_axis = |p, axis: usize| in_every_block(&on_blocks(p, strides[axis]), degree);
        let within =
            orbits.iter().flat_map(|orbit| self.generators().iter().map(|p| on_axis(p, orbit[0])));
        let across = outer.generators().iter().map(|p| {
            let term = |i: usize, axis: usize| i / strides[axis] % n * strides[p.image(axis)];
            Permutation::from_fn(degree, |i| (0..axes).map(|axis| term(i, axis)).sum())
        });
        Ok(Self::from_valid(degree, within.chain(across).collect(), outer.order_times(self, axes)))
    }

    /// The same group acting in step on `copies` copies of its points, laid end to end.
    ///
    /// # Errors
    /// If `copies` is 0, and as [`direct_product`](Self::direct_product).
    pub fn diagonal(&self, copies: usize) -> Result<Self, Error> {
        Self::trivial(copies)?.direct_product(self)
    }

    /// `|self| · |other|^power` if both orders are known, so that no product forces a chain.
    fn order_times(&self, other: &Self, power: usize) -> Option<num_bigint::BigUint> {
        Some(self.known_order()? * other.known_order()?.pow(power as u32))
    }
}

/// `p` permuting blocks of `size` points.
fn on_blocks(p: &Permutation, size: usize) -> Permutation {
    Permutation::from_fn(p.degree() * size, |i| p.image(i / size) * size + i % size)
}

/// `p` acting within every block of its degree.
fn in_every_block(p: &Permutation, degree: usize) -> Permutation {
    Permutation::from_fn(degree, |i| i - i % p.degree() + p.image(i % p.degree()))
}
