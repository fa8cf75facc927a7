//! The names of the transforms, with their parameters and options.

use std::fmt::Write;

use super::choice::Choice;
use super::error::{Error, Result};
use super::job::{Job, Prepared};
use super::{continuous, dunkl, exact, gabor, sphere, unitary, wavelet};
use crate::front::words::{printable, quoted, suggestion};

type Prepare = fn(&Job) -> Result<Prepared>;

pub(super) struct Entry {
    name: &'static str,
    /// What follows the name, as `--list` shows it.
    parameters: &'static str,
    summary: &'static str,
    /// Lists of options, separated by spaces: those of its family, and its own.
    options: [&'static str; 2],
    pub(super) prepare: Prepare,
}

const fn entry(
    name: &'static str,
    summary: &'static str,
    family: &'static str,
    prepare: Prepare,
) -> Entry {
    Entry { name, parameters: "", summary, options: [family, ""], prepare }
}

impl Entry {
    const fn of(self, parameters: &'static str) -> Self {
        Self { parameters, ..self }
    }

    const fn and(self, options: &'static str) -> Self {
        Self { options: [self.options[0], options], ..self }
    }

    pub(super) fn check_option(&self, option: &str) -> Result<()> {
        let options = self.options.join(" ");
        if options.split_whitespace().any(|own| own == option) {
            return Ok(());
        }
        let taken = Some(flags(&options)).filter(|flags| !flags.is_empty());
        let (name, taken) = (self.name, taken.as_deref().unwrap_or("no options"));
        Err(Error::usage(format!(
            "--{} does not apply to {name}; it takes {taken}",
            printable(option)
        )))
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
    entry("dunkl", "Dunkl, by axes or for a root system", GRID, dunkl::run)
        .of(":K[,K...]")
        .and("width roots degree"),
    entry("stft", "Gabor; hann, hamming, gaussian,SD, ...", GRID, gabor::run)
        .of("[:WINDOW]")
        .and("window-length hop fft-length with step complex-signal"),
    entry("wavelet", "morlet[,W], mexican-hat, morse[,B,G]", GRID, wavelet::run)
        .of("[:FAMILY]")
        .and("step scales voices boundary complex-signal"),
    entry("spherical", "spherical harmonics", GRID, sphere::run)
        .of("[:DEGREE]")
        .and("sampling last-longitude"),
];

const SECTIONS: [(&str, &[Entry]); 4] = [
    ("Discrete", DISCRETE),
    ("Exact", EXACT),
    ("Eigenvalues in closed form", SPECTRA),
    ("Continuous (--grid shows where to sample)", CONTINUOUS),
];

/// Names from other libraries and fields.
const ALIASES: [(&str, &str); 21] = [
    ("fft2", "dft"),
    ("fftn", "dft"),
    ("rfft2", "rdft"),
    ("rfftn", "rdft"),
    ("dctn", "dct2"),
    ("dstn", "dst2"),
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
    ("gabor", "stft"),
    ("cwt", "wavelet"),
    ("sht", "spherical"),
    ("hermite-gauss", "hermite"),
];

fn entries() -> impl Iterator<Item = &'static Entry> {
    SECTIONS.into_iter().flat_map(|(_, entries)| entries)
}

/// Every name with its parameters, a summary and its options, as `algdiv transform --list`.
pub fn list() -> String {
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

fn lookup(name: &str) -> Option<&'static Entry> {
    let name = ALIASES.iter().find(|alias| alias.0 == name).map_or(name, |alias| alias.1);
    entries().find(|entry| entry.name == name)
}

/// The transform that a text such as `frft:0.5` names.
pub(super) fn find(text: &str) -> Result<(&'static Entry, Choice)> {
    let typed = text.split(':').next().unwrap_or(text);
    let name = typed.to_lowercase().replace('_', "-");
    let Some(entry) = lookup(&name) else {
        let forward = ["inverse-", "inverse", "inv", "i"]
            .iter()
            .find_map(|prefix| lookup(name.strip_prefix(prefix)?));
        let names = || entries().map(|entry| entry.name).chain(ALIASES.map(|alias| alias.0));
        let hint = match forward.filter(|entry| entry.check_option("inverse").is_ok()) {
            Some(entry) => {
                let forward = format!("{}{}", entry.name, &text[typed.len()..]);
                format!("; did you mean `{} --inverse`?", printable(&forward))
            }
            // Without its `--inverse`, a near miss would be the opposite of what is wanted.
            None if name.starts_with('i') => {
                suggestion(&name[1..], names()).replace("`?", " --inverse`?")
            }
            None => suggestion(&name, names()),
        };
        let typed = quoted(typed);
        return Err(Error::usage(format!(
            "no transform is named {typed} (see `algdiv transform --list`){hint}"
        )));
    };
    Ok((entry, Choice::new(text, entry.name, entry.parameters, entry.summary)?))
}
