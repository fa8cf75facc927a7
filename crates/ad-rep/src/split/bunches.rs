//! Interchangeable branches: twins, equal subtrees, the two halves under a mirror.
//!
//! A *bunch* is a grid of points whose columns, the branches, the group exchanges freely. If the
//! other generators map bunches to bunches, a Helmert transform across the branches leaves two
//! smaller actions: one on the means of the rows, and one on their contrasts. Branches at least
//! double in each round, so there are few rounds.

use std::collections::BTreeMap;

use ad_groups::Classes;
use ad_linalg::{Scalar, SparseMatrix};

use super::frames::Frames;
use super::{Builder, Grouped, Node, Problem, Reduction, Request, sectors, swaps};
use crate::action::UNTURNED;
use crate::{Error, Motion, Sites};

const NONE: u32 = u32::MAX;

/// Where a point lies. Rows are numbered through all the bunches.
#[derive(Clone, Copy, Debug)]
struct Place {
    bunch: u32,
    row: u32,
    branch: u32,
}

const OUTSIDE: Place = Place { bunch: NONE, row: NONE, branch: 0 };

struct Bunch {
    branches: usize,
    /// Row by row.
    points: Vec<u32>,
    /// The candidates that exchange its branches.
    swaps: Vec<u32>,
}

pub(super) struct Found<'a, T> {
    bunches: Vec<Bunch>,
    places: Vec<Place>,
    frames: Frames<'a, T>,
    /// The generators that belong to no bunch.
    others: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Bunches<T> {
    places: Vec<Place>,
    /// For each point, its mean and the number of points that share it.
    means: Vec<(u32, u32)>,
    of_means: (usize, Node<T>),
    /// For each row, its index among the contrasts of the bunches with as many branches.
    contrasts: Vec<u32>,
    /// By the number of branches.
    of_contrasts: BTreeMap<usize, (usize, Node<T>)>,
}

/// The bunches whose swaps no smaller generator touches, if there are any.
pub(super) fn find<'a, T: Scalar>(problem: &Problem<'a, T>) -> Option<Found<'a, T>> {
    if problem.sites.largest() > 1 {
        return None;
    }
    let (n, (origins, generators)): (_, (Vec<_>, Vec<_>)) =
        (problem.sites.count(), swaps::least(problem).into_iter().unzip());
    if generators.is_empty() {
        return None;
    }
    let candidates: Vec<u32> = (0..generators.len() as u32).collect();
    // Rows are orbits. Within one, no two points of three or more are moved by the same swaps.
    let (mut rows, mut wholes, mut marks) =
        (Classes::singletons(n), Classes::singletons(n), vec![0u64; n]);
    let mut stream = ad_groups::SeededStream::new(0);
    for &id in &candidates {
        let (moves, mark) = (&generators[id as usize].moves, stream.next_u64());
        for &(point, image) in moves {
            rows.merge(point, image);
            wholes.merge(moves[0].0, point);
            marks[point as usize] ^= mark;
        }
    }
    let whole = |&id: &u32| (wholes.leader(generators[id as usize].moves[0].0) as usize, id);
    let swaps = Grouped::new(n, candidates.iter().map(whole));
    let moved = (0..n as u32).filter(|&point| rows.size(point) > 1);
    let points = Grouped::new(n, moved.map(|point| (wholes.leader(point) as usize, point)));

    let (places, frames) = (vec![OUTSIDE; n], Frames::new(problem));
    let mut found = Found { bunches: Vec::new(), places, frames, others: Vec::new() };
    let mut row_count = 0;
    for leader in (0..n).filter(|&leader| !points.of(leader).is_empty()) {
        let (mut points, swaps) = (points.of(leader).to_vec(), swaps.of(leader).to_vec());
        let branches = rows.size(points[0]);
        if points.iter().all(|&point| rows.size(point) == branches) {
            points.sort_by_key(|&point| (rows.leader(point), marks[point as usize]));
            for (index, &point) in (0..).zip(&points) {
                let (row, branch) = (row_count + index / branches as u32, index % branches as u32);
                found.places[point as usize] =
                    Place { bunch: found.bunches.len() as u32, row, branch };
            }
            row_count += (points.len() / branches) as u32;
            found.bunches.push(Bunch { branches, points, swaps });
            if !found.aligns_last(problem, &generators) {
                found.dissolve(found.bunches.len() - 1);
            }
        }
    }
    found.keep_normal(problem, &origins);
    found.bunches.iter().any(|bunch| !bunch.points.is_empty()).then_some(found)
}

