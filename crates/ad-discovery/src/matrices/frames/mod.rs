//! A frame on each site in which the matrices take a canonical form, so that a permutation's turns
//! can be read off instead of solved for.
//!
//! Each site starts as one *part*. A *cluster* holds parts of one size whose frames are tied
//! together. Always taking the strongest entries first, a cluster is split by the eigenvectors of a
//! block that is not isotropic, and two are tied by a block that is (Littlewood's reduction). In the
//! end clusters are uncoupled, and every block within one is a scalar, or over the reals a complex
//! number or quaternion. The steps are recorded. Replayed on the permuted matrices they give other
//! frames, and if any turns make the permutation a symmetry, those that match the frames do.

mod reducer;

use std::collections::BTreeMap;
use std::ops::Range;

use ad_groups::SeededStream;
use ad_linalg::{Scalar, Small};
use ad_rep::Motion;

use super::tiles::Tiles;

/// Columns `start..start + size` of a site's frame, where the size is its cluster's.
#[derive(Clone, Copy)]
struct Part {
    site: u32,
    start: u32,
}

impl Part {
    fn columns(self, size: usize) -> Range<usize> {
        self.start as usize..self.start as usize + size
    }
}

/// The block of one matrix, or of its adjoint, between two parts.
#[derive(Clone, Copy)]
struct Term {
    tile: usize,
    matrix: usize,
    is_adjoint: bool,
    ends: [(Part, usize); 2],
}

#[derive(Clone, Copy)]
enum Kind {
    /// By the eigenvectors of `B·Bᴴ`, or of the Hermitian part of `uᴴ·B` for one of the units `u`.
    Split(Option<usize>),
    /// Turns the parts at this end, so that `B` becomes positive.
    Tie(usize),
    /// What is left of `B` outside the units is a new one.
    Unit,
}

struct Step {
    kind: Kind,
    term: Term,
    cluster: usize,
    /// Those that it turns.
    parts: Range<usize>,
}

#[derive(Clone, Default)]
struct Cluster {
    size: usize,
    parts: Vec<Part>,
}

/// The recorded reduction of some tiles.
pub(super) struct Reduction {
    steps: Vec<Step>,
    parts: Vec<Part>,
    /// Those that were split or absorbed are empty.
    clusters: Vec<Cluster>,
}

/// Where a reduction leads on some data.
pub(super) struct Frames<T> {
    frames: Vec<Small<T>>,
    /// The imaginary units of the real clusters that have any.
    units: BTreeMap<usize, Vec<Small<T>>>,
}

impl<T: Scalar> Frames<T> {
    fn new(tiles: &Tiles<T>) -> Self {
        let frames =
            (0..tiles.sites.count()).map(|site| Small::identity(tiles.sites.size(site))).collect();
        Self { frames, units: BTreeMap::new() }
    }

    fn vectors(&self, (part, size): (Part, usize)) -> Small<T> {
        let frame = &self.frames[part.site as usize];
        frame.part(0..frame.rows(), part.columns(size))
    }

    /// The term's rows, against all of the other site's own axes.
    fn rows(&self, tiles: &Tiles<T>, data: &[T], term: &Term) -> Small<T> {
        let own = self.vectors(term.ends[0]);
        if term.is_adjoint {
            let entries = &data[tiles.span(tiles.mirrors[term.tile] as usize, term.matrix)];
            return Small::new(entries.len() / own.rows(), entries).times(&own).adjoint();
        }
        own.adjoint_times(&Small::new(own.rows(), &data[tiles.span(term.tile, term.matrix)]))
    }

    /// 1 and the imaginary units of a cluster.
    fn units(&self, cluster: usize, size: usize) -> Vec<Small<T>> {
        let one = Small::identity(size);
        let i = T::IS_COMPLEX.then(|| one.clone().scaled(0.0).plus(T::from_parts(0.0, 1.0), &one));
        [one]
            .into_iter()
            .chain(i)
            .chain(self.units.get(&cluster).into_iter().flatten().cloned())
            .collect()
    }

    /// Takes a step, and returns the eigenvalues if it is a split; `None` if a block is singular.
    fn take(
        &mut self,
        tiles: &Tiles<T>,
        data: &[T],
        step: &Step,
        parts: &[Part],
    ) -> Option<Vec<f64>> {
        let block = self.rows(tiles, data, &step.term).times(&self.vectors(step.term.ends[1]));
        let size = block.rows();
        let (values, turn) = match step.kind {
            Kind::Split(None) => block.times_adjoint(&block).anisotropy().eigen().ok()?,
            Kind::Split(Some(unit)) => self.units(step.cluster, size)[unit]
                .adjoint_times(&block)
                .anisotropy()
                .eigen()
                .ok()?,
            Kind::Tie(0) => (Vec::new(), block.polar()?),
            Kind::Tie(_) => (Vec::new(), block.polar()?.adjoint()),
            Kind::Unit => {
                let unit = remainder(block, &self.units(step.cluster, size)).polar()?;
                let units = self.units.entry(step.cluster).or_default();
                let third = units.first().map(|first| first.times(&unit));
                units.extend([unit].into_iter().chain(third));
                return Some(Vec::new());
            }
        };
        for &part in &parts[step.parts.clone()] {
            let (turned, frame) =
                (self.vectors((part, size)).times(&turn), &mut self.frames[part.site as usize]);
            for (i, k) in (0..size).flat_map(|k| (0..turned.rows()).map(move |i| (i, k))) {
                frame[(i, part.start as usize + k)] = turned[(i, k)];
            }
        }
        Some(values)
    }
}

