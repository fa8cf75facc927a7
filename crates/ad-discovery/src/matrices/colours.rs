//! Tiles as the colours of a sparse graph.

use ad_groups::{Classes, Colouring};
use ad_linalg::Scalar;

use super::tiles::{Tiles, norm};
use crate::Error;
use crate::exact::{Values, refine};

/// What is read from a tile.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Features {
    /// Every entry: permutations alone keep the colours.
    Entries,
    /// What no turn can change: each matrix's norm, and on the diagonal its trace.
    Norms,
}

/// The distinct values of each feature, ready to be cut into levels.
pub(super) struct Reading<'a, T> {
    tiles: &'a Tiles<T>,
    features: Features,
    /// The number of features of every tile. Those after them are traces.
    count: usize,
    pub(super) values: Values,
}

pub(super) struct Colours {
    pub(super) vertices: Vec<u32>,
    /// For each tile; 0 if it is as good as absent.
    pub(super) arcs: Vec<u32>,
}

impl<'a, T: Scalar> Reading<'a, T> {
    const PARTS: usize = 1 + T::IS_COMPLEX as usize;

    pub(super) fn new(tiles: &'a Tiles<T>, features: Features) -> Self {
        let (count, traces) = match features {
            Features::Entries => (tiles.matrices * tiles.sites.largest().pow(2) * Self::PARTS, 0),
            Features::Norms => (tiles.matrices, tiles.matrices * Self::PARTS),
        };
        let mut reading = Self { tiles, features, count, values: Values::default() };
        let own = &reading;
        let list =
            |feature| (0..own.len(feature)).map(move |at| own.value(feature, at)).chain([0.0]);
        let lists =
            (0..count + traces).map(|feature| Values::distinct(list(feature), tiles.sites.count()));
        reading.values = Values::new(lists.collect());
        reading
    }

    fn len(&self, feature: usize) -> usize {
        if feature < self.count { self.tiles.targets.len() } else { self.tiles.sites.count() }
    }

    #[inline]
    fn value(&self, feature: usize, at: usize) -> f64 {
        let tiles = self.tiles;
        let part = |x: T, feature: usize| {
            if feature.is_multiple_of(Self::PARTS) { x.re() } else { x.im() }
        };
        match (self.features, feature.checked_sub(self.count)) {
            (Features::Entries, _) => tiles.data[tiles.whole(at)]
                .get(feature / Self::PARTS)
                .map_or(0.0, |&x| part(x, feature)),
            (Features::Norms, None) => norm(&tiles.data[tiles.span(at, feature)]),
            (Features::Norms, Some(trace)) => {
                let entries = &tiles.data[tiles.span(self.diagonal(at), trace / Self::PARTS)];
                part(entries.iter().step_by(tiles.sites.size(at) + 1).copied().sum(), trace)
            }
        }
    }

    fn diagonal(&self, site: usize) -> usize {
        self.tiles.find(site, site).expect("the pattern has the whole diagonal")
    }

    /// The level of a feature in each tile or site, where that of zero is 0.
    fn levels(&self, feature: usize, gap: f64) -> impl Iterator<Item = u32> {
        let mut level = self.values.leveller(feature, gap, self.tiles.sites.count());
        let zero = level(0.0);
        (0..self.len(feature)).map(move |at| level(self.value(feature, at)) ^ zero)
    }

    /// Values within `gap` of each other share a colour, and so do chains of them.
    pub(super) fn colours(&self, gap: f64) -> Colours {
        let mut arcs: Vec<u32> = self.levels(0, gap).collect();
        (1..self.count).for_each(|feature| refine(arcs.iter_mut(), self.levels(feature, gap)));
        let sites = 0..self.tiles.sites.count();
        let mut vertices: Vec<u32> = sites.clone().map(|site| arcs[self.diagonal(site)]).collect();
        for trace in self.count..self.values.count() {
            refine(vertices.iter_mut(), self.levels(trace, gap));
        }
        for classes in &self.tiles.classes {
            refine(vertices.iter_mut(), classes.iter().copied());
        }
        if self.tiles.sites.largest() > 1 {
            refine(vertices.iter_mut(), sites.map(|site| self.tiles.sites.size(site) as u32));
        }
        Colours { vertices, arcs }
    }

    /// For real sites of one variable, read by norms: adds the sign of each arc as its lowest bit.
    /// That is the sign in the first matrix that has the arc; the others' go into the colour.
    pub(super) fn add_signs(&self, colours: &mut Colours, gap: f64) {
        let mut leading: Vec<Option<bool>> = vec![None; colours.arcs.len()];
        for matrix in 0..self.count {
            let opposed = self.levels(matrix, gap).zip(&mut leading).enumerate().map(
                |(tile, (level, leading))| {
                    let is_negative = self.tiles.data[tile * self.count + matrix].re() < 0.0;
                    u32::from(level != 0 && *leading.get_or_insert(is_negative) != is_negative)
                },
            );
            if matrix == 0 {
                opposed.for_each(drop)
            } else {
                refine(colours.arcs.iter_mut(), opposed)
            }
        }
        let signs = leading.into_iter().map(|leading| u32::from(leading == Some(true)));
        colours.arcs.iter_mut().zip(signs).for_each(|(colour, sign)| *colour = *colour << 1 | sign);
    }
}

impl Colours {
    pub(super) fn rows<'a, T>(
        &'a self,
        tiles: &'a Tiles<T>,
    ) -> (&'a [usize], &'a [u32], &'a [u32]) {
        (&tiles.starts, &tiles.targets, &self.arcs)
    }

    pub(super) fn colouring<T>(&self, tiles: &Tiles<T>) -> Result<Colouring, Error> {
        Ok(Colouring::from_rows(self.vertices.clone(), self.rows(tiles))?)
    }

    /// Whether each arc's colour here decides its colour in `finer`.
    pub(super) fn decide<T: Scalar>(&self, finer: &Self, tiles: &Tiles<T>) -> bool {
        let mut decided = vec![None; self.arcs.iter().max().map_or(0, |&most| most as usize + 1)];
        let mut holds = true;
        tiles.each_tile(|site, tile| {
            holds &= tiles.targets[tile] as usize == site
                || *decided[self.arcs[tile] as usize].get_or_insert(finer.arcs[tile])
                    == finer.arcs[tile];
        });
        holds
    }

    /// The connected component of each site, and the most that a sign on one changes an entry.
    pub(super) fn sectors<T: Scalar>(&self, tiles: &Tiles<T>) -> (Vec<u32>, f64) {
        let (mut classes, mut largest) = (Classes::singletons(self.vertices.len()), 0.0f64);
        let mut left = self.vertices.len();
        tiles.each_tile(|site, tile| {
            if left > 1 && self.arcs[tile] != 0 {
                left -= usize::from(classes.merge(site as u32, tiles.targets[tile]));
            }
        });
        if left > 1 {
            tiles.each_tile(|site, tile| {
                if self.arcs[tile] == 0 && !classes.together(site as u32, tiles.targets[tile]) {
                    largest = largest.max(norm(&tiles.data[tiles.whole(tile)]));
                }
            });
        }
        (classes.labels().0, 2.0 * largest)
    }
}