fn is_near<T: Scalar>(a: T, b: T) -> bool {
    (a - b).norm_sqr() <= UNTURNED * UNTURNED
}

impl<T: Scalar> Found<'_, T> {
    /// Whether each swap of the last bunch exchanges two branches, once signs are carried along them.
    fn aligns_last(&mut self, problem: &Problem<'_, T>, candidates: &[Motion<T>]) -> bool {
        let Bunch { branches, points, swaps } = self.bunches.last().expect("one was just added");
        let motion = |id: u32| &candidates[id as usize];
        let ends =
            |id: u32| <[u32; 2]>::from(motion(id).moves[0]).map(|p| self.places[p as usize].branch);
        let is_swap = |&id: &u32| {
            let ([a, b], moves) = (ends(id), &motion(id).moves);
            let crosses = |&(point, image): &(u32, u32)| {
                let (from, to) = (self.places[point as usize], self.places[image as usize]);
                from.row == to.row && [(a, b), (b, a)].contains(&(from.branch, to.branch))
            };
            a != b && moves.len() * branches == 2 * points.len() && moves.iter().all(crosses)
        };
        if !swaps.iter().all(is_swap) {
            return false;
        }
        if !self.frames.is_turned() {
            return true;
        }
        let at = Grouped::new(
            *branches,
            swaps.iter().flat_map(|&id| ends(id).map(|b| (b as usize, id))),
        );
        let (mut is_reached, mut pending) = (vec![false; *branches], vec![0]);
        is_reached[0] = true;
        while let Some(branch) = pending.pop() {
            for &id in at.of(branch as usize) {
                let other = ends(id)[0] ^ ends(id)[1] ^ branch;
                if !std::mem::replace(&mut is_reached[other as usize], true) {
                    pending.push(other);
                    let leaving = motion(id)
                        .parts(problem.sites)
                        .filter(|part| self.places[part.0].branch == branch);
                    leaving.for_each(|(point, image, turn)| self.frames.carry(point, image, turn));
                }
            }
        }
        let mut parts = swaps.iter().flat_map(|&id| motion(id).parts(problem.sites));
        parts.all(|(point, image, turn)| is_near(self.frames.phase(point, image, turn), T::ONE))
    }

    fn dissolve(&mut self, bunch: usize) {
        let Bunch { points, swaps, .. } = &mut self.bunches[bunch];
        points.drain(..).for_each(|point| self.places[point as usize] = OUTSIDE);
        swaps.clear();
    }

    /// Dissolves bunches until every other generator maps each grid onto a grid.
    fn keep_normal(&mut self, problem: &Problem<'_, T>, origins: &[Option<usize>]) {
        let mut images: Vec<(u32, T)> =
            (0..self.places.len() as u32).map(|p| (p, T::ONE)).collect();
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            let mut is_other = vec![true; problem.generators.len()];
            self.bunches
                .iter()
                .flat_map(|bunch| &bunch.swaps)
                .filter_map(|&id| origins[id as usize])
                .for_each(|id| is_other[id] = false);
            self.others = (0..is_other.len()).filter(|&id| is_other[id]).collect();
            let mut checked_by = vec![usize::MAX; self.bunches.len()];
            for id in (0..is_other.len()).filter(|&id| is_other[id]) {
                let motion = &problem.generators[id];
                if motion.moves.iter().all(|&(point, _)| self.places[point as usize].bunch == NONE)
                {
                    continue;
                }
                for (point, image, turn) in motion.parts(problem.sites) {
                    images[point] = (image as u32, self.frames.phase(point, image, turn));
                }
                for &(point, _) in &motion.moves {
                    let bunch = self.places[point as usize].bunch as usize;
                    if checked_by.get_mut(bunch).is_some_and(|by| std::mem::replace(by, id) != id)
                        && !self.is_mapped_whole(&self.bunches[bunch], &images)
                    {
                        self.dissolve(bunch);
                        is_settled = false;
                    }
                }
                motion
                    .moves
                    .iter()
                    .for_each(|&(point, _)| images[point as usize] = (point, T::ONE));
            }
        }
    }

    /// Whether rows go to rows of one bunch, each with one phase, and branches to branches. Two
    /// branches may cross in some rows only, which shows as a sign on their contrast.
    fn is_mapped_whole(&self, bunch: &Bunch, images: &[(u32, T)]) -> bool {
        let image =
            |point: u32| (self.places[images[point as usize].0 as usize], images[point as usize].1);
        let target = image(bunch.points[0]).0.bunch;
        let is_alike = |other: &Bunch| {
            (other.branches, other.points.len()) == (bunch.branches, bunch.points.len())
        };
        self.bunches.get(target as usize).is_some_and(is_alike)
            && bunch.points.chunks(bunch.branches).all(|row| {
                let (start, phase) = image(row[0]);
                row.iter().zip(&bunch.points).all(|(&point, &above)| {
                    let (place, own) = image(point);
                    (place.bunch, place.row) == (target, start.row)
                        && is_near(own, phase)
                        && (bunch.branches == 2 || place.branch == image(above).0.branch)
                })
            })
    }
}

