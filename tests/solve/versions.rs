//! Run folders as each checkpoint version has them. `tests/solve/samples/write` makes a version's.

use crate::support::{Sandbox, repository};
use crate::{number, sandbox};

const SAMPLES: &str = "tests/solve/samples";

#[test]
fn the_runs_of_every_version_resume() {
    let fresh = sandbox();
    fresh.solve("mix.json --evaluations 1 --out run");
    let heading = String::from_utf8_lossy(&fresh.files("run")["checkpoint"]).into_owned();
    let current: u32 = heading.split_whitespace().nth(2).unwrap().parse().unwrap();
    for version in 1..=current {
        ["hybrid", "paper", "large"].into_iter().for_each(|kind| resume(version, kind));
    }
}

fn resume(version: u32, kind: &str) {
    let sample = format!("{SAMPLES}/v{version}-{kind}");
    assert!(repository(&sample).is_dir(), "{sample} is missing: run {SAMPLES}/write");
    let sandbox = Sandbox::new();
    for name in ["checkpoint", "instance.json"] {
        sandbox.copy(&format!("{sample}/{name}"), &format!("run/{name}"));
    }
    sandbox.copy(&format!("{sample}/solution.json"), "then.json");
    let then = sandbox.json("then.json");

    // The checkpoint alone gives the solution back, to the last digit.
    let summary = sandbox.solve("run/instance.json --out run");
    assert_eq!(sandbox.placement("run"), (number(&then["height"]), then["placements"].clone()));
    for field in ["method", "seed", "evaluations"] {
        assert_eq!(summary[field], then[field], "{field} of {sample}");
    }

    assert_eq!(sandbox.json("run/solution.json")["history"], then["history"], "{sample}");
    assert!(number(&summary["seconds"]) >= number(&then["seconds"]), "{sample}");

    let limit = then["evaluations"].as_u64().unwrap() + 6;
    let summary = sandbox.solve(&format!("run/instance.json --evaluations {limit} --out run"));
    assert!(summary["evaluations"] == limit || summary["stop_reason"] == "converged", "{summary}");
    assert!(sandbox.placement("run").0 <= number(&then["height"]));
}

#[test]
fn a_large_run_of_the_first_version_goes_on_falling() {
    let sandbox = Sandbox::new();
    for name in ["checkpoint", "instance.json", "solution.json"] {
        sandbox.copy(&format!("{SAMPLES}/v1-large/{name}"), &format!("run/{name}"));
    }
    let then = sandbox.placement("run").0;
    sandbox.solve("run/instance.json --evaluations 1500 --out run");
    assert!(sandbox.placement("run").0 < then);
}
