//! Links lead to files and headings that exist.

use crate::page::Page;
use crate::support::repository;

fn broken(page: &Page) -> Vec<String> {
    let resolves = |link: &str| {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let path = repository(&page.path);
        let target = if file.is_empty() { path } else { path.with_file_name(file) };
        let has_anchor = || Page::read(target.to_str().unwrap()).anchors.contains(&anchor.into());
        target.exists() && (anchor.is_empty() || has_anchor())
    };
    let links = page.links.iter().filter(|link| !link.contains("://") && !resolves(link));
    links.map(|link| format!("{}: {link}", page.path)).collect()
}

#[test]
fn every_link_resolves() {
    assert_eq!(Page::all().iter().flat_map(broken).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_readme_links_to_every_page_of_the_docs() {
    let links = Page::read("README.md").links;
    for page in Page::all().iter().filter(|page| page.path.starts_with("docs/")) {
        assert!(links.contains(&page.path), "{}", page.path);
    }
}

#[test]
fn a_missing_file_or_heading_is_found() {
    let text = "[a](formats.md#terms) [b](formats.md#lost) ![c](images/lost.png) [d](#lost)";
    assert_eq!(broken(&Page::parse("docs/loads.md", text)).len(), 3);
}
