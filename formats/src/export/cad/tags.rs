//! The text of a DXF: pairs of lines, each with a group code and its value.

use crate::number::Exact;
use std::fmt::{self, Display, Write};

/// The number by which the parts of a drawing refer to each other.
#[derive(Clone, Copy)]
pub(super) struct Handle(pub u32);

impl Display for Handle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:X}", self.0)
    }
}

/// The owner of what has none.
pub(super) const NOBODY: Handle = Handle(0);
/// The parts that are referred to before they are written have the first handles.
pub(super) const MODEL_SPACE: Handle = Handle(1);
pub(super) const PAPER_SPACE: Handle = Handle(2);
pub(super) const PLOT_STYLE: Handle = Handle(3);

pub(super) struct Tags {
    pub text: String,
    last: Handle,
}

impl Tags {
    pub fn new() -> Self {
        Self { text: String::new(), last: PLOT_STYLE }
    }

    /// A handle that nothing has yet.
    pub fn handle(&mut self) -> Handle {
        self.last.0 += 1;
        self.last
    }

    pub fn tag(&mut self, code: u16, value: impl Display) -> &mut Self {
        let _ = write!(self.text, "{code:>3}\r\n{value}\r\n");
        self
    }

    pub fn number(&mut self, code: u16, value: f64) -> &mut Self {
        self.tag(code, Exact(value))
    }

    /// The code of each coordinate is ten above that of the one before.
    pub fn point(&mut self, code: u16, at: &[f64]) -> &mut Self {
        for (code, &value) in (code..).step_by(10).zip(at) {
            self.number(code, value);
        }
        self
    }

    /// Begins a part of the drawing.
    pub fn record(&mut self, kind: &str, handle: Handle, owner: Handle) -> &mut Self {
        self.tag(0, kind).tag(if kind == "DIMSTYLE" { 105 } else { 5 }, handle).tag(330, owner)
    }

    /// Begins an entity of the model space or the paper space.
    pub fn entity(&mut self, kind: &str, space: Handle, layer: &str) -> &mut Self {
        let handle = self.handle();
        self.record(kind, handle, space).tag(100, "AcDbEntity").tag(8, layer)
    }

    pub fn section(&mut self, name: &str, fill: impl FnOnce(&mut Self)) {
        fill(self.tag(0, "SECTION").tag(2, name));
        self.tag(0, "ENDSEC");
    }
}
