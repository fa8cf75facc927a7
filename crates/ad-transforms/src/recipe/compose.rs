//! Constructors that combine recipes, and the normal form that they keep.

use num_complex::Complex64;

use super::dense::UNITARITY_TOLERANCE;
use super::{Node, Recipe, check_len, shape_len};
use crate::{Error, Kernel, Plan};

impl Recipe {
    /// One recipe after another, the first applied first.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] if the lengths differ, [`Error::Empty`], or [`Error::TooLarge`].
    pub fn sequence(steps: Vec<Self>) -> Result<Self, Error> {
        let len = steps.first().ok_or(Error::Empty)?.len();
        let mut kept: Vec<Self> = Vec::new();
        for mut step in flattened(&steps, |node| matches!(node, Node::Sequence(_)))? {
            Error::check_equal("length of a step", len, step.len())?;
            if let (Some(Node::Permutation(first)), Node::Permutation(second)) =
                (kept.last().map(Self::node), step.node())
            {
                let source = second.iter().map(|&i| first[i as usize] as usize);
                step = Self::permutation(source.collect())?;
                kept.pop();
            }
            if !step.is_identity() {
                kept.push(step);
            }
        }
        Self::from_parts(len, kept, Node::Sequence)
    }

    /// The Kronecker product: each factor acts along one axis of a row-major array, so the first
    /// factor's index is the slow one. `identity(k) ⊗ r` repeats `r` on `k` blocks.
    ///
    /// # Errors
    /// [`Error::Empty`] or [`Error::TooLarge`].
    pub fn kronecker(factors: Vec<Self>) -> Result<Self, Error> {
        let len = shape_len(&factors.iter().map(Self::len).collect::<Vec<_>>())?;
        let mut kept: Vec<Self> = Vec::new();
        for factor in flattened(&factors, |node| matches!(node, Node::Kronecker(_)))? {
            match kept.last_mut() {
                _ if factor.is_identity() && factor.len() == 1 => {}
                Some(last) if last.is_identity() && factor.is_identity() => {
                    *last = Self::identity(last.len() * factor.len())?;
                }
                _ => kept.push(factor),
            }
        }
        Self::from_parts(len, kept, Node::Kronecker)
    }

    /// The block-diagonal map: each part acts on its own stretch of the row, in order.
    ///
    /// # Errors
    /// [`Error::Empty`] or [`Error::TooLarge`].
    pub fn direct_sum(parts: Vec<Self>) -> Result<Self, Error> {
        let len = parts.iter().map(Self::len).fold(0, usize::saturating_add);
        check_len(len)?;
        let mut runs: Vec<(usize, Self)> = Vec::new();
        for part in flattened(&parts, |node| matches!(node, Node::DirectSum(_)))? {
            let (count, block) = part.as_repeat()?;
            match runs.last_mut() {
                Some((total, last)) if *last == block => *total += count,
                _ => runs.push((count, block)),
            }
        }
        let repeat = |(count, block)| Self::kronecker(vec![Self::identity(count)?, block]);
        let kept = runs.into_iter().map(repeat).collect::<Result<_, _>>()?;
        Self::from_parts(len, kept, Node::DirectSum)
    }

    /// The transform of a wreath product: `U = [U_outer ⊗ u_0, I ⊗ U′]`, where `u_0` is the first
    /// basis vector of `inner` and `U′` holds its others.
    ///
    /// The input index is `block · inner.len() + offset`. The output is `outer` applied to every
    /// block's coefficient 0, followed by each block's other coefficients, block by block.
    ///
    /// # Errors
    /// [`Error::TooLarge`].
    pub fn wreath(inner: Self, outer: Self) -> Result<Self, Error> {
        if inner.len() == 1 || outer.len() == 1 {
            return Self::kronecker(vec![outer, inner]);
        }
        Self::from_node(inner.len().saturating_mul(outer.len()), Node::Wreath([inner, outer]))
    }

