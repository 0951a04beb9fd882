//! Ctrl-C.

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

/// The exit status by which shells know that Ctrl-C ended a command.
pub(super) const STATUS: u8 = 130;

static ASKED: OnceLock<Arc<AtomicBool>> = OnceLock::new();

/// From now on Ctrl-C asks the run to stop, and a second one ends the process at once.
pub(super) fn listen() {
    ASKED.get_or_init(|| {
        let asked = Arc::new(AtomicBool::new(false));
        // Without the handlers Ctrl-C still ends the process, only without the results.
        let _ = flag::register_conditional_shutdown(SIGINT, STATUS.into(), asked.clone());
        let _ = flag::register(SIGINT, asked.clone());
        asked
    });
}

/// From now on SIGTERM does the same, as that is how a service is ended.
pub(super) fn listen_for_termination() {
    listen();
    if let Some(asked) = ASKED.get() {
        let _ = flag::register_conditional_shutdown(SIGTERM, STATUS.into(), asked.clone());
        let _ = flag::register(SIGTERM, asked.clone());
    }
}

/// Whether Ctrl-C has been pressed.
pub(super) fn asked() -> bool {
    ASKED
        .get()
        .is_some_and(|asked| asked.load(Ordering::Relaxed))
}
