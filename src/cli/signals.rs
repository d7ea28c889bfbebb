//! Turns the signals that ask a run to stop into a flag.

use super::Failure;
use signal_hook::consts::{SIGINT, SIGTERM};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

static INTERRUPTED: OnceLock<Arc<AtomicBool>> = OnceLock::new();

/// A flag that Ctrl-C and SIGTERM set from now on. A second signal does no more than the first,
/// since `timeout` and batch systems send it to the process and then to its group.
pub fn interruption() -> Result<Arc<AtomicBool>, Failure> {
    let flag = INTERRUPTED.get_or_init(Arc::default);
    let catch = |signal, flag| {
        signal_hook::flag::register(signal, flag).map_err(|error| Failure::Run(error.into()))
    };
    catch(SIGINT, flag.clone())?;
    catch(SIGTERM, flag.clone())?;
    // Caught, a limit on the size of files fails the write like a full disk, and does not kill.
    #[cfg(unix)]
    catch(signal_hook::consts::SIGXFSZ, Arc::default())?;
    Ok(flag.clone())
}
