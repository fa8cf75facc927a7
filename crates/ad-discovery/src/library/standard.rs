//! The built-in candidates. Among those of one shape, larger groups come first.

use ad_groups::{Group, Permutation};
use ad_transforms::Kernel::{self, Dct1, Dct2, Dct3, Dct4, Dst1, Dst2, Dst3, Dst4};
use ad_transforms::Kernel::{Dft, Haar, Hartley, Helmert, Identity, Wht};
use ad_transforms::Recipe;

use super::Candidate;
use crate::Error;

const REFLECTED: [Kernel; 8] = [Dct2, Dst1, Dct1, Dst2, Dct4, Dst4, Dct3, Dst3];

/// Axes that differ in kind: free ends, fixed ends, a ring, exchangeable, and unrelated.
const MIXED: [Kernel; 5] = [Dct2, Dst1, Hartley, Helmert, Identity];

/// Each block that is shuffled on its own adds generators, so there is a limit to their number.
const MOST_SEPARATE_BLOCKS: usize = 32;

pub(super) fn candidates(variables: usize) -> Result<Vec<Candidate>, Error> {
    let mut all = Vec::new();
    Shelf::new(&mut all, &[variables]).add_line(variables)?;
    let divisors = (2..=variables / 2).filter(|&rows| variables.is_multiple_of(rows));
    for (rows, columns) in divisors.map(|rows| (rows, variables / rows)) {
        let mut shelf = Shelf::new(&mut all, &[rows, columns]);
        shelf.add_grid_groups(rows, columns)?;
        shelf.add_grid_transforms(rows, columns)?;
    }
    // Cubes, and square patches of three colours in either layout.
    for side in 3..=variables.isqrt() {
        let mut shapes = vec![[side, side, side], [side, side, 3], [3, side, side]];
        shapes.dedup();
        for shape in shapes.iter().filter(|shape| shape.iter().product::<usize>() == variables) {
            Shelf::new(&mut all, shape).add_separable(&[Dct2; 3])?;
        }
    }
    Ok(all)
}

/// Adds candidates of one shape, which their names end with.
struct Shelf<'a> {
    all: &'a mut Vec<Candidate>,
    shape: Vec<usize>,
}

impl<'a> Shelf<'a> {
    fn new(all: &'a mut Vec<Candidate>, shape: &[usize]) -> Self {
        Self { all, shape: shape.to_vec() }
    }

    fn add_line(&mut self, n: usize) -> Result<(), Error> {
        self.add_group("trivial", Group::trivial(n)?)?;
        self.add_separable(&[Identity])?;
        if n == 1 {
            return Ok(());
        }
        self.add_diagonalized("symmetric", Group::symmetric(n)?, &[Helmert])?;
        if n == 2 {
            return Ok(());
        }
        self.add_trees(n)?;
        if n > 3 {
            self.add_diagonalized("dihedral", Group::dihedral(n)?, &[Hartley])?;
        }
        self.add_diagonalized("cyclic", Group::cyclic(n)?, &[Dft])?;
        if n.is_power_of_two() {
            let shifts = Group::elementary_abelian(2, n.ilog2() as usize)?;
            self.add_diagonalized("dyadic shifts", shifts, &[Wht])?;
        }
        self.add_group("reversal", reversal(n)?)?;
        if n.is_multiple_of(2) {
            let (swap, still) = (Group::cyclic(2)?, Group::trivial(n / 2)?);
            self.add_group("half swap", swap.direct_product(&still)?)?;
            self.add_group("pair swap", still.direct_product(&swap)?)?;
        }
        REFLECTED.iter().try_for_each(|&kernel| self.add_separable(&[kernel]))
    }

    /// Trees of one branching. Those of two levels are among the grids.
    fn add_trees(&mut self, n: usize) -> Result<(), Error> {
        if n.is_power_of_two() {
            let levels = vec![Group::symmetric(2)?; n.ilog2() as usize];
            let tree = Group::iterated_wreath(&levels)?;
            self.add_diagonalized("binary tree", tree, &[Haar])?;
        } else {
            self.add_separable(&[Haar])?;
        }
        for branching in (3..=n.isqrt()).filter(|&k| n.ilog(k) > 2 && k.pow(n.ilog(k)) == n) {
            let depth = n.ilog(branching) as usize;
            let tree = Group::iterated_wreath(&vec![Group::symmetric(branching)?; depth])?;
            let level = Recipe::kernel(Helmert, branching)?;
            let recipe = (1..depth)
                .try_fold(level.clone(), |inner, _| Recipe::wreath(inner, level.clone()))?;
            let name = format!("{branching}-ary tree");
            self.add_both(&name, tree, &format!("helmert {name}"), recipe)?;
        }
        Ok(())
    }

