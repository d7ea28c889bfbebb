//! Splits an ASCII DXF into its records: the runs of tags that each begin with the group code 0.

use crate::error::{EntityFault, FloorProblem};

/// A group code and its value, which is still in the drawing's encoding.
#[derive(Clone, Copy)]
pub(super) struct Tag<'a> {
    pub code: i32,
    pub value: &'a [u8],
    /// The line of the value, from 1.
    pub line: usize,
}

impl Tag<'_> {
    pub fn number(self) -> Result<f64, EntityFault> {
        let number = str::from_utf8(self.value).ok().and_then(|text| text.parse::<f64>().ok());
        number.filter(|number| number.is_finite()).ok_or(EntityFault::NotANumber(self.line))
    }
}

/// The tags of some text, up to its end or to a line that is no group code.
#[derive(Clone, Copy)]
struct Tags<'a> {
    rest: &'a [u8],
    lines_read: usize,
}

impl<'a> Tags<'a> {
    fn line(&mut self) -> Result<&'a [u8], FloorProblem> {
        if self.rest.is_empty() {
            return Err(FloorProblem::CutShort(self.lines_read));
        }
        let end = self.rest.iter().position(|&byte| byte == b'\n');
        let (line, rest) = self.rest.split_at(end.map_or(self.rest.len(), |end| end + 1));
        (self.rest, self.lines_read) = (rest, self.lines_read + 1);
        Ok(line.trim_ascii())
    }

    fn tag(&mut self) -> Result<Tag<'a>, FloorProblem> {
        let code = str::from_utf8(self.line()?).ok().and_then(|text| text.parse().ok());
        let code = code.ok_or(FloorProblem::NoCode(self.lines_read))?;
        Ok(Tag { code, value: self.line()?, line: self.lines_read })
    }
}

/// An entity, or another part of a drawing. Its tags are read when they are asked for.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub kind: &'a [u8],
    pub line: usize,
    after: Tags<'a>,
}

impl<'a> Record<'a> {
    pub fn tags(self) -> impl Iterator<Item = Tag<'a>> {
        let mut tags = self.after;
        std::iter::from_fn(move || tags.tag().ok()).take_while(|tag| tag.code != 0)
    }

    pub fn get(self, code: i32) -> Option<Tag<'a>> {
        self.tags().find(|tag| tag.code == code)
    }

    /// The value of a code, which is empty if there is none.
    pub fn value(self, code: i32) -> &'a [u8] {
        self.get(code).map_or(&[], |tag| tag.value)
    }

    pub fn number_or(self, code: i32, default: f64) -> Result<f64, EntityFault> {
        self.get(code).map_or(Ok(default), Tag::number)
    }

    pub fn number(self, code: i32) -> Result<f64, EntityFault> {
        self.get(code).ok_or(EntityFault::Incomplete)?.number()
    }

    /// The records after it, up to the end of the file.
    pub fn following(self) -> impl Iterator<Item = Self> {
        records(self.after)
    }
}

fn records(mut tags: Tags<'_>) -> impl Iterator<Item = Record<'_>> {
    let next = move || {
        let start = std::iter::from_fn(|| tags.tag().ok()).find(|tag| tag.code == 0)?;
        Some(Record { kind: start.value, line: start.line, after: tags })
    };
    std::iter::from_fn(next).take_while(|record| record.kind != b"EOF")
}

/// A file whose tags are sound from its start to its EOF. It keeps the first record of each section.
#[derive(Default)]
pub(super) struct Drawing<'a> {
    header: Option<Record<'a>>,
    blocks: Option<Record<'a>>,
    entities: Option<Record<'a>>,
}

impl<'a> Drawing<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, FloorProblem> {
        if bytes.starts_with(b"AutoCAD Binary DXF") {
            return Err(FloorProblem::Format("binary DXF"));
        } else if bytes.starts_with(b"AC10") {
            return Err(FloorProblem::Format("DWG"));
        }
        let rest = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
        let (mut tags, mut drawing) = (Tags { rest, lines_read: 0 }, Self::default());
        loop {
            let Tag { code, value: kind, line } = tags.tag()?;
            let record = Record { kind, line, after: tags };
            match (code, kind) {
                (0, b"EOF" | b"EOF\x1a") => return Ok(drawing),
                (0, b"SECTION") => match record.value(2) {
                    b"HEADER" => drawing.header = Some(record),
                    b"BLOCKS" => drawing.blocks = Some(record),
                    b"ENTITIES" => drawing.entities = Some(record),
                    _ => {}
                },
                _ => {}
            }
        }
    }

    /// The value of a variable of the header, such as `$INSUNITS`.
    pub fn variable(&self, name: &str) -> Option<Tag<'a>> {
        self.header?.tags().skip_while(|tag| tag.value != name.as_bytes()).nth(1)
    }

    /// The entities of the model space.
    pub fn entities(&self) -> impl Iterator<Item = Record<'a>> + use<'a> {
        section(self.entities).filter(|record| record.value(67) != b"1")
    }

    /// Each `BLOCK`, followed by its entities.
    pub fn blocks(&self) -> impl Iterator<Item = Record<'a>> + use<'a> {
        section(self.blocks)
    }
}

/// The records of a section, without those that only continue or end another.
fn section(start: Option<Record<'_>>) -> impl Iterator<Item = Record<'_>> {
    let records = start.into_iter().flat_map(Record::following);
    records
        .take_while(|record| record.kind != b"ENDSEC")
        .filter(|record| !matches!(record.kind, b"VERTEX" | b"ATTRIB" | b"SEQEND" | b"ENDBLK"))
}
