//! The characters of a group's centre, in exact integer phases.

use std::f64::consts::TAU;

use ad_linalg::c64;

use super::quotient::Quotient;

/// Element `a₀ + n₀·(a₁ + n₁·(…))` is `z₀^a₀·z₁^a₁⋯`, where `nⱼ` is the order of `zⱼ` modulo the
/// generators before it. Character 0 is trivial.
#[derive(Debug)]
pub(super) struct Centre {
    /// The group's number for each element.
    elements: Vec<usize>,
    /// The `nⱼ`.
    radices: Vec<usize>,
    /// For each character, its phase on each generator, in steps of `2π / len`.
    phases: Vec<Vec<usize>>,
    roots: Vec<c64>,
}

impl Centre {
    pub(super) fn of(group: &Quotient<'_>) -> Self {
        let order = group.centre().count();
        let roots = (0..order).map(|k| c64::cis(TAU * k as f64 / order as f64)).collect();
        let mut centre = Self { elements: vec![0], radices: vec![], phases: vec![vec![]], roots };
        let mut position = vec![None; group.order()];
        position[0] = Some(0);
        for generator in group.centre() {
            let known = centre.elements.len();
            let mut power = generator;
            let relation = loop {
                if let Some(earlier) = position[power] {
                    break earlier;
                }
                for k in 0..known {
                    let element = group.product(power, centre.elements[k]);
                    position[element] = Some(centre.elements.len());
                    centre.elements.push(element);
                }
                power = group.product(power, generator);
            };
            if centre.elements.len() > known {
                centre.extend_characters(centre.elements.len() / known, relation);
            }
        }
        centre
    }

    /// Extends each character in `radix` ways, to a generator whose `radix`-th power is `relation`.
    fn extend_characters(&mut self, radix: usize, relation: usize) {
        let step = self.roots.len() / radix;
        let mut extended = Vec::with_capacity(self.phases.len() * radix);
        for (character, phases) in self.phases.iter().enumerate() {
            let least = self.phase(character, relation) / radix;
            extended.extend((0..radix).map(|k| [&phases[..], &[least + k * step]].concat()));
        }
        self.phases = extended;
        self.radices.push(radix);
    }

    pub(super) fn elements(&self) -> &[usize] {
        &self.elements
    }

    /// The phase of a character on an element, in steps of `2π / len`.
    pub(super) fn phase(&self, character: usize, mut element: usize) -> usize {
        let mut total = 0;
        for (radix, phase) in self.radices.iter().zip(&self.phases[character]) {
            total += element % radix * phase;
            element /= radix;
        }
        total % self.roots.len()
    }

    pub(super) fn value(&self, character: usize, element: usize) -> c64 {
        self.roots[self.phase(character, element)]
    }
}