/// Of the bunches with one number of branches: the rows, the sector of each, and the generators.
type Contrasts<'a, T> = (Vec<&'a [u32]>, Vec<u32>, Vec<Motion<T>>);

pub(super) fn split<T: Scalar>(
    builder: &mut Builder<'_>,
    problem: Problem<'_, T>,
    Found { bunches, places, frames, others }: Found<'_, T>,
) -> Result<Node<T>, Error> {
    let (first, layer) = (builder.shapes.len(), problem.layer + 2);
    // A row's mean takes the slot of its point in branch 0.
    let leaders: Vec<usize> =
        (0..places.len()).filter(|&point| places[point].branch == 0).collect();
    let mut means = vec![(0, 1); places.len()];
    leaders.iter().zip(0..).for_each(|(&point, mean)| means[point].0 = mean);
    let row_count =
        places.iter().map(|place| place.row.wrapping_add(1) as usize).max().unwrap_or(0);
    let mut contrasts = vec![0; row_count];
    let mut kinds: BTreeMap<usize, Contrasts<'_, T>> = BTreeMap::new();
    for Bunch { branches, points, .. } in bunches.iter().filter(|bunch| !bunch.points.is_empty()) {
        let (rows, sectors, _) = kinds.entry(*branches).or_default();
        let sector = sectors.last().map_or(0, |last| last + 1);
        for row in points.chunks(*branches) {
            let mean = (means[row[0] as usize].0, *branches as u32);
            row.iter().for_each(|&point| means[point as usize] = mean);
            contrasts[places[row[0] as usize].row as usize] = rows.len() as u32;
            rows.push(row);
            sectors.push(sector);
            for copy in problem.copies() {
                builder.layers.push::<T>(
                    layer - 1,
                    row.iter().map(|&point| copy[point as usize]),
                    &[],
                );
            }
        }
    }

    let (mut on_means, mut parts, mut kind_parts) = (Vec::new(), Vec::new(), Vec::new());
    for id in others {
        for (point, image, turn) in problem.generators[id].parts(problem.sites) {
            let (from, to, phase) =
                (places[point], places[image], frames.phase(point, image, turn));
            if from.branch == 0 {
                parts.push((means[point].0, means[image].0, phase));
            }
            if from.branch == 0 && from.bunch != NONE {
                let branches = means[point].1 as usize;
                let phase = if branches == 2 && to.branch == 1 { -phase } else { phase };
                kind_parts.push((
                    branches,
                    (contrasts[from.row as usize], contrasts[to.row as usize], phase),
                ));
            }
        }
        on_means.extend(monomial(parts.drain(..)));
        kind_parts.sort_by_key(|part| part.0);
        for run in kind_parts.chunk_by(|a, b| a.0 == b.0) {
            kinds.entry(run[0].0).or_default().2.extend(monomial(run.iter().map(|part| part.1)));
        }
        kind_parts.clear();
    }

    let slots =
        problem.copies().flat_map(|copy| leaders.iter().map(|&point| copy[point])).collect();
    let (sites, generators) = (&Sites::single(leaders.len()), &on_means[..]);
    let of_means = (leaders.len(), builder.split(Problem { sites, generators, slots, layer })?);
    let mut of_contrasts = BTreeMap::new();
    for (branches, (rows, sector_of, generators)) in kinds {
        let mut slots = Vec::new();
        for (copy, branch) in
            problem.copies().flat_map(|copy| (1..branches).map(move |b| (copy, b)))
        {
            slots.extend(rows.iter().map(|row| copy[row[branch] as usize]));
        }
        let inner =
            Problem { sites: &Sites::single(rows.len()), generators: &generators, slots, layer };
        of_contrasts.insert(branches, (rows.len(), sectors::split(builder, inner, &sector_of)?));
    }
    let frames = frames.apply(&problem, &mut builder.layers);
    let bunches = Bunches { places, means, of_means, contrasts, of_contrasts };
    Ok(builder.node(first, frames, Reduction::Bunches(bunches)))
}

