//! The part of [`Blocks`] that depends on the scalar, compiled once for each.

use std::any::Any;
use std::collections::HashMap;
use std::sync::Arc;

use ad_discovery::matrices::{action_defect, matched_action};
use ad_groups::Group;
use ad_linalg::{Mat, MatRef, Scalar, SparseMatrix, c64};
use ad_rep::{Action, Kind, Probe, Shape, Sites, Split, SplitOptions};

use super::point_group::PointGroup;
use super::{Block, Blocks, BlocksOptions, Evidence, Stage, continuous};
use crate::compile::{Transform, layered};
use crate::{Error, Label, Model};

/// A defect up to this is that of the last bits: any row then speaks for its orbit.
pub(crate) const ROUNDING: f64 = 1e-13;
/// The defect allowed to a given action if no tolerance is stated.
const GIVEN: f64 = 1e-6;

pub(super) trait Parts: Send + Sync {
    fn count(&self) -> usize;
    fn sites(&self) -> &Sites;
    fn group(&self) -> &Group;
    fn action(&self) -> &dyn Any;
    fn turns(&self) -> (bool, usize);
    fn matrix(&self, index: usize) -> Result<SparseMatrix<c64>, Error>;
    fn is_hermitian(&self, index: usize, tolerance: f64) -> Result<(), ad_linalg::Error>;
    fn blocks(
        &self,
        index: usize,
        wanted: &[usize],
        is_invariant: bool,
    ) -> Result<Vec<SparseMatrix<c64>>, Error>;
}

struct Typed<T> {
    matrices: Vec<SparseMatrix<T>>,
    action: Action<T>,
    split: Split<T>,
}

impl<T: Scalar> Parts for Typed<T> {
    fn count(&self) -> usize {
        self.matrices.len()
    }

    fn sites(&self) -> &Sites {
        self.action.sites()
    }

    fn group(&self) -> &Group {
        self.action.group()
    }

    fn action(&self) -> &dyn Any {
        &self.action
    }

    fn turns(&self) -> (bool, usize) {
        let is_turned = self.action.generators().iter().any(|motion| !motion.turns().is_empty());
        (is_turned, self.action.sector_count())
    }

    fn matrix(&self, index: usize) -> Result<SparseMatrix<c64>, Error> {
        Ok(self.matrices[index].map(|_, _, entry| entry.to_c64())?)
    }

    fn is_hermitian(&self, index: usize, tolerance: f64) -> Result<(), ad_linalg::Error> {
        self.matrices[index].check_hermitian(tolerance)
    }

    fn blocks(
        &self,
        index: usize,
        wanted: &[usize],
        is_invariant: bool,
    ) -> Result<Vec<SparseMatrix<c64>>, Error> {
        Ok(self.split.blocks(&self.matrices[index], wanted, is_invariant)?)
    }
}

type Request<T> = (Vec<SparseMatrix<T>>, Option<Action<T>>);

/// `request` is a [`Request`] of either scalar.
pub(super) fn any(request: Box<dyn Any>, options: &BlocksOptions) -> Result<Blocks, Error> {
    match request.downcast::<Request<f64>>() {
        Ok(real) => build(*real, options),
        Err(other) => {
            build::<c64>(*other.downcast().expect("the only scalars are f64 and c64"), options)
        }
    }
}

fn build<T: Scalar>(
    (matrices, given): Request<T>,
    options: &BlocksOptions,
) -> Result<Blocks, Error> {
    let variables = matrices.first().map(SparseMatrix::size).filter(|&size| size > 0);
    let variables = variables.ok_or(ad_discovery::Error::NoVariables)?;
    matrices
        .iter()
        .try_for_each(|matrix| Error::check_size("a further matrix", matrix.size(), variables))?;
    let points = options.coordinates.as_ref().map(Mat::as_ref);
    continuous::check(options, given.is_some())?;
    options.stages.tell(Stage::Search);
    let algebra = continuous::algebra(&matrices, options)?;
    let (mut action, mut evidence) = match given {
        Some(action) => {
            let (defect, tolerance) =
                (action_defect(&matrices, &action)?, options.tolerance.unwrap_or(GIVEN));
            if defect > tolerance {
                return Err(Error::NotSymmetric { tolerance });
            }
            (action, Evidence { tolerance, defect, ..Evidence::default() })
        }
        None if options.is_any => {
            let action = Action::new(options.resolved_sites(variables)?, Vec::new())?;
            (action, Evidence { is_complete: true, is_any: true, ..Evidence::default() })
        }
        None => search(&matrices, options.resolved_sites(variables)?, options)?,
    };
    let point_group = points
        .map(|points| PointGroup::new(points, &mut action, &matrices, &mut evidence))
        .transpose()?;

    options.stages.tell(Stage::Split);
    let found = algebra.as_ref().filter(|algebra| algebra.dimension() > 0);
    let is_dense = options.is_any || found.is_some();
    let split = match found {
        Some(algebra) => continuous::jointly(&action, algebra, evidence.defect, options.seed)?,
        None if options.is_any => {
            let split;
            (split, evidence.tolerance) = continuous::finest(&matrices, options)?;
            split
        }
        None => by_group(&action, options.seed)?,
    };
    let basis = Transform::new(
        "symmetry basis".into(),
        layered::recipe(&split)?,
        labels_of(split.shapes()),
    );
    let model = Model::new(basis, on_variables(&action)?, None);
    let mut blocks = listed(split.shapes());
    point_group.iter().try_for_each(|group| group.label(&mut blocks, &model))?;
    algebra.iter().try_for_each(|algebra| continuous::add_spins(&mut blocks, algebra, &model))?;
    let parts = Arc::new(Typed { matrices, action, split });
    let (point_group, stages) = (point_group.map(|group| group.name()), options.stages.clone());
    let mut blocks = Blocks {
        parts: parts.clone(),
        blocks,
        model,
        point_group,
        #[cfg(feature = "report")]
        coordinates: options.coordinates.clone(),
        algebra,
        evidence,
        stages,
    };
    if is_dense {
        let residual = residual(&blocks, &parts.matrices)?;
        (blocks.evidence.residual, blocks.evidence.defect) =
            (residual, residual.max(blocks.evidence.defect));
        return Ok(blocks);
    }

    // Signs and permutations form a group exactly; turns that do not would leave no block at all.
    let is_exact =
        parts.action.generators().iter().flat_map(|g| g.turns()).all(|x| x.re().fract() == 0.0);
    blocks.evidence.residual = blocks.evidence.defect;
    if blocks.evidence.defect > ROUNDING || !is_exact {
        blocks.evidence.residual = residual(&blocks, &parts.matrices)?;
        let Evidence { residual, tolerance, .. } = blocks.evidence;
        if !is_exact && residual > (1e3 * tolerance).clamp(GIVEN, 0.5) {
            return Err(Error::NoGroup { residual });
        }
    }
    Ok(blocks)
}

