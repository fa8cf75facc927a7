//! From a recipe to its stages: which engine runs what.

use rustfft::FftPlanner;

use super::dense::Product;
use super::fourier::{Fourier, FullLength, beats_real_tile, beats_tile, fourier};
use super::haar::Haar;
use super::half_length::{HalfLength, Kind};
use super::layout::{Permute, Sequence, Stretch, Transposed};
use super::odd_cosine::OddCosine;
use super::rader::Rader;
use super::scalar::{Helmert, JoinAxes, Reduced, SmallBlocks, Sparse};
use super::tiled::{ColumnTiles, RowTiles};
use super::walsh::{PermutedWalsh, Walsh};
use super::{BoxedStage, Stage};
use crate::math::reduction::{Core, Reduction};
use crate::math::weights::{Direction, Weights};
use crate::math::{walsh_order, wreath_order};
use crate::recipe::{Node, haar_levels};
use crate::simd::{Real, Vector};
use crate::tile::{Machine, compile};
use crate::{Kernel, Recipe, Scaling};

/// The most reals in a row whose tile stays in the L2 cache.
pub(super) const MAX_TILE_SLOTS: usize = 8192;
/// The most operations per row for which a program's tables stay there too.
const MAX_TILE_OPERATIONS: u64 = 400_000;
/// Up to this many reals, one row in a tile is as fast as by any other route.
const SHORT_ROW: usize = 8;
/// From this length a real transform gains more by staying in the L1 cache than by filling lanes.
const LONG_REAL_ROW: usize = 1024;
/// From this length a dense block is faster as a matrix product than in a tile.
const LARGE_DENSE: usize = 96;

/// The forward and the inverse stage of `recipe`, on values of `planes` reals.
pub(crate) fn build<V: Vector>(
    isa: V::Isa,
    recipe: &Recipe,
    planes: usize,
    scaling: Scaling,
) -> [BoxedStage<V::Real>; 2] {
    build_with::<V>(isa, &mut FftPlanner::new(), recipe, planes, scaling)
}

/// [`build`], sharing rustfft's tables with whatever else `planner` planned.
#[inline(never)]
pub(super) fn build_with<V: Vector>(
    isa: V::Isa,
    planner: &mut FftPlanner<V::Real>,
    recipe: &Recipe,
    planes: usize,
    scaling: Scaling,
) -> [BoxedStage<V::Real>; 2] {
    [false, true].map(|inverse| {
        let direction = Direction { scaling, inverse };
        Builder::<V> { isa, direction, planner }.stage(recipe, planes)
    })
}

struct Builder<'a, V: Vector> {
    isa: V::Isa,
    direction: Direction,
    planner: &'a mut FftPlanner<V::Real>,
}

fn fits_tile(recipe: &Recipe, planes: usize) -> bool {
    planes * recipe.len() <= MAX_TILE_SLOTS && recipe.operations() <= MAX_TILE_OPERATIONS
}

fn indices(source: &[u32]) -> impl Iterator<Item = usize> {
    source.iter().map(|&i| i as usize)
}

fn boxed<T: Copy>(stage: impl Stage<T> + 'static) -> BoxedStage<T> {
    Box::new(stage)
}

