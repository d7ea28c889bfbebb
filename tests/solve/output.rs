//! What `solve` prints, and why it says it stopped.

use crate::support::BINARY;
use crate::{number, sandbox};
use serde_json::Value;

#[test]
fn the_json_summary_keeps_its_fields() {
    let sandbox = sandbox();
    let summary = sandbox.solve("mix.json --evaluations 3 --seed 8 --out run");
    let (height, _) = sandbox.placement("run");
    let expected = serde_json::json!({
        "height": height, "stop_reason": "evaluations", "bodies": 10, "evaluations": 3,
        "method": "hybrid", "seed": 8, "searches": 1, "out": "run",
    });
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(&summary[field], value, "{field}");
    }
    assert!(sandbox.path(summary["solution"].as_str().unwrap()).is_file());
    assert!((0.0..height).contains(&number(&summary["lower_bound"])));
    assert!((0.1..0.8).contains(&number(&summary["density"])));
    assert!(number(&summary["seconds"]) > 0.0);
}

#[test]
fn the_text_summary_names_the_figures_and_files() {
    let sandbox = sandbox();
    let text = sandbox.run("solve mix.json --evaluations 1 --out run").exits(0).stdout;
    for words in ["height", "density", "lower bound", "limit on evaluations"] {
        assert!(text.contains(words), "{text}");
    }
    for file in ["solution.json", "placements.csv", "report.html"] {
        assert!(text.contains(file) && sandbox.path("run").join(file).is_file(), "{text}");
    }
}

#[test]
fn says_why_it_stopped() {
    let sandbox = sandbox();
    let cases = [
        ("--time 0", "time"),
        ("--method paper --time 0.2s", "time converged"),
        ("--target 100", "target"),
        ("--method paper --lambda 3 --mu 0.3 --grid-step 0.5 --time unlimited", "converged"),
    ];
    for (index, (flags, reasons)) in cases.into_iter().enumerate() {
        let summary = sandbox.solve(&format!("mix.json {flags} --out {index}"));
        assert!(reasons.split(' ').any(|reason| summary["stop_reason"] == reason), "{summary}");
        assert_eq!(sandbox.placement(&index.to_string()).0, number(&summary["height"]));
    }
}

#[test]
fn the_json_log_is_json_even_on_failure() {
    let sandbox = sandbox();
    for (instance, code, level) in [("mix.json", 0, "INFO"), ("missing.json", 2, "ERROR")] {
        let command = format!("solve {instance} --evaluations 1 --log-format json");
        let log = sandbox.run(&command).exits(code).stderr;
        let lines: Vec<Value> = log.lines().map(|line| line.parse().unwrap()).collect();
        assert!(lines.iter().any(|line| line["level"] == level && line["message"].is_string()));
    }
}

#[test]
fn closed_pipes_cost_no_result() {
    let sandbox = sandbox();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = sandbox.command(BINARY);
    command.args(["solve", "mix.json", "--evaluations", "2", "--out", "run"]);
    let status = command.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
    assert_eq!(status.code(), Some(0));
    assert!(sandbox.placement("run").0 > 0.0);
}
