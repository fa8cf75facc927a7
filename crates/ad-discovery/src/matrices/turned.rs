//! Symmetries with a phase or a unitary on each site.
//!
//! The candidates keep the norms of the tiles. Each generator is lifted to turns; if one has none,
//! the subgroup that lifts is searched for.

use std::collections::HashMap;

use ad_groups::{Group, Permutation, SeededStream, automorphisms};
use ad_linalg::{Scalar, Small};
use ad_rep::{Action, Motion};

use super::colours::Colours;
use super::defect::Checker;
use super::frames::{Frames, Reduction};
use super::polish::{refine, symmetrised};
use super::tiles::{Tiles, mismatch, norm};
use super::{ActionOptions, Found};
use crate::Error;

/// Frames are read from single blocks, which can enlarge the noise about this much.
const AMPLIFIED: f64 = 30.0;
/// Past this, a mismatch is no noise at any tolerance.
const MAX_NOISE: f64 = 0.05;
/// Turns that fit this well form a group as nearly as they could be made to.
const EXACT: f64 = 2e-13;
/// Units of [`ActionOptions::work_limit`] that an entry costs in one attempt to lift.
const WORK_PER_ENTRY: u64 = 100;
/// An attempt that fails has been refined first, at the cost of about this many more.
const FAILURE: u64 = 10;
/// A trial of a tolerance may cost this many attempts.
const TRIAL: u64 = 20;

fn lift_work<T>(tiles: &Tiles<T>) -> u64 {
    WORK_PER_ENTRY * tiles.data.len() as u64
}

struct Lifter<'a, T> {
    tiles: &'a Tiles<T>,
    checker: Checker<'a, T>,
    reduction: Reduction,
    frames: Frames<T>,
    tolerance: f64,
    may_turn: bool,
    stream: SeededStream,
}

fn motion_of<T: Scalar>(permutation: &Permutation, turns: Vec<Small<T>>) -> Motion<T> {
    Motion::of_parts(
        (0..).zip(turns).map(|(site, turn)| (site, permutation.image(site as usize) as u32, turn)),
    )
}

fn permutation_of(moves: &[(u32, u32)], degree: usize) -> Result<Permutation, Error> {
    let mut images: Vec<usize> = (0..degree).collect();
    moves.iter().for_each(|&(site, image)| images[site as usize] = image as usize);
    Ok(Permutation::from_images(images)?)
}

/// The turn of every site.
fn turns_of<T: Scalar>(motion: &Motion<T>, tiles: &Tiles<T>) -> Vec<Small<T>> {
    let sites = &tiles.sites;
    let mut turns: Vec<_> =
        (0..sites.count()).map(|site| Small::identity(sites.size(site))).collect();
    for (site, _, turn) in motion.parts(sites).filter(|(.., turn)| !turn.is_empty()) {
        turns[site] = Small::new(sites.size(site), turn);
    }
    turns
}

/// Whether `g` keeps the sizes of `points` and the norms between them. A colour can be a long chain
/// of norms, each near the next, so this is news.
fn keeps_norms<T: Scalar>(tiles: &Tiles<T>, points: &[usize], g: &Permutation, slack: f64) -> bool {
    let norm_of = |tile: usize, matrix: usize| norm(&tiles.data[tiles.span(tile, matrix)]);
    points.iter().filter(|&&site| g.image(site) != site).all(|&site| {
        let is_kept = |tile: usize| {
            let (target, mut matrices) = (tiles.targets[tile] as usize, 0..tiles.matrices);
            points.binary_search(&target).is_err() || {
                let image = tiles.find(g.image(site), g.image(target));
                matrices.all(|m| {
                    (norm_of(tile, m) - image.map_or(0.0, |at| norm_of(at, m))).abs() <= slack
                })
            }
        };
        tiles.sites.size(site) == tiles.sites.size(g.image(site)) && tiles.row(site).all(is_kept)
    })
}

