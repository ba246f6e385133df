//! Offsets to lines and columns, in every unit that a reader counts in.

use std::ops::Range;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Utf8,
    Utf16,
    Character,
}

/// Lengths are kept this often, so that a column on a minified line costs no more than any other.
const BLOCK_BYTES: usize = 256;

/// The length of some text in each [`Unit`].
#[derive(Clone, Copy, Debug, Default)]
struct Length {
    bytes: u32,
    characters: u32,
    utf16_units: u32,
}

impl Length {
    /// The bytes may start or end inside a character. It counts where its first byte is.
    fn of(bytes: &[u8]) -> Self {
        let count = bytes.len() as u32;
        if bytes.is_ascii() {
            return Self { bytes: count, characters: count, utf16_units: count };
        }
        let is_continuation = |byte: u8| byte & 0xc0 == 0x80;
        let characters = bytes.iter().filter(|&&byte| !is_continuation(byte)).count() as u32;
        // The characters that take four bytes in UTF-8 take two units in UTF-16.
        let surrogate_pairs = bytes.iter().filter(|&&byte| byte >= 0xf0).count() as u32;
        Self { bytes: count, characters, utf16_units: characters + surrogate_pairs }
    }

    fn add(&mut self, other: Self) {
        self.bytes += other.bytes;
        self.characters += other.characters;
        self.utf16_units += other.utf16_units;
    }

    fn in_unit(self, unit: Unit) -> usize {
        match unit {
            Unit::Utf8 => self.bytes as usize,
            Unit::Utf16 => self.utf16_units as usize,
            Unit::Character => self.characters as usize,
        }
    }
}

/// An index of one text, which its methods are given again. Lines end in `\n`, `\r\n` or `\r`.
#[derive(Debug)]
pub(super) struct Lines {
    /// The offset of each line.
    starts: Vec<u32>,
    /// The length of the text before each block of [`BLOCK_BYTES`]. Empty if the text is ASCII.
    before_block: Vec<Length>,
}

impl Lines {
    pub(super) fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let mut starts = vec![0];
        for at in memchr::memchr2_iter(b'\n', b'\r', bytes) {
            if !bytes[at..].starts_with(b"\r\n") {
                starts.push(at as u32 + 1);
            }
        }
        let mut before_block = Vec::new();
        if !text.is_ascii() {
            let mut total = Length::default();
            before_block.push(total);
            for block in bytes.chunks(BLOCK_BYTES) {
                total.add(Length::of(block));
                before_block.push(total);
            }
        }
        Self { starts, before_block }
    }

    /// Whether each byte of the text is one `unit`.
    fn counts_bytes(&self, unit: Unit) -> bool {
        unit == Unit::Utf8 || self.before_block.is_empty()
    }

    /// The line that holds an offset, from 0.
    pub(super) fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= offset) - 1
    }

    /// A line without its line end. One past the last is empty, at the end of the text.
    pub(super) fn range(&self, text: &str, line: usize) -> Range<usize> {
        let start_of = |line: usize| self.starts.get(line).map_or(text.len(), |&start| start as usize);
        let start = start_of(line);
        let with_line_end = &text[start..start_of(line.saturating_add(1))];
        start..start + with_line_end.trim_end_matches(['\n', '\r']).len()
    }

    /// The length of the whole text up to an offset.
    pub(super) fn units_before(&self, text: &str, offset: usize, unit: Unit) -> usize {
        let offset = offset.min(text.len());
        if self.counts_bytes(unit) {
            return offset;
        }
        let block = offset / BLOCK_BYTES;
        let in_block = Length::of(&text.as_bytes()[block * BLOCK_BYTES..offset]);
        self.before_block[block].in_unit(unit) + in_block.in_unit(unit)
    }

    /// The line and column of an offset, both from 0.
    pub(super) fn position(&self, text: &str, offset: usize, unit: Unit) -> (usize, usize) {
        let line = self.line_of(offset);
        let line_start = self.starts[line] as usize;
        (line, self.units_before(text, offset, unit) - self.units_before(text, line_start, unit))
    }

    /// The offset of a line and column, both from 0, clamped to the line.
    pub(super) fn offset(&self, text: &str, line: usize, column: usize, unit: Unit) -> usize {
        let line = self.range(text, line);
        if self.counts_bytes(unit) {
            return text.floor_char_boundary(line.start.saturating_add(column).min(line.end));
        }
        let wanted = self.units_before(text, line.start, unit).saturating_add(column);
        // Whole blocks are skipped, so that a minified line is not read from its start each time.
        let block = self.before_block.partition_point(|before| before.in_unit(unit) <= wanted) - 1;
        let start = text.floor_char_boundary(block * BLOCK_BYTES).clamp(line.start, line.end);
        let mut passed = self.units_before(text, start, unit);
        for (at, character) in text[start..line.end].char_indices() {
            passed += match unit {
                Unit::Utf8 => character.len_utf8(),
                Unit::Utf16 => character.len_utf16(),
                Unit::Character => 1,
            };
            if passed > wanted {
                return start + at;
            }
        }
        line.end
    }
}
