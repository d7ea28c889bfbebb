//! The example of Stoyan and Chugay (2008), and the other examples.

use crate::support::{Sandbox, repository};

fn paper() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy("examples/stoyan-chugay-30.json", "paper.json");
    sandbox.copy("examples/stoyan-chugay-30.published-solution.json", "printed.json");
    sandbox.copy("tests/solve/data/stoyan-chugay-30-full-volume.json", "full-volume.json");
    sandbox
}

#[test]
fn the_printed_placement_holds_to_five_decimals_with_one_cap_counted() {
    let sandbox = paper();
    sandbox.run("check paper.json printed.json --tolerance 1e-5").exits(0);
    sandbox.run("check paper.json printed.json --tolerance 1e-7").exits(1);
    sandbox.run("check full-volume.json printed.json --tolerance 1e-5").exits(1);
}

#[test]
fn a_short_search_goes_below_the_printed_height() {
    let sandbox = paper();
    sandbox.solve("paper.json --evaluations 12 --out run");
    let printed = crate::number(&sandbox.json("printed.json")["height"]);
    assert!(sandbox.placement("run").0 < printed);
}

#[test]
fn every_example_is_packed() {
    let sandbox = Sandbox::new();
    let mut names: Vec<String> = std::fs::read_dir(repository("examples"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.retain(|name| name.ends_with(".json") && !name.contains("solution"));
    assert!(names.len() >= 3);
    for name in names {
        sandbox.copy(&format!("examples/{name}"), &name);
        sandbox.solve(&format!("{name} --evaluations 1 --out {name}.run"));
        assert!(sandbox.placement(&format!("{name}.run")).0 > 0.0);
    }
}
