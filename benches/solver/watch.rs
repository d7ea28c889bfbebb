//! Runs `phipack solve` and watches it from outside, as a user's script would.

use crate::support::{Process, Sandbox};
use crate::usage::memory;
use std::io::Read;
use std::path::Path;
use std::time::{Duration, Instant};

pub const SOLUTION: &str = "run/solution.json";

pub struct Watch {
    pub process: Process,
    began: Instant,
    /// Each height that has been on disk, after the second at which it was first seen.
    pub heights: Vec<[f64; 2]>,
    pub peak_mebibytes: f64,
}

impl Watch {
    /// Starts on the sandbox's `instance.json`, with two threads.
    pub fn start(sandbox: &Sandbox, flags: &str) -> Self {
        let process = sandbox.start(&format!("solve instance.json --out run --threads 2 {flags}"));
        Self { process, began: Instant::now(), heights: Vec::new(), peak_mebibytes: 0.0 }
    }

    pub fn seconds(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    /// Watches until the process ends, or until there is enough.
    pub fn until(&mut self, sandbox: &Sandbox, enough: impl Fn(&Self) -> bool) {
        while !enough(self) {
            std::thread::sleep(Duration::from_millis(5));
            let peak = memory(self.process.id(), "VmHWM");
            if let Some(height) = height_in(&sandbox.path(SOLUTION))
                && self.heights.last().is_none_or(|&[_, last]| height < last)
            {
                self.heights.push([self.seconds(), height]);
            }
            let Some(peak) = peak else { return };
            self.peak_mebibytes = peak;
        }
    }
}

/// The height in a solution file, which stands near its top.
pub fn height_in(path: &Path) -> Option<f64> {
    let mut top = Vec::new();
    std::fs::File::open(path).ok()?.take(1000).read_to_end(&mut top).ok()?;
    String::from_utf8_lossy(&top)
        .split("\"height\":")
        .nth(1)?
        .split(',')
        .next()?
        .trim()
        .parse()
        .ok()
}
