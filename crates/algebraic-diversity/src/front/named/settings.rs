//! The options of the transforms. The catalogue says which transform takes which.

use super::error::{Error, Result};
use super::shape::Shape;
use crate::continuous::{Boundary, Sampling};
use crate::front::words::quoted;
use crate::transforms::Scaling;
use crate::transforms::integer::WalshOrder;

#[derive(Clone, Default)]
pub(super) struct Settings {
    pub(super) inverse: bool,
    pub(super) shape: Option<Shape>,
    pub(super) axes: Option<Vec<isize>>,
    pub(super) scaling: Option<Scaling>,
    pub(super) order: Option<WalshOrder>,
    pub(super) depth: Option<usize>,
    pub(super) exact: bool,
    pub(super) polarity: Option<u64>,
    pub(super) search: Option<Search>,
    pub(super) modulus: Option<u64>,
    pub(super) root: Option<u64>,
    pub(super) grid: bool,
    pub(super) output_grid: bool,
    pub(super) step: Option<f64>,
    pub(super) output_step: Option<f64>,
    pub(super) start: Option<f64>,
    pub(super) radius: Option<f64>,
    pub(super) width: Option<f64>,
    pub(super) roots: Option<String>,
    pub(super) degree: Option<usize>,
    pub(super) window_length: Option<usize>,
    pub(super) hop: Option<usize>,
    pub(super) fft_length: Option<usize>,
    pub(super) scales: Option<(f64, f64)>,
    pub(super) voices: Option<usize>,
    pub(super) boundary: Option<Boundary>,
    pub(super) complex_signal: bool,
    pub(super) sampling: Option<Sampling>,
    /// Whether the last longitude is the first again.
    pub(super) is_closed: Option<bool>,
}

#[derive(Clone, Copy)]
pub(super) enum Search {
    Exhaustive,
    Greedy,
}

type Words<T> = &'static [(&'static str, T)];

const SCALINGS: Words<Scaling> =
    &[("ortho", Scaling::Ortho), ("backward", Scaling::Backward), ("forward", Scaling::Forward)];
const ORDERS: Words<WalshOrder> = &[
    ("natural", WalshOrder::Natural),
    ("sequency", WalshOrder::Sequency),
    ("dyadic", WalshOrder::Dyadic),
];
const SEARCHES: Words<Search> = &[("exhaustive", Search::Exhaustive), ("greedy", Search::Greedy)];
const BOUNDARIES: Words<Boundary> = &[("periodic", Boundary::Periodic), ("zero", Boundary::Zero)];
const SAMPLINGS: Words<Sampling> = &[
    ("gauss-legendre", Sampling::GaussLegendre),
    ("equiangular", Sampling::Equiangular),
    ("equiangular-with-poles", Sampling::EquiangularWithPoles),
    ("driscoll-healy", Sampling::DriscollHealy),
];
const LAST_LONGITUDES: Words<bool> = &[("repeated", true), ("distinct", false)];

/// The words that an option such as `scaling` takes; none if it takes something else.
pub fn choices(option: &str) -> Vec<&'static str> {
    match option {
        "scaling" => spellings(SCALINGS),
        "order" => spellings(ORDERS),
        "search" => spellings(SEARCHES),
        "boundary" => spellings(BOUNDARIES),
        "sampling" => spellings(SAMPLINGS),
        "last-longitude" => spellings(LAST_LONGITUDES),
        _ => Vec::new(),
    }
}

fn spellings<T>(words: Words<T>) -> Vec<&'static str> {
    words.iter().map(|word| word.0).collect()
}

impl Settings {
    pub(super) fn set(&mut self, option: &str, text: &str) -> Result<()> {
        self.parse(option, text).map_err(|expected| {
            Error::usage(format!("--{option} cannot be {}: {expected}", quoted(text)))
        })
    }

