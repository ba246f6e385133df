//! Offsets to lines and columns, in every unit that a reader counts in.

use std::ops::Range;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Utf8,
    Utf16,
    Character,
}

/// Counts are kept this often, so that a column on a minified line costs no more than any other.
const BLOCK_BYTES: usize = 256;

#[derive(Debug)]
pub(super) struct Lines {
    starts: Vec<u32>,
    /// The characters and UTF-16 units before each block; empty for ASCII.
    counts: Vec<[u32; 2]>,
}

fn count(bytes: &[u8]) -> [u32; 2] {
    if bytes.is_ascii() {
        return [bytes.len() as u32; 2];
    }
    let characters = bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count() as u32;
    [characters, characters + bytes.iter().filter(|&&byte| byte >= 0xf0).count() as u32]
}

impl Lines {
    pub(super) fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let starts = std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect();
        let mut counts = Vec::new();
        if !text.is_ascii() {
            let mut total = [0, 0];
            counts.push(total);
            for [characters, units] in bytes.chunks(BLOCK_BYTES).map(count) {
                total = [total[0] + characters, total[1] + units];
                counts.push(total);
            }
        }
        Self { starts, counts }
    }

    pub(super) fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= offset) - 1
    }

    pub(super) fn range(&self, text: &str, line: usize) -> Range<usize> {
        let [start, next] =
            [line, line.saturating_add(1)].map(|at| self.starts.get(at).map_or(text.len(), |&s| s as usize));
        start..start + text[start..next].trim_end_matches(['\n', '\r']).len()
    }

    pub(super) fn units_before(&self, text: &str, offset: usize, unit: Unit) -> usize {
        let offset = offset.min(text.len());
        let Some(before) = self.counts.get(offset / BLOCK_BYTES).filter(|_| unit != Unit::Utf8) else { return offset };
        let kind = usize::from(unit == Unit::Utf16);
        (before[kind] + count(&text.as_bytes()[offset / BLOCK_BYTES * BLOCK_BYTES..offset])[kind]) as usize
    }

    pub(super) fn position(&self, text: &str, offset: usize, unit: Unit) -> (usize, usize) {
        let line = self.line_of(offset);
        (line, self.units_before(text, offset, unit) - self.units_before(text, self.starts[line] as usize, unit))
    }

    pub(super) fn offset(&self, text: &str, line: usize, column: usize, unit: Unit) -> usize {
        let range = self.range(text, line);
        if self.counts.is_empty() || unit == Unit::Utf8 {
            return text.floor_char_boundary(range.start.saturating_add(column).min(range.end));
        }
        // Whole blocks are skipped, so that a minified line is not read from its start each time.
        let (wanted, kind) =
            (self.units_before(text, range.start, unit).saturating_add(column), usize::from(unit == Unit::Utf16));
        let block = self.counts.partition_point(|before| before[kind] as usize <= wanted) - 1;
        let range = text.floor_char_boundary(block * BLOCK_BYTES).clamp(range.start, range.end)..range.end;
        let mut passed = self.units_before(text, range.start, unit);
        let reached = text[range.clone()].char_indices().find(|&(_, character)| {
            passed += match unit {
                Unit::Utf8 => character.len_utf8(),
                Unit::Utf16 => character.len_utf16(),
                Unit::Character => 1,
            };
            passed > wanted
        });
        reached.map_or(range.end, |(at, _)| range.start + at)
    }
}
