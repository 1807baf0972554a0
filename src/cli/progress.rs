//! What a run says on standard error: warnings, explanations, and a progress bar on a terminal during long work.

use std::collections::HashSet;
use std::io::IsTerminal;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use zeroset::{Observer, Progress, Result};

use super::failure::say;
use super::ranks;

const DELAY: Duration = Duration::from_millis(700);
const WITH_TOTAL: &str = "{spinner} {elapsed:>3} {msg} [{bar:30}] {pos}/{len}";
const WITHOUT_TOTAL: &str = "{spinner} {elapsed:>3} {msg}: {pos}";

/// It is redrawn when the solver reports or polls, and has no thread of its own.
pub struct Bar {
    /// When the work began, if there is a terminal to draw on.
    start: Option<Instant>,
    shown: OnceLock<ProgressBar>,
    /// When the work began, if it is to be explained.
    explained_since: Option<Instant>,
    /// The rows of a table of values would each repeat these.
    warnings: Mutex<HashSet<String>>,
}

impl Bar {
    pub fn new(explains: bool) -> Self {
        let (start, explained_since) =
            (std::io::stderr().is_terminal().then(Instant::now), explains.then(Instant::now));
        Self { start, shown: OnceLock::new(), explained_since, warnings: Mutex::default() }
    }

    /// Writes a line above the bar. Only rank 0 of a cluster speaks.
    fn say(&self, line: String) {
        if !ranks::is_helper() {
            self.shown.get().map_or_else(|| say(&line), |bar| bar.suspend(|| say(&line)));
        }
    }

    pub fn clear(&self) {
        self.shown.get().into_iter().for_each(ProgressBar::finish_and_clear);
    }

    fn if_due(&self) -> Option<&ProgressBar> {
        let elapsed = Some(self.start?.elapsed()).filter(|&elapsed| elapsed >= DELAY)?;
        let spinner = || ProgressBar::no_length().with_style(style("{spinner} {elapsed:>3}")).with_elapsed(elapsed);
        Some(self.shown.get_or_init(spinner))
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the templates are valid").progress_chars("=> ")
}

impl Observer for Bar {
    fn progress(&self, progress: Progress<'_>) {
        let Some(bar) = self.if_due() else { return };
        bar.update(|state| {
            state.set_len(progress.total.unwrap_or(0));
            state.set_pos(progress.done);
        });
        if bar.message() != progress.stage {
            bar.set_style(style(if progress.total.is_some() { WITH_TOTAL } else { WITHOUT_TOTAL }));
            bar.set_message(progress.stage.to_owned());
        }
    }

    fn warning(&self, message: &str) {
        if self.warnings.lock().unwrap_or_else(PoisonError::into_inner).insert(message.to_owned()) {
            self.say(format!("warning: {message}"));
        }
    }

    fn explain(&self, text: &dyn Fn() -> String) {
        if let Some(start) = self.explained_since {
            self.say(format!("[{:7.3} s] {}", start.elapsed().as_secs_f64(), text()));
        }
    }

    fn proceed(&self) -> Result<()> {
        // Unlike a tick, a step is throttled before it takes the lock.
        self.if_due().into_iter().for_each(|bar| bar.inc(0));
        Ok(())
    }
}