    /// The hierarchical Karhunen-Loève transform of a regular tree: the iterated
    /// [`wreath`](Self::wreath) of one transform per level, from the leaves to the root.
    ///
    /// A level's length is its branching, and its transform is the one matched to its group:
    /// `helmert` for exchangeable children, `hartley` or `dft` for a ring of them, `wht` for a cube,
    /// or any other whose first basis vector is constant. The mean comes first, then each level's
    /// contrasts from the root down, so two children at every level give exactly [`Kernel::Haar`].
    ///
    /// ```
    /// use ad_transforms::{Kernel, Recipe};
    ///
    /// let levels = [(Kernel::Hartley, 8), (Kernel::Helmert, 3), (Kernel::Helmert, 5)];
    /// let levels = levels.into_iter().map(|(kernel, len)| Recipe::kernel(kernel, len));
    /// let tree = Recipe::hierarchical(levels.collect::<Result<_, _>>()?)?;
    /// assert_eq!(tree.to_string(), "wreath(hartley(8), wreath(helmert(3), helmert(5)))");
    /// # Ok::<(), ad_transforms::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotConstantFirst`], [`Error::Empty`] or [`Error::TooLarge`].
    pub fn hierarchical(levels: Vec<Self>) -> Result<Self, Error> {
        let mut inwards = levels.iter().rev().cloned();
        let root = inwards.next().ok_or(Error::Empty)?;
        let tree = inwards.try_fold(root, |outer, inner| Self::wreath(inner, outer))?;
        for (level, recipe) in levels.iter().enumerate() {
            if !recipe.starts_with_constant()? {
                return Err(Error::NotConstantFirst { level });
            }
        }
        Ok(tree)
    }

    /// The transform of `blocks` exchangeable blocks with the same symmetry inside each, the group
    /// `G ≀ S_blocks`: `block` within them, then a Helmert transform of their means.
    ///
    /// # Errors
    /// As [`Recipe::hierarchical`].
    pub fn hybrid_wreath(block: Self, blocks: usize) -> Result<Self, Error> {
        Self::hierarchical(vec![block, Self::kernel(Kernel::Helmert, blocks)?])
    }

    fn starts_with_constant(&self) -> Result<bool, Error> {
        let mut vector = vec![Complex64::ZERO; self.len()];
        vector[0] = Complex64::ONE;
        Plan::new(self)?.inverse(&mut vector)?;
        let distance =
            vector.iter().map(|entry| (entry - vector[0]).norm_sqr()).sum::<f64>().sqrt();
        Ok(distance <= UNITARITY_TOLERANCE)
    }

    /// The separable transform of a row-major array: `kernel` along each of `axes`.
    ///
    /// ```
    /// use ad_transforms::{Kernel, Recipe};
    ///
    /// let colour_patch = Recipe::along_axes(Kernel::Dct2, &[8, 8, 3], &[0, 1])?;
    /// assert_eq!(colour_patch.to_string(), "dct2(8) ⊗ dct2(8) ⊗ identity(3)");
    /// # Ok::<(), ad_transforms::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidAxis`]; otherwise as [`Recipe::kernel`].
    pub fn along_axes(kernel: Kernel, shape: &[usize], axes: &[usize]) -> Result<Self, Error> {
        let mut kernels = vec![None; shape.len()];
        for &axis in axes {
            if kernels.get_mut(axis).is_none_or(|slot| slot.replace(kernel).is_some()) {
                return Err(Error::InvalidAxis { axis, dimensions: shape.len() });
            }
        }
        let factor = |(kernel, &len): (Option<Kernel>, _)| {
            Self::kernel(kernel.unwrap_or(Kernel::Identity), len)
        };
        Self::kronecker(kernels.into_iter().zip(shape).map(factor).collect::<Result<_, _>>()?)
    }

    /// This recipe as `identity(count) ⊗ block`, with the greatest count that its form shows.
    fn as_repeat(&self) -> Result<(usize, Self), Error> {
        Ok(match self.node() {
            Node::Kernel(Kernel::Identity) => (self.len(), Self::identity(1)?),
            Node::Kronecker(factors) if factors[0].is_identity() => {
                (factors[0].len(), Self::kronecker(factors[1..].to_vec())?)
            }
            _ => (1, self.clone()),
        })
    }

    fn from_parts(
        len: usize,
        parts: Vec<Self>,
        node: fn(Vec<Self>) -> Node,
    ) -> Result<Self, Error> {
        match &parts[..] {
            [] => Self::identity(len),
            [only] => Ok(only.clone()),
            _ => Self::from_node(len, node(parts)),
        }
    }
}

/// The recipes, with those that are themselves nests replaced by their parts.
fn flattened(recipes: &[Recipe], is_nest: fn(&Node) -> bool) -> Result<Vec<Recipe>, Error> {
    let pieces = |recipe| pieces(recipe, is_nest);
    let count = recipes.iter().map(|recipe| pieces(recipe).len()).fold(0, usize::saturating_add);
    Error::check_limit("number of parts", count, Recipe::MAX_LEN)?;
    Ok(recipes.iter().flat_map(pieces).cloned().collect())
}

fn pieces(recipe: &Recipe, is_nest: fn(&Node) -> bool) -> &[Recipe] {
    if is_nest(recipe.node()) { recipe.node().parts() } else { std::slice::from_ref(recipe) }
}
