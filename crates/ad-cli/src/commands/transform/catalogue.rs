//! The names of the transforms, with their parameters and options.

use std::fmt::Write;
use std::str::FromStr;

use super::job::Job;
use super::settings::parse_real;
use super::{continuous, exact, sphere, unitary, wavelet};
use crate::error::{Error, Result};
use crate::formats::{quoted, suggestion};

type Run = fn(&mut Job) -> Result<()>;

pub(super) struct Entry {
    pub(super) name: &'static str,
    /// What follows the name, as `--list` shows it.
    parameters: &'static str,
    summary: &'static str,
    /// Lists of options, separated by spaces: those of its family, and its own.
    options: [&'static str; 2],
    pub(super) run: Run,
}

const fn entry(name: &'static str, summary: &'static str, family: &'static str, run: Run) -> Entry {
    Entry { name, parameters: "", summary, options: [family, ""], run }
}

impl Entry {
    const fn of(self, parameters: &'static str) -> Self {
        Self { parameters, ..self }
    }

    const fn and(self, options: &'static str) -> Self {
        Self { options: [self.options[0], options], ..self }
    }

    pub(super) fn takes(&self, option: &str) -> bool {
        self.options.iter().flat_map(|list| list.split(' ')).any(|own| own == option)
    }

    pub(super) fn option_list(&self) -> String {
        let options = flags(&self.options.join(" "));
        if options.is_empty() { "no options".into() } else { options }
    }
}

fn flags(options: &str) -> String {
    options.split_whitespace().map(|option| format!("--{option}")).collect::<Vec<_>>().join(" ")
}

/// The options of transforms that can run along some axes of an array.
const AXES: &str = "inverse shape axes";
/// Those of continuous transforms, and of the ones that can also run along some axes.
const GRID: &str = "inverse shape grid output-grid";
const LINE: &str = "inverse shape axes grid output-grid";

const fn kernel(name: &'static str, summary: &'static str) -> Entry {
    entry(name, summary, AXES, unitary::kernel).and("scaling")
}

const fn canonical(name: &'static str, summary: &'static str) -> Entry {
    entry(name, summary, LINE, continuous::canonical).and("step output-step")
}

const DISCRETE: &[Entry] = &[
    kernel("dft", "discrete Fourier"),
    entry("rdft", "DFT of real rows: n/2 + 1 values", AXES, unitary::real_dft).and("scaling"),
    kernel("hartley", "Hartley, axis by axis"),
    entry("abelian-hartley", "true multidimensional Hartley", "inverse shape", unitary::hartley)
        .and("scaling"),
    kernel("real-fourier", "cosine and sine pairs"),
    kernel("dct1", "cosine, type I"),
    kernel("dct2", "cosine, type II: the usual DCT"),
    kernel("dct3", "cosine, type III"),
    kernel("dct4", "cosine, type IV"),
    kernel("dst1", "sine, type I"),
    kernel("dst2", "sine, type II"),
    kernel("dst3", "sine, type III"),
    kernel("dst4", "sine, type IV"),
    entry("wht", "Walsh-Hadamard", AXES, exact::walsh).and("scaling order exact"),
    entry("wht-sequency", "the same in sequency order", AXES, exact::walsh).and("scaling exact"),
    entry("wht-dyadic", "the same in dyadic order", AXES, exact::walsh).and("scaling exact"),
    entry("haar", "Haar wavelets", AXES, unitary::haar).and("depth"),
    entry("helmert", "the mean and Helmert's contrasts", AXES, unitary::kernel),
    entry("vilenkin", "Vilenkin-Chrestenson on F_Q^n", "inverse", unitary::vilenkin)
        .of(":Q")
        .and("scaling"),
    entry("klt", "eigenvectors of a covariance", "inverse", unitary::klt).and("with"),
];

const EXACT: &[Entry] = &[
    entry("arithmetic", "multilinear polynomial", AXES, exact::arithmetic).and("exact"),
    entry("marginals", "sums over supersets", AXES, exact::marginals).and("exact"),
    entry("reed-muller", "AND-XOR form of a truth table", "inverse", exact::reed_muller)
        .and("polarity"),
    entry("best-polarity", "the polarity with fewest terms", "", exact::best_polarity)
        .and("search"),
    entry("ntt", "DFT modulo a prime", AXES, exact::ntt).and("modulus root"),
    entry("convolve", "exact convolution", "", exact::convolve).and("with modulus"),
];

const SPECTRA: &[Entry] = &[
    entry("circulant-spectrum", "from the first column", "", unitary::circulant_spectrum),
    entry("dct-spectrum", "from the symbol c[0..=M]", "", unitary::dct_spectrum),
    entry("haar-spectrum", "from the entry at each depth", "", unitary::haar_spectrum),
];

const CONTINUOUS: &[Entry] = &[
    entry("fourier-series", "on the circle", LINE, continuous::fourier_series),
    entry("cosine-series", "on [0, pi]", LINE, continuous::cosine_series),
    entry("fourier", "on the line", LINE, continuous::fourier).and("step start"),
    entry("mellin", "on a geometric grid", LINE, continuous::mellin).of(":FIRST,LAST"),
    entry("hankel", "Bessel functions of real order", LINE, continuous::hankel)
        .of("[:ORDER]")
        .and("radius"),
    entry("radial", "radial Fourier in D dimensions", LINE, continuous::radial)
        .of(":D[,DEGREE]")
        .and("radius"),
    entry("hermite", "Hermite-Gauss expansion", LINE, continuous::hermite).and("width"),
    entry("frft", "fractional Fourier, exactly additive", LINE, continuous::frft).of(":ORDER"),
    entry("fast-frft", "fractional Fourier in O(n log n)", LINE, continuous::fast_frft)
        .of(":ORDER"),
    canonical("lct", "linear canonical; AD - BC = 1").of(":A,B,C,D"),
    canonical("fresnel", "lct:1,B,0,1").of(":B"),
    canonical("chirp", "lct:1,0,C,1").of(":C"),
    canonical("dilation", "lct:A,0,0,1/A").of(":A"),
    entry("dunkl", "Dunkl, one K or one for each axis", GRID, continuous::dunkl)
        .of(":K[,K...]")
        .and("width"),
    entry("wavelet", "morlet[,W], mexican-hat, morse[,B,G]", GRID, wavelet::run)
        .of("[:FAMILY]")
        .and("step scales voices boundary complex-signal"),
    entry("spherical", "spherical harmonics", GRID, sphere::run).of("[:DEGREE]").and("sampling"),
];

const SECTIONS: [(&str, &[Entry]); 4] = [
    ("Discrete", DISCRETE),
    ("Exact", EXACT),
    ("Eigenvalues in closed form", SPECTRA),
    ("Continuous (--grid shows where to sample)", CONTINUOUS),
];

/// Names from other libraries and fields.
const ALIASES: [(&str, &str); 14] = [
    ("fft", "dft"),
    ("rfft", "rdft"),
    ("dht", "hartley"),
    ("dct", "dct2"),
    ("dst", "dst2"),
    ("hadamard", "wht"),
    ("walsh-hadamard", "wht"),
    ("fwht", "wht"),
    ("anf", "reed-muller"),
    ("chrestenson", "vilenkin"),
    ("vilenkin-chrestenson", "vilenkin"),
    ("cwt", "wavelet"),
    ("sht", "spherical"),
    ("hermite-gauss", "hermite"),
];

fn entries() -> impl Iterator<Item = &'static Entry> {
    SECTIONS.into_iter().flat_map(|(_, entries)| entries)
}

