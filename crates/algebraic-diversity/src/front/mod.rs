//! What any front end needs: the `algdiv` command and the Python package are thin layers on it.
//!
//! Nothing here knows of files or terminals. Messages call an option by the command's flag.
//!
//! ```
//! use algebraic_diversity::front::{Answer, Data, Kind, Subject};
//! use algebraic_diversity::{FitOptions, Mat};
//!
//! let table = Mat::from_fn(5, 5, |i, j| [2.0, 1.0, 0.0, 0.0, 1.0][(5 + i - j) % 5]);
//! let kind = Kind::guess(table.as_ref());
//! assert_eq!(kind, Kind::Matrix);
//! let subject = Subject::new("ring", kind).assumed(true);
//! let answer = Answer::find(Data::Matrix(table.as_ref()), &FitOptions::default(), subject)?;
//! assert!(answer.text(false).to_string().contains("D5, of order 10"));
//! assert!(answer.json()?.contains(r#""order": "10""#));
//! # Ok::<(), algebraic_diversity::Error>(())
//! ```

mod answer;
mod blocks;
mod group;
mod json;
mod moves;
pub mod named;
mod names;
mod page;
#[cfg(feature = "report")]
mod report;
mod summaries;
pub mod words;

pub use answer::{Answer, Data, Kind, Subject, sample_warnings};
pub use blocks::{BlocksAnswer, named_candidates};
pub use group::GroupDescription;
pub use names::spec_on_variables;
pub use page::Page;
pub use summaries::{estimate_text, labels_json};
