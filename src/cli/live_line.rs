//! One line on the terminal that tells how a long search is going.

use std::io::{self, IsTerminal};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::console::tell;
use crate::explore::Progress;

/// A run that ends sooner never shows the line.
const DELAY: Duration = Duration::from_secs(1);
const INTERVAL: Duration = Duration::from_millis(100);
const ERASE: &str = "\r\x1b[K";
/// A line that wrapped could not be erased.
const WRAPPING_OFF: &str = "\x1b[?7l";
const WRAPPING_ON: &str = "\x1b[?7h";

pub struct LiveLine {
    pub progress: Arc<Progress>,
    started: Instant,
    state: Mutex<State>,
}

struct State {
    /// `None` once the search is over.
    next_drawing: Option<Instant>,
    is_visible: bool,
}

impl LiveLine {
    /// There is none unless both standard output and standard error are a terminal that can erase a line.
    pub fn on_terminal() -> Option<LiveLine> {
        let can_erase = std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        (can_erase && io::stdout().is_terminal() && io::stderr().is_terminal()).then(|| {
            let started = Instant::now();
            let state = Mutex::new(State { next_drawing: Some(started + DELAY), is_visible: false });
            LiveLine { progress: Arc::default(), started, state }
        })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Draws the line if that is due.
    pub fn refresh(&self) {
        let (mut state, now) = (self.state(), Instant::now());
        if state.next_drawing.is_none_or(|due| now < due) {
            return;
        }
        *state = State { next_drawing: Some(now + INTERVAL), is_visible: true };
        let (seconds, progress) = ((now - self.started).as_secs_f64(), &self.progress);
        let best = progress.objective().map(|value| format!("  best {value}")).unwrap_or_default();
        let counts = format!("{} nodes  {} failures", progress.nodes(), progress.failures());
        tell(&format!("{ERASE}{WRAPPING_OFF}{seconds:.1} s  {counts}{best}{WRAPPING_ON}"));
    }

    /// Makes room for other output.
    pub fn erase(&self) {
        if std::mem::take(&mut self.state().is_visible) {
            tell(ERASE);
        }
    }

    pub fn end(&self) {
        self.state().next_drawing = None;
        self.erase();
    }
}
