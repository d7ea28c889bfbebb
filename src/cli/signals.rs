//! Turns the signals that ask a run to stop into a flag.

use super::Failure;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

const STOPPING: [i32; 2] = [SIGINT, SIGTERM];

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static NOTHING_TO_SAVE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(true.into()));

/// The system drops the signals that a container's first process does not catch. This lets them end
/// it as they end any other, until there is work to save.
pub fn stay_stoppable() -> Result<(), Failure> {
    if std::process::id() == 1 {
        for signal in STOPPING {
            flag::register_conditional_shutdown(signal, 128 + signal, NOTHING_TO_SAVE.clone())
                .map_err(failure)?;
        }
    }
    Ok(())
}

/// A flag that Ctrl-C and SIGTERM set from now on. A second signal does no more than the first,
/// since `timeout` and batch systems send it to the process and then to its group.
pub fn interruption() -> Result<Arc<AtomicBool>, Failure> {
    for signal in STOPPING {
        flag::register(signal, INTERRUPTED.clone()).map_err(failure)?;
    }
    NOTHING_TO_SAVE.store(false, Ordering::SeqCst);
    // Caught, a limit on the size of files fails the write like a full disk, and does not kill.
    #[cfg(unix)]
    flag::register(signal_hook::consts::SIGXFSZ, Arc::default()).map_err(failure)?;
    Ok(INTERRUPTED.clone())
}

fn failure(error: std::io::Error) -> Failure {
    Failure::Run(error.into())
}
