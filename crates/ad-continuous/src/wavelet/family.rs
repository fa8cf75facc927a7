use std::f64::consts::{FRAC_1_SQRT_2, LN_2, PI, SQRT_2, TAU};

use statrs::function::gamma::ln_gamma;

use crate::error::{Result, check_within};

/// A mother wavelet `ψ` of unit energy, defined by its real spectrum `Ψ(ω) = ∫ ψ(t)·e^{−iωt} dt`.
///
/// The default is the Morlet wavelet with centre 6.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wavelet {
    family: Family,
    /// The factor that makes the energy 1.
    amplitude: f64,
    /// The angular frequency at which the spectrum peaks.
    peak: f64,
    /// The standard deviation of time under `|ψ|²`.
    duration: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Family {
    Morlet { centre: f64 },
    MexicanHat,
    Morse { beta: f64, gamma: f64 },
}

impl Default for Wavelet {
    fn default() -> Self {
        Self::unchecked_morlet(6.0)
    }
}

impl Wavelet {
    /// The complex Morlet wavelet `ψ(t) ∝ (e^{i·centre·t} − e^{−centre²/2})·e^{−t²/2}`. The second
    /// term makes its mean exactly 0. The usual centre is 6.
    ///
    /// # Errors
    /// Unless the centre is from 1 to 1000.
    pub fn morlet(centre: f64) -> Result<Self> {
        check_within("centre of the Morlet wavelet", centre, 1.0, 1000.0)?;
        Ok(Self::unchecked_morlet(centre))
    }

    fn unchecked_morlet(centre: f64) -> Self {
        let square = centre * centre;
        let energy = 1.0 + (-square).exp() - 2.0 * (-0.75 * square).exp();
        let peak = (0..100).fold(centre, |peak, _| centre / -(-peak * centre).exp_m1());
        let amplitude = SQRT_2 * PI.powf(0.25) / energy.sqrt();
        Self { family: Family::Morlet { centre }, amplitude, peak, duration: FRAC_1_SQRT_2 }
    }

    /// The real Mexican hat, `ψ(t) ∝ (1 − t²)·e^{−t²/2}`.
    pub fn mexican_hat() -> Self {
        let amplitude = (8.0 / 3.0 * PI.sqrt()).sqrt();
        Self { family: Family::MexicanHat, amplitude, peak: SQRT_2, duration: (7f64 / 6.0).sqrt() }
    }

    /// The generalised Morse wavelet: `Ψ(ω) ∝ ω^beta·e^{−ω^gamma}` for `ω > 0`, and 0 elsewhere.
    /// A usual choice is `beta = 20`, `gamma = 3`.
    ///
    /// # Errors
    /// Unless `beta` is from 1 to 1000 and `gamma` from 0.5 to 100.
    pub fn morse(beta: f64, gamma: f64) -> Result<Self> {
        check_within("beta of the Morse wavelet", beta, 1.0, 1000.0)?;
        check_within("gamma of the Morse wavelet", gamma, 0.5, 100.0)?;
        // The logarithm of `∫ ω^power·e^{−2ω^gamma} dω`.
        let ln_moment = |power: f64| {
            let shape = (power + 1.0) / gamma;
            ln_gamma(shape) - shape * LN_2 - gamma.ln()
        };
        let peak = (beta / gamma).powf(gamma.recip());
        let ln_height = beta * peak.ln() - beta / gamma;
        let amplitude = (ln_height + (TAU.ln() - ln_moment(2.0 * beta)) / 2.0).exp();
        let slope_energy = (ln_moment(2.0 * beta - 2.0) - ln_moment(2.0 * beta)).exp();
        let duration = (slope_energy * (1.0 + gamma * (2.0 * beta - 1.0)) / 4.0).sqrt();
        Ok(Self { family: Family::Morse { beta, gamma }, amplitude, peak, duration })
    }

    /// `Ψ(ω)`, at an angular frequency.
    pub fn spectrum(&self, omega: f64) -> f64 {
        let gaussian = |square: f64| (-square / 2.0).exp();
        let shape = match self.family {
            _ if omega.is_infinite() => 0.0,
            Family::Morlet { centre } => {
                gaussian((omega - centre).powi(2)) - gaussian(omega * omega + centre * centre)
            }
            Family::MexicanHat => omega * (omega * gaussian(omega * omega)),
            Family::Morse { .. } if omega <= 0.0 => 0.0,
            Family::Morse { beta, gamma } => {
                let ln_ratio = omega.ln() - self.peak.ln();
                (beta * (ln_ratio - (gamma * ln_ratio).exp_m1() / gamma)).exp()
            }
        };
        self.amplitude * shape
    }

    /// The frequency, in cycles per unit of time, to which a scale responds most.
    pub fn frequency_of(&self, scale: f64) -> f64 {
        self.peak / (TAU * scale)
    }

    /// The scale that responds most to a frequency in cycles per unit of time.
    pub fn scale_of(&self, frequency: f64) -> f64 {
        self.peak / (TAU * frequency)
    }

    pub(super) fn duration(&self) -> f64 {
        self.duration
    }
}
