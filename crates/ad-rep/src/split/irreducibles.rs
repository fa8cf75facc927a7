//! Splits a few types of orbit at once, from the group's side.
//!
//! An element of the group's algebra is `⊕ A_ρ ⊗ I`. So each eigenspace of a random one is a copy
//! of the space on which a block acts, and has the same eigenvalue in every orbit. Another element
//! maps the copies onto each other. Nothing is asked of the group but that its matrices are unitary.

use ad_groups::{SeededStream, strongest_forest};
use ad_linalg::{Mat, MatRef, Scalar, c64, hermitian_eigen, hermitian_part};

use super::words::{Member, Words};
use super::{SplitOptions, constants_kind};
use crate::dense::{adjoint_times, compress, gaussian, inner_product, times, unitary_factor};
use crate::engine::{Stack, imaginary_units, with_retries};
use crate::{Error, Kind};

pub(super) const UNVERIFIED: Error = Error::Unverified { what: "the split into blocks" };
/// How far turns that were read from a matrix may be from forming a group.
const TURN_SLACK: f64 = 1e-8;
/// A coupling under this, relative to a typical eigenvalue of the element, is rounding.
const NEGLIGIBLE: f64 = 1e-5;
const RESIDUAL_LIMIT: f64 = 4e-12;

/// An irreducible, and its aligned copies in each member where it occurs.
pub(super) struct Family {
    pub(super) kind: Kind,
    /// Whether it stands for a conjugate pair, or twice a quaternionic irreducible.
    pub(super) is_doubled: bool,
    /// By ascending member: the vectors of each copy, as columns.
    pub(super) parts: Vec<(usize, Vec<Mat<c64>>)>,
}

impl Family {
    pub(super) fn copies(&self) -> usize {
        self.parts[0].1.len()
    }
}

/// The families, by dimension and then smoothest first.
pub(super) fn families<T: Scalar>(
    members: &[Member<T>],
    options: &SplitOptions,
) -> Result<Vec<Family>, Error> {
    let mut entries = members.iter().flat_map(|m| &m.generators).flat_map(|word| &word.turns);
    let is_exact = entries.all(|x| x.re().fract() == 0.0 && x.im().fract() == 0.0);
    let slack = if is_exact { 0.0 } else { TURN_SLACK };
    let mut found = with_retries(options.seed, |stream| {
        let mut probes = SeededStream::new(stream.next_u64());
        let mut words = Words::new(members, is_exact, stream);
        let stack = Stack::split(|| Ok(words.sample()), slack)?;
        let (linker, second) = (words.sample(), words.sample());
        let (mut kept, mut complex) = (Vec::new(), Vec::new());
        for aligned in aligned(&stack, &linker)? {
            let within = |which: usize, member: usize, copy: MatRef<'_, T>| {
                compress([&linker, &second][which][member].as_ref(), copy)
            };
            let split = aligned.over_complex(within, NEGLIGIBLE)?;
            let is_doubled = !split.is_empty();
            if is_doubled && options.real {
                kept.push(Family { is_doubled, kind: split[0].kind, ..aligned.into_family() });
                complex.extend(split.into_iter().map(|family| (false, family)));
            } else {
                let own = (!is_doubled).then(|| aligned.into_family());
                complex.extend(own.into_iter().chain(split).map(|family| (true, family)));
            }
        }
        let largest = members.iter().map(|member| member.sites.variables()).max().unwrap_or(1);
        let limit = RESIDUAL_LIMIT * (largest as f64 / 256.0).max(1.0).powf(1.5) + 1e3 * slack;
        let all: Vec<&Family> = complex.iter().map(|(_, family)| family).collect();
        if residual(&all, &words.sample(), &mut probes) > limit {
            return Err(UNVERIFIED);
        }
        kept.extend(complex.into_iter().filter_map(|(is_kept, family)| is_kept.then_some(family)));
        Ok(kept)
    })?;
    found.sort_by_cached_key(|family| {
        let (member, copies) = &family.parts[0];
        let value = mean_character(&members[*member], copies);
        // Rounded, so that equal values tie and the seed does not decide the order.
        (family.copies(), [value.re, value.im].map(|x| -(x * 1e6).round() as i64), *member)
    });
    Ok(found)
}

/// A family over the action's own scalars.
pub(super) struct Aligned<T>(pub(super) Vec<(usize, Vec<Mat<T>>)>);

