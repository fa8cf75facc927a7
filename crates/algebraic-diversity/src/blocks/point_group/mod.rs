//! The point group of a molecule or structure, and its labels for the blocks.
//!
//! A symmetry and its negative are both symmetries of a matrix, so the matrix alone cannot fix a
//! chemist's labels. The physical one is that whose turns carry the points to their images.

mod geometry;
mod mulliken;

use std::collections::{HashMap, HashSet};

use ad_discovery::matrices::action_defect;
use ad_groups::Permutation;
use ad_linalg::{MatRef, Scalar, Small, SparseMatrix, c64};
use ad_rep::{Action, Motion, Sites};

use super::{Block, Evidence};
use crate::{Error, Model};
use geometry::{Geometry, column, cross, determinant, mirror};
use mulliken::Class;

/// A rotation that fits a matrix this well is the one meant, since some turn fits it exactly.
const ROUGHLY: f64 = 0.02;
/// The most images in the list of a point group's elements.
const MAX_IMAGES: usize = 1 << 26;
/// A turn of this share of a circle stands in for all the turns about a linear molecule's axis.
const AXIAL_STEPS: usize = 8;

#[derive(Clone)]
struct Element {
    permutation: Permutation,
    rotation: Small<f64>,
}

impl Element {
    fn after(&self, first: &Self) -> Self {
        Self {
            permutation: self.permutation.compose(&first.permutation),
            rotation: self.rotation.times(&first.rotation),
        }
    }
}

/// What the variables of a site are.
#[derive(Clone, Copy)]
enum Field {
    Scalar,
    /// The first few components of a displacement.
    Vector(usize),
    /// A displacement in the plane, and a rotation about its normal.
    PlaneFrame,
    /// A displacement and a rotation in space.
    SpaceFrame,
}

impl Field {
    fn turn(self, rotation: &Small<f64>) -> Small<f64> {
        let (size, sign): (usize, _) = match self {
            Self::Scalar => return Small::identity(1),
            Self::Vector(size) => return rotation.part(0..size, 0..size),
            Self::PlaneFrame => (3, determinant(rotation)),
            Self::SpaceFrame => (6, determinant(rotation)),
        };
        let factor = |i: usize| if i < size.div_ceil(2) { 1.0 } else { sign };
        Small::from_fn(size, size, |i, j| {
            f64::from(i / 3 == j / 3) * factor(i) * rotation[(i % 3, j % 3)]
        })
    }
}

pub(super) struct PointGroup {
    class: Class,
    /// `None` if the variables are nothing that the points say how to turn, such as orbitals.
    field: Option<Field>,
    sites: Sites,
}

impl PointGroup {
    /// A graph may have more symmetry than its drawing; `action` is then cut down to the drawing's.
    pub(super) fn new<T: Scalar>(
        points: MatRef<'_, f64>,
        action: &mut Action<T>,
        matrices: &[SparseMatrix<T>],
        evidence: &mut Evidence,
    ) -> Result<Self, Error> {
        let (geometry, sites) = (Geometry::new(points)?, action.sites().clone());
        Error::check_size("the list of points", geometry.len(), sites.count())?;
        let isometric = |action: &Action<T>| -> Result<Vec<Element>, usize> {
            let element = |g: &Permutation| {
                Ok(Element { rotation: geometry.isometry(g)?, permutation: g.clone() })
            };
            action.group().generators().iter().map(element).collect()
        };
        let mut generators = isometric(action);
        if generators.is_err() && sites.largest() == 1 && action.is_plain() {
            let (subgroup, _) = action.group().subgroup_where(|points, g| {
                Some(
                    geometry.may_keep(points, g)
                        && (points.len() < geometry.len() || geometry.isometry(g).is_ok()),
                )
            });
            if !subgroup.is_trivial() {
                (*action, evidence.is_complete) =
                    (Action::permuting(&subgroup, sites.clone())?, false);
                generators = isometric(action);
            }
        }
        let generators = generators.map_err(|point| Error::Coordinates {
            reason: format!("the matrix has a symmetry that no rotation or reflection of the points gives, as point {} shows; list the points in the order of the matrix", point + 1),
        })?;

        let size =
            sites.largest() * usize::from(sites.variables() == sites.count() * sites.largest());
        let fields = match (size, geometry.dimension) {
            (1, _) => vec![Field::Scalar],
            (2, 2) | (3, 3) => vec![Field::Vector(size)],
            (3, 2) => vec![Field::Vector(3), Field::PlaneFrame],
            (6, 3) => vec![Field::SpaceFrame],
            _ => Vec::new(),
        };
        let turns_in_place =
            action.generators().iter().any(|g| g.moves().iter().all(|(site, image)| site == image));
        let still = still_generators(&geometry, turns_in_place || size == 1);
        let fits = |field: Field, element: &Element| {
            let turn = field.turn(&element.rotation).polar();
            let motion = turn.map(|turn| motion_of(element, &turn, &sites));
            let action = motion.and_then(|motion| Action::new(sites.clone(), vec![motion]).ok());
            action.is_some_and(|action| {
                action_defect(matrices, &action)
                    .is_ok_and(|defect| defect <= ROUGHLY + 3.0 * evidence.tolerance)
            })
        };
        let physical = |field: Field| {
            // A flat figure leaves open whether its plane is turned over too.
            let variants = |g: &Element| {
                [g.clone()]
                    .into_iter()
                    .chain(still_generators(&geometry, true).first().map(|flip| g.after(flip)))
            };
            let moving =
                generators.iter().map(|g| variants(g).find(|variant| fits(field, variant)));
            let all: Option<Vec<_>> =
                moving.chain(still.iter().filter(|g| fits(field, g)).cloned().map(Some)).collect();
            Some((field, all?))
        };
        let (field, generators) = match fields.into_iter().find_map(physical) {
            Some((field, generators)) => (Some(field), generators),
            None if size > 1 && size == geometry.dimension => {
                let reason = "the matrix is symmetric about other axes than the points are; give the points in the orientation that the matrix was computed in";
                return Err(Error::Coordinates { reason: reason.into() });
            }
            None => (None, [generators, still].concat()),
        };
        Ok(Self { class: Class::new(elements(&generators, &geometry)?, &geometry), field, sites })
    }

