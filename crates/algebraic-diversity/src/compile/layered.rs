//! The recipe of a [`Split`].

use ad_linalg::Scalar;
use ad_rep::{Split, Step};
use ad_transforms::{Error, Kernel, Recipe};

/// Each layer gathers its items and runs them as a few batches. Values that no later layer needs
/// stay behind, so a tree of any depth costs a few passes over its variables in all.
pub(crate) fn recipe<T: Scalar>(split: &Split<T>) -> Result<Recipe, Error> {
    let len = split.order().len();
    let mut last_use = vec![0; len];
    for (number, layer) in (1..).zip(split.layers()) {
        layer.iter().flat_map(Step::slots).for_each(|&slot| last_use[slot as usize] = number);
    }
    let padded = |mut parts: Vec<Recipe>| {
        let rest = len - parts.iter().map(Recipe::len).sum::<usize>();
        parts.extend((rest > 0).then(|| Recipe::identity(rest)).transpose()?);
        Recipe::direct_sum(parts)
    };
    // The slots that may still move, as they lie, and the position of every slot.
    let (mut live, mut positions): (Vec<u32>, Vec<usize>) =
        (0..len).map(|slot| (slot as u32, slot)).unzip();
    let (mut steps, mut used_by) = (Vec::new(), vec![0; len]);
    for (number, layer) in (1..).zip(split.layers()) {
        let mut gathered: Vec<u32> = layer.iter().flat_map(Step::slots).copied().collect();
        gathered.iter().for_each(|&slot| used_by[slot as usize] = number);
        gathered.extend(
            live.iter().filter(|&&slot| {
                used_by[slot as usize] != number && last_use[slot as usize] > number
            }),
        );
        let kept = gathered.len();
        gathered.extend(live.iter().filter(|&&slot| last_use[slot as usize] < number));
        let source = gathered.iter().map(|&slot| positions[slot as usize]).collect();
        steps.push(padded(vec![Recipe::permutation(source)?])?);
        steps.push(padded(layer.iter().map(batch).collect::<Result<_, _>>()?)?);
        gathered
            .iter()
            .enumerate()
            .for_each(|(position, &slot)| positions[slot as usize] = position);
        gathered.truncate(kept);
        live = gathered;
    }
    steps.push(Recipe::permutation(
        split.order().iter().map(|&slot| positions[slot as usize]).collect(),
    )?);
    Recipe::sequence(steps)
}

fn batch(step: &Step) -> Result<Recipe, Error> {
    let (size, bases) = (step.size(), step.bases());
    let item = match bases.len() {
        0 => Recipe::kernel(Kernel::Helmert, size)?,
        _ => Recipe::block_diagonal(size, bases)?,
    };
    Recipe::kronecker(vec![Recipe::identity(step.slots().len() / item.len())?, item])
}
