use std::ops::ControlFlow;
use std::time::Duration;

use algebraic_diversity::discovery::blind::Progress;
use indicatif::ProgressStyle;

const STEPS: u64 = 1000;

/// Shows on standard error, if that is a terminal, that the work goes on. Erased when dropped.
pub(super) struct ProgressBar(indicatif::ProgressBar);

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid")
}

impl ProgressBar {
    /// A spinner, as only the blind search can say how far it has come.
    pub(super) fn start() -> Self {
        let bar =
            indicatif::ProgressBar::new(STEPS).with_style(style("{spinner} working, {elapsed}"));
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(150));
        }
        Self(bar)
    }

    pub(super) fn hook(&self) -> impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + use<> {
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
}

impl Drop for ProgressBar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
