//! Lays JSON out for people: a line for each field, and a line for each row of a long list.

use crate::number::Exact;
use std::fmt::{Display, Write};

/// The outermost object of a file, as it is being written.
pub(super) struct Document(String);

impl Document {
    pub fn new() -> Self {
        Self(format!("{{\n  \"format_version\": {}", super::FORMAT_VERSION))
    }

    pub fn field(&mut self, name: &str, value: impl Display) {
        let _ = write!(self.0, ",\n  \"{name}\": {value}");
    }

    pub fn rows<T>(
        &mut self,
        name: &str,
        rows: impl IntoIterator<Item = T>,
        mut write_row: impl FnMut(&mut String, T) -> std::fmt::Result,
    ) {
        self.field(name, '[');
        for (index, row) in rows.into_iter().enumerate() {
            self.0.push_str(if index == 0 { "\n    " } else { ",\n    " });
            let _ = write_row(&mut self.0, row);
        }
        self.0.push_str("\n  ]");
    }

    pub fn finish(self) -> String {
        self.0 + "\n}\n"
    }
}

/// A list of numbers on one line.
pub(super) fn numbers(values: &[f64]) -> String {
    let values: Vec<String> = values.iter().map(|&value| Exact(value).to_string()).collect();
    format!("[{}]", values.join(", "))
}