impl<T: Scalar> Lifter<'_, T> {
    /// The motion, or one near it, if that keeps the matrices; and its defect.
    fn verified(&mut self, mut motion: Motion<T>) -> Option<(Motion<T>, f64)> {
        const REFINEMENTS: usize = 3;
        let mut hopeless = (10.0 * AMPLIFIED * self.tolerance).min(10.0 * MAX_NOISE);
        for _ in 0..REFINEMENTS {
            let defect = self.checker.defect(&motion).worst;
            if defect <= self.tolerance || defect > std::mem::replace(&mut hopeless, 0.5 * defect) {
                return (defect <= self.tolerance).then_some((motion, defect));
            }
            let (tiles, mut turns) = (self.tiles, turns_of(&motion, self.tiles));
            let permutation = permutation_of(motion.moves(), tiles.sites.count()).ok()?;
            let pulled = tiles.pulled(tiles, &tiles.data, |site| permutation.image(site));
            refine(tiles, [&tiles.data, &pulled], &mut turns);
            motion = motion_of(&permutation, turns);
        }
        None
    }

    fn lift(&mut self, moves: Vec<(u32, u32)>) -> Option<(Motion<T>, f64)> {
        let (tiles, plain) = (self.tiles, Motion::new(moves, Vec::new()));
        let size = |site: u32| tiles.sites.size(site as usize);
        plain.moves().iter().all(|&(site, image)| size(site) == size(image)).then_some(())?;
        let defect = self.checker.defect(&plain).worst;
        if defect <= self.tolerance || !self.may_turn {
            return (defect <= self.tolerance).then_some((plain, defect));
        }
        let permutation = permutation_of(plain.moves(), tiles.sites.count()).ok()?;
        let turns = self.turns(&tiles.data, &permutation)?;
        self.verified(motion_of(&permutation, turns))
    }

    fn turns(&mut self, data: &[T], permutation: &Permutation) -> Option<Vec<Small<T>>> {
        let pulled = self.tiles.pulled(self.tiles, data, |site| permutation.image(site));
        let other = self.reduction.replay(self.tiles, &pulled)?;
        self.reduction.turns([&self.frames, &other], false, &mut self.stream)
    }

    /// The candidates that lift, and whether the work sufficed. A branch of the search ends as soon
    /// as the sites that it has placed have no turns among themselves.
    fn subgroup(&mut self, candidates: &Group, mut work: u64) -> (Group, bool) {
        let (tiles, mut parts) = (self.tiles, HashMap::new());
        let (count, floor) = (tiles.sites.count(), (AMPLIFIED * self.tolerance).min(MAX_NOISE));
        let slack = tiles.sites.largest() as f64 * self.tolerance;
        candidates.subgroup_where(|points, g| {
            work = work.checked_sub(WORK_PER_ENTRY * count as u64)?;
            if !keeps_norms(tiles, points, g, slack) {
                return Some(false);
            }
            if points.len() == count {
                work = work.checked_sub(lift_work(tiles))?;
                let moves = g.support().into_iter().map(|site| (site as u32, g.image(site) as u32));
                let is_lifted = self.lift(moves.collect()).is_some();
                work = work.saturating_sub(if is_lifted { 0 } else { FAILURE * lift_work(tiles) });
                return Some(is_lifted);
            }
            // Turns are read anew for each depth, so only where few sites make that cheap.
            if 2 * points.len() > count {
                return Some(true);
            }
            let (part, (reduction, frames)) = parts.entry(points.len()).or_insert_with(|| {
                let part = tiles.restricted_to(points).expect("a part is within the limits");
                let reduced = Reduction::new(&part, floor);
                (part, reduced)
            });
            work = work.checked_sub(WORK_PER_ENTRY * part.data.len() as u64)?;
            let mut pulled = part.pulled(tiles, &tiles.data, |index| g.image(points[index]));
            let other = reduction.replay(part, &pulled);
            let turns =
                other.and_then(|other| reduction.turns([frames, &other], false, &mut self.stream));
            Some(turns.is_some_and(|turns| {
                part.turn_back(&mut pulled, &turns);
                mismatch(&part.data, &pulled) <= 10.0 * floor
            }))
        })
    }

    /// Generators that form a group to rounding, and fit the matrices as well as any do.
    fn exact_generators(
        &mut self,
        group: &Group,
        is_sector: impl Fn(usize, usize) -> bool,
    ) -> Option<Vec<Motion<T>>> {
        let (tiles, count) = (self.tiles, self.tiles.sites.count());
        let generators: Vec<_> = group
            .supports()
            .map(|moves| permutation_of(&moves, count).ok())
            .collect::<Option<_>>()?;
        let data;
        (data, self.frames) =
            symmetrised(tiles, &self.reduction, (group, &generators), &mut self.stream)?;
        let mut motions = self.reduction.kernel(&self.frames, is_sector, &mut self.stream);
        for permutation in &generators {
            motions.push(motion_of(permutation, self.turns(&data, permutation)?));
        }
        // The averaging has also turned each site a little.
        let mut drift = turns_of(&Motion::new(Vec::new(), Vec::new()), tiles);
        refine(tiles, [&data, &tiles.data], &mut drift);
        let aligned = |motion: &Motion<T>| {
            Motion::of_parts(motion.parts(&tiles.sites).map(|(site, image, turn)| {
                let to = &drift[image];
                let turned = if turn.is_empty() {
                    to.clone()
                } else {
                    to.times(&Small::new(to.rows(), turn))
                };
                (site as u32, image as u32, turned.times_adjoint(&drift[site]))
            }))
        };
        Some(motions.iter().map(aligned).collect())
    }
}

