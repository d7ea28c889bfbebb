//! Starts coordinators and workers, and compares what they found with what `solve` finds.

use crate::link::Link;
use crate::support::{Finished, Process, Sandbox, wait_until};
use phipack_coordinator::search::SearchState;
use serde_json::{Value, json};
use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::sync::OnceLock;

/// The run of most tests.
pub const RUN: &str = "mix.json --seed 7 --evaluations 40";

/// A folder with a small instance of every shape, whose lower bound is out of reach.
pub fn sandbox() -> Sandbox {
    let instance = json!({
        "container": { "base": [[0, 0], [5, 0], [5.5, 4], [0, 3.5]] },
        "min_distance": 0.05,
        "objects": [
            { "id": "ball", "shape": "sphere", "radius": 0.9, "count": 4 },
            { "id": "drum", "shape": "cylinder", "radius": 0.8, "length": 1.1, "count": 3 },
            { "id": "pill", "shape": "spherocylinder", "radius": 0.6, "length": 0.7, "count": 3 },
        ],
    });
    let sandbox = Sandbox::new();
    sandbox.write("mix.json", instance.to_string());
    sandbox
}

/// What a finished run has left in its folder.
pub struct Trace {
    /// To the last digit.
    placements: String,
    /// The best placement may have come early, and then says nothing of the tasks after it.
    search: SearchState,
}

impl Trace {
    pub fn of(sandbox: &Sandbox, folder: &str) -> Self {
        let read = |name| std::fs::read(sandbox.path(folder).join(name)).unwrap();
        let checkpoint = read("checkpoint");
        let mut body = checkpoint.splitn(2, |&byte| byte == b'\n').nth(1).unwrap();
        let _stored: serde::de::IgnoredAny = ciborium::from_reader(&mut body).unwrap();
        let search = ciborium::from_reader(body).unwrap();
        Self { placements: String::from_utf8(read("placements.csv")).unwrap(), search }
    }

    pub fn of_solve(sandbox: &Sandbox, run: &str) -> Self {
        sandbox.run(&format!("solve {run} --threads 1 --out solved")).exits(0);
        Self::of(sandbox, "solved")
    }

    /// Checks that the coordinator's folder has the same.
    #[track_caller]
    pub fn is_matched(&self, sandbox: &Sandbox) {
        let other = Self::of(sandbox, "run");
        assert!(self.placements == other.placements, "the placements differ from solve's");
        assert!(self.search == other.search, "the search ended in another state than solve's");
    }
}

pub struct Coordinator {
    pub process: Process,
    pub grpc: SocketAddr,
    pub http: SocketAddr,
}

impl Coordinator {
    /// Starts one on free ports, with the folder `run`. It stays up until it is told to go.
    pub fn start(sandbox: &Sandbox, arguments: &str) -> Self {
        Self::of(sandbox.start(&format!("{} --linger unlimited", Self::command(arguments))))
    }

    pub fn command(arguments: &str) -> String {
        format!("coordinator {arguments} --out run --json --listen 127.0.0.1:0")
    }

    pub fn of(mut process: Process) -> Self {
        Self {
            grpc: listening(&mut process, "grpc"),
            http: listening(&mut process, "http"),
            process,
        }
    }

    pub fn status(&self) -> Value {
        serde_json::from_str(&get(self.http, "/status", None).1).unwrap()
    }

    pub fn count(&self, field: &str) -> u64 {
        self.status()[field].as_u64().unwrap()
    }

    pub fn wait_for_workers(&self, workers: u64) {
        wait_until(&format!("there are {workers} workers"), || self.count("workers") == workers);
    }

    /// Waits for the run's end, and then for the process's.
    pub fn finish(mut self) -> Finished {
        self.process.wait_for_log("the results are written");
        self.process.signal("TERM");
        self.process.finish().exits(0)
    }

    /// Checks that a run of [`RUN`] comes to the same placements as `solve`.
    pub fn ends_as_solve(self, sandbox: &Sandbox) -> Finished {
        static SOLVED: OnceLock<Trace> = OnceLock::new();
        let finished = self.finish();
        assert_eq!(finished.json()["stop_reason"], "evaluations");
        assert!(!finished.stderr.contains("set aside"), "{}", finished.stderr);
        SOLVED.get_or_init(|| Trace::of_solve(sandbox, RUN)).is_matched(sandbox);
        finished
    }
}

/// The address that a process logs for one of its ports.
pub fn listening(process: &mut Process, port: &str) -> SocketAddr {
    process.wait_for_log("listening");
    let log = process.log();
    let (_, rest) = log.split_once(&format!(" {port}=")).unwrap();
    rest.split_whitespace().next().unwrap().split_once("://").unwrap().1.parse().unwrap()
}

/// Starts a one-thread worker that exits when the run is done.
pub fn worker(sandbox: &Sandbox, coordinator: SocketAddr) -> Process {
    sandbox.start(&format!("worker --coordinator {coordinator} --threads 1 --exit-when-done"))
}

/// A worker behind a link of its own, which at first lets nothing through.
pub fn linked_worker(sandbox: &Sandbox, coordinator: &Coordinator) -> (Process, Link) {
    let link = Link::new(Some(coordinator.grpc));
    (worker(sandbox, link.address), link)
}

/// Lets a linked worker take the run a little further, and leaves it holding tasks.
pub fn advance(coordinator: &Coordinator, link: &Link) {
    let goal = coordinator.count("evaluations") + 3;
    wait_until("the run has gone further", || {
        let status = coordinator.status();
        let there = status["evaluations"].as_u64() >= Some(goal) && status["busy_threads"] != 0;
        if !there {
            link.drip();
        }
        there
    });
    assert_eq!(coordinator.status()["state"], "running");
}

/// The status code and body of a plain HTTP/1.1 request.
pub fn get(address: SocketAddr, route: &str, token: Option<&str>) -> (u16, String) {
    let token =
        token.map_or_else(String::new, |token| format!("Authorization: Bearer {token}\r\n"));
    let request = format!("GET {route} HTTP/1.1\r\nHost: test\r\nConnection: close\r\n{token}\r\n");
    let (mut stream, mut answer) = (TcpStream::connect(address).unwrap(), String::new());
    stream.write_all(request.as_bytes()).unwrap();
    stream.read_to_string(&mut answer).unwrap();
    let (head, body) = answer.split_once("\r\n\r\n").unwrap();
    (head.split(' ').nth(1).unwrap().parse().unwrap(), body.to_owned())
}

pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    let patience = std::time::Duration::from_secs(180);
    runtime.block_on(async { tokio::time::timeout(patience, future).await }).unwrap()
}