    pub(super) fn name(&self) -> String {
        self.class.name.clone()
    }

    /// Gives Mulliken's label to each block that is one irreducible of the point group.
    pub(super) fn label(&self, blocks: &mut [Block], model: &Model) -> Result<(), Error> {
        let Some(field) = self.field else { return Ok(()) };
        let (plan, n, mut uses) = (model.plan::<c64>()?, model.len(), HashMap::new());
        for block in blocks.iter_mut().filter(|block| block.copies <= mulliken::MAX_DIMENSION) {
            // The first vector of each copy spans the irreducible once.
            let mut vectors = vec![c64::ZERO; n * block.copies];
            (0..block.copies)
                .for_each(|copy| vectors[copy * n + block.start + copy * block.size] = c64::ONE);
            plan.inverse(&mut vectors)?;
            let character = |element: &Element| {
                let (turn, mut total) = (field.turn(&element.rotation), c64::ZERO);
                for (vector, site) in vectors
                    .chunks(n)
                    .flat_map(|v| (0..self.sites.count()).map(move |site| (v, site)))
                {
                    let [from, to] = [site, element.permutation.image(site)]
                        .map(|s| &vector[self.sites.range(s)]);
                    for (i, j) in (0..from.len()).flat_map(|i| (0..from.len()).map(move |j| (i, j)))
                    {
                        total += to[i].conj() * turn[(i, j)] * from[j];
                    }
                }
                total
            };
            if let Some(label) = self.class.label(block.copies, &character) {
                // A sign on each uncoupled part can leave one irreducible in several blocks.
                let count = *uses.entry(label.clone()).and_modify(|count| *count += 1).or_insert(1);
                block.label = if count == 1 { label } else { format!("{label}.{count}") };
            }
        }
        Ok(())
    }
}

fn motion_of<T: Scalar>(element: &Element, turn: &Small<f64>, sites: &Sites) -> Motion<T> {
    let turn = Small::from_fn(turn.rows(), turn.rows(), |i, j| T::from_real(turn[(i, j)]));
    Motion::of_parts(
        (0..sites.count())
            .map(|site| (site as u32, element.permutation.image(site) as u32, turn.clone())),
    )
}

/// The maps that move no point, within the space of the coordinates: first a mirror, and about a
/// line in space also a turn.
fn still_generators(geometry: &Geometry, is_allowed: bool) -> Vec<Element> {
    if !is_allowed || geometry.rank >= geometry.dimension || geometry.rank == 0 {
        return Vec::new();
    }
    let axis = column(&geometry.axes, 0);
    let normal = if geometry.dimension == 2 {
        cross(axis, [0.0, 0.0, 1.0])
    } else {
        column(&geometry.axes, 2)
    };
    let mut rotations = vec![mirror(normal)];
    if geometry.dimension - geometry.rank == 2 {
        let (sin, cos) = (std::f64::consts::PI / AXIAL_STEPS as f64).sin_cos();
        let across = cross(axis, normal);
        rotations.push(
            mirror([0, 1, 2].map(|k| cos * normal[k] + sin * across[k])).times(&rotations[0]),
        );
    }
    let still = |rotation| Element { permutation: Permutation::identity(geometry.len()), rotation };
    rotations.into_iter().map(still).collect()
}

fn elements(generators: &[Element], geometry: &Geometry) -> Result<Vec<Element>, Error> {
    let mut all = vec![Element {
        permutation: Permutation::identity(geometry.len()),
        rotation: Small::identity(3),
    }];
    // Elements with one permutation differ in what they do across the points' line or plane.
    let key = |element: &Element| {
        let across = element.rotation.times(&geometry.axes).part(0..3, geometry.rank..3);
        let across = geometry.axes.adjoint_times(&across);
        (
            element.permutation.clone(),
            across.entries().iter().map(|x| (3.0 * x).round() as i8).collect::<Vec<_>>(),
        )
    };
    let (mut known, mut next) = (HashSet::from([key(&all[0])]), 0);
    while let Some(element) = all.get(next).cloned() {
        all.extend(
            generators
                .iter()
                .map(|g| g.after(&element))
                .filter(|product| known.insert(key(product))),
        );
        Error::check_limit(
            "the point group's order times its points",
            all.len() * geometry.len(),
            MAX_IMAGES,
        )?;
        next += 1;
    }
    Ok(all)
}
