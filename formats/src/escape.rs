//! Keeps users' text as text in each place where it is shown.

/// Characters of users' text that a message repeats.
const EXCERPT: usize = 80;

/// Whether a character moves the cursor, starts an escape sequence or reorders the line.
fn is_unruly(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// The text on one line, with control characters spelt out, so that it is safe on a terminal.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unruly(c) { safe.extend(c.escape_default()) } else { safe.push(c) }
    }
    safe
}

/// JSON on one line, with the same characters escaped. It means what it did.
pub fn printable_json(value: &serde_json::Value) -> String {
    let mut safe = String::new();
    for c in value.to_string().chars() {
        if is_unruly(c) { safe += &format!("\\u{:04x}", u32::from(c)) } else { safe.push(c) }
    }
    safe
}

/// The start of a text that may be of any length, for a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(EXCERPT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The text as a JSON string.
pub(crate) fn json_string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Whether a spreadsheet would run the text as a formula, or take its first character for a mark.
fn needs_apostrophe(text: &str) -> bool {
    text.starts_with(['\'', '\t', '\r', '\n'])
        || text.trim_start().starts_with(['=', '+', '-', '@'])
}

/// The text as a cell of CSV that a spreadsheet shows as text, and that is safe on a terminal.
pub(crate) fn csv_cell(text: &str) -> String {
    let text = printable(text);
    let mark = if needs_apostrophe(&text) { "'" } else { "" };
    // Semicolons are quoted too, since a spreadsheet may split on them instead.
    if text.contains([',', ';', '"']) || text.trim() != text {
        format!("\"{mark}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{mark}{text}")
    }
}

/// The content of a cell without the mark that [`csv_cell`] puts before it.
pub(crate) fn without_apostrophe(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| needs_apostrophe(text)).unwrap_or(cell)
}

/// A name without the differences that saving a table brings: outer spaces and kinds of line end.
pub(crate) fn as_in_a_table(name: &str) -> String {
    trimmed(name).replace("\r\n", "\n").replace('\r', "\n")
}

/// The text without spaces at its ends, be they visible or not.
pub(crate) fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'))
}

/// The text as the content of an element of XML or HTML, on one line.
pub(crate) fn markup(text: &str) -> String {
    let text = printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace('"', "&quot;")
}

/// The first few of some names, in quotes, for a message.
pub(crate) fn quoted_list(names: &[String]) -> String {
    const SHOWN: usize = 40;
    let shown: Vec<String> =
        names.iter().take(SHOWN).map(|name| format!("{:?}", excerpt(name))).collect();
    match names.len().saturating_sub(SHOWN) {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
