//! Programs for Fourier and Hartley transforms of any length.
//!
//! If `X` is the DFT and `H` the Hartley transform of a real row, `H[k] + i·H[−k] = (1 + i)·X[k]`.
//! So the complex butterflies serve Hartley transforms too, on half as many values.

use num_complex::Complex64;

use super::program::{Op, Program, lines, parts};
use crate::math::{
    cas, generator_powers, has_factors_up_to, negations, prime_factors, rader_spectrum, root,
};

/// Past this prime, Rader's convolution is cheaper than the matrix.
const LARGEST_DENSE_PRIME: usize = 31;
/// A convolution is padded if its length has a prime factor past this.
const LARGEST_CONVOLUTION_FACTOR: usize = 13;

fn has_butterfly(radix: usize) -> bool {
    matches!(radix, 2..=10 | 16)
}

/// The radices of `n`, innermost first. Only the innermost can be 16.
fn radices(n: usize) -> Vec<usize> {
    let mut bits = n.trailing_zeros();
    let mut odd = prime_factors(n >> bits);
    let mut radices: Vec<usize> = odd.extract_if(.., |&mut p| p > 7).collect();
    radices.reverse();
    let threes = odd.iter().take_while(|&&p| p == 3).count();
    odd.splice(..threes / 2 * 2, vec![9; threes / 2]);
    if bits > 0 && radices.is_empty() {
        let first = if bits > 3 && bits % 3 == 1 { 4 } else { bits.min(3) };
        radices.push(1 << first);
        bits -= first;
    }
    radices.extend(odd.into_iter().rev());
    while bits > 0 {
        let step = bits.div_ceil(bits.div_ceil(3));
        radices.push(1 << step);
        bits -= step;
    }
    radices
}

/// `scale` times the bare DFT of `n` complex values.
pub(super) fn dft(n: usize, scale: f64) -> Program {
    let radices = if has_butterfly(n) { vec![n] } else { radices(n) };
    let (mut program, mut m) = (single_dft(radices[0], scale), radices[0]);
    for &radix in &radices[1..] {
        let n = m * radix;
        let mut next = Program::identity(2 * n);
        next.apply(&program, parts(lines(n, m, radix)));
        butterflies(&mut next, radix, n, 0..m, parts(0..n));
        next.reorder(parts(lines(n, m, radix)));
        (program, m) = (next, n);
    }
    program
}

/// A DFT that is not split further.
fn single_dft(n: usize, scale: f64) -> Program {
    if has_butterfly(n) {
        return Program::of(Op::Dft(n), 2 * n, [scale]);
    }
    // With u the Hartley transform of the complex row, X[k] = ((1 − i)·u[k] + (1 + i)·u[−k]) / 2.
    const UNFOLD: [[f64; 4]; 4] = [
        [0.5, 0.5, 0.5, -0.5],
        [-0.5, 0.5, 0.5, 0.5],
        [0.5, -0.5, 0.5, 0.5],
        [0.5, 0.5, -0.5, 0.5],
    ];
    let mut program = Program::identity(2 * n);
    program.apply(&hartley(n, scale), lines(2 * n, n, 2));
    let mirrored = parts((1..n.div_ceil(2)).flat_map(|k| [k, n - k]));
    program.push(Op::Matrix(4), mirrored, UNFOLD.into_iter().flatten());
    program
}

/// The last step of a transform of length `n`: a twiddled DFT for each of the `frequencies`.
fn butterflies(
    program: &mut Program,
    radix: usize,
    n: usize,
    frequencies: std::ops::Range<usize>,
    positions: impl Iterator<Item = usize>,
) {
    let twiddles = frequencies.flat_map(|k| (1..radix).map(move |j| root(j * k, n)));
    if has_butterfly(radix) {
        return program.push(Op::Twiddled(radix), positions, twiddles.flat_map(|w| [w.re, w.im]));
    }
    let positions: Vec<usize> = positions.collect();
    let twiddled = positions.chunks(2 * radix).flat_map(|item| &item[2..]).copied();
    program.push(Op::Matrix(2), twiddled, twiddles.flat_map(rotation));
    program.apply(&single_dft(radix, 1.0), positions);
}

fn rotation(factor: Complex64) -> [f64; 4] {
    [factor.re, -factor.im, factor.im, factor.re]
}

/// `scale` times the bare Hartley transform of `n` values.
pub(super) fn hartley(n: usize, scale: f64) -> Program {
    let radices = if n <= 8 { vec![n] } else { radices(n) };
    let (mut program, mut m) = (single_hartley(radices[0], scale), radices[0]);
    for &radix in &radices[1..] {
        (program, m) = (hartley_step(&program, m, radix), m * radix);
    }
    program
}