pub(super) fn search<T: Scalar>(
    tiles: &Tiles<T>,
    colours: &Colours,
    tolerance: f64,
    options: &ActionOptions,
) -> Result<Found<T>, Error> {
    let (mut group, mut is_complete) = match &options.within {
        Some(group) => (group.clone(), true),
        None => {
            let candidates = automorphisms(&colours.colouring(tiles)?, &options.search());
            (candidates.group().clone(), candidates.is_complete())
        }
    };
    crate::error::check_size("the group's set of points", group.degree(), tiles.sites.count())?;
    let (mut sectors, mut residual) = colours.sectors(tiles);
    if residual > tolerance || !options.signed {
        (sectors, residual) = (vec![0; sectors.len()], 0.0);
    }
    let mut sector_sizes = vec![0; sectors.len()];
    sectors
        .iter()
        .enumerate()
        .for_each(|(site, &sector)| sector_sizes[sector as usize] += tiles.sites.size(site));
    let is_sector =
        |site: usize, variables: usize| sector_sizes[sectors[site] as usize] == variables;

    // What is taken for noise frees turns that move no site. If those fail, it was not noise.
    let mut floor = (AMPLIFIED * tolerance).min(MAX_NOISE);
    let (mut lifter, mut motions) = loop {
        let (reduction, frames) = Reduction::new(tiles, floor);
        let (checker, stream) = (Checker::new(tiles), SeededStream::new(options.seed));
        let mut lifter = Lifter {
            tiles,
            checker,
            reduction,
            frames,
            tolerance,
            may_turn: options.signed,
            stream,
        };
        let mut kernel = lifter.reduction.kernel(&lifter.frames, is_sector, &mut lifter.stream);
        kernel.retain(|_| options.signed);
        match kernel.into_iter().map(|motion| lifter.verified(motion)).collect::<Option<Vec<_>>>() {
            Some(kernel) => break (lifter, kernel),
            None if floor < f64::EPSILON => break (lifter, Vec::new()),
            None => floor /= 4.0,
        }
    };

    let mut lifts: Option<Vec<_>> = group.supports().map(|moves| lifter.lift(moves)).collect();
    if lifts.is_none() {
        let work = if options.is_trial { TRIAL * lift_work(tiles) } else { options.work_limit };
        let (subgroup, is_whole) = lifter.subgroup(&group, work);
        lifts = subgroup.supports().map(|moves| lifter.lift(moves)).collect();
        (group, is_complete) = (subgroup, is_complete && is_whole);
    }
    let unverified = ad_rep::Error::Unverified { what: "the turns of the sites" };
    motions.extend(lifts.ok_or(unverified.clone())?);
    let (mut motions, defects): (Vec<_>, Vec<f64>) = motions.into_iter().unzip();
    let mut worst = defects.into_iter().fold(0.0, f64::max);
    if !options.is_trial && worst > EXACT && motions.iter().any(|motion| !motion.turns().is_empty())
    {
        motions = lifter.exact_generators(&group, is_sector).ok_or(unverified)?;
        worst =
            motions.iter().map(|motion| lifter.checker.defect(motion).worst).fold(0.0, f64::max);
    }
    let action = Action::with_group(tiles.sites.clone(), motions, group)?.with_sectors(&sectors)?;
    Ok(Found { action, is_complete, tolerance, residual: residual.max(worst) })
}
