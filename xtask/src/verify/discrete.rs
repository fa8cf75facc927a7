//! Blocks A and B of the paper's unification table, and its row on finite fields.
//!
//! For a unitary transform, a random covariance is averaged over the group, and the fast plan must
//! diagonalise it. The other transforms are no eigenbases, and are held to what defines them.

use algebraic_diversity::groups::{Group, SeededStream};
use algebraic_diversity::linalg::{Mat, c64};
use algebraic_diversity::rep::random_invariant_covariance;
use algebraic_diversity::transforms::integer::{self, Ntt, TruthTable};
use algebraic_diversity::transforms::{Kernel, Recipe, spectra};

use super::Row;
use crate::Outcome;

const SEED: u64 = 1;
/// Off-diagonal energy is squared, so this allows entries of 1e-12.
const ROUNDING: f64 = 1e-24;

pub(super) fn rows() -> Outcome<Vec<Row>> {
    let parts = [unitary()?, cosine()?, closed_forms()?, reed_muller()?, arithmetic()?, fields()?];
    Ok(parts.into_iter().flatten().collect())
}

/// Complex, since a real covariance often has more symmetry than its group.
fn covariance(group: &Group) -> Outcome<Mat<c64>> {
    Ok(random_invariant_covariance(group, SEED)?)
}

fn off_diagonal_energy(recipe: &Recipe, matrix: &Mat<c64>) -> Outcome<f64> {
    let mut transformed = recipe.transform_matrix(matrix.as_ref())?;
    (0..recipe.len()).for_each(|k| transformed[(k, k)] = c64::ZERO);
    Ok(transformed.squared_norm_l2() / matrix.squared_norm_l2())
}

fn diagonalises(claim: &str, recipe: &Recipe, matrix: &Mat<c64>) -> Outcome<Row> {
    let energy = off_diagonal_energy(recipe, matrix)?;
    Ok(Row::below(format!("{claim}: off-diagonal energy"), 0, energy, ROUNDING))
}

fn control(claim: &str, recipe: &Recipe, matrix: &Mat<c64>) -> Outcome<Row> {
    Ok(Row::above(format!("control, {claim}"), "", off_diagonal_energy(recipe, matrix)?, 1e-4))
}

fn unitary() -> Outcome<Vec<Row>> {
    use Kernel::{Dft, Haar, Hartley, Helmert, RealFourier, Wht, WhtDyadic, WhtSequency};
    let (kernel, cyclic, symmetric) = (Recipe::kernel, Group::cyclic, Group::symmetric);
    let (plain, ring) = (covariance(&Group::trivial(16)?)?, covariance(&cyclic(16)?)?);
    let mirrored_ring = covariance(&Group::dihedral(16)?)?;
    let cube = covariance(&Group::elementary_abelian(2, 4)?)?;
    let binary_tree = |levels| Group::iterated_wreath(&vec![cyclic(2)?; levels]);
    let tree = covariance(&cyclic(3)?.wreath(&symmetric(4)?)?.wreath(&Group::dihedral(5)?)?)?;
    let branch = Recipe::wreath(kernel(Dft, 3)?, kernel(Helmert, 4)?)?;
    let hierarchical = Recipe::wreath(branch, kernel(Hartley, 5)?)?;
    let blocks = covariance(&cyclic(8)?.wreath(&symmetric(4)?)?)?;
    let hybrid = Recipe::wreath(kernel(Dft, 8)?, kernel(Helmert, 4)?)?;
    let torus = covariance(&cyclic(4)?.direct_product(&cyclic(6)?)?)?;
    let product = covariance(&binary_tree(3)?.direct_product(&Group::dihedral(5)?)?)?;
    let tensor = Recipe::kronecker(vec![kernel(Haar, 8)?, kernel(Hartley, 5)?])?;
    Ok(vec![
        diagonalises("KLT, trivial group", &Recipe::klt(plain.as_ref())?, &plain)?,
        diagonalises("DFT, Z16", &kernel(Dft, 16)?, &ring)?,
        diagonalises("Hartley, D16", &kernel(Hartley, 16)?, &mirrored_ring)?,
        diagonalises("real Fourier pairs, D16", &kernel(RealFourier, 16)?, &mirrored_ring)?,
        diagonalises("Walsh-Hadamard, Z2^4", &kernel(Wht, 16)?, &cube)?,
        diagonalises("the same in sequency order", &kernel(WhtSequency, 16)?, &cube)?,
        diagonalises("the same in dyadic order", &kernel(WhtDyadic, 16)?, &cube)?,
        diagonalises("Haar, W5", &kernel(Haar, 32)?, &covariance(&binary_tree(5)?)?)?,
        diagonalises("hierarchical KL, Z3 wr S4 wr D5", &hierarchical, &tree)?,
        diagonalises("block-stationary hybrid, Z8 wr S4", &hybrid, &blocks)?,
        diagonalises("2-D DFT, Z4 x Z6", &Recipe::along_axes(Dft, &[4, 6], &[0, 1])?, &torus)?,
        diagonalises("tensor product, W3 x D5", &tensor, &product)?,
        control("DFT without symmetry", &kernel(Dft, 16)?, &plain)?,
        control("Hartley on Z16", &kernel(Hartley, 16)?, &ring)?,
        control("Haar on Z2^4", &kernel(Haar, 16)?, &cube)?,
        control("1-D DFT on Z4 x Z6", &kernel(Dft, 24)?, &torus)?,
    ])
}