    fn parse(&mut self, option: &str, text: &str) -> Parsed<()> {
        match option {
            "inverse" => self.inverse = parse_switch(text)?,
            "shape" => self.shape = Some(text.parse()?),
            "axes" => self.axes.get_or_insert_default().extend(parse_axes(text)?),
            "scaling" => self.scaling = Some(parse_choice(text, SCALINGS)?),
            "order" => self.order = Some(parse_choice(text, ORDERS)?),
            "depth" => self.depth = Some(parse_count(text)?),
            "exact" => self.exact = parse_switch(text)?,
            "polarity" => self.polarity = Some(parse_word(text)?),
            "search" => self.search = Some(parse_choice(text, SEARCHES)?),
            "modulus" => self.modulus = Some(parse_word(text)?),
            "root" => self.root = Some(parse_word(text)?),
            "grid" => self.grid = parse_switch(text)?,
            "output-grid" => self.output_grid = parse_switch(text)?,
            "step" => self.step = Some(parse_positive(text)?),
            "output-step" => self.output_step = Some(parse_positive(text)?),
            "start" => self.start = Some(parse_real(text)?),
            "radius" => self.radius = Some(parse_positive(text)?),
            "width" => self.width = Some(parse_positive(text)?),
            "roots" => self.roots = Some(text.to_owned()),
            "degree" => self.degree = Some(parse_count(text)?),
            "window-length" => self.window_length = Some(parse_count(text)?),
            "hop" => self.hop = Some(parse_count(text)?),
            "fft-length" => self.fft_length = Some(parse_count(text)?),
            "scales" => self.scales = Some(parse_range(text)?),
            "voices" => self.voices = Some(parse_count(text)?),
            "boundary" => self.boundary = Some(parse_choice(text, BOUNDARIES)?),
            "complex-signal" => self.complex_signal = parse_switch(text)?,
            "sampling" => self.sampling = Some(parse_choice(text, SAMPLINGS)?),
            "last-longitude" => self.is_closed = Some(parse_choice(text, LAST_LONGITUDES)?),
            _ => return Err("it takes an array, not text".into()),
        }
        Ok(())
    }

    /// Refuses options that contradict each other.
    pub(super) fn check(&self) -> Result<()> {
        Err(Error::usage(if self.exact && self.scaling.is_some() {
            "--exact is unscaled; leave out --scaling"
        } else if self.grid && self.output_grid {
            "ask for either --grid or --output-grid"
        } else if self.complex_signal && !self.inverse && !self.output_grid {
            "--complex-signal describes the result of --inverse"
        } else if self.degree.is_some() && self.roots.is_none() {
            "--degree goes with --roots; without them, --shape sets the grid"
        } else if self.shape.is_some() && self.roots.is_some() {
            "--degree sets the grid of --roots; leave out --shape"
        } else {
            return Ok(());
        }))
    }

    pub(super) fn wants_grid(&self) -> bool {
        self.grid || self.output_grid
    }
}

type Parsed<T> = std::result::Result<T, String>;

fn parse_switch(text: &str) -> Parsed<bool> {
    if text.is_empty() { Ok(true) } else { parse_choice(text, &[("true", true), ("false", false)]) }
}

fn parse_choice<T: Copy>(text: &str, words: Words<T>) -> Parsed<T> {
    let found = words.iter().find(|word| word.0 == text).map(|word| word.1);
    found.ok_or_else(|| format!("expected one of {}", spellings(words).join(", ")))
}

fn parse_axes(text: &str) -> Parsed<Vec<isize>> {
    let axes: Option<_> = text.split(',').map(|axis| axis.trim().parse().ok()).collect();
    Ok(axes.ok_or("expected axes such as 0,-1")?)
}

fn parse_count(text: &str) -> Parsed<usize> {
    Ok(text.trim().parse().map_err(|_| "expected a whole number")?)
}

fn parse_word(text: &str) -> Parsed<u64> {
    let prefixed = |prefix, radix| Some((text.strip_prefix(prefix)?, radix));
    let (digits, radix) = prefixed("0x", 16).or(prefixed("0b", 2)).unwrap_or((text, 10));
    Ok(u64::from_str_radix(digits, radix)
        .map_err(|_| "expected a whole number from 0 to 2^64 - 1")?)
}

pub(super) fn parse_real(text: &str) -> Parsed<f64> {
    Ok(text
        .trim()
        .parse()
        .ok()
        .filter(|x: &f64| x.is_finite())
        .ok_or("expected a finite number")?)
}

fn parse_positive(text: &str) -> Parsed<f64> {
    Ok(parse_real(text).ok().filter(|&x| x > 0.0).ok_or("expected a positive number")?)
}

fn parse_range(text: &str) -> Parsed<(f64, f64)> {
    let (first, last) = text.split_once(',').ok_or("expected two numbers, such as 4,64")?;
    Ok((parse_positive(first)?, parse_positive(last)?))
}
