//! Short orbits. Those on which the generators act alike share one small basis.

use std::collections::HashMap;

use ad_groups::Classes;
use ad_linalg::{Scalar, c64};

use super::frames::{Frames, rounded};
use super::irreducibles::{Family, families};
use super::words::{Member, Word};
use super::{Builder, Grouped, Node, Problem, Reduction, Shape, constants_kind};
use crate::error::check_limit;
use crate::{Error, Kind, Sites};

/// The most images, as generators times the sites that any of them moves, in one factor.
const MAX_IMAGES: usize = 1 << 28;

#[derive(Clone, Debug)]
pub(super) struct Orbits {
    /// The orbit of each variable, and its position there. A fixed variable is an orbit.
    pub(super) places: Vec<(u32, u32)>,
    pub(super) orbits: Vec<Orbit>,
    /// The variables of one orbit after another.
    variables: Vec<u32>,
    pub(super) types: Vec<Type>,
    pub(super) components: Vec<Component>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Orbit {
    pub(super) of_type: u32,
    start: u32,
}

/// A type of orbit.
#[derive(Clone, Debug)]
pub(super) struct Type {
    pub(super) size: usize,
    pub(super) site_size: usize,
    /// Row by row. A component's columns run copy by copy.
    pub(super) basis: Vec<c64>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Component {
    pub(super) copies: usize,
    /// Whether one site of an orbit fails to speak for the others.
    pub(super) is_doubled: bool,
    /// Each orbit where it occurs, with its first column there and the rows that it gives the block.
    pub(super) parts: Vec<[u32; 3]>,
}

pub(super) fn split<T: Scalar>(
    builder: &mut Builder<'_>,
    problem: Problem<'_, T>,
) -> Result<Node<T>, Error> {
    let (sites, first) = (problem.sites, builder.shapes.len());
    // Generators with disjoint supports make a direct product, whose factors share only the constants.
    let (mut factors, mut is_moved) =
        (Classes::singletons(sites.count()), vec![false; sites.count()]);
    for moves in problem.generators.iter().map(|motion| &motion.moves) {
        for &(site, _) in moves {
            factors.merge(moves[0].0, site);
            is_moved[site as usize] = true;
        }
    }
    let (factor_of, count) = factors.labels();
    let of = |site: u32| factor_of[site as usize] as usize;
    let acting =
        problem.generators.iter().enumerate().filter(|(_, motion)| !motion.moves.is_empty());
    let generators = Grouped::new(count, acting.map(|(id, motion)| (of(motion.moves[0].0), id)));
    let members = Grouped::new(count, (0..sites.count() as u32).map(|site| (of(site), site)));

    let fixed = Type { size: 1, site_size: 1, basis: vec![c64::ONE] };
    let (places, components) =
        (vec![(0, 0); sites.variables()], vec![Component { copies: 1, ..Component::default() }]);
    let mut found = Orbits {
        places,
        orbits: Vec::new(),
        variables: Vec::new(),
        types: vec![fixed],
        components,
    };
    let (mut frames, mut local) = (Frames::new(&problem), vec![0; sites.count()]);
    let mut kinds = vec![constants_kind::<T>()];
    for factor in 0..count {
        let own = members.of(factor);
        if !is_moved[own[0] as usize] {
            for variable in sites.range(own[0] as usize) {
                found.components[0].parts.push([found.orbits.len() as u32, 0, 1]);
                found.push_orbit(0, variable..variable + 1);
            }
            continue;
        }
        own.iter().zip(0..).for_each(|(&site, index)| local[site as usize] = index);
        let table = Table::new(&problem, generators.of(factor), own, &local)?;
        let first_orbit = found.orbits.len();
        let types = table.types(sites, &mut frames, &mut found, builder.options.max_orbit)?;
        let families = families(&types, builder.options)?;
        kinds.extend(families.iter().filter(|f| f.parts[0].0 > 0).map(|family| family.kind));
        found.add(first_orbit, &types, &families);
    }
    let places = |orbit: u32| &found.variables[found.orbits[orbit as usize].start as usize..];
    found.components[0].parts.sort_by_key(|&[orbit, ..]| places(orbit)[0]);
    if found.components[0].parts.is_empty() {
        found.components.remove(0);
        kinds.remove(0);
    }
    found.emit(builder, &problem, &kinds);
    let frames = frames.apply(&problem, &mut builder.layers);
    Ok(builder.node(first, frames, Reduction::Orbits(found)))
}

/// The generators of one factor, on its sites.
struct Table<'a, T> {
    sites: &'a [u32],
    count: usize,
    /// For each site in turn, its image under each generator, as an index into `sites`.
    images: Vec<u32>,
    /// The turns in the same order; empty if none turns.
    turns: Vec<&'a [T]>,
}

impl<'a, T: Scalar> Table<'a, T> {
    fn new(
        problem: &Problem<'a, T>,
        ids: &[usize],
        sites: &'a [u32],
        local: &[u32],
    ) -> Result<Self, Error> {
        let (count, len) = (ids.len(), ids.len().saturating_mul(sites.len()));
        check_limit("the number of images of the generators", len, MAX_IMAGES)?;
        let mut images: Vec<u32> =
            (0..sites.len() as u32).flat_map(|s| std::iter::repeat_n(s, count)).collect();
        let is_turned = ids.iter().any(|&id| !problem.generators[id].turns.is_empty());
        let mut turns = vec![&[][..]; if is_turned { len } else { 0 }];
        for (column, &id) in ids.iter().enumerate() {
            for (site, image, turn) in problem.generators[id].parts(problem.sites) {
                let at = local[site] as usize * count + column;
                images[at] = local[image];
                turns.get_mut(at).into_iter().for_each(|to| *to = turn);
            }
        }
        Ok(Self { sites, count, images, turns })
    }

