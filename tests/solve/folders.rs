//! A folder that holds anything else than this run is left as it is.

use crate::{mixture, sandbox};

#[test]
fn each_run_without_out_gets_a_new_folder() {
    let sandbox = sandbox();
    let folders = [1, 2].map(|_| sandbox.solve("mix.json --evaluations 1")["out"].clone());
    assert_ne!(folders[0], folders[1]);
    for folder in folders.iter().map(|folder| folder.as_str().unwrap()) {
        assert!(folder.starts_with("runs") && sandbox.placement(folder).0 > 0.0);
    }
}

#[test]
fn another_instance_or_other_settings_are_refused() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --evaluations 2 --seed 4 --out run");
    let before = sandbox.files("run");
    let mut other = mixture(1.0, 0.0);
    other["objects"][2]["clearance"] = 0.126.into();
    sandbox.write("other.json", other.to_string());
    let cases = [
        ("other.json", "another instance"),
        ("mix.json --seed 5", "--seed 4, not 5"),
        ("mix.json --method paper", "--method hybrid, not paper"),
        ("mix.json --searches 2", "--searches 1, not 2"),
    ];
    for (arguments, words) in cases {
        sandbox.run(&format!("solve {arguments} --out run")).exits(2).says(words);
        assert_eq!(sandbox.files("run"), before, "{arguments}");
    }
    sandbox.write("run/instance.json", other.to_string());
    sandbox.run("solve run/instance.json --out run").exits(2).says("another instance");
}

#[test]
fn foreign_files_are_never_overwritten() {
    for name in ["instance.json", "solution.json", "placements.csv", "report.html", "checkpoint"] {
        let sandbox = sandbox();
        sandbox.write(&format!("mine/{name}"), "my own work");
        let finished = sandbox.run("solve mix.json --evaluations 1 --out mine").says(name);
        assert_ne!(finished.code, Some(0));
        let mut files = sandbox.files("mine");
        files.remove(".lock");
        assert_eq!(files, [(name.to_owned(), b"my own work".to_vec())].into());
    }
    sandbox().run("solve mix.json --out mix.json").exits(2).says("not a folder");
}

#[test]
fn the_users_own_instance_json_may_be_in_the_folder() {
    let sandbox = sandbox();
    let text = mixture(1.0, 0.0).to_string();
    sandbox.write("job/instance.json", &text);
    sandbox.solve("job/instance.json --evaluations 1 --out job");
    assert_eq!(sandbox.files("job")["instance.json"], text.as_bytes());
}

#[test]
fn two_processes_cannot_share_a_folder() {
    let sandbox = sandbox();
    let mut first = sandbox.start("solve mix.json --time unlimited --threads 1 --out run");
    first.wait_for_log("packing");
    sandbox.run("solve mix.json --time 0 --out run").exits(1).says("in use");
    sandbox.run("coordinator mix.json --listen 127.0.0.1:0 --out run").exits(1).says("in use");
    drop(first);
    sandbox.solve("mix.json --time 0 --out run");
}

/// A folder in a file's place refuses the rename, as Windows does for a file that Excel has open.
#[test]
fn an_output_that_cannot_be_replaced_is_written_beside_it() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --evaluations 1 --out run");
    let outputs = ["solution.json", "placements.csv", "report.html"];
    for path in outputs.map(|name| sandbox.path("run").join(name)) {
        std::fs::remove_file(&path).unwrap();
        std::fs::create_dir(&path).unwrap();
    }
    // The place beside it may be taken too.
    std::fs::create_dir(sandbox.path("run/report.new.html")).unwrap();
    let run = sandbox.run("solve mix.json --evaluations 9 --out run --json").exits(0);
    let summary = run.says("placements.new.csv takes its place").says("report.html").json();
    assert!(summary["solution"].as_str().unwrap().ends_with("solution.new.json"));
    assert_eq!(sandbox.json("run/solution.new.json")["height"], summary["height"]);
    sandbox.run("check mix.json run/placements.new.csv").exits(0);
    sandbox.run("export run --to exported.csv").exits(0);
    let read = |name| std::fs::read(sandbox.path(name)).unwrap();
    assert_eq!(read("exported.csv"), read("run/placements.new.csv"));

    for name in outputs.into_iter().chain(["report.new.html"]) {
        std::fs::remove_dir(sandbox.path("run").join(name)).unwrap();
    }
    sandbox.solve("mix.json --out run");
    assert_eq!(read("exported.csv"), read("run/placements.csv"));
    assert!(sandbox.files("run").keys().all(|name| !name.contains(".new.")));
}
