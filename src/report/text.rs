//! Small pieces of text that several formats need.

/// Whether text may have ANSI colors.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Coloring {
    Plain,
    Ansi,
}

/// Such as "1 file" or "2 files".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    if count == 1 { format!("1 {noun}") } else { format!("{count} {noun}s") }
}

/// Users' text with the characters that steer a terminal replaced, each by one of the same length in bytes.
pub(crate) fn printable(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.to_owned();
    }
    let harmless = |character: char| match character {
        '\t' | '\n' | '\r' | '\u{c}' => ' ',
        '\0'..='\u{1f}' | '\u{7f}' => '?',
        '\u{80}'..='\u{9f}' => '¿',
        // Line separators, and the marks that reverse the direction of text.
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        other => other,
    };
    text.chars().map(harmless).collect()
}

/// A text, or its first characters and an ellipsis.
pub(super) fn shortened(text: &str, most_characters: usize) -> String {
    match text.char_indices().nth(most_characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
/// Text in 24-bit colors, for a terminal.
pub(super) fn painted(text: &str, foreground: [u8; 3], background: [u8; 3]) -> String {
    let channels = |[red, green, blue]: [u8; 3]| format!("{red};{green};{blue}");
    format!("\x1b[38;2;{};48;2;{}m{text}\x1b[0m", channels(foreground), channels(background))
}

/// Users' text must stay text. Punctuation that Markdown gives no meaning is left alone, so that the source is readable.
pub(crate) fn escape_markdown(text: &str) -> String {
    let text = printable(text);
    let mut escaped = String::new();
    for (at, character) in text.char_indices() {
        let ends_clause =
            matches!(character, '.' | ':') && text[at + 1..].chars().next().is_none_or(|next| next == ' ');
        let is_harmless = ends_clause || matches!(character, ',' | ';' | '(' | ')' | '\'' | '"' | '/' | '%');
        if character.is_ascii_punctuation() && !is_harmless {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}
