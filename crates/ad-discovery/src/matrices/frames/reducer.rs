//! Chooses the steps of a reduction.

use ad_linalg::{Scalar, Small};

use super::{Cluster, Frames, Kind, Part, Reduction, Step, Term, remainder};
use crate::matrices::tiles::Tiles;

/// A split this strong needs no rival looked for.
const AMPLE: f64 = 0.2;
/// In one pass, ties must be this share of the strongest step, and splits this share of that. What
/// is tied is then nearly isotropic, or it would have been split.
const SHARE: f64 = 0.25;
/// Gaps of this share of the widest are cut together.
const WIDE_GAP: f64 = 0.3;

struct Reducer<'a, T> {
    tiles: &'a Tiles<T>,
    reduction: Reduction,
    frames: Frames<T>,
    /// The cluster of the part that starts at each variable.
    cluster_at: Vec<usize>,
    floor: f64,
}

type Offer = (f64, Kind, Term);

impl<T: Scalar> Reducer<'_, T> {
    fn cluster_of(&self, part: Part) -> usize {
        self.cluster_at[self.tiles.sites.range(part.site as usize).start + part.start as usize]
    }

    fn assign(&mut self, cluster: usize, parts: impl Iterator<Item = Part>) {
        for part in parts {
            self.cluster_at
                [self.tiles.sites.range(part.site as usize).start + part.start as usize] = cluster;
            self.reduction.clusters[cluster].parts.push(part);
        }
    }

    /// Visits the blocks above the floor in a part's rows, while `visit` asks for more.
    fn blocks(&self, own: (Part, usize), mut visit: impl FnMut(Term, Small<T>) -> bool) -> bool {
        let tiles = self.tiles;
        let terms = tiles
            .row(own.0.site as usize)
            .flat_map(|tile| (0..tiles.matrices).map(move |m| (tile, m)));
        // A tie needs only one direction, since the other part looks for it too.
        let directions = if own.1 == 1 { &[false][..] } else { &[false, true] };
        for ((tile, matrix), &is_adjoint) in
            terms.flat_map(|term| directions.iter().map(move |d| (term, d)))
        {
            let mut term = Term { tile, matrix, is_adjoint, ends: [own; 2] };
            let mut other = Part { site: tiles.targets[tile], start: 0 };
            let rows = self
                .frames
                .rows(tiles, &tiles.data, &term)
                .times(&self.frames.frames[other.site as usize]);
            while (other.start as usize) < rows.columns() {
                let size = self.reduction.clusters[self.cluster_of(other)].size;
                let block = rows.part(0..own.1, other.columns(size));
                term.ends[1] = (other, size);
                if block.norm() > self.floor && !visit(term, block) {
                    return false;
                }
                other.start += size as u32;
            }
        }
        true
    }

    /// A cluster's strongest split and its strongest new unit. Its ties go to `ties`.
    fn offers(&self, cluster: usize, ties: &mut Vec<Offer>) -> [Option<Offer>; 2] {
        let Cluster { size, parts } = &self.reduction.clusters[cluster];
        let (units, root) = (self.frames.units(cluster, *size), (*size as f64).sqrt());
        let mut best: [Option<Offer>; 2] = [None; 2];
        let mut consider = |term: Term, block: Small<T>| {
            let mut offer = |which: usize, strength: f64, kind| {
                if strength > best[which].map_or(self.floor, |best| best.0) {
                    best[which] = Some((strength, kind, term));
                }
            };
            let (norm, is_own) = (block.norm(), self.cluster_of(term.ends[1].0) == cluster);
            if !is_own && term.ends[1].1 == *size && norm / root > self.floor {
                ties.push((norm / root, Kind::Tie(0), term));
            }
            if *size > 1 {
                offer(0, block.times_adjoint(&block).anisotropy().norm() / norm, Kind::Split(None));
            }
            if *size > 1 && is_own {
                for (index, unit) in units.iter().enumerate() {
                    offer(
                        0,
                        unit.adjoint_times(&block).anisotropy().norm(),
                        Kind::Split(Some(index)),
                    );
                }
                if !T::IS_COMPLEX && units.len() < 4 {
                    offer(1, remainder(block, &units).norm() / root, Kind::Unit);
                }
            }
            best[0].is_none_or(|split| split.0 < AMPLE)
        };
        parts.iter().all(|&part| self.blocks((part, *size), &mut consider));
        best
    }

    fn record(&mut self, (_, kind, term): Offer, cluster: usize) -> Option<Vec<f64>> {
        let Reduction { steps, parts, clusters } = &mut self.reduction;
        let first = parts.len();
        parts.extend(&clusters[cluster].parts);
        let step = Step { kind, term, cluster, parts: first..parts.len() };
        let values = self.frames.take(self.tiles, &self.tiles.data, &step, parts)?;
        steps.push(step);
        Some(values)
    }

    fn split(&mut self, offer: Offer, cluster: usize) {
        let Some(values) = self.record(offer, cluster) else { return };
        let widest = values.windows(2).map(|pair| pair[0] - pair[1]).fold(0.0, f64::max);
        let (parts, mut offset) = (std::mem::take(&mut self.reduction.clusters[cluster].parts), 0);
        for run in values.chunk_by(|above, below| above - below < WIDE_GAP * widest) {
            self.reduction.clusters.push(Cluster { size: run.len(), parts: Vec::new() });
            let moved = parts.iter().map(|&part| Part { start: part.start + offset, ..part });
            self.assign(self.reduction.clusters.len() - 1, moved);
            offset += run.len() as u32;
        }
    }

    /// Kruskal's method, turning the smaller cluster. Clusters from `fresh` on were split since.
    fn tie(&mut self, mut ties: Vec<Offer>, fresh: usize) {
        ties.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (strength, _, term) in ties {
            let ends = term.ends.map(|(part, _)| self.cluster_of(part));
            if ends[0] != ends[1] && ends[0].max(ends[1]) < fresh {
                let [own, other] = ends.map(|cluster| self.reduction.clusters[cluster].parts.len());
                let smaller = usize::from(other <= own);
                if self.record((strength, Kind::Tie(smaller), term), ends[smaller]).is_some() {
                    let parts = std::mem::take(&mut self.reduction.clusters[ends[smaller]].parts);
                    self.assign(ends[1 - smaller], parts.into_iter());
                }
            }
        }
    }

    /// Takes the strongest steps open to the clusters of more than one line, or else ties the
    /// lines, which cannot affect those. False if there was no step to take.
    fn pass(&mut self, of_lines: bool) -> bool {
        let (clusters, taken) = (&self.reduction.clusters, self.reduction.steps.len());
        let is_open = |&index: &usize| {
            !clusters[index].parts.is_empty() && (clusters[index].size == 1) == of_lines
        };
        let (fresh, mut ties) = (clusters.len(), Vec::new());
        let offers: Vec<_> = (0..fresh)
            .filter(is_open)
            .map(|index| (index, self.offers(index, &mut ties)))
            .collect();
        let strengths =
            offers.iter().flat_map(|(_, best)| best).flatten().chain(&ties).map(|offer| offer.0);
        let least = if of_lines { 0.0 } else { SHARE * strengths.fold(0.0, f64::max) };
        for (cluster, best) in offers {
            match best {
                [Some(split), _] if split.0 >= SHARE * least => self.split(split, cluster),
                [_, Some(unit)] if unit.0 >= least => _ = self.record(unit, cluster),
                _ => {}
            }
        }
        ties.retain(|tie| tie.0 >= least);
        self.tie(ties, fresh);
        self.reduction.steps.len() > taken
    }
}

impl Reduction {
    /// Reduces the tiles' own data, taking what is under `floor` for noise.
    pub(in crate::matrices) fn new<T: Scalar>(tiles: &Tiles<T>, floor: f64) -> (Self, Frames<T>) {
        let sites = &tiles.sites;
        let clusters = (0..sites.count())
            .map(|site| Cluster { size: sites.size(site), parts: Vec::new() })
            .collect();
        let reduction = Self { steps: Vec::new(), parts: Vec::new(), clusters };
        let (frames, cluster_at) = (Frames::new(tiles), vec![0; sites.variables()]);
        let mut reducer = Reducer { tiles, reduction, frames, cluster_at, floor };
        for site in 0..sites.count() {
            reducer.assign(site, [Part { site: site as u32, start: 0 }].into_iter());
        }
        while reducer.pass(false) {}
        reducer.pass(true);
        (reducer.reduction, reducer.frames)
    }
}
