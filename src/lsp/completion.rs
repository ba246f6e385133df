//! `textDocument/completion` and `textDocument/signatureHelp`: the names of colors, huelint's functions, and the
//! keywords that those take.
//!
//! Half-typed CSS does not parse, so this reads the text before the cursor.

use std::ops::Range;

use gen_lsp_types::{Position, TextDocumentIdentifier, TextDocumentPositionParams};
use serde::Deserialize;
use serde_json::{Value, json};

use super::session::Session;
use crate::color::{BlendMode, BlendSpace, HueMethod, MixSpace, Operator};
use crate::project::File;
use crate::report::swatches::{ColorName, color_names, names_color_property};
use crate::source::Language;
use crate::value::{Holds, is_gradient};

/// huelint's functions, each with its usage.
const FUNCTIONS: [(&str, &str); 10] = [
    ("mix", "mix([in SPACE,] A [p%], B [p%], ...)"),
    ("blend", "blend([in SPACE,] SOURCE, BACKDROP[, MODE][, OPERATOR])"),
    ("readable", "readable(BACKGROUND[, CANDIDATE...][, aa|aaa|RATIO])"),
    ("ensure-contrast", "ensure-contrast(TEXT, BACKGROUND...[, aa|aaa|RATIO])"),
    ("at-contrast", "at-contrast(COLOR, BACKGROUND, aa|aaa|RATIO)"),
    ("hsv", "hsv(HUE, SATURATION, VALUE)"),
    ("cmyk", "cmyk(CYAN, MAGENTA, YELLOW, BLACK)"),
    ("device-cmyk", "device-cmyk(CYAN MAGENTA YELLOW BLACK)"),
    ("xyz", "xyz(X, Y, Z)"),
    ("lab-d65", "lab-d65(LIGHTNESS A B)"),
];

/// Those of CSS that get signature help. Editors complete them already.
const STANDARD_FUNCTIONS: [(&str, &str); 3] = [
    ("color-mix", "color-mix([in SPACE,] A [p%], B [p%], ...)"),
    ("contrast-color", "contrast-color(BACKGROUND)"),
    ("light-dark", "light-dark(LIGHT, DARK)"),
];

/// The functions whose arguments are colors, beside gradients.
const TAKING_COLORS: [&str; 9] = [
    "mix",
    "color-mix",
    "blend",
    "readable",
    "ensure-contrast",
    "at-contrast",
    "light-dark",
    "contrast-color",
    "drop-shadow",
];

/// The protocol's `CompletionItemKind`.
const FUNCTION_KIND: u32 = 3;
const KEYWORD_KIND: u32 = 14;
const COLOR_KIND: u32 = 16;

/// The parameters of the request, as far as they are used.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct CompletionParams {
    text_document: TextDocumentIdentifier,
    position: Position,
    context: Option<Value>,
}

/// The declaration that the cursor is in, up to the word that is being typed.
struct OpenDeclaration<'t> {
    property: &'t str,
    value: &'t str,
}

/// The innermost function that is open at the end of a value.
struct OpenCall<'t> {
    /// In lower case. Empty for plain parentheses.
    name: String,
    /// Which argument the cursor is in, from 0.
    index: usize,
    /// That argument so far.
    argument: &'t str,
}

/// What may come next.
struct Expected {
    keywords: Vec<&'static str>,
    takes_color: bool,
}

pub(super) fn complete(session: &mut Session, params: CompletionParams) -> Option<Value> {
    let uri = &params.text_document.uri.0;
    let file = &session.document(uri)?.file.clone();
    let offset = session.positions.offset(&file.source, params.position);
    if let Some(start) = start_of_open_name(file, offset) {
        return complete_name(session, uri, start..offset);
    }
    let OpenDeclaration { property, value } = open_declaration(file, offset)?;
    let property_takes_color = property.starts_with(['$', '@']) || Holds::of(property) != Holds::Other;
    let expected = match open_call(value) {
        Some(call) => expected_in(&call, property_takes_color),
        None if property_takes_color => Expected { keywords: Vec::new(), takes_color: true },
        None => return None,
    };

    let mut items = Vec::new();
    for keyword in expected.keywords {
        items.push(json!({ "label": keyword, "kind": KEYWORD_KIND }));
    }
    // A list that opens by itself at a comma or a bracket holds only what must come next.
    let opened_by_itself = params.context.is_some_and(|context| !context["triggerCharacter"].is_null());
    if expected.takes_color && !opened_by_itself {
        for (name, usage) in FUNCTIONS {
            items.push(json!({ "label": name, "kind": FUNCTION_KIND, "detail": usage }));
        }
    }
    Some(Value::Array(items))
}

