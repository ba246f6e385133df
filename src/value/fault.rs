//! Why a value gives no color.

use crate::source::Span;
use crate::syntax::{Kind, Name, Token};

/// Why a value gives no color, with the place at fault and the words for the user.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub kind: FaultKind,
    pub span: Span,
    pub message: String,
    /// What to write instead.
    pub help: Option<String>,
}

/// Whether a [`Fault`] is a mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum FaultKind {
    /// The value is wrong, and a browser would drop it.
    Invalid,
    /// The value may be fine, but is not a constant.
    Needs(Need),
}

/// What would have to be known to evaluate a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    Variable(Name),
    CurrentColor,
    /// The color scheme, for `light-dark()`.
    Scheme,
    /// The browser's system colors.
    System,
    /// Something that only a browser or another tool knows: `env()`, `theme()`, `1em`.
    Outside,
}

impl Fault {
    pub(crate) fn invalid(span: Span, message: impl Into<String>) -> Self {
        Self { kind: FaultKind::Invalid, span, message: message.into(), help: None }
    }

    pub(crate) fn needs(span: Span, need: Need) -> Self {
        let message = match &need {
            Need::Variable(name) => format!("`var({name})` has no single known value"),
            Need::CurrentColor => "`currentcolor` depends on the element".to_owned(),
            Need::Scheme => "`light-dark()` depends on the color scheme".to_owned(),
            Need::System => "a system color depends on the browser".to_owned(),
            Need::Outside => "this value is not known until the page is shown".to_owned(),
        };
        Self { kind: FaultKind::Needs(need), span, message, help: None }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn is_invalid(&self) -> bool {
        self.kind == FaultKind::Invalid
    }
}

/// A token in words, for "found …" in a message.
pub(super) fn describe(token: &Token) -> String {
    match &token.kind {
        Kind::Ident(word) => format!("`{word}`"),
        Kind::Hash(digits) => format!("`#{digits}`"),
        Kind::String(_) => "a string".to_owned(),
        Kind::Url(_) => "a URL".to_owned(),
        Kind::Number(value) => format!("the number {value}"),
        Kind::Percentage(value) => format!("`{value}%`"),
        Kind::Dimension(value, unit) => format!("`{value}{unit}`"),
        Kind::Comma => "a comma".to_owned(),
        Kind::Delim(character) => format!("`{character}`"),
        Kind::Call(call) => format!("`{}()`", call.name),
        Kind::Variable(reference) => format!("`var({})`", reference.name),
        Kind::Other => "something else".to_owned(),
    }
}

pub(super) fn count_in_words(count: usize) -> String {
    let words = ["none", "one", "two", "three", "four", "five", "six"];
    words.get(count).map_or_else(|| count.to_string(), |&word| word.to_owned())
}

/// Refuses characters that only look like the punctuation of CSS. It reads every non-ASCII character as a letter, so
/// these would otherwise give a baffling message.
pub(crate) fn refuse_lookalikes(tokens: &[Token]) -> Result<(), Fault> {
    for token in tokens {
        let text = match &token.kind {
            Kind::Ident(text) | Kind::Hash(text) | Kind::Dimension(_, text) => text,
            Kind::Call(call) => &call.name,
            _ => continue,
        };
        let lookalike = text.chars().find_map(|character| match character {
            '，' | '、' | '﹐' | '､' => Some(("a full-width comma", "an ASCII comma `,`")),
            '％' => Some(("a full-width percent sign", "an ASCII `%`")),
            '（' | '）' => Some(("a full-width bracket", "ASCII `(` and `)`")),
            '；' => Some(("a full-width semicolon", "an ASCII `;`")),
            '−' | '–' => Some(("a typographic minus", "an ASCII `-`")),
            '\u{200b}' | '\u{feff}' => Some(("an invisible character", "the value again without it")),
            other if !other.is_ascii() && other.is_whitespace() => {
                Some(("a non-breaking or wide space", "a plain space"))
            }
            _ => None,
        });
        if let Some((found, wanted)) = lookalike {
            return Err(
                Fault::invalid(token.span, format!("{found} is not CSS syntax")).help(format!("write {wanted}"))
            );
        }
    }
    Ok(())
}

/// Collects results. A mistake outranks a value that is merely unknown, wherever it stands.
pub(super) fn first_fault<T>(results: impl Iterator<Item = Result<T, Fault>>) -> Result<Vec<T>, Fault> {
    let mut values = Vec::new();
    let mut unknown = None;
    for result in results {
        match result {
            Ok(value) => values.push(value),
            Err(fault) if fault.is_invalid() => return Err(fault),
            Err(fault) => unknown = unknown.or(Some(fault)),
        }
    }
    unknown.map_or(Ok(values), Err)
}
