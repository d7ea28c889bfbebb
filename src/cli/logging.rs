//! The log on standard error, which shares a terminal with the live progress line.

use indicatif::{MultiProgress, ProgressDrawTarget};
use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;
use tracing_subscriber::EnvFilter;
use tracing_subscriber::filter::LevelFilter;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum LogFormat {
    /// Plain lines, and a live progress line on a terminal
    Text,
    /// One JSON object on each line
    Json,
}

/// At the `debug` level, these crates would bury the search under a line for each message.
const CHATTY: [&str; 5] = ["h2", "hyper", "rustls", "tonic", "tower"];

static TERMINAL: OnceLock<MultiProgress> = OnceLock::new();

/// Sends the log to standard error. `PHIPACK_LOG` chooses how much of it.
pub fn start(format: LogFormat) {
    let filter = EnvFilter::builder().with_default_directive(LevelFilter::INFO.into());
    let mut filter = filter.with_env_var("PHIPACK_LOG").from_env_lossy();
    if filter.max_level_hint() == Some(LevelFilter::DEBUG) {
        let hushed = CHATTY.iter().filter_map(|name| format!("{name}=warn").parse().ok());
        filter = hushed.fold(filter, EnvFilter::add_directive);
    }
    let log = tracing_subscriber::fmt()
        .with_env_filter(filter)
        .with_writer(|| StandardError)
        .with_target(false)
        .with_ansi(false)
        .log_internal_errors(false);
    let screen = ProgressDrawTarget::stderr();
    match format {
        LogFormat::Json => log.json().flatten_event(true).init(),
        LogFormat::Text if io::stderr().is_terminal() && !screen.is_hidden() => {
            TERMINAL.get_or_init(|| MultiProgress::with_draw_target(screen));
            log.init();
        }
        LogFormat::Text => log.init(),
    }
}

/// The terminal on which a line can be redrawn, if there is one.
pub fn terminal() -> Option<&'static MultiProgress> {
    TERMINAL.get()
}

/// Takes the progress line away while a line of the log is written.
struct StandardError;

impl Write for StandardError {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        let write = || io::stderr().write_all(line).map(|()| line.len());
        terminal().map_or_else(write, |terminal| terminal.suspend(write))
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stderr().flush()
    }
}