    fn add_grid_groups(&mut self, rows: usize, columns: usize) -> Result<(), Error> {
        type Family = fn(usize) -> Result<Group, ad_groups::Error>;
        let product = |down: Family, across: Family| down(rows)?.direct_product(&across(columns)?);
        self.add_blocks(rows, columns)?;
        let exchangeable = product(Group::symmetric, Group::symmetric)?;
        self.add_diagonalized("rook", exchangeable, &[Helmert; 2])?;
        if rows.max(columns) > 3 {
            let mirrored = product(Group::dihedral, Group::dihedral)?;
            self.add_diagonalized("mirrored torus", mirrored, &[Hartley; 2])?;
        }
        if rows.min(columns) > 2 {
            let shifts = product(Group::cyclic, Group::cyclic)?;
            let turned = joined(&shifts, &reversal(rows * columns)?)?;
            let recipe = Recipe::abelian_hartley(&[rows, columns])?;
            self.add_both("torus with half turn", turned, "joint hartley", recipe)?;
            self.add_diagonalized("torus", shifts, &[Dft; 2])?;
        }
        let flips = product(reversal, reversal)?;
        if rows == columns {
            let images = (0..rows * rows).map(|cell| cell % rows * rows + cell / rows).collect();
            let transpose = Group::new(rows * rows, vec![Permutation::from_images(images)?])?;
            self.add_group("square", joined(&flips, &transpose)?)?;
            self.add_group("transpose", transpose)?;
        }
        self.add_group("flips", flips)?;
        let one_axis: [(&str, Family, usize); 4] = [
            ("exchangeable", Group::symmetric, 3),
            ("dihedral", Group::dihedral, 4),
            ("cyclic", Group::cyclic, 3),
            ("reversed", reversal, 3),
        ];
        for (name, family, least_side) in one_axis {
            if rows >= least_side {
                self.add_group(&format!("{name} rows"), product(family, Group::trivial)?)?;
            }
            if columns >= least_side {
                self.add_group(&format!("{name} columns"), product(Group::trivial, family)?)?;
            }
        }
        Ok(())
    }

    /// Each row is a block that moves on its own.
    fn add_blocks(&mut self, blocks: usize, size: usize) -> Result<(), Error> {
        let (shuffle, outer) = (Group::symmetric(blocks)?, Recipe::kernel(Helmert, blocks)?);
        let kinds = [
            ("blocks", Group::symmetric(size)?, Helmert, 2),
            ("dihedral blocks", Group::dihedral(size)?, Hartley, 4),
            ("cyclic blocks", Group::cyclic(size)?, Dft, 3),
        ];
        for (name, within, kernel, _) in kinds.iter().filter(|kind| size >= kind.3) {
            let recipe = Recipe::wreath(Recipe::kernel(*kernel, size)?, outer.clone())?;
            self.add_both(name, within.wreath(&shuffle)?, &format!("{kernel} blocks"), recipe)?;
        }
        if blocks <= MOST_SEPARATE_BLOCKS {
            self.add_group("clusters", Group::symmetric(size)?.wreath(&Group::trivial(blocks)?)?)?;
        }
        Ok(())
    }

    fn add_grid_transforms(&mut self, rows: usize, columns: usize) -> Result<(), Error> {
        REFLECTED.iter().try_for_each(|&kernel| self.add_separable(&[kernel; 2]))?;
        if (rows * columns).is_power_of_two() {
            self.add_separable(&[Haar; 2])?;
        }
        // On two values all of these but the identity are the sum and the difference.
        let kinds =
            |side| MIXED.into_iter().filter(move |k| side > 2 || [Dct2, Identity].contains(k));
        for down in kinds(rows) {
            for across in kinds(columns).filter(|&across| across != down) {
                self.add_separable(&[down, across])?;
            }
        }
        Ok(())
    }

    fn add_group(&mut self, name: &str, group: Group) -> Result<(), Error> {
        self.add(Candidate::from_group(self.label(name), group), &[])
    }

    fn add_both(
        &mut self,
        name: &str,
        group: Group,
        transform: &str,
        recipe: Recipe,
    ) -> Result<(), Error> {
        let candidate = Candidate::from_group(self.label(name), group);
        self.add(candidate.with_recipe(self.label(transform), recipe)?, &[])
    }

    /// Adds a group whose transform has one kernel along each axis.
    fn add_diagonalized(
        &mut self,
        name: &str,
        group: Group,
        kernels: &[Kernel],
    ) -> Result<(), Error> {
        let (transform, recipe) = self.separable(kernels)?;
        let candidate = Candidate::from_group(self.label(name), group);
        self.add(candidate.with_recipe(transform, recipe)?, kernels)
    }

    /// Adds the transform that has one kernel along each axis.
    fn add_separable(&mut self, kernels: &[Kernel]) -> Result<(), Error> {
        let (name, recipe) = self.separable(kernels)?;
        self.add(Candidate::from_recipe(name, recipe), kernels)
    }

    fn add(&mut self, candidate: Candidate, kernels: &[Kernel]) -> Result<(), Error> {
        self.all.push(candidate.with_shape(&self.shape)?.with_kernels(kernels));
        Ok(())
    }

    fn separable(&self, kernels: &[Kernel]) -> Result<(String, Recipe), Error> {
        let mut names: Vec<&str> = kernels.iter().map(|kernel| kernel.name()).collect();
        names.dedup();
        let axes = kernels.iter().zip(&self.shape).map(|(&kernel, &n)| Recipe::kernel(kernel, n));
        Ok((self.label(&names.join(" x ")), Recipe::kronecker(axes.collect::<Result<_, _>>()?)?))
    }

    fn label(&self, name: &str) -> String {
        let sides: Vec<String> = self.shape.iter().map(usize::to_string).collect();
        if sides.len() == 1 { name.to_owned() } else { format!("{name} {}", sides.join("x")) }
    }
}

fn reversal(n: usize) -> Result<Group, ad_groups::Error> {
    Group::new(n, vec![Permutation::from_images((0..n).rev().collect())?])
}

fn joined(a: &Group, b: &Group) -> Result<Group, ad_groups::Error> {
    Group::new(a.degree(), [a.generators(), b.generators()].concat())
}
