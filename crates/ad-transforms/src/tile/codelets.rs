//! Small transforms on values held in registers.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::simd::{Split, Vector};

const COS_PI_8: f64 = 0.923_879_532_511_286_7;
const SIN_PI_8: f64 = 0.382_683_432_365_089_8;

/// The cosine and sine of `2π·k/n`, for `n` of 3, 5, 7 or 9.
const fn odd_root(k: usize, n: usize) -> (f64, f64) {
    let k = k % n;
    let (cos, sin) = match (n, if 2 * k < n { k } else { n - k }) {
        (3, 1) | (9, 3) => (-0.5, 0.866_025_403_784_438_6),
        (5, 1) => (0.309_016_994_374_947_45, 0.951_056_516_295_153_5),
        (5, 2) => (-0.809_016_994_374_947_5, 0.587_785_252_292_473_1),
        (7, 1) => (0.623_489_801_858_733_5, 0.781_831_482_468_029_8),
        (7, 2) => (-0.222_520_933_956_314_4, 0.974_927_912_181_823_6),
        (7, 3) => (-0.900_968_867_902_419_1, 0.433_883_739_117_558_1),
        (9, 1) => (0.766_044_443_118_978, 0.642_787_609_686_539_4),
        (9, 2) => (0.173_648_177_666_930_36, 0.984_807_753_012_208),
        (9, 4) => (-0.939_692_620_785_908_4, 0.342_020_143_325_668_7),
        _ => (1.0, 0.0),
    };
    (cos, if 2 * k < n { sin } else { -sin })
}

/// The bare DFT of 2 to 10 or 16 values.
#[inline(always)]
pub(super) fn dft<V: Vector, const N: usize>(isa: V::Isa, x: &mut [Split<V>; N]) {
    if const { N == 2 } {
        let x = &mut x[..];
        (x[0], x[1]) = (x[0] + x[1], x[0] - x[1]);
    } else if const { N == 4 } {
        let x = &mut x[..];
        [x[0], x[1], x[2], x[3]] = dft4([x[0], x[1], x[2], x[3]]);
    } else if const { N == 6 } {
        twice_odd::<V, 3>(isa, x);
    } else if const { N == 8 } {
        dft8(isa, x);
    } else if const { N == 9 } {
        dft9(isa, x);
    } else if const { N == 10 } {
        twice_odd::<V, 5>(isa, x);
    } else if const { N == 16 } {
        dft16(isa, x);
    } else {
        *x = odd_dft(isa, *x);
    }
}

#[inline(always)]
fn dft4<V: Vector>([a, b, c, d]: [Split<V>; 4]) -> [Split<V>; 4] {
    let (sum, difference, odd_sum, odd_difference) = (a + c, a - c, b + d, b - d);
    [
        sum + odd_sum,
        difference.sub_i(odd_difference),
        sum - odd_sum,
        difference.add_i(odd_difference),
    ]
}

#[inline(always)]
fn dft8<V: Vector>(isa: V::Isa, x: &mut [Split<V>]) {
    let even = dft4([x[0], x[2], x[4], x[6]]);
    let odd = dft4([x[1], x[3], x[5], x[7]]);
    let (plus, minus) = (V::constant(isa, FRAC_1_SQRT_2), V::constant(isa, -FRAC_1_SQRT_2));
    let (first, third) = (odd[1].sub_i(odd[1]), odd[3].add_i(odd[3]));
    (x[0], x[4]) = (even[0] + odd[0], even[0] - odd[0]);
    (x[1], x[5]) = (first.scaled_add(plus, even[1]), first.scaled_add(minus, even[1]));
    (x[2], x[6]) = (even[2].sub_i(odd[2]), even[2].add_i(odd[2]));
    (x[3], x[7]) = (third.scaled_add(minus, even[3]), third.scaled_add(plus, even[3]));
}

#[inline(always)]
fn dft16<V: Vector>(isa: V::Isa, x: &mut [Split<V>]) {
    let a = dft4([x[0], x[4], x[8], x[12]]);
    let b = dft4([x[1], x[5], x[9], x[13]]);
    let c = dft4([x[2], x[6], x[10], x[14]]);
    let d = dft4([x[3], x[7], x[11], x[15]]);
    let w1 = Split::constant(isa, COS_PI_8, -SIN_PI_8);
    let w2 = Split::constant(isa, FRAC_1_SQRT_2, -FRAC_1_SQRT_2);
    let w3 = Split::constant(isa, SIN_PI_8, -COS_PI_8);
    let w6 = Split::constant(isa, -FRAC_1_SQRT_2, -FRAC_1_SQRT_2);
    let w9 = Split::constant(isa, -COS_PI_8, SIN_PI_8);
    let c2 = Split { re: c[2].im, im: V::constant(isa, -0.0) - c[2].re };
    [x[0], x[4], x[8], x[12]] = dft4([a[0], b[0], c[0], d[0]]);
    [x[1], x[5], x[9], x[13]] = dft4([a[1], b[1] * w1, c[1] * w2, d[1] * w3]);
    [x[2], x[6], x[10], x[14]] = dft4([a[2], b[2] * w2, c2, d[2] * w6]);
    [x[3], x[7], x[11], x[15]] = dft4([a[3], b[3] * w3, c[3] * w6, d[3] * w9]);
}

