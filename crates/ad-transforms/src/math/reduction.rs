//! The cosine, sine and real Fourier kernels as one Hartley or Fourier transform between two
//! sparse maps.

use std::f64::consts::FRAC_1_SQRT_2;

use super::root;
use super::weights::Weights;
use crate::Kernel;

/// In a [`Pair`], an input that is zero or an output that is dropped.
pub(crate) const NOWHERE: u32 = u32::MAX;

/// `y[to] = weight·x[from]`.
pub(crate) struct Single {
    pub(crate) from: u32,
    pub(crate) to: u32,
    pub(crate) weight: f64,
}

/// `y[to] = matrix·x[from]`.
pub(crate) struct Pair<T = f64> {
    pub(crate) from: [u32; 2],
    pub(crate) to: [u32; 2],
    pub(crate) matrix: [[T; 2]; 2],
}

/// A sparse map that uses each input and each output at most once. Other outputs are zero.
pub(crate) struct Mixing {
    pub(crate) inputs: usize,
    pub(crate) outputs: usize,
    pub(crate) singles: Vec<Single>,
    pub(crate) pairs: Vec<Pair>,
}

impl Mixing {
    fn new(inputs: usize, outputs: usize) -> Self {
        Self { inputs, outputs, singles: Vec::new(), pairs: Vec::new() }
    }

    fn single(&mut self, from: usize, to: usize, weight: f64) {
        self.singles.push(Single { from: from as u32, to: to as u32, weight });
    }

    fn pair(&mut self, from: [usize; 2], to: [usize; 2], matrix: [[f64; 2]; 2]) {
        self.pairs.push(Pair { from: from.map(|i| i as u32), to: to.map(|i| i as u32), matrix });
    }

    fn transposed(mut self) -> Self {
        for Single { from, to, .. } in &mut self.singles {
            std::mem::swap(from, to);
        }
        for Pair { from, to, matrix: [top, bottom] } in &mut self.pairs {
            std::mem::swap(from, to);
            std::mem::swap(&mut top[1], &mut bottom[0]);
        }
        Self { inputs: self.outputs, outputs: self.inputs, ..self }
    }
}

/// The transform in the middle, of `before.outputs` reals.
#[derive(Clone, Copy)]
pub(crate) enum Core {
    Hartley,
    Dft { inverse: bool },
}

pub(crate) struct Reduction {
    pub(crate) before: Mixing,
    pub(crate) core: Core,
    /// The factor on the core's bare sums.
    pub(crate) scale: f64,
    pub(crate) after: Mixing,
}

impl Reduction {
    /// Reduces a cosine, sine or real Fourier kernel.
    pub(crate) fn new(kernel: Kernel, n: usize, weights: Weights) -> Self {
        match kernel {
            Kernel::Dct1 => Self::dct1(n, weights),
            Kernel::Dst1 => Self::dst1(n, weights),
            Kernel::Dct2 => Self::dct2(n, weights),
            Kernel::Dct3 => Self::dct2(n, weights.transposed()).transposed(),
            Kernel::Dct4 if n.is_multiple_of(2) => Self::even_dct4(n, weights),
            Kernel::Dct4 => Self::odd_dct4(n, weights),
            Kernel::Dst2 => Self::dct2(n, weights).into_sines(),
            Kernel::Dst3 => Self::dct2(n, weights.transposed()).into_sines().transposed(),
            Kernel::Dst4 => Self::new(Kernel::Dct4, n, weights).into_sines(),
            Kernel::RealFourier => Self::real_fourier(n, weights),
            _ => unreachable!("{kernel} is run directly"),
        }
    }

    pub(crate) fn transposed(self) -> Self {
        let core = match self.core {
            Core::Hartley => Core::Hartley,
            Core::Dft { inverse } => Core::Dft { inverse: !inverse },
        };
        Self { before: self.after.transposed(), core, after: self.before.transposed(), ..self }
    }

    fn around_hartley(n: usize, core_len: usize, scale: f64) -> Self {
        let (before, after) = (Mixing::new(n, core_len), Mixing::new(core_len, n));
        Self { before, core: Core::Hartley, scale, after }
    }

    fn real_fourier(n: usize, weights: Weights) -> Self {
        let mut this = Self::around_hartley(n, n, weights.scale);
        (0..n).for_each(|j| this.before.single(j, j, 1.0));
        this.after.single(0, 0, weights.output_end);
        for k in 1..n.div_ceil(2) {
            this.after.pair([k, n - k], [2 * k - 1, 2 * k], [[0.5, 0.5], [0.5, -0.5]]);
        }
        if n.is_multiple_of(2) {
            this.after.single(n / 2, n - 1, weights.output_end);
        }
        this
    }

