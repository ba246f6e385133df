//! Decoding as CSS Syntax 3 and HTML prescribe, with the way back to the original bytes.

use encoding_rs::{DecoderResult, Encoding, REPLACEMENT, UTF_8, UTF_16BE, UTF_16LE};

use super::{Edit, Language};

/// A file's text, with the way back to its bytes.
#[derive(Debug)]
pub(super) struct Decoded {
    pub text: String,
    pub encoding: &'static Encoding,
    /// The offset into the text of the first bytes that are not valid in the encoding. They are read as U+FFFD.
    pub first_malformed: Option<usize>,
    /// The saved bytes, unless they are the text's own.
    original: Option<Vec<u8>>,
    /// Offsets into the text and the file, wherever the two stop advancing in step.
    anchors: Vec<(u32, u32)>,
}

impl Decoded {
    pub(super) fn from_text(text: String) -> Self {
        match text.strip_prefix('\u{feff}') {
            Some(rest) => {
                let without_mark = Self::verbatim(rest.to_owned());
                Self { original: Some(text.into()), anchors: vec![(0, 3)], ..without_mark }
            }
            None => Self::verbatim(text),
        }
    }

    pub(super) fn verbatim(text: String) -> Self {
        Self { text, encoding: UTF_8, first_malformed: None, original: None, anchors: Vec::new() }
    }

    /// `page_encoding` is that of the page that links a stylesheet, which holds if the stylesheet declares none.
    pub(super) fn from_bytes(
        mut bytes: Vec<u8>,
        language: Language,
        page_encoding: Option<&'static Encoding>,
    ) -> Result<Self, &'static str> {
        let (encoding, mark_length) =
            Encoding::for_bom(&bytes).unwrap_or_else(|| (declared(&bytes, language, page_encoding), 0));
        if !is_utf16(encoding) {
            refuse_binary(&bytes)?;
        }
        if encoding == UTF_8 {
            match String::from_utf8(bytes) {
                Ok(text) => return Ok(Self::from_text(text)),
                Err(invalid) => bytes = invalid.into_bytes(),
            }
        }
        let mut decoded = Self { encoding, anchors: vec![(0, mark_length as u32)], ..Self::verbatim(String::new()) };
        decoded.decode(&bytes, mark_length);
        Ok(Self { original: Some(bytes), ..decoded })
    }

    /// Decodes byte by byte, as that is the only way to learn which bytes gave which character.
    fn decode(&mut self, bytes: &[u8], mut done: usize) {
        let mut decoder = self.encoding.new_decoder_without_bom_handling();
        let mut piece = String::with_capacity(32);
        while done < bytes.len() {
            let is_last = done + 1 == bytes.len();
            let (result, read) = decoder.decode_to_string_without_replacement(&bytes[done..=done], &mut piece, is_last);
            done += read;
            if let DecoderResult::Malformed(..) = result {
                self.first_malformed.get_or_insert(self.text.len() + piece.len());
                piece.push(char::REPLACEMENT_CHARACTER);
            }
            if !piece.is_empty() {
                self.text.push_str(&piece);
                self.anchor(done);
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

/// Lets cssparser name the encodings of encoding_rs.
struct Encodings;

impl cssparser::EncodingSupport for Encodings {
    type Encoding = &'static Encoding;

    fn from_label(label: &[u8]) -> Option<Self::Encoding> {
        Encoding::for_label_no_replacement(label)
    }

    fn utf8() -> Self::Encoding {
        UTF_8
    }

    fn is_utf16_be_or_le(encoding: &Self::Encoding) -> bool {
        is_utf16(encoding)
    }
}

/// The encoding of a file without a byte-order mark.
fn declared(bytes: &[u8], language: Language, page_encoding: Option<&'static Encoding>) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(1024)];
    if language.is_stylesheet() {
        return cssparser::stylesheet_encoding::<Encodings>(head, None, page_encoding);
    }
    if !language.is_page() {
        return UTF_8;
    }
    let found = meta_charset(&String::from_utf8_lossy(head).to_ascii_lowercase());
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
