//! Straightforward kernels on one row of complex doubles at a time.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use num_complex::Complex64 as C;
use rustfft::FftPlannerScalar;

use super::Runner;
use crate::recipe::{Node, haar_levels};
use crate::{Kernel, Recipe};

type Map = Box<dyn Fn(&mut [C]) + Send + Sync>;

pub(super) struct Simple<S> {
    len: usize,
    maps: [Map; 2],
    widen: fn(S) -> C,
    narrow: fn(C) -> S,
}

impl<S> Simple<S> {
    pub(super) fn new(recipe: &Recipe, widen: fn(S) -> C, narrow: fn(C) -> S) -> Self {
        Self {
            len: recipe.len(),
            maps: [false, true].map(|back| build(recipe, back)),
            widen,
            narrow,
        }
    }
}

impl<S: Copy> Runner<S> for Simple<S> {
    fn run(&self, rows: &mut [S], inverse: bool) {
        for row in rows.chunks_exact_mut(self.len) {
            let mut wide: Vec<C> = row.iter().map(|&x| (self.widen)(x)).collect();
            self.maps[usize::from(inverse)](&mut wide);
            row.iter_mut().zip(wide).for_each(|(x, z)| *x = (self.narrow)(z));
        }
    }
}

fn build(recipe: &Recipe, back: bool) -> Map {
    let n = recipe.len();
    let on = |part: &Recipe, start: usize, end: usize| -> Map {
        let (map, len) = (build(part, back), part.len());
        Box::new(move |x| x[start..end].chunks_exact_mut(len).for_each(&map))
    };
    match recipe.node() {
        Node::Kernel(kind) => kernel(*kind, n, back),
        Node::PartialHaar(depth) => haar(n, *depth, back),
        Node::AbelianHartley(shape) => {
            let dft = |&len: &usize| (len, kernel(Kernel::Dft, len, false));
            let dft = axes(shape.iter().map(dft).collect());
            by_parts(move |x| {
                dft(x);
                x.iter_mut().for_each(|z| z.re -= z.im);
            })
        }
        Node::Permutation(source) => permute(source.iter().map(|&i| i as usize).collect(), back),
        Node::Dense(dense) => {
            let entry = |i: usize| {
                if back { dense.entry(i % n * n + i / n) } else { dense.entry(i).conj() }
            };
            let rows: Vec<C> = (0..n * n).map(entry).collect();
            Box::new(move |x| {
                let dot = |row: &[C]| row.iter().zip(&*x).map(|(a, b)| a * b).sum();
                let y: Vec<C> = rows.chunks_exact(n).map(dot).collect();
                x.copy_from_slice(&y);
            })
        }
        Node::Sequence(steps) => chain(steps.iter().map(|step| build(step, back)).collect(), back),
        Node::Kronecker(parts) => axes(parts.iter().map(|p| (p.len(), build(p, back))).collect()),
        Node::DirectSum(parts) => {
            let mut end = 0;
            let place = |part: &Recipe| {
                end += part.len();
                on(part, end - part.len(), end)
            };
            chain(parts.iter().map(place).collect(), back)
        }
        Node::Wreath([inner, outer]) => {
            let m = inner.len();
            let source = (0..n).step_by(m).chain((0..n).filter(|i| i % m != 0)).collect();
            chain(vec![on(inner, 0, n), permute(source, back), on(outer, 0, outer.len())], back)
        }
    }
}

fn chain(mut maps: Vec<Map>, back: bool) -> Map {
    if back {
        maps.reverse();
    }
    Box::new(move |x| maps.iter().for_each(|map| map(x)))
}

fn axes(maps: Vec<(usize, Map)>) -> Map {
    Box::new(move |x| {
        let mut stride = x.len();
        for (len, map) in &maps {
            stride /= len;
            let mut line = vec![C::ZERO; *len];
            for block in x.chunks_exact_mut(len * stride) {
                for offset in 0..stride {
                    (0..*len).for_each(|j| line[j] = block[j * stride + offset]);
                    map(&mut line);
                    (0..*len).for_each(|j| block[j * stride + offset] = line[j]);
                }
            }
        }
    })
}

fn permute(source: Vec<usize>, back: bool) -> Map {
    Box::new(move |x| {
        let old = x.to_vec();
        for (i, &j) in source.iter().enumerate() {
            if back { x[j] = old[i] } else { x[i] = old[j] }
        }
    })
}

/// Extends a map that reads and writes real parts to complex rows.
fn by_parts(map: impl Fn(&mut [C]) + Send + Sync + 'static) -> Map {
    Box::new(move |x| {
        let mut imaginary: Vec<C> =
            x.iter_mut().map(|z| std::mem::take(&mut z.im).into()).collect();
        map(x);
        if imaginary.iter().any(|z| z.re != 0.0) {
            map(&mut imaginary);
        }
        x.iter_mut().zip(imaginary).for_each(|(z, w)| z.im = w.re);
    })
}

