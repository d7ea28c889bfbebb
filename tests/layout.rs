//! The imports of every crate run one way. A module with all that is inside it counts as one, so
//! this looks at each set of sibling modules in turn.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

const CRATES: [&str; 7] = [".", "common", "coordinator", "formats", "proto", "python", "worker"];
/// Each layer may name only those before it.
const LAYERS: [(&str, &[&str]); 3] = [
    ("common", &["geometry", "problem", "placement", "work"]),
    ("worker", &["soft", "start", "improve", "adoption", "stopgap", "solver", "client"]),
    ("coordinator", &["search", "run", "cluster"]),
];

type Module = Vec<String>;

/// The code of each module of a crate, without its comments and its tests.
fn modules(folder: &Path, module: &Module, found: &mut BTreeMap<Module, String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let child = [module.clone(), vec![name.to_owned()]].concat();
        if path.is_dir() {
            modules(&path, &child, found);
        } else if path.extension().is_some_and(|end| end == "rs")
            && !["tests", "main"].contains(&name)
        {
            let text = std::fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
            let code: Vec<&str> =
                code.filter(|line| !line.trim_start().starts_with("//")).collect();
            found.insert(
                if ["mod", "lib"].contains(&name) { module.clone() } else { child },
                code.join("\n"),
            );
        }
    }
}

/// The paths that the text begins with: `a::{b, c::d}` has two. It returns the rest of the text.
fn paths<'a>(text: &'a str, before: &Module, found: &mut Vec<Module>) -> &'a str {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        while !rest.trim_start().starts_with('}') {
            rest = paths(rest, before, found);
            rest = rest[rest.find([',', '}']).unwrap()..].trim_start_matches(',');
        }
        return &rest.trim_start()[1..];
    }
    let end = text.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap();
    let path = [before.clone(), vec![text[..end].to_owned()]].concat();
    match text[end..].strip_prefix("::") {
        Some(rest) => paths(rest, &path, found),
        None => {
            found.push(path);
            &text[end..]
        }
    }
}

fn paths_after(code: &str, word: &str, skipped: usize) -> Vec<Module> {
    let mut found = Vec::new();
    for (at, _) in code.match_indices(word).filter(|&(at, _)| !code[..at].ends_with("::")) {
        paths(&code[at + skipped..], &Vec::new(), &mut found);
    }
    found
}

/// The module that defines what a path names, through any `use` in its parents.
fn resolve(all: &BTreeMap<Module, String>, from: &Module, path: &[String], depth: u32) -> Module {
    let mut module = from.clone();
    for name in path {
        match name.as_str() {
            "crate" => module.clear(),
            "super" => _ = module.pop(),
            _ if all.contains_key(&[&module[..], std::slice::from_ref(name)].concat()) => {
                module.push(name.clone())
            }
            _ => {
                let uses = paths_after(&all[&module], "use ", 4);
                let source = uses.iter().find(|path| path.len() > 1 && path.last() == Some(name));
                return match source.filter(|_| depth < 4) {
                    Some(source) => resolve(all, &module, source, depth + 1),
                    None => module,
                };
            }
        }
    }
    module
}

/// Each pair of sibling modules of which the first names something in the second.
fn imports(folder: &str) -> BTreeSet<(Module, Module)> {
    let mut all = BTreeMap::new();
    modules(
        &PathBuf::from_iter([env!("CARGO_MANIFEST_DIR"), folder, "src"]),
        &Vec::new(),
        &mut all,
    );
    let mut found = BTreeSet::new();
    for (module, code) in &all {
        for path in ["crate::", "super::"].into_iter().flat_map(|word| paths_after(code, word, 0)) {
            let other = resolve(&all, module, &path, 0);
            if let Some(level) = module.iter().zip(&other).position(|(ours, other)| ours != other) {
                found.insert((module[..=level].to_vec(), other[..=level].to_vec()));
            }
        }
    }
    found
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let mut circles = Vec::new();
    for folder in CRATES {
        let mut left = imports(folder);
        assert!(!left.is_empty() || folder == "proto", "no imports were found in {folder}");
        let is_loose = |left: &BTreeSet<(Module, Module)>, (from, to): &(Module, Module)| {
            left.iter().all(|other| other.0 != *to) || left.iter().all(|other| other.1 != *from)
        };
        while let Some(loose) = left.iter().find(|import| is_loose(&left, import)).cloned() {
            left.remove(&loose);
        }
        circles.extend(
            left.iter()
                .map(|(from, to)| format!("{folder}: {} uses {}", from.join("::"), to.join("::"))),
        );
    }
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn no_layer_names_a_higher_one() {
    for (folder, layers) in LAYERS {
        let rank = |module: &Module| layers.iter().position(|layer| module[..] == [*layer]);
        let imports = imports(folder);
        let ranked: Vec<_> =
            imports.iter().filter_map(|(from, to)| rank(from).zip(rank(to))).collect();
        assert!(!ranked.is_empty(), "{folder} no longer has these layers");
        for (from, to) in ranked {
            assert!(to < from, "{folder}: {} names {}", layers[from], layers[to]);
        }
    }
}
