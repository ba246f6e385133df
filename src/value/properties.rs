//! Where CSS holds colors, and where a word that looks like one is something else.

use super::recognize::{is_gradient, looks_like_color};
use crate::syntax::{Kind, NameSet, Token, Tree, tokenize, walk};

/// What a property's value can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    /// Exactly one color, or a keyword.
    Color,
    /// Colors among other things.
    Colors,
    /// Anything: a custom property.
    Anything,
    /// Colors only inside gradients, filters and color functions.
    Other,
}

impl Holds {
    pub(crate) fn of(property: &str) -> Self {
        if property.starts_with("--") || property.eq_ignore_ascii_case("initial-value") {
            return Self::Anything;
        }
        let lower = smol_str::StrExt::to_ascii_lowercase_smolstr(property);
        // Without a vendor's prefix.
        let name =
            lower.strip_prefix('-').and_then(|rest| rest.split_once('-')).map_or(lower.as_str(), |(_, name)| name);
        match name {
            "color"
            | "background-color"
            | "text-fill-color"
            | "text-decoration-color"
            | "text-emphasis-color"
            | "text-stroke-color"
            | "stop-color"
            | "flood-color"
            | "lighting-color"
            | "border-top-color"
            | "border-right-color"
            | "border-bottom-color"
            | "border-left-color" => Self::Color,
            "background" | "outline" | "box-shadow" | "text-shadow" | "text-decoration" | "text-emphasis"
            | "text-stroke" | "column-rule" | "row-rule" | "rule" | "fill" | "stroke" | "caret" | "override-colors" => {
                Self::Colors
            }
            _ if name.ends_with("-color") => Self::Colors,
            _ if is_border_shorthand(name) => Self::Colors,
            _ => Self::Other,
        }
    }
}

fn is_border_shorthand(property: &str) -> bool {
    const WITHOUT_COLORS: [&str; 6] = ["radius", "width", "style", "image", "spacing", "collapse"];
    property.starts_with("border") && !WITHOUT_COLORS.iter().any(|part| property.contains(part))
}

/// Picks the colors out of the values of one stylesheet.
#[derive(Default)]
pub(crate) struct ColorFinder {
    /// Custom properties that end up where a word is a name: `animation: var(--x)`.
    naming_variables: NameSet,
}

/// Parts of the names of properties whose values are names, in which `tomato` is no color.
const NAMING_WORDS: [&str; 11] = [
    "font",
    "family",
    "animation",
    "grid",
    "area",
    "counter",
    "container",
    "transition",
    "name",
    "list-style",
    "keyframes",
];

fn holds_names(property: &str) -> bool {
    let lower = property.to_ascii_lowercase();
    NAMING_WORDS.iter().any(|word| lower.contains(word))
        && !["color", "bg", "background", "border", "fill"].iter().any(|word| lower.contains(word))
}

impl ColorFinder {
    pub(crate) fn new(text: &str, tree: &Tree) -> Self {
        let mut finder = Self::default();
        tree.each_declaration(&mut |declaration, _| {
            if declaration.has_variable && holds_names(&text[declaration.name.range()]) {
                walk(&tokenize(text, declaration.value), &mut |token| {
                    if let Kind::Variable(reference) = &token.kind {
                        finder.naming_variables.insert(reference.name.clone());
                    }
                });
            }
        });
        finder
    }

    /// The outermost colors in a value, and each `var()` that stands where a color could.
    pub(crate) fn find<'a>(&self, property: &str, tokens: &'a [Token]) -> Vec<&'a Token> {
        let forms = match Holds::of(property) {
            Holds::Color | Holds::Colors => ColorForms::All,
            Holds::Other => ColorForms::OnlyFunctions,
            Holds::Anything if self.words_may_be_colors(property, tokens) => ColorForms::All,
            Holds::Anything => ColorForms::AllButWords,
        };
        let mut found = Vec::new();
        collect(tokens, forms, &mut found);
        found
    }

    /// For a custom property. `Navy, serif` and `tomato 1s` give themselves away by their other words.
    fn words_may_be_colors(&self, property: &str, tokens: &[Token]) -> bool {
        let goes_with_colors = |token: &Token| match &token.kind {
            Kind::Ident(_) => {
                looks_like_color(token) || token.is_any(&["solid", "dashed", "dotted", "double", "inset", "none"])
            }
            Kind::Dimension(_, unit) => !matches!(unit.as_str(), "s" | "ms" | "fr"),
            Kind::String(_) => false,
            _ => true,
        };
        tokens.iter().all(goes_with_colors)
            && !holds_names(property)
            && !self.naming_variables.contains(&property.into())
    }
}

/// Which ways to write a color count as one in some place.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ColorForms {
    OnlyFunctions,
    /// Functions, hex colors and `var()`.
    AllButWords,
    All,
}

fn collect<'a>(tokens: &'a [Token], forms: ColorForms, found: &mut Vec<&'a Token>) {
    // The arguments of `progid:...Gradient(startColorstr=#80000000)` are no CSS.
    let is_css = !tokens.iter().any(|token| token.is_delim(':') || token.is_delim('='));
    let forms = if is_css { forms } else { ColorForms::OnlyFunctions };
    for token in tokens {
        match &token.kind {
            Kind::Hash(_) if forms != ColorForms::OnlyFunctions => found.push(token),
            Kind::Ident(_) if forms == ColorForms::All && looks_like_color(token) => found.push(token),
            Kind::Variable(_) => {
                if forms != ColorForms::OnlyFunctions {
                    found.push(token);
                }
                collect(token.children(), forms, found);
            }
            Kind::Call(_) if looks_like_color(token) => found.push(token),
            Kind::Call(call) => match call.name.as_str() {
                // These hold an id, a script or the names of grid lines.
                "element" | "-moz-element" | "expression" | "[" => {}
                name if takes_colors(name) => collect(&call.arguments, ColorForms::All, found),
                _ => collect(&call.arguments, ColorForms::OnlyFunctions, found),
            },
            _ => {}
        }
    }
}

/// Whether a function that is no color itself has colors among its arguments.
fn takes_colors(function: &str) -> bool {
    is_gradient(function) || matches!(function, "drop-shadow" | "cross-fade" | "image" | "color-stop" | "from" | "to")
}