/// The largest gap between the variances of the coefficients and their prediction, relatively.
fn spectrum(claim: &str, kernel: Kernel, matrix: &Mat<c64>, predicted: &[f64]) -> Outcome<Row> {
    let variances = Recipe::kernel(kernel, predicted.len())?.variances(matrix.as_ref())?;
    let gap = Mat::from_fn(predicted.len(), 1, |k, _| variances[k] - predicted[k]).norm_l2();
    let claim = format!("{claim} spectrum in closed form: error");
    Ok(Row::below(claim, 0, gap / matrix.norm_l2(), 1e-13))
}

fn cosine() -> Outcome<Vec<Row>> {
    const LEN: usize = 8;
    let doubled = covariance(&Group::dihedral(2 * LEN)?)?;
    let images = |index: usize| [index, 2 * LEN - 1 - index];
    let compressed = Mat::from_fn(LEN, LEN, |i, j| {
        images(i).iter().flat_map(|&a| images(j).map(|b| doubled[(a, b)] / 2.0)).sum::<c64>()
    });
    let symbol: Vec<f64> = (0..=LEN).map(|lag| doubled[(lag, 0)].re).collect();
    let dct = Recipe::kernel(Kernel::Dct2, LEN)?;
    Ok(vec![
        diagonalises("DCT-II, D16 on even extensions", &dct, &compressed)?,
        control("DST-II on even extensions", &Recipe::kernel(Kernel::Dst2, LEN)?, &compressed)?,
        spectrum("DCT-class", Kernel::Dct2, &compressed, &spectra::dct_class(&symbol)?)?,
    ])
}

fn closed_forms() -> Outcome<Vec<Row>> {
    const LEVELS: usize = 5;
    let ring = covariance(&Group::cyclic(16)?)?;
    let circulant: Vec<f64> =
        spectra::circulant(ring.col_as_slice(0))?.iter().map(|z| z.re).collect();
    let tree = covariance(&Group::iterated_wreath(&vec![Group::cyclic(2)?; LEVELS])?)?;
    let leaves = (0..LEVELS).rev().map(|level| 1 << level).chain([0]);
    let scales = spectra::haar(&leaves.map(|leaf| tree[(leaf, 0)].re).collect::<Vec<_>>())?;
    let scale_of = |k: usize| k.checked_ilog2().map_or(0, |level| level as usize + 1);
    let haar: Vec<f64> = (0..1 << LEVELS).map(|k| scales[scale_of(k)]).collect();
    Ok(vec![
        spectrum("circulant (first column)", Kernel::Dft, &ring, &circulant)?,
        spectrum("Haar (corrected)", Kernel::Haar, &tree, &haar)?,
    ])
}

fn mismatches(claim: &str, agreements: impl IntoIterator<Item = bool>) -> Row {
    let count = agreements.into_iter().filter(|agrees| !agrees).count();
    Row::equal(format!("{claim}: mismatches"), 0, count, 0)
}

