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
    /// Sorted. There is one wherever the text and the file stop advancing in step.
    anchors: Vec<Anchor>,
}

/// One position, as an offset into the decoded text and as one into the saved bytes.
#[derive(Clone, Copy, Debug, Default)]
struct Anchor {
    in_text: u32,
    in_file: u32,
}

impl Anchor {
    /// The start of a text whose file has a byte-order mark of this many bytes.
    fn after_mark(length: usize) -> Self {
        Self { in_text: 0, in_file: length as u32 }
    }
}

impl Decoded {
    /// Text from an editor or a caller. A byte-order mark is kept in the bytes, and dropped from the text.
    pub(super) fn from_text(text: String) -> Self {
        match text.strip_prefix('\u{feff}') {
            Some(rest) => {
                let without_mark = Self::verbatim(rest.to_owned());
                Self {
                    original: Some(text.into()),
                    anchors: vec![Anchor::after_mark('\u{feff}'.len_utf8())],
                    ..without_mark
                }
            }
            None => Self::verbatim(text),
        }
    }

    /// Text whose bytes are its own.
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
            Encoding::for_bom(&bytes).unwrap_or_else(|| (declared_encoding(&bytes, language, page_encoding), 0));
        if !is_utf16(encoding) {
            refuse_binary(&bytes)?;
        }
        if encoding == UTF_8 {
            match String::from_utf8(bytes) {
                Ok(text) => return Ok(Self::from_text(text)),
                Err(invalid) => bytes = invalid.into_bytes(),
            }
        }
        let mut decoded =
            Self { encoding, anchors: vec![Anchor::after_mark(mark_length)], ..Self::verbatim(String::new()) };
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

    /// Notes that the text so far ends at `file_offset`, unless that follows from the last anchor.
    fn anchor(&mut self, file_offset: usize) {
        if self.file_offset(self.text.len()) != file_offset {
            self.anchors.push(Anchor { in_text: self.text.len() as u32, in_file: file_offset as u32 });
        }
    }

    pub(super) fn bytes(&self) -> &[u8] {
        self.original.as_deref().unwrap_or(self.text.as_bytes())
    }

    /// Where an offset into the text lies in the saved bytes.
    pub(super) fn file_offset(&self, offset: usize) -> usize {
        let passed = self.anchors.partition_point(|anchor| anchor.in_text as usize <= offset);
        let anchor = self.anchors[..passed].last().copied().unwrap_or_default();
        let file_bytes_per_text_byte = if is_utf16(self.encoding) { 2 } else { 1 };
        anchor.in_file as usize + (offset - anchor.in_text as usize) * file_bytes_per_text_byte
    }

    /// The saved bytes with sorted, disjoint `edits` made, in the file's encoding.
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

/// Says why bytes without a UTF-16 mark are no text, if their start shows that.
fn refuse_binary(bytes: &[u8]) -> Result<(), &'static str> {
    const HEAD_BYTES: usize = 4096;
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
    // Without white space, and without the escape that ISO-2022-JP uses.
    let is_control = |byte: &&u8| matches!(byte, 0..=8 | 14..=26);
    let controls = head.iter().filter(is_control).count();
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
fn declared_encoding(bytes: &[u8], language: Language, page_encoding: Option<&'static Encoding>) -> &'static Encoding {
    // Both specifications look no further for a declaration.
    const HEAD_BYTES: usize = 1024;
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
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

/// The encoding that the first `<meta>` outside comments names. `head` is in lower case.
fn meta_charset(head: &str) -> Option<&'static Encoding> {
    let in_markup = |markup: &str| markup.split("<meta").skip(1).find_map(charset_of_tag);
    let mut pieces = head.split("<!--");
    let before_comments = pieces.next()?;
    in_markup(before_comments).or_else(|| pieces.find_map(|piece| in_markup(piece.split_once("-->")?.1)))
}

/// Reads both `charset="x"` and `content="text/html; charset=x"` from the text after `<meta`.
fn charset_of_tag(rest: &str) -> Option<&'static Encoding> {
    let attributes = rest.split('>').next()?;
    let (_, after_name) = attributes.split_once("charset")?;
    let value = after_name.trim_start().strip_prefix('=')?.trim_start().trim_start_matches(['"', '\'']);
    let label = value.split(['"', '\'', ';', ' ', '/']).next()?;
    Encoding::for_label(label.as_bytes())
}
