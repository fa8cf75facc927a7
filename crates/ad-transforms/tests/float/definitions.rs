//! The slow, obvious twins: each kernel's matrix, entry by entry.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, SQRT_2};

use ad_transforms::{Complex64, Kernel};

/// `exp(2πi·k/n)`, with the angle reduced in integers first.
pub(crate) fn turn(k: usize, n: usize) -> Complex64 {
    let (quadrant, rest) = (4 * (k % n) / n, 4 * (k % n) % n);
    Complex64::cis(FRAC_PI_2 * rest as f64 / n as f64) * Complex64::I.powu(quadrant as u32)
}

/// Entry `[k, j]` of the forward matrix `Uᴴ`.
pub(crate) fn entry(kernel: Kernel, n: usize, k: usize, j: usize) -> Complex64 {
    let unit = (n as f64).sqrt().recip();
    let wave = |m: usize, a: usize, b: usize| {
        let weight = |twice: usize| if twice.is_multiple_of(2 * m) { FRAC_1_SQRT_2 } else { 1.0 };
        let (j, k) = (2 * j + a, 2 * k + b);
        turn(j * k, 8 * m) * weight(j) * weight(k) * (2.0 / m as f64).sqrt()
    };
    let walsh = |k: usize| if (j & k).count_ones().is_multiple_of(2) { unit } else { -unit };
    let reversed = |k: usize| k.reverse_bits().unbounded_shr(usize::BITS - n.ilog2());
    Complex64::from(match kernel {
        Kernel::Identity => f64::from(j == k),
        Kernel::Dft => return turn(j * k, n).conj() * unit,
        Kernel::Hartley => (turn(j * k, n).re + turn(j * k, n).im) * unit,
        Kernel::RealFourier => match k.div_ceil(2) {
            frequency if (2 * frequency).is_multiple_of(n) => turn(j * frequency, n).re * unit,
            frequency if k % 2 == 1 => turn(j * frequency, n).re * unit * SQRT_2,
            frequency => turn(j * frequency, n).im * unit * SQRT_2,
        },
        Kernel::Dct1 => wave(n - 1, 0, 0).re,
        Kernel::Dct2 => wave(n, 1, 0).re,
        Kernel::Dct3 => wave(n, 0, 1).re,
        Kernel::Dct4 => wave(n, 1, 1).re,
        Kernel::Dst1 => wave(n + 1, 2, 2).im,
        Kernel::Dst2 => wave(n, 1, 2).im,
        Kernel::Dst3 => wave(n, 2, 1).im,
        Kernel::Dst4 => wave(n, 1, 1).im,
        Kernel::Wht => walsh(k),
        Kernel::WhtDyadic => walsh(reversed(k)),
        Kernel::WhtSequency => walsh(reversed(k ^ (k >> 1))),
        Kernel::Haar => haar(n, n.next_power_of_two().ilog2() as usize, k, j),
        Kernel::Helmert if k == 0 => unit,
        Kernel::Helmert => contrast([0, k, k + 1], j),
        _ => panic!("{kernel} has no definition here"),
    })
}

/// Entry `j` of the unit vector of sum 0 that is level on `start..middle` and on `middle..end`.
fn contrast([start, middle, end]: [usize; 3], j: usize) -> f64 {
    let (left, right) = ((middle - start) as f64, (end - middle) as f64);
    match j {
        _ if j < start || j >= end => 0.0,
        _ if j < middle => (right / left / (left + right)).sqrt(),
        _ => -(left / right / (left + right)).sqrt(),
    }
}

/// Entry `[k, j]` of the Haar transform to `depth`.
pub(crate) fn haar(n: usize, depth: usize, k: usize, j: usize) -> f64 {
    let blocks = |level: usize| n.div_ceil(1 << level);
    let Some(level) = (1..=depth).find(|&level| k >= blocks(level)) else {
        let width = (n - (k << depth)).min(1 << depth);
        return f64::from(j >> depth == k) / (width as f64).sqrt();
    };
    let start = (k - blocks(level)) << level;
    contrast([start, start + (1 << (level - 1)), n.min(start + (1 << level))], j)
}
