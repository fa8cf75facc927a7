//! Sets of sites that carry inequivalent irreducibles, and that the group permutes.
//!
//! The first of each orbit is split by its stabiliser, and the others are further copies of it.

use std::collections::HashSet;

use ad_linalg::{Scalar, SparseMatrix};

use super::frames::{Frames, rounded};
use super::{Builder, Grouped, Node, Problem, Reduction, Request};
use crate::action::UNTURNED;
use crate::{Error, Motion, Sites};

#[derive(Clone, Debug)]
pub(super) struct Sectors<T> {
    /// The sector of each variable, and its position there.
    places: Vec<(u32, u32)>,
    classes: Vec<Class<T>>,
}

/// An orbit of sectors.
#[derive(Clone, Debug)]
struct Class<T> {
    size: usize,
    /// The variables of one sector after another, in matching order.
    variables: Vec<u32>,
    node: Node<T>,
}

/// What one generator does to one sector.
type Run<'a, T> = &'a [(u32, usize, usize, &'a [T])];

/// `sector_of` numbers the sectors by first appearance.
pub(super) fn split<T: Scalar>(
    builder: &mut Builder<'_>,
    problem: Problem<'_, T>,
    sector_of: &[u32],
) -> Result<Node<T>, Error> {
    let (sites, first) = (problem.sites, builder.shapes.len());
    let count = sector_of.iter().max().map_or(0, |&last| last as usize + 1);
    let members =
        Grouped::new(count, sector_of.iter().zip(0..).map(|(&s, site)| (s as usize, site)));
    let parts = problem.generators.iter().zip(0..).flat_map(|(motion, id)| {
        motion
            .parts(sites)
            .map(move |(site, image, turn)| (sector_of[site] as usize, (id, site, image, turn)))
    });
    let parts = Grouped::new(count, parts.collect::<Vec<_>>().into_iter());

    let (mut frames, mut is_seen) = (Frames::new(&problem), vec![false; count]);
    let mut local = vec![0u32; sites.count()];
    let mut places = vec![(0, 0); sites.variables()];
    let mut classes = Vec::new();
    for root in 0..count {
        if std::mem::replace(&mut is_seen[root], true) {
            continue;
        }
        let own: &[usize] = members.of(root);
        own.iter().zip(0..).for_each(|(&site, index)| local[site] = index);
        let (mut orbit, mut next) = (vec![root], 0);
        let (mut stabiliser, mut known) = (Vec::new(), HashSet::new());
        while let Some(&sector) = orbit.get(next) {
            for run in parts.of(sector).chunk_by(|a, b| a.0 == b.0) {
                let target = sector_of[run[0].2] as usize;
                if !std::mem::replace(&mut is_seen[target], true) {
                    orbit.push(target);
                    for &(_, site, image, turn) in run {
                        local[image] = local[site];
                        frames.carry(site, image, turn);
                    }
                } else if let Some(motion) = schreier_generator(run, own.len(), &local, &frames)
                    && known.insert((motion.moves.clone(), rounded(&motion.turns)))
                {
                    stabiliser.push(motion);
                }
            }
            next += 1;
        }
        let inner = Sites::of(own.iter().map(|&site| sites.size(site)));
        let size = inner.variables();
        let mut variables = vec![0; orbit.len() * size];
        for (&sector, variables) in orbit.iter().zip(variables.chunks_mut(size)) {
            for &site in members.of(sector) {
                for (variable, position) in sites.range(site).zip(inner.range(local[site] as usize))
                {
                    (variables[position], places[variable]) =
                        (variable as u32, (sector as u32, position as u32));
                }
            }
        }
        let slots = problem.copies().flat_map(|copy| variables.iter().map(|&v| copy[v as usize]));
        let (slots, layer) = (slots.collect(), problem.layer + 1);
        let node =
            builder.split(Problem { sites: &inner, generators: &stabiliser, slots, layer })?;
        classes.push(Class { size, variables, node });
    }
    let frames = frames.apply(&problem, &mut builder.layers);
    Ok(builder.node(first, frames, Reduction::Sectors(Sectors { places, classes })))
}

/// The run as a motion of the first sector, unless it only multiplies all of it by a phase.
fn schreier_generator<T: Scalar>(
    run: Run<'_, T>,
    sector_len: usize,
    local: &[u32],
    frames: &Frames<'_, T>,
) -> Option<Motion<T>> {
    let mut run = run.to_vec();
    run.sort_by_key(|&(_, site, ..)| local[site]);
    if !frames.is_turned() {
        let moves = run.iter().map(|&(_, site, image, _)| (local[site], local[image]));
        let moves: Vec<_> = moves.filter(|(site, image)| site != image).collect();
        return (!moves.is_empty()).then(|| Motion::new(moves, Vec::new()));
    }
    let seen = |&(_, site, image, turn): &(u32, usize, usize, &[T])| {
        (local[site], local[image], frames.relative(site, image, turn))
    };
    let parts: Vec<_> = run.iter().map(seen).collect();
    let phase = if parts.len() == sector_len { parts[0].2[(0, 0)] } else { T::ONE };
    let is_idle =
        parts.iter().all(|(site, image, turn)| site == image && turn.is_scalar(phase, UNTURNED));
    (!is_idle).then(|| Motion::of_parts(parts.into_iter()))
}

impl<T: Scalar> Sectors<T> {
    pub(super) fn reduce(
        &self,
        matrix: &SparseMatrix<T>,
        request: &mut Request<'_>,
    ) -> Result<(), Error> {
        let mut entries = Vec::new();
        for Class { size, variables, node } in &self.classes {
            if request.within(&node.components).is_empty() {
                continue;
            }
            let rows = if request.is_invariant { &variables[..*size] } else { variables };
            let share = *size as f64 / rows.len() as f64;
            entries.clear();
            for &row in rows {
                let ((sector, i), (columns, values)) =
                    (self.places[row as usize], matrix.row(row as usize));
                for (&column, &value) in columns.iter().zip(values) {
                    let (other, j) = self.places[column as usize];
                    if other == sector {
                        entries.push((i as usize, j as usize, value * share));
                    }
                }
            }
            node.reduce(&SparseMatrix::from_entries(*size, entries.iter().copied())?, request)?;
        }
        Ok(())
    }
}