    /// Lists the orbits in `found`, each in the order in which the generators reach its sites, and
    /// returns their types. Type 0 is a fixed variable, which marks the constants.
    fn types(
        &self,
        sites: &Sites,
        frames: &mut Frames<'_, T>,
        found: &mut Orbits,
        max_orbit: usize,
    ) -> Result<Vec<Member<T>>, Error> {
        let still = Word { images: vec![0], turns: Vec::new() };
        let mut types =
            vec![Member { sites: Sites::single(1), generators: vec![still; self.count] }];
        let (mut known, mut positions) = (HashMap::new(), vec![u32::MAX; self.sites.len()]);
        let site = |index: u32| self.sites[index as usize] as usize;
        for root in 0..self.sites.len() as u32 {
            if positions[root as usize] != u32::MAX {
                continue;
            }
            positions[root as usize] = 0;
            let (mut orbit, mut next) = (vec![root], 0);
            let mut generators = vec![Word::<T>::default(); self.count];
            while let Some(&from) = orbit.get(next) {
                for (at, word) in (from as usize * self.count..).zip(&mut generators) {
                    let (to, turn) = (self.images[at], self.turns.get(at));
                    if positions[to as usize] == u32::MAX {
                        positions[to as usize] = orbit.len() as u32;
                        orbit.push(to);
                        turn.into_iter().for_each(|turn| frames.carry(site(from), site(to), turn));
                    }
                    word.images.push(positions[to as usize]);
                    if let Some(turn) = turn {
                        word.turns.extend(frames.relative(site(from), site(to), turn).entries());
                    }
                }
                next += 1;
            }
            let size = sites.size(site(root));
            check_limit("the number of variables in an orbit", orbit.len() * size, max_orbit)?;
            let key: Vec<_> =
                generators.iter().map(|word| (word.images.clone(), rounded(&word.turns))).collect();
            let of_type = *known.entry((size, key)).or_insert_with(|| {
                types.push(Member { sites: Sites::of(orbit.iter().map(|_| size)), generators });
                types.len() - 1
            });
            let variables = orbit.iter().flat_map(|&index| sites.range(site(index)));
            found.push_orbit(found.types.len() + of_type - 1, variables);
        }
        Ok(types)
    }
}

impl Orbits {
    fn push_orbit(&mut self, of_type: usize, variables: impl Iterator<Item = usize>) {
        let (orbit, start) = (self.orbits.len() as u32, self.variables.len() as u32);
        self.orbits.push(Orbit { of_type: of_type as u32, start });
        for (variable, position) in variables.zip(0..) {
            self.places[variable] = (orbit, position);
            self.variables.push(variable as u32);
        }
    }

