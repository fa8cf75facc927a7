//! What each kernel computes, in the terms that both engines build on.

pub(crate) mod reduction;
pub(crate) mod weights;

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};

use num_complex::Complex64;

use crate::Kernel;

/// `exp(−2πi·k/n)`. The angle is folded into the first octant in integers, so that its rounding
/// error does not grow with `k`.
pub(crate) fn root(k: usize, n: usize) -> Complex64 {
    let (n, quarters) = (n as u64, 4 * (k % n) as u64);
    let (quadrant, rest) = (quarters / n, quarters % n);
    let sin_cos = |part: u64| (FRAC_PI_2 * (part as f64 / n as f64)).sin_cos();
    let (sin, cos) = match (2 * rest).cmp(&n) {
        std::cmp::Ordering::Less => sin_cos(rest),
        std::cmp::Ordering::Equal => (FRAC_1_SQRT_2, FRAC_1_SQRT_2),
        std::cmp::Ordering::Greater => {
            let (cos, sin) = sin_cos(n - rest);
            (sin, cos)
        }
    };
    match quadrant {
        0 => Complex64::new(cos, -sin),
        1 => Complex64::new(-sin, -cos),
        2 => Complex64::new(-cos, sin),
        _ => Complex64::new(sin, cos),
    }
}

/// `(cos + sin)(2π·k/n)`.
pub(crate) fn cas(k: usize, n: usize) -> f64 {
    let root = root(k, n);
    root.re - root.im
}

/// The prime factors in rising order, with repeats.
pub(crate) fn prime_factors(mut n: usize) -> Vec<usize> {
    let (mut factors, mut divisor) = (Vec::new(), 2);
    while divisor * divisor <= n {
        if n.is_multiple_of(divisor) {
            factors.push(divisor);
            n /= divisor;
        } else {
            divisor += 1;
        }
    }
    factors.extend((n > 1).then_some(n));
    factors
}

pub(crate) fn has_factors_up_to(n: usize, bound: usize) -> bool {
    prime_factors(n).iter().all(|&prime| prime <= bound)
}

/// The coefficients of the natural order, in the order of this Walsh kernel.
pub(crate) fn walsh_order(kernel: Kernel, len: usize) -> impl Iterator<Item = usize> {
    let reversed = move |k: usize| k.reverse_bits() >> (usize::BITS - len.ilog2());
    (0..len).map(move |k| match kernel {
        Kernel::WhtDyadic => reversed(k),
        Kernel::WhtSequency => reversed(k ^ (k >> 1)),
        _ => k,
    })
}

/// `[a, b]` such that `a·x + b·y` is the scaled mean and `b·x − a·y` the Haar detail of adjacent
/// blocks with these sizes and scaled means `x` and `y`.
pub(crate) fn haar_weights(left: usize, right: usize) -> [f64; 2] {
    [left, right].map(|size| (size as f64 / (left + right) as f64).sqrt())
}

/// Pairs `[a, b]`: Helmert coefficient `k > 0` is `a·(x_0 + … + x_{k−1}) − b·x_k`, and
/// coefficient 0 is `a` times the whole sum.
pub(crate) fn helmert_weights(len: usize) -> Vec<f64> {
    let pair = |k: f64| [(k * (k + 1.0)).sqrt().recip(), (k / (k + 1.0)).sqrt()];
    let first = [(len as f64).sqrt().recip(), 0.0];
    first.into_iter().chain((1..len).flat_map(|k| pair(k as f64))).collect()
}

/// The index of `−k` for each index `k` of a row-major array over `Z_{n_0} × Z_{n_1} × …`.
pub(crate) fn negations(shape: &[usize]) -> Vec<usize> {
    shape.iter().fold(vec![0], |slow, &n| {
        slow.iter().flat_map(|&high| (0..n).map(move |k| high * n + (n - k) % n)).collect()
    })
}

/// The source of each output of a wreath, once the inner transform has run on every block.
pub(crate) fn wreath_order(len: usize, inner: usize) -> impl Iterator<Item = usize> {
    (0..len).step_by(inner).chain((0..len).filter(move |i| !i.is_multiple_of(inner)))
}

/// The powers of the least generator of the units modulo `prime`.
pub(crate) fn generator_powers(prime: usize) -> Vec<usize> {
    let powers = |base: usize| {
        let next = move |&power: &usize| Some(power * base % prime).filter(|&next| next != 1);
        std::iter::successors(Some(1), next).collect::<Vec<_>>()
    };
    (2..prime)
        .map(powers)
        .find(|powers| powers.len() == prime - 1)
        .expect("a prime has a generator")
}

/// What Rader's method multiplies a spectrum by, for `scale` times the Hartley transform: the DFT
/// of its kernel in the order of the `powers`, for a cyclic convolution padded to `len`.
pub(crate) fn rader_spectrum(powers: &[usize], len: usize, scale: f64) -> Vec<Complex64> {
    let (cycle, mut spectrum) = (powers.len(), vec![Complex64::ZERO; len]);
    for (lag, &power) in powers.iter().enumerate() {
        spectrum[lag].re = cas(power, cycle + 1) * scale / len as f64;
        spectrum[len - cycle + lag] = spectrum[lag];
    }
    rustfft::FftPlanner::new().plan_fft_forward(len).process(&mut spectrum);
    spectrum
}
