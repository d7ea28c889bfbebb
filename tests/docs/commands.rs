//! Runs each page's commands in turn, as its reader would, and compares what they print.

use crate::page::{Command, LOCAL_PAGES, Page};
use crate::support::{BINARY, Finished, Process, Sandbox, repository};
use std::fs;

/// Every search gets this many tasks in place of its time.
const EVALUATIONS: &str = "2";
/// The numbers in these rows of a summary depend on how long the search took.
const SEARCHED_ROWS: [&str; 9] = [
    "height",
    "length",
    "container",
    "density",
    "its centre",
    "porosity",
    "contacts",
    "crystal",
    "diameter",
];
/// The pages' coordinator is here, and that of the test is at a free port.
const COORDINATOR: &str = "http://127.0.0.1:7411";

fn checkout() -> Sandbox {
    let sandbox = Sandbox::new();
    for folder in ["examples", "benchmarks/instances", "benchmarks/records"] {
        let entries = fs::read_dir(repository(folder)).unwrap().map(Result::unwrap);
        for entry in entries.filter(|entry| entry.path().is_file()) {
            let path = format!("{folder}/{}", entry.file_name().display());
            sandbox.copy(&path, &path);
        }
    }
    sandbox
}

fn start(sandbox: &Sandbox, arguments: &[String]) -> Process {
    let mut arguments = arguments.to_vec();
    if let Some(flag) = arguments.iter().position(|word| word == "--time") {
        let time = arguments.drain(flag..flag + 2).nth(1).unwrap();
        assert!(humantime::parse_duration(&time).is_ok(), "{time} is no time");
    }
    let mut command = sandbox.command(BINARY);
    command.args(arguments).envs([
        ("PHIPACK_EVALUATIONS", EVALUATIONS),
        ("PHIPACK_THREADS", "1"),
        ("PHIPACK_LISTEN", "127.0.0.1:0"),
        ("PHIPACK_LINGER", "unlimited"),
    ]);
    Process::start(&mut command)
}

/// Runs a coordinator and its worker, and gives what the coordinator printed.
fn share(sandbox: &Sandbox, coordinator: &Command, worker: &Command) -> Finished {
    let mut process = start(sandbox, &coordinator.arguments);
    process.wait_for_log("listening");
    let log = process.log();
    let address = log.split_once(" grpc=").unwrap().1.split_whitespace().next().unwrap();
    let mut arguments = worker.arguments.clone();
    *arguments.iter_mut().find(|word| *word == COORDINATOR).unwrap() = address.to_owned();
    start(sandbox, &arguments).finish().exits(0);
    process.wait_for_log("the results are written");
    process.signal("TERM");
    process.finish()
}

/// The line without the numbers that a longer search changes.
fn steady(line: &str) -> String {
    let is_searched = SEARCHED_ROWS.iter().any(|row| line.starts_with(&format!("{row:13}")));
    line.chars().filter(|letter| !(is_searched && "0123456789.".contains(*letter))).collect()
}

/// Whether the lines are those shown, where `...` stands for any lines.
fn matches(shown: &[String], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((first, rest)) if first == "..." => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        Some((first, rest)) => {
            printed.first().is_some_and(|line| steady(line) == steady(first))
                && matches(rest, &printed[1..])
        }
    }
}

fn is_as_shown(shown: &[String], finished: &Finished) -> bool {
    let shows = |word| shown.iter().any(|line| line.starts_with(word));
    let code = if shows("error:") { 2 } else { i32::from(shows("infeasible:")) };
    // On a terminal, the log is one line of progress that is gone at the end.
    let notes = finished.stderr.lines().filter(|line| !line.contains(" INFO "));
    let printed: Vec<&str> = notes.chain(finished.stdout.lines()).collect();
    finished.code == Some(code) && (shown.is_empty() || matches(shown, &printed))
}

fn faults(page: &Page) -> Vec<String> {
    let (sandbox, mut faults) = (checkout(), Vec::new());
    for (name, text) in &page.files {
        match fs::read_to_string(sandbox.path(name)) {
            Ok(example) if example.contains(text) => {}
            Ok(_) => faults.push(format!("{}: {name} is misquoted", page.path)),
            Err(_) => sandbox.write(name, text),
        }
    }
    let mut commands = page.commands.iter();
    while let Some(command) = commands.next() {
        let finished = match &command.arguments[0][..] {
            "coordinator" => share(&sandbox, command, commands.next().unwrap()),
            "worker" => panic!("{}: a worker has no coordinator before it", page.path),
            _ => start(&sandbox, &command.arguments).finish(),
        };
        if !is_as_shown(&command.output, &finished) {
            let (typed, Finished { code, stdout, stderr }) =
                (command.arguments.join(" "), finished);
            faults.push(format!("{}: `{typed}` exits {code:?} with\n{stderr}{stdout}", page.path));
        }
    }
    faults
}

#[test]
fn every_command_prints_what_its_page_shows() {
    let pages = LOCAL_PAGES.map(Page::read);
    assert!(pages.iter().flat_map(|page| &page.commands).count() > 25);
    let faults: Vec<String> = pages.iter().flat_map(faults).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_failing_command_a_wrong_output_and_a_misquoted_file_are_found() {
    let solve = "    $ phipack solve examples/drums.csv --base 9x9m\n    ...\n";
    for (text, count) in [
        (format!("{solve}    bodies       82\n    ...\n"), 0),
        (format!("{solve}    bodies       83\n    ...\n"), 1),
        (format!("{solve}    bodies       82\n"), 1),
        ("    phipack solve lost.json\n".into(), 1),
        ("```csv title=\"examples/sand.csv\"\n2,99\n```\n".into(), 1),
    ] {
        assert_eq!(faults(&Page::parse("page.md", &text)).len(), count, "{text}");
    }
}