/// A Hartley transform that is not split further.
fn single_hartley(n: usize, scale: f64) -> Program {
    match n {
        2 => Program::of(Op::Walsh(2), 2, [scale]),
        4 => {
            let mut program = Program::of(Op::Walsh(4), 4, [scale]);
            program.reorder([0, 2, 1, 3]);
            program
        }
        8 | 16 => Program::of(Op::Hartley(n), n, [scale]),
        ..=LARGEST_DENSE_PRIME => {
            let values: Vec<f64> = (0..n).map(|k| scale * cas(k, n)).collect();
            Program::matrix(n, |k, j| values[j * k % n])
        }
        _ => rader(n, scale),
    }
}

/// Joins `radix` interleaved transforms of length `m`.
fn hartley_step(part: &Program, m: usize, radix: usize) -> Program {
    let n = m * radix;
    let mut program = Program::identity(n);
    program.apply(part, lines(n, m, radix));
    // Coefficient k of part j is now at position k·radix + j.
    program.apply(&single_hartley(radix, 1.0), 0..radix);
    if m.is_multiple_of(2) {
        let shifted = Program::matrix(radix, |q, j| cas(j * (2 * q + 1), 2 * radix));
        program.apply(&shifted, n / 2..n / 2 + radix);
    }
    let paired = 1..m.div_ceil(2);
    let item = |k: usize| (0..radix).flat_map(move |j| [k * radix + j, (m - k) * radix + j]);
    butterflies(&mut program, radix, n, paired.clone(), paired.flat_map(item));
    let source = |k: usize, q: usize| k * radix + if 2 * k <= m { q } else { radix - 1 - q };
    program.reorder((0..n).map(|i| source(i % m, i / m)));
    program
}

/// Rader's method: ordered by powers of a generator, the transform is a cyclic convolution.
fn rader(prime: usize, scale: f64) -> Program {
    let cycle = prime - 1;
    let powers = generator_powers(prime);
    let padded = (2 * cycle..).find(|&n| n % 8 == 0 && has_factors_up_to(n, 5));
    let len =
        padded.filter(|_| !has_factors_up_to(cycle, LARGEST_CONVOLUTION_FACTOR)).unwrap_or(cycle);

    let spectrum = rader_spectrum(&powers, len, scale);

    // Position 0 keeps x[0]; the convolution runs on the positions from 1 on.
    let mut program = Program::identity(prime);
    program.reorder([0].into_iter().chain((0..cycle).map(|b| powers[(cycle - b) % cycle])));
    program.resize(1 + len);
    let transform = hartley(len, 1.0);
    program.apply(&transform, 1..=len);
    let pairs = (1..len / 2).flat_map(|k| [1 + k, 1 + len - k]);
    let products = spectrum[1..len / 2].iter().copied().flat_map(rotation);
    let sums = [scale, scale, scale, spectrum[0].re];
    program.push(Op::Matrix(2), [0, 1].into_iter().chain(pairs), sums.into_iter().chain(products));
    program.push(Op::Matrix(1), [1 + len / 2], [spectrum[len / 2].re]);
    program.apply(&transform.transposed(), 1..=len);
    program.resize(prime);
    let mut source = vec![0; prime];
    powers.iter().enumerate().for_each(|(exponent, &power)| source[power] = 1 + exponent);
    program.reorder(source);
    program
}

/// The Hartley transform of a product of cyclic groups.
pub(super) fn abelian_hartley(shape: &[usize], scale: f64) -> Program {
    let (n, rest) = (shape[0], &shape[1..]);
    if rest.is_empty() {
        return hartley(n, scale);
    }
    let negated = negations(rest);
    let stride = negated.len();
    let mut program = Program::identity(n * stride);
    program.apply(&abelian_hartley(rest, scale), 0..n * stride);
    // Along the first axis, two opposite columns are one complex column, and a column that is its
    // own opposite is real.
    let column = |l: usize| (0..n).map(move |j| j * stride + l);
    let real = (0..stride).filter(|&l| negated[l] == l);
    program.apply(&hartley(n, 1.0), real.flat_map(column));
    let complex = (0..stride).filter(|&l| l < negated[l]);
    let both = |l: usize| column(l).zip(column(negated[l])).flat_map(|(re, im)| [re, im]);
    program.apply(&dft(n, 1.0), complex.flat_map(both));
    let source = |k: usize, l: usize| l + stride * if l > negated[l] { (n - k) % n } else { k };
    program.reorder((0..n * stride).map(|i| source(i / stride, i % stride)));
    program
}