#[inline(always)]
fn dft9<V: Vector>(isa: V::Isa, x: &mut [Split<V>]) {
    let a = odd_dft(isa, [x[0], x[3], x[6]]);
    let mut b = odd_dft(isa, [x[1], x[4], x[7]]);
    let mut c = odd_dft(isa, [x[2], x[5], x[8]]);
    for k in 1..3 {
        let (once, twice) = (odd_root(k, 9), odd_root(2 * k, 9));
        b[k] = b[k] * Split::constant(isa, once.0, -once.1);
        c[k] = c[k] * Split::constant(isa, twice.0, -twice.1);
    }
    for k in 0..3 {
        [x[k], x[k + 3], x[k + 6]] = odd_dft(isa, [a[k], b[k], c[k]]);
    }
}

/// Length `2N` for odd `N`, by the prime-factor method, which needs no twiddles.
#[inline(always)]
fn twice_odd<V: Vector, const N: usize>(isa: V::Isa, x: &mut [Split<V>]) {
    let (mut sums, mut differences) = ([x[0]; N], [x[0]; N]);
    for j in 0..N {
        let opposite = x[(2 * j + N) % (2 * N)];
        (sums[j], differences[j]) = (x[2 * j] + opposite, x[2 * j] - opposite);
    }
    let (even, odd) = (odd_dft(isa, sums), odd_dft(isa, differences));
    for k in 0..N {
        (x[2 * k], x[2 * k + 1]) = (even[2 * k % N], odd[(2 * k + 1) % N]);
    }
}

#[inline(always)]
fn odd_dft<V: Vector, const N: usize>(isa: V::Isa, mut x: [Split<V>; N]) -> [Split<V>; N] {
    let mut y = x;
    for j in 1..N.div_ceil(2) {
        (x[j], x[N - j]) = (x[j] + x[N - j], x[j] - x[N - j]);
        y[0] = y[0] + x[j];
    }
    for k in 1..N.div_ceil(2) {
        let (mut cosines, mut sines) = (x[0], x[0]);
        for j in 1..N.div_ceil(2) {
            let (cos, sin) = odd_root(j * k, N);
            let (cos, sin) = (V::constant(isa, cos), V::constant(isa, sin));
            cosines = x[j].scaled_add(cos, cosines);
            sines = if j == 1 { x[N - j].scaled(sin) } else { x[N - j].scaled_add(sin, sines) };
        }
        (y[k], y[N - k]) = (cosines.sub_i(sines), cosines.add_i(sines));
    }
    y
}

/// The bare Walsh-Hadamard transform of up to 16 values.
#[inline(always)]
pub(crate) fn walsh<V: Vector, const N: usize>(x: &mut [V; N]) {
    walsh_step::<V, N, 1>(x);
    walsh_step::<V, N, 2>(x);
    walsh_step::<V, N, 4>(x);
    walsh_step::<V, N, 8>(x);
}

#[inline(always)]
fn walsh_step<V: Vector, const N: usize, const BIT: usize>(x: &mut [V; N]) {
    if const { BIT < N } {
        for pair in 0..N / 2 {
            let low = pair / BIT * 2 * BIT + pair % BIT;
            (x[low], x[low + BIT]) = (x[low] + x[low + BIT], x[low] - x[low + BIT]);
        }
    }
}

/// The bare Hartley transform of 8 or 16 values.
#[inline(always)]
pub(super) fn hartley<V: Vector>(isa: V::Isa, x: &mut [V]) {
    if x.len() == 8 {
        return x.copy_from_slice(&hartley8(isa, x, 1));
    }
    let (even, mut odd) = (hartley8(isa, x, 2), hartley8(isa, &x[1..], 2));
    let roots = [(COS_PI_8, SIN_PI_8), (FRAC_1_SQRT_2, FRAC_1_SQRT_2), (SIN_PI_8, COS_PI_8)];
    for k in 1..4 {
        let (cos, sin) = (V::constant(isa, roots[k - 1].0), V::constant(isa, roots[k - 1].1));
        let (near, far) = (odd[k], odd[8 - k]);
        (odd[k], odd[8 - k]) = (far.mul_add(sin, near * cos), far.neg_mul_add(cos, near * sin));
    }
    for k in 0..8 {
        (x[k], x[k + 8]) = (even[k] + odd[k], even[k] - odd[k]);
    }
}

