//! What a recipe tells about itself: one line of text, its kernels, its cost.

use std::fmt;

use super::{Node, Recipe};
use crate::Kernel;

/// Longer direct sums print their first parts and a count, to stay on one line.
const PRINTED_SUMMANDS: usize = 6;

impl Recipe {
    /// The distinct names of the kernels, `dense` included, in the order printed. It is
    /// `["identity"]` only if the recipe does nothing but reorder.
    pub fn kernel_names(&self) -> Vec<&'static str> {
        let mut names = Vec::new();
        self.collect_names(&mut names);
        if names.is_empty() {
            names.push(Kernel::Identity.name());
        }
        names
    }

    fn collect_names(&self, names: &mut Vec<&'static str>) {
        let name = match self.node() {
            Node::Kernel(Kernel::Identity) | Node::Permutation(_) => return,
            Node::Kernel(kernel) => kernel.name(),
            Node::PartialHaar(_) => Kernel::Haar.name(),
            Node::AbelianHartley(_) => Kernel::Hartley.name(),
            Node::BlockDiagonal(1, _) => "diagonal",
            Node::Dense(_) | Node::BlockDiagonal(..) => "dense",
            node => return node.parts().iter().for_each(|part| part.collect_names(names)),
        };
        if !names.contains(&name) {
            names.push(name);
        }
    }

    /// An estimate of the real additions and multiplications per row: a real row if the recipe
    /// is real, otherwise a complex one. Reordering counts nothing.
    pub fn operations(&self) -> u64 {
        self.cost(!self.is_real()).round() as u64
    }

    fn cost(&self, complex_rows: bool) -> f64 {
        let n = self.len() as f64;
        let planes = if complex_rows { 2.0 } else { 1.0 };
        let cost = |part: &Self| part.cost(complex_rows);
        let repeated = |part: &Self| n / part.len() as f64 * cost(part);
        match self.node() {
            Node::Kernel(kernel) => planes * kernel_cost(*kernel, self.len()),
            Node::PartialHaar(depth) => planes * 4.0 * n * (1.0 - 0.5f64.powi(*depth as i32)),
            Node::AbelianHartley(shape) => {
                planes * n * shape.iter().map(|&len| fourier_cost(len) / len as f64).sum::<f64>()
            }
            Node::Permutation(_) => 0.0,
            Node::Dense(_) if self.is_real() => planes * 2.0 * n * n,
            Node::Dense(_) => 8.0 * n * n,
            Node::BlockDiagonal(size, _) if self.is_real() => planes * n * (2 * size - 1) as f64,
            Node::BlockDiagonal(size, _) => n * (8 * size - 2) as f64,
            Node::Sequence(parts) | Node::DirectSum(parts) => parts.iter().map(cost).sum(),
            Node::Kronecker(factors) => factors.iter().map(repeated).sum(),
            Node::Wreath([inner, outer]) => repeated(inner) + cost(outer),
        }
    }

    /// Writes this recipe as an operand of `⊗` or `⊕`.
    fn fmt_operand(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.node() {
            Node::Sequence(_) | Node::Kronecker(_) | Node::DirectSum(_) => write!(f, "({self})"),
            _ => write!(f, "{self}"),
        }
    }
}

/// The cost per real row, or per part of a complex one.
fn kernel_cost(kernel: Kernel, len: usize) -> f64 {
    let n = len as f64;
    match kernel {
        Kernel::Identity => 0.0,
        Kernel::Haar | Kernel::Helmert => 4.0 * (n - 1.0),
        Kernel::Wht | Kernel::WhtSequency | Kernel::WhtDyadic => n * n.log2() + n,
        Kernel::Dft | Kernel::Hartley | Kernel::RealFourier => fourier_cost(len),
        Kernel::Dct1 => fourier_cost(2 * (len - 1)).min(2.0 * n * n),
        Kernel::Dst1 => fourier_cost(2 * (len + 1)).min(2.0 * n * n),
        _ => (fourier_cost(len) + 2.0 * n).min(2.0 * n * n),
    }
}

/// The customary count for a real Fourier transform.
fn fourier_cost(len: usize) -> f64 {
    2.5 * len as f64 * (len as f64).log2()
}

fn fmt_operands(f: &mut fmt::Formatter<'_>, operands: &[Recipe], sign: &str) -> fmt::Result {
    for (index, operand) in operands.iter().enumerate() {
        f.write_str(if index == 0 { "" } else { sign })?;
        operand.fmt_operand(f)?;
    }
    Ok(())
}

impl fmt::Display for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let len = self.len();
        match self.node() {
            Node::Kernel(kernel) => write!(f, "{}({len})", kernel.name()),
            Node::PartialHaar(depth) => write!(f, "haar({len}, depth {depth})"),
            Node::AbelianHartley(shape) => {
                let sides: Vec<String> = shape.iter().map(usize::to_string).collect();
                write!(f, "hartley({})", sides.join("x"))
            }
            Node::Permutation(_) => f.write_str("permute"),
            Node::Dense(_) => write!(f, "dense({len})"),
            Node::BlockDiagonal(1, _) => write!(f, "diagonal({len})"),
            Node::BlockDiagonal(size, _) => write!(f, "{} x dense({size})", len / size),
            Node::Sequence(steps) => {
                write!(f, "{}", steps[0])?;
                steps[1..].iter().try_for_each(|step| write!(f, ", then {step}"))
            }
            Node::Kronecker(factors) => fmt_operands(f, factors, " ⊗ "),
            Node::DirectSum(parts) if parts.len() > PRINTED_SUMMANDS => {
                fmt_operands(f, &parts[..PRINTED_SUMMANDS / 2], " ⊕ ")?;
                write!(f, " ⊕ … ({} parts)", parts.len())
            }
            Node::DirectSum(parts) => fmt_operands(f, parts, " ⊕ "),
            Node::Wreath(parts) => {
                f.write_str("wreath(")?;
                fmt_operands(f, parts, ", ")?;
                f.write_str(")")
            }
        }
    }
}

impl fmt::Debug for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Recipe({self})")
    }
}
