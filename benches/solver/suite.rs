//! The instances of benchmarks/suite.tsv.

use crate::support::repository;
use phipack_common::Instance;
use std::path::PathBuf;
use std::sync::Arc;

pub struct Entry {
    pub name: String,
    pub seconds: u32,
    pub published: Option<f64>,
}

pub fn entries() -> Vec<Entry> {
    let table = std::fs::read_to_string(repository("benchmarks/suite.tsv")).unwrap();
    let entry = |line: &str| {
        let cells: Vec<&str> = line.split('\t').collect();
        Entry {
            name: cells[0].into(),
            seconds: cells[1].parse().unwrap(),
            published: cells[2].parse().ok(),
        }
    };
    table.lines().skip(1).map(entry).collect()
}

pub fn path(name: &str) -> PathBuf {
    let paths = ["benchmarks/instances", "examples"]
        .map(|folder| repository(&format!("{folder}/{name}.json")));
    paths.into_iter().find(|path| path.exists()).unwrap()
}

pub fn instance(name: &str) -> Arc<Instance> {
    Arc::new(phipack_formats::read_instance(&path(name), &Default::default()).unwrap().instance)
}
