//! Says why a study seems to hang, where the likely cause is a forgotten `--until`.

use crate::tools::study::{Outcome, Replication, Study};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(3);
const NOTE: &str = "note: no replication has ended yet. Without `--until`, each runs until no \
                    event is left, which may be never; Ctrl-C stops the study\n";

/// Wraps `replicate`, so that a note appears if `study` has no end time and nothing ends soon.
pub(super) fn noting(
    study: &Study,
    replicate: impl Fn(&Replication<'_>) -> Outcome + Sync,
) -> impl Fn(&Replication<'_>) -> Outcome + Sync {
    let (ended, first_end) = mpsc::sync_channel(1);
    if study.until.is_infinite() {
        // The study can do without the note if there is no thread for it.
        let _ = thread::Builder::new().spawn(move || {
            if first_end.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                super::note(NOTE);
            }
        });
    }
    move |run| {
        let outcome = replicate(run);
        let _ = ended.try_send(());
        outcome
    }
}