/// The motion with these `(point, image, phase)`, unless it does nothing.
fn monomial<T: Scalar>(parts: impl Iterator<Item = (u32, u32, T)>) -> Option<Motion<T>> {
    let acting = parts.filter(|&(point, image, phase)| point != image || !is_near(phase, T::ONE));
    let (moves, mut turns): (Vec<_>, Vec<T>) = acting.map(|(p, q, phase)| ((p, q), phase)).unzip();
    if turns.iter().all(|&phase| is_near(phase, T::ONE)) {
        turns = Vec::new();
    }
    (!moves.is_empty()).then(|| Motion::new(moves, turns))
}

impl<T: Scalar> Bunches<T> {
    pub(super) fn reduce(
        &self,
        matrix: &SparseMatrix<T>,
        request: &mut Request<'_>,
    ) -> Result<(), Error> {
        let (size, node) = &self.of_means;
        if !request.within(&node.components).is_empty() {
            let of_means = matrix.entries().map(|(i, j, value)| {
                let ((i, above), (j, beside)) = (self.means[i], self.means[j]);
                (i as usize, j as usize, value / (f64::from(above) * f64::from(beside)).sqrt())
            });
            node.reduce(&SparseMatrix::from_entries(*size, of_means)?, request)?;
        }
        let mut entries: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        for (i, from) in self.places.iter().enumerate().filter(|(_, place)| place.bunch != NONE) {
            let (branches, (columns, values)) = (self.means[i].1, matrix.row(i));
            let (count, entries) =
                (f64::from(branches), entries.entry(branches as usize).or_default());
            let places = columns.iter().map(|&j| self.places[j as usize]).zip(values);
            for (to, &value) in places.filter(|(to, _)| to.bunch == from.bunch) {
                let weight = (f64::from(from.branch == to.branch) - count.recip()) / (count - 1.0);
                let [row, column] =
                    [from.row, to.row].map(|row| self.contrasts[row as usize] as usize);
                entries.push((row, column, value * weight));
            }
        }
        for ((size, node), entries) in self.of_contrasts.values().zip(entries.into_values()) {
            node.reduce(&SparseMatrix::from_entries(*size, entries.iter().copied())?, request)?;
        }
        Ok(())
    }
}