/// The text of `--list`.
pub(super) fn list() -> String {
    let mut text = String::new();
    for (title, entries) in SECTIONS {
        let _ = writeln!(text, "{title}:");
        for entry in entries {
            let usage = format!("{}{}", entry.name, entry.parameters);
            let line = format!("  {usage:20}{:38}{}", entry.summary, flags(entry.options[1]));
            let _ = writeln!(text, "{}", line.trim_end());
        }
        text.push('\n');
    }
    text + "Most also take --inverse, --shape and --axes.\n"
}

/// A transform with its parameters, as named on the command line.
pub(super) struct Choice<'a> {
    pub(super) entry: &'static Entry,
    pub(super) parameters: Vec<&'a str>,
    text: &'a str,
}

impl<'a> Choice<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self> {
        let (typed, parameters) = match text.split_once(':') {
            Some((name, parameters)) => (name, parameters.split(',').collect()),
            None => (text, Vec::new()),
        };
        let name = typed.to_lowercase().replace('_', "-");
        let name = ALIASES.iter().find(|alias| alias.0 == name).map_or(&*name, |alias| alias.1);
        let Some(entry) = entries().find(|entry| entry.name == name) else {
            let names = entries().map(|entry| entry.name).chain(ALIASES.map(|alias| alias.0));
            let (typed, hint) = (quoted(typed), suggestion(name, names));
            let message =
                format!("no transform is named {typed} (see `algdiv transform --list`){hint}");
            return Err(Error::usage(message));
        };
        let choice = Self { entry, parameters, text };
        let is_well_formed = match choice.parameters.is_empty() {
            true => !entry.parameters.starts_with(':'),
            false => !entry.parameters.is_empty(),
        };
        if is_well_formed { Ok(choice) } else { Err(choice.malformed()) }
    }

    pub(super) fn malformed(&self) -> Error {
        let Entry { name, parameters, summary, .. } = self.entry;
        let text = quoted(self.text);
        Error::usage(format!("cannot read {text}; write {name}{parameters} ({summary})"))
    }

    /// A library's refusal of the parameters.
    pub(super) fn refused(&self, error: impl std::fmt::Display) -> Error {
        Error::usage(format!("{}: {error}", quoted(self.text)))
    }

    /// The parameters, as finite numbers.
    pub(super) fn reals(&self) -> Result<Vec<f64>> {
        self.parameters.iter().map(|text| parse_real(text).map_err(|_| self.malformed())).collect()
    }

    /// Exactly `N` parameters, as finite numbers.
    pub(super) fn exactly<const N: usize>(&self) -> Result<[f64; N]> {
        self.reals()?.try_into().map_err(|_| self.malformed())
    }

    /// The parameters, as whole numbers.
    pub(super) fn counts(&self) -> Result<Vec<usize>> {
        let count = |text: &&str| usize::from_str(text.trim()).map_err(|_| self.malformed());
        self.parameters.iter().map(count).collect()
    }
}