#[inline(always)]
fn hartley8<V: Vector>(isa: V::Isa, x: &[V], stride: usize) -> [V; 8] {
    let (mut s, mut d) = ([x[0]; 4], [x[0]; 4]);
    for j in 0..4 {
        let (near, far) = (x[j * stride], x[(j + 4) * stride]);
        (s[j], d[j]) = (near + far, near - far);
    }
    walsh(&mut s);
    let (sum, difference) = (d[0] + d[2], d[0] - d[2]);
    let root2 = V::constant(isa, std::f64::consts::SQRT_2);
    let (y1, y5) = (d[1].mul_add(root2, sum), d[1].neg_mul_add(root2, sum));
    let (y3, y7) = (d[3].mul_add(root2, difference), d[3].neg_mul_add(root2, difference));
    [s[0], y1, s[2], y3, s[1], y5, s[3], y7]
}

/// Three orthonormal Haar levels in place, or their inverse.
#[inline(always)]
pub(super) fn haar8<V: Vector, const INVERSE: bool>(isa: V::Isa, x: &mut [V; 8]) {
    const FINE_TO_COARSE: [(usize, usize); 7] =
        [(0, 1), (2, 3), (4, 5), (6, 7), (0, 2), (4, 6), (0, 4)];
    const LEVEL_SCALES: [f64; 3] = [FRAC_1_SQRT_2, 0.5, 0.5 * FRAC_1_SQRT_2];
    let mut scales = *x;
    for j in 0..8 {
        scales[j] = V::constant(isa, LEVEL_SCALES[(j | 4).trailing_zeros() as usize]);
        x[j] = if INVERSE { x[j] * scales[j] } else { x[j] };
    }
    for step in 0..7 {
        let (left, right) = FINE_TO_COARSE[if INVERSE { 6 - step } else { step }];
        (x[left], x[right]) = (x[left] + x[right], x[left] - x[right]);
    }
    for j in 0..8 {
        x[j] = if INVERSE { x[j] } else { x[j] * scales[j] };
    }
}

/// The DCT-II of 8 values, or its transpose. `c[k]` is the scaled `cos(πk/16)`, but `c[0]` is the
/// entry of the constant vector.
#[inline(always)]
pub(super) fn dct8<V: Vector, const TRANSPOSED: bool>(x: [V; 8], c: &[V; 8]) -> [V; 8] {
    if TRANSPOSED {
        let (mean, quarter) = (x[0] * c[0], x[4] * c[4]);
        let (outer, inner) = (mean + quarter, mean - quarter);
        let [a, b] = dct8_even([x[2], x[6]], c);
        let s = [outer + a, inner + b, inner - b, outer - a];
        let d = dct8_odd([x[1], x[3], x[5], x[7]], c);
        [
            s[0] + d[0],
            s[1] + d[1],
            s[2] + d[2],
            s[3] + d[3],
            s[3] - d[3],
            s[2] - d[2],
            s[1] - d[1],
            s[0] - d[0],
        ]
    } else {
        let s = [x[0] + x[7], x[1] + x[6], x[2] + x[5], x[3] + x[4]];
        let [y1, y3, y5, y7] = dct8_odd([x[0] - x[7], x[1] - x[6], x[2] - x[5], x[3] - x[4]], c);
        let [y2, y6] = dct8_even([s[0] - s[3], s[1] - s[2]], c);
        let (outer, inner) = (s[0] + s[3], s[1] + s[2]);
        [(outer + inner) * c[0], y1, y2, y3, (outer - inner) * c[4], y5, y6, y7]
    }
}

/// The symmetric block of coefficients 2 and 6.
#[inline(always)]
fn dct8_even<V: Vector>([p, q]: [V; 2], c: &[V; 8]) -> [V; 2] {
    [q.mul_add(c[6], p * c[2]), q.neg_mul_add(c[2], p * c[6])]
}

/// The symmetric block of the odd coefficients.
#[inline(always)]
fn dct8_odd<V: Vector>([p, q, r, s]: [V; 4], c: &[V; 8]) -> [V; 4] {
    [
        s.mul_add(c[7], r.mul_add(c[5], q.mul_add(c[3], p * c[1]))),
        s.neg_mul_add(c[5], r.neg_mul_add(c[1], q.neg_mul_add(c[7], p * c[3]))),
        s.mul_add(c[3], r.mul_add(c[7], q.neg_mul_add(c[1], p * c[5]))),
        s.neg_mul_add(c[1], r.mul_add(c[3], q.neg_mul_add(c[5], p * c[7]))),
    ]
}