/// Gathers the eigenspaces that `linker` couples, and turns each so that it maps them by scalars.
fn aligned<T: Scalar>(stack: &Stack<T>, linker: &[Mat<T>]) -> Result<Vec<Aligned<T>>, Error> {
    let couplings: Vec<Mat<T>> =
        linker.iter().zip(&stack.bases).map(|(a, u)| compress(a.as_ref(), u.as_ref())).collect();
    let mut families = Vec::new();
    // Equivalent eigenspaces lie in the same members, so in the same first one.
    for pieces in stack.pieces.chunk_by(|a, b| a[0].0 == b[0].0) {
        let block = |part: usize, to: usize, from: usize| {
            let ((member, to), (_, from)) = (&pieces[to][part], &pieces[from][part]);
            couplings[*member].submatrix(to.start, from.start, to.len(), from.len())
        };
        let shape =
            |piece: usize| pieces[piece].iter().map(|(member, range)| (*member, range.len()));
        let strength = |to: usize, from: usize| {
            let coupling = block(0, to, from).squared_norm_l2() / pieces[to][0].1.len() as f64;
            if coupling > 0.0 && shape(to).eq(shape(from)) { coupling } else { 0.0 }
        };
        let forest = strongest_forest(pieces.len(), NEGLIGIBLE * NEGLIGIBLE, strength);
        let mut turns = vec![Mat::<T>::new(); pieces.len()];
        for tree in forest.chunk_by(|_, (_, parent)| parent.is_some()) {
            let copies_in =
                |(part, (member, columns)): (usize, &(usize, std::ops::Range<usize>))| {
                    let mut vectors = |&(piece, parent): &(usize, Option<usize>)| {
                        turns[piece] = match parent {
                            None => Mat::identity(columns.len(), columns.len()),
                            Some(parent) => unitary_factor(times(
                                block(part, piece, parent),
                                turns[parent].as_ref(),
                            )),
                        };
                        let own = &pieces[piece][part].1;
                        times(
                            stack.bases[*member].subcols(own.start, own.len()),
                            turns[piece].as_ref(),
                        )
                    };
                    (*member, tree.iter().map(&mut vectors).collect())
                };
            families.push(Aligned(pieces[tree[0].0].iter().enumerate().map(copies_in).collect()));
        }
    }
    let mut entries = families.iter().flat_map(|family| &family.0).flat_map(|(_, copies)| copies);
    if entries.all(|copy| copy.is_all_finite()) { Ok(families) } else { Err(UNVERIFIED) }
}

fn to_complex<T: Scalar>(a: MatRef<'_, T>) -> Mat<c64> {
    Mat::from_fn(a.nrows(), a.ncols(), |i, j| a[(i, j)].to_c64())
}

impl<T: Scalar> Aligned<T> {
    /// With the first large entry of each row of the block made positive, as constants should be.
    pub(super) fn into_family(self) -> Family {
        let part = |(member, copies): (usize, Vec<Mat<T>>)| {
            let floor = 0.25 / copies[0].nrows() as f64;
            let phase = |k: usize| {
                let leader = copies[0].col_as_slice(k).iter().find(|x| x.norm_sqr() > floor);
                leader.map_or(T::ONE, |&x| x.conj() / x.norm())
            };
            let phases: Vec<T> = (0..copies[0].ncols()).map(phase).collect();
            let turned = |a: &Mat<T>| {
                Mat::from_fn(a.nrows(), a.ncols(), |i, k| (a[(i, k)] * phases[k]).to_c64())
            };
            (member, copies.iter().map(turned).collect())
        };
        Family {
            kind: constants_kind::<T>(),
            is_doubled: false,
            parts: self.0.into_iter().map(part).collect(),
        }
    }

