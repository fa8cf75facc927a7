//! Names of groups. Each is proven: a search may suggest a structure, but only exact orders,
//! membership tests and relations confirm it.

mod abelian;
mod cartesian;
mod formula;
mod intransitive;
mod products;
mod small;

use self::formula::Formula;
use crate::Group;
use crate::arithmetic::{factorial, is_prime};

const MAX_CHAIN: u64 = 1 << 24;

impl Group {
    /// A readable name such as `D16`, `Z2^5 : S5`, `D8 wr S4` or `S4 x S6 x S10`, if one can be
    /// proven. `Dn` has order `2n`. A name is a luxury: none is looked for past 65536 points, or
    /// where the proof would take many seconds.
    ///
    /// A name says what the group is up to isomorphism, not how it acts: parsing it gives an
    /// isomorphic group, possibly on other points. Three clusters of 4, 6 and 10 points are named
    /// `S4 x S6 x S10`; to build them on those 20 points, write `S4 + S6 + S10`.
    ///
    /// ```
    /// use ad_groups::Group;
    ///
    /// let rings: Group = "Z8 wr S4".parse()?;
    /// assert_eq!(rings.symmetric_closure()?.name().as_deref(), Some("D8 wr S4"));
    /// # Ok::<(), ad_groups::Error>(())
    /// ```
    pub fn name(&self) -> Option<String> {
        /// The most points times generators. Each factor of a product takes a pass over the points.
        const MAX_IMAGES: usize = 1 << 27;
        let images = self.degree().saturating_mul(self.action().moves().len());
        let is_affordable = self.degree() <= crate::MAX_DEGREE && images <= MAX_IMAGES;
        is_affordable.then(|| describe(self))?.map(|formula| formula.to_string())
    }
}

fn describe(group: &Group) -> Option<Formula> {
    if group.is_abelian() {
        return Some(abelian::describe(group));
    }
    if group.is_transitive() {
        return describe_transitive(group);
    }
    intransitive::describe(group).or_else(|| small::describe(group))
}

fn describe_transitive(group: &Group) -> Option<Formula> {
    let (degree, order) = (group.degree(), group.order());
    // n!/2 has at least n - 2 bits, which spares most groups the factorial.
    if order.bits() + 2 >= degree as u64 {
        let all = factorial(degree);
        if order == all || &order * 2u8 == all {
            return Some(Formula::family(if order == all { 'S' } else { 'A' }, degree));
        }
    }
    if let Some(formula) = small::describe(group) {
        return Some(formula);
    }
    if is_prime(degree) {
        // By Sylow's theorem the p-cycles then form a normal subgroup, on which the rest acts
        // faithfully.
        let multipliers = usize::try_from(order / degree).ok().filter(|k| (degree - 1) % k == 0)?;
        return Some(Formula::affine(degree, multipliers));
    }
    if let Some(formula) = products::describe_tower(group) {
        return Some(formula);
    }
    // The rest need a stabiliser chain, which has about a level for each bit of the order.
    if order.bits().saturating_mul(degree as u64) > MAX_CHAIN {
        return products::describe_symmetric_top(group);
    }
    products::describe_wreath(group)
        .or_else(|| cartesian::describe(group))
        .or_else(|| products::describe_grid(group))
        .or_else(|| abelian::describe_with_inversion(group))
}

/// The orbits of the stabiliser of point 0 other than that point, shortest first.
fn suborbits(group: &Group) -> Option<Vec<Vec<usize>>> {
    let mut suborbits = group.stabilizer(0).ok()?.orbits().split_off(1);
    suborbits.sort_by_key(Vec::len);
    Some(suborbits)
}
