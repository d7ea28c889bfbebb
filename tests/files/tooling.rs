//! What editors and shells are given.

use crate::support::{Sandbox, repository};

#[test]
fn the_published_schema_is_current() {
    let published = std::fs::read_to_string(repository("docs/instance.schema.json")).unwrap();
    let generated = Sandbox::new().run("schema").exits(0).stdout;
    assert!(
        published.replace("\r\n", "\n") == generated,
        "run: cargo run -- schema > docs/instance.schema.json"
    );
}

#[test]
fn completions_know_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = Sandbox::new().run(&format!("completions {shell}")).exits(0).stdout;
        for word in ["solve", "coordinator", "export", "wall-distance"] {
            assert!(script.contains(word), "{word} is not in the script for {shell}");
        }
    }
}
