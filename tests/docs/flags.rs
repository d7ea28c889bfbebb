//! The manual and `--help` name the same flags.

use crate::page::{LOCAL_PAGES, Page};
use crate::support::Sandbox;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

/// The flags of each command.
static FLAGS: LazyLock<BTreeMap<String, BTreeSet<String>>> = LazyLock::new(|| {
    let help = |command: &str| Sandbox::new().run(&format!("{command} --help")).exits(0).stdout;
    let first_word = |line: &str| line.split_whitespace().next().map(str::to_owned);
    let flags = |command: &str| {
        let help = help(command);
        // Descriptions are indented further, and name the flags of other commands too.
        let entries = help.lines().filter(|line| !line.starts_with("       "));
        let entries = entries.filter(|line| line.trim_start().starts_with('-'));
        entries.filter_map(|line| flags_in(line).next()).collect()
    };
    let overview = help("");
    let commands = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands = commands.map_while(first_word).filter(|command| command != "help");
    commands.map(|command| (command.clone(), flags(&command))).collect()
});

fn flags_in(text: &str) -> impl Iterator<Item = String> {
    let words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '-');
    words.filter(|word| word.starts_with("--") && word.len() > 2).map(str::to_owned)
}

fn unknown(page: &Page) -> Vec<String> {
    let mut calls: Vec<String> =
        page.commands.iter().map(|command| command.arguments.join(" ")).collect();
    calls.extend(page.spans.iter().filter_map(|span| Some(span.strip_prefix("phipack ")?.into())));
    let is_wrong = |call: &String| match FLAGS.get(call.split(' ').next().unwrap()) {
        Some(known) => flags_in(call).any(|flag| !known.contains(&flag)),
        None => !["--help", "--version"].contains(&&call[..]),
    };
    calls.retain(is_wrong);
    if LOCAL_PAGES.contains(&&page.path[..]) {
        let spans = page.spans.iter().filter(|span| span.starts_with("--"));
        let flags = spans.flat_map(|span| flags_in(span));
        calls.extend(flags.filter(|flag| FLAGS.values().all(|known| !known.contains(flag))));
    }
    calls.iter().map(|call| format!("{}: {call}", page.path)).collect()
}

#[test]
fn every_flag_in_the_manual_exists() {
    assert_eq!(Page::all().iter().flat_map(unknown).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn every_flag_is_in_the_manual() {
    let spans = Page::all().into_iter().flat_map(|page| page.spans);
    let named: BTreeSet<String> = flags_in(&spans.collect::<Vec<_>>().join(" ")).collect();
    let missing: BTreeSet<_> = FLAGS.values().flat_map(|flags| flags.difference(&named)).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn a_wrong_command_or_flag_is_found() {
    let text = "`--time 1s` `--lost` `phipack lose`\n\n    phipack export run --time 1s\n";
    assert_eq!(unknown(&Page::parse("README.md", text)).len(), 3);
}
