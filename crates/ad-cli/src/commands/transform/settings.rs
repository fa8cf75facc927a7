//! The options of the transforms. The catalogue says which transform takes which.

use std::path::PathBuf;

use clap::{ValueEnum, ValueHint};

use super::shape::Shape;

const DISCRETE: &str = "Discrete transforms";
const EXACT: &str = "Exact transforms";
const CONTINUOUS: &str = "Continuous transforms";

#[derive(clap::Args)]
pub(super) struct Settings {
    /// Go from coefficients back to samples
    #[arg(long)]
    pub(super) inverse: bool,

    /// The array that a row of samples holds, last axis fastest: 8x8 [default: as in the file]
    #[arg(long)]
    pub(super) shape: Option<Shape>,

    /// The axes of that array to transform, from 0; -1 is the last [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true)]
    pub(super) axes: Option<Vec<isize>>,

    /// Which direction is divided by the length, as NumPy's `norm` [default: ortho]
    #[arg(long, visible_alias = "norm", help_heading = DISCRETE)]
    pub(super) scaling: Option<Scaling>,

    /// The order of the Walsh functions [default: natural]
    #[arg(long, help_heading = DISCRETE)]
    pub(super) order: Option<Order>,

    /// The number of Haar levels [default: all]
    #[arg(long, value_name = "N", help_heading = DISCRETE)]
    pub(super) depth: Option<usize>,

    /// The covariance for klt, or the second factor for convolve
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = DISCRETE)]
    pub(super) with: Option<PathBuf>,

    /// Integers in and out, or an error; wht is then unscaled
    #[arg(long, conflicts_with = "scaling", help_heading = EXACT)]
    pub(super) exact: bool,

    /// The variables to complement, as the bits of a number: 5, 0b101 or 0x5 [default: 0]
    #[arg(long, value_name = "MASK", value_parser = parse_word, help_heading = EXACT)]
    pub(super) polarity: Option<u64>,

    /// How to look for the best polarity [default: exhaustive up to 20 variables]
    #[arg(long, help_heading = EXACT)]
    pub(super) search: Option<Search>,

    /// The prime of ntt [default: 998244353], or any modulus for convolve
    #[arg(long, value_name = "P", value_parser = parse_word, help_heading = EXACT)]
    pub(super) modulus: Option<u64>,

    /// The root of unity of ntt [default: a power of the least primitive root]
    #[arg(long, value_name = "W", value_parser = parse_word, help_heading = EXACT)]
    pub(super) root: Option<u64>,

    /// Write where the samples must lie, with their weights, instead of transforming
    #[arg(long, conflicts_with = "output_grid", help_heading = CONTINUOUS)]
    pub(super) grid: bool,

    /// Write where the coefficients lie instead of transforming
    #[arg(long, help_heading = CONTINUOUS)]
    pub(super) output_grid: bool,

    /// The distance between samples [default: 1, or sqrt(2 pi/n) for canonical transforms]
    #[arg(long, value_name = "X", value_parser = parse_positive, help_heading = CONTINUOUS)]
    pub(super) step: Option<f64>,

    /// The step of a canonical transform's result [default: the one that just holds it]
    #[arg(long, value_name = "X", value_parser = parse_positive, help_heading = CONTINUOUS)]
    pub(super) output_step: Option<f64>,

    /// Where the first sample lies [default: so that sample n/2 is at 0]
    #[arg(long, value_name = "X", value_parser = parse_real, allow_hyphen_values = true, help_heading = CONTINUOUS)]
    pub(super) start: Option<f64>,

    /// The radius within which a Hankel transform's samples lie [default: 1]
    #[arg(long, value_name = "X", value_parser = parse_positive, help_heading = CONTINUOUS)]
    pub(super) radius: Option<f64>,

    /// The width of the Gaussian that sets a Hermite or Dunkl grid [default: 1]
    #[arg(long, value_name = "X", value_parser = parse_positive, help_heading = CONTINUOUS)]
    pub(super) width: Option<f64>,

    /// The range of wavelet scales, in the unit of --step [default: periods of 4 to n/2 samples]
    #[arg(long, value_name = "FIRST,LAST", value_parser = parse_range, help_heading = CONTINUOUS)]
    pub(super) scales: Option<(f64, f64)>,

    /// Wavelet scales in an octave [default: 8]
    #[arg(long, value_name = "N", help_heading = CONTINUOUS)]
    pub(super) voices: Option<usize>,

    /// What a wavelet sees past the ends [default: periodic]
    #[arg(long, help_heading = CONTINUOUS)]
    pub(super) boundary: Option<Boundary>,

    /// The inverse wavelet transform gives a complex signal, not a real one
    #[arg(long, requires = "inverse", help_heading = CONTINUOUS)]
    pub(super) complex_signal: bool,

    /// Where the rings of a spherical grid lie [default: gauss-legendre]
    #[arg(long, help_heading = CONTINUOUS)]
    pub(super) sampling: Option<Sampling>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Scaling {
    Ortho,
    Backward,
    Forward,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Order {
    Natural,
    Sequency,
    Dyadic,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Search {
    Exhaustive,
    Greedy,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Boundary {
    Periodic,
    Zero,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Sampling {
    GaussLegendre,
    Equiangular,
    EquiangularWithPoles,
}

impl Settings {
    /// The names of the options on the command line.
    pub(super) fn given(&self) -> impl Iterator<Item = &'static str> {
        let options = [
            ("inverse", self.inverse),
            ("shape", self.shape.is_some()),
            ("axes", self.axes.is_some()),
            ("scaling", self.scaling.is_some()),
            ("order", self.order.is_some()),
            ("depth", self.depth.is_some()),
            ("with", self.with.is_some()),
            ("exact", self.exact),
            ("polarity", self.polarity.is_some()),
            ("search", self.search.is_some()),
            ("modulus", self.modulus.is_some()),
            ("root", self.root.is_some()),
            ("grid", self.grid),
            ("output-grid", self.output_grid),
            ("step", self.step.is_some()),
            ("output-step", self.output_step.is_some()),
            ("start", self.start.is_some()),
            ("radius", self.radius.is_some()),
            ("width", self.width.is_some()),
            ("scales", self.scales.is_some()),
            ("voices", self.voices.is_some()),
            ("boundary", self.boundary.is_some()),
            ("complex-signal", self.complex_signal),
            ("sampling", self.sampling.is_some()),
        ];
        options.into_iter().filter_map(|(name, is_given)| is_given.then_some(name))
    }

    pub(super) fn wants_grid(&self) -> bool {
        self.grid || self.output_grid
    }
}

type Parsed<T> = Result<T, &'static str>;

fn parse_word(text: &str) -> Parsed<u64> {
    let prefixed = |prefix, radix| Some((text.strip_prefix(prefix)?, radix));
    let (digits, radix) = prefixed("0x", 16).or(prefixed("0b", 2)).unwrap_or((text, 10));
    u64::from_str_radix(digits, radix).map_err(|_| "expected a whole number from 0 to 2^64 - 1")
}

pub(super) fn parse_real(text: &str) -> Parsed<f64> {
    text.trim().parse().ok().filter(|x: &f64| x.is_finite()).ok_or("expected a finite number")
}

fn parse_positive(text: &str) -> Parsed<f64> {
    parse_real(text).ok().filter(|&x| x > 0.0).ok_or("expected a positive number")
}

fn parse_range(text: &str) -> Parsed<(f64, f64)> {
    let (first, last) = text.split_once(',').ok_or("expected two numbers, such as 4,64")?;
    Ok((parse_positive(first)?, parse_positive(last)?))
}
