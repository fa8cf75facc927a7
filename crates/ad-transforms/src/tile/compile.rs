//! From a recipe to its program.

use super::fourier::{abelian_hartley, dft, hartley};
use super::program::{Op, Program, lines};
use crate::math::reduction::{Core, Reduction};
use crate::math::weights::{Direction, Weights};
use crate::math::{haar_weights, helmert_weights, root, walsh_order, wreath_order};
use crate::recipe::{Dense, Node, haar_levels};
use crate::{Kernel, Recipe};

/// The program for one direction of `recipe`, on values of `planes` reals each.
pub(crate) fn compile(recipe: &Recipe, planes: usize, direction: Direction) -> Program {
    let program = forward(recipe, planes, direction);
    if direction.inverse { program.transposed() } else { program }
}

fn forward(recipe: &Recipe, planes: usize, direction: Direction) -> Program {
    let n = recipe.len();
    let mut program = Program::identity(planes * n);
    if planes == 2 && recipe.is_real() {
        program.apply(&forward(recipe, 1, direction), lines(2 * n, n, 2));
        return program;
    }
    let reals = |value: usize| planes * value..planes * (value + 1);
    let mut apply = |part: &Recipe, values: &mut dyn Iterator<Item = usize>| {
        if !part.is_identity() {
            program.apply(&forward(part, planes, direction), values.flat_map(reals));
        }
    };
    match recipe.node() {
        &Node::Kernel(kind) => return kernel(kind, n, direction.weights(kind, n)),
        &Node::PartialHaar(depth) => return haar(n, depth),
        Node::AbelianHartley(shape) => {
            return abelian_hartley(shape, direction.weights(Kernel::Hartley, n).scale);
        }
        Node::Dense(basis) => return dense(basis, n, n, planes),
        Node::BlockDiagonal(size, bases) => return dense(bases, *size, n, planes),
        Node::Permutation(source) => program.reorder(source.iter().map(|&i| i as usize)),
        Node::Sequence(steps) => steps.iter().for_each(|step| apply(step, &mut (0..n))),
        Node::Kronecker(factors) => {
            let mut stride = 1;
            for factor in factors.iter().rev() {
                apply(factor, &mut lines(n, factor.len(), stride));
                stride *= factor.len();
            }
        }
        Node::DirectSum(parts) => {
            let mut start = 0;
            for part in parts {
                apply(part, &mut (start..start + part.len()));
                start += part.len();
            }
        }
        Node::Wreath([inner, outer]) => {
            apply(inner, &mut (0..n));
            apply(outer, &mut (0..n).step_by(inner.len()));
            program.reorder(wreath_order(n, inner.len()).flat_map(reals));
        }
    }
    program
}

fn kernel(kind: Kernel, n: usize, weights: Weights) -> Program {
    match kind {
        Kernel::Identity => Program::identity(n),
        Kernel::Dft => dft(n, weights.scale),
        Kernel::Hartley => hartley(n, weights.scale),
        Kernel::Wht | Kernel::WhtSequency | Kernel::WhtDyadic => {
            let mut program = walsh(n, weights.scale);
            program.reorder(walsh_order(kind, n));
            program
        }
        Kernel::Haar => haar(n, haar_levels(n)),
        Kernel::Helmert => helmert(n),
        Kernel::Dct2 if n <= 8 => small_dct2(n, weights),
        Kernel::Dct3 => kernel(Kernel::Dct2, n, weights.transposed()).transposed(),
        _ => reduced(&Reduction::new(kind, n, weights)),
    }
}

fn reduced(reduction: &Reduction) -> Program {
    let len = reduction.before.outputs;
    let core = match reduction.core {
        Core::Hartley => hartley(len, reduction.scale),
        Core::Dft { .. } if len == 2 => Program::of(Op::Matrix(1), 2, [reduction.scale]),
        Core::Dft { inverse: false } => dft(len / 2, reduction.scale),
        Core::Dft { inverse: true } => dft(len / 2, reduction.scale).transposed(),
    };
    let mut program = Program::identity(reduction.before.inputs);
    program.mix(&reduction.before);
    program.apply(&core, 0..len);
    program.mix(&reduction.after);
    program
}

fn small_dct2(n: usize, weights: Weights) -> Program {
    let entry = |k: usize, j: usize| {
        weights.scale * if k == 0 { weights.output_end } else { root((2 * j + 1) * k, 4 * n).re }
    };
    match n {
        8 => Program::of(Op::Dct8, 8, (0..8).map(|k| entry(k, 0))),
        _ => Program::matrix(n, entry),
    }
}

fn dense(bases: &Dense, size: usize, n: usize, planes: usize) -> Program {
    Program::of(Op::Matrix(planes * size), planes * n, bases.forward_matrices(size, planes))
}

fn walsh(n: usize, scale: f64) -> Program {
    if n <= 16 {
        return Program::of(Op::Walsh(n), n, [scale]);
    }
    let bits = n.ilog2();
    let radix = 1 << (bits / bits.div_ceil(4));
    let mut program = Program::identity(n);
    program.apply(&walsh(n / radix, scale), 0..n);
    program.apply(&walsh(radix, 1.0), lines(n, radix, n / radix));
    program
}

fn helmert(n: usize) -> Program {
    let weights = helmert_weights(n);
    if n > 4 {
        return Program::of(Op::Helmert(n), n, weights);
    }
    Program::matrix(n, |k, j| match j {
        _ if k == 0 || j < k => weights[2 * k],
        _ if j == k => -weights[2 * k + 1],
        _ => 0.0,
    })
}

/// Works in place: a block's mean stays at its start, and its detail goes to its middle.
fn haar(n: usize, depth: usize) -> Program {
    let mut program = Program::identity(n);
    let mut done = 0;
    for level in 0..depth {
        let width = 1 << level;
        if level % 3 == 0 {
            // Whole blocks take three levels at once; only the rest goes level by level.
            done = if level + 3 <= depth { n - n % (8 * width) } else { 0 };
            program.push(Op::Haar8, (0..done).step_by(width), []);
        }
        let middles = || (done + width..n).step_by(2 * width);
        let matrix = |middle: usize| {
            let [a, b] = haar_weights(width, width.min(n - middle));
            [a, b, b, -a]
        };
        let pairs = middles().flat_map(|middle| [middle - width, middle]);
        program.push(Op::Matrix(2), pairs, middles().flat_map(matrix));
    }
    let details = (0..depth).rev().flat_map(|level| (1 << level..n).step_by(2 << level));
    program.reorder((0..n).step_by(1 << depth).chain(details));
    program
}
