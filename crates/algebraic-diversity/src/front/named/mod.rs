//! Transforms by name, on rows in memory: what `algdiv transform` runs.
//!
//! ```
//! use algebraic_diversity::front::named::{Prepared, Request, Rows, Values};
//!
//! let request = Request::new("wht", [("exact", ""), ("shape", "2x2"), ("axes", "0")])?;
//! let Prepared::Plan(mut plan) = request.prepare(Some(&Rows::new("counts", &[4])))? else {
//!     unreachable!("no grid was asked for");
//! };
//! assert_eq!(plan.run(Values::Integer(vec![1, 2, 3, 5]))?, Values::Integer(vec![4, 7, -2, -3]));
//! # Ok::<(), algebraic_diversity::front::named::Error>(())
//! ```

mod catalogue;
mod choice;
mod continuous;
mod dunkl;
mod error;
mod exact;
mod gabor;
mod grid;
mod job;
mod plan;
mod sampled;
mod settings;
mod shape;
mod sphere;
mod unitary;
mod values;
mod wavelet;

use catalogue::Entry;
pub use catalogue::list;
use choice::Choice;
pub use error::Error;
pub use grid::Grid;
use job::Job;
pub use job::{Prepared, Rows};
pub use plan::Plan;
use settings::Settings;
pub use settings::choices;
pub use values::{Domain, Values};

/// A transform with its parameters and options.
pub struct Request {
    entry: &'static Entry,
    choice: Choice,
    settings: Settings,
    operand: Option<(Rows, Values)>,
}

impl Request {
    /// Reads a name of [`list`], such as `frft:0.5`, and options.
    ///
    /// An option is the command's flag without its dashes, and its value as it would be typed:
    /// `("shape", "8x8")`. The value of a switch such as `inverse` is empty, `true` or `false`.
    ///
    /// # Errors
    /// If the name is unknown, or an option is malformed or does not apply.
    pub fn new<'a>(
        name: &str,
        options: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self, Error> {
        let (entry, choice) = catalogue::find(name)?;
        let mut settings = Settings::default();
        for (option, value) in options {
            entry.check_option(option)?;
            settings.set(option, value)?;
        }
        settings.check()?;
        Ok(Self { entry, choice, settings, operand: None })
    }

    /// Adds the covariance of `klt`, the second factor of `convolve`, or the window of `stft`.
    ///
    /// # Errors
    /// For any other transform, and unless the values are one or more whole rows.
    pub fn with(self, rows: Rows, values: Values) -> Result<Self, Error> {
        self.entry.check_option("with")?;
        rows.check()?;
        if rows.count_in(&values)? == 0 {
            return Err(Error::failure(format!("{}: there are no values", rows.name)));
        }
        Ok(Self { operand: Some((rows, values)), ..self })
    }

    /// Whether the options ask for a grid instead of the transform.
    pub fn wants_grid(&self) -> bool {
        self.settings.wants_grid()
    }

    /// Whether such rows cannot each hold an array of samples, but may be the lines of a single one:
    /// an image under the option `shape`, or a map for `spherical`.
    pub fn may_span(&self, rows: &Rows) -> bool {
        let (settings, columns) =
            (&self.settings, rows.shape.0.iter().fold(1, |n: usize, &len| n.saturating_mul(len)));
        let is_spherical = self.choice.name == "spherical";
        match &settings.shape {
            _ if is_spherical && settings.inverse => false,
            Some(shape) if shape.0.len() > 1 => {
                let is_halved = self.choice.name == "rdft" && settings.inverse;
                let held = if is_halved { unitary::halved(shape) } else { shape.clone() };
                held.0[0] > 1 && held.size() / held.0[0] == columns
            }
            None if is_spherical && rows.shape.0.len() == 1 => {
                sphere::default_size(&self.choice, settings) != Some(columns)
            }
            _ => false,
        }
    }

    /// Plans the transform of such rows. A grid needs none if the options give its shape.
    ///
    /// # Errors
    /// If the rows do not suit the transform and its options.
    pub fn prepare(&self, rows: Option<&Rows>) -> Result<Prepared, Error> {
        rows.map(Rows::check).transpose()?;
        (self.entry.prepare)(&Job::new(&self.choice, &self.settings, rows, self.operand.as_ref()))
    }
}
