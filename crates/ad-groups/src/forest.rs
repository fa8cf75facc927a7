/// The spanning forest of greatest strength on the points `0..count`, by Prim's method.
///
/// `strength(outside, inside)` weighs a link, and one that is not over `floor` does not count.
/// Returns each point with its parent, tree by tree and parents first. A root has none.
///
/// ```
/// let strength = |i: usize, j: usize| [[0, 1, 5], [1, 0, 3], [5, 3, 0]][i][j];
/// let forest = ad_groups::strongest_forest(3, 0, strength);
/// assert_eq!(forest, [(0, None), (2, Some(0)), (1, Some(2))]);
/// ```
pub fn strongest_forest<W: Copy + PartialOrd>(
    count: usize,
    floor: W,
    strength: impl Fn(usize, usize) -> W,
) -> Vec<(usize, Option<usize>)> {
    let mut outside: Vec<_> = (0..count).map(|point| (floor, point, None)).collect();
    let (mut forest, mut next) = (Vec::with_capacity(count), 0);
    while !outside.is_empty() {
        let (_, point, parent) = outside.remove(next);
        forest.push((point, parent));
        let mut strongest = floor;
        next = 0;
        for (position, (best, other, link)) in outside.iter_mut().enumerate() {
            let offered = strength(*other, point);
            if offered > *best {
                (*best, *link) = (offered, Some(point));
            }
            if *best > strongest {
                (strongest, next) = (*best, position);
            }
        }
    }
    forest
}
