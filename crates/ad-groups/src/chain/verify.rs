//! The deterministic proof that levels are complete (Sims' verification).
//!
//! Let `H` be the group of the levels below, already proven, and choose for each point `γ` of the
//! level's orbit a coset `u(γ)·H` that takes the root there. The level is complete exactly when
//! every generator permutes these cosets as it does the points. Testing that for each generator and
//! point is Schreier's lemma. Point stabilisers of `H` reduce it to a few points of each orbit of `H`.

use super::levels::Levels;
use super::stabilizer::strong_stabilizer;
use super::tree::Tree;
use crate::action::{Move, Word, orbits_of};
use crate::classes::Classes;
use crate::permutation::inverted;

/// Adds generators until the levels are complete for the group that their moves generate.
pub(super) fn complete(levels: &mut Levels) {
    let mut unproven = levels.trees().len();
    while let Some(level) = unproven.checked_sub(1) {
        levels.regrow(level);
        if level + 1 == levels.trees().len() && last_level_is_complete(levels) {
            unproven = level;
            continue;
        }
        let missing = Cosets::new(levels, level).first_missing();
        let grown = missing.and_then(|mut word| levels.absorb(&mut word, level + 1));
        unproven = grown.map_or(level, |grown| grown + 1);
    }
}

/// Whether only the identity fixes the last base point, decided without multiplying permutations.
///
/// Its stabiliser fixes `x` exactly when `u(γ)(x)` follows the generators as `γ` does. If that holds
/// for the root's image under each generator, the stabiliser is normal, and then it is trivial as
/// soon as it fixes one point of each orbit.
fn last_level_is_complete(levels: &Levels) -> bool {
    let (degree, level) = (levels.degree(), levels.trees().len() - 1);
    let tree = &levels.trees()[level];
    let generators: Vec<&Move> = levels.generators_at(level).collect();
    let orbits = orbits_of(degree, generators.iter().copied());
    let leaders = (0..degree as u32).filter(|&p| orbits.leader(p) == p && orbits.size(p) > 1);
    let mut carried = vec![0; degree];
    generators.iter().map(|z| z.image(tree.root())).chain(leaders).all(|x| {
        carried[tree.root() as usize] = x;
        for (&point, link) in tree.points.iter().zip(&tree.links).skip(1) {
            let before = carried[tree.points[link.parent as usize] as usize];
            carried[point as usize] = levels.moves()[link.id as usize].step(before, link.backward);
        }
        let follows =
            |z: &Move, p: u32| carried[z.image(p) as usize] == z.image(carried[p as usize]);
        generators.iter().all(|z| tree.points.iter().all(|&point| follows(z, point)))
    })
}

/// About how many entries [`complete`] touches if nothing is missing.
pub(super) fn cost(levels: &Levels) -> u64 {
    let mut orbits = Classes::singletons(levels.degree());
    let (mut deeper, mut sift, mut total) = (0, levels.degree() as u64, 0u64);
    for (level, tree) in levels.trees().iter().enumerate().rev() {
        let suborbits = tree.points.iter().filter(|&&p| orbits.leader(p) == p).count() as u64;
        let mut own = 0;
        for step in levels.generators_at(level) {
            step.pairs().for_each(|(a, b)| _ = orbits.merge(a, b));
            own += 1;
        }
        let tests = (suborbits + own) * deeper + own * suborbits.pow(2).min(tree.len() as u64);
        sift += (tree.costs(levels.moves()).iter().sum::<usize>() / tree.len()) as u64;
        // The last level has a test of its own, which costs next to nothing.
        if deeper > 0 {
            total = total.saturating_add(tests.saturating_mul(sift));
        }
        deeper += own;
    }
    total
}

/// The elements `u(γ)` of one level: the level's own for one point of each orbit of `H`, and that
/// times an element of `H` for the others.
struct Cosets<'a> {
    levels: &'a Levels,
    level: usize,
    /// Each orbit of `H`, with the index of its root in the level's tree.
    suborbits: Vec<(Tree, usize)>,
    /// For each point of the level's orbit, its suborbit and its index there.
    places: Vec<Option<(usize, usize)>>,
}

