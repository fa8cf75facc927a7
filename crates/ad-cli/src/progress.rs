//! The progress bar.

use std::ops::ControlFlow;
use std::time::Duration;

use algebraic_diversity::Stage;
use algebraic_diversity::discovery::blind::Progress;
use indicatif::ProgressStyle;

const STEPS: u64 = 1000;

/// Shows on standard error, if that is a terminal, that the work goes on. Erased when dropped.
pub(crate) struct ProgressBar(indicatif::ProgressBar);

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid")
}

impl ProgressBar {
    /// A spinner, as only the blind search can say how far it has come.
    pub(crate) fn start() -> Self {
        let bar =
            indicatif::ProgressBar::new(STEPS).with_style(style("{spinner} working, {elapsed}"));
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(150));
        }
        Self(bar)
    }

    pub(crate) fn hook(&self) -> impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + use<> {
        let bar = self.0.clone();
        let searching = style("{spinner} searching {bar:30} {percent}%, {elapsed}, {msg}");
        let choosing = style("{spinner} choosing the transform, {elapsed}");
        move |progress| {
            bar.set_style(if progress.fraction() < 1.0 { &searching } else { &choosing }.clone());
            bar.set_message(format!("{} free parameters", progress.parameters()));
            bar.set_position((progress.fraction() * STEPS as f64) as u64);
            ControlFlow::Continue(())
        }
    }

    pub(crate) fn stages(&self) -> impl Fn(Stage) + Send + Sync + use<> {
        let (bar, named) = (self.0.clone(), style("{spinner} {msg}, {elapsed}"));
        move |stage| {
            bar.set_style(named.clone());
            bar.set_message(match stage {
                Stage::Search => "searching".to_owned(),
                Stage::Diagonalise { done, count } => {
                    format!("diagonalising block {} of {count}", done + 1)
                }
                _ => "building the basis".to_owned(),
            });
        }
    }
}

impl Drop for ProgressBar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