    /// The two complex irreducibles of a real one of complex type, or the one of a quaternionic
    /// one; none if it is irreducible over the complex numbers too. `within` gives the first or
    /// second of two random elements on a member's first copy, right to `floor`.
    pub(super) fn over_complex(
        &self,
        within: impl Fn(usize, usize, MatRef<'_, T>) -> Mat<T>,
        floor: f64,
    ) -> Result<Vec<Family>, Error> {
        let mut halves = [Vec::new(), Vec::new()];
        let mut unit_count = None;
        for (member, copies) in &self.0 {
            let element = |which: usize| within(which, *member, copies[0].as_ref());
            let units = imaginary_units(element(0).as_ref(), floor, || Ok(element(1)))?;
            if *unit_count.get_or_insert(units.len()) != units.len() {
                return Err(UNVERIFIED);
            }
            let Some(unit) = units.first() else { return Ok(Vec::new()) };
            let size = unit.nrows();
            let hermitian = Mat::from_fn(size, size, |i, j| unit[(i, j)].to_c64() * c64::I);
            let eigen = hermitian_eigen(hermitian_part(hermitian.as_ref()).as_ref())?;
            let upper = eigen.vectors().subcols(0, size / 2);
            let lower = match units.get(1) {
                Some(other) => times(to_complex(other.as_ref()).as_ref(), upper),
                None => upper.conjugate().to_owned(),
            };
            for (half, vectors) in halves.iter_mut().zip([upper, lower.as_ref()]) {
                let combined = |copy: &Mat<T>| times(to_complex(copy.as_ref()).as_ref(), vectors);
                half.push((*member, copies.iter().map(combined).collect::<Vec<_>>()));
            }
        }
        let [mut upper, lower] = halves;
        let family = |kind, parts| Family { kind, is_doubled: false, parts };
        if unit_count == Some(1) {
            return Ok(vec![family(Kind::Complex, upper), family(Kind::Complex, lower)]);
        }
        upper.iter_mut().zip(lower).for_each(|(upper, lower)| upper.1.extend(lower.1));
        Ok(vec![family(Kind::Quaternionic, upper)])
    }
}

/// How far `element` is from commuting with a random `⊕ I ⊗ X_ρ`, on a random vector. As it holds
/// every generator, a small value proves both the blocks and that none could be smaller.
fn residual<T: Scalar>(families: &[&Family], element: &[Mat<T>], stream: &mut SeededStream) -> f64 {
    let mut random = |rows: usize| Mat::<c64>::from_fn(rows, 1, |_, _| gaussian(stream));
    let probe: Vec<Mat<c64>> = element.iter().map(|block| random(block.nrows())).collect();
    let rows =
        |family: &Family| family.parts.iter().map(|(_, copies)| copies[0].ncols()).sum::<usize>();
    let weights: Vec<_> =
        families.iter().map(|family| [(); 2].map(|()| random(rows(family)))).collect();
    // Each X is a diagonal matrix plus a weighted cyclic shift, which joins all the members.
    let stirred = |vector: &[Mat<c64>]| {
        let mut result: Vec<Mat<c64>> = vector.iter().map(|x| Mat::zeros(x.nrows(), 1)).collect();
        for (family, [own, next]) in families.iter().zip(&weights) {
            for copy in 0..family.copies() {
                let mut before = Vec::<c64>::new();
                for (member, copies) in &family.parts {
                    before.extend(
                        adjoint_times(copies[copy].as_ref(), vector[*member].as_ref())
                            .col_as_slice(0),
                    );
                }
                let mixed = |k: usize| {
                    own[(k, 0)] * before[k] + next[(k, 0)] * before[(k + 1) % before.len()]
                };
                let mut at = 0;
                for (member, copies) in &family.parts {
                    let after: Mat<c64> =
                        Mat::from_fn(copies[copy].ncols(), 1, |k, _| mixed(at + k));
                    let image = times(copies[copy].as_ref(), after.as_ref());
                    crate::dense::add_multiple(&mut result[*member], c64::ONE, image.as_ref());
                    at += after.nrows();
                }
            }
        }
        result
    };
    let moved = |vector: &[Mat<c64>]| -> Vec<Mat<c64>> {
        let product =
            |(a, x): (&Mat<T>, &Mat<c64>)| times(to_complex(a.as_ref()).as_ref(), x.as_ref());
        element.iter().zip(vector).map(product).collect()
    };
    let (one_way, other_way) = (moved(&stirred(&probe)), stirred(&moved(&probe)));
    let distance =
        |(a, b): (&Mat<c64>, &Mat<c64>)| crate::dense::distance(a.as_ref(), b.as_ref()).powi(2);
    let size: f64 = one_way.iter().map(Mat::squared_norm_l2).sum();
    (one_way.iter().zip(&other_way).map(distance).sum::<f64>() / size).sqrt()
}

/// The sum of `χ(g)/χ(1)` over the generators.
fn mean_character<T: Scalar>(member: &Member<T>, copies: &[Mat<c64>]) -> c64 {
    let (sites, mut total) = (&member.sites, c64::ZERO);
    for (word, copy) in
        member.generators.iter().flat_map(|word| copies.iter().map(move |c| (word, c)))
    {
        let vector = copy.subcols(0, 1);
        let mut image = Mat::<c64>::zeros(copy.nrows(), 1);
        word.for_each_entry(sites, |i, j, entry| image[(i, 0)] += entry.to_c64() * vector[(j, 0)]);
        total += inner_product(vector, image.as_ref());
    }
    total / copies.len() as f64
}
