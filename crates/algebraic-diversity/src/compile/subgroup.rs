//! Finds an abelian subgroup with few orbits, without listing the group.

use ad_groups::{Colouring, Group, Permutation, SearchOptions, automorphisms};

use super::scheme::Scheme;
use crate::Error;

const POOL: usize = 48;
/// Levels of the derived series sampled. Normal abelian subgroups sit at its end.
const DERIVED_LEVELS: usize = 4;
/// Past this degree, only the best start is extended by searching.
const THOROUGH_DEGREE: usize = 256;

/// Commuting permutations that keep the colours of a scheme.
pub(super) struct Abelian {
    pub(super) generators: Vec<Permutation>,
    orbit_of: Vec<usize>,
    /// A point of each orbit.
    leaders: Vec<usize>,
}

impl Abelian {
    pub(super) fn of_scheme(scheme: &Scheme, seed: u64) -> Result<Self, Error> {
        Self::find(scheme.group()?, Some(scheme), seed)
    }

    /// The search is a heuristic: a poor result costs speed, never accuracy. It looks harder if it
    /// has the group's scheme.
    pub(super) fn find(group: &Group, scheme: Option<&Scheme>, seed: u64) -> Result<Self, Error> {
        let fewest = group.orbits().len();
        let pools = derived_pools(group, seed);
        let mut starts = Vec::new();
        for depth in (0..pools.len()).rev() {
            let points: Vec<usize> = (0..group.degree()).collect();
            let mut subgroup =
                Self { generators: Vec::new(), orbit_of: points.clone(), leaders: points };
            pools[..=depth].iter().rev().for_each(|pool| subgroup.grow(pool));
            if subgroup.orbit_count() == fewest {
                return Ok(subgroup);
            }
            starts.push(subgroup);
        }
        starts.sort_by_key(Self::orbit_count);
        starts.truncate(if group.degree() <= THOROUGH_DEGREE { DERIVED_LEVELS + 1 } else { 1 });
        for (subgroup, scheme) in starts.iter_mut().zip(scheme.iter().cycle()) {
            subgroup.grow_in_centraliser(scheme, fewest, seed)?;
            if subgroup.orbit_count() == fewest {
                break;
            }
        }
        Ok(starts.into_iter().min_by_key(Self::orbit_count).expect("there is always one pool"))
    }

    pub(super) fn orbit_count(&self) -> usize {
        self.leaders.len()
    }

    /// The orbits by their least points, each ascending.
    pub(super) fn orbits(&self) -> Vec<Vec<usize>> {
        let mut orbits = vec![Vec::new(); self.orbit_count()];
        self.orbit_of.iter().enumerate().for_each(|(point, &orbit)| orbits[orbit].push(point));
        orbits
    }

    /// Adds, while any helps, the commuting element of `pool` that leaves the fewest orbits.
    fn grow(&mut self, pool: &[Permutation]) {
        let mut pool: Vec<&Permutation> =
            pool.iter().filter(|p| self.generators.iter().all(|g| commute(g, p))).collect();
        loop {
            let merged = pool.iter().map(|&element| (self.merged_by(element), element));
            let Some(((new_of, leaders), best)) =
                merged.min_by_key(|((_, leaders), _)| leaders.len())
            else {
                return;
            };
            if leaders.len() == self.orbit_count() {
                return;
            }
            self.orbit_of.iter_mut().for_each(|orbit| *orbit = new_of[*orbit]);
            self.leaders = leaders;
            self.generators.push(best.clone());
            pool.retain(|element| commute(best, element));
        }
    }

    /// A commuting element permutes the orbits; its cycles are the new ones. Gives the new number
    /// of each orbit, and the new leaders.
    fn merged_by(&self, element: &Permutation) -> (Vec<usize>, Vec<usize>) {
        let (mut new_of, mut leaders) = (vec![usize::MAX; self.orbit_count()], Vec::new());
        for (mut orbit, &leader) in self.leaders.iter().enumerate() {
            if new_of[orbit] == usize::MAX {
                while new_of[orbit] == usize::MAX {
                    new_of[orbit] = leaders.len();
                    orbit = self.orbit_of[element.image(self.leaders[orbit])];
                }
                leaders.push(leader);
            }
        }
        (new_of, leaders)
    }

    /// Random elements of a large group seldom commute, so this searches for those that do: the
    /// automorphisms of the scheme with the generators' arcs marked.
    fn grow_in_centraliser(
        &mut self,
        scheme: &Scheme,
        fewest: usize,
        seed: u64,
    ) -> Result<(), Error> {
        let n = scheme.degree();
        while self.orbit_count() > fewest {
            let mut colours = scheme.labels().to_vec();
            let mut unused = scheme.dimension() as u32;
            for generator in &self.generators {
                let mut marked = std::collections::BTreeMap::new();
                for point in 0..n {
                    let colour = &mut colours[point * n + generator.image(point)];
                    let next = unused + marked.len() as u32;
                    *colour = *marked.entry(*colour).or_insert(next);
                }
                unused += marked.len() as u32;
            }
            let centraliser =
                automorphisms(&Colouring::dense(n, colours)?, &SearchOptions::default());
            let before = self.orbit_count();
            self.grow(&pool(centraliser.group(), seed));
            if self.orbit_count() == before {
                break;
            }
        }
        Ok(())
    }
}

fn commute(a: &Permutation, b: &Permutation) -> bool {
    (0..a.degree()).all(|point| a.image(b.image(point)) == b.image(a.image(point)))
}

fn pool(group: &Group, seed: u64) -> Vec<Permutation> {
    group.random_elements(seed).take(POOL).chain(group.generators().iter().cloned()).collect()
}

/// Elements of the group, of its commutator subgroup, of that one's, and so on.
fn derived_pools(group: &Group, seed: u64) -> Vec<Vec<Permutation>> {
    let commutator =
        |pair: &[Permutation]| pair[0].conjugated_by(&pair[1]).compose(&pair[0].inverse());
    let deeper = |pool: &Vec<Permutation>| {
        let next: Vec<_> =
            pool.windows(2).take(POOL).map(commutator).filter(|p| !p.is_identity()).collect();
        (!next.is_empty()).then_some(next)
    };
    std::iter::successors(Some(pool(group, seed)), deeper).take(DERIVED_LEVELS + 1).collect()
}