    /// The even part of the Hartley transform of the zero-padded row.
    fn dct1(n: usize, weights: Weights) -> Self {
        let last = n - 1;
        let mut this = Self::around_hartley(n, 2 * last, weights.scale);
        for end in [0, last] {
            this.before.single(end, end, weights.input_end);
            this.after.single(end, end, weights.output_end);
        }
        for k in 1..last {
            this.before.single(k, k, 1.0);
            this.after.pair([k, 2 * last - k], [k, NOWHERE as usize], [[0.5, 0.5], [0.0; 2]]);
        }
        this
    }

    /// The odd part of the Hartley transform of the zero-padded row.
    fn dst1(n: usize, weights: Weights) -> Self {
        let period = 2 * (n + 1);
        let mut this = Self::around_hartley(n, period, weights.scale);
        for k in 1..=n {
            this.before.single(k - 1, k, 1.0);
            this.after.pair([k, period - k], [k - 1, NOWHERE as usize], [[0.5, -0.5], [0.0; 2]]);
        }
        this
    }

    /// Makhoul's order (even inputs up, odd inputs down), then a quarter-sample shift.
    fn dct2(n: usize, weights: Weights) -> Self {
        let mut this = Self::around_hartley(n, n, weights.scale);
        (0..n).for_each(|j| {
            this.before.single(j, if j % 2 == 0 { j / 2 } else { n - 1 - j / 2 }, 1.0)
        });
        this.after.single(0, 0, weights.output_end);
        for k in 1..n.div_ceil(2) {
            let shift = root(2 * k + n, 8 * n) * FRAC_1_SQRT_2;
            let (cos, sin) = (shift.re, -shift.im);
            this.after.pair([k, n - k], [k, n - k], [[cos, sin], [sin, -cos]]);
        }
        if n.is_multiple_of(2) {
            this.after.single(n / 2, n / 2, FRAC_1_SQRT_2);
        }
        this
    }

    /// A complex transform of half the length, between two sets of rotations.
    fn even_dct4(n: usize, weights: Weights) -> Self {
        let (mut before, mut after) = (Mixing::new(n, n), Mixing::new(n, n));
        for k in 0..n / 2 {
            let (ends, parts) = ([2 * k, n - 1 - 2 * k], [2 * k, 2 * k + 1]);
            let (first, second) = (root(4 * k + 1, 8 * n), root(k, 2 * n));
            before.pair(ends, parts, [[first.re, -first.im], [first.im, first.re]]);
            after.pair(parts, ends, [[second.re, -second.im], [-second.im, -second.re]]);
        }
        Self { before, core: Core::Dft { inverse: false }, scale: weights.scale, after }
    }

    /// The kernel is `cos(2π·ab/8n)` for odd `a` and `b`. With `n` odd the angle splits into
    /// eighths and `n`ths of a turn, which leaves a Hartley transform between signed permutations.
    fn odd_dct4(n: usize, weights: Weights) -> Self {
        let sign = |positive: bool| if positive { 1.0 } else { -1.0 };
        let scale = weights.scale * FRAC_1_SQRT_2 * sign(matches!(n % 8, 1 | 7));
        let mut this = Self::around_hartley(n, n, scale);
        let modulus = n as i64;
        let eighth = (1 + modulus * (8 - modulus % 8)) / 8;
        let multiplier = if n % 4 == 1 { -eighth } else { eighth };
        for j in 0..n {
            // Of ±(2j + 1), the one that is 1 modulo 4.
            let odd = (2 * j as i64 + 1) * if j % 2 == 0 { 1 } else { -1 };
            let weight = sign(odd.rem_euclid(8) == 1);
            this.before.single(j, odd.rem_euclid(modulus) as usize, weight);
            this.after.single((odd * multiplier).rem_euclid(modulus) as usize, j, weight);
        }
        this
    }

    /// Types II and IV: negates the odd inputs and reverses the outputs.
    fn into_sines(mut self) -> Self {
        let sign = |index: u32| if index.is_multiple_of(2) { 1.0 } else { -1.0 };
        self.before.singles.iter_mut().for_each(|single| single.weight *= sign(single.from));
        for Pair { from, matrix, .. } in &mut self.before.pairs {
            *matrix = matrix.map(|[left, right]| [left * sign(from[0]), right * sign(from[1])]);
        }
        let last = self.after.outputs as u32 - 1;
        self.after.singles.iter_mut().for_each(|single| single.to = last - single.to);
        self.after.pairs.iter_mut().for_each(|pair| pair.to = pair.to.map(|to| last - to));
        self
    }
}