    /// Lays out the bases of a factor's types, and lists its orbits under their components.
    fn add<T>(&mut self, first_orbit: usize, types: &[Member<T>], families: &[Family]) {
        let first_type = self.types.len() - 1;
        for Member { sites, .. } in &types[1..] {
            let size = sites.variables();
            self.types.push(Type {
                size,
                site_size: sites.largest(),
                basis: vec![c64::ZERO; size * size],
            });
        }
        let mut contents = vec![Vec::new(); types.len()];
        let mut filled = vec![0; types.len()];
        for family in families {
            if family.parts[0].0 > 0 {
                let (copies, is_doubled) = (family.copies(), family.is_doubled);
                self.components.push(Component { copies, is_doubled, parts: Vec::new() });
            }
            let component = if family.parts[0].0 > 0 { self.components.len() - 1 } else { 0 };
            for (member, copies) in family.parts.iter().filter(|(member, _)| *member > 0) {
                contents[*member].push((
                    component,
                    filled[*member] as u32,
                    copies[0].ncols() as u32,
                ));
                let Type { size, basis, .. } = &mut self.types[first_type + member];
                for vector in copies.iter().flat_map(|copy| copy.col_iter()) {
                    let column = basis[filled[*member]..].iter_mut().step_by(*size);
                    column.zip(vector.iter()).for_each(|(to, &from)| *to = from);
                    filled[*member] += 1;
                }
            }
        }
        for (orbit, Orbit { of_type, .. }) in self.orbits.iter().enumerate().skip(first_orbit) {
            for &(component, column, rows) in &contents[*of_type as usize - first_type] {
                self.components[component].parts.push([orbit as u32, column, rows]);
            }
        }
    }

    pub(super) fn variables_of(&self, orbit: usize) -> &[u32] {
        let Orbit { of_type, start } = self.orbits[orbit];
        &self.variables[start as usize..][..self.types[of_type as usize].size]
    }

    /// Records the steps, the shapes, and where each coefficient ends.
    fn emit<T>(&self, builder: &mut Builder<'_>, problem: &Problem<'_, T>, kinds: &[Kind]) {
        let mut slots = vec![Vec::new(); self.types.len()];
        for (index, orbit) in self.orbits.iter().enumerate().filter(|(_, orbit)| orbit.of_type > 0)
        {
            for copy in problem.copies() {
                slots[orbit.of_type as usize]
                    .extend(self.variables_of(index).iter().map(|&v| copy[v as usize]));
            }
        }
        for (Type { size, basis, .. }, slots) in self.types.iter().zip(slots).skip(1) {
            let by_columns = (0..*size).flat_map(|k| basis[k..].iter().step_by(*size).copied());
            builder.layers.push_shared(problem.layer + 1, slots, by_columns.collect());
        }
        for (Component { copies, parts, .. }, &kind) in self.components.iter().zip(kinds) {
            let size = parts.iter().map(|&[.., rows]| rows as usize).sum();
            builder.shapes.push(Shape { size, copies: copies * problem.copies().len(), kind });
            for (outer, inner) in
                problem.copies().flat_map(|o| (0..*copies as u32).map(move |i| (o, i)))
            {
                for &[orbit, column, rows] in parts {
                    let variables =
                        &self.variables_of(orbit as usize)[(column + inner * rows) as usize..];
                    builder
                        .order
                        .extend(variables[..rows as usize].iter().map(|&v| outer[v as usize]));
                }
            }
        }
    }
}
