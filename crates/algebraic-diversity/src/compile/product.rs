//! Recognises a product action: points on a grid, coloured by what happens along each axis.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use ad_groups::BlockSystem;

use super::cartesian::Factors;
use super::draft::Draft;
use super::scheme::Scheme;
use super::structure::compile_orbit;
use crate::Error;

/// Colours tried as the edges of a Cartesian product.
const EDGE_COLOURS: usize = 8;
/// The most neighbours that such a graph may give a point.
const MAX_VALENCY: usize = 256;
/// Block systems are joined into larger ones only while there are fewer than this.
const MAX_JOINED_SYSTEMS: usize = 64;

/// Grids whose axes the group may exchange: hypercubes, Hamming graphs, square tori.
pub(super) fn recognise_power(scheme: &Scheme, seed: u64) -> Result<Option<Draft>, Error> {
    let (suborbits, mirrors): (_, Vec<usize>) = (scheme.suborbits(), scheme.mirrors().collect());
    let mut colours: Vec<usize> = (1..scheme.dimension()).filter(|&c| c <= mirrors[c]).collect();
    colours.retain(|&colour| (2..=MAX_VALENCY).contains(&suborbits[colour].len()));
    colours.sort_by(|&a, &b| {
        let by_valency = suborbits[a].len().cmp(&suborbits[b].len());
        scheme.affinities[b].total_cmp(&scheme.affinities[a]).then(by_valency)
    });
    for colour in colours.into_iter().take(EDGE_COLOURS) {
        let edge = [colour as u32, mirrors[colour] as u32];
        let neighbours = |point: usize| {
            let row = scheme.row(point);
            (0..row.len()).filter(|&j| row[j] == edge[0] || row[j] == edge[1]).collect()
        };
        let Some(factors) = Factors::find(scheme.degree(), 0, 2, neighbours) else { continue };
        let Some(grid) = factors.grid() else { continue };
        if let Some(draft) = on_grid(scheme, &factors.layers, &grid, seed)? {
            // Exchanging the axes can split a component of the product.
            return Ok(Some(Draft { adapted: false, ..draft }));
        }
    }
    Ok(None)
}

/// Grids whose rows and columns are both block systems.
pub(super) fn recognise_pair(scheme: &Scheme, seed: u64) -> Result<Option<Draft>, Error> {
    let group = scheme.group()?;
    if !group.is_transitive() {
        return Ok(None);
    }
    let mut candidates: Vec<Vec<usize>> =
        scheme.first_pairs().skip(1).map(|(i, j)| vec![i, j]).collect();
    let (mut systems, mut seen): (Vec<System>, _) = (Vec::new(), BTreeSet::new());
    while !candidates.is_empty() {
        let known = systems.len();
        for points in candidates {
            let system = System::new(scheme, group.block_system_joining(&points)?, points);
            if system.blocks.count() > 1 && seen.insert(system.colours.clone()) {
                systems.push(system);
            }
        }
        if let Some((slow, fast)) = complementary(scheme, &systems) {
            let mut grid = vec![0; scheme.degree()];
            let (columns, rows) = (slow.block(), fast.block());
            let place = |system: &System, line: &[usize]| {
                let mut place = vec![0; line.len()];
                line.iter().enumerate().for_each(|(k, &p)| place[system.blocks.block_of(p)] = k);
                place
            };
            let (row_of, column_of) = (place(fast, &columns), place(slow, &rows));
            for point in 0..scheme.degree() {
                let row = row_of[fast.blocks.block_of(point)];
                grid[row * rows.len() + column_of[slow.blocks.block_of(point)]] = point;
            }
            return on_grid(scheme, &[columns, rows], &grid, seed);
        }
        let fresh = if systems.len() < MAX_JOINED_SYSTEMS { known..systems.len() } else { 0..0 };
        let join = |(a, b): (usize, usize)| [&systems[a].points[..], &systems[b].points].concat();
        candidates = fresh.flat_map(|a| (0..a).map(move |b| (a, b))).map(join).collect();
    }
    Ok(None)
}

struct System {
    blocks: BlockSystem,
    /// Points whose joining gives the system.
    points: Vec<usize>,
    /// The colours within a block.
    colours: BTreeSet<usize>,
}

impl System {
    fn new(scheme: &Scheme, blocks: BlockSystem, points: Vec<usize>) -> Self {
        let within =
            |&(_, point): &(usize, (usize, usize))| blocks.block_of(point.1) == blocks.block_of(0);
        let colours =
            scheme.first_pairs().enumerate().filter(within).map(|(colour, _)| colour).collect();
        Self { blocks, points, colours }
    }

    /// The block of point 0, ascending.
    fn block(&self) -> Vec<usize> {
        let len = self.blocks.count() * self.blocks.block_size();
        (0..len).filter(|&point| self.blocks.block_of(point) == self.blocks.block_of(0)).collect()
    }
}

/// The most even pair of systems that cross in single points and account for every colour. The
/// second holds the lower points, as the fast axis of a row-major grid does.
fn complementary<'a>(scheme: &Scheme, systems: &'a [System]) -> Option<(&'a System, &'a System)> {
    let pairs = systems.iter().flat_map(|slow| systems.iter().map(move |fast| (slow, fast)));
    pairs
        .filter(|(slow, fast)| {
            slow.blocks.block_size() == fast.blocks.count()
                && slow.colours.len() * fast.colours.len() == scheme.dimension()
                && slow.colours.intersection(&fast.colours).count() == 1
                && fast.colours.iter().nth(1) < slow.colours.iter().nth(1)
        })
        .min_by_key(|(slow, fast)| Reverse(slow.blocks.count().min(fast.blocks.count())))
}

/// The Kronecker product of the layers' transforms, if the colours along the axes decide every colour.
fn on_grid(
    scheme: &Scheme,
    layers: &[Vec<usize>],
    grid: &[usize],
    seed: u64,
) -> Result<Option<Draft>, Error> {
    let factors: Vec<Scheme> = layers.iter().map(|layer| scheme.restricted_to(layer)).collect();
    let is_one_orbit = |factor: &Scheme| factor.first_pairs().all(|(i, _)| i == 0);
    if !factors.iter().all(is_one_orbit) || !axes_decide_colours(scheme, &factors, grid) {
        return Ok(None);
    }
    let drafts =
        factors.iter().map(|factor| compile_orbit(factor, seed)).collect::<Result<Vec<_>, _>>()?;
    Ok(Some(Draft::kronecker(&drafts)?.on(grid)))
}

fn axes_decide_colours(scheme: &Scheme, factors: &[Scheme], grid: &[usize]) -> bool {
    let mut decided = vec![None; factors.iter().map(|factor| factor.dimension()).product()];
    let (mut keys, mut slower) = (Vec::new(), Vec::new());
    grid.iter().enumerate().all(|(index, &point)| {
        // The key of a pair is its colours along the axes, as digits.
        keys.clear();
        keys.push(0);
        let mut stride = grid.len();
        for factor in factors {
            stride /= factor.degree();
            let (row, base) =
                (factor.row(index / stride % factor.degree()), factor.dimension() as u32);
            std::mem::swap(&mut keys, &mut slower);
            keys.clear();
            slower.iter().for_each(|key| keys.extend(row.iter().map(|colour| key * base + colour)));
        }
        let row = scheme.row(point);
        let agrees = |(&key, &other): (&u32, &usize)| {
            *decided[key as usize].get_or_insert(row[other]) == row[other]
        };
        keys.iter().zip(grid).all(agrees)
    })
}
