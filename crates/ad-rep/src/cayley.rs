//! A spanning tree of a listed group's Cayley graph.

/// An element that is a generator times one that came before it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) child: u32,
    pub(crate) parent: u32,
    /// An index into [`Cayley::letters`].
    pub(crate) letter: u32,
}

/// Elements count from 0, which is the identity.
pub(crate) struct Cayley {
    /// The positions of the generators in use: those that the ones before do not generate.
    pub(crate) letters: Vec<usize>,
    /// One for each element but the identity, breadth first.
    pub(crate) edges: Vec<Edge>,
    /// `x ↦ s·x` for each letter `s`.
    translations: Vec<Vec<u32>>,
}

impl Cayley {
    pub(crate) fn new(
        order: usize,
        generators: impl IntoIterator<Item = usize>,
        product: impl Fn(usize, usize) -> usize,
    ) -> Self {
        let mut tree = Self { letters: Vec::new(), edges: Vec::new(), translations: Vec::new() };
        let mut reached = tree.grow(order);
        for (position, generator) in generators.into_iter().enumerate() {
            if !reached[generator] {
                tree.letters.push(position);
                tree.translations.push((0..order).map(|x| product(generator, x) as u32).collect());
                reached = tree.grow(order);
            }
        }
        tree
    }

    /// Searches afresh from the identity, and tells which elements it reached.
    fn grow(&mut self, order: usize) -> Vec<bool> {
        let mut reached = vec![false; order];
        reached[0] = true;
        self.edges.clear();
        let (mut next, mut visited) = (Some(0), 0);
        while let Some(parent) = next {
            for (letter, translation) in (0..).zip(&self.translations) {
                let child = translation[parent as usize];
                if !std::mem::replace(&mut reached[child as usize], true) {
                    self.edges.push(Edge { child, parent, letter });
                }
            }
            next = self.edges.get(visited).map(|edge| edge.child);
            visited += 1;
        }
        reached
    }

    /// `x ↦ x·g`, at one table lookup for each element.
    pub(crate) fn right_translation(&self, g: usize) -> Vec<u32> {
        let mut images = vec![g as u32; self.edges.len() + 1];
        for &Edge { child, parent, letter } in &self.edges {
            images[child as usize] =
                self.translations[letter as usize][images[parent as usize] as usize];
        }
        images
    }
}
