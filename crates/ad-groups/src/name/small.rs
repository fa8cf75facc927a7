//! Groups known by the relations of two generators, in whatever way they act.

use super::formula::Formula;
use crate::{Group, Permutation};

/// Random elements searched for such generators.
const SAMPLE: usize = 96;

/// Recognises a non-abelian group that is dihedral, `Q8`, `A4`, `S4`, `A5` or `S5`.
pub(super) fn describe(group: &Group) -> Option<Formula> {
    let order = usize::try_from(group.order()).ok()?;
    // A dihedral group with a transitive action has at most twice as many elements as points.
    if order > (2 * group.degree()).max(120) || order % 2 == 1 {
        return None;
    }
    let sample: Vec<Permutation> = group.random_elements(0).take(SAMPLE).collect();
    let orders: Vec<usize> = sample.iter().map(order_of).collect();
    let of_order = |n: usize| {
        let multiples = sample.iter().zip(&orders).filter(move |&(_, order)| order % n == 0);
        multiples.map(move |(p, order)| p.pow((order / n) as i64))
    };
    // Elements of orders 2 and `n` whose product has order `m`, and that satisfy `also`.
    let has_pair = |n: usize, m: usize, also: &dyn Fn(&Permutation, &Permutation) -> bool| {
        let fits = |a: &Permutation, b: &Permutation| order_of(&a.compose(b)) == m && also(a, b);
        of_order(n).take(4).any(|b| of_order(2).any(|a| fits(&a, &b)))
    };
    // The relations define the named group, and no proper quotient of it has elements of these
    // orders, so it embeds; equal orders do the rest.
    if has_pair(order / 2, 2, &|_, _| true) {
        return Some(if order == 6 {
            Formula::family('S', 3)
        } else {
            Formula::family('D', order / 2)
        });
    }
    let commutator_has_order_3 =
        |a: &Permutation, b: &Permutation| order_of(&a.compose(&a.conjugated_by(b))) == 3;
    let (letter, n, is_proven) = match order {
        8 => return is_quaternion(group).then(|| Formula::family('Q', 8)),
        12 => ('A', 4, has_pair(3, 3, &|_, _| true)),
        24 => ('S', 4, has_pair(3, 4, &|_, _| true)),
        60 => ('A', 5, has_pair(3, 5, &|_, _| true)),
        120 => ('S', 5, has_pair(5, 4, &commutator_has_order_3)),
        _ => return None,
    };
    is_proven.then(|| Formula::family(letter, n))
}

/// Of the two non-abelian groups of order 8, this one has a single involution.
fn is_quaternion(group: &Group) -> bool {
    group.elements().is_ok_and(|all| all.iter().filter(|p| order_of(p) == 2).count() == 1)
}

fn order_of(element: &Permutation) -> usize {
    element.order().try_into().unwrap_or(usize::MAX)
}
