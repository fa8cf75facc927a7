//! The options of the transforms. The library parses them, and says which transform takes which.

use std::path::PathBuf;

use algebraic_diversity::front::named::choices;
use clap::ValueHint;

const DISCRETE: &str = "Discrete transforms";
const EXACT: &str = "Exact transforms";
const CONTINUOUS: &str = "Continuous transforms";

#[derive(clap::Args)]
pub(super) struct Settings {
    /// Go from coefficients back to samples
    #[arg(long)]
    inverse: bool,

    /// The array that a row of samples holds, last axis fastest: 8x8 [default: as in the file]
    #[arg(long)]
    shape: Option<String>,

    /// The axes of that array to transform, from 0; -1 is the last [default: all]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    axes: Vec<String>,

    /// Which direction is divided by the length, as NumPy's `norm` [default: ortho]
    #[arg(long, visible_alias = "norm", value_parser = choices("scaling"), help_heading = DISCRETE)]
    scaling: Option<String>,

    /// The order of the Walsh functions [default: natural]
    #[arg(long, value_parser = choices("order"), help_heading = DISCRETE)]
    order: Option<String>,

    /// The number of Haar levels [default: all]
    #[arg(long, value_name = "N", help_heading = DISCRETE)]
    depth: Option<String>,

    /// The covariance for klt, the second factor for convolve, or the window for stft
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = DISCRETE)]
    pub(super) with: Option<PathBuf>,

    /// Integers in and out, or an error; wht is then unscaled
    #[arg(long, conflicts_with = "scaling", help_heading = EXACT)]
    exact: bool,

    /// The variables to complement, as the bits of a number: 5, 0b101 or 0x5 [default: 0]
    #[arg(long, value_name = "MASK", help_heading = EXACT)]
    polarity: Option<String>,

    /// How to look for the best polarity [default: exhaustive up to 20 variables]
    #[arg(long, value_parser = choices("search"), help_heading = EXACT)]
    search: Option<String>,

    /// The prime of ntt [default: 998244353], or any modulus for convolve
    #[arg(long, value_name = "P", help_heading = EXACT)]
    modulus: Option<String>,

    /// The root of unity of ntt [default: a power of the least primitive root]
    #[arg(long, value_name = "W", help_heading = EXACT)]
    root: Option<String>,

    /// Write where the samples must lie, with their weights, instead of transforming
    #[arg(long, conflicts_with = "output_grid", help_heading = CONTINUOUS)]
    grid: bool,

    /// Write where the coefficients lie instead of transforming
    #[arg(long, help_heading = CONTINUOUS)]
    output_grid: bool,

    /// The distance between samples [default: 1, or sqrt(2 pi/n) for canonical transforms]
    #[arg(long, value_name = "X", help_heading = CONTINUOUS)]
    step: Option<String>,

    /// The step of a canonical transform's result [default: the one that just holds it]
    #[arg(long, value_name = "X", help_heading = CONTINUOUS)]
    output_step: Option<String>,

    /// Where the first sample lies [default: so that sample n/2 is at 0]
    #[arg(long, value_name = "X", allow_hyphen_values = true, help_heading = CONTINUOUS)]
    start: Option<String>,

    /// The radius within which a Hankel transform's samples lie [default: 1]
    #[arg(long, value_name = "X", help_heading = CONTINUOUS)]
    radius: Option<String>,

    /// The width of the Gaussian that sets a Hermite or Dunkl grid [default: 1]
    #[arg(long, value_name = "X", help_heading = CONTINUOUS)]
    width: Option<String>,

    /// The root system of a Dunkl transform: A3, B3, D4, I2(5), or roots such as '1,-1;0,1'
    #[arg(long, value_name = "SYSTEM", allow_hyphen_values = true, help_heading = CONTINUOUS)]
    roots: Option<String>,

    /// The highest degree of its polynomials [default: 32; 16 in three dimensions, 6 in four]
    #[arg(long, value_name = "N", help_heading = CONTINUOUS)]
    degree: Option<String>,

    /// The samples in the window of stft [default: 256]
    #[arg(long, value_name = "N", help_heading = CONTINUOUS)]
    window_length: Option<String>,

    /// The samples by which that window moves [default: half its length]
    #[arg(long, value_name = "N", help_heading = CONTINUOUS)]
    hop: Option<String>,

    /// The length to which each slice is padded [default: the window's]
    #[arg(long, value_name = "N", help_heading = CONTINUOUS)]
    fft_length: Option<String>,

    /// The range of wavelet scales, in the unit of --step [default: periods of 4 to n/2 samples]
    #[arg(long, value_name = "FIRST,LAST", help_heading = CONTINUOUS)]
    scales: Option<String>,

    /// Wavelet scales in an octave [default: 8]
    #[arg(long, value_name = "N", help_heading = CONTINUOUS)]
    voices: Option<String>,

    /// What a wavelet sees past the ends [default: periodic]
    #[arg(long, value_parser = choices("boundary"), help_heading = CONTINUOUS)]
    boundary: Option<String>,

    /// The inverse of wavelet or stft gives a complex signal, not a real one
    #[arg(long, help_heading = CONTINUOUS)]
    complex_signal: bool,

    /// Where the rings of a spherical grid lie [default: gauss-legendre]
    #[arg(long, value_parser = choices("sampling"), help_heading = CONTINUOUS)]
    sampling: Option<String>,

    /// Whether a map's last longitude is its first again, 360° [default: told from the values]
    #[arg(long, value_parser = choices("last-longitude"), help_heading = CONTINUOUS)]
    last_longitude: Option<String>,
}

impl Settings {
    /// The options on the command line, but for `--with`, and their values.
    pub(super) fn given(&self) -> impl Iterator<Item = (&str, &str)> {
        let flags = [
            ("inverse", self.inverse),
            ("exact", self.exact),
            ("grid", self.grid),
            ("output-grid", self.output_grid),
            ("complex-signal", self.complex_signal),
        ];
        let values = [
            ("shape", &self.shape),
            ("scaling", &self.scaling),
            ("order", &self.order),
            ("depth", &self.depth),
            ("polarity", &self.polarity),
            ("search", &self.search),
            ("modulus", &self.modulus),
            ("root", &self.root),
            ("step", &self.step),
            ("output-step", &self.output_step),
            ("start", &self.start),
            ("radius", &self.radius),
            ("width", &self.width),
            ("roots", &self.roots),
            ("degree", &self.degree),
            ("window-length", &self.window_length),
            ("hop", &self.hop),
            ("fft-length", &self.fft_length),
            ("scales", &self.scales),
            ("voices", &self.voices),
            ("boundary", &self.boundary),
            ("sampling", &self.sampling),
            ("last-longitude", &self.last_longitude),
        ];
        let flags = flags.into_iter().filter_map(|(name, is_set)| is_set.then_some((name, "")));
        let values = values.into_iter().filter_map(|(name, value)| Some((name, value.as_deref()?)));
        flags.chain(values).chain(self.axes.iter().map(|axes| ("axes", axes.as_str())))
    }
}