impl<'a> Cosets<'a> {
    fn new(levels: &'a Levels, level: usize) -> Self {
        let (mut suborbits, mut places) = (Vec::new(), vec![None; levels.degree()]);
        for (index, &root) in levels.trees()[level].points.iter().enumerate() {
            if places[root as usize].is_none() {
                let tree = levels.tree_at(level + 1, root);
                for (within, &point) in tree.points.iter().enumerate() {
                    places[point as usize] = Some((suborbits.len(), within));
                }
                suborbits.push((tree, index));
            }
        }
        Self { levels, level, suborbits, places }
    }

    /// `word ← word ∘ u(point)`.
    fn append(&self, word: &mut Word, point: u32) {
        let (suborbit, within) = self.places[point as usize].expect("the orbit is closed");
        let (tree, index) = &self.suborbits[suborbit];
        tree.append_to(word, within, self.levels.moves());
        self.levels.trees()[self.level].append_to(word, *index, self.levels.moves());
    }

    fn inverse(&self, point: u32) -> Word {
        let mut word = Word::identity(self.levels.degree());
        self.append(&mut word, point);
        Word::new(inverted(&word.images))
    }

    /// `word`, sifted, unless it is in `H`.
    fn unless_known(&self, mut word: Word) -> Option<Word> {
        (!self.levels.sifts_through(&mut word, self.level + 1)).then_some(word)
    }

    /// An element that fixes the root but is not in `H`, if there is one.
    fn first_missing(&self) -> Option<Word> {
        let mut roots = self.suborbits[1..].iter().map(|(tree, _)| tree.root());
        let mut generators = self.levels.generators_at(self.level);
        roots
            .find_map(|root| self.missing_at(root))
            .or_else(|| generators.find_map(|z| self.missing_by(z)))
    }

    /// `H` permutes the cosets of an orbit if whatever fixes one point keeps that point's coset.
    fn missing_at(&self, point: u32) -> Option<Word> {
        let stabilizer = strong_stabilizer(self.levels, self.level + 1, point);
        let inverse = (!stabilizer.is_empty()).then(|| self.inverse(point))?;
        let element = inverted(&inverse.images);
        stabilizer.iter().find_map(|step| {
            let mut word = inverse.clone();
            word.append(step, false);
            word.append_images(&element);
            self.unless_known(word)
        })
    }

    /// If `z` conjugates a subgroup of `H` into `H`, it needs testing at only one point of each of
    /// that subgroup's orbits.
    fn missing_by(&self, z: &Move) -> Option<Word> {
        let (degree, tree) = (self.levels.degree(), &self.levels.trees()[self.level]);
        let subgroup = strong_stabilizer(self.levels, self.level + 1, z.step(tree.root(), true));
        let conjugates = subgroup.iter().map(|step| {
            let mut word = Word::identity(degree);
            [(z, false), (step, false), (z, true)]
                .iter()
                .for_each(|&(m, back)| word.append(m, back));
            word
        });
        let orbits = orbits_of(degree, &subgroup);
        let leaders = tree.points.iter().filter(|&&point| orbits.leader(point) == point);
        let schreier_generators = leaders.map(|&point| {
            let mut word = self.inverse(z.image(point));
            word.append(z, false);
            self.append(&mut word, point);
            word
        });
        conjugates.chain(schreier_generators).find_map(|word| self.unless_known(word))
    }
}

#[cfg(test)]
mod tests {
    use super::complete;
    use crate::Group;
    use crate::action::Word;
    use crate::chain::Levels;

    /// Random elements nearly always leave nothing for the proof to find, so here it works alone.
    #[test]
    fn finds_the_whole_group_without_random_elements() {
        let expressions =
            "S7, A9, D12, Z12, B4, W4, Q8 wr Z3, Z13 : Z6, A4 x D5, A5 + S4, Z3^3 : A3";
        for expression in expressions.split(',') {
            let whole: Group = expression.parse().unwrap();
            for seed in 0..12 {
                let generators = whole.random_elements(seed).take(1 + seed as usize % 3).collect();
                let group = Group::new(whole.degree(), generators).unwrap();
                let mut levels = Levels::trivial(group.degree());
                for generator in group.generators() {
                    levels.absorb(&mut Word::new(generator.images().to_vec()), 0);
                }
                complete(&mut levels);
                assert_eq!(levels.order(), group.order(), "{expression}, seed {seed}");
            }
        }
    }
}
