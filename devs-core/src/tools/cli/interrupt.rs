//! Ctrl-C, and SIGTERM, with which `timeout`, Slurm and service managers end a process.

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

/// The exit status by which shells know that Ctrl-C ended a command.
pub(super) const STATUS: u8 = 130;
/// Signals within this time count as one. `timeout` sends each to the process and to its group.
const ECHO: Duration = Duration::from_millis(250);
const POLL: Duration = Duration::from_millis(50);

/// The signal that has come, or 0.
static SIGNAL: OnceLock<Arc<AtomicUsize>> = OnceLock::new();

/// From now on a signal asks the run to stop, and a later one ends the process at once.
pub(super) fn listen() {
    SIGNAL.get_or_init(|| {
        let (received, armed) = (Arc::<AtomicUsize>::default(), Arc::<AtomicBool>::default());
        let (seen, arm) = (received.clone(), armed.clone());
        // The run's own thread cannot keep the time: a second signal is for when that is stuck.
        let timer = thread::Builder::new().stack_size(64 << 10).spawn(move || {
            while seen.load(Ordering::Relaxed) == 0 {
                thread::sleep(POLL);
            }
            thread::sleep(ECHO);
            arm.store(true, Ordering::Relaxed);
        });
        // Without the handlers a signal still ends the process, only without the results.
        for signal in [SIGINT, SIGTERM].into_iter().filter(|_| timer.is_ok()) {
            let _ = flag::register_conditional_default(signal, armed.clone());
            let _ = flag::register_usize(signal, received.clone(), signal as usize);
        }
        received
    });
}

fn received() -> Option<i32> {
    let signal = SIGNAL.get()?.load(Ordering::Relaxed);
    (signal != 0).then_some(signal as i32)
}

/// Whether a signal has asked the run to stop.
pub(super) fn asked() -> bool {
    received().is_some()
}

/// Ends the process by the signal that it got, if any. Only then does a shell leave its loop.
pub(super) fn pass_on() {
    // The first process of a container is not ended by a signal of its own.
    if let Some(signal) = received().filter(|_| cfg!(unix) && std::process::id() != 1) {
        let _ = low_level::emulate_default_handler(signal);
    }
}
