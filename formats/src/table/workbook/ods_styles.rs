//! Finds the styles of an OpenDocument workbook that show a number scaled, as 1500 in `1.5 m`.

use super::xml::Xml;
use std::collections::{HashMap, HashSet};

/// Styles that are followed from one cell.
const LONGEST_CHAIN: usize = 16;

#[derive(Default)]
pub(super) struct Styles {
    /// The formats of numbers that have a `display-factor`.
    scaled: HashSet<String>,
    /// For a style, its format or else its parent. For a format, that of its positive numbers.
    next: HashMap<String, String>,
}

impl Styles {
    /// Adds the styles of one part of the workbook.
    pub fn read(&mut self, part: &str) {
        let mut name = String::new();
        for element in Xml::new(part).elements().take_while(|element| !element.is("table")) {
            if let Some(own) = element.get("style:name") {
                name = own;
            }
            let is_scaling = |factor: String| factor.trim().parse() != Ok(1.0);
            if element.get("display-factor").is_some_and(is_scaling) {
                self.scaled.insert(name.clone());
            }
            let links = ["data-style-name", "parent-style-name", "apply-style-name"];
            if let Some(next) = links.into_iter().find_map(|link| element.get(link)) {
                self.next.entry(name.clone()).or_insert(next);
            }
        }
    }

    pub fn scales(&self, style: &str) -> bool {
        let chain = std::iter::successors(Some(style), |name| self.next.get(*name).map(|it| &**it));
        !self.scaled.is_empty() && chain.take(LONGEST_CHAIN).any(|name| self.scaled.contains(name))
    }
}