/// The entries at the subsets of `set`: the terms that are 1 at that input.
fn terms_at<T: Copy>(set: usize, coefficients: &[T]) -> impl Iterator<Item = T> {
    (0..=set).filter(move |subset| subset & !set == 0).map(|subset| coefficients[subset])
}

fn reed_muller() -> Outcome<Vec<Row>> {
    const VARIABLES: usize = 7;
    let mut stream = SeededStream::new(SEED);
    let function = TruthTable::from_fn(VARIABLES, |_| stream.below(2) == 1)?;
    let values: Vec<bool> = function.bits().collect();
    let (mut reproduces, mut translates) = (Vec::new(), Vec::new());
    for polarity in 0..values.len() {
        let form = function.reed_muller(polarity as u64)?;
        let coefficients: Vec<bool> = form.bits().collect();
        let value = |x: usize| terms_at(x ^ polarity, &coefficients).fold(false, |a, b| a ^ b);
        reproduces.push((0..values.len()).all(|x| value(x) == values[x]));
        let shifted = TruthTable::from_fn(VARIABLES, |x| values[x ^ polarity])?;
        translates.push(shifted.reed_muller(0)? == form);
    }
    let twice = function.reed_muller(0)?.reed_muller(0)?;
    Ok(vec![
        mismatches("Reed-Muller, Z2^7: all 128 forms give the function", reproduces),
        mismatches("Reed-Muller: polarity 0 is its own inverse", [twice == function]),
        mismatches("Reed-Muller: a translation changes the polarity", translates),
    ])
}

fn arithmetic() -> Outcome<Vec<Row>> {
    let mut stream = SeededStream::new(SEED);
    let values: Vec<i64> = (0..128).map(|_| stream.next_u64() as i64 >> 16).collect();
    let (mut coefficients, mut marginals) = (values.clone(), values.clone());
    integer::arithmetic(&mut coefficients)?;
    integer::marginals(&mut marginals)?;
    let reproduces = |x: usize| terms_at(x, &coefficients).sum::<i64>() == values[x];
    let mass = |set: usize| (0..128).filter(|x| x & set == set).map(|x| values[x]).sum::<i64>();
    Ok(vec![
        mismatches("arithmetic, Z2^7: the polynomial gives the function", (0..128).map(reproduces)),
        mismatches("marginals are superset sums", (0..128).map(|set| marginals[set] == mass(set))),
    ])
}

fn fields() -> Outcome<Vec<Row>> {
    let ternary = covariance(&Group::elementary_abelian(3, 4)?)?;
    let vilenkin = integer::vilenkin_chrestenson(9, 2)?;
    Ok(vec![
        diagonalises("Vilenkin-Chrestenson, F9^2", &vilenkin, &ternary)?,
        control(
            "2-D DFT of Z9 x Z9 on F9^2",
            &Recipe::along_axes(Kernel::Dft, &[9, 9], &[0, 1])?,
            &ternary,
        )?,
        ntt_diagonalises(256, 998_244_353)?,
        ntt_diagonalises(60, 0xffff_ffff_0000_0001)?,
    ])
}

/// The transform of each column of a circulant over the field must be that of the matching unit
/// vector, times eigenvalues that are the transform of the first column.
fn ntt_diagonalises(len: usize, prime: u64) -> Outcome<Row> {
    let mut stream = SeededStream::new(SEED);
    let first: Vec<u64> = (0..len).map(|_| stream.next_u64() % prime).collect();
    let lags = (0..len * len).map(|index| (len + index % len - index / len) % len);
    let (mut columns, mut units): (Vec<u64>, Vec<u64>) =
        lags.map(|lag| (first[lag], u64::from(lag == 0))).unzip();
    let ntt = Ntt::new(len, prime)?;
    ntt.forward(&mut columns)?;
    ntt.forward(&mut units)?;
    let agrees = |index: usize| {
        let product = u128::from(units[index]) * u128::from(columns[index % len]);
        product % u128::from(prime) == columns[index].into()
    };
    let claim = format!("NTT diagonalises a Z{len} circulant mod {prime}");
    Ok(mismatches(&claim, (0..len * len).map(agrees)))
}