fn kernel(kind: Kernel, n: usize, back: bool) -> Map {
    let natural = |k: usize| k.reverse_bits() >> (usize::BITS - n.ilog2());
    let ordered = |source| chain(vec![kernel(Kernel::Wht, n, back), permute(source, back)], back);
    match kind {
        Kernel::Identity => Box::new(|_| ()),
        Kernel::Dft => {
            let mut planner = FftPlannerScalar::new();
            let fft = if back { planner.plan_fft_inverse(n) } else { planner.plan_fft_forward(n) };
            Box::new(move |x| {
                fft.process(x);
                x.iter_mut().for_each(|z| *z /= (n as f64).sqrt());
            })
        }
        Kernel::Hartley => {
            let dft = kernel(Kernel::Dft, n, false);
            by_parts(move |x| {
                dft(x);
                x.iter_mut().for_each(|z| z.re -= z.im);
            })
        }
        Kernel::RealFourier => {
            let pairs = (1..n.div_ceil(2)).flat_map(|k| [k, n - k]);
            let source = [0].into_iter().chain(pairs).chain([n / 2]).take(n).collect();
            let split: Map = Box::new(|x| x[1..].chunks_exact_mut(2).for_each(butterfly));
            chain(vec![kernel(Kernel::Hartley, n, back), permute(source, back), split], back)
        }
        Kernel::Wht => Box::new(move |x| {
            for half in (0..n.ilog2()).map(|level| 1 << level) {
                for i in (0..n).filter(|i| i & half == 0) {
                    let mut pair = [x[i], x[i + half]];
                    butterfly(&mut pair);
                    [x[i], x[i + half]] = pair;
                }
            }
        }),
        Kernel::WhtDyadic => ordered((0..n).map(natural).collect()),
        Kernel::WhtSequency => ordered((0..n).map(|k| natural(k ^ (k >> 1))).collect()),
        Kernel::Haar => haar(n, haar_levels(n), back),
        Kernel::Helmert => Box::new(move |x| {
            for step in 1..n {
                let k = if back { n - step } else { step };
                [x[0], x[k]] = merge([x[0], x[k]], k, 1);
            }
        }),
        _ => sinusoid(kind, n, back),
    }
}

fn butterfly(pair: &mut [C]) {
    (pair[0], pair[1]) = ((pair[0] + pair[1]) * FRAC_1_SQRT_2, (pair[0] - pair[1]) * FRAC_1_SQRT_2);
}

/// The mean and the contrast of two stretches of these sizes; it is its own inverse.
fn merge([x, y]: [C; 2], left: usize, right: usize) -> [C; 2] {
    let [a, b] = [left, right].map(|size| (size as f64 / (left + right) as f64).sqrt());
    [x * a + y * b, x * b - y * a]
}

fn haar(n: usize, depth: usize, back: bool) -> Map {
    let level = |level: usize| {
        let (width, count) = (1 << level, n.div_ceil(1 << level));
        let pairs: Map = Box::new(move |x| {
            for i in (1..count).step_by(2) {
                [x[i - 1], x[i]] = merge([x[i - 1], x[i]], width, (n - i * width).min(width));
            }
        });
        let sort = permute((0..count).step_by(2).chain((1..count).step_by(2)).collect(), back);
        chain(vec![pairs, Box::new(move |x| sort(&mut x[..count]))], back)
    };
    chain((0..depth).map(level).collect(), back)
}

/// The cosine or sine of `π(j + a/2)(k + b/2)/m`, by a complex transform of length `2m`.
fn sinusoid(kind: Kernel, n: usize, back: bool) -> Map {
    let (m, a, b) = match kind {
        Kernel::Dct1 => (n - 1, 0, 0),
        Kernel::Dst1 => (n + 1, 2, 2),
        Kernel::Dct2 => (n, 1, 0),
        Kernel::Dct3 => (n, 0, 1),
        Kernel::Dst2 => (n, 1, 2),
        Kernel::Dst3 => (n, 2, 1),
        _ => (n, 1, 1),
    };
    let (a, b) = if back { (b, a) } else { (a, b) };
    let sine = matches!(kind, Kernel::Dst1 | Kernel::Dst2 | Kernel::Dst3 | Kernel::Dst4);
    let weight = |twice: usize| if twice.is_multiple_of(2 * m) { FRAC_1_SQRT_2 } else { 1.0 };
    let turn = |quarters: usize| C::cis(-PI * quarters as f64 / (4 * m) as f64);
    let before: Vec<C> = (0..n).map(|j| turn(2 * j * b) * weight(2 * j + a)).collect();
    let after: Vec<C> = (0..n).map(|k| turn(a * (2 * k + b)) * 2.0 * weight(2 * k + b)).collect();
    let dft = kernel(Kernel::Dft, 2 * m, false);
    by_parts(move |x| {
        let mut padded: Vec<C> = x.iter().zip(&before).map(|(x, w)| x * w).collect();
        padded.resize(2 * m, C::ZERO);
        dft(&mut padded);
        for ((x, z), w) in x.iter_mut().zip(padded).zip(&after) {
            x.re = if sine { -(z * w).im } else { (z * w).re };
        }
    })
}
