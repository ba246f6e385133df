//! Decoding as CSS Syntax 3 and HTML prescribe, with the way back to the original bytes.

use encoding_rs::{Encoding, REPLACEMENT, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Edit, Language};

#[derive(Debug)]
pub(super) struct Decoded {
    pub text: String,
    encoding: &'static Encoding,
    /// The saved bytes, unless they are the text's own.
    original: Option<Vec<u8>>,
    /// Offsets into the text and the file, wherever the two stop advancing in step.
    anchors: Vec<(u32, u32)>,
}

impl Decoded {
    pub(super) fn from_text(text: String) -> Self {
        match text.strip_prefix('\u{feff}') {
            Some(rest) => {
                Self { text: rest.to_owned(), encoding: UTF_8, original: Some(text.into()), anchors: vec![(0, 3)] }
            }
            None => Self::verbatim(text),
        }
    }

    pub(super) fn verbatim(text: String) -> Self {
        Self { text, encoding: UTF_8, original: None, anchors: Vec::new() }
    }

    pub(super) fn from_bytes(bytes: Vec<u8>, language: Language) -> Result<Self, &'static str> {
        let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or_else(|| (declared(&bytes, language), 0));
        if !is_utf16(encoding) {
            refuse_binary(&bytes)?;
        }
        let bytes = match encoding == UTF_8 {
            true => match String::from_utf8(bytes) {
                Ok(text) => return Ok(Self::from_text(text)),
                Err(invalid) => invalid.into_bytes(),
            },
            false => bytes,
        };
        let mut decoded = Self { text: String::new(), encoding, original: None, anchors: vec![(0, mark as u32)] };
        if encoding == UTF_8 {
            decoded.read_undeclared(&bytes, mark);
        } else {
            decoded.read_declared(&bytes, mark);
        }
        Ok(Self { original: Some(bytes), ..decoded })
    }

    /// Bytes that are no UTF-8 are read as Windows-1252, the likeliest legacy code page.
    fn read_undeclared(&mut self, bytes: &[u8], mut done: usize) {
        for chunk in bytes[done..].utf8_chunks() {
            done += chunk.valid().len() + chunk.invalid().len();
            self.text.push_str(chunk.valid());
            self.text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
            self.anchor(done);
        }
    }

    fn read_declared(&mut self, bytes: &[u8], mark: usize) {
        let mut decoder = self.encoding.new_decoder_without_bom_handling();
        let mut piece = String::with_capacity(32);
        for at in mark..bytes.len() {
            // One byte yields a few characters at most, so the piece never fills up.
            let _ = decoder.decode_to_string(&bytes[at..=at], &mut piece, at + 1 == bytes.len());
            if !piece.is_empty() {
                self.text.push_str(&piece);
                self.anchor(at + 1);
                piece.clear();
            }
        }
    }

    fn anchor(&mut self, file_offset: usize) {
        if self.file_offset(self.text.len()) != file_offset {
            self.anchors.push((self.text.len() as u32, file_offset as u32));
        }
    }

    pub(super) fn bytes(&self) -> &[u8] {
        self.original.as_deref().unwrap_or(self.text.as_bytes())
    }

    pub(super) fn file_offset(&self, offset: usize) -> usize {
        let before = self.anchors.partition_point(|&(in_text, _)| in_text as usize <= offset);
        let (in_text, in_file) = before.checked_sub(1).map_or((0, 0), |last| self.anchors[last]);
        in_file as usize + (offset - in_text as usize) * if is_utf16(self.encoding) { 2 } else { 1 }
    }

    pub(super) fn splice(&self, edits: &[Edit]) -> Vec<u8> {
        let bytes = self.bytes();
        let mut result = Vec::with_capacity(bytes.len());
        let mut done = 0;
        for edit in edits {
            result.extend_from_slice(&bytes[done..self.file_offset(edit.range.start).clamp(done, bytes.len())]);
            self.encode(&edit.text, &mut result);
            done = self.file_offset(edit.range.end).clamp(done, bytes.len());
        }
        result.extend_from_slice(&bytes[done..]);
        result
    }

    fn encode(&self, text: &str, into: &mut Vec<u8>) {
        if self.encoding == UTF_16LE {
            into.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
        } else if self.encoding == UTF_16BE {
            into.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
        } else {
            into.extend_from_slice(&self.encoding.encode(text).0);
        }
    }
}

fn is_utf16(encoding: &'static Encoding) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

fn refuse_binary(bytes: &[u8]) -> Result<(), &'static str> {
    let head = &bytes[..bytes.len().min(4096)];
    let controls = head.iter().filter(|&&byte| byte < 9 || (14..27).contains(&byte)).count();
    match head {
        [0, 1..=255, 0, 1..=255, ..] | [1..=255, 0, 1..=255, 0, ..] => {
            Err("looks like UTF-16 without a byte-order mark, which browsers cannot read; save it as UTF-8")
        }
        // A stray NUL is text to a browser; a run of control bytes is not text at all.
        _ if controls > 2 && controls * 50 > head.len() => Err("is a binary file, not text"),
        _ => Ok(()),
    }
}

fn declared(bytes: &[u8], language: Language) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(1024)];
    let found = match language {
        Language::Css | Language::Scss | Language::Less => head
            .strip_prefix(b"@charset \"")
            .and_then(|rest| Encoding::for_label(&rest[..memchr::memmem::find(rest, b"\";")?])),
        Language::Html | Language::Template => meta_charset(&String::from_utf8_lossy(head).to_ascii_lowercase()),
        _ => None,
    };
    // A declaration that could be read as ASCII cannot be in UTF-16.
    found.filter(|&encoding| !is_utf16(encoding) && encoding != REPLACEMENT).unwrap_or(UTF_8)
}

fn meta_charset(head: &str) -> Option<&'static Encoding> {
    let uncommented = head.split("<!--").enumerate().map(|(at, part)| match at {
        0 => part,
        _ => part.split_once("-->").map_or("", |(_, after)| after),
    });
    uncommented.flat_map(|part| part.split("<meta").skip(1)).find_map(|tag| {
        let (_, value) = tag.split('>').next()?.split_once("charset")?;
        let value = value.trim_start().strip_prefix('=')?.trim_start().trim_start_matches(['"', '\'']);
        Encoding::for_label(value.split(['"', '\'', ';', ' ', '/']).next()?.as_bytes())
    })
}
