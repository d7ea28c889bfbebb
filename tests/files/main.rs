//! Tables, `check` and `export`, with the real binary. The Python tests beside these use outside
//! readers and a browser, and `.ci/files` runs them.

mod beds;
mod check;
mod export;
mod names;
mod plant;
mod powder;
#[path = "../support/mod.rs"]
mod support;
mod tables;
mod tooling;

use support::Sandbox;

/// A sandbox with a finished run in `run`: a tank, two drums and a ball.
fn with_run() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["instance.json", "solution.json"] {
        sandbox.copy(&format!("formats/tests/samples/version-1/{name}"), &format!("run/{name}"));
    }
    sandbox
}

impl Sandbox {
    fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&std::fs::read(self.path(name)).unwrap()).into_owned()
    }

    /// Changes a file of JSON.
    fn edit(&self, name: &str, change: impl FnOnce(&mut serde_json::Value)) {
        let mut value = self.json(name);
        change(&mut value);
        self.write(name, value.to_string());
    }
}
