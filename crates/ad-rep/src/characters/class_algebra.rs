//! Burnside's method: the characters are the common eigenvectors of convolution by class functions.

use std::collections::BTreeMap;

use ad_groups::SeededStream;
use ad_linalg::{Mat, Scalar, c64};

use super::abelian::Centre;
use super::quotient::Quotient;
use crate::Error;
use crate::cayley::Cayley;
use crate::engine::Part;
use crate::error::check_limit;

/// The largest eigenproblem. The dihedral group of order 19,998 needs 5001.
const MAX_BLOCK: usize = 5200;

/// The most products of elements spent on one eigenproblem's matrix.
const MAX_PRODUCTS: usize = 1 << 29;

/// The orbits of the centre on the classes.
#[derive(Debug)]
pub(super) struct Bundles {
    /// For each class, its bundle and a central element that takes the bundle's leader into it.
    places: Vec<(usize, usize)>,
    list: Vec<Bundle>,
}

#[derive(Debug)]
struct Bundle {
    leader: usize,
    /// The number of elements in its classes.
    size: usize,
    /// The central elements that keep each of its classes.
    stabiliser: Vec<usize>,
}

impl Bundles {
    pub(super) fn new(group: &Quotient<'_>, centre: &Centre) -> Self {
        let mut places = vec![None; group.leaders().len()];
        let mut list = Vec::new();
        for (class, &leader) in group.leaders().iter().enumerate() {
            if places[class].is_some() {
                continue;
            }
            let mut bundle = Bundle { leader, size: 0, stabiliser: Vec::new() };
            for (shift, &z) in centre.elements().iter().enumerate() {
                let image = group.class_of(group.product(z, leader));
                if places[image].is_none() {
                    places[image] = Some((list.len(), shift));
                    bundle.size += group.sizes()[image];
                } else if image == class {
                    bundle.stabiliser.push(shift);
                }
            }
            list.push(bundle);
        }
        Self { places: places.into_iter().flatten().collect(), list }
    }

    pub(super) fn place(&self, class: usize) -> (usize, usize) {
        self.places[class]
    }
}

/// Random convolutions, computed as they are needed and shared by all the central characters.
pub(super) struct ClassAlgebra<'a> {
    group: &'a Quotient<'a>,
    centre: &'a Centre,
    bundles: &'a Bundles,
    stream: &'a mut SeededStream,
    is_real: bool,
    cayley: Cayley,
    /// For each round, the weight of each class.
    weights: Vec<Vec<f64>>,
    /// For a round and a bundle, the weight that carries the bundle's leader into each class.
    flows: BTreeMap<(usize, usize), Vec<f64>>,
}

impl<'a> ClassAlgebra<'a> {
    pub(super) fn new(
        group: &'a Quotient<'a>,
        centre: &'a Centre,
        bundles: &'a Bundles,
        stream: &'a mut SeededStream,
    ) -> Self {
        let (is_real, cayley) = (group.has_real_characters(), group.cayley());
        Self {
            group,
            centre,
            bundles,
            stream,
            is_real,
            cayley,
            weights: vec![],
            flows: BTreeMap::new(),
        }
    }

    /// The characters on which the centre acts by `omega`, as values on the bundles' leaders.
    pub(super) fn characters(&mut self, omega: usize) -> Result<Vec<Vec<c64>>, Error> {
        // They vanish on a class that a central element outside the kernel of omega keeps.
        let list = &self.bundles.list;
        let in_kernel = |&z: &usize| self.centre.phase(omega, z) == 0;
        let support: Vec<usize> =
            (0..list.len()).filter(|&b| list[b].stabiliser.iter().all(in_kernel)).collect();
        check_limit("the number of classes modulo the centre", support.len(), MAX_BLOCK)?;
        let products = support.len() * self.group.order();
        check_limit("the order times the number of classes", products, MAX_PRODUCTS)?;
        if self.is_real {
            self.solve::<f64>(omega, &support)
        } else {
            self.solve::<c64>(omega, &support)
        }
    }

    fn solve<T: Scalar>(
        &mut self,
        omega: usize,
        support: &[usize],
    ) -> Result<Vec<Vec<c64>>, Error> {
        let mut rounds = 0..;
        let part = Part::<T>::split(0..support.len(), || {
            Ok(self.convolution(rounds.next().unwrap_or_default(), omega, support))
        })?;
        let character = |k: usize| {
            let vector = part.basis.col_as_slice(k);
            let phase = vector[0].conj() / vector[0].norm();
            let mut values = vec![c64::ZERO; self.bundles.list.len()];
            for (&bundle, &entry) in support.iter().zip(vector) {
                let share = self.bundles.list[bundle].size as f64 / self.group.order() as f64;
                values[bundle] = (entry * phase).to_c64() / share.sqrt();
            }
            let dimension = values[0].re.round();
            let is_whole = dimension >= 1.0 && (values[0].re - dimension).abs() < 1e-8;
            is_whole.then_some(values)
        };
        let characters: Option<_> = (0..support.len()).map(character).collect();
        (characters.filter(|_| part.pieces.len() == support.len()))
            .ok_or(Error::Unverified { what: "the character table" })
    }

    /// The round's convolution, in orthonormal coordinates on the functions that `omega` allows.
    fn convolution<T: Scalar>(&mut self, round: usize, omega: usize, support: &[usize]) -> Mat<T> {
        let Bundles { places, list } = self.bundles;
        // The turn lets the Hermitian part tell a character from its conjugate.
        let turn = T::from_parts(1.0, 1.0);
        let target = |&(bundle, shift): &(usize, usize)| {
            let position = support.binary_search(&bundle).ok()?;
            let factor = self.centre.value(omega, shift) / (list[bundle].size as f64).sqrt();
            Some((position, T::from_parts(factor.re, factor.im).conj() * turn))
        };
        let targets: Vec<Option<(usize, T)>> = places.iter().map(target).collect();
        // Filling columns gives the adjoint, which has the same eigenvectors.
        let mut matrix = Mat::zeros(support.len(), support.len());
        for (k, &bundle) in support.iter().enumerate() {
            let root = (list[bundle].size as f64).sqrt();
            let column = matrix.col_as_slice_mut(k);
            for (flow, target) in self.flow(round, bundle).iter().zip(&targets) {
                if let Some((position, factor)) = *target {
                    column[position] += factor * (flow * root);
                }
            }
        }
        matrix
    }

    fn flow(&mut self, round: usize, bundle: usize) -> &[f64] {
        let group = self.group;
        if round == self.weights.len() {
            let weight = |&size: &usize| (self.stream.unit() - 0.5) / (size as f64).sqrt();
            self.weights.push(group.sizes().iter().map(weight).collect());
        }
        let (weights, leader) = (&self.weights[round], self.bundles.list[bundle].leader);
        // With a single eigenproblem nothing is asked for twice, so nothing is worth its memory.
        if self.centre.elements().len() <= 2 {
            self.flows.clear();
        }
        self.flows.entry((round, bundle)).or_insert_with(|| {
            let mut flow = vec![0.0; weights.len()];
            for (x, image) in self.cayley.right_translation(leader).into_iter().enumerate() {
                flow[group.class_of(image as usize)] += weights[group.class_of(x)];
            }
            flow
        })
    }
}
