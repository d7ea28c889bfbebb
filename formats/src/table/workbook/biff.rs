//! The records of an xls workbook's stream, as [MS-XLS] lays them out.

pub(super) const BEGIN: u16 = 0x0809;
pub(super) const PASSWORD: u16 = 0x002f;
pub(super) const SHEET: u16 = 0x0085;
const CONTINUE: u16 = 0x003c;

/// The records of a stream, each with its kind, until one is cut short.
pub(super) struct Records<'a>(pub &'a [u8]);

impl<'a> Records<'a> {
    fn piece(&mut self) -> Option<(u16, &'a [u8])> {
        let (&[a, b, c, d], rest) = self.0.split_first_chunk()?;
        let (data, rest) = rest.split_at_checked(u16::from_le_bytes([c, d]).into())?;
        self.0 = rest;
        Some((u16::from_le_bytes([a, b]), data))
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = (u16, Record<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        let (kind, data) = self.piece()?;
        Some((kind, Record { data, after: Records(self.0) }))
    }
}

/// What is still unread of one record. A long one runs on in records of the kind `CONTINUE`.
pub(super) struct Record<'a> {
    data: &'a [u8],
    after: Records<'a>,
}

impl Record<'_> {
    /// Bytes left in the present piece.
    pub fn left(&self) -> usize {
        self.data.len()
    }

    fn run_on(&mut self) -> Option<()> {
        self.data = self.after.piece().filter(|(kind, _)| *kind == CONTINUE)?.1;
        Some(())
    }

    pub fn bytes<const N: usize>(&mut self) -> Option<[u8; N]> {
        if self.data.is_empty() {
            self.run_on()?;
        }
        let (bytes, rest) = self.data.split_first_chunk()?;
        self.data = rest;
        Some(*bytes)
    }

    pub fn u16(&mut self) -> Option<u16> {
        self.bytes().map(u16::from_le_bytes)
    }

    /// A row, a column, a length or another index of 16 bits.
    pub fn index(&mut self) -> Option<usize> {
        self.u16().map(usize::from)
    }

    pub fn u32(&mut self) -> Option<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    pub fn skip(&mut self, mut count: usize) -> Option<()> {
        while count > self.data.len() {
            count -= self.data.len();
            self.run_on()?;
        }
        self.data = &self.data[count..];
        Some(())
    }

    /// A number in the short form: a whole number or the top of a float, perhaps in hundredths.
    pub fn short_number(&mut self) -> Option<f64> {
        let bits = self.u32()?;
        let value = match bits & 2 {
            0 => f64::from_bits(u64::from(bits & !3) << 32),
            _ => f64::from(bits.cast_signed() >> 2),
        };
        Some(if bits & 1 == 0 { value } else { value / 100.0 })
    }

    /// A text after its length.
    pub fn text(&mut self) -> Option<String> {
        let length = self.index()?;
        self.text_of(length)
    }

    /// Each piece of a text says anew whether its characters have one byte or two.
    pub fn text_of(&mut self, length: usize) -> Option<String> {
        let [mut flags] = self.bytes()?;
        let runs = if flags & 8 == 0 { 0 } else { self.index()? };
        let phonetics = if flags & 4 == 0 { 0 } else { self.u32()? as usize };
        let mut units = Vec::new();
        while units.len() < length {
            if self.data.is_empty() {
                [flags] = self.bytes()?;
            } else if flags & 1 == 0 {
                units.extend(self.bytes::<1>()?.map(u16::from));
            } else {
                units.push(self.u16()?);
            }
        }
        self.skip(4 * runs)?;
        self.skip(phonetics)?;
        Some(String::from_utf16_lossy(&units))
    }
}
