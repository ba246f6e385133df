//! `textDocument/completion`: huelint's functions, and the keywords that they take.

use gen_lsp_types::{Position, TextDocumentIdentifier};
use serde::Deserialize;
use serde_json::{Value, json};

use super::session::Session;
use crate::color::{BlendMode, BlendSpace, HueMethod, MixSpace, Operator};
use crate::value::{Holds, is_gradient};

const FUNCTIONS: [(&str, &str); 8] = [
    ("mix", "mix([in SPACE,] A [p%], B [p%], ...)"),
    ("blend", "blend([in SPACE,] SOURCE, BACKDROP[, MODE][, OPERATOR])"),
    ("readable", "readable(BACKGROUND[, CANDIDATE...][, aa|aaa|RATIO])"),
    ("ensure-contrast", "ensure-contrast(TEXT, BACKGROUND[, aa|aaa|RATIO])"),
    ("hsv", "hsv(HUE, SATURATION, VALUE)"),
    ("cmyk", "cmyk(CYAN, MAGENTA, YELLOW, BLACK)"),
    ("xyz", "xyz(X, Y, Z)"),
    ("lab-d65", "lab-d65(LIGHTNESS A B)"),
];
const FUNCTION_KIND: u32 = 3;
const KEYWORD_KIND: u32 = 14;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Params {
    text_document: TextDocumentIdentifier,
    position: Position,
    context: Option<Value>,
}

fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || character == '-'
}

/// The function that is open at the end of a half-typed value, the index of the argument, and that argument so far.
fn open_call(value: &str) -> Option<(String, usize, &str)> {
    let mut open = Vec::new();
    for (at, character) in value.char_indices() {
        match (character, open.last_mut()) {
            ('(', _) => open.push((&value[value[..at].trim_end_matches(is_name_part).len()..at], 0, at + 1)),
            (')', _) => drop(open.pop()),
            (',', Some((_, index, start))) => (*index, *start) = (*index + 1, at + 1),
            _ => {}
        }
    }
    open.pop().map(|(name, index, start)| (name.to_ascii_lowercase(), index, &value[start..]))
}

pub(super) fn complete(session: &mut Session, params: Params) -> Option<Value> {
    let file = &session.document(&params.text_document.uri.0)?.file;
    let offset = session.positions.offset(&file.source, params.position);
    let text = &file.source.text()[..offset];
    let in_attribute = || {
        text.rfind("style=")
            .map(|at| at + "style=\"".len())
            .filter(|&start| text.get(start..).is_some_and(|rest| !rest.contains(['"', '>'])))
    };
    let part = file.parts().iter().find(|part| (part.span.start as usize..=part.span.end as usize).contains(&offset));
    let before =
        text[part.map(|part| part.span.start as usize).or_else(in_attribute)?..].trim_end_matches(is_name_part);
    let start = before.rfind(['{', ';', '}']).map(|at| at + 1).or(part.is_none().then_some(0))?;
    let (property, value) = before[start..].split_once(':')?;
    let is_in_text = before.rfind("/*") > before.rfind("*/") || value.matches(['"', '\'']).count() % 2 == 1;
    let property = property.rsplit("*/").next()?.trim();
    let call = open_call(value);
    if is_in_text || value.ends_with('#') || call.is_none() && Holds::of(property) == Holds::Other {
        return None;
    }
    let (name, index, argument) = call.unwrap_or_default();
    let words: Vec<_> = argument.split_whitespace().collect();
    let (keywords, takes_color) = match (name.as_str(), index, words.as_slice()) {
        ("mix" | "color-mix", 0, ["in"]) => (MixSpace::keywords(), false),
        ("mix" | "color-mix", 0, ["in", _]) => (HueMethod::KEYWORDS.to_vec(), false),
        ("mix" | "color-mix", 0, ["in", _, _]) => (vec!["hue"], false),
        ("blend", 0, ["in"]) => (BlendSpace::KEYWORDS.to_vec(), false),
        ("mix" | "blend", 0, []) => (vec!["in"], true),
        ("blend", 2.., []) => ([BlendMode::KEYWORDS, Operator::KEYWORDS].concat(), index == 2),
        ("readable", 1.., []) | ("ensure-contrast", 2, []) => (vec!["aa", "aaa"], name == "readable"),
        (_, 0, ["from"])
        | (
            "" | "mix" | "color-mix" | "blend" | "readable" | "ensure-contrast" | "light-dark" | "contrast-color"
            | "drop-shadow",
            ..,
        ) => (Vec::new(), true),
        _ => (Vec::new(), is_gradient(&name) || name == "var" && index > 0 && Holds::of(property) != Holds::Other),
    };
    // A list that opens by itself at a comma or a bracket holds only what must come next.
    let takes_color = takes_color && params.context.is_none_or(|context| context["triggerCharacter"].is_null());
    let functions = FUNCTIONS
        .iter()
        .filter(|_| takes_color)
        .map(|(name, usage)| json!({ "label": name, "kind": FUNCTION_KIND, "detail": usage }));
    Some(
        keywords
            .into_iter()
            .map(|keyword| json!({ "label": keyword, "kind": KEYWORD_KIND }))
            .chain(functions)
            .collect(),
    )
}
