//! A permutation in plain words.

use crate::groups::Permutation;

/// The cycles of a permutation that moves no more points say it best.
const FEW_POINTS: usize = 8;

/// What it does to variables that lie in order on a grid of this shape, if that has a name.
pub(crate) fn described(permutation: &Permutation, shape: Option<&[usize]>) -> Option<String> {
    let n = permutation.degree();
    if (0..n).filter(|&i| permutation.image(i) != i).count() <= FEW_POINTS {
        return None;
    }
    if let Some(&[rows, columns]) = shape
        && let Some(motion) = on_grid(permutation, rows, columns)
    {
        return Some(format!("{motion} of the {rows}x{columns} grid"));
    }
    let first = permutation.image(0);
    if (0..n).all(|i| permutation.image(i) == n - 1 - i) {
        Some("the reversal of the order".to_owned())
    } else if (0..n).all(|i| permutation.image(i) == (first + i) % n) {
        Some(format!("the cyclic shift by {first}"))
    } else {
        (0..n)
            .all(|i| permutation.image(i) == (first + n - i) % n)
            .then(|| "a mirror of the ring".to_owned())
    }
}

fn on_grid(permutation: &Permutation, rows: usize, columns: usize) -> Option<String> {
    let is = |image: &dyn Fn(usize, usize) -> (usize, usize)| {
        (0..rows * columns).all(|point| {
            let to = permutation.image(point);
            image(point / columns, point % columns) == (to / columns, to % columns)
        })
    };
    let (up, back) = (|i: usize| rows - 1 - i, |j: usize| columns - 1 - j);
    let (down, across) = (permutation.image(0) / columns, permutation.image(0) % columns);
    let name = if is(&|i, j| (i, back(j))) {
        "the left-right mirror"
    } else if is(&|i, j| (up(i), j)) {
        "the top-bottom mirror"
    } else if is(&|i, j| (up(i), back(j))) {
        "the half turn"
    } else if is(&|i, j| (j, i)) || is(&|i, j| (back(j), up(i))) {
        "a diagonal mirror"
    } else if is(&|i, j| (j, up(i))) || is(&|i, j| (back(j), i)) {
        "a quarter turn"
    } else {
        let is_shift = is(&|i, j| ((i + down) % rows, (j + across) % columns));
        return is_shift.then(|| format!("the cyclic shift by {down} down and {across} across"));
    };
    Some(name.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn motions_of_a_grid_and_of_a_line_have_names() {
        let name = |shape: Option<&[usize]>, image: fn(usize) -> usize| {
            described(&Permutation::from_images((0..16).map(image).collect()).unwrap(), shape)
        };
        let grid = Some(&[4, 4][..]);
        assert_eq!(name(grid, |p| p ^ 3).unwrap(), "the left-right mirror of the 4x4 grid");
        assert_eq!(
            name(grid, |p| p % 4 * 4 + 3 - p / 4).unwrap(),
            "a quarter turn of the 4x4 grid"
        );
        assert_eq!(
            name(Some(&[2, 8]), |p| p ^ 8).unwrap(),
            "the top-bottom mirror of the 2x8 grid"
        );
        assert_eq!(name(None, |p| 15 - p).unwrap(), "the reversal of the order");
        assert_eq!(name(None, |p| (p + 3) % 16).unwrap(), "the cyclic shift by 3");
        assert_eq!(name(grid, |p| p ^ 5), None);
    }
}
