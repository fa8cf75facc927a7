//! Actions of a group on its own elements.

use super::ElementTable;
use crate::limits::{check_degree, check_storage};
use crate::{Error, Group, MAX_DEGREE, Permutation};

impl Group {
    /// The left regular action, on the numbers of [`element_table`](Self::element_table): `g` sends
    /// `x` to `g ∘ x`. Its generators correspond to this group's.
    ///
    /// # Errors
    /// If the order is past [`MAX_DEGREE`], or the result past
    /// [`MAX_STORED_IMAGES`](crate::MAX_STORED_IMAGES).
    pub fn regular(&self) -> Result<Self, Error> {
        let order = self.order_up_to(MAX_DEGREE)?;
        check_storage(self.generators().len(), order)?;
        Ok(Self::from_valid(order, translations(&self.element_table()?), Some(order.into())))
    }

    /// The semidirect product `self ⋊ acting`. `images[h][k]` is what generator `h` of `acting`
    /// makes of generator `k` of `self`.
    ///
    /// The points are the elements of `self`, numbered as in [`element_table`](Self::element_table):
    /// `self` multiplies on the left and `acting` applies its automorphisms. If only the identity of
    /// `acting` does nothing, that is all; otherwise the points of `acting` follow, so that the order
    /// is always the product of the two. The generators are those of `self`, then of `acting`.
    ///
    /// ```
    /// use ad_groups::Group;
    ///
    /// let (seven, three) = (Group::cyclic(7)?, Group::cyclic(3)?);
    /// let doubling = vec![seven.generators()[0].pow(2)];
    /// let product = seven.semidirect(&three, &[doubling])?;
    /// assert_eq!((product.degree(), product.order()), (7, 21u8.into()));
    /// # Ok::<(), ad_groups::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a list has the wrong length, `images[h]` does not define an automorphism, the
    /// automorphisms break a relation of `acting`, or the result is too large.
    pub fn semidirect(&self, acting: &Self, images: &[Vec<Permutation>]) -> Result<Self, Error> {
        check_length("lists of images", acting.generators().len(), images.len())?;
        images
            .iter()
            .try_for_each(|list| check_length("images", self.generators().len(), list.len()))?;
        let order = self.order_up_to(MAX_DEGREE)?;
        let joint_degree = order + acting.degree();
        check_degree(joint_degree)?;
        check_storage(self.generators().len() + images.len(), joint_degree)?;
        let table = self.element_table()?;
        let extend = |(generator, images): (usize, &Vec<Permutation>)| {
            automorphism(&table, images).ok_or(Error::NotAnAutomorphism { generator })
        };
        let alone: Vec<_> = images.iter().enumerate().map(extend).collect::<Result<_, _>>()?;
        let beside = |(map, own): (&Permutation, &Permutation)| {
            let image =
                |i: usize| i.checked_sub(order).map_or(map.image(i), |i| order + own.image(i));
            Permutation::from_fn(joint_degree, image)
        };
        let joint: Vec<_> = alone.iter().zip(acting.generators()).map(beside).collect();
        // The pairs (automorphism, element) form the graph of a map only if they are no more.
        if Self::from_valid(joint_degree, joint.clone(), None).order() != acting.order() {
            return Err(Error::NotAnAction);
        }
        let is_faithful = Self::from_valid(order, alone.clone(), None).order() == acting.order();
        let (degree, maps) = if is_faithful { (order, alone) } else { (joint_degree, joint) };
        let generators =
            translations(&table).iter().map(|p| p.padded(degree)).chain(maps).collect();
        Ok(Self::from_valid(degree, generators, Some(acting.order() * order)))
    }
}

fn check_length(what: &'static str, expected: usize, found: usize) -> Result<(), Error> {
    if expected == found { Ok(()) } else { Err(Error::SizeMismatch { what, expected, found }) }
}

fn translations(table: &ElementTable) -> Vec<Permutation> {
    let translation = |&g: &usize| Permutation::from_fn(table.len(), |x| table.product(g, x));
    table.generator_indices().iter().map(translation).collect()
}

/// Extends images of the generators along every edge of the Cayley graph, if that gives a bijection.
fn automorphism(table: &ElementTable, images: &[Permutation]) -> Option<Permutation> {
    let images: Vec<usize> = images.iter().map(|p| table.index_of(p)).collect::<Option<_>>()?;
    let mut map = vec![None; table.len()];
    map[0] = Some(0);
    let mut pending = vec![(0, 0)];
    while let Some((element, image)) = pending.pop() {
        for (&generator, &its_image) in table.generator_indices().iter().zip(&images) {
            let next = (table.product(generator, element), table.product(its_image, image));
            match map[next.0].replace(next.1) {
                None => pending.push(next),
                Some(known) if known != next.1 => return None,
                Some(_) => {}
            }
        }
    }
    Permutation::from_images(map.into_iter().flatten().collect()).ok()
}