impl<V: Vector> Builder<'_, V> {
    fn stage(&mut self, recipe: &Recipe, planes: usize) -> BoxedStage<V::Real> {
        if !fits_tile(recipe, planes) || Self::prefers_rows(recipe, planes) {
            return self.row_stage(recipe, planes);
        }
        let is_short = planes * recipe.len() <= SHORT_ROW && recipe.is_real();
        let few_rows = (!is_short).then(|| self.row_stage(recipe, planes));
        self.row_tiles(recipe, planes, few_rows)
    }

    /// Whether even a batch is faster without being transposed as a whole.
    fn prefers_rows(recipe: &Recipe, planes: usize) -> bool {
        let len = recipe.len();
        match recipe.node() {
            Node::Kernel(Kernel::Identity) | Node::Permutation(_) => true,
            Node::Kronecker(factors) => factors[0].is_identity(),
            Node::Dense(_) => len >= LARGE_DENSE,
            Node::Kernel(Kernel::Dft) => beats_tile::<V>(len),
            _ if planes == 2 => false,
            Node::Kernel(Kernel::Wht | Kernel::WhtSequency | Kernel::WhtDyadic) => {
                Walsh::<V>::supports(len)
            }
            Node::Sequence(_) => Self::permuted_walsh(recipe, planes).is_some(),
            Node::Kernel(Kernel::Hartley | Kernel::Dct2 | Kernel::Dct3) => {
                len >= LONG_REAL_ROW && len.is_multiple_of(2) && beats_real_tile::<V>(len / 2)
            }
            Node::Kernel(Kernel::Haar) if len.is_power_of_two() => len >= V::LANES,
            Node::Kernel(Kernel::Haar) | Node::PartialHaar(_) => len >= 16 * V::LANES,
            _ => false,
        }
    }

    /// The source of the permutation, if the recipe is one followed by a Walsh transform.
    fn permuted_walsh(recipe: &Recipe, planes: usize) -> Option<&[u32]> {
        let Node::Sequence(steps) = recipe.node() else { return None };
        let [first, second] = &steps[..] else { return None };
        let (Node::Permutation(source), Node::Kernel(Kernel::Wht)) = (first.node(), second.node())
        else {
            return None;
        };
        (planes == 1 && Walsh::<V>::supports(recipe.len())).then_some(source)
    }

    fn row_tiles(
        &self,
        recipe: &Recipe,
        planes: usize,
        few_rows: Option<BoxedStage<V::Real>>,
    ) -> BoxedStage<V::Real> {
        let program = compile(recipe, planes, self.direction);
        boxed(RowTiles::<V>::new(self.isa, program, planes * recipe.len(), few_rows))
    }

    /// The stages of the forward order, run in this direction.
    fn sequence(&self, mut stages: Vec<BoxedStage<V::Real>>) -> BoxedStage<V::Real> {
        if self.direction.inverse {
            stages.reverse();
        }
        if stages.len() == 1 { stages.remove(0) } else { boxed(Sequence(stages)) }
    }

    fn permute(
        &self,
        source: &mut dyn Iterator<Item = usize>,
        planes: usize,
    ) -> BoxedStage<V::Real> {
        boxed(Permute::<V>::new(self.isa, source, planes, self.direction.inverse))
    }

    fn row_stage(&mut self, recipe: &Recipe, planes: usize) -> BoxedStage<V::Real> {
        let (len, inverse) = (recipe.len(), self.direction.inverse);
        if let Some(source) = Self::permuted_walsh(recipe, planes) {
            let permute = Permute::new(self.isa, &mut indices(source), 1, inverse);
            return self.walsh_with(permute, len, !inverse);
        }
        let stages = match recipe.node() {
            Node::Kernel(Kernel::Identity) => Vec::new(),
            Node::Permutation(source) => {
                vec![self.permute(&mut indices(source), planes)]
            }
            Node::Kronecker(factors) => self.axes(factors, planes),
            _ if planes == 2 && recipe.is_real() => vec![self.axis(recipe, 1, 2)],
            &Node::Kernel(kernel) => vec![self.kernel(recipe, kernel)],
            &Node::PartialHaar(depth) => vec![boxed(Haar::<V>::new(self.isa, len, depth, inverse))],
            Node::AbelianHartley(shape) => self.abelian_hartley(shape),
            Node::Dense(basis) => {
                vec![boxed(Product::<V>::new(self.isa, basis, len, planes, inverse))]
            }
            Node::BlockDiagonal(size, bases) => {
                vec![boxed(SmallBlocks::new(bases, *size, planes, inverse))]
            }
            Node::Sequence(steps) => steps.iter().map(|step| self.stage(step, planes)).collect(),
            Node::DirectSum(parts) => self.stretches(parts, len, planes),
            Node::Wreath([inner, outer]) => {
                let sort = self.permute(&mut wreath_order(len, inner.len()), planes);
                let outer = self.stretches(std::slice::from_ref(outer), len, planes);
                [self.stage(inner, planes), sort].into_iter().chain(outer).collect()
            }
        };
        self.sequence(stages)
    }

    /// The parts on consecutive stretches from the start of rows of `len` values.
    fn stretches(
        &mut self,
        parts: &[Recipe],
        len: usize,
        planes: usize,
    ) -> Vec<BoxedStage<V::Real>> {
        let (mut stages, mut start) = (Vec::new(), 0);
        for part in parts {
            let span = start..start + planes * part.len();
            start = span.end;
            if !part.is_identity() {
                stages.push(boxed(Stretch {
                    row_len: planes * len,
                    span,
                    stage: self.stage(part, planes),
                }));
            }
        }
        stages
    }

    fn axes(&mut self, factors: &[Recipe], planes: usize) -> Vec<BoxedStage<V::Real>> {
        let mut width = 1;
        let mut stages = Vec::new();
        for factor in factors.iter().rev() {
            if !factor.is_identity() {
                stages.push(self.axis(factor, planes, width));
            }
            width *= factor.len();
        }
        stages
    }

    /// `recipe` down the columns of matrices that are `width` values wide.
    fn axis(&mut self, recipe: &Recipe, planes: usize, width: usize) -> BoxedStage<V::Real> {
        if width == 1 {
            self.stage(recipe, planes)
        } else if planes == 2 && recipe.is_real() {
            self.axis(recipe, 1, 2 * width)
        } else if fits_tile(recipe, planes) && 2 * width > V::LANES.max(4) {
            let machine = Machine::<V>::new(self.isa, &compile(recipe, planes, self.direction));
            boxed(ColumnTiles { machine, planes, width })
        } else {
            boxed(Transposed {
                height: recipe.len(),
                width,
                planes,
                stage: self.stage(recipe, planes),
            })
        }
    }

    fn abelian_hartley(&mut self, shape: &[usize]) -> Vec<BoxedStage<V::Real>> {
        let hartley = |&len| Recipe::kernel(Kernel::Hartley, len).expect("a side of a valid shape");
        let mut stages = self.axes(&shape.iter().map(hartley).collect::<Vec<_>>(), 1);
        let joins = (0..shape.len() - 1).rev().filter(|&axis| shape[axis] > 2);
        stages.extend(joins.map(|axis| boxed(JoinAxes::new(&shape[axis..]))));
        stages
    }

    fn kernel(&mut self, recipe: &Recipe, kernel: Kernel) -> BoxedStage<V::Real> {
        let (isa, len, inverse) = (self.isa, recipe.len(), self.direction.inverse);
        let weights = self.direction.weights(kernel, len);
        match kernel {
            Kernel::Dft => self.fourier(len, inverse, weights.scale),
            Kernel::Hartley => self.hartley(len, weights.scale),
            Kernel::Haar => boxed(Haar::<V>::new(isa, len, haar_levels(len), inverse)),
            Kernel::Helmert => boxed(Helmert::new(len, inverse)),
            Kernel::Wht | Kernel::WhtSequency | Kernel::WhtDyadic if !Walsh::<V>::supports(len) => {
                self.row_tiles(recipe, 1, None)
            }
            Kernel::Wht => boxed(Walsh::<V>::new(isa, len, weights.scale)),
            Kernel::WhtSequency | Kernel::WhtDyadic => {
                let order = &mut walsh_order(kernel, len);
                self.walsh_with(Permute::new(isa, order, 1, inverse), len, inverse)
            }
            Kernel::Dct2 | Kernel::Dct3 if len % 2 == 1 || HalfLength::<V>::supports(len) => {
                self.dct(kernel == Kernel::Dct2, len, weights)
            }
            _ => self.reduced(Reduction::new(kernel, len, weights)),
        }
    }

    fn walsh_with(
        &self,
        permute: Permute<V>,
        len: usize,
        permute_first: bool,
    ) -> BoxedStage<V::Real> {
        let walsh = Walsh::new(self.isa, len, self.direction.weights(Kernel::Wht, len).scale);
        boxed(PermutedWalsh { walsh, permute, permute_first })
    }

    fn fourier(&mut self, len: usize, inverse: bool, scale: f64) -> Box<dyn Fourier<V::Real>> {
        fourier::<V>(self.isa, self.planner, len, inverse, scale)
    }

    fn hartley(&mut self, len: usize, scale: f64) -> BoxedStage<V::Real> {
        if HalfLength::<V>::supports(len) {
            let fourier = self.fourier(len / 2, false, 1.0);
            boxed(HalfLength::<V>::new(self.isa, Kind::Hartley, len, fourier, [scale, 1.0]))
        } else if Rader::<V>::supports(len) {
            boxed(Rader::<V>::new(self.isa, self.planner, len, scale))
        } else {
            boxed(FullLength {
                len,
                fourier: self.fourier(len, false, 1.0),
                scale: Real::of(scale),
            })
        }
    }

    fn dct(&mut self, is_type_2: bool, len: usize, weights: Weights) -> BoxedStage<V::Real> {
        let end = if is_type_2 { weights.output_end } else { weights.input_end };
        let kind = if is_type_2 == self.direction.inverse { Kind::Dct3 } else { Kind::Dct2 };
        if len % 2 == 1 {
            let hartley = self.hartley(len, 1.0);
            return boxed(OddCosine::<V>::new(
                self.isa,
                kind == Kind::Dct2,
                len,
                hartley,
                [weights.scale, end],
            ));
        }
        let fourier = self.fourier(len / 2, kind == Kind::Dct3, 1.0);
        boxed(HalfLength::<V>::new(self.isa, kind, len, fourier, [weights.scale, end]))
    }

    fn reduced(&mut self, forward: Reduction) -> BoxedStage<V::Real> {
        let Reduction { before, core, scale, after } =
            if self.direction.inverse { forward.transposed() } else { forward };
        let core = match core {
            Core::Hartley => self.hartley(before.outputs, scale),
            Core::Dft { inverse } => self.fourier(before.outputs / 2, inverse, scale),
        };
        boxed(Reduced { before: Sparse::new(&before), core, after: Sparse::new(&after) })
    }
}
