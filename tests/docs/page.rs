//! What a page of the manual says, as far as it can be checked.

use crate::support::repository;
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

/// The pages on clusters, deployment and benchmarks name other machines and other programs' flags.
pub const LOCAL_PAGES: [&str; 11] = [
    "README.md",
    "benchmarks/README.md",
    "docs/command-line.md",
    "docs/formats.md",
    "docs/loads.md",
    "docs/method.md",
    "docs/powders.md",
    "docs/report.md",
    "docs/rooms.md",
    "docs/tables.md",
    "examples/README.md",
];

#[derive(Default)]
pub struct Page {
    pub path: String,
    pub commands: Vec<Command>,
    /// The name and the text of each code block that has a title.
    pub files: Vec<(String, String)>,
    /// The code that stands within sentences and tables.
    pub spans: Vec<String>,
    pub links: Vec<String>,
    pub anchors: Vec<String>,
}

/// A line of a code block that calls phipack.
pub struct Command {
    pub arguments: Vec<String>,
    /// The lines below it, if it has a prompt.
    pub output: Vec<String>,
}

impl Page {
    pub fn all() -> Vec<Self> {
        let pages_in = |folder: &'static str| {
            let entries = std::fs::read_dir(repository(folder)).unwrap();
            entries.map(move |entry| format!("{folder}{}", entry.unwrap().file_name().display()))
        };
        let paths = ["", "benchmarks/", "docs/", "examples/"].into_iter().flat_map(pages_in);
        paths.filter(|path| path.ends_with(".md")).map(|path| Self::read(&path)).collect()
    }

    pub fn read(path: &str) -> Self {
        Self::parse(path, &std::fs::read_to_string(repository(path)).unwrap())
    }

    pub fn parse(path: &str, markdown: &str) -> Self {
        let mut page = Self { path: path.to_owned(), ..Self::default() };
        let (mut text, mut title) = (String::new(), None);
        for event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
            match event {
                Event::Start(Tag::Heading { .. }) => text.clear(),
                Event::Start(Tag::CodeBlock(kind)) => {
                    text.clear();
                    if let CodeBlockKind::Fenced(info) = kind {
                        title = info.split('"').nth(1).map(str::to_owned);
                    }
                }
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.into_string());
                }
                Event::Text(part) => text += &part,
                Event::Code(span) => {
                    text += &span;
                    page.spans.push(span.into_string());
                }
                Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor(&text)),
                Event::End(TagEnd::CodeBlock) => match title.take() {
                    Some(name) => page.files.push((name, text.clone())),
                    None => page.commands.extend(commands(&text)),
                },
                _ => {}
            }
        }
        page
    }
}

/// The name that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let is_kept = |letter: &char| letter.is_alphanumeric() || "-_".contains(*letter);
    heading.to_lowercase().replace(' ', "-").chars().filter(is_kept).collect()
}

fn commands(block: &str) -> Vec<Command> {
    let (mut found, mut has_prompt) = (Vec::<Command>::new(), false);
    for line in block.replace("\\\n", " ").lines().filter(|line| !line.is_empty()) {
        let typed = line.strip_prefix("$ ");
        if has_prompt && typed.is_none() {
            found.last_mut().unwrap().output.push(line.to_owned());
            continue;
        }
        let arguments = ["phipack ", "cargo run --release -- "]
            .into_iter()
            .find_map(|program| typed.unwrap_or(line).strip_prefix(program));
        has_prompt = typed.is_some() && arguments.is_some();
        found.extend(arguments.map(|arguments| Command {
            arguments: shlex::split(arguments).unwrap_or_else(|| panic!("open quote in {line}")),
            output: Vec::new(),
        }));
    }
    found
}