/// The skew part of a real block that no unit accounts for.
fn remainder<T: Scalar>(block: Small<T>, units: &[Small<T>]) -> Small<T> {
    let skew = block.adjoint().scaled(-0.5).plus(T::from_real(0.5), &block);
    units.iter().fold(skew, |rest, unit| {
        let along = unit.dot(&rest) / unit.rows() as f64;
        rest.plus(-along, unit)
    })
}

impl Reduction {
    /// The frames of other data on the same tiles; `None` if it is plainly of another form.
    pub(super) fn replay<T: Scalar>(&self, tiles: &Tiles<T>, data: &[T]) -> Option<Frames<T>> {
        let mut frames = Frames::new(tiles);
        self.steps
            .iter()
            .all(|step| frames.take(tiles, data, step, &self.parts).is_some())
            .then_some(frames)
    }

    /// Turns that take the data of `from` to that of `to`, if any do. If `is_random`, they are
    /// composed with a random symmetry that moves no site.
    pub(super) fn turns<T: Scalar>(
        &self,
        [from, to]: [&Frames<T>; 2],
        is_random: bool,
        stream: &mut SeededStream,
    ) -> Option<Vec<Small<T>>> {
        let mut middles: Vec<Small<T>> =
            from.frames.iter().map(|frame| Small::identity(frame.rows())).collect();
        for (index, Cluster { size, parts }) in self.live() {
            if is_random || from.units.contains_key(&index) {
                let turn =
                    intertwiner([from, to].map(|frames| frames.units(index, *size)), stream)?;
                for (part, (i, j)) in parts
                    .iter()
                    .flat_map(|p| (0..size * size).map(move |k| (p, (k % size, k / size))))
                {
                    middles[part.site as usize]
                        [(part.start as usize + i, part.start as usize + j)] = turn[(i, j)];
                }
            }
        }
        let turn = |((from, to), middle): ((_, &Small<T>), _)| to.times(middle).times_adjoint(from);
        Some(from.frames.iter().zip(&to.frames).zip(&middles).map(turn).collect())
    }

    /// Generators of the symmetries that move no site: a unitary group on each cluster. The sign on
    /// a line is left out if `is_sector` accepts one of its sites and its number of variables.
    pub(super) fn kernel<T: Scalar>(
        &self,
        frames: &Frames<T>,
        is_sector: impl Fn(usize, usize) -> bool,
        stream: &mut SeededStream,
    ) -> Vec<Motion<T>> {
        let mut motions = Vec::new();
        for (index, Cluster { size, parts }) in self.live() {
            let mut turns = Vec::new();
            if !frames.units.contains_key(&index)
                && (*size > 1 || !is_sector(parts[0].site as usize, parts.len()))
            {
                // Random turns of a plane may all be rotations.
                let mut mirror = Small::identity(*size);
                mirror[(0, 0)] = -T::ONE;
                turns.push(mirror);
            }
            let mut random = || intertwiner([(); 2].map(|()| frames.units(index, *size)), stream);
            turns.extend(std::iter::repeat_with(&mut random).flatten().take(if *size > 1 {
                2
            } else {
                0
            }));
            for turn in turns {
                let change = turn.plus(-T::ONE, &Small::identity(*size));
                let mut on_sites = BTreeMap::new();
                for &part in parts {
                    let vectors = frames.vectors((part, *size));
                    let before = on_sites
                        .remove(&part.site)
                        .unwrap_or_else(|| Small::identity(vectors.rows()));
                    on_sites.insert(
                        part.site,
                        before.plus(T::ONE, &vectors.times(&change).times_adjoint(&vectors)),
                    );
                }
                motions.push(Motion::of_parts(
                    on_sites.into_iter().map(|(site, turn)| (site, site, turn)),
                ));
            }
        }
        motions
    }

    fn live(&self) -> impl Iterator<Item = (usize, &Cluster)> {
        self.clusters.iter().enumerate().filter(|(_, cluster)| !cluster.parts.is_empty())
    }
}

/// A random unitary that takes each unit of one list to that of the other.
fn intertwiner<T: Scalar>(
    [from, to]: [Vec<Small<T>>; 2],
    stream: &mut SeededStream,
) -> Option<Small<T>> {
    let size = from[0].rows();
    let seed = Small::from_fn(size, size, |_, _| T::standard_normal(|| stream.next_u64()));
    let terms = from.iter().zip(&to).map(|(from, to)| to.times(&seed).times_adjoint(from));
    terms.reduce(|sum, term| sum.plus(T::ONE, &term))?.polar()
}