/// Where the name starts that is being typed: `$ink`, `@ink`, the `--ink` in `var(`, or `{color.ink`.
fn start_of_open_name(file: &File, offset: usize) -> Option<usize> {
    let text = &file.source.text()[..offset];
    if file.source.language == Language::Tokens {
        let start = text.rfind(['"', '\''])? + 1;
        return if text[start..].starts_with('{') { Some(start) } else { None };
    }
    let before = text.trim_end_matches(|character| is_name_part(character) || character == '_');
    let is_in_value = open_declaration(file, offset).is_some();
    if is_in_value && before.ends_with(['$', '@']) {
        return Some(before.len() - 1);
    }
    let is_in_style_string = file.source.language.is_component()
        && before.rsplit_once(':').is_some_and(|(key, value)| names_color_property(key) && !value.contains('\n'));
    if (is_in_value || is_in_style_string) && before.ends_with("var(") { Some(before.len()) } else { None }
}

fn complete_name(session: &mut Session, uri: &str, typed: Range<usize>) -> Option<Value> {
    let inputs = session.inputs(uri)?;
    let file = &session.document(uri)?.file;
    let source = &file.source;
    let sigil = source.text()[typed.clone()].chars().next().filter(|first| "$@{".contains(*first)).unwrap_or('-');
    // Editors close the brace as it is typed.
    let is_closed = sigil == '{' && source.text()[typed.end..].starts_with('}');
    let span = source.span(typed.start..typed.end + usize::from(is_closed));
    let names = color_names(file, &inputs.files.first()?.project, &session.workspace.files);
    let item = |ColorName { name, color }: ColorName| {
        // Editors draw a swatch for an item of this kind whose documentation is a color.
        let hex = color.to_hex();
        json!({ "label": name, "kind": COLOR_KIND, "detail": hex, "documentation": hex, "textEdit": session.positions.edit(source, span, name.clone()) })
    };
    Some(names.into_iter().filter(|one| one.name.starts_with(sigil)).map(item).collect())
}

pub(super) fn signature_help(session: &mut Session, params: TextDocumentPositionParams) -> Option<Value> {
    let file = &session.document(&params.text_document.uri.0)?.file;
    let offset = session.positions.offset(&file.source, params.position);
    let call = open_call(open_declaration(file, offset)?.value)?;
    // In Sass and Less, `mix()` is theirs.
    if call.name == "mix" && file.source.language.is_preprocessed() {
        return None;
    }
    let (_, usage) = FUNCTIONS.iter().chain(&STANDARD_FUNCTIONS).find(|(name, _)| *name == call.name)?;
    let inside = usage.split_once('(')?.1.trim_end_matches(')');
    let mut parameters: Vec<_> =
        inside.split(',').map(|part| part.trim_matches([' ', '[', ']', '.'])).filter(|part| !part.is_empty()).collect();
    let arguments = &file.source.text()[..offset];
    let starts_with_space =
        arguments.rsplit_once(&format!("{}(", call.name)).is_some_and(|(_, own)| own.starts_with("in "));
    if !starts_with_space {
        parameters.retain(|parameter| !parameter.starts_with("in "));
    }
    let active = call.index.min(parameters.len() - 1);
    let parameters: Vec<_> = parameters.into_iter().map(|label| json!({ "label": label })).collect();
    Some(
        json!({ "signatures": [{ "label": usage, "parameters": parameters }], "activeSignature": 0, "activeParameter": active }),
    )
}

fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || character == '-'
}