fn by_group<T: Scalar>(action: &Action<T>, seed: u64) -> Result<Split<T>, Error> {
    action.split(&SplitOptions::default().seed(seed)).map_err(|error| match error {
        ad_rep::Error::TooLarge { found, limit, .. } if limit == ad_rep::MAX_DEGREE => {
            Error::OrbitTooLarge { size: found, limit }
        }
        other => other.into(),
    })
}

fn search<T: Scalar>(
    matrices: &[SparseMatrix<T>],
    sites: Sites,
    options: &BlocksOptions,
) -> Result<(Action<T>, Evidence), Error> {
    let found = matched_action(matrices, &options.search.clone().sites(sites))?;
    let (tolerance, defect, looser) =
        (found.tolerance(), found.residual(), found.looser().to_vec());
    if options.group.as_ref().is_some_and(|given| given != found.action().group()) {
        return Err(Error::NotSymmetric { tolerance });
    }
    let was_cut_short = !found.is_complete();
    let is_complete = !was_cut_short && options.group.is_none();
    Ok((
        found.into_action(),
        Evidence { is_complete, was_cut_short, tolerance, defect, looser, ..Evidence::default() },
    ))
}

fn residual<T: Scalar>(blocks: &Blocks, matrices: &[SparseMatrix<T>]) -> Result<f64, Error> {
    let mut worst = 0.0f64;
    for index in 0..matrices.len() {
        let (matrix, reduced) = (blocks.matrix(index)?, blocks.all_blocks(index)?);
        let probe = Probe::new(matrix.size(), |vectors: MatRef<'_, c64>| matrix.times(vectors))?;
        worst = worst.max(probe.distance(|vectors| blocks.multiply(&reduced, vectors))?);
    }
    Ok(worst)
}

/// The blocks, each labelled by its copies and by letters that count those with as many.
fn listed(shapes: &[Shape]) -> Vec<Block> {
    let (mut counts, mut start) = (HashMap::new(), 0);
    let block = |shape: &Shape| {
        let (size, copies, is_real) = (shape.size(), shape.copies(), shape.kind() == Kind::Real);
        let number: &mut usize = counts.entry(copies).or_default();
        let digits = std::iter::successors(Some(*number), |rest| (rest / 26).checked_sub(1));
        let letters: Vec<char> = digits.map(|rest| char::from(b'a' + (rest % 26) as u8)).collect();
        *number += 1;
        start += size * copies;
        let label = copies.to_string().chars().chain(letters.into_iter().rev()).collect();
        Block { size, copies, start: start - size * copies, label, is_real, multiplet: None }
    };
    shapes.iter().map(block).collect()
}

/// Each coefficient's component is its block.
pub(crate) fn labels_of(shapes: &[Shape]) -> Vec<Label> {
    let of_block = |(component, shape): (usize, &Shape)| {
        std::iter::repeat_n(Label { component, ..Label::default() }, shape.size() * shape.copies())
    };
    shapes.iter().enumerate().flat_map(of_block).collect()
}

/// The action's permutations on the variables, which move site by site.
pub(crate) fn on_variables<T: Scalar>(action: &Action<T>) -> Result<Group, Error> {
    let sites = action.sites();
    let of_variables = |moves: Vec<(u32, u32)>| {
        let pairs = moves
            .into_iter()
            .flat_map(|(a, b)| sites.range(a as usize).zip(sites.range(b as usize)));
        pairs.map(|(variable, image)| (variable as u32, image as u32)).collect()
    };
    Ok(match sites.largest() {
        1 => action.group().clone(),
        _ => Group::from_supports(sites.variables(), action.group().supports().map(of_variables))?,
    })
}
