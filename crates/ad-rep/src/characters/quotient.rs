//! A listed group modulo a normal subgroup, with its conjugacy classes.

use ad_groups::{ConjugacyClasses, ElementTable};

use crate::cayley::Cayley;

/// Elements and classes count from 0, which is the identity.
pub(super) struct Quotient<'a> {
    table: &'a ElementTable,
    /// A member of each coset.
    lifts: Vec<u32>,
    /// The coset of each element of the table.
    cosets: Vec<u32>,
    class_of: Vec<u32>,
    /// A representative of each class.
    leaders: Vec<usize>,
    sizes: Vec<usize>,
}

impl<'a> Quotient<'a> {
    pub(super) fn whole(table: &'a ElementTable, classes: &ConjugacyClasses) -> Self {
        let everything: Vec<u32> = (0..table.len() as u32).collect();
        let class_of = (0..table.len()).map(|g| classes.class_of(g) as u32).collect();
        Self::with_classes(table, everything.clone(), everything, class_of)
    }

    /// This group modulo a central subgroup. `merged` gives the new class of each present one.
    pub(super) fn modulo(&self, central: &[usize], merged: impl Fn(usize) -> usize) -> Self {
        let mut coset_of = vec![u32::MAX; self.order()];
        let (mut lifts, mut class_of) = (Vec::new(), Vec::new());
        for g in 0..self.order() {
            if coset_of[g] == u32::MAX {
                central.iter().for_each(|&z| coset_of[self.product(z, g)] = lifts.len() as u32);
                lifts.push(self.lifts[g]);
                class_of.push(merged(self.class_of(g)) as u32);
            }
        }
        let cosets = self.cosets.iter().map(|&g| coset_of[g as usize]).collect();
        Self::with_classes(self.table, lifts, cosets, class_of)
    }

    fn with_classes(
        table: &'a ElementTable,
        lifts: Vec<u32>,
        cosets: Vec<u32>,
        class_of: Vec<u32>,
    ) -> Self {
        let count = class_of.iter().max().map_or(0, |&last| last as usize + 1);
        let (mut leaders, mut sizes) = (vec![0; count], vec![0; count]);
        for (g, &class) in class_of.iter().enumerate() {
            leaders[class as usize] = g;
            sizes[class as usize] += 1;
        }
        Self { table, lifts, cosets, class_of, leaders, sizes }
    }

    pub(super) fn order(&self) -> usize {
        self.lifts.len()
    }

    #[inline]
    pub(super) fn product(&self, a: usize, b: usize) -> usize {
        self.cosets[self.table.product(self.lifts[a] as usize, self.lifts[b] as usize)] as usize
    }

    #[inline]
    pub(super) fn class_of(&self, g: usize) -> usize {
        self.class_of[g] as usize
    }

    pub(super) fn cayley(&self) -> Cayley {
        let generators = self.table.generator_indices().iter().map(|&g| self.cosets[g] as usize);
        Cayley::new(self.order(), generators, |a, b| self.product(a, b))
    }

    pub(super) fn leaders(&self) -> &[usize] {
        &self.leaders
    }

    pub(super) fn sizes(&self) -> &[usize] {
        &self.sizes
    }

    /// The elements that are alone in their classes.
    pub(super) fn centre(&self) -> impl Iterator<Item = usize> {
        self.leaders.iter().zip(&self.sizes).filter(|(_, size)| **size == 1).map(|(&z, _)| z)
    }

    /// Whether each element is conjugate to its inverse, so that every character is real.
    pub(super) fn has_real_characters(&self) -> bool {
        let inverse = |g: usize| self.cosets[self.table.inverse(self.lifts[g] as usize)] as usize;
        self.leaders.iter().all(|&g| self.class_of(inverse(g)) == self.class_of(g))
    }
}