/// `None` if the cursor is not in a value, or is in a comment, a string or a hex color.
fn open_declaration(file: &File, offset: usize) -> Option<OpenDeclaration<'_>> {
    let text = &file.source.text()[..offset];
    let cursor = file.source.span(offset..offset);
    let blocks = file.foreign_blocks().iter().map(|block| file.source.span(block.content.clone()));
    let mut stylesheet = file.parts().iter().map(|part| part.span).chain(blocks).find(|span| span.contains(cursor));
    if file.source.language.is_stylesheet() {
        stylesheet = Some(file.source.span(0..offset));
    }
    let css_start = match stylesheet {
        Some(span) => span.start as usize,
        None => start_of_open_style_attribute(text)?,
    };
    let css = text[css_start..].trim_end_matches(is_name_part);
    let is_indented = file.source.language == Language::Sass;
    let declaration = match css.rfind(|character| "{;}".contains(character) || (is_indented && character == '\n')) {
        Some(end_of_previous) => &css[end_of_previous + 1..],
        // A stylesheet starts with a selector, and an attribute with a declaration.
        None if stylesheet.is_some() && !css.starts_with(['$', '@']) => return None,
        None => css,
    };
    let (before_colon, value) = declaration.split_once(':')?;
    let is_in_comment = css.rfind("/*") > css.rfind("*/");
    let is_in_string = value.matches(['"', '\'']).count() % 2 == 1;
    if is_in_comment || is_in_string || value.ends_with('#') {
        return None;
    }
    let property = before_colon.rsplit("*/").next()?.trim();
    Some(OpenDeclaration { property, value })
}

/// Where the value starts, if `text` ends inside a `style` attribute.
fn start_of_open_style_attribute(text: &str) -> Option<usize> {
    let start = text.rfind("style=")? + "style=\"".len();
    let is_closed = text.get(start..)?.contains(['"', '>']);
    if is_closed { None } else { Some(start) }
}

fn open_call(value: &str) -> Option<OpenCall<'_>> {
    let mut open: Vec<OpenCall<'_>> = Vec::new();
    for (offset, character) in value.char_indices() {
        match character {
            '(' => {
                let name_start = value[..offset].trim_end_matches(is_name_part).len();
                let name = value[name_start..offset].to_ascii_lowercase();
                open.push(OpenCall { name, index: 0, argument: &value[offset + 1..] });
            }
            ')' => {
                open.pop();
            }
            ',' => {
                if let Some(call) = open.last_mut() {
                    call.index += 1;
                    call.argument = &value[offset + 1..];
                }
            }
            _ => {}
        }
    }
    open.pop()
}

fn expected_in(call: &OpenCall<'_>, property_takes_color: bool) -> Expected {
    let only = |keywords: &[&'static str]| Expected { keywords: keywords.to_vec(), takes_color: false };
    let color_or = |keywords: &[&'static str]| Expected { keywords: keywords.to_vec(), takes_color: true };
    let words: Vec<_> = call.argument.split_whitespace().collect();
    match (call.name.as_str(), call.index, words.as_slice()) {
        ("mix" | "color-mix", 0, ["in"]) => only(&MixSpace::keywords()),
        ("mix" | "color-mix", 0, ["in", _]) => only(HueMethod::KEYWORDS),
        ("mix" | "color-mix", 0, ["in", _, _]) => only(&["hue"]),
        ("blend", 0, ["in"]) => only(BlendSpace::KEYWORDS),
        ("mix" | "blend", 0, []) => color_or(&["in"]),
        // After `in SPACE`, the third argument is still the backdrop.
        ("blend", 2, []) => color_or(&[BlendMode::KEYWORDS, Operator::KEYWORDS].concat()),
        ("blend", 3.., []) => only(&[BlendMode::KEYWORDS, Operator::KEYWORDS].concat()),
        ("readable", 1.., []) => color_or(&["aa", "aaa"]),
        ("ensure-contrast", 2.., []) => color_or(&["aa", "aaa"]),
        ("at-contrast", 2, []) => only(&["aa", "aaa"]),
        // The origin of a relative color.
        (_, 0, ["from"]) => color_or(&[]),
        // The fallback of a variable.
        ("var", 1.., _) if property_takes_color => color_or(&[]),
        (name, _, _) if name.is_empty() || TAKING_COLORS.contains(&name) || is_gradient(name) => color_or(&[]),
        _ => only(&[]),
    }
}
